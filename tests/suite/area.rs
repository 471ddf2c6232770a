//! The area route: any formula or closure, right to the tolerance or else flagged.

use crate::common::*;
use aaa_cubature::domains::{Annulus, Disk, Square, Starfish};
use aaa_cubature::kernels::{Cauchy, Log};
use aaa_cubature::{Boundary, Cause, Complex64, Cubature, Integral, Loop, Result, Route};
use gauss_quad::GaussLegendre;
use std::f64::consts::{LN_2, PI, SQRT_2, TAU};

const TOLERANCE: f64 = 1e-10;

/// Asserts a converged, exactly real result of the area route, whose indicator covers its error.
#[track_caller]
fn assert_right(result: Result<Integral>, exact: f64, what: &str) {
    let integral = result.unwrap_or_else(|cause| panic!("{what}: {cause}"));
    let estimate = integral.estimate;
    let error = (estimate.value - exact).norm();
    assert!(estimate.converged && integral.route == Route::Area, "{what}: {integral:?}");
    assert!(error <= TOLERANCE * exact.abs(), "{what}: {estimate:?} for {exact}");
    assert!(
        error <= estimate.error_indicator + 1e-14 * exact.abs(),
        "{what}: {estimate:?} for {exact}"
    );
    assert_eq!(estimate.value.im, 0.0, "{what}");
}

#[track_caller]
fn assert_all_right(domain: &dyn Boundary, cases: &[(&str, f64)]) {
    for &(formula, exact) in cases {
        let mut result = integrate(domain, formula);
        if let Ok(radial @ Integral { route: Route::Radial, .. }) = &result {
            assert!(radial.estimate.converged, "{formula}");
            assert_close(radial.estimate.value / exact, 1.0, TOLERANCE);
            // The area route must be able to do it too, so the distance is hidden.
            result = integrate(domain, &format!("({formula}) + 0*x"));
        }
        assert_right(result, exact, formula);
    }
}

fn rectangle(x: f64, y: f64, side: f64) -> Loop {
    polygon(&[(x, y), (x + side, y), (x + side, y + side), (x, y + side)])
}

fn starfish_vertices(count: usize) -> Vec<Complex64> {
    let vertex = |t: f64| Complex64::from_polar(1.0 + 0.3 * (5.0 * t).cos(), t);
    (0..count).map(|k| vertex(TAU * k as f64 / count as f64)).collect()
}

fn edges(vertices: &[Complex64]) -> impl Iterator<Item = (Complex64, Complex64)> {
    vertices.iter().copied().zip(vertices.iter().copied().cycle().skip(1))
}

/// A product Gauss rule on the triangles between the origin and each edge.
fn by_triangles(vertices: &[Complex64], along_edge: usize, f: impl Fn(f64, f64) -> f64) -> f64 {
    let [outwards, along] =
        [30, along_edge].map(|nodes| GaussLegendre::new(nodes.try_into().unwrap()));
    let triangle = |(a, b): (Complex64, Complex64)| {
        let ray = |end: Complex64| outwards.integrate(0.0, 1.0, |s| s * f(s * end.re, s * end.im));
        (a.conj() * b).im * along.integrate(0.0, 1.0, |t| ray(a + (b - a) * t))
    };
    edges(vertices).map(triangle).sum()
}

