//! Fits ρ to data on a closed contour: at given degrees, or at the degree and sampling that a tolerance needs.

use super::clusters;
use super::cost::{MAX_SAMPLES, affordable_degree};
use super::expansion::Expansion;
use super::sampling::{Layout, Sampler, Samples, Sampling};
use crate::aaa::{Barycentric, Greedy, Interleaved, Method, Paper, Stop};
use crate::geometry::{Grid, Offset, Region, Site};
use crate::number::{EPS, largest, max_norm, modulus};
use crate::quadrature::CauchyIntegral;
use crate::{Complex64, Result};
use rayon::prelude::*;

/// The paper drops poles within this many diameters of a sample.
const PAPER_CUT_OFF: f64 = 1e-8;
/// That would cap the accuracy at a corner, so the fast method drops poles within this share of the
/// local sample spacing of the boundary. A pole any closer could hide between validation points.
const LOCAL_CUT_OFF: f64 = 0.05;
/// The two residuals have separated when validation exceeds the fit by this factor.
const SEPARATED: f64 = 3.0;
/// Least-squares fits in a row that fail to improve, after which the iteration has stagnated.
const PATIENCE: usize = 4;

/// How to fit.
#[derive(Clone, Copy)]
pub(crate) struct Settings<'a> {
    pub method: Method,
    pub tolerance: f64,
    /// The number of samples, if the caller has fixed it.
    pub samples: Option<usize>,
    /// The fewest samples to start from, if it has not.
    pub least_samples: usize,
    pub polynomial_degree: usize,
    pub confluent: bool,
    /// Told the degree and the relative error after each step.
    pub progress: Option<super::Progress<'a>>,
}

impl Default for Settings<'_> {
    fn default() -> Self {
        Self {
            method: Method::Fast,
            tolerance: 1e-10,
            samples: None,
            least_samples: 0,
            polynomial_degree: 10,
            confluent: false,
            progress: None,
        }
    }
}

impl Settings<'_> {
    /// The first grid, from a function that makes one of a given size or of its own choice.
    pub(super) fn grid(&self, of_size: impl Fn(Option<usize>) -> Grid) -> Grid {
        let grid = of_size(self.samples);
        if grid.intervals.len() < self.least_samples {
            of_size(Some(self.least_samples))
        } else {
            grid
        }
    }
}

/// What to fit.
pub(crate) struct Problem<'a> {
    /// The inside of the contour.
    pub region: &'a Region,
    pub sampler: Sampler<'a>,
    pub layout: Layout,
    /// The data counts as no smaller than this, for it may be nothing but rounding.
    pub least_size: f64,
    /// The relative error that rounding leaves in the data.
    pub rounding: f64,
}

/// A fit, in the units of the data.
#[derive(Clone, Debug)]
pub(crate) struct Fit {
    pub expansion: Expansion,
    /// ε_val and ε_fit.
    pub residual: f64,
    pub fit_residual: f64,
    pub size: f64,
    pub degree: usize,
    pub samples: usize,
    pub stop: Stop,
    /// The greedy iteration's error at each degree.
    pub history: Vec<f64>,
}

fn least(errors: &[f64]) -> f64 {
    errors.iter().copied().fold(f64::INFINITY, f64::min)
}

enum Iteration {
    Fast(Box<Interleaved>),
    Paper(Paper),
}

/// A greedy iteration under way on a sampling.
struct Run<'a> {
    problem: &'a Problem<'a>,
    settings: Settings<'a>,
    sampling: Sampling<'a>,
    iteration: Iteration,
    history: Vec<f64>,
    /// The size of the data, in the sampling's unit.
    size: f64,
}

impl<'a> Problem<'a> {
    /// Hands `then` the problem of fitting, on the contour `offset`, the part of g that is analytic
    /// outside the boundary: the exterior Cauchy transform H = −(1/2πi)∮ g(z)/(z − ξ) dz.
    pub fn exterior<T>(
        offset: &Offset,
        integral: &CauchyIntegral,
        size: f64,
        rounding: f64,
        settings: &Settings,
        then: impl FnOnce(&Problem) -> T,
    ) -> T {
        let sampler = |site: Site| {
            let z = offset.point(site.track, site.t);
            (z, -integral.at(z, false))
        };
        let layout = Layout::Intervals(settings.grid(|samples| offset.grid(samples)));
        then(&Problem {
            region: &offset.region,
            sampler: &sampler,
            layout,
            least_size: 1e-3 * size,
            rounding,
        })
    }

    /// Hands `then` the problem of fitting `data` on the boundary itself, sampled finely at the
    /// corners and near the local points `singular`.
    pub fn on_boundary<T>(
        region: &Region,
        data: &(dyn Fn(Site, Complex64) -> Complex64 + Sync),
        singular: &[Complex64],
        settings: &Settings,
        then: impl FnOnce(&Problem) -> T,
    ) -> T {
        let sampler = |site: Site| {
            let z = region.pieces[site.track].point(site.t);
            (z, data(site, z))
        };
        let layout = super::cost::layout(region, singular, settings);
        // Nodes come as close to a corner as world coordinates can put them, and no closer.
        let rounding = region.rounding.max(if region.has_corners() {
            region.frame.rounding() / 2.0
        } else {
            0.0
        });
        then(&Problem { region, sampler: &sampler, layout, least_size: 0.0, rounding })
    }

