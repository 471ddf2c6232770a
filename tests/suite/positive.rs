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
