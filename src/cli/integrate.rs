//! `cubature integrate`.

use super::console::{Console, Destination, complex, has_extension, open_outputs};
use super::domain::{BodyArguments, DomainArguments};
use super::fit::{FitArguments, weights, with_cubature};
use super::rows::{Label, ResultRow, RowWriter, as_json};
use crate::frontend::{self, FitOptions, Formulas, Remark};
use crate::numeric::rounded;
use crate::plugin::Registry;
use crate::{Antiderivative, Estimate, Integral, Route};
use anyhow::Result;
use clap::Args;
use std::path::{Path, PathBuf};

#[derive(Args)]
pub(super) struct IntegrateArguments {
    #[command(flatten)]
    pub domain: DomainArguments,
    /// The integrand, in z = x + iy, such as 'exp(z)/(1.6-z)' or 'exp(-x^2-y^2)'
    #[arg(allow_hyphen_values = true)]
    pub formula: String,
    /// More integrands; the result is then a CSV
    #[arg(value_name = "FORMULA")]
    pub more: Vec<String>,
    /// Give a CSV row for each feature, row, segment or element of the file, whose properties a formula may name
    #[arg(long, conflicts_with = "per_body")]
    pub each: bool,
    /// An error that is allowed however small the value is; --tol may then be 0
    #[arg(long, value_name = "A", default_value_t = 0.0, allow_hyphen_values = true)]
    pub atol: f64,
    /// Evaluate each integrand at no more points than this on each shape
    #[arg(long, value_name = "N")]
    pub max_evaluations: Option<usize>,
    /// Print the result as JSON
    #[arg(long)]
    pub json: bool,
    /// Write the result to a file: CSV, or JSON if its name ends in .json
    #[arg(short, long, value_name = "FILE.csv")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub bodies: BodyArguments,
    #[command(flatten)]
    pub fit: FitArguments,
}

impl IntegrateArguments {
    pub fn options(&self) -> FitOptions {
        FitOptions {
            absolute_tolerance: self.atol,
            max_evaluations: self.max_evaluations,
            ..self.fit.options()
        }
    }

    fn texts(&self) -> Vec<String> {
        [&self.formula].into_iter().chain(&self.more).map(|text| text.trim().into()).collect()
    }
}

pub(super) fn run(
    arguments: &IntegrateArguments,
    registry: &Registry,
    console: &Console,
) -> Result<bool> {
    let (texts, parameters) = (arguments.texts(), arguments.fit.parameters(console)?);
    let formulas = Formulas::new(&texts, &parameters)?;
    let output = arguments.output.as_deref();
    let [file, _] = open_outputs(output, None, &[Path::new(&arguments.domain.domain)])?;
    let is_json = arguments.json || output.is_some_and(|path| has_extension(path, "json"));
    let mut destination = Destination { file, console };
    if arguments.each {
        let FitArguments { kernel, weight, .. } = &arguments.fit;
        anyhow::ensure!(
            kernel.len() + weight.len() <= 1,
            "--each takes one weight; for more, multiply each into a formula of its own"
        );
        let formulas = formulas.with_weight(weight.first().map(String::as_str))?;
        let weights = frontend::kernels(kernel, registry, &|remark| console.tell(remark))?;
        return with_cubature(&Vec::new(), &weights, arguments.options(), console, |settings| {
            super::each::run(
                &arguments.domain,
                arguments.options(),
                &formulas,
                settings,
                RowWriter::new(destination, is_json, false),
                registry,
                console,
            )
        });
    }

    let weights = weights(&arguments.fit, &parameters, registry, console)?;
    let integrals = integrals(arguments, &formulas, &weights, registry, console)?;
    let remarks = integrals
        .iter()
        .map(|integral| frontend::remarks_on_integral(integral, &arguments.options()));
    let remarks = remarks.collect::<crate::Result<Vec<_>>>()?;
    let per_formula = integrals.len() / texts.len();
    let row = |k: usize| ResultRow {
        shape: Label::Number(1),
        formula: &texts[k / per_formula],
        weight: (per_formula > 1).then_some(k % per_formula + 1),
        integral: Ok(integrals[k].clone()),
    };
    match &integrals[..] {
        [integral] if is_json || output.is_none() => {
            let text = if is_json { as_json(integral).to_string() } else { described(integral) };
            destination.write((text + "\n").as_bytes())?;
            destination.finish()?;
        }
        _ => {
            let mut rows = RowWriter::new(destination, is_json, per_formula > 1);
            rows.append((0..integrals.len()).map(row))?;
            rows.finish()?;
        }
    }
    for (k, remarks) in remarks.into_iter().enumerate() {
        let ResultRow { formula, weight, .. } = row(k);
        let name = format!(
            "`{formula}`{}",
            weight.map_or(String::new(), |number| format!(", weight {number}"))
        );
        for remark in remarks {
            console.tell(match remark {
                Remark::Warning(warning) if integrals.len() > 1 => {
                    Remark::Warning(format!("{name}: {warning}"))
                }
                remark => remark,
            });
        }
    }
    Ok(integrals.iter().all(|integral| integral.estimate.converged))
}

/// For each of the `formulas`, its integral over one domain with each of the `weights`, or of those of a rule.
fn integrals(
    arguments: &IntegrateArguments,
    formulas: &Formulas,
    weights: &[Box<dyn Antiderivative>],
    registry: &Registry,
    console: &Console,
) -> Result<Vec<Integral>> {
    let (texts, formulas, options) = (formulas.texts(), formulas.bound()?, arguments.options());
    let subject =
        arguments.domain.subject_for(&texts.join(" "), &arguments.bodies, registry, console)?;
    anyhow::ensure!(
        !subject.is_rule() || (weights.is_empty() && options == FitOptions::default()),
        "a saved rule is already fitted; leave out --kernel, --tol and the other fit options, or give the domain"
    );
    let with_weight = |k: usize| {
        with_cubature(&Vec::new(), &weights[k..], options, console, |settings| {
            Ok(frontend::integrate_formulas(
                frontend::Over::Subject(&subject),
                settings,
                texts,
                &formulas,
            )?)
        })
    };
    let by_weight = (0..weights.len().max(1)).map(with_weight).collect::<Result<Vec<_>>>()?;
    Ok((0..by_weight[0].len())
        .flat_map(|k| by_weight.iter().map(move |all| all[k].clone()))
        .collect())
}

fn described(integral: &Integral) -> String {
    let Estimate { value, error_indicator, nodes, .. } = integral.estimate;
    let how = match (integral.route, integral.margin) {
        (Route::Area, _) => " over the area".into(),
        (Route::Radial, _) => " along the distance".into(),
        (Route::Contour, _) => " on the boundary".into(),
        (_, Some(margin)) => format!(", margin {}", rounded(margin, 3)),
        _ => String::new(),
    };
    format!(
        "{}\nerror indicator {error_indicator:.1e}, {nodes} node{}{how}",
        complex(value),
        if nodes == 1 { "" } else { "s" }
    )
}
