//! Tells when the greedy iteration has reached the noise of its data.
//!
//! An error that stays level is not enough: it does so too for as long as a small, quick oscillation
//! is unresolved, and then falls. But such a residual is smooth from one sample to the next, and noise is not.

use super::barycentric::Barycentric;
use super::samples::{Samples, size_of};
use crate::Complex64;
use crate::numeric::{largest, modulus};

/// The fewest steps without a gain that make a plateau. At high degree it takes a quarter of them all.
const PATIENCE: usize = 20;
/// A gain is a fall to this share of the error at the last one.
const GAIN: f64 = 0.5;
/// Above this relative error, nothing has been found that noise could be told from.
const SIGNAL: f64 = 0.05;
/// Samples at which the noise is measured, and the neighbours of each that it takes. A plateau
/// needs more samples than that.
const PROBES: usize = 48;
const NEIGHBOURS: usize = 6;
/// AAA interpolates noisy values, so its error levels off at some multiple of the noise, up to this.
const WITHIN_NOISE: f64 = 100.0;
/// The multiple is mostly under 10. Above this one, the iteration waits twice as long for a better step.
const NEAR_NOISE: f64 = 20.0;

/// The best approximant so far, and how long ago the error last fell.
pub(super) struct BestSoFar {
    pub best: Vec<Barycentric>,
    pub best_error: f64,
    error_at_gain: f64,
    degree_at_gain: usize,
    /// The noise in the residual of the best approximant, once it is measured.
    noise: Option<f64>,
}

impl BestSoFar {
    pub fn new() -> Self {
        Self {
            best: vec![],
            best_error: f64::INFINITY,
            error_at_gain: f64::INFINITY,
            degree_at_gain: 0,
            noise: None,
        }
    }

    pub fn record(&mut self, forms: &[Barycentric], error: f64) {
        if error < self.best_error {
            (self.best, self.best_error, self.noise) = (forms.into(), error, None);
        }
        if error < GAIN * self.error_at_gain {
            (self.error_at_gain, self.degree_at_gain) = (error, forms[0].degree());
        }
    }

    /// Whether the error has long stayed level, now that the iteration is at `degree`.
    pub fn is_level(&self, degree: usize) -> bool {
        degree >= self.degree_at_gain + PATIENCE.max(degree / 4)
    }

    /// Whether the error is level because nothing but noise is left of the `entries`.
    pub fn is_at_noise(&mut self, degree: usize, entries: &[Samples]) -> bool {
        if !self.is_level(degree) || self.best_error > SIGNAL * size_of(entries) {
            return false;
        }
        let measure =
            || largest(self.best.iter().zip(entries).map(|(form, entry)| noise(form, entry)));
        let noise = *self.noise.get_or_insert_with(measure);
        let has_waited = self.is_level((degree + self.degree_at_gain) / 2);
        self.best_error <= noise * if has_waited { WITHIN_NOISE } else { NEAR_NOISE }
    }
}

/// The size of the noise: how far the residual at a sample is from the polynomial through its neighbours.
fn noise(form: &Barycentric, samples: &Samples) -> f64 {
    let Samples { points, values, .. } = samples;
    let residual = |k: usize| form.evaluate(points[k]) - values[k];
    let roughness = |k: usize| {
        let mut others: Vec<_> = (0..points.len())
            .filter(|&j| j != k)
            .map(|j| ((points[j] - points[k]).norm_sqr(), j))
            .collect();
        others.select_nth_unstable_by(NEIGHBOURS - 1, |a, b| a.0.total_cmp(&b.0));
        let near = || others[..NEIGHBOURS].iter().map(|&(_, j)| j);
        let mut misfit = residual(k);
        let mut variance = 1.0;
        for j in near() {
            let factors = near()
                .filter(|&i| i != j)
                .map(|i| (points[k] - points[i]) / (points[j] - points[i]));
            let lagrange: Complex64 = factors.product();
            misfit -= lagrange * residual(j);
            variance += lagrange.norm_sqr();
        }
        modulus(misfit) / variance.sqrt()
    };
    let mut found: Vec<f64> =
        (0..points.len()).step_by(points.len().div_ceil(PROBES)).map(roughness).collect();
    // The upper quartile passes over a few kinks, and still sees noise that is not everywhere.
    found.sort_by(f64::total_cmp);
    found[found.len() * 3 / 4]
}
