//! Loops that cross themselves.

use super::MENDINGS;
use crate::geometry::overlay::{Figure, GridContour, Overlay};
use crate::geometry::{Polygons, is_star_shaped};
use crate::{Complex64, Loop};

/// Whether it is quickly seen that a loop neither crosses nor touches itself.
pub(super) fn is_plainly_simple(one: &Loop) -> bool {
    match one.corners() {
        Some(_) => Polygons::new(std::slice::from_ref(one)).is_some(),
        None => is_star_shaped(one.pieces()),
    }
}

/// What the one loop of an overlay goes round backward, and what it goes round twice.
pub(super) struct Twists<'o, 'a> {
    overlay: &'o Overlay<'a>,
    backward: Figure,
    doubled: Figure,
}

impl<'o, 'a> Twists<'o, 'a> {
    pub fn of(overlay: &'o Overlay<'a>) -> Self {
        let figure = overlay.ring(0);
        Self { overlay, backward: figure.backward(), doubled: figure.doubled() }
    }

    fn contours(&self) -> impl Iterator<Item = &GridContour> {
        self.backward.contours().iter().chain(self.doubled.contours())
    }

    /// The crossing at a twist that is no sliver, and has more than this `width`.
    pub fn wider_than(&self, width: f64) -> Option<Complex64> {
        let overlay = self.overlay;
        let is_wide = |twist: &&GridContour| {
            !overlay.is_sliver(twist) && overlay.world_length(twist.width()) > width
        };
        self.contours().find(is_wide).map(|twist| overlay.crossing_on(twist))
    }

    pub fn area(&self) -> f64 {
        self.contours().map(|twist| twist.area().abs()).sum()
    }
}

/// If a loop crosses itself, a place where it does and the outlines of what it goes round. What it goes round backward counts if the
/// `lobes` do.
pub(in crate::input) fn untwisted(one: &Loop, lobes: bool) -> Option<(Complex64, Vec<Loop>)> {
    if one.is_flat() || is_plainly_simple(one) {
        return None;
    }
    let alone = std::slice::from_ref(one);
    let overlay =
        MENDINGS.iter().find_map(|&mending| Overlay::new(alone, mending).transpose())?.ok()?;
    let twists = Twists::of(&overlay);
    let crossing = twists.wider_than(0.0)?;
    let inside = overlay.ring(0).non_zero();
    let inside = if lobes { inside } else { inside.minus(&twists.backward) };
    Some((crossing, overlay.restore(&inside)?.loops))
}
