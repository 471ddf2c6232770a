//! A bound on ∮|R||dz| for the residual R = W − r − q.
//!
//! R's terms cancel to ten digits, so a rectangle over a panel says little of it. But rectangles at single points
//! are sharp. On a panel −1 ≤ x ≤ 1, let p interpolate R at the n Chebyshev points of the first kind.
//!
//! - If R is analytic with |R| ≤ M in the Bernstein ellipse ρ, then |R − p| ≤ 4M·ρ¹⁻ⁿ/(ρ − 1). A crude
//!   rectangle over the ellipse gives M, and a panel is halved until that remainder is negligible.
//! - The Gauss–Chebyshev rule is exact for |p|², so by Cauchy and Schwarz ∫|p| dx ≤ (π/√2)·rms, with the
//!   root mean square taken over the points.
//!
//! At a kink of the curve or a kernel's target, no ellipse fits. The last panel there is as narrow as
//! rounding, and the crude rectangle over it serves.

use super::curve::{EnclosedStretch, halves};
use super::rational::Rational;
use crate::numeric::interval::{Interval, Rectangle};
use crate::numeric::place;
use crate::{Complex64, Formula, Result, interrupt};
use rayon::prelude::*;
use std::sync::LazyLock;

/// n and ρ, for which the remainder is 1e-15·M.
const POINTS: u32 = 33;
const RHO: f64 = 3.0;
/// The share of the residual that the remainder may be.
const NEGLIGIBLE: f64 = 0.1;
/// Most panels that are looked at, times the terms of R. That is a minute or two of work.
const MAX_WORK: usize = 100_000_000;
/// A look costs at least as much as so many terms.
const LEAST_TERMS: usize = 400;

static CHEBYSHEV: LazyLock<Vec<Interval>> = LazyLock::new(|| {
    (0..POINTS)
        .map(|j| (Interval::HALF_PI * f64::from(2 * j + 1) / f64::from(POINTS)).cos())
        .collect()
});

pub(super) struct Residual<'a> {
    pub data: &'a Formula,
    /// r and q.
    pub parts: [&'a Rational; 2],
}

pub(super) struct ResidualBound {
    pub bound: f64,
    pub panels: usize,
}

struct BoundedPanel<'a> {
    stretch: &'a EnclosedStretch,
    range: Interval,
    /// A bound on |z′(t)|.
    speed: f64,
    known: Known,
}

/// What a crude rectangle has shown on a panel.
enum Known {
    /// A bound on |R − p|.
    Remainder(f64),
    /// A bound on |R|.
    Size(f64),
}

impl Residual<'_> {
    /// The bound, with remainders that are small beside `accuracy`. Messages add the `origin` to points.
    pub fn integral(
        &self,
        stretches: &[EnclosedStretch],
        accuracy: f64,
        origin: Complex64,
    ) -> Result<ResidualBound> {
        let panels = self.panels(stretches, NEGLIGIBLE * accuracy, origin)?;
        let on_panel = |panel: &BoundedPanel| {
            interrupt::check()?;
            let bound = self.mean_on(panel).map(|mean| mean * panel.range.width() * panel.speed);
            bound.ok_or_else(|| unbounded(panel.stretch, panel.range, origin))
        };
        let bounds: Vec<Result<Interval>> = panels.par_iter().map(on_panel).collect();
        let sum = bounds
            .into_iter()
            .try_fold(Interval::ZERO, |sum, bound| bound.map(|bound| sum + bound))?;
        Ok(ResidualBound { bound: sum.high, panels: panels.len() })
    }

    fn panels<'s>(
        &self,
        stretches: &'s [EnclosedStretch],
        allowed: f64,
        origin: Complex64,
    ) -> Result<Vec<BoundedPanel<'s>>> {
        let terms = self.parts.iter().map(|part| part.terms()).sum::<usize>().max(LEAST_TERMS);
        let mut pending: Vec<_> =
            stretches.iter().map(|stretch| (stretch, EnclosedStretch::WHOLE)).collect();
        let mut panels = vec![];
        let mut looks = 0;
        while let Some((stretch, range)) = pending.pop() {
            interrupt::check()?;
            looks += 1;
            ensure!(
                looks * terms <= MAX_WORK,
                Limit,
                at stretch.at(range.low.into()).middle() + origin,
                "the proof needs too many panels, the last near {}; use fewer nodes, or a formula for the curve that keeps off the cuts of its functions",
                place(stretch.at(range.low.into()).middle() + origin)
            );
            let speed = stretch.speed(range);
            let remainder = self
                .remainder(stretch, range)
                .filter(|&found| found <= allowed && speed.is_finite());
            // Halving gains nothing once the panel is no longer than the enclosure of one of its points.
            let can_shrink = || speed * range.width() > stretch.at(range.middle().into()).width();
            let known = match (remainder, halves(range).filter(|_| can_shrink())) {
                (Some(remainder), _) => Known::Remainder(remainder),
                (None, Some(halves)) => {
                    pending.extend(halves.map(|half| (stretch, half)));
                    continue;
                }
                (None, None) => {
                    let size = self.size_on(stretch.at(range)).filter(|_| speed.is_finite());
                    Known::Size(size.ok_or_else(|| unbounded(stretch, range, origin))?.high)
                }
            };
            panels.push(BoundedPanel { stretch, range, speed, known });
        }
        Ok(panels)
    }

    /// Encloses |R| on a rectangle `z` of the boundary, given the `data` W there.
    fn modulus(&self, data: Rectangle, z: Rectangle) -> Option<Interval> {
        let residual = data - self.parts[0].enclose(z)? - self.parts[1].enclose(z)?;
        residual.is_bounded().then(|| residual.abs())
    }

    fn size_on(&self, z: Rectangle) -> Option<Interval> {
        self.modulus(self.data.enclose(z), z)
    }

    /// A bound on |R − p|, if R is analytic on the rectangle around the panel's ellipse.
    fn remainder(&self, stretch: &EnclosedStretch, range: Interval) -> Option<f64> {
        let rho = Interval::from(RHO);
        let reach = |sum: Interval| Interval::within((sum * (range.width() / 4.0)).high);
        let parameters = Rectangle {
            re: reach(rho + rho.recip()) + range.middle(),
            im: reach(rho - rho.recip()),
        };
        let z = stretch.continued(parameters)?;
        let largest = self.modulus(self.data.continued_along(z)?, z)?;
        Some((largest * 4.0 / (rho.powu(POINTS - 1) * (rho - 1.0))).high)
    }

    /// A bound on the mean of |R| over the panel's parameters, as the upper end.
    fn mean_on(
        &self,
        &BoundedPanel { stretch, range, ref known, .. }: &BoundedPanel,
    ) -> Option<Interval> {
        let remainder = match *known {
            Known::Size(size) => return Some(size.into()),
            Known::Remainder(remainder) => remainder,
        };
        let mut squares = Interval::ZERO;
        for &x in CHEBYSHEV.iter() {
            let t = x * (range.width() / 2.0) + range.middle();
            squares = squares + self.size_on(stretch.at(t))?.square();
        }
        Some(Interval::HALF_PI * (squares / f64::from(2 * POINTS)).sqrt() + remainder)
    }
}

fn unbounded(stretch: &EnclosedStretch, range: Interval, origin: Complex64) -> crate::Error {
    error!(
        Invalid,
        at stretch.at(range.low.into()).middle() + origin,
        "the rule cannot be certified: near {} the curve jumps or has no tangent, or a node is too close to it; mend the curve, or fit to a looser tolerance",
        place(stretch.at(range.low.into()).middle() + origin)
    )
}
