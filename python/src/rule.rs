//! Rules of every kind. Python reads their numbers from their JSON.

use crate::domain::{Domain, Plugins};
use crate::integral::Answer;
use crate::options::{Options, parameters};
use crate::shapes::Points;
use crate::work::{Function, run};
use aaa_cubature::frontend::{self, FitOptions, Formulas, FrontEnd, Subject};
use aaa_cubature::report::output;
use aaa_cubature::{Complex64, PositiveRule, SharedRule};
use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;
use std::path::PathBuf;

type Array<'py> = Bound<'py, PyArray1<Complex64>>;

enum Kind {
    Analytic(SharedRule),
    Positive(PositiveRule),
}

#[pyclass(frozen)]
pub struct Rule(Kind);

impl Rule {
    fn of(subject: &Subject) -> Option<Self> {
        match subject {
            Subject::Rule(rule) => Some(Self(Kind::Analytic(rule.clone()))),
            Subject::Positive(rule) => Some(Self(Kind::Positive(rule.clone()))),
            _ => None,
        }
    }

    pub fn subject(&self) -> Subject {
        match &self.0 {
            Kind::Analytic(rule) => Subject::Rule(rule.clone()),
            Kind::Positive(rule) => Subject::Positive(rule.clone()),
        }
    }

    /// The rule of each weight, if it is for analytic integrands.
    fn analytic(&self) -> &[aaa_cubature::Rule] {
        match &self.0 {
            Kind::Analytic(rule) => rule.rules(),
            Kind::Positive(_) => &[],
        }
    }
}

#[pymethods]
impl Rule {
    #[staticmethod]
    fn fit(
        py: Python,
        domain: &Domain,
        kernels: Vec<String>,
        weights: Vec<Function>,
        plugins: &Plugins,
        options: Options,
    ) -> PyResult<Self> {
        run(py, options.threads, |host| {
            let weights = crate::options::weights(
                &kernels,
                &weights.iter().collect::<Vec<_>>(),
                &options.parameters(),
                plugins,
                host,
            )?;
            let settings = options.fit()?.on(domain.subject.boundary()?, None);
            Ok(Self(Kind::Analytic(frontend::fit_shared(settings, &weights, &kernels)?)))
        })
    }

    #[staticmethod]
    fn positive(
        py: Python,
        domain: &Domain,
        degree: usize,
        plugins: &Plugins,
        options: Options,
    ) -> PyResult<Self> {
        run(py, options.threads, |host| {
            let kernel = options.kernel(plugins, host)?;
            let settings = FitOptions::default().on(domain.subject.boundary()?, kernel.as_deref());
            Ok(Self(Kind::Positive(settings.fit_positive(degree)?)))
        })
    }

    /// The saved rule that a domain's name stood for, if it did.
    #[staticmethod]
    fn saved_in(domain: &Domain) -> Option<Self> {
        Self::of(&domain.subject)
    }

    #[staticmethod]
    fn read(py: Python, path: PathBuf) -> PyResult<Option<Self>> {
        run(py, Some(1), |_| Ok(Self::of(&Subject::read_rule(&path)?)))
    }

    #[staticmethod]
    fn from_json(py: Python, text: &str) -> PyResult<Option<Self>> {
        run(py, Some(1), |_| Ok(Self::of(&Subject::of_rule(text)?)))
    }

    fn to_json(&self) -> String {
        match &self.0 {
            Kind::Analytic(rule) => rule.to_json(),
            Kind::Positive(rule) => rule.to_json(),
        }
    }

    fn save(&self, py: Python, path: PathBuf, as_csv: bool) -> PyResult<()> {
        let text = match &self.0 {
            _ if !as_csv => self.to_json() + "\n",
            Kind::Analytic(rule) => rule.to_csv(),
            Kind::Positive(rule) => rule.to_csv(),
        };
        run(py, Some(1), |_| output::write(&path, &text))
    }

    /// The points at which an analytic integrand is evaluated, and the factors of its values for each weight in turn.
    fn points_and_weights<'py>(&self, py: Python<'py>) -> (Array<'py>, Array<'py>) {
        let terms = self.analytic().iter().flat_map(aaa_cubature::Rule::points_and_weights);
        let (mut points, weights): (Vec<_>, Vec<_>) = terms.unzip();
        points.truncate(points.len() / self.analytic().len().max(1));
        (points.into_pyarray(py), weights.into_pyarray(py))
    }

    fn error_indicators(&self) -> Vec<f64> {
        self.analytic().iter().map(|rule| rule.error_indicator(|_| Complex64::ONE)).collect()
    }

    /// For each formula, an answer for each weight.
    fn integrate(
        &self,
        py: Python,
        texts: Vec<String>,
        given: Vec<(String, Points)>,
        threads: Option<i64>,
    ) -> PyResult<Vec<Answer>> {
        run(py, threads, |_| {
            let (options, nowhere) = (FitOptions::default(), Vec::new());
            let formulas = Formulas::new(&texts, &parameters(&given))?.bound()?;
            let integrals = frontend::integrate_formulas(
                frontend::Over::Subject(&self.subject()),
                options.on(&nowhere, None),
                &texts,
                &formulas,
            )?;
            integrals.iter().map(|integral| Answer::new(integral, &options)).collect()
        })
    }

    /// The warning if it falls short. It was fitted with these `options`.
    fn warning(&self, options: Options) -> Option<String> {
        let warning = match &self.0 {
            Kind::Analytic(rule) => {
                frontend::warning_on_shared(rule, &options.fit().unwrap_or_default())
            }
            Kind::Positive(rule) => frontend::warning_on_positive(rule),
        };
        warning.map(|warning| FrontEnd::Python.worded(warning))
    }

    /// The contour on which it was fitted, as closed polylines.
    fn contour<'py>(&self, py: Python<'py>) -> PyResult<Vec<Array<'py>>> {
        let lines = run(py, Some(1), |_| self.subject().polylines())?;
        Ok(lines.into_iter().map(|line| line.into_pyarray(py)).collect())
    }
}
