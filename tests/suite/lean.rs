//! Lean rules: fewer nodes, and the same guarantee.

use crate::common::*;
use aaa_cubature::domains::{Annulus, Disk, Ellipse, LShape, NeumannOval, Square, Starfish};
use aaa_cubature::kernels::{Cauchy, Log};
use aaa_cubature::{
    Antiderivative, Boundary, Cause, Complex64, Cubature, Loop, Method, Norm, Piece, Rule,
};
use std::f64::consts::{PI, TAU};

fn lean(boundary: &dyn Boundary) -> Cubature<'_> {
    Cubature::on(boundary).method(Method::Lean)
}

#[track_caller]
fn converged(cubature: Cubature, most_nodes: usize) -> Rule {
    let rule = cubature.fit().unwrap();
    let nodes = rule.nodes().len();
    assert!(rule.converged() && nodes <= most_nodes, "{:?} with {nodes} nodes", rule.stop());
    assert!(rule.residual_norm() == Norm::Mean && rule.lambda() < 2.0);
    rule
}

fn vertices(boundary: &dyn Boundary) -> Vec<Complex64> {
    boundary.loops()[0].pieces().iter().map(|piece| piece.at(0.0).0).collect()
}

/// A beam of 300 by 150 with a web of 7, in units of its height.
fn i_section() -> Loop {
    let half =
        [(75.0, -150.0), (75.0, -139.0), (3.5, -139.0), (3.5, 139.0), (75.0, 139.0), (75.0, 150.0)];
    Loop::polygon([1.0, -1.0].iter().flat_map(|sign| half.map(|(x, y)| c(x, y) * sign / 300.0)))
}

/// A symmetric four-digit airfoil of 12% thickness, as a polygon of 32 vertices.
fn airfoil() -> Loop {
    Loop::polygon((0..32).map(|k| {
        let angle = TAU * f64::from(k) / 32.0;
        let x = (1.0 + angle.cos()) / 2.0;
        let shape = 0.2969 * x.sqrt() - x * (0.126 + x * (0.3516 - x * (0.2843 - 0.1036 * x)));
        c(x, 0.6 * shape * angle.sin().signum())
    }))
}

/// ∬ 1/(z − p) dA over an anticlockwise polygon, as (1/2i)∮ (z̄ − p̄)/(z − p) dz edge by edge.
fn polygon_cauchy(vertices: &[Complex64], pole: Complex64) -> Complex64 {
    let edge = |(a, b): (&Complex64, &Complex64)| {
        let (a, b) = (a - pole, b - pole);
        (a.conj() * b).im / (b - a) * (b / a).ln()
    };
    vertices.iter().zip(vertices.iter().cycle().skip(1)).map(edge).sum()
}

#[test]
fn polygons_stay_within_their_budgets() {
    let cases: [(&dyn Boundary, usize); 4] =
        [(&Square, 165), (&LShape, 215), (&airfoil(), 600), (&i_section(), 760)];
    for (polygon, most_nodes) in cases {
        let rule = converged(lean(polygon), most_nodes);
        let exact = polygon_exp(&vertices(polygon));
        assert_close(rule.integrate(|z| z.exp()), exact, 1e-10 * exact.norm());
    }
}

#[test]
fn quadrature_domains_keep_their_exact_rules() {
    let disk = converged(lean(&Disk::new(c(0.5, 0.2), 0.7).unwrap()), 1);
    assert_close(disk.nodes()[0], c(0.5, 0.2), 2e-15);
    assert_close(disk.weights()[0], 0.49 * PI, 4e-15);
    let oval = converged(lean(&NeumannOval::default()), 2);
    for (node, weight) in oval.nodes().iter().zip(oval.weights()) {
        assert_close(node * node.re.signum(), 8.0 / 15.0, 1e-14);
        assert_close(*weight, PI * 136.0 / 225.0, 5e-14);
    }
}

#[test]
fn the_guarantee_holds_for_poles_just_outside_corners_and_edges() {
    let mut rng = fastrand::Rng::with_seed(41);
    let cases: [(&dyn Boundary, f64); 4] =
        [(&Square, 1e-10), (&LShape, 1e-10), (&LShape, 1e-5), (&Loop::polygon(jagged(9, 5)), 1e-8)];
    for (polygon, tolerance) in cases {
        let rule = converged(lean(polygon).tolerance(tolerance), 300);
        let vertices = vertices(polygon);
        let edges: Vec<_> = vertices.iter().zip(vertices.iter().cycle().skip(1)).collect();
        let length: f64 = edges.iter().map(|&(a, b)| (b - a).norm()).sum();
        for (a, b) in edges {
            for distance in (1..=9).map(|k| 10_f64.powi(-k)) {
                for along in [2.0 * distance, rng.f64(), 1.0 - 2.0 * distance] {
                    let pole = a + (b - a) * c(along, -distance);
                    // The pole is as far from its own edge as from any, or at most twice as far.
                    let largest = 2.0 / (distance * (b - a).norm());
                    let error =
                        rule.integrate(|z| (z - pole).inv()) - polygon_cauchy(&vertices, pole);
                    assert_close(error, 0.0, length / 2.0 * rule.residual() * largest);
                }
            }
        }
    }
}

