//! Chains loose strokes into loops, end to end.

use super::drawing::{FillRule, Ring, Shape};
use super::reading::Remarks;
use crate::geometry::overlay::simple_cycles;
use crate::geometry::{Weld, bounds};
use crate::numeric::{modulus, place, rounded};
use crate::{Complex64, Loop, Piece, Result};
use std::collections::HashSet;

/// Gaps that are closed, relative to the strokes' extent. A wider one is tried if ends are left over.
const GAPS: [f64; 3] = [1e-10, 1e-7, 1e-5];
/// A line with no other loose end within this share of its length is no side of an outline.
const LONELY: f64 = 0.1;
/// Of more loose ends than this, not every pair is compared.
const MAX_LOOSE: usize = 2000;

/// Pieces drawn without lifting the pen. There is at least one.
#[derive(Clone)]
pub(super) struct Stroke {
    pub pieces: Vec<Piece>,
    pub is_closed: bool,
}

impl Stroke {
    fn ends(&self) -> [Complex64; 2] {
        [self.pieces[0].point(0.0), self.pieces[self.pieces.len() - 1].point(1.0)]
    }

    /// The loop that filling makes of it.
    pub fn filled(&self) -> Loop {
        let [start, end] = self.ends();
        let closing = (!self.is_closed).then(|| Piece::line(end, start));
        Loop::new(self.pieces.iter().cloned().chain(closing))
    }
}

/// An open stroke between two numbered junctions.
#[derive(Clone, Copy)]
struct Link<'a> {
    stroke: &'a Stroke,
    ends: [usize; 2],
    /// A numbered point between the ends, the same from either of them.
    middle: usize,
}

/// The shape that `strokes` outline, in which a loop within another is a hole.
pub(super) fn outlined(strokes: &[Stroke], remarks: &mut Remarks) -> Result<Option<Shape>> {
    let (closed, open): (Vec<&Stroke>, Vec<&Stroke>) =
        strokes.iter().partition(|one| one.is_closed);
    let mut loops: Vec<Loop> = closed.into_iter().map(Stroke::filled).collect();
    if !open.is_empty() {
        loops.extend(chained(&open, remarks)?);
    }
    let rings: Vec<Ring> = loops.into_iter().map(Ring::Curve).collect();
    Ok((!rings.is_empty()).then(|| Shape::new(rings, FillRule::Nested)))
}

fn chained(strokes: &[&Stroke], remarks: &mut Remarks) -> Result<Vec<Loop>> {
    let points = || strokes.iter().flat_map(|stroke| &stroke.pieces).flat_map(Piece::samples);
    ensure!(points().all(|z| z.is_finite()), Geometry, "a stroke has a point that is not finite");
    let (low, high) = bounds(points());
    let rounding = 16.0 * f64::EPSILON * modulus(low).max(modulus(high));
    let mut failure = None;
    for gap in GAPS {
        let reach = (gap * modulus(high - low)).max(rounding).max(f64::MIN_POSITIVE);
        let all = links(strokes, reach);
        let mut seen = HashSet::new();
        let mut once = all.clone();
        once.retain(|Link { ends: [a, b], middle, .. }| {
            seen.insert((*a.min(b), *a.max(b), *middle))
        });
        // A stroke that was drawn twice counts once, unless it is a side of two loops.
        for links in [once, all] {
            let count = links.len();
            let links = without_lonely_lines(links);
            if let Some(cause) = loose_end(&links) {
                failure = Some(cause);
                continue;
            }
            if links.len() < count {
                remarks.warn(format!(
                    "straight lines that join no others are ignored ({}); remove them if they are no part of the outline",
                    count - links.len()
                ));
            }
            return Ok(cycles(&links, modulus(high - low), rounding, remarks));
        }
    }
    failure.map_or(Ok(vec![]), Err)
}

fn links<'a>(strokes: &[&'a Stroke], reach: f64) -> Vec<Link<'a>> {
    let mut junctions = Weld::new(reach);
    let mut middles = Weld::new(reach);
    let link = |&stroke: &&'a Stroke| {
        let sum: Complex64 = stroke.pieces.iter().map(|piece| piece.point(0.5)).sum();
        let middle = middles.number(sum / stroke.pieces.len() as f64);
        Link { stroke, ends: stroke.ends().map(|z| junctions.number(z)), middle }
    };
    let is_speck = |link: &Link| {
        let mut points = link.stroke.pieces.iter().flat_map(Piece::samples);
        link.ends[0] == link.ends[1]
            && points.all(|z| modulus(z - link.stroke.ends()[0]) <= 2.0 * reach)
    };
    strokes.iter().map(link).filter(|link| !is_speck(link)).collect()
}

/// The links at each junction.
fn incidence(links: &[Link]) -> Vec<Vec<usize>> {
    let count = links.iter().flat_map(|link| link.ends).max().map_or(0, |last| last + 1);
    let mut at = vec![vec![]; count];
    for (k, link) in links.iter().enumerate() {
        link.ends.iter().for_each(|&end| at[end].push(k));
    }
    at
}

