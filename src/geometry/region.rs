//! A boundary that has been checked, oriented, and moved to its frame.

use super::close_spans::{CountedPairs, Separation};
use super::extent::Extent;
use super::index::Index;
use super::nesting::{Surroundings, surroundings};
use super::overlay::only_touch;
use super::span::{Flattened, Span, check_span_count};
use super::star::is_star_shaped;
use super::{Boundary, Frame, Loop, Piece, bounds, crossing};
use crate::numeric::interval::{Interval, Rectangle};
use crate::numeric::precise::offset;
use crate::numeric::{arg_largest, largest, modulus, place, rounded};
use crate::{Complex64, Error, Result};
use std::f64::consts::PI;
use std::ops::Range;
use std::sync::LazyLock;

/// The widest gap between two pieces that counts as closed, relative to the domain's size.
const CLOSED: f64 = 1e-12;

/// One loop of a region.
#[derive(Clone, Debug)]
pub(crate) struct Ring {
    pub pieces: Range<usize>,
    /// The innermost loop around this one.
    pub parent: Option<usize>,
    pub is_hole: bool,
    /// The area inside, negative if the loop was given clockwise.
    pub given_area: f64,
}

impl Ring {
    /// Whether the loop was given with the domain on its left.
    pub fn was_given_forward(&self) -> bool {
        (self.given_area < 0.0) == self.is_hole
    }
}

/// A valid domain. Everything is in the coordinates of `frame`, and runs with the domain on its left.
pub(crate) struct Region {
    pub frame: Frame,
    pub pieces: Vec<Piece>,
    pub rings: Vec<Ring>,
    /// The ring of each piece.
    pub ring_of: Vec<usize>,
    /// The boundary as closed polylines, in the order of the pieces.
    pub spans: Vec<Span>,
    pub area: f64,
    pub length: f64,
    pub diameter: f64,
    /// About how far rounding puts a computed point off the boundary.
    pub rounding: f64,
    /// The most by which a vertex was moved when its coordinates became local. It is often 0.
    pub vertex_rounding: f64,
    pub(super) index: Index,
    /// Whether some loops meet, or come too close to tell.
    pub(super) touches: bool,
}

impl Region {
    /// Checks `boundary` and centres it.
    pub fn new(boundary: &dyn Boundary) -> Result<Self> {
        Self::framed(&boundary.loops(), |_, _| false)
    }

    /// Like [`new`](Self::new), but a domain near the origin is not moved, as in the paper.
    pub fn unmoved(boundary: &dyn Boundary) -> Result<Self> {
        Self::framed(&boundary.loops(), |center, size| center.norm() <= 2.0 * size)
    }

    /// Like [`new`](Self::new), but the loops may not even touch.
    #[cfg(feature = "input")]
    pub fn apart(loops: &[Loop]) -> Result<Self> {
        let region = Self::placed(loops, |_, _| false, CountedPairs::All)?;
        match region.meeting() {
            Some(z) => Err(crossing_at(z)),
            None => Ok(region),
        }
    }

    /// Likewise, if it is quickly seen that no two loops come within this `share` of the diameter. They are left running as they do.
    #[cfg(feature = "input")]
    pub fn well_apart(loops: &[Loop], share: f64) -> Option<Self> {
        let mut region = Self::unchecked(loops, |_, _| false)
            .ok()
            .filter(|region| region.keeps_apart_by(share))?;
        region.separate_close_spans(CountedPairs::All).ok()?;
        if region.meeting().is_some() {
            return None;
        }
        region.nest();
        Some(region)
    }

    fn framed(loops: &[Loop], stays: impl Fn(Complex64, f64) -> bool) -> Result<Self> {
        let mut region = Self::placed(loops, stays, CountedPairs::Close)?;
        if Loop::are_united(loops) {
            region.touches = true;
        } else if let Some(z) = region.meeting() {
            region.touches = only_touch(loops, |ring| region.rings[ring].is_hole);
            if !region.touches {
                return Err(crossing_at(z));
            }
        }
        Ok(region)
    }

    /// The region in its frame, not yet checked for crossings.
    fn placed(
        loops: &[Loop],
        stays: impl Fn(Complex64, f64) -> bool,
        counted: CountedPairs,
    ) -> Result<Self> {
        let mut region = Self::unchecked(loops, stays)?;
        if !Loop::are_united(loops) {
            region.separate_close_spans(counted)?;
        }
        region.orient();
        Ok(region)
    }

