//! Loops that were drawn twice, a hair apart. One would otherwise be a hole in the other.

use crate::geometry::{Weld, bounds};
use crate::input::reading::Remarks;
use crate::numeric::{modulus, place};
use crate::{Complex64, Loop, Piece};
use std::collections::HashMap;

/// A loop that stays this close to another, relative to its size, is a copy of it. No wall is so thin.
const HAIR: f64 = 1e-4;
/// A loop is compared with at most so many of the same centre, which is more than can nest.
const MAX_COMPARED: usize = 100;

/// Keeps the first of each set of copies, in a drawing of this `size`.
pub(super) fn drop_copies(loops: &mut Vec<Loop>, size: f64, remarks: &mut Remarks) {
    let mut centres = Weld::new((HAIR * size).max(f64::MIN_POSITIVE));
    let mut earlier: HashMap<(usize, usize), Vec<Vec<Complex64>>> = HashMap::new();
    loops.retain(|one| {
        let points: Vec<Complex64> = one.pieces().iter().flat_map(Piece::samples).collect();
        let (low, high) = bounds(points.iter().copied());
        let alike = earlier.entry((centres.number((low + high) / 2.0), points.len())).or_default();
        let reach = (HAIR * modulus(high - low)).max(f64::MIN_POSITIVE);
        let mut others = alike.iter().rev().take(MAX_COMPARED);
        let Some(distance) = others.find_map(|other| distance(&points, other, reach)) else {
            alike.push(points);
            return true;
        };
        if distance > 0.0 {
            remarks.warn(format!(
                "the loop through {} is drawn twice, a hair apart, and only the first counts; remove the one that is wrong",
                place(points[0])
            ));
        }
        false
    });
}

/// How far the `points` are from the `others`, if each is within `reach` of one.
fn distance(points: &[Complex64], others: &[Complex64], reach: f64) -> Option<f64> {
    let mut known = Weld::new(reach);
    let count = others.iter().map(|&z| known.number(z) + 1).max()?;
    let step = |farthest: f64, &z: &Complex64| {
        (known.number(z) < count).then(|| farthest.max(modulus(known.point(z) - z)))
    };
    points.iter().try_fold(0.0, step)
}
