//! Where a point lies relative to a region, exactly for the curved boundary.

use super::span::Span;
use super::{Region, bounds};
use crate::Complex64;
use crate::number::{EPS, I, arg_largest, cross};
use rstar::{AABB, PointDistance, RTree, RTreeObject};

/// Spans this short are not split further to tell two curves apart.
const SHORTEST: f64 = 1e-6;

/// The spans of a region by position, each with its place in the region's list.
pub(super) struct Index(RTree<Entry>);

struct Entry(Span, usize);

impl RTreeObject for Entry {
    type Envelope = AABB<[f64; 2]>;

    fn envelope(&self) -> Self::Envelope {
        let ((low, high), pad) = (bounds([self.0.start, self.0.end]), self.0.bulge);
        AABB::from_corners([low.re - pad, low.im - pad], [high.re + pad, high.im + pad])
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
}

/// The distance between two chords.
fn gap(a: &Span, b: &Span) -> f64 {
    let straddles = |a: &Span, b: &Span| {
        cross(a.end - a.start, b.start - a.start) * cross(a.end - a.start, b.end - a.start) < 0.0
    };
    let ends = [a.distance(b.start), a.distance(b.end), b.distance(a.start), b.distance(a.end)];
    if straddles(a, b) && straddles(b, a) {
        0.0
    } else {
        ends.into_iter().fold(f64::INFINITY, f64::min)
    }
}

impl Region {
    /// Whether the ray from `z` to the right crosses `span` an odd number of times.
    fn ray_crosses(&self, span: &Span, z: Complex64) -> bool {
        if span.bulge > EPS / 4.0 && span.distance(z) <= span.bulge {
            let [first, second] = span.halves(&self.pieces[span.piece]);
            return self.ray_crosses(&first, z) != self.ray_crosses(&second, z);
        }
        let rises = span.end.im > z.im;
        (span.start.im > z.im) != rises
            && (cross(span.end - span.start, z - span.start) > 0.0) == rises
    }

    /// The loops that enclose `z`.
    pub(super) fn rings_around(&self, z: Complex64) -> Vec<usize> {
        if !z.is_finite() {
            return vec![];
        }
        let near_ray = self
            .index
            .0
            .locate_in_envelope_intersecting(AABB::from_corners([z.re, z.im], [f64::MAX, z.im]));
        let mut crossed: Vec<usize> = near_ray
            .filter(|entry| self.ray_crosses(&entry.0, z))
            .map(|entry| self.ring_of[entry.0.piece])
            .collect();
        crossed.sort_unstable();
        crossed
            .chunk_by(|a, b| a == b)
            .filter(|same| same.len() % 2 == 1)
            .map(|same| same[0])
            .collect()
    }

    pub(super) fn innermost(&self, rings: &[usize]) -> Option<usize> {
        arg_largest(rings.iter().map(|&ring| -self.rings[ring].given_area.abs()))
            .map(|(k, _)| rings[k])
    }

    /// The innermost loop that encloses `z`.
    pub fn ring_at(&self, z: Complex64) -> Option<usize> {
        self.innermost(&self.rings_around(z))
    }

    pub fn contains(&self, z: Complex64) -> bool {
        self.rings_around(z).len() % 2 == 1
    }

    /// A close lower bound on the distance from `z` to the boundary.
    pub fn clearance(&self, z: Complex64) -> f64 {
        let nearest = self.index.0.nearest_neighbor_iter([z.re, z.im]).take(3);
        nearest.map(|entry| self.clearance_from(&entry.0, z)).fold(f64::INFINITY, f64::min)
    }

    fn clearance_from(&self, span: &Span, z: Complex64) -> f64 {
        let distance = span.distance(z);
        if span.bulge > 0.1 * distance && span.bulge > EPS {
            let [first, second] = span.halves(&self.pieces[span.piece]);
            return self.clearance_from(&first, z).min(self.clearance_from(&second, z));
        }
        (distance - span.bulge).max(0.0)
    }

    /// A point inside a loop and well away from it.
    pub fn anchor(&self, ring: usize) -> Complex64 {
        let spans = self.spans_of(ring);
        let (low, high) = bounds(spans.iter().map(|span| span.start));
        let inward = if self.rings[ring].is_hole { -I } else { I } * (high - low).norm();
        let mut candidates = vec![(low + high) / 2.0];
        for span in spans.iter().step_by(spans.len().div_ceil(8)) {
            let (middle, tangent) = self.pieces[span.piece].at((span.from + span.to) / 2.0);
            candidates.extend(
                (1..20).map(|k| middle + inward * tangent / tangent.norm() * 0.4_f64.powi(k)),
            );
        }
        let depth = |z: Complex64| {
            spans.iter().map(|span| span.distance(z) - span.bulge).fold(f64::INFINITY, f64::min)
        };
        let mut ranked: Vec<_> = candidates.into_iter().map(|z| (depth(z), z)).collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        ranked.iter().find(|(_, z)| self.rings_around(*z).contains(&ring)).unwrap_or(&ranked[0]).1
    }

    /// Splits curved spans that come close to others, so that chords cross just where curves do.
    pub(super) fn separate_close_spans(&mut self) {
        // Curves that coincide never come apart; the sweep then finds their chords crossing.
        let limit = 2 * self.spans.len() + 20_000;
        while self.spans.len() < limit {
            let mut close = vec![false; self.spans.len()];
            for (k, span) in self.spans.iter().enumerate().filter(|(_, span)| span.bulge > 0.0) {
                for Entry(other, j) in
                    self.index.0.locate_in_envelope_intersecting(Entry(*span, k).envelope())
                {
                    let neighbours = k == *j || other.start == span.end || other.end == span.start;
                    if !neighbours && gap(span, other) <= span.bulge + other.bulge {
                        close[k] |= span.length() > SHORTEST;
                        close[*j] |= other.bulge > 0.0 && other.length() > SHORTEST;
                    }
                }
            }
            if !close.contains(&true) {
                return;
            }
            let split = |(span, close): (&Span, bool)| {
                let piece = &self.pieces[span.piece];
                if close {
                    span.halves(piece).map(|half| half.measured(piece)).to_vec()
                } else {
                    vec![*span]
                }
            };
            self.spans = self.spans.iter().zip(close).flat_map(split).collect();
            self.index = Index::new(&self.spans);
        }
    }
}