    /// The loops in their frame, as they were given.
    fn unchecked(loops: &[Loop], stays: impl Fn(Complex64, f64) -> bool) -> Result<Self> {
        let extent = Extent::of(loops)?;
        let center =
            if stays(extent.middle, extent.size) { Complex64::ZERO } else { extent.middle };
        let frame = extent.frame_at(center)?;
        let seen = |ring: &Loop| ring.pieces().iter().map(|piece| piece.seen_from(frame)).collect();
        let mut region = Self::assemble(loops.iter().map(seen), frame)?;
        let starts = loops.iter().flat_map(Loop::pieces).map(|piece| piece.point(0.0));
        region.vertex_rounding =
            largest(starts.flat_map(|z| offset(z, center)).map(|exact| exact.1.abs()))
                / frame.scale;
        Ok(region)
    }

    /// A point, in world coordinates, at which the boundary crosses or touches itself.
    fn meeting(&self) -> Option<Complex64> {
        crossing::meeting(&self.spans, &self.ring_of).map(|z| self.frame.world(z))
    }

    /// The region inside loops of our own making, which are given in the coordinates of `frame`.
    pub fn trusted(loops: impl Iterator<Item = Vec<Piece>>, frame: Frame) -> Result<Self> {
        let mut region = Self::assemble(loops, frame)?;
        region.orient();
        Ok(region)
    }

    fn assemble(loops: impl Iterator<Item = Vec<Piece>>, frame: Frame) -> Result<Self> {
        let mut pieces = vec![];
        let mut rings = vec![];
        let mut ring_of = vec![];
        let mut spans = vec![];
        let mut length = 0.0;
        for given in loops {
            let first = pieces.len();
            let mut flat = Flattened::default();
            for (k, piece) in given.iter().enumerate() {
                let following = &given[(k + 1) % given.len()];
                let (end, next) = (piece.point(1.0), following.point(0.0));
                let closed = modulus(end - next)
                    <= CLOSED
                        + 16.0 * (frame.rounding() + piece.rounding().max(following.rounding()));
                ensure!(
                    closed,
                    Geometry as NotClosed,
                    at frame.world(end),
                    "the curve is not closed: a piece ends at {}, which is {} from where the next starts; make the ends meet",
                    place(frame.world(end)),
                    rounded(modulus(end - next) * frame.scale, 2)
                );
                let before = flat.spans.len();
                flat.push(pieces.len(), piece, frame)?;
                if flat.spans.len() > before {
                    pieces.push(piece.clone());
                    ring_of.push(rings.len());
                }
            }
            // The two sides of a thin lens have one chord.
            if flat.spans.len() == 2 && flat.spans.iter().any(|span| span.bulge > 0.0) {
                let halves = |span: &Span| {
                    let piece = &pieces[span.piece];
                    span.halves(piece).map(|half| half.measured(piece))
                };
                flat.spans = flat.spans.iter().flat_map(halves).collect();
            }
            ensure!(
                flat.spans.len() >= 3,
                Geometry as NoArea,
                "loop {} encloses no area; a loop needs three points that are not in line",
                rings.len() + 1
            );
            flat.close();
            rings.push(Ring {
                pieces: first..pieces.len(),
                parent: None,
                is_hole: false,
                given_area: flat.area,
            });
            spans.append(&mut flat.spans);
            length += flat.length;
            check_span_count(spans.len())?;
        }
        let rounding = largest(pieces.iter().map(Piece::rounding)).max(f64::EPSILON);
        let diameter = diameter(&spans);
        let index = Index::new(&spans);
        Ok(Self {
            frame,
            pieces,
            rings,
            ring_of,
            spans,
            area: 0.0,
            length,
            diameter,
            rounding,
            vertex_rounding: 0.0,
            index,
            touches: false,
        })
    }

