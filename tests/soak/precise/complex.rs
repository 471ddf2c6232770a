//! Complex numbers and their principal branches. A real number lies above a cut along the real axis.

use super::Real;
use aaa_cubature::Complex64;
use std::ops::{Add, Div, Mul, Neg, Sub};

#[derive(Clone, Debug)]
pub struct Complex {
    pub re: Real,
    pub im: Real,
}

impl From<Complex64> for Complex {
    fn from(z: Complex64) -> Self {
        Self { re: z.re.into(), im: z.im.into() }
    }
}

impl<T: Into<Real>> From<T> for Complex {
    fn from(x: T) -> Self {
        Self { re: x.into(), im: 0.0.into() }
    }
}

impl From<&Complex> for Complex {
    fn from(z: &Complex) -> Self {
        z.clone()
    }
}

macro_rules! operators {
    ($($name:ident $method:ident |$a:ident, $b:ident| $value:expr;)*) => {$(
        impl<T: Into<Complex>> $name<T> for &Complex {
            type Output = Complex;

            fn $method(self, other: T) -> Complex {
                let ($a, $b): (_, Complex) = (self, other.into());
                $value
            }
        }

        impl<T: Into<Complex>> $name<T> for Complex {
            type Output = Complex;

            fn $method(self, other: T) -> Complex {
                (&self).$method(other)
            }
        }
    )*};
}

operators! {
    Add add |a, b| Complex { re: &a.re + b.re, im: &a.im + b.im };
    Sub sub |a, b| Complex { re: &a.re - b.re, im: &a.im - b.im };
    Mul mul |a, b| Complex { re: &a.re * &b.re - &a.im * &b.im, im: &a.re * b.im + &a.im * b.re };
    Div div |a, b| a.over(&b);
}

impl Neg for Complex {
    type Output = Self;

    fn neg(self) -> Self {
        Self { re: -self.re, im: -self.im }
    }
}

impl Complex {
    fn over(&self, other: &Self) -> Self {
        if other.im.is_zero() {
            return Self { re: &self.re / &other.re, im: &self.im / &other.re };
        }
        (self * other.conj()) / (other.re.square() + other.im.square())
    }

    pub fn rounded(&self) -> Complex64 {
        Complex64::new(self.re.to_f64(), self.im.to_f64())
    }

    /// About log₂ of its size.
    pub fn exponent(&self) -> i64 {
        self.re.exponent().max(self.im.exponent())
    }

    pub fn conj(&self) -> Self {
        Self { re: self.re.clone(), im: -self.im.clone() }
    }

    pub fn times_i(&self) -> Self {
        Self { re: -self.im.clone(), im: self.re.clone() }
    }

    pub fn over_i(&self) -> Self {
        -self.times_i()
    }

    pub fn abs(&self) -> Real {
        if self.im.is_zero() { self.re.abs() } else { (self.re.square() + self.im.square()).sqrt() }
    }

    pub fn arg(&self) -> Real {
        self.im.atan2(&self.re)
    }

    pub fn exp(&self) -> Self {
        Self { re: self.im.cos(), im: self.im.sin() } * self.re.exp()
    }

    pub fn ln(&self) -> Self {
        Self { re: self.abs().ln(), im: self.arg() }
    }

    pub fn pow(&self, exponent: impl Into<Self>) -> Self {
        (self.ln() * exponent).exp()
    }

    pub fn sqrt(&self) -> Self {
        let larger = ((self.abs() + self.re.abs()) / 2.0).sqrt();
        let smaller = if larger.is_zero() { larger.clone() } else { self.im.abs() / &larger / 2.0 };
        let (re, im) = if self.re.is_negative() { (smaller, larger) } else { (larger, smaller) };
        Self { re, im: if self.im.is_negative() { -im } else { im } }
    }

    pub fn sinh(&self) -> Self {
        (self.exp() - (-self.clone()).exp()) / 2.0
    }

    pub fn cosh(&self) -> Self {
        (self.exp() + (-self.clone()).exp()) / 2.0
    }

    pub fn sin(&self) -> Self {
        self.times_i().sinh().over_i()
    }

    pub fn cos(&self) -> Self {
        self.times_i().cosh()
    }

    pub fn asinh(&self) -> Self {
        (self + (self * self + 1.0).sqrt()).ln()
    }

    pub fn asin(&self) -> Self {
        self.times_i().asinh().over_i()
    }

    pub fn acosh(&self) -> Self {
        (self + (self + 1.0).sqrt() * (self - 1.0).sqrt()).ln()
    }

    pub fn atanh(&self) -> Self {
        ((self + 1.0).ln() - (-self.clone() + 1.0).ln()) / 2.0
    }
}
