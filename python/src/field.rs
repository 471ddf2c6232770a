//! Fields, of one domain or of many bodies.

use crate::domain::{Domain, Plugins, with_warnings};
use crate::many::Shapes;
use crate::work::{Function, Host, check_threads, run, run_alone};
use aaa_cubature::frontend::{self, Formulas, FrontEnd, parse_formula};
use aaa_cubature::{Complex64, FieldBuilder, Result, interrupt};
use numpy::{IntoPyArray, PyArray1, PyArrayMethods, PyReadonlyArray1};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

type Array<'py> = Bound<'py, PyArray1<Complex64>>;

/// Targets between which the work can be interrupted.
const BATCH: usize = 1 << 17;

#[derive(FromPyObject)]
pub struct Settings {
    kernel: String,
    density: Function,
    tol: f64,
    threads: Option<i64>,
}

impl Settings {
    /// A function needs the `host`.
    fn applied<'a>(
        &self,
        builder: FieldBuilder<'a>,
        host: Option<&Host>,
    ) -> Result<Option<FieldBuilder<'a>>> {
        let builder = builder.tolerance(self.tol);
        Ok(match &self.density {
            Function::Formula(text) => Some(builder.density(&parse_formula(text, "density")?)),
            Function::Python(function) => {
                host.map(|host| builder.density_batches(host.batches(function)))
            }
        })
    }

    fn fit(&self, builder: FieldBuilder, host: &Host) -> Result<aaa_cubature::Field> {
        self.applied(builder, Some(host))?.expect("there is a host").fit()
    }
}

#[pyclass(frozen)]
pub struct Field {
    field: aaa_cubature::Field,
    threads: Option<i64>,
    /// What was guessed in reading the bodies.
    #[pyo3(get)]
    input_warnings: Vec<String>,
}

impl Field {
    /// What `work` makes of the `targets`, a batch at a time.
    fn on<T: Send>(
        &self,
        py: Python,
        targets: &[Complex64],
        work: impl Fn(&[Complex64]) -> Result<Vec<T>> + Sync,
    ) -> PyResult<Vec<T>> {
        if self.field.is_brief(targets.len()) {
            return run_alone(py, true, || work(targets));
        }
        run(py, self.threads, |_| {
            let mut all = Vec::with_capacity(targets.len());
            for batch in targets.chunks(BATCH).take_while(|_| !interrupt::is_requested()) {
                all.extend(work(batch)?);
            }
            Ok(all)
        })
    }
}

#[pymethods]
impl Field {
    #[new]
    fn new(py: Python, domain: &Domain, settings: Settings) -> PyResult<Self> {
        let builder = || frontend::field_of(&domain.subject, &settings.kernel);
        check_threads(settings.threads)?;
        let brief = run_alone(py, true, || {
            Ok(settings.applied(builder()?, None)?.as_ref().and_then(frontend::field_briefly))
        })?;
        let field = brief
            .map_or_else(|| run(py, settings.threads, |host| settings.fit(builder()?, host)), Ok)?;
        Ok(Self { field, threads: settings.threads, input_warnings: vec![] })
    }

    #[staticmethod]
    fn of_bodies(
        py: Python,
        shapes: Shapes,
        numbers: PyReadonlyArray1<Complex64>,
        smooth: bool,
        plugins: &Plugins,
        settings: Settings,
    ) -> PyResult<Self> {
        let (source, numbers) = (shapes.source(smooth)?, numbers.as_slice()?);
        run(py, settings.threads, |host| {
            let mut single = None;
            let (many, mut input_warnings) = with_warnings(|tell| {
                source.open(&mut single, smooth, &Formulas::new(&[], &[])?, plugins, tell)
            })?;
            let field =
                settings.fit(frontend::field_of_many(&many, numbers, &settings.kernel)?, host)?;
            input_warnings.extend(
                frontend::warnings_on_bodies(&field)
                    .iter()
                    .map(|warning| FrontEnd::Python.worded(warning)),
            );
            Ok(Self { field, threads: settings.threads, input_warnings })
        })
    }