    fn separate_close_spans(&mut self, counted: CountedPairs) -> Result<()> {
        let mut looked_at = vec![true; self.spans.len()];
        for (number, ring) in self.rings.iter().enumerate() {
            let spans = self.span_range(number);
            let is_curved = self.spans[spans.clone()].iter().any(|span| span.bulge > 0.0);
            if is_curved
                && is_star_shaped(&self.pieces[ring.pieces.clone()])
                && self.spans_beside(number, 0.0).next().is_none()
            {
                looked_at[spans].fill(false);
            }
        }
        let separation = Separation { pieces: &self.pieces, frame: self.frame, counted };
        if let Some(spans) = separation.of(&self.spans, &self.index, &looked_at)? {
            (self.index, self.spans) = (Index::new(&spans), spans);
        }
        Ok(())
    }

    /// The diagonal of the box around a `ring`, with the largest bulge of its spans. It stands for the ring in a search.
    pub(super) fn diagonal_of(&self, ring: usize) -> Span {
        let own = self.spans_of(ring);
        let (start, end) = bounds(own.iter().map(|span| span.start));
        Span { end, bulge: largest(own.iter().map(|span| span.bulge)), ..Span::at(start) }
    }

    /// The spans of other loops that come within `reach` of the box around a `ring`.
    fn spans_beside(&self, ring: usize, reach: f64) -> impl Iterator<Item = &Span> {
        let near = self.index.near(&self.diagonal_of(ring), reach).map(|(_, span)| span);
        near.filter(move |span| self.ring_of[span.piece] != ring)
    }

    #[cfg(feature = "input")]
    fn keeps_apart_by(&self, share: f64) -> bool {
        /// Spans that may be looked at for each that there is.
        const LOOKS: usize = 8;
        let reach = share * self.diameter;
        // Of two loops that are close, each reaches into the box of the other. The smaller box holds fewer spans.
        let size = |ring: usize| self.rings[ring].given_area.abs();
        let pairs = (0..self.rings.len())
            .flat_map(|ring| self.spans_beside(ring, reach).map(move |span| (ring, span)));
        pairs.enumerate().all(|(count, (ring, span))| {
            let is_close = |(_, own): (usize, &Span)| {
                self.ring_of[own.piece] == ring && own.gap(span) <= own.bulge + span.bulge + reach
            };
            count < LOOKS * self.spans.len()
                && (size(ring) > size(self.ring_of[span.piece])
                    || !self.index.near(span, reach).any(is_close))
        })
    }

    /// The loops that enclose `z`.
    pub(super) fn rings_around(&self, z: Complex64) -> Vec<usize> {
        self.index.rings_around(z, &self.pieces, &self.ring_of)
    }

    pub(super) fn innermost(&self, rings: &[usize]) -> Option<usize> {
        arg_largest(rings.iter().map(|&ring| -self.rings[ring].given_area.abs()))
            .map(|(k, _)| rings[k])
    }

    /// Finds the holes and the area.
    fn nest(&mut self) {
        let found = surroundings(self);
        for (Surroundings { parent, is_hole }, ring) in found.into_iter().zip(&mut self.rings) {
            (ring.parent, ring.is_hole) = (parent, is_hole);
            self.area += if is_hole { -ring.given_area.abs() } else { ring.given_area.abs() };
        }
    }

    /// Does so, and turns outer loops anticlockwise and holes clockwise.
    fn orient(&mut self) {
        self.nest();
        let mut turned = false;
        for k in 0..self.rings.len() {
            let (spans, ring) = (self.span_range(k), &self.rings[k]);
            if !ring.was_given_forward() {
                let Range { start, end } = ring.pieces;
                self.pieces[start..end].reverse();
                self.pieces[start..end].iter_mut().for_each(Piece::reverse);
                self.spans[spans.clone()].reverse();
                for s in &mut self.spans[spans] {
                    *s = Span {
                        piece: start + end - 1 - s.piece,
                        from: 1.0 - s.to,
                        to: 1.0 - s.from,
                        start: s.end,
                        end: s.start,
                        ..*s
                    };
                }
                turned = true;
            }
        }
        if turned {
            self.index = Index::new(&self.spans);
        }
    }

    /// A rectangle around the region.
    pub fn extent(&self) -> Rectangle {
        let boxes = self.spans.iter().map(|span| {
            let bulge = Interval::within(span.bulge);
            Rectangle::between(span.start, span.end) + Rectangle { re: bulge, im: bulge }
        });
        boxes.reduce(Rectangle::hull).expect("a region has spans")
    }

