//! A field near its body, as the sum of some Cauchy integrals and of explicit terms.

use super::projection::Projection;
use super::sources::{Sources, WithData};
use crate::Complex64;
use crate::fit::Settings;
use crate::fit::cost::estimated_nodes;
use crate::geometry::Region;
use crate::numeric::{ZERO, max_norm, scattered_phase};
use crate::quadrature::Panels;
use rayon::prelude::*;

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
/// Targets on the boundary, and as many around it, at which a fitted field's size is measured.
const PROBES: usize = 64;

pub(super) struct Channels {
    pub sources: Sources,
    pub projections: Vec<Projection>,
}

/// The error of a fitted field, and its size near the body.
#[derive(Clone, Copy)]
pub(in crate::field) struct Accuracy {
    pub error: f64,
    pub size: f64,
}

impl Channels {
    /// By direct integration, as [`Projection::direct`] does.
    pub fn direct((sources, data): WithData, panels: &Panels, reach: Option<f64>) -> Self {
        Self {
            sources,
            projections: data.iter().map(|g| Projection::direct(panels, g, reach)).collect(),
        }
    }

    /// By a rational fit to each of the data, if the error meets the tolerance and is at least `floor`. Declines a shape
    /// that is costly to fit.
    pub fn fitted(
        (sources, data): WithData,
        region: &Region,
        settings: Settings,
        floor: f64,
    ) -> Option<(Self, Accuracy)> {
        let tolerance = settings.tolerance;
        let mut channels = Self { sources, projections: vec![] };
        if estimated_nodes(region, tolerance) * (data.len() as f64).sqrt() > MOST_NODES {
            return None;
        }
        // The fits are relative to their data, which is larger than the field: by a small factor as a
        // rule, more on a thin shape, and far more near a pole of the density. So the first tolerance
        // is a guess, and a second round corrects it by the field's measured size.
        let thinness = (4.0 * region.area / region.diameter.powi(2)).min(1.0);
        let mut aim = tolerance * thinness / USUAL_EXCESS;
        for _ in 0..2 {
            let settings = Settings {
                tolerance: Some(aim).filter(|&aim| aim >= TIGHTEST)?,
                work: WORK,
                ..settings
            };
            let fits = data.par_iter().map(|g| Projection::fitted(region, g, settings));
            channels.projections = fits.collect::<Option<_>>()?;
            let accuracy = channels.accuracy(region);
            let residual = accuracy.error.max(floor) / accuracy.size;
            if residual <= tolerance {
                return Some((channels, accuracy));
            }
            aim *= tolerance / residual / OVERSHOOT;
        }
        None
    }

    fn accuracy(&self, region: &Region) -> Accuracy {
        let on_boundary = (0..PROBES).map(|k| region.spans[k * region.spans.len() / PROBES].start);
        let around =
            (0..PROBES).map(|k| scattered_phase(k) * (region.diameter * k as f64 / PROBES as f64));
        let points: Vec<_> =
            on_boundary.chain(around).map(|u| region.clear_of_contacts(u)).collect();
        let rings: Vec<_> = points.iter().map(|&u| region.ring_at(u)).collect();
        let error = |(channel, own): (usize, &Projection)| {
            self.sources.projected_part(channel, 1.0.into(), own.residual.into()).norm()
        };
        let error = self.projections.iter().enumerate().map(error).sum::<f64>() * self.sources.unit;
        Accuracy { error, size: max_norm(&self.at(region, &points, &rings)).max(f64::MIN_POSITIVE) }
    }

    /// The field at some local `points`, whose innermost loops are the `rings`.
    pub fn at(
        &self,
        region: &Region,
        points: &[Complex64],
        rings: &[Option<usize>],
    ) -> Vec<Complex64> {
        let mut values = vec![ZERO; points.len()];
        let is_inside = |j: usize| rings[j].is_some_and(|ring| !region.rings[ring].is_hole);
        for inside in [true, false] {
            let members: Vec<usize> =
                (0..points.len()).filter(|&j| is_inside(j) == inside).collect();
            let group: Vec<_> = members.iter().map(|&j| points[j]).collect();
            let mut sums: Vec<_> = members
                .iter()
                .map(|&j| self.sources.explicit_part(region, points[j], rings[j]))
                .collect();
            for (channel, projection) in self.projections.iter().enumerate() {
                for ((sum, &u), p) in
                    sums.iter_mut().zip(&group).zip(projection.evaluate(&group, inside))
                {
                    *sum += self.sources.projected_part(channel, u, p);
                }
            }
            for (&j, sum) in members.iter().zip(sums) {
                values[j] =
                    if self.sources.is_conjugated { sum.conj() } else { sum } * self.sources.unit;
            }
        }
        values
    }
}
