//! The command line's grammar.

use super::grid::Grid;
use crate::{Cubature, Method};
use clap::{ArgGroup, Args, Parser, Subcommand, ValueEnum};
use std::path::PathBuf;

const AFTER_HELP: &str = "Examples:
  cubature integrate starfish 'exp(z)'
  cubature integrate outline.csv 'x^2 + y^2'
  cubature rule square --margin 0.7 -o rule.json --plot rule.svg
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
    /// Integrate a formula over a domain, or with a saved rule
    Integrate(IntegrateArguments),
    /// Evaluate a logarithmic or Cauchy potential at many targets
    Field(FieldArguments),
    /// Recompute the paper and write it as a web page
    Report {
        /// The directory to write
        #[arg(long, value_name = "DIR", default_value = "report/out")]
        out: PathBuf,
        /// Run one experiment alone, such as `square`
        #[arg(long, value_name = "NAME")]
        only: Option<String>,
    },
}

#[derive(Args)]
pub(super) struct DomainArguments {
    /// A name with optional parameters (disk:radius=0.7), or a file: points, WKT, GeoJSON, SVG or YAML
    pub domain: String,
    /// Take a list of points for a smooth closed curve, not a polygon
    #[arg(long)]
    pub smooth: bool,
}

#[derive(Args, Default, PartialEq)]
#[command(next_help_heading = "Fit")]
pub(super) struct FitArguments {
    /// The weight, such as log:target=0.2+0.1i [default: area]
    #[arg(long, value_name = "K")]
    pub kernel: Option<String>,
    /// Bound on the validation residual, relative to the boundary data [default: 1e-10]
    #[arg(long, value_name = "T", allow_hyphen_values = true)]
    pub tol: Option<f64>,
    /// Distance around the domain within which integrands are analytic; 0 for none
    #[arg(long, value_name = "D", allow_hyphen_values = true)]
    pub margin: Option<f64>,
    /// Fix the AAA degree
    #[arg(long, value_name = "N")]
    pub degree: Option<usize>,
    /// Fix the number of boundary samples
    #[arg(long, value_name = "M")]
    pub samples: Option<usize>,
    /// How AAA is computed [default: fast]
    #[arg(long)]
    pub method: Option<MethodName>,
    /// Turn each confluent cluster into one node with derivative weights
    #[arg(long)]
    pub confluent: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum MethodName {
    Fast,
    Paper,
}

impl FitArguments {
    pub fn configure<'a>(&self, mut cubature: Cubature<'a>) -> Cubature<'a> {
        (cubature.margin, cubature.degree, cubature.settings.samples) =
            (self.margin, self.degree, self.samples);
        let method =
            if self.method == Some(MethodName::Paper) { Method::Paper } else { Method::Fast };
        cubature.tolerance(self.tolerance()).method(method).confluent(self.confluent)
    }

    pub fn tolerance(&self) -> f64 {
        self.tol.unwrap_or(crate::rule::Settings::default().tolerance)
    }
}

#[derive(Args)]
pub(super) struct RuleArguments {
    #[command(flatten)]
    pub domain: DomainArguments,
    /// Save the rule as FILE.json or FILE.csv
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Draw the boundary, the nodes and the convergence
    #[arg(long, value_name = "FILE.svg")]
    pub plot: Option<PathBuf>,
    /// Print the rule as JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub fit: FitArguments,
}

#[derive(Args)]
pub(super) struct IntegrateArguments {
    #[command(flatten)]
    pub domain: DomainArguments,
    /// The integrand, in z = x + iy, such as 'exp(z)/(1.6-z)' or 'x^2+y^2'
    #[arg(allow_hyphen_values = true)]
    pub formula: String,
    /// Print the result as JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub fit: FitArguments,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum FieldKernel {
    /// The integral of density·log|z − target|
    Log,
    /// The integral of density/(z − target)
    Cauchy,
}

#[derive(Args)]
#[command(group = ArgGroup::new("where").required(true))]
pub(super) struct FieldArguments {
    #[command(flatten)]
    pub domain: DomainArguments,
    /// The potential
    #[arg(long)]
    pub kernel: FieldKernel,
    /// A polynomial in x and y, or an analytic formula in z
    #[arg(long, value_name = "FORMULA", default_value = "1", allow_hyphen_values = true)]
    pub density: String,
    /// Accuracy relative to the field's size
    #[arg(long, value_name = "T", default_value = "1e-10", allow_hyphen_values = true)]
    pub tol: f64,
    /// A list of points, or - for standard input
    #[arg(long, value_name = "FILE", group = "where")]
    pub targets: Option<PathBuf>,
    /// A grid with both ends included; x varies fastest
    #[arg(long, value_name = "X0,X1,NX,Y0,Y1,NY", group = "where", allow_hyphen_values = true)]
    pub grid: Option<Grid>,
    /// Write the CSV here, not to standard output
    #[arg(short, long, value_name = "FILE.csv")]
    pub output: Option<PathBuf>,
    /// Draw a heat map with contours
    #[arg(long, value_name = "FILE.svg")]
    pub plot: Option<PathBuf>,
}
