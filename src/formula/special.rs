//! The special functions whose values come from other crates, with enclosures built on those values.
//!
//! The enclosures rest on monotony and on the crates' accuracy of a few units in the last place. That is good
//! enough for a survey, and is no proof.

use crate::Complex64;
use crate::numeric::interval::{Interval, Rectangle};
use crate::numeric::{EPS, modulus};

/// Where Γ is least on the positive axis.
const GAMMA_LEAST_AT: f64 = 1.461_632_144_968_362_3;

/// The image of a `range` under a monotone function.
pub(super) fn monotone(range: Interval, f: impl Fn(f64) -> f64) -> Interval {
    let [a, b] = [range.low, range.high].map(f);
    if a.is_nan() || b.is_nan() {
        return Interval::ALL;
    }
    Interval::between(a, b) * Interval::new(1.0 - 4.0 * EPS, 1.0 + 4.0 * EPS)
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

pub(super) fn enclose_expm1(z: Rectangle) -> Rectangle {
    if z.is_real() { monotone(z.re, f64::exp_m1).into() } else { z.exp() - 1.0 }
}

pub(super) fn enclose_log1p(z: Rectangle) -> Rectangle {
    if z.is_real() && z.re.low >= -1.0 { monotone(z.re, f64::ln_1p).into() } else { (z + 1.0).ln() }
}

/// Off the real axis this is a mean-value bound about the middle.
pub(super) fn enclose_erfc(z: Rectangle) -> Rectangle {
    if z.is_real() {
        return monotone(z.re, libm::erfc).into();
    }
    let middle = z.middle();
    let value = errorfunctions::ComplexErrorFunctions::erfc(middle);
    let slope = (-z.square()).exp() * Interval::TWO_OVER_ROOT_PI;
    let rounding = Interval::within(32.0 * EPS * modulus(value));
    Rectangle { re: rounding, im: rounding } + value - slope * (z - middle)
}

/// Whether a `range` holds a pole of Γ.
pub(super) fn meets_gamma_pole(range: Interval) -> bool {
    range.low.ceil() <= range.high.min(0.0)
}

pub(super) fn enclose_gamma(x: Interval) -> Interval {
    if meets_gamma_pole(x) {
        Interval::ALL
    } else if x.high < 0.0 {
        Interval::PI / ((x * Interval::PI).sin() * enclose_gamma(Interval::ONE - x))
    } else {
        let least_at = GAMMA_LEAST_AT.clamp(x.low, x.high);
        let sides = [Interval::new(x.low, least_at), Interval::new(least_at, x.high)];
        monotone(sides[0], libm::tgamma).hull(monotone(sides[1], libm::tgamma))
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
    if meets_gamma_pole(x) { Interval::ALL } else { monotone(x, digamma) + Interval::within(1e-13) }
}
