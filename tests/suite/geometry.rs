//! What counts as a boundary.

use crate::common::*;
use aaa_cubature::{Cause, Complex64, Cubature, Loop, Piece};
use std::f64::consts::{PI, TAU};

#[test]
fn loops_may_come_in_any_order_and_direction() {
    let square = |half: f64| polygon(&[(-half, -half), (half, -half), (half, half), (-half, half)]);
    let clockwise = Loop::new([Piece::arc(c(0.0, 0.0), 3.0, 1.0, -TAU)]);
    assert_close(
        value(&vec![square(1.0), clockwise, square(2.0)], "1"),
        9.0 * PI - 16.0 + 4.0,
        1e-11,
    );
}

#[test]
fn broken_curves_are_refused_with_the_cause() {
    let circle = |t: f64| (Complex64::cis(t), Complex64::cis(t) * Complex64::i());
    let cases = [
        (
            polygon(&[(0.0, 0.0), (2.0, 2.0), (2.0, 0.0), (0.0, 2.0)]),
            "crosses or touches itself near (1, 1)",
        ),
        (polygon(&[(0.0, 0.0), (1.0, 1.0), (2.0, 2.0)]), "no area"),
        (polygon(&[(0.0, 0.0), (1.0, f64::NAN), (2.0, 2.0)]), "not finite"),
        (polygon(&[(0.0, 0.0), (1e200, 0.0), (0.0, 1e200)]), "units"),
        (Loop::new([]), "no area"),
        (Loop::new([Piece::arc(c(0.0, 0.0), 1.0, 0.0, 6.0)]), "not closed"),
        (Loop::periodic(move |t| (circle(t).0, circle(t).1 * 1.000001)), "tangent does not agree"),
        (Loop::periodic(move |t| (circle(t).0, -circle(t).1)), "tangent does not agree"),
        (
            Loop::periodic(move |t| {
                (circle(t).0 + f64::from((1.0..2.0).contains(&t)), circle(t).1)
            }),
            "jumps",
        ),
        (Loop::periodic(move |t| (circle(2.0 * t).0, circle(2.0 * t).1 * 2.0)), "crosses"),
        (
            Loop::periodic(move |t| {
                (circle(t).0 + circle(2.0 * t).0 * 0.501, circle(t).1 + circle(2.0 * t).1 * 1.002)
            }),
            "crosses",
        ),
    ];
    cases.iter().for_each(|(curve, cause)| assert_refused(integrate(curve, "1"), &[cause]));
}

#[test]
fn curves_that_nearly_touch_are_told_from_curves_that_just_cross() {
    let pierced = |gap: f64| {
        vec![
            Loop::circle(c(0.0, 0.0), 1.0),
            Loop::circle(Complex64::from_polar(0.5 - gap, 0.3), 0.5),
        ]
    };
    assert_close(value(&pierced(1e-7), "1"), 0.75 * PI, 1e-11);
    assert_cause(integrate(&pierced(-1e-7), "1"), Cause::SelfCrossing);
}

#[test]
fn smoothing_recovers_an_analytic_curve_and_approximates_uneven_points() {
    let ellipse = |t: f64| c(2.0 * t.cos(), t.sin());
    assert_close(
        value(&Loop::smooth((0..12).map(|k| ellipse(TAU * f64::from(k) / 12.0))), "1"),
        TAU,
        1e-12,
    );
    let uneven = |count: u32| {
        let mut rng = fastrand::Rng::with_seed(5);
        Loop::smooth(
            (0..count).map(|k| ellipse(TAU * (f64::from(k) + 0.5 * rng.f64()) / f64::from(count))),
        )
    };
    // A cubic spline's error falls with the fourth power of the spacing.
    assert_close(value(&uneven(50), "1"), TAU, 1e-4);
    assert_close(value(&uneven(500), "1"), TAU, 1e-8);
}

#[test]
fn thin_layers_are_a_domain_and_a_curve_drawn_over_and_over_is_not() {
    let radius = |k: u32| 1.0 + f64::from(k) / 2000.0;
    let layers: Vec<Loop> = (0..2000).map(|k| Loop::circle(c(0.0, 0.0), radius(k))).collect();
    let area: f64 =
        (0..1000).map(|k| PI * (radius(2 * k + 1).powi(2) - radius(2 * k).powi(2))).sum();
    let rule = Cubature::on(&layers).margin(1.0).fit().unwrap();
    assert_close(rule.integrate(|_| c(1.0, 0.0)), area, 1e-10);

    let retraced = Loop::new((0..2000).map(|_| Piece::arc(c(0.0, 0.0), 1.0, 0.0, TAU)));
    assert_refused(integrate(&retraced, "1"), &["crowd", "limit"]);
}
