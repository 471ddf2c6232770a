//! Plugins and domains.

use crate::shapes::{Polygons, Ring};
use crate::work::{run, run_alone};
use aaa_cubature::frontend::{self, FrontEnd, Listener, Remark, Request, Subject};
use aaa_cubature::plugin::Registry;
use aaa_cubature::{Complex64, Result};
use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;
use std::cell::RefCell;
use std::path::PathBuf;

/// A shape of no more vertices is read within milliseconds.
const FEW_VERTICES: usize = 1000;

/// What messages call a shape that was given in memory.
pub const NAME: &str = "the geometry";

/// What `work` returns, with the warnings that it gives.
pub fn with_warnings<T>(work: impl FnOnce(Listener) -> Result<T>) -> Result<(T, Vec<String>)> {
    let warnings = RefCell::new(vec![]);
    let made = work(&|remark| {
        if let Remark::Warning(warning) = remark {
            warnings.borrow_mut().push(FrontEnd::Python.worded(warning));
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
        let (registry, warnings) = run_alone(py, directories.is_empty(), || {
            with_warnings(|tell| frontend::registry(&directories, tell))
        })?;
        Ok(Self { registry, warnings })
    }
}

/// How a domain is to be read.
#[derive(FromPyObject)]
struct Reading {
    smooth: bool,
    layers: Vec<String>,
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
        is_brief: bool,
        open: impl FnOnce(&Request) -> Result<Subject> + Send,
    ) -> PyResult<Self> {
        let Reading { smooth, layers, per_body, formula } = reading;
        let (subject, warnings) = run_alone(py, is_brief, || {
            with_warnings(|tell| {
                open(&Request {
                    smooth: *smooth,
                    layers,
                    per_body: per_body.as_deref(),
                    formula,
                    tell,
                })
            })
        })?;
        Ok(Self { subject, warnings })
    }
}

#[pymethods]
impl Domain {
    #[staticmethod]
    fn empty() -> Self {
        Self { subject: Subject::Empty, warnings: vec![] }
    }

    #[staticmethod]
    fn named(py: Python, name: &str, plugins: &Plugins, reading: Reading) -> PyResult<Self> {
        Self::by(py, &reading, false, |request| request.open(name, &plugins.registry))
    }

    #[staticmethod]
    fn read(py: Python, path: PathBuf, reading: Reading) -> PyResult<Self> {
        Self::by(py, &reading, false, |request| request.read(&path))
    }

    #[staticmethod]
    fn parse(py: Python, text: &str, reading: Reading) -> PyResult<Self> {
        Self::by(py, &reading, false, |request| request.parse(NAME, text))
    }

    #[staticmethod]
    fn of_polygons(py: Python, polygons: Polygons, reading: Reading) -> PyResult<Self> {
        let polygons = polygons.borrowed(reading.smooth)?;
        Self::by(py, &reading, polygons.vertices.len() <= FEW_VERTICES, |request| {
            request.polygons(NAME, polygons.polygons(0..polygons.shape_offsets.len() - 1))
        })
    }

    #[staticmethod]
    fn of_loops(py: Python, rings: Vec<Ring>, reading: Reading) -> PyResult<Self> {
        let is_brief =
            matches!(&rings[..], [Ring::Points(points)] if points.0.len() <= FEW_VERTICES);
        Self::by(py, &reading, is_brief, |request| {
            request.loops(NAME, rings.into_iter().map(|ring| ring.into_loop(request)).collect())
        })
    }

    /// The boundary as closed polylines.
    fn outline<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyArray1<Complex64>>>> {
        let lines = run(py, Some(1), |_| self.subject.polylines())?;
        Ok(lines.into_iter().map(|line| line.into_pyarray(py)).collect())
    }
}
