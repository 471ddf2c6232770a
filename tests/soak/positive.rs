//! Positive rules on thin, holed and scattered shapes, against exact moments.
//!
//! The polynomials are products of linear forms, most of which vanish along a side or at a vertex. They are thus far
//! smaller on the shape, or on some part of it, than on the rectangle around it.

use crate::campaign::{Campaign, Case};
use crate::common::{c, jagged};
use crate::draw::Draw;
use crate::integrals::sides;
use crate::precise::Real;
use crate::tally::Outcome;
use aaa_cubature::{Complex64, Cubature, Loop, PositiveRule, Result};
use fastrand::Rng;

pub const CAMPAIGNS: &[Campaign] = &[
    Campaign::new("thin", 16, |case| on_polygons(case, thin)).right_between(0.9, 1.0),
    Campaign::new("holed", 12, |case| on_polygons(case, holed)).right_between(0.9, 1.0),
    Campaign::new("scattered", 16, |case| on_polygons(case, scattered)).right_between(0.9, 1.0),
    Campaign::new("rings", 6, rings).right_between(0.8, 1.0),
];

/// The polynomials that are tried on each rule.
const POLYNOMIALS: usize = 6;
/// The rule's own `moment_error` is an estimate, so one polynomial may be off by this many times as much.
const SCATTER: f64 = 3.0;

/// Anticlockwise rings and clockwise holes, with the width of the narrowest part.
struct Shape {
    rings: Vec<Vec<Complex64>>,
    narrowest: f64,
}

fn rectangle(low: Complex64, high: Complex64) -> Vec<Complex64> {
    vec![low, c(high.re, low.im), high, c(low.re, high.im)]
}

/// An L, a T, a U, a Z, or a square with a wire.
fn thin(rng: &mut Rng) -> Shape {
    let w = rng.decades(-6.0, -1.0);
    let (v, length) = (w * rng.among(&[1.0, 1.0, 3.0]), rng.between(1.5, 5.0));
    let corners = match rng.usize(..5) {
        0 => vec![(0.0, 0.0), (1.0, 0.0), (1.0, w), (v, w), (v, 1.0), (0.0, 1.0)],
        1 => vec![
            (-1.0, 0.0),
            (1.0, 0.0),
            (1.0, w),
            (v, w),
            (v, 1.0),
            (0.0, 1.0),
            (0.0, w),
            (-1.0, w),
        ],
        2 => vec![
            (0.0, 0.0),
            (1.0, 0.0),
            (1.0, 1.0),
            (1.0 - v, 1.0),
            (1.0 - v, w),
            (v, w),
            (v, 1.0),
            (0.0, 1.0),
        ],
        3 => vec![
            (-1.0, 0.0),
            (v, 0.0),
            (v, 1.0),
            (1.0, 1.0),
            (1.0, 1.0 + w),
            (0.0, 1.0 + w),
            (0.0, w),
            (-1.0, w),
        ],
        _ => vec![(0.0, 0.0), (length, 0.0), (length, w), (1.0, w), (1.0, 1.0), (0.0, 1.0)],
    };
    Shape { rings: vec![corners.into_iter().map(|(x, y)| c(x, y)).collect()], narrowest: w }
}

/// A frame around a rectangle or a star-shaped polygon.
fn holed(rng: &mut Rng) -> Shape {
    let wall = rng.decades(-6.0, -0.2);
    let outer = match rng.bool() {
        true => rectangle(c(-1.0, -1.0), c(1.0, 1.0)),
        false => jagged(rng.usize(5..12), rng.u64(..)),
    };
    let hole = outer.iter().rev().map(|z| z * (1.0 - wall)).collect();
    Shape { rings: vec![outer, hole], narrowest: wall / 3.0 }
}

/// A polygon with some small and distant ones.
fn scattered(rng: &mut Rng) -> Shape {
    let first = vec![c(0.0, 1.0), c(1.0, 0.0), c(rng.between(1.5, 3.0), 0.0)];
    let (mut shape, mut distance) = (Shape { rings: vec![first], narrowest: 0.3 }, 2.0);
    for _ in 0..rng.usize(1..4) {
        distance *= rng.between(2.5, 8.0);
        let (size, place) = (rng.decades(-4.0, 0.0), rng.direction() * distance);
        let part =
            if rng.bool() { rectangle(c(0.0, 0.0), c(1.0, 1.0)) } else { jagged(5, rng.u64(..)) };
        shape.rings.push(part.iter().map(|z| place + z * size).collect());
        shape.narrowest = shape.narrowest.min(size);
    }
    shape
}

