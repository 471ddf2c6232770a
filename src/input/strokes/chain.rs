//! Finds the open strokes that make loops end to end, with no other stroke ending on their joints.

use super::Stroke;
use crate::geometry::{Course, Weld};
use crate::input::reading::{ROUNDING, Remarks};
use crate::numeric::{largest, modulus};
use crate::{Complex64, Loop, Piece};
use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

/// Gaps that rounding leaves, relative to the drawing's size. A wider one is tried on what is left over.
const GAPS: [f64; 3] = [1e-10, 1e-7, ROUNDING];
/// A stroke is compared with at most so many others between the same joints.
const MAX_COMPARED: usize = 16;

/// An open stroke between two numbered joints.
#[derive(Clone, Copy)]
struct Link<'a> {
    stroke: &'a Stroke,
    ends: [usize; 2],
}

/// Takes the loops out of `strokes`, which lie between the corners `low` and `high`.
pub(super) fn take_loops(
    strokes: &mut Vec<Cow<Stroke>>,
    (low, high): (Complex64, Complex64),
    remarks: &mut Remarks,
) -> Vec<Loop> {
    let size = modulus(high - low);
    let rounding = 16.0 * f64::EPSILON * modulus(low).max(modulus(high));
    let mut loops = vec![];
    let mut widest = 0.0;
    for gap in GAPS {
        let reach = (gap * size).max(rounding).max(f64::MIN_POSITIVE);
        let mut joints = Weld::new(reach);
        let link = |stroke| Link { stroke, ends: Stroke::ends(stroke).map(|z| joints.number(z)) };
        let all: Vec<Link> = strokes.iter().map(|stroke| &**stroke).map(link).collect();
        let (links, copies) = distinct(&all, reach);
        let (cycles, closed) = cycles(&links);
        let strays = copies
            .into_iter()
            .filter(|(joint, distance)| closed.contains(joint) && *distance > rounding);
        remarks.mended(
            "strokes that are drawn again count once",
            largest(strays.map(|(_, distance)| distance)) / size,
        );
        for pieces in cycles {
            let joints = pieces.iter().zip(pieces.iter().cycle().skip(1));
            let widths = joints.map(|(piece, next)| modulus(piece.point(1.0) - next.point(0.0)));
            widest = widths.filter(|&width| width > rounding).fold(widest, f64::max);
            loops.push(Loop::joined(pieces));
        }
        let stays: Vec<bool> = all.iter().map(|link| !closed.contains(&link.ends[0])).collect();
        *strokes = strokes
            .drain(..)
            .zip(stays)
            .filter_map(|(stroke, stays)| stays.then_some(stroke))
            .collect();
    }
    remarks.mended("small gaps between strokes are closed", widest / size);
    loops
}

/// The `links` without those that were drawn before, or are no larger than `reach`. With them come a joint of each
/// copy, and how far it is from its original.
fn distinct<'a>(links: &[Link<'a>], reach: f64) -> (Vec<Link<'a>>, Vec<(usize, f64)>) {
    let mut copies = vec![];
    let mut earlier: HashMap<[usize; 2], Vec<Course>> = HashMap::new();
    let is_new = |&Link { stroke, ends: [a, b] }: &Link<'a>| {
        let mut points = stroke.pieces.iter().flat_map(Piece::samples);
        if a == b && points.all(|z| modulus(z - stroke.ends()[0]) <= 2.0 * reach) {
            return false;
        }
        let (course, others) =
            (Course::new(&stroke.pieces), earlier.entry([a.min(b), a.max(b)]).or_default());
        // Each end may be `reach` from its joint.
        let distance =
            others.iter().take(MAX_COMPARED).find_map(|other| course.distance(other, 2.0 * reach));
        match distance {
            Some(distance) => copies.push((a, distance)),
            None => others.push(course),
        }
        distance.is_none()
    };
    (links.iter().copied().filter(is_new).collect(), copies)
}

/// The pieces of each cycle whose joints all have two links, and those joints.
fn cycles(links: &[Link]) -> (Vec<Vec<Piece>>, HashSet<usize>) {
    let joints = links.iter().flat_map(|link| link.ends).max().map_or(0, |last| last + 1);
    let mut at = vec![vec![]; joints];
    for (k, link) in links.iter().enumerate() {
        link.ends.iter().for_each(|&end| at[end].push(k));
    }
    let mut is_used = vec![false; links.len()];
    let (mut cycles, mut closed) = (vec![], HashSet::new());
    for first in 0..links.len() {
        let start = links[first].ends[0];
        let (mut here, mut next) = (start, first);
        let mut walk = vec![];
        while !is_used[next] {
            is_used[next] = true;
            let is_forward = links[next].ends[0] == here;
            walk.push((links[next], is_forward));
            here = links[next].ends[usize::from(is_forward)];
            let [a, b] = at[here][..] else { break };
            if here == start {
                closed.extend(walk.iter().flat_map(|(link, _)| link.ends));
                cycles
                    .push(walk.iter().flat_map(|&(link, way)| pieces(link.stroke, way)).collect());
                break;
            }
            next = if a == next { b } else { a };
        }
    }
    (cycles, closed)
}

fn pieces(stroke: &Stroke, is_forward: bool) -> Vec<Piece> {
    let mut pieces = stroke.pieces.clone();
    if !is_forward {
        pieces.reverse();
        pieces.iter_mut().for_each(Piece::reverse);
    }
    pieces
}
