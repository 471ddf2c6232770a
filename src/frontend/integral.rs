//! An integral over any subject, and what there is to say of it.

use super::{FitOptions, Many, Remark, Subject};
use crate::error::Setting;
use crate::integral::{ArrayFunction, Centers, Shapes, integrate_components};
use crate::numeric::modulus;
use crate::{Complex64, Cubature, Each, Estimate, Formula, Integral, Result, Route};

/// How much lower than seems needed a second pass over bodies aims.
const SPARE: f64 = 2.0;
/// So many bodies are each integrated as a domain is, which samples a function more densely. More are taken together, as cells.
const FEW_BODIES: usize = 16;

/// What an integral is taken over.
#[derive(Clone, Copy)]
pub enum Over<'a> {
    /// What a name or a file stands for.
    Subject(&'a Subject),
    /// Bodies with a number for each.
    Bodies(&'a Many<'a>, &'a [Complex64]),
}

impl<'a> Over<'a> {
    fn shapes(self) -> Option<Box<dyn Shapes + 'a>> {
        match self {
            Self::Subject(Subject::Bodies(bodies)) => Some(Box::new(bodies)),
            Self::Bodies(many, _) => Some(many.shapes()),
            Self::Subject(_) => None,
        }
    }

    /// The number of each body. A domain has none.
    fn numbers(self) -> Result<Vec<Complex64>> {
        match self {
            Self::Subject(Subject::Bodies(bodies)) => Ok(bodies.numbers()),
            Self::Bodies(many, numbers) => many.shapes().checked_numbers(numbers),
            Self::Subject(_) => Ok(vec![]),
        }
    }

    fn has_many_bodies(self) -> bool {
        self.shapes().is_some_and(|shapes| shapes.count() > FEW_BODIES)
    }
}

/// The `integral` over a domain, or its sum over a few bodies. Each takes the place of the boundary in `settings`.
fn integrate(
    over: Over,
    settings: Cubature,
    mut integral: impl FnMut(&Cubature) -> Result<Integral>,
) -> Result<Integral> {
    let Some(shapes) = over.shapes() else {
        return match over {
            Over::Subject(Subject::Empty) | Over::Bodies(..) => Ok(Integral::of_nothing()),
            Over::Subject(subject) => {
                integral(&Cubature { boundary: subject.boundary()?, ..settings })
            }
        };
    };
    let numbers = over.numbers()?;
    let sum = |own: Cubature| {
        let mut of_body = |row: usize| {
            let read = shapes.read_body(row)?;
            let mut term = match read.loops.is_empty() {
                true => Integral::of_nothing(),
                false => integral(&Cubature { boundary: &read.loops, ..own })?,
            };
            term.warnings.extend(read.warnings);
            Ok(term)
        };
        let rows = (0..numbers.len()).filter(|&row| numbers[row] != Complex64::ZERO);
        Ok(vec![Integral::sum_over_bodies(rows.map(|row| (row + 1, of_body(row), numbers[row])))?])
    };
    Ok(sums_to_tolerance(&numbers, settings, sum)?.remove(0))
}

/// The sums over many bodies of the `integrals` over each.
fn integrate_together(
    over: Over,
    settings: Cubature,
    mut integrals: impl FnMut(Each) -> Result<crate::Integrals>,
) -> Result<Vec<Integral>> {
    let numbers = over.numbers()?;
    let shapes = || over.shapes().expect("there are many");
    let sums =
        |own: Cubature| integrals(Each::new(shapes()).with(own))?.sums(&*shapes(), &numbers, &own);
    sums_to_tolerance(&numbers, settings, sums)
}

/// Some `sums` over bodies with these `numbers` that meet the tolerance of the `settings`. They are given the settings for each body.
fn sums_to_tolerance<'a>(
    numbers: &[Complex64],
    settings: Cubature<'a>,
    mut sums: impl FnMut(Cubature<'a>) -> Result<Vec<Integral>>,
) -> Result<Vec<Integral>> {
    let factors: f64 = numbers.iter().map(|&factor| modulus(factor)).sum();
    let own = Cubature {
        absolute_tolerance: settings.absolute_tolerance / factors.max(1e-300),
        ..settings
    };
    let (tolerance, first) = (settings.settings.tolerance, sums(own)?);
    // Integrals that cancel each other must each be more accurate than their sum.
    let Some(factor) = first.iter().filter_map(Integral::cancellation).reduce(f64::max) else {
        return Ok(first);
    };
    let second = sums(own.tolerance(tolerance / factor / SPARE))?;
    Ok(second.into_iter().map(|sum| sum.judged_again(tolerance)).collect())
}

