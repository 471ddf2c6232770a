//! Polynomials in a local coordinate u and its conjugate ū.

use crate::Complex64;
use crate::numeric::ZERO;
use std::collections::BTreeMap;

/// Σ p·uᵃ·ūᵇ, as pairs ((a, b), p) with no zero p.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Polynomial(Vec<((u32, u32), Complex64)>);

impl FromIterator<((u32, u32), Complex64)> for Polynomial {
    fn from_iter<T: IntoIterator<Item = ((u32, u32), Complex64)>>(terms: T) -> Self {
        let mut sums = BTreeMap::new();
        terms.into_iter().for_each(|(powers, p)| *sums.entry(powers).or_insert(ZERO) += p);
        Self(sums.into_iter().filter(|&(_, p)| p != ZERO).collect())
    }
}

impl Polynomial {
    pub fn constant(value: Complex64) -> Self {
        Self::from_iter([((0, 0), value)])
    }

    pub fn terms(&self) -> impl Iterator<Item = ((u32, u32), Complex64)> + '_ {
        self.0.iter().copied()
    }

    pub fn degree(&self) -> u32 {
        self.terms().map(|((a, b), _)| a + b).max().unwrap_or(0)
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn is_analytic(&self) -> bool {
        self.terms().all(|((_, b), _)| b == 0)
    }

    pub fn at(&self, u: Complex64) -> Complex64 {
        self.terms().map(|((a, b), p)| p * u.powu(a) * u.conj().powu(b)).sum()
    }

    pub fn plus(&self, other: &Self) -> Self {
        self.terms().chain(other.terms()).collect()
    }

    pub fn times(&self, other: &Self) -> Self {
        self.terms()
            .flat_map(|((a, b), p)| other.terms().map(move |((c, d), q)| ((a + c, b + d), p * q)))
            .collect()
    }

    pub fn scaled(&self, factor: Complex64) -> Self {
        self.terms().map(|(powers, p)| (powers, p * factor)).collect()
    }

    pub fn conj(&self) -> Self {
        self.terms().map(|((a, b), p)| ((b, a), p.conj())).collect()
    }

    /// The antiderivative by ū.
    pub fn antiderivative(&self) -> Self {
        self.terms().map(|((a, b), p)| ((a, b + 1), p / f64::from(b + 1))).collect()
    }

    /// The derivative by u.
    pub fn derivative(&self) -> Self {
        let lowered =
            |((a, b), c): ((u32, u32), Complex64)| Some(((a.checked_sub(1)?, b), c * f64::from(a)));
        self.terms().filter_map(lowered).collect()
    }
}
