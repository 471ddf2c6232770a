//! Potentials of a density at any number of targets.
//!
//! A field is that of a model of bodies, of which there may be just one. Small polygons of constant density all go
//! into one `mesh`, which is summed in closed form and by multipoles. Any other `body` is fitted by itself.

#[cfg(feature = "input")]
mod bodies;
mod body;
mod builder;
mod limit;
mod mesh;

#[cfg(feature = "input")]
pub use bodies::BodyField;
pub use builder::FieldBuilder;

use crate::numeric::{ONE, ZERO, max_norm};
use crate::{Boundary, Complex64, Result};
use body::Body;
use limit::{Limit, Slopes};
use mesh::Mesh;
use rayon::prelude::*;

/// Targets that one thread takes at a time.
const BLOCK: usize = 256;
/// Targets times sides that take too little time to be shared among threads.
const BRIEF: usize = 20_000;
/// Points on the boundary of each fitted body at which the size of a sum is measured.
const PROBES: usize = 8;
/// The most entries of a matrix, which take 4 GB.
const MAX_ENTRIES: usize = 1 << 28;

const NAN: Complex64 = Complex64::new(f64::NAN, f64::NAN);

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kernel {
    Log,
    Cauchy,
}

/// A fitted body, with its place among all and the factor of its density.
struct Fitted {
    number: usize,
    factor: f64,
    body: Body,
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
    meshes: Vec<Mesh>,
    fitted: Vec<Fitted>,
    bodies: usize,
    tolerance: f64,
    residual: f64,
    /// What was guessed in reading the bodies.
    #[cfg_attr(
        not(feature = "plugins"),
        expect(dead_code, reason = "only front ends have such bodies")
    )]
    pub(crate) warnings: Vec<String>,
}

