//! An integral that has converged is right to the tolerance, and its indicator covers its error.

use crate::common::*;
use aaa_cubature::domains::{Annulus, Disk, Ellipse, Square};
use aaa_cubature::input::Bodies;
use aaa_cubature::{
    Boundary, Cause, Complex64, Cubature, Formula, Integral, Loop, Method, Piece, Route, Weight,
};
use std::f64::consts::{PI, TAU};

fn rectangle([left, right]: [f64; 2], [bottom, top]: [f64; 2]) -> Loop {
    polygon(&[(left, bottom), (right, bottom), (right, top), (left, top)])
}

fn unit_square() -> Loop {
    rectangle([0.0, 1.0], [0.0, 1.0])
}

fn weight(text: &str) -> Weight {
    text.parse::<Formula>().unwrap().into()
}

/// The `exact` value is itself good to a few roundings.
#[track_caller]
fn assert_honest(integral: &Integral, exact: impl Into<Complex64>, tolerance: f64, what: &str) {
    let (estimate, exact) = (integral.estimate, exact.into());
    let error = (estimate.value - exact).norm() - 1e-14 * exact.norm();
    assert!(error <= estimate.error_indicator, "{what}: {estimate:?} for {exact}");
    assert!(
        !estimate.converged || error <= tolerance * exact.norm(),
        "{what}: {estimate:?} for {exact}"
    );
    assert!(exact.im != 0.0 || estimate.value.im == 0.0, "{what}: {estimate:?}");
}

#[track_caller]
fn assert_right(integral: &Integral, exact: impl Into<Complex64>, tolerance: f64, what: &str) {
    assert!(integral.estimate.converged, "{what}: {integral:?}");
    assert_honest(integral, exact, tolerance, what);
}

#[test]
fn polynomials_are_exact_to_rounding_on_slender_and_distant_shapes() {
    let triangle = polygon(&[(0.0, 0.0), (1.0, 0.0), (0.0, 1.0)]);
    let channel =
        polygon(&[(0.0, 0.0), (1.0, 0.0), (1.0, 1e-6), (1e-6, 1e-6), (1e-6, 1.0), (0.0, 1.0)]);
    let cases: [(&dyn Boundary, &str, f64); 8] = [
        (&rectangle([0.0, 6000.0], [-0.5, 0.5]), "y^2", 500.0),
        (&Ellipse::new(1.0, 0.01).unwrap(), "y^8", 1.718_058_482_431_92e-19),
        (&Annulus::new(0.9).unwrap(), "(1-x^2-y^2)^8", 1.126_392_556_384_79e-7),
        (&triangle, "(x*y*(1-x-y))^8", 1.625_333_712_369_93e-13),
        (&triangle, "(x*y*(1-x-y))^10", 1.816_006_303_051_18e-16),
        (&channel, "(x*y)^3", (2e-24 - 1e-48) / 16.0),
        (&rectangle([1e9, 1e9 + 1.0], [0.0, 1.0]), "x^2 - 2e9*x + 1e18", 1.0 / 3.0),
        (&Disk::new(c(1e9, -1e9), 1.0).unwrap(), "abs(z - 1e9 + 1e9i)^4", PI / 3.0),
    ];
    for (domain, formula, exact) in cases {
        assert_right(&integrate(domain, formula).unwrap(), exact, 1e-14, formula);
    }
}

#[test]
fn a_contour_integral_that_cancels_hands_over_to_the_area() {
    let thin = integrate(&rectangle([0.0, 1.0], [0.0, 1e-5]), "im(exp(z))").unwrap();
    assert_right(&thin, 8.591_409_142_223_63e-11, 1e-10, "a thin plate");
    assert_eq!(thin.route, Route::Area);
    let (square, decay) = (unit_square(), weight("exp(-40*x)"));
    let growing = Cubature::on(&square).kernel(&decay).integrate(&"exp(40*z)".parse().unwrap());
    assert_right(&growing.unwrap(), (c(0.0, 40.0).exp() - 1.0) / c(0.0, 40.0), 1e-10, "a weight");
    let gaussian = weight("exp(-30*(x^2+y^2))");
    let steep =
        Cubature::on(&Square).kernel(&gaussian).integrate(&"exp(30*z)".parse().unwrap()).unwrap();
    assert_honest(&steep, value(&Square, "exp(30*z - 30*(x^2+y^2))").re, 1e-5, "a radial weight");
    let lost = integrate(&Square, "(exp(z) + 1e20) - 1e20").unwrap();
    assert!(!lost.estimate.converged && lost.estimate.error_indicator > SQUARE_EXP);
}

