//! Adaptive bisection of Gauss panels, until a function is a polynomial on each of them to rounding.
//!
//! This is the usual piecewise interpolation of boundary-integral codes and of Chebfun's splitting mode
//! (Pachón, Platte and Trefethen, IMA J. Numer. Anal. 30, 2010). The result serves for any later integral of the
//! function. Where just one integral is wanted, to a tolerance, `area::adaptive` needs fewer samples.

use super::noise::Stalls;
use crate::Result;

/// Most halvings within one first panel.
const MAX_HALVINGS: usize = 20_000;

/// Why a panel was not halved further.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Ending {
    Resolved,
    /// What is left of its error is noise in the function.
    Noisy,
    /// It is as narrow as rounding allows.
    Narrowest,
}

/// A function to resolve, with what its panels need.
pub(crate) trait Bisection {
    /// A stretch with the function's samples on it.
    type Panel;

    fn halves(&self, panel: &Self::Panel) -> Result<[Self::Panel; 2]>;

    /// The error of the polynomial through the panel's samples.
    fn roughness(&self, panel: &Self::Panel) -> f64;

    fn is_resolved(&self, panel: &Self::Panel) -> bool;

    /// Whether its roughness is so small that it may be noise.
    fn is_faint(&self, panel: &Self::Panel) -> bool;

    fn is_narrowest(&self, panel: &Self::Panel) -> bool;

    /// The error for a `panel` that is still not resolved at the limit of work.
    fn failure(&self, panel: &Self::Panel) -> crate::Error;

    /// Halves the `first` panel as often as needed, and hands the parts to `accept` in order.
    fn resolve(
        &self,
        first: Self::Panel,
        mut accept: impl FnMut(Self::Panel, Ending),
    ) -> Result<()> {
        let mut pending = vec![(first, Stalls::NONE)];
        let mut halvings = 0;
        while let Some((panel, stalls)) = pending.pop() {
            if stalls.show_noise() {
                accept(panel, Ending::Noisy);
            } else if self.is_narrowest(&panel) {
                accept(panel, Ending::Narrowest);
            } else if self.is_resolved(&panel) {
                accept(panel, Ending::Resolved);
            } else if halvings < MAX_HALVINGS {
                halvings += 1;
                let [lower, upper] = self.halves(&panel)?;
                let parts = [&lower, &upper].map(|half| self.roughness(half));
                let stalls = stalls.after(self.is_faint(&panel), self.roughness(&panel), parts);
                pending.extend([(upper, stalls), (lower, stalls)]);
            } else {
                return Err(self.failure(&panel));
            }
        }
        Ok(())
    }
}
