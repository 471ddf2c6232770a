//! The `cubature` command: arguments in, text out. Not part of the library's interface.

mod args;
mod console;
mod domain;
mod field;
mod grid;
mod integrate;
mod rule;

use crate::plugin::{Listing, Registry};
use crate::report::Report;
use anyhow::Result;
use args::{Arguments, Command};
use clap::Parser;
use console::Console;
use std::path::Path;
use std::process::ExitCode;

/// The environment variable that lists plugin directories, separated as in `PATH`.
const PLUGINS_VARIABLE: &str = "CUBATURE_PLUGINS";

/// Runs the command that the process was started with.
pub fn main() -> ExitCode {
    let arguments = Arguments::parse();
    match run(&arguments) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::from(3),
        // The reader has what it wants, as `head` does.
        Err(cause)
            if cause
                .downcast_ref::<std::io::Error>()
                .is_some_and(|cause| cause.kind() == std::io::ErrorKind::BrokenPipe) =>
        {
            ExitCode::SUCCESS
        }
        Err(cause) => {
            console::tell(format_args!("error: {cause:#}"));
            ExitCode::FAILURE
        }
    }
}

/// Returns whether the tolerance was reached.
fn run(arguments: &Arguments) -> Result<bool> {
    rayon::ThreadPoolBuilder::new()
        .num_threads(arguments.threads.map_or(0, usize::from))
        .use_current_thread()
        .build_global()?;
    let console = Console::new(arguments.quiet);
    let mut registry = Registry::built_in();
    arguments.plugins.iter().try_for_each(|directory| registry.load(directory))?;
    // An empty entry means the current directory in PATH. Here it must not, for no one named it.
    let listed = std::env::var_os(PLUGINS_VARIABLE).unwrap_or_default();
    for directory in
        std::env::split_paths(&listed).filter(|directory| !directory.as_os_str().is_empty())
    {
        registry
            .load(directory)
            .unwrap_or_else(|cause| console.warn(format_args!("{PLUGINS_VARIABLE}: {cause}")));
    }
    registry.problems().for_each(|problem| console.warn(format_args!("plugin skipped: {problem}")));
    match &arguments.command {
        Command::List => list(&registry, &console).map(|()| true),
        Command::Rule(arguments) => rule::run(arguments, &registry, &console),
        Command::Integrate(arguments) => integrate::run(arguments, &registry, &console),
        Command::Field(arguments) => field::run(arguments, &registry, &console),
        Command::Report { out, only } => {
            crate::report::prepare(out)?;
            let report = Report::run(&registry, only.as_deref(), &|done, all| {
                console.count("experiments", done, Some(all))
            })?;
            publish(&report, out, &console).map(|()| true)
        }
    }
}

fn list(registry: &Registry, console: &Console) -> Result<()> {
    let call = |listing: &Listing| {
        let assignments: Vec<_> = listing
            .parameters
            .iter()
            .map(|(name, value)| {
                format!(
                    "{name}={}",
                    if value.im == 0.0 { value.re.to_string() } else { value.to_string() }
                )
            })
            .collect();
        format!("{:<18} {}", listing.name, assignments.join(","))
    };
    let width = registry
        .domains()
        .chain(registry.kernels())
        .map(|listing| call(listing).chars().count())
        .max()
        .unwrap_or(0);
    let line = |listing: &Listing| {
        let file =
            listing.file.as_ref().map_or(String::new(), |file| format!(" [{}]", file.display()));
        format!("  {:<width$}  {}{file}", call(listing), listing.summary)
            .replace(char::is_control, " ")
            + "\n"
    };
    let (domains, kernels): (String, String) =
        (registry.domains().map(line).collect(), registry.kernels().map(line).collect());
    console.print(format!("Domains\n{domains}\nKernels\n{kernels}").as_bytes())
}

/// Writes the report, and fails if a claim does.
fn publish(report: &Report, out: &Path, console: &Console) -> Result<()> {
    report.write(out)?;
    report.failed_pairs().for_each(|failure| console.warn(failure));
    let (all, failed) = (
        report.claims().len(),
        report
            .claims()
            .iter()
            .filter(|claim| !claim.holds())
            .map(ToString::to_string)
            .collect::<Vec<_>>(),
    );
    console.print(
        format!(
            "{}: {} of {all} claims hold\n",
            out.join("index.html").display(),
            all - failed.len()
        )
        .as_bytes(),
    )?;
    anyhow::ensure!(failed.is_empty(), "not every claim holds:\n{}", failed.join("\n"));
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wrong_value_is_shown_as_failing_and_fails_the_command() {
        let (out, console) = (tempfile::tempdir().unwrap(), Console::new(true));
        let read = |file: &str| std::fs::read_to_string(out.path().join(file)).unwrap();
        let mut report = Report::compute(&Registry::built_in(), Some("disk")).unwrap();
        publish(&report, out.path(), &console).unwrap();
        assert!(!read("index.html").contains("class=\"fails\""));

        report.falsify("disk.error", 1e-3);
        let message = publish(&report, out.path(), &console).unwrap_err().to_string();
        assert!(message.contains("disk.error") && !message.contains("disk.nodes"), "{message}");
        assert!(read("index.html").contains("class=\"fails\""));
        assert!(read("results.json").contains("\"holds\": false"));
    }
}