/// The product of the forms Im((z − point)·conj(direction)).
struct Polynomial(Vec<(Complex64, Complex64)>);

impl Polynomial {
    fn random(rng: &mut Rng, degree: usize, rings: &[Vec<Complex64>]) -> Self {
        let all: Vec<_> = rings.iter().flat_map(|ring| sides(ring)).collect();
        let form = |rng: &mut Rng| {
            let [(start, end), (other, _)] = [rng.among(&all), rng.among(&all)];
            let direction = match rng.usize(..5) {
                0 => rng.direction(),
                1 if other != start => other - start,
                _ => end - start,
            };
            (start, direction / direction.norm())
        };
        let forms: Vec<_> = (0..rng.usize(1..=4)).map(|_| form(rng)).collect();
        Self(forms.into_iter().cycle().take(degree).collect())
    }

    /// Each of its forms at `z`.
    fn forms_at(&self, z: Complex64) -> impl Iterator<Item = Real> {
        self.0.iter().map(move |(point, direction)| {
            (Real::from(z.im) - point.im) * direction.re
                - (Real::from(z.re) - point.re) * direction.im
        })
    }

    fn at(&self, z: Complex64) -> Real {
        self.forms_at(z).fold(1.0.into(), |product, form| product * form)
    }

    /// Its signed integral over a triangle. It is expanded in barycentric coordinates, whose monomials have known integrals.
    fn over(&self, [a, b, c]: [Complex64; 3]) -> Real {
        let degree = self.0.len();
        let mut terms = vec![vec![Real::from(0.0); degree + 2]; degree + 2];
        terms[0][0] = 1.0.into();
        let values = self.forms_at(a).zip(self.forms_at(b)).zip(self.forms_at(c));
        for (order, ((at_a, at_b), at_c)) in values.enumerate() {
            for (j, k) in (0..=order).rev().flat_map(|j| (0..=order - j).rev().map(move |k| (j, k)))
            {
                let term = terms[j][k].clone();
                terms[j + 1][k] = &term * &at_a + &terms[j + 1][k];
                terms[j][k + 1] = &term * &at_b + &terms[j][k + 1];
                terms[j][k] = term * &at_c;
            }
        }
        let factorial = |n: usize| (1..=n).fold(Real::from(1.0), |product, k| product * k as f64);
        let factorials: Vec<_> = (0..=degree + 2).map(factorial).collect();
        let powers = (0..=degree).flat_map(|j| (0..=degree - j).map(move |k| (j, k)));
        let sum: Real = powers
            .map(|(j, k)| {
                &terms[j][k] * &factorials[j] * &factorials[k] * &factorials[degree - j - k]
            })
            .sum();
        let from_a = |z: Complex64| (Real::from(z.re) - a.re, Real::from(z.im) - a.im);
        let ((bx, by), (cx, cy)) = (from_a(b), from_a(c));
        sum * (bx * cy - by * cx) / &factorials[degree + 2]
    }

    fn over_rings(&self, rings: &[Vec<Complex64>]) -> Real {
        let fan = |ring: &Vec<Complex64>| {
            ring[1..].windows(2).map(|side| self.over([ring[0], side[0], side[1]])).sum::<Real>()
        };
        rings.iter().map(fan).sum()
    }
}

fn random_degree(rng: &mut Rng) -> usize {
    if rng.chance(0.9) { rng.usize(..=14) } else { rng.usize(15..=20) }
}

/// The `rule` for a shape of at most so many `parts`, if there is one. Its own error should be no more than a `rounding` of its nodes explains, relative to the
/// narrowest part.
fn accepted(
    case: &mut Case,
    rule: Result<PositiveRule>,
    parts: usize,
    rounding: f64,
) -> Option<PositiveRule> {
    let rule = rule.inspect_err(|cause| case.record(Outcome::Refused, cause)).ok()?;
    let count = (rule.degree() + 1) * (rule.degree() + 2) / 2;
    assert!(
        rule.points().len() <= parts * count && rule.weights().iter().all(|&weight| weight > 0.0)
    );
    if rule.moment_error() > 1e-13 + 30.0 * count as f64 * rounding {
        case.record(Outcome::SaidSo, format!("its error is {:e}", rule.moment_error()));
    }
    Some(rule)
}

