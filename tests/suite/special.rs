//! Comparisons and special functions in formulas.

use crate::common::*;
use aaa_cubature::domains::{Disk, Square};
use aaa_cubature::{Cubature, Formula, Loop, Route};
use std::f64::consts::{PI, TAU};

fn at(text: &str, x: f64, y: f64) -> aaa_cubature::Complex64 {
    text.parse::<Formula>().unwrap().evaluate(c(x, y))
}

#[test]
fn a_comparison_is_one_or_zero_and_binds_last() {
    let cases = [
        ("x < 1", 0.0),
        ("x <= 1", 1.0),
        ("x + 1 >= y", 1.0),
        ("y > 2*x", 0.0),
        ("0 < x < y <= 2", 1.0),
        ("3 > y > 2", 0.0),
        ("(x > 5)*log(x - 1)", 0.0),
        ("max(x > 0, 0.5)", 1.0),
    ];
    for (text, wanted) in cases {
        assert_eq!(at(text, 1.0, 2.0), wanted.into(), "{text}");
    }
    assert!(at("z > 0", 1.0, 2.0).is_nan());
    assert_refused("x == 1".parse::<Formula>(), &["compare by"]);
}

#[test]
fn small_arguments_keep_their_digits() {
    let z = c(3e-20, -4e-20);
    for text in ["expm1(z)/z", "log1p(z)/z", "expm1(x)/x", "log1p(x)/x"] {
        assert_close(at(text, z.re, z.im), 1.0, 1e-15);
    }
}

/// The values of J₁, I₁, K₁ and Y₁ at 1 are those of Abramowitz and Stegun's tables 9.1 and 9.8.
#[test]
fn the_special_functions_have_their_integrals() {
    let (disk, unit) =
        (Disk::default(), polygon(&[(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)]));
    let on_disk = [
        ("besselj(0, abs(z))", TAU * 0.440_050_585_744_933_5),
        ("besseli(0, hypot(x, y))", TAU * 0.565_159_103_992_485),
        ("besselk(0, abs(z))", TAU * (1.0 - 0.601_907_230_197_234_6)),
        ("bessely(0, abs(z))", TAU * (2.0 / PI - 0.781_212_821_300_288_7)),
        ("besselj(0.5, abs(z))*sqrt(pi/2/abs(z))", TAU * (1.0 - 1_f64.cos())),
        ("1e8*besselk(0, 1e4*abs(z - 0.3))", TAU),
        ("1e8*erfc(1e4*abs(z - 0.3))", PI / 2.0),
    ];
    let on_square = [
        ("log(gamma(x))", TAU.ln() / 2.0),
        ("gamma(x - 3)*gamma(4 - x)*sin(pi*x)", -PI),
        ("log1p(x)/x", PI * PI / 12.0),
        ("expm1(1e-12*x)", 5e-13),
        ("floor(5*x + 5*y)", 4.5),
        ("pow(x, y)", 2_f64.ln()),
        ("y > x^2", 2.0 / 3.0),
    ];
    let all = on_disk.iter().map(|case| (&disk as &dyn aaa_cubature::Boundary, case));
    for (domain, &(text, exact)) in all.chain(on_square.iter().map(|case| (&unit as _, case))) {
        let estimate = integrate(domain, text).unwrap().estimate;
        assert!(
            estimate.converged && (estimate.value - exact).norm() <= 1e-10 * exact.abs(),
            "{text}: {estimate:?}"
        );
    }
    let analytic = integrate(&disk, "besselj(0, z) + erfc(z)").unwrap();
    assert_eq!(analytic.route, Route::Contour);
    assert_close(analytic.estimate.value, TAU, 1e-12);
    assert!(integrate(&Square, "gamma(x)").is_err());
}

#[test]
fn a_certificate_refuses_a_function_without_proved_bounds() {
    let circle = Loop::circle(c(0.0, 0.0), 1.0);
    let curve = Loop::periodic(|t| (c(t.cos(), t.sin()), c(-t.sin(), t.cos())))
        .with_formula("exp(i*t)*(erfc(t) + erf(t))", &[]);
    let rule = Cubature::on(&circle).fit().unwrap();
    assert_refused(Cubature::on(&curve).certify(&rule), &["erfc", "cannot be certified"]);
}
