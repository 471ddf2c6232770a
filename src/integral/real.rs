//! Keeps a real integral real, though contour integrals and rules sum complex terms.

use super::answer::Integral;
use crate::Complex64;
use crate::geometry::Region;
use crate::numeric::bits::is_plus_zero;
use crate::numeric::{EPS, I, max_norm, modulus};

/// Places along the boundary from which a function and a domain are tested.
const PROBES: usize = 32;
/// A difference under this, relative to a function's size or to the domain's, is rounding.
const ROUNDING: f64 = 64.0 * EPS;

impl Integral {
    /// Whether it has an imaginary part, and that is within the error.
    pub(super) fn may_be_real(&self) -> bool {
        let imaginary = self.estimate.value.im;
        !is_plus_zero(imaginary) && imaginary.abs() <= self.estimate.error_indicator
    }

    /// Drops the imaginary part if the `integrand` is real on the `region`, or if both are symmetric about
    /// the real axis.
    pub(super) fn make_real_if(
        &mut self,
        region: &Region,
        integrand: impl Fn(&[Complex64]) -> Vec<Complex64>,
    ) {
        if self.estimate.value.im == 0.0 || has_real_integral(region, integrand) {
            self.estimate.value.im = 0.0;
        }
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
