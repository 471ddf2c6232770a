//! W for a radial weight g(|z − c|), which is 2/(z − c) times ∫ g(s)·s ds up to |z − c|.
//!
//! That integral comes from a [`RingTable`]. If c is outside the domain, it starts at the domain's nearest point, which
//! changes W only by an analytic function.

use crate::geometry::Region;
use crate::numeric::interval::Interval;
use crate::numeric::{EPS, ZERO, largest, modulus, rounded};
use crate::quadrature::radial::{RadialProfile, RingIntegral, RingTable, TableDemand};
use crate::{Complex64, Result};

/// A relative error under this may be noise in the weight.
const NOISY: f64 = 1e-12;
/// A ring narrower than this share of its radius is at a kink, a jump or a narrow peak.
const SHARP: f64 = 1e-3;

pub(crate) struct RadialIntegral {
    table: RingTable,
    /// The absolute error of W.
    pub error: f64,
}

impl RadialIntegral {
    /// Tabulates a `profile` over the distances from the world point `center` to the points of `region`.
    ///
    /// # Errors
    /// If it is not finite, not integrable or not resolved. The message speaks of it as "it".
    pub fn new(region: &Region, center: Complex64, profile: RadialProfile) -> Result<Self> {
        let radii = radii(region, center);
        let table = RingTable::new(
            profile,
            TableDemand {
                radii,
                finest: 0.0,
                noise: NOISY,
                max_evaluations: TableDemand::MAX_EVALUATIONS,
            },
        )?;
        let place = |ring: &RingIntegral| rounded(ring.range.middle(), 6);
        if let Some(ring) =
            table.rings.iter().find(|ring| ring.error == f64::INFINITY && !is_sharp(ring))
        {
            return Err(error!(
                Invalid as Undefined,
                "it is infinite or undefined at r = {}",
                place(ring)
            ));
        }
        ensure!(
            table.core.error.is_finite(),
            Invalid as Divergent,
            "its integral diverges at the centre, where it must grow more slowly than 1/r²"
        );
        let size: f64 = table.rings.iter().map(RingIntegral::size).sum();
        let unresolved = |ring: &RingIntegral| ring.error - ring.rounding;
        if let Some(ring) =
            table.rings.iter().find(|ring| largest([unresolved(ring)]) > NOISY * size)
        {
            return Err(error!(
                Invalid as Unresolved,
                "it cannot be resolved near r = {}: it may be singular only at r = 0, and must keep its digits",
                place(ring)
            ));
        }
        let scattered = table.rings.iter().map(unresolved).fold(0.0, f64::hypot);
        let of_formula: f64 = table.rings.iter().map(|ring| ring.rounding).sum();
        Ok(Self { error: 2.0 * (scattered + of_formula) / radii.high, table })
    }

    /// The radii at which the profile has turned out to have a kink, a jump or a narrow peak.
    pub fn sharp_radii(&self) -> Vec<f64> {
        let by_width =
            |a: &&RingIntegral, b: &&RingIntegral| a.range.width().total_cmp(&b.range.width());
        let runs = self.table.rings.split(|one| !is_sharp(one));
        runs.filter_map(|run| run.iter().min_by(by_width)).map(|one| one.range.middle()).collect()
    }

    /// W at z = c + `offset`.
    pub fn antiderivative(&self, offset: Complex64) -> Complex64 {
        if offset == ZERO {
            return ZERO;
        }
        let r = modulus(offset);
        self.table.at(r) * offset.conj() * (2.0 / r / r)
    }
}

fn is_sharp(ring: &RingIntegral) -> bool {
    ring.range.width() < SHARP * ring.range.high
}

/// The distances from `center` that occur in the region, and a little more.
fn radii(region: &Region, center: Complex64) -> Interval {
    let local = region.frame.local(center);
    let slack = 16.0 * (region.frame.rounding() + EPS * modulus(local));
    let ends =
        region.spans.iter().flat_map(|span| [span.start, span.end].map(|end| (end, span.bulge)));
    let farthest = largest(ends.map(|(end, bulge)| modulus(end - local) + bulge)) + slack;
    let nearest = if region.contains(local) { 0.0 } else { region.clearance(local) - slack };
    Interval::new(nearest.max(0.0) * region.frame.scale, farthest * region.frame.scale)
}
