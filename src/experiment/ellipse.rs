//! Figure 1: the ellipse, against Gauss–Gegenbauer quadrature on its focal segment.

use super::Outcome;
use super::example::{Example, Study, scaled_error};
use crate::number::largest;
use crate::plugin::Registry;
use crate::quadrature::reference::gauss_gegenbauer;
use crate::{Complex64, Result};
use serde::Deserialize;

#[derive(Deserialize)]
pub(super) struct Settings {
    #[serde(flatten)]
    example: Example,
    semiaxes: [f64; 2],
    exact: f64,
    shown_nodes: usize,
    gauss_points: usize,
}

/// The error of Gauss–Gegenbauer on the focal segment of an ellipse, with 1 to `most` points.
pub(super) fn gauss_errors(study: &Study, [a, b]: [f64; 2], most: usize) -> Vec<(f64, f64)> {
    (1..=most).map(|n| study.classical_error(&gauss_gegenbauer(a, b, n), 0)).collect()
}

pub(super) fn run(settings: &Settings, registry: &Registry) -> Result<Outcome> {
    let (study, mut outcome) = (settings.example.study(registry)?, Outcome::default());
    let sweep = study.sweep_both("", &mut outcome)?;
    let last = sweep.at_degree(settings.example.degrees[2])?;
    outcome.value("error", study.errors(last)[0]);
    outcome.count("nodes", last.nodes().len());
    outcome.value("reference", scaled_error(study.references[0], settings.exact.into()));

    let ([a, b], gauss) =
        (settings.semiaxes, gauss_errors(&study, settings.semiaxes, settings.gauss_points));
    outcome.value("focal_identity", gauss.last().map_or(f64::NAN, |&(_, error)| error));
    outcome.value(
        "gauss_nodes",
        gauss.iter().find(|(_, error)| *error < 1e-14).map_or(f64::NAN, |&(n, _)| n),
    );
    outcome.curve("gauss_error", gauss);
    outcome.curve("error", sweep.by_nodes(0));

    let (shown, focus) = (
        sweep.first(|rule, _| rule.nodes().len() >= settings.shown_nodes)?,
        (a * a - b * b).sqrt(),
    );
    outcome.count("shown_nodes", shown.nodes().len());
    outcome.value(
        "off_segment",
        largest(shown.nodes().iter().map(|z| (z - z.re.clamp(-focus, focus)).norm())),
    );
    study.outline(&mut outcome)?;
    outcome.points("nodes", shown.nodes().to_vec());
    outcome.points(
        "gauss_points",
        gauss_gegenbauer(a, b, shown.nodes().len()).into_iter().map(|(node, _)| node),
    );
    outcome.points("foci", [Complex64::from(-focus), focus.into()]);
    Ok(outcome)
}
