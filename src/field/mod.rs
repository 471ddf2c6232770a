//! Potentials of a density at any number of targets, from one fit.
//!
//! Both kernels reduce to Cauchy integrals P[g](ξ) = (1/2πi)∮ g(z)/(z − ξ) dz of boundary data g that
//! does not depend on the target (see `sources`). Once g ≈ ρ = ρ_in + ρ_out, with ρ_in's poles inside
//! the domain, P[g] is ρ_out inside and −ρ_in outside. Each is evaluated only on the side that has
//! none of its poles, so a target may be on the boundary or on a node. Where a fit would need many
//! poles, P[g] is integrated directly.
//!
//! The reduction to the boundary is the Cauchy–Pompeiu formula. The paper fits a rule for each target, where we
//! fit the data once for all of them.

#[cfg(feature = "input")]
mod bodies;
mod density;
mod evaluator;
mod far;
mod layer;
mod projection;
mod sources;

#[cfg(feature = "input")]
pub use bodies::BodyField;

use crate::fit::cost::estimated_nodes;
use crate::fit::{Settings, check_tolerance};
use crate::geometry::{Boundary, Raster, Region};
use crate::kernel::computed::Batches;
use crate::{Complex64, Formula, Result};
use density::{Checked, Given};
use evaluator::Evaluator;
use far::FarField;
use layer::Data;
use projection::Projection;
use rayon::prelude::*;
use sources::{Kernel, Sources};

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

/// The settings of a [`Field`].
#[must_use]
pub struct FieldBuilder<'a> {
    boundary: &'a dyn Boundary,
    kernel: Kernel,
    density: Given,
    settings: Settings<'a>,
}

/// The logarithmic or Cauchy potential of a density on a domain, at any target in the plane.
///
/// ```
/// use aaa_cubature::{Complex64, Field, domains::Disk};
///
/// let field = Field::log(&Disk::default()).tolerance(1e-12).fit()?;
/// // Inside the unit disk the potential is π(|z|² − 1)/2.
/// let inside = field.at(Complex64::new(0.5, 0.0));
/// assert!((inside + 0.375 * std::f64::consts::PI).norm() < 1e-12);
/// # Ok::<(), aaa_cubature::Error>(())
/// ```
pub struct Field {
    region: Region,
    evaluator: Evaluator,
    tolerance: f64,
    residual: f64,
}

impl<'a> FieldBuilder<'a> {
    /// Sets the density, 1 by default. It must be analytic in the domain, or else be smooth there and
    /// up to 4% of its width beyond.
    pub fn density(self, formula: &Formula) -> Self {
        Self { density: Given::Formula(formula.clone()), ..self }
    }

    /// Sets the density to a function that is analytic in the domain.
    pub fn analytic_density(
        self,
        density: impl Fn(Complex64) -> Complex64 + Send + Sync + 'static,
    ) -> Self {
        Self { density: Given::Analytic(std::sync::Arc::new(density)), ..self }
    }

    /// Sets the density to a function of (x, y), real or complex, that is smooth on the domain and up
    /// to 4% of its width beyond. It can only be sampled, so a peak narrower than 1% of the domain may
    /// go unnoticed; in a formula it cannot.
    pub fn smooth_density<T: Into<Complex64>>(
        self,
        density: impl Fn(f64, f64) -> T + Send + Sync + 'static,
    ) -> Self {
        let batches = Batches::of_points(move |z| density(z.re, z.im).into());
        Self { density: Given::Smooth(batches), ..self }
    }

    /// Like [`smooth_density`](Self::smooth_density), for a `density` that is given the x and the y of
    /// many points, and writes its values at them.
    pub fn density_batches(
        self,
        density: impl Fn(&[f64], &[f64], &mut [Complex64]) + Send + Sync + 'static,
    ) -> Self {
        Self { density: Given::Smooth(Batches::of_coordinates(density)), ..self }
    }

    /// Sets the accuracy relative to the field's size near the domain, 1e-10 by default.
    pub fn tolerance(mut self, tolerance: f64) -> Self {
        self.settings.tolerance = tolerance;
        self
    }

