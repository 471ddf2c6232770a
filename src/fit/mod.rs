//! Fits a rational function ρ to data on a closed contour, for rules and for fields.
//!
//! A [`Problem`] says what to fit. AAA finds the poles, and least squares the coefficients: at given
//! degrees in `sweep`, or at the degree and sampling that a tolerance needs in `adapt`.
//!
//! This is the AAA-LS method of Costa and Trefethen (*AAA-least squares rational approximation and solution of
//! Laplace problems*, 2021). We depart from it in choosing the degree and refining the samples as the fit goes
//! on.

mod adapt;
pub(crate) mod clusters;
pub(crate) mod cost;
mod expansion;
mod limits;
mod norm;
mod outcome;
mod problem;
mod run;
mod sampling;
mod settings;
mod sweep;
mod trend;

pub use clusters::Cluster;
pub(crate) use expansion::{Expansion, Fractions};
pub(crate) use limits::check_size;
pub use norm::Norm;
pub(crate) use outcome::Fit;
pub(crate) use problem::Problem;
#[cfg(feature = "cli")]
pub(crate) use settings::Progress;
pub(crate) use settings::{Settings, check_tolerance};
pub(crate) use sweep::Schedule;
#[cfg(feature = "cli")]
pub(crate) use sweep::even_degrees;
