//! A patch as sectors about a singular point or a narrow peak, for integration in polar coordinates.
//!
//! This is Duffy's transformation (SIAM J. Numer. Anal. 19, 1982), on curved sides too. Its Jacobian cancels a
//! singularity 1/r, and any other power is left at the end of each ray. Upright chords would pass the point at
//! every distance, and cost a hundred times as much.

use super::adaptive::Adaptive;
use super::arc::Arc;
use super::context::Context;
use super::estimate::{Allowance, LocalEstimate};
use super::nested::{self, Line, Strip};
use super::patch::Patch;
use crate::Complex64;
use crate::numeric::interval::{Interval, Rectangle};
use crate::numeric::{EPS, cross, modulus};
use crate::quadrature::survey::{Breakpoint, Feature, Survey};

/// Most arcs around a singular point, each of which costs a few dozen rays; and most around a smooth peak, where
/// splitting the patch is the better way sooner.
const MAX_ARCS: usize = 128;
const MAX_ARCS_AT_PEAK: usize = 16;
/// A ray is sampled no closer to the apex than twice so many of its uncertainties. The sample there then still
/// tells whether the integral diverges.
const CLEARANCE: f64 = 8.0;
/// The distances of further breakpoints from the point of a side that is nearest to a peak, in heights of the apex over that side.
const BESIDE_FOOT: [f64; 3] = [2.0, 8.0, 32.0];

/// The integral over a `patch` by rays, if it has a single feature from which they reach all of it. A closure may
/// have others that only chords would find.
pub(super) fn integrate(
    context: &mut Context,
    patch: &Patch,
    allowance: Allowance,
) -> Option<LocalEstimate> {
    let (apex, arcs) = sectors(patch, &context.survey, context.rounding())
        .filter(|_| !context.integrand.is_opaque())?;
    let strips: Vec<_> = arcs.into_iter().map(|arc| Sector { apex: &apex, arc }).collect();
    Some(nested::integrate(context, &strips, allowance))
}

/// The points between the apex and an arc.
struct Sector<'a> {
    apex: &'a Apex,
    arc: Arc<'a>,
}

impl Strip for Sector<'_> {
    fn range(&self) -> Interval {
        self.arc.parameters
    }

    fn across(&self, context: &mut Context) -> (Adaptive, f64) {
        let Interval { low, high } = self.range();
        let speed = modulus(self.arc.ends[1] - self.arc.ends[0]) / (high - low);
        let rounding = (context.rounding() / speed).max(EPS);
        let stops = self.apex.stops_on(&self.arc);
        (Adaptive::new([low, high].map(Breakpoint::exact), stops, rounding, f64::INFINITY), 0.0)
    }

    fn line(&self, context: &mut Context, t: f64) -> Line {
        let Apex { point: origin, uncertainty, ref radii } = *self.apex;
        let (end, tangent) = self.arc.at(t);
        let length = modulus(end - origin).max(uncertainty);
        let direction = (end - origin) / length;
        let ends = [
            Breakpoint { at: 0.0, uncertainty: CLEARANCE * uncertainty },
            Breakpoint::exact(length),
        ];
        let bounds = radii.iter().map(|&at| Breakpoint { at, uncertainty }).collect();
        Line {
            origin,
            direction,
            quadrature: Adaptive::new(ends, bounds, context.rounding(), f64::INFINITY),
            radial: Some(uncertainty / 2.0),
            // The rate at which the ray turns.
            jacobian: cross(direction, tangent) / length,
            jacobian_error: uncertainty
                / self.apex.height_over(&self.arc, t).abs().max(uncertainty),
            unsearched: 0.0,
        }
    }
}

/// What the sectors of a patch have in common.
struct Apex {
    point: Complex64,
    /// How far a singularity may be from it.
    uncertainty: f64,
    /// The radii that bound the narrow features around it.
    radii: Vec<f64>,
}

impl Apex {
    /// The middle of the `features`, of which the first is the narrowest.
    fn new(features: &[Feature], rounding: f64) -> Self {
        let point = features[0].extent.middle();
        let radius = |feature: &Feature| {
            let offsets = feature.extent - point;
            offsets.re.abs().high.hypot(offsets.im.abs().high)
        };
        let uncertainty =
            if features[0].is_point { radius(&features[0]).max(rounding) } else { rounding };
        Self {
            point,
            uncertainty,
            radii: features.iter().filter(|feature| !feature.is_point).map(radius).collect(),
        }
    }

    /// The distance of the apex from the tangent at parameter `t` of an `arc`. It is negative if the arc turns its
    /// back on the apex there.
    fn height_over(&self, arc: &Arc, t: f64) -> f64 {
        let (point, tangent) = arc.at(t);
        cross(point - self.point, tangent) / modulus(tangent).max(f64::MIN_POSITIVE)
    }

    /// The breakpoints on an `arc` that passes close by: roughly its nearest point, and some on either side of that if there
    /// is a peak around the apex. The rays turn most there, and would otherwise pass a top that is a little off the apex.
    fn stops_on(&self, arc: &Arc) -> Vec<Breakpoint> {
        let [start, end] = arc.ends.map(|end| end - self.point);
        let Complex64 { re: foot, im: height } = -start / (end - start);
        let beside = BESIDE_FOOT
            .iter()
            .filter(|_| !self.radii.is_empty())
            .flat_map(|heights| [-heights, *heights]);
        let shares = [0.0].into_iter().chain(beside).map(|heights| foot + heights * height);
        let within = shares.filter(|share| (0.0..1.0).contains(share) && height.abs() < 1.0);
        within
            .map(|share| Breakpoint::exact(arc.parameters.low + share * arc.parameters.width()))
            .collect()
    }
}

/// The apex of a `patch` and the arcs around it, if the patch has just one feature, and rays from that reach all
/// of the patch without leaving it.
fn sectors<'a>(patch: &Patch<'a>, survey: &Survey, rounding: f64) -> Option<(Apex, Vec<Arc<'a>>)> {
    let slack = Interval::within(rounding);
    let features = survey.concentric_features(patch.extent + Rectangle { re: slack, im: slack })?;
    let most_arcs = match features[0] {
        Feature { is_point: true, .. } => MAX_ARCS,
        // The apex is only near the top of a peak, and rays could not aim at a top that rounding distorts.
        Feature { extent, .. } if extent.width() < rounding.sqrt() => 0,
        _ => MAX_ARCS_AT_PEAK,
    };
    if patch.arcs.len() > most_arcs {
        return None;
    }
    let apex = Apex::new(&features, rounding);
    let heights = |arc: &Arc| {
        let Interval { low, high } = arc.parameters;
        [low, arc.parameters.middle(), high].map(|t| apex.height_over(arc, t))
    };
    let mut arcs = patch.closed_boundary();
    // A side through the apex bounds no sector.
    let through = 2.0 * apex.uncertainty;
    arcs.retain(|arc| heights(arc).iter().any(|height| height.abs() > through));
    let is_star_shaped =
        !arcs.is_empty() && arcs.iter().flat_map(heights).all(|height| height >= -through);
    is_star_shaped.then_some((apex, arcs))
}
