//! The best approximant of a degree in the maximum norm, with a lower bound on its error.
//!
//! For one real function, `correction` finds it from any start. For complex data and arrays we have only `lawson`.
//! Either may fall short, or put a pole between real samples. So lower degrees are tried too, until a bound shows that
//! none can do better. What is tried at one degree does not depend on the degree that was asked for, and a result is
//! therefore never worse than that of a lower degree.

mod cardinal;
mod correction;
mod lawson;
mod linear_program;

use super::barycentric::Barycentric;
use super::poles::RealAxis;
use super::run::{GreedyRun, History};
use super::samples::{Samples, error_of, size_of};
use super::stray::Judge;
use super::{ROUNDING, Stop};
use crate::Result;

/// An error within this factor of the lower bound is near the best.
pub(super) const NEAR_BEST: f64 = 1.1;
/// An iteration ends when its error is within this factor of the lower bound.
const CLOSE_ENOUGH: f64 = 1.002;
/// Approximants that do this many times better with a pole than any can without one show that the data may have one.
const TELLING: f64 = 2.0;

/// An approximant without stray poles, and its error on the samples.
#[derive(Clone)]
struct Contender {
    forms: Vec<Barycentric>,
    error: f64,
}

/// The search for the best contender, from the top degree down.
struct MinimaxSearch<'a> {
    entries: &'a [Samples],
    history: &'a History,
    /// For real samples.
    judge: Option<Judge<'a>>,
    best: Contender,
    /// The bound that the alternation of any iterate has given for the top degree.
    by_alternation: f64,
}

/// Puts the best contender in the place of the result of a `run`, and returns a lower bound. The `history` is that of the
/// first run. Only a result that has met the `goal` competes, since another would not have done so at a higher degree.
pub(super) fn improve(
    run: &mut GreedyRun,
    history: &History,
    entries: &[Samples],
    goal: f64,
) -> Result<f64> {
    let greedy = || Contender { error: error_of(&run.forms, entries), forms: run.forms.clone() };
    let (best, bound) = best(entries, history, (run.stop == Stop::Converged).then(greedy))?;
    if best.forms != run.forms {
        run.stray_poles.clear();
        run.errors = history.errors[..=best.forms[0].degree()].into();
    }
    run.errors.pop();
    run.errors.push(best.error);
    run.stop = if best.error <= goal { Stop::Converged } else { run.stop };
    run.forms = best.forms;
    Ok(bound)
}

/// The best contender up to the top degree of a `history`, which may be the `incumbent`, and a lower bound for that degree.
fn best(
    entries: &[Samples],
    history: &History,
    incumbent: Option<Contender>,
) -> Result<(Contender, f64)> {
    let constant = || Contender { forms: history.at(0), error: error_of(&history.at(0), entries) };
    let best = incumbent.unwrap_or_else(constant);
    let mut search = MinimaxSearch {
        entries,
        history,
        judge: RealAxis::of(entries).map(Judge::new),
        best,
        by_alternation: 0.0,
    };
    let starts = search.starts()?;
    let mut top_bound = None;
    for degree in (0..=history.top()).rev() {
        if search.best.error <= search.floor() {
            break;
        }
        let bound = search.try_degree(degree, &history.at(starts[degree]))?;
        top_bound.get_or_insert(bound);
        if bound >= search.best.error {
            break;
        }
    }
    let mut bound = top_bound.unwrap_or(0.0);
    if search.holds_for_all(search.by_alternation, history.top()) {
        bound = bound.max(search.by_alternation);
    }
    let best = search.best.clone();
    if best.error > NEAR_BEST * bound + ROUNDING * size_of(entries) && search.is_one_real_function()
    {
        // This is for its bound alone. An approximant from it would not have been tried for a higher degree.
        bound = bound.max(lawson::improve(&mut search, &history.at(history.top())[0])?);
    }
    let bound = bound.min(best.error);
    Ok((best, bound))
}

impl MinimaxSearch<'_> {
    fn is_one_real_function(&self) -> bool {
        self.entries.len() == 1 && self.judge.is_some()
    }

    /// The error that is only rounding.
    fn floor(&self) -> f64 {
        ROUNDING / 32.0 * size_of(self.entries)
    }

    /// Keeps the `forms` with this `error` if they are the best so far. Returns whether they are free of stray poles.
    fn offer(&mut self, forms: &[Barycentric], error: f64) -> Result<bool> {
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
    fn starts(&mut self) -> Result<Vec<usize>> {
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

    /// Offers what the iterations find at a `degree`, and returns a lower bound for it.
    fn try_degree(&mut self, degree: usize, start: &[Barycentric]) -> Result<f64> {
        if self.is_one_real_function() {
            let bound = correction::improve(self, &start[0], degree)?;
            if self.holds_for_all(bound, degree) {
                return Ok(bound);
            }
        }
        lawson::improve(self, &self.history.at(degree)[0])
    }

    /// Whether a `bound` for the approximants of a `degree` with the same poles holds for all that we would accept.
    fn holds_for_all(&self, bound: f64, degree: usize) -> bool {
        self.judge.as_ref().is_some_and(|judge| !judge.has_found_a_true_pole())
            && self.history.errors[..=degree].iter().all(|&error| TELLING * error >= bound)
    }
}
