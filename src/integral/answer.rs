//! What an integration returns.

use crate::Estimate;
use crate::numeric::ZERO;
use serde::Serialize;

/// How an integral was computed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Route {
    /// By the paper's rule, fitted on the boundary.
    Rule,
    /// By a rule fitted on a contour at a margin around the domain.
    MarginRule,
    /// By adaptive quadrature on the boundary, since no affordable rule suited the integrand.
    Contour,
    /// By quadrature over the domain, since the integrand is not analytic. No rule is fitted, and
    /// `nodes` counts the integrand's evaluations.
    Area,
}

/// The integral of a formula.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Integral {
    /// The value with its error indicator, summed over the formula's terms.
    pub estimate: Estimate,
    /// The route; of several terms' routes, the last in the order of [`Route`].
    pub route: Route,
    /// The narrowest margin that was used.
    pub margin: Option<f64>,
    /// If the tolerance was not reached, a sentence with the cause and the remedy.
    pub shortfall: Option<String>,
}

impl Integral {
    /// The sum of no terms.
    pub(crate) const NOTHING: Self = Self {
        estimate: Estimate { value: ZERO, error_indicator: 0.0, nodes: 0, converged: true },
        route: Route::Rule,
        margin: None,
        shortfall: None,
    };

    /// The result of a rule that has this margin, or none.
    pub(super) fn by_rule(estimate: Estimate, margin: Option<f64>) -> Self {
        let route = if margin.is_some() { Route::MarginRule } else { Route::Rule };
        Self { estimate, route, margin, shortfall: None }
    }

    /// Notes the cause and the remedy, if the tolerance was not reached.
    pub(super) fn explained(self, shortfall: impl FnOnce() -> String) -> Self {
        Self { shortfall: (!self.estimate.converged).then(shortfall), ..self }
    }

    /// The sum with one more `term`, or with its conjugate.
    pub(crate) fn plus(self, term: Self, conjugated: bool) -> Self {
        let sum = self.estimate;
        let more = term.estimate;
        Self {
            estimate: Estimate {
                value: sum.value + if conjugated { more.value.conj() } else { more.value },
                error_indicator: sum.error_indicator + more.error_indicator,
                nodes: sum.nodes + more.nodes,
                converged: sum.converged && more.converged,
            },
            route: self.route.max(term.route),
            margin: self.margin.into_iter().chain(term.margin).reduce(f64::min),
            shortfall: self.shortfall.or(term.shortfall),
        }
    }
}
