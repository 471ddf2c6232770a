//! Lawson's iteration, which takes an approximant towards the best one of its degree in the maximum norm.
//!
//! As in Nakatsukasa and Trefethen's AAA-Lawson (SIAM J. Sci. Comput. 42, 2020), the support points stay, the
//! values there are set free, and each step solves a linear least-squares problem in which a value's weight has
//! been multiplied by its last error. We normalise the denominator in that same weighted norm. The least singular
//! value is then a lower bound on the best error. It tells when to stop, and to damp the steps when it falls.

use super::search::{CLOSE_ENOUGH, MinimaxSearch};
use crate::aaa::barycentric::Barycentric;
use crate::aaa::samples::{Samples, error_of};
use crate::numeric::linalg::dense::right_singular_pairs;
use crate::numeric::{ONE, ZERO, arg_largest, largest, modulus};
use crate::{Complex64, Result};
use faer::Mat;

/// The iteration ends after so many steps without a gain, or in all.
const PATIENCE: usize = 30;
const MAX_STEPS: usize = 300;
/// No weight falls below this share of the largest, so that a sample can still come back.
const LEAST_WEIGHT: f64 = 1e-14;
/// A weight is multiplied by a power of its error, from 1 down to this.
const LEAST_POWER: f64 = 0.125;

/// Offers approximants on the support points of the `start`, and returns a lower bound for its degree.
pub(super) fn improve(search: &mut MinimaxSearch, start: &Barycentric) -> Result<f64> {
    let entries = search.entries;
    let points = &entries[0].points;
    if points.len() < 2 * start.support.len() {
        return Ok(0.0);
    }
    let basis = basis(start, points);
    let mut weights = vec![vec![1.0; points.len()]; entries.len()];
    let (mut least_error, mut last_gain) = (f64::INFINITY, 0);
    let (mut bound, mut last_bound, mut power) = (0.0_f64, 0.0, 1.0_f64);
    for step in 0..MAX_STEPS {
        crate::interrupt::check()?;
        let Some((next, next_bound)) = solve(&basis, &weights, start, entries) else { break };
        let error = error_of(&next, entries);
        if error < least_error && search.offer(&next, error)? {
            (least_error, last_gain) = (error, step);
        }
        power = (power * if next_bound < last_bound { 0.5 } else { 1.1 }).clamp(LEAST_POWER, 1.0);
        (bound, last_bound) = (bound.max(next_bound), next_bound);
        for ((form, entry), weights) in next.iter().zip(entries).zip(&mut weights) {
            let errors = entry.errors_of(form).into_iter().map(modulus);
            weights.iter_mut().zip(errors).for_each(|(weight, error)| *weight *= error.powf(power));
        }
        let heaviest = largest(weights.iter().flatten().copied());
        let is_done =
            least_error <= search.floor().max(CLOSE_ENOUGH * bound) || bound >= search.best.error;
        if is_done || step >= last_gain + PATIENCE || !heaviest.is_normal() {
            break;
        }
        weights
            .iter_mut()
            .flatten()
            .for_each(|weight| *weight = (*weight / heaviest).max(LEAST_WEIGHT));
    }
    Ok(bound)
}

/// The terms 1/(z − sₖ) at the `points`, over the denominator of the `form`, so that all rows count alike.
fn basis(form: &Barycentric, points: &[Complex64]) -> Mat<Complex64> {
    let mut basis = Mat::zeros(points.len(), form.support.len());
    for (j, z) in points.iter().enumerate() {
        let is_support = form.support.contains(z);
        let term = |s: &Complex64| {
            if s == z {
                ONE
            } else if is_support {
                ZERO
            } else {
                (z - s).inv()
            }
        };
        let terms: Vec<_> = form.support.iter().map(term).collect();
        let denominator: Complex64 =
            terms.iter().zip(&form.weights).map(|(term, w)| term * w).sum();
        terms.iter().enumerate().for_each(|(k, term)| basis[(j, k)] = term / modulus(denominator));
    }
    basis
}

/// The approximants for these `weights` of each entry, on the support points of the `form`, and the lower bound.
fn solve(
    basis: &Mat<Complex64>,
    weights: &[Vec<f64>],
    form: &Barycentric,
    entries: &[Samples],
) -> Option<(Vec<Barycentric>, f64)> {
    let (rows, m) = basis.shape();
    let weighted = |weights: &[f64]| {
        let roots: Vec<f64> = weights.iter().map(|weight| weight.sqrt()).collect();
        let qr = Mat::from_fn(rows, m, |j, k| basis[(j, k)] * roots[j]).qr();
        (qr.compute_thin_Q(), qr.thin_R().to_owned())
    };
    let totals: Vec<f64> = (0..rows).map(|j| weights.iter().map(|entry| entry[j]).sum()).collect();
    let (denominators, triangle) = weighted(&totals);
    // For each entry, f times a denominator: its part that is a numerator, and the rest.
    let mut misfits = vec![vec![]; m];
    let mut numerators = vec![];
    for (entry, weights) in entries.iter().zip(weights) {
        let own = (entries.len() > 1).then(|| weighted(weights));
        let (q, r) = own.as_ref().map_or((&denominators, &triangle), |(q, r)| (q, r));
        let data: Vec<_> =
            (0..rows).map(|j| entry.values[j] * (weights[j] / totals[j]).sqrt()).collect();
        let products = Mat::from_fn(rows, m, |j, k| denominators[(j, k)] * data[j]);
        let numerator = q.adjoint() * &products;
        let misfit = products - q * &numerator;
        misfits
            .iter_mut()
            .enumerate()
            .for_each(|(k, column)| column.extend(misfit.col_as_slice(k)));
        numerators.push((numerator, r.clone()));
    }
    let (least, vector) = right_singular_pairs(&misfits, &vec![1.0; m]).ok()?.pop()?;
    let turn = vector[arg_largest(vector.iter().map(Complex64::norm_sqr))?.0].conj();
    let vector = Mat::from_fn(m, 1, |k, _| vector[k] * turn);

    let is_real = entries.iter().all(|entry| entry.is_real);
    let coefficients = |mut in_q: Mat<Complex64>, triangle: &Mat<Complex64>| -> Vec<Complex64> {
        triangle.solve_upper_triangular_in_place(&mut in_q);
        in_q.col_as_slice(0).iter().map(|&c| if is_real { c.re.into() } else { c }).collect()
    };
    let below = coefficients(vector.clone(), &triangle);
    let approximant = |(numerator, triangle): (Mat<Complex64>, Mat<Complex64>)| {
        let values = coefficients(numerator * &vector, &triangle)
            .iter()
            .zip(&below)
            .map(|(a, b)| a / b)
            .collect();
        let mut form = Barycentric { support: form.support.clone(), values, weights: vec![] };
        form.set_weights(below.clone());
        form
    };
    Some((numerators.into_iter().map(approximant).collect(), least))
}
