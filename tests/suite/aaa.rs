//! AAA on its own.

use crate::common::{assert_close, assert_refused, c};
use aaa_cubature::aaa::{Aaa, Approximant, aaa};
use aaa_cubature::{Complex64, Method, Stop};
use std::f64::consts::{FRAC_PI_2, TAU};

fn circle(count: usize) -> Vec<Complex64> {
    (0..count).map(|k| Complex64::cis(TAU * k as f64 / count as f64)).collect()
}

fn by_both(points: &[Complex64], f: impl Fn(Complex64) -> Complex64) -> [Approximant; 2] {
    let values: Vec<_> = points.iter().map(|&z| f(z)).collect();
    [Method::Fast, Method::Paper]
        .map(|method| Aaa::default().method(method).fit(points, &values).unwrap())
}

fn nearest(list: &[Complex64], to: Complex64) -> usize {
    (0..list.len())
        .min_by(|&a, &b| (list[a] - to).norm().total_cmp(&(list[b] - to).norm()))
        .unwrap()
}

#[test]
fn rational_data_gives_back_its_poles_zeros_and_residues() {
    let (poles, zeros) = ([c(0.3, 0.2), c(-2.0, 1.0)], [c(0.5, 0.0), c(0.0, -3.0)]);
    let f = |z: Complex64| (z - zeros[0]) * (z - zeros[1]) / ((z - poles[0]) * (z - poles[1]));
    for fit in by_both(&circle(100), f) {
        assert_eq!((fit.degree(), fit.stop(), fit.errors().len()), (2, Stop::Converged, 3));
        let (found, residues, roots) =
            (fit.poles().unwrap(), fit.residues().unwrap(), fit.zeros().unwrap());
        for k in 0..2 {
            let j = nearest(&found, poles[k]);
            assert_close(found[j], poles[k], 1e-13);
            assert_close(
                residues[j],
                (poles[k] - zeros[0]) * (poles[k] - zeros[1]) / (poles[k] - poles[1 - k]),
                1e-12,
            );
            assert_close(roots[nearest(&roots, zeros[k])], zeros[k], 1e-12);
        }
        assert_eq!(fit.evaluate(fit.support()[1]), fit.values()[1]);
        assert_close(fit.evaluate(c(f64::INFINITY, 0.0)), 1.0, 1e-13);
    }
}

#[test]
fn both_methods_agree_on_a_meromorphic_function() {
    let [fast, paper] = by_both(&circle(500), |z| (z * 2.0).tan());
    assert!(fast.converged() && paper.converged() && fast.degree().abs_diff(paper.degree()) <= 1);
    for fit in [fast, paper] {
        let poles = fit.poles().unwrap();
        assert_close(poles[nearest(&poles, c(0.8, 0.0))], FRAC_PI_2 / 2.0, 1e-12);
        assert_close(fit.evaluate(c(0.1, 0.6)), c(0.2, 1.2).tan(), 1e-11);
    }
}

#[test]
fn every_pole_of_a_high_degree_is_a_root_of_the_denominator() {
    let points: Vec<_> = circle(400).iter().map(|z| z * (1.0 + 0.3 * z.powi(5).re)).collect();
    for method in [Method::Fast, Method::Paper] {
        let fit = Aaa::default()
            .method(method)
            .max_degree(80)
            .fit(&points, &points.iter().map(Complex64::conj).collect::<Vec<_>>())
            .unwrap();
        let poles = fit.poles().unwrap();
        assert_eq!((poles.len(), fit.stop()), (80, Stop::DegreeLimit));
        for pole in poles {
            let terms: Vec<_> =
                fit.support().iter().zip(fit.weights()).map(|(s, w)| w / (pole - s)).collect();
            assert!(
                terms.iter().sum::<Complex64>().norm()
                    < 1e-13 * terms.iter().map(|term| term.norm()).sum::<f64>()
            );
        }
    }
}

#[test]
fn clustered_real_samples_converge_and_stay_real() {
    let points: Vec<_> =
        (0..600).map(|k| c(10_f64.powf(-12.0 * f64::from(k) / 599.0), 0.0)).collect();
    let [fast, paper] = by_both(&points, |z| z.sqrt());
    assert!(
        fast.converged() && fast.degree() <= paper.degree() + 6,
        "{} against {}",
        fast.degree(),
        paper.degree()
    );
    for x in [3e-11, 7e-5, 0.37] {
        assert_close(fast.evaluate(c(x, 0.0)), f64::sqrt(x), 1e-12);
        assert_eq!(fast.evaluate(c(x, 0.0)).im, 0.0);
    }
}

