//! Loops that were drawn twice. One would otherwise be a hole in the other.

use super::tracing::{Question, Tracing};
use crate::geometry::{Course, bounds};
use crate::input::doubt::Doubt;
use crate::input::reading::{NEGLIGIBLE, ROUNDING};
use crate::numeric::{modulus, place, rounded};
use crate::{Loop, Piece};
use rstar::RTree;
use rstar::primitives::GeomWithData;

/// However large the drawing, a loop is no copy of one that is this share of its own size away.
const UNLIKE: f64 = 1e-3;
/// A wall that is at most so many times as thick as a copy may be off may be a copy too.
const DOUBTFUL: f64 = 5.0;
/// The box around a curve's samples falls short of the curve's own by less than this share of its size.
const SAMPLED: f64 = 0.1;
/// A loop is compared with at most so many, whose boxes are nearest to its own.
const MAX_COMPARED: usize = 16;

/// The `loops` of a drawing of this `size`, with only the first of each set of copies.
pub(super) fn without_copies(loops: Vec<Loop>, size: f64, tracing: &mut Tracing) -> Vec<Loop> {
    let courses: Vec<Course> = loops.iter().map(|one| Course::new(one.pieces())).collect();
    let mut kept = RTree::<GeomWithData<[f64; 4], usize>>::new();
    let mut stays = vec![];
    for (k, one) in loops.iter().enumerate() {
        let (low, high) = bounds(one.pieces().iter().flat_map(Piece::samples));
        // In units of the drawing's size, whose square cannot overflow.
        let corners = [low.re, low.im, high.re, high.im].map(|x| x / size.max(f64::MIN_POSITIVE));
        let own_size = modulus(high - low);
        let reach = (ROUNDING * size).min(UNLIKE * own_size);
        let alike = kept.nearest_neighbor_iter_with_distance_2(corners).take(MAX_COMPARED);
        let alike = alike.take_while(|(_, square)| square.sqrt() * size <= SAMPLED * own_size);
        let distances = alike
            .filter_map(|(other, _)| courses[k].distance(&courses[other.data], DOUBTFUL * reach));
        let is_copy = match distances.reduce(f64::min) {
            Some(distance) if distance <= NEGLIGIBLE * own_size => {
                tracing
                    .remarks
                    .mended("loops that are drawn again count once", distance / own_size);
                true
            }
            Some(distance) => judge(one, distance, distance <= reach, tracing),
            None => false,
        };
        if !is_copy && corners.iter().all(|x| x.is_finite()) {
            kept.insert(GeomWithData::new(corners, k));
        }
        stays.push(!is_copy);
    }
    drop(courses);
    loops.into_iter().zip(stays).filter_map(|(one, stays)| stays.then_some(one)).collect()
}

/// Whether a loop at this `distance` from an earlier one is a copy of it.
fn judge(one: &Loop, distance: f64, is_within_rounding: bool, tracing: &mut Tracing) -> bool {
    let (start, distance) = (place(one.pieces()[0].point(0.0)), rounded(distance, 2));
    let (question, doubt) = match is_within_rounding {
        true => (
            Question::Copies,
            Doubt {
                taken: format!(
                    "the loop through {start} is drawn twice, up to {distance} apart, and only the first counts"
                ),
                other: "with a wall between them",
                remedy: "remove the one that is wrong, or give a wall that thin as a polygon with a hole",
            },
        ),
        false => (
            Question::ThinWalls,
            Doubt {
                taken: format!(
                    "the loop through {start} is within {distance} of another, and they are taken for the sides of a wall"
                ),
                other: "if it were drawn twice",
                remedy: "remove it if it is a copy",
            },
        ),
    };
    tracing.raise(question, doubt);
    is_within_rounding != tracing.takes_other(question)
}
