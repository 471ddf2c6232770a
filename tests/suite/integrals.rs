//! Integrals of formulas: right, or refused with the cause.

use crate::common::*;
use aaa_cubature::domains::{Disk, Ellipse, Square, Starfish};
use aaa_cubature::kernels::{Cauchy, Log};
use aaa_cubature::{Antiderivative, Cause, Cubature, Loop, Method, Route};
use std::f64::consts::PI;

#[test]
fn polynomials_alone_and_as_factors() {
    let quadrilateral = polygon(&[(1.0, 1.0), (4.0, 3.0), (3.0, 5.0), (1.0, 4.0)]);
    for formula in ["x^2+y^2", "z*conj(z)", "abs(z)^2", "re(z)^2 + im(z)^2"] {
        assert_close(value(&quadrilateral, formula), 679.0 / 6.0, 1e-11);
    }
    let (sinh, sin) = (1_f64.sinh(), 1_f64.sin());
    assert_close(value(&Square, "x^6*y^4"), 4.0 / 35.0, 1e-12);
    assert_close(value(&Square, "x*exp(z)"), 4.0 * sin * (1_f64.cosh() - sinh), 1e-12);
    assert_close(value(&Square, "exp(x + i*y) + y^2"), SQUARE_EXP + 4.0 / 3.0, 1e-12);
    assert_close(value(&Disk::default(), "conj(z)/(2-z)"), PI / 8.0, 1e-12);
    assert_close(value(&Disk::new(c(1e6, 0.0), 1.0).unwrap(), "(x-1e6)^2"), PI / 4.0, 1e-12);
}

#[test]
fn real_and_imaginary_parts_work() {
    let (disk, exact) = (Disk::new(c(0.5, 1.0), 1.0).unwrap(), PI * c(0.5, 1.0).exp());
    assert_close(value(&disk, "re(exp(z))"), exact.re, 1e-13);
    assert_close(value(&disk, "i*im(exp(z))"), c(0.0, exact.im), 1e-13);
    assert_close(value(&disk, "conj(exp(z))"), exact.conj(), 1e-13);
    assert_close(
        value(&Square, "y*im(exp(z))"),
        4.0 * 1_f64.sinh() * (1_f64.sin() - 1_f64.cos()),
        1e-12,
    );

    let rule = Cubature::on(&disk).fit().unwrap();
    let saved = |formula: &str| {
        rule.integrate_formula(&formula.parse().unwrap()).map(|integral| integral.estimate.value)
    };
    assert_close(saved("re(exp(z)) + y").unwrap(), exact.re + PI, 1e-13);
    assert_refused(saved("x^2"), &["one weight"]);
    assert_refused(saved("abs(x)"), &["give the domain"]);
    assert_eq!(saved("re(exp(z)) + y").unwrap().im, 0.0);
}

#[test]
fn a_real_integral_is_exactly_real_on_every_route() {
    let shifted = Disk::new(c(0.3, 0.7), 1.0).unwrap();
    let outline = Loop::polygon(jagged(200, 5));
    let sliver = polygon(&[(0.0, 0.0), (1.0, 1.0), (1.0, 1.00001)]);
    let starfish = Starfish::default();
    let cases = [
        (Cubature::on(&shifted).method(Method::Lean), "x^2*y", Route::Rule),
        (Cubature::on(&starfish).method(Method::Fast), "exp(z)", Route::Rule),
        (Cubature::on(&outline).margin(0.5), "y*im(exp(z))", Route::MarginRule),
        (Cubature::on(&outline), "re(1/(z - 1.201))", Route::Contour),
        (Cubature::on(&starfish), "exp(z)", Route::Contour),
        (Cubature::on(&starfish), "z^5 + 1", Route::Area),
        (Cubature::on(&sliver), "1", Route::Area),
        (Cubature::on(&shifted), "exp(x)*z^2*conj(z)^2", Route::Area),
    ];
    for (cubature, formula, route) in cases {
        let integral = cubature.integrate(&formula.parse().unwrap()).unwrap();
        assert_eq!((integral.route, integral.estimate.value.im), (route, 0.0), "{formula}");
    }
    assert_close(value(&Disk::default(), "1 + 1e-12i").im, PI * 1e-12, 1e-15);
}

