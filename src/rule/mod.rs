//! From boundary data to a cubature rule.
//!
//! If ∂W/∂z̄ = w and f is analytic, then ∬ f·w dA = (1/2i)∮ f·W dz. Put a rational function ρ in the
//! place of W, and the residue theorem turns the right side into π Σ cₖ f(zₖ) over ρ's poles inside.

mod antiderivative;
mod clusters;
mod cost;
mod cubature;
mod expansion;
mod fit;
mod green;
mod result;
mod run;
mod sampling;
mod store;

pub use antiderivative::Antiderivative;
pub(crate) use antiderivative::{conj_power_series, is_distant, shifted_moment};
pub use clusters::Cluster;
#[cfg(feature = "cli")]
pub(crate) use cost::suggested_margin;
pub(crate) use cost::{estimated_nodes, is_affordable};
pub use cubature::Cubature;
pub(crate) use cubature::{Progress, boundary_data, check_tolerance, has_real_weight};
pub(crate) use expansion::{Expansion, Fractions};
pub(crate) use fit::{Fit, Problem, Settings};
#[cfg(feature = "plugins")]
pub(crate) use green::check as check_kernel;
pub use result::{Derivative, Estimate, Rule};
