//! Figure 2: perturbed ellipses, on which the focal-segment rule stalls.

use super::Outcome;
use super::ellipse::gauss_errors;
use super::example::{Example, scaled_error};
use crate::Result;
use crate::plugin::Registry;
use serde::Deserialize;
use std::collections::BTreeMap;

#[derive(Deserialize)]
pub(super) struct Settings {
    #[serde(flatten)]
    example: Example,
    semiaxes: [f64; 2],
    gauss_points: usize,
    cases: BTreeMap<String, Case>,
}

#[derive(Deserialize)]
struct Case {
    p: f64,
    exact: f64,
}

pub(super) fn run(settings: &Settings, registry: &Registry) -> Result<Outcome> {
    let mut outcome = Outcome::default();
    for (name, &Case { p, exact }) in &settings.cases {
        let study = Example {
            domain: format!("{}:p={p}", settings.example.domain),
            ..settings.example.clone()
        }
        .study(registry)?;
        let (sweep, gauss) = (
            study.sweep_both(&format!("{name}_"), &mut outcome)?,
            gauss_errors(&study, settings.semiaxes, settings.gauss_points),
        );
        outcome.value(format!("{name}_reference"), scaled_error(study.references[0], exact.into()));
        outcome
            .value(format!("{name}_floor"), gauss.last().map_or(f64::NAN, |(_, error)| error / p));
        let widest =
            sweep.by_nodes(0).chain(gauss.iter().copied()).fold(0.0, |most, (n, _)| n.max(most));
        outcome.curve(format!("{name}_level"), [(0.0, p), (widest, p)]);
        outcome.curve(format!("{name}_error"), sweep.by_nodes(0));
        outcome.curve(format!("{name}_gauss_error"), gauss);
    }
    Ok(outcome)
}
