//! A fitted rule, and integration with it.

use crate::aaa::{Method, Stop};
use crate::fit::{Cluster, Fit, Norm, Settings, clusters};
use crate::geometry::Region;
use crate::numeric::precise::compensated_sum;
use crate::numeric::{EPS, largest, modulus};
use crate::quadrature::Analytic;
use crate::{Complex64, Result};
use serde::{Deserialize, Serialize};
use std::f64::consts::{PI, TAU};
use std::sync::Arc;

/// Points on the circle from which a derivative is taken. The circle is halfway to the boundary,
/// so they leave an error of 2⁻⁶⁴.
const CIRCLE_POINTS: u32 = 64;
/// Points of the contour at which the indicator looks for the largest |f|, at the least.
const CONTOUR_POINTS: f64 = 2048.0;

/// The term weight·f⁽ᵒʳᵈᵉʳ⁾(node) of a confluent rule.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Derivative {
    /// The index of the node.
    pub node: usize,
    /// The order of the derivative, 1 or more.
    pub order: u32,
    /// Its weight, with the factor π and the factorial included.
    pub weight: Complex64,
}

/// The value of an integral, with a measure of its error.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// The integral.
    pub value: Complex64,
    /// An indicator of the absolute error. It is not a bound, since it rests on sampled maxima.
    pub error_indicator: f64,
    /// The number of points at which the rule evaluates the integrand.
    pub nodes: usize,
    /// Whether the tolerance was met.
    pub converged: bool,
}

/// The numbers of a rule, under the names that they have in its file.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Record {
    pub nodes: Vec<Complex64>,
    pub weights: Vec<Complex64>,
    pub derivatives: Vec<Derivative>,
    pub residual: f64,
    #[serde(default)]
    pub residual_norm: Norm,
    pub converged: bool,
    pub stop: Stop,
    pub tolerance: f64,
    pub fit_residual: f64,
    pub data_size: f64,
    pub margin: Option<f64>,
    pub method: Method,
    pub degree: usize,
    pub samples: usize,
    pub lambda: f64,
    pub area: f64,
    pub area_error: f64,
    pub real_weight: bool,
    pub clusters: Vec<Cluster>,
    pub contour_length: f64,
}

/// A cubature rule: ∬ f·w dA ≈ Σ weightsₖ·f(nodesₖ) for analytic f.
#[derive(Clone)]
pub struct Rule {
    pub(crate) record: Record,
    /// The inside of the contour on which the residual was measured: γ, or Γ for a margin rule.
    pub(crate) contour: Arc<Region>,
    pub(super) exterior_poles: Vec<Complex64>,
    pub(super) history: Vec<f64>,
}

/// What a fit was made from.
pub(super) struct Provenance<'a> {
    pub region: &'a Region,
    pub contour: &'a Arc<Region>,
    pub settings: &'a Settings<'a>,
    pub margin: Option<f64>,
    /// ∬ w dA by contour quadrature, and the rounding error of the data behind it.
    pub mass: Complex64,
    pub mass_noise: f64,
    pub real_weight: bool,
}

impl std::fmt::Debug for Rule {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.record.fmt(f)
    }
}

impl Rule {
    pub(super) fn new(fit: Fit, provenance: &Provenance) -> Result<Self> {
        let Provenance { region, contour, settings, .. } = *provenance;
        let frame = region.frame;
        let expansion = &fit.expansion;
        ensure!(
            fit.residual.is_finite(),
            Numerical,
            "the fit broke down; try another degree or number of samples"
        );
        let nodes: Vec<_> = expansion.inner.poles.iter().map(|&pole| frame.world(pole)).collect();
        let weights: Vec<_> =
            expansion.inner.coefficients.iter().map(|c| c * (PI * frame.scale)).collect();
        let derivatives = expansion.higher.iter().map(|term| {
            let order = term.order as u32 - 1;
            Derivative {
                node: term.pole,
                order,
                weight: term.coefficient * (PI * frame.scale.powi(term.order) / factorial(order)),
            }
        });
        let area = region.area * frame.scale.powi(2);
        let contour_length = contour.length * frame.scale;
        let total: f64 = weights.iter().map(|weight| weight.norm()).sum();
        let area_error = (compensated_sum(weights.iter().copied()) - provenance.mass).norm();
        // The theorem with f = 1. A rule that breaks it has a larger residual than was sampled.
        let allowed = contour_length * (fit.residual + settings.tolerance * fit.size)
            + 16.0 * (EPS * total + provenance.mass_noise * region.length * frame.scale);
        let stop = if fit.stop == Stop::Converged && area_error > allowed {
            Stop::SampleLimit
        } else {
            fit.stop
        };
        let record = Record {
            clusters: clusters::find(&nodes, &weights, region.diameter * frame.scale),
            nodes,
            weights,
            derivatives: derivatives.collect(),
            residual: fit.residual,
            residual_norm: fit.norm,
            converged: stop == Stop::Converged,
            stop,
            tolerance: settings.tolerance,
            fit_residual: fit.fit_residual,
            data_size: fit.size,
            margin: provenance.margin,
            method: settings.method,
            degree: fit.degree,
            samples: fit.samples,
            lambda: total / area,
            area,
            area_error,
            real_weight: provenance.real_weight,
            contour_length,
        };
        let exterior_poles = expansion.outer.poles.iter().map(|&pole| frame.world(pole)).collect();
        Ok(Self { record, contour: contour.clone(), exterior_poles, history: fit.history })
    }