#[test]
fn smooth_and_oscillatory_integrands() {
    assert_all_right(
        &Square,
        &[
            ("exp(-x^2-y^2)", PI * libm::erf(1.0).powi(2)),
            ("cos(40*x)*cos(70*y)", 40_f64.sin() * 70_f64.sin() / 700.0),
            ("x^98", 4.0 / 99.0),
            ("1 + 1e-7*cos(1000*y)*abs(x)", 4.0 + 2e-10 * 1000_f64.sin()),
        ],
    );
    assert_all_right(
        &Disk::default(),
        &[
            ("cos(50*x)", TAU * libm::j1(50.0) / 50.0),
            ("cos(100*(x^2+y^2))", PI * 100_f64.sin() / 100.0),
            ("1/(1+25*(x^2+y^2))", PI * 26_f64.ln() / 25.0),
            // It is 1e21 times larger in the corners of the rectangle than anywhere on the disk.
            ("exp(50*(x^2+y^2))", PI * 50_f64.exp_m1() / 50.0),
        ],
    );
    assert_close(value(&Disk::default(), "sin(x)*cos(y)"), 0.0, 1e-14);
    assert_close(value(&Square, "sqrt(x)"), c(4.0 / 3.0, 4.0 / 3.0), 1e-10);
}

#[test]
fn the_evaluations_of_a_smooth_integrand_do_not_grow_with_the_outline() {
    let f = |x: f64, y: f64| (-x * x - y * y).exp() * (3.0 * x * y).cos();
    for (count, along_edge) in [(400, 8), (100_000, 2)] {
        let vertices = starfish_vertices(count);
        let exact = by_triangles(&vertices, along_edge, f);
        let domain = Loop::polygon(vertices);
        let by_formula = integrate(&domain, "exp(-x^2-y^2)*cos(3*x*y)");
        for result in [by_formula, Cubature::on(&domain).integrate_function(f)] {
            let estimate = result.unwrap().estimate;
            assert_close(estimate.value, exact, 1e-12);
            assert!(estimate.converged && estimate.nodes <= 4400, "{estimate:?}");
        }
    }
}

#[test]
fn kinks_and_jumps_along_curves() {
    assert_all_right(
        &Square,
        &[
            ("abs(x-y)", 8.0 / 3.0),
            ("abs(x*y)", 1.0),
            ("max(abs(x), abs(y))", 8.0 / 3.0),
            ("1 + sign(y - x^3)", 4.0),
            ("step(0.25 - x^2 - y^2)", PI / 4.0),
            ("step(x - y^3/2 - 0.001)", 1.998),
            ("sqrt(max(0, 1 - x^2 - y^2))", TAU / 3.0),
            ("sqrt(x + abs(x))", 4.0 * SQRT_2 / 3.0),
        ],
    );
    assert_all_right(
        &Disk::default(),
        &[("max(y,0)", 2.0 / 3.0), ("atan2(y,x)^2", PI.powi(3) / 3.0)],
    );
}

#[test]
fn singularities_at_points_and_along_lines() {
    assert_all_right(
        &Disk::default(),
        &[
            ("hypot(x,y)", TAU / 3.0),
            ("log(abs(z))", -PI / 2.0),
            ("1/abs(z)", TAU),
            ("abs(z)^-1.9", 20.0 * PI),
            ("1/abs(z-1)", 4.0),
            ("sqrt(1-x^2-y^2)", TAU / 3.0),
            ("1/sqrt(1-x^2-y^2)", TAU),
        ],
    );
    assert_all_right(
        &rectangle(0.0, 0.0, 1.0),
        &[("1/(1-x*y)", PI * PI / 6.0), ("log(x)/sqrt(x)", -4.0), ("x^-0.9", 10.0)],
    );
    assert_all_right(
        &polygon(&[(0.0, 0.0), (1.0, 0.0), (0.0, 1.0)]),
        &[("1/sqrt(x*y*(1-x-y))", TAU)],
    );
    assert_all_right(&Square, &[("log(abs(x-y))", 4.0 * LN_2 - 6.0)]);
}

#[test]
fn integrands_that_are_undefined_in_a_hole_or_only_seem_singular() {
    assert_all_right(
        &Annulus::default(),
        &[("1/(x^2+y^2)", TAU * LN_2), ("sqrt(x^2+y^2-0.25)", TAU / 3.0 * 0.75_f64.powf(1.5))],
    );
    assert_all_right(&Disk::default(), &[("sin(abs(z))/abs(z)", TAU * (1.0 - 1_f64.cos()))]);
    let sine_integral =
        GaussLegendre::new(20.try_into().unwrap()).integrate(0.0, 1.0, |x| x.sin() / x);
    assert_all_right(&Square, &[("(1-cos(x))/x^2", 4.0 * (sine_integral + 1_f64.cos() - 1.0))]);
}

