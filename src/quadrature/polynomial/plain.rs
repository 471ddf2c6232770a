//! The sum over polygons in doubles, several triangles at a time.

use super::numbers::{LANES, Lanes, Range, Rounded, Tracked};
use super::{node_counts, size_of};
use crate::Complex64;
use crate::formula::Arithmetic;
use crate::geometry::{Polygon, Polygons};
use crate::numeric::gauss::precise_gauss_legendre;
use crate::numeric::interval::Rectangle;
use crate::numeric::precise::compensated_sum;
use crate::numeric::{EPS, modulus};
use crate::quadrature::Approximation;
use std::array::from_fn;

/// A polynomial, with room for its steps.
pub(crate) struct Evaluator<'a> {
    polynomial: &'a Arithmetic,
    values: Vec<Lanes>,
    bounds: Vec<Tracked<Range>>,
}

impl<'a> Evaluator<'a> {
    pub fn new(polynomial: &'a Arithmetic) -> Self {
        Self { polynomial, values: vec![], bounds: vec![] }
    }

    /// Appends the `values` at some `points`.
    pub fn extend(&mut self, points: &[Complex64], values: &mut Vec<Complex64>) {
        for points in points.chunks(LANES) {
            let point = |lane: usize| points[lane.min(points.len() - 1)];
            let (x, y) = (Lanes(from_fn(|k| point(k).re)), Lanes(from_fn(|k| point(k).im)));
            let [re, im] = self.polynomial.evaluate(x, y, &mut self.values);
            values.extend((0..points.len()).map(|k| Complex64::new(re.0[k], im.0[k])));
        }
    }

    /// A bound on the rounding of a term of a sum, over its weight, anywhere in the `extent`.
    pub fn rounding_on(&mut self, extent: Rectangle) -> f64 {
        let [x, y] = [extent.re, extent.im].map(|range| {
            let value = Range { middle: range.middle(), radius: range.width() / 2.0 };
            Tracked { value, error: EPS * (value.magnitude() / 2.0 + 3.0 * value.radius) }
        });
        let parts = self.polynomial.evaluate(x, y, &mut self.bounds);
        // The weight has a few roundings, and the sum over a triangle grows as a random walk.
        let roundings = 4.0 + node_counts(self.polynomial)[1] as f64;
        parts.iter().map(|part| part.error + roundings * EPS * part.value.magnitude()).sum()
    }
}

pub(super) fn integral(polygons: &Polygons, polynomial: &Arithmetic) -> Approximation {
    let mut sum = TriangleSum {
        evaluator: Evaluator::new(polynomial),
        positive: Lanes::default(),
        negative: Lanes::default(),
        error: 0.0,
    };
    let value = compensated_sum(polygons.rings.iter().map(|ring| sum.over(ring)));
    let sides: usize = polygons.rings.iter().map(|ring| ring.corners.len()).sum();
    Approximation {
        value,
        error: sum.error,
        size: size_of(sum.positive.sum(), sum.negative.sum()).max(modulus(value) - sum.error),
        evaluations: sides * node_counts(polynomial).iter().product::<usize>(),
    }
}

struct TriangleSum<'a> {
    evaluator: Evaluator<'a>,
    /// Σ|weight·f| over the terms of each sign of the weight.
    positive: Lanes,
    negative: Lanes,
    error: f64,
}

impl TriangleSum<'_> {
    fn over(&mut self, ring: &Polygon) -> Complex64 {
        let (corners, apex) = (ring.corners, ring.extent.middle());
        let mut unsigned_area = Lanes::default();
        let mut sums = Vec::with_capacity(corners.len().div_ceil(LANES));
        crate::numeric::linalg::on_vectors(
            #[inline(always)]
            || {
                for first in (0..corners.len()).step_by(LANES) {
                    // A lane beyond the last side gets a triangle without area.
                    let near: [Complex64; LANES + 1] =
                        from_fn(|k| *corners.get(first + k).unwrap_or(&corners[0]));
                    let start = [
                        Lanes(from_fn(|k| near[k].re - apex.re)),
                        Lanes(from_fn(|k| near[k].im - apex.im)),
                    ];
                    let side = [
                        Lanes(from_fn(|k| near[k + 1].re - near[k].re)),
                        Lanes(from_fn(|k| near[k + 1].im - near[k].im)),
                    ];
                    let products = [start[0] * side[1], start[1] * side[0]];
                    unsigned_area = unsigned_area + products[0].abs() + products[1].abs();
                    let jacobian = (products[0] - products[1]) * Lanes::all(ring.orientation());
                    sums.push(self.triangles(apex, start, side, jacobian));
                }
            },
        );
        self.error += self.evaluator.rounding_on(ring.extent) * unsigned_area.sum() / 2.0;
        compensated_sum(sums)
    }

    /// The sum over the triangles from `apex` to the sides that run from `apex` + `start` along `side`.
    #[inline(always)]
    fn triangles(
        &mut self,
        apex: Complex64,
        start: [Lanes; 2],
        side: [Lanes; 2],
        jacobian: Lanes,
    ) -> Complex64 {
        let Evaluator { polynomial, values, .. } = &mut self.evaluator;
        let [along, outwards] = node_counts(polynomial).map(precise_gauss_legendre);
        let [mut re, mut im, mut size] = [Lanes::default(); 3];
        for (t, along_weight) in along {
            let ray = [start[0] + side[0] * Lanes::all(t.0), start[1] + side[1] * Lanes::all(t.0)];
            for (s, outward_weight) in outwards {
                let x = Lanes::all(apex.re) + ray[0] * Lanes::all(s.0);
                let y = Lanes::all(apex.im) + ray[1] * Lanes::all(s.0);
                let weight = Lanes::all(along_weight.0 * outward_weight.0 * s.0);
                let [of_re, of_im] = polynomial.evaluate(x, y, values);
                (re, im) = (re + of_re * weight, im + of_im * weight);
                size = size + (of_re.abs() + of_im.abs()) * weight;
            }
        }
        self.positive = self.positive + size * Lanes(jacobian.0.map(|weight| weight.max(0.0)));
        self.negative = self.negative - size * Lanes(jacobian.0.map(|weight| weight.min(0.0)));
        Complex64::new((re * jacobian).sum(), (im * jacobian).sum())
    }
}
