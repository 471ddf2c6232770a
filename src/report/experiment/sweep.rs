//! What the experiments share: integrals to try rules on, and sweeps of rules with their errors.

use super::settings::{TestFunction, Tolerances};
use crate::geometry::Region;
use crate::numeric::largest;
use crate::quadrature::reference::{Classical, apply, boundary_gauss, trapezoidal};
use crate::report::plot::Series;
use crate::{Antiderivative, Boundary, Complex64, Cubature, Method, Piece, Result, Rule};
use serde::Serialize;

/// Points of the reference rule: on a smooth curve, and on each edge of a polygon.
pub(super) const TRAPEZOID: usize = 1 << 14;
const GAUSS: usize = 400;
/// A node with less weight than this does not carry a rule, as the paper counts for the disk.
const NEGLIGIBLE: f64 = 1e-10;
/// An error under this is at the level of rounding.
pub(super) const ROUNDING_LEVEL: f64 = 1e-14;

/// |Iₙ − I| ÷ max(1, |I|), which is the relative error for all but small integrals.
/// It is never less than the unit roundoff: closer agreement is luck.
pub(super) fn scaled_error(value: impl Into<Complex64>, exact: impl Into<Complex64>) -> f64 {
    let (value, exact) = (value.into(), exact.into());
    largest([(value - exact).norm() / exact.norm().max(1.0), f64::EPSILON / 2.0])
}

/// Integrands, each with its integral from a classical rule that owes nothing to AAA.
pub(super) struct References<'a> {
    integrands: &'a [TestFunction],
    pub references: Vec<Complex64>,
}

impl<'a> References<'a> {
    pub fn by(rule: &Classical, integrands: &'a [TestFunction]) -> Self {
        let references = integrands.iter().map(|f| apply(rule, |z| f.at(z))).collect();
        Self { integrands, references }
    }

    pub fn on_boundary(
        domain: &dyn Boundary,
        kernel: &dyn Antiderivative,
        integrands: &'a [TestFunction],
    ) -> Self {
        Self::by(&boundary_rule(domain, kernel), integrands)
    }

    /// How far the references are from `values`, one for each integrand, at the most.
    pub fn mismatch(&self, values: impl IntoIterator<Item = impl Into<Complex64>>) -> f64 {
        let pairs = values.into_iter().zip(&self.references);
        largest(pairs.map(|(value, &reference)| scaled_error(value, reference)))
    }

    /// A classical rule's number of nodes, and its error for the first integrand.
    pub fn try_classical(&self, rule: &Classical) -> (f64, f64) {
        let value = apply(rule, |z| self.integrands[0].at(z));
        (rule.len() as f64, scaled_error(value, self.references[0]))
    }

    /// Tries each of the rules, of which there must be some, on every integrand.
    pub fn try_rules(&self, rules: Vec<Rule>) -> Sweep {
        let trial = |rule: Rule| {
            let values = self.integrands.iter().map(|f| rule.integrate(|z| f.at(z)));
            let errors =
                values.zip(&self.references).map(|(value, &exact)| scaled_error(value, exact));
            TriedRule { errors: errors.collect(), rule }
        };
        Sweep { trials: rules.into_iter().map(trial).collect() }
    }
}

/// A rule with its error for each integrand.
pub(crate) struct TriedRule {
    pub rule: Rule,
    pub errors: Vec<f64>,
}

impl TriedRule {
    /// The worst error over the integrands.
    pub fn error(&self) -> f64 {
        largest(self.errors.iter().copied())
    }

    pub fn nodes(&self) -> usize {
        self.rule.nodes().len()
    }

    /// The nodes that carry the rule, with their weights.
    pub fn carrying(&self) -> impl Iterator<Item = (Complex64, Complex64)> {
        let terms = self.rule.nodes().iter().copied().zip(self.rule.weights().iter().copied());
        terms.filter(|(_, weight)| weight.norm() > NEGLIGIBLE)
    }
}

/// A rule's entries in Table 8.
#[derive(Serialize)]
pub(super) struct Proof {
    indicator: f64,
    bound: f64,
}

impl Proof {
    pub fn of(trial: &TriedRule, cubature: &Cubature) -> Result<Self> {
        let indicator = trial.rule.error_indicator(|_| Complex64::ONE);
        Ok(Self { indicator, bound: cubature.certify(&trial.rule)?.bound })
    }
}

/// Rules of ascending degree.
pub(crate) struct Sweep {
    pub trials: Vec<TriedRule>,
}

/// A method's entries in Table 4.
#[derive(Serialize)]
pub(crate) struct Summary {
    pub error: f64,
    pub nodes: usize,
}