#[test]
fn constant_and_zero_data_have_degree_zero() {
    for constant in [c(0.0, 0.0), c(2.5, -1.0)] {
        for fit in by_both(&circle(20), |_| constant) {
            assert_eq!((fit.degree(), fit.converged()), (0, true));
            assert!(fit.poles().unwrap().is_empty() && fit.zeros().unwrap().is_empty());
            assert_close(fit.evaluate(c(0.3, 0.1)), constant, 1e-15);
        }
    }
}

#[test]
fn a_few_samples_are_interpolated_continuously() {
    for values in [
        &[3.0][..],
        &[1.0, 2.0],
        &[1.0, 4.0, 2.0],
        &[0.0, 1.0, 0.0],
        &[1.0, 0.5, 3.0, -2.0],
        &[0.0, 0.0, 1.0, 0.0],
    ] {
        let points: Vec<_> = (0..values.len()).map(|k| c(k as f64, 0.0)).collect();
        for fit in by_both(&points, |z| values[z.re as usize].into()) {
            assert!(fit.converged(), "{values:?}");
            points
                .iter()
                .zip(values)
                .for_each(|(z, &f)| assert_close(fit.evaluate(z + 1e-10), f, 1e-6));
        }
    }
}

#[test]
fn repeated_samples_count_once() {
    let [once, twice] =
        [circle(50), circle(50).repeat(2)].map(|points| by_both(&points, |z| z.exp()));
    assert_eq!(once.map(|fit| fit.weights()), twice.map(|fit| fit.weights()));
}

#[test]
fn scaling_by_powers_of_two_changes_nothing() {
    let (points, big) = (circle(80), 2_f64.powi(600));
    let plain = by_both(&points, |z| z.exp());
    let scaled =
        by_both(&points.iter().map(|z| z / big).collect::<Vec<_>>(), |z| (z * big).exp() * big);
    for (plain, scaled) in plain.iter().zip(scaled) {
        assert_eq!(plain.evaluate(c(0.3, 0.1)) * big, scaled.evaluate(c(0.3, 0.1) / big));
    }
}

#[test]
fn bad_samples_are_errors() {
    let (one, two) = (c(1.0, 0.0), c(2.0, 0.0));
    assert_refused(aaa(&[], &[]), &["no samples"]);
    assert_refused(aaa(&[one, two], &[one]), &["2 points but 1 values"]);
    assert_refused(aaa(&[one, two], &[one, c(f64::NAN, 0.0)]), &["sample 1", "not finite"]);
    assert_refused(aaa(&[c(0.0, f64::INFINITY)], &[one]), &["sample 0", "not finite"]);
    assert_refused(aaa(&[one, one], &[one, two]), &["two values"]);
    assert_refused(Aaa::default().tolerance(f64::NAN).fit(&[one], &[one]), &["tolerance"]);
}

fn interval(count: usize) -> Vec<Complex64> {
    (0..count).map(|k| c(2.0 * k as f64 / (count - 1) as f64 - 1.0, 0.0)).collect()
}

/// The largest error on a grid of [−1, 1] that is finer than any of the samples.
fn error_between(r: impl Fn(Complex64) -> Complex64, f: impl Fn(Complex64) -> Complex64) -> f64 {
    interval(20_011).into_iter().map(|z| (r(z) - f(z)).norm()).fold(0.0, f64::max)
}

fn poles_in_the_interval(fit: &Approximant) -> usize {
    fit.poles().unwrap().iter().filter(|pole| pole.im == 0.0 && pole.re.abs() <= 1.0).count()
}

#[test]
fn noise_ends_the_iteration_at_its_own_level() {
    let f = |z: Complex64| (10.0 * z).sin();
    let points = interval(1000);
    for (seed, noise) in (0..24).zip([1e-12, 1e-9, 1e-6, 1e-3].into_iter().cycle()) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let values: Vec<_> =
            points.iter().map(|&z| f(z) + noise * (2.0 * rng.f64() - 1.0)).collect();
        for method in [Method::Fast, Method::Paper] {
            let fit = Aaa::default().method(method).fit(&points, &values).unwrap();
            assert!(
                fit.stop() == Stop::Stagnated && fit.degree() < 32,
                "{seed}: {:?} at {}",
                fit.stop(),
                fit.degree()
            );
            // AAA interpolates the noise, and its best iterate is 2 to 50 times above it.
            let best = fit.errors().iter().copied().fold(f64::INFINITY, f64::min);
            assert!(
                fit.error() <= 4.0 * best && best < 50.0 * noise,
                "{seed} {method:?}: {best:e}"
            );
            assert_eq!(poles_in_the_interval(&fit), 0, "{seed} {method:?}");
            assert!(error_between(|z| fit.evaluate(z), f) < 2.0 * fit.error(), "{seed}");
        }
        let to_the_end =
            Aaa::default().tolerance(0.0).max_degree(50).fit(&points, &values).unwrap();
        assert_eq!((to_the_end.degree(), to_the_end.stop()), (50, Stop::DegreeLimit));
    }
}

