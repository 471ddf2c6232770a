//! The disk: the fit finds the mean value property.

use super::Outcome;
use super::example::Example;
use crate::Result;
use crate::plugin::Registry;
use serde::Deserialize;

#[derive(Deserialize)]
pub(super) struct Settings {
    #[serde(flatten)]
    example: Example,
    shifted: String,
}

pub(super) fn run(settings: &Settings, registry: &Registry) -> Result<Outcome> {
    let mut outcome = Outcome::default();
    settings.example.study(registry)?.sweep_both("", &mut outcome)?;
    Example { domain: settings.shifted.clone(), ..settings.example.clone() }
        .study(registry)?
        .sweep_both("shifted_", &mut outcome)?;
    for name in ["error", "nodes"] {
        outcome.value(
            name,
            outcome.values[&format!("paper_{name}")]
                .max(outcome.values[&format!("shifted_paper_{name}")]),
        );
    }
    Ok(outcome)
}
