//! Gradients of fields, and fields of many bodies.

use crate::common::*;
use aaa_cubature::domains::{Disk, LShape, Starfish};
use aaa_cubature::{Boundary, Complex64, Field, FieldBuilder, Formula, Loop};
use std::f64::consts::PI;

fn rectangle(low: Complex64, high: Complex64) -> Loop {
    Loop::polygon([low, c(high.re, low.im), high, c(low.re, high.im)])
}

/// The unit square as `n` × `n` cells.
fn squares(n: usize) -> Vec<Loop> {
    let at = |j: usize, k: usize| c(j as f64, k as f64) / n as f64;
    (0..n * n)
        .map(|cell| rectangle(at(cell % n, cell / n), at(cell % n + 1, cell / n + 1)))
        .collect()
}

fn builders(domain: &dyn Boundary) -> [FieldBuilder<'_>; 2] {
    [Field::log(domain), Field::cauchy(domain)]
}

#[test]
fn a_gradient_is_the_limit_of_differences_for_every_kernel_and_density() {
    let starfish = Starfish::default();
    let targets = [c(-0.4, -0.3), c(1.5, 0.7), c(0.6, 0.62), c(30.0, -8.0)];
    for domain in [&LShape as &dyn Boundary, &starfish] {
        for density in [
            "2 - i",
            "x*y + 1",
            "x + i*y^2",
            "exp(z)",
            "1/(z - 1.4)",
            "exp(-x^2-2*y^2)",
            "exp(i*x - y^2)",
        ] {
            let formula: Formula = density.parse().unwrap();
            for builder in builders(domain) {
                let field = builder.density(&formula).tolerance(1e-12).fit().unwrap();
                for (&target, gradient) in targets.iter().zip(field.gradient(&targets).unwrap()) {
                    for (slope, step) in gradient.into_iter().zip([c(1e-3, 0.0), c(0.0, 1e-3)]) {
                        let across =
                            |k: f64| field.at(target + step * k) - field.at(target - step * k);
                        let quotient =
                            (across(1.0) * 45.0 - across(2.0) * 9.0 + across(3.0)) / 60e-3;
                        assert!(
                            (slope - quotient).norm() < 2e-8,
                            "{density} at {target}: {slope} {quotient}"
                        );
                    }
                }
            }
        }
    }
}

/// With the density |z|², the Cauchy field of the unit disk is −π/2ξ outside and −πξξ̄²/2 inside.
#[test]
fn on_a_curve_the_gradient_is_the_limit_from_outside() {
    let disk = Disk::default();
    let field = Field::cauchy(&disk).density(&"x^2 + y^2".parse().unwrap()).fit().unwrap();
    for radius in [1.0, 1.0 + 1e-12, 1.0 - 1e-12, 0.5] {
        let targets: Vec<_> =
            (0..50).map(|k| Complex64::from_polar(radius, f64::from(k))).collect();
        for (z, [by_x, _]) in targets.iter().zip(field.gradient(&targets).unwrap()) {
            let inside = -PI * (z.conj() * z.conj() / 2.0 + z.norm_sqr());
            assert_close(by_x, if radius >= 1.0 { PI / 2.0 / (z * z) } else { inside }, 1e-11);
        }
    }
}

