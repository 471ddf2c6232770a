//! Fitted rules: their accuracy, their size, and their honesty about both.

use crate::common::*;
use aaa_cubature::domains::{Annulus, Disk, Ellipse, LShape, Limacon, Square, Starfish};
use aaa_cubature::kernels::{Cauchy, Log};
use aaa_cubature::{Antiderivative, Cause, Complex64, Cubature, Loop, Method, Piece, Rule, Stop};
use std::f64::consts::PI;

#[track_caller]
fn converged(cubature: Cubature, most_nodes: usize) -> Rule {
    let rule = cubature.fit().unwrap();
    assert!(
        rule.converged() && rule.nodes().len() <= most_nodes,
        "{:?} with {} nodes",
        rule.stop(),
        rule.nodes().len()
    );
    rule
}

#[test]
fn both_methods_meet_each_tolerance_with_about_as_many_nodes() {
    for tolerance in [1e-4, 1e-7, 1e-10] {
        let [fast, paper] = [Method::Fast, Method::Paper].map(|method| {
            converged(Cubature::on(&Starfish::default()).method(method).tolerance(tolerance), 75)
        });
        assert!(fast.nodes().len().abs_diff(paper.nodes().len()) <= 6);
        for rule in [fast, paper] {
            assert!(rule.residual() <= tolerance * rule.data_size() && rule.lambda() < 1.5);
            assert_close(
                rule.integrate(|z| z.exp()),
                STARFISH_EXP,
                rule.error_indicator(|z| z.exp()),
            );
        }
    }
}

#[test]
fn the_disk_gives_the_mean_value_property() {
    let rule = converged(Cubature::on(&Disk::new(c(0.5, 0.2), 0.7).unwrap()), 1);
    assert_close(rule.nodes()[0], c(0.5, 0.2), 1e-15);
    assert_close(rule.weights()[0], 0.49 * PI, 1e-15);
}

#[test]
fn corners_and_holes_stay_within_their_budgets() {
    assert_close(converged(Cubature::on(&Square), 320).integrate(|z| z.exp()), SQUARE_EXP, 1e-12);
    let l = [c(-1.0, -1.0), c(1.0, -1.0), c(1.0, 0.0), c(0.0, 0.0), c(0.0, 1.0), c(-1.0, 1.0)];
    assert_close(
        converged(Cubature::on(&LShape), 430).integrate(|z| z.exp()),
        polygon_exp(&l),
        1e-12,
    );
    assert_close(
        converged(Cubature::on(&Annulus::default()), 100).integrate(|z| z.exp() / z),
        0.75 * PI,
        1e-12,
    );
    let apart = vec![Loop::circle(c(-2.0, 0.0), 1.0), Loop::circle(c(2.0, 1.0), 0.5)];
    assert_close(
        converged(Cubature::on(&apart), 2).integrate(|z| z.exp()),
        (c(-2.0, 0.0).exp() + c(2.0, 1.0).exp() / 4.0) * PI,
        1e-10,
    );
}

#[test]
fn curved_corners_and_smooth_joins_converge() {
    let half =
        Loop::new([Piece::arc(c(0.0, 0.0), 1.0, 0.0, PI), Piece::line(c(-1.0, 0.0), c(1.0, 0.0))]);
    assert_close(converged(Cubature::on(&half), 200).integrate(|z| z), c(0.0, 2.0 / 3.0), 1e-12);
    let ends = |sign: f64| {
        [
            Piece::line(c(-sign, -sign), c(sign, -sign)),
            Piece::arc(c(sign, 0.0), 1.0, -sign * PI / 2.0, PI),
        ]
    };
    let stadium = Loop::new(ends(1.0).into_iter().chain(ends(-1.0)));
    assert_close(
        converged(Cubature::on(&stadium), 150).integrate(|_| c(1.0, 0.0)),
        4.0 + PI,
        1e-11,
    );
}

#[test]
fn margin_rules_stay_within_their_budgets() {
    let rule = converged(Cubature::on(&Square).margin(0.5_f64.sqrt()).tolerance(1e-12), 26);
    assert_close(rule.integrate(|z| z.exp()), SQUARE_EXP, 1e-13);
    assert_eq!(rule.margin(), Some(0.5_f64.sqrt()));
    assert_refused(rule.integrate_checked(|z| (z - 1.3).inv()), &["margin"]);
    assert!(rule.integrate_checked(|z| (z - 1.8).inv()).is_ok());

    let vertices = jagged(400, 7);
    let rule =
        converged(Cubature::on(&Loop::polygon(vertices.clone())).margin(0.6).tolerance(1e-12), 35);
    assert_close(rule.integrate(|z| z.exp()), polygon_exp(&vertices), 1e-12);
    let rule = converged(Cubature::on(&Annulus::default()).margin(0.1), 60);
    assert_close(rule.integrate_checked(|z| z.exp() / z).unwrap().value, 0.75 * PI, 1e-10);
}