#[test]
fn a_radial_jump_that_clips_a_corner_or_a_side_is_found_on_every_route() {
    for radius in [1.41, 1.414, 1.0001_f64] {
        let exact = PI * radius * radius
            - 4.0 * (radius * radius * radius.recip().acos() - (radius * radius - 1.0).sqrt());
        let closure = Weight::radial(c(0.0, 0.0), move |r| f64::from(r < radius));
        for kernel in [weight(&format!("step({radius} - abs(z))")), closure] {
            let cubature = Cubature::on(&Square).kernel(&kernel);
            assert_close(
                cubature.integrate(&"1".parse().unwrap()).unwrap().estimate.value,
                exact,
                1e-12,
            );
            for cubature in [cubature.method(Method::Lean), cubature.margin(0.5)] {
                let rule = cubature.fit().unwrap();
                assert!(rule.converged());
                assert_close(rule.integrate(|_| c(1.0, 0.0)), exact, 1e-9);
            }
        }
    }
}

#[test]
fn a_peak_at_the_scale_of_rounding_is_not_taken_for_zero() {
    for side in [1e9, 1e12, 1e14] {
        let square = rectangle([0.0, side], [0.0, side]);
        for (formula, exact) in [("exp(-x-y)", 1.0), ("exp(-x^2-y^2)", PI / 4.0), ("exp(-y)", side)]
        {
            assert_honest(&integrate(&square, formula).unwrap(), exact, 1e-10, formula);
        }
        let wedge = polygon(&[(0.0, 0.0), (side, -side / 10.0), (side, side / 10.0)]);
        assert_honest(&integrate(&wedge, "exp(-z)").unwrap(), 0.2 / 1.01, 1e-10, "a wedge");
    }
}

#[test]
fn a_step_hides_what_is_undefined_behind_it_and_an_overflow_is_named() {
    for bump in ["step(1-x^2-y^2)*exp(-1/(1-x^2-y^2))", "2*exp(-1/(1-x^2-y^2))*step(1-x^2-y^2)/2"] {
        assert_right(&integrate(&Square, bump).unwrap(), 0.466_512_393_178_330, 1e-10, bump);
    }
    assert_cause(integrate(&Square, "log(1+exp(1000*x))/1000"), Cause::Overflow);
    // Only a step hides: this 0 is an underflow.
    assert_cause(integrate(&Square, "exp(-1000*x)*exp(1000*x)"), Cause::Overflow);
}

#[test]
fn a_strong_singularity_and_many_curves_are_integrated() {
    let strong = integrate(&unit_square(), "abs(x-y)^-0.9").unwrap();
    assert_honest(&strong, 200.0 / 11.0, 1e-10, "a line");
    assert!(strong.estimate.error_indicator < 1e-7);
    let curves = "step(1.7-3*cos(2*pi*x)*cos(2*pi*y)-sin(4*pi*x)*cos(4*pi*y))";
    assert_right(&integrate(&unit_square(), curves).unwrap(), 0.845_483_418_308_028, 1e-10, curves);
}

#[test]
fn a_hard_integral_ends_at_the_limit_of_work() {
    let integral = integrate(&unit_square(), "abs(sin(50*pi*x)*sin(50*pi*y))").unwrap();
    assert_honest(&integral, 4.0 / (PI * PI), 1e-10, "many kinks");
}

#[test]
fn a_singular_point_costs_few_evaluations_wherever_it_is() {
    let half_disk =
        Loop::new([Piece::arc(c(0.0, 0.0), 1.0, 0.0, PI), Piece::line(c(-1.0, 0.0), c(1.0, 0.0))]);
    let cases: [(&dyn Boundary, &str, f64); 4] = [
        (&Square, "1/abs(z-1-i)", 4.0 * 1_f64.asinh()),
        (&Square, "1/hypot(x,y)", 8.0 * 1_f64.asinh()),
        (&half_disk, "1/abs(z)", PI),
        (&Disk::default(), "exp(-abs(z))/abs(z)", TAU * (1.0 - (-1_f64).exp())),
    ];
    for (domain, formula, exact) in cases {
        let integral = integrate(domain, formula).unwrap();
        assert_right(&integral, exact, 1e-10, formula);
        assert!(integral.estimate.nodes < 30_000, "{formula}: {integral:?}");
    }
}

