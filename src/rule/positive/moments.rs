//! The moments of a domain in polynomials that are orthonormal on it. A rule is fitted to them, and judged by them.
//!
//! Such polynomials change as quickly as the narrowest part of the domain allows. So the dense rule is refined until the
//! next finer one gives the same moments.

use super::basis::{Basis, count_below};
use super::round::RoundedDomain;
use super::{EXACT, eliminate::Nodes};
use crate::error::Setting;
use crate::numeric::precise::compensated_sum;
use crate::numeric::{interrupt, scattered_phase};
use crate::quadrature::area::{DenseRule, LocalDensity};
use crate::{Complex64, Result};
use faer::{Col, ColRef, Mat};
use rayon::prelude::*;

/// The most points of the first dense rule times the cube of the degree, which takes a few minutes.
const MAX_WORK: f64 = 2e11;
/// By this level of refinement, every cell has the points that it would need if it were the whole domain.
const FINEST: usize = 5;
/// The points in the sample for each moment.
const SAMPLE: usize = 10;
/// The most samples that are drawn from one dense rule.
const DRAWS: usize = 6;
/// A sample stands for the dense rule if its orthonormal polynomials have at most this mean square there.
const REPRESENTATIVE: f64 = 3.0;
/// Points at which the basis is evaluated together.
const BLOCK: usize = 96;

pub(super) struct OrthonormalMoments {
    /// Its weights add up to 1.
    pub dense: DenseRule,
    /// What they added up to before.
    pub mass: f64,
    /// The places of the points of the dense rule on which the basis is orthonormal.
    pub sample: Vec<usize>,
    pub basis: Basis,
    pub values: Col<f64>,
    /// The same by the next finer dense rule.
    finer: Col<f64>,
    /// The error that a rule may have, with that from rounding its points and the outline.
    pub allowed: f64,
}

/// What `work` makes of each block of the `rule`, given the `basis` at its points and its weights.
pub(super) fn by_blocks<T: Send>(
    rule: &DenseRule,
    basis: &Basis,
    work: impl Fn(Mat<f64>, &[f64]) -> T + Sync,
) -> Result<Vec<T>> {
    let blocks = rule.points.par_chunks(BLOCK).zip(rule.weights.par_chunks(BLOCK));
    blocks
        .map(|(points, weights)| interrupt::check().map(|()| work(basis.at(points), weights)))
        .collect()
}

/// The moments of a `rule`, and the leverage of each point: its share in the squares of the `basis`.
fn moments_of(rule: &DenseRule, basis: &Basis) -> Result<(Col<f64>, Vec<f64>)> {
    let parts = by_blocks(rule, basis, |values, weights| {
        let mut leverages = vec![0.0; weights.len()];
        for k in 0..values.ncols() {
            let terms = values.col_as_slice(k).iter().zip(weights);
            leverages
                .iter_mut()
                .zip(terms)
                .for_each(|(sum, (value, weight))| *sum += weight * value * value);
        }
        (values.transpose() * ColRef::from_slice(weights), leverages)
    })?;
    let moments = Col::from_fn(basis.len(), |k| {
        compensated_sum(parts.iter().map(|part| part.0[k].into())).re
    });
    Ok((moments, parts.into_iter().flat_map(|part| part.1).collect()))
}

/// The `k`th of a fixed sequence that stands in for uniform random numbers from 0 to 1.
fn scattered_share(k: usize) -> f64 {
    /// The angle grows as k², so the sequence starts again before that loses its digits. A prime keeps out of step with
    /// the rows of a rule.
    const PERIOD: usize = 65_521;
    scattered_phase(k % PERIOD).arg() / std::f64::consts::TAU + 0.5
}

/// The places of the points of a `rule` that are drawn by their `chances`, and those points with weights that add up to 1.
fn drawn(rule: &DenseRule, chances: &[f64]) -> (Vec<usize>, Nodes) {
    let places: Vec<usize> =
        (0..chances.len()).filter(|&k| scattered_share(k) <= chances[k]).collect();
    let weight = |&k: &usize| rule.weights[k] / chances[k].min(1.0);
    let total: f64 = places.iter().map(weight).sum();
    let (points, weights) = places.iter().map(|k| (rule.points[*k], weight(k) / total)).unzip();
    (places, Nodes { points, weights })
}

/// How far the moments of some `nodes` move if each does so by 1 in the worst direction.
fn sensitivity(basis: &Basis, nodes: &Nodes) -> f64 {
    let of_block = |(points, weights): (&[Complex64], &[f64])| -> f64 {
        let [by_x, by_y] = basis.slopes(&basis.at(points));
        weights
            .iter()
            .enumerate()
            .map(|(j, weight)| weight * by_x.row(j).norm_l2().hypot(by_y.row(j).norm_l2()))
            .sum()
    };
    nodes.points.chunks(BLOCK).zip(nodes.weights.chunks(BLOCK)).map(of_block).sum()
}

