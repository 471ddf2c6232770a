//! The weight of an integral: its trait, the check of that trait's promise, and its values on a region.

mod antiderivative;
pub(crate) mod computed;
mod green;
mod weight;

pub use antiderivative::Antiderivative;
pub(crate) use antiderivative::{conj_power_series, is_distant, shifted_moment};
pub(crate) use green::check;
pub use weight::Weight;

use crate::geometry::Region;
use crate::numeric::{EPS, scattered_phase};
use crate::quadrature::Panels;
use crate::{Complex64, Result};

/// Points of the boundary, and as many inside, at which a weight is tested for being real.
const PROBES: usize = 64;

/// The kernel's boundary data W as a function of the region's local coordinate.
pub(crate) fn boundary_data<'a>(
    region: &Region,
    kernel: &'a dyn Antiderivative,
) -> impl Fn(Complex64) -> Complex64 + Send + Sync + use<'a> {
    let frame = region.frame;
    move |u| kernel.moment(0, frame, u * frame.scale).unwrap_or(f64::NAN.into())
}

/// Panels that end where a kink, a jump or a narrow feature of W meets the boundary; and those local points.
pub(crate) fn boundary_panels<'a>(
    region: &'a Region,
    kernel: &dyn Antiderivative,
) -> Result<(Panels<'a>, Vec<Complex64>)> {
    let mut panels = Panels::new(region);
    let points = kernel.features().map(|formula| panels.split_at_features(&formula)).transpose();
    Ok((panels, points.map_err(|cause| cause.within("the weight is refused"))?.unwrap_or_default()))
}

/// Whether w is real along the boundary and at scattered points inside.
pub(crate) fn has_real_weight(region: &Region, kernel: &dyn Antiderivative) -> bool {
    let on_boundary =
        region.spans.iter().step_by(region.spans.len().div_ceil(PROBES)).map(|span| span.start);
    let inside = (0..PROBES)
        .map(|k| scattered_phase(k) * (k as f64 / PROBES as f64).sqrt())
        .filter(|&z| region.contains(z));
    let points: Vec<_> = on_boundary.chain(inside).map(|u| region.frame.world(u)).collect();
    kernel
        .weights(&points)
        .iter()
        .filter(|w| w.is_finite())
        .all(|w| w.im.abs() <= 4.0 * EPS * w.re.abs())
}
