//! What a row of a file holds, and the shapes that it makes. The rows of a domain are appended to one another first.

use super::cell::MeshCell;
use super::drawing::{DrawnRing, FillRule, Shape};
use super::reading::{MAX_VERTICES, Reading};
use super::strokes::{Stroke, enclosed};
use crate::{Complex64, Error, Piece, Result};

/// Most positions in a row of a map, which repeats a vertex to close each ring.
const MAX_POSITIONS: usize = MAX_VERTICES + MAX_VERTICES / 3;

#[derive(Default)]
pub(super) struct Geometry {
    pub shapes: Vec<Shape>,
    /// Loops that are not marked as parts or holes. One within another is a hole, even if their rows differ.
    pub loops: Vec<DrawnRing>,
    /// An element of a mesh.
    pub cell: Option<MeshCell>,
    /// Whether something else stands where the geometry should be. Its shape is then unknown, and not just empty.
    pub is_lost: bool,
    /// They stand in for polygons if there are none.
    lines: Vec<Vec<Complex64>>,
    points: usize,
    positions: usize,
}

impl From<Vec<Shape>> for Geometry {
    fn from(shapes: Vec<Shape>) -> Self {
        Self { shapes, ..Self::default() }
    }
}

impl From<MeshCell> for Geometry {
    fn from(cell: MeshCell) -> Self {
        Self { cell: Some(cell), ..Self::default() }
    }
}

impl Geometry {
    /// Counts positions, before they are parsed.
    pub fn expect(&mut self, positions: usize) -> Result<()> {
        self.positions += positions;
        ensure!(
            self.positions <= MAX_POSITIONS,
            Limit,
            "the outline has more than the limit of {MAX_VERTICES} vertices; simplify it"
        );
        Ok(())
    }

    /// Adds an outer ring with its holes.
    pub fn add_polygon(&mut self, rings: impl IntoIterator<Item = Vec<Complex64>>) {
        let rings: Vec<_> = rings.into_iter().map(DrawnRing::Points).collect();
        let has_points = rings.iter().any(|ring| ring.vertices() > 0);
        self.shapes.extend(has_points.then(|| Shape::new(rings, FillRule::ShellAndHoles)));
    }

    pub fn add_line(&mut self, points: Vec<Complex64>) {
        match points.len() {
            0 => {}
            1 => self.add_point(),
            _ => self.lines.push(points),
        }
    }

    pub fn add_point(&mut self) {
        self.points += 1;
    }

    /// Takes in all of `other` but its cell.
    pub fn append(&mut self, other: Self) {
        self.shapes.extend(other.shapes);
        self.loops.extend(other.loops);
        self.lines.extend(other.lines);
        self.points += other.points;
    }

    fn rings(&self) -> impl Iterator<Item = &DrawnRing> {
        self.shapes.iter().flat_map(|shape| &shape.rings).chain(&self.loops)
    }

    /// The vertices of its rings, and the sides of its lines.
    pub fn vertices(&self) -> usize {
        let sides = self.lines.iter().map(|line| line.len() - 1);
        self.rings().map(DrawnRing::vertices).chain(sides).sum()
    }

    /// The points of each polygon's ring and of each line, with whether the last is joined to the first.
    pub fn point_lists(&self) -> impl Iterator<Item = (&[Complex64], bool)> {
        let rings = self.rings().filter_map(DrawnRing::points).map(|ring| (ring, true));
        rings.chain(self.lines.iter().map(|line| (&line[..], false)))
    }

    pub fn has_polygons(&self) -> bool {
        self.cell.is_some() || self.rings().next().is_some()
    }

    pub fn is_empty(&self) -> bool {
        !self.has_polygons() && self.lines.is_empty() && self.points == 0
    }

    /// Its polygons, or else what its lines enclose. There are none only if it is empty.
    pub fn into_shapes(self, reading: &mut Reading) -> Result<Vec<Shape>> {
        if self.has_polygons() || (self.is_empty() && !self.is_lost) {
            return Ok(self.into_polygons(reading));
        }
        let rings = within_lines(self.lines, reading)?;
        if rings.is_empty() {
            return Err(no_polygon());
        }
        Ok(vec![Shape::new(rings, FillRule::Nested)])
    }

    /// Its polygons alone.
    pub fn into_polygons(mut self, reading: &mut Reading) -> Vec<Shape> {
        if self.points > 0 {
            reading.remarks.note("points are ignored");
        }
        if !self.lines.is_empty() {
            reading.remarks.warn(
                "lines are ignored, since there are polygons; convert those that outline an area to polygons",
            );
        }
        self.loops.extend(self.cell.map(MeshCell::into_ring));
        if !self.loops.is_empty() {
            self.shapes.push(Shape::new(self.loops, FillRule::Nested));
        }
        self.shapes
    }
}

pub(super) fn no_polygon() -> Error {
    error!(
        File as NoArea,
        "there is no polygon and no closed line; points and open lines enclose no area"
    )
}

/// The loops that `lines` make, as those of a drawing do.
fn within_lines(lines: Vec<Vec<Complex64>>, reading: &mut Reading) -> Result<Vec<DrawnRing>> {
    let is_closed = |line: &Vec<Complex64>| line.first() == line.last();
    // One closed line is a list of points. So are those of a smooth curve, of which a drawing would drop any that are in line.
    if (reading.smooth || lines.len() == 1) && lines.iter().all(is_closed) {
        return Ok(lines.into_iter().map(DrawnRing::Points).collect());
    }
    let stroke = |line: &Vec<Complex64>| {
        let pieces = line.windows(2).map(|ends| Piece::line(ends[0], ends[1]));
        Stroke::new(pieces.collect(), is_closed(line))
    };
    let shapes = enclosed(&lines.iter().map(stroke).collect::<Vec<_>>(), reading)?;
    let corners = |ring: DrawnRing| match ring {
        DrawnRing::Curve(one) => {
            DrawnRing::Points(one.pieces().iter().map(|piece| piece.point(0.0)).collect())
        }
        listed => listed,
    };
    Ok(shapes.into_iter().flat_map(|shape| shape.rings).map(corners).collect())
}
