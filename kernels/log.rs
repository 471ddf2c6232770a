//! The logarithmic potential at a target: w = log|z − target|.

use crate::kernel::{conj_power_series, is_distant, shifted_moment};
use crate::numeric::interval::Computed;
use crate::plugin::Parameters;
use crate::{Antiderivative, Complex64, Formula, Frame, Result};

/// w = log|z − z₀|, with W = (z̄ − z̄₀)(log|z − z₀| − ½). The target z₀ may be anywhere.
#[derive(Clone, Copy, Debug)]
pub struct Log {
    target: Computed,
}

impl Log {
    /// The kernel with this target.
    pub fn at(target: Complex64) -> Self {
        Self { target: target.into() }
    }
}

/// The antiderivative of d̄ᵏ·log|d|.
fn about_target(k: u32, d: Complex64) -> Complex64 {
    let n = f64::from(k + 1);
    if d == Complex64::ZERO { d } else { d.conj().powu(k + 1) / n * (d.norm().ln() - 0.5 / n) }
}

impl Antiderivative for Log {
    fn weight(&self, z: Complex64) -> Complex64 {
        (z - self.target.value).norm().ln().into()
    }

    fn antiderivative(&self, z: Complex64) -> Complex64 {
        about_target(0, z - self.target.value)
    }

    fn singular_points(&self) -> Vec<Complex64> {
        vec![self.target.value]
    }

    fn weight_formula(&self) -> Option<Formula> {
        Some(Formula::about("log(abs(z - c))", self.target.value))
    }

    fn antiderivative_formula(&self, origin: Complex64) -> Option<Formula> {
        // r·log r is always above −10√r. Saying so keeps its enclosures bounded at the target.
        let d = "(z - (c - o))";
        let r = format!("abs{d}");
        let text = format!("conj(sign{d}) * (max({r}*log({r}), -10*sqrt({r})) - {r}/2)");
        Some(Formula::about_offset(&text, self.target, origin))
    }

    fn moment(&self, order: u32, frame: Frame, offset: Complex64) -> Option<Complex64> {
        let target = self.target.value - frame.center;
        let n = f64::from(order + 1);
        if !is_distant(frame, self.target.value) {
            return Some(shifted_moment(order, target, |k| about_target(k, offset - target)));
        }
        // With x = offset/target, w = log|target| + ½·log(1 − x) + ½·log(1 − x̄). Integrate the series.
        let x = offset.fdiv(target);
        let series = conj_power_series(x.conj(), |m| 1.0 / (m * n))
            + conj_power_series(x, |m| 1.0 / (m * (m + n)));
        Some(offset.conj().powu(order + 1) * (target.norm().ln() / n - series / 2.0))
    }
}

pub(super) fn build(parameters: &mut Parameters) -> Result<Log> {
    Ok(Log { target: parameters.computed("target", Complex64::new(0.2, 0.1).into()) })
}
