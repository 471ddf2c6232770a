//! A body's boundary, made ready for the targets near it.

use super::Body;
use super::channels::{Accuracy, Channels};
use super::density::Density;
use super::projection::{Projection, ProjectionForm};
use super::sources::{Sources, WithData};
use crate::field::Kernel;
use crate::field::limit::{Approach, Limit, Slopes};
use crate::fit::Settings;
use crate::geometry::{Location, Raster, Region};
use crate::numeric::linalg::pack;
use crate::numeric::modulus;
use crate::quadrature::multipole::SEPARATION;
use crate::quadrature::{BoundaryPanel, Panels, Placement};
use crate::{Complex64, Result};
use rstar::RTree;
use rstar::primitives::GeomWithData;
use std::f64::consts::PI;
use std::sync::OnceLock;

/// A target within so many roundings of the boundary is on it.
const ON_BOUNDARY: f64 = 16.0;
/// The gradient has the logarithm of the offset from a vertex. Within this distance, the rounding of local coordinates
/// would show in that, and differently in each body that shares the vertex.
const NEAR_VERTEX: f64 = 1e-4;

/// A density's error at a corner may be so many times its usual one.
const AT_A_CORNER: f64 = 16.0;

/// The given vertices of a body, by their local coordinates.
type Vertices = RTree<GeomWithData<[f64; 2], Complex64>>;

/// What the integrals of a contour are made from.
pub(super) struct BodyContour {
    region: Region,
    panels: Vec<BoundaryPanel>,
    /// A contour that is kept for many targets has this, and its integrals have tables too.
    raster: Option<Raster>,
    values: OnceLock<Result<Channels>>,
    slopes: OnceLock<Result<([Channels; 2], Vertices)>>,
}

/// What a `lock` holds. It is made outside the lock, since making it is parallel.
fn cached<T>(lock: &OnceLock<Result<T>>, make: impl FnOnce() -> Result<T>) -> Result<&T> {
    let made = lock.get().unwrap_or_else(|| {
        let made = make();
        lock.get_or_init(|| made)
    });
    made.as_ref().map_err(Clone::clone)
}

impl BodyContour {
    pub fn new(region: Region, panels: Vec<BoundaryPanel>, is_kept: bool) -> Self {
        let raster = is_kept.then(|| Raster::new(&region));
        Self { region, panels, raster, values: OnceLock::new(), slopes: OnceLock::new() }
    }

    /// One for a single batch of targets.
    pub fn passing(region: Region, density: &Density) -> Result<Self> {
        let panels = density.panels(&region, false)?.list;
        Ok(Self::new(region, panels, false))
    }