    /// The nodes zₖ.
    pub fn nodes(&self) -> &[Complex64] {
        &self.record.nodes
    }

    /// The weights λₖ = πcₖ.
    pub fn weights(&self) -> &[Complex64] {
        &self.record.weights
    }

    /// The derivative terms. Only a [confluent](super::Cubature::confluent) rule has any.
    pub fn derivatives(&self) -> &[Derivative] {
        &self.record.derivatives
    }

    /// Whether the validation residual meets the tolerance and the area check holds.
    pub fn converged(&self) -> bool {
        self.record.converged
    }

    /// Why the fit ended.
    pub fn stop(&self) -> Stop {
        self.record.stop
    }

    /// ε_val: the largest |ρ − W| on the validation grid, or |ρ − H| on Γ for a margin rule.
    /// For a lean rule without a margin it is the mean of |ρ − H| on the boundary.
    pub fn residual(&self) -> f64 {
        self.record.residual
    }

    /// The residual over the size of the data, which is what the tolerance limits. Data that is 0 is fitted exactly.
    #[cfg(feature = "plugins")]
    pub(crate) fn relative_residual(&self) -> f64 {
        self.residual() / self.data_size().max(f64::MIN_POSITIVE)
    }

    /// The norm in which both residuals are measured.
    pub fn residual_norm(&self) -> Norm {
        self.record.residual_norm
    }

    /// ε_fit: the same on the samples that were fitted.
    pub fn fit_residual(&self) -> f64 {
        self.record.fit_residual
    }

    /// The largest modulus of W, or of H for a margin rule. The tolerance is relative to it.
    pub fn data_size(&self) -> f64 {
        self.record.data_size
    }

    /// Λ = Σ|λₖ| ÷ area. It is 1 for a positive rule with w = 1; large values warn of cancellation.
    pub fn lambda(&self) -> f64 {
        self.record.lambda
    }

    /// The area check: how far Σλₖ is from ∬ w dA as contour quadrature gives it.
    pub fn area_error(&self) -> f64 {
        self.record.area_error
    }

    /// The distance around the domain within which integrands must be analytic, if any.
    pub fn margin(&self) -> Option<f64> {
        self.record.margin
    }

    /// The AAA degree.
    pub fn degree(&self) -> usize {
        self.record.degree
    }

    /// The number of samples that were fitted.
    pub fn samples(&self) -> usize {
        self.record.samples
    }

    /// The confluent clusters among the nodes.
    pub fn clusters(&self) -> &[Cluster] {
        &self.record.clusters
    }

    /// The poles of the fit that are not nodes. A rule read from a file has none.
    pub fn exterior_poles(&self) -> &[Complex64] {
        &self.exterior_poles
    }

    /// AAA's error on the samples at degree 0, 1, 2 and so on. A rule read from a file has none.
    pub fn history(&self) -> &[f64] {
        &self.history
    }

    /// The rule applied to `f`, which it trusts to be analytic. Derivatives come from values on a circle.
    pub fn integrate(&self, f: impl Fn(Complex64) -> Complex64) -> Complex64 {
        self.terms(&f).0
    }

