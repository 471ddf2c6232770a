//! The unit disk with a round hole at its centre.

use crate::plugin::Parameters;
use crate::{Boundary, Complex64, Loop, Result};

/// The ring inner < |z| < 1; by default inner = ½.
#[derive(Clone, Copy, Debug)]
pub struct Annulus {
    inner: f64,
}

impl Annulus {
    /// The annulus with 0 < inner < 1.
    pub fn new(inner: f64) -> Result<Self> {
        ensure!(inner > 0.0 && inner < 1.0, Invalid, "inner must be between 0 and 1, not {inner}");
        Ok(Self { inner })
    }
}

impl Default for Annulus {
    fn default() -> Self {
        Self { inner: 0.5 }
    }
}

impl Boundary for Annulus {
    fn loops(&self) -> Vec<Loop> {
        let Self { inner } = *self;
        vec![Loop::circle(Complex64::ZERO, 1.0), Loop::circle(Complex64::ZERO, inner)]
    }
}

pub(super) fn build(parameters: &mut Parameters) -> Result<Annulus> {
    let default = Annulus::default();
    Annulus::new(parameters.real("inner", default.inner)?)
}
