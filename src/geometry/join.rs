//! How singular the boundary is where two pieces meet.

use super::{Piece, Region};
use crate::Complex64;
use crate::number::{cross, modulus};
use std::f64::consts::{FRAC_PI_2, PI};

/// The grading goes this much closer to a corner than the tolerance, or poles settle between its last samples.
const SPARE_DEPTH: f64 = 30.0;
/// The sharpness of a cusp, which is really unbounded.
const SHARPEST: f64 = 40.0;

/// The meeting of a piece with the one before it.
#[derive(Clone, Copy, Default)]
pub(crate) struct Join {
    /// Over how many factors e in distance the data is singular above the tolerance. It is 0 where
    /// a single piece closes on itself smoothly.
    pub depth: f64,
    /// A right angle over the narrower of the two angles there. Poles per factor e grow like it.
    pub sharpness: f64,
}

/// The unit tangent and the curvature at one end of a piece, and the piece's rough length.
fn bend_at(piece: &Piece, end: f64) -> (Complex64, f64, f64) {
    const STEP: f64 = 1e-4;
    let inward = if end == 0.0 { STEP } else { -STEP };
    let [here, near, next] = [0.0, 1.0, 2.0].map(|k| piece.at(end + inward * k).1);
    let length = modulus(piece.at(0.5).1);
    if modulus(here) < 1e-6 * length {
        // A Bézier curve may start at rest. Its curvature is then unbounded.
        return (near / modulus(near), f64::INFINITY, length);
    }
    let second = (near * 4.0 - here * 3.0 - next) / (2.0 * inward);
    (here / modulus(here), cross(here, second) / modulus(here).powi(3), length)
}

impl Region {
    /// Whether the boundary is anything but loops of one piece that close smoothly.
    pub fn has_corners(&self) -> bool {
        self.pieces.len() > self.rings.len() || joins(self, 0.0).iter().any(|join| join.depth > 0.0)
    }
}

/// The join at the start of each piece.
///
/// A jump in the kth derivative of the boundary puts a term dᵏ log d into the continuation of z̄, at
/// distance d from the join.
pub(crate) fn joins(region: &Region, tolerance: f64) -> Vec<Join> {
    let tolerance = (tolerance / SPARE_DEPTH).max(16.0 * region.frame.rounding());
    let mut joins = vec![Join::default(); region.pieces.len()];
    for (k, before) in region.pieces.iter().enumerate() {
        let after = region.next_piece(k);
        let ((arriving, bend_in, length_in), (leaving, bend_out, length_out)) =
            (bend_at(before, 1.0), bend_at(&region.pieces[after], 0.0));
        let (turn, jump) = (modulus(leaving - arriving), (bend_out - bend_in).abs().min(1e3));
        let seamless = after == k
            && turn < 1e-12 + 64.0 * region.rounding
            && jump < 1e-3 * (1.0 + bend_in.abs());
        if !seamless {
            let reach = (tolerance / turn).min((tolerance / jump).sqrt()).min(tolerance.cbrt());
            let depth = (length_in.min(length_out) / 2.0 / reach).ln().max(1.0);
            let angle = PI - (leaving / arriving).arg().abs();
            joins[after] = Join { depth, sharpness: (FRAC_PI_2 / angle).min(SHARPEST) };
        }
    }
    joins
}
