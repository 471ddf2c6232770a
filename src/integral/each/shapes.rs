//! Many shapes, from wherever they are kept.

use crate::quadrature::cells::Mesh;
use crate::{Boundary, Complex64, Loop, Result};
use std::ops::Range;

/// Shapes that are made only when they are needed.
pub(crate) trait Shapes: Sync {
    fn count(&self) -> usize;

    /// The vertices of a `shape` that is one polygon, if they are at hand. They need not have been checked.
    fn vertices(&self, _shape: usize) -> Option<&[Complex64]> {
        None
    }

    fn read(&self, shape: usize) -> Result<ReadShape>;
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

/// Shapes that are worked on together.
pub(super) struct Block {
    pub range: Range<usize>,
    /// Those of them that are small polygons.
    pub mesh: Mesh,
    /// Those that had to be read.
    read: Vec<Option<Result<ReadShape>>>,
}

impl Block {
    pub fn new(shapes: &dyn Shapes, range: Range<usize>, wants_cells: bool) -> Self {
        let mut mesh = Mesh::default();
        let read = |shape: usize| {
            if wants_cells
                && shapes.vertices(shape).is_some_and(|ring| mesh.add_convex(shape, ring))
            {
                return None;
            }
            let read = shapes.read(shape);
            if let Ok(ReadShape { loops, warnings }) = &read
                && wants_cells
                && warnings.is_empty()
            {
                mesh.add_polygons(shape, loops);
            }
            Some(read)
        };
        let read = range.clone().map(read).collect();
        Self { range, mesh, read }
    }

    /// Hands `work` the `shape` as it was read.
    pub fn with<T>(
        &self,
        shapes: &dyn Shapes,
        shape: usize,
        work: impl FnOnce(&Result<ReadShape>) -> T,
    ) -> T {
        match &self.read[shape - self.range.start] {
            Some(read) => work(read),
            None => work(&shapes.read(shape)),
        }
    }
}
