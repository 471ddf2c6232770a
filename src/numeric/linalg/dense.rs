//! The dense factorisations that faer provides. Matrices come as lists of columns.
//!
//! A tall matrix is first reduced to a triangle by our own QR. faer's drops what is left of a column
//! below 16·M·eps, and that is where the singular values of a converged fit lie.

use super::{Pack, pack, qr};
use crate::numeric::{ONE, ZERO, largest};
use crate::{Complex64, Result};
use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::gevd::{self, ComputeEigenvectors};
use faer::linalg::solvers::Svd;
use faer::{Mat, Par, diag::Diag};

/// A damping that does nothing but keep a zero column from dividing by zero.
const UNDAMPED: f64 = 1e-140;

fn breakdown(what: &str) -> crate::Error {
    error!(Numerical, "the {what} did not converge; try the other method or another degree")
}

/// The Euclidean norm, or 1 for a zero column so that dividing by it is safe.
pub(crate) fn column_norm(column: &[Complex64]) -> f64 {
    let norm = column.iter().map(Complex64::norm_sqr).sum::<f64>().sqrt();
    if norm > 0.0 { norm } else { 1.0 }
}

/// The SVD of an upper triangle given by columns.
fn svd_of(triangle: &[Vec<Complex64>]) -> Result<Svd<Complex64>> {
    let square = Mat::from_fn(triangle.len(), triangle.len(), |j, k| {
        triangle[k].get(j).copied().unwrap_or(ZERO)
    });
    square.svd().map_err(|_| breakdown("SVD"))
}

/// The singular values, largest first, each with its right singular vector, of the matrix whose
/// `columns` are multiplied by `scales`.
pub(crate) fn right_singular_pairs(
    columns: &[Vec<Complex64>],
    scales: &[f64],
) -> Result<Vec<(f64, Vec<Complex64>)>> {
    let packed: Vec<_> = columns.iter().map(|column| pack(column)).collect();
    let svd = svd_of(&qr::Reduced::new(&packed, scales, &[], UNDAMPED).triangle)?;
    Ok((0..columns.len())
        .map(|k| (svd.S()[k].re, svd.V().col(k).iter().copied().collect()))
        .collect())
}

/// Least squares as in the paper's section 2: unit columns, and singular values at or below
/// max(M, N)·eps(σ₁) left out, for M `rows` and N columns.
pub(crate) fn truncated_least_squares(
    columns: &[Vec<Pack>],
    right_sides: &[Vec<Pack>],
    rows: usize,
) -> Result<Vec<Vec<Complex64>>> {
    let scales = qr::unit_scales(columns);
    let qr::Reduced { triangle, right_sides } =
        qr::Reduced::new(columns, &scales, right_sides, UNDAMPED);
    let svd = svd_of(&triangle)?;
    let n = columns.len();
    let first = svd.S()[0].re;
    let cut = rows.max(n) as f64 * (first.next_up() - first);
    // The factors act one at a time: a formed pseudo-inverse loses about five digits.
    let solution = |right_side: &Vec<Complex64>| {
        let mut x = vec![ZERO; n];
        for k in (0..n).take_while(|&k| svd.S()[k].re > cut) {
            let along: Complex64 =
                svd.U().col(k).iter().zip(right_side).map(|(u, y)| u.conj() * y).sum();
            let along = along / svd.S()[k].re;
            x.iter_mut().zip(svd.V().col(k).iter()).for_each(|(x, v)| *x += v * along);
        }
        x.iter().zip(&scales).map(|(x, scale)| x * scale).collect()
    };
    Ok(right_sides.iter().map(solution).collect())
}

/// The zeros of Σ wₖ/(z − sₖ): the finite eigenvalues of the arrowhead pencil, by the QZ algorithm.
pub(crate) fn arrowhead_eigenvalues(
    support: &[Complex64],
    weights: &[Complex64],
) -> Result<Vec<Complex64>> {
    let n = support.len() + 1;
    let size = largest(weights.iter().map(|w| w.norm()));
    let mut e = Mat::from_fn(n, n, |j, k| match (j, k) {
        (0, 0) => ZERO,
        (0, k) => weights[k - 1] / size,
        (_, 0) => ONE,
        (j, k) if j == k => support[j - 1],
        _ => ZERO,
    });
    let mut b = Mat::from_fn(n, n, |j, k| if j == k && j > 0 { ONE } else { ZERO });
    let (mut alpha, mut beta) = (Diag::zeros(n), Diag::zeros(n));
    let none = ComputeEigenvectors::No;
    let mut memory = MemBuffer::new(gevd::gevd_scratch::<Complex64>(
        n,
        none,
        none,
        Par::Seq,
        Default::default(),
    ));
    let stack = MemStack::new(&mut memory);
    // Without eigenvectors, faer's blocked reduction gives wrong eigenvalues above size 32.
    let mut settings = faer::Spec::<gevd::GevdParams, Complex64>::default();
    settings.schur.blocking_threshold = usize::MAX;
    settings.hessenberg.block_size = 1;
    gevd::gevd_cplx(
        e.as_mut(),
        b.as_mut(),
        alpha.as_mut(),
        beta.as_mut(),
        None,
        None,
        Par::Seq,
        stack,
        settings,
    )
    .map_err(|_| breakdown("QZ algorithm"))?;
    // The pencil has two infinite eigenvalues at least, which rounding may leave merely huge.
    let mut finite: Vec<Complex64> =
        (0..n).map(|k| alpha[k] / beta[k]).filter(|z| z.is_finite()).collect();
    finite.sort_by(|a, b| a.norm().total_cmp(&b.norm()));
    finite.truncate(n - 2);
    Ok(finite)
}
