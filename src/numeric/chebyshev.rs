//! Chebyshev points, and the transform between values there and coefficients, by the FFT.
//!
//! See Trefethen, *Approximation Theory and Approximation Practice* (2013), chapters 2 and 3.

use crate::Complex64;
use rustfft::FftPlanner;
use std::cell::RefCell;

thread_local! {
    static PLANNER: RefCell<FftPlanner<f64>> = RefCell::new(FftPlanner::new());
}

/// Point number `k` of `degree` + 1, from 1 down to −1.
pub(crate) fn point(k: usize, degree: usize) -> f64 {
    (std::f64::consts::FRAC_PI_2 * (degree as f64 - 2.0 * k as f64) / degree as f64).sin()
}

/// The discrete cosine transform of type I, which keeps real `terms` real.
fn cosine_transform(terms: &mut [Complex64]) {
    let degree = terms.len() - 1;
    let mut period: Vec<_> = terms.iter().chain(terms[1..degree].iter().rev()).copied().collect();
    PLANNER.with_borrow_mut(|planner| planner.plan_fft_forward(2 * degree)).process(&mut period);
    let is_real = terms.iter().all(|term| term.im == 0.0);
    for (term, mode) in terms.iter_mut().zip(period) {
        *term = if is_real { mode.re.into() } else { mode };
    }
}

/// Turns `values` at the points into the coefficients of their interpolant.
pub(crate) fn to_coefficients(values: &mut [Complex64]) {
    let degree = values.len() - 1;
    cosine_transform(values);
    values.iter_mut().for_each(|value| *value /= degree as f64);
    values[0] /= 2.0;
    values[degree] /= 2.0;
}

/// Turns `coefficients` into the values of their series at the points.
pub(crate) fn to_values(coefficients: &mut [Complex64]) {
    let degree = coefficients.len() - 1;
    coefficients[1..degree].iter_mut().for_each(|coefficient| *coefficient /= 2.0);
    cosine_transform(coefficients);
}

/// Replaces the `values` at the Chebyshev points by the slopes of their interpolant.
pub(crate) fn to_slopes(values: &mut [Complex64]) {
    to_coefficients(values);
    // The derivative's coefficients, from the highest down: dₖ₋₁ = dₖ₊₁ + 2k·cₖ.
    let [mut own, mut above] = [Complex64::ZERO; 2];
    for (k, coefficient) in values.iter_mut().enumerate().rev() {
        let below = above + *coefficient * (2 * k) as f64;
        *coefficient = if k == 0 { own / 2.0 } else { own };
        (above, own) = (own, below);
    }
    to_values(values);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cubic_goes_to_its_coefficients_and_back() {
        // 4x³ + 2 is 2·T₀ + 3·T₁ + T₃.
        let values: Vec<Complex64> =
            (0..=4).map(|k| (4.0 * point(k, 4).powi(3) + 2.0).into()).collect();
        let mut terms = values.clone();
        to_coefficients(&mut terms);
        assert!(terms.iter().zip([2.0, 3.0, 0.0, 1.0, 0.0]).all(|(a, b)| (a - b).norm() < 1e-15));
        to_values(&mut terms);
        assert!(terms.iter().zip(values).all(|(a, b)| (a - b).norm() < 2e-15));
    }
}
