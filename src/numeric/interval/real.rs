//! Closed intervals of real numbers, with arithmetic that rounds outwards.

use std::ops::{Add, Div, Mul, Neg, Sub};

/// The real numbers from `low` to `high`. An infinite end means that there is no bound on that side.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Interval {
    pub low: f64,
    pub high: f64,
}

impl From<f64> for Interval {
    /// The number itself, or all numbers if it is not finite.
    fn from(x: f64) -> Self {
        if x.is_finite() { Self { low: x, high: x } } else { Self::ALL }
    }
}

impl Interval {
    pub const ZERO: Self = Self::new(0.0, 0.0);
    pub const ONE: Self = Self::new(1.0, 1.0);
    pub const ALL: Self = Self::new(f64::NEG_INFINITY, f64::INFINITY);

    pub const fn new(low: f64, high: f64) -> Self {
        Self { low, high }
    }

    /// The numbers within a unit in the last place of `x`.
    pub const fn around(x: f64) -> Self {
        Self::new(x.next_down(), x.next_up())
    }

    /// The numbers between `a` and `b`, in either order.
    pub fn between(a: f64, b: f64) -> Self {
        Self::new(a.min(b), a.max(b))
    }

    /// The numbers no farther than `radius` from 0.
    pub fn within(radius: f64) -> Self {
        Self::new(-radius, radius)
    }

    /// About the middle of a bounded interval.
    pub fn middle(self) -> f64 {
        self.low / 2.0 + self.high / 2.0
    }

    /// The width, rounded to nearest.
    pub fn width(self) -> f64 {
        self.high - self.low
    }

    pub fn contains(self, x: f64) -> bool {
        self.low <= x && x <= self.high
    }

    pub fn meets(self, other: Self) -> bool {
        self.low <= other.high && other.low <= self.high
    }

    pub fn hull(self, other: Self) -> Self {
        Self::new(self.low.min(other.low), self.high.max(other.high))
    }

    /// The common part of two intervals that meet.
    pub fn intersection(self, other: Self) -> Self {
        Self::new(self.low.max(other.low), self.high.min(other.high))
    }

    pub fn min(self, other: Self) -> Self {
        Self::new(self.low.min(other.low), self.high.min(other.high))
    }

    pub fn max(self, other: Self) -> Self {
        Self::new(self.low.max(other.low), self.high.max(other.high))
    }

    pub fn abs(self) -> Self {
        Self::new(self.low.max(-self.high).max(0.0), self.high.max(-self.low))
    }

    /// −1, 0 or 1.
    pub fn sign(self) -> Self {
        let sign = |x: f64| if x == 0.0 { 0.0 } else { x.signum() };
        Self::new(sign(self.low), sign(self.high))
    }

    pub fn square(self) -> Self {
        let size = self.abs();
        Self::new(product(size.low, size.low).low.max(0.0), product(size.high, size.high).high)
    }

    /// The roots of the members that are not negative.
    pub fn sqrt(self) -> Self {
        let root = |x: f64| match x.max(0.0).sqrt() {
            // Such a root has so few digits that its square is not rounded.
            root if f64::from(root as f32) == root
                && root * root == x.max(0.0)
                && root.is_finite() =>
            {
                root.into()
            }
            root => Self::around(root),
        };
        Self::new(root(self.low).low, root(self.high).high)
    }

    /// The reciprocals of the members other than 0.
    pub fn recip(self) -> Self {
        if self.low >= 0.0 && self.high > 0.0 {
            Self::new((1.0 / self.high).next_down().max(0.0), (1.0 / self.low.abs()).next_up())
        } else if self.high <= 0.0 && self.low < 0.0 {
            -(-self).recip()
        } else {
            Self::ALL
        }
    }

    pub fn powu(self, exponent: u32) -> Self {
        match exponent {
            0 => Self::ONE,
            1 => self,
            _ if exponent.is_multiple_of(2) => self.square().powu(exponent / 2),
            _ if self.low < 0.0 && self.high > 0.0 => {
                let below = Self::new(self.low, 0.0).powu(exponent);
                below.hull(Self::new(0.0, self.high).powu(exponent))
            }
            _ => self * self.powu(exponent - 1),
        }
    }
}

/// Encloses a + b. The sum is exact if it or a term is 0, and zeros must stay exact for a real
/// number to stay real.
fn sum(a: f64, b: f64) -> Interval {
    let sum = a + b;
    if sum == 0.0 || a == 0.0 || b == 0.0 { Interval::new(sum, sum) } else { Interval::around(sum) }
}

/// Encloses a·b. An infinite end stands for finite members, so 0 times it is 0.
fn product(a: f64, b: f64) -> Interval {
    if a == 0.0 || b == 0.0 { Interval::ZERO } else { Interval::around(a * b) }
}

impl Neg for Interval {
    type Output = Self;

    fn neg(self) -> Self {
        Self::new(-self.high, -self.low)
    }
}

impl<T: Into<Self>> Add<T> for Interval {
    type Output = Self;

    fn add(self, other: T) -> Self {
        let other = other.into();
        Self::new(sum(self.low, other.low).low, sum(self.high, other.high).high)
    }
}

impl<T: Into<Self>> Sub<T> for Interval {
    type Output = Self;

    fn sub(self, other: T) -> Self {
        self + -other.into()
    }
}

impl<T: Into<Self>> Mul<T> for Interval {
    type Output = Self;

    fn mul(self, other: T) -> Self {
        let other = other.into();
        let times = |a: f64| match a >= 0.0 {
            true => Self::new(product(a, other.low).low, product(a, other.high).high),
            false => Self::new(product(a, other.high).low, product(a, other.low).high),
        };
        if self.low == self.high { times(self.low) } else { times(self.low).hull(times(self.high)) }
    }
}

impl<T: Into<Self>> Div<T> for Interval {
    type Output = Self;

    fn div(self, other: T) -> Self {
        self.mul(other.into().recip())
    }
}
