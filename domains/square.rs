//! The square [−1, 1]².

use crate::plugin::Parameters;
use crate::{Boundary, Complex64, Loop, Result};

/// The square [−1, 1]².
#[derive(Clone, Copy, Debug, Default)]
pub struct Square;

impl Boundary for Square {
    fn loops(&self) -> Vec<Loop> {
        let corners = [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)];
        vec![Loop::polygon(corners.map(|(x, y)| Complex64::new(x, y)))]
    }
}

pub(super) fn build(_: &mut Parameters) -> Result<Square> {
    Ok(Square)
}