    /// The rounding error of a point, in local units, once it has been moved to the world.
    pub fn point_rounding(&self) -> f64 {
        self.frame.rounding().max(self.rounding)
    }

    /// A bound on the area between the boundary and the one that its rounded points trace.
    pub fn area_rounding(&self) -> f64 {
        let along_piece = |spans: &[Span]| {
            let shift = self.pieces[spans[0].piece].rounding_by_axis();
            let chords = spans.iter().map(|span| span.end - span.start);
            chords.map(|chord| shift.re * chord.im.abs() + shift.im * chord.re.abs()).sum::<f64>()
        };
        self.spans.chunk_by(|a, b| a.piece == b.piece).map(along_piece).sum()
    }

    /// The widest gap between the end of a piece and the start of the next, which rounding leaves where an arc meets another piece.
    pub fn widest_joint(&self) -> f64 {
        let gap = |k: usize| {
            modulus(self.pieces[k].point(1.0) - self.pieces[self.next_piece(k)].point(0.0))
        };
        largest((0..self.pieces.len()).map(gap))
    }

    /// The piece that follows `piece` around its loop.
    pub(super) fn next_piece(&self, piece: usize) -> usize {
        let ring = &self.rings[self.ring_of[piece]].pieces;
        if piece + 1 == ring.end { ring.start } else { piece + 1 }
    }

    fn span_range(&self, ring: usize) -> Range<usize> {
        let first_from = |piece: usize| self.spans.partition_point(|span| span.piece < piece);
        first_from(self.rings[ring].pieces.start)..first_from(self.rings[ring].pieces.end)
    }

    pub fn spans_of(&self, ring: usize) -> &[Span] {
        &self.spans[self.span_range(ring)]
    }

    /// Its loops, moved back to the world.
    pub fn world_loops(&self) -> Vec<Loop> {
        let inverse = Frame {
            center: -self.frame.center / self.frame.scale,
            scale: self.frame.scale.recip(),
        };
        let in_world = |ring: &Ring| {
            Loop::new(self.pieces[ring.pieces.clone()].iter().map(|piece| piece.seen_from(inverse)))
        };
        self.rings.iter().map(in_world).collect()
    }

    /// The loops as closed polylines in world coordinates, for drawing.
    #[cfg(feature = "report")]
    pub fn polylines(&self) -> Vec<Vec<Complex64>> {
        let points = |span: &Span| {
            let span = *span;
            let count = if span.bulge > 1e-4 { 4 } else { 1 };
            (0..count).map(move |k| {
                self.pieces[span.piece]
                    .point(span.from + (span.to - span.from) * f64::from(k) / f64::from(count))
            })
        };
        let line = |spans: &[Span]| {
            spans
                .iter()
                .flat_map(points)
                .chain([spans[0].start])
                .map(|u| self.frame.world(u))
                .collect()
        };
        (0..self.rings.len()).map(|ring| line(self.spans_of(ring))).collect()
    }
}

fn crossing_at(z: Complex64) -> Error {
    error!(
        Geometry as SelfCrossing,
        at z,
        "the boundary crosses or touches itself near {}; put the points in order around the outline, and let loops meet only at points",
        place(z)
    )
}

/// The largest width over 64 directions, which is within 0.03% of the diameter.
fn diameter(spans: &[Span]) -> f64 {
    const DIRECTIONS: usize = 64;
    static TURNS: LazyLock<[Complex64; DIRECTIONS]> = LazyLock::new(|| {
        std::array::from_fn(|k| Complex64::cis(PI * k as f64 / DIRECTIONS as f64))
    });
    let (mut lows, mut highs) = ([f64::INFINITY; DIRECTIONS], [f64::NEG_INFINITY; DIRECTIONS]);
    // The spans are passed over once, since they may not fit in the cache. Plain comparisons are quicker than `min` and `max`.
    for span in spans {
        for ((low, high), turn) in lows.iter_mut().zip(&mut highs).zip(&*TURNS) {
            let along = (span.start * turn).re;
            *low = if along < *low { along } else { *low };
            *high = if along > *high { along } else { *high };
        }
    }
    largest(highs.iter().zip(lows).map(|(high, low)| high - low))
}
