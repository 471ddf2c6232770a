//! Clips that cut nothing, such as the rectangle that a plotting program puts around its axes.

use crate::input::pen::Affine;
use crate::input::strokes::Stroke;
use crate::numeric::cross;
use crate::{Complex64, Piece};

/// A shape may reach this share of a clip past it, by rounding.
const OVERHANG: f64 = 1e-7;
/// Points at which a curve is compared with a clip.
const SAMPLES: u32 = 256;

/// A parallelogram, as the image of the unit square.
#[derive(Clone, Copy)]
pub(super) struct Clip(Affine);

impl Clip {
    /// The clip that `strokes` draw, if they are one parallelogram.
    pub fn new(strokes: &[Stroke]) -> Option<Self> {
        let [stroke] = strokes else { return None };
        let outline = stroke.filled().tidied();
        let &[origin, right, far, top] = outline.corners()? else { return None };
        let (x, y) = (right - origin, top - origin);
        ((origin + x + y - far).norm() <= OVERHANG * (x + y).norm()).then_some(Self(Affine {
            x,
            y,
            origin,
        }))
    }

    pub fn holds(&self, piece: &Piece) -> bool {
        let Affine { x, y, origin } = self.0;
        let is_inside = |z: Complex64| {
            let shares =
                [cross(z - origin, y), cross(x, z - origin)].map(|area| area / cross(x, y));
            shares.iter().all(|share| (-OVERHANG..=1.0 + OVERHANG).contains(share))
        };
        let steps = if piece.is_line() { 1 } else { SAMPLES };
        (0..=steps).all(|k| is_inside(piece.point(f64::from(k) / f64::from(steps))))
    }
}