#[test]
fn a_small_quick_oscillation_is_not_taken_for_noise() {
    let points = interval(2000);
    let values: Vec<_> = points.iter().map(|z| z.exp() + 1e-7 * (120.0 * z).sin()).collect();
    let fit = Aaa::default().tolerance(1e-11).fit(&points, &values).unwrap();
    assert!(fit.converged() && fit.degree() > 60, "{:?} at {}", fit.stop(), fit.degree());
}

#[test]
fn the_clean_up_takes_doublets_and_leaves_clusters() {
    let points = circle(1000);
    let f = |z: Complex64| (2.0 + z.powi(4)).ln() / (1.0 - 16.0 * z.powi(4));
    let values: Vec<_> = points.iter().map(|&z| f(z)).collect();
    let overfitted = Aaa::default().tolerance(0.0).max_degree(90).fit(&points, &values).unwrap();
    // f has no singularity between the radii 0.5 and 1.19.
    let doublets = |fit: &Approximant| {
        fit.poles().unwrap().iter().filter(|pole| (0.6..1.05).contains(&pole.norm())).count()
    };
    let cleaned = overfitted.cleaned(1e-13).unwrap();
    assert!(doublets(&overfitted) > 20 && doublets(&cleaned) == 0, "{}", doublets(&cleaned));
    assert!(cleaned.error() < 1e-13);

    let half = (0..500).map(|k| 10_f64.powf(-15.0 * f64::from(k) / 499.0));
    let clustered: Vec<_> = half.flat_map(|x| [c(x, 0.0), c(-x, 0.0)]).collect();
    let values: Vec<_> = clustered.iter().map(|z| z.norm().into()).collect();
    let fit = Aaa::default().tolerance(1e-10).fit(&clustered, &values).unwrap();
    let cleaned = fit.cleaned(1e-8).unwrap();
    assert!(fit.converged() && cleaned.error() <= 1e-10 && cleaned.degree() + 10 > fit.degree());
    assert_refused(fit.cleaned(f64::NAN), &["tolerance"]);
}

#[test]
fn more_unknowns_than_samples_still_give_a_good_function() {
    for fit in by_both(&interval(10), |z| z.exp()) {
        assert!(fit.converged() && fit.weights().iter().all(|w| w.norm() > 1e-6));
        let error = error_between(|z| fit.evaluate(z), |z| z.exp());
        assert!(error < 1e-7, "{error:e}");
    }
}

#[test]
fn real_samples_give_real_poles_and_exact_pairs() {
    let mut rng = fastrand::Rng::with_seed(3);
    for _ in 0..40 {
        let (rate, shift) = (1.0 + 30.0 * rng.f64(), 1.01 + rng.f64());
        let f = |z: Complex64| {
            c((rate * z.re).sin() + (shift - z.re).sqrt().powi(rate as i32 % 2), 0.0)
        };
        for fit in by_both(&interval(rng.usize(300..600)), f) {
            assert!(fit.weights().iter().all(|w| w.im == 0.0));
            let (poles, residues) = (fit.poles().unwrap(), fit.residues().unwrap());
            assert_eq!(poles.len(), fit.degree());
            for (pole, residue) in poles.iter().zip(&residues) {
                let partner = nearest(&poles, pole.conj());
                assert_eq!((poles[partner], residues[partner]), (pole.conj(), residue.conj()));
                let terms: Vec<_> =
                    fit.support().iter().zip(fit.weights()).map(|(s, w)| w / (pole - s)).collect();
                let size: f64 = terms.iter().map(|term| term.norm()).sum();
                assert_close(terms.iter().sum::<Complex64>() / size, 0.0, 1e-9);
            }
            let zeros = fit.zeros().unwrap();
            assert!(zeros.iter().all(|zero| zeros.contains(&zero.conj())));
        }
    }
}

