//! What a route finds, and what an integration returns.

use crate::error::Setting;
use crate::numeric::{ZERO, modulus, place};
use crate::quadrature::area::Obstacle;
use crate::quadrature::{Approximation, Tolerance};
use crate::{Complex64, Estimate};
use serde::Serialize;

/// How an integral was computed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Route {
    /// By the paper's rule, fitted on the boundary, since one was asked for.
    Rule,
    /// By a rule fitted on a contour at a margin around the domain, since one was asked for.
    MarginRule,
    /// By adaptive quadrature on the boundary, which suits an analytic integrand.
    Contour,
    /// By quadrature over the domain. `nodes` counts the integrand's evaluations.
    Area,
    /// By a table of a function of the distance, and its integral around the boundary. `nodes` counts the evaluations
    /// for that table, which many shapes may share.
    Radial,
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
    /// Reasons to doubt the value even if it has converged. Always show these to the user.
    pub warnings: Vec<String>,
    /// Roughly ∬|f·w| dA, or less, and the tolerance, by which a sum of integrals is judged. A rule's value is
    /// judged by its fit, and has neither.
    judged_by: Option<(f64, Tolerance)>,
}

/// A route's best value, which is yet to be judged.
#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub approximation: Approximation,
    pub route: Route,
    /// What kept it from being more accurate, and where, if that is known.
    pub obstacle: Obstacle,
    pub worst: Option<Complex64>,
}

impl Candidate {
    pub fn of_polynomial(approximation: Approximation) -> Self {
        Self { approximation, route: Route::Area, obstacle: Obstacle::Rounding, worst: None }
    }

    /// This one or an `earlier` one, whichever has the smaller error, with the best that either knows of the size.
    ///
    /// If they contradict each other, the earlier stands. Its route knows more of the integrand, and a later one may have missed a
    /// narrow feature.
    pub fn or_better(self, earlier: Option<Self>) -> Self {
        let Some(earlier) = earlier else { return self };
        if earlier.approximation.contradicts(&self.approximation) {
            return earlier;
        }
        let mut better =
            if earlier.approximation.error < self.approximation.error { earlier } else { self };
        better.approximation.size = self.approximation.size.max(earlier.approximation.size);
        Self { worst: better.worst.or(self.worst), ..better }
    }

    pub fn judged(self, tolerance: Tolerance) -> Integral {
        let Approximation { value, error, size, evaluations } = self.approximation;
        let converged = tolerance.is_met(&self.approximation);
        Integral {
            estimate: Estimate { value, error_indicator: error, nodes: evaluations, converged },
            route: self.route,
            shortfall: (!converged).then(|| self.shortfall()),
            judged_by: Some((size, tolerance)),
            ..Integral::NOTHING
        }
    }

    fn shortfall(&self) -> String {
        let near = self.worst.map_or(String::new(), |z| format!(", most near {}", place(z)));
        let tolerance = Setting::Tolerance;
        match self.obstacle {
            Obstacle::Unsearched => format!(
                "the integrand's features are too many or too narrow to follow{near}; integrate it in parts"
            ),
            Obstacle::Work => format!(
                "the limit of work was reached after {} evaluations, with error left{near}; loosen {tolerance}, or integrate it in parts",
                self.approximation.evaluations
            ),
            Obstacle::Cap => format!(
                "the cap on evaluations was reached, with error left{near}; raise {}, or loosen {tolerance}",
                Setting::MaxEvaluations
            ),
            Obstacle::Rounding => format!(
                "rounding, noise in the integrand or a singularity limits the accuracy{near}; loosen {tolerance}, or move the domain or the singularity to the origin"
            ),
        }
    }
}

impl Integral {
    /// The sum of no terms.
    pub(crate) const NOTHING: Self = Self {
        estimate: Estimate { value: ZERO, error_indicator: 0.0, nodes: 0, converged: true },
        route: Route::Rule,
        margin: None,
        shortfall: None,
        warnings: vec![],
        judged_by: None,
    };

    /// Roughly ∬|f·w| dA, or NaN for a rule's value.
    pub(super) fn size(&self) -> f64 {
        self.judged_by.map_or(f64::NAN, |(size, _)| size)
    }

    /// The integral over an empty shape.
    pub(crate) fn of_nothing() -> Self {
        Self::plain(Self::NOTHING.estimate, Route::Area)
    }

    /// An `estimate` by some `route`, of which there is nothing more to say.
    pub(crate) fn plain(estimate: Estimate, route: Route) -> Self {
        Self { estimate, route, ..Self::NOTHING }
    }

    /// Refuses one that has overflowed.
    pub(crate) fn check_finite(&self) -> crate::Result<()> {
        ensure!(
            self.estimate.value.is_finite() && self.estimate.error_indicator.is_finite(),
            Invalid as Overflow,
            "the integral overflows; scale the integrand or the domain"
        );
        Ok(())
    }

