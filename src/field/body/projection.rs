//! One Cauchy integral P[g]: through a rational fit on a smooth shape, and otherwise directly.

use super::layer::LayerData;
use crate::fit::{Expansion, Fit, Fractions, Problem, Settings};
use crate::geometry::Region;
use crate::numeric::linalg::{pack, unpack};
use crate::numeric::{largest, modulus};
use crate::quadrature::{CauchyIntegral, Panels};
use crate::{Complex64, Stop};

/// Points of the boundary at which a direct integral's data is sized up.
const PROBES: usize = 256;

pub(super) struct Projection {
    pub form: ProjectionForm,
    /// The largest |g|, and the largest error of the fit.
    pub size: f64,
    pub residual: f64,
}

pub(super) enum ProjectionForm {
    /// P[g] is the outer part of ρ inside the domain, and −ρ_in outside.
    Fitted {
        expansion: Expansion,
        exterior: Fractions,
    },
    Direct(CauchyIntegral),
}

impl Projection {
    /// From a fit on the boundary, if that converges.
    pub fn fitted(region: &Region, g: &LayerData, settings: Settings) -> Option<Self> {
        let fit = Problem::on_boundary(region, [g], &[], settings).adapt().ok()?.pop();
        let Fit { expansion, size, residual, .. } =
            fit.filter(|fit| fit.stop == Stop::Converged)?;
        let exterior = Fractions {
            poles: expansion.inner.poles.clone(),
            coefficients: expansion.inner.coefficients.iter().map(|c| -c).collect(),
        };
        Some(Self { form: ProjectionForm::Fitted { expansion, exterior }, size, residual })
    }

    /// By direct integration, with tables for many targets if those are within some `reach` of the origin.
    pub fn direct(panels: &Panels, g: &LayerData, reach: Option<f64>) -> Self {
        let integral = CauchyIntegral::new(panels, &|node| g(node.site, node.z));
        let some_panels = panels.list.iter().step_by(panels.list.len().div_ceil(PROBES));
        let nodes = some_panels.map(|panel| panel.nodes(panels.region)[0]);
        Self {
            form: ProjectionForm::Direct(match reach {
                Some(reach) => integral.with_cells(reach),
                None => integral,
            }),
            size: largest(nodes.map(|node| modulus(g(node.site, node.z)))),
            residual: 0.0,
        }
    }

    pub fn nodes(&self) -> usize {
        match &self.form {
            ProjectionForm::Fitted { exterior, .. } => exterior.poles.len(),
            ProjectionForm::Direct(_) => 0,
        }
    }

    /// P[g] at local points that are all `inside` the domain, or all outside.
    pub fn evaluate(&self, points: &[Complex64], inside: bool) -> Vec<Complex64> {
        let packs = match &self.form {
            ProjectionForm::Direct(integral) => {
                return points.iter().map(|&u| integral.at(u, inside)).collect();
            }
            ProjectionForm::Fitted { expansion, .. } if inside => {
                expansion.outer_part(&pack(points))
            }
            ProjectionForm::Fitted { exterior, .. } => exterior.at(&pack(points)),
        };
        unpack(&packs, points.len()).collect()
    }
}
