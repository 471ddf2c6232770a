//! Complex rectangles, and the principal branches of the elementary functions on them.

use super::Interval;
use crate::Complex64;
use std::ops::{Add, Div, Mul, Neg, Sub};

/// A rectangle of complex numbers. One whose imaginary part is exactly 0 is real: it stays so
/// wherever the function is real, and counts as lying just above a cut along the real axis.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Rectangle {
    pub re: Interval,
    pub im: Interval,
}

impl From<Interval> for Rectangle {
    fn from(re: Interval) -> Self {
        Self { re, im: Interval::ZERO }
    }
}

impl From<f64> for Rectangle {
    fn from(x: f64) -> Self {
        Interval::from(x).into()
    }
}

impl From<Complex64> for Rectangle {
    fn from(z: Complex64) -> Self {
        Self { re: z.re.into(), im: z.im.into() }
    }
}

impl Rectangle {
    pub const ZERO: Self = Self { re: Interval::ZERO, im: Interval::ZERO };
    pub const ONE: Self = Self { re: Interval::ONE, im: Interval::ZERO };
    pub const I: Self = Self { re: Interval::ZERO, im: Interval::ONE };
    pub const ALL: Self = Self { re: Interval::ALL, im: Interval::ALL };

    /// The smallest rectangle that holds two points.
    pub fn between(a: Complex64, b: Complex64) -> Self {
        Self { re: Interval::between(a.re, b.re), im: Interval::between(a.im, b.im) }
    }

    pub fn is_real(self) -> bool {
        self.im == Interval::ZERO
    }

    pub fn is_bounded(self) -> bool {
        self.corners().iter().all(|corner| corner.is_finite())
    }

    /// About the middle of a bounded rectangle.
    pub fn middle(self) -> Complex64 {
        Complex64::new(self.re.middle(), self.im.middle())
    }

    /// The lower left corner and the upper right one.
    pub fn corners(self) -> [Complex64; 2] {
        [Complex64::new(self.re.low, self.im.low), Complex64::new(self.re.high, self.im.high)]
    }

    /// The longer side, rounded to nearest.
    pub fn width(self) -> f64 {
        self.re.width().max(self.im.width())
    }

    pub fn contains(self, z: Complex64) -> bool {
        self.re.contains(z.re) && self.im.contains(z.im)
    }

    pub fn meets(self, other: Self) -> bool {
        self.re.meets(other.re) && self.im.meets(other.im)
    }

    pub fn hull(self, other: Self) -> Self {
        Self { re: self.re.hull(other.re), im: self.im.hull(other.im) }
    }

    /// The common part of two rectangles that meet.
    pub fn intersection(self, other: Self) -> Self {
        Self { re: self.re.intersection(other.re), im: self.im.intersection(other.im) }
    }

    /// Whether it has members on both sides of the negative real axis, across which ln jumps.
    pub fn crosses_cut(self) -> bool {
        !self.is_real() && self.im.contains(0.0) && self.re.low <= 0.0
    }

    pub fn conj(self) -> Self {
        Self { im: -self.im, ..self }
    }

    pub fn times_i(self) -> Self {
        Self { re: -self.im, im: self.re }
    }

    fn scaled(self, factor: Interval) -> Self {
        let im = if self.is_real() { self.im } else { self.im * factor };
        Self { re: self.re * factor, im }
    }

    pub fn abs(self) -> Interval {
        if self.is_real() {
            return self.re.abs();
        }
        let (re, im) = (self.re.abs(), self.im.abs());
        let larger = re.max(im);
        // In another unit, the squares neither overflow nor underflow.
        let unit = match larger.high {
            ..1e-100 => 2_f64.powi(-600),
            1e100.. => 2_f64.powi(600),
            _ => return (re.square() + im.square()).sqrt().max(larger),
        };
        let [re, im] = [re, im].map(|part| part * unit.recip());
        ((re.square() + im.square()).sqrt() * unit).max(larger)
    }

