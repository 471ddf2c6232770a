//! The settings of a field, and the reading of its bodies.

use super::body::{BodyOutline, Given};
use super::model::{Model, ModelRow, of_body};
use super::{Field, Kernel};
use crate::fit::{Settings, check_tolerance};
use crate::integral::Shapes;
use crate::kernel::computed::Batched;
use crate::numeric::{ONE, interrupt};
use crate::{Boundary, Complex64, Formula, Loop, Result};

/// The settings of a [`Field`].
#[must_use]
pub struct FieldBuilder<'a> {
    bodies: GivenBodies<'a>,
    /// The factor of each body's density.
    numbers: Vec<Complex64>,
    /// Further factors.
    factors: Option<&'a [Complex64]>,
    kernel: Kernel,
    density: Given,
    settings: Settings<'a>,
}

enum GivenBodies<'a> {
    /// It must have area.
    One(Vec<Loop>),
    Rows(Box<dyn Shapes + 'a>),
}

impl<'a> FieldBuilder<'a> {
    /// Sets the density, 1 by default. It must be analytic in the domain, or else be smooth there and
    /// up to 4% of its width beyond. For many bodies, it is also enough if it is smooth in the box around each.
    pub fn density(self, formula: &Formula) -> Self {
        Self { density: Given::of_formula(formula), ..self }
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
        let batches = Batched::of_points(move |z| density(z.re, z.im).into());
        Self { density: Given::Smooth(batches), ..self }
    }

    /// Like [`smooth_density`](Self::smooth_density), for a `density` that is given the x and the y of
    /// many points, and writes its values at them.
    pub fn density_batches(
        self,
        density: impl Fn(&[f64], &[f64], &mut [Complex64]) + Send + Sync + 'static,
    ) -> Self {
        Self { density: Given::Smooth(Batched::of_coordinates(density)), ..self }
    }

    /// Multiplies each body's number by one of these complex `factors`, such as the direction in which it is magnetised.
    pub fn factors(self, factors: &'a [Complex64]) -> Self {
        Self { factors: Some(factors), ..self }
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
        numbers: &[impl Copy + Into<Complex64>],
    ) -> Self {
        let numbers = numbers.iter().map(|&number| number.into()).collect();
        Self { bodies: GivenBodies::Rows(bodies), numbers, ..Self::of_one(kernel, &vec![]) }
    }

    pub(crate) fn of_one(kernel: Kernel, boundary: &dyn Boundary) -> Self {
        let (bodies, density) = (GivenBodies::One(boundary.loops()), Given::Constant(ONE));
        Self {
            bodies,
            numbers: vec![ONE],
            factors: None,
            kernel,
            density,
            settings: Settings::default(),
        }
    }

    /// Does the work that all targets share. Of many bodies, one without area adds nothing.
    ///
    /// # Errors
    /// If a boundary fails its checks, or the density has a pole, a kink or a jump. The message gives the place.
    pub fn fit(&self) -> Result<Field> {
        self.build(self.rows()?)
    }

    /// The field, if it is one of a few small polygons. That takes microseconds, and no threads.
    #[cfg(feature = "plugins")]
    pub(crate) fn fit_briefly(&self) -> Option<Field> {
        let is_brief = matches!(self.density, Given::Constant(_))
            && self.numbers.len() <= super::body::FEW_BODIES;
        let read = is_brief.then(|| self.rows().ok())??;
        read.0
            .iter()
            .all(|row| matches!(row.outline, BodyOutline::Sides(_)))
            .then(|| self.build(read).ok())?
    }

    fn build(&self, (rows, warnings): (Vec<ModelRow>, Vec<String>)) -> Result<Field> {
        let count = self.numbers.len();
        let members = Model::new(self.kernel, &self.density, &rows, count).members(rows)?;
        let field = Field::of_members(
            self.kernel,
            count,
            members,
            self.settings.tolerance,
            Some(self.settings),
        )?;
        Ok(Field { warnings, ..field })
    }

    /// The bodies that have area, and what was guessed in reading them.
    fn rows(&self) -> Result<(Vec<ModelRow>, Vec<String>)> {
        check_tolerance(self.settings.tolerance)?;
        let mut numbers = self.numbers.clone();
        if let Some(factors) = self.factors {
            let (count, given) = (numbers.len(), factors.len());
            ensure!(
                count == given,
                Invalid,
                "there are {count} numbers but {given} factors; give one for each"
            );
            numbers.iter_mut().zip(factors).for_each(|(number, factor)| *number *= factor);
        }
        let shapes = match &self.bodies {
            GivenBodies::One(loops) => {
                ensure!(
                    numbers[0].is_finite(),
                    Invalid,
                    "the factor is not finite; give a finite one"
                );
                return Ok((
                    vec![ModelRow {
                        row: 0,
                        number: numbers[0],
                        outline: BodyOutline::new(loops.clone()),
                    }],
                    vec![],
                ));
            }
            GivenBodies::Rows(shapes) => shapes,
        };
        let (mut rows, mut warnings) = (Vec::with_capacity(numbers.len()), vec![]);
        for (row, number) in shapes.checked_numbers(&numbers)?.into_iter().enumerate() {
            interrupt::check()?;
            let mut outline = shapes.vertices(row).and_then(BodyOutline::convex);
            if outline.is_none() {
                let read = shapes.read_body(row).map_err(of_body(row, numbers.len()))?;
                warnings.extend(read.warnings);
                outline = (!read.loops.is_empty()).then(|| BodyOutline::new(read.loops));
            }
            rows.extend(outline.map(|outline| ModelRow { row, number, outline }));
        }
        Ok((rows, warnings))
    }
}
