//! Rules with positive weights at points inside.

use crate::common::*;
use aaa_cubature::domains::{Annulus, Disk, LShape, Square, Starfish};
use aaa_cubature::{Boundary, Cause, Complex64, Cubature, Formula, Loop, PositiveRule, Weight};
use std::f64::consts::{PI, TAU};

/// Holds a rule to the exact integrals of powers of a few linear functions, which span its polynomials.
#[track_caller]
fn assert_exact(rule: &PositiveRule, cubature: Cubature, tolerance: f64) {
    assert!(rule.weights().iter().all(|&weight| weight > 0.0));
    // It is off the nodes, so that the powers do not vanish on a rule of one.
    let middle = rule.points().iter().sum::<Complex64>() / rule.points().len() as f64;
    let middle = middle + if rule.points().len() == 1 { c(0.3, 0.1) } else { c(0.0, 0.0) };
    for k in 0..7 {
        let constants = [("c", middle), ("a", Complex64::cis(f64::from(k)))];
        let power = rule.degree() - rule.degree().min(k as usize % 2);
        let formula =
            Formula::with_constants(&format!("re(a*(z - c))^{power}"), &constants).unwrap();
        let exact = cubature.tolerance(1e-14).integrate(&formula).unwrap().estimate.value.re;
        let f = |x: f64, y: f64| formula.evaluate(c(x, y)).re;
        assert!(
            (rule.integrate(f) - exact).abs() <= tolerance * rule.integrate(|x, y| f(x, y).abs()),
            "{k}: {rule:?}"
        );
    }
}

#[test]
fn every_outline_gets_about_as_few_nodes_as_a_triangle() {
    let triangle = polygon(&[(0.0, 0.0), (1.0, 0.0), (0.0, 1.0)]);
    let half = [(0.5, -0.5), (0.5, -0.45), (0.02, -0.45), (0.02, 0.45), (0.5, 0.45), (0.5, 0.5)];
    let beam = polygon(&[half, half.map(|(x, y)| (-x, -y))].concat());
    let parts = vec![triangle.clone(), Loop::circle(c(3.0, 0.0), 0.5)];
    let (starfish, annulus) = (Starfish::default(), Annulus::default());
    for domain in [&triangle as &dyn Boundary, &Square, &LShape, &beam, &parts, &starfish, &annulus]
    {
        for (degree, most) in [(0, 1), (1, 3), (10, 28), (20, 90)] {
            let rule = Cubature::on(domain).fit_positive(degree).unwrap();
            assert!(rule.points().len() <= most, "{rule:?}");
            assert_exact(&rule, Cubature::on(domain), 2e-13);
        }
    }
    let rule = Cubature::on(&annulus).fit_positive(10).unwrap();
    assert!(rule.points().iter().all(|z| z.norm() > 0.5 && z.norm() < 1.0));
    assert_eq!(rule.points(), Cubature::on(&annulus).fit_positive(10).unwrap().points());
}

#[test]
fn random_slender_turned_and_distant_polygons_keep_their_digits() {
    let mut rng = fastrand::Rng::with_seed(21);
    for _ in 0..40 {
        let (height, turn, distance) = (
            10_f64.powf(-3.0 * rng.f64()),
            Complex64::cis(TAU * rng.f64()),
            10_f64.powf(3.0 * rng.f64()),
        );
        let shape = Loop::polygon(
            jagged(rng.usize(3..30), rng.u64(..))
                .iter()
                .map(|z| c(z.re, z.im * height) * turn + distance),
        );
        let rule = Cubature::on(&shape).fit_positive(rng.usize(2..9)).unwrap();
        assert_exact(&rule, Cubature::on(&shape), 1e-13 + 1e-14 * distance / height);
    }
}

#[test]
fn a_weight_is_taken_if_it_is_positive() {
    let disk = Disk::default();
    let weight = |text: &str| Weight::from(text.parse::<Formula>().unwrap());
    for weight in ["exp(-x^2-3*y^2)", "1/abs(z)"].map(weight) {
        let cubature = Cubature::on(&disk).kernel(&weight);
        assert_exact(&cubature.fit_positive(5).unwrap(), cubature, 1e-12);
    }
    assert_refused(Cubature::on(&disk).kernel(&weight("x")).fit_positive(4), &["negative"]);
    assert_cause(
        Cubature::on(&disk).kernel(&weight("1 + 1e9*exp(-1e10*abs(z - 0.3)^2)")).fit_positive(4),
        Cause::Unresolved,
    );
    assert_refused(Cubature::on(&disk).fit_positive(41), &["40"]);
}

#[test]
fn a_stored_rule_calls_only_a_checked_value_converged() {
    let sandbox = Sandbox::new();
    sandbox.run("rule disk --positive --degree 6 -o disk.json --plot disk.svg").succeeds();
    assert_close(sandbox.run("integrate disk.json x^2*y^4 --json").value(), PI / 64.0, 1e-13);
    sandbox.run("integrate disk.json cos(5*x)").fails(3, &["exact for polynomials up to degree 6"]);
    sandbox.run("rule disk --positive --degree 2 --weight 1+x -o tilted.json").succeeds();
    assert_close(sandbox.run("integrate tilted.json x --json").value(), PI / 4.0, 1e-13);
    sandbox.run("integrate tilted.json x^3").fails(3, &["could not be checked"]);
    sandbox.run("rule square --positive --degree 1 -o square.csv").succeeds();
    assert!(sandbox.read("square.csv").starts_with("x,y,weight\n"));
    sandbox.run("rule disk --positive").fails(2, &["--degree"]);

    let stored =
        std::fs::read_to_string(checkout().join("tests/data/positive-rule-2.json")).unwrap();
    assert_close(
        PositiveRule::from_json(&stored).unwrap().integrate(|x, y| (x * y).powi(2)),
        4.0 / 9.0,
        1e-13,
    );
}
