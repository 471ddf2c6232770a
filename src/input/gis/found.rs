//! The polygons, lines and points of a map, and the shapes that they make.

use crate::error::Setting;
use crate::input::drawing::{Body, FillRule, Ring, Shape};
use crate::input::reading::{MAX_VERTICES, Reading};
use crate::input::strokes::{Stroke, enclosed};
use crate::{Complex64, Piece, Result};

/// Most positions in a file, which repeats a vertex to close each ring.
const MAX_POSITIONS: usize = MAX_VERTICES + MAX_VERTICES / 3;

#[derive(Default)]
pub(super) struct Found {
    shapes: Vec<Shape>,
    /// They stand in for polygons if there are none.
    lines: Vec<Vec<Complex64>>,
    pub points: usize,
    positions: usize,
    /// The positions in lines.
    on_lines: usize,
}

impl Found {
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

    pub fn polygon(&mut self, rings: impl IntoIterator<Item = Vec<Complex64>>) {
        let rings: Vec<_> = rings.into_iter().map(Ring::Points).collect();
        let has_points = rings.iter().any(|ring| ring.vertices() > 0);
        self.shapes.extend(has_points.then(|| Shape::new(rings, FillRule::ShellAndHoles)));
    }

    pub fn line(&mut self, points: Vec<Complex64>) {
        self.on_lines += points.len();
        self.lines.extend((points.len() > 1).then_some(points));
    }

    /// Makes one body of the polygons that were found since the last. Only then is `factor` asked.
    pub fn end_body(&mut self, factor: impl FnOnce() -> Result<f64>) -> Result<()> {
        let number =
            self.shapes.iter().rposition(|shape| shape.body.is_some()).map_or(0, |k| k + 1);
        // The limit is for each body.
        self.positions = 0;
        if number < self.shapes.len() {
            let body = Some(Body { number, factor: factor()? });
            self.shapes[number..].iter_mut().for_each(|shape| shape.body = body);
        }
        Ok(())
    }

    pub fn finish(mut self, reading: &mut Reading) -> Result<Vec<Shape>> {
        if self.points > 0 {
            reading.remarks.note(format!("points are ignored ({})", self.points));
        }
        if self.shapes.is_empty() {
            if reading.may_be_empty && self.on_lines == 0 && self.points == 0 {
                return Ok(vec![]);
            }
            ensure!(
                reading.per_body.is_none(),
                File,
                "the file has no polygon, and {} takes no lines; convert them to polygons",
                Setting::PerBody
            );
            self.shapes.extend(within_lines(self.lines, reading)?);
            ensure!(
                !self.shapes.is_empty(),
                File as NoArea,
                "the file has no polygon and no closed line; points and open lines enclose no area"
            );
        } else if !self.lines.is_empty() {
            reading.remarks.warn(format!(
                "lines are ignored ({}), since there are polygons; convert those that outline an area to polygons",
                self.lines.len()
            ));
        }
        Ok(self.shapes)
    }
}

fn within_lines(lines: Vec<Vec<Complex64>>, reading: &mut Reading) -> Result<Option<Shape>> {
    let (closed, open): (Vec<_>, Vec<_>) =
        lines.into_iter().partition(|line| line.first() == line.last());
    let stroke = |line: &Vec<Complex64>| Stroke {
        pieces: line.windows(2).map(|ends| Piece::line(ends[0], ends[1])).collect(),
        is_closed: false,
        is_dashed: false,
    };
    let chained = enclosed(&open.iter().map(stroke).collect::<Vec<_>>(), reading)?;
    let corners = |ring: Ring| match ring {
        Ring::Curve(one) => {
            Ring::Points(one.pieces().iter().map(|piece| piece.point(0.0)).collect())
        }
        listed => listed,
    };
    let chained = chained.into_iter().flat_map(|shape| shape.rings).map(corners);
    let rings: Vec<Ring> = closed.into_iter().map(Ring::Points).chain(chained).collect();
    Ok((!rings.is_empty()).then(|| Shape::new(rings, FillRule::Nested)))
}
