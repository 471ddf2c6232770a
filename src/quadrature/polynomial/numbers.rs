//! The kinds of number in which a polynomial is evaluated.
//!
//! Two of them carry a running error bound (Higham, *Accuracy and Stability of Numerical Algorithms*, 2002, §3.3).

use crate::formula::Coefficient;
use crate::numeric::precise::QUAD_EPS;
use crate::numeric::{EPS, SUBNORMAL};
use qd::Quad;
use std::array::from_fn;
use std::ops::{Add, Mul, Sub};

/// Under this, the rounding of a product in double-double is no longer relative to it.
const NEAR_UNDERFLOW: f64 = 1e-290;

/// Triangles that are integrated side by side.
pub(super) const LANES: usize = 8;

/// A double for each of several triangles.
#[derive(Clone, Copy, Default)]
pub(super) struct Lanes(pub [f64; LANES]);

impl Lanes {
    #[inline(always)]
    pub fn all(value: f64) -> Self {
        Self([value; LANES])
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        Self(self.0.map(f64::abs))
    }

    pub fn sum(self) -> f64 {
        self.0.iter().sum()
    }
}

impl From<Coefficient> for Lanes {
    #[inline(always)]
    fn from(coefficient: Coefficient) -> Self {
        Self::all(coefficient.value.0)
    }
}

macro_rules! lane_by_lane {
    ($($name:ident $method:ident),*) => {$(
        impl $name for Lanes {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(from_fn(|lane| self.0[lane].$method(other.0[lane])))
            }
        }
    )*};
}

lane_by_lane!(Add add, Sub sub, Mul mul);

/// A number, or a set of them, whose operations round.
pub(super) trait Rounded:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self>
{
    /// The rounding error of one operation, relative to its operands.
    const UNIT: f64;

    /// The largest modulus.
    fn magnitude(self) -> f64;
}

impl Rounded for Quad {
    const UNIT: f64 = QUAD_EPS;

    fn magnitude(self) -> f64 {
        self.0.abs()
    }
}

/// The doubles within `radius` of `middle`, which stand for a polynomial's values on a whole rectangle.
#[derive(Clone, Copy)]
pub(super) struct Range {
    pub middle: f64,
    pub radius: f64,
}

impl Rounded for Range {
    const UNIT: f64 = EPS / 2.0;

    fn magnitude(self) -> f64 {
        self.middle.abs() + self.radius
    }
}

impl Add for Range {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { middle: self.middle + other.middle, radius: self.radius + other.radius }
    }
}

impl Sub for Range {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self { middle: self.middle - other.middle, radius: self.radius + other.radius }
    }
}

impl Mul for Range {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let radius = self.middle.abs() * other.radius + self.radius * other.magnitude();
        Self { middle: self.middle * other.middle, radius }
    }
}

/// A `value` with a bound on the rounding `error` that has gathered in it.
#[derive(Clone, Copy)]
pub(super) struct Tracked<T> {
    pub value: T,
    pub error: f64,
}

impl From<Coefficient> for Tracked<Quad> {
    fn from(Coefficient { value, error }: Coefficient) -> Self {
        Self { value, error }
    }
}

impl From<Coefficient> for Tracked<Range> {
    fn from(Coefficient { value, error }: Coefficient) -> Self {
        Self { value: Range { middle: value.0, radius: 0.0 }, error: error + value.1.abs() }
    }
}

impl<T: Rounded> Tracked<T> {
    #[inline(always)]
    fn summed_with(self, other: Self, value: T) -> Self {
        let rounding = T::UNIT * (self.value.magnitude() + other.value.magnitude());
        Self { value, error: self.error + other.error + rounding }
    }
}

impl<T: Rounded> Add for Tracked<T> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        self.summed_with(other, self.value + other.value)
    }
}

impl<T: Rounded> Sub for Tracked<T> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self.summed_with(other, self.value - other.value)
    }
}

impl<T: Rounded> Mul for Tracked<T> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let (a, b) = (self.value.magnitude(), other.value.magnitude());
        let underflow = if a * b < NEAR_UNDERFLOW && a + self.error > 0.0 && b + other.error > 0.0 {
            4.0 * SUBNORMAL
        } else {
            0.0
        };
        let error = (a + self.error) * other.error + b * self.error + T::UNIT * a * b + underflow;
        Self { value: self.value * other.value, error }
    }
}
