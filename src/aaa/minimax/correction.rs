//! The differential correction algorithm of Cheney and Loeb, for the best approximant of real samples.
//!
//! Given r = p/q and a level Δ, a linear program finds the P/Q that makes max (|f·Q − P| − Δ·Q)/q least. If that is
//! negative, Q has the sign of q on every sample, and the error of P/Q is under Δ. The usual level is the error of r. We
//! aim well below that and retreat when it fails, which takes a tenth of the steps on a function with a kink.
//!
//! The program gets only the samples near the support points and those at which an iterate had a peak of its error.

use super::cardinal::Cardinal;
use super::linear_program::least_last;
use super::search::{CLOSE_ENOUGH, MinimaxSearch};
use crate::Result;
use crate::aaa::barycentric::Barycentric;
use crate::numeric::{arg_largest, largest};
use faer::{Col, ColRef, Mat};
use std::collections::BTreeSet;

/// A step aims to lower the error by at most this factor. Beyond it, rounding hides whether the aim can be met.
const BOLDEST: f64 = 4.0;
const MAX_STEPS: usize = 200;
/// The samples that a step heeds on either side of a support point are each this many times as far from it as the last.
const GRADING: f64 = 1.4;
/// The peaks of an iterate's error that later steps heed, for each support point.
const PEAKS: usize = 6;
/// The iteration ends when so many iterates in a row have stray poles, since it is then fitting single samples.
const PATIENCE: usize = 4;

/// The largest size that the `errors` reach at so many places with alternating signs.
///
/// By de la Vallée Poussin's theorem, if an approximant of degree k does so at n + k + 2 places, none of degree n with
/// poles in the same gaps does better.
pub(super) fn alternation(errors: &[f64], count: usize) -> f64 {
    let stretches = errors.chunk_by(|a, b| a.is_sign_negative() == b.is_sign_negative());
    let peaks: Vec<f64> =
        stretches.map(|one| largest(one.iter().map(|e| e.abs())).copysign(one[0])).collect();
    let alternates_at = |level: &f64| {
        let high: Vec<_> = peaks.iter().filter(|peak| peak.abs() >= *level).collect();
        high.chunk_by(|a, b| a.is_sign_negative() == b.is_sign_negative()).count() >= count
    };
    let mut levels: Vec<f64> = peaks.iter().map(|peak| peak.abs()).collect();
    levels.sort_by(f64::total_cmp);
    levels[..levels.partition_point(alternates_at)].last().copied().unwrap_or(0.0)
}

/// An approximant with its cardinal functions and its errors on the samples.
struct Iterate<'a> {
    function: Cardinal<'a>,
    basis: Mat<f64>,
    errors: Vec<f64>,
    error: f64,
}

impl<'a> Iterate<'a> {
    fn new(mut function: Cardinal<'a>, data: &[f64]) -> Self {
        let basis = function.settle();
        let fitted = &basis * ColRef::from_slice(&function.values);
        let errors: Vec<f64> = data.iter().zip(fitted.iter()).map(|(f, r)| f - r).collect();
        Self { error: largest(errors.iter().map(|error| error.abs())), function, basis, errors }
    }

    /// The samples at which the error has its highest peaks.
    fn peaks(&self) -> Vec<usize> {
        let (mut peaks, mut first) = (vec![], 0);
        for stretch in self.errors.chunk_by(|a, b| a.is_sign_negative() == b.is_sign_negative()) {
            peaks.extend(
                arg_largest(stretch.iter().map(|e| e.abs())).map(|(j, size)| (first + j, size)),
            );
            first += stretch.len();
        }
        peaks.sort_by(|a, b| b.1.total_cmp(&a.1));
        peaks.into_iter().take(PEAKS * self.basis.ncols()).map(|(j, _)| j).collect()
    }

    /// The samples around the support points, and the two ends.
    fn graded(&self) -> BTreeSet<usize> {
        let (support, last) = (&self.function.support, self.errors.len() - 1);
        let mut centres: Vec<usize> = support.iter().copied().chain([0, last]).collect();
        centres.sort_unstable();
        let further = |&distance: &usize| Some((GRADING * distance as f64) as usize + 1);
        let between = |pair: &[usize]| {
            let (left, right) = (pair[0], pair[1]);
            let distances = std::iter::successors(Some(0), further)
                .take_while(move |&distance| 2 * distance <= right - left);
            distances.flat_map(move |distance| [left + distance, right - distance])
        };
        centres.windows(2).flat_map(between).collect()
    }

