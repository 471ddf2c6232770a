//! A table that locates most points in constant time.

use super::{Region, bounds};
use crate::Complex64;
use crate::numeric::linalg::{LANES, Pack};

/// Cells along each side. About one in a hundred then touches a typical boundary.
const SIDE: usize = 512;

/// What is known of every point in a cell.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Location {
    /// The boundary may pass through it.
    Mixed,
    /// The innermost loop around it.
    Within(Option<u16>),
}

pub(crate) struct Raster {
    low: Complex64,
    /// Cells per unit length.
    density: f64,
    cells: Vec<Location>,
}

impl Raster {
    pub fn new(region: &Region) -> Self {
        // The outermost cells stay clear of the region, and stand for all points beyond them.
        let (low, high) = bounds(region.spans.iter().map(|span| span.start));
        let side = 1.2 * (high.re - low.re).max(high.im - low.im);
        let low = (low + high - Complex64::new(side, side)) / 2.0;
        let mut raster = Self {
            low,
            density: SIDE as f64 / side,
            cells: vec![Location::Within(None); SIDE * SIDE],
        };
        for span in &region.spans {
            let steps = (span.length() * raster.density).ceil().max(1.0);
            let along = |k: usize| span.start + (span.end - span.start) * (k as f64 / steps);
            let pad = Complex64::new(1.0, 1.0) * (span.bulge + 1e-9);
            for k in 0..steps as usize {
                let (low, high) = bounds([along(k), along(k + 1)]);
                let ((left, bottom), (right, top)) =
                    (raster.position(low - pad), raster.position(high + pad));
                (bottom..=top).for_each(|row| {
                    raster.cells[row * SIDE + left..=row * SIDE + right].fill(Location::Mixed)
                });
            }
        }
        // A run of clear cells lies within one loop, so one exact test serves it.
        for (row, cells) in raster.cells.chunks_mut(SIDE).enumerate() {
            let mut column = 0;
            for run in cells.chunk_by_mut(|a, b| a == b) {
                if run[0] != Location::Mixed {
                    let center = low
                        + Complex64::new(column as f64 + 0.5, row as f64 + 0.5) / raster.density;
                    run.fill(Location::Within(region.ring_at(center).map(|ring| ring as u16)));
                }
                column += run.len();
            }
        }
        raster
    }

    #[inline(always)]
    fn position(&self, z: Complex64) -> (usize, usize) {
        let index = |x: f64| (x * self.density).clamp(0.0, (SIDE - 1) as f64) as i32 as usize;
        (index(z.re - self.low.re), index(z.im - self.low.im))
    }

    /// The cells of the points in `packs`, a pack at a time.
    pub fn cells(&self, packs: &[Pack]) -> Vec<Location> {
        crate::numeric::linalg::on_vectors(
            #[inline(always)]
            || {
                let mut cells = Vec::with_capacity(packs.len() * LANES);
                for pack in packs {
                    let positions: [_; LANES] =
                        std::array::from_fn(|lane| self.position(pack.get(lane)));
                    cells.extend(positions.map(|(column, row)| self.cells[row * SIDE + column]));
                }
                cells
            },
        )
    }
}
