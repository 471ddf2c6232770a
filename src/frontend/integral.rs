//! An integral over any subject, and what there is to say of it.

use super::{FitOptions, Remark, Subject};
use crate::error::Setting;
use crate::{Cubature, Integral, Result, Route};

/// How much lower than seems needed a second pass over bodies aims.
const SPARE: f64 = 2.0;

/// The `integral` over a domain, or its sum over bodies. Each takes the place of the boundary in `settings`.
pub fn integrate(
    subject: &Subject,
    settings: Cubature,
    integral: impl Fn(&Cubature) -> Result<Integral>,
) -> Result<Integral> {
    let bodies = match subject {
        Subject::Bodies(bodies) => bodies,
        Subject::Empty => return Ok(Integral::of_nothing()),
        _ => return integral(&Cubature { boundary: subject.boundary()?, ..settings }),
    };
    let sum = |tolerance: f64| {
        bodies.integrate(|body| {
            integral(&Cubature { boundary: body, ..settings }.tolerance(tolerance))
        })
    };
    let tolerance = settings.settings.tolerance;
    let first = sum(tolerance)?;
    // Integrals that cancel each other must each be more accurate than their sum.
    match first.cancellation() {
        Some(factor) => Ok(sum(tolerance / factor / SPARE)?.judged_again(tolerance)),
        None => Ok(first),
    }
}

/// What the user must be told of an `integral` that was asked for with these `options`.
///
/// # Errors
/// If it has overflowed.
pub fn remarks_on_integral(integral: &Integral, options: &FitOptions) -> Result<Vec<Remark>> {
    let estimate = integral.estimate;
    ensure!(
        estimate.value.is_finite() && estimate.error_indicator.is_finite(),
        Invalid as Overflow,
        "the integral overflows; scale the integrand or the domain"
    );
    let mut warnings = integral.warnings.clone();
    if let Some(shortfall) = &integral.shortfall {
        warnings.push(format!("the tolerance was not reached, so rely on the value only as far as its error indicator: {shortfall}"));
    } else if estimate.error_indicator > estimate.value.norm() {
        warnings.push("the value is smaller than its error indicator: the integral is zero, or is lost to cancellation".into());
    }
    let is_ignored =
        options.on(&Vec::new(), None).asks_for_a_rule() && integral.route > Route::MarginRule;
    let note = is_ignored.then(|| {
        format!(
            "note: no rule suits this integrand and shape with these options, so only {} applies",
            Setting::Tolerance
        )
    });
    Ok(note
        .map(Remark::Note)
        .into_iter()
        .chain(warnings.into_iter().map(Remark::Warning))
        .collect())
}
