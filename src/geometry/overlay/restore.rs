//! From the chords of a figure back to loops of lines, arcs and curves.

use super::figure::{Edge, GridNode, node, position};
use super::{Figure, GridContour, Overlay};
use crate::geometry::{Loop, Piece};
use crate::numeric::modulus;
use std::collections::HashSet;

/// A thin contour with more than this share of the area is no sliver, but the shape itself.
const SLIGHT: f64 = 1e-5;
/// The ends of two stretches may each have been moved a few times. A wider gap is a failure.
const WIDEST_GAP: f64 = 16.0;

pub(crate) struct Restored {
    pub loops: Vec<Loop>,
    /// Whether some of them meet.
    pub touch: bool,
    /// How many of the loops are given ones, unchanged.
    pub whole: usize,
    /// How many given loops have no part in the result.
    pub unused: usize,
    /// A bound on the area that changed in closing gaps and dropping slivers, as a share of all.
    pub mended: f64,
    /// The area within the chords of each loop, in local units. That of a hole is negative.
    pub signed_area: Vec<f64>,
}

/// A stretch of one piece, which runs backward if `from` is the greater.
#[derive(Clone, Copy)]
pub(super) struct Passage {
    piece: usize,
    from: f64,
    to: f64,
    start: GridNode,
    end: GridNode,
}

impl Passage {
    fn is_whole(&self) -> bool {
        (self.to - self.from).abs() == 1.0
    }
}

