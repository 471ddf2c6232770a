//! What strokes enclose when they fork, cross, overlap or stop short.

use super::Stroke;
use super::tracing::{Gap, Question, Tracing};
use crate::geometry::overlay::{Arrangement, Cycles, GridContour, Mending};
use crate::geometry::{bounds, check_loop_count};
use crate::input::doubt::Doubt;
use crate::input::fill::{MENDINGS, too_crowded};
use crate::input::reading::ROUNDING;
use crate::numeric::{modulus, place, rounded};
use crate::{Complex64, Loop, Piece, Result};
use std::borrow::Cow;
use std::collections::HashSet;

/// The widest gap that is closed, relative to the drawing's size.
const WIDEST_GAP: f64 = 1e-3;
/// Curves that touch run together over less than this share of their length.
const TOUCHING: f64 = 1e-3;
/// Of more free ends than this, not every pair is compared.
const MAX_FREE_ENDS: usize = 2000;

fn width([a, b]: &Gap) -> f64 {
    modulus(a - b)
}

/// The `closed` loops, and then the `loose` strokes.
fn all_strokes(closed: &[Loop], loose: &[Cow<Stroke>]) -> Vec<Loop> {
    closed
        .iter()
        .cloned()
        .chain(loose.iter().map(|stroke| Loop::new(stroke.pieces.clone())))
        .collect()
}

/// Strokes that are cut where they cross, and merged where they coincide.
struct Graph<'a> {
    strokes: &'a [Loop],
    /// The first so many strokes are closed.
    closed: usize,
    arrangement: Arrangement<'a>,
    /// The strokes that cross a closed loop and end on nothing. They are taken out of the arrangement.
    centre_lines: HashSet<usize>,
    /// The straight lines that end on nothing, and so cannot be an outline with a gap.
    lone_lines: HashSet<usize>,
    /// The ends of all other strokes that meet nothing.
    open_ends: Vec<Complex64>,
}

impl<'a> Graph<'a> {
    fn new(strokes: &'a [Loop], closed: usize, tracing: &mut Tracing) -> Result<Self> {
        let arranged = |mendings: &[Mending]| {
            mendings.iter().find_map(|&one| Arrangement::new(strokes, one).transpose()).transpose()
        };
        let widest = &MENDINGS[MENDINGS.len() - 1..];
        let known = if tracing.is_rounded { arranged(widest)? } else { None };
        let mut arrangement = match known {
            Some(arrangement) => arrangement,
            None => arranged(&MENDINGS)?.ok_or_else(too_crowded)?,
        };
        // Only a drawing that shows its rounding is welded as widely as rounding may reach.
        if !tracing.is_rounded && arrangement.has_near_miss(ROUNDING) {
            tracing.is_rounded = true;
            arrangement = arranged(widest)?.unwrap_or(arrangement);
        }
        let free = arrangement.free_strokes(|stroke| stroke < closed);
        let is_line = |&stroke: &usize| matches!(strokes[stroke].pieces(), [one] if one.is_line());
        let lone_lines: HashSet<usize> = free.iter().map(|one| one.0).filter(is_line).collect();
        let open_ends = arrangement.free_ends(|stroke| !lone_lines.contains(&stroke));
        let centre_lines = free.iter().filter(|one| one.1).map(|one| one.0).collect();
        arrangement.remove(&centre_lines);
        Ok(Self { strokes, closed, arrangement, centre_lines, lone_lines, open_ends })
    }

    fn start_of(&self, stroke: usize) -> String {
        place(self.strokes[stroke].pieces()[0].point(0.0))
    }

    /// The open ends in pairs, the nearest first.
    fn wide_gaps(&self) -> Vec<Gap> {
        let ends = &self.open_ends[..self.open_ends.len().min(MAX_FREE_ENDS)];
        let mut pairs: Vec<(f64, usize, usize)> = (0..ends.len())
            .flat_map(|k| (0..k).map(move |j| (modulus(ends[j] - ends[k]), j, k)))
            .collect();
        pairs.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then((a.1, a.2).cmp(&(b.1, b.2))));
        let (mut is_paired, mut gaps) = (vec![false; ends.len()], vec![]);
        for (_, j, k) in pairs {
            if !is_paired[j] && !is_paired[k] {
                (is_paired[j], is_paired[k]) = (true, true);
                gaps.push([ends[j], ends[k]]);
            }
        }
        gaps
    }

    /// Whether the open strokes are the outline itself. They then reach around all that is enclosed, and are longer than their `gaps` by far.
    fn is_open_outline(&self, cycles: &Cycles, gaps: &[Gap]) -> bool {
        let arrangement = &self.arrangement;
        let is_joined = |edge: &&GridContour| {
            !arrangement.sources(edge).all(|one| self.lone_lines.contains(&one))
        };
        let open = || cycles.idle.iter().filter(is_joined);
        let (low, high) = bounds(open().flat_map(|one| arrangement.points(one)));
        let is_within =
            |z: Complex64| (low.re..=high.re).contains(&z.re) && (low.im..=high.im).contains(&z.im);
        // An idle edge goes there and back.
        let length: f64 = open().map(|edge| arrangement.length(edge) / 2.0).sum();
        cycles.outlines.is_empty()
            || (cycles.outlines.iter().flat_map(|one| arrangement.points(one)).all(is_within)
                && 2.0 * gaps.iter().map(width).sum::<f64>() < length)
    }

    /// The cycles, after an account of the strokes that are in none. Also whether there are such strokes.
    fn cycles(&self, tracing: &mut Tracing) -> Result<(Cycles, bool)> {
        let (cycles, gaps) = (self.arrangement.cycles(), self.wide_gaps());
        if let Some(narrowest @ &[a, b]) = gaps.first() {
            let gap = format!(
                "a gap of {} between strokes that end at {} and {}",
                rounded(width(narrowest), 3),
                place(a),
                place(b)
            );
            ensure!(
                !self.is_open_outline(&cycles, &gaps),
                Geometry as NotClosed,
                at a,
                "the outline is not closed: there is {gap}; join them, or remove strokes that are no part of it"
            );
            tracing.raise(
                Question::WideGaps,
                Doubt {
                    taken: format!("there is {gap}, which is left open"),
                    other: "with every gap closed",
                    remedy: "join the strokes if they are part of the outline",
                },
            );
        }
        tracing.wide_gaps = gaps;
        let dangling = cycles.idle.iter().flat_map(|edge| self.arrangement.sources(edge));
        let idle: HashSet<usize> = self.centre_lines.iter().copied().chain(dangling).collect();
        if let Some(&first) = idle.iter().min() {
            tracing.remarks.warn(format!(
                "strokes that bound nothing are ignored ({}), such as that from {}; remove them, or join them to the outline",
                idle.len(),
                self.start_of(first)
            ));
        }
        tracing.remarks.mended("strokes that nearly meet are joined", self.arrangement.mended());
        Ok((cycles, !idle.is_empty()))
    }

    /// What gives a contour back its lines, arcs and curves.
    fn restorer(&self) -> impl Fn(&GridContour) -> Result<Loop> {
        let pieces: Vec<&Piece> = self.strokes.iter().flat_map(Loop::pieces).collect();
        move |contour| self.arrangement.restore(contour, &pieces).ok_or_else(too_crowded)
    }
}