#[test]
fn a_singularity_just_outside_is_not_taken_for_one_on_the_boundary() {
    let domain = rectangle(0.0, 0.0, 1.0);
    for (variable, gap) in ["x", "y"]
        .into_iter()
        .flat_map(|name| [1e-8, 1e-11, 1e-13, 1e-14_f64].map(|gap| (name, gap)))
    {
        let estimate =
            integrate(&domain, &format!("1/sqrt({variable} + {gap:e})")).unwrap().estimate;
        assert_close(
            estimate.value,
            2.0 * ((1.0 + gap).sqrt() - gap.sqrt()),
            estimate.error_indicator,
        );
        assert!(estimate.converged || gap < 1e-12);
    }
}

#[test]
fn a_narrow_peak_is_found_wherever_it_is() {
    let mut rng = fastrand::Rng::with_seed(11);
    let backgrounds = [("0", 0.0), ("cos(3*x)", 4.0 * 3_f64.sin() / 3.0), ("abs(x-y)", 8.0 / 3.0)];
    for round in 0..30 {
        let x = 1.99 * (rng.f64() - 0.5);
        let y = if round % 5 == 0 { x } else { 1.99 * (rng.f64() - 0.5) };
        let peaks = [
            (format!("exp(-1e8*((x-({x}))^2 + (y-({y}))^2))"), PI),
            (format!("1/(1 + 1e8*abs(z-({x})-({y})*i)^2)^6"), PI / 5.0),
            (format!("1/(cosh(1e4*(x-({x})))*cosh(1e4*(y-({y}))))^2"), 4.0),
            (format!("step(1e-4 - hypot(x-({x}), y-({y})))"), PI),
        ];
        let (peak, mass) = &peaks[round % 4];
        let (background, rest) = backgrounds[round % 3];
        assert_all_right(&Square, &[(&format!("{background} + 1e6*{peak}"), rest + mass / 100.0)]);
    }
}

#[test]
fn ridges_slivers_and_crossings_are_found() {
    let root_pi = PI.sqrt();
    assert_all_right(
        &Square,
        &[
            ("exp(-1e8*((x-1)^2 + (y-1)^2))", PI / 4.0 * 1e-8),
            ("exp(-1e8*(x-y)^2)", 2e-4 * root_pi - 1e-8),
            ("exp(-1e8*(x-0.3)^2)", 2e-4 * root_pi),
            ("exp(-1e8*(abs(z)-0.5)^2)", 1e-4 * PI * root_pi),
            ("exp(-1e10*(x-0.3)^2 - 100*y^2)", 1e-6 * PI),
            ("exp(-1e8*(x-y)^2)*exp(-1e8*(x+y-0.3)^2)", PI / 2.0 * 1e-8),
            ("step(x-0.25)*step(y-0.25)*step(0.5 + 2^-13 - x - y)", 0.5_f64.powi(27)),
            ("erf(1e4*(x-0.25)) - erf(1e4*(x - 0.25 - 2^-13))", 0.5_f64.powi(11)),
        ],
    );
}

