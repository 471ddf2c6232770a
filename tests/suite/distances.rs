//! Functions of the distance from a point, which are integrated along the boundary.

use crate::common::*;
use aaa_cubature::domains::{Annulus, Disk, Square};
use aaa_cubature::{Boundary, Cause, Complex64, Cubature, Each, Formula, Loop, Route};
use std::f64::consts::{LN_2, PI, SQRT_2, TAU};

/// Cells in map coordinates, and a source that is 10 units from two sides of each.
fn districts(count: usize) -> (Vec<Loop>, Vec<Complex64>) {
    let mut rng = fastrand::Rng::with_seed(5);
    let district = |_| {
        let [x, y] = [5e5, 5.4e6].map(|origin| origin + 1e4 * rng.f64());
        let [width, height] = [(); 2].map(|()| 20.0 + 880.0 * rng.f64());
        let corners = [(x, y), (x + width, y), (x + width, y + height), (x, y + height)];
        (polygon(&corners), c(x + 10.0, y + 10.0))
    };
    (0..count).map(district).unzip()
}

#[test]
fn the_centre_may_be_anywhere_and_the_profile_rough() {
    let (disk, annulus, asinh_1) = (Disk::default(), Annulus::default(), (1.0 + SQRT_2).ln());
    let cases: [(&dyn Boundary, &str, f64); 10] = [
        (&Square, "1/abs(z)", 8.0 * asinh_1),
        (&Square, "1/abs(z-1-i)", 4.0 * asinh_1),
        (&Square, "hypot(x-1,y) < 0.5", PI / 8.0),
        (&Square, "max(0, 1-abs(z))", PI / 3.0),
        (&Square, "exp(-1e20*abs(z-0.3)^2)", 1e-20 * PI),
        (&Square, "exp(-100*(2*x^2 - 2*x*y + 5*y^2))", PI / 300.0),
        (&Square, "1/abs(z) + 2/abs(z-1-i)", 16.0 * asinh_1),
        (&disk, "1/abs(z-1)", 4.0),
        (&disk, "abs(z)^-1.9", 20.0 * PI),
        (&annulus, "1/abs(z)^2", TAU * LN_2),
    ];
    for (domain, formula, exact) in cases {
        let integral = integrate(domain, formula).unwrap();
        assert!(integral.route == Route::Radial && integral.estimate.converged, "{formula}");
        assert_close(integral.estimate.value / exact, 1.0, 1e-13);
    }
    assert_cause(integrate(&disk, "1 + 1e-12/abs(z)^2"), Cause::Divergent);
}

#[test]
fn shapes_that_share_a_table_keep_their_digits_far_out_in_a_tail() {
    let strip = |k: u8| {
        let left = f64::from(k);
        polygon(&[(left, -30.0), (left + 1.0, -30.0), (left + 1.0, 30.0), (left, 30.0)])
    };
    let strips: Vec<_> = (0..25).map(strip).collect();
    let each = Each::of(&strips);
    let as_formula = each.integrate(&["exp(-x^2-y^2)".parse().unwrap()]).unwrap();
    let as_closure = each.integrate_radial(&[Complex64::ZERO], |r| (-r * r).exp()).unwrap();
    for k in 0..strips.len() {
        let exact: Formula = format!("pi/2*(erfc({k}) - erfc({k}+1))").parse().unwrap();
        for estimate in [&as_formula, &as_closure].map(|integrals| integrals.estimates(0)[k]) {
            assert!(estimate.converged, "{k}");
            assert_close(estimate.value / exact.evaluate(Complex64::ZERO).re, 1.0, 1e-12);
        }
    }
}

#[test]
fn the_faint_kinks_of_a_table_are_not_taken_for_noise() {
    let knot = |k: f64| (-k / 400.0).exp();
    let interpolated = |r: f64| {
        let (k, share) = ((200.0 * r).floor(), (200.0 * r).fract());
        knot(k) * (1.0 - share) + knot(k + 1.0) * share
    };
    let ring = |k: f64| knot(k) * (k / 2.0 + 1.0 / 6.0) + knot(k + 1.0) * (k / 2.0 + 1.0 / 3.0);
    let exact = TAU * (0..200).map(|k| ring(k.into())).sum::<f64>() / 200.0_f64.powi(2);
    let disk = Disk::default();
    let integral = Cubature::on(&disk).integrate_radial(Complex64::ZERO, interpolated).unwrap();
    assert!(integral.route == Route::Radial && integral.estimate.converged);
    assert_close(integral.estimate.value, exact, 1e-13);
}

#[test]
fn a_profile_in_single_precision_takes_few_samples() {
    let (disk, rounded) = (Disk::default(), |r: f64| f64::from((-r).exp() as f32));
    let cubature = Cubature::on(&disk).tolerance(1e-6);
    let estimate = cubature.integrate_radial(Complex64::ZERO, rounded).unwrap().estimate;
    assert!(estimate.converged && estimate.nodes < 50_000, "{estimate:?}");
    assert_close(estimate.value, TAU * (1.0 - 2.0 * (-1.0_f64).exp()), 1e-7);
}

#[test]
fn map_coordinates_raise_no_false_alarm() {
    let (cells, sources) = districts(40);
    let kernel = "exp(-abs(z-s)/800)";
    let parameters = [("s", &sources[..])];
    for formula in [kernel, &format!("{kernel}*x"), &format!("{kernel}*(3+y/1e6)"), "abs(x-re(s))"]
    {
        let integrals = Each::of(&cells).integrate_with(&[formula], &parameters).unwrap();
        assert!(integrals.estimates(0).iter().all(|one| one.converged), "{formula}");
    }
}

#[test]
fn a_weight_takes_the_names_that_are_set() {
    let sandbox = Sandbox::new();
    let run = sandbox.run("integrate disk 1 --weight abs(z)^p --set p=-1 --json");
    assert_close(run.succeeds().json()["value"][0].as_f64().unwrap(), TAU, 1e-13);
    sandbox.run("rule disk --weight abs(z)^p --set p=-1 -o rule.json").succeeds();
    let by_rule = sandbox.run("integrate rule.json exp(z) --json").succeeds().json();
    assert_close(by_rule["value"][0].as_f64().unwrap(), TAU, 1e-10);
}
