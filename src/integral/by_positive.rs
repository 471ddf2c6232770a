//! The integral of a formula by a positive rule.

use super::answer::Integral;
use super::task::Task;
use super::without_a_rule;
use crate::numeric::precise::compensated_sum;
use crate::numeric::{EPS, largest, modulus, place};
use crate::quadrature::Approximation;
use crate::{Complex64, Cubature, Estimate, Formula, PositiveRule, Result};

impl PositiveRule {
    /// The rule applied to a `formula`. The value has converged only if it was checked to 1e-10: against the
    /// integral over the rule's domain if it has no weight, and else by being of a polynomial within its degree.
    ///
    /// # Errors
    /// If the formula is not finite at a point, or if without a weight its integral does not exist.
    pub fn integrate_formula(&self, formula: &Formula) -> Result<Integral> {
        let values: Vec<Complex64> = self.points().iter().map(|&z| formula.evaluate(z)).collect();
        if let Some((&z, _)) =
            self.points().iter().zip(&values).find(|(_, value)| !value.is_finite())
        {
            return Err(
                error!(Invalid as Undefined, at z, "the integrand is infinite or undefined at {}, in the domain; check it there", place(z)),
            );
        }
        let terms = || values.iter().zip(self.weights()).map(|(value, weight)| value * weight);
        let (value, size) = (compensated_sum(terms()), terms().map(modulus).sum::<f64>());
        let is_exact = formula
            .simplified()
            .arithmetic()
            .is_some_and(|polynomial| polynomial.degree() as usize <= self.degree());

        let loops = self.region.world_loops();
        let cubature = Cubature::on(&loops);
        let task = Task::new(&cubature)?;
        let (error, size, is_checked) = if !self.is_weighted {
            let reference = without_a_rule(&task, formula)?.approximation;
            (modulus(value - reference.value) + reference.error, reference.size.max(size), true)
        } else if is_exact {
            let rounding =
                largest(self.points().iter().map(|&z| formula.enclose(z.into()).width()));
            let highest = largest(values.iter().copied().map(modulus));
            let per_mass =
                (self.degree() + 1) as f64 * self.moment_error().max(EPS) * highest + rounding;
            (per_mass * self.weights().iter().sum::<f64>(), size, true)
        } else {
            (size, size, false)
        };
        let converged = is_checked
            && task.tolerance.is_met(&Approximation { value, error, size, evaluations: 0 });
        let mut integral = Integral::by_rule(
            Estimate { value, error_indicator: error, nodes: values.len(), converged },
            None,
        );
        let finding = if is_checked {
            format!("this value is off by {error:.1e}")
        } else {
            "this value could not be checked".into()
        };
        integral.shortfall = (!converged).then(|| {
            format!("the rule is exact for polynomials up to degree {} and promises nothing else, and {finding}; raise its degree, or give the domain in its place", self.degree())
        });
        Ok(integral)
    }
}
