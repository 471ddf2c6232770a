//! What every stage of one integration shares.

use super::integrand::Integrand;
use crate::geometry::Region;
use crate::quadrature::survey::Survey;
use crate::{Complex64, interrupt};

/// The evaluations after which nothing more is refined, which take some seconds.
const MAX_EVALUATIONS: usize = 50_000_000;
/// Those allowed besides for each span, since some integrands must be followed along the whole outline.
const EVALUATIONS_PER_SPAN: usize = 2_000;
/// A formula of more subexpressions than this is allowed fewer evaluations in proportion.
const SHORT_FORMULA: usize = 100;

pub(super) struct Context<'a, 'f> {
    pub region: &'a Region,
    pub integrand: Integrand<'f>,
    pub survey: Survey<'a>,
    pub evaluations: usize,
}

impl Context<'_, '_> {
    /// The rounding error of a local coordinate.
    pub fn rounding(&self) -> f64 {
        self.region.frame.rounding().max(self.region.rounding)
    }

    pub fn evaluate(&mut self, points: &[Complex64]) -> Vec<Complex64> {
        self.evaluations += points.len();
        self.integrand.evaluate(self.region.frame, points)
    }

    fn budget(&self) -> usize {
        let cost = self.integrand.formula_size().div_ceil(SHORT_FORMULA).max(1);
        MAX_EVALUATIONS / cost + EVALUATIONS_PER_SPAN * self.region.spans.len()
    }

    /// Whether to start nothing new.
    pub fn is_exhausted(&self) -> bool {
        self.evaluations > self.budget() || interrupt::is_requested()
    }

    /// Whether to leave unfinished even what has been started.
    pub fn is_overdrawn(&self) -> bool {
        self.evaluations > 2 * self.budget() || interrupt::is_requested()
    }
}
