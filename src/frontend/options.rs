//! The options that say how a rule is fitted, which `rule` and `integrate` share.

use crate::error::Setting;
use crate::fit::Settings;
use crate::fit::cost::suggested_margin;
use crate::{
    Antiderivative, Boundary, Cubature, Formula, Method, PositiveRule, Result, Rule, SharedRule,
    Stop,
};

/// The options as the user gave them. What was left out is `None`.
#[derive(Clone, Copy, Default, PartialEq)]
#[expect(missing_docs, reason = "each is the setting of `Cubature` that has its name")]
pub struct FitOptions {
    pub tolerance: Option<f64>,
    pub absolute_tolerance: f64,
    pub max_evaluations: Option<usize>,
    pub margin: Option<f64>,
    pub degree: Option<usize>,
    pub samples: Option<usize>,
    pub method: Option<Method>,
    pub confluent: bool,
}

impl FitOptions {
    /// The tolerance, or its default.
    pub fn tolerance(&self) -> f64 {
        self.tolerance.unwrap_or(Settings::default().tolerance)
    }

    /// The settings that the options describe. The default method is the lean one, but that chooses its own
    /// degree and samples and has no clusters, so with those options it is the fast one.
    pub fn on<'a>(
        &self,
        boundary: &'a dyn Boundary,
        kernel: Option<&'a dyn Antiderivative>,
    ) -> Cubature<'a> {
        let needs_fast = self.degree.is_some() || self.samples.is_some() || self.confluent;
        let settings = Settings {
            method: self.method.unwrap_or(if needs_fast { Method::Fast } else { Method::Lean }),
            tolerance: self.tolerance(),
            samples: self.samples,
            confluent: self.confluent,
            ..Settings::default()
        };
        let Self { margin, degree, absolute_tolerance, max_evaluations, .. } = *self;
        Cubature {
            boundary,
            kernel,
            margin,
            degree,
            is_method_chosen: self.method.is_some(),
            settings,
            absolute_tolerance,
            max_evaluations,
        }
    }
}

/// Parses a formula. An error says which `role` it has.
pub fn parse_formula(text: &str, role: &str) -> Result<Formula> {
    text.parse().map_err(|cause: crate::Error| cause.within(format_args!("in the {role}")))
}

/// Fits one set of nodes for the `weights`, of which there may be none. `kernels` has their names, if they have any.
pub fn fit_shared(
    settings: Cubature,
    weights: &[Box<dyn Antiderivative>],
    kernels: &[String],
) -> Result<SharedRule> {
    let mut weights: Vec<&dyn Antiderivative> = weights.iter().map(|weight| &**weight).collect();
    weights.extend(weights.is_empty().then(|| settings.weight()));
    let mut rule = settings.fit_shared(&weights)?;
    rule.kernels = (kernels.len() > 1).then(|| kernels.into());
    Ok(rule)
}

/// The warning for a positive `rule` whose points have lost digits.
pub fn warning_on_positive(rule: &PositiveRule) -> Option<String> {
    let error = rule.moment_error();
    (error > 1e-12).then(|| {
        format!("the rule is exact only to {error:.0e}, since the rounding of its points tells on a domain that is thin, has a tiny part or lies far from the origin, or since its weight is rough; move a distant domain to the origin")
    })
}

/// The warning for the weight of a shared `rule` that is farthest from converging, if one has not.
pub fn warning_on_shared(rule: &SharedRule, options: &FitOptions) -> Option<String> {
    let short: Vec<_> = (1..).zip(rule.rules()).filter(|(_, one)| !one.converged()).collect();
    let relative = |one: &Rule| one.residual() / one.data_size();
    let (number, worst) = short.iter().max_by(|a, b| relative(a.1).total_cmp(&relative(b.1)))?;
    let warning = warning_on_rule(worst, options)?;
    Some(match rule.rules().len() {
        1 => warning,
        all => {
            format!("for {} of {all} weights, and most for weight {number}, {warning}", short.len())
        }
    })
}

/// The warning for a `rule` that did not converge. It was fitted with these `options`, if they are known.
pub(crate) fn warning_on_rule(rule: &Rule, options: &FitOptions) -> Option<String> {
    let [tolerance, margin, degree, samples] =
        [Setting::Tolerance, Setting::Margin, Setting::Degree, Setting::Samples];
    let remedy = match rule.stop() {
        _ if rule.converged() => return None,
        Stop::RoundingFloor => format!(
            "that is the rounding of the data; loosen {tolerance}, or move the domain to the origin"
        ),
        _ if options.degree.is_some() || options.samples.is_some() => {
            format!("raise {degree} and {samples}, or leave them out")
        }
        _ => format!(
            "loosen {tolerance} or, if your integrands are analytic that far around the domain, try {margin} = {}",
            suggested_margin(&rule.contour)
        ),
    };
    let residual = rule.relative_residual();
    Some(format!(
        "the tolerance was not reached: the relative residual is {residual:.1e}; {remedy}"
    ))
}
