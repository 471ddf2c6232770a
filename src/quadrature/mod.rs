//! Classical quadrature, which knows nothing of AAA: along the boundary, over the area, on many small cells, of
//! polynomials, and of functions of a distance.

mod analytic;
pub(crate) mod area;
pub(crate) mod bisection;
mod cauchy;
pub(crate) mod cells;
pub(crate) mod legendre;
pub(crate) mod multipole;
mod noise;
mod panels;
pub(crate) mod polynomial;
pub(crate) mod radial;
#[cfg(any(feature = "report", test))]
pub(crate) mod reference;
pub(crate) mod survey;
mod tolerance;
mod transform;
pub(crate) mod tree;

pub(crate) use analytic::Analytic;
pub(crate) use cauchy::{CauchyIntegral, Placement, towards};
pub(crate) use legendre::{GAUSS, ORDER};
pub(crate) use panels::{BoundaryPanel, Node, Panels, Profile};
pub(crate) use tolerance::{Approximation, HIDDEN_BY_FLANK, Tolerance};
pub(crate) use transform::BoundaryTransform;
