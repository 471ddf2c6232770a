//! The plain area integral: w = 1.

use crate::plugin::Parameters;
use crate::{Antiderivative, Complex64, Formula, Frame, Result};

/// w = 1, with W = z̄.
#[derive(Clone, Copy, Debug, Default)]
pub struct Area;

impl Antiderivative for Area {
    fn weight(&self, _: Complex64) -> Complex64 {
        Complex64::ONE
    }

    fn antiderivative(&self, z: Complex64) -> Complex64 {
        z.conj()
    }

    fn weight_formula(&self) -> Option<Formula> {
        "1".parse().ok()
    }

    fn antiderivative_formula(&self, _: Complex64) -> Option<Formula> {
        "conj(z)".parse().ok()
    }

    fn moment(&self, order: u32, _: Frame, offset: Complex64) -> Option<Complex64> {
        Some(offset.conj().powu(order + 1) / f64::from(order + 1))
    }
}

pub(super) fn build(_: &mut Parameters) -> Result<Area> {
    Ok(Area)
}
