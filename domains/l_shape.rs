//! The square [−1, 1]² without its upper right quarter.

use crate::plugin::Parameters;
use crate::{Boundary, Complex64, Loop, Result};

/// The square [−1, 1]² without (0, 1]², which leaves a re-entrant corner at the origin.
#[derive(Clone, Copy, Debug, Default)]
pub struct LShape;

impl Boundary for LShape {
    fn loops(&self) -> Vec<Loop> {
        let corners = [(-1.0, -1.0), (1.0, -1.0), (1.0, 0.0), (0.0, 0.0), (0.0, 1.0), (-1.0, 1.0)];
        vec![Loop::polygon(corners.map(|(x, y)| Complex64::new(x, y)))]
    }
}

pub(super) fn build(_: &mut Parameters) -> Result<LShape> {
    Ok(LShape)
}
