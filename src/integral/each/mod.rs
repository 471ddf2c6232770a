//! One integral for each of many shapes.
//!
//! Small polygons on which the integrand is smooth are done together, as [cells](crate::quadrature::cells). Every other shape is
//! integrated as if it stood alone. The shapes are taken in blocks of a fixed size, so that no result depends on
//! the threads.

mod integrals;
mod sampled;
mod shapes;

pub use integrals::Integrals;
pub(crate) use shapes::{ReadShape, Shapes};

use super::components::ALL_ZERO;
use crate::formula::Parametric;
use crate::numeric::interrupt;
use crate::quadrature::cells::{Cell, Demand, Prepared};
use crate::{Antiderivative, Boundary, Complex64, Cubature, Formula, Integral, Loop, Result};
use integrals::Column;
use rayon::prelude::*;
use sampled::Sampled;
use shapes::Block;

/// Shapes in a block, and blocks whose results are held before they are gathered.
const BLOCK: usize = 256;
const BLOCKS_AT_ONCE: usize = 256;
/// Points that are evaluated together: few for a formula, so that they stay in the cache, and many for a call.
const FORMULA_BATCH: usize = 512;
const FUNCTION_BATCH: usize = 16_384;

static NOWHERE: Vec<Loop> = Vec::new();

/// A name in a formula, with one value for all shapes or one for each.
type Parameter<'a> = (&'a str, &'a [Complex64]);

/// Integrates over each of many shapes, which may touch or overlap. Each meets the tolerance by itself.
///
/// A shape without loops gives 0. One that is bad, or on which the integral fails, gives NaN and keeps
/// its [error](Integrals::get), and the others keep their values.
///
/// ```
/// use aaa_cubature::{Complex64, Each, Loop};
///
/// let disks = [1.0, 2.0].map(|radius| Loop::circle(Complex64::ZERO, radius));
/// let integrals = Each::of(&disks).integrate(&["1".parse()?, "x > 0".parse()?])?;
/// let half = integrals.get(1, 1)?.estimate.value;
/// assert!(integrals.converged() && (half - 2.0 * std::f64::consts::PI).norm() < 1e-9);
/// # Ok::<(), aaa_cubature::Error>(())
/// ```
#[must_use]
pub struct Each<'a> {
    shapes: Box<dyn Shapes + 'a>,
    /// Each shape takes the place of its boundary.
    settings: Cubature<'a>,
}

impl<'a> Each<'a> {
    /// The `shapes`, by default with w = 1, to 1e-10.
    pub fn of<B: Boundary>(shapes: &'a [B]) -> Self {
        Self::new(Box::new(shapes))
    }

    pub(crate) fn new(shapes: Box<dyn Shapes + 'a>) -> Self {
        Self { shapes, settings: Cubature::on(&NOWHERE) }
    }

    #[cfg(feature = "plugins")]
    pub(crate) fn with(self, settings: Cubature<'a>) -> Self {
        Self { settings, ..self }
    }

    /// As [`Cubature::kernel`].
    pub fn kernel(self, kernel: &'a dyn Antiderivative) -> Self {
        Self { settings: self.settings.kernel(kernel), ..self }
    }

    /// Sets the error of each integral, relative to its value.
    pub fn tolerance(self, tolerance: f64) -> Self {
        Self { settings: self.settings.tolerance(tolerance), ..self }
    }

    /// As [`Cubature::absolute_tolerance`], for each integral.
    pub fn absolute_tolerance(self, tolerance: f64) -> Self {
        Self { settings: self.settings.absolute_tolerance(tolerance), ..self }
    }

    /// As [`Cubature::max_evaluations`], for each integral.
    pub fn max_evaluations(self, count: usize) -> Self {
        Self { settings: self.settings.max_evaluations(count), ..self }
    }

    /// The integrals of the `formulas`, as [`Cubature::integrate`] gives them, on all threads.
    ///
    /// # Errors
    /// If a setting is out of range.
    pub fn integrate(&self, formulas: &[Formula]) -> Result<Integrals> {
        self.integrate_parametric(&formulas.iter().map(Parametric::from).collect::<Vec<_>>(), &[])
    }

    /// Like [`integrate`](Self::integrate), for `formulas` in which `parameters` appear by name. Each has one
    /// value for all shapes, or one for each.
    ///
    /// # Errors
    /// If a setting is out of range, a formula does not parse, or a parameter has another number of values.
    pub fn integrate_with(&self, formulas: &[&str], parameters: &[Parameter]) -> Result<Integrals> {
        let names: Vec<&str> = parameters.iter().map(|&(name, _)| name).collect();
        let parsed = |text: &&str| {
            Parametric::parse(text, &names).map_err(|cause| cause.within("in the formula"))
        };
        self.integrate_parametric(
            &formulas.iter().map(parsed).collect::<Result<Vec<_>>>()?,
            parameters,
        )
    }

    /// The integrals of a function of the shape's number, x and y.
    ///
    /// **A closure can only be sampled**, and among thousands of small polygons each gets as few as 56
    /// first samples. A feature that leaves no trace on them is missed.
    ///
    /// # Errors
    /// If a setting is out of range.
    pub fn integrate_function<T: Into<Complex64>>(
        &self,
        mut f: impl FnMut(usize, f64, f64) -> T,
    ) -> Result<Integrals> {
        self.integrate_batches(|shapes, xs, ys, values| {
            values.extend((0..xs.len()).map(|k| f(shapes[k], xs[k], ys[k]).into()));
        })
    }

