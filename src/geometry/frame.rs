//! The coordinates in which a domain is centred and of unit size.

use crate::Complex64;

/// Where a domain lies and how large it is. All fitting is done in coordinates relative to this,
/// so position and scale do not matter.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Frame {
    /// A point amid the domain.
    pub center: Complex64,
    /// A power of two no smaller than the distance from the centre to any point of the domain.
    pub scale: f64,
}

impl Frame {
    /// The frame in which coordinates stay as they are.
    pub(crate) const WORLD: Self = Self { center: Complex64::ZERO, scale: 1.0 };

    pub(crate) fn local(self, z: Complex64) -> Complex64 {
        (z - self.center) / self.scale
    }

    pub(crate) fn world(self, u: Complex64) -> Complex64 {
        self.center + u * self.scale
    }

    /// The local point that is sampled for `u`, once its world coordinates are rounded.
    pub(crate) fn as_rounded(self, u: Complex64) -> Complex64 {
        self.local(self.world(u))
    }

    /// The rounding error of a world coordinate, in local units.
    pub(crate) fn rounding(self) -> f64 {
        f64::EPSILON * (1.0 + self.center.norm() / self.scale)
    }
}
