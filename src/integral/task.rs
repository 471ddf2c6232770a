//! What every route is given.

use crate::geometry::Region;
use crate::quadrature::Tolerance;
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
        cubature.check_settings()?;
        let tolerance = Tolerance(cubature.settings.tolerance);
        Ok(Self { cubature, tolerance, loops: cubature.boundary.loops(), region: OnceCell::new() })
    }

    /// The checked region. It is made when first asked for, since a polynomial on polygons needs none.
    pub fn region(&self) -> Result<&Region> {
        self.region.get_or_init(|| Region::new(&self.loops)).as_ref().map_err(Clone::clone)
    }
}
