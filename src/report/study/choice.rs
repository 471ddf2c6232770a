//! The settings that the user left open, chosen so that a study of any shape ends within seconds.

use crate::fit::cost::{check_shape, estimated_nodes_by, wide_margin};
use crate::frontend::FitOptions;
use crate::geometry::Region;
use crate::numeric::rounded;
use crate::{Antiderivative, Boundary, Cubature, Method, Rule, Stop};
use std::ops::RangeInclusive;

/// The digits to which a study takes the residual: enough to show a trend, and no more than rounding allows.
const DIGITS: RangeInclusive<i32> = 4..=13;
/// The limit on samples times degree squared, which is a second or two of fitting. It holds where the estimate of the
/// nodes is too low, as it is beside a kernel's singularity.
const WORK: f64 = 2e9;

/// The most nodes that a method fits in a second or two.
fn affordable_nodes(method: Method) -> f64 {
    match method {
        Method::Paper => 150.0,
        Method::Fast => 330.0,
        Method::Lean => 550.0,
    }
}

pub(super) struct Choice {
    given: FitOptions,
    /// The same with a method and a tolerance.
    chosen: FitOptions,
}

impl Choice {
    /// The paper's rule by the fast method, to the most digits that are affordable. If those are too few, it is the
    /// lean rule in the same way, and failing that a margin rule.
    pub fn new(given: FitOptions, region: &Region) -> Self {
        let tolerances = || DIGITS.rev().map(|digits| 10_f64.powi(-digits));
        let with = |method, tolerance| FitOptions {
            method: Some(method),
            tolerance: Some(tolerance),
            ..given
        };
        let is_fixed = given.degree.is_some() || given.samples.is_some() || given.confluent;
        let methods = match given.method {
            Some(method) => vec![method],
            None if is_fixed => vec![Method::Fast],
            None => vec![Method::Fast, Method::Lean],
        };
        let affordable = |&method: &Method| {
            let tolerance = match given.tolerance {
                Some(own) => check_shape(region, method, own).is_ok().then_some(own),
                None => tolerances().find(|&one| {
                    estimated_nodes_by(method, region, one) <= affordable_nodes(method)
                }),
            };
            Some(with(method, tolerance?))
        };
        let finest = with(methods[0], given.tolerance.unwrap_or(10_f64.powi(-DIGITS.end())));
        let chosen = if given.margin.is_some_and(|margin| margin > 0.0) {
            finest
        } else if let Some(options) = methods.iter().find_map(affordable) {
            options
        } else if given == FitOptions::default() {
            FitOptions { margin: Some(wide_margin(region)), ..finest }
        } else {
            // The user's settings stand. The fit goes as far as it can with them, or says why it cannot start.
            let loosest = given.tolerance.unwrap_or(10_f64.powi(-DIGITS.start()));
            with(methods[methods.len() - 1], loosest)
        };
        Self { given, chosen }
    }

    pub fn margin(&self) -> f64 {
        self.chosen.margin.unwrap_or_default()
    }

    pub fn cubature<'a>(
        &self,
        boundary: &'a dyn Boundary,
        kernel: Option<&'a dyn Antiderivative>,
    ) -> Cubature<'a> {
        let mut cubature = self.chosen.on(boundary, kernel);
        if self.given.tolerance.is_none() {
            cubature.settings.work = WORK;
        }
        cubature
    }

    /// Why the study, whose `last` rule is given, is not of the paper's rule down to rounding.
    pub fn notes(&self, last: &Rule) -> Vec<String> {
        let mut notes = vec![];
        if self.chosen.margin != self.given.margin {
            notes.push(format!(
                "A rule on this boundary itself would take too long, so these are margin rules, for integrands that are analytic within {} of the domain. Set another distance with --margin.",
                rounded(self.margin(), 3)
            ));
        } else if self.given.method.is_none() && self.chosen.method == Some(Method::Lean) {
            notes.push("The paper’s rule would take too long on this boundary, so these are lean rules, which have no use for exterior poles.".into());
        }
        let FitOptions { tolerance, degree, samples, .. } = self.given;
        let is_free = tolerance.is_none() && degree.is_none() && samples.is_none();
        let reached = last.relative_residual();
        if is_free && reached > 10_f64.powi(1 - DIGITS.end()) {
            let reason = match last.stop() {
                Stop::Converged | Stop::DegreeLimit => {
                    "so as to take only seconds. To go on, set a smaller one with --tol"
                }
                Stop::RoundingFloor => "which is the rounding of the data",
                _ => "where the fit stopped improving",
            };
            notes
                .push(format!("The sweep ends at a relative residual of {reached:.0e}, {reason}."));
        }
        notes
    }
}