    /// The fits at each of the ascending `degrees`, from one greedy run.
    pub fn sweep(&'a self, settings: Settings<'a>, degrees: &[usize]) -> Result<Vec<Fit>> {
        let mut run = Run::new(
            self,
            settings,
            Sampling::new(self.sampler, self.region.frame, self.layout.clone())?,
        )?;
        let mut forms = vec![];
        for &degree in degrees {
            while run.history.len() <= degree && run.step()? {}
            forms.push(run.greedy().form_of_degree(degree));
        }
        let finish = |form: &Barycentric| Ok(run.finish(run.solve(form)?.0, Stop::DegreeLimit));
        forms.par_iter().map(finish).collect::<Vec<_>>().into_iter().collect()
    }

    /// Raises the degree until the validation residual meets the tolerance, and refines the sampling
    /// where that residual parts from the fit's. Failing that, returns the best fit seen.
    pub fn adapt(&'a self, settings: Settings<'a>) -> Result<Fit> {
        let mut run = Run::new(
            self,
            settings,
            Sampling::new(self.sampler, self.region.frame, self.layout.clone())?,
        )?;
        let floor = (8.0 * EPS + 2.0 * self.rounding) * run.size;
        let mut goal = floor.max(settings.tolerance * run.size);
        // Least squares usually beats the greedy error, so it is first tried a little early.
        let mut solve_below = (3.0 * goal).max(300.0 * floor);
        let (mut solve_by, mut inspect_below) = (usize::MAX, 1e-2 * run.size);
        let (mut best, mut failures): (Option<Fit>, usize) = (None, 0);
        loop {
            let stepped = run.step()?;
            let (degree, error) = (run.greedy().form().degree(), run.greedy().error());
            let crowded = 2 * degree + settings.polynomial_degree >= run.sampling.rows.points.len();
            if error <= inspect_below || crowded {
                inspect_below = inspect_below.min(error / 30.0);
                run.inspect(crowded, goal)?;
            }
            let (error, rows) = (run.greedy().error(), run.sampling.rows.points.len());
            let limit = if run.is_out_of_reach(goal, affordable_degree(settings.method, rows)) {
                Some(Stop::DegreeLimit)
            } else {
                (!stepped || 2 * degree + settings.polynomial_degree >= rows)
                    .then_some(Stop::SampleLimit)
            };
            if error > solve_below
                && degree < solve_by
                && limit.is_none()
                && (best.is_some() || !run.has_stalled())
            {
                continue;
            }

            let (mut fit, mut errors) = run.solve(run.greedy().form())?;
            if !fit.expansion.higher.is_empty() {
                // A multiple pole makes the rule exact, and its weights deserve every digit.
                goal = floor;
            } else if fit.residual > goal
                && error < (goal / 10.0).max(300.0 * floor)
                && let Some(spread) = clusters::spread(
                    &fit.expansion,
                    self.region,
                    &run.sampling.rows,
                    settings.method,
                    goal / run.size,
                )?
            {
                (fit, errors) =
                    std::cmp::min_by((fit, errors), run.measure(spread, degree), |a, b| {
                        a.0.residual.total_cmp(&b.0.residual)
                    });
            }
            let (residual, fit_residual) = (fit.residual, fit.fit_residual);
            failures = if best.as_ref().is_none_or(|best| residual < 0.7 * best.residual) {
                0
            } else {
                failures + 1
            };
            let kept = best.take().filter(|best| best.residual <= residual).unwrap_or(fit);
            let stop = if kept.residual <= goal {
                Some(Stop::RoundingFloor)
            } else {
                let stagnant = if kept.residual < 300.0 * floor {
                    Stop::RoundingFloor
                } else {
                    Stop::Stagnated
                };
                limit.or((failures >= PATIENCE).then_some(stagnant))
            };
            if let Some(stop) = stop {
                return Ok(run.finish(kept, stop));
            }
            best = Some(kept);
            (solve_below, solve_by) =
                (error * (goal / residual).clamp(0.1, 0.7), degree + 3 + degree / 16);
            if residual > SEPARATED * fit_residual
                && run.refine(&errors, goal.max(fit_residual))?
                && settings.method == Method::Paper
            {
                (solve_below, solve_by) = (3.0 * goal, usize::MAX);
            }
        }
    }
}

impl<'a> Run<'a> {
    fn new(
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

    fn greedy(&self) -> &dyn Greedy {
        match &self.iteration {
            Iteration::Fast(fast) => fast.as_ref(),
            Iteration::Paper(paper) => paper,
        }
    }

    fn step(&mut self) -> Result<bool> {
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
    fn is_out_of_reach(&self, goal: f64, limit: usize) -> bool {
        let degree = self.history.len() - 1;
        let (before, now) = (least(&self.history[..=degree * 2 / 3]), least(&self.history));
        let needed = (now / goal).ln() / (before / now).ln() * degree as f64 / 3.0;
        degree >= limit
            || (2 * degree >= limit && now > 1e3 * goal && needed > 1.5 * (limit - degree) as f64)
    }

    /// Whether the error, once small, has not halved in the last quarter of the run.
    fn has_stalled(&self) -> bool {
        let (early, late) = self.history.split_at((self.history.len() * 3 / 4).saturating_sub(12));
        least(late) > least(early) / 2.0 && least(early) < 1e-5 * self.size
    }

    /// Refines where the greedy approximant is much worse between the rows than on them, or everywhere
    /// if the rows are `crowded` with support points. This costs far less than a least-squares fit.
    fn inspect(&mut self, crowded: bool, goal: f64) -> Result<()> {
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
    fn refine(&mut self, errors: &[f64], threshold: f64) -> Result<bool> {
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
    fn solve(&self, form: &Barycentric) -> Result<(Fit, Vec<f64>)> {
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
    fn measure(&self, expansion: Expansion, degree: usize) -> (Fit, Vec<f64>) {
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
    fn finish(&self, mut fit: Fit, otherwise: Stop) -> Fit {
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
