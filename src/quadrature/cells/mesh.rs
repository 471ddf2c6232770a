//! Small polygons, each as a few convex quadrilaterals.

use super::rules::CellNode;
use crate::geometry::{Polygons, bounds, convex_orientation, is_ordinary, open_ring};
use crate::numeric::interval::Rectangle;
use crate::numeric::{EPS, cross};
use crate::{Complex64, Loop};
use std::ops::Range;

/// The most vertices of a cell. Beyond them the general method, whose samples do not depend on the outline, is quicker.
const MAX_VERTICES: usize = 48;

/// The points `origin` + s·`along` + t·`across` + st·`twist`, for s and t from 0 to 1.
pub(super) struct Quadrilateral {
    origin: Complex64,
    along: Complex64,
    across: Complex64,
    twist: Complex64,
    /// The Jacobian is linear. These are its value at the origin, and its slopes by s and by t.
    jacobian: [f64; 3],
}

impl Quadrilateral {
    /// From the offsets of the other `corners`, which follow the `origin` in the sense of the `orientation`.
    fn new(origin: Complex64, [along, opposite, across]: [Complex64; 3], orientation: f64) -> Self {
        let twist = opposite - along - across;
        let jacobian = [cross(along, across), cross(along, twist), cross(twist, across)];
        Self { origin, along, across, twist, jacobian: jacobian.map(|term| term * orientation) }
    }

    /// The fourth corner is the middle of a side. Unlike a collapsed side, that leaves every true corner a weight.
    fn of_triangle([a, b, c]: [Complex64; 3], orientation: f64) -> Self {
        Self::new(a, [b - a, c - a, (c - a) / 2.0], orientation)
    }

    #[inline(always)]
    pub fn point(&self, s: f64, t: f64) -> Complex64 {
        self.origin + (self.along * s + (self.across + self.twist * s) * t)
    }

    #[inline(always)]
    pub fn write_points(&self, nodes: &[CellNode], points: &mut [Complex64]) {
        for (point, node) in points.iter_mut().zip(nodes) {
            *point = self.point(node.s, node.t);
        }
    }

    #[inline(always)]
    pub fn jacobian(&self, s: f64, t: f64) -> f64 {
        self.jacobian[0] + self.jacobian[1] * s + self.jacobian[2] * t
    }

    /// The rounding error of its area, which is large for a slender one that is turned.
    fn area_rounding(&self) -> f64 {
        let sides = [self.along, self.across, self.twist];
        let extent =
            |part: fn(&Complex64) -> f64| sides.iter().map(|side| part(side).abs()).sum::<f64>();
        EPS * extent(|side| side.re) * extent(|side| side.im)
    }
}

pub(crate) struct Cell {
    /// The number of its shape.
    pub shape: usize,
    pub extent: Rectangle,
    pub area: f64,
    /// The rounding error of the area, relative to it.
    pub(super) rounding: f64,
    quadrilaterals: Range<usize>,
}

/// Cells that may touch or overlap.
#[derive(Default)]
pub(crate) struct Mesh {
    pub cells: Vec<Cell>,
    quadrilaterals: Vec<Quadrilateral>,
}

impl Mesh {
    /// Adds the polygon with these `vertices` if it is small and convex, and says whether it was.
    pub fn add_convex(&mut self, shape: usize, vertices: &[Complex64]) -> bool {
        let corners = open_ring(vertices);
        let is_small = corners.len() <= MAX_VERTICES;
        let Some(orientation) = is_small.then(|| convex_orientation(corners)).flatten() else {
            return false;
        };
        let origin = corners[0];
        let part = |k: usize| match corners[k..] {
            [b, c, d, ..] => {
                Quadrilateral::new(origin, [b - origin, c - origin, d - origin], orientation)
            }
            _ => Quadrilateral::of_triangle([origin, corners[k], corners[k + 1]], orientation),
        };
        self.add(
            shape,
            bounds(corners.iter().copied()),
            (1..corners.len() - 1).step_by(2).map(part),
        )
    }

    /// Adds the domain of `loops` if they are small polygons that pass all checks, and says whether they were.
    pub fn add_polygons(&mut self, shape: usize, loops: &[Loop]) -> bool {
        let Some(rings) = loops.iter().map(Loop::corners).collect::<Option<Vec<_>>>() else {
            return false;
        };
        if matches!(rings[..], [ring] if self.add_convex(shape, ring)) {
            return true;
        }
        let is_small = rings.iter().map(|ring| ring.len()).sum::<usize>() <= MAX_VERTICES;
        let Some(triangles) = is_small.then(|| Polygons::new(loops)?.triangles()).flatten() else {
            return false;
        };
        let parts = triangles.into_iter().map(|triangle| Quadrilateral::of_triangle(triangle, 1.0));
        self.add(shape, bounds(rings.into_iter().flatten().copied()), parts)
    }

    fn add(
        &mut self,
        shape: usize,
        (low, high): (Complex64, Complex64),
        parts: impl Iterator<Item = Quadrilateral>,
    ) -> bool {
        if !is_ordinary(low, high) {
            return false;
        }
        let first = self.quadrilaterals.len();
        self.quadrilaterals.extend(parts);
        let parts = &self.quadrilaterals[first..];
        let area: f64 = parts.iter().map(|part| part.jacobian(0.5, 0.5)).sum();
        self.cells.push(Cell {
            shape,
            extent: Rectangle::between(low, high),
            area,
            rounding: parts.iter().map(Quadrilateral::area_rounding).sum::<f64>() / area.abs(),
            quadrilaterals: first..self.quadrilaterals.len(),
        });
        true
    }

    pub(super) fn parts_of(&self, cell: &Cell) -> &[Quadrilateral] {
        &self.quadrilaterals[cell.quadrilaterals.clone()]
    }

    /// The rectangle around all cells.
    pub fn extent(&self) -> Rectangle {
        self.cells.iter().map(|cell| cell.extent).reduce(Rectangle::hull).unwrap_or(Rectangle::ZERO)
    }
}
