//! What strokes enclose when they fork, cross, overlap or stop short.

use super::Stroke;
use crate::geometry::overlay::{Arrangement, Contour, Cycles};
use crate::geometry::{bounds, check_loop_count};
use crate::input::fill::{MENDINGS, too_crowded};
use crate::input::reading::Remarks;
use crate::numeric::{modulus, place, rounded};
use crate::{Complex64, Loop, Piece, Result};
use std::collections::HashSet;

/// The widest gap that is closed, relative to the drawing's size.
const WIDEST_GAP: f64 = 1e-3;
/// Curves that touch run together over less than this share of their length.
const TOUCHING: f64 = 1e-3;
/// Of more free ends than this, not every pair is compared.
const MAX_FREE_ENDS: usize = 2000;

/// The closed loops, and then the loose strokes.
pub(super) struct Graph {
    strokes: Vec<Loop>,
    closed: usize,
}

/// The graph as it is cut up.
struct Cut<'a> {
    arrangement: Arrangement<'a>,
    cycles: Cycles,
    pieces: Vec<&'a Piece>,
}

impl Graph {
    /// The graph of `closed` loops and `loose` strokes, with its small gaps closed.
    pub fn new(closed: Vec<Loop>, loose: &[&Stroke], remarks: &mut Remarks) -> Result<Self> {
        let mut graph = Self { closed: closed.len(), strokes: closed };
        graph.strokes.extend(loose.iter().map(|stroke| Loop::new(stroke.pieces.clone())));
        let gaps = if loose.is_empty() { vec![] } else { graph.arranged()?.0.gaps(WIDEST_GAP) };
        let width = |[a, b]: &[Complex64; 2]| modulus(a - b);
        if let Some(widest) = gaps.iter().max_by(|a, b| width(a).total_cmp(&width(b))) {
            remarks.warn(format!(
                "small gaps between strokes are closed by straight lines ({}), the widest of {} at {}; join the strokes if that is wrong",
                gaps.len(),
                rounded(width(widest), 3),
                place(widest[0])
            ));
        }
        graph.strokes.extend(gaps.iter().map(|&[a, b]| Loop::new([Piece::line(a, b)])));
        Ok(graph)
    }

    /// The arrangement without centre lines, which cross a closed loop and end on nothing. With it come
    /// all the strokes that end on nothing, each with whether it is a centre line.
    fn arranged(&self) -> Result<(Arrangement<'_>, Vec<(usize, bool)>)> {
        let mut tries =
            MENDINGS.iter().filter_map(|&one| Arrangement::new(&self.strokes, one).transpose());
        let mut arrangement = tries.next().ok_or_else(too_crowded)??;
        let free = arrangement.free_strokes(|stroke| stroke < self.closed);
        arrangement.remove(&free.iter().filter(|one| one.1).map(|one| one.0).collect());
        Ok((arrangement, free))
    }

    fn cut(&self, remarks: &mut Remarks) -> Result<Cut<'_>> {
        let (arrangement, free) = self.arranged()?;
        let cycles = arrangement.cycles();
        let is_line =
            |&stroke: &usize| matches!(self.strokes[stroke].pieces(), [one] if one.is_line());
        let lone_lines: HashSet<usize> = free.iter().map(|one| one.0).filter(is_line).collect();
        check_closed(&arrangement, &cycles, &lone_lines)?;

