//! Certificates.

use crate::domain::{Domain, Plugins, with_warnings};
use crate::rule::Rule;
use crate::shapes::Points;
use crate::work::run;
use aaa_cubature::frontend::Terms;
use aaa_cubature::{Certificate, Complex64};
use pyo3::prelude::*;
use std::path::PathBuf;

/// The forms in which a rule is certified.
#[derive(FromPyObject)]
pub enum Given {
    Rule(Py<Rule>),
    Nodes(Points, Points),
    File(PathBuf),
}

/// The bound, the number of panels, whether the domain was mended, the integral's value and radius, and what was trusted.
type Proof = (f64, usize, bool, Option<Complex64>, Option<f64>, Option<&'static str>);

fn proof(Certificate { bound, panels, mended, trusted, integral, .. }: Certificate) -> Proof {
    (bound, panels, mended, integral.map(|one| one.value), integral.map(|one| one.radius), trusted)
}

/// The proof for each weight that has one, with the warnings.
#[pyfunction]
pub fn certify(
    py: Python,
    domain: &Domain,
    given: Given,
    plugins: &Plugins,
    kernels: Vec<String>,
    integrand: Option<String>,
    threads: Option<i64>,
) -> PyResult<(Vec<Option<Proof>>, Vec<String>)> {
    run(py, threads, |_| {
        let terms = match &given {
            Given::Rule(rule) => Terms::of(&rule.get().subject())?,
            Given::Nodes(nodes, weights) => Terms::plain(nodes.0.clone(), weights.0.clone()),
            Given::File(path) => Terms::read(path)?,
        };
        with_warnings(|tell| {
            let certificates = terms.certify(
                domain.subject.boundary()?,
                &kernels,
                integrand.as_deref(),
                &plugins.registry,
                tell,
            )?;
            Ok(certificates.into_iter().map(|one| one.map(proof)).collect())
        })
    })
}
