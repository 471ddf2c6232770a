//! W for a radial weight g(|z − c|), which is 2/(z − c) times ∫ g(s)·s ds up to |z − c|.
//!
//! The integral is tabulated as a piecewise Legendre series, on dyadic panels towards s = 0 so that g may be
//! singular there, and by adaptive [bisection](Bisection) within those. If c is outside the domain, the integral
//! starts at the domain's nearest point. That changes W only by an analytic function.

use crate::formula::{Nonlinearity, Program};
use crate::geometry::Region;
use crate::numeric::interval::Interval;
use crate::numeric::{EPS, ZERO, largest, max_norm, modulus, rounded};
use crate::quadrature::bisection::{Bisection, Ending};
use crate::quadrature::survey::{Detector, Scan};
use crate::quadrature::{GAUSS, ORDER, legendre};
use crate::{Complex64, Error, Frame, Result};
use std::cell::Cell;

/// Dyadic panels towards the centre. What they leave out is summed as a geometric series.
const HALVINGS: i32 = 100;
/// The error of a panel that is allowed, relative to the whole integral of |g|·s.
const RESOLVED: f64 = 1e-15;
/// A relative error under this may be noise in the weight.
const NOISY: f64 = 1e-12;
/// Innermost panels whose integrals fall off more slowly than this do not add up.
const DIVERGENT: f64 = 0.99;
/// A panel narrower than this share of its radius is at a kink, a jump or a narrow peak.
const SHARP: f64 = 1e-3;

/// The integrand g(s)·s on one stretch of radii.
struct Ring {
    range: Interval,
    values: legendre::Values,
    /// The Legendre tail, and the misfit at the ends, where a jump could hide beyond the last node.
    roughness: f64,
}

impl Ring {
    fn integral(&self) -> Complex64 {
        let terms = self.values.iter().zip(GAUSS.weights).map(|(value, weight)| value * weight);
        terms.sum::<Complex64>() * self.range.width()
    }

    fn size(&self) -> f64 {
        max_norm(&self.values) * self.range.width()
    }

    fn error(&self) -> f64 {
        self.roughness * self.range.width()
    }

    /// The error that the rounding of the profile's `formula` may cause without making it rough.
    fn rounding(&self, formula: &Program) -> f64 {
        let radius = self.range.middle();
        formula.rounding_at(radius.into()) * radius * self.range.width()
    }
}

/// The profile g while it is being resolved.
struct Profile<'a> {
    function: &'a dyn Fn(f64) -> Complex64,
    /// Roughly the whole integral of |g|·s. It grows if halving finds a peak.
    size: Cell<f64>,
}

impl Profile<'_> {
    fn sample(&self, range: Interval) -> Result<Ring> {
        let integrand = |r: f64| (self.function)(r) * r;
        let radii = GAUSS.nodes.map(|t| range.low + t * range.width());
        let values = radii.map(integrand);
        if let Some(j) = values.iter().position(|value| !value.is_finite()) {
            return Err(error!(
                Invalid as Undefined,
                "it is infinite or undefined at r = {}",
                rounded(radii[j], 6)
            ));
        }
        let inset = 4.0 * EPS * range.high;
        let ends = [range.low + inset, range.high - inset].into_iter().zip(GAUSS.ends(&values));
        let misfit = largest(ends.map(|(r, extrapolated)| modulus(integrand(r) - extrapolated)));
        let ring = Ring { range, values, roughness: GAUSS.tail(&values) + GAUSS.nodes[0] * misfit };
        self.size.set(self.size.get().max(ring.size()));
        Ok(ring)
    }
}

impl Bisection for Profile<'_> {
    type Panel = Ring;

    fn halves(&self, &Ring { range, .. }: &Ring) -> Result<[Ring; 2]> {
        let middle = range.middle();
        Ok([
            self.sample(Interval::new(range.low, middle))?,
            self.sample(Interval::new(middle, range.high))?,
        ])
    }

    fn roughness(&self, ring: &Ring) -> f64 {
        ring.roughness
    }

    fn is_resolved(&self, ring: &Ring) -> bool {
        ring.error() <= RESOLVED * self.size.get()
    }

    fn is_faint(&self, ring: &Ring) -> bool {
        ring.error() <= NOISY * ring.size()
    }

    fn is_narrowest(&self, ring: &Ring) -> bool {
        ring.range.width() < 64.0 * EPS * ring.range.high
    }

    fn failure(&self, ring: &Ring) -> Error {
        error!(
            Invalid as Unresolved,
            "it cannot be resolved near r = {}: it may be singular only at r = 0, and must keep its digits",
            rounded(ring.range.middle(), 6)
        )
    }
}

/// The integral up to each radius of one stretch.
struct Primitive {
    range: Interval,
    /// Its Legendre series.
    series: [Complex64; ORDER + 1],
}

