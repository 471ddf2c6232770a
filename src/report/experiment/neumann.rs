//! Neumann's oval, a quadrature domain with two separate nodes.

use super::Lab;
use super::settings::{Degrees, List, TestFunction};
use super::sweep::{Proof, References, Summary, TriedRule, outline, scaled_error};
use crate::domains::NeumannOval;
use crate::kernels::Area;
use crate::numeric::largest;
use crate::report::plot::Series;
use crate::{Complex64, Cubature, Method, Result};
use serde::{Deserialize, Serialize};
use std::f64::consts::PI;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Settings {
    q: f64,
    degrees: Degrees,
    samples: usize,
    polynomial_degree: usize,
    integrands: List<TestFunction>,
    settled_from: usize,
}

#[derive(Serialize)]
pub(super) struct Findings {
    identity: f64,
    error: f64,
    nodes: Option<usize>,
    fewest_nodes: Option<usize>,
    paper: Summary,
    fast: Summary,
    proof: Proof,
    exact_node: f64,
    node: Option<f64>,
    weight: Option<f64>,
    node_error: f64,
    weight_error: f64,
    first_node_error: f64,
    settled_node_error: f64,
    outline: Series,
    node_points: Series,
    exact_points: Series,
    errors: Series,
}

pub(super) fn run(settings: &Settings, lab: &Lab) -> Result<Findings> {
    let oval = NeumannOval::new(settings.q)?;
    let area = lab.kernel(Area);
    let integrals = References::on_boundary(&oval, &*area, &settings.integrands);
    let cubature = Cubature::on(&oval)
        .kernel(&*area)
        .samples(settings.samples)
        .polynomial_degree(settings.polynomial_degree);
    let paper = integrals.try_rules(cubature.method(Method::Paper).sweep(&settings.degrees)?);
    let fast = integrals.try_rules(cubature.method(Method::Fast).sweep(&settings.degrees)?);

    // The exact rule: πc·(f(x) + f(−x)).
    let q4 = settings.q.powi(4);
    let x = Complex64::from(settings.q / (1.0 - q4));
    let c = (1.0 + q4) / (2.0 * (1.0 - q4).powi(2));
    let by_identity = |f: &TestFunction| PI * c * (f.at(x) + f.at(-x));

    // The fitted rules against it, each node against the exact one on its side.
    let node_error = |trial: &TriedRule| {
        largest(trial.rule.nodes().iter().map(|&z| scaled_error(z, x * z.re.signum())))
    };
    let best = paper.best();
    let weight_error =
        largest(best.rule.weights().iter().map(|weight| scaled_error(weight / PI, c)));
    let right = best.carrying().find(|(node, _)| node.re > 0.0);
    let settled = paper.trials.iter().filter(|trial| trial.rule.degree() >= settings.settled_from);

    Ok(Findings {
        identity: integrals.mismatch(settings.integrands.iter().map(by_identity)),
        error: best.error(),
        nodes: paper.trials.iter().map(TriedRule::nodes).max(),
        fewest_nodes: paper.trials.iter().map(TriedRule::nodes).min(),
        paper: paper.summary(),
        fast: fast.summary(),
        proof: Proof::of(best, &cubature)?,
        exact_node: x.re,
        node: right.map(|(node, _)| node.re),
        weight: right.map(|(_, weight)| weight.re / PI),
        node_error: node_error(best),
        weight_error,
        first_node_error: node_error(&paper.trials[0]),
        settled_node_error: largest(settled.map(node_error)),
        outline: outline(&oval)?,
        node_points: Series::points(best.rule.nodes()),
        exact_points: Series::points(&[-x, x]),
        errors: paper.by_degree(TriedRule::error),
    })
}
