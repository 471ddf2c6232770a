//! Where a jump is, to less than the rounding of a coordinate.
//!
//! A band that is 1e-9 wide has edges whose rounding is 1e-7 of its width. But the formula's argument, such as x − 0.3, is
//! nearly exact at the doubles on either side of an edge, and the secant through them places it far better.

use super::context::Context;
use crate::Complex64;
use crate::numeric::precise::offset;
use qd::Quad;

/// A zero that is known to this share of the stretch around it is known better than the breakpoint.
const CLOSER: f64 = 0.125;

/// A jump's distance from a breakpoint.
#[derive(Clone, Copy)]
pub(super) struct Displacement {
    pub distance: f64,
    pub uncertainty: f64,
}

/// The displacement along an axis, whose `direction` is 1 or i, of the jump that is within `reach` of the local point `u`.
/// There is none unless the jumps of the formula there agree on it.
pub(super) fn displacement(
    context: &Context,
    u: Complex64,
    direction: Complex64,
    reach: f64,
) -> Option<Displacement> {
    if context.integrand.is_opaque() {
        // No sample comes closer to the breakpoint.
        return Some(Displacement { distance: 0.0, uncertainty: reach });
    }
    let frame = context.integrand.frame;
    let ends = [-reach, reach].map(|step| frame.world(u + direction * step));
    let axis = usize::from(direction.re == 0.0);
    let [low, high] = ends.map(|end| {
        (offset(end, frame.center)[axis] - Quad::from([u.re, u.im][axis] * frame.scale)).0
            / frame.scale
    });
    let mut zeros =
        context.survey.detectors.iter().filter_map(|detector| detector.zero_between(ends));
    let (share, uncertainty) = zeros.next()?;
    let uncertainty =
        zeros.fold(uncertainty, |most, (other, own)| most.max(own + (other - share).abs()));
    (uncertainty < CLOSER).then_some(Displacement {
        distance: low + share * (high - low),
        uncertainty: uncertainty * (high - low),
    })
}
