//! Tells the poles between real samples that the data call for from stray ones, and looks for a fit without those.
//!
//! We ask whether three fits of just the samples around the gap agree on a pole in it, or one pole explains them. That does not depend on the degree of
//! the fit in question. A pole is also true if two runs that have converged agree on it.

use super::barycentric::Barycentric;
use super::method::{Method, Stop};
use super::poles::{GapPole, RealAxis};
use super::run::{GreedyRun, RunSettings};
use super::samples::{ROUNDING, Samples, size_of};
use crate::Result;
use crate::numeric::largest;
use std::collections::HashMap;

/// The most runs that are made in search of one without stray poles.
const ATTEMPTS: usize = 8;
/// The samples on each side of a gap that the local fits take.
const REACHES: [usize; 3] = [8, 13, 19];
/// A pole dominates if a fit of degree 1 or 2 leaves only this share of its term unexplained.
const DOMINANT: f64 = 0.1;
/// To be rid of stray poles, the error on the samples may rise by this factor.
const WORTH: f64 = 10.0;

/// Tells from local fits which gaps have a pole.
pub(super) struct Judge<'a> {
    pub axis: RealAxis<'a>,
    /// Whether the data have a pole in each gap that was asked about.
    verdicts: HashMap<usize, bool>,
}

impl<'a> Judge<'a> {
    pub fn new(axis: RealAxis<'a>) -> Self {
        Self { axis, verdicts: HashMap::new() }
    }

    /// Those of the `poles` in whose gaps the data have none.
    pub fn stray(&mut self, poles: Vec<GapPole>) -> Result<Vec<GapPole>> {
        let mut stray = vec![];
        for pole in poles {
            if !self.verdicts.contains_key(&pole.gap) {
                self.verdicts.insert(pole.gap, self.has_pole_in(pole.gap)?);
            }
            stray.extend((!self.verdicts[&pole.gap]).then_some(pole));
        }
        Ok(stray)
    }

    /// Whether it has found a pole that the data call for.
    pub fn has_found_a_true_pole(&self) -> bool {
        self.verdicts.values().any(|&is_true| is_true)
    }

    fn has_pole_in(&self, gap: usize) -> Result<bool> {
        Ok(self.is_agreed_on(gap)? || self.dominates(gap)?)
    }

    /// The poles in a `gap` of a fit to the samples within `reach` of it.
    fn local_poles(
        &self,
        settings: &RunSettings,
        gap: usize,
        reach: usize,
        variant: usize,
    ) -> Result<Vec<GapPole>> {
        let window = self.axis.window(gap, reach);
        let goal = ROUNDING * size_of(&window);
        let run = settings.run(&window, goal, variant)?;
        let mut poles = self.axis.poles(&run.forms, run.error(), goal)?;
        poles.retain(|pole| pole.gap == gap);
        Ok(poles)
    }

    /// Whether a pole in a `gap` explains most of the data on both sides. Noise keeps fits from agreeing, but not from this.
    fn dominates(&self, gap: usize) -> Result<bool> {
        let reach = REACHES[0];
        let is_flanked = gap + 1 >= reach && gap + reach < self.axis.order.len();
        for degree in (1..=2).filter(|_| is_flanked) {
            let settings = RunSettings { max_degree: degree, ..RunSettings::default() };
            let poles = self.local_poles(&settings, gap, reach, 0)?;
            if poles.iter().any(|pole| pole.doubt <= DOMINANT) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn is_agreed_on(&self, gap: usize) -> Result<bool> {
        let local_poles = |k: usize| self.local_poles(&RunSettings::default(), gap, REACHES[k], k);
        let mut agreed = local_poles(0)?;
        for variant in 1..REACHES.len() {
            if !agreed.is_empty() {
                let others = local_poles(variant)?;
                agreed.retain(|pole| pole.is_among(&others));
            }
        }
        Ok(!agreed.is_empty())
    }
}

/// A search for the run with the fewest stray poles.
pub(super) struct Attempts<'a> {
    settings: &'a RunSettings,
    entries: &'a [Samples],
    goal: f64,
    judge: Judge<'a>,
}

impl<'a> Attempts<'a> {
    /// There is nothing to search for unless the `entries` are real.
    pub fn new(settings: &'a RunSettings, entries: &'a [Samples], goal: f64) -> Option<Self> {
        Some(Self { settings, entries, goal, judge: Judge::new(RealAxis::of(entries)?) })
    }

