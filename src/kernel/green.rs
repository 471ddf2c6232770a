//! The check that ∂W/∂z̄ = w throughout a domain.
//!
//! Comparing derivatives at points would miss a pole or a branch cut of W, and either spoils the rule. So we test
//! the Cauchy–Green identity ∬ f·w dA = (1/2i)∮ f·W dz itself, by Gauss quadrature on the squares of a quadtree.
//! A square that fails is quartered. If w only has an integrable singularity, a few of the smallest squares fail,
//! and by ever less as they shrink. A wrong W fails on many, and a pole of W by as much on every square around it.

use super::antiderivative::Antiderivative;
use crate::geometry::Region;
use crate::numeric::gauss::gauss_legendre;
use crate::numeric::{I, ONE, ZERO, largest, modulus, place};
use crate::{Complex64, Frame, Result};

/// The square around the whole region. It is off centre, so that no symmetry puts a singularity on an edge.
const WHOLE: UprightSquare =
    UprightSquare { center: Complex64::new(0.0317, -0.0419), half_side: 1.1 };
/// The half side, in the region's frame, at which quartering ends.
const SMALLEST: f64 = 2e-6;
/// Squares that cross the boundary are not quartered below this, since W may be anything outside.
const SMALLEST_ACROSS: f64 = 4e-3;
/// Smallest squares that may fail. An isolated singularity spoils a handful.
const MAX_FAILURES: usize = 100;
/// The mismatch that a square is allowed, relative to its ∬|w| dA.
const RELATIVE: f64 = 1e-10;
/// The error of a value of w or W, in roundings of its point.
const ROUNDINGS: f64 = 64.0;
/// Gauss points along each side of a square.
const ORDER: usize = 10;
/// The outward normals of a square's sides.
const NORMALS: [Complex64; 4] = [ONE, I, Complex64::new(-1.0, 0.0), Complex64::new(0.0, -1.0)];

/// An upright square in a region's local coordinates.
#[derive(Clone, Copy)]
struct UprightSquare {
    center: Complex64,
    half_side: f64,
}

impl UprightSquare {
    fn quarters(self) -> [Self; 4] {
        let half_side = self.half_side / 2.0;
        NORMALS.map(|turn| Self {
            center: self.center + turn * Complex64::new(half_side, half_side),
            half_side,
        })
    }

    /// Whether a failure here says nothing, because the square is outside the region or small and across its boundary.
    fn is_excused(self, region: &Region) -> bool {
        let crosses_boundary = region.clearance(self.center) <= 1.42 * self.half_side;
        if crosses_boundary {
            self.half_side < SMALLEST_ACROSS
        } else {
            !region.contains(self.center)
        }
    }
}

/// The two sides of the identity for one kernel.
struct Identity<'a> {
    kernel: &'a dyn Antiderivative,
    frame: Frame,
    /// The Gauss rule on [−1, 1].
    rule: Vec<(f64, f64)>,
}

impl Identity<'_> {
    /// By how much more than is allowed the two sides differ on a `square`. It is NaN if a value is not finite.
    ///
    /// f is exp(u/2), with u running over [−1, 1]². That has every power of u in it, so a pole of any order shows.
    fn excess(&self, UprightSquare { center, half_side }: UprightSquare) -> f64 {
        let Self { kernel, frame, rule } = self;
        let f = |u: Complex64| (u / 2.0).exp();
        let mut mismatch = ZERO;
        let (mut area_size, mut boundary_size) = (0.0, 0.0);
        for &(s, weight_of_s) in rule {
            for &(t, weight_of_t) in rule {
                let u = Complex64::new(s, t);
                let area = weight_of_s * weight_of_t * half_side * half_side * frame.scale;
                let term = kernel.weight(frame.world(center + u * half_side)) * f(u) * area;
                mismatch += term;
                area_size += modulus(term);
            }
            for normal in NORMALS {
                let u = normal * Complex64::new(1.0, s);
                let data = kernel
                    .moment(0, *frame, (center + u * half_side) * frame.scale)
                    .unwrap_or(f64::NAN.into());
                let term = data * f(u) * normal * (weight_of_s * half_side / 2.0);
                mismatch -= term;
                boundary_size += modulus(term);
            }
        }
        let rounding = ROUNDINGS * frame.rounding();
        let allowed = (RELATIVE + rounding / half_side) * area_size + rounding * boundary_size;
        if allowed.is_finite() { modulus(mismatch) - allowed } else { f64::NAN }
    }

    /// Whether W has a pole at a smallest `square` that fails. Around a bounded W the mismatch shrinks with the
    /// square, and around a pole it does not. Each size is tried in three places, in case the terms cancel in one.
    fn has_pole_at(&self, square: UprightSquare) -> bool {
        const SMALL: f64 = 100.0;
        const LARGE: f64 = 5000.0;
        const LEAST_SHRINKAGE: f64 = 0.3;
        let excess_when_grown = |factor: f64| {
            let half_side = factor * square.half_side;
            let shifted = |direction: Complex64| UprightSquare {
                center: square.center + direction * (0.3 * half_side),
                half_side,
            };
            largest([ONE, I, -ONE].map(|direction| self.excess(shifted(direction))))
        };
        excess_when_grown(SMALL) > LEAST_SHRINKAGE * excess_when_grown(LARGE)
    }
}

/// Refuses a `kernel` whose W is no antiderivative of its w on the `region`. A computed W needs no check.
pub(crate) fn check(region: &Region, kernel: &dyn Antiderivative) -> Result<()> {
    if kernel.needs_domain() {
        return Ok(());
    }
    let rule = gauss_legendre(ORDER)
        .into_iter()
        .map(|(t, weight)| (2.0 * t - 1.0, 2.0 * weight))
        .collect();
    let identity = Identity { kernel, frame: region.frame, rule };
    let mut pending = vec![WHOLE];
    let mut failures = 0;
    while let Some(square) = pending.pop() {
        if identity.excess(square) <= 0.0 || square.is_excused(region) {
            continue;
        } else if square.half_side > SMALLEST {
            pending.extend(square.quarters());
            continue;
        }
        failures += 1;
        let z = region.frame.world(square.center);
        ensure!(
            failures <= MAX_FAILURES,
            Invalid as NotAnalytic,
            at z,
            "∂W/∂z̄ is not the weight near {}: the antiderivative is wrong, or has a pole, a branch cut or a kink in the domain",
            place(z)
        );
        ensure!(
            !identity.has_pole_at(square),
            Invalid as NotAnalytic,
            at z,
            "the antiderivative W has a pole near {}, in the domain; choose one that is bounded there",
            place(z)
        );
    }
    Ok(())
}
