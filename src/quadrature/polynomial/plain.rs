//! The sum over polygons in doubles, several triangles at a time.

use super::numbers::{LANES, Lanes, Range, Rounded, Tracked};
use super::{node_counts, size_of};
use crate::Complex64;
use crate::formula::Arithmetic;
use crate::geometry::{Polygon, Polygons};
use crate::numeric::gauss::precise_gauss_legendre;
use crate::numeric::precise::compensated_sum;
use crate::numeric::{EPS, modulus};
use crate::quadrature::Approximation;
use std::array::from_fn;

pub(super) fn integral(polygons: &Polygons, polynomial: &Arithmetic) -> Approximation {
    let mut sum = Sum {
        polynomial,
        known: vec![],
        positive: Lanes::default(),
        negative: Lanes::default(),
        error: 0.0,
    };
    let value = compensated_sum(polygons.rings.iter().map(|ring| sum.over(ring)));
    let sides: usize = polygons.rings.iter().map(|ring| ring.corners.len()).sum();
    Approximation {
        value,
        error: sum.error,
        size: size_of(sum.positive.sum(), sum.negative.sum()).max(modulus(value)),
        evaluations: sides * node_counts(polynomial).iter().product::<usize>(),
    }
}

struct Sum<'a> {
    polynomial: &'a Arithmetic,
    known: Vec<Lanes>,
    /// Σ|weight·f| over the terms of each sign of the weight.
    positive: Lanes,
    negative: Lanes,
    error: f64,
}

impl Sum<'_> {
    fn over(&mut self, ring: &Polygon) -> Complex64 {
        let (corners, apex) = (ring.corners, ring.extent.middle());
        let mut unsigned_area = Lanes::default();
        let triangles = |first: usize| {
            // A lane beyond the last side gets a triangle without area.
            let corner = |k: usize| *corners.get(first + k).unwrap_or(&corners[0]);
            let start = [
                Lanes(from_fn(|k| corner(k).re - apex.re)),
                Lanes(from_fn(|k| corner(k).im - apex.im)),
            ];
            let side = [
                Lanes(from_fn(|k| corner(k + 1).re - corner(k).re)),
                Lanes(from_fn(|k| corner(k + 1).im - corner(k).im)),
            ];
            let products = [start[0] * side[1], start[1] * side[0]];
            unsigned_area = unsigned_area + products[0].abs() + products[1].abs();
            self.triangles(
                apex,
                start,
                side,
                (products[0] - products[1]) * Lanes::all(ring.orientation()),
            )
        };
        let value = compensated_sum((0..corners.len()).step_by(LANES).map(triangles));
        self.error += self.error_per_area(ring) * unsigned_area.sum() / 2.0;
        value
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
        let [along, outwards] = node_counts(self.polynomial).map(precise_gauss_legendre);
        let [mut re, mut im, mut size] = [Lanes::default(); 3];
        for (t, along_weight) in along {
            let ray = [0, 1].map(|axis| start[axis] + side[axis] * Lanes::all(t.0));
            for (s, outward_weight) in outwards {
                let x = Lanes::all(apex.re) + ray[0] * Lanes::all(s.0);
                let y = Lanes::all(apex.im) + ray[1] * Lanes::all(s.0);
                let weight = Lanes::all(along_weight.0 * outward_weight.0 * s.0);
                let [of_re, of_im] = self.polynomial.evaluate(x, y, &mut self.known);
                (re, im) = (re + of_re * weight, im + of_im * weight);
                size = size + (of_re.abs() + of_im.abs()) * weight;
            }
        }
        self.positive = self.positive + size * Lanes(jacobian.0.map(|weight| weight.max(0.0)));
        self.negative = self.negative - size * Lanes(jacobian.0.map(|weight| weight.min(0.0)));
        Complex64::new((re * jacobian).sum(), (im * jacobian).sum())
    }

    /// A bound on the rounding of a term, over its weight, anywhere in the rectangle around a `ring`.
    fn error_per_area(&self, ring: &Polygon) -> f64 {
        let [x, y] = [ring.extent.re, ring.extent.im].map(|range| {
            let value = Range { middle: range.middle(), radius: range.width() / 2.0 };
            Tracked { value, error: EPS * (value.magnitude() / 2.0 + 3.0 * value.radius) }
        });
        let parts = self.polynomial.evaluate(x, y, &mut vec![]);
        // The weight has a few roundings, and the sum over a triangle grows as a random walk.
        let roundings = 4.0 + node_counts(self.polynomial)[1] as f64;
        parts.iter().map(|part| part.error + roundings * EPS * part.value.magnitude()).sum()
    }
}
