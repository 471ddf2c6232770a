//! Zeros of d(z) = Σ wₖ/(z − sₖ), which are the poles or zeros of a barycentric form.

use super::method::Method;
use crate::numeric::linalg::{LANES, dense, pack, sums, unpack};
use crate::numeric::{EPS, ONE, ZERO, modulus, scattered_phase};
use crate::{Complex64, Result};

/// Sweeps before the iteration gives way to QZ. Fits need about 15.
const MAX_SWEEPS: usize = 300;
/// Residuals within this factor of each other are both rounding.
const AS_SMALL: f64 = 16.0;

pub(super) fn find(
    support: &[Complex64],
    weights: &[Complex64],
    method: Method,
) -> Result<Vec<Complex64>> {
    let (support, weights): (Vec<Complex64>, Vec<Complex64>) =
        support.iter().zip(weights).filter(|(_, w)| **w != ZERO).unzip();
    ensure!(
        weights.iter().all(|w| w.is_finite()),
        Numerical,
        "the barycentric weights are not finite; the samples are too close together"
    );
    if support.len() < 2 {
        return Ok(vec![]);
    }
    let iterated = (method != Method::Paper).then(|| aberth(&support, &weights)).flatten();
    let roots = iterated.map_or_else(|| dense::arrowhead_eigenvalues(&support, &weights), Ok)?;
    let is_real = support.iter().chain(&weights).all(|z| z.im == 0.0);
    Ok(if is_real { symmetric(roots, &support, &weights) } else { roots })
}

/// The `roots` of a real d as exact conjugate pairs and exactly real numbers.
///
/// An ill-conditioned root may be far from its partner's mirror image, and yet d vanishes to rounding
/// at both. So the closest matches are made first, and each is settled by one of its own two roots.
/// A root is real only where d is as small on the axis as it is at the root.
fn symmetric(
    roots: Vec<Complex64>,
    support: &[Complex64],
    weights: &[Complex64],
) -> Vec<Complex64> {
    let residual = |z: Complex64| {
        let terms = support.iter().zip(weights).map(|(s, w)| w / (z - s));
        let (value, size) =
            terms.fold((ZERO, 0.0), |(value, size), term| (value + term, size + modulus(term)));
        modulus(value) / size
    };
    let may_be_real = |z: Complex64| {
        let on_axis = residual(z.re.into());
        on_axis.is_nan() || on_axis <= AS_SMALL * residual(z).max(EPS)
    };
    let mut matches = vec![];
    for (j, &root) in roots.iter().enumerate() {
        matches.extend((0..j).map(|k| ((root - roots[k].conj()).norm_sqr(), j, k)));
        let alone = if may_be_real(root) { (2.0 * root.im).powi(2) } else { f64::INFINITY };
        matches.push((alone, j, j));
    }
    matches.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));

    let mut is_settled = vec![false; roots.len()];
    let mut settled = Vec::with_capacity(roots.len());
    for (_, j, k) in matches {
        if !is_settled[j] && !is_settled[k] {
            (is_settled[j], is_settled[k]) = (true, true);
            let better = if residual(roots[j]) <= residual(roots[k]) { roots[j] } else { roots[k] };
            if j == k {
                settled.push(better.re.into());
            } else {
                settled.extend([better, better.conj()]);
            }
        }
    }
    settled
}

/// The Aberth–Ehrlich iteration on the polynomial d(z)·Π(z − sₖ), at O(m²) a sweep.
///
/// A root is final once d there is no larger than its own rounding error. Returns `None` if some
/// root never is.
fn aberth(support: &[Complex64], weights: &[Complex64]) -> Option<Vec<Complex64>> {
    // Poles crowd where support points do, so one start beside each is near a root already.
    let start = |k: usize| {
        let others = support.iter().filter(|&&s| s != support[k]);
        let gap = others.map(|s| (s - support[k]).norm_sqr()).fold(f64::INFINITY, f64::min).sqrt();
        support[k] + scattered_phase(k) * gap
    };
    let mut roots: Vec<Complex64> = (1..support.len()).map(start).collect();
    let ones = vec![ONE; roots.len()];
    let mut active: Vec<usize> = (0..roots.len()).collect();
    for _ in 0..MAX_SWEEPS {
        let mut unfinished = vec![];
        // Each pack of roots sees the moves of the packs before it, which saves sweeps.
        for group in active.chunks(LANES) {
            let points = pack(&group.iter().map(|&k| roots[k]).collect::<Vec<_>>());
            let [value, slope, pull, size] = sums::newton_terms(&points, support, weights)[0];
            let repulsion = sums::fractions(&points, &roots, &ones);
            for ((lane, &k), repulsion) in group.iter().enumerate().zip(unpack(&repulsion, LANES)) {
                let value = value.get(lane);
                if modulus(value) <= 0.5 * EPS * size.get(lane).l1_norm() {
                    continue;
                }
                let step = (pull.get(lane) - slope.get(lane) / value - repulsion).inv();
                if !step.is_finite() {
                    return None;
                }
                roots[k] -= step;
                if modulus(step) > 2.0 * EPS * modulus(roots[k]) {
                    unfinished.push(k);
                }
            }
        }
        if unfinished.is_empty() {
            return Some(roots);
        }
        active = unfinished;
    }
    None
}