/// The gaps among the `loose` strokes and the `closed` loops that are to be closed by straight lines.
pub(super) fn small_gaps(
    closed: &[Loop],
    loose: &[Cow<Stroke>],
    tracing: &mut Tracing,
) -> Result<Vec<Gap>> {
    if loose.is_empty() {
        return Ok(vec![]);
    }
    let strokes = all_strokes(closed, loose);
    let graph = Graph::new(&strokes, closed.len(), tracing)?;
    let gaps = graph.arrangement.gaps(WIDEST_GAP);
    if let Some(widest) = gaps.iter().max_by(|a, b| width(a).total_cmp(&width(b))) {
        tracing.remarks.warn(format!(
            "small gaps between strokes are closed by straight lines ({}), the widest of {} at {}; join the strokes if that is wrong",
            gaps.len(),
            rounded(width(widest), 3),
            place(widest[0])
        ));
    }
    Ok(gaps)
}

/// The loops of one domain: the outline of each group of faces, and the `closed` loops within those.
pub(super) fn outlines(
    closed: &[Loop],
    loose: &[Cow<Stroke>],
    tracing: &mut Tracing,
) -> Result<Vec<Loop>> {
    let (closed, strokes) = (closed.len(), all_strokes(closed, loose));
    let graph = Graph::new(&strokes, closed, tracing)?;
    let (arrangement, (cycles, has_idle)) = (&graph.arrangement, graph.cycles(tracing)?);
    let is_new =
        |outline: &&GridContour| arrangement.sources(outline).any(|stroke| stroke >= graph.closed);
    let outlines: Vec<&GridContour> = cycles.outlines.iter().filter(is_new).collect();
    let count = strokes.len();
    let outside = arrangement.shares_outside(count, outlines.iter().copied());
    let stays = |&stroke: &usize| stroke < closed && outside[stroke] > 1.0 - TOUCHING;

    let within = arrangement.shares_outside(count, outlines.iter().copied().chain(&cycles.idle));
    let other = "for the closed loops alone";
    if let Some(stroke) = (0..count).find(|stroke| within[*stroke] > 0.0 && !stays(stroke)) {
        tracing.raise(
            Question::Faces,
            Doubt {
                taken: format!(
                    "strokes such as that from {} divide the outline into faces, which all count",
                    graph.start_of(stroke)
                ),
                other,
                remedy: "draw a hole as a loop of its own, or take the faces one by one",
            },
        );
    } else if let Some(first) = outlines.first().filter(|_| has_idle) {
        let corner = arrangement.points(first).next().unwrap_or_default();
        tracing.raise(
            Question::Crossings,
            Doubt {
                taken: format!("what loose strokes enclose at {} counts", place(corner)),
                other,
                remedy: "remove the strokes that are no part of the outline",
            },
        );
    }
    let kept = (0..count).filter(stays).map(|stroke| Ok(strokes[stroke].clone()));
    kept.chain(outlines.into_iter().map(graph.restorer())).collect()
}

/// Each face, as its outer loop and then its holes.
pub(super) fn faces(
    closed: &[Loop],
    loose: &[Cow<Stroke>],
    tracing: &mut Tracing,
) -> Result<Vec<Vec<Loop>>> {
    let strokes = all_strokes(closed, loose);
    if strokes.is_empty() {
        return Ok(vec![]);
    }
    let graph = Graph::new(&strokes, closed.len(), tracing)?;
    let ((cycles, _), restore) = (graph.cycles(tracing)?, graph.restorer());
    check_loop_count(cycles.outlines.len())?;
    let faces = cycles.faces.iter().map(|face| Ok(vec![restore(face)?]));
    let mut faces: Vec<Vec<Loop>> = faces.collect::<Result<_>>()?;
    for (outline, host) in cycles.outlines.iter().zip(cycles.hosts()) {
        if let Some(host) = host {
            faces[host].push(restore(outline)?);
        }
    }
    Ok(faces)
}
