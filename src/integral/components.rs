//! A function with several values at each point, whose components are integrated one after the other.
//!
//! Most components ask for the same points, so the values are kept, and the function is called once for each point.

use super::answer::Integral;
use crate::numeric::bits::exact_key;
use crate::quadrature::area::Sampler;
use crate::{Complex64, Result};
use std::collections::{HashMap, VecDeque};

/// The values that may be kept, which take 130 MB. Beyond them, the last components are left for a later round of calls.
const MAX_KEPT: usize = 1 << 23;
/// So many points may be kept however many values each has. That is twice what a smooth function needs, and one call
/// returns half as much anyway.
const POINTS_KEPT: usize = 9000;
/// The room that the index of a point takes, in values.
const INDEX_COST: usize = 4;

/// Is given the x and the y of many points, and appends all components for each in turn.
pub(crate) type ArrayFunction<'a> = &'a mut dyn FnMut(&[f64], &[f64], &mut Vec<Complex64>);

/// How many components a function has, which its first call shows.
#[derive(Default)]
pub(crate) struct Width {
    known: Option<usize>,
    /// The values and the points of a call that did not fit.
    misfit: Option<[usize; 2]>,
}

impl Width {
    pub fn get(&self) -> usize {
        self.known.unwrap_or(1)
    }

    /// Takes note of the `values` that a call gave for so many `points`. If they do not fit, they become NaN.
    pub fn admit(&mut self, values: &mut Vec<Complex64>, points: usize) {
        let width = *self.known.get_or_insert((values.len() / points).max(1));
        if values.len() != width * points {
            self.misfit.get_or_insert([values.len(), points]);
            *values = vec![f64::NAN.into(); width * points];
        }
    }

    pub fn check(&self) -> Result<()> {
        self.misfit.map_or(Ok(()), |[values, points]| {
            Err(error!(Invalid, "the function gave {values} values for {points} points; it must give the same number for every point"))
        })
    }
}

pub(crate) struct Components<'a> {
    function: ArrayFunction<'a>,
    width: &'a mut Width,
    /// The place of each point in the columns.
    places: HashMap<[u64; 2], usize>,
    /// The values of the component that is being integrated, and of those that follow it, as far as there is room.
    columns: VecDeque<Vec<Complex64>>,
}

impl<'a> Components<'a> {
    pub fn new(function: ArrayFunction<'a>, width: &'a mut Width) -> Self {
        Self { function, width, places: HashMap::new(), columns: VecDeque::new() }
    }

    /// What `integrate` makes of each component. The first error ends the work if it `is_fatal`.
    pub fn each<T>(
        mut self,
        is_fatal: bool,
        mut integrate: impl FnMut(Sampler) -> Result<T>,
    ) -> Vec<Result<T>> {
        let mut integrals: Vec<Result<T>> = vec![];
        while integrals.len() < self.width.get()
            && !(is_fatal && integrals.last().is_some_and(Result::is_err))
        {
            let component = integrals.len();
            integrals.push(integrate(&mut |points, values| self.sample(component, points, values)));
            self.columns.pop_front();
            if self.columns.is_empty() {
                self.places.clear();
            }
        }
        integrals
    }

    fn sample(&mut self, component: usize, points: &[Complex64], values: &mut [Complex64]) {
        let mut missing = vec![];
        for (k, point) in points.iter().enumerate() {
            match self.places.get(&exact_key(*point)) {
                Some(&place) => values[k] = self.columns[0][place],
                None => missing.push(k),
            }
        }
        if missing.is_empty() {
            return;
        }
        let (xs, ys): (Vec<f64>, Vec<f64>) =
            missing.iter().map(|&k| (points[k].re, points[k].im)).unzip();
        let mut found = vec![];
        (self.function)(&xs, &ys, &mut found);
        self.width.admit(&mut found, missing.len());
        let width = self.width.get();
        missing.iter().zip(found.chunks(width)).for_each(|(&k, all)| values[k] = all[component]);
        let evaluated = missing.iter().map(|&k| points[k]);
        self.keep(component, evaluated.zip(found.chunks(width)));
    }

    /// Keeps the values at some `points`, from this `component` on, if a later one has room for them.
    fn keep<'v>(
        &mut self,
        component: usize,
        points: impl ExactSizeIterator<Item = (Complex64, &'v [Complex64])>,
    ) {
        let (width, count) = (self.width.get(), self.places.len() + points.len());
        let room = (MAX_KEPT.max(POINTS_KEPT * width) / count).saturating_sub(INDEX_COST);
        let columns =
            room.min(if self.places.is_empty() { width - component } else { self.columns.len() });
        if columns < 2 {
            return;
        }
        self.columns.resize(columns, vec![]);
        for (point, all) in points {
            self.places.insert(exact_key(point), self.columns[0].len());
            self.columns
                .iter_mut()
                .zip(&all[component..])
                .for_each(|(column, &value)| column.push(value));
        }
    }
}

/// The integrals of all components of a `function`, each as `integrate` makes it.
pub(crate) fn integrate_components(
    function: ArrayFunction,
    integrate: impl FnMut(Sampler) -> Result<Integral>,
) -> Result<Vec<Integral>> {
    let mut width = Width::default();
    let integrals = Components::new(function, &mut width).each(true, integrate);
    width.check()?;
    let named = |(k, integral): (usize, Result<Integral>)| match width.get() {
        1 => integral,
        _ => integral.map_err(|cause| cause.within(format_args!("component {k}"))),
    };
    let mut integrals = integrals.into_iter().enumerate().map(named).collect::<Result<Vec<_>>>()?;
    if integrals.iter().all(Integral::is_blank) {
        integrals[0].warnings.push(ALL_ZERO.into());
    }
    Ok(integrals)
}

pub(super) const ALL_ZERO: &str = "every sample of the function was zero; if it has a narrow peak, give it as a formula, or integrate over a small domain around the peak";
