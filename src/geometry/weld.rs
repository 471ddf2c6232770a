//! Makes one point of points that nearly coincide.

use crate::Complex64;
use crate::numeric::modulus;
use std::collections::HashMap;

/// The points met so far, in square cells.
pub(crate) struct Weld {
    reach: f64,
    points: Vec<Complex64>,
    cells: HashMap<(i64, i64), Vec<usize>>,
}

/// The side of a cell, in reaches. Most searches then look into one cell only.
const CELL: f64 = 8.0;

impl Weld {
    pub fn new(reach: f64) -> Self {
        Self { reach, points: vec![], cells: HashMap::new() }
    }

    fn cell(&self, z: Complex64) -> (i64, i64) {
        let index = |x: f64| (x / (CELL * self.reach)).floor() as i64;
        (index(z.re), index(z.im))
    }

    /// The number of the first point met within reach of `z`, which may be `z` itself.
    pub fn number(&mut self, z: Complex64) -> usize {
        let pad = Complex64::new(self.reach, self.reach);
        let ((left, bottom), (right, top)) = (self.cell(z - pad), self.cell(z + pad));
        let earlier = (left..=right)
            .flat_map(|column| (bottom..=top).map(move |row| (column, row)))
            .filter_map(|cell| self.cells.get(&cell))
            .flatten()
            .filter(|&&k| modulus(self.points[k] - z) <= self.reach)
            .min();
        earlier.copied().unwrap_or_else(|| {
            self.cells.entry(self.cell(z)).or_default().push(self.points.len());
            self.points.push(z);
            self.points.len() - 1
        })
    }

    /// The first point met within reach of `z`.
    pub fn point(&mut self, z: Complex64) -> Complex64 {
        let number = self.number(z);
        self.points[number]
    }
}
