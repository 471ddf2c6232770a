//! The starfish r = 1 + amplitude·cos(arms·t).

use crate::plugin::Parameters;
use crate::{Boundary, Complex64, Loop, Result};

/// The curve r = 1 + amplitude·cos(arms·t) in polar coordinates; by default five arms of amplitude 0.3.
#[derive(Clone, Copy, Debug)]
pub struct Starfish {
    amplitude: f64,
    arms: u32,
}

impl Starfish {
    /// The starfish with an amplitude below 1 in size, and from 1 to 1000 arms.
    pub fn new(amplitude: f64, arms: u32) -> Result<Self> {
        ensure!(
            amplitude.abs() < 1.0,
            Invalid,
            "amplitude must be between -1 and 1, not {amplitude}"
        );
        ensure!((1..=1000).contains(&arms), Invalid, "arms must be from 1 to 1000, not {arms}");
        Ok(Self { amplitude, arms })
    }
}

impl Default for Starfish {
    fn default() -> Self {
        Self { amplitude: 0.3, arms: 5 }
    }
}

impl Boundary for Starfish {
    fn loops(&self) -> Vec<Loop> {
        let amplitude = self.amplitude;
        let arms = f64::from(self.arms);
        let curve = Loop::periodic(move |t| {
            let ((sin, cos), direction) = ((arms * t).sin_cos(), Complex64::cis(t));
            let radius = 1.0 + amplitude * cos;
            (direction * radius, direction * Complex64::new(-amplitude * arms * sin, radius))
        });
        vec![curve.with_formula(
            "(1 + a*cos(k*t))*exp(i*t)",
            &[("a", amplitude.into()), ("k", arms.into())],
        )]
    }
}

pub(super) fn build(parameters: &mut Parameters) -> Result<Starfish> {
    let default = Starfish::default();
    Starfish::new(
        parameters.real("amplitude", default.amplitude)?,
        parameters.whole("arms", default.arms)?,
    )
}
