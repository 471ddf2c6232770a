//! The derivatives of a body's field. Each is a field of the same kind, and is integrated directly.

use super::Body;
use super::evaluator::Evaluator;
use super::projection::Projection;
use super::sources::Sources;
use crate::field::Kernel;
use crate::field::limit::{Limit, Slopes};
use crate::geometry::Location;
use crate::numeric::linalg::pack;
use crate::numeric::{largest, modulus};
use crate::quadrature::Panels;
use crate::{Complex64, Result};

/// A target within so many roundings of the boundary is on it.
const ON_BOUNDARY: f64 = 16.0;
/// The side that a direction leads to is looked for so many times as far off.
const STEP: f64 = 256.0;
/// A join that turns by less than this, or where the density is smaller than this share, is no corner.
const NEGLIGIBLE: f64 = 1e-11;

impl Body {
    fn derivatives(&self) -> Result<&[Evaluator; 2]> {
        // They are built outside the lock, since building is parallel.
        let built = self.derivatives.get().unwrap_or_else(|| {
            let built = self.build_derivatives();
            self.derivatives.get_or_init(|| built)
        });
        built.as_ref().map_err(Clone::clone)
    }

    fn build_derivatives(&self) -> Result<[Evaluator; 2]> {
        let mut panels =
            Panels { region: &self.region, list: self.panels.clone(), has_features: false };
        let sources = Sources::of_derivatives(self.kernel, &self.density, &mut panels);
        let mut far = self.evaluator.far.derivatives().into_iter();
        Ok(sources.map_err(|cause| cause.within("the gradient is refused"))?.map(
            |(sources, data)| {
                let far = far.next().expect("there are two of each");
                let projections =
                    data.iter().map(|g| Projection::direct(&panels, g, far.reach())).collect();
                Evaluator {
                    raster: self.evaluator.raster.clone(),
                    sources,
                    projections,
                    far,
                    is_real: false,
                }
            },
        ))
    }

    fn gap(&self) -> f64 {
        ON_BOUNDARY * self.region.point_rounding()
    }

    /// The derivatives at each of the `targets`. There are none where they may jump.
    pub fn slopes(&self, targets: &[Complex64]) -> Result<Vec<Option<Slopes>>> {
        let region = &self.region;
        let [by_xi, by_conjugate] =
            self.derivatives()?.each_ref().map(|one| one.evaluate(region, targets));
        let points: Vec<_> = targets.iter().map(|&target| region.frame.local(target)).collect();
        let cells = self.evaluator.raster.cells(&pack(&points));
        let slopes = |k: usize| {
            let may_jump = self.kernel == Kernel::Cauchy
                && matches!(cells[k], Location::Mixed)
                && region.clearance(points[k]) <= self.gap();
            (!may_jump).then(|| Slopes([by_xi[k], by_conjugate[k]]))
        };
        Ok((0..targets.len()).map(slopes).collect())
    }

    /// Their limit at a `target`, from this `direction`.
    pub fn limit(&self, target: Complex64, direction: Complex64) -> Result<Limit> {
        let (region, u) = (&self.region, self.region.frame.local(target));
        let beside = u + direction * (STEP * self.gap());
        let touches = self.kernel == Kernel::Cauchy && region.clearance(u) <= self.gap();
        Ok(Limit {
            slopes: Slopes(
                self.derivatives()?.each_ref().map(|one| one.limit(region, target, beside)),
            ),
            is_covered: touches && region.contains(beside),
            divergence: if touches && self.is_corner(u) { f64::INFINITY } else { 0.0 }.into(),
            ..Limit::default()
        })
    }

    /// Whether the boundary turns at the local point `u`, where the density is not 0.
    fn is_corner(&self, u: Complex64) -> bool {
        let region = &self.region;
        let heading = |piece: usize, ends: [f64; 2]| {
            // A piece may start or end at rest.
            let tangent = ends
                .into_iter()
                .map(|t| region.pieces[piece].at(t).1)
                .find(|tangent| modulus(*tangent) > 0.0);
            tangent.map_or(Complex64::ZERO, |tangent| tangent / modulus(tangent))
        };
        let turns = region.rings.iter().any(|ring| {
            let nexts = ring.pieces.clone().cycle().skip(1);
            ring.pieces.clone().zip(nexts).any(|(piece, next)| {
                modulus(region.pieces[next].point(0.0) - u) <= self.gap()
                    && modulus(heading(piece, [1.0, 1.0 - 1e-12]) - heading(next, [0.0, 1e-12]))
                        > NEGLIGIBLE
            })
        });
        let slopes = self.density.slopes();
        let typical =
            || largest(region.spans.iter().take(64).map(|span| modulus(slopes(span.start)[1])));
        turns && modulus(slopes(u)[1]) > NEGLIGIBLE * typical()
    }
}
