//! Antiderivatives that are computed, for weights that come without one.

mod batches;
mod lattice;
mod potential;
mod radial;
mod spline;
mod tile;
mod tiler;
mod tiling;
mod window;

pub(crate) use batches::Batched;
pub(crate) use potential::{Potential, largest_rounding};
pub(crate) use radial::RadialIntegral;
pub(crate) use tile::Tile;
pub(crate) use tiler::{Original, Tiler};
pub(crate) use tiling::Tiled;
