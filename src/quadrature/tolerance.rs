//! When an integral is accurate enough. Every route, and every sum of integrals, is judged here.

use crate::Complex64;
use crate::numeric::{EPS, modulus};

/// A value under this share of ∬|f·w| nearly vanishes: at the default tolerance, rounding alone would keep
/// it from its relative accuracy.
const NEARLY_ZERO: f64 = 1e-4;

/// What samples show of a feature that they do not resolve may be only its flank, and this many times smaller than its effect.
pub(crate) const HIDDEN_BY_FLANK: f64 = 1e3;

/// The value of an integral, with what is needed to judge it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Approximation {
    pub value: Complex64,
    /// An indicator of the absolute error.
    pub error: f64,
    /// Roughly ∬|f·w| dA. Where that is not known, any lower bound will do.
    pub size: f64,
    pub evaluations: usize,
}

impl Approximation {
    /// Whether it is beyond both errors from an `other` value for the same integral.
    pub fn contradicts(&self, other: &Self) -> bool {
        modulus(self.value - other.value) > self.error + other.error
    }

    /// The integral of the sum with an `other` integrand.
    pub fn plus(self, other: Self) -> Self {
        let value = self.value + other.value;
        let error = self.error + other.error + EPS * modulus(value);
        Self {
            value,
            error,
            size: (modulus(value) - error).max(0.0),
            evaluations: self.evaluations.max(other.evaluations),
        }
    }
}

/// An integral may have either error, whichever is larger.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tolerance {
    pub relative: f64,
    pub absolute: f64,
}

impl Tolerance {
    /// An error that underflows is always allowed.
    pub fn new(relative: f64, absolute: f64) -> Self {
        Self { relative, absolute: absolute.max(f64::MIN_POSITIVE) }
    }

    /// The tolerance of the integral times a `factor`.
    pub fn times(self, factor: f64) -> Self {
        Self { absolute: self.absolute * factor, ..self }
    }

    /// The error that is allowed. It is relative to the value, or to ∬|f·w| if the value nearly vanishes.
    pub fn allowed(self, &Approximation { value, error, size, .. }: &Approximation) -> f64 {
        let nearly_vanishes = modulus(value) <= error.max(NEARLY_ZERO * size);
        self.absolute.max(self.relative * if nearly_vanishes { size } else { modulus(value) })
    }

    /// Whether the integral has converged.
    pub fn is_met(self, integral: &Approximation) -> bool {
        integral.error <= self.allowed(integral)
    }

    /// The error to aim at. A small value that is known not to be 0 gets as many digits as rounding allows.
    pub fn goal(self, integral: &Approximation) -> f64 {
        const ROUNDING: f64 = 1e-14;
        let &Approximation { value, error, size, .. } = integral;
        let allowed = self.allowed(integral);
        if modulus(value) <= error {
            allowed
        } else {
            allowed.min((self.relative * modulus(value)).max(ROUNDING * size).max(self.absolute))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_value_that_nearly_vanishes_is_measured_against_the_size() {
        let is_met = |value: f64, error: f64| {
            Tolerance::new(1e-10, 0.0).is_met(&Approximation {
                value: value.into(),
                error,
                size: 1.0,
                evaluations: 0,
            })
        };
        assert!(is_met(1e-2, 0.9e-12) && !is_met(1e-2, 1.1e-12));
        assert!(is_met(1e-5, 0.9e-10) && is_met(0.0, 0.9e-10) && !is_met(0.0, 1.1e-10));
        assert!(!is_met(1.0, f64::NAN) && !is_met(1.0, f64::INFINITY));
    }
}
