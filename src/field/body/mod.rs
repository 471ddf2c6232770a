//! One body of any shape and density: its moments, and its field at the targets near it.
//!
//! Both kernels reduce to Cauchy integrals P[g](ξ) = (1/2πi)∮ g(z)/(z − ξ) dz of boundary data g that does not depend
//! on the target (see `sources`). That is the Cauchy–Pompeiu formula. The paper fits a rule for each target, where we prepare
//! the data once for all of them.
//!
//! P[g] is a sum over pieces of the boundary. Two cases have a quicker way:
//!
//! - For straight `sides` and a constant density, the sum has a closed form.
//! - A smooth body that is alone is fitted. Once g ≈ ρ = ρ_in + ρ_out, with ρ_in's poles inside the domain, P[g] is ρ_out
//!   inside and −ρ_in outside. Each is evaluated only on the side that has none of its poles, so a target may be on the
//!   boundary or on a node.

mod channels;
mod contour;
mod density;
mod layer;
mod moments;
mod outline;
mod projection;
mod sides;
mod sources;

pub(super) use density::{Density, Given};
pub(super) use outline::{BodyOutline, PlacedOutline};

use super::Kernel;
use super::limit::{Approach, Limit, Slopes};
use crate::fit::Settings;
use crate::kernel::computed::Tiled;
use crate::numeric::{EPS, modulus};
use crate::quadrature::multipole::{Disc, Multipole};
use crate::quadrature::{BoundaryPanel, ORDER};
use crate::{Complex64, Frame, Result};
use contour::BodyContour;
use moments::{Moments, Rim};
use std::f64::consts::PI;

/// The relative error of a sum over pieces.
const DIRECT: f64 = 8.0 * EPS;
/// A contour takes megabytes to keep. That pays past the first number of spans in a model of a few bodies, and past the
/// second in any. Other contours are made anew for each batch of targets.
const WORTH_KEEPING: [usize; 2] = [32, 1024];
pub(super) const FEW_BODIES: usize = 16;

/// Its field is `unit` times what its parts give.
pub(super) struct Body {
    pub kernel: Kernel,
    pub outline: BodyOutline,
    pub frame: Frame,
    pub density: Density,
    pub unit: Complex64,
    pub multipole: Multipole,
    /// The sum of the sizes of the terms of its mass.
    pub bulk: f64,
    /// An indicator of the error near it.
    pub error: f64,
    contour: Option<Box<BodyContour>>,
}

impl Body {
    /// One of so many `bodies`.
    pub fn new(
        kernel: Kernel,
        placed: PlacedOutline,
        density: Density,
        unit: Complex64,
        bodies: usize,
    ) -> Result<Self> {
        let PlacedOutline { outline, disc, frame, region, .. } = placed;
        let rim = Rim { pieces: &[], panels: &[], frame, radius: disc.radius, rounding: EPS };
        let error_of = |moments: &Moments, rounding: f64| {
            let unit = if kernel == Kernel::Log { frame.scale.powi(2) / 2.0 } else { frame.scale };
            let Moments { peak, slope, .. } = *moments;
            PI * unit
                * (peak * DIRECT
                    + peak.max(slope / 2.0) * rounding
                    + density.error_of_antiderivative(peak))
        };
        let mut contour = None;
        let (error, moments) = match (&outline, &density) {
            (BodyOutline::Sides(sides), Density::One) => {
                (error_of_sides(kernel, sides, disc), moments::of_polygon(sides, disc))
            }
            (BodyOutline::Sides(sides), Density::Tiled(tiled, _)) => {
                let panels = even_panels(sides.len(), tiled.tile.degree().div_ceil(ORDER).max(1));
                let moments = Rim { pieces: &outline::lines(sides, frame), panels: &panels, ..rim }
                    .moments(kernel, &density);
                (error_of(&moments, EPS), moments)
            }
            _ => {
                let region = region.map_or_else(|| outline.region(frame), |region| Ok(*region))?;
                let is_kept = bodies == 1
                    || matches!(density, Density::Smooth(_))
                    || region.spans.len() > WORTH_KEEPING[usize::from(bodies > FEW_BODIES)];
                let (panels, rounding) = (density.panels(&region, is_kept)?.list, region.rounding);
                let moments = Rim { pieces: &region.pieces, panels: &panels, rounding, ..rim }
                    .moments(kernel, &density);
                let gap = region.widest_joint();
                contour = is_kept.then(|| Box::new(BodyContour::new(region, panels, true)));
                (error_of(&moments, rounding + gap), moments)
            }
        };
        let multipole = Multipole { disc, moments: moments.series };
        Ok(Self {
            kernel,
            outline,
            frame,
            density,
            unit,
            multipole,
            bulk: moments.bulk,
            error,
            contour,
        })
    }

