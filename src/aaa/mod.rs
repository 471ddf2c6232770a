//! The AAA algorithm of Nakatsukasa, Sète and Trefethen: rational approximation of any samples.
//!
//! The source is *The AAA algorithm for rational approximation* (SIAM J. Sci. Comput. 40, 2018). Its weights
//! come from an SVD at every step. By default we take them from a QR factorisation that grows with the degree.
//!
//! ```
//! use aaa_cubature::{Complex64, aaa::aaa};
//!
//! let points: Vec<_> = (0..200).map(|j| Complex64::cis(0.0314 * j as f64)).collect();
//! let values: Vec<_> = points.iter().map(|z| z.exp() / (z - 2.0)).collect();
//! let fit = aaa(&points, &values)?;
//! assert!(fit.converged());
//! assert!(fit.poles()?.iter().any(|pole| (pole - 2.0).norm() < 1e-8));
//! # Ok::<(), aaa_cubature::Error>(())
//! ```

mod approximant;
mod array;
mod barycentric;
mod clean_up;
mod fast;
mod greedy;
mod method;
mod minimax;
mod paper;
mod partial_fractions;
mod poles;
mod roots;
mod run;
mod samples;
mod stacked;
mod stagnation;
mod stray;
mod summary;

pub use approximant::Approximant;
pub use array::ArrayApproximant;
pub(crate) use barycentric::Barycentric;
pub(crate) use fast::{Interleaved, Pace};
pub(crate) use greedy::{Greedy, mixtures};
pub use method::{Method, Stop};
pub(crate) use paper::Paper;
pub use partial_fractions::PartialFractions;

use crate::numeric::{largest, max_norm, modulus};
use crate::{Complex64, Result};
use run::RunSettings;
use samples::Samples;
use stray::Attempts;
use summary::FitSummary;

/// A fit has a pole at a sample if it is this many times larger there than on all that it was fitted to.
const AT_A_POLE: f64 = 1e3;

/// Approximates `values` at `points` with the default settings of [`Aaa`].
pub fn aaa(points: &[Complex64], values: &[Complex64]) -> Result<Approximant> {
    Aaa::default().fit(points, values)
}

/// Settings of the AAA algorithm: by default the fast method, to 1e-13, up to degree 200.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Aaa {
    greedy: RunSettings,
    minimax: bool,
}

impl Aaa {
    /// Chooses the method.
    pub fn method(self, method: Method) -> Self {
        Self { greedy: RunSettings { method, ..self.greedy }, ..self }
    }

    /// Stops once the error on the samples is at most this, relative to the largest value.
    /// With 0 the iteration runs to the largest degree, and returns the last approximant.
    pub fn tolerance(self, tolerance: f64) -> Self {
        Self { greedy: RunSettings { tolerance, ..self.greedy }, ..self }
    }

    /// Stops at this degree, which has one support point more.
    pub fn max_degree(self, max_degree: usize) -> Self {
        Self { greedy: RunSettings { max_degree, ..self.greedy }, ..self }
    }

    /// Whether to go on towards the best approximant of the degree that was reached, in the largest error on the
    /// samples. The result no longer interpolates, and is never worse than that of a lower degree, which it may have.
    /// Ask it whether it [is near the best](Approximant::is_near_best).
    pub fn minimax(self, minimax: bool) -> Self {
        Self { minimax, ..self }
    }

    /// Runs the algorithm. A repeated sample counts once, and one that lies on a pole is
    /// [left out](Approximant::samples_at_poles).
    ///
    /// If the error levels off at the noise of the data, the iteration ends as [`Stop::Stagnated`], with
    /// the best approximant cleared of spurious poles. It also returns the best if the error is level
    /// at the largest degree. Real samples give a real approximant. If that has a
    /// [stray pole](Approximant::stray_poles), other runs are tried, and then lower degrees with up to ten times the error.
    ///
    /// # Errors
    /// If there are no samples, the lengths differ, a number is not finite, or one point has two values.
    pub fn fit(&self, points: &[Complex64], values: &[Complex64]) -> Result<Approximant> {
        Ok(self.fit_entries(points, &[values.into()])?.into_first())
    }