    fn panels(&self) -> Panels<'_> {
        Panels { region: &self.region, list: self.panels.clone(), has_features: false }
    }

    fn sources<'a>(
        &self,
        body: &Body,
        is_for_a_fit: bool,
        panels: &mut Panels<'a>,
    ) -> Result<WithData<'a>> {
        let mass = body.multipole.moments[0].0[0].get(0) / self.region.frame.scale.powi(2);
        Sources::new(body.kernel, &body.density, mass, is_for_a_fit, panels)
    }

    fn direct(&self, body: &Body, sources: WithData, panels: &Panels) -> Channels {
        let reach = SEPARATION * body.multipole.disc.radius / self.region.frame.scale;
        Channels::direct(sources, panels, self.raster.as_ref().map(|_| reach))
    }

    /// Fits the values of the `body`, if it is smooth and that is quick.
    pub fn fit(&self, body: &Body, settings: Settings) -> Option<Accuracy> {
        let mut panels = (!self.region.has_corners()).then(|| self.panels())?;
        let sources = self.sources(body, true, &mut panels).ok()?;
        let (channels, accuracy) = Channels::fitted(sources, &self.region, settings, body.error)?;
        self.values.set(Ok(channels)).ok().map(|()| accuracy)
    }

    pub fn nodes(&self) -> usize {
        self.values
            .get()
            .into_iter()
            .flatten()
            .flat_map(|own| &own.projections)
            .map(Projection::nodes)
            .sum()
    }

    pub fn for_values(&self, body: &Body) -> Result<&Channels> {
        cached(&self.values, || {
            let mut panels = self.panels();
            Ok(self.direct(body, self.sources(body, false, &mut panels)?, &panels))
        })
    }

    pub fn for_slopes(&self, body: &Body) -> Result<&([Channels; 2], Vertices)> {
        cached(&self.slopes, || {
            let mut panels = self.panels();
            let sources = Sources::of_derivatives(body.kernel, &body.density, &mut panels);
            let sources = sources.map_err(|cause| cause.within("the gradient is refused"))?;
            let located = |vertex| {
                let u = self.region.frame.local(vertex);
                GeomWithData::new([u.re, u.im], vertex)
            };
            let vertices =
                RTree::bulk_load(body.outline.vertices().into_iter().map(located).collect());
            Ok((sources.map(|own| self.direct(body, own, &panels)), vertices))
        })
    }

    /// What is known of each of some local `points` without a search.
    fn locations(&self, points: &[Complex64], radius: f64) -> Vec<Location> {
        let by_distance = |u: &Complex64| {
            if modulus(*u) > radius { Location::Within(None) } else { Location::Mixed }
        };
        match &self.raster {
            Some(raster) => raster.cells(&pack(points)),
            None => points.iter().map(by_distance).collect(),
        }
    }

    /// Some `targets` as local points, with what is known of them and the innermost loop around each.
    fn locate(
        &self,
        body: &Body,
        targets: impl Iterator<Item = Complex64>,
    ) -> (Vec<Complex64>, Vec<Location>, Vec<Option<usize>>) {
        let region = &self.region;
        // A layer's data differs between two loops at a point where they touch.
        let clear = |u| if body.kernel == Kernel::Log { region.clear_of_contacts(u) } else { u };
        let points: Vec<_> = targets.map(|target| clear(region.frame.local(target))).collect();
        let locations = self.locations(&points, body.reach() / region.frame.scale);
        let ring = |(location, &u): (&Location, &Complex64)| match location {
            Location::Within(ring) => ring.map(usize::from),
            Location::Mixed => region.ring_at(u),
        };
        let rings = locations.iter().zip(&points).map(ring).collect();
        (points, locations, rings)
    }

    pub fn values(&self, body: &Body, targets: &[Complex64]) -> Result<Vec<Complex64>> {
        let (points, _, rings) = self.locate(body, targets.iter().copied());
        Ok(self.for_values(body)?.at(&self.region, &points, &rings))
    }

    pub fn limits(&self, body: &Body, approaches: &[Approach]) -> Result<Vec<Limit>> {
        let (region, (channels, vertices)) = (&self.region, self.for_slopes(body)?);
        let (points, locations, rings) = self.locate(body, approaches.iter().map(|one| one.target));
        let [by_xi, by_conjugate] = channels.each_ref().map(|own| own.at(region, &points, &rings));
        let (own_gap, scale) = (ON_BOUNDARY * region.point_rounding(), region.frame.scale);
        let limit = |k: usize| {
            let (u, Approach { target, direction, gap }) = (points[k], approaches[k]);
            let plain = Limit::from(Slopes([by_xi[k], by_conjugate[k]]));
            if body.kernel == Kernel::Log {
                return plain;
            }
            let gap = own_gap.max(gap / scale);
            let touches =
                (locations[k] == Location::Mixed || gap > own_gap) && region.clearance(u) <= gap;
            let close = vertices.locate_within_distance([u.re, u.im], NEAR_VERTEX.powi(2));
            let nearest = close
                .map(|vertex| vertex.data)
                .min_by(|a, b| modulus(a - target).total_cmp(&modulus(b - target)));
            if !touches && nearest.is_none() {
                return plain;
            }
            let vertex =
                nearest.map(|vertex| [region.frame.local(vertex), (vertex - target) / scale]);
            let placement = Placement {
                gap: if touches { gap } else { 0.0 },
                nudge: direction / scale,
                vertex,
            };
            let limit = placed_limit(channels, &body.density, u, placement);
            if touches {
                Limit { gap: Some(own_gap * scale), ..limit }
            } else {
                limit.slopes.into()
            }
        };
        Ok((0..points.len()).map(limit).collect())
    }
}

/// The limit of a Cauchy field's derivatives at a local point `u` with this `placement`.
fn placed_limit(
    channels: &[Channels; 2],
    density: &Density,
    u: Complex64,
    placement: Placement,
) -> Limit {
    let [Projection { form: ProjectionForm::Direct(integral), size, .. }] =
        &channels[0].projections[..]
    else {
        unreachable!("the derivative by ξ is one direct integral")
    };
    let (finite, divergence, is_covered) = integral.finite_part(u, placement);
    let within =
        |own: &Channels| if is_covered { (own.sources.interior)(u) } else { Complex64::ZERO };
    let slopes = Slopes([finite * PI + within(&channels[0]), within(&channels[1])]);
    let mut limit = Limit { slopes, is_covered, ..Limit::default() };
    limit.add_corner(
        divergence.factor,
        *size,
        divergence.tilt + AT_A_CORNER * density.error(*size) / size,
    );
    limit
}
