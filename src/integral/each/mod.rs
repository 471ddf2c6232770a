//! One integral for each of many shapes.
//!
//! Polygons share the table of a function of the distance. Small ones on which the integrand is smooth are done together, as [cells](crate::quadrature::cells). Every other shape is
//! integrated as if it stood alone. The shapes are taken in blocks of a fixed size, so that no result depends on
//! the threads.

mod formulas;
mod integrals;
mod radial;
mod sampled;
mod shapes;

pub use integrals::Integrals;
pub(crate) use sampled::{Centers, ShapeFunction};
pub(crate) use shapes::{ReadShape, Shapes};

use super::components::ALL_ZERO;
use crate::formula::Parametric;
use crate::numeric::interrupt;
use crate::quadrature::cells::Demand;
use crate::{
    Antiderivative, Boundary, Complex64, Cubature, Formula, Integral, Loop, Result, Weight,
};
use formulas::{ShapeIntegrand, formula_on};
use integrals::IntegralColumn;
use rayon::prelude::*;
use sampled::FunctionOnShapes;
use shapes::ShapeBlock;

/// Shapes in a block, and blocks whose results are held before they are gathered.
const BLOCK: usize = 256;
const BLOCKS_AT_ONCE: usize = 256;
/// Points that are evaluated together: few for a formula, so that they stay in the cache, and many for a call.
const FORMULA_BATCH: usize = 512;
const FUNCTION_BATCH: usize = 16_384;

static NOWHERE: Vec<Loop> = Vec::new();

/// A name in a formula, with one value for all shapes or one for each.
type ShapeParameter<'a> = (&'a str, &'a [Complex64]);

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
    /// A weight with parameters, which takes the place of the kernel.
    weight: Option<(Parametric, &'a [ShapeParameter<'a>])>,
}

impl<'a> Each<'a> {
    /// The `shapes`, by default with w = 1, to 1e-10.
    pub fn of<B: Boundary>(shapes: &'a [B]) -> Self {
        Self::new(Box::new(shapes))
    }

    pub(crate) fn new(shapes: Box<dyn Shapes + 'a>) -> Self {
        Self { shapes, settings: Cubature::on(&NOWHERE), weight: None }
    }

    #[cfg(feature = "plugins")]
    pub(crate) fn with(self, settings: Cubature<'a>) -> Self {
        Self { settings, ..self }
    }

    /// As [`Cubature::kernel`].
    pub fn kernel(self, kernel: &'a dyn Antiderivative) -> Self {
        Self { settings: self.settings.kernel(kernel), ..self }
    }

