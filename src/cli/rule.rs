//! `cubature rule`.

use super::console::{Console, complex, has_extension, open_outputs};
use super::domain::DomainArguments;
use super::fit::{FitArguments, weights, with_cubature};
use super::picture;
use crate::frontend;
use crate::geometry::Region;
use crate::plugin::Registry;
use crate::{Cubature, Norm, PositiveRule, Rule, SharedRule};
use anyhow::Result;
use clap::Args;
use std::fmt::Write;
use std::io::IsTerminal;
use std::path::{Path, PathBuf};

/// A terminal shows a rule of up to so many nodes whole, and of a longer one the first so many.
const SCREENFUL: usize = 24;
const FIRST_ROWS: usize = 10;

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
    /// Make a rule with positive weights at points inside, exact for polynomials in x and y up to --degree
    #[arg(long, requires = "degree", conflicts_with_all = ["tol", "margin", "samples", "method", "confluent"])]
    pub positive: bool,
    /// Print the rule as JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub fit: FitArguments,
}

pub(super) fn run(
    arguments: &RuleArguments,
    registry: &Registry,
    console: &Console,
) -> Result<bool> {
    let path = arguments.output.as_deref();
    let as_csv = path.is_some_and(|path| has_extension(path, "csv"));
    anyhow::ensure!(
        as_csv || path.is_none_or(|path| has_extension(path, "json")),
        "-o takes a name that ends in .json or .csv"
    );
    let [output, picture] =
        open_outputs(path, arguments.plot.as_deref(), &[Path::new(&arguments.domain.domain)])?;
    let subject = arguments.domain.subject(registry, console)?;
    let (boundary, options) = (subject.boundary()?, arguments.fit.options());
    let weights = weights(&arguments.fit, &arguments.fit.parameters(console)?, registry, console)?;
    anyhow::ensure!(
        !arguments.positive || weights.len() <= 1,
        "a positive rule is for one weight; give only one"
    );
    let made = if let Some(degree) = options.degree.filter(|_| arguments.positive) {
        let progress = console.thinning();
        let mut cubature = options.on(boundary, weights.first().map(|weight| &**weight));
        cubature.settings.progress = Some(&progress);
        Made::Positive(cubature.fit_positive(degree)?)
    } else {
        let fit = |cubature: Cubature| {
            Ok(frontend::fit_shared(cubature, &weights, &arguments.fit.kernel)?)
        };
        Made::Analytic(with_cubature(boundary, &weights, options, console, fit)?)
    };

    if let Some(output) = output {
        output.finish_with(&if as_csv { made.csv() } else { made.json() })?;
    }
    if let Some(picture) = picture {
        let title = &arguments.domain.domain;
        picture.finish_with(&match &made {
            Made::Analytic(rule) => {
                picture::of_rule(&rule.rules()[0], &Region::new(boundary)?, title)?
            }
            Made::Positive(rule) => picture::of_positive(rule, title)?,
        })?;
    }
    let text = if arguments.json { made.json() } else { made.description(path.is_some())? };
    console.print(text.as_bytes())?;
    let (warning, converged) = match &made {
        Made::Analytic(rule) => (frontend::warning_on_shared(rule, &options), rule.converged()),
        Made::Positive(rule) => (frontend::warning_on_positive(rule), true),
    };
    if matches!(&made, Made::Analytic(rule) if matches!(rule.rules(), [one] if !one.clusters().is_empty()))
    {
        console.note("note: some nodes nearly coincide and their weights cancel; --confluent makes them one node with derivative weights");
    }
    warning.into_iter().for_each(|warning| console.warn(warning));
    Ok(converged)
}

enum Made {
    Analytic(SharedRule),
    Positive(PositiveRule),
}

impl Made {
    fn json(&self) -> String {
        let text = match self {
            Self::Analytic(rule) => rule.to_json(),
            Self::Positive(rule) => rule.to_json(),
        };
        text + "\n"
    }

    fn csv(&self) -> String {
        match self {
            Self::Analytic(rule) => rule.to_csv(),
            Self::Positive(rule) => rule.to_csv(),
        }
    }

    fn description(&self, is_saved: bool) -> Result<String> {
        match self {
            Self::Analytic(rule) => match rule.rules() {
                [one] => describe(one, rows_to_show(one.nodes().len(), is_saved)),
                _ => describe_shared(rule, is_saved),
            },
            Self::Positive(rule) => {
                describe_positive(rule, rows_to_show(rule.points().len(), is_saved))
            }
        }
    }
}

