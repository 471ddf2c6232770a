//! Rules. Python reads their numbers from their JSON.

use crate::domain::{Domain, Plugins};
use crate::integral::{Answer, parameters};
use crate::options::Options;
use crate::shapes::Points;
use crate::work::run;
use aaa_cubature::Complex64;
use aaa_cubature::frontend::{self, FitOptions, Formulas, FrontEnd, Subject};
use aaa_cubature::report::output;
use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;
use std::path::PathBuf;

type Array<'py> = Bound<'py, PyArray1<Complex64>>;

#[pyclass(frozen)]
pub struct Rule(pub aaa_cubature::Rule);

#[pymethods]
impl Rule {
    #[staticmethod]
    fn fit(py: Python, domain: &Domain, plugins: &Plugins, options: Options) -> PyResult<Self> {
        run(py, options.threads, |host| {
            let kernel = options.kernel(plugins, host)?;
            options.fit()?.on(domain.subject.boundary()?, kernel.as_deref()).fit().map(Self)
        })
    }

    /// The saved rule that a domain's name stood for, if it did.
    #[staticmethod]
    fn saved_in(domain: &Domain) -> Option<Self> {
        let Subject::Rule(rule) = &domain.subject else { return None };
        Some(Self((**rule).clone()))
    }

    #[staticmethod]
    fn read(py: Python, path: PathBuf) -> PyResult<Self> {
        run(py, Some(1), |_| frontend::read_rule(&path).map(Self))
    }

    #[staticmethod]
    fn from_json(py: Python, text: &str) -> PyResult<Self> {
        run(py, Some(1), |_| aaa_cubature::Rule::from_json(text).map(Self))
    }

    fn to_json(&self) -> String {
        self.0.to_json()
    }

    fn save(&self, py: Python, path: PathBuf, as_csv: bool) -> PyResult<()> {
        run(py, Some(1), |_| {
            output::write(&path, &if as_csv { self.0.to_csv() } else { self.0.to_json() + "\n" })
        })
    }

    fn points_and_weights<'py>(&self, py: Python<'py>) -> (Array<'py>, Array<'py>) {
        let (points, weights): (Vec<_>, Vec<_>) = self.0.points_and_weights().into_iter().unzip();
        (points.into_pyarray(py), weights.into_pyarray(py))
    }

    fn error_indicator(&self) -> f64 {
        self.0.error_indicator(|_| Complex64::ONE)
    }

    fn integrate(
        &self,
        py: Python,
        texts: Vec<String>,
        given: Vec<(String, Points)>,
        threads: Option<i64>,
    ) -> PyResult<Vec<Answer>> {
        run(py, threads, |_| {
            let answer =
                |formula| Answer::new(&self.0.integrate_formula(formula)?, &FitOptions::default());
            Formulas::new(&texts, &parameters(&given))?.bound()?.iter().map(answer).collect()
        })
    }

    /// The warning if it has not converged. It was fitted with these `options`.
    fn warning(&self, options: Options) -> Option<String> {
        let warning = frontend::warning_on_rule(&self.0, &options.fit().unwrap_or_default());
        warning.map(|warning| FrontEnd::Python.worded(warning))
    }

    /// The contour on which it was fitted, as closed polylines.
    fn contour<'py>(&self, py: Python<'py>) -> PyResult<Vec<Array<'py>>> {
        let lines = run(py, Some(1), |_| Subject::Rule(Box::new(self.0.clone())).polylines())?;
        Ok(lines.into_iter().map(|line| line.into_pyarray(py)).collect())
    }
}
