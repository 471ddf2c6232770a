//! The result of the AAA algorithm for an array of values at each point.

use super::approximant::Approximant;
use super::barycentric::Barycentric;
use super::samples::Samples;
use super::summary::FitSummary;
use crate::{Complex64, Result};
use std::sync::Arc;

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
