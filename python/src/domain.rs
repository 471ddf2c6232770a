//! Plugins and domains.

use crate::work::run;
use aaa_cubature::frontend::{self, Listener, Remark, Request, Subject};
use aaa_cubature::plugin::Registry;
use aaa_cubature::{Complex64, Loop, Result};
use numpy::{IntoPyArray, PyArray1, PyArrayMethods, PyReadonlyArray1};
use pyo3::prelude::*;
use std::cell::RefCell;
use std::path::PathBuf;

/// What `work` returns, with the warnings that it gives.
fn with_warnings<T>(work: impl FnOnce(Listener) -> Result<T>) -> Result<(T, Vec<String>)> {
    let warnings = RefCell::new(vec![]);
    let made = work(&|remark| {
        if let Remark::Warning(warning) = remark {
            warnings.borrow_mut().push(warning);
        }
    })?;
    Ok((made, warnings.into_inner()))
}

#[pyclass(frozen)]
pub struct Plugins {
    pub registry: Registry,
    #[pyo3(get)]
    warnings: Vec<String>,
}

#[pymethods]
impl Plugins {
    #[new]
    fn new(py: Python, directories: Vec<PathBuf>) -> PyResult<Self> {
        let (registry, warnings) =
            run(py, Some(1), |_| with_warnings(|tell| frontend::registry(&directories, tell)))?;
        Ok(Self { registry, warnings })
    }
}

/// How a domain is to be read.
#[derive(FromPyObject)]
struct Reading {
    smooth: bool,
    per_body: Option<String>,
    formula: String,
}

#[pyclass(frozen)]
pub struct Domain {
    pub subject: Subject,
    #[pyo3(get)]
    warnings: Vec<String>,
}

impl Domain {
    fn by(
        py: Python,
        reading: &Reading,
        open: impl FnOnce(&Request) -> Result<Subject> + Send,
    ) -> PyResult<Self> {
        let Reading { smooth, per_body, formula } = reading;
        let (subject, warnings) = run(py, Some(1), |_| {
            with_warnings(|tell| {
                open(&Request { smooth: *smooth, per_body: per_body.as_deref(), formula, tell })
            })
        })?;
        Ok(Self { subject, warnings })
    }
}

#[pymethods]
impl Domain {
    #[staticmethod]
    fn named(py: Python, name: &str, plugins: &Plugins, reading: Reading) -> PyResult<Self> {
        Self::by(py, &reading, |request| request.open(name, &plugins.registry))
    }

    #[staticmethod]
    fn read(py: Python, path: PathBuf, reading: Reading) -> PyResult<Self> {
        Self::by(py, &reading, |request| request.read(&path))
    }

    #[staticmethod]
    fn parse(py: Python, name: &str, text: &str, reading: Reading) -> PyResult<Self> {
        Self::by(py, &reading, |request| request.parse(name, text))
    }

    #[staticmethod]
    fn through(
        py: Python,
        loops: Vec<PyReadonlyArray1<Complex64>>,
        smooth: bool,
    ) -> PyResult<Self> {
        let loops = loops.iter().map(|points| points.to_vec()).collect::<Result<Vec<_>, _>>()?;
        let make = |points: Vec<Complex64>| {
            if smooth { Loop::smooth(points) } else { Loop::polygon(points) }
        };
        let loops: Vec<Loop> = py.detach(|| loops.into_iter().map(make).collect());
        Ok(Self { subject: Subject::Domain(Box::new(loops)), warnings: vec![] })
    }

    /// The boundary as closed polylines.
    fn outline<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyArray1<Complex64>>>> {
        let lines = run(py, Some(1), |_| self.subject.polylines())?;
        Ok(lines.into_iter().map(|line| line.into_pyarray(py)).collect())
    }
}
