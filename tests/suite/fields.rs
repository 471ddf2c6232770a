//! Potential fields against closed forms, at every kind of target.

use crate::common::*;
use aaa_cubature::domains::{Annulus, Disk, Ellipse, Square, Starfish};
use aaa_cubature::kernels::{Cauchy, Log};
use aaa_cubature::{Antiderivative, Boundary, Cause, Complex64, Cubature, Field, Loop};
use std::f64::consts::PI;

/// The logarithmic potential and the Cauchy integral.
type Both = [Complex64; 2];

fn fields(boundary: &dyn Boundary, density: &str) -> [Field; 2] {
    let fields = [Field::log(boundary), Field::cauchy(boundary)]
        .map(|builder| builder.density(&density.parse().unwrap()).tolerance(1e-12).fit().unwrap());
    assert!(fields.iter().all(Field::converged));
    fields
}

/// Targets on the boundary, at its vertices, at 10⁻¹ to 10⁻¹⁰ on both sides of these, and all around.
fn targets(boundary: &dyn Boundary) -> Vec<Complex64> {
    let mut rng = fastrand::Rng::with_seed(31);
    let mut targets: Vec<_> = (0..600)
        .map(|k| c(rng.f64() - 0.5, rng.f64() - 0.5) * if k % 4 == 0 { 16.0 } else { 4.0 })
        .collect();
    for piece in boundary.loops().iter().flat_map(Loop::pieces) {
        for (point, tangent) in [0.0, 0.0875, 0.5, 0.81].map(|t| piece.at(t)) {
            let distances = (1..=10).flat_map(|k| [10_f64.powi(-k), -10_f64.powi(-k)]).chain([0.0]);
            targets.extend(
                distances.map(|distance| point + tangent / tangent.norm() * c(0.3, 1.0) * distance),
            );
        }
    }
    targets
}

#[track_caller]
fn assert_fields(fields: &[Field; 2], targets: &[Complex64], exact: impl Fn(Complex64) -> Both) {
    let exact: Vec<Both> = targets.iter().map(|&z| exact(z)).collect();
    for (k, field) in fields.iter().enumerate() {
        for ((z, found), exact) in targets.iter().zip(field.evaluate(targets)).zip(&exact) {
            assert!(
                (found - exact[k]).norm() < 1e-11,
                "kernel {k} at {z}: {found} is not {}",
                exact[k]
            );
        }
    }
}

fn disk(radius: f64, z: Complex64) -> Both {
    let area = PI * radius * radius;
    if z.norm() < radius {
        [(area * radius.ln() + (PI * z.norm_sqr() - area) / 2.0).into(), -PI * z.conj()]
    } else {
        [(area * z.norm().ln()).into(), -area / z]
    }
}

fn rectangle(low: Complex64, high: Complex64, z: Complex64) -> Both {
    let primitive = |x: f64, y: f64| {
        let (x, y) = (x - z.re, y - z.im);
        let log = (x * x + y * y).max(f64::MIN_POSITIVE).ln();
        let turn = |a: f64, b: f64| if a == 0.0 { 0.0 } else { a * (b / a).atan() };
        [
            ((x * y * (log - 3.0) + x * turn(x, y) + y * turn(y, x)) / 2.0).into(),
            c(y * log / 2.0 + turn(x, y), -x * log / 2.0 - turn(y, x)),
        ]
    };
    [0, 1].map(|k| {
        primitive(high.re, high.im)[k]
            - primitive(low.re, high.im)[k]
            - primitive(high.re, low.im)[k]
            + primitive(low.re, low.im)[k]
    })
}

fn plus(a: Both, sign: f64, b: Both) -> Both {
    [a[0] + sign * b[0], a[1] + sign * b[1]]
}

#[test]
fn the_disk_and_the_annulus() {
    assert_fields(
        &fields(&Disk::default(), "1"),
        &[targets(&Disk::default()), vec![c(0.0, 0.0)]].concat(),
        |z| disk(1.0, z),
    );
    let annulus = Annulus::default();
    let nodes = Cubature::on(&annulus).tolerance(5e-13).fit().unwrap().nodes().to_vec();
    assert_fields(
        &fields(&annulus, "1"),
        &[targets(&annulus), nodes, vec![c(0.0, 0.0)]].concat(),
        |z| plus(disk(1.0, z), -1.0, disk(0.5, z)),
    );
}

