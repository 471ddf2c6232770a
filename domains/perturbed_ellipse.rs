//! The ellipse (1, 0.6) plus p·exp(3it).

use crate::plugin::Parameters;
use crate::{Boundary, Complex64, Loop, Result};

/// The curve cos t + 0.6i·sin t + p·e³ⁱᵗ; by default p = 0.01.
#[derive(Clone, Copy, Debug)]
pub struct PerturbedEllipse {
    p: f64,
}

impl PerturbedEllipse {
    /// The curve with this perturbation, below 0.2 in size so that it does not cross itself.
    pub fn new(p: f64) -> Result<Self> {
        ensure!(p.abs() < 0.2, Invalid, "p must be between -0.2 and 0.2, not {p}");
        Ok(Self { p })
    }
}

impl Default for PerturbedEllipse {
    fn default() -> Self {
        Self { p: 1e-2 }
    }
}

impl Boundary for PerturbedEllipse {
    fn loops(&self) -> Vec<Loop> {
        let Self { p } = *self;
        let curve = Loop::periodic(move |t| {
            let ((sin, cos), ripple) = (t.sin_cos(), Complex64::cis(3.0 * t) * p);
            (
                Complex64::new(cos, 0.6 * sin) + ripple,
                Complex64::new(-sin, 0.6 * cos) + Complex64::new(0.0, 3.0) * ripple,
            )
        });
        vec![curve.with_formula("cos(t) + 0.6i*sin(t) + p*exp(3i*t)", &[("p", p.into())])]
    }
}

pub(super) fn build(parameters: &mut Parameters) -> Result<PerturbedEllipse> {
    let default = PerturbedEllipse::default();
    PerturbedEllipse::new(parameters.real("p", default.p)?)
}
