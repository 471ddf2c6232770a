//! One example of each kind of fault that the campaigns of `tests/soak/` search for, and of those that they cannot draw.

use crate::common::*;
use aaa_cubature::domains::{Disk, Square};
use aaa_cubature::input::Outline;
use aaa_cubature::{Boundary, Complex64, Cubature, Each, Estimate, Loop, Weight};
use std::f64::consts::PI;

fn strip(left: f64, right: f64) -> Loop {
    polygon(&[(left, 0.0), (right, 0.0), (right, 1.0), (left, 1.0)])
}

#[track_caller]
fn assert_right(estimate: Estimate, exact: impl Into<Complex64>, tolerance: f64) {
    let exact = exact.into();
    assert!(estimate.converged, "{estimate:?}");
    assert_close(estimate.value, exact, tolerance * exact.norm());
}

#[track_caller]
fn assert_all_right(cases: &[(&dyn Boundary, &str, f64)]) {
    for &(domain, formula, exact) in cases {
        let estimate = integrate(domain, formula).unwrap().estimate;
        let is_accurate = (estimate.value.re - exact).abs() <= 1e-10 * exact.abs();
        assert!(estimate.converged && is_accurate, "{formula}: {estimate:?}");
    }
}

#[test]
fn a_cells_check_sees_a_central_jump_a_fast_wave_and_a_hidden_peak() {
    let pixels: Vec<Loop> = (0..10_000).map(|k| strip(k.into(), (k + 1).into())).collect();
    let shares = Each::of(&pixels).integrate_function(|_, x, y| f64::from(x + y / 4.0 < 0.645));
    assert_right(shares.unwrap().estimates(0)[0], 0.52, 1e-10);

    let (rate, phase) = (91.456_769_662_256_66_f64, 3.959_741_115_228_169);
    for (text, exact, tolerance) in [
        (
            format!("2 + cos({rate}*x + {phase})"),
            2.0 + ((rate + phase).sin() - phase.sin()) / rate,
            1e-2,
        ),
        ("1 + exp(-25*((x-.5)^2 + (y-.5)^2))^30".into(), 1.0 + PI / 750.0, 1e-10),
    ] {
        let integrals =
            Each::of(&pixels[..1]).tolerance(tolerance).integrate(&[text.parse().unwrap()]);
        assert_right(integrals.unwrap().estimates(0)[0], exact, tolerance);
    }
}

#[test]
fn a_peak_is_found_however_it_is_written() {
    let unit = strip(0.0, 1.0);
    assert_all_right(&[
        (&unit, "1 + (exp(-25*((x-.4)^2 + (y-.45)^2))^30)^30", 1.0 + PI / 22_500.0),
        (&unit, "1 + ((1/(1 + (x-.4)^2 + (y-.45)^2))^30)^3000", 1.0 + PI / 89_999.0),
    ]);
}

#[test]
fn constants_keep_their_digits_or_say_that_they_do_not() {
    let (unit, offset) = (strip(0.0, 1.0), 500_000.1_f64 - 500_000.0);
    assert_all_right(&[
        (
            &strip(500_000.0, 500_001.0),
            "x^2 - 2*500000.1*x + 500000.1^2",
            1.0 / 3.0 - offset + offset * offset,
        ),
        (&unit, "(1 - cos(1e-7))/1e-7^2*x", 0.25),
        (&unit, "(1 - erfc(1e-9))*1e9*x", PI.sqrt().recip()),
        (&strip(1e15, 1e15 + 1e12), "sin(pi*1e6)*x + 1", 1e12),
    ]);
    for (text, exact) in [
        ("(pi/2 - acos(1e-9))*1e9*x", 0.5),
        ("1e300*(x/50)^190", 1e300 * 0.02_f64.powi(95) * 0.02_f64.powi(95) / 191.0),
    ] {
        let estimate = integrate(&unit, text).unwrap().estimate;
        assert!(!estimate.converged, "{text}");
        assert_close(estimate.value, exact, estimate.error_indicator);
    }
    let sandbox = Sandbox::new();
    sandbox.write("shape.yaml", "polygon: ['pi/2 - acos(1e-9)', 1, '1 + i']\n");
    for (arguments, culprit) in [
        ("square a*x^2 --set a=pi/2-acos(1e-9)", "--set a"),
        ("disk:center=pi/2-acos(1e-9) 1", "disk:center"),
        ("disk 1 --kernel log:target=pi/2-acos(1e-9)", "log:target"),
        ("disk:radius=1e6,center=1e6*cos(acos(0)) 1", "disk:radius"),
        ("shape.yaml 1", "shape.yaml"),
    ] {
        sandbox.run(&format!("integrate {arguments}")).fails(0, &[culprit, "cancels"]);
    }
    for arguments in
        ["disk:radius=pi/2-acos(1e-9) 1", "disk 1 --kernel log:target=1e9*(pi/2-acos(1e-9))"]
    {
        sandbox.run(&format!("integrate {arguments}")).fails(1, &["cancels"]);
    }
    assert!(
        !sandbox.run("integrate square a+x^2 --set a=cos(pi/2)").succeeds().err.contains("cancels")
    );
}

