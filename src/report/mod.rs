//! The paper, recomputed: its experiments, its claims, and the page that shows them.
//!
//! Settings, claims, figures and prose are the files in `report/`, which are compiled in.

mod claims;
mod figures;
mod page;

pub use claims::Claim;

use crate::Result;
use crate::experiment::{self, Outcome};
use crate::number::suggestion;
use crate::output::AtomicFile;
use crate::plugin::Registry;
use rayon::prelude::*;
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

const VERSION: &str = env!("CARGO_PKG_VERSION");
const COMMIT: &str = env!("CUBATURE_COMMIT");

/// The results of the experiments, with every claim judged.
pub struct Report {
    settings: Value,
    outcomes: BTreeMap<&'static str, Outcome>,
    claims: Vec<Claim>,
    /// Why each plugin that is not in the gallery was refused.
    problems: Vec<String>,
}

/// Makes the directory of a report and its folders.
pub(crate) fn prepare(directory: &Path) -> Result<()> {
    let made = ["figures", "data"]
        .iter()
        .try_for_each(|folder| std::fs::create_dir_all(directory.join(folder)));
    made.map_err(|cause| {
        error!(File, "{}: the directory cannot be made: {cause}", directory.display())
    })
}

impl Report {
    /// Runs every experiment in parallel, or `only` the one of that name. The gallery shows the
    /// pairs of `registry`.
    pub fn compute(registry: &Registry, only: Option<&str>) -> Result<Self> {
        Self::run(registry, only, &|_, _| ())
    }

    /// The id of every claim, in order. The part before the dot is its experiment's name.
    pub fn claim_ids() -> Result<Vec<String>> {
        Ok(claims::all()?.iter().map(|claim| claim.id().to_owned()).collect())
    }

    /// Like [`compute`](Self::compute), telling `progress` how many experiments are done, of how many.
    pub(crate) fn run(
        registry: &Registry,
        only: Option<&str>,
        progress: &(dyn Fn(usize, usize) + Sync),
    ) -> Result<Self> {
        let settings = crate::yaml::parse(include_str!("../../report/experiments.yaml"))?;
        let chosen: Vec<_> = experiment::ALL
            .iter()
            .filter(|(name, _)| only.is_none_or(|only| only == *name))
            .collect();
        let only = only.unwrap_or_default();
        ensure!(
            !chosen.is_empty(),
            Invalid,
            "there is no experiment `{only}`; {}",
            suggestion(only, experiment::ALL.iter().map(|(name, _)| name))
        );
        let done = AtomicUsize::new(0);
        // The bridge hands out the experiments in their order.
        let outcomes = chosen.iter().par_bridge().map(|&&(name, run)| {
            let outcome = run(&settings[name], registry)
                .map_err(|cause| cause.within(format_args!("experiment `{name}`")));
            progress(done.fetch_add(1, Ordering::Relaxed) + 1, chosen.len());
            Ok((name, outcome?))
        });
        let outcomes: BTreeMap<_, _> = outcomes.collect::<Result<_>>()?;
        let judged = |claim: Claim| {
            let (experiment, name) = claim.id().split_once('.')?;
            let computed = outcomes.get(experiment)?.values.get(name).copied().unwrap_or(f64::NAN);
            Some(claim.judged(computed))
        };
        let claims = claims::all()?.into_iter().filter_map(judged).collect();
        Ok(Self {
            settings,
            outcomes,
            claims,
            problems: registry.problems().map(ToString::to_string).collect(),
        })
    }

    /// The claims of the experiments that were run.
    pub fn claims(&self) -> &[Claim] {
        &self.claims
    }

    /// A line for each pair of the gallery that failed.
    #[cfg(feature = "cli")]
    pub(crate) fn failed_pairs(&self) -> impl Iterator<Item = String> {
        let pairs = self.outcomes.values().flat_map(|outcome| &outcome.pairs);
        pairs.filter_map(|(pair, _)| {
            Some(format!("{} with {}: {}", pair.domain, pair.kernel, figures::failure(pair)?))
        })
    }

    #[cfg(all(test, feature = "cli"))]
    pub(crate) fn falsify(&mut self, id: &str, computed: f64) {
        self.claims
            .iter_mut()
            .filter(|claim| claim.id() == id)
            .for_each(|claim| *claim = claim.clone().judged(computed));
    }

    /// Writes `index.html`, `results.json`, `figures/*.svg` and `data/*.csv` into `directory`.
    /// Everything is rendered first, and then each file is replaced atomically.
    pub fn write(&self, directory: impl AsRef<Path>) -> Result<()> {
        let directory = directory.as_ref();
        let values: BTreeMap<_, _> =
            self.outcomes.iter().map(|(name, outcome)| (name, &outcome.values)).collect();
        let mut files = figures::Files::default();
        let (figures, gallery) = (files.figures(&self.outcomes)?, files.gallery(&self.outcomes)?);
        files.tables(&self.claims, &self.outcomes)?;
        let claims: Vec<_> = self.claims.iter().map(Claim::to_json).collect();
        let results = json!({"version": VERSION, "commit": COMMIT, "claims": claims, "values": values, "gallery": gallery});
        let paper: BTreeMap<_, _> =
            claims::all()?.iter().map(|claim| (claim.id().to_owned(), claim.paper())).collect();
        let page = page::render(json!({
            "version": VERSION, "commit": COMMIT, "settings": self.settings, "v": values, "paper": paper, "claims": claims,
            "figures": figures, "gallery": gallery, "problems": self.problems, "whole": self.outcomes.len() == experiment::ALL.len(),
        }))?;
        prepare(directory)?;
        let last = [("results.json".into(), format!("{results:#}\n")), ("index.html".into(), page)];
        files.0.into_iter().chain(last).try_for_each(|(name, text): (String, String)| {
            AtomicFile::create(&directory.join(name))?.finish_with(&text)
        })
    }
}