    /// Takes a formula as the weight, in which `parameters` appear by name. Each has one value for all shapes, or one for each.
    ///
    /// # Errors
    /// If it does not parse, or a parameter has another number of values.
    pub fn weight_with(self, formula: &str, parameters: &'a [ShapeParameter<'a>]) -> Result<Self> {
        self.check_counts(parameters)?;
        let names: Vec<&str> = parameters.iter().map(|&(name, _)| name).collect();
        let weight =
            Parametric::parse(formula, &names).map_err(|cause| cause.within("in the weight"))?;
        Ok(Self { weight: Some((weight, parameters)), ..self })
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
    pub fn integrate_with(
        &self,
        formulas: &[&str],
        parameters: &[ShapeParameter],
    ) -> Result<Integrals> {
        let names: Vec<&str> = parameters.iter().map(|&(name, _)| name).collect();
        let parsed = |text: &&str| {
            Parametric::parse(text, &names).map_err(|cause| cause.within("in the formula"))
        };
        self.integrate_parametric(
            &formulas.iter().map(parsed).collect::<Result<Vec<_>>>()?,
            parameters,
        )
    }

    /// The sum over the shapes of each one's integral of a `formula`, times one of the `numbers`. It has converged if every
    /// integral has, and it meets their tolerance itself. A shape without area adds nothing.
    ///
    /// ```
    /// use aaa_cubature::{Complex64, Each, Loop};
    ///
    /// let disks = [1.0, 2.0].map(|radius| Loop::circle(Complex64::ZERO, radius));
    /// let sum = Each::of(&disks).integrate_sum(&"1/pi".parse()?, &[Complex64::ONE, Complex64::I])?;
    /// assert!((sum.estimate.value - Complex64::new(1.0, 4.0)).norm() < 1e-12);
    /// # Ok::<(), aaa_cubature::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a setting is out of range, a shape is bad or has no finite number, or an integral fails.
    pub fn integrate_sum(
        &self,
        formula: &Formula,
        numbers: &[Complex64],
    ) -> Result<crate::Integral> {
        let numbers = self.shapes.checked_numbers(numbers)?;
        Ok(self
            .integrate(std::slice::from_ref(formula))?
            .sums(&*self.shapes, &numbers, &self.settings)?
            .remove(0))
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
        self.integrate_sampled(&mut f, None)
    }

    /// The integrals of a function g of the distance from each shape's centre, as [`Cubature::integrate_radial`] gives them.
    /// There is one of the `centers` for all shapes, or one for each. Many polygons share one table of g.
    ///
    /// ```
    /// use aaa_cubature::{Complex64, Each, Loop};
    ///
    /// let cell = |left: f64| Loop::polygon([(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)].map(|(x, y)| Complex64::new(left + x, y)));
    /// let within = Each::of(&[cell(0.0), cell(1.0)]).integrate_radial(&[Complex64::ZERO], |r| f64::from(r < 1.0))?;
    /// assert!((within.estimates(0)[0].value - std::f64::consts::FRAC_PI_4).norm() < 1e-12);
    /// # Ok::<(), aaa_cubature::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a setting is out of range, or there is another number of centres.
    pub fn integrate_radial<T: Into<Complex64>>(
        &self,
        centers: &[Complex64],
        mut g: impl FnMut(f64) -> T,
    ) -> Result<Integrals> {
        let mut function = |_: &[usize], radii: &[f64], _: &[f64], values: &mut Vec<Complex64>| {
            values.extend(radii.iter().map(|&r| g(r).into()))
        };
        self.integrate_sampled(
            &mut function,
            Some(Centers { points: centers, share_a_profile: true }),
        )
    }

    /// The integrals of a `function` of x and y, or else of the distance from some `centers`, which it is given as x.
    pub(crate) fn integrate_sampled(
        &self,
        function: ShapeFunction,
        centers: Option<Centers>,
    ) -> Result<Integrals> {
        let demand = self.demand(FUNCTION_BATCH)?;
        centers.iter().try_for_each(|centers| self.check_counts(&[("center", centers.points)]))?;
        let mut sampled = FunctionOnShapes::new(self, function, centers);
        let mut integrals = Integrals::new(1);
        for first in (0..self.shapes.count()).step_by(BLOCK) {
            integrals.append(sampled.over(&self.block(first), demand));
            interrupt::check().and(sampled.width.check())?;
        }
        integrals.warnings.extend((sampled.is_blank == Some(true)).then(|| ALL_ZERO.into()));
        Ok(integrals)
    }

    fn integrate_parametric(
        &self,
        formulas: &[Parametric],
        parameters: &[ShapeParameter],
    ) -> Result<Integrals> {
        let (demand, count) = (self.demand(FORMULA_BATCH)?, self.shapes.count());
        self.check_counts(parameters)?;
        let integrands: Vec<_> =
            formulas.iter().map(|formula| ShapeIntegrand::new(self, formula, parameters)).collect();
        let columns = |&first: &usize| {
            let block = self.block(first);
            integrands.iter().map(|integrand| integrand.column(&block, demand)).collect()
        };
        let mut integrals = Integrals::new(formulas.len());
        for firsts in (0..count).step_by(BLOCK).collect::<Vec<_>>().chunks(BLOCKS_AT_ONCE) {
            let blocks: Vec<Vec<IntegralColumn>> = firsts.par_iter().map(columns).collect();
            interrupt::check()?;
            blocks.into_iter().for_each(|columns| integrals.append(columns));
        }
        Ok(integrals)
    }

    fn check_counts(&self, parameters: &[ShapeParameter]) -> Result<()> {
        let count = self.shapes.count();
        for (name, values) in parameters {
            ensure!(
                values.len() == 1 || values.len() == count,
                Invalid,
                "`{name}` has {} values for {count} shapes; give one for all, or one for each",
                values.len()
            );
        }
        Ok(())
    }

    fn demand(&self, batch: usize) -> Result<Demand> {
        let cap = self.settings.max_evaluations.unwrap_or(usize::MAX);
        Ok(Demand { tolerance: self.settings.checked_tolerance()?, cap, batch })
    }

    /// The block that starts at the shape `first`.
    fn block(&self, first: usize) -> ShapeBlock<'_> {
        ShapeBlock::new(&*self.shapes, first..self.shapes.count().min(first + BLOCK))
    }

    /// The `integral` over the shape in a `row` of a `block`, as if it stood alone.
    fn alone(
        &self,
        block: &ShapeBlock,
        row: usize,
        integral: impl FnOnce(&Cubature) -> Result<Integral>,
    ) -> Result<Integral> {
        interrupt::check()?;
        let ReadShape { loops, warnings } = block.read(row).as_ref().map_err(Clone::clone)?;
        let mut integral = if loops.is_empty() {
            Integral::of_nothing()
        } else {
            let own = self.weight.as_ref().map(|(weight, parameters)| {
                formula_on(weight, parameters, block.range.start + row)
            });
            let own = own.transpose()?.map(Weight::from);
            let kernel = own.as_ref().map(|weight| weight as _).or(self.settings.kernel);
            integral(&Cubature { boundary: loops, kernel, ..self.settings })?
        };
        integral.warnings.extend(warnings.iter().cloned());
        Ok(integral)
    }
}
