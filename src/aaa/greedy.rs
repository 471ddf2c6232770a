//! What the two iterations have in common.

use super::barycentric::Barycentric;
use crate::numeric::{arg_largest, mean};
use crate::{Complex64, Result};

/// A greedy iteration: each step adds a support point where the error is largest, or a few.
pub(crate) trait Greedy {
    /// Takes a step, or returns `false` when no support point is left to take.
    fn step(&mut self) -> Result<bool>;
    /// The largest error on the samples.
    fn error(&self) -> f64;
    fn form(&self) -> &Barycentric;
    /// The approximant of a degree that the last step reached or passed.
    fn form_of_degree(&self, _degree: usize) -> Barycentric {
        self.form().clone()
    }
}

/// The index of the value farthest from the mean, which is the first support point.
pub(super) fn farthest_from_mean(values: &[Complex64]) -> usize {
    let mean = mean(values);
    arg_largest(values.iter().map(|f| (f - mean).norm_sqr())).map_or(0, |(index, _)| index)
}
