//! A greedy iteration on a sampling that can be refined, and the least-squares fits made from it.

use super::clusters;
use super::cost::{MAX_SAMPLES, affordable_degree};
use super::expansion::Expansion;
use super::fit::{Fit, Problem, SEPARATED, Settings};
use super::sampling::{Samples, Sampling};
use crate::aaa::{Barycentric, Greedy, Interleaved, Method, Paper, Stop};
use crate::number::{EPS, largest, max_norm, modulus};
use crate::{Complex64, Result};

/// The paper drops poles within this many diameters of a sample.
const PAPER_CUT_OFF: f64 = 1e-8;
/// That would cap the accuracy at a corner, so the fast method drops poles within this share of the
/// local sample spacing of the boundary. A pole any closer could hide between validation points.
const LOCAL_CUT_OFF: f64 = 0.05;

fn least(errors: &[f64]) -> f64 {
    errors.iter().copied().fold(f64::INFINITY, f64::min)
}

enum Iteration {
    Fast(Box<Interleaved>),
    Paper(Paper),
}

/// A greedy iteration under way on a sampling.
pub(super) struct Run<'a> {
    problem: &'a Problem<'a>,
    settings: Settings<'a>,
    pub sampling: Sampling<'a>,
    iteration: Iteration,
    pub history: Vec<f64>,
    /// The size of the data, in the sampling's unit.
    pub size: f64,
}

impl<'a> Run<'a> {
    pub fn new(
        problem: &'a Problem<'a>,
        settings: Settings<'a>,
        sampling: Sampling<'a>,
    ) -> Result<Self> {
        let Samples { points, values } = &sampling.rows;
        let iteration = match settings.method {
            Method::Fast => Iteration::Fast(Box::new(Interleaved::new(
                points,
                values,
                sampling.candidates()?.pairs(),
            ))),
            Method::Paper => Iteration::Paper(Paper::new(points, values)),
        };
        let size = max_norm(values).max(problem.least_size / sampling.unit);
        Ok(Self { problem, settings, sampling, iteration, history: vec![], size })
    }

    pub fn greedy(&self) -> &dyn Greedy {
        match &self.iteration {
            Iteration::Fast(fast) => fast.as_ref(),
            Iteration::Paper(paper) => paper,
        }
    }

    pub fn step(&mut self) -> Result<bool> {
        let stepped = match &mut self.iteration {
            Iteration::Fast(fast) => fast.step()?,
            Iteration::Paper(paper) => paper.step()?,
        };
        if stepped {
            let error = self.greedy().error();
            if let Some(progress) = self.settings.progress {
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

    /// Whether the degree is at its `limit`, or halfway there at a rate that would miss the goal by far.
    pub fn is_out_of_reach(&self, goal: f64, limit: usize) -> bool {
        let degree = self.history.len() - 1;
        let (before, now) = (least(&self.history[..=degree * 2 / 3]), least(&self.history));
        let needed = (now / goal).ln() / (before / now).ln() * degree as f64 / 3.0;
        degree >= limit
            || (2 * degree >= limit && now > 1e3 * goal && needed > 1.5 * (limit - degree) as f64)
    }

    /// Whether the error, once small, has not halved in the last quarter of the run.
    pub fn has_stalled(&self) -> bool {
        let (early, late) = self.history.split_at((self.history.len() * 3 / 4).saturating_sub(12));
        least(late) > least(early) / 2.0 && least(early) < 1e-5 * self.size
    }

    /// Refines where the greedy approximant is much worse between the rows than on them, or everywhere
    /// if the rows are `crowded` with support points. This costs far less than a least-squares fit.
    pub fn inspect(&mut self, crowded: bool, goal: f64) -> Result<()> {
        if crowded || self.settings.method == Method::Fast {
            let errors =
                self.sampling.checks.errors(|points| self.greedy().form().evaluate_packs(points));
            self.refine(
                &errors,
                if crowded { -1.0 } else { goal.max(SEPARATED * self.greedy().error()) },
            )?;
        }
        Ok(())
    }

    /// Adds samples where the validation `errors` exceed `threshold`, if that is allowed. The fast
    /// iteration takes them in its stride; the paper's starts again.
    pub fn refine(&mut self, errors: &[f64], threshold: f64) -> Result<bool> {
        let tripled = 3 * self.sampling.rows.points.len();
        if self.settings.samples.is_some()
            || tripled > MAX_SAMPLES
            || affordable_degree(self.settings.method, tripled) < self.history.len()
        {
            return Ok(false);
        }
        if let Iteration::Fast(fast) = &mut self.iteration {
            let (rows, candidates) = self.sampling.refine(errors, threshold)?;
            if !rows.points.is_empty() {
                fast.extend(&rows.points, &rows.values, candidates.pairs());
            }
        } else {
            *self = Self::new(self.problem, self.settings, self.sampling.finer()?)?;
            self.step()?;
        }
        Ok(true)
    }

    /// The poles of `form`, filtered and sorted into inside and outside, and the least-squares fit with them.
    pub fn solve(&self, form: &Barycentric) -> Result<(Fit, Vec<f64>)> {
        let (region, rows, method) =
            (self.problem.region, &self.sampling.rows, self.settings.method);
        let is_clear = |pole: Complex64| {
            let squares = rows.points.iter().map(|z| (z - pole).norm_sqr());
            let (nearest, next) = squares.fold((f64::MAX, f64::MAX), |(a, b), square| {
                if square < b { (a.min(square), a.max(square)) } else { (a, b) }
            });
            match method {
                Method::Paper => nearest.sqrt() > PAPER_CUT_OFF * region.diameter,
                Method::Fast => region.clearance(pole) > LOCAL_CUT_OFF * next.sqrt(),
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
        let mut expansion =
            Expansion::basis(inner, outer, self.settings.polynomial_degree).fitted(rows, method)?;
        if self.settings.confluent {
            expansion = clusters::merged(&expansion, region, rows, method)?.unwrap_or(expansion);
        }
        Ok(self.measure(expansion, form.degree()))
    }

    /// The residuals of `expansion`, with its error at every validation point.
    pub fn measure(&self, expansion: Expansion, degree: usize) -> (Fit, Vec<f64>) {
        let [on_rows, on_checks] = [&self.sampling.rows, &self.sampling.checks]
            .map(|samples| samples.errors(|points| expansion.at(points)));
        let (samples, fit_residual) = (on_rows.len(), largest(on_rows));
        let residual = largest(on_checks.iter().copied());
        (
            Fit {
                expansion,
                residual,
                fit_residual,
                size: self.size,
                degree,
                samples,
                stop: Stop::DegreeLimit,
                history: vec![],
            },
            on_checks,
        )
    }

    /// Returns `fit` to the data's units, and records why it ended if not by converging.
    pub fn finish(&self, mut fit: Fit, otherwise: Stop) -> Fit {
        let unit = self.sampling.unit;
        fit.stop = if fit.residual <= self.settings.tolerance * fit.size {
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