    /// The `first` run with its stray poles, or a better one.
    pub fn best(mut self, first: GreedyRun) -> Result<GreedyRun> {
        match first.stop {
            Stop::Converged => self.best_converged(first),
            _ => self.best_unconverged(first),
        }
    }

    fn other_variants(&self) -> std::ops::Range<usize> {
        let has_variants = self.entries.len() > 1 || self.settings.method != Method::Paper;
        1..if has_variants { ATTEMPTS } else { 1 }
    }

    fn poles(&self, forms: &[Barycentric], error: f64) -> Result<Vec<GapPole>> {
        let error = error.max(largest(forms.iter().map(Barycentric::error_at_idle_support)));
        self.judge.axis.poles(forms, error, ROUNDING * size_of(self.entries))
    }

    /// The first run that converges without stray poles, or else the one with the fewest.
    fn best_converged(&mut self, first: GreedyRun) -> Result<GreedyRun> {
        let (settings, entries, goal) = (self.settings, self.entries, self.goal);
        let others = self.other_variants().map(|variant| settings.run(entries, goal, variant));
        let (mut runs, mut seen): (Vec<GreedyRun>, _) = (vec![], vec![]);
        for run in [Ok(first)].into_iter().chain(others) {
            let mut run = run?;
            let poles = self.judge.stray(self.poles(&run.forms, run.error())?)?;
            for earlier in &mut runs {
                earlier.stray_poles.retain(|pole| !pole.is_closely_among(&poles));
            }
            run.stray_poles =
                poles.iter().filter(|pole| !pole.is_closely_among(&seen)).copied().collect();
            seen.extend(poles);
            runs.extend((run.stop == Stop::Converged).then_some(run));
            if runs.iter().any(|run| run.stray_poles.is_empty()) {
                break;
            }
        }
        Ok(runs.into_iter().min_by_key(|run| run.stray_poles.len()).expect("the first run is kept"))
    }

    /// The `first` run if it has no stray pole. Otherwise the best other run without one, or the best earlier step of
    /// any run, as long as that is worth it.
    fn best_unconverged(&mut self, mut first: GreedyRun) -> Result<GreedyRun> {
        first.stray_poles = self.judge.stray(self.poles(&first.forms, first.error())?)?;
        if first.stray_poles.is_empty() {
            return Ok(first);
        }
        let allowed = WORTH * first.error();
        let mut runs = vec![first];
        for variant in self.other_variants() {
            runs.push(self.settings.run(self.entries, self.goal, variant)?);
        }
        let mut choices = runs[1..].to_vec();
        choices.sort_by(|a, b| a.error().total_cmp(&b.error()));
        // With a tolerance of 0, the last step is what was asked for.
        let mut earlier: Vec<(&GreedyRun, usize)> = match self.settings.tolerance {
            0.0 => vec![],
            _ => {
                runs.iter().flat_map(|run| (0..run.history.top()).map(move |k| (run, k))).collect()
            }
        };
        earlier.retain(|(run, degree)| run.history.errors[*degree] <= allowed);
        earlier.sort_by(|a, b| a.0.history.errors[a.1].total_cmp(&b.0.history.errors[b.1]));
        for run in choices.into_iter().chain(earlier.iter().map(|(run, k)| run.ended_at(*k))) {
            crate::interrupt::check()?;
            if run.error() <= allowed
                && self.judge.stray(self.poles(&run.forms, run.error())?)?.is_empty()
            {
                return Ok(run);
            }
        }
        Ok(runs.swap_remove(0))
    }
}
