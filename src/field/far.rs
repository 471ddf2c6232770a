//! The field far from some bodies, from their moments.
//!
//! With v = radius/(ξ − center) and the moments mₖ of a density f,
//!
//! - its Cauchy field is C[f] = −Σ mₖvᵏ/(ξ − center);
//! - its logarithmic field is m₀·log|ξ − center| − (L[f] + conj L[f̄])/2, where L[f] = Σ mₖvᵏ/k from k = 1;
//! - the derivatives of that by ξ and by ξ̄ are −C[f]/2 and −conj C[f̄]/2.
//!
//! A multipole has the moments of f̄ after those of f, unless they are the same or are not needed.

use super::Kernel;
use super::limit::Slopes;
use crate::Complex64;
use crate::numeric::{ZERO, modulus};
use crate::quadrature::multipole::Multipole;

pub(super) fn value(kernel: Kernel, multipole: &Multipole) -> impl Fn(Complex64) -> Complex64 {
    let Multipole { disc, moments } = multipole;
    let divided = |k: usize| {
        let series = moments.get(k).filter(|_| kernel == Kernel::Log)?;
        Some(series.weighted(|k| if k == 0 { 0.0 } else { 1.0 / k as f64 }))
    };
    let (mass, own, of_conjugate) = (moments[0].0[0].get(0), divided(0), divided(1));
    move |target| {
        let inverse = disc.inverse_offset(target);
        let v = inverse * disc.radius;
        let Some(own) = &own else { return -moments[0].at(v) * inverse };
        let (sum, log_distance) = (own.at(v), -modulus(inverse).ln());
        match &of_conjugate {
            Some(other) => mass * log_distance - (sum + other.at(v).conj()) / 2.0,
            None => (mass.re * log_distance - sum.re).into(),
        }
    }
}

pub(super) fn slopes(kernel: Kernel, multipole: &Multipole) -> impl Fn(Complex64) -> Slopes {
    let Multipole { disc, moments } = multipole;
    let raised = (kernel == Kernel::Cauchy).then(|| moments[0].weighted(|k| (k + 1) as f64));
    move |target| {
        let inverse = disc.inverse_offset(target);
        let v = inverse * disc.radius;
        if let Some(raised) = &raised {
            return Slopes([raised.at(v) * inverse * inverse, ZERO]);
        }
        let own = moments[0].at(v) * inverse / 2.0;
        Slopes([own, moments.get(1).map_or(own, |other| other.at(v) * inverse / 2.0).conj()])
    }
}
