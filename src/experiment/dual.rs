//! The dual reading on the ellipse: the error identity, and Proposition 2.2.

use super::Outcome;
use super::example::Example;
use crate::linalg::{damped_least_squares, pack};
use crate::number::largest;
use crate::plugin::Registry;
use crate::quadrature::reference::{apply, trapezoidal};
use crate::{Complex64, Result};
use serde::Deserialize;
use std::f64::consts::{PI, TAU};

#[derive(Deserialize)]
pub(super) struct Settings {
    #[serde(flatten)]
    example: Example,
    semiaxes: [f64; 2],
    /// The identity is tried at ξ = scale·z(angle).
    angles: Vec<f64>,
    scales: Vec<f64>,
    /// The proposition is tried on the rules with so many nodes.
    node_counts: Vec<usize>,
}

/// The zeros of `function` outside the ellipse, nearest first, by Newton's method from rings of starts.
fn exterior_zeros(function: impl Fn(Complex64) -> Complex64, [a, b]: [f64; 2]) -> Vec<Complex64> {
    let level = |z: Complex64| (z.re / a).hypot(z.im / b);
    let step =
        |z: Complex64| function(z) * (2e-4 * z) / (function(z * 1.0001) - function(z * 0.9999));
    let starts = [1.02, 1.1, 1.3, 1.7, 2.5, 4.0]
        .into_iter()
        .flat_map(|scale| (0..96).map(move |k| Complex64::cis(TAU * f64::from(k) / 96.0) * scale));
    let mut zeros: Vec<Complex64> = vec![];
    for start in starts {
        let zero = (0..40).fold(Complex64::new(a * start.re, b * start.im), |z, _| z - step(z));
        if (1.0..100.0).contains(&level(zero))
            && step(zero).norm() < 1e-7
            && zeros.iter().all(|known| (known - zero).norm() > 1e-4)
        {
            zeros.push(zero);
        }
    }
    zeros.sort_by(|&p, &q| level(p).total_cmp(&level(q)));
    zeros
}

pub(super) fn run(settings: &Settings, registry: &Registry) -> Result<Outcome> {
    let (study, mut outcome) = (settings.example.study(registry)?, Outcome::default());
    let ([a, b], sweep) = (settings.semiaxes, study.sweep()?);
    let transform =
        |xi: Complex64| 2.0 * a * b / (xi + xi * (1.0 - (a * a - b * b) / (xi * xi)).sqrt());

    let (rule, contour) = (
        sweep.at_degree(settings.example.degrees[2])?,
        trapezoidal(&study.pieces, 1 << 13, |z| z.conj()),
    );
    let points = settings.angles.iter().flat_map(|u| {
        settings.scales.iter().map(move |s| Complex64::new(a * u.cos(), b * u.sin()) * s)
    });
    let sides: Vec<_> = points
        .map(|xi| {
            (
                apply(&contour, |z| (z - xi).inv()) - rule.integrate(|z| (z - xi).inv()),
                PI * (rule.cauchy_transform(xi) - transform(xi)),
            )
        })
        .collect();
    outcome.count("points", sides.len());
    outcome.value("largest_error", largest(sides.iter().map(|(error, _)| error.norm())));
    outcome.value(
        "identity",
        largest(sides.iter().map(|(error, predicted)| (error - predicted).norm())),
    );

    let f = |z| study.integrands[0].evaluate(z);
    let (mut worst, mut spare) = (0.0, f64::INFINITY);
    for &n in &settings.node_counts {
        let rule = sweep.first(|rule, _| rule.nodes().len() == n)?;
        let zeros =
            exterior_zeros(|xi| rule.cauchy_transform(xi) - transform(xi), settings.semiaxes);
        outcome.count(format!("zeros_{n}"), zeros.len());
        spare = spare.min(zeros.len() as f64 - n as f64);
        // q = Σ αⱼ/(z − sⱼ) interpolates f at the nodes, and I(q) = −π Σ αⱼ H(sⱼ).
        let at_nodes = |function: &dyn Fn(Complex64) -> Complex64| {
            pack(&rule.nodes().iter().map(|&z| function(z)).collect::<Vec<_>>())
        };
        let columns: Vec<_> = zeros.iter().take(n).map(|s| at_nodes(&|z| (z - s).inv())).collect();
        let of_interpolant: Complex64 = damped_least_squares(&columns, &at_nodes(&f), f64::EPSILON)
            .iter()
            .zip(&zeros)
            .map(|(alpha, &s)| -PI * alpha * transform(s))
            .sum();
        worst = largest([worst, (of_interpolant - rule.integrate(f)).norm()]);
    }
    outcome.value("spare_zeros", spare);
    outcome.value("proposition", worst);
    Ok(outcome)
}
