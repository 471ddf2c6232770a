//! The integral of a polynomial, exact to rounding on any shape.
//!
//! Each loop is the signed sum of the triangles, or curved sectors, between its middle and its pieces. A
//! conical product Gauss rule of the polynomial's degree is exact on each (Stroud, *Approximate Calculation
//! of Multiple Integrals*, 1971, §2.5). The polynomial is evaluated as it was written.
//!
//! The sum is first taken in doubles, with a bound on its rounding. If that bound is too large, because the
//! shape is slender or distant or the terms cancel, the sum is taken again in double-double arithmetic.
//! If even that cancels, because the polynomial is far larger outside a polygon than in it, the polygon is
//! triangulated, so that all points are inside and all weights positive. A sum that is lost in its
//! rounding is first tested for being exactly 0.

mod numbers;
mod plain;
mod precise;
mod zero;

pub(crate) use plain::Evaluator;

use super::{Approximation, Tolerance};
use crate::formula::Arithmetic;
use crate::geometry::{Polygons, Region};
use crate::numeric::{ZERO, modulus};

/// The highest degree. The rules are for more than twice that along a curve.
const MAX_DEGREE: u32 = 200;
/// The most steps of the polynomial that are taken, which is some seconds in double-double.
const MAX_WORK: usize = 500_000_000;
/// A sum in doubles stands if its bound is under this. The true error is some hundred times less.
pub(crate) const PLAIN_ENOUGH: f64 = 1e-12;
/// A sum in double-double stands if its bound is under this.
const EXACT: f64 = 1e-15;

/// The nodes along a straight side, and those from the middle outwards, where the Jacobian adds a degree.
fn node_counts(polynomial: &Arithmetic) -> [usize; 2] {
    let degree = polynomial.degree() as usize;
    [degree / 2 + 1, degree.div_ceil(2) + 1]
}

fn is_affordable(polynomial: &Arithmetic, sides: usize) -> bool {
    let work = || node_counts(polynomial).iter().product::<usize>() * polynomial.size() * sides;
    polynomial.degree() <= MAX_DEGREE && work() <= MAX_WORK
}

/// ∬|f| from the sums of |weight·f| over the terms of positive and of negative weight. Where those cancel
/// they say little of it, so this errs on the low side.
fn size_of(positive: f64, negative: f64) -> f64 {
    (positive - 1.5 * negative).max(0.0)
}

/// Whether a `sum` is lost in its rounding.
pub(super) fn vanishes(sum: &Approximation) -> bool {
    modulus(sum.value) < sum.error
}

/// Whether a `sum` in doubles is accurate enough to be called exact.
pub(super) fn stands(sum: &Approximation, tolerance: Tolerance) -> bool {
    let scale = if vanishes(sum) { sum.size } else { modulus(sum.value) };
    sum.error <= PLAIN_ENOUGH * scale && sum.error.is_finite() && tolerance.is_met(sum)
}

/// The integral over `polygons`, unless it is too much work or overflows.
pub(crate) fn over_polygons(
    polygons: &Polygons,
    polynomial: &Arithmetic,
    tolerance: Tolerance,
) -> Option<Approximation> {
    if !is_affordable(polynomial, polygons.rings.iter().map(|ring| ring.corners.len()).sum()) {
        return None;
    }
    let plain = plain::integral(polygons, polynomial);
    if vanishes(&plain) && plain.error.is_finite() && zero::is_exactly_zero(polygons, polynomial) {
        return Some(Approximation { value: ZERO, error: 0.0, ..plain });
    } else if stands(&plain, tolerance) {
        return Some(plain);
    }
    let signed = precise::over_polygons(polygons, polynomial);
    let triangles = (signed.error > EXACT * signed.size).then(|| polygons.triangles()).flatten();
    let sum = triangles.map_or(signed, |triangles| precise::over_triangles(triangles, polynomial));
    sum.error.is_finite().then_some(sum)
}

/// The integral over any `region`, unless it is too much work or overflows.
pub(crate) fn over_region(region: &Region, polynomial: &Arithmetic) -> Option<Approximation> {
    let sum = is_affordable(polynomial, region.spans.len())
        .then(|| precise::over_region(region, polynomial));
    sum.filter(|sum| sum.error.is_finite())
}