#[test]
fn sides_and_corners_of_cells_have_their_stated_limits() {
    let cells = squares(4);
    let uniform = Field::cauchy_of_bodies(&cells, &[1.0; 16]).fit().unwrap();
    let whole = rectangle(c(0.0, 0.0), c(1.0, 1.0));
    // A density that is not known to be constant has no closed form.
    let fitted = Field::cauchy(&whole).analytic_density(|_| c(1.0, 0.0)).fit().unwrap();
    let targets = [c(0.25, 0.0), c(0.3, 0.0), c(0.5, 1.0), c(1.0, 0.75), c(0.5, 0.5), c(0.25, 0.6)];
    let nearby = [
        c(0.25, -1e-12),
        c(0.3, -1e-12),
        c(0.5, 1.0 + 1e-12),
        c(1.0 + 1e-12, 0.75),
        c(0.5, 0.5),
        c(0.25, 0.6),
    ];
    for field in [&uniform, &fitted] {
        for (ours, limit) in
            field.gradient(&targets).unwrap().iter().zip(fitted.gradient(&nearby).unwrap())
        {
            (0..2).for_each(|k| assert_close(ours[k], limit[k], 1e-10));
        }
        assert!(
            field
                .gradient(&[c(1.0, 1.0), c(f64::NAN, 0.0)])
                .unwrap()
                .as_flattened()
                .iter()
                .all(|slope| slope.re.is_nan() && slope.im.is_nan())
        );
    }
    let numbers: Vec<f64> = (0..16).map(|k| f64::from(k * k + 1)).collect();
    let varied = Field::cauchy_of_bodies(&cells, &numbers).fit().unwrap();
    let found = varied
        .gradient(&[
            c(0.25, 0.6),
            c(0.25 + 1e-13, 0.6),
            c(0.6, 0.5),
            c(0.6, 0.5 + 1e-13),
            c(0.25, 0.0),
        ])
        .unwrap();
    assert_close(found[0][0], found[1][0], 1e-10);
    assert_close(found[2][1], found[3][1], 1e-10);
    assert!(found[4][0].is_nan());
}

#[test]
fn a_mesh_is_the_sum_of_its_bodies_near_and_far() {
    let mut rng = fastrand::Rng::with_seed(22);
    let mut bodies = squares(40);
    bodies.extend([
        Loop::circle(c(0.5, 0.5), 0.3),
        Loop::polygon(jagged(300, 1)),
        Loop::polygon(jagged(9, 2)),
    ]);
    let numbers: Vec<f64> = bodies.iter().map(|_| rng.f64() - 0.3).collect();
    let targets: Vec<_> = (0..40)
        .map(|k| c(rng.f64(), rng.f64()) * 1.5_f64.powi(k % 20) / 2.0)
        .chain([c(0.5, 0.5)])
        .collect();
    for (k, builder) in
        [Field::log_of_bodies(&bodies, &numbers), Field::cauchy_of_bodies(&bodies, &numbers)]
            .into_iter()
            .enumerate()
    {
        let field = builder.fit().unwrap();
        let matrix = field.matrix(&targets).unwrap();
        assert!(field.converged());
        for (j, value) in field.evaluate(&targets).into_iter().enumerate() {
            let sum: Complex64 = numbers
                .iter()
                .zip(matrix.chunks(targets.len()))
                .map(|(number, row)| row[j] * number)
                .sum();
            assert_close(value, sum, 1e-13);
        }
        for body in [0, 777, bodies.len() - 1] {
            let fitted = builders(&bodies[body])
                .into_iter()
                .nth(k)
                .unwrap()
                .analytic_density(|_| c(1.0, 0.0))
                .fit()
                .unwrap();
            for (ours, theirs) in
                matrix[body * targets.len()..].iter().zip(fitted.evaluate(&targets))
            {
                assert_close(ours / theirs, 1.0, 1e-10);
            }
        }
    }
    assert_refused(Field::log_of_bodies(&bodies, &[1.0]).fit(), &["one for each"]);
}

#[test]
fn the_command_takes_a_large_model_and_tells_of_a_corner() {
    let sandbox = Sandbox::new();
    let cell = |k: i32| format!("> 100\n{0} 0\n{1} 0\n{1} 1\n{0} 1\n", k, k + 1);
    sandbox.write("layer.gmt", (0..12_000).map(cell).collect::<String>());
    sandbox.write("whole.gmt", "0 0\n12000 0\n12000 1\n0 1\n");
    let [cells, whole] = ["layer.gmt --per-body header", "whole.gmt --density 100"].map(|model| {
        let run =
            sandbox.run(&format!("field {model} --kernel cauchy --gradient --grid 0,6000,3,0,0,1"));
        run.fails(3, &["infinite at the corner (0, 0)"]);
        assert!(
            run.out.starts_with("x,y,re,im,dx_re,dx_im,dy_re,dy_im\n")
                && run.out.lines().nth(1).unwrap().ends_with("NaN")
        );
        run.out
            .lines()
            .nth(2)
            .unwrap()
            .split(',')
            .map(|cell| cell.parse().unwrap())
            .collect::<Vec<f64>>()
    });
    cells.into_iter().zip(whole).for_each(|(a, b)| assert_close(a, b, 1e-10));
}

