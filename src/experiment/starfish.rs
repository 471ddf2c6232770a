//! Figure 3: the starfish, with the checks of validation and of the polynomial degree.

use super::Outcome;
use super::example::Example;
use crate::number::largest;
use crate::plugin::Registry;
use crate::quadrature::reference::adaptive_area;
use crate::{Method, Result};
use rayon::prelude::*;
use serde::Deserialize;

#[derive(Deserialize)]
pub(super) struct Settings {
    #[serde(flatten)]
    example: Example,
    exact: Vec<f64>,
    shown_nodes: usize,
    count_below: f64,
    area_tolerance: f64,
    check_degrees: [usize; 3],
    other_polynomial_degrees: Vec<usize>,
}

pub(super) fn run(settings: &Settings, registry: &Registry) -> Result<Outcome> {
    let (study, mut outcome) = (settings.example.study(registry)?, Outcome::default());
    let sweep = study.sweep_both("", &mut outcome)?;
    let entire = || sweep.by_nodes(0);
    outcome.value("error", entire().fold(f64::INFINITY, |least, (_, error)| least.min(error)));
    outcome.value(
        "nodes",
        entire().find(|(_, error)| *error < settings.count_below).map_or(f64::NAN, |(n, _)| n),
    );
    outcome.value("reference", study.mismatch(&settings.exact));
    outcome.value("two_resolutions", study.reference_change);
    let by_area = study
        .integrands
        .iter()
        .map(|f| adaptive_area(&study.pieces[0], |z| f.evaluate(z), settings.area_tolerance));
    outcome.value("area_check", study.mismatch(by_area));

    let shown = sweep.first(|rule, _| rule.nodes().len() >= settings.shown_nodes)?;
    outcome.count("shown_nodes", shown.nodes().len());
    study.outline(&mut outcome)?;
    outcome.points("nodes", shown.nodes().to_vec());
    outcome.curve("entire_error", entire());
    outcome.curve("pole_error", sweep.by_nodes(1));

    let [first, step, last] = settings.check_degrees;
    let checked = (first..=last)
        .step_by(step)
        .map(|degree| sweep.at_degree(degree))
        .collect::<Result<Vec<_>>>()?;
    outcome.value(
        "validation_ratio",
        largest(checked.iter().map(|rule| rule.residual() / rule.fit_residual())),
    );
    let f = |z| study.integrands[0].evaluate(z);
    outcome.value(
        "error_over_indicator",
        largest(sweep.worst().map(|(rule, _)| {
            (rule.integrate(f) - study.references[0]).norm() / rule.error_indicator(f)
        })),
    );
    let top = sweep.at_degree(last)?;
    outcome.value("last_residual", top.residual());
    outcome.value("lambda", top.lambda());

    let coarser =
        Example { degrees: settings.check_degrees, ..settings.example.clone() }.study(registry)?;
    let others = settings
        .other_polynomial_degrees
        .par_iter()
        .map(|&degree| {
            coarser.sweep_with(coarser.cubature(Method::Paper).polynomial_degree(degree))
        })
        .collect::<Result<Vec<_>>>()?;
    let changes = others.iter().flat_map(|other| {
        other.worst().zip(&checked).map(|((rule, _), usual)| rule.residual() / usual.residual())
    });
    outcome.value("polynomial_effect", largest(changes.map(|ratio| ratio.max(1.0 / ratio))));
    Ok(outcome)
}
