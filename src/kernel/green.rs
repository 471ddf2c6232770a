//! The check that ∂W/∂z̄ = w throughout a domain.
//!
//! Comparing derivatives at points would miss a pole or a branch cut of W, either of which spoils the
//! rule. So the Cauchy–Green identity itself is tested on square cells. A cell that fails is split:
//! an integrable singularity then fails in a few cells by ever less, and nothing else does.

use super::antiderivative::Antiderivative;
use crate::geometry::Region;
use crate::numeric::gauss::gauss_legendre;
use crate::numeric::{I, ONE, ZERO, largest, modulus, place};
use crate::{Complex64, Result};

/// The half side, in the region's frame, at which splitting ends.
const SMALLEST: f64 = 2e-6;
/// Cells that cross the boundary are not split below this, since W may be anything outside.
const SMALLEST_ACROSS: f64 = 4e-3;
/// Smallest cells that may fail. An isolated singularity spoils a handful.
const MAX_FAILURES: usize = 100;
/// The mismatch that a cell is allowed, relative to its ∬|w| dA.
const RELATIVE: f64 = 1e-10;
/// Gauss points along each side of a cell.
const CELL_ORDER: usize = 10;

pub(crate) fn check(region: &Region, kernel: &dyn Antiderivative) -> Result<()> {
    if kernel.needs_domain() {
        return Ok(());
    }
    let frame = region.frame;
    let rule: Vec<(f64, f64)> = gauss_legendre(CELL_ORDER)
        .into_iter()
        .map(|(t, weight)| (2.0 * t - 1.0, 2.0 * weight))
        .collect();
    // The mismatch and its allowance. The factor exp(x/2) has every power of x in it,
    // so that a pole of any order shows.
    let test = |center: Complex64, half: f64| {
        let mut mismatch = ZERO;
        let (mut of_weight, mut of_data) = (0.0, 0.0);
        for &(s, u) in &rule {
            for &(t, v) in &rule {
                let x = Complex64::new(s, t);
                let term = kernel.weight(frame.world(center + x * half))
                    * (x / 2.0).exp()
                    * (u * v * half * half * frame.scale);
                mismatch += term;
                of_weight += modulus(term);
            }
            for side in [1.0.into(), I, (-1.0).into(), -I] {
                let x = side * Complex64::new(1.0, s);
                let data = kernel
                    .moment(0, frame, (center + x * half) * frame.scale)
                    .unwrap_or(f64::NAN.into());
                let term = data * (x / 2.0).exp() * side * (u * half / 2.0);
                mismatch -= term;
                of_data += modulus(term);
            }
        }
        let rounding = 64.0 * frame.rounding();
        (modulus(mismatch), (RELATIVE + rounding / half) * of_weight + rounding * of_data)
    };

    // Off centre, so that no symmetry puts a singularity on a cell's edge.
    let mut pending = vec![(Complex64::new(0.0317, -0.0419), 1.1)];
    let mut failures = 0;
    while let Some((center, half)) = pending.pop() {
        let (mismatch, allowed) = test(center, half);
        if mismatch <= allowed && allowed.is_finite() {
            continue;
        }
        let clear = region.clearance(center) > 1.42 * half;
        if (clear && !region.contains(center)) || (!clear && half < SMALLEST_ACROSS) {
            continue;
        }
        if half > SMALLEST {
            pending.extend(
                [1.0.into(), I, (-1.0).into(), -I]
                    .map(|turn| (center + turn * Complex64::new(half, half) / 2.0, half / 2.0)),
            );
            continue;
        }
        failures += 1;
        let near = place(frame.world(center));
        ensure!(
            failures <= MAX_FAILURES,
            Invalid,
            "∂W/∂z̄ is not the weight near {near}: the antiderivative is wrong, or has a pole, a branch cut or a kink in the domain"
        );
        // Around a bounded W the mismatch shrinks with the cell; around a pole it does not.
        let excess = |wider: f64| {
            let placings =
                [ONE, I, -ONE].map(|turn| test(center + turn * (0.3 * wider * half), wider * half));
            largest(placings.map(|(mismatch, allowed)| mismatch - allowed))
        };
        let shrinks = excess(100.0) <= 0.3 * excess(5000.0);
        ensure!(
            shrinks,
            Invalid,
            "the antiderivative W has a pole near {near}, in the domain; choose one that is bounded there"
        );
    }
    Ok(())
}
