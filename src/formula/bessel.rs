//! Bessel functions of real order and complex argument.
//!
//! The values come from the crate complex-bessel. An enclosure starts from the value and the slope in the
//! middle of a rectangle, and bounds their growth by Grönwall's inequality on Bessel's equation.

use super::functions::as_real;
use super::special::monotone;
use crate::Complex64;
use crate::numeric::interval::{Interval, Rectangle};
use crate::numeric::{EPS, ZERO, modulus};

/// The error of a value, relative to the function's envelope.
const ACCURACY: f64 = 16.0 * EPS;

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
        let value = match self {
            Self::J => complex_bessel::besselj(order, z),
            Self::Y => complex_bessel::bessely(order, z),
            Self::I => complex_bessel::besseli(order, z),
            Self::K => complex_bessel::besselk(order, z),
        };
        match value {
            Ok(value) if z.im == 0.0 && (z.re >= 0.0 || self.is_entire(order)) => value.re.into(),
            Ok(value) => value,
            Err(complex_bessel::Error::Overflow) => f64::INFINITY.into(),
            Err(_) => f64::NAN.into(),
        }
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
        let term =
            |(step, factor): (f64, f64)| self.enclose((order.middle() + step).into(), z) * factor;
        let [lower, higher] = self.neighbours().map(term);
        if order.width() == 0.0 { lower + higher } else { Rectangle::ALL }
    }

    /// It is unbounded unless the `order` is one number.
    pub fn enclose(self, order: Rectangle, z: Rectangle) -> Rectangle {
        if order.width() > 0.0 || !order.is_real() {
            return Rectangle::ALL;
        }
        let order = order.re.low;
        let is_positive = z.is_real() && z.re.low >= 0.0;
        let is_monotone = match self {
            Self::J | Self::Y => z.re.high <= order,
            Self::I => order >= 0.0,
            Self::K => true,
        };
        if is_positive && is_monotone {
            let range = monotone(z.re, |x| self.value(order.into(), x.into()).re);
            return (range * (Interval::within(ACCURACY) + 1.0)).into();
        }
        let (middle, radius) = self.disk(order, z);
        let spread = Interval::within(radius);
        let is_real = is_positive || (z.is_real() && self.is_entire(order));
        let im = if is_real { Interval::ZERO } else { spread };
        let mut enclosure = Rectangle { re: spread, im } + middle;
        if self == Self::J && is_real && (order >= 0.0 || self.is_entire(order)) {
            enclosure.re = enclosure.re.intersection(Interval::within(1.0 + ACCURACY));
        }
        enclosure
    }

    /// The middle and the radius of a disk that holds the values on `z`.
    fn disk(self, order: f64, z: Rectangle) -> (Complex64, f64) {
        let (middle, distance) = (z.middle(), z.abs());
        let reach = z.re.width().hypot(z.im.width()) / 2.0;
        let value = self.value(order.into(), middle);
        // A cut may be crossed, or the origin reached, only by an entire function.
        let by_equation =
            (distance.low > 0.0 && (self.is_entire(order) || !z.crosses_cut())).then(|| {
                let scale = 1.0 + order.abs() / distance.low;
                let envelope =
                    modulus(value).max(modulus(self.slope(order.into(), middle)) / scale);
                let growth = ((scale + distance.low.recip()) * reach).exp();
                envelope * (reach * scale * growth + ACCURACY)
            });
        let by_slope = self.is_entire(order).then(|| {
            let exponent = if self == Self::J { z.im } else { z.re };
            reach * exponent.abs().high.exp() + ACCURACY * modulus(value)
        });
        let by_series = (matches!(self, Self::J | Self::I) && order >= 0.0).then(|| {
            let first_term = (distance.high / 2.0).powf(order) / libm::tgamma(order + 1.0);
            modulus(value) + first_term * distance.high.exp()
        });
        let radius =
            [by_equation, by_slope, by_series].into_iter().flatten().fold(f64::INFINITY, f64::min);
        if value.is_finite() { (value, radius) } else { (ZERO, f64::INFINITY) }
    }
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