#[test]
fn kernels_give_the_disks_closed_forms_at_any_distance() {
    for target in
        [c(0.0, 0.0), c(0.3, -0.4), c(0.0, 0.999), c(1.001, 0.0), c(3.0, 4.0), c(-1e7, 1e6)]
    {
        let inside = target.norm() < 1.0;
        let log =
            if inside { PI * (target.norm_sqr() - 1.0) / 2.0 } else { PI * target.norm().ln() };
        let cauchy = -PI * if inside { target.conj() } else { target.inv() };
        for (kernel, exact) in
            [(&Log::at(target) as &dyn Antiderivative, log.into()), (&Cauchy::at(target), cauchy)]
        {
            for margin in [0.0, 0.5] {
                let rule = converged(
                    Cubature::on(&Disk::default()).kernel(kernel).margin(margin).tolerance(1e-11),
                    100,
                );
                assert_close(rule.integrate(|_| c(1.0, 0.0)), exact, 1e-10 * rule.data_size());
            }
        }
    }
}

#[test]
fn sampling_follows_a_target_next_to_the_boundary() {
    // By adaptive quadrature of the contour integral in 30-digit arithmetic.
    for (x, exact) in [(1.299999, -0.3890780692605246), (1.300001, -0.38906864786572776)] {
        let rule = converged(Cubature::on(&Starfish::default()).kernel(&Log::at(c(x, 0.0))), 110);
        assert_close(rule.integrate(|z| z.exp()), exact, 1e-12);
    }
}

#[test]
fn a_confluent_cluster_becomes_one_node_with_a_derivative() {
    let limacon = Limacon::default();
    let plain = Cubature::on(&limacon).degree(10).fit().unwrap();
    assert_eq!(plain.clusters().len(), 1);
    assert_close(plain.clusters()[0].moments[0], 1.18 * PI, 1e-8);
    for method in [Method::Fast, Method::Paper] {
        let rule = converged(Cubature::on(&limacon).method(method).confluent(true), 1);
        assert_close(rule.weights()[0], 1.18 * PI, 1e-13);
        assert_close(rule.derivatives()[0].weight, 0.3 * PI, 1e-13);
        assert_close(rule.integrate(|z| z.exp()), 1.48 * PI, 1e-13);
        assert_close(rule.cauchy_transform(c(2.0, 0.0)), 1.18 / 2.0 + 0.3 / 4.0, 1e-13);
    }
    // Without derivatives, a ring of nodes stands in where a pair would cancel too much.
    assert_close(
        converged(Cubature::on(&limacon).tolerance(1e-13), 30).integrate(|z| z.exp()),
        1.48 * PI,
        1e-13,
    );
}

#[test]
fn a_rule_that_misses_its_tolerance_says_why() {
    let stop = |cubature: Cubature| {
        let rule = cubature.fit().unwrap();
        assert!(!rule.converged());
        assert_close(rule.integrate(|z| z.exp()), STARFISH_EXP, rule.error_indicator(|z| z.exp()));
        rule.stop()
    };
    assert_eq!(stop(Cubature::on(&Starfish::default()).degree(30)), Stop::DegreeLimit);
    assert_eq!(stop(Cubature::on(&Starfish::default()).samples(100)), Stop::SampleLimit);
    assert_eq!(stop(Cubature::on(&Starfish::default()).tolerance(1e-18)), Stop::RoundingFloor);
}

#[test]
fn a_sweep_gives_the_rules_of_single_fits() {
    let starfish = Starfish::default();
    let cubature = Cubature::on(&starfish).samples(400);
    for rule in cubature.sweep(&[5, 40, 41, 42]).unwrap() {
        assert_eq!(rule.weights(), cubature.degree(rule.degree()).fit().unwrap().weights());
    }
}

#[test]
fn costly_shapes_and_bad_settings_are_refused() {
    assert_cause(Cubature::on(&Loop::polygon(jagged(400, 1))).fit(), Cause::TooCostly);
    let slender = Ellipse::new(1.0, 0.01).unwrap();
    assert_cause(Cubature::on(&slender).method(Method::Fast).fit(), Cause::TooCostly);
    assert_cause(Cubature::on(&Ellipse::new(1.0, 1e-3).unwrap()).fit(), Cause::TooCostly);
    let on = Cubature::on(&Square);
    for (cubature, word) in [
        (on.tolerance(0.0), "tolerance"),
        (on.tolerance(f64::NAN), "tolerance"),
        (on.margin(-1.0), "margin"),
        (on.margin(1e-9), "widen"),
        (on.degree(usize::MAX), "limit"),
        (on.samples(usize::MAX), "limit"),
        (on.samples(3), "at least"),
        (on.degree(99).samples(50), "samples"),
    ] {
        assert_refused(cubature.fit(), &[word]);
    }
}

