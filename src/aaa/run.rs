//! One greedy run from start to end, and the choice among several.

use super::barycentric::Barycentric;
use super::fast::OnSamples;
use super::greedy::Greedy;
use super::poles::RealPole;
use super::samples::Samples;
use super::stacked::Stacked;
use super::stagnation::Progress;
use super::{Aaa, Method, Paper, Stop, clean_up};
use crate::Result;
use crate::numeric::largest;

/// At the noise, a pole is suspect if its term is within this multiple of the error.
const NEAR_NOISE: f64 = 10.0;
/// Removing such poles may raise the error on the samples by this factor. Between them it falls.
const NOISE_SLACK: f64 = 4.0;
/// The most runs that are made in search of one without stray poles.
const ATTEMPTS: usize = 8;

/// In the scaled units of the samples.
pub(super) struct Run {
    pub forms: Vec<Barycentric>,
    /// Those of the step before the last.
    previous: Vec<Barycentric>,
    pub errors: Vec<f64>,
    pub stop: Stop,
    /// The real poles between the samples that no other fit has too.
    pub stray_poles: Vec<RealPole>,
}

impl Aaa {
    /// The first run that meets the `goal` without stray poles, or else the one with the fewest.
    pub(super) fn best_run(&self, entries: &[Samples], goal: f64) -> Result<Run> {
        let mut runs: Vec<Run> = vec![];
        let mut seen = vec![];
        for variant in 0..ATTEMPTS {
            let mut run = self.run(entries, goal, variant)?;
            let error = run.errors.last().map_or(goal, |last| last.max(goal));
            let poles = RealPole::all(&run.forms, entries, error)?;
            if !poles.is_empty() {
                seen.extend(RealPole::all(&run.previous, entries, error)?);
            }
            runs.iter_mut()
                .for_each(|earlier| earlier.stray_poles.retain(|pole| !pole.is_among(&poles)));
            run.stray_poles = poles.iter().filter(|pole| !pole.is_among(&seen)).copied().collect();
            seen.extend(poles);
            if variant == 0 || run.stop == Stop::Converged {
                runs.push(run);
            }
            let has_variants = entries.len() == 1 && self.method != Method::Paper;
            if runs.iter().any(|run| run.stray_poles.is_empty())
                || runs[0].stop != Stop::Converged
                || !has_variants
            {
                break;
            }
        }
        Ok(runs.into_iter().min_by_key(|run| run.stray_poles.len()).expect("the first run is kept"))
    }

    fn run(&self, entries: &[Samples], goal: f64, variant: usize) -> Result<Run> {
        let mut greedy: Box<dyn Greedy> = match (entries, self.method) {
            ([samples], Method::Paper) => Box::new(Paper::new(&samples.points, &samples.values)),
            ([samples], _) => Box::new(OnSamples::new(samples, variant)),
            _ => Box::new(Stacked::new(entries)),
        };
        let may_give_up = self.tolerance > 0.0;
        let mut progress = Progress::new();
        let (mut errors, mut previous) = (vec![], vec![]);
        let stop = loop {
            crate::interrupt::check()?;
            let before = if errors.is_empty() { vec![] } else { greedy.forms().to_vec() };
            if !greedy.step()? {
                break Stop::SampleLimit;
            }
            previous = before;
            let degree = errors.len();
            let mut error = greedy.error();
            if error <= goal {
                error = error
                    .max(largest(greedy.forms().iter().map(Barycentric::error_at_idle_support)));
            }
            errors.push(error);
            progress.record(greedy.forms(), error);
            if error <= goal {
                break Stop::Converged;
            } else if may_give_up && progress.is_at_noise(degree, entries) {
                break Stop::Stagnated;
            } else if degree >= self.max_degree {
                break Stop::DegreeLimit;
            }
        };

        let mut forms = greedy.forms().to_vec();
        if may_give_up
            && stop != Stop::Converged
            && progress.is_level(forms[0].degree())
            && progress.best_error.is_finite()
        {
            forms = progress.best;
            errors.truncate(forms[0].degree() + 1);
        }
        if stop == Stop::Stagnated {
            let noise = progress.best_error;
            forms = clean_up::cleaned(forms, entries, NEAR_NOISE * noise, NOISE_SLACK * noise)?;
        }
        Ok(Run { forms, previous, errors, stop, stray_poles: vec![] })
    }
}
