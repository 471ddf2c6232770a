//! ∫ F dθ along a straight side.
//!
//! At the distance t from the foot of the perpendicular of length h, r² = h² + t² and dθ = h·dt/r². We cut the side at that foot, where
//! it passes into another ring, and wherever r has doubled. On each part F is one polynomial in r, and the singularities at
//! t = ±ih lie outside the Bernstein ellipse of parameter 3.1. The 16-point Gauss rule is therefore right to rounding, unasked.
//! Half as many points do for a part that is short beside its distance and its ring.

use super::RadialSum;
use super::primitive::Primitive;
use super::ring::{RingIntegral, horner};
use super::table::Core;
use crate::Complex64;
use crate::formula::Metric;
use crate::numeric::gauss::gauss_legendre;
use crate::numeric::interval::Interval;
use crate::numeric::{EPS, cross, precise};
use crate::quadrature::ORDER;
use std::sync::LazyLock;

/// A cross product that is this many times smaller than its terms is taken again in double-double.
const CANCELLED: f64 = 8.0;

/// A part is short if its length is under this share of its distance, and that changes by under half this share of the ring.
const SHORT: f64 = 0.2;

/// The nodes and the weights of a Gauss rule on [0, 1].
type UnitRule<const N: usize> = [[f64; N]; 2];

pub(super) struct Rules {
    long: UnitRule<ORDER>,
    short: UnitRule<{ ORDER / 2 }>,
}

pub(super) static RULES: LazyLock<Rules> = LazyLock::new(|| {
    fn rule<const N: usize>() -> UnitRule<N> {
        let rule = gauss_legendre(N);
        [std::array::from_fn(|j| rule[j].0), std::array::from_fn(|j| rule[j].1)]
    }
    Rules { long: rule(), short: rule() }
});

/// A side as the centre sees it, in the distances of a metric.
#[derive(Clone, Copy)]
pub(super) struct SeenSide {
    /// It is positive if the side runs anticlockwise about the centre.
    pub height: f64,
    /// The t of its two ends, in ascending order.
    along: [f64; 2],
}

impl SeenSide {
    /// The side from `a` to `b`, which must differ.
    #[inline(always)]
    pub fn new(metric: &Metric, a: Complex64, b: Complex64) -> Self {
        let (offset, step) = (metric.offset(a), b - a);
        let mut twice_area = cross(offset, step);
        if CANCELLED * twice_area.abs() < (offset.re * step.im).abs() {
            twice_area = precise::cross_about(metric.center, a, b).0 - cross(metric.tail, step);
        }
        let direction = metric.image(step);
        let length = direction.norm_sqr().sqrt();
        let (start, per_length) = (metric.image(offset), length.recip());
        let along = |end: Complex64| (end * direction.conj()).re * per_length;
        // A short side keeps its length, which the rounding of two distant ends would spoil.
        let is_short = 4.0 * length * length < start.norm_sqr();
        let along = [
            along(start),
            if is_short { along(start) + length } else { along(metric.image(metric.offset(b))) },
        ];
        Self { height: twice_area * metric.stretch * per_length, along }
    }

    pub fn reversed(self) -> Self {
        Self { height: -self.height, ..self }
    }

    /// The squares of the distances of its points.
    #[inline(always)]
    pub fn squares(&self) -> Interval {
        let [start, end] = self.along;
        let (nearest, farthest) = (start.max(-end).max(0.0), end.max(-start));
        Interval::new(self.height.powi(2) + nearest.powi(2), self.height.powi(2) + farthest.powi(2))
    }

    /// Adds its integral to a `sum`.
    #[inline(always)]
    pub fn add_to(&self, sum: &mut RadialSum, primitive: &Primitive, rules: &Rules) {
        let [start, end] = self.along;
        for (from, to) in [(start.max(0.0), end), ((-end).max(0.0), -start)] {
            if from < to && self.height != 0.0 {
                self.add_outwards(sum, primitive, rules, from, to);
            }
        }
    }

    /// The same for the part with t from `from` to `to`, which lies on one side of the foot.
    #[inline(always)]
    fn add_outwards(
        &self,
        sum: &mut RadialSum,
        primitive: &Primitive,
        rules: &Rules,
        mut from: f64,
        to: f64,
    ) {
        let height = self.height.abs();
        let crossing = |radius: f64| ((radius - height) * (radius + height)).sqrt().min(to);
        let (mut radius, last_square) =
            ((height * height + from * from).sqrt(), height * height + to * to);
        let (core, within_core) = primitive.core();
        if radius < core * (1.0 - 8.0 * sum.rounding) {
            sum.error += std::f64::consts::FRAC_PI_2 * within_core;
            (from, radius) = (crossing(core), core);
        }
        let mut place = primitive.place_of(radius);
        while from < to {
            let start = primitive.starts[place];
            let Some(ring) = primitive.rings.get(place) else {
                let angle = (self.height * (to - from)).atan2(height * height + from * to);
                sum.add(
                    start.integral * angle,
                    start.error * angle.abs(),
                    start.integral.l1_norm() * angle.abs(),
                );
                return;
            };
            let inner = radius;
            radius = ring.range.high.min(2.0 * radius);
            let next = if radius * radius < last_square { crossing(radius).max(from) } else { to };
            // r² rises by (next − from)·(next + from), and r by less than that over 2r.
            let (length, rise) = (next - from, (next - from) * (next + from));
            if length < SHORT * inner && rise < SHORT * inner * ring.range.width() {
                self.add_within(sum, ring, start, &rules.short, [from, next]);
            } else {
                self.add_within(sum, ring, start, &rules.long, [from, next]);
            }
            (from, place) = (next, place + usize::from(radius == ring.range.high));
        }
    }

    /// The same within one `ring`, at whose inner edge F has this `start`.
    #[inline(always)]
    fn add_within<const N: usize>(
        &self,
        sum: &mut RadialSum,
        ring: &RingIntegral,
        start: Core,
        [nodes, weights]: &UnitRule<N>,
        [from, to]: [f64; 2],
    ) {
        let (mut radii, mut angles) = ([0.0; N], [0.0; N]);
        for j in 0..N {
            let t = from + (to - from) * nodes[j];
            let square = self.height * self.height + t * t;
            (radii[j], angles[j]) = (square.sqrt(), weights[j] / square);
        }
        let (xs, angle) = (ring.coordinates(&radii), dot(&angles, &[1.0; N]));
        let mut integral = start.integral * angle + dot(&horner(&ring.re, &xs), &angles);
        if let Some(im) = &ring.im {
            integral.im += dot(&horner(im, &xs), &angles);
        }
        let factor = self.height * (to - from);
        let (largest, of_radius) =
            (start.integral.l1_norm() + ring.size(), ring.peak * radii[N - 1]);
        let error = start.error + EPS * largest + sum.rounding * of_radius;
        // The rounding of an end moves it along the side, which turns it by a share of this angle.
        let at_end = self.height * to * angles[N - 1] / weights[N - 1];
        sum.add(
            integral * factor,
            error * (angle * factor).abs(),
            (integral.l1_norm() / angle * at_end).abs(),
        );
    }
}

/// Σ aⱼ·bⱼ, in four sums side by side, as vector instructions do.
#[inline(always)]
fn dot<const N: usize>(a: &[f64; N], b: &[f64; N]) -> f64 {
    let mut sums = [0.0; 4];
    for j in 0..N {
        sums[j % 4] += a[j] * b[j];
    }
    (sums[0] + sums[2]) + (sums[1] + sums[3])
}
