//! Polygons from lists of vertices, with the vertices that add nothing left out.

use super::{Loop, Piece, bounds};
use crate::Complex64;
use crate::numeric::{EPS, cross, max_norm, modulus};

/// Vertices closer than this, relative to the polygon's extent, are one vertex.
pub(super) const COINCIDENT: f64 = 1e-13;

impl Loop {
    /// The polygon through `vertices`. Repeated and collinear ones are harmless.
    pub fn polygon(vertices: impl IntoIterator<Item = Complex64>) -> Self {
        let vertices = corners(&distinct(&vertices.into_iter().collect::<Vec<_>>(), COINCIDENT));
        Self::new(
            (0..vertices.len())
                .map(|k| Piece::line(vertices[k], vertices[(k + 1) % vertices.len()])),
        )
    }
}

/// `points` around a loop, less each one within `gap` times their extent of the one before it.
pub(crate) fn distinct(points: &[Complex64], gap: f64) -> Vec<Complex64> {
    let (low, high) = bounds(points.iter().copied());
    let gap = gap * (high - low).norm() + 2.0 * EPS * max_norm(points);
    let mut kept = points.to_vec();
    if gap.is_finite() {
        kept.dedup_by(|next, last| modulus(*next - *last) <= gap);
        while kept.len() > 1 && modulus(kept[kept.len() - 1] - kept[0]) <= gap {
            kept.pop();
        }
    }
    kept
}

/// The vertices that are off the line through their neighbours by more than rounding.
fn corners(vertices: &[Complex64]) -> Vec<Complex64> {
    let slack = 2.0 * EPS * max_norm(vertices);
    let flat = |a: Complex64, b: Complex64, c: Complex64| {
        slack.is_finite()
            && cross((b - a) / slack, (c - a) / slack).abs()
                <= modulus((c - a) / slack).max(modulus((b - a) / slack))
    };
    let mut kept = std::collections::VecDeque::with_capacity(vertices.len());
    for &next in vertices {
        while kept.len() >= 2 && flat(kept[kept.len() - 2], kept[kept.len() - 1], next) {
            kept.pop_back();
        }
        if kept.back() != Some(&next) {
            kept.push_back(next);
        }
    }
    while let n @ 3.. = kept.len() {
        if flat(kept[n - 2], kept[n - 1], kept[0]) {
            kept.pop_back();
        } else if flat(kept[n - 1], kept[0], kept[1]) {
            kept.pop_front();
        } else {
            break;
        }
    }
    kept.into()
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

    /// The same loop, without its needless vertices if it is a polygon.
    pub(crate) fn tidied(self) -> Self {
        if self.pieces.iter().all(Piece::is_line) {
            Self::polygon(self.pieces.iter().map(|piece| piece.point(0.0)))
        } else {
            self
        }
    }
}
