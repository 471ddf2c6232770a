//! Removes nodes one after another, and moves the rest until the moments are right again.
//!
//! This is Xiao and Gimbutas's node elimination (Comput. Math. Appl. 59, 2010). In our Gauss–Newton steps, a weight
//! changes by a share of itself and a node by a share of its distance to the boundary, so that on any outline the
//! weights stay positive and the nodes inside.

use super::basis::Basis;
use crate::Complex64;
use crate::geometry::Region;
use crate::numeric::{interrupt, largest};
use faer::linalg::matmul::triangular::{BlockStructure, matmul};
use faer::linalg::solvers::Solve;
use faer::{Accum, Col, ColRef, Mat, Par, Side};

/// The most of its weight, or of its room, that a node gives up in one step.
const LONGEST_STEP: f64 = 0.8;
/// The residual at which a rule counts as restored, since Newton's method is sure to finish from there.
const RESTORED: f64 = 1e-8;
/// The most steps to restore a rule. It is given up sooner if the residual does not halve in so many.
const MAX_STEPS: usize = 60;
const PATIENCE: usize = 12;
/// The nodes that are tried in turn before the elimination ends: so many, and this over the number of moments.
const CANDIDATES: usize = 3;
const SPARE_CANDIDATES: usize = 2500;
/// This share of the nodes beyond the fewest that could do is removed at once, until that fails.
const BATCH: f64 = 0.3;
/// The first damping, relative to the squared residual, and the least.
const DAMPING: f64 = 1e-2;
const LEAST_DAMPING: f64 = 1e-15;

#[derive(Clone)]
pub(super) struct Nodes {
    pub points: Vec<Complex64>,
    pub weights: Vec<f64>,
}

pub(super) struct Eliminator<'a> {
    pub region: &'a Region,
    pub basis: &'a Basis,
    pub moments: &'a Col<f64>,
    /// The distance that every node keeps from the boundary.
    pub margin: f64,
}

/// Nodes with the basis at them, and the moments that they lack.
struct State {
    nodes: Nodes,
    values: Mat<f64>,
    residual: Col<f64>,
}

impl State {
    fn error(&self) -> f64 {
        largest([self.residual.norm_l2()])
    }
}

impl Eliminator<'_> {
    fn state(&self, nodes: Nodes) -> State {
        let values = self.basis.at(&nodes.points);
        State {
            residual: self.moments - values.transpose() * ColRef::from_slice(&nodes.weights),
            nodes,
            values,
        }
    }

    /// The damped step of least norm, cut short where it would go too far.
    fn step(&self, State { nodes, values, residual }: &State, damping: f64) -> Option<Nodes> {
        let Nodes { points, weights } = nodes;
        let count = points.len();
        let room = |k: usize| {
            (self.region.clearance(points[k]) - self.margin)
                .max(0.0)
                .min((weights[k] * self.region.area).sqrt())
        };
        let rooms: Vec<f64> = (0..count).map(room).collect();
        let [by_x, by_y] = self.basis.slopes(values);
        let mut jacobian = Mat::zeros(3 * count, self.basis.len());
        for k in 0..self.basis.len() {
            let column = jacobian.col_as_slice_mut(k);
            let (values, by_x, by_y) =
                (values.col_as_slice(k), by_x.col_as_slice(k), by_y.col_as_slice(k));
            for j in 0..count {
                column[3 * j..][..3].copy_from_slice(
                    &[values[j], rooms[j] * by_x[j], rooms[j] * by_y[j]]
                        .map(|entry| entry * weights[j]),
                );
            }
        }
        let mut gram = Mat::<f64>::identity(self.basis.len(), self.basis.len()) * damping;
        let whole = BlockStructure::Rectangular;
        matmul(
            &mut gram,
            BlockStructure::TriangularLower,
            Accum::Add,
            jacobian.transpose(),
            whole,
            &jacobian,
            whole,
            1.0,
            Par::Seq,
        );
        let step = &jacobian * gram.llt(Side::Lower).ok()?.solve(residual);

        let shift = |j: usize| Complex64::new(step[3 * j + 1], step[3 * j + 2]);
        let longest = largest((0..count).map(|j| (-step[3 * j]).max(shift(j).norm())));
        let share = (LONGEST_STEP / longest).min(1.0);
        Some(Nodes {
            points: (0..count).map(|j| points[j] + shift(j) * (share * rooms[j])).collect(),
            weights: (0..count).map(|j| weights[j] * (1.0 + share * step[3 * j])).collect(),
        })
    }

    /// The `nodes` after Levenberg–Marquardt steps, which end at the `goal` or when they no longer gain.
    fn restored(&self, nodes: Nodes, goal: f64) -> State {
        let mut state = self.state(nodes);
        let mut damping = DAMPING;
        let mut errors = vec![];
        while state.error() > goal && errors.len() < MAX_STEPS && !interrupt::is_requested() {
            errors.push(state.error());
            if errors.len() > PATIENCE && state.error() > errors[errors.len() - 1 - PATIENCE] / 2.0
            {
                break;
            }
            let scale = (state.nodes.points.len() as f64).recip();
            let next =
                self.step(&state, (damping * state.error().powi(2)).max(LEAST_DAMPING * scale));
            match next.map(|nodes| self.state(nodes)).filter(|next| next.error() < state.error()) {
                Some(next) => (state, damping) = (next, damping / 2.0),
                None if state.error() < RESTORED => break,
                None => damping *= 16.0,
            }
        }
        state
    }

    /// The `nodes` with their moments right to rounding.
    pub fn polished(&self, nodes: Nodes) -> Nodes {
        self.restored(nodes, 0.0).nodes
    }

    /// Rules with ever fewer nodes, of which the first has all that are given. `tell` hears the count of each.
    pub fn thinned(&self, nodes: Nodes, tell: &dyn Fn(usize)) -> Vec<Nodes> {
        let fewest = self.basis.len().div_ceil(3);
        let mut rules = vec![nodes];
        let mut batch = usize::MAX;
        while let Some(last) = rules.last().filter(|last| last.points.len() > fewest) {
            let count = last.points.len();
            tell(count);
            let values = self.basis.at(&last.points);
            let significance: Vec<f64> = values
                .row_iter()
                .zip(&last.weights)
                .map(|(row, weight)| weight * row.squared_norm_l2())
                .collect();
            let mut order: Vec<usize> = (0..count).collect();
            order.sort_by(|&a, &b| significance[a].total_cmp(&significance[b]));
            let without = |dropped: &[usize]| {
                let kept = (0..count).filter(|k| !dropped.contains(k));
                let (points, weights) = kept.map(|k| (last.points[k], last.weights[k])).unzip();
                Some(self.restored(Nodes { points, weights }, RESTORED))
                    .filter(|state| state.error() <= RESTORED)
            };
            batch = batch.min((BATCH * (count - fewest) as f64) as usize);
            let fewer = if batch > 1 {
                without(&order[..batch])
            } else {
                order
                    .chunks(1)
                    .take(CANDIDATES + SPARE_CANDIDATES / self.basis.len())
                    .find_map(without)
            };
            match fewer {
                Some(state) => rules.push(state.nodes),
                None if batch > 1 => batch /= 2,
                None => break,
            }
        }
        rules
    }
}
