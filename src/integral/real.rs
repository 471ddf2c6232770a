//! Keeps a real integral real, though rules have complex nodes and weights.

use super::answer::Integral;
use crate::Complex64;
use crate::geometry::Region;
use crate::numeric::{EPS, I, max_norm, modulus};

/// Places along the boundary from which a function and a domain are tested.
const PROBES: usize = 32;
/// A difference under this, relative to a function's size or to the domain's, is rounding.
const ROUNDING: f64 = 64.0 * EPS;

impl Integral {
    /// Drops an imaginary part that is within the error, if the `integrand` is real on the `region`, or
    /// if both are symmetric about the real axis.
    pub(super) fn real_if(
        mut self,
        region: &Region,
        integrand: impl Fn(&[Complex64]) -> Vec<Complex64>,
    ) -> Self {
        let estimate = &mut self.estimate;
        let is_small = estimate.value.im.abs() <= estimate.error_indicator;
        if estimate.value.im == 0.0 || (is_small && has_real_integral(region, integrand)) {
            estimate.value.im = 0.0;
        }
        self
    }
}

fn has_real_integral(region: &Region, function: impl Fn(&[Complex64]) -> Vec<Complex64>) -> bool {
    let frame = region.frame;
    let on_boundary = (0..PROBES).map(|k| {
        let span = &region.spans[k * region.spans.len() / PROBES];
        let share = (k as f64 + 0.5) / PROBES as f64;
        region.pieces[span.piece].at(span.from + share * (span.to - span.from))
    });
    let inwards = |(point, tangent): (Complex64, Complex64)| {
        let depths = (1..16).map(|k| 0.3_f64.powi(2 * k - 1));
        depths
            .map(|depth| point + I * tangent * (depth / modulus(tangent)))
            .find(|&u| region.contains(u))
    };
    let points: Vec<_> = on_boundary.clone().filter_map(inwards).map(|u| frame.world(u)).collect();
    let values = function(&points);
    let slack = ROUNDING * max_norm(&values);
    let are_conjugate = |others: &[Complex64]| {
        others.iter().zip(&values).all(|(a, b)| modulus(a - b.conj()) <= slack)
    };
    let at_images = || function(&points.iter().map(Complex64::conj).collect::<Vec<_>>());
    let is_mirrored = |(u, _): (Complex64, Complex64)| {
        region.clearance(frame.local(frame.world(u).conj())) <= ROUNDING
    };
    !points.is_empty()
        && (are_conjugate(&values)
            || (on_boundary.clone().all(is_mirrored) && are_conjugate(&at_images())))
}
