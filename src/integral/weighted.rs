//! A polynomial factor of an integrand, moved into the weight.

use crate::formula::{Polynomial, Term};
use crate::{Antiderivative, Complex64, Formula, Frame};

/// A kernel times a polynomial in the local coordinate.
pub(super) struct PolynomialMultiple<'a> {
    kernel: &'a dyn Antiderivative,
    polynomial: Polynomial,
    frame: Frame,
}

impl<'a> PolynomialMultiple<'a> {
    /// The weight for the analytic factor of a `term`. For a real w, ∬ p·conj(f)·w = conj(∬ conj(p)·f·w).
    pub fn new(kernel: &'a dyn Antiderivative, term: &Term, frame: Frame) -> Self {
        let polynomial = if term.conjugated { term.weight.conj() } else { term.weight.clone() };
        Self { kernel, polynomial, frame }
    }
}

impl Antiderivative for PolynomialMultiple<'_> {
    fn weight(&self, z: Complex64) -> Complex64 {
        self.kernel.weight(z) * self.polynomial.at(self.frame.local(z))
    }

    fn weights(&self, points: &[Complex64]) -> Vec<Complex64> {
        let weights = self.kernel.weights(points).into_iter().zip(points);
        weights.map(|(w, &z)| w * self.polynomial.at(self.frame.local(z))).collect()
    }

    fn antiderivative(&self, z: Complex64) -> Complex64 {
        self.moment(0, self.frame, z - self.frame.center).unwrap_or(f64::NAN.into())
    }

    fn singular_points(&self) -> Vec<Complex64> {
        self.kernel.singular_points()
    }

    fn features(&self) -> Option<Formula> {
        self.kernel.features()
    }

    fn moment(&self, order: u32, frame: Frame, offset: Complex64) -> Option<Complex64> {
        let term = |((a, b), p): ((u32, u32), Complex64)| {
            Some(
                p * (offset / frame.scale).powu(a)
                    * self.kernel.moment(order + b, frame, offset)?
                    / frame.scale.powi(b as i32),
            )
        };
        self.polynomial.terms().map(term).sum()
    }
}
