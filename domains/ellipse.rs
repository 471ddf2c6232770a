//! An ellipse with semiaxes a and b.

use crate::plugin::Parameters;
use crate::{Boundary, Complex64, Loop, Result};

/// The ellipse a·cos t + ib·sin t; by default a = 1 and b = 0.6.
#[derive(Clone, Copy, Debug)]
pub struct Ellipse {
    a: f64,
    b: f64,
}

impl Ellipse {
    /// The ellipse with these positive semiaxes.
    pub fn new(a: f64, b: f64) -> Result<Self> {
        ensure!(a > 0.0 && b > 0.0, Invalid, "a and b must be positive, not {a} and {b}");
        Ok(Self { a, b })
    }
}

impl Default for Ellipse {
    fn default() -> Self {
        Self { a: 1.0, b: 0.6 }
    }
}

impl Boundary for Ellipse {
    fn loops(&self) -> Vec<Loop> {
        let Self { a, b } = *self;
        let curve = Loop::periodic(move |t| {
            (Complex64::new(a * t.cos(), b * t.sin()), Complex64::new(-a * t.sin(), b * t.cos()))
        });
        vec![curve.with_formula("a*cos(t) + i*b*sin(t)", &[("a", a.into()), ("b", b.into())])]
    }
}

pub(super) fn build(parameters: &mut Parameters) -> Result<Ellipse> {
    let default = Ellipse::default();
    Ellipse::new(parameters.real("a", default.a)?, parameters.real("b", default.b)?)
}
