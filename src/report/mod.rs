//! The paper, recomputed: its experiments, its claims, and the page that shows them.
//!
//! Settings, claims, figures and prose are the files in `report/`, which are compiled in.

// Reading another source, and the scatter, are for the command alone.
#![cfg_attr(not(feature = "cli"), allow(dead_code))]

mod claims;
mod experiment;
mod figures;
mod files;
mod gallery;
mod listing;
mod numeral;
#[doc(hidden)]
pub mod output;
mod page;
mod plan;
pub(crate) mod plot;
mod recursion;
pub(crate) mod scatter;
mod source;
#[cfg(feature = "cli")]
pub(crate) mod study;
mod typeset;

pub use claims::Claim;
pub(crate) use source::ReportSource;

use crate::Result;
use crate::plugin::Registry;
use claims::Claims;
use experiment::{Exhibit, Lab, Outcome};
use figures::FigurePlan;
use files::Files;
use listing::CodeListing;
use page::Page;
use plan::ReportPlan;
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::path::Path;

const VERSION: &str = env!("CARGO_PKG_VERSION");

type Outcomes = BTreeMap<&'static str, Outcome>;
/// Hears how many things are done, of how many.
type OnProgress<'a> = &'a (dyn Fn(usize, usize) + Sync);

/// The results of the experiments, with every claim judged.
pub struct Report {
    plan: ReportPlan,
    figures: Vec<FigurePlan>,
    page: Page,
    outcomes: Outcomes,
    claims: Vec<Claim>,
    /// Why each plugin that is not in the gallery was refused.
    problems: Vec<String>,
}

/// The commit at which this code was compiled. `make report` names the current one, since it has made sure
/// that the code is still the same.
fn commit() -> String {
    std::env::var("CUBATURE_REPORT_COMMIT").unwrap_or_else(|_| env!("CUBATURE_COMMIT").into())
}

/// Text as HTML.
fn escape(text: &str) -> String {
    tera::escape_html(text).replace("&#x2F;", "/")
}

fn make_folders(directory: &Path, folders: &[&str]) -> Result<()> {
    let made =
        folders.iter().try_for_each(|folder| std::fs::create_dir_all(directory.join(folder)));
    made.map_err(|cause| {
        error!(File, "{}: the directory cannot be made", directory.display()).with_source(cause)
    })
}

/// Makes the directory of a report and its folders.
pub(crate) fn prepare(directory: &Path) -> Result<()> {
    ensure!(
        !ReportSource::is_in(directory),
        File,
        "{}: it holds a report's source, whose index.html would be lost; write to another directory",
        directory.display()
    );
    make_folders(directory, &["figures", "data"])
}

impl Report {
    /// Runs every experiment in parallel, or `only` the one of that name. The gallery shows the
    /// pairs of `registry`.
    pub fn compute(registry: &Registry, only: Option<&str>) -> Result<Self> {
        Self::planned(ReportSource::built_in(), only)?.run(registry, &|_, _| ())
    }

    /// The id of every claim, in order. The part before the dot is its experiment's name.
    pub fn claim_ids() -> Result<Vec<String>> {
        let Claims { claims, .. } = Claims::read(&ReportSource::built_in())?;
        Ok(claims.iter().map(|claim| claim.id().to_owned()).collect())
    }

    /// The report of a `source` that has been checked as far as it can be before it is [run](Self::run).
    pub(crate) fn planned(source: ReportSource, only: Option<&str>) -> Result<Self> {
        let plan = ReportPlan::new(source, only)?;
        let mut figures = FigurePlan::read_all(&plan.source)?;
        figures.retain(|figure| plan.runs(&figure.experiment));
        let page = Page::parse(&plan.source)?;
        let claims = plan.claims.clone();
        let report =
            Self { plan, figures, page, outcomes: Outcomes::new(), claims, problems: vec![] };
        // A mistake in a template should not wait for the experiments.
        report.render()?;
        Ok(report)
    }

    /// Runs the experiments, and judges the claims.
    pub(crate) fn run(self, registry: &Registry, progress: OnProgress) -> Result<Self> {
        let (outcomes, claims) = self.plan.run(&Lab { registry, seed: None }, progress)?;
        let problems = registry.problems().map(ToString::to_string).collect();
        Ok(Self { outcomes, claims, problems, ..self })
    }

    /// The claims of the experiments that were run.
    pub fn claims(&self) -> &[Claim] {
        &self.claims
    }

    fn exhibits(&self) -> &[Exhibit] {
        self.outcomes.get("gallery").map_or(&[], |outcome| &outcome.exhibits)
    }

    /// A line for each pair of the gallery that failed.
    pub(crate) fn failed_pairs(&self) -> impl Iterator<Item = String> {
        let failed = |exhibit: &Exhibit| {
            Some(format!(
                "{} with {}: {}",
                exhibit.domain,
                exhibit.kernel,
                exhibit.failure.as_ref()?
            ))
        };
        self.exhibits().iter().filter_map(failed)
    }

    /// Writes `index.html`, `results.json`, `figures/*.svg` and `data/*.csv` into `directory`.
    /// Everything is rendered first, and then each file is replaced atomically.
    pub fn write(&self, directory: impl AsRef<Path>) -> Result<()> {
        let mut files = Files::default();
        files.tables(&self.claims, &self.outcomes)?;
        gallery::draw(self.exhibits(), &mut files)?;
        for figure in &self.figures {
            figure
                .draw(&self.outcomes[figure.experiment.as_str()], &mut files)
                .map_err(|cause| cause.within(figure.place(&self.plan.source)))?;
        }
        files.add("results.json".into(), format!("{:#}\n", self.results()))?;
        files.add("index.html".into(), self.render()?)?;
        prepare(directory.as_ref())?;
        files.write(directory.as_ref())
    }

    fn results(&self) -> Value {
        let values = self.outcomes.iter().map(|(name, outcome)| (name, &outcome.values));
        json!({
            "version": VERSION,
            "commit": commit(),
            "edited": self.plan.source.edited(),
            "claims": self.claims.iter().map(Claim::to_json).collect::<Vec<_>>(),
            "values": values.collect::<BTreeMap<_, _>>(),
            "gallery": gallery::results(self.exhibits()),
        })
    }

    fn render(&self) -> Result<String> {
        let ReportPlan { source, settings, chosen, is_whole, titles, .. } = &self.plan;
        let experiments = || chosen.iter().map(|&(experiment, _)| experiment);
        let listings =
            experiments().map(|one| (one.name, CodeListing::of(one, source, &settings[one.name])));
        let figures = self.figures.iter().map(|figure| (&figure.name, figure.describe()));
        let failing = self.claims.iter().filter(|claim| !claim.holds());
        let variables = json!({
            "version": VERSION,
            "commit": commit(),
            "edited": source.edited(),
            "settings": settings,
            "ran": experiments().map(|one| (one.name, true)).collect::<BTreeMap<_, _>>(),
            "whole": is_whole,
            "claimed": self.claims.iter().map(Claim::id).collect::<Vec<_>>(),
            "failing": failing.map(Claim::id).collect::<Vec<_>>(),
            "scoreboard": page::scoreboard(&self.claims, titles),
            "figures": figures.collect::<BTreeMap<_, _>>(),
            "listings": listings.collect::<BTreeMap<_, _>>(),
            "shared": CodeListing::shared(),
            "gallery": gallery::describe(self.exhibits(), &self.claims)?,
            "problems": self.problems,
        });
        self.page.render(variables, &self.claims).map_err(|cause| cause.within(source.path("")))
    }
}
