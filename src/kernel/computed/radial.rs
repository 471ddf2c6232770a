//! W for a radial weight g(|z − c|), which is 2/(z − c) times ∫ g(s)·s ds up to |z − c|.
//!
//! The integral is tabulated on panels that halve towards s = 0, so g may be singular there. If c is
//! outside the domain it starts at the domain's nearest point, which changes W by an analytic function.

use crate::formula::Nonlinearity;
use crate::geometry::Region;
use crate::numeric::interval::Interval;
use crate::numeric::{EPS, ZERO, largest, max_norm, modulus, rounded};
use crate::quadrature::survey::{Detector, Scan};
use crate::quadrature::{GAUSS, ORDER, legendre};
use crate::{Complex64, Frame, Result};

/// Halvings towards the centre. What they leave out is summed as a geometric series.
const HALVINGS: i32 = 100;
/// The error of a panel that is allowed, relative to the whole integral of |g|·s.
const RESOLVED: f64 = 1e-15;
/// An error under this that halving does not shrink is noise in the weight.
const NOISY: f64 = 1e-12;
/// Most panels.
const MAX_PANELS: usize = 50_000;
/// Innermost panels whose integrals fall off more slowly than this do not add up.
const DIVERGENT: f64 = 0.99;

/// The integrand on one stretch of radii.
#[derive(Clone)]
struct Panel {
    range: Interval,
    values: [Complex64; ORDER],
}

impl Panel {
    fn new(range: Interval, profile: &dyn Fn(f64) -> Complex64) -> Result<Self> {
        let radii = GAUSS.nodes.map(|t| range.low + t * range.width());
        let values = radii.map(|r| profile(r) * r);
        match values.iter().position(|value| !value.is_finite()) {
            Some(j) => {
                Err(error!(Invalid, "it is infinite or undefined at r = {}", rounded(radii[j], 6)))
            }
            None => Ok(Self { range, values }),
        }
    }

    fn integral(&self) -> Complex64 {
        let terms = self.values.iter().zip(GAUSS.weights).map(|(value, weight)| value * weight);
        terms.sum::<Complex64>() * self.range.width()
    }

    fn size(&self) -> f64 {
        max_norm(&self.values) * self.range.width()
    }

    /// The Legendre tail, and the misfit at the ends, where a jump could hide beyond the last node.
    fn error(&self, profile: &dyn Fn(f64) -> Complex64) -> f64 {
        let series = GAUSS.series(&self.values);
        let nudge = 4.0 * EPS * self.range.high;
        let misfit = |(r, x): (f64, f64)| modulus(profile(r) * r - legendre::sum(&series, x));
        let ends = [(self.range.low + nudge, -1.0), (self.range.high - nudge, 1.0)];
        (GAUSS.tail(&self.values) + GAUSS.nodes[0] * largest(ends.map(misfit))) * self.range.width()
    }
}

/// The integral up to each radius of one panel.
struct Piece {
    range: Interval,
    /// Its Legendre series.
    series: [Complex64; ORDER + 1],
}

pub(crate) struct RadialIntegral {
    pieces: Vec<Piece>,
}

impl RadialIntegral {
    /// Tabulates `profile` over the distances from the world point `center` to the points of `region`.
    /// The `nonlinearities` are those of its formula in x, if it has one.
    ///
    /// # Errors
    /// If it is not finite, not integrable or not resolved. The message speaks of it as "it".
    pub fn new(
        region: &Region,
        center: Complex64,
        profile: &dyn Fn(f64) -> Complex64,
        nonlinearities: &[Nonlinearity],
    ) -> Result<Self> {
        let radii = radii(region, center);
        let mut cuts: Vec<f64> = (0..=HALVINGS).map(|k| radii.high * 0.5_f64.powi(k)).collect();
        let detector = |nonlinearity| Detector::new(nonlinearity, Frame::WORLD, EPS * radii.high);
        let detectors: Vec<_> = nonlinearities.iter().map(detector).collect();
        let scan = Scan::along(&detectors, radii, Complex64::from);
        ensure!(scan.unsearched.is_empty(), Limit, "it has too many breaks or peaks");
        // Near the centre the halvings suffice, and must stay evenly spaced.
        let found = scan.cuts.iter().map(|cut| cut.at).filter(|&r| r > 16.0 * EPS * radii.high);
        cuts.extend(found.chain((radii.low > 0.0).then_some(radii.low)));
        cuts.retain(|&r| r >= radii.low);
        cuts.sort_by(f64::total_cmp);
        cuts.dedup();

        let first =
            cuts.windows(2).map(|pair| Panel::new(Interval::new(pair[0], pair[1]), profile));
        let first: Vec<_> = first.collect::<Result<_>>()?;
        let mut total = if radii.low > 0.0 { ZERO } else { innermost(&first[0], &first[1])? };
        let piece = |panel: Panel| {
            let series = integrated(&GAUSS.series(&panel.values), panel.range.width(), total);
            total += panel.integral();
            Piece { range: panel.range, series }
        };
        Ok(Self { pieces: resolve(first, profile)?.into_iter().map(piece).collect() })
    }

