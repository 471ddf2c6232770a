//! The AAA approximant. Whatever has a value for each entry is listed entry by entry.

use crate::work::{in_batches, run};
use aaa_cubature::aaa::{self, Aaa, ArrayApproximant};
use aaa_cubature::{Complex64, Result, Stop};
use numpy::{IntoPyArray, PyArray1, PyArrayMethods, PyReadonlyArray1};
use pyo3::prelude::*;
use pyo3::types::PyTuple;

type Array<'py> = Bound<'py, PyArray1<Complex64>>;

/// So few values take less time than handing them to another thread, and are not shared among any.
const FEW_VALUES: usize = 2048;

#[pyclass(frozen)]
pub struct Approximant(ArrayApproximant);

impl Approximant {
    /// It tells of the whole fit.
    fn first(&self) -> &aaa::Approximant {
        &self.0.entries()[0]
    }

    fn of_entries<'py>(
        py: Python<'py>,
        entries: &[aaa::Approximant],
        of: fn(&aaa::Approximant) -> Result<Vec<Complex64>>,
    ) -> PyResult<Array<'py>> {
        Ok(run(py, None, |_| entries.iter().map(of).collect::<Result<Vec<_>>>())?
            .concat()
            .into_pyarray(py))
    }
}

#[pymethods]
impl Approximant {
    /// The `values` are listed point by point.
    #[new]
    #[pyo3(signature = (points, values, tolerance, max_degree, minimax = false))]
    fn new(
        py: Python,
        points: PyReadonlyArray1<Complex64>,
        values: PyReadonlyArray1<Complex64>,
        tolerance: f64,
        max_degree: usize,
        minimax: bool,
    ) -> PyResult<Self> {
        let (points, values) = (points.to_vec()?, values.to_vec()?);
        let settings = Aaa::default().tolerance(tolerance).max_degree(max_degree).minimax(minimax);
        run(py, None, |_| settings.fit_array(&points, &values).map(Self))
    }

    fn cleaned(&self, py: Python, tolerance: f64) -> PyResult<Self> {
        run(py, None, |_| self.0.cleaned(tolerance).map(Self))
    }

    /// The same fit with these [`terms`](Self::terms).
    fn with_terms(&self, py: Python, terms: [PyReadonlyArray1<Complex64>; 3]) -> PyResult<Self> {
        let [support, values, weights] = terms.map(|column| column.to_vec());
        let (support, values, weights) = (support?, values?, weights?);
        run(py, None, |_| self.0.with_terms(&support, &values, &weights).map(Self))
    }

    #[getter]
    fn degree(&self) -> usize {
        self.first().degree()
    }

    #[getter]
    fn converged(&self) -> bool {
        self.first().converged()
    }

    #[getter]
    fn stagnated(&self) -> bool {
        self.first().stop() == Stop::Stagnated
    }

    #[getter]
    fn is_minimax(&self) -> bool {
        self.first().is_minimax()
    }

    #[getter]
    fn is_near_best(&self) -> bool {
        self.first().is_near_best()
    }

    #[getter]
    fn lower_bound(&self) -> Option<f64> {
        self.first().lower_bound()
    }

    #[getter]
    fn errors(&self) -> Vec<f64> {
        self.first().errors().to_vec()
    }

    #[getter]
    fn stray_poles(&self) -> Vec<f64> {
        self.first().stray_poles().to_vec()
    }

    #[getter]
    fn samples_at_poles(&self) -> Vec<usize> {
        self.first().samples_at_poles().to_vec()
    }

    fn error(&self) -> f64 {
        self.0.entries().iter().map(aaa::Approximant::error).fold(0.0, f64::max)
    }

    /// The support points, the values there, and the weights.
    fn terms<'py>(&self, py: Python<'py>) -> [Array<'py>; 3] {
        let values = self.0.entries().iter().flat_map(aaa::Approximant::values).collect();
        [self.first().support(), values, self.first().weights()]
            .map(|column| column.into_pyarray(py))
    }

    fn derivative<'py>(
        &self,
        py: Python<'py>,
        points: PyReadonlyArray1<Complex64>,
        order: u32,
    ) -> PyResult<Array<'py>> {
        let (points, entries) = (points.to_vec()?, self.0.entries());
        let of_entry = |entry: &aaa::Approximant| {
            in_batches(&points, |batch| entry.derivative_many(batch, order))
        };
        let all = || {
            entries
                .iter()
                .map(of_entry)
                .reduce(|mut all, more| {
                    all.extend(more);
                    all
                })
                .unwrap_or_default()
        };
        let values = if points.len() * entries.len() <= FEW_VALUES {
            all()
        } else {
            run(py, None, |_| Ok(all()))?
        };
        Ok(values.into_pyarray(py))
    }

    fn poles<'py>(&self, py: Python<'py>) -> PyResult<Array<'py>> {
        Self::of_entries(py, &self.0.entries()[..1], aaa::Approximant::poles)
    }

    fn residues<'py>(&self, py: Python<'py>) -> PyResult<Array<'py>> {
        Self::of_entries(py, self.0.entries(), aaa::Approximant::residues)
    }

    fn roots<'py>(&self, py: Python<'py>) -> PyResult<Array<'py>> {
        Self::of_entries(py, &self.0.entries()[..1], aaa::Approximant::zeros)
    }

    /// For each entry.
    fn partial_fractions<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyTuple>>> {
        let forms: Vec<_> = run(py, None, |_| {
            self.0.entries().iter().map(aaa::Approximant::partial_fractions).collect()
        })?;
        let as_tuple = |form: aaa::PartialFractions| {
            let [poles, residues, polynomial] =
                [form.poles, form.residues, form.polynomial].map(|list| list.into_pyarray(py));
            (poles, residues, polynomial, form.center, form.radius, form.error).into_pyobject(py)
        };
        forms.into_iter().map(as_tuple).collect()
    }
}
