//! The domain that a file describes.

use super::cell::Border;
#[cfg(feature = "plugins")]
use super::drawing::{DrawnRing, FillRule};
use super::drawing::{Filled, Shape};
use super::file::SizeLimit;
use super::fill::{fill, no_area};
use super::format::Format;
use super::geometry::{Geometry, no_polygon};
use super::reading::{Choices, HEADER_KEY, Reading, check_vertices};
use super::source::FileSource;
use super::stream::{Account, Row, View};
use crate::error::Setting;
use crate::numeric::rounded;
use crate::{Boundary, Loop, Result};
use std::path::Path;

/// A boundary read from a file, with an account of what was read. Parts that touch or overlap are
/// one domain.
///
/// ```
/// use aaa_cubature::input::Outline;
///
/// let triangle = Outline::parse("x;y\n0;0\n1,5;0\n0;2\n")?;
/// assert_eq!(triangle.area(), 1.5);
/// assert!(triangle.warnings().is_empty());
/// # Ok::<(), aaa_cubature::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Outline {
    loops: Vec<Loop>,
    vertices: usize,
    area: f64,
    pub(crate) account: Account,
}

impl Outline {
    /// Reads a file of up to 64 MB, or a mesh of up to 2 GB. Text may be in UTF-8, UTF-16 or a Western code page.
    /// Points mean a polygon.
    ///
    /// # Errors
    /// If the file is empty, ambiguous or past a limit, has a bad row, or lists points out of order.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        Self::from_file(path.as_ref(), Choices::default())
    }

    /// Like [`read`](Self::read), but points mean a [smooth curve](Loop::smooth) through them.
    pub fn read_smooth(path: impl AsRef<Path>) -> Result<Self> {
        Self::from_file(path.as_ref(), Choices { smooth: true, ..Choices::default() })
    }

    /// Like [`read`](Self::read), for the `layers` of a DXF, the physical groups of a mesh or the shapefile
    /// in a zip that have these names.
    pub fn read_layers(path: impl AsRef<Path>, layers: &[&str]) -> Result<Self> {
        let layers: Vec<String> = layers.iter().map(|&name| name.into()).collect();
        Self::from_file(path.as_ref(), Choices { layers: &layers, ..Choices::default() })
    }

    /// Like [`read`](Self::read), from a file's text.
    pub fn parse(text: &str) -> Result<Self> {
        Self::from_source(&text.into(), Choices::default())
    }

    fn from_file(path: &Path, choices: Choices) -> Result<Self> {
        FileSource::open(path, SizeLimit::ONE_DOMAIN, choices)
            .and_then(|source| Self::from_source(&source, choices))
            .map_err(|cause| cause.within(path.display()))
    }

    pub(crate) fn from_source(source: &FileSource, choices: Choices) -> Result<Self> {
        let mut union = Union::default();
        let mut account = source.read(View::Domain, choices, &mut |row, account| {
            let number = row.number;
            union.add(row, account).map_err(|cause| account.locate(cause, number))?;
            check_vertices(union.vertices)
        })?;
        let Union { mut geometry, border, headers, .. } = union;
        geometry.shapes.extend(border.into_shape()?);
        if geometry.is_empty() {
            return Err(no_polygon());
        }
        let mut reading =
            Reading { remarks: std::mem::take(&mut account.remarks), ..choices.reading() };
        let shapes = geometry.into_shapes(&mut reading)?;
        let filled = fill(&shapes, &mut reading)?.ok_or_else(no_area)?;
        if let Some(warning) = warning_on_headers(&headers, filled.is_stacked) {
            reading.remarks.warn(warning);
        }
        account.remarks = reading.remarks;
        Ok(Self::of(filled, &shapes, account))
    }

    /// The union of `polygons`, each of which is an outer ring and then its holes, as in GeoJSON.
    /// `None` if they have no points.
    #[cfg(feature = "plugins")]
    pub(crate) fn from_polygons(
        mut polygons: Vec<Vec<Vec<crate::Complex64>>>,
        smooth: bool,
    ) -> Result<Option<Self>> {
        polygons.retain(|rings| !rings.iter().all(Vec::is_empty));
        if polygons.is_empty() {
            return Ok(None);
        }
        let shape = |rings: Vec<_>| {
            Shape::new(rings.into_iter().map(DrawnRing::Points).collect(), FillRule::ShellAndHoles)
        };
        let shapes: Vec<_> = polygons.into_iter().map(shape).collect();
        let mut reading = Reading { smooth, ..Reading::default() };
        reading
            .count(shapes.iter().flat_map(|shape| &shape.rings).map(DrawnRing::vertices).sum())?;
        Self::from_shapes(&shapes, Format::GeoJson, reading).map(Some)
    }

    /// The domain of `loops` that may touch or overlap, as in a list of points.
    #[cfg(feature = "plugins")]
    pub(crate) fn from_loops(loops: Vec<Loop>) -> Result<Self> {
        let ring = |one: Loop| {
            one.corners().map(<[_]>::to_vec).map_or(DrawnRing::Curve(one), DrawnRing::Points)
        };
        let shape = Shape::new(loops.into_iter().map(ring).collect(), FillRule::Nested);
        Self::from_shapes(&[shape], Format::PointList, Reading::default())
    }

    #[cfg(feature = "plugins")]
    fn from_shapes(shapes: &[Shape], format: Format, mut reading: Reading) -> Result<Self> {
        let filled = fill(shapes, &mut reading)?.ok_or_else(no_area)?;
        let mut account = Account::new(format);
        account.remarks = reading.remarks;
        Ok(Self::of(filled, shapes, account))
    }

    /// What some `shapes` have `filled`.
    pub(super) fn of(filled: Filled, shapes: &[Shape], account: Account) -> Self {
        let rings = shapes.iter().flat_map(|shape| &shape.rings);
        let vertices = rings.map(|ring| ring.vertices()).sum();
        let Filled { mut loops, area, .. } = filled;
        loops.iter_mut().for_each(|one| one.is_mended |= account.remarks.is_mended);
        Self { loops, vertices, area, account }
    }

    /// The area inside.
    pub fn area(&self) -> f64 {
        self.area
    }

    /// Choices made in reading that leave no doubt about the area, such as a line taken for a header.
    pub fn notes(&self) -> &[String] {
        &self.account.remarks.notes
    }

    /// What was left out or guessed and may have changed the area. Always show these to the user.
    pub fn warnings(&self) -> &[String] {
        &self.account.remarks.warnings
    }

    /// A warning if the text of a formula uses `x`, `y` or `z`, and the file gives that name to
    /// another coordinate. A column `z` is often depth, but the variable `z` is x + iy.
    pub fn formula_warning(&self, formula: &str) -> Option<String> {
        self.account.formula_warning(formula)
    }
}

