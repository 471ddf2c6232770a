//! What every route is given.

use crate::error::Setting;
use crate::geometry::Region;
use crate::quadrature::Tolerance;
use crate::quadrature::area::LEAST_CAP;
use crate::{Cubature, Loop, Result};
use std::cell::OnceCell;

pub(super) struct Task<'a> {
    pub cubature: &'a Cubature<'a>,
    pub tolerance: Tolerance,
    pub loops: Vec<Loop>,
    region: OnceCell<Result<Region>>,
}

impl<'a> Task<'a> {
    pub fn new(cubature: &'a Cubature) -> Result<Self> {
        let tolerance = cubature.checked_tolerance()?;
        Ok(Self { cubature, tolerance, loops: cubature.boundary.loops(), region: OnceCell::new() })
    }

    /// The checked region. It is made when first asked for, since a polynomial on polygons needs none.
    pub fn region(&self) -> Result<&Region> {
        self.region.get_or_init(|| Region::new(&self.loops)).as_ref().map_err(Clone::clone)
    }
}

impl Cubature<'_> {
    /// Checks the settings of an integral, and gives its tolerance.
    pub(super) fn checked_tolerance(&self) -> Result<Tolerance> {
        let (relative, absolute) = (self.settings.tolerance, self.absolute_tolerance);
        ensure!(
            absolute >= 0.0 && absolute.is_finite(),
            Invalid,
            "{} must be finite, and 0 or more, not {absolute}",
            Setting::AbsoluteTolerance
        );
        ensure!(
            self.max_evaluations.is_none_or(|count| count >= LEAST_CAP),
            Invalid,
            "{} must be at least {LEAST_CAP}",
            Setting::MaxEvaluations
        );
        ensure!(
            self.max_evaluations.is_none() || !self.asks_for_a_rule(),
            Invalid,
            "{} does not apply to a rule, whose size {} fixes; leave out one or the other",
            Setting::MaxEvaluations,
            Setting::Degree
        );
        let is_only_absolute = relative == 0.0 && absolute > 0.0 && !self.asks_for_a_rule();
        if is_only_absolute { self.tolerance(f64::EPSILON) } else { *self }.check_settings()?;
        Ok(Tolerance::new(relative, absolute))
    }

    /// Whether the cap allows so many `evaluations`.
    pub(super) fn allows(&self, evaluations: usize) -> bool {
        self.max_evaluations.is_none_or(|cap| evaluations <= cap)
    }
}
