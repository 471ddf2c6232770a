//! One set of nodes for a family of weights, and AAA for arrays.

use crate::common::*;
use aaa_cubature::aaa::{Aaa, aaa};
use aaa_cubature::domains::{Annulus, Disk, LShape, Square, Starfish};
use aaa_cubature::kernels::Log;
use aaa_cubature::{
    Antiderivative, Boundary, Complex64, Cubature, Formula, Method, Rule, SharedRule, Weight,
};
use std::f64::consts::{PI, TAU};

fn weights(texts: impl IntoIterator<Item = String>) -> Vec<Weight> {
    texts.into_iter().map(|text| text.parse::<Formula>().unwrap().into()).collect()
}

/// Fits the family, and holds each member to its own indicator against quadrature.
#[track_caller]
fn fitted(cubature: Cubature, domain: &dyn Boundary, family: &[impl Antiderivative]) -> SharedRule {
    let rule = cubature.fit_shared(&family.iter().map(|one| one as _).collect::<Vec<_>>()).unwrap();
    assert!(rule.converged());
    let f = |z: Complex64| (z * 0.7).exp();
    for ((own, weight), value) in rule.rules().iter().zip(family).zip(rule.integrate(f)) {
        let exact = Cubature::on(domain)
            .kernel(weight)
            .tolerance(1e-13)
            .integrate(&"exp(0.7*z)".parse().unwrap())
            .unwrap()
            .estimate;
        assert!((value - exact.value).norm() <= own.error_indicator(f) + exact.error_indicator);
        assert!(own.residual() <= 1e-10 * own.data_size() && own.nodes() == rule.nodes());
    }
    rule
}

#[test]
fn families_on_the_starfish_share_few_nodes() {
    let starfish = Starfish::default();
    let lean = Cubature::on(&starfish).method(Method::Lean);
    let powers = weights((0..10).map(|k| format!("conj(z)^{k}")));
    assert!(fitted(lean, &starfish, &powers).nodes().len() <= 85);
    let targets: Vec<_> = (0..50).map(|k| Log::at(c(-0.6 + 0.03 * f64::from(k), 0.0))).collect();
    assert!(fitted(lean, &starfish, &targets).nodes().len() <= 90);
    assert_eq!(
        fitted(lean, &starfish, &targets[..1]).nodes(),
        lean.kernel(&targets[0]).fit().unwrap().nodes()
    );
}

#[test]
fn corners_holes_margins_and_multiple_poles_are_served_at_any_scale() {
    let family =
        weights(["0", "1e-12*x", "1e9", "exp(-x^2)", "conj(z)^5", "conj(z)^9"].map(String::from));
    let (annulus, disk) = (Annulus::default(), Disk::default());
    for domain in [&Square as &dyn Boundary, &annulus, &disk] {
        fitted(Cubature::on(domain).method(Method::Lean), domain, &family);
    }
    fitted(Cubature::on(&LShape).margin(0.3), &LShape, &family);
    let bad = weights(["1", "abs(x)"].map(String::from));
    assert_refused(Cubature::on(&Square).fit_shared(&[&bad[0], &bad[1]]), &["weight 2"]);
}

#[test]
fn a_stored_family_gives_a_row_and_a_bound_for_each_weight() {
    let sandbox = Sandbox::new();
    sandbox.run("rule disk --kernel area --kernel log:target=0.3 -o both.json").succeeds();
    for path in [sandbox.path("both.json"), checkout().join("tests/data/shared-rule-2.json")] {
        let text = std::fs::read_to_string(&path).unwrap();
        let rule = SharedRule::from_json(&text).unwrap();
        assert_close(rule.integrate(|_| c(1.0, 0.0))[1], PI * (0.09 - 1.0) / 2.0, 1e-9);
        assert_eq!(
            SharedRule::from_json(&rule.to_json()).unwrap().rules()[1].weights(),
            rule.rules()[1].weights()
        );
        assert_refused(Rule::from_json(&text), &["several weights"]);
    }
    let rows = sandbox.run("integrate both.json 1 --json").succeeds().json();
    assert_close(rows[0]["value"][0].as_f64().unwrap(), PI, 1e-9);
    assert_eq!(rows[1]["weight"], 2);
    let bounds = sandbox.run("certify disk both.json --json").succeeds().json();
    assert!([0, 1].iter().all(|&k| bounds[k]["bound"].as_f64().unwrap() < 1e-8));
    sandbox.run("certify disk both.json --kernel area").fails(1, &["2 weights"]);
}

