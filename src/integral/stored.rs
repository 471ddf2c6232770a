//! The integral of a formula by a rule that is already fitted.

use super::answer::Integral;
use super::task::Task;
use super::without_a_rule;
use crate::formula::{Polynomial, Program, Term};
use crate::numeric::{modulus, scattered_phase};
use crate::quadrature::{Approximation, CauchyIntegral, Panels, Tolerance};
use crate::{Complex64, Cubature, ErrorKind, Estimate, Formula, Loop, Result, Rule};

/// A rule's indicator holds for the worst integrand of a size, and is at least this many times the error for most.
const INDICATOR_EXCESS: f64 = 30.0;
/// Points at which a rule is tested for being one of the weight 1.
const WEIGHT_TESTS: usize = 8;

const NEEDS_DOMAIN: &str = "the formula is not analytic, and a saved rule is for one weight only; give the domain in the rule's place";

impl Rule {
    /// The rule applied to an analytic formula, or to its real or imaginary part if the weight is real.
    ///
    /// # Errors
    /// As for [`integrate_checked`](Self::integrate_checked), and if the formula has a factor in x, y
    /// or conj(z), which needs a rule of its own.
    pub fn integrate_formula(&self, formula: &Formula) -> Result<Integral> {
        let frame = self.contour.frame;
        let mut total = Integral::NOTHING;
        let terms = formula.terms(frame, false).map_err(|cause| match cause.kind() {
            ErrorKind::NotAnalytic | ErrorKind::Limit => error!(NotAnalytic, "{NEEDS_DOMAIN}"),
            _ => cause,
        })?;
        for Term { weight, factor, conjugated } in terms {
            // A polynomial in z plus one in conj(z) is two terms of the kind that the rule takes.
            let weight = if conjugated { weight.conj() } else { weight };
            let (plain, rest): (Vec<_>, Vec<_>) = weight.terms().partition(|&((_, b), _)| b == 0);
            let rest = Polynomial::from_iter(rest).conj();
            let usable = (rest.is_zero() || (factor.is_none() && rest.is_analytic()))
                && (self.record.real_weight || (rest.is_zero() && !conjugated));
            ensure!(usable, NotAnalytic, "{NEEDS_DOMAIN}");
            let factor = factor.unwrap_or_else(Program::one);
            for (polynomial, conjugated) in
                [(Polynomial::from_iter(plain), conjugated), (rest, true)]
            {
                if !polynomial.is_zero() {
                    let estimate =
                        self.integrate_checked(|z| polynomial.at(frame.local(z)) * factor.at(z))?;
                    total = total.plus(Integral::by_rule(estimate, self.margin()), conjugated);
                }
            }
        }
        let estimate = Estimate { nodes: self.nodes().len(), ..total.estimate };
        let mut integral = Integral::by_rule(estimate, self.margin());
        integral.shortfall = (!estimate.converged).then(|| {
            "the saved rule did not converge; fit the rule again, or give the domain in its place".into()
        });
        self.check_value(&mut integral, formula);
        if self.record.real_weight && integral.may_be_real() {
            integral.make_real_if(&self.contour, |points| {
                points.iter().map(|&z| formula.evaluate(z)).collect()
            });
        }
        Ok(integral)
    }

    /// Warns if the `integral` of the `formula` is off by more than the rule's tolerance.
    ///
    /// A rule for the plain area holds its domain, so the true value can be found. Of any other rule only the
    /// indicator can tell.
    fn check_value(&self, integral: &mut Integral, formula: &Formula) {
        let tolerance = Tolerance::new(self.record.tolerance, 0.0);
        if let Some(reference) = self.domain_if_unweighted().and_then(|loops| {
            let cubature = Cubature::on(&loops).tolerance(tolerance.relative);
            without_a_rule(&Task::new(&cubature).ok()?, formula).ok()
        }) {
            return integral.compare_with(&reference.approximation, tolerance);
        }
        let terms = self
            .nodes()
            .iter()
            .zip(self.weights())
            .map(|(&z, weight)| modulus(weight * formula.evaluate(z)));
        let Estimate { value, error_indicator, converged, .. } = integral.estimate;
        let size = terms.filter(|term| term.is_finite()).sum();
        let likely = Approximation {
            value,
            error: error_indicator / INDICATOR_EXCESS,
            size,
            evaluations: 0,
        };
        if converged && !tolerance.is_met(&likely) {
            integral.warnings.push(format!(
                "the rule's value may be off by up to {error_indicator:.1e}, which is more than its tolerance allows for this integrand; give the domain in the rule's place, or fit a tighter rule"
            ));
        }
    }

    /// The rule's domain, if it has no margin and its Cauchy transform is that of the weight 1.
    fn domain_if_unweighted(&self) -> Option<Vec<Loop>> {
        let region = Some(&*self.contour).filter(|_| self.margin().is_none())?;
        let mut panels = Panels::new(region);
        panels.limit_length(0.25);
        let integral = CauchyIntegral::new(&panels, &|node| node.z.conj() * region.frame.scale);
        let extent = region.extent();
        let agrees = |k: usize| {
            let direction = scattered_phase(k);
            let u = extent.middle()
                + direction * (0.6 * modulus(Complex64::new(extent.re.width(), extent.im.width())));
            let difference = self.cauchy_transform(region.frame.world(u)) + integral.at(u, false);
            modulus(difference)
                <= INDICATOR_EXCESS
                    * self.residual().max(region.point_rounding() * self.data_size())
        };
        (0..WEIGHT_TESTS).all(agrees).then(|| region.world_loops())
    }
}