#[test]
fn separate_parts_and_an_island_in_a_hole() {
    let circles = [
        (c(-1.0, 0.0), 0.9, 1.0),
        (c(-1.0, 0.1), 0.5, -1.0),
        (c(-1.0, 0.1), 0.2, 1.0),
        (c(1.0, 0.5), 0.4, 1.0),
    ];
    let boundary: Vec<_> =
        circles.iter().map(|&(center, radius, _)| Loop::circle(center, radius)).collect();
    let exact = |z| {
        circles.iter().fold(Both::default(), |sum, &(center, radius, sign)| {
            plus(sum, sign, disk(radius, z - center))
        })
    };
    assert_fields(&fields(&boundary, "1"), &targets(&boundary), exact);
}

#[test]
fn the_ellipse() {
    let (a, b) = (1.0, 0.6);
    let exact = |z: Complex64| {
        let log = if (z.re / a).hypot(z.im / b) < 1.0 {
            let inner = (b * z.re * z.re + a * z.im * z.im) / (a + b)
                + a * b * (f64::ln((a + b) / 2.0) - 0.5);
            return [(PI * inner).into(), -PI * (z.conj() - z * (a - b) / (a + b))];
        } else {
            z + z * (1.0 - (a * a - b * b) / (z * z)).sqrt()
        };
        [(PI * a * b * ((log / 2.0).ln() + z / log - 0.5).re).into(), -2.0 * PI * a * b / log]
    };
    assert_fields(&fields(&Ellipse::default(), "1"), &targets(&Ellipse::default()), exact);
}

#[test]
fn the_square() {
    assert_fields(
        &fields(&Square, "1"),
        &[targets(&Square), vec![c(0.0, 0.0), c(0.5, 0.5)]].concat(),
        |z| rectangle(c(-1.0, -1.0), c(1.0, 1.0), z),
    );
}

#[test]
fn a_comb_with_many_corners_bays_and_a_hole() {
    let teeth = || (0..8).map(|k| (f64::from(k) * 0.25 - 1.0, 0.3 + 0.1 * f64::from(k)));
    let top: Vec<_> = teeth()
        .flat_map(|(x, height)| [(x, 0.0), (x, height), (x + 0.125, height), (x + 0.125, 0.0)])
        .collect();
    let comb = vec![
        polygon(&[&top[..], &[(1.0, 0.0), (1.0, -1.0), (-1.0, -1.0)]].concat()),
        polygon(&[(-0.5, -0.75), (0.5, -0.75), (0.5, -0.25), (-0.5, -0.25)]),
    ];
    let exact = |z| {
        let back = plus(
            rectangle(c(-1.0, -1.0), c(1.0, 0.0), z),
            -1.0,
            rectangle(c(-0.5, -0.75), c(0.5, -0.25), z),
        );
        teeth().fold(back, |sum, (x, height)| {
            plus(sum, 1.0, rectangle(c(x, 0.0), c(x + 0.125, height), z))
        })
    };
    assert_fields(&fields(&comb, "1"), &targets(&comb), exact);
}

#[test]
fn the_papers_four_targets() {
    let known = [
        (
            c(0.2, 0.1),
            [
                c(-1.6889403790961888, -0.17221082099613827),
                c(2.8264838761708893, 0.4961966839423512),
            ],
        ),
        (
            c(0.598941989605479, 0.33079708533836094),
            [c(-1.4989713777399347, -0.4822563492394113), c(0.235982191210577, 1.9411170196646745)],
        ),
        (
            c(0.6333127883642693, 0.42470474313410583),
            [
                c(-1.2125672447175624, -0.5538431531535152),
                c(-0.44960628291498004, 2.09222978099606),
            ],
        ),
        (
            c(0.6195644688607532, 0.3871416800158079),
            [c(-1.3320698800805586, -0.5286825800157853), c(-0.312161436262806, 2.191397310091599)],
        ),
    ];
    assert_fields(&fields(&Starfish::default(), "exp(z)"), &known.map(|(z, _)| z), |z| {
        known.iter().find(|(at, _)| *at == z).unwrap().1
    });
}

