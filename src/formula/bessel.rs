//! Bessel functions of real order and complex argument.
//!
//! The values come from the crate complex-bessel. An enclosure starts from the value and the slope in the
//! middle of a rectangle, and bounds their growth by Grönwall's inequality on Bessel's equation.

use super::functions::as_real;
use super::rounding::ENCLOSURE_EXCESS;
use super::special::{finite, monotone};
use crate::Complex64;
use crate::numeric::interval::{BesselSeries, Interval, Rectangle, Twofold};
use crate::numeric::{EPS, SUBNORMAL, ZERO, largest, modulus};
use std::f64::consts::{LN_2, PI};

/// Beyond this size and its reciprocal, the crate may give up though a double could hold the value.
const LARGEST: f64 = 1e285;
/// The orders within this share of each other are one order with its rounding.
const NEARLY_ONE_ORDER: f64 = 1e-12;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Bessel {
    J,
    Y,
    I,
    K,
}

impl Bessel {
    /// Whether it has neither a singularity nor a cut at this `order`.
    pub fn is_entire(self, order: f64) -> bool {
        matches!(self, Self::J | Self::I) && order.fract() == 0.0
    }

    /// The principal value. It is NaN for an order that is not real.
    pub fn value(self, order: Complex64, z: Complex64) -> Complex64 {
        let order = as_real(order);
        if !(order.is_finite() && z.is_finite()) {
            return f64::NAN.into();
        }
        let value = match self.unscaled(order, z) {
            Ok(value) if modulus(value) > LARGEST.recip() => value,
            Ok(value) => self.rescaled(order, z).unwrap_or(value),
            Err(_) => self.rescaled(order, z).unwrap_or_else(|| self.overflown(order, z).into()),
        };
        if z.im == 0.0 && (z.re >= 0.0 || self.is_entire(order)) {
            value.re.into()
        } else {
            finite(value)
        }
    }

    /// The value at a real `x` with a proved bound, where that value is real and its series is within range.
    pub fn proved(self, order: Twofold, x: Twofold) -> Option<Twofold> {
        match self {
            Self::J => BesselSeries::ordinary(x)?.first_kind(order),
            Self::Y => BesselSeries::ordinary(x)?.second_kind(order),
            Self::I => BesselSeries::modified(x)?.first_kind(order),
            Self::K => BesselSeries::modified(x)?.second_kind(order),
        }
    }

    fn unscaled(self, order: f64, z: Complex64) -> Result<Complex64, complex_bessel::Error> {
        match self {
            Self::J => complex_bessel::besselj(order, z),
            Self::Y => complex_bessel::bessely(order, z),
            Self::I => complex_bessel::besseli(order, z),
            Self::K => complex_bessel::besselk(order, z),
        }
    }

    /// The value by way of the function without its exponential factor. It then overflows and underflows as that factor does.
    fn rescaled(self, order: f64, z: Complex64) -> Option<Complex64> {
        let (scaled, exponent) = match self {
            Self::J => (complex_bessel::besselj_scaled(order, z), z.im.abs().into()),
            Self::Y => (complex_bessel::bessely_scaled(order, z), z.im.abs().into()),
            Self::I => (complex_bessel::besseli_scaled(order, z), z.re.abs().into()),
            Self::K => (complex_bessel::besselk_scaled(order, z), -z),
        };
        let root = (exponent.re / 2.0).exp();
        let scaled = scaled.ok().filter(|&scaled| scaled != ZERO)?;
        Some(scaled * Complex64::cis(exponent.im) * root * root)
    }

    /// The infinity of the right sign where the pole at 0 overflows on the positive axis, and else NaN.
    fn overflown(self, order: f64, z: Complex64) -> f64 {
        let size = order.abs();
        let log_pole = libm::lgamma(size) + size * (LN_2 - z.re.ln());
        // A negative order mixes the two kinds (DLMF 10.4.7, 10.4.8 and 10.27.2).
        let sign = match self {
            Self::K => 1.0,
            Self::Y if order >= 0.0 => -1.0,
            Self::Y => -(PI * size).cos(),
            Self::J | Self::I => (PI * size).sin(),
        };
        let is_sure = z.im == 0.0 && size > 0.0 && log_pole > LARGEST.ln() + 20.0 && z.re > 0.0;
        if is_sure { sign * f64::INFINITY } else { f64::NAN }
    }

    /// The error of a value at this `distance` from 0, relative to the function's envelope. The crate takes the exponential of
    /// terms as large as the argument, and as the order times a logarithm.
    fn accuracy(order: f64, distance: f64) -> f64 {
        let logarithms = distance.ln().abs() + order.abs().ln_1p();
        // Far out it uses Hankel's series, which loses less.
        let of_distance = 8.0 * distance.min(32.0 + order * order) + distance;
        let of_gamma = if order.fract() == 0.0 { 64.0 } else { 512.0 };
        EPS * (of_gamma + of_distance + 8.0 * order.abs() * (1.0 + logarithms))
    }

    /// A bound on a value up to this `distance` from 0 for which the crate has given 0.
    fn underflown(self, order: f64, distance: f64) -> f64 {
        let size = order.abs();
        let bound = match self {
            Self::K if distance > size => 0.0,
            Self::K => LARGEST.recip(),
            _ if distance < LARGEST.recip() => series_bound(size, distance),
            _ => LARGEST.recip().min(series_bound(size, distance)),
        };
        ENCLOSURE_EXCESS * (bound + SUBNORMAL)
    }

    /// The factors of the functions one order lower and one higher, whose sum is the derivative.
    fn neighbours(self) -> [(f64, f64); 2] {
        let [lower, higher] = match self {
            Self::J | Self::Y => [0.5, -0.5],
            Self::I => [0.5, 0.5],
            Self::K => [-0.5, -0.5],
        };
        [(-1.0, lower), (1.0, higher)]
    }

