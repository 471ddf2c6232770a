//! Lawson's iteration, which takes an approximant towards the best one of its degree in the maximum norm.
//!
//! As in Nakatsukasa and Trefethen's AAA-Lawson (SIAM J. Sci. Comput. 42, 2020), the support points stay, the
//! values there are set free, and each step solves a linear least-squares problem in which a sample's weight has
//! been multiplied by its last error. We normalise the denominator in that same weighted norm. The least singular
//! value is then a lower bound on the best error, and tells when to stop.

use super::barycentric::Barycentric;
use super::samples::{Samples, error_of};
use crate::numeric::linalg::dense::right_singular_pairs;
use crate::numeric::{ONE, ZERO, arg_largest, largest, modulus};
use crate::{Complex64, Result};
use faer::Mat;

/// The iteration ends when the error is within this factor of the lower bound.
const NEAR_BEST: f64 = 1.002;
/// It also ends after so many steps without a gain, or in all.
const PATIENCE: usize = 30;
const MAX_STEPS: usize = 300;
/// No weight falls below this share of the largest, so that a sample can still come back.
const LEAST_WEIGHT: f64 = 1e-14;

/// The best iterate, if it is better than the `forms` that it starts from.
pub(super) fn improved(
    forms: &[Barycentric],
    entries: &[Samples],
) -> Result<Option<Vec<Barycentric>>> {
    let points = &entries[0].points;
    if points.len() < 2 * forms[0].support.len() {
        return Ok(None);
    }
    let basis = basis(&forms[0], points);
    let mut weights = vec![1.0; points.len()];
    let (mut best, mut least_error, mut last_gain) = (None, error_of(forms, entries), 0);
    for step in 0..MAX_STEPS {
        crate::interrupt::check()?;
        let Some((next, lower_bound)) = solve(&basis, &weights, &forms[0], entries) else { break };
        let mut errors = vec![0.0_f64; points.len()];
        for (form, entry) in next.iter().zip(entries) {
            let own = form.evaluate_many(points).into_iter().zip(&entry.values);
            errors
                .iter_mut()
                .zip(own)
                .for_each(|(error, (r, f))| *error = largest([*error, modulus(r - f)]));
        }
        let error = largest(errors.iter().copied());
        if error < least_error {
            (best, least_error, last_gain) = (Some(next), error, step);
        }
        weights.iter_mut().zip(errors).for_each(|(weight, error)| *weight *= error);
        let heaviest = largest(weights.iter().copied());
        if least_error <= NEAR_BEST * lower_bound
            || step >= last_gain + PATIENCE
            || !heaviest.is_normal()
        {
            break;
        }
        weights.iter_mut().for_each(|weight| *weight = (*weight / heaviest).max(LEAST_WEIGHT));
    }
    Ok(best)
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

/// The approximants for these `weights` on the support points of the `form`, and the lower bound.
fn solve(
    basis: &Mat<Complex64>,
    weights: &[f64],
    form: &Barycentric,
    entries: &[Samples],
) -> Option<(Vec<Barycentric>, f64)> {
    let (rows, m) = basis.shape();
    let qr = Mat::from_fn(rows, m, |j, k| basis[(j, k)] * weights[j].sqrt()).qr();
    let q = qr.compute_thin_Q();
    // For each entry, f times a denominator: its part that is a numerator, and the rest.
    let mut misfits = vec![vec![]; m];
    let mut numerators = vec![];
    for entry in entries {
        let products = Mat::from_fn(rows, m, |j, k| q[(j, k)] * entry.values[j]);
        let numerator = q.adjoint() * &products;
        let misfit = products - &q * &numerator;
        misfits
            .iter_mut()
            .enumerate()
            .for_each(|(k, column)| column.extend(misfit.col_as_slice(k)));
        numerators.push(numerator);
    }
    let (least, vector) = right_singular_pairs(&misfits, &vec![1.0; m]).ok()?.pop()?;
    let turn = vector[arg_largest(vector.iter().map(Complex64::norm_sqr))?.0].conj();
    let vector = Mat::from_fn(m, 1, |k, _| vector[k] * turn);

    let is_real = entries.iter().all(|entry| entry.is_real);
    let coefficients = |mut in_q: Mat<Complex64>| -> Vec<Complex64> {
        qr.thin_R().solve_upper_triangular_in_place(&mut in_q);
        in_q.col_as_slice(0).iter().map(|&c| if is_real { c.re.into() } else { c }).collect()
    };
    let below = coefficients(vector.clone());
    let approximant = |numerator: Mat<Complex64>| {
        let values =
            coefficients(numerator * &vector).iter().zip(&below).map(|(a, b)| a / b).collect();
        let mut form = Barycentric { support: form.support.clone(), values, weights: vec![] };
        form.set_weights(below.clone());
        form
    };
    Some((numerators.into_iter().map(approximant).collect(), least / (entries.len() as f64).sqrt()))
}
