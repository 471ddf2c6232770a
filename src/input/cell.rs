//! The elements of a mesh, and the outline of many of them.

use super::drawing::{DrawnRing, FillRule, Shape};
use super::fill::check_order;
use super::reading::check_vertices;
use crate::geometry::{Region, convex_orientation, signed_area};
use crate::numeric::bits::{point_key, point_of_key};
use crate::{Complex64, Loop, Piece, Result};
use std::collections::HashMap;

/// A triangle or a quadrilateral.
pub(super) struct MeshCell {
    pub corners: Vec<Complex64>,
    /// For the side that leaves each corner, its middle if it is a parabola. It is empty if all are straight.
    pub middles: Vec<Option<Complex64>>,
}

/// The bits of a point, in which −0 is 0.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Point([u64; 2]);

impl Point {
    fn new(z: Complex64) -> Self {
        Self(point_key(z))
    }

    fn place(self) -> Complex64 {
        point_of_key(self.0)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct CellSide {
    ends: [Point; 2],
    middle: Option<Point>,
}

impl CellSide {
    fn reversed(self) -> Self {
        Self { ends: [self.ends[1], self.ends[0]], ..self }
    }

    fn piece(self) -> Piece {
        let [from, to] = self.ends.map(Point::place);
        let Some(middle) = self.middle.map(Point::place) else { return Piece::line(from, to) };
        // The parabola through the three points, as a cubic.
        let (third, lift) = ((to - from) / 3.0, ((middle - from) + (middle - to)) * (2.0 / 3.0));
        Piece::cubic([from, from + (third + lift), to - (third - lift), to])
    }
}

impl MeshCell {
    fn sides(&self) -> impl Iterator<Item = CellSide> {
        let count = self.corners.len();
        let side = move |k: usize| CellSide {
            ends: [self.corners[k], self.corners[(k + 1) % count]].map(Point::new),
            middle: self.middles.get(k).copied().flatten().map(Point::new),
        };
        // A triangle may be listed as a quadrilateral with a corner twice.
        (0..count).map(side).filter(|side| side.ends[0] != side.ends[1])
    }

    fn outline(&self) -> Loop {
        Loop::new(self.sides().map(CellSide::piece))
    }

    pub fn into_ring(self) -> DrawnRing {
        if self.middles.is_empty() {
            DrawnRing::Points(self.corners)
        } else {
            DrawnRing::Curve(self.outline())
        }
    }

    /// Whether it runs anticlockwise. One that crosses itself is refused.
    fn is_anticlockwise(&self) -> Result<bool> {
        if let Some(turn) = convex_orientation(&self.corners).filter(|_| self.middles.is_empty()) {
            return Ok(turn > 0.0);
        }
        let outline = self.outline().tidied();
        if outline.is_flat() {
            return Ok(true);
        }
        match Region::apart(std::slice::from_ref(&outline)) {
            Ok(region) => Ok(region.rings[0].given_area > 0.0),
            // The sides of a curved cell may touch at a corner.
            Err(_) => {
                let points: Vec<_> = outline.pieces().iter().flat_map(Piece::samples).collect();
                check_order(&outline, 0.0).map(|_| signed_area(&points) > 0.0)
            }
        }
    }
}

/// The sides that cells do not share. Each runs with its cell on the left.
#[derive(Default)]
pub(super) struct Border {
    /// For each, its place among all that were added, and how often it is there. That is more than once where cells overlap.
    sides: HashMap<CellSide, (usize, usize)>,
    added: usize,
}

impl Border {
    pub fn add(&mut self, cell: &MeshCell) -> Result<()> {
        let is_anticlockwise = cell.is_anticlockwise()?;
        for side in cell.sides().map(|side| if is_anticlockwise { side } else { side.reversed() }) {
            self.added += 1;
            match self.sides.remove(&side.reversed()) {
                None => self.sides.entry(side).or_insert((self.added, 0)).1 += 1,
                Some((_, 1)) => {}
                Some((place, count)) => _ = self.sides.insert(side.reversed(), (place, count - 1)),
            }
        }
        Ok(())
    }

    /// The union of the cells, if there are any. Its loops go round each point once for each cell that covers it.
    pub fn into_shape(self) -> Result<Option<Shape>> {
        check_vertices(self.sides.len())?;
        let repeated = |(side, (place, count))| std::iter::repeat_n((place, side), count);
        let mut sides: Vec<(usize, CellSide)> = self.sides.into_iter().flat_map(repeated).collect();
        sides.sort_unstable_by_key(|&(place, _)| place);
        let mut leaving: HashMap<Point, Vec<CellSide>> = HashMap::new();
        for &(_, side) in &sides {
            leaving.entry(side.ends[0]).or_default().push(side);
        }
        let mut rings = vec![];
        for (_, first) in sides {
            // As many sides leave a point as reach it, so a walk comes back to its start.
            let (mut here, mut pieces) = (first.ends[0], vec![]);
            while let Some(side) = leaving.get_mut(&here).and_then(Vec::pop) {
                pieces.push(side.piece());
                here = side.ends[1];
                if here == first.ends[0] {
                    rings.push(DrawnRing::Curve(Loop::new(std::mem::take(&mut pieces))));
                }
            }
        }
        Ok((!rings.is_empty()).then(|| Shape::new(rings, FillRule::NonZero)))
    }
}