    /// Whether it was sampled, and every sample was zero.
    pub(super) fn is_blank(&self) -> bool {
        self.judged_by.is_some_and(|(size, _)| size == 0.0)
    }

    /// The result of a rule that has this margin, or none.
    pub(super) fn by_rule(estimate: Estimate, margin: Option<f64>) -> Self {
        let route = if margin.is_some() { Route::MarginRule } else { Route::Rule };
        Self { estimate, route, margin, ..Self::NOTHING }
    }

    /// Makes the indicator of a rule's value cover its distance from a `reference`, and warns if that is more
    /// than the `tolerance` allows.
    pub(super) fn compare_with(&mut self, reference: &Approximation, tolerance: Tolerance) {
        let difference = modulus(self.estimate.value - reference.value);
        let indicator = &mut self.estimate.error_indicator;
        *indicator = indicator.max(difference + reference.error);
        if self.estimate.converged && difference > tolerance.allowed(reference) + reference.error {
            self.warnings.push(format!(
                "the rule's value is off by {difference:.1e}, which is more than the tolerance allows for this integrand; integrate without a rule, or fit a tighter one"
            ));
        }
    }

    /// The sum with one more `term`, or with its conjugate.
    pub(crate) fn plus(mut self, term: Self, conjugated: bool) -> Self {
        let (sum, more) = (self.estimate, term.estimate);
        self.warnings.retain(|warning| !term.warnings.contains(warning));
        self.warnings.extend(term.warnings);
        let judged_by = self.judged_by.into_iter().chain(term.judged_by);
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
            warnings: self.warnings,
            judged_by: judged_by.reduce(|a, b| {
                (a.0 + b.0, Tolerance { absolute: a.1.absolute + b.1.absolute, ..b.1 })
            }),
        }
    }
}

/// Sums over bodies.
impl Integral {
    /// The sum of some `terms`, each of which is a body's place in its file, its integral and its number.
    pub(crate) fn sum_over_bodies(
        terms: impl Iterator<Item = (usize, crate::Result<Self>, Complex64)>,
    ) -> crate::Result<Self> {
        let (mut total, mut precise) = (Self::NOTHING, [qd::Quad::ZERO; 2]);
        for (count, term, factor) in terms {
            let mut term =
                term.map_err(|cause| cause.within(format_args!("body {count}")))?.times(factor);
            term.shortfall =
                term.shortfall.map(|shortfall| format!("for body {count}, {shortfall}"));
            // The roundings of a million like terms would add up to more than their indicators.
            let Complex64 { re, im } = term.estimate.value;
            precise = [precise[0] + qd::Quad::from(re), precise[1] + qd::Quad::from(im)];
            total = total.plus(term, false);
        }
        total.estimate.value = Complex64::new(precise[0].0, precise[1].0);
        Ok(total.judged_as_a_sum())
    }

    /// The same, as one that met this `tolerance` where ∬|f·w| dA has about this `size`.
    pub(super) fn judged_by(self, size: f64, tolerance: Tolerance) -> Self {
        Self { judged_by: self.judged_by.or(size.is_finite().then_some((size, tolerance))), ..self }
    }

    fn times(mut self, factor: Complex64) -> Self {
        self.estimate.value *= factor;
        let factor = modulus(factor);
        self.estimate.error_indicator *= factor;
        self.judged_by =
            self.judged_by.map(|(size, tolerance)| (size * factor, tolerance.times(factor)));
        self
    }

    /// Judges a sum of integrals that have each converged, since they may cancel.
    fn judged_as_a_sum(mut self) -> Self {
        if self.estimate.converged && self.misses_tolerance() {
            self.estimate.converged = false;
            self.shortfall = Some(format!(
                "the bodies' integrals cancel each other; loosen {}",
                Setting::Tolerance
            ));
        }
        self
    }

    fn misses_tolerance(&self) -> bool {
        let Estimate { value, error_indicator: error, nodes: evaluations, .. } = self.estimate;
        self.judged_by.is_some_and(|(size, tolerance)| {
            !tolerance.is_met(&Approximation { value, error, size, evaluations })
        })
    }

    /// If a sum misses its tolerance and its terms cancel, the factor by which they do.
    #[cfg(feature = "plugins")]
    pub(crate) fn cancellation(&self) -> Option<f64> {
        let (size, _) = self.judged_by.filter(|_| self.misses_tolerance())?;
        Some(size / modulus(self.estimate.value))
            .filter(|factor| (2.0..f64::INFINITY).contains(factor))
    }

    /// The same integral, judged by another `tolerance` than it was computed to.
    #[cfg(feature = "plugins")]
    pub(crate) fn judged_again(mut self, tolerance: f64) -> Self {
        self.judged_by =
            self.judged_by.map(|(size, own)| (size, Tolerance { relative: tolerance, ..own }));
        if self.judged_by.is_some() && !self.misses_tolerance() {
            (self.estimate.converged, self.shortfall) = (true, None);
        }
        self
    }
}