#[test]
fn a_divergent_integral_is_refused_with_its_place() {
    let cases = [
        ("1/(x^2+y^2)", "near (0, 0)"),
        ("1/abs(z-0.3-0.2i)^3", "near (0.3, 0.2)"),
        ("1 + 1e-9/abs(z)^2", "near (0, 0)"),
        ("1/abs(z)^2/(1-log(abs(z)))", "near (0, 0)"),
        // These two have principal values, and the second has iterated integrals.
        ("1/(x-0.25)", "near (0.25, "),
        ("(x^2-y^2)/abs(z)^4", "near (0, 0)"),
        ("1/(1-x^2-y^2)", "near ("),
    ];
    for (formula, place) in cases {
        for tolerance in [1e-2, TOLERANCE] {
            let result = Cubature::on(&Disk::default())
                .tolerance(tolerance)
                .integrate(&formula.parse().unwrap());
            assert_refused(result, &["diverges", place]);
        }
    }
    assert_cause(integrate(&Square, "max(z, 0)"), Cause::Undefined);
}

#[test]
fn a_formula_that_loses_its_digits_says_so() {
    let integral = integrate(&rectangle(0.0, 0.0, 1e-9), "(1-cos(x))/x^2").unwrap();
    assert!(!integral.estimate.converged && integral.shortfall.unwrap().contains("rounding"));
    assert_close(integral.estimate.value, 0.5e-18, integral.estimate.error_indicator);
}

#[test]
fn position_and_scale_do_not_matter() {
    assert_all_right(
        &rectangle(5e5, 5e6, 200.0),
        &[
            ("exp(-((x-500100)^2 + (y-5000100)^2)/2500)", 2500.0 * PI * libm::erf(2.0).powi(2)),
            ("abs(x-500100)", 2e6),
        ],
    );
    for side in [1e-40, 1e30] {
        assert_all_right(&rectangle(0.0, 0.0, side), &[("1/abs(z)", 2.0 * side * 1_f64.asinh())]);
    }
}

/// ∬ max(0, height) dA over an anticlockwise polygon, for a linear `height`, by clipping.
fn volume_under(vertices: &[Complex64], height: impl Fn(Complex64) -> f64) -> f64 {
    let mut clipped = vec![];
    for (a, b) in edges(vertices) {
        clipped.extend((height(a) > 0.0).then_some(a));
        clipped.extend(
            ((height(a) > 0.0) != (height(b) > 0.0))
                .then(|| a + (b - a) * (height(a) / (height(a) - height(b)))),
        );
    }
    edges(&clipped).map(|(a, b)| (a.conj() * b).im / 2.0 * height((a + b) / 3.0)).sum()
}

/// ∬ dA/|z − center| over an anticlockwise polygon.
fn plate_potential(vertices: &[Complex64], center: Complex64) -> f64 {
    let edge = |(a, b): (Complex64, Complex64)| {
        let [a, b] = [a, b].map(|end| (end - center) * (b - a).conj() / (b - a).norm());
        if a.im == 0.0 {
            0.0
        } else {
            -a.im * ((b.re / a.im.abs()).asinh() - (a.re / a.im.abs()).asinh())
        }
    };
    edges(vertices).map(edge).sum()
}

#[test]
fn random_kinks_and_singular_points_on_random_polygons() {
    let mut rng = fastrand::Rng::with_seed(12);
    for (seed, count) in (0..).zip([3, 5, 9, 30, 200, 5000]) {
        let vertices = jagged(count, seed);
        let domain = Loop::polygon(vertices.clone());
        let [a, b, level] = [(); 3].map(|()| rng.f64() - 0.5);
        let level = level * a.hypot(b) / 2.0;
        let volume = volume_under(&vertices, |z| a * z.re + b * z.im + level);
        assert_all_right(&domain, &[(&format!("max(0, {a}*x + {b}*y + {level})"), volume)]);
        let ramp = |x: f64, y: f64| (a * x + b * y + level).max(0.0);
        assert_right(Cubature::on(&domain).integrate_function(ramp), volume, "a ramp");

        let center = [c(a, b), vertices[1], (vertices[0] + vertices[1]) / 2.0][seed as usize % 3];
        assert_all_right(
            &domain,
            &[(&format!("1/abs(z - ({center}))"), plate_potential(&vertices, center))],
        );
    }
}