/// An end of a link at which an odd number of them meet.
struct Loose {
    link: usize,
    point: Complex64,
    strokes: usize,
}

fn loose_ends(links: &[Link]) -> Vec<Loose> {
    let at = incidence(links);
    let mut loose = vec![];
    for (link, Link { stroke, ends, .. }) in links.iter().enumerate() {
        for (&end, point) in ends.iter().zip(stroke.ends()) {
            if at[end].len() % 2 == 1 {
                loose.push(Loose { link, point, strokes: at[end].len() });
            }
        }
    }
    loose.truncate(MAX_LOOSE);
    loose
}

/// Leaves out centre lines and the like, which are straight and meet nothing.
fn without_lonely_lines(links: Vec<Link>) -> Vec<Link> {
    let loose = loose_ends(&links);
    let is_lonely = |pair: &&[Loose]| {
        let (start, end) = (&pair[0], &pair[1]);
        let near = LONELY * modulus(end.point - start.point);
        let is_near =
            |other: &Loose| pair.iter().any(|own| modulus(own.point - other.point) <= near);
        start.link == end.link
            && start.strokes + end.strokes == 2
            && matches!(&links[start.link].stroke.pieces[..], [one] if one.is_line())
            && !loose.iter().any(|other| other.link != start.link && is_near(other))
    };
    let lonely: HashSet<usize> =
        loose.windows(2).filter(is_lonely).map(|pair| pair[0].link).collect();
    links.iter().enumerate().filter(|(k, _)| !lonely.contains(k)).map(|(_, link)| *link).collect()
}

/// The error for the narrowest gap, or else for a fork, if there is either.
fn loose_end(links: &[Link]) -> Option<crate::Error> {
    let (ends, forks): (Vec<_>, Vec<_>) =
        loose_ends(links).into_iter().partition(|end| end.strokes == 1);
    let pairs = (0..ends.len()).flat_map(|j| (0..j).map(move |k| (k, j)));
    let narrowest = (pairs.map(|(j, k)| (ends[j].point, ends[k].point)))
        .min_by(|a, b| modulus(a.0 - a.1).total_cmp(&modulus(b.0 - b.1)));
    Some(match narrowest {
        Some((a, b)) => error!(
            Geometry as NotClosed,
            at a,
            "the outline is not closed: there is a gap of {} between strokes that end at {} and {}; join them, or remove strokes that are no part of it",
            rounded(modulus(a - b), 3),
            place(a),
            place(b)
        ),
        None => error!(
            Geometry as NotClosed,
            at forks.first().or(ends.first())?.point,
            "the outline forks at {}, where an odd number of strokes meet; remove those that are no part of it",
            place(forks.first().or(ends.first())?.point)
        ),
    })
}

/// The loops of links that meet in even numbers, in a drawing of the given `size`.
fn cycles(links: &[Link], size: f64, rounding: f64, remarks: &mut Remarks) -> Vec<Loop> {
    let mut at = incidence(links);
    if let Some(junction) = at.iter().position(|meeting| meeting.len() > 2) {
        let link = &links[at[junction][0]];
        remarks.warn(format!(
            "more than two strokes meet at {}, so their loops are a guess; check the area, or join each loop into one closed path",
            place(link.stroke.ends()[usize::from(link.ends[0] != junction)])
        ));
    }
    let mut is_used = vec![false; links.len()];
    let mut loops = vec![];
    let mut gaps = 0.0;
    for first in 0..links.len() {
        let mut here = links[first].ends[0];
        at[here].push(first);
        let mut walk = vec![];
        while let Some(next) = at[here].pop() {
            if !std::mem::replace(&mut is_used[next], true) {
                let is_forward = links[next].ends[0] == here;
                let there = links[next].ends[usize::from(is_forward)];
                walk.push(Step { stroke: links[next].stroke, is_forward, ends: (here, there) });
                here = there;
            }
        }
        for cycle in simple_cycles(walk, |step| step.ends) {
            let pieces: Vec<Piece> = cycle.iter().flat_map(Step::pieces).collect();
            let joints = pieces.iter().zip(pieces.iter().cycle().skip(1));
            let widths = joints.map(|(piece, next)| modulus(piece.point(1.0) - next.point(0.0)));
            gaps = widths.filter(|&width| width > rounding).fold(gaps, f64::max);
            loops.push(Loop::joined(pieces));
        }
    }
    remarks.mended("small gaps between strokes are closed", gaps / size);
    loops
}

/// A stroke as a walk passes along it.
struct Step<'a> {
    stroke: &'a Stroke,
    is_forward: bool,
    ends: (usize, usize),
}

impl Step<'_> {
    fn pieces(&self) -> Vec<Piece> {
        let mut pieces = self.stroke.pieces.clone();
        if !self.is_forward {
            pieces.reverse();
            pieces.iter_mut().for_each(Piece::reverse);
        }
        pieces
    }
}
