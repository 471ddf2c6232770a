//! Integrals over many small polygons at once, where the integrand is smooth.
//!
//! This is the element quadrature of finite elements: a product Gauss rule on bilinear quadrilaterals. All
//! points are inside and all weights positive. We add what makes it safe. A [check] gives an error
//! indicator, the order rises until that meets the tolerance, and a formula is enclosed on each cell to show that
//! it has no feature there. A cell that fails any of this is left to the general method.

mod check;
mod formula;
mod mesh;
mod rules;
mod sum;

pub(crate) use formula::{Prepared, is_smooth};
pub(crate) use mesh::{Cell, Mesh};

use super::{Approximation, Tolerance, polynomial};
use crate::Complex64;
use crate::numeric::linalg::on_vectors;
use crate::numeric::{ZERO, interrupt};
use rules::{MAX_ORDER, ProductRule};
use sum::{Component, integral};

/// The orders that are tried in turn.
const ORDERS: [usize; 6] = [4, 6, 9, 14, 21, MAX_ORDER];
/// A higher order is tried only while each one divides the error by this.
const LEAST_GAIN: f64 = 4.0;

/// How a cell is to be integrated.
#[derive(Clone, Copy)]
pub(crate) struct Plan {
    /// The least number of Gauss nodes in each direction.
    pub order: usize,
    /// Whether that is exact, as for a polynomial.
    pub is_exact: bool,
    /// What the check may not show of the integrand's mean error: a polynomial's rounding, or an unseen feature.
    pub unseen: f64,
}

/// The points of several cells.
#[derive(Default)]
pub(crate) struct Batch {
    pub points: Vec<Complex64>,
    /// The place of each cell in the mesh, with the number of its points.
    pub cells: Vec<(usize, usize)>,
}

/// What an integration may spend, and must reach.
#[derive(Clone, Copy)]
pub(crate) struct Demand {
    pub tolerance: Tolerance,
    /// The most evaluations on a cell.
    pub cap: usize,
    /// The points that are evaluated together, unless one cell has more.
    pub batch: usize,
}

/// A cell that is being worked on.
struct CellJob {
    cell: usize,
    plan: Plan,
    evaluations: usize,
    /// The largest error of a component that has not converged, in units of what it may have.
    excess: f64,
}

impl CellJob {
    fn rule(&self) -> &'static ProductRule {
        ProductRule::of(self.plan.order, !self.plan.is_exact)
    }
}

/// Integrates over the cells that have `plans`.
///
/// `evaluate` appends the same number of components for each point of a batch, and `rounding` gives the error of the value at a
/// point of the cell with this number. `done` is given a cell with the
/// integrals of all components once they meet the tolerance, and never hears of the other cells.
pub(crate) fn integrate(
    mesh: &Mesh,
    plans: impl Iterator<Item = Option<Plan>>,
    demand: Demand,
    mut evaluate: impl FnMut(&Batch, &mut Vec<Complex64>),
    rounding: impl Fn(usize, Complex64) -> f64,
    mut done: impl FnMut(&Cell, &[Approximation]),
) {
    let job = |(cell, plan): (usize, Option<Plan>)| {
        let plan = plan.filter(|plan| plan.order <= MAX_ORDER)?;
        let order = if plan.is_exact { plan.order } else { order_from(plan.order)? };
        Some(CellJob { cell, plan: Plan { order, ..plan }, evaluations: 0, excess: f64::INFINITY })
    };
    let mut pending: Vec<CellJob> = plans.enumerate().filter_map(job).collect();
    let (mut batch, mut values, mut integrals) = (Batch::default(), vec![], vec![]);
    let mut scratch = vec![];
    while !pending.is_empty() && !interrupt::is_requested() {
        let jobs = next_batch(mesh, &mut pending, demand, &mut batch);
        if jobs.is_empty() {
            continue;
        }
        values.clear();
        evaluate(&batch, &mut values);
        let components = values.len() / batch.points.len();
        let mut rest = &values[..];
        for (mut job, &(_, points)) in jobs.into_iter().zip(&batch.cells) {
            let own = rest.split_off(..points * components).unwrap_or_default();
            integrals.clear();
            integrals.extend((0..components).map(|k| {
                let values = Component { values: &own[k..], stride: components };
                integral(mesh, &job, values, &rounding, &mut scratch)
            }));
            let is_met = |integral: &Approximation| match job.plan.is_exact {
                // Alone, it may turn out to be exactly 0.
                true => {
                    polynomial::stands(integral, demand.tolerance)
                        && !polynomial::vanishes(integral)
                }
                false => demand.tolerance.is_met(integral) && integral.error.is_finite(),
            };
            if components > 0 && integrals.iter().all(is_met) {
                done(&mesh.cells[job.cell], &integrals);
            } else if job.rise(&integrals, demand.tolerance) {
                pending.push(job);
            }
        }
    }
}

fn order_from(least: usize) -> Option<usize> {
    ORDERS.into_iter().find(|&order| order >= least)
}

impl CellJob {
    /// Goes on to the next order, if that promises to improve the `integrals`.
    fn rise(&mut self, integrals: &[Approximation], tolerance: Tolerance) -> bool {
        let excess =
            crate::numeric::largest(integrals.iter().map(|one| one.error / tolerance.allowed(one)));
        let gains = excess > 1.0 && excess * LEAST_GAIN < self.excess;
        self.excess = excess;
        let next = order_from(self.plan.order + 1).filter(|_| gains && !self.plan.is_exact);
        next.inspect(|&order| self.plan.order = order).is_some()
    }
}

/// Takes jobs from those `pending`, and fills the `batch` with their points. One that would pass the cap is dropped.
fn next_batch(
    mesh: &Mesh,
    pending: &mut Vec<CellJob>,
    demand: Demand,
    batch: &mut Batch,
) -> Vec<CellJob> {
    batch.points.clear();
    batch.cells.clear();
    let mut jobs = vec![];
    while batch.points.len() < demand.batch
        && let Some(mut job) = pending.pop()
    {
        let (parts, nodes) = (mesh.parts_of(&mesh.cells[job.cell]), &job.rule().nodes);
        let points = parts.len() * nodes.len();
        job.evaluations += points;
        if job.evaluations <= demand.cap {
            let first = batch.points.len();
            batch.points.resize(first + points, ZERO);
            on_vectors(
                #[inline(always)]
                || {
                    for (part, points) in
                        parts.iter().zip(batch.points[first..].chunks_mut(nodes.len()))
                    {
                        part.write_points(nodes, points);
                    }
                },
            );
            batch.cells.push((job.cell, points));
            jobs.push(job);
        }
    }
    jobs
}
