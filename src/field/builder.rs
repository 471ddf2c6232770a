//! The settings of a field, and the sorting of its bodies into those of a mesh and those that are fitted.

use super::body::{Body, Given};
use super::mesh::{Cells, Mesh};
use super::{Field, Fitted, Kernel};
use crate::fit::{Settings, check_tolerance};
use crate::integral::{ReadShape, Shapes};
use crate::kernel::computed::Batches;
use crate::numeric::interrupt;
use crate::{Boundary, Complex64, Formula, Loop, Result};
use std::borrow::Cow;

/// Most bodies that are fitted, each of which holds up to a few megabytes of tables.
const MAX_FITTED: usize = 2000;
/// How much lower than seems needed a second fit aims.
const SPARE: f64 = 3.0;
/// A tighter tolerance than this gains nothing.
const TIGHTEST: f64 = 1e-15;

/// The settings of a [`Field`].
#[must_use]
pub struct FieldBuilder<'a> {
    bodies: Box<dyn Shapes + 'a>,
    /// The factor of each body's density.
    numbers: Cow<'a, [f64]>,
    kernel: Kernel,
    density: Given,
    settings: Settings<'a>,
}

/// One body.
struct Single(Vec<Loop>);

impl Shapes for Single {
    fn count(&self) -> usize {
        1
    }

    fn read(&self, _: usize) -> Result<ReadShape> {
        ensure!(
            !self.0.is_empty(),
            Geometry,
            "the boundary has no loops; give at least one closed curve"
        );
        Ok(ReadShape { loops: self.0.clone(), warnings: vec![] })
    }
}

impl<'a> FieldBuilder<'a> {
    /// Sets the density, 1 by default. It must be analytic in the domain, or else be smooth there and
    /// up to 4% of its width beyond.
    pub fn density(self, formula: &Formula) -> Self {
        Self { density: Given::Formula(formula.clone()), ..self }
    }

    /// Sets the density to a function that is analytic in the domain.
    pub fn analytic_density(
        self,
        density: impl Fn(Complex64) -> Complex64 + Send + Sync + 'static,
    ) -> Self {
        Self { density: Given::Analytic(std::sync::Arc::new(density)), ..self }
    }

    /// Sets the density to a function of (x, y), real or complex, that is smooth on the domain and up
    /// to 4% of its width beyond. It can only be sampled, so a peak narrower than 1% of the domain may
    /// go unnoticed; in a formula it cannot.
    pub fn smooth_density<T: Into<Complex64>>(
        self,
        density: impl Fn(f64, f64) -> T + Send + Sync + 'static,
    ) -> Self {
        let batches = Batches::of_points(move |z| density(z.re, z.im).into());
        Self { density: Given::Smooth(batches), ..self }
    }

    /// Like [`smooth_density`](Self::smooth_density), for a `density` that is given the x and the y of
    /// many points, and writes its values at them.
    pub fn density_batches(
        self,
        density: impl Fn(&[f64], &[f64], &mut [Complex64]) + Send + Sync + 'static,
    ) -> Self {
        Self { density: Given::Smooth(Batches::of_coordinates(density)), ..self }
    }

    /// Sets the accuracy relative to the field's size near the domain, 1e-10 by default.
    pub fn tolerance(mut self, tolerance: f64) -> Self {
        self.settings.tolerance = tolerance;
        self
    }

    #[cfg(feature = "cli")]
    pub(crate) fn progress(mut self, progress: crate::fit::Progress<'a>) -> Self {
        self.settings.progress = Some(progress);
        self
    }

    pub(crate) fn new(
        kernel: Kernel,
        bodies: Box<dyn Shapes + 'a>,
        numbers: Cow<'a, [f64]>,
    ) -> Self {
        Self { bodies, numbers, kernel, density: Given::One, settings: Settings::default() }
    }

    pub(crate) fn of_one(kernel: Kernel, boundary: &dyn Boundary) -> Self {
        Self::new(kernel, Box::new(Single(boundary.loops())), Cow::Borrowed(&[1.0]))
    }