#[test]
fn other_densities_agree_with_a_rule_for_each_target() {
    let pierced = vec![Loop::polygon(jagged(30, 2)), Loop::circle(c(0.0, 0.0), 0.4)];
    let cases: [(&dyn Boundary, &str); 5] = [
        (&Starfish::default(), "x^2*y + i*y - 1"),
        (&Annulus::default(), "exp(z)/z"),
        (&Square, "cos(z)"),
        (&pierced, "1/z + z"),
        (&pierced, "x*y + 2"),
    ];
    for (boundary, density) in cases {
        let by_rule = |kernel: &dyn Antiderivative| {
            Cubature::on(boundary)
                .kernel(kernel)
                .margin(0.2)
                .tolerance(1e-13)
                .integrate(&density.parse().unwrap())
                .unwrap()
                .estimate
                .value
        };
        let all = targets(boundary);
        let some: Vec<_> = all.iter().step_by(all.len() / 10).copied().collect();
        assert_fields(&fields(boundary, density), &some, |z| {
            [by_rule(&Log::at(z)), by_rule(&Cauchy::at(z))]
        });
    }
}

#[test]
fn a_gaussian_density_on_the_disk() {
    // Each ring acts outside it like a point, and not at all inside.
    let mass_within = |r: f64| -PI * (-r * r).exp_m1();
    let gauss = gauss_quad::GaussLegendre::new(30.try_into().unwrap());
    let exact = |z: Complex64| {
        let r = z.norm().min(1.0);
        let log = mass_within(1.0) * z.norm().max(1.0).ln()
            - gauss.integrate(r, 1.0, |s| mass_within(s) / s);
        [log.into(), -mass_within(r) / z]
    };
    let disk = Disk::default();
    let by_formula = fields(&disk, "exp(-x^2-y^2)");
    assert_fields(&by_formula, &targets(&disk), exact);
    assert!(by_formula[0].evaluate(&targets(&disk)).iter().all(|value| value.im == 0.0));
    let by_closure = [Field::log(&disk), Field::cauchy(&disk)].map(|builder| {
        builder.smooth_density(|x, y| (-x * x - y * y).exp()).tolerance(1e-12).fit().unwrap()
    });
    assert_fields(&by_closure, &targets(&disk), exact);
}

#[test]
fn smooth_densities_agree_with_an_integral_over_the_area() {
    let pierced = vec![Loop::polygon(jagged(9, 2)), Loop::circle(c(0.0, 0.0), 0.4)];
    let cases: [(&dyn Boundary, &str); 3] = [
        (&Starfish::default(), "sin(5*x)*cos(3*y)"),
        (&Square, "exp(2i*x - y)*x"),
        (&pierced, "1/abs(z) + i*cos(y)"),
    ];
    for (boundary, density) in cases {
        let over_area = |kernel: String| value(boundary, &format!("({density})*{kernel}"));
        let fields = fields(boundary, density);
        let all = targets(boundary);
        for &z in all.iter().step_by(all.len() / 5).chain(&[c(7.0, -3.0)]) {
            let log = over_area(format!("log(abs(z-({z})))"));
            let cauchy = over_area(format!("conj(z-({z}))/abs(z-({z}))^2"));
            assert_close(fields[0].at(z), log, 1e-10);
            assert_close(fields[1].at(z), cauchy, 1e-10);
        }
    }
}

