//! Non-negative least squares by Lawson and Hanson's active set method.
//!
//! The basis is nearly orthonormal and Newton's method comes after, so we solve by the normal equations, whose
//! Cholesky factor is updated as points come and go.

use crate::numeric::{arg_largest, interrupt};
use faer::{Col, Mat};

/// A point adds nothing new if no more than this share of its square is outside the span of those chosen.
const DEPENDENT: f64 = 1e-13;
/// Points that are tried for each look at the whole gradient.
const TRIES_PER_LOOK: usize = 4;

/// The columns of an upper triangle R, where RᵀR is the Gram matrix of the chosen points.
#[derive(Default)]
struct Cholesky(Vec<Vec<f64>>);

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

impl Cholesky {
    /// R⁻ᵀb.
    fn forward(&self, mut b: Vec<f64>) -> Vec<f64> {
        for (k, column) in self.0.iter().enumerate() {
            b[k] = (b[k] - dot(&column[..k], &b)) / column[k];
        }
        b
    }

    fn solve(&self, b: Vec<f64>) -> Vec<f64> {
        let mut x = self.forward(b);
        for (k, column) in self.0.iter().enumerate().rev() {
            x[k] /= column[k];
            let found = x[k];
            x.iter_mut().zip(&column[..k]).for_each(|(x, r)| *x -= r * found);
        }
        x
    }

    /// Adds a point of unit length with these `products`, unless it depends on the others.
    fn push(&mut self, products: Vec<f64>) -> bool {
        let mut column = self.forward(products);
        let rest = 1.0 - dot(&column, &column);
        column.push(rest.sqrt());
        self.0.extend((rest > DEPENDENT).then_some(column));
        rest > DEPENDENT
    }

    /// Removes a point, and restores the triangle by Givens rotations.
    fn remove(&mut self, place: usize) {
        self.0.remove(place);
        for k in place..self.0.len() {
            let (a, b) = (self.0[k][k], self.0[k][k + 1]);
            let (cos, sin) = (a / a.hypot(b), b / a.hypot(b));
            for column in &mut self.0[k..] {
                (column[k], column[k + 1]) =
                    (cos * column[k] + sin * column[k + 1], cos * column[k + 1] - sin * column[k]);
            }
            self.0[k].pop();
        }
    }
}

/// Positive weights on some points, with which their columns add up to the `moments` as nearly as can be.
pub(super) struct Nnls<'a> {
    moments: &'a Col<f64>,
    /// Each chosen point's name, column and length. The columns are scaled to unit length.
    chosen: Vec<(usize, Col<f64>, f64)>,
    weights: Vec<f64>,
    factor: Cholesky,
}

impl<'a> Nnls<'a> {
    pub fn new(moments: &'a Col<f64>) -> Self {
        Self { moments, chosen: vec![], weights: vec![], factor: Cholesky::default() }
    }

    /// The names of the chosen points, with their weights.
    pub fn solution(&self) -> impl Iterator<Item = (usize, f64)> {
        self.chosen
            .iter()
            .zip(&self.weights)
            .map(|((name, _, length), weight)| (*name, weight / length))
    }

    pub fn residual(&self) -> Col<f64> {
        let mut residual = self.moments.clone();
        for ((_, column, _), weight) in self.chosen.iter().zip(&self.weights) {
            faer::zip!(&mut residual, column)
                .for_each(|faer::unzip!(rest, entry)| *rest -= weight * entry);
        }
        residual
    }

    /// Goes on with the points that have these `names` and `rows`, until the residual is under the `goal` or none
    /// of them helps.
    pub fn improve(&mut self, names: &[usize], rows: &Mat<f64>, goal: f64) {
        let mut lengths: Vec<f64> = rows.row_iter().map(|row| row.norm_l2()).collect();
        for _ in 0..3 * self.moments.nrows() {
            let mut residual = self.residual();
            if residual.norm_l2() <= goal || interrupt::is_requested() {
                return;
            }
            let mut gains: Vec<f64> = (rows * &residual)
                .iter()
                .zip(&lengths)
                .map(|(gain, length)| gain / length)
                .collect();
            let least_gain = goal / self.moments.nrows() as f64 / 100.0;
            for attempt in 0..TRIES_PER_LOOK {
                let Some((best, gain)) = arg_largest(gains.iter().copied()) else { return };
                if gain <= least_gain && attempt == 0 {
                    return;
                }
                gains[best] = 0.0;
                let column = rows.row(best).transpose() / lengths[best];
                if column.transpose() * &residual > least_gain {
                    if !self.add(names[best], column, lengths[best]) {
                        lengths[best] = f64::INFINITY;
                    }
                    residual = self.residual();
                }
            }
        }
    }

    fn products(&self, with: &Col<f64>) -> Vec<f64> {
        self.chosen.iter().map(|(_, column, _)| column.transpose() * with).collect()
    }

    /// Takes a point in, and drops those whose weights would turn negative. Returns whether it has stayed.
    fn add(&mut self, name: usize, column: Col<f64>, length: f64) -> bool {
        if !self.factor.push(self.products(&column)) {
            return false;
        }
        self.chosen.push((name, column, length));
        self.weights.push(0.0);
        loop {
            let step = self.factor.solve(self.products(&self.residual()));
            let reach = |k: usize| {
                (self.weights[k] + step[k] <= 0.0).then(|| (-self.weights[k] / step[k], k))
            };
            let blocked = (0..step.len()).filter_map(reach).min_by(|a, b| a.0.total_cmp(&b.0));
            let share = blocked.map_or(1.0, |(share, _)| share.max(0.0));
            self.weights.iter_mut().zip(step).for_each(|(weight, step)| *weight += share * step);
            let Some((_, place)) = blocked else {
                return self.chosen.last().is_some_and(|last| last.0 == name);
            };
            self.chosen.remove(place);
            self.weights.remove(place);
            self.factor.remove(place);
        }
    }
}
