//! Sums and products that keep the digits which plain doubles would lose.

use super::ZERO;
use crate::Complex64;
use qd::Quad;

/// The rounding error of an operation in double-double, relative to its operands.
pub(crate) const QUAD_EPS: f64 = 4.0 * f64::EPSILON * f64::EPSILON;

/// The x and the y of `z` − `origin`, exactly.
pub(crate) fn offset(z: Complex64, origin: Complex64) -> [Quad; 2] {
    [Quad::from(z.re) - Quad::from(origin.re), Quad::from(z.im) - Quad::from(origin.im)]
}

/// Twice the signed area of the triangle `origin`, `a`, `b`.
pub(crate) fn cross_about(origin: Complex64, a: Complex64, b: Complex64) -> Quad {
    let ([ax, ay], [dx, dy]) = (offset(a, origin), offset(b, a));
    ax * dy - ay * dx
}

/// A sum whose error does not grow with the number of terms (Knuth's two-sum).
pub(crate) fn compensated_sum(terms: impl IntoIterator<Item = Complex64>) -> Complex64 {
    let (sum, lost) = terms.into_iter().fold((ZERO, ZERO), |(sum, lost), term| {
        let next = sum + term;
        let taken = next - sum;
        (next, lost + (sum - (next - taken)) + (term - taken))
    });
    sum + lost
}
