//! Certificates.

use crate::domain::{Domain, Plugins};
use crate::rule::Rule;
use crate::work::run;
use aaa_cubature::frontend::certify_file;
use aaa_cubature::{Complex64, Cubature, Result};
use numpy::{PyArrayMethods, PyReadonlyArray1};
use pyo3::prelude::*;
use std::path::PathBuf;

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
