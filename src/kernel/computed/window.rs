//! A smooth window on a lattice that is 1 on a region and falls to 0 around it, in holes too.
//!
//! It is the widened region blurred by a Gaussian. As a sum of Gaussians, it is as smooth as one
//! however ragged the region is.

use super::lattice::Lattice;
use crate::Complex64;
use crate::geometry::Region;
use rayon::prelude::*;

/// The Gaussian's standard deviation in cells. Its transform falls to rounding at four fifths of the
/// highest frequency, which leaves room for the weight's.
const DEVIATION: f64 = 3.5;
/// The cells beyond which the Gaussian is below rounding.
const REACH: usize = 30;
/// The cells by which the region is widened: the reach, and the rounding of the outline to cells.
const WIDENING: usize = REACH + 2;
/// The cells over which the window falls to 0.
pub(super) const PADDING: usize = WIDENING + REACH + 2;
/// Less than this is 0, so that the weight is not evaluated there.
const FAINT: f64 = 1e-17;

pub(super) struct Window {
    pub values: Vec<f64>,
    /// Which points of the lattice are in the region, but for rounding.
    pub inside: Vec<bool>,
    /// A point of the boundary in each cell that it passes through.
    pub outline: Vec<Complex64>,
}

impl Window {
    pub fn new(region: &Region, lattice: Lattice) -> Self {
        let (inside, outline) = trace(region, lattice);
        let widened = widen(&inside, &outline, lattice);
        Self { values: uncertainty(&widened, lattice.side), inside, outline }
    }
}

/// Walks along the boundary in steps of a cell at most, for `inside` and `outline`.
fn trace(region: &Region, lattice: Lattice) -> (Vec<bool>, Vec<Complex64>) {
    let side = lattice.side;
    let mut crossings = vec![false; side * side];
    let mut is_visited = vec![false; side * side];
    let mut outline = vec![];
    for span in &region.spans {
        let mut last = lattice.position(span.start);
        let cells = (span.end - span.start).re.abs() / lattice.steps[0]
            + (span.end - span.start).im.abs() / lattice.steps[1]
            + 8.0 * span.bulge / lattice.steps[0].min(lattice.steps[1]);
        let steps = cells.min(4.0 * side as f64) as usize + 1;
        for k in 1..=steps {
            let t = span.from + (span.to - span.from) * k as f64 / steps as f64;
            let point = if k == steps { span.end } else { region.pieces[span.piece].point(t) };
            let next = lattice.position(point);
            let (column, row) = (next[0] as usize, next[1] as usize);
            let last_row = last[1] as usize;
            for crossed in row.min(last_row) + 1..=row.max(last_row) {
                let share = (crossed as f64 - last[1]) / (next[1] - last[1]);
                let at = last[0] + share * (next[0] - last[0]);
                crossings[crossed * side + at as usize + 1] ^= true;
            }
            let cell = row * side + column;
            if !is_visited[cell] {
                is_visited[cell] = true;
                outline.push(point);
            }
            last = next;
        }
    }
    let mut is_inside = false;
    for entry in &mut crossings {
        is_inside ^= *entry;
        *entry = is_inside;
    }
    (crossings, outline)
}

/// 1 inside and within `WIDENING` cells of the outline, and 0 elsewhere.
fn widen(inside: &[bool], outline: &[Complex64], lattice: Lattice) -> Vec<f64> {
    let side = lattice.side;
    let half_widths: Vec<usize> =
        (0..=WIDENING).map(|rise| (WIDENING.pow(2) - rise.pow(2)).isqrt()).collect();
    // Along each row, how many discs begin at a point, less how many have just ended.
    let mut changes = vec![0_i32; side * side];
    for &point in outline {
        let [column, row] = lattice.position(point).map(|along| along.round() as usize);
        for other in row - WIDENING..=row + WIDENING {
            let half_width = half_widths[other.abs_diff(row)];
            changes[other * side + column - half_width] += 1;
            changes[other * side + column + half_width + 1] -= 1;
        }
    }
    let mut discs = 0;
    let covered = |(change, &is_inside): (&i32, &bool)| {
        discs += change;
        f64::from(is_inside || discs > 0)
    };
    changes.iter().zip(inside).map(covered).collect()
}

/// Convolves a table that is 0 within `REACH` cells of its edges. The sums are direct, since the
/// small values must be accurate where a large weight multiplies them.
fn uncertainty(table: &[f64], side: usize) -> Vec<f64> {
    let bell = |k: usize| (-0.5 * (k.abs_diff(REACH) as f64 / DEVIATION).powi(2)).exp();
    let total: f64 = (0..=2 * REACH).map(bell).sum();
    let taps: Vec<f64> = (0..=2 * REACH).map(|k| bell(k) / total).collect();
    let along = |table: &[f64], stride: usize| {
        let mut blurred = vec![0.0; side * side];
        blurred.par_chunks_mut(side).enumerate().for_each(|(row, sums)| {
            for (k, tap) in taps.iter().enumerate() {
                let start = (row * side + k * stride).checked_sub(REACH * stride);
                if let Some(values) = start.and_then(|start| table.get(start..start + side)) {
                    sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += tap * value);
                }
            }
        });
        blurred
    };
    let mut window = along(&along(table, 1), side);
    window.iter_mut().filter(|value| **value < FAINT).for_each(|value| *value = 0.0);
    window
}