    /// W at z = c + `offset`.
    pub fn antiderivative(&self, offset: Complex64) -> Complex64 {
        if offset == ZERO {
            return ZERO;
        }
        let r = modulus(offset);
        let index = self.pieces.partition_point(|piece| piece.range.high < r);
        let Piece { range, series } = &self.pieces[index.min(self.pieces.len() - 1)];
        let x = (2.0 * (r - range.low) / range.width() - 1.0).clamp(-1.0, 1.0);
        legendre::sum(series, x) * offset.conj() * (2.0 / r / r)
    }
}

/// The distances from `center` that occur in the region, and a little more.
fn radii(region: &Region, center: Complex64) -> Interval {
    let local = region.frame.local(center);
    let slack = 16.0 * (region.frame.rounding() + EPS * modulus(local));
    let ends =
        region.spans.iter().flat_map(|span| [span.start, span.end].map(|end| (end, span.bulge)));
    let farthest = largest(ends.map(|(end, bulge)| modulus(end - local) + bulge)) + slack;
    let nearest = if region.contains(local) { 0.0 } else { region.clearance(local) - slack };
    Interval::new(nearest.max(0.0) * region.frame.scale, farthest * region.frame.scale)
}

/// The integral over the radii below the `first` panel, from how it and the `second` fall off.
fn innermost(first: &Panel, second: &Panel) -> Result<Complex64> {
    if first.size() == 0.0 || second.integral() == ZERO {
        return Ok(ZERO);
    }
    let ratio = first.integral().fdiv(second.integral());
    ensure!(
        modulus(ratio) < DIVERGENT,
        Invalid,
        "its integral diverges at the centre, where it must grow more slowly than 1/r²"
    );
    Ok(first.integral() * ratio / (1.0 - ratio))
}

/// Halves the `first` panels until each is resolved.
fn resolve(first: Vec<Panel>, profile: &dyn Fn(f64) -> Complex64) -> Result<Vec<Panel>> {
    let mut whole: f64 = first.iter().map(Panel::size).sum();
    let mut pending: Vec<_> = first.into_iter().rev().map(|panel| (panel, f64::INFINITY)).collect();
    let mut panels = vec![];
    while let Some((panel, parent_error)) = pending.pop() {
        let error = panel.error(profile);
        let range = panel.range;
        whole = whole.max(panel.size());
        let is_tiny = range.width() < 64.0 * EPS * range.high;
        let is_noise = error <= NOISY * panel.size() && error > parent_error / 4.0;
        if error <= RESOLVED * whole || is_noise || (is_tiny && error <= NOISY * whole) {
            panels.push(panel);
            continue;
        }
        ensure!(
            !is_tiny && panels.len() < MAX_PANELS,
            Invalid,
            "it cannot be resolved near r = {}: it may be singular only at r = 0, and must keep its digits",
            rounded(range.middle(), 6)
        );
        for half in
            [Interval::new(range.middle(), range.high), Interval::new(range.low, range.middle())]
        {
            pending.push((Panel::new(half, profile)?, error));
        }
    }
    Ok(panels)
}

/// The series of `start` plus the integral of `series` over a panel of this `width`, by
/// ∫Pₖ = (Pₖ₊₁ − Pₖ₋₁)/(2k + 1).
fn integrated(series: &[Complex64; ORDER], width: f64, start: Complex64) -> [Complex64; ORDER + 1] {
    let mut integral = [ZERO; ORDER + 1];
    integral[0] = start + series[0] * (width / 2.0);
    for (k, coefficient) in series.iter().enumerate() {
        let term = coefficient * (width / 2.0 / (2 * k + 1) as f64);
        integral[k + 1] += term;
        if k > 0 {
            integral[k - 1] -= term;
        }
    }
    integral
}