#[test]
fn the_residual_is_the_mean_error_of_the_cauchy_transform() {
    // With no polynomial part and no outer poles to speak of, the fit is the rule's own transform.
    let rule = converged(lean(&Square).polynomial_degree(0).tolerance(1e-7), 100);
    let corners = vertices(&Square);
    let count = 40_000;
    let errors = (0..count).map(|k| {
        let side = c(0.0, 1.0).powi(k % 4);
        let point = side * c(1.0 + 1e-13, 2.0 * (f64::from(k) + 0.5) / f64::from(count) - 1.0);
        (rule.cauchy_transform(point) + polygon_cauchy(&corners, point) / PI).norm()
    });
    let ratio = errors.sum::<f64>() / f64::from(count) / rule.residual();
    assert!((0.8..1.5).contains(&ratio), "{ratio}");
}

#[test]
fn curves_holes_and_kernels() {
    assert_close(
        converged(lean(&Starfish::default()), 68).integrate(|z| z.exp()),
        STARFISH_EXP,
        1e-11,
    );
    assert_close(
        converged(lean(&Annulus::default()), 85).integrate(|z| z.exp() / z),
        0.75 * PI,
        1e-10,
    );
    let half =
        Loop::new([Piece::arc(c(0.0, 0.0), 1.0, 0.0, PI), Piece::line(c(-1.0, 0.0), c(1.0, 0.0))]);
    assert_close(converged(lean(&half), 100).integrate(|z| z), c(0.0, 2.0 / 3.0), 1e-10);
    let corners = vertices(&Square);
    for target in [c(0.2, 0.1), c(0.999, 0.3), c(1.0, 0.3), c(1.000001, -0.5), c(40.0, 9.0)] {
        let rule = lean(&Square).kernel(&Cauchy::at(target)).fit().unwrap();
        assert!(rule.converged());
        assert_close(
            rule.integrate(|_| c(1.0, 0.0)),
            polygon_cauchy(&corners, target),
            rule.error_indicator(|_| c(1.0, 0.0)),
        );
    }
    let log: &dyn Antiderivative = &Log::at(c(1.300001, 0.0));
    // By adaptive quadrature of the contour integral in 30-digit arithmetic.
    let rule = lean(&Starfish::default()).kernel(log).fit().unwrap();
    assert!(rule.converged());
    assert_close(rule.integrate(|z| z.exp()), -0.38906864786572776, 1e-10);
}

#[test]
fn random_polygons_converge_wherever_they_lie() {
    let mut rng = fastrand::Rng::with_seed(42);
    for seed in 0..12 {
        let vertices = jagged(rng.usize(3..16), seed);
        let factor = Complex64::from_polar(10_f64.powi(rng.i32(-9..=9)), TAU * rng.f64());
        let shift = factor * 10_f64.powi(rng.i32(0..6));
        let moved = Loop::polygon(vertices.iter().map(|z| z * factor + shift));
        let rule = converged(lean(&moved).tolerance(10_f64.powi(-rng.i32(3..=9))), 400);
        let f = |z: Complex64| ((z - shift) / factor).exp() / factor.norm_sqr();
        assert_close(rule.integrate(f), polygon_exp(&vertices), rule.error_indicator(f));
    }
}

#[test]
fn only_thousands_of_nodes_are_refused() {
    assert_cause(lean(&Loop::polygon(jagged(400, 1))).fit(), Cause::TooCostly);
    assert_cause(lean(&Ellipse::new(1.0, 1e-3).unwrap()).fit(), Cause::TooCostly);
    assert_cause(Cubature::on(&i_section()).method(Method::Fast).fit(), Cause::TooCostly);
    let by_default = Cubature::on(&i_section()).fit().unwrap();
    assert!(
        by_default.converged() && by_default.nodes() == lean(&i_section()).fit().unwrap().nodes()
    );
}

#[test]
fn the_command_is_lean_unless_told_how_to_fit() {
    let sandbox = Sandbox::new();
    for (options, method, norm) in [
        ("", "lean", "mean"),
        ("--margin 0.5", "lean", "max"),
        ("--method lean --degree 30", "lean", "mean"),
        ("--method fast", "fast", "max"),
        ("--degree 30", "fast", "max"),
        ("--samples 300", "fast", "max"),
        ("--confluent", "fast", "max"),
    ] {
        let rule = sandbox.run(&format!("rule ellipse --json {options}")).succeeds().json();
        assert!(rule["method"] == method && rule["residual_norm"] == norm, "{options}");
    }
    assert_eq!(Cubature::on(&Ellipse::default()).fit().unwrap().residual_norm(), Norm::Max);
    // A pipe gets every row.
    let listed = sandbox.run("rule square").succeeds().out;
    assert!(listed.lines().count() > 140 && !listed.contains("more"));
}

#[test]
fn stored_rules_keep_their_norm() {
    let lean = Rule::from_json(include_str!("../data/ellipse-lean-format-1.json")).unwrap();
    assert_eq!(lean.residual_norm(), Norm::Mean);
    assert_close(lean.integrate_checked(|z| z * z).unwrap().value, 0.096 * PI, 1e-6);
    let without_a_norm = Rule::from_json(include_str!("../data/limacon-format-1.json")).unwrap();
    assert_eq!(without_a_norm.residual_norm(), Norm::Max);
}