    /// Does the work that all targets share.
    ///
    /// # Errors
    /// If a boundary fails its checks, or the density has a pole, a kink or a jump. The message gives the place.
    /// Also past 2,000 bodies that are curved, have over 128 sides, or have a density that varies.
    pub fn fit(&self) -> Result<Field> {
        check_tolerance(self.settings.tolerance)?;
        let (bodies, numbers) = (self.bodies.count(), self.numbers.len());
        ensure!(
            bodies == numbers,
            Invalid,
            "there are {bodies} bodies but {numbers} numbers; give one for each"
        );
        tightened(self.settings.tolerance, |aim| {
            self.build(Some(aim)).map(|field| field.expect("it may fit"))
        })
    }

    /// The field, if it is one of a few small polygons. That takes microseconds, and no threads.
    #[cfg(feature = "plugins")]
    pub(crate) fn fit_briefly(&self) -> Option<Field> {
        const FEW: usize = 16;
        let is_brief = self.bodies.count() <= FEW && self.bodies.count() == self.numbers.len();
        check_tolerance(self.settings.tolerance)
            .ok()
            .filter(|()| is_brief)
            .and_then(|()| self.build(None).ok()?)
    }

    /// The field with its fits to this `aim`. Without one, there is none if a body would have to be fitted.
    fn build(&self, aim: Option<f64>) -> Result<Option<Field>> {
        let constant = self.density.constant();
        let (mut cells, mut others) = (Cells::default(), vec![]);
        let (mut warnings, count) = (vec![], self.numbers.len());
        let named = |number: usize| {
            move |cause: crate::Error| {
                if count > 1 { cause.within(format_args!("body {}", number + 1)) } else { cause }
            }
        };
        for (number, &factor) in self.numbers.iter().enumerate() {
            interrupt::check()?;
            ensure!(
                factor.is_finite(),
                Invalid,
                "the number of body {} is {factor}; give each a finite one",
                number + 1
            );
            if constant.is_some()
                && self
                    .bodies
                    .vertices(number)
                    .is_some_and(|ring| cells.add_convex(number, ring, factor))
            {
                continue;
            }
            let read = self.bodies.read(number).map_err(named(number))?;
            warnings.extend(
                read.warnings.into_iter().map(|warning| format!("body {}: {warning}", number + 1)),
            );
            if !(read.loops.is_empty()
                || (constant.is_some() && cells.add_polygons(number, &read.loops, factor)))
            {
                others.push((number, read.loops, factor));
                check_fitted(others.len())?;
            }
        }
        let mut fitted = vec![];
        for (number, loops, factor) in others {
            let Some(tolerance) = aim else { return Ok(None) };
            interrupt::check()?;
            let body = Body::new(
                &loops,
                self.kernel,
                &self.density,
                Settings { tolerance, ..self.settings },
            );
            fitted.push(Fitted { number, factor, body: body.map_err(named(number))? });
        }
        let mesh = constant.and_then(|constant| Mesh::new(cells, self.kernel, constant));
        let field =
            Field::measured(mesh.into_iter().collect(), fitted, count, self.settings.tolerance);
        Ok(Some(Field { warnings, ..field }))
    }
}

pub(super) fn check_fitted(count: usize) -> Result<()> {
    ensure!(
        count <= MAX_FITTED,
        Limit,
        "a field may have {MAX_FITTED} bodies that are curved, have many sides or vary in density; give each cell a constant density, or split the model"
    );
    Ok(())
}

/// What `build` makes at the `tolerance`, or at a tighter one if the fits of several bodies cancel.
pub(super) fn tightened(
    tolerance: f64,
    mut build: impl FnMut(f64) -> Result<Field>,
) -> Result<Field> {
    let first = build(tolerance)?;
    let residuals = || first.fitted.iter().map(|one| one.body.error / one.body.size);
    if first.converged() || first.nodes() == 0 || residuals().any(|residual| residual > tolerance) {
        return Ok(first);
    }
    let aim = (residuals().fold(0.0, f64::max) * tolerance / first.residual / SPARE).max(TIGHTEST);
    drop(first);
    build(aim)
}
