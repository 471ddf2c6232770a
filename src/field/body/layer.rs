//! A real layer potential written as a Cauchy integral.
//!
//! With the measure dμ = Im(φ dz) and its running integral m, integration by parts around a loop from z₀ gives
//!
//! ∮ log|z − ξ| dμ − ∮ U·Im(dz/(z − ξ)) = −2π·Re P[U + im](ξ) + Q·log|z₀ − ξ|,
//!
//! where Q is the loop's total, by which m jumps at z₀. A fit needs data without that jump, so for a fit a point charge
//! inside each loop takes the total instead. Either way the charges' potentials are explicit, and no logarithm of a complex
//! number, with its branches, is ever taken.

use crate::geometry::Site;
use crate::numeric::modulus;
use crate::numeric::precise::compensated_sum;
use crate::quadrature::{BoundaryPanel, GAUSS, Panels};
use crate::{Complex64, Result};
use rayon::prelude::*;
use std::f64::consts::TAU;

/// Boundary data as a function of the site and its local point.
pub(super) type LayerData<'a> = Box<dyn Fn(Site, Complex64) -> Complex64 + Sync + 'a>;

/// For each loop, the point that has its total.
#[derive(Clone, Default)]
pub(super) struct Anchors {
    pub points: Vec<Complex64>,
    /// Otherwise they are where the loops start.
    pub are_inside: bool,
}

impl Anchors {
    /// Refines the `panels` for charges that `are_inside`.
    pub fn new(panels: &mut Panels, are_inside: bool) -> Result<Self> {
        let region = panels.region;
        if !are_inside {
            let rings =
                panels.list.chunk_by(|a, b| region.ring_of[a.piece] == region.ring_of[b.piece]);
            return Ok(Self {
                points: rings.map(|ring| ring[0].start(region)).collect(),
                are_inside,
            });
        }
        let points: Vec<_> = (0..region.rings.len()).map(|ring| region.anchor(ring)).collect();
        panels.resolve(region.rounding, &|node| {
            (node.z - points[region.ring_of[node.site.track]]).inv()
        })?;
        Ok(Self { points, are_inside })
    }

    fn inside(&self, ring: usize) -> Option<Complex64> {
        self.are_inside.then(|| self.points[ring])
    }
}

/// The data U + im for the double layer `dipoles` = U and the single layer Im(`flux`·dz), and the
/// charge that was taken from each loop to its anchor.
pub(super) fn layer<'a>(
    panels: &Panels<'a>,
    anchors: &Anchors,
    dipoles: impl Fn(Complex64) -> f64 + Sync + 'a,
    flux: impl Fn(Complex64) -> Complex64 + Sync,
) -> (LayerData<'a>, Vec<f64>) {
    let region = panels.region;
    let list = panels.list.clone();
    let anchors = anchors.clone();
    // The series of the flux through a panel, and of the angle that it subtends at its loop's anchor.
    let rates = |panel: &BoundaryPanel| {
        let (anchor, nodes) = (anchors.inside(region.ring_of[panel.piece]), panel.nodes(region));
        GAUSS.series(&std::array::from_fn(|j| {
            let (z, tangent) = (nodes[j].z, nodes[j].dz / GAUSS.weights[j]);
            Complex64::new(
                (flux(z) * tangent).im,
                anchor.map_or(0.0, |anchor| (tangent / (z - anchor)).im),
            )
        }))
    };
    let rates: Vec<_> = list.par_iter().with_min_len(256).map(rates).collect();
    let measures: Vec<Complex64> = rates.iter().map(|series| series[0]).collect();

    let mut charges = vec![];
    let mut strengths = vec![];
    let mut starts = vec![];
    for (ring, own) in
        list.chunk_by(|a, b| region.ring_of[a.piece] == region.ring_of[b.piece]).enumerate()
    {
        let own = &measures[starts.len()..starts.len() + own.len()];
        let charge = compensated_sum(own.iter().copied()).re;
        let strength = charge / if region.rings[ring].is_hole { -TAU } else { TAU };
        starts.extend(own.iter().scan(0.0, |sum, part| {
            Some(std::mem::replace(sum, *sum + part.re - strength * part.im))
        }));
        charges.push(charge);
        strengths.push(strength);
    }
    let data = move |site: Site, u: Complex64| {
        let k =
            list.partition_point(|panel| (panel.piece, panel.from) <= (site.track, site.t)).max(1)
                - 1;
        let ring = region.ring_of[site.track];
        let part =
            GAUSS.integral_to(&rates[k], (site.t - list[k].from) / (list[k].to - list[k].from));
        Complex64::new(
            dipoles(u)
                - strengths[ring]
                    * anchors.inside(ring).map_or(0.0, |anchor| modulus(u - anchor).ln()),
            starts[k] + part.re - strengths[ring] * part.im,
        )
    };
    (Box::new(data), charges)
}