/// The rows of a file, gathered for one domain.
#[derive(Default)]
struct Union {
    geometry: Geometry,
    vertices: usize,
    border: Border,
    /// The numbers in GMT's segment headers.
    headers: Vec<f64>,
}

impl Union {
    fn add(&mut self, row: Row, account: &mut Account) -> Result<()> {
        let geometry = row.geometry?;
        account.remarks.append(row.remarks);
        if account.format == Format::PointList {
            self.headers.extend(row.attributes.number(HEADER_KEY).and_then(Result::ok));
        }
        if let Some(cell) = &geometry.cell {
            self.border.add(cell)?;
        }
        self.vertices += geometry.vertices();
        self.geometry.append(geometry);
        Ok(())
    }
}

/// The warning if the numbers in GMT's `headers` seem to belong to bodies, which may be `stacked`.
fn warning_on_headers(headers: &[f64], stacked: bool) -> Option<String> {
    let doubt = match headers {
        [first, rest @ ..] if rest.iter().any(|other| other != first) => "differ",
        [_, _, ..] if stacked => "belong to bodies that nest or overlap",
        _ => return None,
    };
    Some(format!(
        "the numbers in the `>` headers {doubt}, and are not used: the loops are taken for one domain, in which a loop within another is a hole; if they are per-body densities or moduli, integrate or make the field with {} = \"{HEADER_KEY}\"",
        Setting::PerBody
    ))
}

impl Boundary for Outline {
    fn loops(&self) -> Vec<Loop> {
        self.loops.clone()
    }
}

/// The format, loops, vertices and area, in a line.
impl std::fmt::Display for Outline {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (format, vertices) = (self.account.format, self.vertices);
        let loops = self.loops.len();
        let plural = if loops == 1 { "" } else { "s" };
        let area = rounded(self.area, 12);
        write!(f, "{format}, {loops} loop{plural}, {vertices} vertices, area {area}")
    }
}
