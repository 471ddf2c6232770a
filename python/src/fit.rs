//! The options of a fit, and the integrals and certificates that take them.

use crate::domain::{Domain, Plugins};
use crate::rule::Rule;
use crate::work::{Function, Host, run};
use aaa_cubature::frontend::{Subject, certify_file};
use aaa_cubature::{
    Antiderivative, Boundary, Complex64, Cubature, Error, ErrorKind, Formula, Integral, Method,
    Result, Route, Weight,
};
use numpy::{PyArrayMethods, PyReadonlyArray1};
use pyo3::prelude::*;
use std::path::PathBuf;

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
}

pub fn invalid(message: &str) -> Error {
    Error::new(ErrorKind::Invalid, message)
}

/// Parses a formula. An error says which `role` it has.
pub fn formula(text: &str, role: &str) -> Result<Formula> {
    text.parse().map_err(|cause: Error| Error::new(cause.kind(), format!("in the {role}: {cause}")))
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
                Box::new(Weight::from(formula(text, "weight")?))
            }
            (None, Some(Function::Python(function))) => {
                Box::new(Weight::from_batches(host.batches(function)))
            }
        }))
    }

    pub fn on<'a>(
        &self,
        boundary: &'a dyn Boundary,
        kernel: Option<&'a dyn Antiderivative>,
    ) -> Result<Cubature<'a>> {
        let method = match self.method.as_deref() {
            None if self.degree.is_some() || self.samples.is_some() || self.confluent => {
                Method::Fast
            }
            None | Some("lean") => Method::Lean,
            Some("fast") => Method::Fast,
            Some("paper") => Method::Paper,
            Some(_) => return Err(invalid("the method must be 'lean', 'fast' or 'paper'")),
        };
        let cubature =
            Cubature::on(boundary).tolerance(self.tol).method(method).confluent(self.confluent);
        let cubature = kernel.into_iter().fold(cubature, Cubature::kernel);
        let cubature = self.margin.into_iter().fold(cubature, Cubature::margin);
        let cubature = self.degree.into_iter().fold(cubature, Cubature::degree);
        Ok(self.samples.into_iter().fold(cubature, Cubature::samples))
    }
}

/// An integral, by the names of its fields in Python.
#[derive(IntoPyObject)]
pub struct Answer {
    value: Complex64,
    error_indicator: f64,
    converged: bool,
    nodes: usize,
    route: &'static str,
    margin: Option<f64>,
    shortfall: Option<String>,
}

impl TryFrom<Integral> for Answer {
    type Error = Error;

    fn try_from(Integral { estimate, route, margin, shortfall, .. }: Integral) -> Result<Self> {
        if !(estimate.value.is_finite() && estimate.error_indicator.is_finite()) {
            return Err(invalid("the integral overflows; scale the integrand or the domain"));
        }
        let route = match route {
            Route::MarginRule => "margin-rule",
            Route::Contour => "contour",
            Route::Area => "area",
            _ => "rule",
        };
        Ok(Self {
            value: estimate.value,
            error_indicator: estimate.error_indicator,
            converged: estimate.converged,
            nodes: estimate.nodes,
            route,
            margin,
            shortfall,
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
        let kernel = options.kernel(plugins, host)?;
        let over = |boundary: &dyn Boundary| {
            let cubature = options.on(boundary, kernel.as_deref())?;
            match &integrand {
                Function::Formula(text) => cubature.integrate(&formula(text, "formula")?),
                Function::Python(function) => cubature.integrate_batches(host.batches(function)),
            }
        };
        let integral = match &domain.subject {
            Subject::Bodies(bodies) => bodies.integrate(|body| over(body)),
            subject => over(subject.boundary()?),
        };
        integral?.try_into()
    })
}

/// The forms in which a rule is certified.
#[derive(FromPyObject)]
pub enum Terms<'py> {
    Rule(Py<Rule>),
    Nodes(PyReadonlyArray1<'py, Complex64>, PyReadonlyArray1<'py, Complex64>),
    File(PathBuf),
}

/// The bound and the number of panels.
#[pyfunction]
pub fn certify(
    py: Python,
    domain: &Domain,
    terms: Terms,
    plugins: &Plugins,
    kernel: &str,
    threads: Option<i64>,
) -> PyResult<(f64, usize)> {
    let with = |prove: &(dyn Fn(&Cubature) -> Result<aaa_cubature::Certificate> + Sync)| {
        run(py, threads, |_| {
            let kernel = plugins.registry.kernel(kernel)?;
            prove(&Cubature::on(domain.subject.boundary()?).kernel(&*kernel))
        })
    };
    let certificate = match terms {
        Terms::Rule(rule) => with(&|cubature| cubature.certify(&rule.get().0)),
        Terms::Nodes(nodes, weights) => {
            let (nodes, weights) = (nodes.to_vec()?, weights.to_vec()?);
            with(&|cubature| cubature.certify_nodes(&nodes, &weights))
        }
        Terms::File(path) => with(&|cubature| Ok(certify_file(cubature, &path)?.0)),
    }?;
    Ok((certificate.bound, certificate.panels))
}
