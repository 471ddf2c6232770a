//! What rounding does to the samples of a grid, and to the integral of their interpolant.
//!
//! The error of a sample is a safe figure for that of their mean. Where a wave leaves a small integral it is too safe,
//! since the errors cancel as the values do. Their effect on the integral is then measured.

use super::chebyshev::TensorSeries;
use super::context::Context;
use super::grid::SampleGrid;
use super::patch::Patch;
use crate::Complex64;
use crate::formula::KnownErrors;
use crate::numeric::{largest, modulus};

/// The error of the integral is taken for this many times the largest of a few draws of it.
const SAFETY: f64 = 6.0;
/// The draws for each direction.
const DRAWS: usize = 4;

#[derive(Clone, Copy)]
pub(super) struct Rounding {
    /// The samples at which the formula's rounding is taken, with their places.
    probes: [(Complex64, Complex64); 3],
    /// The typical error of a sample, from the rounding of the formula and of its point.
    pub of_sample: f64,
}

/// The figure for the sample that counts most. A formula that cancels may be noisier where it is small, so two others
/// have a say too, if they agree.
fn typical([heaviest, first, second]: [f64; 3]) -> f64 {
    heaviest.max(first.min(second))
}

impl Rounding {
    /// For a `grid`, and two `others` of the integrand's samples with their places.
    pub fn on(
        context: &mut Context,
        grid: &SampleGrid,
        others: [(Complex64, Complex64); 2],
    ) -> Self {
        let heaviest = match context.integrand.has_lost_digits() {
            true => grid.heaviest(|u, value| context.integrand.noise_at(u, value)),
            false => grid.heaviest(|_, value| value.l1_norm()),
        };
        let probes = [heaviest, others[0], others[1]];
        let of_formula = typical(probes.map(|(u, value)| context.noise_at(u, value)));
        Self { probes, of_sample: of_formula + grid.position_noise() }
    }

    /// The error of the `integral` of the `grid`'s interpolant over a `patch` with this `area`, if the last coefficients are noise.
    pub fn measured(
        &self,
        context: &mut Context,
        patch: &Patch,
        grid: &SampleGrid,
        integral: Complex64,
        area: f64,
    ) -> f64 {
        let steady = typical(
            self.probes.map(|(u, value)| context.integrand.steady_noise_at(u, value, grid.extent)),
        );
        let samples = grid.degrees().iter().product::<usize>() as f64;
        let random = drawn_noise(&grid.series(), patch).max(self.of_sample * area / samples);
        SAFETY * random + 2.0 * of_constants(context, patch, grid, integral) + steady * area
    }
}

/// Noise is the same in the first coefficients as in the last, so the last in the place of the first are a draw of its integral.
fn drawn_noise(series: &TensorSeries, patch: &Patch) -> f64 {
    let draws =
        (0..2).flat_map(|axis| (0..DRAWS).map(move |skipped| series.last_as_first(axis, skipped)));
    largest(draws.map(|noise| modulus(noise.integral(&patch.arcs))))
}

/// The error from the rounding of the formula's constants, as far as that is known, by a finite difference.
fn of_constants(
    context: &mut Context,
    patch: &Patch,
    grid: &SampleGrid,
    integral: Complex64,
) -> f64 {
    let Some(KnownErrors { program, magnification }) = context.integrand.known_errors() else {
        return 0.0;
    };
    let own = context.integrand.replace_program(Some(program));
    let moved = grid.sampled_again(context).series().integral(&patch.arcs);
    context.integrand.replace_program(own);
    largest([modulus(moved - integral) / magnification])
}
