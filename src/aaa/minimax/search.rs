//! The best approximant so far, to which each iteration offers what it finds.

use crate::Result;
use crate::aaa::barycentric::Barycentric;
use crate::aaa::run::History;
use crate::aaa::samples::{ROUNDING, Samples, error_of, size_of};
use crate::aaa::stray::Judge;

/// An iteration ends when its error is within this factor of the lower bound.
pub(super) const CLOSE_ENOUGH: f64 = 1.002;
/// Approximants that do this many times better with a pole than any can without one show that the data may have one.
const TELLING: f64 = 2.0;

/// An approximant without stray poles, and its error on the samples.
#[derive(Clone)]
pub(super) struct Contender {
    pub forms: Vec<Barycentric>,
    pub error: f64,
}

/// The search for the best contender, from the top degree down.
pub(super) struct MinimaxSearch<'a> {
    pub entries: &'a [Samples],
    pub history: &'a History,
    /// For real samples.
    pub judge: Option<Judge<'a>>,
    pub best: Contender,
    /// The bound that the alternation of any iterate has given for the top degree.
    pub by_alternation: f64,
}

impl MinimaxSearch<'_> {
    pub fn is_one_real_function(&self) -> bool {
        self.entries.len() == 1 && self.judge.is_some()
    }

    /// The error that is only rounding.
    pub fn floor(&self) -> f64 {
        ROUNDING / 32.0 * size_of(self.entries)
    }

    /// Keeps the `forms` with this `error` if they are the best so far. Returns whether they are free of stray poles.
    pub fn offer(&mut self, forms: &[Barycentric], error: f64) -> Result<bool> {
        if !error.is_finite() {
            return Ok(false);
        }
        if let Some(judge) = &mut self.judge
            && !judge.stray(judge.axis.poles(forms, error, 0.0)?)?.is_empty()
        {
            return Ok(false);
        }
        if error < self.best.error {
            self.best = Contender { forms: forms.into(), error };
        }
        Ok(true)
    }

    /// For each degree, that of the best greedy step up to it without stray poles.
    pub fn starts(&mut self) -> Result<Vec<usize>> {
        let (mut starts, mut best) = (vec![], (0, f64::INFINITY));
        for degree in 0..=self.history.top() {
            crate::interrupt::check()?;
            let forms = self.history.at(degree);
            let error = error_of(&forms, self.entries);
            if error < best.1 && self.offer(&forms, error)? {
                best = (degree, error);
            }
            starts.push(best.0);
        }
        Ok(starts)
    }

    /// Whether a `bound` for the approximants of a `degree` with the same poles holds for all that we would accept.
    pub fn holds_for_all(&self, bound: f64, degree: usize) -> bool {
        self.judge.as_ref().is_some_and(|judge| !judge.has_found_a_true_pole())
            && self.history.errors[..=degree].iter().all(|&error| TELLING * error >= bound)
    }
}
