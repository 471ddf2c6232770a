//! The result of the AAA algorithm for an array of values at each point.

use super::approximant::Approximant;
use super::barycentric::Barycentric;
use super::clean_up;
use super::method::{Method, Stop};
use super::samples::{Samples, error_of, size_of};
use crate::{Complex64, Result};
use std::sync::Arc;

/// The factor by which a clean-up may raise the error of a fit that had not converged.
const SLACK: f64 = 4.0;

/// What all entries of a fit have in common.
#[derive(Clone, Debug)]
pub(super) struct FitSummary {
    pub entries: Arc<[Samples]>,
    /// The error that the tolerance allows, in the scaled units of the entries.
    pub goal: f64,
    pub method: Method,
    pub errors: Vec<f64>,
    pub stop: Stop,
    pub stray_poles: Vec<f64>,
    pub samples_at_poles: Vec<usize>,
    pub is_minimax: bool,
    /// On the error of the best approximant, in the scaled units, if that was sought.
    pub lower_bound: Option<f64>,
    /// The factor from a scaled error to one that is told.
    pub unit: f64,
}

/// Rational functions with the same support points, weights and poles: one for each entry of an array.
#[derive(Clone, Debug)]
pub struct ArrayApproximant {
    entries: Vec<Approximant>,
}

impl ArrayApproximant {
    pub(super) fn new(forms: Vec<Barycentric>, summary: FitSummary) -> Self {
        let summary = Arc::new(summary);
        let approximant = |(entry, form)| Approximant { form, entry, summary: summary.clone() };
        Self { entries: forms.into_iter().enumerate().map(approximant).collect() }
    }

    /// The function of each entry, of which there is at least one. Each tells of the whole fit: its degree, poles,
    /// errors and end.
    pub fn entries(&self) -> &[Approximant] {
        &self.entries
    }

    /// All entries at z.
    pub fn evaluate(&self, z: Complex64) -> Vec<Complex64> {
        self.entries.iter().map(|entry| entry.evaluate(z)).collect()
    }

    /// Like [`Approximant::cleaned`], for poles that are spurious in every entry.
    pub fn cleaned(&self, tolerance: f64) -> Result<Self> {
        let summary = &self.entries[0].summary;
        let forms = self.entries.iter().map(|entry| entry.form.clone()).collect();
        Ok(Self::new(summary.cleaned(forms, &summary.entries, tolerance)?, (**summary).clone()))
    }

    /// The same fit with the terms that an earlier one had. The `values` are listed entry by entry.
    #[doc(hidden)]
    pub fn with_terms(
        &self,
        support: &[Complex64],
        values: &[Complex64],
        weights: &[Complex64],
    ) -> Result<Self> {
        let summary = &self.entries[0].summary;
        ensure!(
            !support.is_empty()
                && weights.len() == support.len()
                && values.len() == support.len() * self.entries.len(),
            Invalid,
            "the support points, values and weights differ in number; fit the samples again"
        );
        let form = |(values, entry): (&[Complex64], &Samples)| Barycentric {
            support: support.iter().map(|s| s / entry.point_scale).collect(),
            values: values.iter().map(|f| f / entry.value_scale).collect(),
            weights: weights.into(),
        };
        let forms = values.chunks(support.len()).zip(&*summary.entries).map(form).collect();
        Ok(Self::new(forms, (**summary).clone()))
    }

    pub(super) fn into_first(mut self) -> Approximant {
        self.entries.swap_remove(0)
    }
}

impl FitSummary {
    /// The `forms` of these `entries` without their spurious poles.
    pub fn cleaned(
        &self,
        forms: Vec<Barycentric>,
        entries: &[Samples],
        tolerance: f64,
    ) -> Result<Vec<Barycentric>> {
        ensure!(
            tolerance >= 0.0,
            Invalid,
            "the tolerance of the clean-up must be 0 or more, not {tolerance}"
        );
        let negligible = tolerance * size_of(entries);
        let allowed = match self.stop {
            _ if self.lower_bound.is_some() => negligible.max(error_of(&forms, entries)),
            Stop::Converged => self.goal,
            _ => negligible.max(SLACK * error_of(&forms, entries)),
        };
        clean_up::cleaned(forms, entries, negligible, allowed)
    }
}