/// The integrals of some `formulas` `over` something: for each formula, one for each weight of a rule. An error names one of several by its text.
pub fn integrate_formulas(
    over: Over,
    settings: Cubature,
    texts: &[String],
    formulas: &[Formula],
) -> Result<Vec<Integral>> {
    let integral = |(text, formula): (&String, &Formula)| {
        let integral = match over {
            Over::Subject(Subject::Rule(rule)) => {
                rule.rules().iter().map(|one| one.integrate_formula(formula)).collect()
            }
            Over::Subject(Subject::Positive(rule)) => {
                rule.integrate_formula(formula).map(|one| vec![one])
            }
            _ if over.has_many_bodies() => integrate_together(over, settings, |each| {
                each.integrate(std::slice::from_ref(formula))
            }),
            _ => integrate(over, settings, |cubature| cubature.integrate(formula))
                .map(|one| vec![one]),
        };
        integral.map_err(|cause| {
            if texts.len() > 1 { cause.within(format_args!("`{text}`")) } else { cause }
        })
    };
    Ok(texts.iter().zip(formulas).map(integral).collect::<Result<Vec<_>>>()?.concat())
}

/// The same, if that takes only microseconds and no threads.
pub fn integrate_briefly(
    subject: &Subject,
    options: &FitOptions,
    formulas: &[Formula],
) -> Option<Vec<Integral>> {
    let cubature = options.on(subject.boundary().ok()?, None);
    formulas.iter().map(|formula| cubature.integrate_briefly(formula)).collect()
}

/// The same for each component of a `function`, which appends them all for each point. With a `center`, it is given the
/// distance from that as x.
pub fn integrate_function(
    over: Over,
    settings: Cubature,
    function: ArrayFunction,
    center: Option<Complex64>,
) -> Result<Vec<Integral>> {
    if over.has_many_bodies() {
        let mut on_any =
            |_: &[usize], xs: &[f64], ys: &[f64], values: &mut _| function(xs, ys, values);
        let centers = || {
            center
                .as_ref()
                .map(|one| Centers { points: std::slice::from_ref(one), share_a_profile: true })
        };
        return integrate_together(over, settings, |each| {
            each.integrate_sampled(&mut on_any, centers())
        });
    }
    integrate_components(function, |sampler| {
        integrate(over, settings, |cubature| match center {
            Some(center) => cubature.integrate_profile(center, sampler),
            None => cubature.integrate_sampler(sampler),
        })
    })
}

/// What is said of an integral that has not converged.
pub(super) fn unconverged(shortfall: &str) -> String {
    format!(
        "the tolerance was not reached, so rely on the value only as far as its error indicator: {shortfall}"
    )
}

/// What is said of an `estimate` that [has no sure digit](lacks_digits).
pub(super) const NO_DIGITS: &str = "the value is smaller than its error indicator: the integral is zero, or is lost to cancellation";

/// Whether an `estimate` has converged without a sure digit, and the user has not allowed for that.
pub(super) fn lacks_digits(estimate: &Estimate, options: &FitOptions) -> bool {
    let excused = options.absolute_tolerance.max(f64::MIN_POSITIVE);
    estimate.converged && estimate.error_indicator > modulus(estimate.value).max(excused)
}

/// What the user must be told of an `integral` that was asked for with these `options`.
///
/// # Errors
/// If it has overflowed.
pub fn remarks_on_integral(integral: &Integral, options: &FitOptions) -> Result<Vec<Remark>> {
    integral.check_finite()?;
    let mut warnings = integral.warnings.clone();
    warnings.extend(integral.shortfall.as_deref().map(unconverged));
    warnings.extend(lacks_digits(&integral.estimate, options).then(|| NO_DIGITS.into()));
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