/// The dense rule of a `level` with weights that add up to 1, and what they added up to.
fn normalised(
    rounded: &RoundedDomain,
    degree: usize,
    density: Option<LocalDensity>,
    level: usize,
) -> Result<(DenseRule, f64)> {
    let mut dense = DenseRule::new(&rounded.region, degree, density, level)?;
    let mass = compensated_sum(dense.weights.iter().map(Complex64::from)).re;
    ensure!(
        mass.is_normal(),
        Invalid,
        "the weight is zero wherever it was sampled, or overflows; it must be positive"
    );
    dense.weights.iter_mut().for_each(|weight| *weight /= mass);
    Ok((dense, mass))
}

impl OrthonormalMoments {
    /// Those up to a `degree`, of a `density` on a domain. Their error may be `slack` times what rounding explains.
    pub fn new(
        rounded: &RoundedDomain,
        degree: usize,
        density: Option<LocalDensity>,
        slack: f64,
    ) -> Result<Self> {
        let mut coarse = normalised(rounded, degree, density, 0)?;
        let mut least_error = f64::INFINITY;
        for level in 1..=FINEST {
            ensure!(
                coarse.0.points.len() as f64 * (degree as f64).powi(3) <= MAX_WORK,
                Limit,
                "a positive rule of this degree is too costly on this outline; simplify it, or lower {}",
                Setting::Degree
            );
            let finer = normalised(rounded, degree, density, level)?;
            if let Some(mut moments) = Self::of_rules(coarse, &finer.0, degree, rounded)? {
                moments.allowed *= slack;
                let error = (&moments.values - &moments.finer).norm_l2();
                if error <= moments.allowed / 2.0 {
                    return Ok(moments);
                }
                // If more points gain nothing and there is no weight, the rounding of the basis is at fault.
                if error > least_error / 2.0 && density.is_none() {
                    break;
                }
                least_error = least_error.min(error);
            }
            coarse = finer;
        }
        let cause = if density.is_some() {
            "the weight is too narrow or too rough"
        } else {
            "the domain has parts too thin or too far apart"
        };
        Err(error!(
            Numerical as Unresolved,
            "{cause} for polynomials of this degree, whose moments can be found only to {:.0e}; split the domain, or lower {}",
            least_error.min(1.0),
            Setting::Degree
        ))
    }

    /// The moments in a basis for a sample of the `dense` rule, if there is one that stands for it.
    ///
    /// Half of the first sample is drawn by mass, and half evenly, which favours the edges and corners. Where that leaves
    /// a part of the domain out, the polynomials are large there, and the next sample takes more of it.
    fn of_rules(
        (dense, mass): (DenseRule, f64),
        finer: &DenseRule,
        degree: usize,
        rounded: &RoundedDomain,
    ) -> Result<Option<Self>> {
        let count = count_below(degree + 1);
        let (wanted, evenly) =
            ((SAMPLE * count + 100) as f64, (dense.weights.len() as f64).recip());
        let mut chances: Vec<f64> =
            dense.weights.iter().map(|weight| wanted * (weight + evenly) / 2.0).collect();
        for _ in 0..DRAWS {
            let (sample, nodes) = drawn(&dense, &chances);
            let Some(basis) = Basis::new(&nodes.points, &nodes.weights, degree)? else { break };
            let (values, leverages) = moments_of(&dense, &basis)?;
            if leverages.iter().sum::<f64>() <= REPRESENTATIVE * count as f64 {
                let (finer, leverages) = moments_of(finer, &basis)?;
                // Polynomials that are large between the points show a dense rule that is too coarse.
                let is_resolved =
                    leverages.iter().sum::<f64>() <= REPRESENTATIVE.powi(2) * count as f64;
                let allowed = EXACT
                    + rounded.rounding * sensitivity(&basis, &nodes)
                    + 8.0 * rounded.area_error;
                return Ok(is_resolved.then_some(Self {
                    dense,
                    mass,
                    sample,
                    basis,
                    values,
                    finer,
                    allowed,
                }));
            }
            let needs = || leverages.iter().map(|leverage| leverage.min(1.0));
            let total: f64 = needs().sum();
            chances
                .iter_mut()
                .zip(needs())
                .for_each(|(chance, need)| *chance += wanted * need / total);
        }
        Ok(None)
    }

    /// The largest error of a rule of mass 1 for any polynomial whose mean square is 1, as the finer dense rule has it.
    pub fn error_of(&self, Nodes { points, weights }: &Nodes) -> f64 {
        (self.basis.at(points).transpose() * ColRef::from_slice(weights) - &self.finer).norm_l2()
    }
}