    /// An approximant whose error is under this `level` on the samples that are `heeded`, if one is found. It comes with
    /// a sample from each stretch in which its denominator has changed sign.
    ///
    /// With the cardinal functions Bₖ and the values vₖ of r, we put Q/q = Σ (1 + βₖ)·Bₖ and P/q = Σ ((1 + βₖ)·vₖ + Δ·γₖ)·Bₖ.
    /// The unknowns are the βₖ, which are bounded by 1, the γₖ, and the maximum that is to be least.
    fn below(
        &self,
        level: f64,
        data: &[f64],
        heeded: &BTreeSet<usize>,
    ) -> Result<Option<(Self, Vec<usize>)>> {
        let Self { function, basis, errors, error } = self;
        let (samples, terms) = (heeded.len(), basis.ncols());
        let mut matrix = Mat::zeros(2 * (samples + terms), 2 * terms + 1);
        let mut limits = Col::ones(matrix.nrows());
        for (sign, first) in [(1.0, 0), (-1.0, samples + terms)] {
            for k in 0..terms {
                for (row, &j) in (first..).zip(heeded) {
                    let misfit = sign * (data[j] - function.values[k]) / level;
                    matrix[(row, k)] = (misfit - 1.0) * basis[(j, k)];
                    matrix[(row, terms + k)] = -sign * basis[(j, k)];
                }
                matrix[(first + samples + k, k)] = sign;
            }
            for (row, &j) in (first..).zip(heeded) {
                matrix[(row, 2 * terms)] = -1.0;
                limits[row] -= sign * errors[j] / level;
            }
        }
        let Some(solution) = least_last(matrix, &limits, error / level)? else { return Ok(None) };
        let mut next = function.clone();
        for k in 0..terms {
            next.weights[k] *= 1.0 + solution[k];
            next.values[k] += level * solution[terms + k] / (1.0 + solution[k]);
        }
        let changes: Vec<f64> = (basis * solution.subrows(0, terms)).iter().copied().collect();
        let is_a_dip = |&j: &usize| {
            changes[j] <= -1.0
                && changes[j.saturating_sub(1)..changes.len().min(j + 2)]
                    .iter()
                    .all(|&near| near >= changes[j])
        };
        Ok(Some((Self::new(next, data), (0..changes.len()).filter(is_a_dip).collect())))
    }
}

/// Offers approximants of a `degree` with the poles of the `start`, and returns a lower bound for those.
pub(super) fn improve(
    search: &mut MinimaxSearch,
    start: &Barycentric,
    degree: usize,
) -> Result<f64> {
    let (samples, order) =
        (&search.entries[0], search.judge.iter().flat_map(|one| &one.axis.order));
    let (points, data): (Vec<f64>, Vec<f64>) =
        order.map(|&k| (samples.points[k].re, samples.values[k].re)).unzip();
    let mut iterate = Iterate::new(Cardinal::new(&points, start).raised(degree), &data);
    let (mut bound, mut boldness, mut strays) = (0.0_f64, BOLDEST, 0);
    let mut peaks: BTreeSet<usize> = iterate.peaks().into_iter().collect();
    for _ in 0..MAX_STEPS {
        bound = bound.max(alternation(&iterate.errors, 2 * degree + 2));
        // The best approximant of this degree may be that of a higher one too, as it is for an even function.
        let for_top = alternation(&iterate.errors, search.history.top() + degree + 2);
        search.by_alternation = search.by_alternation.max(for_top);
        let gain = boldness.min((iterate.error / bound).sqrt());
        let is_beaten = bound >= search.best.error;
        if gain.powi(2) <= CLOSE_ENOUGH
            || iterate.error <= search.floor()
            || is_beaten
            || strays == PATIENCE
        {
            break;
        }
        let heeded = &iterate.graded() | &peaks;
        let Some((next, dips)) = iterate.below(iterate.error / gain, &data, &heeded)? else {
            boldness = gain.sqrt();
            continue;
        };
        let is_better = dips.is_empty() && next.error < iterate.error;
        peaks.extend(dips.into_iter().chain(next.peaks()));
        if is_better {
            let form = next.function.form();
            let error = samples.error_of(&form);
            strays = if search.offer(&[form], error)? { 0 } else { strays + 1 };
            (iterate, boldness) = (next, boldness.powf(1.5).min(BOLDEST));
        } else if peaks.is_subset(&heeded) {
            boldness = gain.sqrt();
        }
    }
    Ok(bound)
}

#[cfg(test)]
mod tests {
    #[test]
    fn an_alternation_passes_over_small_wiggles() {
        let errors = [3.0, -0.1, 5.0, -2.0, -4.0, 0.2, -1.0, 2.5];
        assert_eq!(
            [2, 3, 4, 7, 8].map(|count| super::alternation(&errors, count)),
            [4.0, 2.5, 0.2, 0.1, 0.0]
        );
    }
}
