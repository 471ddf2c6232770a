//! A disk.

use crate::plugin::Parameters;
use crate::{Boundary, Complex64, Loop, Result};

/// A disk; by default the unit disk. Its rule is the mean value property: one node at the centre.
#[derive(Clone, Copy, Debug)]
pub struct Disk {
    center: Complex64,
    radius: f64,
}

impl Disk {
    /// The disk with this centre and a positive radius.
    pub fn new(center: Complex64, radius: f64) -> Result<Self> {
        ensure!(radius > 0.0, Invalid, "radius must be positive, not {radius}");
        Ok(Self { center, radius })
    }
}

impl Default for Disk {
    fn default() -> Self {
        Self { center: Complex64::ZERO, radius: 1.0 }
    }
}

impl Boundary for Disk {
    fn loops(&self) -> Vec<Loop> {
        vec![Loop::circle(self.center, self.radius)]
    }
}

pub(super) fn build(parameters: &mut Parameters) -> Result<Disk> {
    let default = Disk::default();
    Disk::new(
        parameters.complex("center", default.center),
        parameters.real("radius", default.radius)?,
    )
}
