//! Neumann's oval ζ/(1 − q²ζ²), a quadrature domain with two nodes.

use crate::plugin::Parameters;
use crate::{Boundary, Complex64, Loop, Result};

/// The image of the unit disk under ζ/(1 − q²ζ²); by default q = ½. Its exact nodes are ±q/(1 − q⁴).
#[derive(Clone, Copy, Debug)]
pub struct NeumannOval {
    q: f64,
}

impl NeumannOval {
    /// The oval with 0 ≤ q < 1.
    pub fn new(q: f64) -> Result<Self> {
        ensure!((0.0..1.0).contains(&q), Invalid, "q must be at least 0 and below 1, not {q}");
        Ok(Self { q })
    }
}

impl Default for NeumannOval {
    fn default() -> Self {
        Self { q: 0.5 }
    }
}

impl Boundary for NeumannOval {
    fn loops(&self) -> Vec<Loop> {
        let Self { q } = *self;
        let curve = Loop::periodic(move |t| {
            let zeta = Complex64::cis(t);
            let square = (zeta * q).powi(2);
            (zeta / (1.0 - square), Complex64::i() * zeta * (1.0 + square) / (1.0 - square).powi(2))
        });
        vec![curve.with_formula("exp(i*t)/(1 - q^2*exp(2i*t))", &[("q", q.into())])]
    }
}

pub(super) fn build(parameters: &mut Parameters) -> Result<NeumannOval> {
    let default = NeumannOval::default();
    NeumannOval::new(parameters.real("q", default.q)?)
}
