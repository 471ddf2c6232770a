//! How far some loops reach, and the frames that suit them.

use super::{Frame, Loop, Piece, bounds};
use crate::numeric::{largest, modulus, power_of_two};
use crate::{Complex64, Result};
use std::ops::Range;

/// Most loops in a region.
pub(super) const MAX_LOOPS: usize = 10_000;
/// Sizes whose squares and cubes neither overflow nor underflow.
const SIZES: Range<f64> = 1e-60..1e60;
/// The most rounding of a coordinate, relative to the size, at which a shape still means something.
const COARSEST_ROUNDING: f64 = 1e-4;

pub(super) struct Extent {
    points: Vec<Complex64>,
    pub middle: Complex64,
    /// The diagonal of the bounding box.
    pub size: f64,
}

pub(crate) fn check_loop_count(count: usize) -> Result<()> {
    ensure!(
        count <= MAX_LOOPS,
        Limit,
        "the boundary has {count} loops and the limit is {MAX_LOOPS}; split it"
    );
    Ok(())
}

/// Whether a shape within these corners is well inside the limits of size and distance.
pub(crate) fn is_ordinary(low: Complex64, high: Complex64) -> bool {
    let size = modulus(high - low);
    let frame = Frame { center: (low + high) / 2.0, scale: size / 4.0 };
    SIZES.contains(&size) && frame.rounding() < COARSEST_ROUNDING
}

impl Extent {
    /// Checks that `loops` are finite, and within the limits of number and size.
    pub fn of(loops: &[Loop]) -> Result<Self> {
        ensure!(
            !loops.is_empty(),
            Geometry,
            "the boundary has no loops; give at least one closed curve"
        );
        check_loop_count(loops.len())?;
        let points: Vec<_> = loops.iter().flat_map(Loop::pieces).flat_map(Piece::samples).collect();
        ensure!(
            points.iter().all(|z| z.is_finite()),
            Geometry,
            "the boundary has a point that is not finite; check its coordinates, formula and parameters"
        );
        let (low, high) = bounds(points.iter().copied());
        let size = if points.is_empty() { 0.0 } else { (high - low).norm() };
        ensure!(
            size > 0.0,
            Geometry as NoArea,
            "the boundary encloses no area; a loop needs three points that are not in line"
        );
        ensure!(
            SIZES.contains(&size),
            Limit,
            "the domain's size {size:.1e} is outside {:e} to {:e}; change its units",
            SIZES.start,
            SIZES.end
        );
        Ok(Self { points, middle: (low + high) / 2.0, size })
    }

    pub fn frame_at(&self, center: Complex64) -> Result<Frame> {
        let reach = largest(self.points.iter().map(|z| modulus(z - center)));
        let frame = Frame { center, scale: power_of_two(reach) };
        ensure!(
            frame.rounding() < COARSEST_ROUNDING,
            Geometry,
            "the domain is so small for its distance from the origin that rounding distorts it; move it to the origin"
        );
        Ok(frame)
    }

    /// A frame into which points go, and from which they return, with every digit. It moves an axis
    /// only where all coordinates are within a factor 2 of the centre's, so that subtraction is exact.
    pub fn exact_frame(&self) -> Result<Frame> {
        let shift = |middle: f64| if middle.abs() > 2.0 * self.size { middle } else { 0.0 };
        self.frame_at(Complex64::new(shift(self.middle.re), shift(self.middle.im)))
    }
}
