//! The gradient at a target on a boundary, where it may jump or be infinite.

use crate::Complex64;
use crate::numeric::{I, modulus};
use std::f64::consts::{FRAC_PI_2, TAU};
use std::ops::{Add, Mul};
use std::sync::LazyLock;

/// The directions from which a limit may be taken.
pub(super) const DIRECTIONS: usize = 16;
/// The first is this far from straight up, so that it runs along no side that a person would draw.
const TILT: f64 = 1.234e-2;
/// Corners cancel each other if no more than this share of them is left, besides what the rounding of their
/// sides and densities explains. That excuses no more than the second share.
const CANCELLED: [f64; 2] = [1e-11, 1e-6];
/// Once one side takes a target to be on it, so do all within this multiple of its distance. Else rounding might put
/// the target in both of two neighbours, or in neither.
const WIDENING: f64 = 4.0;

/// The derivatives by ξ and by ξ̄.
#[derive(Clone, Copy, Default)]
pub(super) struct Slopes(pub [Complex64; 2]);

impl Slopes {
    /// The derivatives by x and by y.
    fn gradient(self) -> [Complex64; 2] {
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

/// A target, with the way in which it is reached if it is on a boundary.
#[derive(Clone, Copy)]
pub(super) struct Approach {
    pub target: Complex64,
    pub direction: Complex64,
    /// A side within this distance counts as passing through the target, as does any within its own rounding.
    pub gap: f64,
}

impl Approach {
    /// From the direction with this number. The first is from above.
    pub fn new(target: Complex64, direction: usize, gap: f64) -> Self {
        static ALL: LazyLock<[Complex64; DIRECTIONS]> = LazyLock::new(|| {
            std::array::from_fn(|k| {
                Complex64::cis(FRAC_PI_2 - TILT + TAU * k as f64 / DIRECTIONS as f64)
            })
        });
        Self { target, direction: ALL[direction], gap: WIDENING * gap }
    }
}

/// What some bodies give at the end of an approach.
#[derive(Clone, Copy, Default)]
pub(super) struct Limit {
    /// Without the term that diverges.
    pub slopes: Slopes,
    /// If the target is on the boundary of one of them, the distance within which that cannot tell its sides apart.
    pub gap: Option<f64>,
    /// Whether the approach is from within such a body.
    pub is_covered: bool,
    /// 2i times the factor of the logarithm of the distance, and how much of that may be rounding.
    pub divergence: Complex64,
    pub doubt: f64,
}

impl Limit {
    /// Adds a corner's `divergence`, whose terms have this `size`, and may be off by this `share` of it.
    pub fn add_corner(&mut self, divergence: Complex64, size: f64, share: f64) {
        self.divergence += divergence;
        self.doubt += size * (CANCELLED[0] + share.min(CANCELLED[1]));
    }

    pub fn touch(&mut self, gap: f64) {
        self.gap = Some(self.gap.map_or(gap, |own| own.max(gap)));
    }

    /// Adds another, times a `factor`. A body whose factor is 0 still has a boundary.
    #[inline]
    pub fn add(&mut self, other: Self, factor: Complex64) {
        self.slopes = self.slopes + other.slopes * factor;
        if let Some(gap) = other.gap {
            self.touch(gap);
            self.is_covered |= other.is_covered;
            self.divergence += other.divergence * factor;
            self.doubt += other.doubt * modulus(factor);
        }
    }

    /// The derivatives by x and by y, unless they are infinite.
    pub fn gradient(self) -> Option<[Complex64; 2]> {
        (self.gap.is_none() || modulus(self.divergence) <= self.doubt)
            .then(|| self.slopes.gradient())
    }
}

impl From<Slopes> for Limit {
    fn from(slopes: Slopes) -> Self {
        Self { slopes, ..Self::default() }
    }
}
