//! Analytic integrands, which take the contour route.

use crate::campaign::Case;
use crate::common::*;
use crate::draw::Draw;
use aaa_cubature::{Cause, Complex64, Loop};
use std::f64::consts::{PI, TAU};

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
