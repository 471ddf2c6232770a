//! `cubature report`.

use super::console::Console;
use super::study::{self, StudyArguments};
use crate::plugin::Registry;
use crate::report::scatter::{Spread, scatter};
use crate::report::{self, Report, ReportSource};
use anyhow::Result;
use clap::Args;
use std::path::{Path, PathBuf};

#[derive(Args)]
pub(super) struct ReportArguments {
    /// The directory to write [default: report/out, or study with --study]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Run one experiment alone, such as `square`
    #[arg(long, value_name = "NAME")]
    only: Option<String>,
    /// Read the settings, claims and templates from DIR, in place of the built-in ones
    #[arg(long, value_name = "DIR")]
    source: Option<PathBuf>,
    /// Write the built-in settings, claims and templates to DIR, and do nothing else
    #[arg(long, value_name = "DIR", conflicts_with_all = ["out", "only", "source", "scatter"])]
    export_source: Option<PathBuf>,
    /// Write no report, but rerun the experiments so many times with the last bit of their data
    /// disturbed, and print each claim's spread
    #[arg(long, value_name = "RUNS", conflicts_with = "out", value_parser = clap::value_parser!(u32).range(1..=1000))]
    scatter: Option<u32>,
    #[command(flatten)]
    study: StudyArguments,
}

/// Returns whether every tolerance was reached.
pub(super) fn run(
    arguments: &ReportArguments,
    registry: &Registry,
    console: &Console,
) -> Result<bool> {
    let out = |default| arguments.out.as_deref().unwrap_or(Path::new(default));
    match arguments.study.domain()? {
        Some(domain) => study::run(&domain, &arguments.study, out("study"), registry, console),
        None => recompute(arguments, out("report/out"), registry, console).map(|()| true),
    }
}

fn recompute(
    arguments: &ReportArguments,
    out: &Path,
    registry: &Registry,
    console: &Console,
) -> Result<()> {
    if let Some(directory) = &arguments.export_source {
        ReportSource::built_in().export(directory)?;
        let directory = directory.display();
        console.note(format_args!(
            "edit the files in {directory}, then run `cubature report --source {directory}`"
        ));
        return Ok(());
    }
    let source = arguments
        .source
        .as_deref()
        .map_or_else(|| Ok(ReportSource::built_in()), ReportSource::read)?;
    let only = arguments.only.as_deref();
    if let Some(runs) = arguments.scatter {
        let progress = |done, all| console.count("runs", done, Some(all));
        return print_spreads(&scatter(source, only, runs, &progress)?, console);
    }
    let report = Report::planned(source, only)?;
    report::prepare(out)?;
    let progress = |done, all| console.count("experiments", done, Some(all));
    publish(&report.run(registry, &progress)?, out, console)
}

/// Writes the report, and fails if a claim does.
fn publish(report: &Report, out: &Path, console: &Console) -> Result<()> {
    report.write(out)?;
    report.failed_pairs().for_each(|failure| console.warn(failure));
    let failed = report.claims().iter().filter(|claim| !claim.holds());
    let failed: Vec<String> = failed.map(ToString::to_string).collect();
    let all = report.claims().len();
    let page = out.join("index.html");
    console.print(
        format!("{}: {} of {all} claims hold\n", page.display(), all - failed.len()).as_bytes(),
    )?;
    anyhow::ensure!(failed.is_empty(), "not every claim holds:\n{}", failed.join("\n"));
    Ok(())
}

/// Prints the table, and fails if a tolerance is too tight or far too wide.
fn print_spreads(spreads: &[Spread], console: &Console) -> Result<()> {
    let rows: String = spreads.iter().map(|spread| format!("{spread}\n")).collect();
    console.print(format!("{}\n{rows}", Spread::heading()).as_bytes())?;
    let faulty = spreads.iter().filter(|spread| spread.fault().is_some());
    let faulty: Vec<String> = faulty.map(ToString::to_string).collect();
    anyhow::ensure!(
        faulty.is_empty(),
        "not every tolerance suits its spread:\n{}",
        faulty.join("\n")
    );
    Ok(())
}
