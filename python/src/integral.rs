//! Integrals.

use crate::domain::{Domain, Plugins, with_warnings};
use crate::many::Shapes;
use crate::options::Options;
use crate::work::{Callable, Host, check_threads, run, run_alone};
use aaa_cubature::frontend::{self, FitOptions, Formulas, FrontEnd, Over, Remark};
use aaa_cubature::{Complex64, Formula, Integral, Result, Route};
use numpy::PyReadonlyArray1;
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

/// An integrand with its options, which have passed their checks.
struct Task<'a> {
    integrand: &'a Integrand,
    formulas: Vec<Formula>,
    options: &'a Options,
    fit: FitOptions,
}

impl<'a> Task<'a> {
    fn new(py: Python, integrand: &'a Integrand, options: &'a Options) -> PyResult<Self> {
        run_alone(py, true, || {
            let fit = options.fit()?;
            let formulas = match integrand {
                Integrand::Formulas(texts) => {
                    Formulas::new(texts, &options.parameters())?.bound()?
                }
                Integrand::Function(_) => vec![],
            };
            Ok(Self { integrand, formulas, options, fit })
        })
    }

    fn answers(&self, integrals: &[Integral]) -> Result<Vec<Answer>> {
        integrals.iter().map(|integral| Answer::new(integral, &self.fit)).collect()
    }

    fn run(&self, over: Over, plugins: &Plugins, host: &Host) -> Result<Vec<Answer>> {
        let (kernel, nowhere) = (self.options.kernel(plugins, host)?, Vec::new());
        let settings = self.fit.on(&nowhere, kernel.as_deref());
        self.answers(&match self.integrand {
            Integrand::Formulas(texts) => {
                frontend::integrate_formulas(over, settings, texts, &self.formulas)
            }
            Integrand::Function(Callable(function)) => {
                let mut call = |xs: &[f64], ys: &[f64], values: &mut _| {
                    *values = host.call(function, None, [xs, ys])
                };
                let center =
                    self.options.center.as_ref().and_then(|center| center.0.first().copied());
                frontend::integrate_function(over, settings, &mut call, center)
            }
        }?)
    }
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
    let (subject, task) = (&domain.subject, Task::new(py, &integrand, &options)?);
    check_threads(options.threads)?;
    if !task.formulas.is_empty()
        && !options.has_weight()
        && let Some(integrals) = frontend::integrate_briefly(subject, &task.fit, &task.formulas)
    {
        return run_alone(py, true, || task.answers(&integrals));
    }
    run(py, options.threads, |host| task.run(Over::Subject(subject), plugins, host))
}

/// The same for the sum over `shapes`, each times one of the `numbers`. The warnings of their reader come with it.
#[pyfunction]
pub fn integrate_bodies(
    py: Python,
    shapes: Shapes,
    numbers: PyReadonlyArray1<Complex64>,
    smooth: bool,
    integrand: Integrand,
    plugins: &Plugins,
    options: Options,
) -> PyResult<(Vec<Answer>, Vec<String>)> {
    let (source, numbers) = (shapes.source(smooth)?, numbers.as_slice()?);
    let task = Task::new(py, &integrand, &options)?;
    run(py, options.threads, |host| {
        let mut single = None;
        let (many, warnings) = with_warnings(|tell| {
            source.open(&mut single, smooth, &Formulas::new(&[], &[])?, plugins, tell)
        })?;
        Ok((task.run(Over::Bodies(&many, numbers), plugins, host)?, warnings))
    })
}
