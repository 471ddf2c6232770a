//! Dense linear programs with few unknowns and many inequalities, by Mehrotra's interior-point method.
//!
//! Ours have columns that cancel in all but their last digits, which the crates for sparse programs do not survive. So
//! the columns are first made orthonormal. An interior point also suits a degenerate problem better than a vertex does.

use crate::Result;
use crate::numeric::largest;
use faer::linalg::matmul::triangular::{BlockStructure, matmul};
use faer::linalg::solvers::Solve;
use faer::{Accum, Col, Mat, Par, Side};

const MAX_STEPS: usize = 60;
/// A step goes at most this share of the way to the edge.
const TO_THE_EDGE: f64 = 0.99;
/// A negative value is good enough once the duality gap is this share of it.
const ROUGHLY: f64 = 0.1;
/// With a gap of this, a value that is not yet negative never will be.
const LEAST_GAP: f64 = 1e-9;
/// The gap means something once the dual equations are off by only this share of what they were at the start.
const NEARLY_FEASIBLE: f64 = 1e-3;

/// Replaces a `matrix` by its factor Q, and returns R. This is Gram and Schmidt's method, done twice.
fn orthonormalise(matrix: &mut Mat<f64>) -> Mat<f64> {
    let mut triangle = Mat::zeros(matrix.ncols(), matrix.ncols());
    for k in 0..matrix.ncols() {
        let (done, rest) = matrix.as_mut().split_at_col_mut(k);
        let mut column = rest.col_mut(0);
        for _ in 0..2 {
            let along = done.as_ref().transpose() * &column;
            column -= &done * &along;
            let mut entries = triangle.col_mut(k).subrows_mut(0, k);
            entries += along;
        }
        triangle[(k, k)] = column.norm_l2();
        column /= triangle[(k, k)];
    }
    triangle
}

/// The longest share of a `step`, up to 1, that keeps some `values` positive.
fn share_of(step: &Col<f64>, values: &Col<f64>) -> f64 {
    let steepest = largest(step.iter().zip(values.iter()).map(|(step, value)| -step / value));
    (TO_THE_EDGE / steepest.max(0.0)).min(1.0)
}

/// A vector y with `matrix`·y ≤ `limits` whose last entry is negative and roughly the least, if there is one.
/// The vector of zeros with `start` as its last entry must meet the inequalities strictly.
pub(super) fn least_last(
    mut matrix: Mat<f64>,
    limits: &Col<f64>,
    start: f64,
) -> Result<Option<Col<f64>>> {
    let (rows, last) = (matrix.nrows(), matrix.ncols() - 1);
    let mut slack = limits - matrix.col(last) * start;
    let triangle = orthonormalise(&mut matrix);
    let cost = Col::from_fn(last + 1, |k| f64::from(k == last) / triangle[(last, last)]);
    let mut y = triangle.col(last) * start;
    let (mut dual, mut infeasibility) = (Col::from_fn(rows, |_| 1.0 / rows as f64), 1.0);
    let (mut scaled, mut normal) = (matrix.clone(), Mat::zeros(last + 1, last + 1));
    for _ in 0..MAX_STEPS {
        crate::interrupt::check()?;
        let (gap, value) = (slack.transpose() * &dual, cost.transpose() * &y);
        if gap <= LEAST_GAP.max(-ROUGHLY * value) && infeasibility <= NEARLY_FEASIBLE {
            break;
        }
        let ratios: Vec<f64> = dual.iter().zip(slack.iter()).map(|(z, s)| z / s).collect();
        for k in 0..=last {
            let entries = scaled.col_as_slice_mut(k).iter_mut().zip(matrix.col_as_slice(k));
            entries.zip(&ratios).for_each(|((scaled, entry), ratio)| *scaled = entry * ratio);
        }
        let (lower, whole) = (BlockStructure::TriangularLower, BlockStructure::Rectangular);
        matmul(
            &mut normal,
            lower,
            Accum::Replace,
            matrix.transpose(),
            whole,
            &scaled,
            whole,
            1.0,
            Par::Seq,
        );
        let Ok(factor) = normal.llt(Side::Lower) else { break };
        // Newton's step towards products of slack and dual that are the `target`.
        let towards = |target: &dyn Fn(usize) -> f64| {
            let pull = Col::from_fn(rows, |j| target(j) / slack[j]);
            let of_y = factor.solve(-(matrix.transpose() * &pull + &cost));
            let of_slack = -(&matrix * &of_y);
            let of_dual = Col::from_fn(rows, |j| pull[j] - dual[j] - ratios[j] * of_slack[j]);
            ([share_of(&of_slack, &slack), share_of(&of_dual, &dual)], of_y, of_slack, of_dual)
        };
        let (shares, _, of_slack, of_dual) = towards(&|_| 0.0);
        let predicted =
            (&slack + &of_slack * shares[0]).transpose() * (&dual + &of_dual * shares[1]);
        let centre = (predicted / gap).powi(3) * gap / rows as f64;
        let (shares, of_y, of_slack, of_dual) = towards(&|j| centre - of_slack[j] * of_dual[j]);
        y += of_y * shares[0];
        slack += of_slack * shares[0];
        dual += of_dual * shares[1];
        infeasibility *= 1.0 - shares[1];
    }
    triangle.solve_upper_triangular_in_place(y.as_mat_mut());
    Ok((y[last] < -LEAST_GAP && y.is_all_finite()).then_some(y))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_lowest_point_above_two_lines_is_found() {
        // t ≥ x − 3 and t ≥ −x − 1 meet at (1, −2).
        let lines = || faer::mat![[1.0, -1.0], [-1.0, -1.0]];
        let lowest = least_last(lines(), &faer::col![3.0, 1.0], 1.0).unwrap().unwrap();
        assert!((lowest[0] - 1.0).abs() < 0.2 && (-2.0..-1.8).contains(&lowest[1]), "{lowest:?}");
        assert!(least_last(lines(), &faer::col![0.5, -1.0], 2.0).unwrap().is_none());
    }
}
