//! Boundaries from files: point lists, WKT, GeoJSON and SVG, recognised by their content.

mod fill;
mod gis;
mod layout;
mod line;
mod points;
mod svg;
#[cfg(feature = "cli")]
mod targets;
mod text;

#[cfg(feature = "cli")]
pub(crate) use targets::Targets;
pub(crate) use text::read_text;

use crate::{Boundary, Loop, Result};
use std::path::Path;

/// Most vertices in a file. An integral over so many stays within 1 GB.
const MAX_VERTICES: usize = 250_000;
/// The deepest nesting of brackets, elements or loops.
const MAX_NESTING: usize = 64;

/// A boundary read from a file, with an account of what was read.
///
/// ```
/// use aaa_cubature::input::Outline;
///
/// let triangle = Outline::parse("x;y\n0;0\n1,5;0\n0;2\n")?;
/// assert_eq!(triangle.area(), 1.5);
/// # Ok::<(), aaa_cubature::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Outline {
    loops: Vec<Loop>,
    format: &'static str,
    vertices: usize,
    area: f64,
    notes: Vec<String>,
}

impl Outline {
    /// Reads a file of up to 64 MB, in UTF-8, UTF-16 or a Western code page. Points mean a polygon.
    ///
    /// # Errors
    /// If the file is empty, ambiguous or past a limit, has a bad row, or its outline crosses itself.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        Self::from_file(path.as_ref(), false)
    }

    /// Like [`read`](Self::read), but points mean a [smooth curve](Loop::smooth) through them.
    pub fn read_smooth(path: impl AsRef<Path>) -> Result<Self> {
        Self::from_file(path.as_ref(), true)
    }

    /// Like [`read`](Self::read), from a file's text.
    pub fn parse(text: &str) -> Result<Self> {
        Self::from_text(text, false)
    }

    fn from_file(path: &Path, smooth: bool) -> Result<Self> {
        read_text(path)
            .and_then(|text| Self::from_text(&text, smooth))
            .map_err(|cause| cause.within(path.display()))
    }

    pub(crate) fn from_text(text: &str, smooth: bool) -> Result<Self> {
        let text = text.trim_start_matches('\u{feff}');
        let start = text.trim_start();
        ensure!(!start.is_empty(), File, "the file is empty; it needs the points of an outline");
        let mut notes = vec![];
        let (format, shapes) = if start.starts_with('<') {
            ensure!(
                !smooth,
                Invalid,
                "--smooth is for lists of points, and this is SVG; leave it out"
            );
            ("SVG", svg::read(start, &mut notes)?)
        } else if gis::is_json(start) {
            ("GeoJSON", gis::read_json(text, &mut notes)?)
        } else if gis::is_wkt(text) {
            ("WKT", gis::read_wkt(text, &mut notes)?)
        } else {
            ("point list", vec![points::read(text, &mut notes)?])
        };
        let vertices = shapes.iter().flat_map(|shape| &shape.rings).map(fill::Ring::vertices).sum();
        check_vertices(vertices)?;
        let (loops, area) = fill::outline(&shapes, smooth, &mut notes)?;
        Ok(Self { loops, format, vertices, area, notes })
    }

    /// The area inside.
    pub fn area(&self) -> f64 {
        self.area
    }

    /// Choices made in reading that the user should know of, such as a line taken for a header.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }
}

fn check_vertices(count: usize) -> Result<()> {
    ensure!(
        count <= MAX_VERTICES,
        Limit,
        "the outline has more than the limit of {MAX_VERTICES} vertices; simplify it"
    );
    Ok(())
}

impl Boundary for Outline {
    fn loops(&self) -> Vec<Loop> {
        self.loops.clone()
    }
}

/// The format, loops, vertices and area, in a line.
impl std::fmt::Display for Outline {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let loops = if self.loops.len() == 1 {
            "1 loop".into()
        } else {
            format!("{} loops", self.loops.len())
        };
        write!(
            f,
            "{}, {loops}, {} vertices, area {}",
            self.format,
            self.vertices,
            crate::number::rounded(self.area, 12)
        )
    }
}
