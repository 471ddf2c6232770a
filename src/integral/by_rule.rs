//! The route by the rule that the settings describe. It answers however good that rule is.

use super::answer::{Candidate, Integral};
use super::by_contour::split;
use super::task::Task;
use super::weighted::PolynomialMultiple;
use crate::error::Setting;
use crate::fit::cost::check_shape;
use crate::formula::{Program, Term};
use crate::geometry::Region;
use crate::kernel::has_real_weight;
use crate::numeric::{ZERO, modulus};
use crate::{Antiderivative, Cubature, Formula, Result, Rule, Stop};
use std::sync::Arc;

impl Cubature<'_> {
    /// Whether a setting was made that only a rule has.
    pub(crate) fn asks_for_a_rule(&self) -> bool {
        self.margin.is_some()
            || self.is_method_chosen
            || self.settings.confluent
            || self.has_fixed_size()
    }

    fn has_fixed_size(&self) -> bool {
        self.degree.is_some() || self.settings.samples.is_some()
    }
}

/// The sum of the formula's terms, each by a rule of its own, and compared with the `direct` value. It declines
/// a formula that no rule can take, and a shape that is too costly without a margin if none was set.
pub(super) fn attempt(
    task: &Task,
    formula: &Formula,
    direct: &Candidate,
) -> Result<Option<Integral>> {
    let cubature = task.cubature;
    let region = cubature.checked_region()?;
    let (frame, settings) = (region.frame, cubature.settings);
    let is_taken = |term: &Term| {
        PolynomialMultiple::new(cubature.weight(), term, frame).moment(0, frame, ZERO).is_some()
            && (!term.conjugated || has_real_weight(&region, cubature.weight()))
    };
    let is_too_costly = cubature.margin.is_none()
        && check_shape(&region, settings.method, settings.tolerance).is_err();
    let Some(terms) =
        split(formula, &region)?.filter(|terms| !is_too_costly && terms.iter().all(is_taken))
    else {
        return Ok(None);
    };

    let computed = cubature.weight().for_domain(&task.loops)?;
    let kernel = computed.as_deref().unwrap_or(cubature.weight());
    let mut total = Integral::NOTHING;
    for term in terms {
        let weighted = PolynomialMultiple::new(kernel, &term, frame);
        let factor = term.factor.unwrap_or_else(Program::one);
        total = total.plus(
            apply(&Cubature { kernel: Some(&weighted), ..*cubature }, &region, &factor)?,
            term.conjugated,
        );
    }

    let difference = modulus(total.estimate.value - direct.approximation.value);
    if difference > total.estimate.error_indicator + direct.approximation.error {
        total.estimate.converged = false;
        total.shortfall.get_or_insert_with(|| shortfall(cubature, None));
    }
    total.compare_with(&direct.approximation, task.tolerance);
    Ok(Some(total))
}

/// Fits the rule of a `cubature`, and applies it to an analytic `factor`.
fn apply(cubature: &Cubature, region: &Arc<Region>, factor: &Program) -> Result<Integral> {
    let rule = cubature.fit_on(region)?;
    let f = |z| factor.at(z);
    let mut estimate = rule.integrate_checked(f)?;
    estimate.converged |= rule.residual() <= cubature.settings.tolerance * rule.data_size();
    let mut integral = Integral::by_rule(estimate, rule.margin());
    integral.shortfall = (!estimate.converged).then(|| shortfall(cubature, Some(&rule)));
    Ok(integral)
}

fn shortfall(cubature: &Cubature, rule: Option<&Rule>) -> String {
    let [tolerance, degree, samples] = [Setting::Tolerance, Setting::Degree, Setting::Samples];
    if rule.is_some_and(|rule| rule.stop() == Stop::RoundingFloor) {
        format!(
            "the rule's fit is limited by rounding; loosen {tolerance}, or move the domain to the origin"
        )
    } else if cubature.has_fixed_size() {
        format!("the rule is too small; raise {degree} and {samples}, or leave them out")
    } else {
        format!("the rule that was asked for falls short; loosen {tolerance}, or ask for no rule")
    }
}
