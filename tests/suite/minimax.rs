//! Best approximants, against published errors.

use crate::common::c;
use aaa_cubature::Complex64;
use aaa_cubature::aaa::{Aaa, Approximant};
use std::f64::consts::TAU;

fn best(degree: usize, points: &[Complex64], f: impl Fn(Complex64) -> Complex64) -> Approximant {
    let values: Vec<_> = points.iter().map(|&z| f(z)).collect();
    Aaa::default().max_degree(degree).minimax(true).fit(points, &values).unwrap()
}

/// Points of [−1, 1] that crowd towards 0, in no order.
fn graded() -> Vec<Complex64> {
    (0..2001).map(|k| (f64::from(k * 7 % 2001) / 1000.0 - 1.0).powi(3).into()).collect()
}

/// The best error of type (3, 3) for eˣ on [−1, 1] is 1.5507e-7.
#[test]
fn a_smooth_function_gets_its_best_approximant() {
    let fit = best(3, &graded(), Complex64::exp);
    assert!(fit.is_minimax() && (1.54e-7..1.56e-7).contains(&fit.error()), "{}", fit.error());
    assert!(fit.is_near_best() && fit.lower_bound().unwrap() <= 1.5507e-7);
    assert_eq!(fit.evaluate(c(0.3, 0.0)).im, 0.0);
    assert!(best(200, &graded(), |_| 2.0.into()).error() <= 1e-15);
}

/// The errors are those of Varga, Ruttan and Carpenter. An odd degree gains nothing, since |x| is even.
#[test]
fn the_modulus_gets_its_best_approximants() {
    for (degree, error) in
        [(2, 4.3689e-2), (4, 8.5015e-3), (5, 8.5015e-3), (10, 2.6896e-4), (11, 2.6896e-4)]
    {
        let fit = best(degree, &graded(), |z| z.norm().into());
        assert!(
            (fit.error() / error - 1.0).abs() < 3e-3 && fit.is_near_best(),
            "{degree}: {}",
            fit.error()
        );
        assert!(fit.poles().unwrap().iter().all(|pole| pole.im != 0.0 || pole.re.abs() > 1.0));
    }
}

/// On the unit circle, no rational function of a lower degree comes nearer to zⁿ than 0 does.
#[test]
fn the_lower_bound_of_complex_data_is_sharp() {
    let circle: Vec<_> = (0..200).map(|k| Complex64::cis(TAU * f64::from(k) / 200.0)).collect();
    let fit = best(2, &circle, |z| z.powi(5));
    assert!(
        fit.lower_bound().unwrap() <= 1.0 + 1e-9 && fit.error() < 1.1 && fit.is_near_best(),
        "{fit:?}"
    );
}