#[test]
fn functions_keep_their_digits_far_out_and_near_underflow() {
    let disk = Disk::default();
    assert_all_right(&[
        (&disk, "asinh(-1e6 + i)", -PI * 2e6_f64.ln()),
        (&disk, "asinh(z - 1000)", -PI * 1000_f64.asinh()),
        (&disk, "asinh(z - 1e8)", -PI * 1e8_f64.asinh()),
        (&disk, "erf(z + 1)", PI * libm::erf(1.0)),
        (&disk, "expm1(1e-12*z)/z", PI * 1e-12),
        (&disk, "tanh(1e-12*(x + 2)) + sinh(1e-12*y)", 2.0 * PI * 1e-12),
        (&strip(600.0, 700.0), "besselk(0, x)*exp(x)", 4.918_599_908_250_64),
        (&strip(1.0, 2.0), "tanh(bessely(200, x))", -1.0),
        (&strip(1.0, 2.0), "besselj(1/3 + 1/6, x)*sqrt(pi*x/2)", 1_f64.cos() - 2_f64.cos()),
    ]);
}

#[test]
fn a_jump_is_placed_to_less_than_rounding() {
    let (unit, far) = (strip(0.0, 1.0), strip(5e6, 5e6 + 1.0));
    assert_all_right(&[
        (&unit, "abs(x - 0.3) < 1e-9", 2e-9),
        (&unit, "abs(y - 0.3) < 1e-9", 2e-9),
        (&unit, "x < 1e-9", 1e-9),
        (&far, "x < 5000000.3", 5_000_000.3 - 5e6),
        (&far, "abs(x - 5000000.5) + abs(y - 0.5)", 0.5),
    ]);
    // The left side is itself rounded when the shape is centred.
    let estimate = integrate(&strip(0.1, 7.0), "x - 0.1 < 1e-9").unwrap().estimate;
    assert_close(estimate.value, 1e-9, estimate.error_indicator);
}

#[test]
fn a_smooth_closure_keeps_its_digits_on_a_map() {
    let cell = strip(5e6, 5e6 + 1.0);
    let integral =
        Cubature::on(&cell).tolerance(1e-12).integrate_function(|x, y| (x - 5e6 + y).exp());
    assert_right(integral.unwrap().estimate, 1_f64.exp_m1().powi(2), 1e-12);
}

#[test]
fn a_radial_weights_singularity_is_not_blunted_by_the_rounding_of_its_centre() {
    for center in [0.3, 1_090.052_395_438_470_5, 4_626_451.303_190_106] {
        let disk = Disk::new(center.into(), 7.0).unwrap();
        let text = format!("(((x - {center})/7)^2 + (y/7)^2)^-0.9");
        let weight = Weight::from(text.parse::<aaa_cubature::Formula>().unwrap());
        let integral =
            Cubature::on(&disk).kernel(&weight).tolerance(1e-7).integrate(&"1".parse().unwrap());
        assert_right(integral.unwrap().estimate, 490.0 * PI, 1e-7);
    }
}

