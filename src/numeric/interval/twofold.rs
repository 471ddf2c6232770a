//! Real numbers to about 32 digits, with a bound on their error.
//!
//! Each is a double plus an interval. Knuth's two-sum and the fused multiply-add give the rounding error of an operation
//! exactly, and that goes into the interval. An operation gives `None` where those errors could underflow or overflow.

use super::Interval;
use std::f64::consts::{E, FRAC_PI_2, LN_2, PI};
use std::ops::{Add, Neg, Sub};
use std::sync::LazyLock;

/// The error of a smaller product may itself underflow.
const LEAST_EXACT: f64 = 1e-290;
/// The powers in a Taylor series. For an argument up to 0.8, the rest add up to under 1e-35.
const TERMS: usize = 30;
const REMAINDER: f64 = 1e-35;
/// The most factors of a whole power or a factorial.
pub(super) const MAX_FACTORS: u32 = 1000;

/// The number `value` plus a member of `tail`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Twofold {
    pub value: f64,
    pub tail: Interval,
}

impl From<f64> for Twofold {
    fn from(value: f64) -> Self {
        Self { value, tail: Interval::ZERO }
    }
}

impl Neg for Twofold {
    type Output = Self;

    fn neg(self) -> Self {
        Self { value: -self.value, tail: -self.tail }
    }
}

impl<T: Into<Self>> Add<T> for Twofold {
    type Output = Self;

    fn add(self, other: T) -> Self {
        let other = other.into();
        let sum = self.value + other.value;
        let taken = sum - self.value;
        let lost = (self.value - (sum - taken)) + (other.value - taken);
        Self::new(sum, self.tail + other.tail + lost)
    }
}

impl<T: Into<Self>> Sub<T> for Twofold {
    type Output = Self;

    fn sub(self, other: T) -> Self {
        self + -other.into()
    }
}

/// 1/k! from k = 0.
static INVERSE_FACTORIALS: LazyLock<Vec<Twofold>> = LazyLock::new(|| {
    let next = |last: &mut Twofold, k: usize| {
        last.over((k.max(1) as f64).into()).inspect(|&next| *last = next)
    };
    (0..TERMS).scan(1.0.into(), next).collect()
});

impl Twofold {
    pub const PI: Self = Self { value: PI, tail: Interval::around(1.224_646_799_147_353_2e-16) };
    pub const E: Self = Self { value: E, tail: Interval::around(1.445_646_891_729_250_2e-16) };
    pub const HALF_PI: Self =
        Self { value: FRAC_PI_2, tail: Interval::around(6.123_233_995_736_766e-17) };
    const LN_2: Self = Self { value: LN_2, tail: Interval::around(2.319_046_813_846_299_6e-17) };

    /// The same number, with as much of the `tail` in its value as that can take.
    fn new(value: f64, tail: Interval) -> Self {
        let better = value + Self { value, tail }.known_tail();
        Self { value: better, tail: tail + (Interval::from(value) - better) }
    }

    /// The tail if it is known to some digits, and 0 if it is only a bound.
    pub fn known_tail(self) -> f64 {
        if self.tail.width() < self.tail.middle().abs() { self.tail.middle() } else { 0.0 }
    }

    pub fn is_zero(self) -> bool {
        self == 0.0.into()
    }

    pub fn enclosure(self) -> Interval {
        let Interval { low, high } = self.tail + self.value;
        // A tail of one sign leaves the value as an end.
        Interval::new(
            if self.tail.low >= 0.0 { low.max(self.value) } else { low },
            if self.tail.high <= 0.0 { high.min(self.value) } else { high },
        )
    }

    /// A bound on the absolute value.
    pub(super) fn size(self) -> f64 {
        self.enclosure().abs().high
    }

    pub(super) fn give_or_take(self, doubt: f64) -> Self {
        Self { tail: self.tail + Interval::within(doubt), ..self }
    }

