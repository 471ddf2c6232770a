//! The result of the AAA algorithm as users see it.

use super::{Barycentric, Method, Stop};
use crate::{Complex64, Result};

/// Roots beyond this multiple of the samples' size are rounded images of infinity.
const INFINITE: f64 = 1e13;

/// A rational function r(z) = Σ wₖfₖ/(z − sₖ) ÷ Σ wₖ/(z − sₖ), with the history of its fit.
#[derive(Clone, Debug)]
pub struct Approximant {
    /// The function of z/`point_scale` whose values are in units of `value_scale`.
    pub(super) form: Barycentric,
    pub(super) point_scale: f64,
    pub(super) value_scale: f64,
    pub(super) method: Method,
    pub(super) errors: Vec<f64>,
    pub(super) stop: Stop,
}

impl Approximant {
    /// r(z).
    pub fn evaluate(&self, z: Complex64) -> Complex64 {
        self.form.evaluate(z / self.point_scale) * self.value_scale
    }

    /// One less than the number of support points.
    pub fn degree(&self) -> usize {
        self.form.degree()
    }

    /// The support points sₖ, in the order they were chosen.
    pub fn support(&self) -> Vec<Complex64> {
        self.form.support.iter().map(|s| s * self.point_scale).collect()
    }

    /// The values fₖ at the support points.
    pub fn values(&self) -> Vec<Complex64> {
        self.form.values.iter().map(|f| f * self.value_scale).collect()
    }

    /// The barycentric weights wₖ, with unit Euclidean norm.
    pub fn weights(&self) -> Vec<Complex64> {
        self.form.weights.clone()
    }

    /// The finite poles.
    pub fn poles(&self) -> Result<Vec<Complex64>> {
        Ok(self.finite(self.form.poles(self.method)?))
    }

    /// The finite zeros; none for the zero function.
    pub fn zeros(&self) -> Result<Vec<Complex64>> {
        Ok(self.finite(self.form.zeros(self.method)?))
    }

    /// The residue at each of the [`poles`](Self::poles), taken to be simple.
    pub fn residues(&self) -> Result<Vec<Complex64>> {
        let residue = |pole: &Complex64| {
            self.form.residue(pole / self.point_scale) * self.point_scale * self.value_scale
        };
        Ok(self.poles()?.iter().map(residue).collect())
    }

    /// The largest error on the samples at degree 0, 1, 2 and so on.
    pub fn errors(&self) -> &[f64] {
        &self.errors
    }

    /// Why the iteration ended.
    pub fn stop(&self) -> Stop {
        self.stop
    }

    /// Whether the tolerance was met.
    pub fn converged(&self) -> bool {
        self.stop == Stop::Converged
    }

    fn finite(&self, roots: Vec<Complex64>) -> Vec<Complex64> {
        roots.into_iter().filter(|z| z.norm() < INFINITE).map(|z| z * self.point_scale).collect()
    }
}
