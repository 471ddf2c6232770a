//! The options that say how a rule is fitted, which `rule` and `integrate` share.

use super::console::Console;
use crate::frontend::{FitOptions, parse_formula};
use crate::plugin::Registry;
use crate::{Boundary, Cubature, Method, Weight};
use anyhow::Result;
use clap::{Args, ValueEnum};

#[derive(Args, Default, PartialEq)]
#[command(next_help_heading = "Fit")]
pub(super) struct FitArguments {
    /// The weight, such as log:target=0.2+0.1i [default: area]
    #[arg(long, value_name = "K")]
    pub kernel: Option<String>,
    /// The weight as a formula, such as 'exp(-x^2-y^2)' or '1/abs(z)', in place of --kernel
    #[arg(long, value_name = "FORMULA", allow_hyphen_values = true, conflicts_with = "kernel")]
    pub weight: Option<String>,
    /// For an integral, the error relative to its value; for a rule, the residual relative to its data [default: 1e-10]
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

/// Hands `work` the settings that the `options` and the weight in `fit` describe, with progress shown.
pub(super) fn with_cubature<T>(
    boundary: &dyn Boundary,
    fit: &FitArguments,
    options: FitOptions,
    registry: &Registry,
    console: &Console,
    work: impl FnOnce(Cubature) -> Result<T>,
) -> Result<T> {
    let kernel = fit.kernel.as_deref().map(|name| registry.kernel(name)).transpose()?;
    let weight = fit.weight.as_deref().map(|text| parse_formula(text, "weight")).transpose()?;
    let kernel = kernel.or(weight.map(|formula| Box::new(Weight::from(formula)) as _));
    let progress = console.fitting(options.tolerance());
    let mut cubature = options.on(boundary, kernel.as_deref());
    cubature.settings.progress = Some(&progress);
    work(cubature)
}
