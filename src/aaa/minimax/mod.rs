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
mod search;

use super::barycentric::Barycentric;
use super::method::Stop;
use super::poles::RealAxis;
use super::run::{GreedyRun, History};
use super::samples::{ROUNDING, Samples, error_of, size_of};
use super::stray::Judge;
use crate::Result;
use search::{Contender, MinimaxSearch};

/// An error within this factor of the lower bound is near the best.
pub(super) const NEAR_BEST: f64 = 1.1;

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
        let bound = try_degree(&mut search, degree, &history.at(starts[degree]))?;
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

/// Offers the `search` what the iterations find at a `degree`, and returns a lower bound for it.
fn try_degree(search: &mut MinimaxSearch, degree: usize, start: &[Barycentric]) -> Result<f64> {
    if search.is_one_real_function() {
        let bound = correction::improve(search, &start[0], degree)?;
        if search.holds_for_all(bound, degree) {
            return Ok(bound);
        }
    }
    lawson::improve(search, &search.history.at(degree)[0])
}
