//! The field of some polygons far from them, as a series in their moments.

use super::sides::Side;
use crate::Complex64;
use crate::field::Kernel;
use crate::numeric::{EPS, ZERO, cross, modulus};

/// The series serves targets beyond this many radii, where `TERMS` terms reach rounding.
pub(super) const SEPARATION: f64 = 3.0;
const TERMS: usize = 33;

/// ∬ ρ·sᵏ dA for each k, with s = (z − center)/radius.
#[derive(Clone)]
pub(super) struct Multipole {
    pub center: Complex64,
    pub radius: f64,
    moments: [Complex64; TERMS],
    /// ∬ |ρ| dA, by which their rounding goes.
    mass: f64,
}

/// 1/k.
const RECIPROCALS: [f64; TERMS + 2] = {
    let mut all = [0.0; TERMS + 2];
    let mut k = 1;
    while k < all.len() {
        all[k] = 1.0 / k as f64;
        k += 1;
    }
    all
};

impl Multipole {
    pub fn new(center: Complex64, radius: f64) -> Self {
        Self { center, radius, moments: [ZERO; TERMS], mass: 0.0 }
    }

    /// Adds a polygon of this `density`, as the triangles from the centre to its `sides`. Over one with the other
    /// corners a and b, the mean of sᵏ is 2·Σ aʲbᵏ⁻ʲ/((k + 1)(k + 2)).
    pub fn add_polygon(&mut self, sides: &[Side], density: f64) {
        let mut sums = [ZERO; TERMS];
        for side in sides {
            let [a, b] = side.map(|end| (end - self.center) / self.radius);
            let twice_area = cross(side[0] - self.center, side[1] - side[0]) * density;
            let (mut power, mut sum) = (Complex64::from(twice_area), ZERO);
            for total in &mut sums {
                sum = sum * b + power;
                power *= a;
                *total += sum;
            }
            self.mass += twice_area.abs() / 2.0;
        }
        for (k, (moment, sum)) in self.moments.iter_mut().zip(sums).enumerate() {
            *moment += sum * (RECIPROCALS[k + 1] * RECIPROCALS[k + 2]);
        }
    }

    /// Adds a `part` that lies within its radius: s = ratio·s′ + shift, multiplied out as in Pascal's triangle.
    pub fn absorb(&mut self, part: &Self) {
        let (ratio, shift) = (part.radius / self.radius, (part.center - self.center) / self.radius);
        let mut moments = part.moments;
        for (k, moment) in self.moments.iter_mut().enumerate() {
            *moment += moments[0];
            for j in 0..TERMS - 1 - k {
                moments[j] = moments[j + 1] * ratio + moments[j] * shift;
            }
        }
        self.mass += part.mass;
    }

    /// Drops the moments that are only rounding, as those of bodies that cancel are.
    pub fn tidied(mut self) -> Self {
        let noise = 4.0 * EPS * self.mass;
        self.moments
            .iter_mut()
            .take_while(|moment| moment.l1_norm() <= noise)
            .for_each(|moment| *moment = ZERO);
        self
    }

    /// Whether the series serves this `target`.
    #[inline]
    pub fn is_far(&self, target: Complex64) -> bool {
        (target - self.center).norm_sqr() > (SEPARATION * self.radius).powi(2)
    }

    /// 1/(ξ − center), and Σ factor(k)·momentₖ·(radius/(ξ − center))ᵏ to rounding.
    #[inline]
    fn series(&self, target: Complex64, factor: impl Fn(usize) -> f64) -> (Complex64, Complex64) {
        let half = target / 2.0 - self.center / 2.0;
        let square = half.norm_sqr();
        let inverse = if square.is_normal() {
            half.conj() * (0.5 / square)
        } else {
            half.conj() / modulus(half) * (0.5 / modulus(half))
        };
        let ratio = inverse * self.radius;
        // Each term gains as many bits as the exponent of the ratio says.
        let bits_of_square = 1022 - (ratio.norm_sqr().to_bits() >> 52) as usize;
        let terms = (106 / bits_of_square.max(1) + 4).min(TERMS);
        // The even and the odd terms are summed side by side.
        let (square, term) = (ratio * ratio, |k: usize| {
            self.moments.get(k).map_or(ZERO, |moment| moment * factor(k))
        });
        let (mut even, mut odd) = (ZERO, ZERO);
        for k in (0..terms.div_ceil(2)).rev() {
            (even, odd) = (even * square + term(2 * k), odd * square + term(2 * k + 1));
        }
        (inverse, even + odd * ratio)
    }

    #[inline]
    pub fn value(&self, kernel: Kernel, target: Complex64) -> Complex64 {
        if kernel == Kernel::Cauchy {
            let (inverse, sum) = self.series(target, |_| 1.0);
            return -sum * inverse;
        }
        let (inverse, sum) = self.series(target, |k| RECIPROCALS[k]);
        (-self.moments[0].re * modulus(inverse).ln() - sum.re).into()
    }

    /// The derivative of the Cauchy field by ξ.
    pub fn cauchy_slope(&self, target: Complex64) -> Complex64 {
        let (inverse, sum) = self.series(target, |k| (k + 1) as f64);
        sum * inverse * inverse
    }
}
