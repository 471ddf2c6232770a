//! Multiple precision, for references. Each function is its textbook definition, with bits to spare for what cancels.

mod complex;
mod real;
pub mod special;

pub use complex::Complex;
pub use real::{Real, with_bits};