fn line(count: usize) -> Vec<Complex64> {
    (0..count).map(|k| c(2.0 * k as f64 / (count - 1) as f64 - 1.0, 0.0)).collect()
}

#[test]
fn the_entries_of_an_array_share_their_poles_and_keep_their_own_digits() {
    let points = line(400);
    let entries = |z: Complex64| {
        (0..30).map(move |k| (z * c(0.0, f64::from(k - 15))).exp() * 10_f64.powi(-k))
    };
    let fit = Aaa::default()
        .fit_array(&points, &points.iter().flat_map(|&z| entries(z)).collect::<Vec<_>>())
        .unwrap();
    assert!(
        fit.entries()[0].converged() && fit.entries()[0].weights() == fit.entries()[29].weights()
    );
    for (found, exact) in fit.evaluate(c(0.1234, 0.0)).into_iter().zip(entries(c(0.1234, 0.0))) {
        assert_close(found / exact, 1.0, 1e-11);
    }
}

#[test]
fn a_sample_on_a_pole_is_left_out_and_a_spike_is_not() {
    let roots: Vec<_> = (0..30).map(|k| Complex64::cis(TAU * f64::from(k) / 30.0)).collect();
    let values: Vec<_> =
        roots.iter().map(|z| (c(0.0, 1.0) * z * (0.5 - z.re + 1e-17)).inv()).collect();
    let fit = aaa(&roots, &values).unwrap();
    assert_eq!((fit.degree(), fit.samples_at_poles()), (2, &[5, 25][..]));
    assert_close(fit.evaluate(c(0.3, 0.0)), c(0.0, 2.0 / 0.79), 1e-12);

    let (points, mut spiked) = (line(30), vec![c(1.0, 0.0); 30]);
    spiked[7] = c(1e12, 0.0);
    assert!(aaa(&points, &spiked).unwrap().samples_at_poles().is_empty());
}

#[test]
fn a_real_pole_between_samples_is_called_for_or_avoided_or_told() {
    let mut rng = fastrand::Rng::with_seed(20);
    let mut told = 0;
    for _ in 0..60 {
        let (points, kink) = (line(rng.usize(100..400)), rng.f64() - 0.5);
        let fit =
            aaa(&points, &points.iter().map(|z| (z.re - kink).abs().into()).collect::<Vec<_>>())
                .unwrap();
        let is_felt = |(pole, residue): (Complex64, Complex64)| {
            pole.im == 0.0 && pole.re.abs() < 1.0 && residue.norm() > 1e-13
        };
        assert!(
            !fit.stray_poles().is_empty()
                || !fit.poles().unwrap().into_iter().zip(fit.residues().unwrap()).any(is_felt)
        );
        told += usize::from(!fit.stray_poles().is_empty());
    }
    assert!(told <= 6, "{told}");
    let points = line(200);
    let tangent =
        aaa(&points, &points.iter().map(|z| (z.re * 5.0).tan().into()).collect::<Vec<_>>())
            .unwrap();
    assert!(tangent.stray_poles().is_empty());
}

#[test]
fn a_polynomial_part_has_only_the_degree_of_the_data() {
    let f = |s: Complex64| s * s + s * 2.0 + 3.0 + (s + 1.0).inv();
    let points: Vec<_> = line(100).iter().map(|x| c(0.0, 5.5 + 4.5 * x.re)).collect();
    let form = aaa(&points, &points.iter().map(|&s| f(s)).collect::<Vec<_>>())
        .unwrap()
        .partial_fractions()
        .unwrap();
    assert_eq!((form.polynomial.len(), form.poles.len()), (3, 1));
    assert_close(form.evaluate(c(0.0, 100.0)), f(c(0.0, 100.0)), 1e-10);
}
