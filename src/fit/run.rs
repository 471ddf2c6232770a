//! A greedy iteration on a sampling that can be refined, and the least-squares fits made from it.

use super::clusters;
use super::expansion::Expansion;
use super::limits::{MAX_SAMPLES, affordable_degree};
use super::norm::Norm;
use super::outcome::Fit;
use super::problem::Problem;
use super::sampling::{ContourSampling, SampleSet, Split};
use crate::aaa::{Barycentric, Greedy, Interleaved, Method, Pace, Paper, Stop, mixtures};
use crate::numeric::{EPS, arg_largest, largest, modulus};
use crate::{Complex64, Result};
use rayon::prelude::*;

/// The paper drops poles within this many diameters of a sample.
const PAPER_CUT_OFF: f64 = 1e-8;
/// That would cap the accuracy at a corner, so the fast method drops poles within this share of the
/// local sample spacing of the boundary. A pole any closer could hide between validation points.
const LOCAL_CUT_OFF: f64 = 0.05;

/// The mixtures of the data from which the poles are first sought.
const FIRST_MIXTURES: usize = 4;
const MOST_MIXTURES: usize = 64;

enum Iteration {
    Fast(Box<Interleaved>),
    Paper(Paper),
}

/// The least-squares fits of all data in the sampling's units, with their worst error at every validation point.
#[derive(Clone)]
pub(super) struct Trial {
    fits: Vec<Fit>,
    pub errors: Vec<f64>,
    /// The largest error on a row. Like those, it is scaled.
    pub worst_row: f64,
}

impl Trial {
    /// The fit with the largest residual.
    pub fn worst(&self) -> &Fit {
        &self.fits[arg_largest(self.fits.iter().map(|fit| fit.residual)).unwrap_or_default().0]
    }

    pub fn residual(&self) -> f64 {
        self.worst().residual
    }
}

/// The larger of two errors at each point.
fn worse(a: Vec<f64>, b: Vec<f64>) -> Vec<f64> {
    a.into_iter().zip(b).map(|(a, b)| largest([a, b])).collect()
}

/// A greedy iteration under way on a sampling.
pub(super) struct Run<'a> {
    problem: &'a Problem<'a>,
    pub sampling: ContourSampling<'a>,
    iteration: Iteration,
    /// How many mixtures of the data the iteration follows.
    mixtures: usize,
    pub history: Vec<f64>,
    /// The size of the data, in the sampling's unit.
    pub size: f64,
}

impl<'a> Run<'a> {
    pub fn new(problem: &'a Problem<'a>) -> Result<Self> {
        let layout = problem.layout.clone();
        let sampling =
            ContourSampling::new(&problem.sampler, problem.region.frame, layout, problem.norm)?;
        Ok(Self {
            problem,
            iteration: Self::start(problem, &sampling, FIRST_MIXTURES)?,
            mixtures: FIRST_MIXTURES,
            history: vec![],
            size: largest(sampling.sizes()),
            sampling,
        })
    }

    fn start(problem: &Problem, sampling: &ContourSampling, count: usize) -> Result<Iteration> {
        let SampleSet { points, values, scales } = &sampling.rows;
        if problem.settings.method == Method::Paper {
            return Ok(Iteration::Paper(Paper::new(points, &values[0])));
        }
        let candidates = sampling.candidates()?;
        Ok(Iteration::Fast(Box::new(Interleaved::new(
            (points, &mixtures(values, count, false)),
            scales,
            (&candidates.points, &mixtures(&candidates.values, count, false)),
            if problem.norm == Norm::Mean { Pace::Brisk } else { Pace::Careful },
        ))))
    }

    /// Starts again from degree 0 on the present sampling.
    fn restart(&mut self) -> Result<()> {
        self.iteration = Self::start(self.problem, &self.sampling, self.mixtures)?;
        self.history.clear();
        self.size = largest(self.sampling.sizes());
        self.step().map(drop)
    }

    /// Starts again with more mixtures, if there are more data than those.
    pub fn widen(&mut self) -> Result<bool> {
        let has_more = self.mixtures < self.sampling.rows.values.len().min(MOST_MIXTURES);
        if has_more {
            self.mixtures *= 4;
            self.restart()?;
        }
        Ok(has_more)
    }

    /// The greedy approximants' worst error at every validation point.
    pub fn errors_between_rows(&self) -> Vec<f64> {
        let checks = &self.sampling.checks;
        let sets = mixtures(&checks.values, self.mixtures, false);
        let errors = |(form, values): (&Barycentric, Vec<_>)| {
            checks.errors(&values, |points| form.evaluate_packs(points))
        };
        self.greedy().forms().iter().zip(sets).map(errors).reduce(worse).unwrap_or_default()
    }

    pub fn greedy(&self) -> &dyn Greedy {
        match &self.iteration {
            Iteration::Fast(fast) => fast.as_ref(),
            Iteration::Paper(paper) => paper,
        }
    }

    /// The greedy approximant's residual on the rows, in the problem's norm.
    pub fn error(&self) -> f64 {
        match (&self.iteration, self.problem.norm) {
            (Iteration::Fast(fast), Norm::Mean) => fast.mean_error(),
            _ => self.greedy().error(),
        }
    }

    pub fn step(&mut self) -> Result<bool> {
        crate::interrupt::check()?;
        let stepped = match &mut self.iteration {
            Iteration::Fast(fast) => fast.step()?,
            Iteration::Paper(paper) => paper.step()?,
        };
        if stepped {
            let error = self.error();
            if let Some(progress) = self.problem.settings.progress {
                progress(self.history.len(), error / self.size);
            }
            // A degree that the step passed over keeps the error from before it.
            self.history.resize(
                self.greedy().form().degree(),
                self.history.last().copied().unwrap_or(error),
            );
            self.history.push(error);
        }
        Ok(stepped)
    }

