//! Real numbers, with the operators of doubles.

use astro_float_num::{BigFloat, Consts, RoundingMode};
use std::cell::{Cell, RefCell};
use std::ops::{Add, Div, Mul, Neg, Sub};

const EVEN: RoundingMode = RoundingMode::ToEven;
/// Beyond e to this power, a number is as good as 0 or infinite for any double that it may meet.
const LARGEST_EXPONENT: f64 = 1e6;

thread_local! {
    static BITS: Cell<usize> = const { Cell::new(384) };
    static CONSTANTS: RefCell<Consts> = RefCell::new(Consts::new().unwrap());
}

pub fn bits() -> usize {
    BITS.get()
}

/// Does some `work` with so many `bits`.
pub fn with_bits<T>(bits: usize, work: impl FnOnce() -> T) -> T {
    let before = BITS.replace(bits);
    let result = work();
    BITS.set(before);
    result
}

#[derive(Clone, Debug, PartialEq, PartialOrd)]
pub struct Real(BigFloat);

impl From<f64> for Real {
    fn from(x: f64) -> Self {
        // The crate misreads subnormal numbers.
        const LIFT: f64 = 18_446_744_073_709_551_616.0;
        if x.is_subnormal() { Self::from(x * LIFT) / LIFT } else { Self(BigFloat::from_f64(x, 64)) }
    }
}

impl From<&Real> for Real {
    fn from(x: &Real) -> Self {
        x.clone()
    }
}

macro_rules! operators {
    ($($name:ident $method:ident),*) => {$(
        impl<T: Into<Real>> $name<T> for &Real {
            type Output = Real;

            fn $method(self, other: T) -> Real {
                Real(BigFloat::$method(&self.0, &other.into().0, bits(), EVEN))
            }
        }

        impl<T: Into<Real>> $name<T> for Real {
            type Output = Real;

            fn $method(self, other: T) -> Real {
                (&self).$method(other)
            }
        }
    )*};
}

operators!(Add add, Sub sub, Mul mul, Div div);

impl Neg for Real {
    type Output = Self;

    fn neg(self) -> Self {
        Self(BigFloat::neg(&self.0))
    }
}

impl std::iter::Sum for Real {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(0.0.into(), |sum, term| sum + term)
    }
}

impl Real {
    pub fn pi() -> Self {
        Self(CONSTANTS.with_borrow_mut(|constants| constants.pi(bits(), EVEN)))
    }

    /// The nearest double, or one next to it.
    pub fn to_f64(&self) -> f64 {
        match self.0.as_raw_parts() {
            Some((words, _, _, exponent, _)) => {
                let size = libm::scalbn(words.last().map_or(0.0, |&top| top as f64), exponent - 64);
                if self.is_negative() { -size } else { size }
            }
            None if self.0.is_nan() => f64::NAN,
            None => f64::INFINITY * if self.0.is_inf_neg() { -1.0 } else { 1.0 },
        }
    }

    /// About log₂ of its size.
    pub fn exponent(&self) -> i64 {
        self.0.exponent().filter(|_| !self.is_zero()).map_or(i32::MIN, |exponent| exponent).into()
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_zero()
    }

    pub fn is_negative(&self) -> bool {
        self.0.is_negative() && !self.is_zero()
    }

    pub fn abs(&self) -> Self {
        Self(self.0.abs())
    }

    pub fn floor(&self) -> Self {
        Self(self.0.floor())
    }

    /// max(x, 0)
    pub fn ramp(&self) -> Self {
        if self.is_negative() { 0.0.into() } else { self.clone() }
    }

    pub fn square(&self) -> Self {
        self * self
    }

    pub fn sqrt(&self) -> Self {
        Self(self.0.sqrt(bits(), EVEN))
    }

    fn through(&self, f: fn(&BigFloat, usize, RoundingMode, &mut Consts) -> BigFloat) -> Self {
        Self(
            CONSTANTS
                .with_borrow_mut(|constants| f(&self.0, bits(), RoundingMode::None, constants)),
        )
    }

    pub fn exp(&self) -> Self {
        let [low, high] = [-LARGEST_EXPONENT, LARGEST_EXPONENT].map(Self::from);
        Self(self.0.clamp(&low.0, &high.0)).through(BigFloat::exp)
    }

    pub fn ln(&self) -> Self {
        self.through(BigFloat::ln)
    }

    pub fn sin(&self) -> Self {
        self.through(BigFloat::sin)
    }

    pub fn cos(&self) -> Self {
        self.through(BigFloat::cos)
    }

    pub fn atan(&self) -> Self {
        self.through(BigFloat::atan)
    }

    /// A power of a number that is not negative.
    pub fn pow(&self, exponent: impl Into<Self>) -> Self {
        if self.is_zero() { self.clone() } else { (self.ln() * exponent).exp() }
    }

    /// The angle of the point (`x`, `self`), above −π and up to π.
    pub fn atan2(&self, x: &Self) -> Self {
        let half_turn = if self.is_negative() { -Self::pi() } else { Self::pi() };
        if self.abs() > x.abs() {
            half_turn / 2.0 - (x / self).atan()
        } else if x.is_zero() {
            0.0.into()
        } else {
            (self / x).atan() + if x.is_negative() { half_turn } else { 0.0.into() }
        }
    }
}
