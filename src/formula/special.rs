//! The special functions whose values come from other crates, with enclosures built on those values.
//!
//! The enclosures rest on monotony and on the crates' accuracy of a few units in the last place. That is good
//! enough for a survey, and is no proof.

use crate::Complex64;
use crate::numeric::interval::{Interval, Rectangle};
use crate::numeric::{EPS, SUBNORMAL, largest, modulus};
use errorfunctions::ComplexErrorFunctions;
use std::f64::consts::FRAC_2_SQRT_PI;

/// Where Γ is least on the positive axis.
const GAMMA_LEAST_AT: f64 = 1.461_632_144_968_362_3;
/// The relative error of libm's real functions, and that of the complex error functions.
const ACCURACY: f64 = 8.0 * EPS;
const FADDEEVA_ACCURACY: f64 = 256.0 * EPS;

/// The image of a `range` under a monotone function whose values have this relative `accuracy`. They may
/// overflow or underflow, but not with the wrong sign.
pub(super) fn monotone(range: Interval, f: impl Fn(f64) -> f64, accuracy: f64) -> Interval {
    let around = |x: f64| {
        let value = f(x);
        let size = Interval::new(value.abs().min(f64::MAX), value.abs());
        let size = (size * (Interval::within(accuracy) + 1.0) + Interval::within(4.0 * SUBNORMAL))
            .max(Interval::ZERO);
        match value.is_sign_negative() {
            _ if value.is_nan() => Interval::ALL,
            true => -size,
            false => size,
        }
    };
    if range.width() == 0.0 {
        around(range.low)
    } else {
        around(range.low).hull(around(range.high))
    }
}

/// NaN in place of a complex `value` that has overflowed, since its signs mean nothing.
pub(super) fn finite(value: Complex64) -> Complex64 {
    if value.is_finite() { value } else { f64::NAN.into() }
}

/// eᶻ − 1, with all its digits near 0.
pub(super) fn expm1(z: Complex64) -> Complex64 {
    let re = z.re.exp_m1() * z.im.cos() - 2.0 * (z.im / 2.0).sin().powi(2);
    Complex64::new(re, z.re.exp() * z.im.sin())
}

/// log(1 + z), with all its digits near 0.
pub(super) fn log1p(z: Complex64) -> Complex64 {
    if modulus(z) > 0.5 {
        return (z + 1.0).ln();
    }
    Complex64::new((z.re * (2.0 + z.re) + z.im * z.im).ln_1p() / 2.0, z.im.atan2(1.0 + z.re))
}

pub(super) fn enclose_erfc(z: Rectangle) -> Rectangle {
    if z.is_real() {
        return monotone(z.re, libm::erfc, ACCURACY).into();
    }
    // On the left it is 2 − erfc(−z).
    about_middle(z, ComplexErrorFunctions::erfc, if z.re.low < 0.0 { 2.0 } else { 0.0 })
}

/// Far narrower than the proved enclosure.
pub(super) fn enclose_complex_erf(z: Rectangle) -> Rectangle {
    about_middle(z, ComplexErrorFunctions::erf, z.abs().high.min(1.0))
}

/// A mean-value bound on erf or erfc, whose value is found as a sum with a term of this `size`.
fn about_middle(z: Rectangle, f: fn(Complex64) -> Complex64, size: f64) -> Rectangle {
    let (middle, value) = (z.middle(), f(z.middle()));
    let gaussian = (-z.square()).exp().abs().high;
    let of_phase = 4.0 * EPS * modulus(middle) * gaussian;
    let of_cell = FRAC_2_SQRT_PI * (z - middle).abs().high * gaussian;
    let radius = Interval::within(largest([FADDEEVA_ACCURACY * (modulus(value) + size)
        + of_phase
        + of_cell
        + 8.0 * SUBNORMAL]));
    Rectangle { re: radius, im: radius } + value
}

/// Whether a `range` holds a pole of Γ.
pub(super) fn meets_gamma_pole(range: Interval) -> bool {
    range.low.ceil() <= range.high.min(0.0)
}

pub(super) fn enclose_gamma(x: Interval) -> Interval {
    if meets_gamma_pole(x) {
        Interval::ALL
    } else if x.width() == 0.0 {
        monotone(x, libm::tgamma, ACCURACY)
    } else if x.high < 0.0 {
        Interval::PI / ((x * Interval::PI).sin() * enclose_gamma(Interval::ONE - x))
    } else {
        let least_at = GAMMA_LEAST_AT.clamp(x.low, x.high);
        let sides = [Interval::new(x.low, least_at), Interval::new(least_at, x.high)];
        monotone(sides[0], libm::tgamma, ACCURACY).hull(monotone(sides[1], libm::tgamma, ACCURACY))
    }
}

/// Γ′/Γ.
pub(super) fn digamma(x: f64) -> f64 {
    // The crate's recurrence would take a step for each unit.
    match x < 0.0 {
        true => digamma(1.0 - x) - std::f64::consts::PI / (std::f64::consts::PI * x).tan(),
        false if x.is_finite() => special::Gamma::digamma(x),
        false => x,
    }
}

pub(super) fn enclose_digamma(x: Interval) -> Interval {
    if meets_gamma_pole(x) {
        Interval::ALL
    } else {
        monotone(x, digamma, ACCURACY) + Interval::within(1e-13)
    }
}
