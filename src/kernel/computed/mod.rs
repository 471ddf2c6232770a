//! Antiderivatives that are computed, for weights that come without one.

mod batches;
mod lattice;
mod potential;
mod radial;
mod spline;
mod tile;
mod tiling;
mod window;

pub(crate) use batches::Batches;
pub(crate) use potential::Potential;
pub(crate) use radial::RadialIntegral;
pub(crate) use tile::Tile;
pub(crate) use tiling::{Plot, Tiled, inset, tiles};
