//! Analytic integrands, which take the contour route.

use super::problem::{Problem, Reference};
use super::shape::{Outline, Shape, sides};
use crate::campaign::Case;
use crate::common::*;
use crate::draw::Draw;
use crate::precise::{Complex, Real};
use aaa_cubature::{Cause, Complex64, Loop};
use fastrand::Rng;
use std::f64::consts::{PI, TAU};

/// The real part of an analytic g(u), with u = k·(z − c). Over a disk its mean is its middle value. If G″ = g, its
/// integral over a polygon is −(1/2i)∮ G′/k dz̄, which is a sum of differences of G.
pub fn harmonic(rng: &mut Rng, shape: Shape) -> Problem {
    type Function = fn(&Complex) -> Complex;
    let choices: [(&str, Function, Function); 4] = [
        ("exp(U)", Complex::exp, Complex::exp),
        ("cos(U)", Complex::cos, |u| -u.cos()),
        (
            "log(U + 12)",
            |u| (u + 12.0).ln(),
            |u| (u + 12.0) * (u + 12.0) * ((u + 12.0).ln() - 1.5) / 2.0,
        ),
        (
            "asinh(U - 12)",
            |u| (u - 12.0).asinh(),
            |u| {
                let v = u - 12.0;
                (&v * &v * 2.0 - 1.0) * v.asinh() / 4.0 - (&v * &v + 1.0).sqrt() * v * 0.75
            },
        ),
    ];
    let (text, g, twice) = rng.among(&choices);
    let (center, rate) = (shape.within(rng), rng.direction() * rng.between(0.1, 8.0) / shape.size);
    let u = |z: Complex64| (Complex::from(z) - center) * rate;
    let (value, rim): (Real, Vec<Complex64>) = match &shape.outline {
        &Outline::Disk(middle, radius) => (
            (g(&u(middle)) * shape.area()).re,
            (0..16)
                .map(|k| middle + Complex64::from_polar(radius, TAU * f64::from(k) / 16.0))
                .collect(),
        ),
        Outline::Polygons(rings) => {
            let term = |(a, b): (Complex64, Complex64)| {
                let step = Complex::from(b) - a;
                ((twice(&u(b)) - twice(&u(a))) * step.conj() / step / rate / rate).times_i().re
                    / 2.0
            };
            (rings.iter().flat_map(|ring| sides(ring)).map(term).sum(), rings[0].clone())
        }
    };
    let highest = rim.into_iter().map(|z| g(&u(z)).abs().to_f64()).fold(1.0, f64::max);
    Problem {
        template: format!("re({})", text.replace('U', "(($p + $q*i)*(z - $a - $b*i))")),
        numbers: vec![("p", rate.re), ("q", rate.im), ("a", center.re), ("b", center.im)],
        exact: Reference { value: value.to_f64(), slack: 0.0, size: highest * shape.area() },
        narrowest: 1.0,
        is_radial: false,
        shape,
    }
}

/// A polygon's integral ignores its place, size, direction and first vertex.
pub fn moved_polygon(case: &mut Case) {
    let rng = &mut case.rng;
    let mut vertices = jagged(rng.usize(3..60), rng.u64(..));
    let (exact, start) = (polygon_exp(&vertices), rng.usize(..vertices.len()));
    vertices.rotate_left(start);
    if rng.bool() {
        vertices.reverse();
    }
    let factor = Complex64::from_polar(10_f64.powi(rng.i32(-9..=9)), TAU * rng.f64());
    let shift = rng.in_disk(1000.0) * factor;
    let moved = Loop::polygon(vertices.iter().map(|z| z * factor + shift));
    let found = value(&moved, &format!("exp((z - ({shift:e})) / ({factor:e}))"));
    assert_close(found / factor.norm_sqr(), exact, 1e-11);
}

/// A pole is refused inside and accepted outside.
pub fn pole(case: &mut Case) {
    let ring = vec![Loop::circle(c(0.0, 0.0), 1.0), Loop::circle(c(0.0, 0.0), 0.5)];
    let rng = &mut case.rng;
    let (radius, side) = (if rng.bool() { 1.0 } else { 0.5 }, if rng.bool() { 1.0 } else { -1.0 });
    let pole = Complex64::from_polar(radius + side * 10_f64.powi(-rng.i32(1..6)), TAU * rng.f64());
    let formula = format!("1/(z - ({pole}))");
    match pole.norm() {
        0.5..1.0 => drop(assert_cause(integrate(&ring, &formula), Cause::NotAnalytic)),
        1.0.. => assert_close(value(&ring, &formula), -0.75 * PI / pole, 1e-9),
        _ => assert_close(value(&ring, &formula), 0.0, 1e-9),
    }
}