#[test]
fn effort_follows_a_closures_noise_and_roughness() {
    let square = unit_square();
    for (tolerance, converged) in [(1e-6, true), (1e-10, false)] {
        let single = Cubature::on(&square)
            .tolerance(tolerance)
            .integrate_function(|x, y| f64::from((x + y).exp() as f32))
            .unwrap();
        assert_honest(&single, 1_f64.exp_m1().powi(2), tolerance, "single precision");
        assert!(
            single.estimate.converged == converged && single.estimate.nodes < 5000,
            "{single:?}"
        );
    }

    let mut rng = fastrand::Rng::with_seed(1);
    let table: Vec<Vec<f64>> = (0..=100).map(|_| (0..=100).map(|_| rng.f64()).collect()).collect();
    let bilinear = |x: f64, y: f64| {
        let [(j, s), (k, t)] =
            [x, y].map(|along| ((100.0 * along).min(99.0) as usize, 100.0 * along));
        let (s, t) = (s - j as f64, t - k as f64);
        let across = |k: usize| table[j][k] * (1.0 - s) + table[j + 1][k] * s;
        across(k) * (1.0 - t) + across(k + 1) * t
    };
    let middles = (0..10_000)
        .map(|k| bilinear(0.01 * f64::from(k % 100) + 0.005, 0.01 * f64::from(k / 100) + 0.005));
    let rough = Cubature::on(&square).tolerance(1e-3).integrate_function(bilinear).unwrap();
    assert_right(&rough, middles.sum::<f64>() / 1e4, 1e-3, "a table");
    assert!(rough.estimate.nodes < 2_000_000);
}

#[test]
fn a_closure_whose_samples_are_all_zero_gets_a_warning() {
    let wide = rectangle([-1e4, 1e4], [-1e4, 1e4]);
    let unseen = Cubature::on(&wide)
        .integrate_function(|x, y| (x * x + y * y) * (-x * x - y * y).exp())
        .unwrap();
    assert_eq!(unseen.warnings.len(), 1);
    assert!(Cubature::on(&wide).integrate_function(|x, _| x).unwrap().warnings.is_empty());
}

#[test]
fn a_rule_is_fitted_only_when_asked_for_and_warns_when_it_is_off() {
    let plate = rectangle([0.0, 6000.0], [-0.5, 0.5]);
    let by_rule = Cubature::on(&plate).margin(1000.0).integrate(&"y^2".parse().unwrap()).unwrap();
    assert!(
        by_rule.route == Route::MarginRule
            && by_rule.estimate.converged
            && by_rule.warnings.len() == 1
    );
    assert_close(by_rule.estimate.value, 500.0, by_rule.estimate.error_indicator);

    let (plain, steep) = ("exp(z)".parse().unwrap(), "z^200".parse().unwrap());
    let square = Cubature::on(&Square);
    let routes = [square, square.method(Method::Lean), square.margin(0.5)].map(|cubature| {
        let integral = cubature.integrate(&plain).unwrap();
        assert!(integral.estimate.converged && integral.warnings.is_empty());
        integral.route
    });
    assert_eq!(routes, [Route::Contour, Route::Rule, Route::MarginRule]);
    for cubature in [square.method(Method::Lean), square.margin(0.5)] {
        let rule = cubature.tolerance(1e-6).fit().unwrap();
        let warnings =
            [&plain, &steep].map(|formula| rule.integrate_formula(formula).unwrap().warnings.len());
        assert_eq!(warnings, [0, 1]);
    }
    // No margin is chosen for a shape that is too costly without one.
    let jagged = Loop::polygon(jagged(500, 1));
    assert_eq!(Cubature::on(&jagged).degree(30).integrate(&plain).unwrap().route, Route::Contour);
}

#[test]
fn bodies_that_cancel_are_judged_by_their_sum() {
    let model = "> 1\n0 0\n1 0\n1 1\n0 1\n> -0.999\n0 0\n1 0\n1 1\n0 1\n";
    let formula = "abs(x - y)^0.3".parse().unwrap();
    let sum = Bodies::parse(model, "header")
        .unwrap()
        .integrate(|body| Cubature::on(body).tolerance(1e-4).integrate(&formula));
    assert!(!sum.unwrap().estimate.converged);
    let sandbox = Sandbox::new();
    sandbox.write("model.txt", model);
    let found =
        sandbox.run("integrate model.txt abs(x-y)^0.3 --per-body header --tol 1e-4 --json").value();
    assert_close(found / (0.002 / (1.3 * 2.3)), 1.0, 1e-4);
}
