//! Seeded properties of rules on random shapes.

use crate::common::*;
use aaa_cubature::{Cause, Complex64, Cubature, Loop};
use fastrand::Rng;
use std::f64::consts::{PI, TAU};

fn in_disk(rng: &mut Rng, radius: f64) -> Complex64 {
    Complex64::from_polar(radius * rng.f64().sqrt(), TAU * rng.f64())
}

/// The curve ζ + Σ aₖζᵏ, moved by z ↦ factor·z + shift.
fn blob(modes: &[(i32, Complex64)], factor: Complex64, shift: Complex64) -> Loop {
    let modes = [modes, &[(1, c(1.0, 0.0))]].concat();
    Loop::periodic(move |t| {
        let terms = modes
            .iter()
            .map(|&(k, a)| (f64::from(k), a * factor * Complex64::cis(f64::from(k) * t)));
        terms.fold((shift, c(0.0, 0.0)), |(point, tangent), (k, term)| {
            (point + term, tangent + term * c(0.0, k))
        })
    })
}

fn random_modes(rng: &mut Rng) -> Vec<(i32, Complex64)> {
    [-3, -2, -1, 2, 3].map(|k| (k, in_disk(rng, 0.12 / f64::from(k).abs()))).to_vec()
}

/// The trapezoidal rule on the boundary, which is exact to rounding here.
fn reference(curve: &Loop, f: impl Fn(Complex64) -> Complex64) -> Complex64 {
    let term = |k: u32| curve.pieces()[0].at(f64::from(k) / 4096.0);
    (0..4096).map(term).map(|(z, tangent)| f(z) * z.conj() * tangent).sum::<Complex64>()
        / c(0.0, 2.0 * 4096.0)
}

#[test]
fn the_true_error_is_within_the_indicator() {
    let mut rng = Rng::with_seed(11);
    for _ in 0..30 {
        let curve = blob(&random_modes(&mut rng), c(1.0, 0.0), c(0.0, 0.0));
        let (tolerance, margin) =
            (10_f64.powi(-rng.i32(3..12)), if rng.bool() { 0.0 } else { 0.2 });
        let rule = Cubature::on(&curve).tolerance(tolerance).margin(margin).fit().unwrap();
        assert!(rule.converged());
        let (rate, pole) = (in_disk(&mut rng, 4.0), Complex64::from_polar(1.7, TAU * rng.f64()));
        let f = |z: Complex64| (rate * z).exp() / (z - pole);
        assert_close(rule.integrate(f), reference(&curve, f), rule.error_indicator(f));
    }
}

#[test]
fn a_smooth_shapes_rule_follows_translation_rotation_and_scaling() {
    let mut rng = Rng::with_seed(12);
    for _ in 0..20 {
        let modes = random_modes(&mut rng);
        let factor = Complex64::from_polar(10_f64.powi(rng.i32(-9..=9)), TAU * rng.f64());
        let shift = in_disk(&mut rng, 20.0) * factor;
        let rule = Cubature::on(&blob(&modes, factor, shift)).fit().unwrap();
        let exact = reference(&blob(&modes, c(1.0, 0.0), c(0.0, 0.0)), |z| z.exp());
        assert!(rule.converged());
        assert_close(
            rule.integrate(|z| ((z - shift) / factor).exp()) / factor.norm_sqr(),
            exact,
            1e-10,
        );
    }
}

#[test]
fn a_polygons_integral_ignores_its_place_size_direction_and_first_vertex() {
    let mut rng = Rng::with_seed(13);
    for seed in 0..20 {
        let mut vertices = jagged(rng.usize(3..60), seed);
        let (exact, start) = (polygon_exp(&vertices), rng.usize(..vertices.len()));
        vertices.rotate_left(start);
        if rng.bool() {
            vertices.reverse();
        }
        let factor = Complex64::from_polar(10_f64.powi(rng.i32(-9..=9)), TAU * rng.f64());
        let shift = in_disk(&mut rng, 1000.0) * factor;
        let moved = Loop::polygon(vertices.iter().map(|z| z * factor + shift));
        let found = value(&moved, &format!("exp((z - ({shift:e})) / ({factor:e}))"));
        assert_close(found / factor.norm_sqr(), exact, 1e-11);
    }
}

#[test]
fn a_pole_is_refused_inside_and_accepted_outside() {
    let (mut rng, ring) =
        (Rng::with_seed(14), vec![Loop::circle(c(0.0, 0.0), 1.0), Loop::circle(c(0.0, 0.0), 0.5)]);
    for _ in 0..24 {
        let (radius, side) =
            (if rng.bool() { 1.0 } else { 0.5 }, if rng.bool() { 1.0 } else { -1.0 });
        let pole =
            Complex64::from_polar(radius + side * 10_f64.powi(-rng.i32(1..6)), TAU * rng.f64());
        let formula = format!("1/(z - ({pole}))");
        match pole.norm() {
            0.5..1.0 => drop(assert_cause(integrate(&ring, &formula), Cause::NotAnalytic)),
            1.0.. => assert_close(value(&ring, &formula), -0.75 * PI / pole, 1e-9),
            _ => assert_close(value(&ring, &formula), 0.0, 1e-9),
        }
    }
}

#[test]
fn the_rounding_of_a_distant_curve_is_recognised() {
    let far = blob(&[(-1, c(0.25, 0.0))], c(1.0, 0.0), c(1e7, 0.0));
    let rule = Cubature::on(&far).tolerance(1e-13).fit().unwrap();
    assert_eq!(rule.stop(), aaa_cubature::Stop::RoundingFloor);
    assert!(rule.nodes().len() < 30);
    assert_close(rule.integrate(|_| c(1.0, 0.0)), PI * 15.0 / 16.0, 1e-8);
}