#[test]
fn a_smooth_density_is_as_accurate_near_the_boundary_as_a_polynomial() {
    let pierced = vec![Loop::polygon(jagged(30, 2)), Loop::circle(c(0.0, 0.0), 0.4)];
    let boundaries: [&dyn Boundary; 3] = [&Starfish::default(), &Square, &pierced];
    for boundary in boundaries {
        let polynomial = fields(boundary, "x^2*y + i*y - 1");
        let sampled = [Field::log(boundary), Field::cauchy(boundary)].map(|builder| {
            builder.smooth_density(|x, y| c(x * x * y - 1.0, y)).tolerance(1e-12).fit().unwrap()
        });
        assert_fields(&sampled, &targets(boundary), |z| {
            polynomial.each_ref().map(|field| field.at(z))
        });
    }
}

#[test]
fn parts_that_touch_have_a_field_at_their_common_point() {
    let squares = vec![
        polygon(&[(-1.0, -1.0), (0.0, -1.0), (0.0, 0.0), (-1.0, 0.0)]),
        polygon(&[(0.0, 0.0), (2.0, 0.0), (2.0, 1.0), (0.0, 1.0)]),
    ];
    let origin = c(0.0, 0.0);
    assert_fields(&fields(&squares, "1"), &[targets(&squares), vec![origin]].concat(), |z| {
        plus(rectangle(c(-1.0, -1.0), origin, z), 1.0, rectangle(origin, c(2.0, 1.0), z))
    });
}

#[test]
fn distant_targets_keep_their_relative_accuracy() {
    let (plain, dipole) = (fields(&Disk::default(), "1"), fields(&Disk::default(), "x"));
    for z in [5.0, 1e3, 2e6, 1e100].map(|distance| Complex64::from_polar(distance, 0.7)) {
        let exact =
            [disk(1.0, z), [(-PI / 4.0 * z.inv().re).into(), -PI / 4.0 * z.inv().powi(2)]].concat();
        plain
            .iter()
            .chain(&dipole)
            .zip(exact)
            .for_each(|(field, exact)| assert_close(field.at(z), exact, 1e-14 * exact.norm()));
    }
    assert!(plain.iter().all(|field| field.at(c(f64::MAX, -f64::MAX)).is_finite()));
}

#[test]
fn position_and_scale_do_not_matter() {
    for (center, radius) in [(c(3e-8, 0.0), 1e-9), (c(0.0, 4e9), 1e9), (c(1e6, 1e6), 1.0)] {
        let fields = fields(&Disk::new(center, radius).unwrap(), "1");
        for z in [c(0.25, 0.5), c(1.5, 0.0), c(100.0, 0.0)].map(|u| center + u * radius) {
            fields
                .iter()
                .zip(disk(radius, z - center))
                .for_each(|(field, exact)| assert_close(field.at(z), exact, 1e-12 * exact.norm()));
        }
    }
}

#[test]
fn densities_are_checked() {
    let fit = |density: &str| {
        Field::log(&Square).density(&density.parse().unwrap()).tolerance(1e-4).fit()
    };
    assert_cause(fit("1/z"), Cause::NotAnalytic);
    assert_refused(fit("abs(x-0.25)"), &["density", "kink", "near (0.2", "split the domain"]);
    assert_eq!(fit("0").unwrap().at(c(0.1, 0.2)), c(0.0, 0.0));
    let closure = Field::cauchy(&Disk::default())
        .analytic_density(|z| z.exp())
        .tolerance(1e-18)
        .fit()
        .unwrap();
    assert!(!closure.converged());
    assert_close(closure.at(c(2.0, 0.0)), -PI / 2.0, 1e-13);
}

#[test]
fn a_density_far_larger_than_its_field_keeps_the_tolerance() {
    // The density reaches 1000 at the tip of an arm, and the field stays near 10.
    let (starfish, density) = (Starfish::default(), "1/(1.301-z)".parse().unwrap());
    let field = Field::cauchy(&starfish).density(&density).tolerance(1e-8).fit().unwrap();
    assert!(field.converged());
    for z in targets(&starfish).into_iter().skip(600).step_by(7) {
        let exact = Cubature::on(&starfish)
            .kernel(&Cauchy::at(z))
            .tolerance(1e-11)
            .integrate(&density)
            .unwrap();
        assert_close(field.at(z), exact.estimate.value, 1e-7);
    }
}
