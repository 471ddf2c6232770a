//! The Cauchy integral at a target: w = 1/(z − target).

use crate::kernel::{is_distant, shifted_moment};
use crate::numeric::interval::Computed;
use crate::plugin::Parameters;
use crate::{Antiderivative, Complex64, Formula, Frame, Result};

/// w = 1/(z − z₀), with W = (z̄ − z̄₀)/(z − z₀). The target z₀ may be anywhere.
#[derive(Clone, Copy, Debug)]
pub struct Cauchy {
    target: Computed,
}

impl Cauchy {
    /// The kernel with this target.
    pub fn at(target: Complex64) -> Self {
        Self { target: target.into() }
    }
}

/// The antiderivative of d̄ᵏ/d, which is bounded at d = 0.
fn about_target(k: u32, d: Complex64) -> Complex64 {
    if d == Complex64::ZERO { d } else { d.conj().powu(k + 1).fdiv(d) / f64::from(k + 1) }
}

impl Antiderivative for Cauchy {
    fn weight(&self, z: Complex64) -> Complex64 {
        (z - self.target.value).finv()
    }

    fn antiderivative(&self, z: Complex64) -> Complex64 {
        about_target(0, z - self.target.value)
    }

    fn singular_points(&self) -> Vec<Complex64> {
        vec![self.target.value]
    }

    fn weight_formula(&self) -> Option<Formula> {
        Some(Formula::about("1/(z - c)", self.target.value))
    }

    fn antiderivative_formula(&self, origin: Complex64) -> Option<Formula> {
        // In this form its enclosures stay bounded at the target.
        Some(Formula::about_offset("conj(sign(z - (c - o)))^2", self.target, origin))
    }

    fn moment(&self, order: u32, frame: Frame, offset: Complex64) -> Option<Complex64> {
        let target = self.target.value - frame.center;
        Some(if is_distant(frame, self.target.value) {
            // The weight is analytic on the domain, and passes through the integration.
            offset.conj().powu(order + 1).fdiv(offset - target) / f64::from(order + 1)
        } else {
            shifted_moment(order, target, |k| about_target(k, offset - target))
        })
    }
}

pub(super) fn build(parameters: &mut Parameters) -> Result<Cauchy> {
    Ok(Cauchy { target: parameters.computed("target", Complex64::new(0.2, 0.1).into()) })
}