    /// The points at which [`integrate`](Self::integrate) evaluates f, with their weights: the nodes, and
    /// a circle around each node that has a derivative term.
    pub fn points_and_weights(&self) -> Vec<(Complex64, Complex64)> {
        let frame = self.contour.frame;
        let mut terms: Vec<_> =
            self.nodes().iter().copied().zip(self.weights().iter().copied()).collect();
        for &Derivative { node, order, weight } in self.derivatives() {
            let center = self.nodes()[node];
            let radius = self.contour.clearance(frame.local(center)) * frame.scale / 2.0;
            let steps = (0..CIRCLE_POINTS).map(|k| {
                Complex64::from_polar(radius, TAU * f64::from(k) / f64::from(CIRCLE_POINTS))
            });
            let share = weight * factorial(order) / f64::from(CIRCLE_POINTS);
            terms.extend(steps.map(|step| (center + step, share / step.powu(order))));
        }
        terms
    }

    /// The rule's sum, and the sum of its terms' sizes.
    fn terms(&self, f: &dyn Fn(Complex64) -> Complex64) -> (Complex64, f64) {
        let terms: Vec<_> =
            self.points_and_weights().into_iter().map(|(z, weight)| weight * f(z)).collect();
        (compensated_sum(terms.iter().copied()), terms.iter().map(|&term| modulus(term)).sum())
    }

    /// The indicator ½·|γ|·ε_val·max|f| of the paper's Theorem 2.1, plus the rounding of the rule's sum.
    /// A margin rule has Γ in the place of γ.
    pub fn error_indicator(&self, f: impl Fn(Complex64) -> Complex64) -> f64 {
        let region = &self.contour;
        let points = region.spans.iter().flat_map(|span| {
            let count = (CONTOUR_POINTS * span.length() / region.length).ceil();
            (0..count as u32).map(move |k| {
                region.pieces[span.piece]
                    .point(span.from + (span.to - span.from) * f64::from(k) / count)
            })
        });
        self.indicator(largest(points.map(|u| modulus(f(region.frame.world(u))))), self.terms(&f).1)
    }

    fn indicator(&self, largest_f: f64, size_of_terms: f64) -> f64 {
        let residual = self.residual().max(self.fit_residual()).max(EPS * self.data_size());
        0.5 * self.record.contour_length * residual * largest_f + 2.0 * EPS * size_of_terms
    }

    /// The rule applied to `f` after testing, by Cauchy's theorem, that `f` is analytic where the rule needs it.
    ///
    /// # Errors
    /// If `f` has a pole or a branch cut in the domain or within the rule's margin.
    pub fn integrate_checked(&self, f: impl Fn(Complex64) -> Complex64 + Sync) -> Result<Estimate> {
        let analytic = Analytic::test(&self.contour, &f).map_err(|cause| match self.margin() {
            Some(margin) => error!(NotAnalytic, "the integrand is not analytic within this rule's margin of {margin}, so use a narrower one; with the margin added to the domain, {cause}").explaining(cause),
            None => cause.within("the integrand is refused"),
        })?;
        Ok(self.apply(&f, &analytic))
    }

    /// The rule applied to an `f` that is known to be `analytic` inside its contour.
    fn apply(&self, f: &dyn Fn(Complex64) -> Complex64, analytic: &Analytic) -> Estimate {
        let (value, size) = self.terms(&|z| analytic.value(self.contour.frame.local(z), f(z)));
        let noise = self.weights().iter().map(|&weight| modulus(weight)).sum::<f64>()
            * analytic.profile.mean_noise;
        Estimate {
            value,
            error_indicator: self.indicator(analytic.profile.size, size) + noise,
            nodes: self.nodes().len(),
            converged: self.converged(),
        }
    }

    /// rₙ(ξ) = Σ cₖ/(ξ − zₖ), the rule's approximation to the exterior Cauchy transform
    /// H(ξ) = (1/π)∬ w/(ξ − z) dA. The rule's error for f = 1/(z − ξ) is exactly π(rₙ − H).
    pub fn cauchy_transform(&self, xi: Complex64) -> Complex64 {
        let simple = self.nodes().iter().zip(self.weights()).map(|(z, weight)| weight / (xi - z));
        let higher = self
            .derivatives()
            .iter()
            .map(|d| d.weight * factorial(d.order) / (xi - self.nodes()[d.node]).powu(d.order + 1));
        compensated_sum(simple.chain(higher)) / PI
    }
}

fn factorial(n: u32) -> f64 {
    (1..=n).map(f64::from).product()
}
