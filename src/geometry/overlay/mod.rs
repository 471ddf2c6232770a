//! Unions and differences of curved shapes, with their curves kept.
//!
//! The loops are cut into chords that meet just as their curves do (`refine`). Set operations are
//! done on those chords (`figure`), and each stretch of the result is then given back the part of the
//! line, arc or curve that it came from (`restore`).

#[cfg(feature = "input")]
mod arrangement;
#[cfg(feature = "input")]
pub(crate) mod containment;
mod figure;
#[cfg(feature = "input")]
mod gaps;
mod refine;
#[cfg(feature = "input")]
pub(crate) mod restore;

#[cfg(feature = "input")]
pub(crate) use arrangement::{Arrangement, Cycles};
pub(crate) use figure::Figure;
#[cfg(feature = "input")]
pub(crate) use figure::GridContour;

use super::extent::Extent;
use super::span::{Flattened, check_span_count};
use super::{Frame, Loop, Piece};
use crate::Result;
use refine::{Reach, Refined, refine};

/// Points this close, in local units, differ only by the rounding of a few operations.
const COINCIDENT: f64 = 1e-13;
/// The same for two points that are computed on curves.
const COMPUTED: f64 = 4e-15;
/// How much less than that a span may bulge and count as straight.
const STRAIGHTER: f64 = 4.0;
/// The size of a shape for its mean width: the diagonal of a square is three times that width.
const SIZE_PER_WIDTH: f64 = 3.0;
/// Where two curves touch they share chords over about √COINCIDENT, and never more than this.
const TANGENT_STRETCH: f64 = 1e-4;

/// How far apart, relative to the size of the largest shape, vertices may be and yet be made one.
#[derive(Clone, Copy)]
pub(crate) struct Mending {
    pub given: f64,
    /// For the vertices that cutting adds.
    pub added: f64,
}

impl Mending {
    pub const NONE: Self = Self { given: 0.0, added: 0.0 };
}

/// Loops that were cut up together, so that any figures made of them can be combined.
#[cfg_attr(not(feature = "input"), expect(dead_code, reason = "only files need curves restored"))]
pub(crate) struct Overlay<'a> {
    loops: &'a [Loop],
    frame: Frame,
    /// The diagonal of the bounding box. This and all below is in local units.
    size: f64,
    reach: Reach,
    pieces: Vec<Piece>,
    ring_of: Vec<usize>,
    refined: Refined,
}

impl<'a> Overlay<'a> {
    /// `None` means that some curves nearly coincide, and need wider `mending`.
    pub fn new(loops: &'a [Loop], mending: Mending) -> Result<Option<Self>> {
        Self::cut_up(loops, Extent::of(loops)?, true, mending)
    }

    /// The same for `strokes`, which need not be closed.
    #[cfg(feature = "input")]
    fn of_strokes(strokes: &'a [Loop], mending: Mending) -> Result<Option<Self>> {
        let all = Loop::new(strokes.iter().flat_map(Loop::pieces).cloned());
        Self::cut_up(strokes, Extent::of(&[all])?, false, mending)
    }

    fn cut_up(
        loops: &'a [Loop],
        extent: Extent,
        are_closed: bool,
        mending: Mending,
    ) -> Result<Option<Self>> {
        let frame = extent.exact_frame()?;
        let mut pieces = vec![];
        let mut ring_of = vec![];
        let mut spans = vec![];
        let mut largest = Flattened::default();
        for (ring, given) in loops.iter().enumerate() {
            let mut flat = Flattened::default();
            for piece in given.pieces().iter().map(|piece| piece.seen_from(frame)) {
                flat.push(pieces.len(), &piece, frame)?;
                pieces.push(piece);
                ring_of.push(ring);
            }
            if are_closed {
                flat.close();
            }
            spans.append(&mut flat.spans);
            check_span_count(spans.len())?;
            if flat.area.abs() > largest.area.abs() {
                largest = flat;
            }
        }
        let size = extent.size / frame.scale;
        let width = 2.0 * largest.area.abs() / largest.length.max(f64::MIN_POSITIVE);
        let measure = if are_closed { SIZE_PER_WIDTH * width } else { size };
        let within = |share: f64, least: f64| (least + 4.0 * frame.rounding()).max(share * measure);
        let given = within(mending.given, COINCIDENT);
        let added = within(mending.added, COMPUTED);
        let rounding = within(0.0, COINCIDENT);
        let reach = Reach { given, added, straight: added / STRAIGHTER, rounding };
        let refined = refine(spans, &pieces, &ring_of, are_closed, reach)?;
        Ok(refined.map(|refined| Self { loops, frame, size, reach, pieces, ring_of, refined }))
    }

    /// The chords of loop number `ring`, as it runs.
    pub fn ring(&self, ring: usize) -> Figure {
        let spans = &self.refined.spans;
        let first_of = |ring: usize| spans.partition_point(|span| self.ring_of[span.piece] < ring);
        Figure::of((first_of(ring)..first_of(ring + 1)).map(|k| (k, &spans[k])))
    }
}

/// Whether `loops`, which meet, do so only at points and without crossing. They then bound the area
/// that their nesting says, and no stretch of one cancels a stretch of another.
pub(super) fn only_touch(loops: &[Loop], is_hole: impl Fn(usize) -> bool) -> bool {
    let Ok(Some(overlay)) = Overlay::new(loops, Mending::NONE) else { return false };
    let rings: Figure = (0..loops.len()).map(|ring| overlay.ring(ring)).collect();
    let signed = |(ring, area): (usize, f64)| if is_hole(ring) { -area } else { area };
    let areas = rings.contours().iter().map(|contour| contour.area().abs());
    let nested_area: f64 = areas.enumerate().map(signed).sum();
    let length = |figure: &Figure| figure.contours().iter().map(|one| one.length()).sum::<f64>();
    let filled = rings.even_odd();
    (filled.area() - nested_area).abs() <= COINCIDENT * length(&rings)
        && length(&filled) >= (1.0 - TANGENT_STRETCH) * length(&rings)
}
