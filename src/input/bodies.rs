//! Models of several bodies, each with its own density or modulus.

use super::fill::fill;
use super::format::{self, Format};
use super::outline::Outline;
use super::reading::{Choices, HEADER_KEY, Reading, Remarks};
use super::text::read_text;
use crate::field::BodyField;
use crate::integral::{ReadShape, Shapes};
use crate::{Boundary, Field, Integral, Result};
use std::path::Path;

/// GMT takes a density under this for grams per cubic centimetre.
const GRAMS_BELOW: f64 = 10.0;

/// The bodies of a file, each with the number by which it multiplies a formula or a density. They add
/// up where they overlap.
///
/// ```
/// use aaa_cubature::{Cubature, input::Bodies};
///
/// let model = Bodies::parse("> 3\n0 0\n2 0\n2 2\n0 2\n> -1\n0 0\n1 0\n1 1\n0 1\n", "header")?;
/// let one = "1".parse()?;
/// let mass = model.integrate(|body| Cubature::on(body).integrate(&one))?;
/// assert!((mass.estimate.value - 11.0).norm() < 1e-10);
/// # Ok::<(), aaa_cubature::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Bodies {
    /// There is at least one.
    bodies: Vec<(Outline, f64)>,
    format: Format,
    remarks: Remarks,
}

impl Bodies {
    /// Reads a file as [`Outline::read`] does. The `key` is `header` for the number after each `>` of
    /// GMT, or else the name of a GeoJSON property or a CSV column.
    ///
    /// # Errors
    /// As for an outline, and if a body has no such number.
    pub fn read(path: impl AsRef<Path>, key: &str) -> Result<Self> {
        let path = path.as_ref();
        read_text(path)
            .and_then(|text| Self::parse(&text, key))
            .map_err(|cause| cause.within(path.display()))
    }

    /// Like [`read`](Self::read), from a file's text.
    pub fn parse(text: &str, key: &str) -> Result<Self> {
        Self::from_text(text, key, Choices::default())
    }

    pub(crate) fn from_text(text: &str, key: &str, choices: Choices) -> Result<Self> {
        let mut reading = Reading { per_body: Some(key), ..choices.reading() };
        let (format, drawing) = format::read(text, &mut reading)?;
        let number = |shape: &super::drawing::Shape| shape.body.map(|body| body.number);
        let mut bodies = vec![];
        for (shapes, count) in drawing.shapes.chunk_by(|a, b| number(a) == number(b)).zip(1..) {
            let body =
                shapes[0].body.ok_or_else(|| error!(File, "body {count} has no number `{key}`"))?;
            match fill(shapes, &mut reading)
                .map_err(|cause| cause.within(format_args!("body {count}")))?
            {
                Some(filled) => bodies
                    .push((Outline::of(filled, shapes, format, drawing.axes.clone()), body.factor)),
                None => reading.remarks.note(format!("body {count} has no area, and is dropped")),
            }
        }
        ensure!(
            !bodies.is_empty(),
            Geometry as NoArea,
            "no body has any area; a loop needs three points that are not in line"
        );
        let sizes = || bodies.iter().map(|(_, factor)| factor.abs()).filter(|&size| size > 0.0);
        if key == HEADER_KEY && sizes().any(|size| size < GRAMS_BELOW) {
            let remedy = if sizes().any(|size| size >= GRAMS_BELOW) {
                "write all in one unit"
            } else {
                "if they are such densities, multiply the result by 1000"
            };
            reading.remarks.warn(format!(
                "the headers' numbers are used as written, though GMT takes a density under {GRAMS_BELOW} for g/cm³; {remedy}"
            ));
        }
        Ok(Self { bodies, format, remarks: reading.remarks })
    }

    /// Each body with its number, in the order of the file.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&Outline, f64)> + Clone {
        self.bodies.iter().map(|(outline, factor)| (outline, *factor))
    }

    /// As [`Outline::notes`], for the whole file.
    pub fn notes(&self) -> &[String] {
        &self.remarks.notes
    }

    /// As [`Outline::warnings`], for the whole file.
    pub fn warnings(&self) -> &[String] {
        &self.remarks.warnings
    }

    /// As [`Outline::formula_warning`].
    pub fn formula_warning(&self, formula: &str) -> Option<String> {
        self.bodies[0].0.formula_warning(formula)
    }

    /// The bodies that contribute, each with its place in the file counted from 1.
    fn contributing(&self) -> impl Iterator<Item = (usize, &Outline, f64)> {
        let numbered =
            (1..).zip(self.iter()).map(|(count, (outline, factor))| (count, outline, factor));
        numbered.filter(|&(.., factor)| factor != 0.0)
    }

    /// The sum over the bodies of each one's number times its `integral`. The error indicators add up
    /// likewise. The sum has converged if every integral has, and it meets their tolerance itself.
    ///
    /// # Errors
    /// The first that `integral` gives, with the body's place in the file.
    pub fn integrate(
        &self,
        mut integral: impl FnMut(&Outline) -> Result<Integral>,
    ) -> Result<Integral> {
        let mut total = Integral::NOTHING;
        for (count, outline, factor) in self.contributing() {
            let mut term =
                integral(outline).map_err(|cause| cause.within(format_args!("body {count}")))?;
            term.shortfall =
                term.shortfall.map(|shortfall| format!("for body {count}, {shortfall}"));
            total = total.plus(term.times(factor), false);
        }
        Ok(total.judged_as_a_sum())
    }

    /// The sum over the bodies of each one's number times its field, which `fit` makes to the tolerance
    /// that it is handed. That is tighter than `tolerance` if the fields cancel. For a
    /// gradient or a matrix, give the bodies to [`Field::cauchy_of_bodies`].
    ///
    /// # Errors
    /// The first that `fit` gives, with the body's place in the file; and as for [`FieldBuilder::fit`](crate::FieldBuilder::fit).
    pub fn field(
        &self,
        tolerance: f64,
        fit: impl FnMut(&Outline, f64) -> Result<Field>,
    ) -> Result<BodyField> {
        BodyField::new(&self.contributing().collect::<Vec<_>>(), tolerance, fit)
    }
}

impl Shapes for &Bodies {
    fn count(&self) -> usize {
        self.bodies.len()
    }

    fn read(&self, body: usize) -> Result<ReadShape> {
        Ok(ReadShape { loops: self.bodies[body].0.loops(), warnings: vec![] })
    }
}

/// The format and the number of bodies, in a line.
impl std::fmt::Display for Bodies {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let count = self.bodies.len();
        write!(f, "{}, {count} {}", self.format, if count == 1 { "body" } else { "bodies" })
    }
}
