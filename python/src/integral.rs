//! Integrals.

use crate::domain::{Domain, Plugins};
use crate::options::Options;
use crate::work::{Function, run};
use aaa_cubature::frontend::{self, FitOptions, FrontEnd, Remark, parse_formula};
use aaa_cubature::{Complex64, Integral, Result, Route};
use pyo3::prelude::*;

/// An integral, by the names of its fields in Python, with its warnings.
#[derive(IntoPyObject)]
pub struct Answer {
    value: Complex64,
    error_indicator: f64,
    converged: bool,
    nodes: usize,
    route: &'static str,
    margin: Option<f64>,
    warnings: Vec<String>,
}

impl Answer {
    pub fn new(integral: &Integral, options: &FitOptions) -> Result<Self> {
        let warning = |remark| match remark {
            Remark::Warning(warning) => Some(FrontEnd::Python.worded(warning)),
            Remark::Note(_) => None,
        };
        let route = match integral.route {
            Route::MarginRule => "margin-rule",
            Route::Contour => "contour",
            Route::Area => "area",
            _ => "rule",
        };
        let estimate = integral.estimate;
        Ok(Self {
            value: estimate.value,
            error_indicator: estimate.error_indicator,
            converged: estimate.converged,
            nodes: estimate.nodes,
            route,
            margin: integral.margin,
            warnings: frontend::remarks_on_integral(integral, options)?
                .into_iter()
                .filter_map(warning)
                .collect(),
        })
    }
}

#[pyfunction]
pub fn integrate(
    py: Python,
    domain: &Domain,
    integrand: Function,
    plugins: &Plugins,
    options: Options,
) -> PyResult<Answer> {
    run(py, options.threads, |host| {
        let (kernel, fit, nowhere) = (options.kernel(plugins, host)?, options.fit()?, Vec::new());
        let settings = fit.on(&nowhere, kernel.as_deref());
        let integral = match &integrand {
            Function::Formula(text) => {
                let formula = parse_formula(text, "formula")?;
                frontend::integrate(&domain.subject, settings, |cubature| {
                    cubature.integrate(&formula)
                })
            }
            Function::Python(function) => {
                frontend::integrate(&domain.subject, settings, |cubature| {
                    cubature.integrate_batches(host.batches(function))
                })
            }
        };
        Answer::new(&integral?, &fit)
    })
}
