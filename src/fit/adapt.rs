//! Finds the degree and the sampling that a tolerance needs.
//!
//! A greedy step is cheap, a look between the samples costs a few of them, and a least-squares fit
//! costs as much as all the steps before it. So the search mostly steps, and decides when the other
//! two are due.

use super::limits::affordable_degree;
use super::norm::Norm;
use super::outcome::Fit;
use super::problem::Problem;
use super::run::{Run, Trial};
use super::sampling::{SampleLayout, Split};
use super::{clusters, trend};
use crate::Result;
use crate::aaa::{Method, Stop};
use crate::numeric::{EPS, largest};

/// The two residuals have separated when validation exceeds the fit by this factor.
const SEPARATED: f64 = 3.0;
/// Within this factor of the rounding floor, rounding may already be what holds the error up.
const NEAR_FLOOR: f64 = 300.0;
/// The relative error at the first look between the samples, and the gain from each look to the next.
const FIRST_INSPECTION: f64 = 1e-2;
const INSPECTION_GAIN: f64 = 30.0;
/// A greedy error this far below the goal should have met it, unless a cluster is in the way.
const AMPLE_GAIN: f64 = 10.0;
/// A fit improves on the best if its residual is under this share of it.
const IMPROVED: f64 = 0.7;
/// The most that the greedy error is asked to fall between two fits.
const LONGEST_STRIDE: f64 = 0.1;
/// Whatever the error does, the next fit comes after so many degrees, and one more for each so many so far.
const LEAST_WAIT: usize = 3;
const DEGREES_PER_WAIT: usize = 16;
/// Least squares is never this many times worse than the greedy fit of the same data.
const UNLIKE: f64 = 30.0;
/// Fits in a row that fail to improve, after which the iteration has stagnated.
const PATIENCE: usize = 4;

/// The multiple of the goal at which the greedy error calls for the first fit. Least squares usually
/// beats the largest error, and only matches the mean one.
fn first_try(norm: Norm) -> f64 {
    match norm {
        Norm::Max => 3.0,
        Norm::Mean => 0.9,
    }
}

impl Problem<'_> {
    /// Raises the degree until the validation residual meets the tolerance, and refines the sampling
    /// where that residual parts from the fit's. Failing that, returns the best fits seen. There is one for each datum.
    pub fn adapt(&self) -> Result<Vec<Fit>> {
        Ok(self.adapt_with_layout()?.0)
    }

    /// The same, with the sampling that it ended on.
    pub(super) fn adapt_with_layout(&self) -> Result<(Vec<Fit>, SampleLayout)> {
        let mut search = Search::new(self)?;
        loop {
            let step = search.step()?;
            if !search.is_fit_due(&step) {
                continue;
            }
            let trial = search.fit(&step)?;
            let best = search.best_after(&trial);
            let stop = search.reason_to_stop(&best, &step);
            // The poles suit the mixtures that they were sought for, and not all the data.
            let is_overfitted = best.residual() > search.goal
                && trial.worst_row > UNLIKE * search.run.greedy().error();
            if is_overfitted && search.run.widen()? {
                search.best = Some(best);
                search.plan_first();
            } else if let Some(stop) = stop {
                return Ok((search.run.finish(best, stop), search.run.sampling.layout));
            } else {
                search.best = Some(best);
                search.plan_after(&trial, &step)?;
            }
        }
    }
}

/// Where a greedy step has led.
struct Step {
    degree: usize,
    error: f64,
    /// What forbids another step, if anything does.
    limit: Option<Stop>,
}

/// The next fit is due when the greedy error is down to `error`, or the degree up to `degree`.
#[derive(Default)]
struct Due {
    error: f64,
    degree: usize,
}

/// The state of the search. Errors are in the sampling's unit.
struct Search<'a> {
    problem: &'a Problem<'a>,
    run: Run<'a>,
    /// The error that rounding leaves.
    floor: f64,
    goal: f64,
    inspect_below: f64,
    due: Due,
    best: Option<Trial>,
    /// Fits since the last that improved.
    failures: usize,
}

impl<'a> Search<'a> {
    fn new(problem: &'a Problem<'a>) -> Result<Self> {
        let run = Run::new(problem)?;
        let floor = (8.0 * EPS + 2.0 * problem.rounding) * run.size;
        let goal = floor.max(problem.settings.tolerance * run.size);
        let mut search = Self {
            problem,
            floor,
            goal,
            inspect_below: 0.0,
            due: Due::default(),
            run,
            best: None,
            failures: 0,
        };
        search.plan_first();
        Ok(search)
    }

    /// For an iteration that has just started.
    fn plan_first(&mut self) {
        self.inspect_below = FIRST_INSPECTION * self.run.size;
        self.due = Due {
            error: (first_try(self.problem.norm) * self.goal).max(NEAR_FLOOR * self.floor),
            degree: usize::MAX,
        };
        self.failures = 0;
    }

