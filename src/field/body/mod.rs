//! The field of one body of any shape and density, from one fit.
//!
//! Both kernels reduce to Cauchy integrals P[g](ξ) = (1/2πi)∮ g(z)/(z − ξ) dz of boundary data g that
//! does not depend on the target (see `sources`). Once g ≈ ρ = ρ_in + ρ_out, with ρ_in's poles inside
//! the domain, P[g] is ρ_out inside and −ρ_in outside. Each is evaluated only on the side that has
//! none of its poles, so a target may be on the boundary or on a node. Where a fit would need many
//! poles, P[g] is integrated directly.
//!
//! The reduction to the boundary is the Cauchy–Pompeiu formula. The paper fits a rule for each target, where we
//! fit the data once for all of them.

mod density;
mod evaluator;
mod far;
mod layer;
mod projection;
mod slopes;
mod sources;

pub(super) use density::Given;

use super::Kernel;
use crate::fit::Settings;
use crate::fit::cost::estimated_nodes;
use crate::geometry::{Boundary, Raster, Region};
use crate::quadrature::BoundaryPanel;
use crate::{Complex64, Result};
use density::{Checked, Density};
use evaluator::Evaluator;
use far::FarField;
use layer::Data;
use projection::Projection;
use rayon::prelude::*;
use sources::Sources;
use std::sync::{Arc, OnceLock};

/// A smooth shape is fitted if it is expected to need no more nodes than this. With more, or with
/// corners, the direct integral is quicker both to set up and to evaluate.
const MOST_NODES: f64 = 150.0;
/// The work after which a fit gives way to the direct integral, in samples times degree squared.
const WORK: f64 = 2e8;
/// The tightest tolerance that is asked of a fit.
const TIGHTEST: f64 = 2e-14;
/// The factor by which a field's relative error usually exceeds that of its fits.
const USUAL_EXCESS: f64 = 6.0;
/// A second fit aims this much lower than the first one's miss calls for.
const OVERSHOOT: f64 = 3.0;

pub(super) struct Body {
    pub region: Region,
    evaluator: Evaluator,
    /// An indicator of the error, and the field's size near the body.
    pub error: f64,
    pub size: f64,
    /// What its derivatives are made from, when they are first asked for.
    kernel: Kernel,
    density: Density,
    panels: Vec<BoundaryPanel>,
    derivatives: OnceLock<Result<[Evaluator; 2]>>,
}

impl Body {
    pub fn new(
        boundary: &dyn Boundary,
        kernel: Kernel,
        given: &Given,
        settings: Settings,
    ) -> Result<Self> {
        let region = Region::new(boundary)?;
        let Checked { density, mut panels, noise } = Checked::new(given, &region)?;
        let is_real = kernel == Kernel::Log && density.is_real();
        let far = FarField::new(kernel, &density, &panels);
        let (sources, data) = Sources::new(kernel, density.clone(), far.charge(), &mut panels)?;

        let noise = noise + region.rounding;
        let raster = Arc::new(Raster::new(&region));
        let mut evaluator = Evaluator { raster, sources, projections: vec![], far, is_real };
        let (error, size) = Self::fit_projections(settings, &region, &data, noise, &mut evaluator)
            .unwrap_or_else(|| {
                let reach = evaluator.far.reach();
                evaluator.projections =
                    data.iter().map(|g| Projection::direct(&panels, g, reach)).collect();
                evaluator.error_and_size(&region, noise)
            });
        drop(data);
        let panels = panels.list;
        Ok(Self {
            region,
            evaluator,
            error,
            size,
            kernel,
            density,
            panels,
            derivatives: OnceLock::new(),
        })
    }

    /// Gives `evaluator` a rational fit to each of the `data`, and returns their error with the field's size.
    /// Declines a shape that is costly to fit, and fits that miss the tolerance.
    fn fit_projections(
        settings: Settings,
        region: &Region,
        data: &[Data],
        noise: f64,
        evaluator: &mut Evaluator,
    ) -> Option<(f64, f64)> {
        let tolerance = settings.tolerance;
        let nodes = estimated_nodes(region, tolerance) * (data.len() as f64).sqrt();
        if region.has_corners() || nodes > MOST_NODES {
            return None;
        }
        // The fits are relative to their data, which is larger than the field: by a small factor as a
        // rule, more on a thin shape, and far more near a pole of the density. So the first tolerance
        // is a guess, and a second round corrects it by the field's measured size.
        let thinness = (4.0 * region.area / region.diameter.powi(2)).min(1.0);
        let mut aim = tolerance * thinness / USUAL_EXCESS;
        for _ in 0..2 {
            if aim < TIGHTEST {
                break;
            }
            let settings = Settings { tolerance: aim, work: WORK, ..settings };
            let fits = data.par_iter().map(|g| Projection::fitted(region, g, settings));
            evaluator.projections = fits.collect::<Option<_>>()?;
            let (error, size) = evaluator.error_and_size(region, noise);
            let residual = error / size;
            if residual <= tolerance {
                return Some((error, size));
            }
            aim *= tolerance / residual / OVERSHOOT;
        }
        None
    }

    pub fn is_real(&self) -> bool {
        self.evaluator.is_real
    }

    pub fn nodes(&self) -> usize {
        self.evaluator.projections.iter().map(Projection::nodes).sum()
    }

    pub fn evaluate(&self, targets: &[Complex64]) -> Vec<Complex64> {
        self.evaluator.evaluate(&self.region, targets)
    }
}
