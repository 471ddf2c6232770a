//! Linear algebra: vectorised loops of our own for the hot paths, and faer for the rest.

pub(crate) mod dense;
mod qr;
mod stage;
pub(crate) mod sums;
mod wide;

pub(crate) use qr::{GrowingQr, damped_least_squares};
pub(crate) use wide::{LANES, Pack, Reals, on_vectors, pack, pack_reals, unpack, vectors};
