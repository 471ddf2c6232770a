//! The integral of any function over a region, by quadrature in two dimensions.
//!
//! The region is split into patches. Where the integrand is smooth on a patch's rectangle, its
//! interpolant is integrated exactly. A patch where it is not is split until little of the outline is
//! left in it, and is then integrated by chords. For a formula, a survey by interval arithmetic says which
//! is the case, and where the chords are to be cut.

mod arc;
mod chebyshev;
mod chords;
mod context;
mod estimate;
mod extrapolation;
mod integrand;
mod interpolation;
mod line;
mod panel;
mod partition;
mod patch;
mod tracking;

pub(crate) use integrand::{Integrand, Sampler};

use crate::geometry::Region;
use crate::numeric::interval::Rectangle;
use crate::numeric::{modulus, place};
use crate::quadrature::survey::Survey;
use crate::{Complex64, Result};
use context::Context;
use estimate::{Fault, LocalEstimate};
use partition::Partition;

/// The error that is aimed at however much cancels, relative to the integral of the modulus.
const TIGHTEST: f64 = 1e-14;
/// An error under this, relative to the same, counts as converged: what is left is rounding.
const ROUNDING: f64 = 1e-12;
/// The digits, relative to the domain, to which messages give a place.
const PLACE_DIGITS: i32 = 6;

/// An integral in world units.
pub(crate) struct AreaIntegral {
    pub value: Complex64,
    pub error: f64,
    pub evaluations: usize,
    /// If the tolerance was not reached, a sentence with the cause, the place and the remedy.
    pub shortfall: Option<String>,
}

/// ∬ integrand dA, with an error of `tolerance` times its value; or times that of its modulus, if it
/// vanishes.
///
/// # Errors
/// If the integrand is not finite in the region, or its integral diverges.
pub(crate) fn integrate(
    region: &Region,
    mut integrand: Integrand,
    tolerance: f64,
) -> Result<AreaIntegral> {
    let nonlinearities = std::mem::take(&mut integrand.nonlinearities);
    let survey = Survey::new(region, &nonlinearities);
    let mut cover =
        Partition::new(Context { region, integrand, survey, evaluations: 0 }, tolerance);
    let goal = |total: &LocalEstimate| {
        let vanishes = modulus(total.value) <= total.error;
        tolerance * if vanishes { total.size } else { modulus(total.value) }
    };
    let mut total = cover.total();
    while total.fault.is_none()
        && cover.tighten(&total, goal(&total).max(tolerance.min(TIGHTEST) * total.size))
    {
        total = cover.total();
    }
    let context = cover.context;
    let unsearched = unsearched(&context);
    let is_unsearched = unsearched.error > total.error;
    let total = LocalEstimate::sum([total, unsearched]);

    let near = shown(region, total.place);
    match total.fault {
        Some(Fault::Undefined) => {
            return Err(error!(
                Invalid,
                "the integrand is infinite or undefined at {near}, in the domain; check it there, or leave that part out of the domain"
            ));
        }
        Some(Fault::Divergent) => {
            return Err(error!(
                Invalid,
                "the integral diverges near {near}, or converges too slowly to tell; leave that place out of the domain, or weaken the singularity"
            ));
        }
        None => {}
    }
    ensure!(
        total.value.is_finite() && total.size.is_finite(),
        Limit,
        "the integral overflows; scale the integrand"
    );
    ensure!(
        total.error.is_finite(),
        Limit,
        "the integrand cannot be bounded near {near}: its singularities or peaks are too many or too narrow; integrate it in parts"
    );
    let is_converged = total.error <= goal(&total).max(tolerance.min(ROUNDING) * total.size);
    let shortfall = (!is_converged).then(|| match () {
        () if is_unsearched => format!("the integrand's features near {near} are too many or too narrow to follow; integrate it in parts"),
        () if context.is_exhausted() => format!("{} evaluations did not resolve the integrand, least of all near {near}; loosen the tolerance, or integrate it in parts", context.evaluations),
        () => format!("rounding or a singularity limits the accuracy, most near {near}; loosen the tolerance, or move that place to the origin"),
    });
    let area_unit = region.frame.scale.powi(2);
    Ok(AreaIntegral {
        value: total.value * area_unit,
        error: total.error * area_unit,
        evaluations: context.evaluations,
        shortfall,
    })
}

/// A bound on what the samples may have missed in the cells that the survey had to leave.
fn unsearched(context: &Context) -> LocalEstimate {
    LocalEstimate::sum(context.survey.unsearched.iter().map(|&cell: &Rectangle| {
        let variation =
            context.integrand.variation(context.region.frame, cell).unwrap_or(f64::INFINITY);
        LocalEstimate {
            error: variation * cell.re.width() * cell.im.width(),
            place: cell.middle(),
            ..LocalEstimate::NOTHING
        }
    }))
}

/// A local point as messages show it.
fn shown(region: &Region, u: Complex64) -> String {
    let unit = 10_f64.powi(region.frame.scale.log10().round() as i32 - PLACE_DIGITS);
    let z = region.frame.world(u) / unit;
    place(Complex64::new(z.re.round(), z.im.round()) * unit)
}
