//! Rules with real, positive weights at points inside, which are exact for polynomials up to a degree.
//!
//! A dense rule is compressed to as many nodes as there are moments, and then thinned to about a third of those.
//! The result is judged in polynomials that are orthonormal on the domain, and checked against the area method.

mod basis;
mod check;
mod compress;
mod eliminate;
mod moments;
mod nnls;
mod parts;
mod round;
mod stored;

pub use stored::PositiveRule;

use super::Cubature;
use crate::error::Setting;
use crate::geometry::Region;
use crate::numeric::{EPS, interrupt, place};
use crate::quadrature::area::LocalDensity;
use crate::{Antiderivative, Cause, Complex64, Error, ErrorKind, Result};
use check::PolynomialCheck;
use eliminate::{Eliminator, Nodes};
use moments::OrthonormalMoments;
use round::RoundedDomain;
use std::sync::Arc;

const MAX_DEGREE: usize = 40;
/// The error that the moments may have relative to the mass, besides that of rounding the nodes.
const EXACT: f64 = 1e-13;
/// If no rule is that exact, one with so many times the error is taken. It tells its error.
const LAST_RESORT: f64 = 1e3;
/// A rule with a larger error is of no use.
const USELESS: f64 = 1e-3;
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
        let is_inexact = |refusal: &Error| {
            refusal.cause() == Cause::Unresolved && refusal.kind() == ErrorKind::Numerical
        };
        match self.positive_in_one_piece(&region, degree, 1.0) {
            Err(refusal) if is_inexact(&refusal) => {
                match self.positive_by_groups(&region, degree) {
                    Some(rule) => Ok(rule),
                    None => self.positive_in_one_piece(&region, degree, LAST_RESORT),
                }
            }
            outcome => outcome,
        }
    }

    /// The union of rules for two groups of the parts of a `region`, if there are such.
    fn positive_by_groups(&self, region: &Arc<Region>, degree: usize) -> Option<PositiveRule> {
        let [first, second] = parts::two_groups(region, self.boundary.loops())?;
        let of_group = |boundary| Cubature { boundary, ..*self }.fit_positive(degree).ok();
        Some(parts::united([of_group(&first)?, of_group(&second)?], region.clone()))
    }

    /// The rule from one basis of polynomials on the whole `region`. Its error may be `slack` times what rounding explains.
    fn positive_in_one_piece(
        &self,
        region: &Arc<Region>,
        degree: usize,
        slack: f64,
    ) -> Result<PositiveRule> {
        let rounded = RoundedDomain::new(region)?;
        let density = |points: &[Complex64]| positive_values(self.weight(), &rounded, points);
        let moments = OrthonormalMoments::new(
            &rounded,
            degree,
            self.kernel.map(|_| &density as LocalDensity),
            slack,
        )?;
        let check = PolynomialCheck::new(self, &rounded, degree)?;
        let basis = &moments.basis;
        let eliminator = Eliminator {
            region: &rounded.region,
            basis,
            moments: &moments.values,
            margin: CLEARANCE * rounded.rounding,
        };
        let fewest = basis.len() / 3;
        let tell = |count: usize| {
            if let Some(progress) = self.settings.progress {
                progress(count, (basis.len() - count) as f64 / (basis.len() - fewest) as f64);
            }
        };
        let candidates = eliminator.thinned(compress::compressed(&moments)?, &tell);

        // The area is known exactly, while the dense rule has that of the rounded outline.
        let mass =
            if self.kernel.is_some() { moments.mass * rounded.area_unit() } else { check.mass() };
        let of_outline = if degree > 0 { rounded.area_error } else { 0.0 };
        let allowed =
            moments.allowed + 2.0 * (degree + 1) as f64 * rounded.rounding + check.uncertainty;
        let mut least_error = f64::INFINITY;
        for nodes in candidates.into_iter().rev() {
            let Nodes { points, weights: shares } = eliminator.polished(nodes);
            interrupt::check()?;
            let points: Vec<_> = points.into_iter().map(|v| rounded.world(v)).collect();
            let weights: Vec<_> = shares.iter().map(|share| share * mass).collect();
            let as_stored = Nodes {
                points: points.iter().map(|&z| rounded.of_world(z)).collect(),
                weights: shares,
            };
            let moment_error = (moments.error_of(&as_stored) + of_outline)
                .max(check.error_of(&points, &weights))
                .max(check.uncertainty);
            let is_inside = points.iter().all(|&z| region.contains(region.frame.local(z)));
            if moment_error <= allowed.min(USELESS)
                && is_inside
                && weights.iter().all(|&weight| weight > 0.0)
            {
                return Ok(PositiveRule {
                    points,
                    weights,
                    degree,
                    moment_error,
                    is_weighted: self.kernel.is_some(),
                    region: region.clone(),
                });
            }
            least_error = least_error.min(moment_error);
        }
        let remedy = match self.kernel {
            Some(_) => "the weight may have a feature too narrow for its samples, so split the domain around it".into(),
            None if allowed > slack * USELESS => "the domain is too thin for the rounding of its coordinates, so move it to the origin or leave its thinnest part out".into(),
            None => format!("split the domain, or lower {}", Setting::Degree),
        };
        Err(error!(
            Numerical as Unresolved,
            "no positive rule passed its check, the best being off by {least_error:.0e}; {remedy}"
        ))
    }
}

/// The values of a `weight` at some `points` of the `rounded` domain, none of which may be negative.
fn positive_values(
    weight: &dyn Antiderivative,
    rounded: &RoundedDomain,
    points: &[Complex64],
) -> Result<Vec<f64>> {
    let world: Vec<_> = points.iter().map(|&v| rounded.world(v)).collect();
    let checked = |(w, (&v, &z)): (Complex64, (&Complex64, &Complex64))| {
        if w.re >= 0.0 && w.re.is_finite() && w.im.abs() <= 4.0 * EPS * w.re {
            return Ok(w.re);
        }
        // Only a weight that cannot be resolved draws points so near, and rounding may then put them outside.
        ensure!(
            rounded.region.clearance(v) > CLEARANCE * rounded.rounding,
            Limit as Unresolved,
            at z,
            "the weight is singular on the boundary near {}; a positive rule needs one that is smooth but for single points, so use `integrate`",
            place(z)
        );
        Err(
            error!(Invalid, at z, "the weight is {w} at {}; a positive rule needs one that is real, finite and nowhere negative", place(z)),
        )
    };
    weight.weights(&world).into_iter().zip(points.iter().zip(&world)).map(checked).collect()
}