    /// One whose density is interpolated.
    pub fn tiled(
        kernel: Kernel,
        placed: PlacedOutline,
        tiled: Tiled,
        bodies: usize,
    ) -> Result<Self> {
        let (unit, frame) = (tiled.unit.into(), placed.frame);
        Self::new(kernel, placed, Density::Tiled(Box::new(tiled), frame), unit, bodies)
    }

    /// The same as one of so many `bodies`, without any fit.
    #[cfg(feature = "input")]
    pub fn among(self, bodies: usize) -> Result<Self> {
        match self.contour {
            Some(_) => {
                Self::new(self.kernel, self.outline.placed()?, self.density, self.unit, bodies)
            }
            None => Ok(self),
        }
    }

    /// Fits it if that pays, and gives the size of its field then.
    pub fn fit(&mut self, settings: Settings) -> Option<f64> {
        let accuracy = self.contour.as_ref()?.fit(self, settings)?;
        self.error = self.error.max(accuracy.error);
        Some(accuracy.size * modulus(self.unit))
    }

    pub fn nodes(&self) -> usize {
        self.contour.as_ref().map_or(0, |contour| contour.nodes())
    }

    pub fn is_kept(&self) -> bool {
        self.contour.is_some()
    }

    /// Makes what a kept contour needs for values, or else for slopes, so that threads do not each make it.
    pub fn prepare(&self, for_slopes: bool) -> Result<()> {
        match &self.contour {
            Some(contour) if for_slopes => contour.for_slopes(self).map(drop),
            Some(contour) => contour.for_values(self).map(drop),
            None => Ok(()),
        }
    }

    /// Its sides, if its field has a closed form.
    pub fn closed_form(&self) -> Option<&[sides::DirectedSide]> {
        match (&self.outline, &self.density) {
            (BodyOutline::Sides(sides), Density::One) => Some(sides),
            _ => None,
        }
    }

    /// A distance from its centre beyond which no target is on it, whatever the rounding.
    pub fn reach(&self) -> f64 {
        let Disc { center, radius } = self.multipole.disc;
        1.01 * radius + 1e3 * EPS * center.l1_norm()
    }

    fn by_contour<T>(&self, work: impl FnOnce(&BodyContour) -> Result<T>) -> Result<T> {
        match &self.contour {
            Some(contour) => work(contour),
            None => work(&BodyContour::passing(self.outline.region(self.frame)?, &self.density)?),
        }
    }

    /// The field at some `targets` that are near it.
    pub fn values(&self, targets: &[Complex64]) -> Result<Vec<Complex64>> {
        let is_real = self.kernel == Kernel::Log && self.density.is_real();
        match self.closed_form() {
            Some(sides) if is_real => {
                Ok(targets.iter().map(|&z| sides::logarithm(sides, z).into()).collect())
            }
            Some(sides) => Ok(targets.iter().map(|&z| sides::cauchy(sides, z)).collect()),
            None => {
                let values = self.by_contour(|contour| contour.values(self, targets))?;
                Ok(values
                    .into_iter()
                    .map(|value| if is_real { value.re.into() } else { value })
                    .collect())
            }
        }
    }

    /// Its derivatives there.
    pub fn limits(&self, approaches: &[Approach]) -> Result<Vec<Limit>> {
        let Some(sides) = self.closed_form() else {
            return self.by_contour(|contour| contour.limits(self, approaches));
        };
        let limit = |&approach: &Approach| match self.kernel {
            Kernel::Cauchy => sides::cauchy_slopes(sides, approach),
            Kernel::Log => {
                let by_xi = sides::cauchy(sides, approach.target) * -0.5;
                Slopes([by_xi, by_xi.conj()]).into()
            }
        };
        Ok(approaches.iter().map(limit).collect())
    }
}

/// Each of so many `pieces` in so many `parts`.
fn even_panels(pieces: usize, parts: usize) -> Vec<BoundaryPanel> {
    let cut = |k: usize| k as f64 / parts as f64;
    let panel =
        |k: usize| BoundaryPanel { piece: k / parts, from: cut(k % parts), to: cut(k % parts + 1) };
    (0..pieces * parts).map(panel).collect()
}

/// In the closed form, each side's term is about as large as the side is long.
fn error_of_sides(kernel: Kernel, sides: &[sides::DirectedSide], disc: Disc) -> f64 {
    let reach =
        if kernel == Kernel::Log { disc.radius * (2.0 + disc.radius.ln().abs()) } else { 1.0 };
    4.0 * EPS * reach * sides.iter().map(|[a, b]| (b - a).l1_norm()).sum::<f64>()
}
