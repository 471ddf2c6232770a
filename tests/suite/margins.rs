//! Margins of every width, on contours that are far larger than their domain.

use crate::common::*;
use aaa_cubature::domains::{Annulus, Disk};
use aaa_cubature::{Cubature, Rule};
use std::f64::consts::PI;

#[test]
fn a_constant_is_analytic_within_any_margin() {
    for margin in [4.0, 8.0, 9.0, 12.0, 20.0, 1e3, 1e300] {
        let integral =
            Cubature::on(&Disk::default()).margin(margin).integrate(&"1".parse().unwrap());
        let estimate = integral.unwrap().estimate;
        assert!(estimate.converged);
        assert_close(estimate.value, PI, 1e-13);
    }
    let annulus = Annulus::default();
    let around_the_hole = Cubature::on(&annulus).margin(9.0);
    assert_refused(around_the_hole.integrate(&"1/z".parse().unwrap()), &["margin"]);
}

#[test]
fn a_stored_rule_with_a_wide_margin_opens() {
    let rule = Rule::from_json(include_str!("../data/disk-wide-margin-format-1.json")).unwrap();
    assert_close(rule.integrate_checked(|z| (z / 4.0).exp()).unwrap().value, PI, 1e-13);
}
