//! Rational functions in barycentric form.

use super::method::Method;
use super::roots;
use crate::numeric::linalg::{Pack, dense::column_norm, pack, sums, unpack};
use crate::numeric::{ZERO, arg_largest, largest, modulus};
use crate::{Complex64, Result};
use rayon::prelude::*;

/// Packs times terms from which an evaluation is shared among threads.
const PARALLEL_FROM: usize = 20_000;

/// Squared moduli by which a plain complex division neither overflows nor underflows.
const SAFE_SQUARES: std::ops::Range<f64> = 1e-200..1e200;

/// r(z) = Σ wₖfₖ/(z − sₖ) ÷ Σ wₖ/(z − sₖ).
#[derive(Clone, Debug, Default, PartialEq)]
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

    /// Weights that include the newest support point, and keep the denominator as it was.
    ///
    /// Where many weights interpolate the samples, those nearest to these have no spurious pole.
    pub(super) fn weights_with_the_same_poles(&self) -> Vec<Complex64> {
        let newest = self.support[self.degree()];
        let mut weights: Vec<_> = self.terms().map(|(s, _, w)| w / (s - newest)).collect();
        weights.push(-weights.iter().sum::<Complex64>());
        weights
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

    /// r at any points.
    pub fn evaluate_many(&self, points: &[Complex64]) -> Vec<Complex64> {
        let terms: Vec<_> = self.terms().map(|(s, f, w)| [s, w * f, w]).collect();
        let (above, below) = sums::barycentric_sums(&pack(points), &terms);
        let sums = unpack(&above, points.len()).zip(unpack(&below, points.len()));
        // At a support point, at infinity and next to either, the sums are out of range.
        let quotient = |((above, below), &z): ((Complex64, Complex64), _)| {
            if SAFE_SQUARES.contains(&below.norm_sqr()) { above / below } else { self.evaluate(z) }
        };
        sums.zip(points).map(quotient).collect()
    }

    /// r⁽ᵒʳᵈᵉʳ⁾(z)/order!, by Schneider and Werner's divided differences δₖ = r[sₖ, z, …, z].
    ///
    /// The difference at the nearest support point would cancel. Σ wₖδₖ = 0 eliminates it, which
    /// leaves a formula that holds at that point too.
    pub fn taylor_coefficient(&self, z: Complex64, order: u32) -> Complex64 {
        let mut others: Vec<_> = self.terms().filter(|&(.., w)| w != ZERO).collect();
        let (nearest, _) =
            arg_largest(others.iter().map(|(s, ..)| -(z - s).norm_sqr())).unwrap_or_default();
        let (base, _, base_weight) = others.swap_remove(nearest);
        let inverses: Vec<_> = others.iter().map(|(s, ..)| (z - s).inv()).collect();
        let of_others: Complex64 = others.iter().zip(&inverses).map(|((.., w), by)| w * by).sum();
        let below = base_weight + (z - base) * of_others;

        let mut coefficient = self.evaluate(z);
        for _ in 0..order {
            let mut above = ZERO;
            for ((s, difference, w), by) in others.iter_mut().zip(&inverses) {
                *difference = (coefficient - *difference) * by;
                above += *w * *difference * (*s - base) * by;
            }
            coefficient = above / below;
        }
        coefficient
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
            let (mut above, mut below) = (ZERO, ZERO);
            let mut size = 0.0;
            let mut gap = f64::INFINITY;
            for (s, f, w) in self.terms().filter(|&(s, ..)| s != z) {
                let term = w / (z - s);
                (above, below) = (above + term * f, below + term);
                size += modulus(term);
                gap = gap.min(modulus(z - s));
            }
            let idle = modulus(weight) / gap < 16.0 * f64::EPSILON * size;
            if idle { modulus(above / below - value) } else { 0.0 }
        }))
    }
}