pub(crate) struct RadialIntegral {
    primitives: Vec<Primitive>,
    /// The absolute error of W.
    pub error: f64,
}

impl RadialIntegral {
    /// Tabulates `profile` over the distances from the world point `center` to the points of `region`.
    /// It may come with its `formula` in x.
    ///
    /// # Errors
    /// If it is not finite, not integrable or not resolved. The message speaks of it as "it".
    pub fn new(
        region: &Region,
        center: Complex64,
        profile: &dyn Fn(f64) -> Complex64,
        formula: Option<&Program>,
    ) -> Result<Self> {
        let radii = radii(region, center);
        let profile = Profile { function: profile, size: Cell::new(0.0) };
        let stops = breakpoints(radii, &formula.map_or(vec![], Program::nonlinearities))?;
        let first = stops.windows(2).map(|pair| profile.sample(Interval::new(pair[0], pair[1])));
        let first: Vec<_> = first.collect::<Result<_>>()?;
        profile.size.set(first.iter().map(Ring::size).sum());

        let mut total = if radii.low > 0.0 { ZERO } else { innermost(&first[0], &first[1])? };
        let mut rings = vec![];
        first.into_iter().try_for_each(|ring| {
            profile.resolve(ring, |ring, ending| rings.push((ring, ending)))
        })?;
        let is_singular = |(ring, ending): &&(Ring, Ending)| {
            *ending == Ending::Narrowest && ring.error() > NOISY * profile.size.get()
        };
        if let Some((ring, _)) = rings.iter().find(is_singular) {
            return Err(profile.failure(ring));
        }
        let errors = rings.iter().map(|(ring, _)| (ring.error() + EPS * ring.size()).powi(2));
        let of_formula: f64 = formula
            .map_or(0.0, |formula| rings.iter().map(|(ring, _)| ring.rounding(formula)).sum());
        let error = 2.0 * (errors.sum::<f64>().sqrt() + of_formula) / radii.high;
        let primitive = |(ring, _): (Ring, Ending)| {
            let series = integrated(&GAUSS.series(&ring.values), ring.range.width(), total);
            total += ring.integral();
            Primitive { range: ring.range, series }
        };
        Ok(Self { primitives: rings.into_iter().map(primitive).collect(), error })
    }

    /// The radii at which the profile has turned out to have a kink, a jump or a narrow peak.
    pub fn sharp_radii(&self) -> Vec<f64> {
        let is_sharp = |one: &Primitive| one.range.width() < SHARP * one.range.high;
        let by_width = |a: &&Primitive, b: &&Primitive| a.range.width().total_cmp(&b.range.width());
        let runs = self.primitives.split(|one| !is_sharp(one));
        runs.filter_map(|run| run.iter().min_by(by_width)).map(|one| one.range.middle()).collect()
    }

    /// W at z = c + `offset`.
    pub fn antiderivative(&self, offset: Complex64) -> Complex64 {
        if offset == ZERO {
            return ZERO;
        }
        let r = modulus(offset);
        let index = self.primitives.partition_point(|primitive| primitive.range.high < r);
        let Primitive { range, series } = &self.primitives[index.min(self.primitives.len() - 1)];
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

/// The integral over the radii below the `first` ring, from how it and the `second` fall off.
fn innermost(first: &Ring, second: &Ring) -> Result<Complex64> {
    if first.size() == 0.0 || second.integral() == ZERO {
        return Ok(ZERO);
    }
    let ratio = first.integral().fdiv(second.integral());
    ensure!(
        modulus(ratio) < DIVERGENT,
        Invalid as Divergent,
        "its integral diverges at the centre, where it must grow more slowly than 1/r²"
    );
    Ok(first.integral() * ratio / (1.0 - ratio))
}

/// The ends of the first panels over the `radii`: the dyadic points, and the features of a formula.
fn breakpoints(radii: Interval, nonlinearities: &[Nonlinearity]) -> Result<Vec<f64>> {
    let detector = |nonlinearity| Detector::new(nonlinearity, Frame::WORLD, EPS * radii.high);
    let detectors: Vec<_> = nonlinearities.iter().map(detector).collect();
    let scan = Scan::along(&detectors, radii, Complex64::from);
    ensure!(scan.unsearched.is_empty(), Limit as Unresolved, "it has too many breaks or peaks");
    // Near the centre the dyadic points suffice, and must stay evenly spaced.
    let found =
        scan.breakpoints.iter().map(|point| point.at).filter(|&r| r > 16.0 * EPS * radii.high);
    let dyadic = (0..=HALVINGS).map(|k| radii.high * 0.5_f64.powi(k));
    let mut stops: Vec<f64> =
        dyadic.chain(found).chain((radii.low > 0.0).then_some(radii.low)).collect();
    stops.retain(|&r| r >= radii.low);
    stops.sort_by(f64::total_cmp);
    stops.dedup();
    Ok(stops)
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
