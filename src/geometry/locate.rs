//! Where a point lies relative to a region, exactly for the curved boundary.

use super::span::Span;
use super::{Region, bounds};
use crate::Complex64;
use crate::numeric::{EPS, I, scattered_phase};

impl Region {
    /// The innermost loop that encloses `z`.
    pub fn ring_at(&self, z: Complex64) -> Option<usize> {
        self.innermost(&self.rings_around(z))
    }

    pub fn contains(&self, z: Complex64) -> bool {
        self.rings_around(z).len() % 2 == 1
    }

    /// A close lower bound on the distance from `z` to the boundary.
    pub fn clearance(&self, z: Complex64) -> f64 {
        let nearest = self.index.nearest(z, 3);
        nearest.map(|span| self.clearance_from(span, z)).fold(f64::INFINITY, f64::min)
    }

    fn clearance_from(&self, span: &Span, z: Complex64) -> f64 {
        let distance = span.distance(z);
        if span.bulge > 0.1 * distance && span.bulge > EPS {
            let [first, second] = span.halves(&self.pieces[span.piece]);
            return self.clearance_from(&first, z).min(self.clearance_from(&second, z));
        }
        (distance - span.bulge).max(0.0)
    }

    /// `z`, or a point a few hundred rounding errors from it if it is where two loops touch. There it
    /// would be on a side of each, and rounding might choose sides that no point is on.
    pub fn clear_of_contacts(&self, z: Complex64) -> Complex64 {
        const DIRECTIONS: usize = 16;
        let doubtful = 64.0 * self.rounding;
        let spot = Span::at(z);
        if !self.touches || !z.is_finite() {
            return z;
        }
        let close = self
            .index
            .near(&spot, doubtful)
            .filter(|(_, span)| self.clearance_from(span, z) < doubtful);
        let mut rings = close.map(|(_, span)| self.ring_of[span.piece]);
        let first = rings.next();
        if rings.all(|ring| Some(ring) == first) {
            return z;
        }
        let around = (0..DIRECTIONS).map(|k| z + scattered_phase(k) * (4.0 * doubtful));
        around.max_by(|a, b| self.clearance(*a).total_cmp(&self.clearance(*b))).unwrap_or(z)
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
}