    pub fn arg(self) -> Interval {
        self.im.atan2(self.re)
    }

    /// z/|z|, and 0 at 0.
    pub fn sign(self) -> Self {
        if self.is_real() {
            return self.re.sign().into();
        }
        let unit = Interval::within(1.0);
        self.scaled(self.abs().recip()).intersection(Self { re: unit, im: unit })
    }

    pub fn square(self) -> Self {
        if self.is_real() {
            return self.re.square().into();
        }
        Self { re: self.re.square() - self.im.square(), im: self.re * self.im * 2.0 }
    }

    pub fn recip(self) -> Self {
        if self.is_real() {
            return self.re.recip().into();
        }
        let inverse = self.abs().recip();
        self.conj().scaled(inverse).scaled(inverse)
    }

    pub fn powi(self, exponent: i32) -> Self {
        let raised = self.powu(exponent.unsigned_abs());
        match exponent {
            0.. => raised,
            _ if raised.is_real() || raised.is_bounded() => raised.recip(),
            _ => self.recip().powu(exponent.unsigned_abs()),
        }
    }

    fn powu(self, exponent: u32) -> Self {
        match exponent {
            _ if self.is_real() => self.re.powu(exponent).into(),
            0 => Self::ONE,
            1 => self,
            _ if exponent.is_multiple_of(2) => self.square().powu(exponent / 2),
            _ => self * self.powu(exponent - 1),
        }
    }

    /// The exponent, if the rectangle is one whole number.
    pub fn as_whole(self) -> Option<i32> {
        let whole = self.re.low as i32;
        (self == f64::from(whole).into()).then_some(whole)
    }

    pub fn pow(self, exponent: Self) -> Self {
        exponent.as_whole().map_or_else(|| (exponent * self.ln()).exp(), |whole| self.powi(whole))
    }

    pub fn exp(self) -> Self {
        if self.is_real() {
            return self.re.exp().into();
        }
        Self { re: self.im.cos(), im: self.im.sin() }.scaled(self.re.exp())
    }

    pub fn ln(self) -> Self {
        let is_positive = self.is_real() && self.re.low >= 0.0;
        Self { re: self.abs().ln(), im: if is_positive { Interval::ZERO } else { self.arg() } }
    }

    pub fn sqrt(self) -> Self {
        if self.is_real() {
            return Self { re: self.re.sqrt(), im: (-self.re).sqrt() };
        }
        let angle = self.arg() * 0.5;
        Self { re: angle.cos(), im: angle.sin() }.scaled(self.abs().sqrt())
    }

    pub fn sin(self) -> Self {
        if self.is_real() {
            return self.re.sin().into();
        }
        Self { re: self.re.sin() * self.im.cosh(), im: self.re.cos() * self.im.sinh() }
    }

    pub fn cos(self) -> Self {
        if self.is_real() {
            return self.re.cos().into();
        }
        Self { re: self.re.cos() * self.im.cosh(), im: -(self.re.sin() * self.im.sinh()) }
    }

    pub fn tan(self) -> Self {
        if self.is_real() { self.sin() / self.cos() } else { -self.times_i().tanh().times_i() }
    }

    pub fn cot(self) -> Self {
        if self.im.abs().low > 1.0 { self.tan().recip() } else { self.cos() / self.sin() }
    }

    pub fn sinh(self) -> Self {
        if self.is_real() { self.re.sinh().into() } else { -self.times_i().sin().times_i() }
    }

    pub fn cosh(self) -> Self {
        if self.is_real() { self.re.cosh().into() } else { self.times_i().cos() }
    }

    pub fn tanh(self) -> Self {
        // Far from the imaginary axis, sinh and cosh overflow.
        let on_right =
            |z: Self| Self::ONE - ((z * -2.0).exp() + 1.0).recip() * (z * -2.0).exp() * 2.0;
        match self.re {
            re if self.is_real() => re.tanh().into(),
            re if re.low > 1.0 => on_right(self),
            re if re.high < -1.0 => -on_right(-self),
            _ => self.sinh() / self.cosh(),
        }
    }

