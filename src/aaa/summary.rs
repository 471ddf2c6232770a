//! What is kept of a fit besides its terms: the samples, the errors and how it ended.

use super::barycentric::Barycentric;
use super::clean_up;
use super::method::{Method, Stop};
use super::samples::{Samples, error_of, size_of};
use crate::Result;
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
