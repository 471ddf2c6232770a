//! The command line's grammar. Each command's own arguments stand beside its code.

use super::certify::CertifyArguments;
use super::field::FieldArguments;
use super::integrate::IntegrateArguments;
use super::report::ReportArguments;
use super::rule::RuleArguments;
use clap::{CommandFactory, Parser, Subcommand};
use std::ffi::OsString;
use std::path::PathBuf;

const AFTER_HELP: &str = "Examples:
  cubature integrate starfish 'exp(z)'
  cubature integrate outline.csv 'x^2 + y^2'
  cubature integrate cells.geojson 1 x y --each -o moments.csv
  cubature rule square --margin 0.7 -o rule.json --plot rule.svg
  cubature rule starfish -o star.json && cubature certify starfish star.json
  cubature report --study outline.csv --integrand 'exp(z)' --out study
  cubature field annulus --kernel log --grid -2,2,101,-2,2,101 -o field.csv

Exit status: 0 done, 1 error, 2 usage, 3 tolerance not reached (the best result is still given).";

/// Cubature rules, integrals and potential fields on planar domains, from rational approximation
#[derive(Parser)]
#[command(name = "cubature", version, after_help = AFTER_HELP)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// Load plugins from DIR/domains and DIR/kernels; may be repeated. CUBATURE_PLUGINS lists more
    #[arg(long, global = true, value_name = "DIR")]
    pub plugins: Vec<PathBuf>,
    /// Threads to use; results do not depend on it [default: all cores]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
    /// Print no progress or notes; warnings and errors remain
    #[arg(long, global = true)]
    pub quiet: bool,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// List the domains and kernels, with their parameters
    List,
    /// Fit a rule: nodes and weights for any analytic integrand
    Rule(RuleArguments),
    /// Integrate formulas over a domain or over each shape of a file, or with a saved rule
    ///
    /// An integral has converged when its estimated error is at most the larger of --atol and --tol times its value.
    Integrate(IntegrateArguments),
    /// Evaluate a logarithmic or Cauchy potential at many targets
    Field(FieldArguments),
    /// Prove a bound on the error of any nodes and weights
    Certify(CertifyArguments),
    /// Recompute the paper and write it as a web page, or study a domain of your own in its way
    Report(ReportArguments),
}

/// The `arguments`, with a space before each of `integrate`'s formulas that starts with a minus sign. In a list of
/// values, clap would either take it for an option, or take every later option for a value.
pub(super) fn with_signs_shielded(arguments: impl IntoIterator<Item = OsString>) -> Vec<OsString> {
    let command = Arguments::command();
    let integrate = command.find_subcommand("integrate").expect("it is declared above");
    let takes_value = |word: &str| {
        let is_named = |option: &&clap::Arg| {
            option.get_long().is_some_and(|long| word.strip_prefix("--") == Some(long))
                || option.get_short().is_some_and(|short| word == format!("-{short}"))
        };
        let mut options = command.get_arguments().chain(integrate.get_arguments());
        options.find(is_named).is_some_and(|option| option.get_action().takes_values())
    };
    let mut arguments: Vec<OsString> = arguments.into_iter().collect();
    let mut values = vec![];
    let mut is_spoken_for = true;
    for argument in &mut arguments {
        let word = argument.to_string_lossy().into_owned();
        if is_spoken_for {
            is_spoken_for = false;
            continue;
        } else if word.starts_with("--") || ["-o", "-h", "-V"].contains(&&*word) {
            is_spoken_for = takes_value(&word);
            continue;
        } else if word.starts_with('-') && values.len() >= 2 && values[0] == "integrate" {
            *argument = format!(" {word}").into();
        }
        values.push(word);
    }
    arguments
}