/// How many of so many `nodes` to list: none if they went to a file, and on a terminal no more than fit on it.
fn rows_to_show(nodes: usize, is_saved: bool) -> usize {
    match nodes {
        _ if is_saved => 0,
        all if all > SCREENFUL && std::io::stdout().is_terminal() => FIRST_ROWS,
        all => all,
    }
}

fn describe_shared(rule: &SharedRule, is_saved: bool) -> Result<String> {
    let (mut text, first) = (String::new(), &rule.rules()[0]);
    writeln!(
        text,
        "nodes       {} (degree {}, {} samples)",
        first.nodes().len(),
        first.degree(),
        first.samples()
    )?;
    writeln!(text, "converged   {}", if rule.converged() { "yes" } else { "no" })?;
    if let Some(margin) = first.margin() {
        writeln!(text, "margin      {margin}")?;
    }
    writeln!(text, "\nweight  converged  residual  data size  area check")?;
    for (number, one) in (1..).zip(rule.rules()) {
        let converged = if one.converged() { "yes" } else { "no" };
        writeln!(
            text,
            "{number:<7} {converged:<10} {:<9.2e} {:<10.2e} {:.2e}",
            one.residual(),
            one.data_size(),
            one.area_error()
        )?;
    }
    if !is_saved {
        writeln!(text, "\nUse -o FILE or --json for the nodes and weights.")?;
    }
    Ok(text)
}

fn describe_positive(rule: &PositiveRule, rows: usize) -> Result<String> {
    let mut text = String::new();
    writeln!(text, "nodes       {}, all inside and of positive weight", rule.points().len())?;
    writeln!(text, "degree      {}, for polynomials in x and y", rule.degree())?;
    writeln!(text, "moments     off by {:.1e} of the mass", rule.moment_error())?;
    if rows > 0 {
        writeln!(text, "\n{:<24} {:<24} weight", "x", "y")?;
    }
    for (z, weight) in rule.points().iter().zip(rule.weights()).take(rows) {
        writeln!(text, "{:<24?} {:<24?} {weight:?}", z.re, z.im)?;
    }
    if (1..rule.points().len()).contains(&rows) {
        writeln!(
            text,
            "… and {} more; use -o FILE, --json or a pipe for all",
            rule.points().len() - rows
        )?;
    }
    Ok(text)
}

fn describe(rule: &Rule, rows: usize) -> Result<String> {
    let mut text = String::new();
    writeln!(
        text,
        "nodes       {} (degree {}, {} samples)",
        rule.nodes().len(),
        rule.degree(),
        rule.samples()
    )?;
    writeln!(text, "converged   {}", if rule.converged() { "yes" } else { "no" })?;
    writeln!(
        text,
        "residual    {:.2e} in validation, {:.2e} in the fit, for data of size {:.2e}{}",
        rule.residual(),
        rule.fit_residual(),
        rule.data_size(),
        if rule.residual_norm() == Norm::Mean { ", as means along the boundary" } else { "" }
    )?;
    writeln!(text, "lambda      {}", crate::numeric::rounded(rule.lambda(), 4))?;
    writeln!(text, "area check  {:.2e}", rule.area_error())?;
    if let Some(margin) = rule.margin() {
        writeln!(text, "margin      {margin}")?;
    }
    for cluster in rule.clusters() {
        let moments: Vec<_> = cluster.moments.iter().map(|&moment| complex(moment)).collect();
        writeln!(
            text,
            "cluster     {} nodes at {}: separation {:.1e}, cancellation {:.1e}",
            cluster.members.len(),
            complex(cluster.center),
            cluster.separation,
            cluster.cancellation
        )?;
        writeln!(text, "  moments   {}", moments.join(", "))?;
    }
    if rows > 0 {
        writeln!(text, "\n{:<50} weight", "node")?;
        for (&node, &weight) in rule.nodes().iter().zip(rule.weights()).take(rows) {
            writeln!(text, "{:<50} {}", complex(node), complex(weight))?;
        }
        if rows < rule.nodes().len() {
            let more = rule.nodes().len() - rows;
            writeln!(text, "… and {more} more; use -o FILE, --json or a pipe for all")?;
        }
        for term in rule.derivatives() {
            writeln!(
                text,
                "{:<50} {} (derivative {})",
                complex(rule.nodes()[term.node]),
                complex(term.weight),
                term.order
            )?;
        }
    }
    Ok(text)
}