#[test]
fn partial_fractions_rebuild_the_fit() {
    type Function = fn(Complex64) -> Complex64;
    let cases: [(Function, f64); 5] = [
        (|z| (10.0 * z).sin(), 1e-8),
        (|z| (1.01 - z).sqrt(), 1e-12),
        (|z| 2.0 / (z + 3.0) + 5.0 / (z - c(0.0, 2.0)), 1e-13),
        (|z| z.powi(3) + z, 1e-13),
        (|z| z * z + 1.0 / (z - 2.0), 1e-13),
    ];
    for (f, tolerance) in cases {
        for fit in by_both(&interval(1000), f) {
            let form = fit.partial_fractions().unwrap();
            assert!(form.error < tolerance, "{:e}", form.error);
            let between = error_between(|z| form.evaluate(z), f);
            assert!(
                between < 3.0 * form.error + 2.0 * error_between(|z| fit.evaluate(z), f),
                "{between:e} and {:e}",
                form.error
            );
        }
    }
    let points: Vec<_> = circle(50).iter().map(|z| z * 1e3).collect();
    let form = by_both(&points, |z| 7e5 / (z - 30.0) + 2.0)[0].partial_fractions().unwrap();
    assert_close(form.poles[0], 30.0, 1e-11);
    assert_close(form.residues[0], 7e5, 1e-8);
    assert_close(form.polynomial[0], 2.0, 1e-11);
}

#[test]
fn many_points_get_the_values_of_single_ones() {
    let [fit, _] = by_both(&circle(200), |z| (z * 2.0).tan());
    let mut points = fit.support();
    points.extend(fit.support().iter().map(|s| s + c(1e-170, 1e-155)));
    points.extend([1e100, 1e154, 1e300, f64::INFINITY].map(|x| c(x, 0.0)));
    points.extend((0..5000).map(|k| Complex64::from_polar(1.0, f64::from(k))));
    for (&z, value) in points.iter().zip(fit.evaluate_many(&points)) {
        assert_close(value, fit.evaluate(z), if z.norm() < 2.0 { 1e-13 } else { 0.0 });
    }
    assert!(
        fit.evaluate_many(&[c(f64::NAN, 0.0)])[0].is_nan() && fit.evaluate_many(&[]).is_empty()
    );
}

#[test]
fn derivatives_are_right_on_and_next_to_support_points() {
    let points: Vec<_> = circle(200).iter().map(|z| z * 3.0).collect();
    let pole = c(4.0, 1.0);
    let [fit, _] = by_both(&points, |z| 50.0 / (z - pole) + (z / 2.0).exp());
    let near = [0.0, 1e-15, 1e-9, 1e-4, 0.3]
        .map(|gap| fit.support().into_iter().map(move |s| s * (1.0 - gap)));
    let targets: Vec<_> = near.into_iter().flatten().collect();
    for (order, factorial) in [(0, 1.0), (1, -1.0), (2, 2.0), (3, -6.0)] {
        for (&z, found) in targets.iter().zip(fit.derivative_many(&targets, order)) {
            let exact = 50.0 * factorial / (z - pole).powu(order + 1)
                + (z / 2.0).exp() / 2_f64.powi(order as i32);
            assert_close(found, exact, 1e-11 * 10_f64.powi(order as i32));
            assert_close(fit.derivative(z, order), found, 1e-12);
        }
    }
    assert_eq!(by_both(&points, |_| pole)[0].derivative(pole, 1), c(0.0, 0.0));
}

#[test]
fn the_samples_of_a_steep_peak_are_not_taken_for_samples_on_poles() {
    let mut rng = fastrand::Rng::with_seed(8);
    let points: Vec<_> =
        (0..100).map(|k| c(-(std::f64::consts::PI * f64::from(k) / 99.0).cos(), 0.0)).collect();
    for _ in 0..50 {
        let (steepness, top) = (18.0 + 8.0 * rng.f64(), 1.8 * rng.f64() - 0.9);
        let values: Vec<_> =
            points.iter().map(|x| (-(steepness * (x - top)).powi(2)).exp()).collect();
        let fit = Aaa::default().max_degree(17).fit(&points, &values).unwrap();
        let mut samples = points.iter().zip(&values);
        assert!(
            samples.all(|(&x, value)| (fit.evaluate(x) - value).norm() < 1e-3),
            "{steepness}, {top}"
        );
    }
}
