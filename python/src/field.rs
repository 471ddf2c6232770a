//! Fields, of one domain or of several bodies.

use crate::domain::Domain;
use crate::fit::{formula, invalid};
use crate::work::{Function, in_batches, run};
use aaa_cubature::frontend::Subject;
use aaa_cubature::input::BodyField;
use aaa_cubature::{Boundary, Complex64};
use numpy::{IntoPyArray, PyArray1, PyArrayMethods, PyReadonlyArray1};
use pyo3::prelude::*;

enum Fitted {
    Domain(Box<aaa_cubature::Field>),
    Bodies(BodyField),
}

#[pyclass(frozen)]
pub struct Field {
    fitted: Fitted,
    threads: Option<i64>,
    #[pyo3(get)]
    residual: f64,
    #[pyo3(get)]
    converged: bool,
    #[pyo3(get)]
    is_real: bool,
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
            let mut is_real = true;
            let mut fit = |boundary: &dyn Boundary, tolerance: f64| {
                let builder = match kernel {
                    "log" => aaa_cubature::Field::log(boundary),
                    "cauchy" => aaa_cubature::Field::cauchy(boundary),
                    _ => return Err(invalid("the kernel of a field must be 'log' or 'cauchy'")),
                };
                let builder = match &density {
                    Function::Formula(text) => builder.density(&formula(text, "density")?),
                    Function::Python(function) => builder.density_batches(host.batches(function)),
                };
                builder.tolerance(tolerance).fit().inspect(|field| is_real &= field.is_real())
            };
            let (residual, converged, fitted) = match &domain.subject {
                Subject::Bodies(bodies) => {
                    let field = bodies.field(tolerance, |body, tolerance| fit(body, tolerance))?;
                    (field.residual(), field.converged(), Fitted::Bodies(field))
                }
                subject => {
                    let field = fit(subject.boundary()?, tolerance)?;
                    (field.residual(), field.converged(), Fitted::Domain(Box::new(field)))
                }
            };
            Ok(Self { fitted, threads, residual, converged, is_real })
        })
    }

    fn evaluate<'py>(
        &self,
        py: Python<'py>,
        targets: PyReadonlyArray1<Complex64>,
    ) -> PyResult<Bound<'py, PyArray1<Complex64>>> {
        let targets = targets.to_vec()?;
        let on = |batch: &[Complex64]| match &self.fitted {
            Fitted::Domain(field) => field.evaluate(batch),
            Fitted::Bodies(field) => field.evaluate(batch),
        };
        Ok(run(py, self.threads, |_| Ok(in_batches(&targets, on)))?.into_pyarray(py))
    }
}
