//! Rules with positive weights at points inside.

use crate::common::*;
use aaa_cubature::domains::{Annulus, Disk, LShape, Square, Starfish};
use aaa_cubature::{Boundary, Cause, Cubature, Formula, Loop, PositiveRule, Weight};
use std::f64::consts::PI;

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

#[test]
fn a_tiny_distant_part_costs_no_digits() {
    let parts = vec![
        polygon(&[(0.0, 1.0), (1.0, 0.0), (3.0, 0.0)]),
        polygon(&[(20.0, 5.0), (20.001, 5.0), (20.001, 5.001), (20.0, 5.001)]),
    ];
    let rule = Cubature::on(&parts).fit_positive(14).unwrap();
    let exact = value(&parts, "(4*y - x)^14");
    assert_close(exact, 1_048_234.308_33, 1e-5);
    assert_close(rule.integrate(|x, y| (4.0 * y - x).powi(14)) / exact, 1.0, 1e-11);
}

#[test]
fn a_thin_l_is_exact_for_the_polynomials_that_vanish_along_it() {
    let w: f64 = 1e-4;
    let thin = polygon(&[(0.0, 0.0), (1.0, 0.0), (1.0, w), (w, w), (w, 1.0), (0.0, 1.0)]);
    for half in [0, 1, 5] {
        let rule = Cubature::on(&thin).fit_positive(2 * half as usize).unwrap();
        let exact = (2.0 * w - w.powi(half + 2)) / f64::from(half + 1).powi(2);
        assert_close(rule.integrate(|x, y| (x * y / w).powi(half)) / exact, 1.0, 1e-10);
    }
}

#[test]
fn a_weight_that_is_singular_along_the_boundary_is_said_to_be() {
    for (domain, weight) in
        [(&Disk::default() as &dyn Boundary, "1/sqrt(1-x^2-y^2)"), (&Square, "(1-x)^-0.3")]
    {
        let weight = Weight::from(weight.parse::<Formula>().unwrap());
        assert_refused(
            Cubature::on(domain).kernel(&weight).fit_positive(6),
            &["singular", "boundary"],
        );
    }
}

#[test]
fn a_narrow_weight_is_exact_far_out_in_its_tail() {
    let narrow = Weight::from("exp(-1e4*(x^2 + y^2))".parse::<Formula>().unwrap());
    let rule = Cubature::on(&Disk::default()).kernel(&narrow).fit_positive(8).unwrap();
    // The integral of r⁸·exp(−r²) over the plane is 4!·π.
    assert_close(
        1e4 * rule.integrate(|x, y| (1e4 * (x * x + y * y)).powi(4)) / (24.0 * PI),
        1.0,
        1e-12,
    );
}
