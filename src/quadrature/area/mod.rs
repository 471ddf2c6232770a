//! The integral of any function over a region, by quadrature in two dimensions.
//!
//! The region is split into patches. Where the integrand is smooth on a patch's rectangle, its Chebyshev
//! interpolant is integrated exactly by Green's theorem, as in Sommariva and Vianello's Gauss–Green cubature
//! (BIT 47, 2007). A patch where it is not smooth is split until little of the outline is left in it. It is
//! then integrated by nested adaptive quadrature along chords, as SciPy's `dblquad` does with QUADPACK, or
//! along rays if its only feature is one point.
//!
//! We depart from both in that a formula is [surveyed](super::survey) first. The survey tells which method
//! suits a patch, and gives the chords their breakpoints.

mod adaptive;
mod arc;
mod chebyshev;
mod chords;
mod context;
mod dense;
mod estimate;
mod extrapolation;
mod grid;
mod integrand;
mod interpolation;
mod jumps;
mod nested;
mod panel;
mod partition;
mod patch;
mod rounding;
mod sectors;
mod tracking;

pub(crate) use chebyshev::TensorSeries;
pub(crate) use dense::{DenseRule, LocalDensity};
pub(crate) use integrand::{Integrand, Sampler};

use super::survey::{Detector, Survey};
use super::{Approximation, Tolerance};
use crate::geometry::Region;
use crate::numeric::{interrupt, place};
use crate::{Complex64, Result};
use context::Context;
use estimate::{Fault, LocalEstimate};
use partition::Partition;

/// The digits, relative to the domain, to which messages give a place.
const PLACE_DIGITS: i32 = 6;

/// The lowest cap on evaluations, which allows the coarsest grid.
pub(crate) const LEAST_CAP: usize = 10;

/// What kept an integral from being more accurate.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Obstacle {
    /// The survey had to leave some features.
    Unsearched,
    /// The limit of work was reached.
    Work,
    /// The user's cap on evaluations was reached.
    Cap,
    /// Rounding, noise in the integrand, or a strong singularity.
    Rounding,
}

/// An integral in world units.
pub(crate) struct AreaIntegral {
    pub approximation: Approximation,
    pub obstacle: Obstacle,
    /// Where most of the error comes from.
    pub worst: Complex64,
}

/// ∬ integrand dA, to the `tolerance` if that can be done within the `cap` on evaluations.
///
/// # Errors
/// If the integrand is not finite in the region, or its integral diverges.
pub(crate) fn integrate(
    region: &Region,
    mut integrand: Integrand,
    tolerance: Tolerance,
    cap: Option<usize>,
) -> Result<AreaIntegral> {
    let area_unit = region.frame.scale.powi(2);
    let nonlinearities = std::mem::take(&mut integrand.nonlinearities);
    let detectors =
        Detector::on(region.extent(), &nonlinearities, integrand.frame, integrand.rounding);
    let survey = Survey::new(region, detectors);
    let reserved = cap.map_or(0, |cap| (coarse_degree(cap) + 1).pow(2));
    let context = Context::new(region, integrand, survey, cap.map(|cap| cap - reserved));
    let mut partition = Partition::new(context, tolerance.times(area_unit.recip()));
    let mut total = partition.refined();
    let mut context = partition.context;
    let is_capped = context.is_capped;
    if let Some(cap) = cap.filter(|_| is_capped && total.fault.is_some()) {
        (context.cap, context.is_capped) = (Some(cap), false);
        total = interpolation::coarse(&mut context, coarse_degree(cap));
    }
    interrupt::check()?;
    let unsearched = unsearched(&context);
    let obstacle = match () {
        () if is_capped => Obstacle::Cap,
        () if unsearched.error > total.error => Obstacle::Unsearched,
        () if context.is_exhausted() => Obstacle::Work,
        () => Obstacle::Rounding,
    };
    if unsearched.error > total.error && total.fault.is_none() {
        total.place = unsearched.place;
    }
    let total = total.allowing_for(unsearched.error);
    let worst = tidied(region, total.place);
    check(&context, &total, worst)?;

    let of_boundary = total.size * region.area_rounding() / region.area;
    let approximation = Approximation {
        value: total.value * area_unit,
        error: (total.error + of_boundary) * area_unit,
        size: total.size * area_unit,
        evaluations: context.evaluations,
    };
    Ok(AreaIntegral { approximation, obstacle, worst })
}

/// The degree of the grid that is kept in reserve under a `cap`, in case no pass ends.
fn coarse_degree(cap: usize) -> usize {
    (cap.isqrt() / 3).clamp(2, 32)
}

/// Refuses a `total` that has no value or no bound on its error.
fn check(context: &Context, total: &LocalEstimate, worst: Complex64) -> Result<()> {
    let near = place(worst);
    match total.fault {
        Some(Fault::Undefined) if context.integrand.overflows_at(total.place) => Err(error!(
            Invalid as Overflow,
            at worst,
            "a part of the integrand overflows at {near}, in the domain; rewrite it so that no part passes 1e308, as log(1+exp(u)) is max(u,0)+log(1+exp(-abs(u)))"
        )),
        Some(Fault::Undefined) => Err(error!(
            Invalid as Undefined,
            at worst,
            "the integrand is infinite or undefined at {near}, in the domain; check it there, or leave that part out of the domain"
        )),
        Some(Fault::Divergent) => Err(error!(
            Invalid as Divergent,
            at worst,
            "the integral diverges near {near}, or converges too slowly to tell; leave that place out of the domain, or weaken the singularity"
        )),
        None if !(total.value.is_finite() && total.size.is_finite()) => {
            Err(error!(Limit as Overflow, "the integral overflows; scale the integrand"))
        }
        None if !total.error.is_finite() => Err(error!(
            Limit as Unresolved,
            at worst,
            "the integrand cannot be bounded near {near}: its singularities or peaks are too many or too narrow; integrate it in parts"
        )),
        None => Ok(()),
    }
}

/// A bound on what the samples may have missed in the cells that the survey had to leave.
fn unsearched(context: &Context) -> LocalEstimate {
    let extent = context.region.extent();
    let cells = context.survey.unsearched.iter().filter(|cell| cell.meets(extent));
    LocalEstimate::sum(cells.map(|cell| cell.intersection(extent)).map(|cell| LocalEstimate {
        error: context.variation(cell) * cell.re.width() * cell.im.width(),
        place: cell.middle(),
        ..LocalEstimate::NOTHING
    }))
}

/// A local point in the world, with only the digits that a message should show.
fn tidied(region: &Region, u: Complex64) -> Complex64 {
    let unit = 10_f64.powi(region.frame.scale.log10().round() as i32 - PLACE_DIGITS);
    let z = region.frame.world(u) / unit;
    Complex64::new(z.re.round(), z.im.round()) * unit
}
