//! The integral of a formula over a domain, by the first route that suits the two.
//!
//! Knowing the integrand allows what a stored rule cannot do: choose a margin that it fits in, and
//! check the result against adaptive quadrature of (1/2i)∮ f·W dz. What no rule can take is
//! integrated over the area.

mod answer;
mod by_area;
mod by_boundary_rule;
mod by_contour;
mod by_margin_rule;
mod by_prescribed_rule;
mod real;
mod stored;
mod task;
mod weighted;

pub use answer::{Integral, Route};

use crate::formula::{Program, Term};
use crate::geometry::Region;
use crate::kernel::has_real_weight;
use crate::numeric::ZERO;
use crate::{Antiderivative, Cubature, ErrorKind, Formula, Result};
use std::sync::Arc;
use task::Task;
use weighted::Weighted;

/// A route answers a task, or declines it with `None`.
type Attempt = fn(&Task) -> Result<Option<Integral>>;

/// The routes for an analytic integrand, in the order in which they are asked.
const ROUTES: [Attempt; 4] = [
    by_prescribed_rule::attempt,
    by_margin_rule::attempt,
    by_boundary_rule::attempt,
    by_contour::attempt,
];

fn first_answer(task: &Task) -> Result<Integral> {
    let answer = ROUTES.iter().find_map(|attempt| attempt(task).transpose());
    answer.expect("the contour route declines nothing")
}

impl Cubature<'_> {
    /// ∬ formula·w dA, for any formula.
    ///
    /// An analytic formula, or one times a polynomial in x and y, is integrated by a rule and checked
    /// against an independent contour integral. Unless a margin, degree, number of samples or method was
    /// set, this chooses the rule itself, and tightens it until the value is right to the tolerance.
    /// Any other formula takes the [area](Route::Area) route, which finds its kinks, jumps,
    /// singularities and narrow peaks by interval arithmetic.
    ///
    /// ```
    /// use aaa_cubature::{Cubature, domains::Square};
    ///
    /// let square = Cubature::on(&Square);
    /// let inertia = square.integrate(&"x^2 + y^2".parse()?)?;
    /// assert!((inertia.estimate.value - 8.0 / 3.0).norm() < 1e-10);
    /// let upper_half = square.integrate(&"max(y, 0)".parse()?)?;
    /// assert!((upper_half.estimate.value - 1.0).norm() < 1e-10);
    /// assert!(square.integrate(&"1/z".parse()?).is_err());
    /// # Ok::<(), aaa_cubature::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`fit`](Self::fit); if an analytic formula has a pole or a cut in the domain, which is
    /// likely a mistake; and if the formula is undefined in the domain or its integral diverges.
    pub fn integrate(&self, formula: &Formula) -> Result<Integral> {
        let region = self.checked_region()?;
        let by_rules = match formula.terms(region.frame, false) {
            Ok(terms) => self.by_rules(&region, terms)?,
            Err(cause) if matches!(cause.kind(), ErrorKind::NotAnalytic | ErrorKind::Limit) => None,
            Err(cause) => return Err(cause),
        };
        let integral = match by_rules {
            Some(integral) => integral,
            None => by_area::integrate(self, &region, Some(formula), None)?,
        };
        Ok(integral.real_if(&region, |points| {
            let weights = self.weight().weights(points).into_iter().zip(points);
            weights.map(|(w, &z)| w * formula.evaluate(z)).collect()
        }))
    }

    /// The sum of the `terms`, each by a rule of its own, unless the kernel cannot take one of them.
    fn by_rules(&self, region: &Arc<Region>, terms: Vec<Term>) -> Result<Option<Integral>> {
        let frame = region.frame;
        let is_taken = |term: &Term| {
            Weighted::new(self.weight(), term, frame).moment(0, frame, ZERO).is_some()
                && (!term.conjugated || has_real_weight(region, self.weight()))
        };
        if !terms.iter().all(is_taken) {
            for factor in terms.iter().filter_map(|term| term.factor.as_ref()) {
                Task::test(region, &|z| factor.at(z))?;
            }
            return Ok(None);
        }

        let computed = self.weight().for_domain(self.boundary)?;
        let kernel = computed.as_deref().unwrap_or(self.weight());
        let mut total = Integral::NOTHING;
        for term in terms {
            let weighted = Weighted::new(kernel, &term, frame);
            let factor = term.factor.unwrap_or_else(Program::one);
            let f = |z| factor.at(z);
            let task = Task::new(Cubature { kernel: Some(&weighted), ..*self }, region, &f)?;
            total = total.plus(first_answer(&task)?, term.conjugated);
        }
        Ok(Some(total))
    }
}
