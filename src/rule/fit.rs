//! Fits ρ to data on a closed contour: at given degrees, or at the degree and sampling that a tolerance needs.

use super::clusters;
use super::cost::affordable_degree;
use super::expansion::Expansion;
use super::run::Run;
use super::sampling::{Layout, Sampler, Sampling};
use crate::aaa::{Barycentric, Method, Stop};
use crate::geometry::{Grid, Offset, Region, Site};
use crate::number::EPS;
use crate::quadrature::CauchyIntegral;
use crate::{Complex64, Result};
use rayon::prelude::*;

/// The two residuals have separated when validation exceeds the fit by this factor.
pub(super) const SEPARATED: f64 = 3.0;
/// Within this factor of the rounding floor, rounding may already be what holds the error up.
const NEAR_FLOOR: f64 = 300.0;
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
        let mut solve_below = (3.0 * goal).max(NEAR_FLOOR * floor);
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
                && error < (goal / 10.0).max(NEAR_FLOOR * floor)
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
                let stagnant = if kept.residual < NEAR_FLOOR * floor {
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