    /// Adds samples, if that is allowed. The fast
    /// iteration takes them in its stride; the paper's starts again.
    pub fn refine(&mut self, split: Split) -> Result<bool> {
        let rows = self.sampling.rows.points.len();
        let is_local = matches!(self.iteration, Iteration::Fast(_));
        let after = rows + 2 * if is_local { split.count(rows) } else { rows };
        if self.problem.settings.samples.is_some()
            || after > MAX_SAMPLES
            || affordable_degree(&self.problem.settings, after) < self.history.len()
        {
            return Ok(false);
        }
        if let Iteration::Fast(fast) = &mut self.iteration {
            let (rows, candidates) = self.sampling.refine(split)?;
            if !rows.points.is_empty() {
                let [values, of_candidates] =
                    [&rows, &candidates].map(|new| mixtures(&new.values, self.mixtures, false));
                fast.extend(
                    (&rows.points, &values),
                    &rows.scales,
                    (&candidates.points, &of_candidates),
                );
            }
        } else {
            self.sampling = self.sampling.finer()?;
            self.restart()?;
        }
        Ok(true)
    }

    /// The poles of `form` that are clear of the contour: those inside it, and those outside.
    fn poles(&self, form: &Barycentric) -> Result<(Vec<Complex64>, Vec<Complex64>)> {
        let region = self.problem.region;
        let rows = &self.sampling.rows;
        let method = self.problem.settings.method;
        let is_clear = |pole: Complex64| {
            let squares = rows.points.iter().map(|z| (z - pole).norm_sqr());
            let (nearest, next) = squares.fold((f64::MAX, f64::MAX), |(a, b), square| {
                if square < b { (a.min(square), a.max(square)) } else { (a, b) }
            });
            match method {
                Method::Paper => nearest.sqrt() > PAPER_CUT_OFF * region.diameter,
                Method::Fast | Method::Lean => region.clearance(pole) > LOCAL_CUT_OFF * next.sqrt(),
            }
        };
        let (mut inner, mut outer) = (vec![], vec![]);
        for pole in form.poles(method)?.into_iter().filter(|&pole| modulus(pole) < 1.0 / EPS) {
            // The weights must suit the node as it will be stored, rounded in world coordinates.
            let node = region.frame.local(region.frame.world(pole));
            let (list, pole) = if region.contains(node) {
                (&mut inner, node)
            } else if region.contains(pole) {
                continue;
            } else {
                (&mut outer, pole)
            };
            if is_clear(pole) {
                list.push(pole);
            }
        }
        Ok((inner, outer))
    }

    /// The least-squares fit with the poles of `form`.
    pub fn solve(&self, form: &Barycentric) -> Result<Trial> {
        let Problem { region, settings, .. } = self.problem;
        let rows = &self.sampling.rows;
        let (mut inner, outer) = self.poles(form)?;
        if self.problem.drops_inner_poles {
            inner.clear();
        }
        let expansions = Expansion::basis(inner, outer, settings.polynomial_degree)
            .fitted(rows, settings.method)?;
        let merged = settings
            .confluent
            .then(|| clusters::merged(&expansions[0], region, rows, settings.method));
        Ok(self.measure(
            merged.transpose()?.flatten().map_or(expansions, |one| vec![one]),
            form.degree(),
        ))
    }

    /// The residuals of the `expansions` of all data.
    pub fn measure(&self, expansions: Vec<Expansion>, degree: usize) -> Trial {
        let (norm, ContourSampling { rows, checks, .. }) = (self.problem.norm, &self.sampling);
        let trial = |(k, expansion): (usize, Expansion)| {
            let [on_rows, on_checks] = [rows, checks]
                .map(|samples| samples.errors(&samples.values[k], |points| expansion.at(points)));
            let fit = Fit {
                expansion,
                residual: norm.of(&on_checks, &checks.scales),
                fit_residual: norm.of(&on_rows, &rows.scales),
                norm,
                size: self.size,
                degree,
                samples: rows.points.len(),
                stop: Stop::DegreeLimit,
                history: vec![],
            };
            Trial { fits: vec![fit], errors: on_checks, worst_row: largest(on_rows) }
        };
        let both = |mut first: Trial, second: Trial| {
            first.fits.extend(second.fits);
            Trial {
                errors: worse(first.errors, second.errors),
                worst_row: first.worst_row.max(second.worst_row),
                ..first
            }
        };
        expansions
            .into_par_iter()
            .enumerate()
            .map(trial)
            .reduce_with(both)
            .expect("a problem has a datum")
    }

    /// Returns the fits of a `trial` to the data's units, and records why each ended if not by converging.
    pub fn finish(&self, trial: Trial, otherwise: Stop) -> Vec<Fit> {
        let finished = |(mut fit, &unit): (Fit, &f64)| {
            fit.expansion.scale(unit);
            Fit {
                stop: if fit.residual <= self.problem.settings.tolerance * fit.size {
                    Stop::Converged
                } else {
                    otherwise
                },
                history: self
                    .history
                    .iter()
                    .take(fit.degree + 1)
                    .map(|error| error * unit)
                    .collect(),
                residual: fit.residual * unit,
                fit_residual: fit.fit_residual * unit,
                size: fit.size * unit,
                ..fit
            }
        };
        trial.fits.into_iter().zip(&self.sampling.units).map(finished).collect()
    }
}
