//! The result of the AAA algorithm as users see it.

use super::barycentric::Barycentric;
use super::method::Stop;
use super::minimax::NEAR_BEST;
use super::partial_fractions::PartialFractions;
use super::samples::{ROUNDING, Samples, size_of};
use super::summary::FitSummary;
use crate::{Complex64, Result};
use rayon::prelude::*;
use std::sync::Arc;

/// Roots beyond this multiple of the samples' size are rounded images of infinity.
const INFINITE: f64 = 1e13;
/// Points that one thread evaluates at a time.
const BLOCK: usize = 2048;

/// A rational function r(z) = Σ wₖfₖ/(z − sₖ) ÷ Σ wₖ/(z − sₖ), with the history of its fit.
#[derive(Clone, Debug)]
pub struct Approximant {
    /// The function in the scaled units of its samples.
    pub(super) form: Barycentric,
    /// Its place in the array that was fitted.
    pub(super) entry: usize,
    pub(super) summary: Arc<FitSummary>,
}

impl Approximant {
    /// r(z).
    pub fn evaluate(&self, z: Complex64) -> Complex64 {
        self.form.evaluate(z / self.samples().point_scale) * self.samples().value_scale
    }

    /// r at each of the `points`. This is vectorised and parallel, and may differ from
    /// [`evaluate`](Self::evaluate) by rounding.
    pub fn evaluate_many(&self, points: &[Complex64]) -> Vec<Complex64> {
        self.derivative_many(points, 0)
    }

    /// The derivative of this `order` at z, which may be a support point.
    pub fn derivative(&self, z: Complex64, order: u32) -> Complex64 {
        self.form.taylor_coefficient(z / self.samples().point_scale, order) * self.unit_of(order)
    }

    /// The derivative of this `order` at each of the `points`, in parallel.
    pub fn derivative_many(&self, points: &[Complex64], order: u32) -> Vec<Complex64> {
        let unit = self.unit_of(order);
        let mut values: Vec<_> = points.iter().map(|z| z / self.samples().point_scale).collect();
        values.par_chunks_mut(BLOCK).for_each(|block| {
            let found = match order {
                0 => self.form.evaluate_many(block),
                _ => block.iter().map(|&z| self.form.taylor_coefficient(z, order)).collect(),
            };
            block.iter_mut().zip(found).for_each(|(value, found)| *value = found * unit);
        });
        values
    }

    /// The factor from a Taylor coefficient in scaled units to the derivative.
    fn unit_of(&self, order: u32) -> f64 {
        (1..=order).fold(self.samples().value_scale, |unit, k| {
            unit * f64::from(k) / self.samples().point_scale
        })
    }

    /// One less than the number of support points.
    pub fn degree(&self) -> usize {
        self.form.degree()
    }

    /// The support points sₖ, in the order they were chosen.
    pub fn support(&self) -> Vec<Complex64> {
        self.form.support.iter().map(|s| s * self.samples().point_scale).collect()
    }

    /// The values fₖ at the support points.
    pub fn values(&self) -> Vec<Complex64> {
        self.form.values.iter().map(|f| f * self.samples().value_scale).collect()
    }

    /// The barycentric weights wₖ, with unit Euclidean norm.
    pub fn weights(&self) -> Vec<Complex64> {
        self.form.weights.clone()
    }

    /// The finite poles. For real samples they are exactly real or in exact conjugate pairs.
    pub fn poles(&self) -> Result<Vec<Complex64>> {
        Ok(self.finite(self.form.poles(self.summary.method)?))
    }

    /// The finite zeros; none for the zero function.
    pub fn zeros(&self) -> Result<Vec<Complex64>> {
        Ok(self.finite(self.form.zeros(self.summary.method)?))
    }

    /// The residue at each of the [`poles`](Self::poles), taken to be simple. To rebuild r
    /// from poles, use [`partial_fractions`](Self::partial_fractions).
    pub fn residues(&self) -> Result<Vec<Complex64>> {
        let residue = |pole: &Complex64| {
            self.form.residue(pole / self.samples().point_scale)
                * self.samples().point_scale
                * self.samples().value_scale
        };
        Ok(self.poles()?.iter().map(residue).collect())
    }

    /// The same function as a sum of simple fractions and a polynomial.
    pub fn partial_fractions(&self) -> Result<PartialFractions> {
        let mut poles = self.form.poles(self.summary.method)?;
        poles.retain(|pole| pole.norm() < INFINITE);
        Ok(PartialFractions::new(
            self.samples(),
            poles,
            self.degree(),
            self.summary.goal.min(self.samples().error_of(&self.form)),
        ))
    }

    /// The approximant without spurious poles: those whose term, on every sample, is under `tolerance`
    /// times the largest value. 1e-13 suits exact data. The degree falls by one for each.
    ///
    /// A removal that would spoil the fit is not made, so true poles in a cluster stay, and a fit that
    /// has converged still meets its tolerance.
    pub fn cleaned(&self, tolerance: f64) -> Result<Self> {
        let entries = std::slice::from_ref(self.samples());
        let form =
            self.summary.cleaned(vec![self.form.clone()], entries, tolerance)?.swap_remove(0);
        Ok(Self { form, ..self.clone() })
    }

    /// The largest error on the samples.
    pub fn error(&self) -> f64 {
        self.samples().error_of(&self.form) * self.samples().value_scale
    }

    /// The largest error on the samples at degree 0, 1, 2 and so on, up to the approximant that was
    /// chosen and before any clean-up. The last is that of the [minimax](super::Aaa::minimax) result, if there is one.
    pub fn errors(&self) -> &[f64] {
        &self.summary.errors
    }

    /// Why the iteration ended.
    pub fn stop(&self) -> Stop {
        self.summary.stop
    }

    /// Whether the tolerance was met.
    pub fn converged(&self) -> bool {
        self.summary.stop == Stop::Converged
    }

    /// For real samples, the poles between them that the data do not call for, and that no other fit could avoid.
    /// A pair just off the axis counts if it makes a spike. The function is far off near each. Always show these to the user.
    pub fn stray_poles(&self) -> &[f64] {
        &self.summary.stray_poles
    }

    /// The places, among those given, of the samples that were left out because they lie on poles of the function.
    pub fn samples_at_poles(&self) -> &[usize] {
        &self.summary.samples_at_poles
    }

    /// Whether the [search for the best approximant](super::Aaa::minimax) was made, and replaced the greedy one.
    pub fn is_minimax(&self) -> bool {
        self.summary.is_minimax
    }

    /// If that search was made, an error on the samples that no approximant of the degree asked for can beat.
    /// For real samples, those with stray poles are left aside.
    pub fn lower_bound(&self) -> Option<f64> {
        self.summary.lower_bound.map(|bound| bound * self.summary.unit)
    }

    /// Whether the error is at most a tenth above the [`lower_bound`](Self::lower_bound), or above it only by rounding.
    /// If that search was made and this is false, tell the user.
    pub fn is_near_best(&self) -> bool {
        let FitSummary { errors, entries, unit, .. } = &*self.summary;
        let rounding = ROUNDING * size_of(entries) * unit;
        self.lower_bound()
            .is_some_and(|bound| errors[errors.len() - 1] <= NEAR_BEST * bound + rounding)
    }

    fn samples(&self) -> &Samples {
        &self.summary.entries[self.entry]
    }

    fn finite(&self, roots: Vec<Complex64>) -> Vec<Complex64> {
        roots
            .into_iter()
            .filter(|z| z.norm() < INFINITE)
            .map(|z| z * self.samples().point_scale)
            .collect()
    }
}
