//! `cubature rule`.

use super::args::{FitArguments, RuleArguments};
use super::console::{Console, complex, has_extension, open_outputs};
use crate::geometry::Region;
use crate::plot::{self, Colour, Line, Mark, Panel, Scale, Style};
use crate::plugin::Registry;
use crate::rule::suggested_margin;
use crate::{Boundary, Complex64, Cubature, Rule, Stop};
use anyhow::Result;
use std::fmt::Write;
use std::path::Path;

/// Hands `work` the settings that the arguments describe, with progress shown.
pub(super) fn with_cubature<T>(
    boundary: &dyn Boundary,
    fit: &FitArguments,
    registry: &Registry,
    console: &Console,
    work: impl FnOnce(Cubature) -> crate::Result<T>,
) -> Result<T> {
    let kernel = fit.kernel.as_deref().map(|name| registry.kernel(name)).transpose()?;
    let progress = console.fitting(fit.tolerance());
    let mut cubature = fit.configure(Cubature::on(boundary));
    cubature.kernel = kernel.as_deref();
    cubature.settings.progress = Some(&progress);
    Ok(work(cubature)?)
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
    let boundary = arguments.domain.boundary(registry, console)?;
    let (rule, region) =
        with_cubature(&*boundary, &arguments.fit, registry, console, |cubature| {
            let region = cubature.checked_region()?;
            Ok((cubature.fit_on(&region)?, region))
        })?;

    if let Some(output) = output {
        output.finish_with(&if as_csv { rule.to_csv() } else { rule.to_json() + "\n" })?;
    }
    if let Some(picture) = picture {
        picture.finish_with(&draw(&rule, &region, &arguments.domain.domain)?)?;
    }
    let text =
        if arguments.json { rule.to_json() + "\n" } else { describe(&rule, path.is_none())? };
    console.print(text.as_bytes())?;
    if !rule.clusters().is_empty() {
        console.note("note: some nodes nearly coincide and their weights cancel; --confluent makes them one node with derivative weights");
    }
    if !rule.converged() {
        let remedy = match rule.stop() {
            Stop::RoundingFloor => {
                "that is the rounding of the data; loosen --tol, or move the domain to the origin"
                    .into()
            }
            _ if arguments.fit.degree.is_some() || arguments.fit.samples.is_some() => {
                "raise --degree and --samples, or leave them out".into()
            }
            _ => format!(
                "loosen --tol or, if your integrands are analytic that far around the domain, try --margin {}",
                suggested_margin(&region)
            ),
        };
        console.warn(format_args!(
            "the tolerance was not reached: the relative residual is {:.1e}; {remedy}",
            rule.residual() / rule.data_size()
        ));
    }
    Ok(rule.converged())
}

fn describe(rule: &Rule, with_nodes: bool) -> Result<String> {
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
        "residual    {:.2e} in validation, {:.2e} in the fit, for data of size {:.2e}",
        rule.residual(),
        rule.fit_residual(),
        rule.data_size()
    )?;
    writeln!(text, "lambda      {}", crate::number::rounded(rule.lambda(), 4))?;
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
    if with_nodes {
        writeln!(text, "\n{:<50} weight", "node")?;
        for (&node, &weight) in rule.nodes().iter().zip(rule.weights()) {
            writeln!(text, "{:<50} {}", complex(node), complex(weight))?;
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

fn draw(rule: &Rule, region: &Region, title: &str) -> Result<String> {
    let mut layers = vec![(Style::outline(), region.polylines())];
    if rule.margin().is_some() {
        layers.push((
            Style {
                label: "margin contour Γ".into(),
                colour: Colour::Green,
                line: Some(Line::Dashed),
                mark: None,
            },
            rule.contour.polylines(),
        ));
    }
    layers.push((
        Style::marked("exterior poles", Colour::Grey, Mark::Dot),
        vec![rule.exterior_poles().to_vec()],
    ));
    layers.push((Style::marked("nodes", Colour::Blue, Mark::Dot), vec![rule.nodes().to_vec()]));

    let point = |degree: usize, error: f64| Complex64::new(degree as f64, error / rule.data_size());
    let line = |label: &str, colour, line| Style {
        label: label.into(),
        colour,
        line: Some(line),
        mark: None,
    };
    let goal = rule.record.tolerance * rule.data_size();
    let convergence = vec![
        (
            line("AAA", Colour::Blue, Line::Solid),
            vec![
                rule.history()
                    .iter()
                    .enumerate()
                    .map(|(degree, &error)| point(degree, error))
                    .collect(),
            ],
        ),
        (
            line("tolerance", Colour::Black, Line::Dotted),
            vec![vec![point(0, goal), point(rule.degree(), goal)]],
        ),
        (
            Style::marked("validated", Colour::Red, Mark::Square),
            vec![vec![point(rule.degree(), rule.residual())]],
        ),
    ];
    Ok(plot::svg(
        title,
        &[
            Panel::shape(layers),
            Panel {
                scale: Scale::LogY,
                labels: ["degree", "relative residual"],
                layers: convergence,
                ..Panel::default()
            },
        ],
    )?)
}
