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
