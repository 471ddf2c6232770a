//! The error, gamma and Bessel functions, by the series that the numbers in brackets have in NIST's *Digital Library
//! of Mathematical Functions*.

use super::real::bits;
use super::{Complex, Real, with_bits};

/// Beyond this |z|, the least term of the asymptotic series of erfc is under 1e-60.
const ERFC_FAR: f64 = 12.0;
/// The same for Hankel's series, as long as the order is at most √|z|.
const HANKEL_FAR: f64 = 80.0;

/// 1 + r₁ + r₁r₂ + …, up to the first term past number `least` that is under 2^−`bits` of the largest.
fn series(bits: usize, least: f64, ratio: impl Fn(f64) -> Complex) -> Complex {
    let (mut term, mut sum) = (Complex::from(1.0), Complex::from(1.0));
    let mut largest = 0;
    for k in (1..).map(f64::from) {
        term = term * ratio(k);
        sum = sum + &term;
        largest = term.exponent().max(largest);
        if k > least && term.exponent() < largest - bits as i64 {
            break;
        }
    }
    sum
}

/// An asymptotic series, to 190 bits.
fn asymptotic(ratio: impl Fn(f64) -> Complex) -> Complex {
    series(190, 0.0, ratio)
}

/// [7.6.1]
pub fn erf(z: &Complex) -> Complex {
    if z.abs().to_f64() > ERFC_FAR {
        return -erfc(z) + 1.0;
    }
    with_bits(bits() + 4 * z.rounded().norm_sqr() as usize, || {
        let step = -(z * z);
        let sum = series(bits(), 0.0, |k| &step * (2.0 * k - 1.0) / (k * (2.0 * k + 1.0)));
        sum * z * 2.0 / Real::pi().sqrt()
    })
}

/// [7.12.1]
pub fn erfc(z: &Complex) -> Complex {
    if z.abs().to_f64() <= ERFC_FAR {
        with_bits(bits() + 256, || -erf(z) + 1.0)
    } else if z.re.is_negative() {
        -erfc(&-z.clone()) + 2.0
    } else {
        let step = Complex::from(-1.0) / (z * z);
        let value = asymptotic(|k| &step * (k - 0.5)) * (-(z * z)).exp() / z / Real::pi().sqrt();
        // On the imaginary axis the series misses a real part of exactly 1.
        if z.re.is_zero() { value + 1.0 } else { value }
    }
}

/// The lower incomplete function [8.7.1], cut off so late that the rest is rounding; and the reflection [5.5.3].
pub fn gamma(x: &Real) -> Real {
    if x.to_f64() < 0.5 {
        return Real::pi() / ((Real::pi() * x).sin() * gamma(&(-x.clone() + 1.0)));
    }
    let end = Real::from(bits() as f64 + 4.0 * x.to_f64().ceil());
    let sum = series(bits(), 0.0, |k| (&end / (x + k)).into());
    sum.re * end.pow(x) * (-end).exp() / x
}

fn is_far(order: &Real, z: &Complex) -> bool {
    z.abs().to_f64() > HANKEL_FAR.max(order.to_f64().powi(2))
}

/// Σ aₖ(ν)/zᵏ [10.17.1]
fn hankel_sum(order: &Real, z: &Complex) -> Complex {
    let step = Complex::from(0.125) / z;
    asymptotic(|k| &step * ((order.square() * 4.0 - (2.0 * k - 1.0).powi(2)) / k))
}

/// [10.2.2], or far out [10.17.5] and [10.11.1].
fn bessel_j(order: &Real, z: &Complex) -> Complex {
    if !is_far(order, z) {
        let step = -(z * z) / 4.0;
        let sum = series(bits(), order.abs().to_f64(), |k| &step / ((order + k) * k));
        sum * (z / 2.0).pow(order) / gamma(&(order + 1.0))
    } else if z.re.is_negative() {
        let turn = Real::pi() * order * if z.im.is_negative() { -1.0 } else { 1.0 };
        bessel_j(order, &-z.clone()) * Complex::from(turn).times_i().exp()
    } else {
        let phase = (z - Real::pi() * (order / 2.0 + 0.25)).times_i();
        let waves = phase.exp() * hankel_sum(order, &z.over_i())
            + (-phase).exp() * hankel_sum(order, &z.times_i());
        waves / (z * Real::pi() * 2.0).sqrt()
    }
}

/// [10.27.6]
fn bessel_i(order: &Real, z: &Complex) -> Complex {
    let side = if z.im.is_negative() { -1.0 } else { 1.0 };
    let turn = Complex::from(Real::pi() * order * (side / 2.0)).times_i().exp();
    bessel_j(order, &(z.over_i() * side)) * turn
}

/// The function whose `kind` is j, y, i or k. Y [10.2.3] and K [10.27.4] of a whole order are limits.
pub fn bessel(kind: char, order: f64, z: &Complex) -> Complex {
    let size = z.abs().to_f64();
    let cancelled = if is_far(&order.into(), z) { 0 } else { 3 * size as usize };
    // A limit loses the 150 bits of its step twice: in the reflection of Γ, and in the difference.
    with_bits(512 + cancelled, || {
        if order < 0.0 && order.fract() == 0.0 {
            let sign = if "jy".contains(kind) { (-1_f64).powf(order) } else { 1.0 };
            return bessel(kind, -order, z) * sign;
        }
        let is_half = order.abs().fract() == 0.5;
        let is_limit = order.fract() == 0.0 && "yk".contains(kind);
        let order = Real::from(order) + if is_limit { 2_f64.powi(-150) } else { 0.0 };
        let (opposite, angle) = (-order.clone(), Real::pi() * &order);
        match kind {
            'j' => bessel_j(&order, z),
            'i' => bessel_i(&order, z),
            'y' if is_half => -bessel_j(&opposite, z) / angle.sin(),
            'y' => (bessel_j(&order, z) * angle.cos() - bessel_j(&opposite, z)) / angle.sin(),
            // [10.40.2]
            _ if is_far(&order, z) => {
                hankel_sum(&order, z) * (-z.clone()).exp() * (Real::pi() / 2.0).sqrt() / z.sqrt()
            }
            _ => (bessel_i(&opposite, z) - bessel_i(&order, z)) * (Real::pi() / 2.0 / angle.sin()),
        }
    })
}