    /// The field that has these `bytes`, and this `formula` unless its density was a function.
    #[staticmethod]
    fn restored(
        py: Python,
        bytes: &[u8],
        formula: Option<&str>,
        threads: Option<i64>,
    ) -> PyResult<Self> {
        let field = run(py, threads, |_| {
            frontend::restore_field(
                bytes,
                formula.map(|text| parse_formula(text, "density")).transpose()?.as_ref(),
            )
        })?;
        Ok(Self { field, threads, input_warnings: vec![] })
    }

    fn stored<'py>(&self, py: Python<'py>, was_sampled: bool) -> PyResult<Bound<'py, PyBytes>> {
        Ok(PyBytes::new(
            py,
            &run(py, Some(1), |_| frontend::store_field(&self.field, was_sampled))?,
        ))
    }

    /// The boundaries as closed polylines.
    fn outline<'py>(&self, py: Python<'py>) -> PyResult<Vec<Array<'py>>> {
        let lines = run(py, Some(1), |_| frontend::outline_of_field(&self.field))?;
        Ok(lines.into_iter().map(|line| line.into_pyarray(py)).collect())
    }

    #[getter]
    fn residual(&self) -> f64 {
        self.field.residual()
    }

    #[getter]
    fn is_real(&self) -> bool {
        self.field.is_real()
    }

    #[getter]
    fn bodies(&self) -> usize {
        self.field.bodies()
    }

    /// The warning if it has not converged.
    #[getter]
    fn warning(&self) -> Option<String> {
        frontend::warning_on_field(&self.field).map(|warning| FrontEnd::Python.worded(warning))
    }

    fn evaluate<'py>(
        &self,
        py: Python<'py>,
        targets: PyReadonlyArray1<Complex64>,
    ) -> PyResult<Array<'py>> {
        Ok(self
            .on(py, &targets.to_vec()?, |batch| Ok(self.field.evaluate(batch)))?
            .into_pyarray(py))
    }

    /// The two derivatives for each target in turn, and the warning if some are infinite.
    fn gradient<'py>(
        &self,
        py: Python<'py>,
        targets: PyReadonlyArray1<Complex64>,
    ) -> PyResult<(Array<'py>, Option<String>)> {
        let targets = targets.to_vec()?;
        let gradients = self.on(py, &targets, |batch| self.field.gradient(batch))?;
        Ok(with_corners(py, &targets, gradients))
    }

    /// The same, body by body.
    fn gradient_matrix<'py>(
        &self,
        py: Python<'py>,
        targets: PyReadonlyArray1<Complex64>,
    ) -> PyResult<(Array<'py>, Option<String>)> {
        let targets = targets.to_vec()?;
        let gradients = run(py, self.threads, |_| self.field.gradient_matrix(&targets))?;
        Ok(with_corners(py, &targets, gradients))
    }

    /// Body by body.
    fn matrix<'py>(
        &self,
        py: Python<'py>,
        targets: PyReadonlyArray1<Complex64>,
    ) -> PyResult<Array<'py>> {
        let targets = targets.to_vec()?;
        Ok(run(py, self.threads, |_| self.field.matrix(&targets))?.into_pyarray(py))
    }
}

/// Rows of `gradients` at some `targets`, with the warning if any is infinite.
fn with_corners<'py>(
    py: Python<'py>,
    targets: &[Complex64],
    gradients: Vec<[Complex64; 2]>,
) -> (Array<'py>, Option<String>) {
    let mut is_corner = vec![false; targets.len()];
    for row in gradients.chunks(targets.len().max(1)) {
        is_corner
            .iter_mut()
            .zip(row)
            .for_each(|(is_corner, gradient)| *is_corner |= gradient[0].is_nan());
    }
    let mut corners = targets
        .iter()
        .zip(is_corner)
        .filter(|(target, is_corner)| *is_corner && target.is_finite());
    let warning =
        corners.next().map(|(&first, _)| frontend::warning_on_corners(1 + corners.count(), first));
    (gradients.into_flattened().into_pyarray(py), warning)
}
