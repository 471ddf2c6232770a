//! `cubature rule`.

use super::console::{Console, complex, has_extension, open_outputs};
use super::domain::DomainArguments;
use super::fit::{FitArguments, with_cubature};
use super::picture;
use crate::frontend::warning_on_rule;
use crate::plugin::Registry;
use crate::{Norm, Rule};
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
    let (rule, region) = with_cubature(
        subject.boundary()?,
        &arguments.fit,
        arguments.fit.options(),
        registry,
        console,
        |cubature| {
            let region = cubature.checked_region()?;
            Ok((cubature.fit_on(&region)?, region))
        },
    )?;

    if let Some(output) = output {
        output.finish_with(&if as_csv { rule.to_csv() } else { rule.to_json() + "\n" })?;
    }
    if let Some(picture) = picture {
        picture.finish_with(&picture::of_rule(&rule, &region, &arguments.domain.domain)?)?;
    }
    let text = if arguments.json {
        rule.to_json() + "\n"
    } else {
        describe(&rule, rows_to_show(&rule, path.is_some()))?
    };
    console.print(text.as_bytes())?;
    if !rule.clusters().is_empty() {
        console.note("note: some nodes nearly coincide and their weights cancel; --confluent makes them one node with derivative weights");
    }
    if let Some(warning) = warning_on_rule(&rule, &arguments.fit.options()) {
        console.warn(warning);
    }
    Ok(rule.converged())
}

/// How many nodes to list: none if they went to a file, and on a terminal no more than fit on it.
fn rows_to_show(rule: &Rule, is_saved: bool) -> usize {
    match rule.nodes().len() {
        _ if is_saved => 0,
        all if all > SCREENFUL && std::io::stdout().is_terminal() => FIRST_ROWS,
        all => all,
    }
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
