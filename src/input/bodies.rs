//! Models of several bodies, each with its own density or modulus.

use super::drawing::{Filled, Shape, lone_polygon};
use super::file::SizeLimit;
use super::fill::fill;
use super::outline::Outline;
use super::reading::{Choices, Reading};
use super::source::FileSource;
use super::stream::{Account, Row, View};
use crate::field::BodyField;
use crate::geometry::{bounds, convex_orientation, is_ordinary, open_ring, signed_area};
use crate::integral::{ReadShape, Shapes};
use crate::{Boundary, Complex64, Field, Integral, Loop, Result};
use std::path::Path;
use std::sync::OnceLock;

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
    /// One for each row of the file. At least one has area.
    rows: Vec<ListedBody>,
    pub(crate) account: Account,
}

#[derive(Clone, Debug, Default)]
struct ListedBody {
    /// It is 0 for a row without area, which needs none.
    number: f64,
    /// Those of a convex polygon, which needs no further check. A mesh has little else.
    corners: Option<Box<[Complex64]>>,
    /// That of a convex polygon is made only if it is asked for, and so is an empty one.
    outline: OnceLock<Box<Outline>>,
    has_area: bool,
}

impl ListedBody {
    /// The body in a `row`, whose number has the name `key`.
    fn new(row: Row, key: &str, smooth: bool, account: &mut Account) -> Result<Self> {
        let geometry = row.geometry?;
        let number = match geometry.has_polygons() {
            true => row.attributes.number(key).unwrap_or_else(|| Err(account.lacks(key)))?,
            false => 0.0,
        };
        let mut reading = Reading { smooth, remarks: row.remarks, ..Reading::default() };
        let shapes = geometry.into_polygons(&mut reading);
        let mut body = Self { number, has_area: true, ..Self::default() };
        if let Some(corners) =
            lone_polygon(&shapes).map(open_ring).filter(|one| !smooth && is_convex(one))
        {
            body.corners = Some(corners.into());
        } else if let Some(filled) = fill(&shapes, &mut reading)? {
            body.outline = Box::new(Outline::of(filled, &shapes, account.of_a_row())).into();
        } else {
            reading.remarks.note("rows without area are bodies that add nothing");
            body = Self::default();
        }
        for warning in &mut reading.remarks.warnings {
            *warning = format!("body {}: {warning}", row.number);
        }
        account.remarks.append(reading.remarks);
        Ok(body)
    }

    fn polygon(&self) -> Option<Loop> {
        Some(Loop::polygon(self.corners.as_ref()?.iter().copied()))
    }

    fn outline(&self, account: &Account) -> &Outline {
        self.outline.get_or_init(|| {
            let corners = self.corners.as_deref().unwrap_or_default();
            let area = signed_area(corners).abs();
            let filled = Filled { loops: Vec::from_iter(self.polygon()), area, is_stacked: false };
            Box::new(Outline::of(filled, &[Shape::of_loops([corners.into()])], account.of_a_row()))
        })
    }
}

fn is_convex(corners: &[Complex64]) -> bool {
    let (low, high) = bounds(corners.iter().copied());
    convex_orientation(corners).is_some() && is_ordinary(low, high)
}

impl Bodies {
    /// Reads a file of up to 2 GB. The `key` is `header` for the number after each `>` of GMT, or else
    /// the name of a property or a column.
    ///
    /// # Errors
    /// As for an outline, and if a body has no such number.
    pub fn read(path: impl AsRef<Path>, key: &str) -> Result<Self> {
        Self::read_layers(path, key, &[])
    }

    /// Like [`read`](Self::read), for some `layers`, as in [`Outline::read_layers`].
    pub fn read_layers(path: impl AsRef<Path>, key: &str, layers: &[&str]) -> Result<Self> {
        let layers: Vec<String> = layers.iter().map(|&name| name.into()).collect();
        let (path, choices) = (path.as_ref(), Choices { layers: &layers, ..Choices::default() });
        FileSource::open(path, SizeLimit::MANY_SHAPES, choices)
            .and_then(|source| Self::from_source(&source, key, choices))
            .map_err(|cause| cause.within(path.display()))
    }

    /// Like [`read`](Self::read), from a file's text.
    pub fn parse(text: &str, key: &str) -> Result<Self> {
        Self::from_source(&text.into(), key, Choices::default())
    }

    pub(crate) fn from_source(source: &FileSource, key: &str, choices: Choices) -> Result<Self> {
        let mut rows = vec![];
        let account = source.read(View::Bodies(key), choices, &mut |row, account| {
            let number = row.number;
            let body = ListedBody::new(row, key, choices.smooth, account);
            rows.push(body.map_err(|cause| account.locate(cause, number))?);
            Ok(())
        })?;
        ensure!(
            rows.iter().any(|body| body.has_area),
            Geometry as NoArea,
            "no body has any area; each must be a polygon, with three points that are not in line"
        );
        Ok(Self { rows, account })
    }

    /// Each body that has area with its number, in the order of the file.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&Outline, f64)> + Clone {
        let bodies = self.rows().zip(&self.rows).filter(|(_, body)| body.has_area);
        bodies.map(|(row, _)| row).collect::<Vec<_>>().into_iter()
    }

    /// The same for every row of the file, so that column k of a [matrix](Field::matrix) belongs to row k. A row
    /// without area has no loops, and the number 0.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = (&Outline, f64)> + Clone {
        self.rows.iter().map(|body| (body.outline(&self.account), body.number))
    }

    /// The number of every row.
    #[cfg(feature = "plugins")]
    pub(crate) fn numbers(&self) -> Vec<Complex64> {
        self.rows.iter().map(|body| body.number.into()).collect()
    }

    /// As [`Outline::notes`], for the whole file.
    pub fn notes(&self) -> &[String] {
        &self.account.remarks.notes
    }

    /// As [`Outline::warnings`], for the whole file.
    pub fn warnings(&self) -> &[String] {
        &self.account.remarks.warnings
    }

    /// As [`Outline::formula_warning`].
    pub fn formula_warning(&self, formula: &str) -> Option<String> {
        self.account.formula_warning(formula)
    }

    /// The bodies that contribute, each with its place in the file counted from 1.
    fn contributing(&self) -> impl Iterator<Item = (usize, &Outline, f64)> {
        let numbered =
            (1..).zip(self.rows()).map(|(count, (outline, factor))| (count, outline, factor));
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
        Integral::sum_over_bodies(
            self.contributing()
                .map(|(count, outline, factor)| (count, integral(outline), factor.into())),
        )
    }

    /// The sum over the bodies of each one's number times its field, which `fit` makes to the tolerance
    /// that it is handed. The sum is judged by that `tolerance` too. For a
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
        self.rows.len()
    }

    fn vertices(&self, row: usize) -> Option<&[Complex64]> {
        self.rows[row].corners.as_deref()
    }

    fn read(&self, row: usize) -> Result<ReadShape> {
        let body = &self.rows[row];
        let loops =
            body.polygon().map_or_else(|| body.outline(&self.account).loops(), |one| vec![one]);
        Ok(ReadShape { loops, warnings: vec![] })
    }
}

/// The format and the number of bodies, in a line.
impl std::fmt::Display for Bodies {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let count = self.rows.len();
        write!(f, "{}, {count} {}", self.account.format, if count == 1 { "body" } else { "bodies" })
    }
}