    /// Like [`integrate_function`](Self::integrate_function), for an `f` that is given many points, each with
    /// the number of its shape. It appends one value, or several, for each point in turn.
    ///
    /// # Errors
    /// If a setting is out of range, or the number of values for a point changes.
    pub fn integrate_batches(
        &self,
        mut f: impl FnMut(&[usize], &[f64], &[f64], &mut Vec<Complex64>),
    ) -> Result<Integrals> {
        let demand = self.demand(FUNCTION_BATCH)?;
        let mut sampled = Sampled::new(self, &mut f);
        let mut integrals = Integrals::new(1);
        for first in (0..self.shapes.count()).step_by(BLOCK) {
            integrals.append(sampled.over(&self.block(first), demand));
            interrupt::check().and(sampled.width.check())?;
        }
        integrals.warnings.extend((sampled.is_blank == Some(true)).then(|| ALL_ZERO.into()));
        Ok(integrals)
    }

    fn demand(&self, batch: usize) -> Result<Demand> {
        let cap = self.settings.max_evaluations.unwrap_or(usize::MAX);
        Ok(Demand { tolerance: self.settings.checked_tolerance()?, cap, batch })
    }

    /// The block that starts at the shape `first`. It has no cells if a rule was asked for, or the weight has no formula.
    fn block(&self, first: usize) -> Block {
        let is_opaque = self.settings.kernel.is_some() && self.weight().is_none();
        let range = first..self.shapes.count().min(first + BLOCK);
        Block::new(&*self.shapes, range, !is_opaque && !self.settings.asks_for_a_rule())
    }

    fn weight(&self) -> Option<Formula> {
        self.settings.kernel?.weight_formula()
    }

    /// The `integral` over a shape as it was `read`, by the general method.
    fn alone(
        &self,
        read: &Result<ReadShape>,
        integral: impl FnOnce(&Cubature) -> Result<Integral>,
    ) -> Result<Integral> {
        interrupt::check()?;
        let ReadShape { loops, warnings } = read.as_ref().map_err(Clone::clone)?;
        let mut integral = match loops.is_empty() {
            true => Integral::of_nothing(),
            false => integral(&Cubature { boundary: loops, ..self.settings })?,
        };
        integral.warnings.extend(warnings.iter().cloned());
        Ok(integral)
    }

    fn integrate_parametric(
        &self,
        formulas: &[Parametric],
        parameters: &[Parameter],
    ) -> Result<Integrals> {
        let (demand, count) = (self.demand(FORMULA_BATCH)?, self.shapes.count());
        for (name, values) in parameters {
            ensure!(
                values.len() == 1 || values.len() == count,
                Invalid,
                "`{name}` has {} values for {count} shapes; give one for all, or one for each",
                values.len()
            );
        }
        let columns = |&first: &usize| {
            let block = self.block(first);
            formulas
                .iter()
                .map(|formula| self.column(&block, formula, parameters, demand))
                .collect()
        };
        let mut integrals = Integrals::new(formulas.len());
        for firsts in (0..count).step_by(BLOCK).collect::<Vec<_>>().chunks(BLOCKS_AT_ONCE) {
            let blocks: Vec<Vec<Column>> = firsts.par_iter().map(columns).collect();
            interrupt::check()?;
            blocks.into_iter().for_each(|columns| integrals.append(columns));
        }
        Ok(integrals)
    }

    /// The integrals of one `formula` over a `block`.
    fn column(
        &self,
        block: &Block,
        formula: &Parametric,
        parameters: &[Parameter],
        demand: Demand,
    ) -> Column {
        let (first, mesh) = (block.range.start, &block.mesh);
        let formula_of = |shape: usize| {
            let value = |(_, values): &Parameter| *values.get(shape).unwrap_or(&values[0]);
            formula.at(&parameters.iter().map(value).collect::<Vec<_>>())
        };
        let weight = self.weight();
        let prepared = |shape: usize, extent| {
            Prepared::new(&weight.iter().fold(formula_of(shape), |f, w| f.times(w)), extent)
        };

        let mut column = Column::new(block.range.len());
        let done =
            |cell: &Cell, integrals: &[_]| column.set_converged(cell.shape - first, &integrals[0]);
        if parameters.iter().enumerate().any(|(k, (_, values))| values.len() > 1 && formula.uses(k))
        {
            let formulas: Vec<_> =
                mesh.cells.iter().map(|cell| prepared(cell.shape, cell.extent)).collect();
            Prepared::integrate_own(&formulas, mesh, demand, done);
        } else {
            prepared(first, mesh.extent()).integrate(mesh, demand, done);
        }

        let alone = |row: usize| {
            let integral = |cubature: &Cubature| {
                check_values(formula, parameters, first + row)?;
                cubature.integrate(&formula_of(first + row))
            };
            (row, block.with(&*self.shapes, first + row, |read| self.alone(read, integral)))
        };
        let rest: Vec<_> = column.undone().into_par_iter().map(alone).collect();
        rest.into_iter().for_each(|(row, integral)| column.set(row, integral));
        column
    }
}

/// Refuses a `shape` that has no number for one of the parameters of a `formula`.
fn check_values(formula: &Parametric, parameters: &[Parameter], shape: usize) -> Result<()> {
    for (k, (name, values)) in parameters.iter().enumerate() {
        let is_missing = values.get(shape).is_some_and(|value| !value.is_finite());
        ensure!(
            !(is_missing && formula.uses(k)),
            Invalid,
            "its `{name}` is not finite; give it a number"
        );
    }
    Ok(())
}