/// The figures are those of `gmt talwani2d -Fv` in GMT 6.4.0, in Eötvös.
#[test]
fn the_vertical_gradient_is_that_of_talwani2d() {
    let bodies = [
        polygon(&[(-4000.0, 1000.0), (4000.0, 1200.0), (3000.0, 3000.0), (-3500.0, 2500.0)]),
        polygon(&[(0.0, 300.0), (1500.0, 500.0), (200.0, 900.0)]),
    ];
    let theirs =
        [-8.32166906576233, 24.3263952919326, 7.71266681494354, 25.6282749786381, -7.0071688570484];
    let stations = [-2, -1, 0, 1, 2].map(|k| c(2500.0 * f64::from(k), 0.0));
    let builder = || Field::cauchy_of_bodies(&bodies, &[250.0, -400.0]);
    for builder in [builder(), builder().smooth_density(|_, _| 1.0)] {
        let field = builder.fit().unwrap();
        let matrix = field.gradient_matrix(&stations).unwrap();
        for (k, [_, by_y]) in field.gradient(&stations).unwrap().into_iter().enumerate() {
            for slope in [by_y, matrix[k][1] * 250.0 - matrix[5 + k][1] * 400.0] {
                assert_close(-2e9 * 6.6743e-11 * slope.im, theirs[k], 1e-12);
            }
        }
    }
}

#[test]
fn a_body_whose_number_is_zero_still_has_its_side() {
    let stack = [rectangle(c(0.0, 0.0), c(1.0, 1.0)), rectangle(c(0.0, 1.0), c(1.0, 2.0))];
    for density in ["1", "exp(x)"] {
        let field = Field::cauchy_of_bodies(&stack, &[0.0, 1.0])
            .density(&density.parse().unwrap())
            .fit()
            .unwrap();
        let found = field.gradient(&[c(0.5, 1.0), c(0.5, 1.0 + 1e-13)]).unwrap();
        assert_close(found[0][1], found[1][1], 1e-11);
    }
}

/// The sum of each body's field when it is alone.
fn assert_sum_of_bodies(bodies: &[Loop], density: &str, own_density: impl Fn(usize) -> String) {
    let (ones, targets) = (vec![1.0; bodies.len()], [c(0.5, 0.5), c(0.26, 0.0), c(-3.0, 9.0)]);
    for (k, builder) in
        [Field::log_of_bodies(bodies, &ones), Field::cauchy_of_bodies(bodies, &ones)]
            .into_iter()
            .enumerate()
    {
        let field = builder.density(&density.parse().unwrap()).tolerance(1e-11).fit().unwrap();
        assert!(field.converged(), "{density}");
        let alone = |(number, body): (usize, &Loop)| {
            let builder = builders(body).into_iter().nth(k).unwrap().tolerance(1e-13);
            builder.density(&own_density(number).parse().unwrap()).fit().unwrap()
        };
        let fields: Vec<_> = bodies.iter().enumerate().map(alone).collect();
        for target in targets {
            assert_close(
                field.at(target),
                fields.iter().map(|one| one.at(target)).sum::<Complex64>(),
                1e-11,
            );
        }
    }
}

