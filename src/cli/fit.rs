//! The options that say how a rule is fitted, which `rule` and `integrate` share.

use super::console::Console;
use crate::frontend::{FitOptions, Formulas, Parameter, kernels, warn_of_cancelling};
use crate::plugin::Registry;
use crate::{Antiderivative, Boundary, Cubature, Method};
use anyhow::Result;
use clap::{Args, ValueEnum};

#[derive(Args, Default, PartialEq)]
#[command(next_help_heading = "Fit")]
pub(super) struct FitArguments {
    /// The weight, such as log:target=0.2+0.1i; several share one set of nodes [default: area]
    #[arg(long, value_name = "K")]
    pub kernel: Vec<String>,
    /// The weight as a formula, such as 'exp(-x^2-y^2)' or '1/abs(z)', in place of --kernel; may be repeated too
    #[arg(long, value_name = "FORMULA", allow_hyphen_values = true, conflicts_with = "kernel")]
    pub weight: Vec<String>,
    /// Give a name in the formulas and weights a value; may be repeated
    #[arg(long, value_name = "NAME=VALUE")]
    pub set: Vec<String>,
    /// For an integral, the error relative to its value; for a rule, the residual relative to its data [default: 1e-10]
    #[arg(long, value_name = "T", allow_hyphen_values = true)]
    pub tol: Option<f64>,
    /// Distance around the domain within which integrands are analytic; 0 for none
    #[arg(long, value_name = "D", allow_hyphen_values = true)]
    pub margin: Option<f64>,
    /// Fix the AAA degree, or give that of a positive rule
    #[arg(long, value_name = "N")]
    pub degree: Option<usize>,
    /// Fix the number of boundary samples
    #[arg(long, value_name = "M")]
    pub samples: Option<usize>,
    /// How the rule is fitted [default: lean; fast with --degree, --samples or --confluent]
    #[arg(long)]
    pub method: Option<MethodName>,
    /// Turn each confluent cluster into one node with derivative weights
    #[arg(long)]
    pub confluent: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum MethodName {
    Lean,
    Fast,
    Paper,
}

impl FitArguments {
    pub fn parameters(&self, console: &Console) -> Result<Vec<Parameter>> {
        let parameter = |assignment: &String| {
            let Some((name, value)) = assignment.split_once('=') else {
                anyhow::bail!("--set {assignment}: write a name and its value, as in --set a=0.5");
            };
            let value = crate::formula::constant(value)
                .map_err(|cause| cause.within(format_args!("--set {name}")))?;
            warn_of_cancelling(&format!("--set {name}"), &[value], &|remark| console.tell(remark));
            Ok((name.trim().into(), vec![value.value]))
        };
        self.set.iter().map(parameter).collect()
    }

    pub fn options(&self) -> FitOptions {
        let method = self.method.map(|name| match name {
            MethodName::Lean => Method::Lean,
            MethodName::Fast => Method::Fast,
            MethodName::Paper => Method::Paper,
        });
        let Self { tol: tolerance, margin, degree, samples, confluent, .. } = *self;
        FitOptions {
            tolerance,
            margin,
            degree,
            samples,
            method,
            confluent,
            ..FitOptions::default()
        }
    }
}

/// The weights that the arguments name, of which there may be none.
pub(super) fn weights(
    fit: &FitArguments,
    parameters: &[Parameter],
    registry: &Registry,
    console: &Console,
) -> Result<Vec<Box<dyn Antiderivative>>> {
    let names = Formulas::new(&[], parameters)?;
    let mut weights = kernels(&fit.kernel, registry, &|remark| console.tell(remark))?;
    for text in &fit.weight {
        weights.push(Box::new(names.bound_weight(text)?));
    }
    Ok(weights)
}

/// Hands `work` the settings that the `options` and the first of the `weights` describe, with progress shown.
pub(super) fn with_cubature<T>(
    boundary: &dyn Boundary,
    weights: &[Box<dyn Antiderivative>],
    options: FitOptions,
    console: &Console,
    work: impl FnOnce(Cubature) -> Result<T>,
) -> Result<T> {
    let progress = console.fitting(options.tolerance());
    let mut cubature = options.on(boundary, weights.first().map(|weight| &**weight));
    cubature.settings.progress = Some(&progress);
    work(cubature)
}
