//! Fields, of one domain or of several bodies.

use crate::domain::Domain;
use crate::work::{Function, in_batches, invalid, run};
use aaa_cubature::Complex64;
use aaa_cubature::frontend::{FittedField, FrontEnd, parse_formula};
use numpy::{IntoPyArray, PyArray1, PyArrayMethods, PyReadonlyArray1};
use pyo3::prelude::*;

#[pyclass(frozen)]
pub struct Field {
    fitted: FittedField,
    threads: Option<i64>,
}

#[pymethods]
impl Field {
    #[new]
    fn new(
        py: Python,
        domain: &Domain,
        kernel: &str,
        density: Function,
        tolerance: f64,
        threads: Option<i64>,
    ) -> PyResult<Self> {
        run(py, threads, |host| {
            let fitted = FittedField::new(&domain.subject, tolerance, |boundary, tolerance| {
                let builder = match kernel {
                    "log" => aaa_cubature::Field::log(boundary),
                    "cauchy" => aaa_cubature::Field::cauchy(boundary),
                    _ => return Err(invalid("the kernel of a field must be 'log' or 'cauchy'")),
                };
                let builder = match &density {
                    Function::Formula(text) => builder.density(&parse_formula(text, "density")?),
                    Function::Python(function) => builder.density_batches(host.batches(function)),
                };
                builder.tolerance(tolerance).fit()
            })?;
            Ok(Self { fitted, threads })
        })
    }

    #[getter]
    fn residual(&self) -> f64 {
        self.fitted.residual
    }

    #[getter]
    fn is_real(&self) -> bool {
        self.fitted.is_real
    }

    /// The warning if it has not converged.
    #[getter]
    fn warning(&self) -> Option<String> {
        self.fitted.warning().map(|warning| FrontEnd::Python.worded(warning))
    }

    fn evaluate<'py>(
        &self,
        py: Python<'py>,
        targets: PyReadonlyArray1<Complex64>,
    ) -> PyResult<Bound<'py, PyArray1<Complex64>>> {
        let targets = targets.to_vec()?;
        let on = |batch: &[Complex64]| self.fitted.evaluate(batch);
        Ok(run(py, self.threads, |_| Ok(in_batches(&targets, on)))?.into_pyarray(py))
    }
}
