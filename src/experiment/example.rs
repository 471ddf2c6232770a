//! What most experiments share: a domain, a kernel, some integrands and a sweep of degrees.

use super::Outcome;
use crate::geometry::Region;
use crate::number::{arg_largest, largest};
use crate::plugin::Registry;
use crate::quadrature::reference::{Classical, apply, boundary_gauss, trapezoidal};
use crate::{Antiderivative, Boundary, Complex64, Cubature, Formula, Method, Piece, Result, Rule};
use serde::Deserialize;

/// Points of the trapezoidal reference on a smooth curve, and of Gauss on each edge of a polygon.
const TRAPEZOID: usize = 1 << 14;
const GAUSS: usize = 400;

#[derive(Clone, Deserialize)]
pub(super) struct Example {
    pub domain: String,
    pub kernel: Option<String>,
    /// First, step and last.
    pub degrees: [usize; 3],
    pub samples: usize,
    pub integrands: Vec<String>,
}

/// An example made ready, with a reference value for each integrand.
pub(super) struct Study {
    pub domain: Box<dyn Boundary>,
    pub kernel: Box<dyn Antiderivative>,
    pub pieces: Vec<Piece>,
    pub integrands: Vec<Formula>,
    pub references: Vec<Complex64>,
    /// How much the references move when their points are halved.
    pub reference_change: f64,
    degrees: Vec<usize>,
    samples: usize,
}

/// The rules of a sweep, each with its error for every integrand.
pub(super) struct Sweep(pub Vec<(Rule, Vec<f64>)>);

impl Example {
    pub fn study(&self, registry: &Registry) -> Result<Study> {
        let (domain, kernel) = (
            registry.domain(&self.domain)?,
            registry.kernel(self.kernel.as_deref().unwrap_or("area"))?,
        );
        let pieces = domain.loops()[0].pieces().to_vec();
        let integrands: Vec<Formula> =
            self.integrands.iter().map(|text| text.parse()).collect::<Result<_>>()?;
        let [references, coarse] = [1, 2].map(|divisor| {
            let rule = if pieces.len() == 1 {
                trapezoidal(&pieces, TRAPEZOID / divisor, |z| kernel.antiderivative(z))
            } else {
                boundary_gauss(&pieces, GAUSS / divisor)
            };
            integrands.iter().map(|f| apply(&rule, |z| f.evaluate(z))).collect::<Vec<_>>()
        });
        let reference_change = largest(
            references.iter().zip(coarse).map(|(&fine, coarse)| scaled_error(coarse, fine)),
        );
        let [first, step, last] = self.degrees;
        Ok(Study {
            domain,
            kernel,
            pieces,
            integrands,
            references,
            reference_change,
            degrees: (first..=last).step_by(step).collect(),
            samples: self.samples,
        })
    }
}

/// |Iₙ − I| ÷ max(1, |I|), which is the relative error for all but small integrals.
/// It is never less than the unit roundoff: closer agreement is luck.
pub(super) fn scaled_error(value: Complex64, exact: Complex64) -> f64 {
    largest([(value - exact).norm() / exact.norm().max(1.0), f64::EPSILON / 2.0])
}

impl Study {
    pub fn cubature(&self, method: Method) -> Cubature<'_> {
        Cubature::on(&*self.domain).kernel(&*self.kernel).samples(self.samples).method(method)
    }

    pub fn errors(&self, rule: &Rule) -> Vec<f64> {
        self.integrands
            .iter()
            .zip(&self.references)
            .map(|(f, &exact)| scaled_error(rule.integrate(|z| f.evaluate(z)), exact))
            .collect()
    }

    pub fn sweep_with(&self, cubature: Cubature) -> Result<Sweep> {
        Ok(Sweep(
            cubature
                .sweep(&self.degrees)?
                .into_iter()
                .map(|rule| (self.errors(&rule), rule))
                .map(|(errors, rule)| (rule, errors))
                .collect(),
        ))
    }

    /// The sweep by the paper's method.
    pub fn sweep(&self) -> Result<Sweep> {
        self.sweep_with(self.cubature(Method::Paper))
    }

    /// The paper's sweep. Records the best error of both methods, with the nodes of the first rule
    /// that comes within a factor of ten of it, or of rounding.
    pub fn sweep_both(&self, name: &str, outcome: &mut Outcome) -> Result<Sweep> {
        let (paper, fast) =
            rayon::join(|| self.sweep(), || self.sweep_with(self.cubature(Method::Fast)));
        let (paper, fast) = (paper?, fast?);
        for (method, sweep) in [("paper", &paper), ("fast", &fast)] {
            let error = sweep.best().1;
            outcome.value(format!("{name}{method}_error"), error);
            outcome.count(
                format!("{name}{method}_nodes"),
                carrying_nodes(sweep.first(|_, worst| worst <= (10.0 * error).max(1e-14))?),
            );
        }
        Ok(paper)
    }

    /// How far the references are from `values`, one for each integrand, at the most.
    pub fn mismatch(&self, values: impl IntoIterator<Item = impl Into<Complex64>>) -> f64 {
        largest(
            values
                .into_iter()
                .zip(&self.references)
                .map(|(value, &reference)| scaled_error(value.into(), reference)),
        )
    }

    /// The error of a classical rule for integrand number `k`, against its number of nodes.
    pub fn classical_error(&self, rule: &Classical, k: usize) -> (f64, f64) {
        (
            rule.len() as f64,
            scaled_error(apply(rule, |z| self.integrands[k].evaluate(z)), self.references[k]),
        )
    }

    pub fn outline(&self, outcome: &mut Outcome) -> Result<()> {
        outcome.series.insert("outline".into(), Region::new(&*self.domain)?.polylines());
        Ok(())
    }
}

/// The number of nodes that carry a rule: those with a weight above 1e-10, as the paper counts for the disk.
/// Next to a corner true weights are smaller, so there every node counts.
pub(super) fn carrying_nodes(rule: &Rule) -> usize {
    let is_smooth = rule.contour.pieces.len() == 1;
    rule.weights().iter().filter(|weight| !is_smooth || weight.norm() > 1e-10).count()
}

impl Sweep {
    /// Each rule with its worst error.
    pub fn worst(&self) -> impl Iterator<Item = (&Rule, f64)> {
        self.0.iter().map(|(rule, errors)| (rule, largest(errors.iter().copied())))
    }

    /// The rule whose worst error is least.
    pub fn best(&self) -> (&Rule, f64) {
        let (k, negated) = arg_largest(self.worst().map(|(_, error)| -error)).unwrap_or_default();
        (&self.0[k].0, -negated)
    }

    /// The first rule of which, with its worst error, `wanted` holds.
    pub fn first(&self, wanted: impl Fn(&Rule, f64) -> bool) -> Result<&Rule> {
        let found = self.worst().find(|&(rule, error)| wanted(rule, error));
        found
            .map(|(rule, _)| rule)
            .ok_or_else(|| error!(Numerical, "no rule of the sweep is as the experiment needs it"))
    }

    pub fn at_degree(&self, degree: usize) -> Result<&Rule> {
        self.first(|rule, _| rule.degree() == degree)
    }

    /// The error for integrand number `k` against the number of nodes.
    pub fn by_nodes(&self, k: usize) -> impl Iterator<Item = (f64, f64)> {
        self.0.iter().map(move |(rule, errors)| (rule.nodes().len() as f64, errors[k]))
    }
}
