//! Integrals.

use crate::domain::{Domain, Plugins};
use crate::options::Options;
use crate::work::{Callable, check_threads, run, run_alone};
use aaa_cubature::frontend::{self, FitOptions, Formulas, FrontEnd, Remark};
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
            Route::Radial => "radial",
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

/// Formulas or a function.
#[derive(FromPyObject)]
pub enum Integrand {
    Formulas(Vec<String>),
    Function(Callable),
}

/// An answer for each formula, or for each component of a function.
#[pyfunction]
pub fn integrate(
    py: Python,
    domain: &Domain,
    integrand: Integrand,
    plugins: &Plugins,
    options: Options,
) -> PyResult<Vec<Answer>> {
    let subject = &domain.subject;
    let (fit, formulas) = run_alone(py, true, || {
        let Integrand::Formulas(texts) = &integrand else {
            return Ok((options.fit()?, vec![]));
        };
        Ok((options.fit()?, Formulas::new(texts, &options.parameters())?.bound()?))
    })?;
    let answers = |integrals: Vec<Integral>| {
        integrals.iter().map(|integral| Answer::new(integral, &fit)).collect()
    };
    check_threads(options.threads)?;
    if !formulas.is_empty()
        && !options.has_weight()
        && let Some(integrals) = frontend::integrate_briefly(subject, &fit, &formulas)
    {
        return run_alone(py, true, || answers(integrals));
    }
    run(py, options.threads, |host| {
        let (kernel, nowhere) = (options.kernel(plugins, host)?, Vec::new());
        let settings = fit.on(&nowhere, kernel.as_deref());
        answers(match &integrand {
            Integrand::Formulas(texts) => {
                frontend::integrate_formulas(subject, settings, texts, &formulas)
            }
            Integrand::Function(Callable(function)) => {
                let mut call = |xs: &[f64], ys: &[f64], values: &mut _| {
                    *values = host.call(function, None, [xs, ys])
                };
                let center = options.center.as_ref().and_then(|center| center.0.first().copied());
                frontend::integrate_function(subject, settings, &mut call, center)
            }
        }?)
    })
}