impl Sweep {
    pub fn last(&self) -> &TriedRule {
        &self.trials[self.trials.len() - 1]
    }

    /// The last `count` rules, or all if there are no more.
    pub fn latest(&self, count: usize) -> &[TriedRule] {
        &self.trials[self.trials.len().saturating_sub(count)..]
    }

    /// The first rule with the least error.
    pub fn best(&self) -> &TriedRule {
        self.best_of_last(self.trials.len())
    }

    /// The same among the last rules. Where the error has stalled, a much smaller rule may be the
    /// best of all by luck, so this one's number of nodes is steadier.
    pub fn best_of_last(&self, count: usize) -> &TriedRule {
        let least = self.latest(count).iter().min_by(|a, b| a.error().total_cmp(&b.error()));
        least.unwrap_or(self.last())
    }

    /// The first rule that is as `wanted`, or else the best one.
    pub fn first(&self, wanted: impl Fn(&TriedRule) -> bool) -> &TriedRule {
        self.trials.iter().find(|trial| wanted(trial)).unwrap_or(self.best())
    }

    pub fn at_degree(&self, degree: usize) -> Result<&TriedRule> {
        let found = self.trials.iter().find(|trial| trial.rule.degree() == degree);
        found.ok_or_else(|| {
            error!(Invalid, "the sweep has no rule of degree {degree}; choose one of its `degrees`")
        })
    }

    /// The least error, and the first rule that comes within a factor of ten of it or reaches the
    /// level of rounding. Which rule is the very best is up to rounding; this one is steadier.
    pub fn near_best(&self) -> (f64, &TriedRule) {
        let error = self.best().error();
        (error, self.first(|trial| trial.error() <= ROUNDING_LEVEL.max(10.0 * error)))
    }

    /// Those two, counting only the nodes that carry the rule.
    pub fn summary(&self) -> Summary {
        let (error, trial) = self.near_best();
        Summary { error, nodes: trial.carrying().count() }
    }

    /// The error for integrand number `k` against the number of nodes.
    pub fn by_nodes(&self, k: usize) -> impl Iterator<Item = (f64, f64)> {
        self.trials.iter().map(move |trial| (trial.nodes() as f64, trial.errors[k]))
    }

    /// Any `error` of the rules against their degree.
    pub fn by_degree(&self, error: impl Fn(&TriedRule) -> f64) -> Series {
        Series::curve(self.trials.iter().map(|trial| (trial.rule.degree() as f64, error(trial))))
    }
}

/// A rule for (1/2i)∮ f·W dz: the trapezoidal rule on a smooth curve, or Gauss on each edge.
pub(super) fn boundary_rule(domain: &dyn Boundary, kernel: &dyn Antiderivative) -> Classical {
    let pieces = pieces(domain);
    let data = |z| kernel.antiderivative(z);
    match pieces.len() {
        1 => trapezoidal(&pieces, TRAPEZOID, data),
        _ => boundary_gauss(&pieces, GAUSS, data),
    }
}

/// The lean rule at each of the `tolerances`. That method chooses its own degree and samples.
pub(super) fn lean_rules(cubature: Cubature, tolerances: &Tolerances) -> Result<Vec<Rule>> {
    tolerances.iter().map(|one| cubature.method(Method::Lean).tolerance(one).fit()).collect()
}

/// The pieces of a domain's first loop.
pub(super) fn pieces(domain: &dyn Boundary) -> Vec<Piece> {
    domain.loops().first().map_or(vec![], |first| first.pieces().to_vec())
}

/// The boundary, to be drawn.
pub(super) fn outline(domain: &dyn Boundary) -> Result<Series> {
    Ok(Series::polylines(&Region::new(domain)?.polylines()))
}

/// The contour on which a rule was fitted, to be drawn.
pub(super) fn contour(rule: &Rule) -> Series {
    Series::polylines(&rule.contour.polylines())
}

/// A straight line through some points.
pub(super) struct Trend {
    pub slope: f64,
    pub intercept: f64,
}

impl Trend {
    /// The least-squares line.
    pub fn through(points: &[(f64, f64)]) -> Self {
        let mean = |of: &dyn Fn(f64, f64) -> f64| {
            points.iter().map(|&(x, y)| of(x, y)).sum::<f64>() / points.len() as f64
        };
        let (x0, y0) = (mean(&|x, _| x), mean(&|_, y| y));
        let slope = mean(&|x, y| (x - x0) * (y - y0)) / mean(&|x, _| (x - x0).powi(2));
        Self { slope, intercept: y0 - slope * x0 }
    }
}
