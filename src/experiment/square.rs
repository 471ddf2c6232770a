//! Figure 6: the square, with root-exponential convergence.

use super::Outcome;
use super::example::{Example, scaled_error};
use crate::Result;
use crate::number::largest;
use crate::plugin::Registry;
use crate::quadrature::reference::{apply, tensor_gauss};
use serde::Deserialize;
use std::f64::consts::SQRT_2;

#[derive(Deserialize)]
pub(super) struct Settings {
    #[serde(flatten)]
    example: Example,
    exact: Vec<f64>,
    gauss_points: usize,
    /// The errors between which the slope is fitted.
    fitted_errors: [f64; 2],
}

/// The slope and the intercept of the least-squares line.
fn line_through(points: &[(f64, f64)]) -> (f64, f64) {
    let mean = |of: &dyn Fn(f64, f64) -> f64| {
        points.iter().map(|&(x, y)| of(x, y)).sum::<f64>() / points.len() as f64
    };
    let (x0, y0) = (mean(&|x, _| x), mean(&|_, y| y));
    let slope = mean(&|x, y| (x - x0) * (y - y0)) / mean(&|x, _| (x - x0).powi(2));
    (slope, y0 - slope * x0)
}

pub(super) fn run(settings: &Settings, registry: &Registry) -> Result<Outcome> {
    let (mut study, mut outcome) = (settings.example.study(registry)?, Outcome::default());
    let tensor = tensor_gauss(settings.gauss_points);
    study.references = study.integrands.iter().map(|f| apply(&tensor, |z| f.evaluate(z))).collect();
    outcome.value(
        "closed_form",
        scaled_error(study.references[0], (4.0 * 1_f64.sinh() * 1_f64.sin()).into()),
    );
    outcome.value("reference", study.mismatch(&settings.exact));

    let sweep = study.sweep_both("", &mut outcome)?;
    let (best, error) = sweep.best();
    outcome.value("error", error);
    outcome.count("nodes", best.nodes().len());
    let mut distances: Vec<f64> =
        best.nodes().iter().map(|z| (z.re.abs() - z.im.abs()).abs() / SQRT_2).collect();
    distances.sort_by(f64::total_cmp);
    outcome
        .value("diagonal_median", distances.get(distances.len() / 2).copied().unwrap_or(f64::NAN));
    outcome.value("diagonal_largest", largest(distances));

    let by_root = |k: usize| sweep.by_nodes(k).map(|(n, error)| (n.sqrt(), error));
    let [least, most] = settings.fitted_errors;
    let (slope, intercept) = line_through(
        &by_root(0)
            .filter(|&(_, error)| least < error && error < most)
            .map(|(x, error)| (x, error.ln()))
            .collect::<Vec<_>>(),
    );
    outcome.value("slope", slope);
    study.outline(&mut outcome)?;
    outcome.points("nodes", best.nodes().to_vec());
    outcome.points("exterior_poles", best.exterior_poles().to_vec());
    outcome.curve("entire_error", by_root(0));
    outcome.curve("pole_error", by_root(1));
    outcome.curve("fit", by_root(0).map(|(x, _)| (x, (intercept + slope * x).exp())));
    Ok(outcome)
}
