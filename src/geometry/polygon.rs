//! Polygons from lists of vertices, with the vertices that add nothing left out.

#[cfg(feature = "input")]
use super::Piece;
use super::polygons::signed_area;
use super::{Loop, bounds};
use crate::Complex64;
use crate::numeric::{EPS, cross, modulus};
use std::sync::OnceLock;

/// Vertices closer than this, relative to the polygon's extent, are one vertex.
pub(super) const COINCIDENT: f64 = 1e-13;
/// In a polygon that is more slender than this they must be closer, since they may be the two sides of an arm.
const MOST_SLENDER: f64 = 100.0;

impl Loop {
    /// The polygon through `vertices`. Repeated and collinear ones are harmless.
    pub fn polygon(vertices: impl IntoIterator<Item = Complex64>) -> Self {
        let mut vertices = Vec::from_iter(vertices);
        let (extent, rounding) = extent_and_rounding(&vertices);
        let area = signed_area(&vertices);
        let gap = COINCIDENT * extent.min(MOST_SLENDER * area.abs() / extent);
        let is_mended =
            drop_repeats(&mut vertices, gap + rounding) | keep_corners(&mut vertices, rounding);
        let area_change =
            if is_mended { (signed_area(&vertices) / area - 1.0).abs().min(1.0) } else { 0.0 };
        Self { is_mended, area_change, ..Self::through(vertices) }
    }

    /// The polygon with just these `corners`.
    pub(crate) fn through(corners: Vec<Complex64>) -> Self {
        Self { pieces: OnceLock::new(), corners: Some(corners.into()), ..Self::new([]) }
    }
}

/// The diagonal of the box around `points`, and the distance within which rounding leaves each of them.
fn extent_and_rounding(points: &[Complex64]) -> (f64, f64) {
    let (low, high) = bounds(points.iter().copied());
    let farthest = Complex64::new(high.re.max(-low.re), high.im.max(-low.im));
    (modulus(high - low), 2.0 * EPS * modulus(farthest))
}

/// `points` around a loop, less each one within `gap` times their extent of the one before it.
pub(crate) fn distinct(points: &[Complex64], gap: f64) -> Vec<Complex64> {
    let (extent, rounding) = extent_and_rounding(points);
    let mut kept = points.to_vec();
    drop_repeats(&mut kept, gap * extent + rounding);
    kept
}

/// Drops each point within `gap` of the one before it. Returns whether any of those was no exact repeat.
fn drop_repeats(points: &mut Vec<Complex64>, gap: f64) -> bool {
    let mut is_mended = false;
    let mut is_repeat = |step: Complex64| {
        // The first test is the quick one.
        let is_near = step.l1_norm() <= 2.0 * gap && modulus(step) <= gap;
        is_mended |= is_near && step != Complex64::ZERO;
        is_near
    };
    if gap.is_finite() {
        points.dedup_by(|next, last| is_repeat(*next - *last));
        while points.len() > 1 && is_repeat(points[points.len() - 1] - points[0]) {
            points.pop();
        }
    }
    is_mended
}

/// Drops the `vertices` that are exactly in line with their neighbours, and the tips of spikes that are
/// thinner than `rounding`. Returns whether such a spike had any area.
fn keep_corners(vertices: &mut Vec<Complex64>, rounding: f64) -> bool {
    let per_rounding = rounding.recip();
    let mut is_mended = false;
    let mut is_flat = |a: Complex64, b: Complex64, c: Complex64| {
        let [u, v] = [b - a, c - a].map(|side| side * per_rounding);
        if !(rounding.is_finite() && cross(u, v).powi(2) <= u.norm_sqr().max(v.norm_sqr())) {
            return false;
        }
        let [p, q, r] = [a, b, c].map(|z| robust::Coord { x: z.re, y: z.im });
        let is_in_line = robust::orient2d(p, q, r) == 0.0;
        let turns_back = (u * (v - u).conj()).re < 0.0;
        is_mended |= turns_back && !is_in_line;
        is_in_line || turns_back
    };
    let mut end = 0;
    for k in 0..vertices.len() {
        let next = vertices[k];
        while end >= 2 && is_flat(vertices[end - 2], vertices[end - 1], next) {
            end -= 1;
        }
        if end == 0 || vertices[end - 1] != next {
            vertices[end] = next;
            end += 1;
        }
    }
    let mut start = 0;
    while end - start >= 3 {
        if is_flat(vertices[end - 2], vertices[end - 1], vertices[start]) {
            end -= 1;
        } else if is_flat(vertices[end - 1], vertices[start], vertices[start + 1]) {
            start += 1;
        } else {
            break;
        }
    }
    vertices.truncate(end);
    vertices.drain(..start);
    is_mended
}

#[cfg(feature = "input")]
impl Loop {
    /// The loop of `pieces` whose ends nearly meet. A gap is closed by a straight piece if there is one.
    pub(crate) fn joined(mut pieces: Vec<Piece>) -> Self {
        let count = pieces.len();
        let is_open = |piece: &Piece, next: &Piece| {
            modulus(piece.point(1.0) - next.point(0.0))
                > 4.0 * piece.rounding().min(next.rounding())
        };
        for (k, next) in (0..count).zip((1..count).chain([0])) {
            if pieces[next].is_line() && is_open(&pieces[k], &pieces[next]) {
                pieces[next] = Piece::line(pieces[k].point(1.0), pieces[next].point(1.0));
            }
        }
        let closed = |(piece, next): (&Piece, &Piece)| {
            if is_open(piece, next) {
                piece.ending_at(next.point(0.0))
            } else {
                vec![piece.clone()]
            }
        };
        Self::new(pieces.iter().zip(pieces.iter().cycle().skip(1)).flat_map(closed))
    }

    /// Whether it is too few straight sides to enclose anything.
    pub(crate) fn is_flat(&self) -> bool {
        self.pieces().len() < 3 && self.pieces().iter().all(Piece::is_line)
    }

    /// The same loop, without its needless vertices if it is a polygon.
    pub(crate) fn tidied(self) -> Self {
        if self.pieces().iter().all(Piece::is_line) {
            let polygon = Self::polygon(self.pieces().iter().map(|piece| piece.point(0.0)));
            Self { is_mended: self.is_mended || polygon.is_mended, ..polygon }
        } else {
            self
        }
    }
}
