//! From a dense rule to one with no more nodes than there are moments, as Tchakaloff's theorem promises.
//!
//! This is Sommariva and Vianello's compression by non-negative least squares. We solve on a sample of the dense
//! rule, and bring in its other points only where the residual asks for them.

use super::basis::{Basis, count_below};
use super::eliminate::Nodes;
use super::nnls::Nnls;
use crate::numeric::precise::compensated_sum;
use crate::numeric::{interrupt, scattered_phase};
use crate::quadrature::area::DenseRule;
use crate::{Complex64, Result};
use faer::{Col, ColRef, Mat};
use rayon::prelude::*;

/// The points in the sample for each moment.
const SAMPLE: usize = 10;
/// Points at which the basis is evaluated together.
const BLOCK: usize = 256;
/// The residual from which Newton's method takes over.
const ENOUGH: f64 = 1e-9;
/// The most times that further points are brought in.
const ROUNDS: usize = 12;

/// The places of about `count` points of a `rule`, with weights that add up to 1. Half are drawn by their mass, and half
/// evenly, which favours the edges and corners.
fn sample(rule: &DenseRule, count: usize) -> (Vec<usize>, Vec<f64>) {
    let (mut places, mut weights) = (vec![], vec![]);
    for (k, &weight) in rule.weights.iter().enumerate() {
        let chance = (count as f64 * (weight + (rule.weights.len() as f64).recip()) / 2.0).min(1.0);
        let draw = scattered_phase(k % 65_521).arg() / std::f64::consts::TAU + 0.5;
        if draw <= chance {
            places.push(k);
            weights.push(weight / chance);
        }
    }
    let total: f64 = weights.iter().sum();
    (places, weights.into_iter().map(|weight| weight / total).collect())
}

/// What `work` makes of each block of the `rule`, given the basis at its points and its weights.
fn by_blocks<T: Send>(
    rule: &DenseRule,
    basis: &Basis,
    work: impl Fn(Mat<f64>, &[f64]) -> T + Sync,
) -> Result<Vec<T>> {
    let blocks = rule.points.par_chunks(BLOCK).zip(rule.weights.par_chunks(BLOCK));
    blocks
        .map(|(points, weights)| interrupt::check().map(|()| work(basis.at(points), weights)))
        .collect()
}

/// The basis up to this `degree`, its moments, and nodes that nearly have them. The `rule` has the mass 1.
pub(super) fn compressed(rule: &DenseRule, degree: usize) -> Result<(Basis, Col<f64>, Nodes)> {
    let points_at =
        |places: &[usize]| -> Vec<Complex64> { places.iter().map(|&k| rule.points[k]).collect() };
    let count = count_below(degree + 1);
    let (mut places, weights) = sample(rule, SAMPLE * count + 100);
    let basis = Basis::new(&points_at(&places), &weights, degree)?;
    let parts = by_blocks(rule, &basis, |values, weights| {
        values.transpose() * ColRef::from_slice(weights)
    })?;
    let moments =
        Col::from_fn(count, |k| compensated_sum(parts.iter().map(|part| part[k].into())).re);

    let mut nnls = Nnls::new(&moments);
    for _ in 0..ROUNDS {
        nnls.improve(&places, &basis.at(&points_at(&places)), ENOUGH);
        let residual = nnls.residual();
        if residual.norm_l2() <= ENOUGH {
            break;
        }
        let gains = |values: Mat<f64>, _: &[f64]| -> Vec<f64> {
            (&values * &residual)
                .iter()
                .zip(values.row_iter())
                .map(|(gain, row)| gain / row.norm_l2())
                .collect()
        };
        let gains = by_blocks(rule, &basis, gains)?.concat();
        // The best of each stretch, since the best of all are neighbours.
        let stretch = gains.len().div_ceil(4 * count);
        let best = |(k, gains): (usize, &[f64])| {
            k * stretch + crate::numeric::arg_largest(gains.iter().copied()).unwrap_or_default().0
        };
        places.extend(gains.chunks(stretch).enumerate().map(best));
    }
    interrupt::check()?;
    let (points, weights) = nnls
        .solution()
        .filter(|&(_, weight)| weight > 0.0)
        .map(|(k, weight)| (rule.points[k], weight))
        .unzip();
    Ok((basis, moments, Nodes { points, weights }))
}