/// Asserts that the `rule` gives the `exact` integral of `f`, which is of this `size` on the domain.
fn assert_exact(rule: &PositiveRule, f: impl Fn(Complex64) -> Real, exact: Real, size: f64) {
    let sum: Real =
        rule.points().iter().zip(rule.weights()).map(|(&z, &weight)| f(z) * weight).sum();
    let error = (sum - exact).abs().to_f64() / (size * rule.weights().iter().sum::<f64>());
    let told = rule.moment_error();
    assert!(error <= SCATTER * told + 1e-15, "it is off by {error:e}, and tells {told:e}");
}

fn on_polygons(case: &mut Case, draw: fn(&mut Rng) -> Shape) {
    let rng = &mut case.rng;
    let (Shape { mut rings, narrowest }, degree) = (draw(rng), random_degree(rng));
    let turn = if rng.bool() { rng.direction() * rng.decades(-3.0, 3.0) } else { c(1.0, 0.0) };
    let shift = rng.direction() * rng.among(&[0.0, 0.0, 1.0, 100.0]);
    rings.iter_mut().flatten().for_each(|z| *z = (*z + shift) * turn);
    let reach = rings.iter().flatten().map(|z| z.norm()).fold(0.0, f64::max) / turn.norm();

    case.tries(format!("degree {degree} on {rings:?}"));
    let loops: Vec<_> = rings.iter().cloned().map(Loop::polygon).collect();
    let rule = Cubature::on(&loops).fit_positive(degree);
    let Some(rule) = accepted(case, rule, rings.len(), f64::EPSILON * reach / narrowest) else {
        return;
    };
    for _ in 0..POLYNOMIALS {
        let p = Polynomial::random(&mut case.rng, degree, &rings);
        let along = |(a, b): (Complex64, Complex64)| {
            (0..8).map(move |k| a + (b - a) * (f64::from(k) / 8.0))
        };
        let on_sides = rings.iter().flat_map(|ring| sides(ring)).flat_map(along);
        let size = on_sides
            .chain(rule.points().iter().copied())
            .map(|z| p.at(z).abs().to_f64())
            .fold(0.0, f64::max);
        assert_exact(&rule, |z| p.at(z), p.over_rings(&rings), size);
    }
}

/// A circular ring, perhaps with a small disk far away. Powers of r² − 1 are tiny on the ring.
fn rings(case: &mut Case) {
    let rng = &mut case.rng;
    let (inner, degree) = (1.0 - rng.decades(-5.0, -0.1), random_degree(rng));
    let island = rng
        .chance(0.3)
        .then(|| (rng.direction() * rng.between(2.0, 30.0), rng.decades(-3.0, -0.5)));
    case.tries(format!("degree {degree} on a ring from {inner} to 1, with {island:?}"));
    let circles = [(c(0.0, 0.0), 1.0), (c(0.0, 0.0), inner)].into_iter().chain(island);
    let loops: Vec<_> = circles.map(|(center, radius)| Loop::circle(center, radius)).collect();
    let (center, radius) = island.unwrap_or((c(0.0, 0.0), 0.0));
    let narrowest = island.map_or(1.0, |(_, radius)| radius).min(1.0 - inner);
    let rule = Cubature::on(&loops).fit_positive(degree);
    let Some(rule) =
        accepted(case, rule, loops.len() - 1, f64::EPSILON * (1.0 + center.norm()) / narrowest)
    else {
        return;
    };

    let power = |x: Real, n: usize| (0..n).fold(Real::from(1.0), |product, _| product * &x);
    let squared = |z: Complex64| Real::from(z.re).square() + Real::from(z.im).square();
    let choose = |n: usize, k: usize| {
        (0..k).fold(1.0, |product, j| product * (n - j) as f64 / (j + 1) as f64)
    };
    // The mean of |z|²ⁿ on a disk about c is Σ C(n, k)²·|c|²ⁿ⁻²ᵏ·ρ²ᵏ/(k + 1).
    let on_island = |n: usize| -> Real {
        let term = |k: usize| {
            power(squared(center), n - k)
                * power(Real::from(radius).square(), k + 1)
                * choose(n, k).powi(2)
                / (k + 1) as f64
        };
        (0..=n).map(term).sum()
    };
    for n in 0..=degree / 2 {
        let depth = Real::from(inner).square() - 1.0;
        let on_ring = -power(depth.clone(), n + 1) / (n + 1) as f64;
        let binomial = (0..=n).map(|k| on_island(k) * choose(n, k) * (-1_f64).powi((n - k) as i32));
        let exact = (on_ring + binomial.sum::<Real>()) * Real::pi();
        let size = depth.abs().to_f64().max((center.norm() + radius).powi(2) - 1.0).powi(n as i32);
        assert_exact(&rule, |z| power(squared(z) - 1.0, n), exact, size);
    }
}