    /// Like [`fit`](Self::fit), for the same number of values at each point, which are listed point by point. All
    /// entries share their poles, and the method is always the fast one.
    ///
    /// Each entry meets the tolerance relative to its own largest value. If that fails, as it does when a small entry
    /// is only rounding, they meet it relative to the largest of all.
    ///
    /// ```
    /// use aaa_cubature::{Complex64, aaa::Aaa};
    ///
    /// let points: Vec<_> = (0..100).map(|j| Complex64::new(0.0, 0.1 * j as f64)).collect();
    /// let values: Vec<_> = points.iter().flat_map(|s| [1.0 / (s + 1.0), s / (s + 2.0)]).collect();
    /// let fit = Aaa::default().fit_array(&points, &values)?;
    /// assert_eq!(fit.entries()[0].poles()?.len(), 2);
    /// assert!((fit.evaluate(2.0.into())[1] - 0.5).norm() < 1e-12);
    /// # Ok::<(), aaa_cubature::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`fit`](Self::fit), and if the values are no multiple of the points in number.
    pub fn fit_array(
        &self,
        points: &[Complex64],
        values: &[Complex64],
    ) -> Result<ArrayApproximant> {
        let count = values.len().checked_div(points.len()).unwrap_or(1);
        ensure!(
            count > 0 && count * points.len() == values.len(),
            Invalid,
            "there are {} points but {} values; give the same number of values for each point",
            points.len(),
            values.len()
        );
        let entry = |k: usize| values.iter().skip(k).step_by(count).copied().collect();
        self.fit_entries(points, &(0..count).map(entry).collect::<Vec<_>>())
    }

    /// Tries first without the samples that tower over the rest, and keeps that fit if it has poles there.
    fn fit_entries(
        &self,
        points: &[Complex64],
        entries: &[Vec<Complex64>],
    ) -> Result<ArrayApproximant> {
        ensure!(
            self.greedy.tolerance >= 0.0,
            Invalid,
            "the tolerance must be 0 or more, not {}",
            self.greedy.tolerance
        );
        let all = Samples::of_entries(points, entries, 0.0)?;
        let sizes: Vec<f64> = (0..points.len())
            .map(|k| largest(entries.iter().map(|entry| entry[k].l1_norm())))
            .collect();
        if let Some(ordinary) = poles::size_of_suspects(points, &sizes) {
            let (kept, suspects): (Vec<usize>, _) =
                (0..points.len()).partition(|&k| sizes[k] <= ordinary);
            let chosen = |list: &[Complex64]| kept.iter().map(|&k| list[k]).collect::<Vec<_>>();
            let (fewer, entries) =
                (chosen(points), entries.iter().map(|entry| chosen(entry)).collect::<Vec<_>>());
            let (forms, summary) =
                self.fit_samples(Samples::of_entries(&fewer, &entries, 0.0)?, &fewer, &entries)?;
            let fit = ArrayApproximant::new(
                forms,
                FitSummary { samples_at_poles: suspects.clone(), ..summary },
            );
            if suspects.iter().all(|&k| {
                largest(fit.evaluate(points[k]).into_iter().map(modulus)) > AT_A_POLE * ordinary
            }) {
                return Ok(fit);
            }
        }
        let (forms, summary) = self.fit_samples(all, points, entries)?;
        Ok(ArrayApproximant::new(forms, summary))
    }

    /// The fit of `samples`, which are the `entries` at these `points`, each in its own unit.
    fn fit_samples(
        &self,
        mut samples: Vec<Samples>,
        points: &[Complex64],
        entries: &[Vec<Complex64>],
    ) -> Result<(Vec<Barycentric>, FitSummary)> {
        let goal_of = |samples: &[Samples]| {
            let sizes = samples.iter().map(|entry| entry.size).filter(|&size| size > 0.0);
            self.greedy.tolerance * sizes.reduce(f64::min).unwrap_or(0.0)
        };
        let mut run = self.greedy.run(&samples, goal_of(&samples), 0)?;
        if run.stop != Stop::Converged && entries.len() > 1 {
            samples = Samples::of_entries(
                points,
                entries,
                largest(entries.iter().map(|entry| max_norm(entry))),
            )?;
            run = self.greedy.run(&samples, goal_of(&samples), 0)?;
        }
        let goal = goal_of(&samples);
        let history = run.history.clone();
        if (run.stop == Stop::Converged || !self.minimax)
            && let Some(attempts) = Attempts::new(&self.greedy, &samples, goal)
        {
            run = attempts.best(run)?;
        }
        let (mut is_minimax, mut lower_bound) = (false, None);
        if self.minimax {
            let (greedy, bound) =
                (run.forms.clone(), minimax::improve(&mut run, &history, &samples, goal)?);
            (is_minimax, lower_bound) = (run.forms != greedy, Some(bound));
        }
        let unit =
            largest(samples.iter().filter(|entry| entry.size > 0.0).map(|entry| entry.value_scale));
        let summary = FitSummary {
            goal,
            method: self.greedy.method,
            errors: run.errors.iter().map(|error| error * unit).collect(),
            stop: run.stop,
            stray_poles: run
                .stray_poles
                .iter()
                .map(|pole| pole.place * samples[0].point_scale)
                .collect(),
            samples_at_poles: vec![],
            is_minimax,
            lower_bound,
            unit,
            entries: samples.into(),
        };
        Ok((run.forms, summary))
    }
}