#[test]
fn a_small_integral_of_a_wave_converges() {
    assert_all_right(&[
        (&Square, "cos(40*x)*cos(31*y)", 4.0 * 40_f64.sin() * 31_f64.sin() / 1240.0),
        (&strip(0.0, 1.0), "sin(41*pi*x)*sin(31*pi*y)", 4.0 / (1271.0 * PI * PI)),
    ]);
}

#[test]
fn a_polynomial_that_vanishes_exactly_is_zero_without_a_doubt() {
    let sandbox = Sandbox::new();
    sandbox.write("box.txt", "-0.1 -2\n0.1 -2\n0.1 2\n-0.1 2\n");
    for options in ["", "--each"] {
        let warns = |formula: &str| {
            sandbox
                .run(&format!("integrate box.txt {formula} {options}"))
                .succeeds()
                .err
                .contains("warning")
        };
        assert!(!warns("x*y") && !warns("x/3") && warns("x*y+1e-40"), "{options}");
    }
}

#[test]
fn a_thin_arm_is_kept_or_told_of() {
    let read = |width: f64| {
        Outline::parse(&format!("0 0\n1 0\n1 {width:e}\n{width:e} {width:e}\n{width:e} 1\n0 1\n"))
            .unwrap()
    };
    assert_all_right(&[(&read(1e-13), "1", 2e-13)]);
    let spiked = Outline::parse("0 0\n1e-9 0\n1e-9 1e-9\n1e-17 1e-9\n1e-17 1\n0 1\n").unwrap();
    assert!(spiked.warnings().concat().contains("may change the area"), "{spiked}");
}

#[test]
fn a_function_with_many_values_is_called_once_for_each_point() {
    let mut calls = 0;
    let integrals = Cubature::on(&Square).integrate_array(|x, _| {
        calls += 1;
        (0..2500).map(move |k| x * x + f64::from(k))
    });
    let last = integrals.unwrap()[2499].estimate;
    assert_right(last, 4.0 / 3.0 + 4.0 * 2499.0, 1e-10);
    assert!(calls <= last.nodes, "{calls}");
}

/// At a loose tolerance, one grid of samples may seem enough for such a feature.
#[test]
fn a_faint_kink_or_singular_line_along_the_grid_is_within_the_indicator() {
    let mut rng = fastrand::Rng::with_seed(1);
    for (power, cases) in [(1.0, 400), (0.5, 300), (-0.25, 60)] {
        for case in 0..cases {
            let (at, height) = (1.9 * rng.f64() - 0.95, 10_f64.powf(-1.0 - 3.0 * rng.f64()));
            let f = |x: f64, y: f64| 1.0 + height * ([x, y][case % 2] - at).abs().powf(power);
            let sides = (1.0 - at).powf(power + 1.0) + (1.0 + at).powf(power + 1.0);
            let exact = 4.0 + 2.0 * height * sides / (power + 1.0);
            let found =
                Cubature::on(&Square).tolerance(1e-4).integrate_function(f).unwrap().estimate;
            let is_covered = (found.value.re - exact).abs() <= found.error_indicator;
            assert!(found.converged && is_covered, "{height}·|t − {at}|^{power}: {found:?}");
        }
    }
}

#[test]
fn a_weights_constant_that_has_underflowed_is_in_the_indicator() {
    let of = |constant: &str, (center, sharpness): (f64, f64)| {
        let text = format!("0.01 + {constant}*exp(-{sharpness}*abs(z - {center})^2)");
        let weight = Weight::from(text.parse::<aaa_cubature::Formula>().unwrap());
        Cubature::on(&Square).kernel(&weight).integrate(&"4".parse().unwrap()).unwrap().estimate
    };
    for peak in [(0.2, 1.0), (1.2, 1.0), (0.2, 400.0), (0.93, 400.0)] {
        // It is the same number, but the first passes through one with only four digits.
        let [rough, sharp] =
            ["exp(-735)*1e300*1e20", "exp(320*log(10) - 735)"].map(|c| of(c, peak));
        assert!(sharp.converged && !rough.converged, "{rough:?}");
        assert_close(rough.value, sharp.value, rough.error_indicator);
    }
}
