//! What a source asks to be computed and claimed, checked before anything is run.

use super::claims::{Claim, Claims};
use super::source::{CLAIMS, ReportSource, SETTINGS};
use super::{OnProgress, Outcomes};
use crate::Result;
use crate::report::experiment::{self, Experiment, Lab, Runnable};
use rayon::prelude::*;
use serde_json::Value;
use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};

pub(super) struct ReportPlan {
    pub source: ReportSource,
    /// Those of every experiment, by its name.
    pub settings: BTreeMap<String, Value>,
    /// The experiments to run.
    pub chosen: Vec<(&'static Experiment, Runnable)>,
    /// Whether they are all that the source has.
    pub is_whole: bool,
    /// Their claims, which no run has judged.
    pub claims: Vec<Claim>,
    /// The scoreboard's heading for each experiment.
    pub titles: BTreeMap<String, String>,
}

impl ReportPlan {
    /// For every experiment, or `only` the one of that name.
    pub fn new(source: ReportSource, only: Option<&str>) -> Result<Self> {
        only.map(experiment::named).transpose()?;
        let settings: BTreeMap<String, Value> = source.yaml(SETTINGS)?;
        let Claims { groups, mut claims, .. } = Claims::read(&source)?;
        let needed: Vec<&str> = claims.iter().map(Claim::experiment).chain(only).collect();
        let mut chosen =
            prepare(&settings, &needed).map_err(|cause| cause.within(source.path(SETTINGS)))?;
        if let Some(only) = only {
            chosen.retain(|(experiment, _)| experiment.name == only);
            claims.retain(|claim| claim.experiment() == only);
        }
        Ok(Self { source, settings, chosen, is_whole: only.is_none(), claims, titles: groups })
    }

    pub fn runs(&self, name: &str) -> bool {
        self.chosen.iter().any(|(experiment, _)| experiment.name == name)
    }

    /// Runs the experiments in parallel, and judges the claims.
    pub fn run(&self, lab: &Lab, progress: OnProgress) -> Result<(Outcomes, Vec<Claim>)> {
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

/// The experiments that have settings, with those read. One that is not `needed` may have none, as in the source of an
/// earlier release.
fn prepare(
    settings: &BTreeMap<String, Value>,
    needed: &[&str],
) -> Result<Vec<(&'static Experiment, Runnable)>> {
    settings.keys().try_for_each(|name| experiment::named(name).map(drop))?;
    let prepared = |experiment: &'static Experiment| {
        let name = experiment.name;
        let own = settings.get(name).ok_or_else(|| {
            error!(File, "the settings of `{name}` are missing; to run one experiment, use --only")
        })?;
        Ok((experiment, (experiment.prepare)(own).map_err(|cause| cause.within(name))?))
    };
    let is_wanted =
        |one: &&Experiment| settings.contains_key(one.name) || needed.contains(&one.name);
    experiment::ALL.iter().filter(is_wanted).map(prepared).collect()
}
