//! One analytic integrand on one domain, with what every route needs to know of it.

use super::answer::Integral;
use crate::fit::cost::estimated_nodes;
use crate::geometry::Region;
use crate::kernel::boundary_data;
use crate::numeric::{EPS, modulus, place};
use crate::quadrature::{Analytic, Node, ORDER, Profile};
use crate::{Complex64, Cubature, Estimate, Result, Rule, Stop};
use std::sync::Arc;

/// A shape expected to need more nodes than this on its own boundary gets a margin, if one fits.
pub(super) const FEW_NODES: f64 = 150.0;
/// The reference has the answer already, so a rule of our own choice gets only this much work, in
/// samples times degree squared: about a tenth of a second.
const WORK: f64 = 2e8;
/// About the most nodes that so much work gives.
pub(super) const MOST_NODES: f64 = 300.0;
/// A function this many times larger at one place than on average has a singularity close by.
const PEAKED: f64 = 1e3;
/// A domain whose coordinates have this many times the usual rounding error is far from the origin.
const DISTANT: f64 = 100.0;
/// The tightest tolerance that fits reach reliably.
pub(super) const TIGHTEST: f64 = 2e-14;
/// Fits that a route may make for one integrand.
const ROUNDS: usize = 2;
/// A second fit aims this much lower than the first one's miss calls for.
const OVERSHOOT: f64 = 30.0;
/// The contour quadrature's error, in units of the mean rounding error of what it sums.
const NOISE_FACTOR: f64 = 4.0;

pub(super) type Integrand<'a> = &'a (dyn Fn(Complex64) -> Complex64 + Sync);

pub(super) struct Task<'a> {
    pub cubature: Cubature<'a>,
    pub region: &'a Arc<Region>,
    pub f: Integrand<'a>,
    pub analytic: Analytic<'a>,
    /// (1/2i)∮ f·W dz by adaptive Gauss panels, against which every rule is checked.
    pub reference: Estimate,
    /// ½∮|f·W||dz|, the size of what the reference sums.
    magnitude: f64,
    /// What f·W looks like on the boundary.
    product: Profile,
}

/// A rule, and what it makes of the integrand.
pub(super) struct Applied {
    pub rule: Rule,
    pub integral: Integral,
    /// The distance of its value from the reference.
    difference: f64,
}

impl<'a> Task<'a> {
    /// Refuses an `f` with a pole or a cut in the region.
    pub fn test(region: &'a Region, f: Integrand) -> Result<Analytic<'a>> {
        Analytic::test(region, f).map_err(|cause| cause.within("the integrand is refused"))
    }

    /// Tests that `f` is analytic, and integrates it along the boundary.
    pub fn new(cubature: Cubature<'a>, region: &'a Arc<Region>, f: Integrand<'a>) -> Result<Self> {
        let analytic = Self::test(region, f)?;
        let frame = region.frame;
        let data = boundary_data(region, cubature.weight());
        let integrand = |node: &Node| f(frame.world(node.z)) * data(node.z);
        let mut panels = analytic.panels.clone();
        let product =
            panels.resolve(frame.rounding().max(region.rounding), &integrand).map_err(|cause| {
                cause.within("the integrand times the kernel's antiderivative cannot be used")
            })?;
        let half_length = region.length * frame.scale / 2.0;
        let magnitude = half_length * product.mean;
        let error_indicator =
            half_length * NOISE_FACTOR * (product.mean_noise + EPS * product.mean);
        let reference = Estimate {
            value: panels.integral(&integrand) * frame.scale,
            error_indicator,
            nodes: panels.list.len() * ORDER,
            converged: error_indicator <= cubature.settings.tolerance * magnitude,
        };
        Ok(Self { cubature, region, f, analytic, reference, magnitude, product })
    }

    pub fn tolerance(&self) -> f64 {
        self.cubature.settings.tolerance
    }

    /// Why rounding keeps the value from the tolerance, and what to do about it.
    pub fn rounding_cause(&self) -> String {
        let frame = self.region.frame;
        if self.product.size > PEAKED * self.product.mean {
            format!(
                "the integrand has a pole or a sharp peak so close to the boundary, near {}, that rounding blurs its values there; loosen --tol, or move the singularity away",
                place(frame.world(self.product.peak))
            )
        } else if frame.rounding() > DISTANT * EPS {
            "the domain is so far from the origin for its size that rounding blurs its points; loosen --tol, or move it to the origin".into()
        } else {
            "the rounding of the integrand's values is above it; loosen --tol".into()
        }
    }

    /// The absolute error that is allowed.
    fn goal(&self) -> f64 {
        let Estimate { value, error_indicator, .. } = self.reference;
        // An integral that vanishes has no relative error, so the integrand's size stands in for it.
        let size = if modulus(value) <= error_indicator { self.magnitude } else { modulus(value) };
        (self.tolerance() * size).max(error_indicator)
    }

    /// Fits the rule that `cubature` describes, and checks its value against the reference.
    pub fn apply(&self, cubature: Cubature) -> Result<Applied> {
        let rule = cubature.fit_on(self.region)?;
        let margin = rule.margin();
        let mut estimate = match margin {
            Some(_) => rule.integrate_checked(self.f)?,
            None => rule.apply(self.f, &self.analytic),
        };
        let difference = modulus(estimate.value - self.reference.value);
        let is_close_fit =
            rule.converged() || rule.residual() <= self.tolerance() * rule.data_size();
        estimate.converged =
            is_close_fit && difference <= estimate.error_indicator + self.reference.error_indicator;
        estimate.error_indicator = estimate.error_indicator.max(difference);
        Ok(Applied { rule, integral: Integral::by_rule(estimate, margin), difference })
    }

    /// The value by a rule with this `margin`, tightened from `tolerance` until it agrees with the
    /// reference. `None` if it does not come to agree.
    pub fn tighten(&self, margin: Option<f64>, mut tolerance: f64) -> Result<Option<Integral>> {
        let mut cubature = Cubature { margin, ..self.cubature };
        cubature.settings.work = WORK;
        for _ in 0..ROUNDS {
            let Applied { rule, mut integral, difference } =
                self.apply(cubature.tolerance(tolerance))?;
            let is_final = integral.estimate.converged || rule.stop() == Stop::RoundingFloor;
            if difference <= self.goal() && is_final {
                // A pole close by makes the rule's own indicator far too large.
                let indicator = &mut integral.estimate.error_indicator;
                *indicator = indicator.min(difference + self.reference.error_indicator);
                return Ok(Some(integral.explained(|| self.rounding_cause())));
            }
            let tighter = (tolerance * self.goal() / difference / OVERSHOOT).max(TIGHTEST);
            let too_costly = margin.is_none() && estimated_nodes(self.region, tighter) > MOST_NODES;
            if !rule.converged() || tighter >= tolerance || too_costly {
                break;
            }
            tolerance = tighter;
        }
        Ok(None)
    }
}