impl Field {
    /// The logarithmic potential Φ(ξ) = ∬ f(z)·log|z − ξ| dA.
    pub fn log(boundary: &dyn Boundary) -> FieldBuilder<'_> {
        FieldBuilder::of_one(Kernel::Log, boundary)
    }

    /// The Cauchy integral C(ξ) = ∬ f(z)/(z − ξ) dA, which is −2·∂Φ/∂ξ.
    pub fn cauchy(boundary: &dyn Boundary) -> FieldBuilder<'_> {
        FieldBuilder::of_one(Kernel::Cauchy, boundary)
    }

    /// The sum of [`log`](Self::log) over some `bodies`, each times one of the `numbers`. They may touch or overlap.
    pub fn log_of_bodies<'a, B: Boundary>(bodies: &'a [B], numbers: &'a [f64]) -> FieldBuilder<'a> {
        FieldBuilder::new(Kernel::Log, Box::new(bodies), numbers.into())
    }

    /// The same for [`cauchy`](Self::cauchy).
    pub fn cauchy_of_bodies<'a, B: Boundary>(
        bodies: &'a [B],
        numbers: &'a [f64],
    ) -> FieldBuilder<'a> {
        FieldBuilder::new(Kernel::Cauchy, Box::new(bodies), numbers.into())
    }

    /// The field of these parts, with its residual. The sum may be far smaller than its terms.
    fn measured(meshes: Vec<Mesh>, fitted: Vec<Fitted>, bodies: usize, tolerance: f64) -> Self {
        let mut field = Self { meshes, fitted, bodies, tolerance, residual: 0.0, warnings: vec![] };
        let errors = field.fitted.iter().map(|one| one.body.error * one.factor.abs());
        let error: f64 = errors.chain(field.meshes.iter().map(Mesh::error)).sum();
        let size = if let ([], [one]) = (&field.meshes[..], &field.fitted[..]) {
            one.body.size * one.factor.abs()
        } else {
            let on_boundaries =
                field.fitted.iter().flat_map(|Fitted { body: Body { region, .. }, .. }| {
                    (0..PROBES).map(|k| {
                        region.frame.world(region.spans[k * region.spans.len() / PROBES].start)
                    })
                });
            let probes: Vec<_> =
                field.meshes.iter().flat_map(Mesh::probes).chain(on_boundaries).collect();
            max_norm(&field.evaluate(&probes))
        };
        field.residual = if error <= f64::MIN_POSITIVE { 0.0 } else { (error / size).min(1.0) };
        field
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
        self.meshes.iter().all(|mesh| mesh.kernel == Kernel::Log && mesh.constant.im == 0.0)
            && self.fitted.iter().all(|one| one.body.is_real())
    }

    /// The number of poles that a target outside the domain costs. It is 0 if nothing was fitted,
    /// as on a shape with corners.
    pub fn nodes(&self) -> usize {
        self.fitted.iter().map(|one| one.body.nodes()).sum()
    }

    /// The number of bodies.
    pub fn bodies(&self) -> usize {
        self.bodies
    }

    /// Whether so many `targets` take only microseconds, and no threads.
    #[doc(hidden)]
    pub fn is_brief(&self, targets: usize) -> bool {
        self.fitted.is_empty()
            && targets.saturating_mul(self.meshes.iter().map(Mesh::sides).sum()) <= BRIEF
    }

    /// What `at` gives for each of the `targets`.
    fn map<T: Send>(
        &self,
        targets: &[Complex64],
        at: impl Fn(usize, Complex64) -> T + Sync,
    ) -> Vec<T> {
        if targets.len() <= BLOCK || self.is_brief(targets.len()) {
            return targets.iter().enumerate().map(|(k, &target)| at(k, target)).collect();
        }
        targets
            .par_iter()
            .enumerate()
            .with_min_len(BLOCK)
            .map(|(k, &target)| at(k, target))
            .collect()
    }

    /// The field at one target. It is finite if the target is, and else NaN in both parts. For many,
    /// [`evaluate`](Self::evaluate) is quicker.
    pub fn at(&self, target: Complex64) -> Complex64 {
        self.evaluate(&[target])[0]
    }

    /// The field at every target, in order, computed in parallel. A value does not depend on the other targets.
    pub fn evaluate(&self, targets: &[Complex64]) -> Vec<Complex64> {
        let finite = finite(targets);
        let mut values = match self.meshes.is_empty() {
            true => vec![ZERO; targets.len()],
            false => {
                self.map(&finite, |_, target| self.meshes.iter().map(|mesh| mesh.at(target)).sum())
            }
        };
        for Fitted { body, factor, .. } in &self.fitted {
            values
                .iter_mut()
                .zip(body.evaluate(&finite))
                .for_each(|(sum, value)| *sum += value * factor);
        }
        blank(&mut values, targets);
        values
    }

    /// The field's derivatives by the x and the y of every target.
    ///
    /// Those of the Cauchy field jump at a side. A target on one gets the limit from outside the bodies that it
    /// touches. If they leave no outside, as between two cells, it gets the limit from the side of larger y, or from
    /// the right of an upright side. At a corner they are infinite unless the bodies that meet there cancel it, and are
    /// then given as NaN.
    ///
    /// ```
    /// use aaa_cubature::{Complex64, Field, domains::Disk};
    ///
    /// // Outside the unit disk the Cauchy field is −π/ξ.
    /// let [by_x, _] = Field::cauchy(&Disk::default()).fit()?.gradient(&[Complex64::ONE])?[0];
    /// assert!((by_x - std::f64::consts::PI).norm() < 1e-10);
    /// # Ok::<(), aaa_cubature::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the density's derivative cannot be resolved along a boundary.
    pub fn gradient(&self, targets: &[Complex64]) -> Result<Vec<[Complex64; 2]>> {
        let finite = finite(targets);
        let mut of_fitted = vec![Some(Slopes::default()); targets.len()];
        for Fitted { body, factor, .. } in self.fitted.iter().filter(|one| one.factor != 0.0) {
            for (sum, slopes) in of_fitted.iter_mut().zip(body.slopes(&finite)?) {
                *sum = sum.zip(slopes).map(|(sum, slopes)| sum + slopes * factor.into());
            }
        }
        let gradient = |k: usize, target: Complex64| {
            let limit = |direction: Complex64| {
                let of_meshes = self.meshes.iter().fold(Limit::default(), |sum, mesh| {
                    sum.plus(mesh.limit(target, direction), ONE)
                });
                match of_fitted[k] {
                    Some(slopes) => Ok(of_meshes.plus(Limit { slopes, ..Limit::default() }, ONE)),
                    None => self.fitted.iter().try_fold(of_meshes, |sum, one| {
                        Ok(sum.plus(one.body.limit(target, direction)?, one.factor.into()))
                    }),
                }
            };
            let slopes: Result<_> = Limit::chosen(limit);
            Ok(slopes?.filter(|_| targets[k].is_finite()).map_or([NAN; 2], Slopes::gradient))
        };
        let mut gradients = self.map(&finite, gradient).into_iter().collect::<Result<Vec<_>>>()?;
        if self.is_real() {
            gradients
                .as_flattened_mut()
                .iter_mut()
                .filter(|part| !part.is_nan())
                .for_each(|part| part.im = 0.0);
        }
        Ok(gradients)
    }

    /// The field of each body at every target, as if the body's number were 1. It is listed body by body, so
    /// the field is the sum of its rows, each times its body's number.
    ///
    /// # Errors
    /// Past 2²⁸ entries.
    pub fn matrix(&self, targets: &[Complex64]) -> Result<Vec<Complex64>> {
        ensure!(
            self.bodies.saturating_mul(targets.len()) <= MAX_ENTRIES,
            Limit,
            "{} bodies times {} targets is past the limit of {MAX_ENTRIES} entries; take the targets in parts",
            self.bodies,
            targets.len()
        );
        let finite = finite(targets);
        let mut cells = vec![vec![]; self.bodies];
        for mesh in &self.meshes {
            mesh.cells().iter().for_each(|cell| cells[cell.body].push((mesh, cell)));
        }
        let mut matrix = vec![ZERO; self.bodies * targets.len()];
        let rows = matrix.par_chunks_mut(targets.len().max(1)).zip(cells).enumerate();
        rows.try_for_each(|(number, (row, cells))| {
            cells.into_iter().for_each(|(mesh, cell)| mesh.add_unit_field(cell, &finite, row));
            if let Ok(place) = self.fitted.binary_search_by_key(&number, |one| one.number) {
                row.copy_from_slice(&self.fitted[place].body.evaluate(&finite));
            }
            blank(row, targets);
            crate::interrupt::check()
        })?;
        Ok(matrix)
    }
}

/// The `targets`, with 0 for each that is not finite.
fn finite(targets: &[Complex64]) -> std::borrow::Cow<'_, [Complex64]> {
    match targets.iter().all(|target| target.is_finite()) {
        true => targets.into(),
        false => {
            targets.iter().map(|&target| if target.is_finite() { target } else { ZERO }).collect()
        }
    }
}

/// Makes the `values` NaN at the `targets` that are not finite.
fn blank(values: &mut [Complex64], targets: &[Complex64]) {
    values
        .iter_mut()
        .zip(targets)
        .filter(|(_, target)| !target.is_finite())
        .for_each(|(value, _)| *value = NAN);
}
