//! Finds where a formula has kinks, jumps, singularities and narrow peaks, which samples could miss.
//!
//! Each nonlinearity of the formula is bounded on cells by interval arithmetic, and a cell on which it is not
//! smooth is halved. A cluster of such cells ends in one of three ways. It shrinks to a point, which is
//! a break. It turns smooth, at the scale of a smooth peak. Or it grows long, and is then a curve, which
//! any line across it will meet. All coordinates are the region's local ones.

mod detector;
mod line;
mod plane;

pub(crate) use detector::Detector;
pub(crate) use line::{Breakpoint, Scan};
pub(crate) use plane::Survey;
