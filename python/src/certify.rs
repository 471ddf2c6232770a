//! Certificates.

use crate::domain::{Domain, Plugins, with_warnings};
use crate::rule::Rule;
use crate::shapes::Points;
use crate::work::run;
use aaa_cubature::frontend::Terms;
use pyo3::prelude::*;
use std::path::PathBuf;

/// The forms in which a rule is certified.
#[derive(FromPyObject)]
pub enum Given {
    Rule(Py<Rule>),
    Nodes(Points, Points),
    File(PathBuf),
}

/// For each weight, the bound and the number of panels if it has a proof.
type Bounds = Vec<Option<(f64, usize)>>;

/// The bounds, with the warnings.
#[pyfunction]
pub fn certify(
    py: Python,
    domain: &Domain,
    given: Given,
    plugins: &Plugins,
    kernels: Vec<String>,
    threads: Option<i64>,
) -> PyResult<(Bounds, Vec<String>)> {
    run(py, threads, |_| {
        let terms = match &given {
            Given::Rule(rule) => Terms::of(&rule.get().subject())?,
            Given::Nodes(nodes, weights) => Terms::plain(nodes.0.clone(), weights.0.clone()),
            Given::File(path) => Terms::read(path)?,
        };
        with_warnings(|tell| {
            let certificates =
                terms.certify(domain.subject.boundary()?, &kernels, &plugins.registry, tell)?;
            Ok(certificates.into_iter().map(|one| one.map(|one| (one.bound, one.panels))).collect())
        })
    })
}
