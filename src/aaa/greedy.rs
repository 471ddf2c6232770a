//! What the iterations have in common.

use super::barycentric::Barycentric;
use crate::numeric::{arg_largest, mean, scattered_phase};
use crate::{Complex64, Result};

/// A greedy iteration: each step adds a support point where the error is largest, or a few.
pub(crate) trait Greedy {
    /// Takes a step, or returns `false` when no support point is left to take.
    fn step(&mut self) -> Result<bool>;
    /// The largest error on the samples.
    fn error(&self) -> f64;
    /// The approximant of each set of values. They differ only in their values.
    fn forms(&self) -> &[Barycentric];
    fn form(&self) -> &Barycentric {
        &self.forms()[0]
    }
    /// The approximant of a degree that the last step reached or passed.
    fn form_of_degree(&self, _degree: usize) -> Barycentric {
        self.form().clone()
    }
}

/// The `k`th of some scattered factors, such as the entries of the fast iteration's vector b. A `real` one keeps clear of 0.
pub(super) fn phase(k: usize, real: bool) -> Complex64 {
    let phase = scattered_phase(k);
    if real { (phase.re + 0.5 * phase.re.signum()).into() } else { phase }
}

/// So many mixtures of all `sets` of values, or the sets themselves if there are no more. The factors are
/// scattered, so a mixture has every singularity of every set, and about their mean square error.
pub(crate) fn mixtures(
    sets: &[Vec<Complex64>],
    count: usize,
    is_real: bool,
) -> Vec<Vec<Complex64>> {
    if sets.len() <= count {
        return sets.into();
    }
    let share = (sets.len() as f64).sqrt().recip();
    let mixture = |k: usize| {
        let mut sum = vec![Complex64::ZERO; sets[0].len()];
        for (j, set) in sets.iter().enumerate() {
            let factor = phase(scrambled(j, k), is_real) * share;
            sum.iter_mut().zip(set).for_each(|(sum, value)| *sum += value * factor);
        }
        sum
    };
    (0..count).map(mixture).collect()
}

/// The index of the phase that a `set` has in a `mixture`. With phases that are linear in the set, the sum of a smooth
/// family would cancel. So it has a quadratic term that differs between mixtures, and a cube modulo a prime.
fn scrambled(set: usize, mixture: usize) -> usize {
    const PRIME: usize = 1009;
    (set + 1) * (set + 2) / 2 * (mixture + 1) + set * set * set % PRIME
}

/// The place of the first support point for some `values`. Each `variant` after 0 starts at another.
pub(super) fn first_support(values: &[Complex64], variant: usize) -> usize {
    match variant {
        0 => farthest_from_mean(values),
        _ => ((scattered_phase(variant).re + 1.0) / 2.0 * (values.len() - 1) as f64) as usize,
    }
}

/// The index of the value farthest from the mean.
pub(super) fn farthest_from_mean(values: &[Complex64]) -> usize {
    let mean = mean(values);
    arg_largest(values.iter().map(|f| (f - mean).norm_sqr())).map_or(0, |(index, _)| index)
}
