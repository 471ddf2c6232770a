//! What a source asks to be computed and claimed, checked before anything is run.

use super::claims::{Claim, Claims};
use super::source::{CLAIMS, SETTINGS, Source};
use super::{Outcomes, Progress};
use crate::Result;
use crate::report::experiment::{self, Experiment, Lab, Prepared};
use rayon::prelude::*;
use serde_json::Value;
use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};

pub(super) struct Plan {
    pub source: Source,
    /// Those of every experiment, by its name.
    pub settings: BTreeMap<String, Value>,
    /// The experiments to run.
    pub chosen: Vec<(&'static Experiment, Prepared)>,
    /// Their claims, which no run has judged.
    pub claims: Vec<Claim>,
    /// The scoreboard's heading for each experiment.
    pub titles: BTreeMap<String, String>,
}

impl Plan {
    /// For every experiment, or `only` the one of that name.
    pub fn new(source: Source, only: Option<&str>) -> Result<Self> {
        only.map(experiment::named).transpose()?;
        let settings: BTreeMap<String, Value> = source.yaml(SETTINGS)?;
        let mut chosen = prepare(&settings).map_err(|cause| cause.within(source.path(SETTINGS)))?;
        let Claims { groups, mut claims, .. } = Claims::read(&source)?;
        if let Some(only) = only {
            chosen.retain(|(experiment, _)| experiment.name == only);
            claims.retain(|claim| claim.experiment() == only);
        }
        Ok(Self { source, settings, chosen, claims, titles: groups })
    }

    /// Runs the experiments in parallel, and judges the claims.
    pub fn run(&self, lab: &Lab, progress: Progress) -> Result<(Outcomes, Vec<Claim>)> {
        let done = AtomicUsize::new(0);
        // The bridge hands out the experiments in their order.
        let outcomes = self.chosen.iter().par_bridge().map(|(experiment, run)| {
            let name = experiment.name;
            let outcome =
                run(lab).map_err(|cause| cause.within(format_args!("experiment `{name}`")));
            progress(done.fetch_add(1, Ordering::Relaxed) + 1, self.chosen.len());
            Ok((name, outcome?))
        });
        let outcomes: Outcomes = outcomes.collect::<Result<_>>()?;
        let mut claims = self.claims.clone();
        for claim in &mut claims {
            let outcome = &outcomes[claim.experiment()];
            claim.judge(outcome).map_err(|cause| cause.within(self.source.path(CLAIMS)))?;
        }
        Ok((outcomes, claims))
    }
}

/// Every experiment, with its section of the settings read.
fn prepare(settings: &BTreeMap<String, Value>) -> Result<Vec<(&'static Experiment, Prepared)>> {
    settings.keys().try_for_each(|name| experiment::named(name).map(drop))?;
    let prepared = |experiment: &'static Experiment| {
        let name = experiment.name;
        let own = settings.get(name).ok_or_else(|| {
            error!(File, "the settings of `{name}` are missing; to run one experiment, use --only")
        })?;
        Ok((experiment, (experiment.prepare)(own).map_err(|cause| cause.within(name))?))
    };
    experiment::ALL.iter().map(prepared).collect()
}
