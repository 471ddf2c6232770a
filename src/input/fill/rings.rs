//! Each ring as a loop of its own: without area it is dropped, and out of order it is refused.

use super::twists::{Twists, is_plainly_simple};
use crate::geometry::overlay::{Mending, Overlay};
use crate::geometry::{Region, bounds, check_loop_count, distinct};
use crate::input::drawing::{DrawnRing, FillRule, Shape};
use crate::input::reading::{NEGLIGIBLE, Reading};
use crate::numeric::place;
use crate::{Complex64, ErrorKind, Loop, Piece, Result};
use std::ops::Range;

/// Points this close, relative to their extent, are one point of a smooth curve, which would kink.
const SMOOTH_GAP: f64 = 1e-7;
/// However few digits a ring is written with, a twist wider than this share of it is no rounding.
const WIDEST_TWIST: f64 = 1e-4;

pub(super) struct RingLoops {
    pub loops: Vec<Loop>,
    /// The shape of each loop.
    pub shape_of: Vec<usize>,
    /// The loops of each shape.
    pub ranges: Vec<Range<usize>>,
}

impl RingLoops {
    pub fn checked(shapes: &[Shape], reading: &mut Reading) -> Result<Self> {
        check_loop_count(shapes.iter().map(|shape| shape.rings.len()).sum())?;
        let mut rings = Self { loops: vec![], shape_of: vec![], ranges: vec![] };
        let mut flat = 0;
        for (number, shape) in shapes.iter().enumerate() {
            let first = rings.loops.len();
            for (k, ring) in shape.rings.iter().enumerate() {
                let Some(one) = with_area(ring, reading.smooth) else {
                    flat += 1;
                    ensure!(
                        !(shape.rule == FillRule::ShellAndHoles && k == 0)
                            || shape.rings.iter().all(|hole| with_area(hole, false).is_none()),
                        File,
                        "a polygon's first ring has no area, but its holes have; put the outside first"
                    );
                    continue;
                };
                if one.area_change > NEGLIGIBLE {
                    reading.remarks.mended(
                        "parts that are no wider than the rounding of their vertices are dropped",
                        one.area_change,
                    );
                }
                if reading.smooth
                    && let Some(warning) = one.warning_of_corners()
                {
                    reading.remarks.warn(warning);
                }
                if matches!(shape.rule, FillRule::Nested | FillRule::ShellAndHoles) {
                    let twisted = check_order(&one, ring.points().map_or(0.0, last_digit))?;
                    reading
                        .remarks
                        .mended("a loop crosses itself by rounding and is mended", twisted);
                }
                rings.loops.push(one);
                rings.shape_of.push(number);
            }
            rings.ranges.push(first..rings.loops.len());
        }
        if flat > 0 {
            reading.remarks.changed(format!("rings without area are dropped ({flat})"));
        }
        Ok(rings)
    }
}

fn with_area(ring: &DrawnRing, smooth: bool) -> Option<Loop> {
    let one = match ring {
        DrawnRing::Curve(curve) => curve.clone().tidied(),
        DrawnRing::Points(points) => Loop::polygon(points.iter().copied()),
    };
    if one.is_flat() {
        return None;
    }
    Some(match ring {
        DrawnRing::Points(points) if smooth => Loop::smooth(distinct(points, SMOOTH_GAP)),
        _ => one,
    })
}

/// Refuses a loop that crosses itself by more than the `last_digit` of its points. Returns the share of its area that
/// is in the twists. A loop may touch itself, and may run to a hole and back.
pub(in crate::input) fn check_order(one: &Loop, last_digit: f64) -> Result<f64> {
    if is_plainly_simple(one) {
        return Ok(0.0);
    }
    let alone = std::slice::from_ref(one);
    let crossing = match Region::apart(alone) {
        Err(cause) if cause.kind() == ErrorKind::Geometry => cause,
        Err(cause) if cause.kind() == ErrorKind::Limit => return Err(cause),
        _ => return Ok(0.0),
    };
    let Ok(Some(overlay)) = Overlay::new(alone, Mending::NONE) else { return Err(crossing) };
    let (low, high) = bounds(one.pieces().iter().flat_map(Piece::samples));
    let twists = Twists::of(&overlay);
    if let Some(z) = twists.wider_than(last_digit.min(WIDEST_TWIST * (high - low).norm())) {
        return Err(error!(
            Geometry as SelfCrossing,
            at z,
            "the boundary crosses or touches itself near {}; put the points in order around the outline",
            place(z)
        ));
    }
    Ok(twists.area() / overlay.ring(0).non_zero().area().max(f64::MIN_POSITIVE))
}

/// The largest power of ten, up to 1, of which every coordinate is a multiple; 0 if there is none.
fn last_digit(points: &[Complex64]) -> f64 {
    let is_multiple = |x: f64, unit: f64| (x / unit - (x / unit).round()).abs() < 1e-3;
    let suits =
        |&unit: &f64| points.iter().all(|z| is_multiple(z.re, unit) && is_multiple(z.im, unit));
    (0..12).map(|decimals| 0.1_f64.powi(decimals)).find(suits).unwrap_or(0.0)
}