    #[cfg(feature = "cli")]
    pub(crate) fn progress(mut self, progress: crate::fit::Progress<'a>) -> Self {
        self.settings.progress = Some(progress);
        self
    }

    /// Does the work that all targets share.
    ///
    /// # Errors
    /// If the boundary fails its checks, or the density has a pole, a kink or a jump. The message gives the place.
    pub fn fit(&self) -> Result<Field> {
        let tolerance = self.settings.tolerance;
        check_tolerance(tolerance)?;
        let region = Region::new(self.boundary)?;
        let Checked { density, mut panels, noise } = Checked::new(&self.density, &region)?;
        let is_real = self.kernel == Kernel::Log && density.is_real();
        let far = FarField::new(self.kernel, &density, &panels);
        let (sources, data) = Sources::new(self.kernel, density, far.mass(), &mut panels)?;

        let noise = noise + region.rounding;
        let mut evaluator =
            Evaluator { raster: Raster::new(&region), sources, projections: vec![], far, is_real };
        let residual =
            self.fit_projections(&region, &data, noise, &mut evaluator).unwrap_or_else(|| {
                let reach = evaluator.far.reach();
                evaluator.projections =
                    data.iter().map(|g| Projection::direct(&panels, g, reach)).collect();
                evaluator.relative_error(&region, noise)
            });
        drop(data);
        Ok(Field { region, evaluator, tolerance, residual })
    }

    /// Gives `evaluator` a rational fit to each of the `data`, and returns their relative error.
    /// Declines a shape that is costly to fit, and fits that miss the tolerance.
    fn fit_projections(
        &self,
        region: &Region,
        data: &[Data],
        noise: f64,
        evaluator: &mut Evaluator,
    ) -> Option<f64> {
        let tolerance = self.settings.tolerance;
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
            let settings = Settings { tolerance: aim, work: WORK, ..self.settings };
            let fits = data.par_iter().map(|g| Projection::fitted(region, g, settings));
            evaluator.projections = fits.collect::<Option<_>>()?;
            let residual = evaluator.relative_error(region, noise);
            if residual <= tolerance {
                return Some(residual);
            }
            aim *= tolerance / residual / OVERSHOOT;
        }
        None
    }
}

impl Field {
    /// The logarithmic potential Φ(ξ) = ∬ f(z)·log|z − ξ| dA.
    pub fn log(boundary: &dyn Boundary) -> FieldBuilder<'_> {
        Self::builder(boundary, Kernel::Log)
    }

    /// The Cauchy integral C(ξ) = ∬ f(z)/(z − ξ) dA, which is −2·∂Φ/∂ξ.
    pub fn cauchy(boundary: &dyn Boundary) -> FieldBuilder<'_> {
        Self::builder(boundary, Kernel::Cauchy)
    }

    fn builder(boundary: &dyn Boundary, kernel: Kernel) -> FieldBuilder<'_> {
        FieldBuilder { boundary, kernel, density: Given::One, settings: Settings::default() }
    }

    /// An indicator of the error, relative to the field's size near the domain.
    pub fn residual(&self) -> f64 {
        self.residual
    }

    /// Whether the [`residual`](Self::residual) meets the tolerance.
    pub fn converged(&self) -> bool {
        self.residual <= self.tolerance
    }

    /// Whether every value is real, as the logarithmic potential of a real density is.
    pub fn is_real(&self) -> bool {
        self.evaluator.is_real
    }

    /// The number of poles that a target outside the domain costs. It is 0 if nothing was fitted,
    /// as on a shape with corners.
    pub fn nodes(&self) -> usize {
        self.evaluator.projections.iter().map(Projection::nodes).sum()
    }

    /// The field at one target. It is finite if the target is. For many, [`evaluate`](Self::evaluate) is quicker.
    pub fn at(&self, target: Complex64) -> Complex64 {
        self.evaluate(&[target])[0]
    }

    /// The field at every target, in order, computed in parallel. A value does not depend on the other targets.
    pub fn evaluate(&self, targets: &[Complex64]) -> Vec<Complex64> {
        self.evaluator.evaluate(&self.region, targets)
    }
}
