//! One greedy run from start to end.

use super::barycentric::Barycentric;
use super::clean_up;
use super::fast::OnSamples;
use super::greedy::Greedy;
use super::method::{Method, Stop};
use super::paper::Paper;
use super::poles::GapPole;
use super::samples::Samples;
use super::stacked::Stacked;
use super::stagnation::BestSoFar;
use crate::numeric::largest;
use crate::{Complex64, Result};
use std::sync::Arc;

/// At the noise, a pole is suspect if its term is within this multiple of the error.
const NEAR_NOISE: f64 = 10.0;
/// Removing such poles may raise the error on the samples by this factor. Between them it falls.
const NOISE_SLACK: f64 = 4.0;

/// Every step of a run, by its degree.
#[derive(Default)]
pub(super) struct History {
    /// The forms of the last step. The support points of each earlier one are the first of theirs.
    last: Vec<Barycentric>,
    weights: Vec<Vec<Complex64>>,
    pub errors: Vec<f64>,
}

impl History {
    /// The degree of the last step.
    pub fn top(&self) -> usize {
        self.errors.len() - 1
    }

    pub fn at(&self, degree: usize) -> Vec<Barycentric> {
        let earlier = |form: &Barycentric| Barycentric {
            support: form.support[..=degree].into(),
            values: form.values[..=degree].into(),
            weights: self.weights[degree].clone(),
        };
        self.last.iter().map(earlier).collect()
    }
}

/// In the scaled units of the samples.
#[derive(Clone)]
pub(super) struct GreedyRun {
    pub forms: Vec<Barycentric>,
    /// The error of each step up to the one that the forms come from.
    pub errors: Vec<f64>,
    pub stop: Stop,
    pub stray_poles: Vec<GapPole>,
    pub history: Arc<History>,
}

impl GreedyRun {
    pub fn error(&self) -> f64 {
        self.errors[self.errors.len() - 1]
    }

    /// The run with its step of this `degree` as the result. That is not the last, and so has not converged.
    pub fn ended_at(&self, degree: usize) -> Self {
        Self {
            forms: self.history.at(degree),
            errors: self.history.errors[..=degree].into(),
            stop: if self.stop == Stop::Converged { Stop::DegreeLimit } else { self.stop },
            stray_poles: vec![],
            history: self.history.clone(),
        }
    }
}

/// How a run takes its steps, and when it ends.
#[derive(Clone, Copy, Debug)]
pub(super) struct RunSettings {
    pub method: Method,
    pub tolerance: f64,
    pub max_degree: usize,
}

impl Default for RunSettings {
    fn default() -> Self {
        Self { method: Method::Fast, tolerance: 1e-13, max_degree: 200 }
    }
}

impl RunSettings {
    /// Each `variant` takes other support points.
    pub fn run(&self, entries: &[Samples], goal: f64, variant: usize) -> Result<GreedyRun> {
        let mut greedy: Box<dyn Greedy> = match (entries, self.method) {
            ([samples], Method::Paper) => Box::new(Paper::new(&samples.points, &samples.values)),
            ([samples], _) => Box::new(OnSamples::new(samples, variant)),
            _ => Box::new(Stacked::new(entries, variant)),
        };
        let may_give_up = self.tolerance > 0.0;
        let (mut progress, mut history) = (BestSoFar::new(), History::default());
        let stop = loop {
            crate::interrupt::check()?;
            if !greedy.step()? {
                break Stop::SampleLimit;
            }
            let degree = history.errors.len();
            let mut error = greedy.error();
            if error <= goal {
                error = error
                    .max(largest(greedy.forms().iter().map(Barycentric::error_at_idle_support)));
            }
            history.errors.push(error);
            history.weights.push(greedy.form().weights.clone());
            progress.record(greedy.forms(), error);
            if error <= goal {
                break Stop::Converged;
            } else if may_give_up && progress.is_at_noise(degree, entries) {
                break Stop::Stagnated;
            } else if degree >= self.max_degree {
                break Stop::DegreeLimit;
            }
        };
        history.last = greedy.forms().into();

        let (mut forms, mut errors) = (history.last.clone(), history.errors.clone());
        if may_give_up
            && stop != Stop::Converged
            && progress.is_level(history.top())
            && progress.best_error.is_finite()
        {
            forms = progress.best;
            errors.truncate(forms[0].degree() + 1);
        }
        if stop == Stop::Stagnated {
            let noise = progress.best_error;
            forms = clean_up::cleaned(forms, entries, NEAR_NOISE * noise, NOISE_SLACK * noise)?;
        }
        Ok(GreedyRun { forms, errors, stop, stray_poles: vec![], history: history.into() })
    }
}
