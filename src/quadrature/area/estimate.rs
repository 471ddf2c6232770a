//! A value with what is known of its error: of the integrand at a point, or of an integral.

use crate::Complex64;
use crate::numeric::precise::compensated_sum;
use crate::numeric::{ZERO, modulus};
use crate::quadrature::Approximation;

/// Why there is no value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Fault {
    Undefined,
    Divergent,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct LocalEstimate {
    pub value: Complex64,
    /// The same for the integrand's modulus, roughly.
    pub size: f64,
    pub error: f64,
    /// The local point from which the fault, or most of the error, comes.
    pub place: Complex64,
    pub fault: Option<Fault>,
}

impl LocalEstimate {
    pub const NOTHING: Self = Self { value: ZERO, size: 0.0, error: 0.0, place: ZERO, fault: None };

    pub fn of_point(place: Complex64, value: Complex64, error: f64) -> Self {
        if !value.is_finite() {
            return Self::failed(Fault::Undefined, place);
        }
        let size = if value.im == 0.0 { value.re.abs() } else { modulus(value) };
        Self { value, size, error, place, fault: None }
    }

    pub fn failed(fault: Fault, place: Complex64) -> Self {
        Self { error: f64::INFINITY, place, fault: Some(fault), ..Self::NOTHING }
    }

    /// The same with a `bound` on what its samples may have missed. If there is no bound, no digit is sure.
    pub fn allowing_for(self, bound: f64) -> Self {
        let missed = if bound.is_finite() || self.size == 0.0 { bound } else { self.size };
        Self { error: self.error + missed, ..self }
    }

    /// Whether the integral is far smaller than that of the modulus.
    pub fn cancels(&self) -> bool {
        const CANCELLED: f64 = 0.1;
        modulus(self.value) < CANCELLED * self.size
    }

    pub fn approximation(&self) -> Approximation {
        Approximation { value: self.value, error: self.error, size: self.size, evaluations: 0 }
    }

    pub fn sum(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut worst = Self { error: -1.0, ..Self::NOTHING };
        let mut size = 0.0;
        let mut error = 0.0;
        let value = compensated_sum(parts.into_iter().map(|part| {
            if worst.fault.is_none() && (part.fault.is_some() || part.error > worst.error) {
                worst = part;
            }
            size += part.size;
            error += part.error;
            part.value
        }));
        Self { value, size, error, ..worst }
    }
}

/// The error that an integral may have.
#[derive(Clone, Copy, Debug)]
pub(super) struct Allowance {
    /// As a share of its size.
    pub relative: f64,
    /// What it may have however small it is.
    pub absolute: f64,
}

impl Allowance {
    pub fn of(self, size: f64) -> f64 {
        (self.relative * size).max(self.absolute)
    }
}