    /// eᶻ − 1, with all its digits near 0.
    pub fn exp_m1(self) -> Self {
        if self.is_real() {
            return self.re.exp_m1().into();
        }
        let plain = self.exp() - 1.0;
        let re = self.re.exp_m1() * self.im.cos() - (self.im * 0.5).sin().square() * 2.0;
        Self { re: re.intersection(plain.re), ..plain }
    }

    /// ln(1 + z), with all its digits near 0.
    pub fn ln_1p(self) -> Self {
        if self.is_real() && self.re.low >= -1.0 {
            return self.re.ln_1p().into();
        }
        let plain = (self + 1.0).ln();
        let re = (self.re * (self.re + 2.0) + self.im.square()).ln_1p() * 0.5;
        Self { re: re.intersection(plain.re), ..plain }
    }

    /// This and the other inverse functions have Kahan's forms (*Branch cuts for complex elementary functions*, 1987).
    pub fn asin(self) -> Self {
        let (below, above) = ((Self::ONE - self).sqrt(), (self + 1.0).sqrt());
        Self {
            re: self.re.angle_on_right((below * above).re),
            im: (below.conj() * above).im.asinh(),
        }
    }

    pub fn acos(self) -> Self {
        let (below, above) = ((Self::ONE - self).sqrt(), (self + 1.0).sqrt());
        Self { re: below.re.angle_on_right(above.re) * 2.0, im: (above.conj() * below).im.asinh() }
    }

    pub fn acosh(self) -> Self {
        let (below, above) = ((self - 1.0).sqrt(), (self + 1.0).sqrt());
        Self { re: (below.conj() * above).re.asinh(), im: below.im.angle_on_right(above.re) * 2.0 }
    }

    pub fn asinh(self) -> Self {
        if self.is_real() { self.re.asinh().into() } else { (-self.times_i()).asin().times_i() }
    }

    pub fn atanh(self) -> Self {
        (self.ln_1p() - (-self).ln_1p()) * 0.5
    }

    pub fn atan(self) -> Self {
        if self.is_real() { self.re.atan().into() } else { -self.times_i().atanh().times_i() }
    }

    /// Off the real axis this is only a mean-value bound from the real part, and is wide.
    pub fn erf(self) -> Self {
        let on_axis = Self::from(self.re.erf());
        if self.is_real() {
            return on_axis;
        }
        let path = Self { im: self.im.hull(Interval::ZERO), ..self };
        on_axis + (-path.square()).exp().scaled(self.im * Interval::TWO_OVER_ROOT_PI).times_i()
    }
}

impl Neg for Rectangle {
    type Output = Self;

    fn neg(self) -> Self {
        Self { re: -self.re, im: -self.im }
    }
}

impl<T: Into<Self>> Add<T> for Rectangle {
    type Output = Self;

    fn add(self, other: T) -> Self {
        let other = other.into();
        Self {
            re: self.re + other.re,
            im: if other.is_real() { self.im } else { self.im + other.im },
        }
    }
}

impl<T: Into<Self>> Sub<T> for Rectangle {
    type Output = Self;

    fn sub(self, other: T) -> Self {
        self + -other.into()
    }
}

impl<T: Into<Self>> Mul<T> for Rectangle {
    type Output = Self;

    #[expect(clippy::suspicious_arithmetic_impl, reason = "a complex product is a sum of two")]
    fn mul(self, other: T) -> Self {
        let other = other.into();
        let by_real = self.scaled(other.re);
        if other.is_real() { by_real } else { by_real + self.scaled(other.im).times_i() }
    }
}

impl<T: Into<Self>> Div<T> for Rectangle {
    type Output = Self;

    fn div(self, other: T) -> Self {
        self.mul(other.into().recip())
    }
}
