//! One integral for each of many shapes.

use crate::domain::{Plugins, with_warnings};
use crate::integral::Integrand;
use crate::many::Shapes;
use crate::options::Options;
use crate::work::{Callable, invalid, run, run_alone};
use aaa_cubature::frontend::{Commentary, Formulas, Listener, Many, Sampling};
use aaa_cubature::{Complex64, Estimate, Integrals};
use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;

/// By shape, and then by integrand.
#[derive(IntoPyObject)]
pub struct Answers<'py> {
    value: Bound<'py, PyArray1<Complex64>>,
    error_indicator: Bound<'py, PyArray1<f64>>,
    converged: Bound<'py, PyArray1<bool>>,
    nodes: Bound<'py, PyArray1<usize>>,
    shapes: usize,
    /// Those of a file's shapes.
    ids: Option<Vec<Option<String>>>,
    input_warnings: Vec<String>,
    warnings: Vec<String>,
}

fn array<'py, T: numpy::Element>(
    py: Python<'py>,
    integrals: &Integrals,
    field: fn(&Estimate) -> T,
) -> Bound<'py, PyArray1<T>> {
    let columns: Vec<_> = (0..integrals.integrands()).map(|k| integrals.estimates(k)).collect();
    let mut all = Vec::with_capacity(integrals.shapes() * columns.len());
    (0..integrals.shapes())
        .for_each(|shape| all.extend(columns.iter().map(|column| field(&column[shape]))));
    all.into_pyarray(py)
}

/// The names in some formulas that need a value, and those that have a meaning of their own.
#[pyfunction]
pub fn names_in(py: Python, texts: Vec<String>) -> PyResult<(Vec<String>, Vec<String>)> {
    run_alone(py, true, || {
        let formulas = Formulas::new(&texts, &[])?;
        Ok(formulas
            .names()
            .iter()
            .cloned()
            .partition(|name| formulas.free_names().any(|free| free == name)))
    })
}

/// `counts` has the lengths of the parameters that are arrays, which must be the number of shapes. If there are any,
/// a function is given the shape of each point.
#[pyfunction]
pub fn integrate_each<'py>(
    py: Python<'py>,
    shapes: Shapes<'py>,
    integrand: Integrand,
    counts: Vec<(String, usize)>,
    smooth: bool,
    plugins: &Plugins,
    options: Options,
) -> PyResult<Answers<'py>> {
    let source = shapes.source(smooth)?;
    let texts = if let Integrand::Formulas(texts) = &integrand { &texts[..] } else { &[] };
    let (given, is_per_shape) = (options.parameters(), !counts.is_empty());
    let (integrals, ids, input_warnings) = run(py, options.threads, |host| {
        let formulas = Formulas::new(texts, &given)?.with_weight(options.weight_formula())?;
        let mut single = None;
        let (mut many, warnings) =
            with_warnings(|tell| source.open(&mut single, smooth, &formulas, plugins, tell))?;
        if let Some((name, count)) = counts.iter().find(|(_, count)| *count != many.count()) {
            let shapes = many.count();
            return Err(invalid(&format!(
                "`{name}` has {count} values for {shapes} shapes; give a number, or one value for each"
            )));
        }
        let is_formula = options.weight_formula().is_some();
        let (kernel, nowhere) =
            (if is_formula { None } else { options.kernel(plugins, host)? }, Vec::new());
        let settings = options.fit()?.on(&nowhere, kernel.as_deref());
        let integrals = match &integrand {
            Integrand::Formulas(_) => many.integrate(&formulas, settings, None),
            Integrand::Function(Callable(function)) => {
                let function = &mut |shapes: &[usize], xs: &[f64], ys: &[f64], values: &mut _| {
                    *values = host.call(function, is_per_shape.then_some(shapes), [xs, ys]);
                };
                let centers = options.center.as_ref().map(|centers| &centers.0[..]);
                many.integrate(
                    &formulas,
                    settings,
                    Some(Sampling { function, centers, is_per_shape }),
                )
            }
        }?;
        let ids = match &many {
            Many::Features(features) => Some(
                (0..features.len()).map(|k| features.id(k).map(String::from)).collect::<Vec<_>>(),
            ),
            _ => None,
        };
        Ok((integrals, ids, warnings))
    })?;

    let shape = |k: usize| match ids.as_ref().and_then(|ids| ids[k].as_ref()) {
        Some(id) => format!("{k} (`{id}`)"),
        None => k.to_string(),
    };
    let integrand = |k: usize| {
        texts.get(k).map_or_else(|| format!("component {k}"), |text| format!("`{text}`"))
    };
    let comment = |tell: Listener| {
        let mut commentary = Commentary::new(options.fit()?, tell);
        commentary.on(&integrals, shape, integrand);
        Ok(commentary.finish())
    };
    let (_, warnings) = run_alone(py, true, || with_warnings(comment))?;
    Ok(Answers {
        value: array(py, &integrals, |one| one.value),
        error_indicator: array(py, &integrals, |one| one.error_indicator),
        converged: array(py, &integrals, |one| one.converged),
        nodes: array(py, &integrals, |one| one.nodes),
        shapes: integrals.shapes(),
        ids,
        input_warnings,
        warnings,
    })
}