struct Pair(fn(Complex64) -> Complex64, fn(Complex64) -> Complex64);

impl Antiderivative for Pair {
    fn weight(&self, z: Complex64) -> Complex64 {
        self.0(z)
    }

    fn antiderivative(&self, z: Complex64) -> Complex64 {
        self.1(z)
    }
}

#[test]
fn an_antiderivative_must_be_one_throughout_the_domain() {
    let fit = |kernel: Pair| Cubature::on(&Disk::default()).kernel(&kernel).fit();
    let one = |_| c(1.0, 0.0);
    assert_refused(fit(Pair(one, |z| z.conj() * 1.000001)), &["not the weight"]);
    assert_refused(fit(Pair(one, |z| z.conj() + (z - 0.3).sqrt())), &["branch cut"]);
    assert_cause(fit(Pair(one, |z| z.conj() + 1e-4 / (z - 0.3))), Cause::NotAnalytic);
    assert_cause(fit(Pair(one, |z| z.conj() + (z - 0.3).powi(-2))), Cause::NotAnalytic);
    assert_cause(fit(Pair(one, |z| z.conj() + 1e-9 / (z - 0.3))), Cause::NotAnalytic);
    let mut rng = fastrand::Rng::with_seed(6);
    for target in (0..200).map(|_| c(rng.f64() - 0.5, rng.f64() - 0.5)) {
        assert!(
            Cubature::on(&Disk::default()).kernel(&Cauchy::at(target)).fit().unwrap().converged()
        );
    }
    // An integrable singularity is fine, even one that is not declared.
    assert_close(
        fit(Pair(|z| z.norm().recip().into(), |z| z.conj() * 2.0 / z.norm())).unwrap().weights()[0],
        2.0 * PI,
        1e-13,
    );
}

#[test]
fn a_stored_rule_is_the_same_rule() {
    let (starfish, annulus, limacon) =
        (Starfish::default(), Annulus::default(), Limacon::default());
    for cubature in [
        Cubature::on(&starfish),
        Cubature::on(&annulus),
        Cubature::on(&Square).margin(0.5),
        Cubature::on(&limacon).confluent(true),
    ] {
        let rule = cubature.fit().unwrap();
        let read = Rule::from_json(&rule.to_json()).unwrap();
        assert_eq!(
            (read.nodes(), read.weights(), read.derivatives(), read.residual()),
            (rule.nodes(), rule.weights(), rule.derivatives(), rule.residual())
        );
        assert_close(
            read.integrate_checked(|z| z.exp()).unwrap().value,
            rule.integrate(|z| z.exp()),
            1e-14,
        );
        assert_close(
            read.error_indicator(|z| z.exp()) / rule.error_indicator(|z| z.exp()),
            1.0,
            0.01,
        );
        assert_cause(read.integrate_checked(|z| (z - 0.6).inv()), Cause::NotAnalytic);
    }
}

#[test]
fn a_rule_of_format_1_opens_and_a_damaged_one_does_not() {
    let text = include_str!("../data/limacon-format-1.json");
    assert_close(
        Rule::from_json(text).unwrap().integrate_checked(|z| z.exp()).unwrap().value,
        1.48 * PI,
        1e-13,
    );
    assert_refused(Rule::from_json(&text[..text.len() / 2]), &["not a whole rule"]);
    assert_refused(
        Rule::from_json(&text.replace("\"format\":1", "\"format\":2")),
        &["format 2", "later release"],
    );
    assert_refused(
        Rule::from_json(&text.replace("\"weights\":[", "\"weights\":[[1,2],")),
        &["differ in number"],
    );
    assert_refused(Rule::from_json(&text.replace("\"node\":0", "\"node\":5")), &["out of range"]);
}

#[test]
fn the_rounding_of_a_distant_curve_is_recognised() {
    let far = Loop::periodic(|t| {
        let (zeta, tail) = (Complex64::cis(t), 0.25 * Complex64::cis(-t));
        (1e7 + tail + zeta, (zeta - tail) * c(0.0, 1.0))
    });
    let rule = Cubature::on(&far).tolerance(1e-13).fit().unwrap();
    assert_eq!(rule.stop(), aaa_cubature::Stop::RoundingFloor);
    assert!(rule.nodes().len() < 30);
    assert_close(rule.integrate(|_| c(1.0, 0.0)), PI * 15.0 / 16.0, 1e-8);
}
