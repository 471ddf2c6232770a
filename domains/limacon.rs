//! The quadrature domain ζ + aζ², with one node of order two.

use crate::plugin::Parameters;
use crate::{Boundary, Complex64, Loop, Result};

/// The image of the unit disk under ζ + aζ²; by default a = 0.3. Over it ∬ f dA = π[(1 + 2a²)f(0) + a·f′(0)].
#[derive(Clone, Copy, Debug)]
pub struct Limacon {
    a: f64,
}

impl Limacon {
    /// The limaçon with |a| < ½.
    pub fn new(a: f64) -> Result<Self> {
        ensure!(
            a.abs() < 0.5,
            Invalid,
            "a must be between -0.5 and 0.5, not {a}: at 0.5 the curve has a cusp, and beyond it crosses itself"
        );
        Ok(Self { a })
    }
}

impl Default for Limacon {
    fn default() -> Self {
        Self { a: 0.3 }
    }
}

impl Boundary for Limacon {
    fn loops(&self) -> Vec<Loop> {
        let Self { a } = *self;
        let curve = Loop::periodic(move |t| {
            let zeta = Complex64::cis(t);
            (zeta + a * zeta * zeta, Complex64::i() * zeta * (1.0 + 2.0 * a * zeta))
        });
        vec![curve.with_formula("exp(i*t) + a*exp(2i*t)", &[("a", a.into())])]
    }
}

pub(super) fn build(parameters: &mut Parameters) -> Result<Limacon> {
    let default = Limacon::default();
    Limacon::new(parameters.real("a", default.a)?)
}
