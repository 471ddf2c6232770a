//! A greedy iteration on a sampling that can be refined, and the least-squares fits made from it.

use super::clusters;
use super::expansion::Expansion;
use super::limits::{MAX_SAMPLES, affordable_degree};
use super::norm::Norm;
use super::outcome::Fit;
use super::problem::Problem;
use super::sampling::{Samples, Sampling, Split};
use crate::aaa::{Barycentric, Greedy, Interleaved, Method, Pace, Paper, Stop};
use crate::numeric::{EPS, largest, max_norm, modulus};
use crate::{Complex64, Result};

/// The paper drops poles within this many diameters of a sample.
const PAPER_CUT_OFF: f64 = 1e-8;
/// That would cap the accuracy at a corner, so the fast method drops poles within this share of the
/// local sample spacing of the boundary. A pole any closer could hide between validation points.
const LOCAL_CUT_OFF: f64 = 0.05;

enum Iteration {
    Fast(Box<Interleaved>),
    Paper(Paper),
}

/// A least-squares fit in the sampling's unit, with its error at every validation point.
pub(super) struct Trial {
    pub fit: Fit,
    pub errors: Vec<f64>,
    /// The largest error on a row. Like those, it is scaled.
    pub worst_row: f64,
}

/// A greedy iteration under way on a sampling.
pub(super) struct Run<'a> {
    problem: &'a Problem<'a>,
    pub sampling: Sampling<'a>,
    iteration: Iteration,
    pub history: Vec<f64>,
    /// The size of the data, in the sampling's unit.
    pub size: f64,
}

impl<'a> Run<'a> {
    pub fn new(problem: &'a Problem<'a>) -> Result<Self> {
        let layout = problem.layout.clone();
        Self::on(
            problem,
            Sampling::new(&*problem.sampler, problem.region.frame, layout, problem.norm)?,
        )
    }

    fn on(problem: &'a Problem<'a>, sampling: Sampling<'a>) -> Result<Self> {
        let Samples { points, values, scales } = &sampling.rows;
        let iteration = match problem.settings.method {
            Method::Fast | Method::Lean => Iteration::Fast(Box::new(Interleaved::new(
                points,
                values,
                scales,
                sampling.candidates()?.pairs(),
                if problem.norm == Norm::Mean { Pace::Brisk } else { Pace::Careful },
            ))),
            Method::Paper => Iteration::Paper(Paper::new(points, values)),
        };
        let size = max_norm(values).max(problem.least_size / sampling.unit);
        Ok(Self { problem, sampling, iteration, history: vec![], size })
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
                fast.extend(&rows.points, &rows.values, &rows.scales, candidates.pairs());
            }
        } else {
            *self = Self::on(self.problem, self.sampling.finer()?)?;
            self.step()?;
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
        let mut expansion = Expansion::basis(inner, outer, settings.polynomial_degree)
            .fitted(rows, settings.method)?;
        if settings.confluent {
            expansion =
                clusters::merged(&expansion, region, rows, settings.method)?.unwrap_or(expansion);
        }
        Ok(self.measure(expansion, form.degree()))
    }

    /// The residuals of `expansion`, with its error at every validation point.
    pub fn measure(&self, expansion: Expansion, degree: usize) -> Trial {
        let [on_rows, on_checks] = [&self.sampling.rows, &self.sampling.checks]
            .map(|samples| samples.errors(|points| expansion.at(points)));
        let norm = self.problem.norm;
        let fit = Fit {
            expansion,
            residual: norm.of(&on_checks, &self.sampling.checks.scales),
            fit_residual: norm.of(&on_rows, &self.sampling.rows.scales),
            norm,
            size: self.size,
            degree,
            samples: self.sampling.rows.points.len(),
            stop: Stop::DegreeLimit,
            history: vec![],
        };
        Trial { fit, errors: on_checks, worst_row: largest(on_rows) }
    }

    /// Returns `fit` to the data's units, and records why it ended if not by converging.
    pub fn finish(&self, mut fit: Fit, otherwise: Stop) -> Fit {
        let unit = self.sampling.unit;
        fit.stop = if fit.residual <= self.problem.settings.tolerance * fit.size {
            Stop::Converged
        } else {
            otherwise
        };
        fit.expansion.scale(unit);
        fit.history = self.history.iter().take(fit.degree + 1).map(|error| error * unit).collect();
        Fit {
            residual: fit.residual * unit,
            fit_residual: fit.fit_residual * unit,
            size: fit.size * unit,
            ..fit
        }
    }
}
