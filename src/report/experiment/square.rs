//! The square, with root-exponential convergence.

use super::Lab;
use super::settings::{Count, Degrees, TestFunction};
use super::sweep::{Proof, References, Summary, Sweep, Trend, outline, scaled_error};
use crate::domains::Square;
use crate::kernels::Area;
use crate::numeric::{largest, median};
use crate::quadrature::reference::{apply, tensor_gauss};
use crate::report::plot::Series;
use crate::{Complex64, Cubature, Method, Result};
use serde::{Deserialize, Serialize};
use std::f64::consts::SQRT_2;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Settings {
    degrees: Degrees,
    samples: usize,
    polynomial_degree: usize,
    /// An entire one, and one with a pole.
    integrands: [TestFunction; 2],
    exact: [f64; 2],
    gauss_points: Count<1000>,
    fitted_errors: [f64; 2],
    last_rules: Count<2000>,
    corner_radius: f64,
}

#[derive(Serialize)]
pub(super) struct Findings {
    closed_form: f64,
    reference: f64,
    error: f64,
    nodes: usize,
    paper: Summary,
    fast: Summary,
    proof: Proof,
    slope: f64,
    corner_median: f64,
    diagonal_angle: f64,
    exterior_angle: f64,
    inner_median: f64,
    /// These two have no claims: the first is small however nodes crowd into the corners, and one
    /// stray node decides the second.
    diagonal_median: f64,
    diagonal_largest: f64,
    outline: Series,
    node_points: Series,
    exterior_poles: Series,
    entire_errors: Series,
    pole_errors: Series,
    fit: Series,
}

pub(super) fn run(settings: &Settings, lab: &Lab) -> Result<Findings> {
    let area = lab.kernel(Area);
    let tensor = tensor_gauss(settings.gauss_points.get());
    let integrals = References::by(&tensor, &settings.integrands);
    let closed_form = scaled_error(apply(&tensor, |z| z.exp()), 4.0 * 1_f64.sinh() * 1_f64.sin());

    // On a polygon the samples are graded towards the corners.
    let cubature = Cubature::on(&Square)
        .kernel(&*area)
        .samples(settings.samples)
        .polynomial_degree(settings.polynomial_degree);
    let paper = integrals.try_rules(cubature.method(Method::Paper).sweep(&settings.degrees)?);
    let fast = integrals.try_rules(cubature.method(Method::Fast).sweep(&settings.degrees)?);

    // Root-exponential convergence is a straight line of ln(error) against √n.
    let by_root = |k: usize| paper.by_nodes(k).map(|(n, error)| (n.sqrt(), error));
    let [least, most] = settings.fitted_errors;
    let fitted = by_root(0).filter(|&(_, error)| least < error && error < most);
    let line = Trend::through(&fitted.map(|(x, error)| (x, error.ln())).collect::<Vec<_>>());

    // Most nodes are so near a corner that they are near a diagonal from whichever side they come.
    // So all are judged by their angle at the corner, and only the others by their distance.
    let best = paper.best_of_last(settings.last_rules.get());
    let nodes = best.rule.nodes();
    let corner = |z: &Complex64| Complex64::new(z.re.signum(), z.im.signum());
    let from_corner = |z: &Complex64| (z - corner(z)).norm();
    let from_diagonal = |z: &Complex64| (z.re.abs() - z.im.abs()).abs() / SQRT_2;
    let inward_angle = |z: &Complex64| ((corner(z) - z) / corner(z)).arg().abs().to_degrees();
    let outward_angle = |z: &Complex64| 180.0 - inward_angle(z);
    let inner = nodes.iter().filter(|z| from_corner(z) > settings.corner_radius);

    Ok(Findings {
        closed_form,
        reference: integrals.mismatch(settings.exact),
        error: best.error(),
        nodes: best.nodes(),
        paper: summary(&paper),
        fast: summary(&fast),
        proof: Proof::of(best, &cubature)?,
        slope: line.slope,
        corner_median: median(nodes.iter().map(from_corner)),
        diagonal_angle: median(nodes.iter().map(inward_angle)),
        exterior_angle: median(best.rule.exterior_poles().iter().map(outward_angle)),
        inner_median: median(inner.map(from_diagonal)),
        diagonal_median: median(nodes.iter().map(from_diagonal)),
        diagonal_largest: largest(nodes.iter().map(from_diagonal)),
        outline: outline(&Square)?,
        node_points: Series::points(nodes),
        exterior_poles: Series::points(best.rule.exterior_poles()),
        entire_errors: Series::curve(by_root(0)),
        pole_errors: Series::curve(by_root(1)),
        fit: Series::curve(by_root(0).map(|(x, _)| (x, (line.intercept + line.slope * x).exp()))),
    })
}

/// Next to a corner true weights are tiny, so here every node counts.
fn summary(sweep: &Sweep) -> Summary {
    let (error, trial) = sweep.near_best();
    Summary { error, nodes: trial.nodes() }
}
