//! A periodic grid around a region, and its Fourier transform.

use crate::Complex64;
use crate::numeric::interval::Rectangle;
use rustfft::{FftDirection, FftPlanner};
use std::f64::consts::TAU;

/// The side of the blocks in which a table is transposed, so that it stays in the cache.
const BLOCK: usize = 16;
/// The share of a cell by which the points are off the lines of symmetry, where sin(x)/x has no value.
const SHIFT: f64 = 0.382;

/// `side` × `side` points. Tables on it are stored row by row.
#[derive(Clone, Copy, serde::Serialize, serde::Deserialize)]
pub(super) struct Lattice {
    pub side: usize,
    origin: Complex64,
    /// The distances between columns and between rows.
    pub steps: [f64; 2],
}

impl Lattice {
    /// The lattice that covers `extent` with `padding` cells to spare on each side.
    pub fn around(extent: Rectangle, side: usize, padding: usize) -> Self {
        let steps = [extent.re, extent.im].map(|range| range.width() / (side - 2 * padding) as f64);
        let origin =
            extent.corners()[0] - Complex64::new(steps[0], steps[1]) * (padding as f64 + SHIFT);
        Self { side, origin, steps }
    }

    /// The same points of the world, seen from another frame.
    #[cfg(feature = "plugins")]
    pub fn moved(self, [from, to]: [crate::Frame; 2]) -> Self {
        let ratio = from.scale / to.scale;
        let origin = self.origin * ratio + to.local(from.center);
        Self { origin, steps: self.steps.map(|step| step * ratio), ..self }
    }

    /// The point at a column and a row, which need not be whole.
    pub fn point(&self, [column, row]: [f64; 2]) -> Complex64 {
        self.origin + Complex64::new(column * self.steps[0], row * self.steps[1])
    }

    /// The column and the row of a point.
    pub fn position(&self, u: Complex64) -> [f64; 2] {
        [(u.re - self.origin.re) / self.steps[0], (u.im - self.origin.im) / self.steps[1]]
    }

    /// The column and the row of an entry of a table.
    pub fn position_of_entry(&self, entry: usize) -> [f64; 2] {
        [(entry % self.side) as f64, (entry / self.side) as f64]
    }

    /// The angle through which Fourier mode number `mode` turns from one point to the next.
    pub fn frequency(&self, mode: usize) -> f64 {
        let turns = mode as f64 / self.side as f64;
        TAU * if turns < 0.5 { turns } else { turns - 1.0 }
    }

    /// The discrete Fourier transform in both directions, not normalised.
    pub fn transform(&self, table: &mut [Complex64], direction: FftDirection) {
        let fft = FftPlanner::new().plan_fft(self.side, direction);
        for _ in 0..2 {
            fft.process(table);
            self.transpose(table);
        }
    }

    fn transpose(&self, table: &mut [Complex64]) {
        let side = self.side;
        for top in (0..side).step_by(BLOCK) {
            for left in (top..side).step_by(BLOCK) {
                for row in top..top + BLOCK {
                    for column in left.max(row + 1)..left + BLOCK {
                        table.swap(row * side + column, column * side + row);
                    }
                }
            }
        }
    }
}