        let centre_lines = free.iter().filter(|one| one.1).map(|one| one.0);
        let dangling = cycles.idle.iter().flat_map(|edge| arrangement.sources(edge));
        let idle: HashSet<usize> = centre_lines.chain(dangling).collect();
        if let Some(&first) = idle.iter().min() {
            remarks.warn(format!(
                "strokes that bound nothing are ignored ({}), such as that from {}; remove them, or join them to the outline",
                idle.len(),
                place(self.strokes[first].pieces()[0].point(0.0))
            ));
        }
        remarks.mended("strokes that nearly meet are joined", arrangement.mended());
        Ok(Cut {
            arrangement,
            cycles,
            pieces: self.strokes.iter().flat_map(Loop::pieces).collect(),
        })
    }

    /// The loops of one domain: the outline of each group of faces, and the closed loops within those.
    pub fn outlines(&self, remarks: &mut Remarks) -> Result<Vec<Loop>> {
        let cut = self.cut(remarks)?;
        let Cut { arrangement, cycles, .. } = &cut;
        let is_new =
            |outline: &&Contour| arrangement.sources(outline).any(|stroke| stroke >= self.closed);
        let outlines: Vec<&Contour> = cycles.outlines.iter().filter(is_new).collect();
        let count = self.strokes.len();
        let outside = arrangement.shares_outside(count, outlines.iter().copied());
        let stays = |&stroke: &usize| stroke < self.closed && outside[stroke] > 1.0 - TOUCHING;

        let within =
            arrangement.shares_outside(count, outlines.iter().copied().chain(&cycles.idle));
        if let Some(stroke) = (0..count).find(|stroke| within[*stroke] > 0.0 && !stays(stroke)) {
            remarks.warn(format!(
                "strokes such as that from {} divide the outline into faces, which all count; draw a hole as a loop of its own, or take the faces one by one",
                place(self.strokes[stroke].pieces()[0].point(0.0))
            ));
        }
        let kept = (0..count).filter(stays).map(|stroke| Ok(self.strokes[stroke].clone()));
        kept.chain(outlines.iter().map(|outline| cut.restore(outline))).collect()
    }

    /// Each face, as its outer loop and then its holes.
    pub fn faces(&self, remarks: &mut Remarks) -> Result<Vec<Vec<Loop>>> {
        let cut = self.cut(remarks)?;
        check_loop_count(cut.cycles.outlines.len())?;
        let faces = cut.cycles.faces.iter().map(|face| Ok(vec![cut.restore(face)?]));
        let mut faces: Vec<Vec<Loop>> = faces.collect::<Result<_>>()?;
        for (outline, host) in cut.cycles.outlines.iter().zip(cut.cycles.hosts()) {
            if let Some(host) = host {
                faces[host].push(cut.restore(outline)?);
            }
        }
        Ok(faces)
    }
}

impl Cut<'_> {
    fn restore(&self, contour: &Contour) -> Result<Loop> {
        self.arrangement.restore(contour, &self.pieces).ok_or_else(too_crowded)
    }
}

/// Refuses a drawing whose open strokes, but for `lone_lines`, reach farther than all that it encloses.
/// They are then its outline, and have a gap.
fn check_closed(
    arrangement: &Arrangement,
    cycles: &Cycles,
    lone_lines: &HashSet<usize>,
) -> Result<()> {
    let reach = |contours: Vec<&Contour>| {
        let (low, high) = bounds(contours.iter().flat_map(|one| arrangement.points(one)));
        if contours.is_empty() { 0.0 } else { (high - low).re * (high - low).im }
    };
    let is_joined =
        |edge: &&Contour| !arrangement.sources(edge).all(|one| lone_lines.contains(&one));
    let open = reach(cycles.idle.iter().filter(is_joined).collect());
    if !cycles.outlines.is_empty() && open <= reach(cycles.outlines.iter().collect()) {
        return Ok(());
    }
    let mut ends = arrangement.free_ends();
    ends.truncate(MAX_FREE_ENDS);
    let pairs = (0..ends.len()).flat_map(|j| (0..j).map(move |k| (k, j)));
    let narrowest = (pairs.map(|(j, k)| (ends[j], ends[k])))
        .min_by(|a, b| modulus(a.0 - a.1).total_cmp(&modulus(b.0 - b.1)));
    let Some((a, b)) = narrowest.filter(|_| open > 0.0) else { return Ok(()) };
    Err(error!(
        Geometry as NotClosed,
        at a,
        "the outline is not closed: there is a gap of {} between strokes that end at {} and {}; join them, or remove strokes that are no part of it",
        rounded(modulus(a - b), 3),
        place(a),
        place(b)
    ))
}
