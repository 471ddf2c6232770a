//! The absolute tolerance and the cap on evaluations.

use crate::common::*;
use aaa_cubature::Cubature;
use aaa_cubature::domains::{Disk, Square};
use std::f64::consts::PI;

#[test]
fn an_absolute_tolerance_is_met_and_saves_work() {
    let (disk, formula) = (Disk::default(), "1e-6*abs(sin(9*x*y))^0.3".parse().unwrap());
    let tight = Cubature::on(&disk).integrate(&formula).unwrap().estimate;
    let loose = Cubature::on(&disk)
        .tolerance(0.0)
        .absolute_tolerance(1e-8)
        .integrate(&formula)
        .unwrap()
        .estimate;
    assert!(loose.converged && loose.nodes < tight.nodes / 2, "{loose:?} {tight:?}");
    assert!(
        (loose.value - tight.value).norm() <= loose.error_indicator
            && loose.error_indicator <= 1e-8
    );
    assert_refused(
        Cubature::on(&disk).absolute_tolerance(-1.0).integrate(&formula),
        &["absolute_tolerance"],
    );
    assert_refused(Cubature::on(&disk).tolerance(0.0).integrate(&formula), &["between 0 and 1"]);
}

#[test]
fn a_cap_is_never_passed_and_the_indicator_still_covers_the_error() {
    let cases = [
        ("x^2 + y^2 < 0.5", PI / 2.0),
        ("abs(x - y)", 8.0 / 3.0),
        ("cos(30*x)", 4.0 * 30_f64.sin() / 30.0),
    ];
    for (text, exact) in cases {
        let formula: aaa_cubature::Formula = text.parse().unwrap();
        for cap in [10, 100, 1000, 20_000, 30_000_000] {
            let cubature = Cubature::on(&Square).max_evaluations(cap);
            let mut calls = 0;
            let sampled = cubature.integrate_function(|x, y| {
                calls += 1;
                formula.evaluate(c(x, y))
            });
            for integral in [cubature.integrate(&formula).unwrap(), sampled.unwrap()] {
                let estimate = integral.estimate;
                assert!(estimate.nodes.max(calls) <= cap, "{text}, {cap}: {estimate:?}");
                assert!(
                    (estimate.value - exact).norm() <= estimate.error_indicator,
                    "{text}, {cap}: {estimate:?}"
                );
                assert!(
                    estimate.converged || integral.shortfall.unwrap().contains("max_evaluations")
                );
                assert!(estimate.converged || cap < 30_000_000, "{text}: {estimate:?}");
            }
        }
    }
}
