//! The `cubature` command: arguments in, text out. Not part of the library's interface.

mod args;
mod certify;
mod console;
mod domain;
mod each;
mod field;
mod fit;
mod grid;
mod integrate;
mod picture;
mod report;
mod rows;
mod rule;
mod study;

use crate::plugin::{Listing, Registry};
use anyhow::Result;
use args::{Arguments, Command};
use clap::Parser;
use console::Console;
use std::ffi::OsString;

/// Runs the command with these `arguments`, its own name first, and returns the exit status.
pub fn main(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    match run(&Arguments::parse_from(args::with_signs_shielded(arguments))) {
        Ok(true) => 0,
        Ok(false) => 3,
        Err(cause) => {
            console::tell(format_args!("error: {cause:#}"));
            1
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
    let registry = crate::frontend::registry(&arguments.plugins, &|remark| console.tell(remark))?;
    match &arguments.command {
        Command::List => list(&registry, &console).map(|()| true),
        Command::Rule(arguments) => rule::run(arguments, &registry, &console),
        Command::Integrate(arguments) => integrate::run(arguments, &registry, &console),
        Command::Field(arguments) => field::run(arguments, &registry, &console),
        Command::Certify(arguments) => certify::run(arguments, &registry, &console).map(|()| true),
        Command::Report(arguments) => report::run(arguments, &registry, &console),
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
