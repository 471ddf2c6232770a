//! Polynomials through the nodes of a panel, in powers of a variable that runs from −1 to 1.

use crate::quadrature::ORDER;
use num_complex::ComplexFloat;

/// The nodes in an order in which each is far from those before it, which keeps Newton's form stable.
const SPREAD: [usize; ORDER] = [0, 15, 7, 11, 4, 13, 2, 9, 5, 14, 1, 8, 10, 3, 12, 6];

/// The coefficients of the polynomial with these `values` at `nodes`, by Björck and Pereyra's method.
/// They are ill-conditioned, but the polynomial that they define is not.
pub(super) fn through<T: ComplexFloat>(nodes: &[T; ORDER], values: &[T; ORDER]) -> [T; ORDER] {
    let x = SPREAD.map(|j| nodes[j]);
    let mut c = SPREAD.map(|j| values[j]);
    for k in 1..ORDER {
        for j in (k..ORDER).rev() {
            c[j] = (c[j] - c[j - 1]) / (x[j] - x[j - k]);
        }
    }
    for k in (0..ORDER - 1).rev() {
        for j in k..ORDER - 1 {
            c[j] = c[j] - x[k] * c[j + 1];
        }
    }
    c
}

/// The size of the two highest Chebyshev coefficients, which estimates the error of interpolation.
pub(super) fn tail<T: ComplexFloat<Real = f64>>(coefficients: &[T; ORDER]) -> f64 {
    (ORDER - 2..ORDER).map(|k| coefficients[k].l1_norm() / f64::from(1 << (k - 1))).sum()
}
