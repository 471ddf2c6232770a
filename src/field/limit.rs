//! The gradient at a target on a boundary, where it may jump or be infinite.

use crate::Complex64;
use crate::numeric::{I, modulus};
use std::f64::consts::{FRAC_PI_2, TAU};
use std::ops::{Add, Mul};

/// The directions from which a limit may be taken.
const DIRECTIONS: usize = 16;
/// The first is this far from straight up, so that it runs along no side that a person would draw.
const TILT: f64 = 1.234e-2;
/// Corners cancel each other if no more than this share of them is left.
const CANCELLED: f64 = 1e-11;

/// The derivatives by ξ and by ξ̄.
#[derive(Clone, Copy, Default)]
pub(super) struct Slopes(pub [Complex64; 2]);

impl Slopes {
    /// The derivatives by x and by y.
    pub fn gradient(self) -> [Complex64; 2] {
        let [by_xi, by_conjugate] = self.0;
        [by_xi + by_conjugate, (by_xi - by_conjugate) * I]
    }
}

impl Add for Slopes {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self([self.0[0] + other.0[0], self.0[1] + other.0[1]])
    }
}

impl Mul<Complex64> for Slopes {
    type Output = Self;

    fn mul(self, factor: Complex64) -> Self {
        Self(self.0.map(|slope| slope * factor))
    }
}

/// What some bodies give as a target is approached from one direction.
#[derive(Clone, Copy, Default)]
pub(super) struct Limit {
    /// Without the term that diverges.
    pub slopes: Slopes,
    /// Whether the target is on the boundary of one of them, and whether the approach is from within such a one.
    pub touches: bool,
    pub is_covered: bool,
    /// The factor of the logarithm of the distance, and the sum of the sizes of its terms.
    pub divergence: Complex64,
    pub corners: f64,
}

impl Limit {
    /// With `other` times a `factor` added.
    pub fn plus(self, other: Self, factor: Complex64) -> Self {
        if factor == Complex64::ZERO {
            return self;
        }
        Self {
            slopes: self.slopes + other.slopes * factor,
            touches: self.touches || other.touches,
            is_covered: self.is_covered || other.is_covered,
            divergence: self.divergence + other.divergence * factor,
            corners: self.corners + other.corners * modulus(factor),
        }
    }

    /// The limit from outside all bodies whose boundary the target is on, or from above if they leave no outside.
    /// `from` gives it for a direction. There is none if it is infinite.
    pub fn chosen<E>(from: impl Fn(Complex64) -> Result<Self, E>) -> Result<Option<Slopes>, E> {
        let direction =
            |k: usize| Complex64::cis(FRAC_PI_2 - TILT + TAU * k as f64 / DIRECTIONS as f64);
        let first = from(direction(0))?;
        let mut limit = first;
        for k in 1..DIRECTIONS {
            if !limit.is_covered {
                break;
            }
            limit = from(direction(k))?;
        }
        let limit = if limit.is_covered { first } else { limit };
        Ok((modulus(limit.divergence) <= CANCELLED * limit.corners).then_some(limit.slopes))
    }
}
