//! How singular the boundary is where two pieces meet.

use super::{Piece, Region};
use crate::Complex64;
use crate::numeric::{cross, modulus};
use std::f64::consts::{FRAC_PI_2, PI, TAU};

/// The grading goes this much closer to a corner than the tolerance, or poles settle between its last samples.
const SPARE_DEPTH: f64 = 30.0;
/// And it ends at this many rounding errors of a world coordinate.
const CLOSEST: f64 = 16.0;
/// The sharpness of a cusp, which is really unbounded.
const SHARPEST: f64 = 40.0;

/// A side of the boundary.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Side {
    Inside,
    Outside,
}

/// The meeting of a piece with the one before it.
#[derive(Clone, Copy, Default)]
pub(crate) struct Join {
    /// Over how many factors e in distance the data is singular above the tolerance. It is 0 where
    /// a single piece closes on itself smoothly.
    pub depth: f64,
    /// A right angle over the narrowest angle that the poles must fit into. Poles per factor e grow like it.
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

/// What changes where a piece meets the one before it.
struct Meeting {
    /// The jump in the unit tangent, and that in the curvature.
    turn: f64,
    jump: f64,
    /// The angle on the domain's side, from 0 to 2π.
    inner_angle: f64,
    /// Half the shorter piece.
    room: f64,
}

impl Meeting {
    /// The factors e from the middle of the shorter piece to where the data is smooth to `tolerance`.
    ///
    /// A jump in the kth derivative of the boundary puts a term dᵏ log d into the continuation of z̄,
    /// at distance d from the join. Integrating the error along the boundary adds one `extra` power.
    fn depth(&self, tolerance: f64, extra: f64) -> f64 {
        let reach_of = |k: f64, size: f64| (tolerance / size).powf(1.0 / (k + extra));
        let reach = reach_of(1.0, self.turn).min(reach_of(2.0, self.jump)).min(reach_of(3.0, 1.0));
        (self.room / reach).ln().max(1.0)
    }
}

/// The `join` for the meeting at the start of each piece.
fn each_join(region: &Region, join: impl Fn(Meeting) -> Join) -> Vec<Join> {
    let mut joins = vec![Join::default(); region.pieces.len()];
    for (k, before) in region.pieces.iter().enumerate() {
        let after = region.next_piece(k);
        let (arriving, bend_in, length_in) = bend_at(before, 1.0);
        let (leaving, bend_out, length_out) = bend_at(&region.pieces[after], 0.0);
        let turn = modulus(leaving - arriving);
        let jump = (bend_out - bend_in).abs().min(1e3);
        let seamless = after == k
            && turn < 1e-12 + 64.0 * region.rounding
            && jump < 1e-3 * (1.0 + bend_in.abs());
        if !seamless {
            let inner_angle = PI - (leaving / arriving).arg();
            joins[after] =
                join(Meeting { turn, jump, inner_angle, room: length_in.min(length_out) / 2.0 });
        }
    }
    joins
}

fn sharpness(angle: f64) -> f64 {
    (FRAC_PI_2 / angle).min(SHARPEST)
}

/// The joins for a fit in the maximum norm, with poles on both sides of the boundary.
pub(crate) fn joins(region: &Region, tolerance: f64) -> Vec<Join> {
    let tolerance = (tolerance / SPARE_DEPTH).max(CLOSEST * region.frame.rounding());
    each_join(region, |meeting| Join {
        depth: meeting.depth(tolerance, 0.0),
        sharpness: sharpness(meeting.inner_angle.min(TAU - meeting.inner_angle)),
    })
}

/// The joins for a fit in the mean, with poles on one `side` alone.
pub(crate) fn mean_joins(region: &Region, side: Side, tolerance: f64) -> Vec<Join> {
    let closest = CLOSEST * region.frame.rounding();
    let tolerance = (tolerance.max(region.rounding) / SPARE_DEPTH).max(closest * closest);
    each_join(region, |meeting| Join {
        depth: meeting.depth(tolerance, 1.0),
        sharpness: sharpness(match side {
            Side::Inside => meeting.inner_angle,
            Side::Outside => TAU - meeting.inner_angle,
        }),
    })
}
