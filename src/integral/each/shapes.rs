//! Many shapes, from wherever they are kept.

use crate::geometry::{Polygons, bounds, convex_orientation, is_ordinary, open_ring};
use crate::quadrature::cells::Mesh;
use crate::{Boundary, Cause, Complex64, ErrorKind, Loop, Result};
use std::ops::Range;
use std::sync::OnceLock;

/// Shapes that are made only when they are needed.
pub(crate) trait Shapes: Sync {
    fn count(&self) -> usize;

    /// The vertices of a `shape` that is one polygon, if they are at hand. They need not have been checked.
    fn vertices(&self, _shape: usize) -> Option<&[Complex64]> {
        None
    }

    fn read(&self, shape: usize) -> Result<ReadShape>;

    /// A `shape` as one of the bodies of a model, in which a flat one is as good as an empty one.
    fn read_body(&self, shape: usize) -> Result<ReadShape> {
        let mut read = match self.read(shape) {
            Err(cause) if (cause.kind(), cause.cause()) == (ErrorKind::Geometry, Cause::NoArea) => {
                ReadShape::default()
            }
            read => read?,
        };
        let is_flat =
            |corners: &[Complex64]| corners.len() < 3 && corners.iter().all(|z| z.is_finite());
        read.loops.retain(|one| !one.corners().is_some_and(is_flat));
        read.warnings
            .iter_mut()
            .for_each(|warning| *warning = format!("body {}: {warning}", shape + 1));
        Ok(read)
    }

    /// Whether a `shape` is neither empty nor flat. A bad one counts as having area.
    fn has_area(&self, shape: usize) -> bool {
        !self.read_body(shape).is_ok_and(|read| read.loops.is_empty())
    }

    /// The `numbers`, if there is a finite one for each body. A body without area needs none, and gets 0.
    fn checked_numbers(&self, numbers: &[Complex64]) -> Result<Vec<Complex64>> {
        let (count, given) = (self.count(), numbers.len());
        ensure!(
            count == given,
            Invalid,
            "there are {count} bodies but {given} numbers; give one for each"
        );
        let checked = |(shape, &number): (usize, &Complex64)| {
            ensure!(
                number.is_finite() || !self.has_area(shape),
                Invalid,
                "the number of body {} is not finite; give each a finite one",
                shape + 1
            );
            Ok(if number.is_finite() { number } else { Complex64::ZERO })
        };
        numbers.iter().enumerate().map(checked).collect()
    }
}

#[derive(Default)]
pub(crate) struct ReadShape {
    /// There are none if it is empty.
    pub loops: Vec<Loop>,
    /// What was left out or guessed in reading it.
    pub warnings: Vec<String>,
}

impl<B: Boundary> Shapes for &[B] {
    fn count(&self) -> usize {
        self.len()
    }

    fn read(&self, shape: usize) -> Result<ReadShape> {
        Ok(ReadShape { loops: self[shape].loops(), warnings: vec![] })
    }
}

/// The corners of each ring of a polygon, with 1 if the domain is on its left and −1 if on its right.
pub(super) type SignedRings<'a> = Vec<(&'a [Complex64], f64)>;

/// Shapes that are worked on together. Each is read when it is first needed.
pub(super) struct ShapeBlock<'a> {
    shapes: &'a dyn Shapes,
    pub range: Range<usize>,
    read: Vec<OnceLock<Result<ReadShape>>>,
}

impl<'a> ShapeBlock<'a> {
    pub fn new(shapes: &'a dyn Shapes, range: Range<usize>) -> Self {
        Self { shapes, read: range.clone().map(|_| OnceLock::new()).collect(), range }
    }

    /// The shape in a `row`, as it was read.
    pub fn read(&self, row: usize) -> &Result<ReadShape> {
        self.read[row].get_or_init(|| self.shapes.read(self.range.start + row))
    }

    /// Its loops, if there is nothing to say of them.
    fn plain_loops(&self, row: usize) -> Option<&[Loop]> {
        let read = self.read(row).as_ref().ok()?;
        read.warnings.is_empty().then_some(&read.loops)
    }

    /// Those of some `rows` that are small polygons. A cell has the number of its shape.
    pub fn mesh(&self, rows: &[usize]) -> Mesh {
        let mut mesh = Mesh::default();
        for &row in rows {
            let shape = self.range.start + row;
            if !self.shapes.vertices(shape).is_some_and(|ring| mesh.add_convex(shape, ring))
                && let Some(loops) = self.plain_loops(row)
            {
                mesh.add_polygons(shape, loops);
            }
        }
        mesh
    }

    /// The rings of the shape in a `row`, if it is made of polygons that pass all checks.
    pub fn rings(&self, row: usize) -> Option<SignedRings<'_>> {
        let at_hand = self.shapes.vertices(self.range.start + row).map(open_ring);
        let single = at_hand.and_then(|corners| Some(vec![(corners, orientation(corners)?)]));
        single.or_else(|| Some(Polygons::new(self.plain_loops(row)?)?.oriented().collect()))
    }
}

/// 1 or −1 if some `corners` go around a polygon anticlockwise or clockwise, and it passes all checks unmended.
fn orientation(corners: &[Complex64]) -> Option<f64> {
    let (low, high) = bounds(corners.iter().copied());
    convex_orientation(corners).filter(|_| is_ordinary(low, high)).or_else(|| {
        let loops = [Some(Loop::polygon(corners.iter().copied())).filter(|one| !one.is_mended)?];
        Some(Polygons::new(&loops)?.rings[0].orientation())
    })
}
