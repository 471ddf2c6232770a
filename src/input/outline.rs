//! The domain that a file describes.

use super::drawing::{Drawing, Shape};
#[cfg(feature = "plugins")]
use super::drawing::{FillRule, Ring};
use super::fill::{Filled, fill, no_area};
use super::format::{self, Format};
use super::reading::{Choices, HEADER_KEY, Reading, Remarks};
use super::text::read_text;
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
    format: Format,
    vertices: usize,
    area: f64,
    axes: Option<[String; 2]>,
    remarks: Remarks,
}

impl Outline {
    /// Reads a file of up to 64 MB, in UTF-8, UTF-16 or a Western code page. Points mean a polygon.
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

    /// Like [`read`](Self::read), for the `layers` of a DXF that have these names.
    pub fn read_layers(path: impl AsRef<Path>, layers: &[&str]) -> Result<Self> {
        let layers: Vec<String> = layers.iter().map(|&name| name.into()).collect();
        Self::from_file(path.as_ref(), Choices { layers: &layers, ..Choices::default() })
    }

    /// Like [`read`](Self::read), from a file's text.
    pub fn parse(text: &str) -> Result<Self> {
        Self::from_text(text, Choices::default())
    }

    fn from_file(path: &Path, choices: Choices) -> Result<Self> {
        read_text(path)
            .and_then(|text| Self::from_text(&text, choices))
            .map_err(|cause| cause.within(path.display()))
    }

    pub(crate) fn from_text(text: &str, choices: Choices) -> Result<Self> {
        let mut reading = choices.reading();
        let (format, drawing) = format::read(text, &mut reading)?;
        Self::from_drawing(drawing, format, reading)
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
            Shape::new(rings.into_iter().map(Ring::Points).collect(), FillRule::ShellAndHoles)
        };
        let shapes: Vec<_> = polygons.into_iter().map(shape).collect();
        let mut reading = Reading { smooth, ..Reading::default() };
        reading.count(shapes.iter().flat_map(|shape| &shape.rings).map(Ring::vertices).sum())?;
        Self::from_drawing(shapes.into(), Format::GeoJson, reading).map(Some)
    }

    /// The domain of `loops` that may touch or overlap, as in a list of points.
    #[cfg(feature = "plugins")]
    pub(crate) fn from_loops(loops: Vec<Loop>) -> Result<Self> {
        let ring =
            |one: Loop| one.corners().map(<[_]>::to_vec).map_or(Ring::Curve(one), Ring::Points);
        let shape = Shape::new(loops.into_iter().map(ring).collect(), FillRule::Nested);
        Self::from_drawing(vec![shape].into(), Format::PointList, Reading::default())
    }

    fn from_drawing(drawing: Drawing, format: Format, mut reading: Reading) -> Result<Self> {
        let mut filled = fill(&drawing.shapes, &mut reading)?.ok_or_else(no_area)?;
        let doubt = match &drawing.headers[..] {
            [first, rest @ ..] if rest.iter().any(|other| other != first) => Some("differ"),
            [_, _, ..] if filled.is_stacked => Some("belong to bodies that nest or overlap"),
            _ => None,
        };
        if let Some(doubt) = doubt {
            reading.remarks.warn(format!(
                "the numbers in the `>` headers {doubt}, and are not used: the loops are taken for one domain, in which a loop within another is a hole; if they are per-body densities or moduli, integrate or make the field with {} = \"{HEADER_KEY}\"", Setting::PerBody
            ));
        }
        filled.loops.iter_mut().for_each(|one| one.is_mended |= reading.remarks.is_mended);
        Ok(Self {
            remarks: reading.remarks,
            ..Self::of(filled, &drawing.shapes, format, drawing.axes)
        })
    }

    pub(super) fn of(
        filled: Filled,
        shapes: &[Shape],
        format: Format,
        axes: Option<[String; 2]>,
    ) -> Self {
        let rings = shapes.iter().flat_map(|shape| &shape.rings);
        let vertices = rings.map(|ring| ring.vertices()).sum();
        let Filled { loops, area, .. } = filled;
        Self { loops, format, vertices, area, axes, remarks: Remarks::default() }
    }

    /// The area inside.
    pub fn area(&self) -> f64 {
        self.area
    }

    /// Choices made in reading that leave no doubt about the area, such as a line taken for a header.
    pub fn notes(&self) -> &[String] {
        &self.remarks.notes
    }

    /// What was left out or guessed and may have changed the area. Always show these to the user.
    pub fn warnings(&self) -> &[String] {
        &self.remarks.warnings
    }

    /// A warning if the text of a formula uses `x`, `y` or `z`, and the file gives that name to
    /// another coordinate. A column `z` is often depth, but the variable `z` is x + iy.
    pub fn formula_warning(&self, formula: &str) -> Option<String> {
        let names = self.axes.as_ref()?;
        let is_used =
            |name: &str| formula.split(|c: char| !c.is_alphabetic()).any(|word| word == name);
        let (name, axis) =
            (names.iter().map(String::as_str).zip(["x", "y"])).find(|&(name, axis)| {
                name != axis && ["x", "y", "z"].contains(&name) && is_used(name)
            })?;
        let meaning =
            if name == "z" { "the complex number x + iy" } else { "the other coordinate" };
        Some(format!(
            "in a formula `{name}` is {meaning}, not the file's column `{name}`; write `{axis}` for that column"
        ))
    }
}

impl Boundary for Outline {
    fn loops(&self) -> Vec<Loop> {
        self.loops.clone()
    }
}

/// The format, loops, vertices and area, in a line.
impl std::fmt::Display for Outline {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Self { format, vertices, .. } = self;
        let loops = self.loops.len();
        let plural = if loops == 1 { "" } else { "s" };
        let area = rounded(self.area, 12);
        write!(f, "{format}, {loops} loop{plural}, {vertices} vertices, area {area}")
    }
}
