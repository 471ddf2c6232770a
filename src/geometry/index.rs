//! Spans by position, for finding those near a point, a ray or another span.

use super::span::Span;
use super::{Piece, bounds};
use crate::Complex64;
use crate::numeric::{EPS, cross};
use rstar::{AABB, PointDistance, RTree, RTreeObject};

pub(super) struct Index(RTree<Entry>);

/// A span with its place in the list that was indexed.
struct Entry(Span, usize);

/// The box that holds the curve of `span`, and all within `reach` of it.
fn envelope(span: &Span, reach: f64) -> AABB<[f64; 2]> {
    let (low, high) = bounds([span.start, span.end]);
    let pad = span.bulge + reach;
    AABB::from_corners([low.re - pad, low.im - pad], [high.re + pad, high.im + pad])
}

impl RTreeObject for Entry {
    type Envelope = AABB<[f64; 2]>;

    fn envelope(&self) -> Self::Envelope {
        envelope(&self.0, 0.0)
    }
}

impl PointDistance for Entry {
    fn distance_2(&self, &[x, y]: &[f64; 2]) -> f64 {
        self.0.distance(Complex64::new(x, y)).powi(2)
    }
}

impl Index {
    pub fn new(spans: &[Span]) -> Self {
        Self(RTree::bulk_load(spans.iter().enumerate().map(|(k, &span)| Entry(span, k)).collect()))
    }

    /// The spans that may come within `reach` of `span`, each with its place in the list.
    pub fn near(&self, span: &Span, reach: f64) -> impl Iterator<Item = (usize, &Span)> + use<'_> {
        let entries = self.0.locate_in_envelope_intersecting(envelope(span, reach));
        entries.map(|Entry(span, place)| (*place, span))
    }

    /// The spans in the order of their chords' distance from `z`.
    pub fn nearest(&self, z: Complex64) -> impl Iterator<Item = &Span> {
        self.0.nearest_neighbor_iter([z.re, z.im]).map(|entry| &entry.0)
    }

    /// The loops that enclose `z`, given the spans' `pieces` and the loop of each piece.
    pub fn rings_around(&self, z: Complex64, pieces: &[Piece], ring_of: &[usize]) -> Vec<usize> {
        if !z.is_finite() {
            return vec![];
        }
        let ray = AABB::from_corners([z.re, z.im], [f64::MAX, z.im]);
        let mut crossed: Vec<usize> = (self.0.locate_in_envelope_intersecting(ray))
            .filter(|Entry(span, _)| ray_crosses(span, &pieces[span.piece], z))
            .map(|Entry(span, _)| ring_of[span.piece])
            .collect();
        crossed.sort_unstable();
        crossed
            .chunk_by(|a, b| a == b)
            .filter(|same| same.len() % 2 == 1)
            .map(|same| same[0])
            .collect()
    }
}

/// Whether the ray from `z` to the right crosses the curve of `span` an odd number of times.
fn ray_crosses(span: &Span, piece: &Piece, z: Complex64) -> bool {
    if span.bulge > EPS / 4.0 && span.distance(z) <= span.bulge {
        let [first, second] = span.halves(piece);
        return ray_crosses(&first, piece, z) != ray_crosses(&second, piece, z);
    }
    let rises = span.end.im > z.im;
    (span.start.im > z.im) != rises && (cross(span.end - span.start, z - span.start) > 0.0) == rises
}
