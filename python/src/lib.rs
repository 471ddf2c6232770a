//! The native half of the Python package. It takes contiguous arrays of doubles; the Python half
//! deals with shapes, types, defaults and warnings.

mod aaa;
mod certify;
mod domain;
mod each;
mod field;
mod integral;
mod many;
mod options;
mod rule;
mod shapes;
mod work;

#[pyo3::pymodule]
mod _native {
    use pyo3::prelude::*;

    #[pymodule_export]
    use super::{
        aaa::Approximant,
        certify::certify,
        domain::{Domain, Plugins},
        each::{integrate_each, names_in},
        field::Field,
        integral::{integrate, integrate_bodies},
        rule::Rule,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the `cubature` command, and returns its exit status.
    #[pyfunction]
    fn command(py: Python, arguments: Vec<std::ffi::OsString>) -> u8 {
        py.detach(|| aaa_cubature::cli::main(arguments))
    }
}
