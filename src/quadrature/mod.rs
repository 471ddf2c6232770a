//! Classical quadrature, which knows nothing of AAA: the references, and the direct boundary integrals.

mod analytic;
pub(crate) mod area;
mod cauchy;
pub(crate) mod legendre;
mod panels;
#[cfg(any(feature = "report", test))]
pub(crate) mod reference;
pub(crate) mod survey;
mod transform;

pub(crate) use analytic::Analytic;
pub(crate) use cauchy::{CauchyIntegral, CauchyMap};
pub(crate) use legendre::{GAUSS, ORDER};
pub(crate) use panels::{Node, Panel, Panels, Profile, compensated_sum};
pub(crate) use transform::BoundaryTransform;
