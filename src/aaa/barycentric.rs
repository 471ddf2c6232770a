//! Rational functions in barycentric form.

use super::{Method, roots};
use crate::linalg::{Pack, dense::column_norm, sums};
use crate::number::{ZERO, largest, modulus};
use crate::{Complex64, Result};
use rayon::prelude::*;

/// Packs times terms from which an evaluation is shared among threads.
const PARALLEL_FROM: usize = 20_000;

/// r(z) = Σ wₖfₖ/(z − sₖ) ÷ Σ wₖ/(z − sₖ).
#[derive(Clone, Debug, Default)]
pub(crate) struct Barycentric {
    pub support: Vec<Complex64>,
    pub values: Vec<Complex64>,
    pub weights: Vec<Complex64>,
}

impl Barycentric {
    pub fn degree(&self) -> usize {
        self.support.len().saturating_sub(1)
    }

    pub(super) fn push(&mut self, point: Complex64, value: Complex64) {
        self.support.push(point);
        self.values.push(value);
    }

    pub(super) fn set_weights(&mut self, weights: Vec<Complex64>) {
        let norm = column_norm(&weights);
        self.weights = weights.into_iter().map(|w| w / norm).collect();
    }

    fn terms(&self) -> impl Iterator<Item = (Complex64, Complex64, Complex64)> {
        self.support.iter().zip(&self.values).zip(&self.weights).map(|((&s, &f), &w)| (s, f, w))
    }

    pub fn evaluate(&self, z: Complex64) -> Complex64 {
        let (mut above, mut below) = (ZERO, ZERO);
        for (s, f, w) in self.terms() {
            if z == s {
                return f;
            }
            let term = if z.is_infinite() { w } else { w.fdiv(z - s) };
            above += term * f;
            below += term;
        }
        above.fdiv(below)
    }

    /// r at many points, none of which may be a support point.
    pub fn evaluate_packs(&self, points: &[Pack]) -> Vec<Pack> {
        let terms: Vec<_> = self.terms().map(|(s, f, w)| [s, w * f, w]).collect();
        if points.len() * terms.len() < PARALLEL_FROM {
            return sums::quotients(points, &terms);
        }
        let parts: Vec<_> =
            points.par_chunks(32).map(|chunk| sums::quotients(chunk, &terms)).collect();
        parts.concat()
    }

    pub fn poles(&self, method: Method) -> Result<Vec<Complex64>> {
        roots::find(&self.support, &self.weights, method)
    }

    pub fn zeros(&self, method: Method) -> Result<Vec<Complex64>> {
        let numerator: Vec<_> = self.terms().map(|(_, f, w)| w * f).collect();
        let mut zeros = roots::find(&self.support, &numerator, method)?;
        if numerator.iter().any(|&a| a != ZERO) {
            zeros.extend(self.terms().filter(|&(_, f, w)| f == ZERO && w != ZERO).map(|(s, ..)| s));
        }
        Ok(zeros)
    }

    /// N(p)/D′(p) at a simple pole p of r = N/D.
    pub fn residue(&self, pole: Complex64) -> Complex64 {
        let above: Complex64 = self.terms().map(|(s, f, w)| w * f / (pole - s)).sum();
        let slope: Complex64 = self.terms().map(|(s, _, w)| -w / (pole - s).powi(2)).sum();
        if slope.is_finite() { above / slope } else { ZERO }
    }

    /// The largest error at a support point whose weight is nil. The form still returns fₖ exactly
    /// there, but the function around it does not tend to that value.
    pub(super) fn error_at_idle_support(&self) -> f64 {
        largest(self.terms().map(|(z, value, weight)| {
            let (mut above, mut below, mut size, mut gap) = (ZERO, ZERO, 0.0, f64::INFINITY);
            for (s, f, w) in self.terms().filter(|&(s, ..)| s != z) {
                let term = w / (z - s);
                (above, below) = (above + term * f, below + term);
                (size, gap) = (size + modulus(term), gap.min(modulus(z - s)));
            }
            let idle = modulus(weight) / gap < 16.0 * f64::EPSILON * size;
            if idle { modulus(above / below - value) } else { 0.0 }
        }))
    }
}
