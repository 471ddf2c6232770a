//! Rules with real, positive weights at points inside, which are exact for polynomials up to a degree.
//!
//! A dense rule is compressed to as many nodes as there are moments, and then thinned to about a third of those.
//! The result is checked against the area method, which knows nothing of those rules.

mod basis;
mod check;
mod compress;
mod eliminate;
mod nnls;
mod round;
mod stored;

pub use stored::PositiveRule;

use super::Cubature;
use crate::error::Setting;
use crate::geometry::Region;
use crate::numeric::precise::compensated_sum;
use crate::numeric::{EPS, interrupt, place};
use crate::quadrature::area::{DenseRule, Density};
use crate::{Antiderivative, Complex64, Result};
use check::Check;
use eliminate::{Eliminator, Nodes};
use round::Rounded;
use std::sync::Arc;

const MAX_DEGREE: usize = 40;
/// The most points of the dense rule times the cube of the degree, which takes about a minute.
const MAX_WORK: f64 = 2e11;
/// The error that the moments may have relative to the mass, besides that of rounding the nodes.
const EXACT: f64 = 1e-13;
/// A node keeps so many roundings from the boundary.
const CLEARANCE: f64 = 16.0;

impl Cubature<'_> {
    /// A rule with positive weights at points strictly inside, which is exact for every polynomial in x and y up
    /// to this total `degree`, times the weight. Of the settings, only the [kernel](Self::kernel) applies.
    ///
    /// ```
    /// use aaa_cubature::{Cubature, domains::Square};
    ///
    /// let rule = Cubature::on(&Square).fit_positive(6)?;
    /// assert!(rule.points().len() <= 12 && rule.weights().iter().all(|&weight| weight > 0.0));
    /// assert!((rule.integrate(|x, y| x.powi(4) * y * y) - 4.0 / 15.0).abs() < 1e-13);
    /// # Ok::<(), aaa_cubature::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the degree is above 40, the boundary fails its checks, or the weight is not positive or too rough.
    pub fn fit_positive(&self, degree: usize) -> Result<PositiveRule> {
        ensure!(
            degree <= MAX_DEGREE,
            Limit,
            "{} is past the limit of {MAX_DEGREE} for a positive rule; lower it, or split the domain",
            Setting::Degree
        );
        let region = Arc::new(Region::new(self.boundary)?);
        let rounded = Rounded::new(&region)?;
        let density = |points: &[Complex64]| {
            positive_values(
                self.weight(),
                &points.iter().map(|&v| rounded.world(v)).collect::<Vec<_>>(),
            )
        };
        let mut dense =
            DenseRule::new(&rounded.region, degree, self.kernel.map(|_| &density as Density))?;
        ensure!(
            dense.points.len() as f64 * (degree as f64).powi(3) <= MAX_WORK,
            Limit,
            "a positive rule of this degree is too costly on this outline; simplify it, or lower {}",
            Setting::Degree
        );
        let mass = compensated_sum(dense.weights.iter().map(Complex64::from)).re;
        ensure!(
            mass.is_normal(),
            Invalid,
            "the weight is zero wherever it was sampled, or overflows; it must be positive"
        );
        dense.weights.iter_mut().for_each(|weight| *weight /= mass);

        let (basis, moments, nodes) = compress::compressed(&dense, degree)?;
        let eliminator = Eliminator {
            region: &rounded.region,
            basis: &basis,
            moments: &moments,
            margin: CLEARANCE * rounded.rounding,
        };
        let fewest = basis.len() / 3;
        let tell = |count: usize| {
            if let Some(progress) = self.settings.progress {
                progress(count, (basis.len() - count) as f64 / (basis.len() - fewest) as f64);
            }
        };
        let candidates = eliminator.thinned(nodes, &tell);

        let check = Check::new(self, &rounded, degree)?;
        let allowed = EXACT + 2.0 * (degree + 1) as f64 * rounded.rounding + check.uncertainty;
        let mut least_error = f64::INFINITY;
        for nodes in candidates.into_iter().rev() {
            let Nodes { points, weights } = eliminator.polished(nodes);
            interrupt::check()?;
            let points: Vec<_> = points.into_iter().map(|v| rounded.world(v)).collect();
            let weights: Vec<_> =
                weights.into_iter().map(|weight| weight * mass * rounded.area_unit()).collect();
            let moment_error = check.error_of(&points, &weights);
            let is_inside = points.iter().all(|&z| region.contains(region.frame.local(z)));
            if moment_error <= allowed && is_inside && weights.iter().all(|&weight| weight > 0.0) {
                return Ok(PositiveRule {
                    points,
                    weights,
                    degree,
                    moment_error,
                    is_weighted: self.kernel.is_some(),
                    region,
                });
            }
            least_error = least_error.min(moment_error);
        }
        Err(error!(
            Numerical as Unresolved,
            "no positive rule passed its check, the best being off by {least_error:.0e}; lower {}, or use a smoother weight or a simpler outline",
            Setting::Degree
        ))
    }
}

/// The values of a `weight` at some `points`, none of which may be negative.
fn positive_values(weight: &dyn Antiderivative, points: &[Complex64]) -> Result<Vec<f64>> {
    let checked = |(w, &z): (Complex64, &Complex64)| {
        let is_positive = w.re >= 0.0 && w.re.is_finite() && w.im.abs() <= 4.0 * EPS * w.re;
        ensure!(is_positive, Invalid, at z, "the weight is {w} at {}; a positive rule needs one that is real, finite and nowhere negative", place(z));
        Ok(w.re)
    };
    weight.weights(points).into_iter().zip(points).map(checked).collect()
}