impl Overlay<'_> {
    /// The loops of `figure`, or `None` if its stretches of curve do not join up.
    pub fn restore(&self, figure: &Figure) -> Option<Restored> {
        let world_pieces: Vec<&Piece> = self.loops.iter().flat_map(Loop::pieces).collect();
        let area = figure.area();
        let mut mended = self.refined.swept;
        let mut is_mended = |contour: &GridContour| {
            let is_slight = self.is_sliver(contour) && contour.area().abs() < SLIGHT * area;
            let is_stray =
                is_slight && self.whole_ring(&self.passages(contour, &HashSet::new())).is_none();
            // Less than this is left where curves touch, and is not the file's doing.
            if is_stray && contour.width() > self.reach.added {
                mended += contour.area().abs();
            }
            is_stray
        };
        // A crack between two parts is no contour of theirs, but one of the space around them.
        let sealed =
            (!self.refined.contacts.is_empty()).then(|| figure.with_voids_filled(&mut is_mended));
        let contours = sealed.as_ref().unwrap_or(figure).contours();
        let kept: Vec<&GridContour> =
            contours.iter().filter(|contour| !is_mended(contour)).collect();

        let junctions = junctions(&kept);
        let mut used = vec![false; self.loops.len()];
        let mut loops = vec![];
        let mut whole = 0;
        for contour in &kept {
            let passages = self.passages(contour, &junctions);
            self.sources(contour).for_each(|ring| used[ring] = true);
            if let Some(ring) = self.whole_ring(&passages) {
                loops.push((ring, (self.loops[ring].clone(), contour.area())));
                whole += 1;
            } else {
                let touches = passages.iter().any(|passage| junctions.contains(&passage.start));
                let first = self.sources(contour).min()?;
                loops.push((
                    first,
                    (self.rebuilt(&passages, &world_pieces, touches)?, contour.area()),
                ));
            }
        }
        loops.sort_by_key(|&(ring, _)| ring);
        let (loops, signed_area) = loops.into_iter().map(|(_, found)| found).unzip();
        Some(Restored {
            loops,
            touch: !junctions.is_empty(),
            whole,
            unused: used.iter().filter(|&&used| !used).count(),
            mended: mended / area,
            signed_area,
        })
    }

    fn passage(&self, edge: &Edge) -> Passage {
        let span = &self.refined.spans[edge.span];
        let parameter = |at: GridNode| match at {
            _ if at == node(span.start) => span.from,
            _ if at == node(span.end) => span.to,
            _ => span.parameter_near(&self.pieces[span.piece], position(at)),
        };
        let Edge { start, end, .. } = *edge;
        Passage { piece: span.piece, from: parameter(start), to: parameter(end), start, end }
    }

    /// Whether a piece goes no farther between two parameters than vertices are moved.
    fn stands_still(&self, piece: usize, from: f64, to: f64) -> bool {
        let at = |t: f64| self.pieces[piece].point(t);
        let is_near = |t: f64| modulus(at(t) - at(from)) <= 2.0 * self.reach.given;
        from == to || (is_near(to) && is_near((from + to) / 2.0))
    }

    /// The longest stretches of single pieces that make up `contour`, ending at `junctions`.
    pub(super) fn passages(
        &self,
        contour: &GridContour,
        junctions: &HashSet<GridNode>,
    ) -> Vec<Passage> {
        let continues = |passage: &Passage, next: &Passage| {
            passage.piece == next.piece
                && !junctions.contains(&next.start)
                && self.stands_still(passage.piece, passage.to, next.from)
        };
        let mut passages: Vec<Passage> = vec![];
        for next in contour.0.iter().map(|edge| self.passage(edge)) {
            match passages.last_mut() {
                Some(passage) if continues(passage, &next) => {
                    (passage.to, passage.end) = (next.to, next.end)
                }
                _ => passages.push(next),
            }
        }
        if let [first, .., last] = &mut passages[..]
            && continues(last, first)
        {
            (first.from, first.start) = (last.from, last.start);
            passages.pop();
        }
        passages.retain(|passage| !self.stands_still(passage.piece, passage.from, passage.to));
        for passage in &mut passages {
            let to_end =
                |t: f64| if self.stands_still(passage.piece, t, t.round()) { t.round() } else { t };
            (passage.from, passage.to) = (to_end(passage.from), to_end(passage.to));
        }
        passages
    }

    /// The given loop that `passages` are all of, if there is one.
    fn whole_ring(&self, passages: &[Passage]) -> Option<usize> {
        let ring = self.ring_of[passages.first()?.piece];
        let is_all = passages.len() == self.loops[ring].pieces().len()
            && passages
                .iter()
                .all(|passage| passage.is_whole() && self.ring_of[passage.piece] == ring);
        is_all.then_some(ring)
    }

    /// The loop of `passages`. If it `touches` another, it keeps the vertices where it does.
    pub(super) fn rebuilt(
        &self,
        passages: &[Passage],
        world_pieces: &[&Piece],
        touches: bool,
    ) -> Option<Loop> {
        let part = |passage: &Passage| {
            let piece = world_pieces[passage.piece];
            let end = |t: f64, at: GridNode| {
                if t.fract() == 0.0 { piece.point(t) } else { self.frame.world(position(at)) }
            };
            if piece.is_line() {
                Piece::line(end(passage.from, passage.start), end(passage.to, passage.end))
            } else {
                piece.part(passage.from, passage.to)
            }
        };
        let parts: Vec<Piece> = passages.iter().map(part).collect();
        let widest = self.world_length(WIDEST_GAP * self.reach.given);
        let joins_up = parts.iter().zip(parts.iter().cycle().skip(1)).all(|(piece, next)| {
            modulus(piece.point(1.0) - next.point(0.0))
                <= widest + WIDEST_GAP * (piece.rounding() + next.rounding())
        });
        if parts.is_empty() || !joins_up {
            return None;
        }
        let joined = Loop::joined(parts);
        Some(if touches { joined } else { joined.tidied() })
    }
}

/// The points that more than one of `contours` passes.
fn junctions(contours: &[&GridContour]) -> HashSet<GridNode> {
    let mut nodes: Vec<GridNode> =
        contours.iter().flat_map(|contour| &contour.0).map(|edge| edge.start).collect();
    nodes.sort_unstable();
    nodes.windows(2).filter(|pair| pair[0] == pair[1]).map(|pair| pair[0]).collect()
}
