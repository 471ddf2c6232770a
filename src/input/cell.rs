//! The elements of a mesh, and the outline of many of them.

use super::drawing::{FillRule, Ring, Shape};
use super::fill::check_order;
use crate::geometry::{Region, convex_orientation, signed_area};
use crate::{Complex64, Loop, Piece, Result};
use std::collections::HashMap;

/// A triangle or a quadrilateral.
pub(super) struct Cell {
    pub corners: Vec<Complex64>,
    /// For the side that leaves each corner, its middle if it is a parabola. It is empty if all are straight.
    pub middles: Vec<Option<Complex64>>,
}

#[derive(Clone, Copy)]
struct Side {
    ends: [Complex64; 2],
    middle: Option<Complex64>,
}

/// The bits of a point, in which −0 is 0.
type Key = [u64; 2];

fn key(z: Complex64) -> Key {
    [z.re, z.im].map(|x| (x + 0.0).to_bits())
}

impl Side {
    fn reversed(self) -> Self {
        Self { ends: [self.ends[1], self.ends[0]], ..self }
    }

    fn key(self) -> ([Key; 2], Option<Key>) {
        (self.ends.map(key), self.middle.map(key))
    }

    fn piece(self) -> Piece {
        let [from, to] = self.ends;
        let Some(middle) = self.middle else { return Piece::line(from, to) };
        // The parabola through the three points, as a cubic.
        let (third, lift) = ((to - from) / 3.0, ((middle - from) + (middle - to)) * (2.0 / 3.0));
        Piece::cubic([from, from + (third + lift), to - (third - lift), to])
    }
}

impl Cell {
    fn sides(&self) -> impl Iterator<Item = Side> {
        let count = self.corners.len();
        let side = move |k: usize| Side {
            ends: [self.corners[k], self.corners[(k + 1) % count]],
            middle: self.middles.get(k).copied().flatten(),
        };
        // A triangle may be listed as a quadrilateral with a corner twice.
        (0..count).map(side).filter(|side| side.ends[0] != side.ends[1])
    }

    fn outline(&self) -> Loop {
        Loop::new(self.sides().map(Side::piece))
    }

    pub fn into_ring(self) -> Ring {
        if self.middles.is_empty() {
            Ring::Points(self.corners)
        } else {
            Ring::Curve(self.outline())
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
    /// Each with the number of its cell. There are several only where cells lie on one another.
    sides: HashMap<([Key; 2], Option<Key>), Vec<(usize, Side)>>,
    added: usize,
}

impl Border {
    pub fn add(&mut self, cell: &Cell) -> Result<()> {
        let is_anticlockwise = cell.is_anticlockwise()?;
        for side in cell.sides().map(|side| if is_anticlockwise { side } else { side.reversed() }) {
            self.added += 1;
            match self.sides.remove(&side.reversed().key()) {
                None => self.sides.entry(side.key()).or_default().push((self.added, side)),
                Some(mut twins) if twins.len() > 1 => {
                    twins.pop();
                    self.sides.insert(side.reversed().key(), twins);
                }
                Some(_) => {}
            }
        }
        Ok(())
    }

    /// The union of the cells, if there are any. Its loops go round each point once for each cell that covers it.
    pub fn into_shape(self) -> Option<Shape> {
        let mut sides: Vec<(usize, Side)> = self.sides.into_values().flatten().collect();
        sides.sort_unstable_by_key(|&(order, _)| order);
        let mut leaving: HashMap<Key, Vec<Side>> = HashMap::new();
        for &(_, side) in &sides {
            leaving.entry(key(side.ends[0])).or_default().push(side);
        }
        let mut rings = vec![];
        for (_, first) in sides {
            // As many sides leave a point as reach it, so a walk comes back to its start.
            let (mut here, mut pieces) = (first.ends[0], vec![]);
            while let Some(side) = leaving.get_mut(&key(here)).and_then(Vec::pop) {
                pieces.push(side.piece());
                here = side.ends[1];
                if here == first.ends[0] {
                    rings.push(Ring::Curve(Loop::new(std::mem::take(&mut pieces))));
                }
            }
        }
        (!rings.is_empty()).then(|| Shape::new(rings, FillRule::NonZero))
    }
}
