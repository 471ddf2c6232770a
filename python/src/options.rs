//! The options of a fit or an integral.

use crate::domain::Plugins;
use crate::work::{Function, Host, invalid};
use aaa_cubature::frontend::{FitOptions, parse_formula};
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
}

impl Options {
    pub fn kernel(
        &self,
        plugins: &Plugins,
        host: &Host,
    ) -> Result<Option<Box<dyn Antiderivative>>> {
        Ok(Some(match (&self.kernel, &self.weight) {
            (None, None) => return Ok(None),
            (Some(_), Some(_)) => {
                return Err(invalid("a weight takes the place of a kernel; give only one"));
            }
            (Some(name), None) => plugins.registry.kernel(name)?,
            (None, Some(Function::Formula(text))) => {
                Box::new(Weight::from(parse_formula(text, "weight")?))
            }
            (None, Some(Function::Python(function))) => {
                Box::new(Weight::from_batches(host.batches(function)))
            }
        }))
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