    /// The number, if it is exactly a whole one of moderate size.
    pub(super) fn as_whole(self) -> Option<i32> {
        let whole = self.value as i32;
        (self == f64::from(whole).into() && whole.unsigned_abs() < MAX_FACTORS).then_some(whole)
    }

    pub fn times(self, other: Self) -> Option<Self> {
        let product = self.value * other.value;
        let is_clear = product.abs() >= LEAST_EXACT || self.value == 0.0 || other.value == 0.0;
        let of_tails = self.tail * other.value + other.tail * self.enclosure();
        is_clear.then(|| Self::new(product, of_tails + self.value.mul_add(other.value, -product)))
    }

    pub fn over(self, other: Self) -> Option<Self> {
        let quotient = self.value / other.value;
        let is_clear = self.value.abs().min(quotient.abs()) >= LEAST_EXACT || self.value == 0.0;
        let remainder =
            self.tail - other.tail * quotient + (-quotient).mul_add(other.value, self.value);
        let divisor = other.enclosure();
        (is_clear && !divisor.contains(0.0)).then(|| Self::new(quotient, remainder / divisor))
    }

    /// √x = r + (x − r²)/(√x + r), for any r.
    pub fn sqrt(self) -> Option<Self> {
        let root = Some(self.value.sqrt()).filter(|_| self.enclosure().low > 0.0)?;
        let remainder = self - Self::from(root).times(root.into())?;
        Some(Self::new(root, remainder.enclosure() / (self.enclosure().sqrt() + root)))
    }

    /// The number as a whole multiple of a `unit`, and the rest.
    fn reduced(self, unit: Self) -> Option<(i32, Self)> {
        let count = Some((self.value / unit.value).round()).filter(|count| count.abs() < 1e9)?;
        let rest = self - unit.times(count.into())?;
        (rest.size() <= 0.8).then_some((count as i32, rest))
    }

    /// Σ xʲ/k!, for k = `first` + j·`step`.
    fn series(self, first: usize, step: usize) -> Option<Self> {
        let mut coefficients = INVERSE_FACTORIALS[first..].iter().step_by(step).rev();
        let sum = coefficients
            .try_fold(Self::from(0.0), |sum, &coefficient| Some(sum.times(self)? + coefficient))?;
        Some(if self.is_zero() { sum } else { sum.give_or_take(REMAINDER) })
    }

    pub fn exp(self) -> Option<Self> {
        let (doublings, rest) = self.reduced(Self::LN_2).filter(|(count, _)| count.abs() < 1000)?;
        rest.series(0, 1)?.times(libm::scalbn(1.0, doublings).into())
    }

    /// ln x = y + ln(1 + (x·e⁻ʸ − 1)), for any y. The second term is within the square of its argument from that.
    pub fn ln(self) -> Option<Self> {
        let guess = Self::from(self.value.ln());
        let excess = self.times((-guess).exp()?)? - 1.0;
        let size = Some(excess.enclosure().abs()).filter(|size| size.high < 0.5)?;
        Some(guess + Self { tail: excess.tail - size.square().hull(Interval::ZERO), ..excess })
    }

    pub fn pow(self, exponent: Self) -> Option<Self> {
        match exponent.as_whole() {
            Some(whole @ 0..) => (0..whole).try_fold(Self::from(1.0), |power, _| power.times(self)),
            _ => exponent.times(self.ln()?)?.exp(),
        }
    }

    /// sin(x + `quarters`·π/2).
    pub fn turned_sine(self, quarters: i32) -> Option<Self> {
        let (turns, rest) = self.reduced(Self::HALF_PI)?;
        let (quadrant, step) = ((turns + quarters).rem_euclid(4), -rest.times(rest)?);
        let value =
            if quadrant % 2 == 0 { rest.times(step.series(1, 2)?)? } else { step.series(0, 2)? };
        Some(if quadrant < 2 { value } else { -value })
    }
}
