//! One Cauchy integral P[g]: through a rational fit on a smooth shape, and otherwise directly.

use super::layer::Data;
use crate::fit::{Expansion, Fit, Fractions, Problem, Settings};
use crate::geometry::Region;
use crate::numeric::linalg::{pack, unpack};
use crate::numeric::{EPS, largest, modulus};
use crate::quadrature::{CauchyIntegral, CauchyMap, Panels};
use crate::{Complex64, Stop};

/// The relative error of a direct integral.
const DIRECT: f64 = 8.0 * EPS;
/// Points of the boundary at which a direct integral's data is sized up.
const PROBES: usize = 256;

pub(super) struct Projection {
    form: Form,
    /// The largest |g|, and the largest error of the fit.
    size: f64,
    residual: f64,
}

enum Form {
    /// P[g] is the outer part of ρ inside the domain, and −ρ_in outside.
    Fitted {
        expansion: Expansion,
        exterior: Fractions,
    },
    Direct(Box<CauchyMap>),
}

impl Projection {
    /// From a fit on the boundary, if that converges.
    pub fn fitted(region: &Region, g: &Data, settings: Settings) -> Option<Self> {
        let fit = Problem::on_boundary(region, [g], &[], settings).adapt().ok()?.pop();
        let Fit { expansion, size, residual, .. } =
            fit.filter(|fit| fit.stop == Stop::Converged)?;
        let exterior = Fractions {
            poles: expansion.inner.poles.clone(),
            coefficients: expansion.inner.coefficients.iter().map(|c| -c).collect(),
        };
        Some(Self { form: Form::Fitted { expansion, exterior }, size, residual })
    }

    /// By direct integration, for targets within `reach` of the origin.
    pub fn direct(panels: &Panels, g: &Data, reach: f64) -> Self {
        let integral = CauchyIntegral::new(panels, &|node| g(node.site, node.z));
        let some_panels = panels.list.iter().step_by(panels.list.len().div_ceil(PROBES));
        let nodes = some_panels.map(|panel| panel.nodes(panels.region)[0]);
        Self {
            form: Form::Direct(Box::new(CauchyMap::new(integral, reach))),
            size: largest(nodes.map(|node| modulus(g(node.site, node.z)))),
            residual: 0.0,
        }
    }

    /// The absolute error, for data with a relative error of `noise`.
    pub fn error(&self, noise: f64) -> f64 {
        self.residual.max(self.size * (DIRECT + noise))
    }

    pub fn is_direct(&self) -> bool {
        matches!(self.form, Form::Direct(_))
    }

    pub fn nodes(&self) -> usize {
        match &self.form {
            Form::Fitted { exterior, .. } => exterior.poles.len(),
            Form::Direct(_) => 0,
        }
    }

    /// P[g] at local points that are all `inside` the domain, or all outside.
    pub fn evaluate(&self, points: &[Complex64], inside: bool) -> Vec<Complex64> {
        let packs = match &self.form {
            Form::Direct(map) => return points.iter().map(|&u| map.at(u, inside)).collect(),
            Form::Fitted { expansion, .. } if inside => expansion.outer_part(&pack(points)),
            Form::Fitted { exterior, .. } => exterior.at(&pack(points)),
        };
        unpack(&packs, points.len()).collect()
    }
}