#[test]
fn polynomials_combine_with_the_potential_kernels() {
    let disk = Disk::default();
    let with = |kernel: &dyn Antiderivative, formula: &str| {
        Cubature::on(&disk)
            .kernel(kernel)
            .integrate(&formula.parse().unwrap())
            .map(|integral| integral.estimate.value)
    };
    assert_close(with(&Log::at(c(0.0, 0.0)), "x^2+y^2").unwrap(), -PI / 8.0, 1e-11);
    for x in [1.5, 50.0] {
        assert_close(with(&Log::at(c(x, 0.0)), "x").unwrap(), -PI / (4.0 * x), 1e-11);
        assert_close(with(&Cauchy::at(c(x, 0.0)), "conj(z)").unwrap(), -PI / (2.0 * x * x), 1e-11);
    }
    // Of conj(eᶻ) = Σ z̄ⁿ/n! against 1/(z − 2), the disk keeps −π·Σ 2⁻ⁿ⁻¹/(n + 1)!.
    let exact = -PI * (0.5 + 0.5_f64.exp_m1()) / 2.0;
    assert_close(with(&Cauchy::at(c(2.0, 0.0)), "re(exp(z))").unwrap(), exact, 1e-11);
}

#[test]
fn a_pole_or_a_cut_of_an_analytic_formula_is_refused() {
    for formula in [
        "1/z",
        "1/z^2",
        "1/z^60",
        "sqrt(z)",
        "log(z-0.5)",
        "exp(1/z)",
        "tan(2*z)",
        "exp(z) + 1e-9/z",
        "x/z",
        "1/(z-1)",
        "1/(z-0.2) + 1/(z-1.0000001)",
    ] {
        assert_cause(integrate(&Disk::default(), formula), Cause::NotAnalytic);
    }
    assert_refused(integrate(&Disk::default(), "z/0"), &["not finite"]);
}

#[test]
fn removable_singularities_and_branch_points_on_the_boundary_are_fine() {
    for formula in ["sin(z)/z", "(exp(z)-1)/z", "sqrt(1+z)", "2*(1-cos(z))/z^2"] {
        assert_close(value(&Disk::default(), formula), PI, 1e-13);
    }
}

#[test]
fn an_integral_that_vanishes_converges() {
    for formula in ["z", "z^3", "x*y", "0", "x - x", "sin(z)"] {
        assert_close(value(&Square, formula), 0.0, 1e-12);
        assert_close(
            value(&Starfish::default(), formula.replace("sin(z)", "z^2").as_str()),
            0.0,
            1e-12,
        );
    }
}

#[test]
fn a_pole_may_come_close_to_a_jagged_outline() {
    // ∬ 1/(z − p) dA over a polygon is −(1/2i)∮ log(p − z) dz̄, for a pole p to its right.
    let vertices = jagged(200, 3);
    let tip = vertices.iter().max_by(|a, b| a.re.total_cmp(&b.re)).unwrap();
    for distance in [2.0, 0.3, 1e-4] {
        let pole = tip + distance;
        let primitive = |z: aaa_cubature::Complex64| (z - pole) * (pole - z).ln() - z;
        let edges = vertices.iter().zip(vertices.iter().cycle().skip(1));
        let exact: aaa_cubature::Complex64 = edges
            .map(|(&a, &b)| (b - a).conj() / (b - a) * (primitive(b) - primitive(a)) * c(0.0, 0.5))
            .sum();
        let integral =
            integrate(&Loop::polygon(vertices.clone()), &format!("1/(z - ({pole}))")).unwrap();
        assert_close(integral.estimate.value, exact, 1e-11);
        assert_eq!((integral.route, integral.margin), (Route::Contour, None));
    }
}

#[test]
fn thin_and_large_shapes_need_no_tuning() {
    assert_close(
        value(&Ellipse::new(1.0, 1e-4).unwrap(), "z^2") / 1e-4,
        PI * (1.0 - 1e-8) / 4.0,
        1e-10,
    );
    let vertices = jagged(5000, 4);
    assert_close(value(&Loop::polygon(vertices.clone()), "exp(z)"), polygon_exp(&vertices), 1e-11);
    assert_close(value(&Square, "exp(20*z)") / (20_f64.sinh() * 20_f64.sin() / 100.0), 1.0, 1e-10);
}
