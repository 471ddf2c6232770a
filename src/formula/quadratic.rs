//! Polynomials of degree 2 in x and y, whose coefficients have about 32 digits and a bound on their error.
//!
//! That many digits find the centre of x² − 2ax + a² exactly, even for an a in map coordinates.

use super::constant::Coefficient;
use crate::numeric::precise::QUAD_EPS;
use qd::Quad;
use std::ops::{Add, Div, Mul, Neg, Sub};

impl Coefficient {
    pub(super) fn size(self) -> f64 {
        self.value.0.abs()
    }

    /// Whether it is known to be 0.
    pub(super) fn is_zero(self) -> bool {
        self.value.0 == 0.0 && self.error == 0.0
    }

    /// Whether it may be 0.
    pub(super) fn may_vanish(self) -> bool {
        self.size() <= self.error
    }

    /// What an operation on it and an `other` rounds off a result of this `size`. That of two doubles is exact.
    fn rounding(self, other: Self, size: f64) -> f64 {
        if self.value.1 == 0.0 && other.value.1 == 0.0 { 0.0 } else { QUAD_EPS * size }
    }
}

impl From<f64> for Coefficient {
    fn from(x: f64) -> Self {
        Self { value: x.into(), error: 0.0 }
    }
}

impl Neg for Coefficient {
    type Output = Self;

    fn neg(self) -> Self {
        Self { value: -self.value, ..self }
    }
}

impl Add for Coefficient {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return if self.is_zero() { other } else { self };
        }
        let error = self.error + other.error + self.rounding(other, self.size() + other.size());
        Self { value: self.value + other.value, error }
    }
}

impl Sub for Coefficient {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Coefficient {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return Self::ZERO;
        }
        let value = self.value * other.value;
        let carried = self.error * (other.size() + other.error) + other.error * self.size();
        // A product that underflows must not pass for an exact one.
        let lost = if value.0.abs() < f64::MIN_POSITIVE.sqrt() { f64::MIN_POSITIVE } else { 0.0 };
        Self { value, error: carried + lost + self.rounding(other, value.0.abs()) }
    }
}

impl Div for Coefficient {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        if self.is_zero() || (other.value == Quad::ONE && other.error == 0.0) {
            return self;
        }
        let value = self.value / other.value;
        let carried =
            (self.error + value.0.abs() * other.error) / (other.size() - other.error).max(0.0);
        Self { value, error: carried + 2.0 * QUAD_EPS * value.0.abs() }
    }
}

/// A real polynomial, by its coefficients of 1, x, y, x², xy and y².
#[derive(Clone, Copy)]
pub(super) struct Quadratic(pub [Coefficient; 6]);

impl Quadratic {
    pub const ZERO: Self = Self([Coefficient::ZERO; 6]);

    pub fn constant(value: Coefficient) -> Self {
        let mut constant = Self::ZERO;
        constant.0[0] = value;
        constant
    }

    /// `origin` plus x for the `axis` 0, or plus y for 1.
    pub fn coordinate(origin: f64, axis: usize) -> Self {
        let mut coordinate = Self::constant(origin.into());
        coordinate.0[1 + axis] = 1.0.into();
        coordinate
    }

    pub fn is_zero(&self) -> bool {
        self.0.iter().all(|term| term.is_zero())
    }

    /// Adds `sign` times the product of `a` and `b`, whose degrees add up to 2 at most.
    pub fn add_product(&mut self, sign: f64, a: &Self, b: &Self) {
        for (j, &first) in a.0.iter().enumerate().filter(|(_, term)| !term.is_zero()) {
            for (k, &second) in b.0.iter().enumerate().filter(|(_, term)| !term.is_zero()) {
                // x·x, x·y and y·y come after the three terms of lower degree.
                let place = j + k + usize::from(j > 0 && k > 0);
                let product = first * second;
                self.0[place] = self.0[place] + if sign < 0.0 { -product } else { product };
            }
        }
    }

    /// Adds `sign` times an `other`.
    pub fn add_signed(&mut self, sign: f64, other: &Self) {
        for (own, &term) in self.0.iter_mut().zip(&other.0) {
            *own = *own + if sign < 0.0 { -term } else { term };
        }
    }
}