#[test]
fn a_kernel_multiplies_the_integrand() {
    let disk = Disk::default();
    let log = Log::at(c(0.0, 0.0));
    let with_log = Cubature::on(&disk).kernel(&log);
    assert_right(with_log.integrate(&"abs(z) + 0*x".parse().unwrap()), -TAU / 9.0, "a formula");
    assert_right(with_log.integrate_function(f64::hypot), -TAU / 9.0, "a closure");
    // Only the mass nearer the centre than the target pulls on it.
    let cauchy = Cauchy::at(c(0.3, 0.4));
    let pull = Cubature::on(&disk).kernel(&cauchy).integrate(&"abs(z)".parse().unwrap()).unwrap();
    assert_close(pull.estimate.value, -TAU / 24.0 / c(0.3, 0.4), 1e-10);
}

#[test]
fn closures_may_have_breaks_and_singularities() {
    let square = Cubature::on(&Square);
    let disk = Disk::default();
    let disk = Cubature::on(&disk);
    let within = |size: f64| f64::from(size < 0.5);
    assert_right(
        square.integrate_function(|x, y| within((x - 0.1).hypot(y + 0.2))),
        PI / 4.0,
        "a disk",
    );
    let rhombus = |x: f64, y: f64| within((x - 0.1).abs() + 2.0 * (y - 0.3 * x).abs());
    assert_right(square.integrate_function(rhombus), 0.25, "a rhombus");
    assert_right(square.integrate_function(|x, y| (x - y).abs().ln()), 4.0 * LN_2 - 6.0, "a line");
    assert_right(disk.integrate_function(|x, y| 1.0 / x.hypot(y)), TAU, "a point");
    assert_right(disk.integrate_function(|x, y| (1.0 - x * x - y * y).sqrt()), TAU / 3.0, "a dome");
    assert_refused(
        disk.integrate_function(|x, y| 1.0 / (x * x + y * y)),
        &["diverges near (0, 0)"],
    );
    let principal_value = square.integrate_function(|x, y| (x * x - y * y) / x.hypot(y).powi(4));
    assert!(principal_value.is_err() || !principal_value.unwrap().estimate.converged);
}

#[test]
fn batches_are_large_and_a_failing_closure_is_soon_left_alone() {
    let starfish = Starfish::default();
    let mut sizes = vec![];
    let integral = Cubature::on(&starfish).integrate_batches(|_, ys, values| {
        sizes.push(ys.len());
        values.iter_mut().zip(ys).for_each(|(value, y)| *value = y.abs().into());
    });
    let evaluations = integral.unwrap().estimate.nodes;
    assert_eq!(sizes.iter().sum::<usize>(), evaluations);
    assert!(evaluations > 1000 * sizes.len());

    for good_calls in [0, 1, 5, 40] {
        let mut calls = 0;
        let result = Cubature::on(&starfish).integrate_batches(|_, ys, values| {
            calls += 1;
            if calls <= good_calls {
                values.iter_mut().zip(ys).for_each(|(value, y)| *value = y.abs().into());
            }
        });
        assert_cause(result, Cause::Undefined);
        assert!(calls < good_calls + 20, "{calls} calls");
    }
}

#[test]
fn the_command_names_the_route_and_fails_on_divergence() {
    let sandbox = Sandbox::new();
    let json = sandbox.run("integrate disk exp(-x^2-y^2)*(1+x) --json").succeeds().json();
    assert_eq!((json["route"].as_str(), json["value"][1].as_f64()), (Some("area"), Some(0.0)));
    assert_close(json["value"][0].as_f64().unwrap(), PI * (1.0 - (-1_f64).exp()), 1e-13);
    sandbox.run("integrate disk 1/(x^2+y^2)").fails(1, &["diverges near (0, 0)"]);
    sandbox.run("integrate disk abs(x) --margin 0.1").fails(0, &["only --tol"]);
}