    fn step(&mut self) -> Result<Step> {
        let stepped = self.run.step()?;
        let degree = self.run.greedy().form().degree();
        self.inspect(degree)?;
        let rows = self.run.sampling.rows.points.len();
        let most = affordable_degree(&self.problem.settings, rows);
        let limit = if trend::is_out_of_reach(&self.run.history, self.goal, most) {
            Some(Stop::DegreeLimit)
        } else {
            (!stepped || self.is_crowded(degree)).then_some(Stop::SampleLimit)
        };
        Ok(Step { degree, error: self.run.error(), limit })
    }

    /// Whether a fit of this degree has as many unknowns as there are rows.
    fn is_crowded(&self, degree: usize) -> bool {
        2 * degree + self.problem.settings.polynomial_degree >= self.run.sampling.rows.points.len()
    }

    /// Refines everywhere if the rows are crowded, and now and then where the greedy approximant is
    /// much worse between the rows than on them.
    fn inspect(&mut self, degree: usize) -> Result<()> {
        let error = self.run.error();
        let crowded = self.is_crowded(degree);
        // In the mean, a fit only fails for what lies between the rows, so a look comes before each.
        let before_fit = self.problem.norm == Norm::Mean && error <= self.due.error;
        if error > self.inspect_below && !crowded && !before_fit {
            return Ok(());
        }
        self.inspect_below = self.inspect_below.min(error / INSPECTION_GAIN);
        if crowded {
            self.run.refine(Split::All)?;
        } else if self.problem.settings.method != Method::Paper {
            let errors = self.run.errors_between_rows();
            let threshold = self.goal.max(SEPARATED * self.run.greedy().error());
            self.run.refine(Split::Above { errors: &errors, threshold })?;
        }
        Ok(())
    }

    fn is_fit_due(&self, step: &Step) -> bool {
        step.error <= self.due.error
            || step.degree >= self.due.degree
            || step.limit.is_some()
            || (self.best.is_none() && trend::has_stalled(&self.run.history, self.run.size))
    }

    /// The least-squares fit with the present poles, or with their clusters spread if that is better.
    fn fit(&mut self, step: &Step) -> Result<Trial> {
        let trial = self.run.solve(self.run.greedy().form())?;
        if !trial.worst().expansion.higher.is_empty() {
            // A multiple pole makes the rule exact, and its weights deserve every digit.
            self.goal = self.floor;
            return Ok(trial);
        }
        let should_have_met = step.error < (self.goal / AMPLE_GAIN).max(NEAR_FLOOR * self.floor);
        if trial.residual() <= self.goal || !should_have_met {
            return Ok(trial);
        }
        let spread = clusters::spread(
            &trial.worst().expansion,
            self.problem.region,
            &self.run.sampling.rows,
            self.problem.settings.method,
            self.goal / self.run.size,
        )?;
        let other = spread.map(|expansions| self.run.measure(expansions, step.degree));
        Ok(other.filter(|other| other.residual() < trial.residual()).unwrap_or(trial))
    }

    /// Takes out the best fit, `fit` included, and counts `fit` as a failure unless it improved.
    fn best_after(&mut self, fit: &Trial) -> Trial {
        let improved =
            self.best.as_ref().is_none_or(|best| fit.residual() < IMPROVED * best.residual());
        self.failures = if improved { 0 } else { self.failures + 1 };
        self.best
            .take()
            .filter(|best| best.residual() <= fit.residual())
            .unwrap_or_else(|| fit.clone())
    }

    /// Why the search ends here, if it does. [`Run::finish`] overrules this when the tolerance is met.
    fn reason_to_stop(&self, best: &Trial, step: &Step) -> Option<Stop> {
        if best.residual() <= self.goal {
            return Some(Stop::RoundingFloor);
        }
        let near_floor = best.residual() < NEAR_FLOOR * self.floor;
        let stagnant = if near_floor { Stop::RoundingFloor } else { Stop::Stagnated };
        step.limit.or((self.failures >= PATIENCE).then_some(stagnant))
    }

    /// After a `trial` that fell short: sets when the next is due, and refines if its residuals separated.
    fn plan_after(&mut self, trial: &Trial, step: &Step) -> Result<()> {
        let residual = trial.residual();
        self.due = Due {
            error: step.error * (self.goal / residual).clamp(LONGEST_STRIDE, IMPROVED),
            degree: step.degree + LEAST_WAIT + step.degree / DEGREES_PER_WAIT,
        };
        let split =
            Split::Above { errors: &trial.errors, threshold: self.goal.max(trial.worst_row) };
        let separated = largest(trial.errors.iter().copied()) > SEPARATED * trial.worst_row;
        let refined = separated && self.run.refine(split)?;
        if refined && self.problem.settings.method == Method::Paper {
            // That method has started again from degree 0.
            self.due = Due { error: first_try(self.problem.norm) * self.goal, degree: usize::MAX };
        }
        Ok(())
    }
}
