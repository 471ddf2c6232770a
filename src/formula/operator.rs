//! The operations on two operands: their values and derivatives, at points and on rectangles.

use super::bessel::Bessel;
use super::functions::{as_real, divide, multiply, power};
use crate::Complex64;
use crate::numeric::interval::Rectangle;
use crate::numeric::{ZERO, modulus};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Operator {
    Add,
    Subtract,
    Multiply,
    /// A step function times anything. It is 0 where the step is, even if the other factor is undefined.
    Mask,
    Divide,
    Power,
    Min,
    Max,
    Atan2,
    Hypot,
    /// Of the order and the argument.
    Bessel(Bessel),
}

/// The operators that are written as functions.
pub(super) const NAMED: [(&str, Operator); 9] = [
    ("min", Operator::Min),
    ("max", Operator::Max),
    ("atan2", Operator::Atan2),
    ("hypot", Operator::Hypot),
    ("pow", Operator::Power),
    ("besselj", Operator::Bessel(Bessel::J)),
    ("bessely", Operator::Bessel(Bessel::Y)),
    ("besseli", Operator::Bessel(Bessel::I)),
    ("besselk", Operator::Bessel(Bessel::K)),
];

impl Operator {
    pub fn named(name: &str) -> Option<Self> {
        let name = if name == "arctan2" { "atan2" } else { name };
        NAMED.iter().find(|(known, _)| *known == name).map(|&(_, operator)| operator)
    }

    /// Its name, if its enclosures are no proof.
    pub fn unproved(self) -> Option<&'static str> {
        let is_it = |operator: Self| operator == self && matches!(self, Self::Bessel(_));
        NAMED.iter().find(|&&(_, operator)| is_it(operator)).map(|&(name, _)| name)
    }

    pub fn is_analytic(self) -> bool {
        !matches!(self, Self::Mask | Self::Min | Self::Max | Self::Atan2 | Self::Hypot)
    }

    /// The value. That of min, max and atan2 is NaN unless both operands are real.
    #[inline(always)]
    pub fn apply(self, a: Complex64, b: Complex64) -> Complex64 {
        let of_reals = |operation: fn(f64, f64) -> f64| {
            let (a, b) = (as_real(a), as_real(b));
            Complex64::from(if a.is_nan() || b.is_nan() { f64::NAN } else { operation(a, b) })
        };
        match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Mask if a == ZERO => ZERO,
            Self::Multiply | Self::Mask => multiply(a, b),
            Self::Divide => divide(a, b),
            Self::Power => power(a, b),
            Self::Min => of_reals(f64::min),
            Self::Max => of_reals(f64::max),
            // Adding 0 turns −0 into 0, which is above the cut and not on it.
            Self::Atan2 => of_reals(|y, x| (y + 0.0).atan2(x + 0.0)),
            Self::Hypot => modulus(Complex64::new(modulus(a), modulus(b))).into(),
            Self::Bessel(kind) => kind.value(a, b),
        }
    }

    /// The rate of change of the value, from the operands and their rates of change.
    #[cfg(feature = "plugins")]
    pub fn change(
        self,
        (a, da): (Complex64, Complex64),
        (b, db): (Complex64, Complex64),
    ) -> Complex64 {
        let value = self.apply(a, b);
        match self {
            Self::Add | Self::Subtract => self.apply(da, db),
            Self::Multiply => da * b + a * db,
            Self::Mask => self.apply(a, db),
            Self::Divide => divide(da - value * db, b),
            // Each part only where it acts: log a is infinite at 0, and so may aᵇ⁻¹ be.
            Self::Power => {
                let by_base =
                    if da == ZERO || b == ZERO { ZERO } else { b * power(a, b - 1.0) * da };
                by_base + if db == ZERO { ZERO } else { value * a.ln() * db }
            }
            Self::Min | Self::Max if value.re == a.re => da,
            Self::Min | Self::Max => db,
            Self::Atan2 => divide(b * da - a * db, a * a + b * b),
            Self::Bessel(kind) if da == ZERO => kind.slope(a, b) * db,
            Self::Bessel(_) => f64::NAN.into(),
            Self::Hypot if value == ZERO => ZERO,
            Self::Hypot => ((a.conj() * da + b.conj() * db).re / value.re).into(),
        }
    }

    pub fn enclose(self, a: Rectangle, b: Rectangle) -> Rectangle {
        match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply | Self::Mask => a * b,
            Self::Divide => a / b,
            Self::Power => a.pow(b),
            Self::Min => a.re.min(b.re).into(),
            Self::Max => a.re.max(b.re).into(),
            Self::Atan2 => a.re.atan2(b.re).into(),
            Self::Hypot => Rectangle { re: a.abs(), im: b.abs() }.abs().into(),
            Self::Bessel(kind) => kind.enclose(a, b),
        }
    }

    /// Encloses the rate of change of the `value`. It is unbounded where the value may jump.
    pub fn enclose_change(
        self,
        value: Rectangle,
        (a, da): (Rectangle, Rectangle),
        (b, db): (Rectangle, Rectangle),
    ) -> Rectangle {
        match self {
            Self::Add | Self::Subtract => self.enclose(da, db),
            Self::Multiply | Self::Mask => da * b + a * db,
            Self::Divide => (da - value * db) / b,
            Self::Power => match b.as_whole().filter(|_| db == Rectangle::ZERO) {
                Some(whole) => a.powi(whole.saturating_sub(1)) * b * da,
                None if a.crosses_cut() => Rectangle::ALL,
                // In this form a power above 1 keeps a bounded slope where its base is 0.
                None if db == Rectangle::ZERO => a.pow(b - 1.0) * b * da,
                None => value * (b * da / a + a.ln() * db),
            },
            Self::Min | Self::Max if a.re.meets(b.re) => da.hull(db).re.into(),
            Self::Min | Self::Max => {
                let takes_first = (a.re.high < b.re.low) == (self == Self::Min);
                if takes_first { da.re.into() } else { db.re.into() }
            }
            Self::Atan2 if a.re.contains(0.0) && b.re.low <= 0.0 => Rectangle::ALL,
            Self::Atan2 => ((b * da - a * db) / (a.square() + b.square())).re.into(),
            Self::Hypot => ((a.conj() * da + b.conj() * db).re / value.re).into(),
            Self::Bessel(kind) if kind.is_entire(a.re.low) || !b.crosses_cut() => {
                kind.enclose_slope(a, b) * db
            }
            Self::Bessel(_) => Rectangle::ALL,
        }
    }
}
