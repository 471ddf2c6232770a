//! Cubature rules and potential fields on planar domains, from rational approximation of boundary data.
//!
//! This is the method of G. Zavalani, *Cubature from rational approximation* (arXiv:2607.17851).
//!
//! | To | Use |
//! | --- | --- |
//! | fit a rule for analytic integrands, or integrate a formula | [`Cubature`], [`Rule`] |
//! | fit one set of nodes for several weights | [`Cubature::fit_shared`] |
//! | make a rule with positive weights, for any smooth integrand | [`Cubature::fit_positive`] |
//! | integrate over each of many shapes | [`Each`] |
//! | prove a bound on a rule's error | [`Cubature::certify`] |
//! | describe a domain | [`domains`], [`Loop`], [`Boundary`] |
//! | choose a weight | [`kernels`], [`Weight`], [`Antiderivative`] |
//! | evaluate a potential at many targets | [`Field`] |
//! | approximate any samples by a rational function | [`aaa`] |
//!
//! The features `input` (boundary files), `plugins`, `report` and `cli` each include those before
//! them, and all are on by default. With none, the crate has everything in the table.

#![warn(missing_docs)]

#[macro_use]
mod error;

pub mod aaa;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod field;
mod fit;
mod formula;
#[cfg(feature = "plugins")]
#[doc(hidden)]
pub mod frontend;
mod geometry;
#[cfg(feature = "input")]
pub mod input;
mod integral;
mod kernel;
mod numeric;
pub mod plugin;
mod quadrature;
#[cfg(feature = "report")]
pub mod report;
mod rule;

/// The built-in domains: one for each `.rs` file in `domains/`.
pub mod domains {
    include!(concat!(env!("OUT_DIR"), "/domains.rs"));
}

/// The built-in kernels: one for each `.rs` file in `kernels/`.
pub mod kernels {
    include!(concat!(env!("OUT_DIR"), "/kernels.rs"));
}

pub use aaa::{Method, Stop};
pub use error::{Cause, Error, ErrorKind, Result};
pub use field::{Field, FieldBuilder};
pub use fit::{Cluster, Norm};
pub use formula::Formula;
pub use geometry::{Boundary, Frame, Loop, Piece};
pub use integral::{Each, Integral, Integrals, Route};
pub use kernel::{Antiderivative, Weight};
pub use num_complex::Complex64;
#[doc(hidden)]
pub use numeric::interrupt;
#[doc(inline)]
pub use plugin::pipeline;
pub use rule::{
    Certificate, Cubature, Derivative, Estimate, PositiveRule, ProvedIntegral, Rule, SharedRule,
};

/// The Rust examples of the manual, as doctests.
#[cfg(doctest)]
#[doc = concat!(include_str!("../README.md"), include_str!("../docs/plugins.md"), include_str!("../docs/fields.md"))]
struct Manual;
