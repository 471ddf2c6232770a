//! The options of a fit or an integral.

use crate::domain::Plugins;
use crate::shapes::Points;
use crate::work::{Function, Host, invalid};
use aaa_cubature::frontend::{self, FitOptions, Formulas, Parameter};
use aaa_cubature::{Antiderivative, Method, Result, Weight};
use pyo3::prelude::*;

#[derive(FromPyObject)]
pub struct Options {
    kernel: Option<String>,
    weight: Option<Function>,
    tol: f64,
    margin: Option<f64>,
    degree: Option<usize>,
    samples: Option<usize>,
    method: Option<String>,
    confluent: bool,
    pub threads: Option<i64>,
    atol: f64,
    max_evaluations: Option<usize>,
    /// The values of the names in formulas and weights.
    params: Vec<(String, Points)>,
    pub center: Option<Points>,
}

pub fn parameters(given: &[(String, Points)]) -> Vec<Parameter> {
    given.iter().map(|(name, values)| (name.clone(), values.0.clone())).collect()
}

/// The weights that `kernels` name, or else those that are `given`.
pub fn weights(
    kernels: &[String],
    given: &[&Function],
    parameters: &[Parameter],
    plugins: &Plugins,
    host: &Host,
) -> Result<Vec<Box<dyn Antiderivative>>> {
    if !kernels.is_empty() && !given.is_empty() {
        return Err(invalid("a weight takes the place of a kernel; give only one"));
    }
    let weight = |given: &&Function| {
        Ok(Box::new(match given {
            Function::Formula(text) => Formulas::new(&[], parameters)?.bound_weight(text)?,
            Function::Python(function) => Weight::from_batches(host.batches(function)),
        }) as _)
    };
    let named = frontend::kernels(kernels, &plugins.registry, &|remark| host.tell(remark))?;
    named.into_iter().map(Ok).chain(given.iter().map(weight)).collect()
}

impl Options {
    pub fn kernel(
        &self,
        plugins: &Plugins,
        host: &Host,
    ) -> Result<Option<Box<dyn Antiderivative>>> {
        Ok(weights(
            self.kernel.as_slice(),
            &self.weight.iter().collect::<Vec<_>>(),
            &self.parameters(),
            plugins,
            host,
        )?
        .pop())
    }

    pub fn parameters(&self) -> Vec<Parameter> {
        parameters(&self.params)
    }

    /// The weight, if it is a formula and no kernel is named beside it.
    pub fn weight_formula(&self) -> Option<&str> {
        match (&self.weight, &self.kernel) {
            (Some(Function::Formula(text)), None) => Some(text),
            _ => None,
        }
    }

    pub fn has_weight(&self) -> bool {
        self.kernel.is_some() || self.weight.is_some()
    }

    pub fn fit(&self) -> Result<FitOptions> {
        let method = match self.method.as_deref() {
            None => None,
            Some("lean") => Some(Method::Lean),
            Some("fast") => Some(Method::Fast),
            Some("paper") => Some(Method::Paper),
            Some(_) => return Err(invalid("the method must be 'lean', 'fast' or 'paper'")),
        };
        let Self { margin, degree, samples, confluent, max_evaluations, .. } = *self;
        Ok(FitOptions {
            tolerance: Some(self.tol),
            absolute_tolerance: self.atol,
            max_evaluations,
            margin,
            degree,
            samples,
            method,
            confluent,
        })
    }
}