#[test]
fn a_density_need_be_smooth_only_on_each_body() {
    let layered = |cell: usize| if cell < 8 { "x*(0.5 - y)".into() } else { "0".into() };
    assert_sum_of_bodies(&squares(4), "x*abs(y - 0.5)*(y < 0.5)", layered);
    // The box around each holds a singularity, or far larger values than the body does.
    let wedges =
        [1.0, -1.0].map(|sign| polygon(&[(sign, -0.2), (sign, sign), (-0.2 * sign, sign)]));
    let disks = [0.0, 1e-3].map(|x| Loop::circle(c(x, 0.0), 1.0));
    for (bodies, density) in [(&wedges, "1/z"), (&wedges, "1/abs(z)"), (&disks, "(x^2 + y^2)^20")] {
        assert_sum_of_bodies(bodies, density, |_| density.into());
    }
    let with = |density: &str| {
        Field::log_of_bodies(&squares(4), &[1.0; 16]).density(&density.parse().unwrap()).fit()
    };
    assert_refused(with("1/(z - 0.3 - 0.1i)"), &["body 2", "pole"]);
    assert_refused(with("1 + exp(-1e12*abs(z - 0.3 - 0.1i)^2)"), &["body 2", "narrow peak"]);
}

#[test]
fn thousands_of_cells_take_a_wave_each_but_not_many() {
    let (cells, ones) = (squares(46), [1.0; 46 * 46]);
    let with = |density: &str| {
        Field::cauchy_of_bodies(&cells, &ones).density(&density.parse().unwrap()).fit()
    };
    let mass = with("sin(46*pi*x)^2*sin(46*pi*y)^2").unwrap().at(c(1e9, 0.5)) * (0.5 - 1e9);
    assert_close(mass, 0.25, 1e-13);
    assert_refused(with("cos(4000*x)"), &["2000 bodies", "smaller cells"]);
}

#[test]
fn thousands_of_bodies_may_be_curved_or_have_many_sides() {
    let center = |k: u32| c(3.0 * f64::from(k % 50), 3.0 * f64::from(k / 50));
    let corners =
        |k: u32| (0..130).map(move |j| center(k) + Complex64::cis(PI * f64::from(j) / 65.0));
    let body = |k: u32| {
        if k.is_multiple_of(2) { Loop::circle(center(k), 1.0) } else { Loop::polygon(corners(k)) }
    };
    let bodies: Vec<_> = (0..2100).map(body).collect();
    let target = c(0.3, 0.4);
    let area = |k: u32| if k.is_multiple_of(2) { PI } else { 65.0 * (PI / 65.0).sin() };
    let others: Complex64 = (1..2100).map(|k| area(k) / (center(k) - target)).sum();
    let field = Field::cauchy_of_bodies(&bodies, &[1.0; 2100]).fit().unwrap();
    assert_close(field.at(target), others - PI * target.conj(), 1e-12);
}

#[test]
fn a_target_on_both_sides_of_a_thin_wedge_is_in_one_cell() {
    let (apex, whole) = ((1.0, 1.0), rectangle(c(0.0, 0.0), c(2.0, 2.0)));
    let mut rng = fastrand::Rng::with_seed(1);
    let mut target = || c(1.0 - 1e-15 * rng.f64(), 1.0 - 10_f64.powf(-13.5 + 2.5 * rng.f64()));
    let targets: Vec<_> = (0..200).map(|_| target()).collect();
    // With the top at 1, the apex is in the middle of a side of the last cell.
    for (density, top) in [("1", 1.5), ("1", 1.0), ("exp(x - y)", 1.5), ("exp(x - y)", 1.0)] {
        let cells = [
            polygon(&[(0.0, 0.0), (0.97, 0.0), apex, (top, 2.0), (0.0, 2.0)]),
            polygon(&[(0.97, 0.0), (1.0, 0.0), apex]),
            polygon(&[(1.0, 0.0), (2.0, 0.0), (2.0, 2.0), (top, 2.0), apex]),
        ];
        let formula: Formula = density.parse().unwrap();
        let [cut, uncut] = [Field::cauchy_of_bodies(&cells, &[1.0; 3]), Field::cauchy(&whole)]
            .map(|builder| builder.density(&formula).fit().unwrap().gradient(&targets).unwrap());
        for (k, (a, b)) in cut.iter().zip(&uncut).enumerate() {
            let error = (a[0] - b[0]).norm() + (a[1] - b[1]).norm();
            assert!(error < 1e-8, "{density}, {top} at {}: {a:?} for {b:?}", targets[k]);
        }
    }
}
