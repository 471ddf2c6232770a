//! Spans by position, for finding those near a point, a ray or another span.

use super::span::Span;
use super::{Piece, bounds};
use crate::Complex64;
use crate::numeric::{EPS, cross};
use rstar::{AABB, Envelope, PointDistance, RTree, RTreeObject};
use std::ops::Range;

/// Most spans of one piece that share a leaf of the tree. They lie side by side, and building the tree is most of its cost.
const RUN: usize = 8;

pub(super) struct Index {
    tree: RTree<SpanGroup>,
    spans: Vec<Span>,
    boxes: Vec<AABB<[f64; 2]>>,
}

/// The places of some successive spans, and the box around them.
struct SpanGroup(Range<usize>, AABB<[f64; 2]>);

/// The box that holds the curve of `span`, and all within `reach` of it.
pub(super) fn envelope(span: &Span, reach: f64) -> AABB<[f64; 2]> {
    let (low, high) = bounds([span.start, span.end]);
    let pad = span.bulge + reach;
    AABB::from_corners([low.re - pad, low.im - pad], [high.re + pad, high.im + pad])
}

impl RTreeObject for SpanGroup {
    type Envelope = AABB<[f64; 2]>;

    fn envelope(&self) -> Self::Envelope {
        self.1
    }
}

impl PointDistance for SpanGroup {
    fn distance_2(&self, point: &[f64; 2]) -> f64 {
        self.1.distance_2(point)
    }
}

impl Index {
    pub fn new(spans: &[Span]) -> Self {
        let boxes: Vec<_> = spans.iter().map(|span| envelope(span, 0.0)).collect();
        let (mut groups, mut start) = (vec![], 0);
        for group in spans
            .chunk_by(|a, b| a.piece == b.piece && a.end == b.start)
            .flat_map(|chain| chain.chunks(RUN))
        {
            let places = start..start + group.len();
            let around =
                boxes[places.clone()].iter().fold(boxes[start], |all, one| all.merged(one));
            start = places.end;
            groups.push(SpanGroup(places, around));
        }
        Self { tree: RTree::bulk_load(groups), spans: spans.into(), boxes }
    }

    /// The spans whose boxes meet this one, each with its place in the list.
    fn meeting(&self, sought: AABB<[f64; 2]>) -> impl Iterator<Item = (usize, &Span)> {
        let places =
            self.tree.locate_in_envelope_intersecting(sought).flat_map(|group| group.0.clone());
        places.filter(move |&k| self.boxes[k].intersects(&sought)).map(|k| (k, &self.spans[k]))
    }

    /// The spans that may come within `reach` of `span`, each with its place in the list.
    pub fn near(&self, span: &Span, reach: f64) -> impl Iterator<Item = (usize, &Span)> + use<'_> {
        self.meeting(envelope(span, reach))
    }

    /// So many spans whose chords are nearest to `z`, if there are that many.
    pub fn nearest(&self, z: Complex64, count: usize) -> impl Iterator<Item = &Span> {
        let mut found: Vec<(f64, &Span)> = Vec::with_capacity(count + 1);
        for (group, square) in self.tree.nearest_neighbor_iter_with_distance_2([z.re, z.im]) {
            if found.get(count - 1).is_some_and(|&(farthest, _)| square >= farthest * farthest) {
                break;
            }
            for span in &self.spans[group.0.clone()] {
                let distance = span.distance(z);
                found.insert(
                    found.partition_point(|&(other, _)| other <= distance),
                    (distance, span),
                );
                found.truncate(count);
            }
        }
        found.into_iter().map(|(_, span)| span)
    }

    /// The loops that enclose `z`, given the spans' `pieces` and the loop of each piece.
    pub fn rings_around(&self, z: Complex64, pieces: &[Piece], ring_of: &[usize]) -> Vec<usize> {
        if !z.is_finite() {
            return vec![];
        }
        let ray = AABB::from_corners([z.re, z.im], [f64::MAX, z.im]);
        let crossed =
            self.meeting(ray).filter(|(_, span)| ray_crosses(span, &pieces[span.piece], z));
        let mut crossed: Vec<usize> = crossed.map(|(_, span)| ring_of[span.piece]).collect();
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
