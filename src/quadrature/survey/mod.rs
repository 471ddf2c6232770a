//! Finds where a formula has kinks, jumps, singularities and narrow peaks, which samples could miss.
//!
//! This is branch and bound with interval arithmetic (Moore, Kearfott and Cloud, *Introduction to Interval
//! Analysis*, 2009). The argument of each nonlinear function in the formula is enclosed on a cell. If the
//! function may not be smooth on that enclosure, the cell is halved.
//!
//! We follow clusters of such cells, and a cluster ends in one of three ways. It shrinks to a point, which
//! is a singularity or a breakpoint. It turns smooth, at the scale of a narrow peak. Or it grows long, and
//! is then a curve, which any line across it will meet. All coordinates are the region's local ones.

mod detector;
mod grazing;
mod path;
mod plane;

pub(crate) use detector::Detector;
pub(crate) use path::{Breakpoint, Scan};
pub(crate) use plane::{Feature, Survey};
