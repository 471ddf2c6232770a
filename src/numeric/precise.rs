//! Sums and products that keep the digits which plain doubles would lose.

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
#[derive(Default)]
pub(crate) struct Compensated {
    rounded: Complex64,
    lost: Complex64,
}

impl Compensated {
    #[inline(always)]
    pub fn add(&mut self, term: Complex64) {
        let next = self.rounded + term;
        let taken = next - self.rounded;
        self.lost = self.lost + (self.rounded - (next - taken)) + (term - taken);
        self.rounded = next;
    }

    pub fn total(&self) -> Complex64 {
        self.rounded + self.lost
    }
}

/// The [`Compensated`] sum of some `terms`.
pub(crate) fn compensated_sum(terms: impl IntoIterator<Item = Complex64>) -> Complex64 {
    let mut sum = Compensated::default();
    terms.into_iter().for_each(|term| sum.add(term));
    sum.total()
}
