//! The pipeline: a rule for every registered pair.

use super::Outcome;
use crate::Result;
use crate::geometry::Region;
use crate::pipeline::{self, Pair};
use crate::plugin::Registry;
use serde::Deserialize;

#[derive(Deserialize)]
pub(super) struct Settings {
    tolerance: f64,
}

pub(super) fn run(settings: &Settings, registry: &Registry) -> Result<Outcome> {
    let (pairs, mut outcome) = (pipeline::run(registry, settings.tolerance), Outcome::default());
    let failed =
        || pairs.iter().filter(|pair| !pair.outcome.as_ref().is_ok_and(|checked| checked.passed));
    // A user's plugin may fail in the gallery without making the paper fail.
    let is_built_in = |pair: &&Pair| {
        registry.domains().any(|listing| listing.file.is_none() && listing.name == pair.domain)
            && registry
                .kernels()
                .any(|listing| listing.file.is_none() && listing.name == pair.kernel)
    };
    outcome.count("pairs", pairs.len());
    outcome.count("failures", failed().count());
    outcome.count("built_in_failures", failed().filter(is_built_in).count());
    let outline = |pair: &Pair| {
        pair.outcome
            .as_ref()
            .ok()
            .and_then(|_| Region::new(&*registry.domain(&pair.domain).ok()?).ok())
            .map(|region| region.polylines())
    };
    outcome.pairs = pairs
        .into_iter()
        .map(|pair| (outline(&pair).unwrap_or_default(), pair))
        .map(|(outline, pair)| (pair, outline))
        .collect();
    Ok(outcome)
}