    /// The derivative by `z`.
    pub fn slope(self, order: Complex64, z: Complex64) -> Complex64 {
        self.neighbours().iter().map(|(step, factor)| self.value(order + step, z) * factor).sum()
    }

    pub fn enclose_slope(self, order: Rectangle, z: Rectangle) -> Rectangle {
        let term = |(step, factor): (f64, f64)| self.enclose(order + step, z) * factor;
        let [lower, higher] = self.neighbours().map(term);
        lower + higher
    }

    /// It is unbounded unless the `order` is one number, but for rounding.
    pub fn enclose(self, order: Rectangle, z: Rectangle) -> Rectangle {
        let spread = order.width();
        if !(order.is_real()
            && order.is_bounded()
            && spread <= NEARLY_ONE_ORDER * (1.0 + order.re.abs().high))
        {
            return Rectangle::ALL;
        }
        let (order, distance) = (order.re.middle(), z.abs());
        let ends = [distance.low, distance.high].into_iter().filter(|&end| end > 0.0);
        // A change of the order acts as so many roundings of it.
        let accuracy = largest(ends.map(|end| Self::accuracy(order, end)))
            .max(Self::accuracy(0.0, 1.0))
            * (1.0 + spread / (4.0 * EPS * (1.0 + order.abs())));
        let is_positive = z.is_real() && z.re.low >= 0.0;
        let is_monotone = match self {
            Self::J | Self::Y => z.re.high <= order,
            Self::I => order >= 0.0,
            Self::K => true,
        };
        if is_positive && is_monotone {
            let at = |x: f64| self.value(order.into(), x.into()).re;
            let range = monotone(z.re, at, accuracy.min(0.5));
            let range = Interval::new(range.low.min(LARGEST), range.high.max(-LARGEST));
            let is_lost = range.low < LARGEST.recip() && range.low >= 0.0;
            let floor = if is_lost { self.underflown(order, distance.high) } else { 0.0 };
            return (range + Interval::new(0.0, floor)).into();
        }
        let (middle, radius) = self.disk(order, z, accuracy);
        let spread = Interval::within(radius);
        let is_real = is_positive || (z.is_real() && self.is_entire(order));
        let im = if is_real { Interval::ZERO } else { spread };
        let mut enclosure = Rectangle { re: spread, im } + middle;
        if self == Self::J && is_real && (order >= 0.0 || self.is_entire(order)) {
            enclosure.re = enclosure.re.intersection(Interval::within(1.0 + accuracy));
        }
        enclosure
    }

    /// The middle and the radius of a disk that holds the values on `z`.
    fn disk(self, order: f64, z: Rectangle, accuracy: f64) -> (Complex64, f64) {
        let (middle, distance) = (z.middle(), z.abs());
        let reach = z.re.width().hypot(z.im.width()) / 2.0;
        let value = self.value(order.into(), middle);
        let lost = if modulus(value) < LARGEST.recip() {
            self.underflown(order, distance.high)
        } else {
            0.0
        };
        // A cut may be crossed, or the origin reached, only by an entire function.
        let by_equation =
            (distance.low > 0.0 && (self.is_entire(order) || !z.crosses_cut())).then(|| {
                let scale = 1.0 + order.abs() / distance.low;
                let envelope =
                    modulus(value).max(modulus(self.slope(order.into(), middle)) / scale);
                let growth = ((scale + distance.low.recip()) * reach).exp();
                (envelope + lost) * (reach * scale * growth + accuracy)
            });
        let by_slope = self.is_entire(order).then(|| {
            let exponent = if self == Self::J { z.im } else { z.re };
            (reach + accuracy) * exponent.abs().high.exp()
        });
        let by_series = (matches!(self, Self::J | Self::I) && order >= 0.0)
            .then(|| modulus(value) + series_bound(order, distance.high));
        let radius =
            [by_equation, by_slope, by_series].into_iter().flatten().fold(f64::INFINITY, f64::min);
        if value.is_finite() { (value, radius + lost) } else { (ZERO, f64::INFINITY) }
    }
}

/// A bound on |J| and |I| of an `order` that is not negative, up to this `distance` from 0 (DLMF 10.14.4), with room for its own
/// rounding.
fn series_bound(order: f64, distance: f64) -> f64 {
    let log_power = if order == 0.0 { 0.0 } else { order * (distance.ln() - LN_2) };
    1.01 * (log_power - libm::lgamma(order + 1.0) + distance).exp()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn enclosures_hold_the_values_and_slopes_and_shrink_to_them() {
        let mut rng = fastrand::Rng::with_seed(8);
        let mut narrow = 0;
        for _ in 0..8000 {
            let kind = rng.choice([Bessel::J, Bessel::Y, Bessel::I, Bessel::K]).unwrap();
            let order = Complex64::from(rng.choice([0.0, 1.0, 5.0, -2.0, 0.5, 2.3, -0.7]).unwrap());
            let height = f64::from(u8::from(rng.bool()));
            let mut point = || Complex64::new(rng.f64() - 0.3, height * (rng.f64() - 0.5));
            let (z, share) = (point() * 12.0, point());
            let share = share * 10_f64.powf(1.0 - 6.0 * rng.f64());
            let cell = Rectangle::between(z - share * 0.3, z + share);
            let (value, enclosure) = (kind.value(order, z), kind.enclose(order.into(), cell));
            assert!(enclosure.contains(value), "{kind:?}({order}, {z}) on {cell:?}");
            assert!(kind.enclose_slope(order.into(), cell).contains(kind.slope(order, z)));
            narrow += usize::from(enclosure.width() < 0.1 * value.norm());
        }
        assert!(narrow > 4000, "{narrow}");
    }
}
