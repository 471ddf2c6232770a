//! From boundary data to a cubature rule.
//!
//! If ∂W/∂z̄ = w and f is analytic, then ∬ f·w dA = (1/2i)∮ f·W dz. Put a rational function ρ in the
//! place of W, and the residue theorem turns the right side into π Σ cₖ f(zₖ) over ρ's poles inside.

mod certify;
mod cubature;
mod fitting;
mod positive;
mod result;
mod shared;
mod store;

pub use certify::{Certificate, ProvedIntegral};
pub use cubature::Cubature;
pub use positive::PositiveRule;
pub use result::{Derivative, Estimate, Rule};
pub use shared::SharedRule;
#[cfg(feature = "plugins")]
pub(crate) use store::{Kind, kind_of};
