//! The starfish, with the checks of the references, of validation and of the polynomial degree.

use super::Lab;
use super::settings::{Degrees, List, TestFunction};
use super::sweep::{Proof, References, Summary, TRAPEZOID, TriedRule, outline, pieces};
use crate::domains::Starfish;
use crate::kernels::Area;
use crate::numeric::{largest, median};
use crate::quadrature::reference::{adaptive_area, trapezoidal};
use crate::report::plot::Series;
use crate::{Complex64, Cubature, Method, Result};
use serde::{Deserialize, Serialize};
use std::f64::consts::TAU;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Settings {
    amplitude: f64,
    arms: u32,
    degrees: Degrees,
    samples: usize,
    polynomial_degree: usize,
    /// An entire one, and one with a pole.
    integrands: [TestFunction; 2],
    exact: [f64; 2],
    shown_nodes: usize,
    count_below: f64,
    area_tolerance: f64,
    check_degrees: Degrees,
    other_polynomial_degrees: List<usize>,
}

#[derive(Serialize)]
pub(super) struct Findings {
    reference: f64,
    two_resolutions: f64,
    area_check: f64,
    error: f64,
    nodes: usize,
    best_error: f64,
    paper: Summary,
    fast: Summary,
    proof: Proof,
    shown_nodes: usize,
    arm_angle: f64,
    fewest_in_arm: Option<usize>,
    error_over_indicator: f64,
    validation_ratio: f64,
    polynomial_effect: f64,
    last_residual: f64,
    lambda: f64,
    outline: Series,
    node_points: Series,
    entire_errors: Series,
    pole_errors: Series,
}

pub(super) fn run(settings: &Settings, lab: &Lab) -> Result<Findings> {
    let starfish = Starfish::new(settings.amplitude, settings.arms)?;
    let area = lab.kernel(Area);
    let integrals = References::on_boundary(&starfish, &*area, &settings.integrands);
    let cubature = Cubature::on(&starfish)
        .kernel(&*area)
        .samples(settings.samples)
        .polynomial_degree(settings.polynomial_degree);
    let paper = integrals.try_rules(cubature.method(Method::Paper).sweep(&settings.degrees)?);
    let fast = integrals.try_rules(cubature.method(Method::Fast).sweep(&settings.degrees)?);

    // The references are checked with half the points, and over the area itself.
    let curve = pieces(&starfish);
    let coarse =
        References::by(&trapezoidal(&curve, TRAPEZOID / 2, |z| z.conj()), &settings.integrands);
    let over_area =
        |f: &TestFunction| adaptive_area(&curve[0], |z| f.at(z), settings.area_tolerance);

    // Table 1 takes its count and its error from this one rule.
    let counted = paper.first(|trial| trial.errors[0] <= settings.count_below);

    // Each node's arm, and its angle in degrees from that arm's axis.
    let shown = paper.first(|trial| trial.nodes() >= settings.shown_nodes).rule.nodes();
    let arms = f64::from(settings.arms);
    let in_arms = |z: &Complex64| z.arg() / TAU * arms;
    let arm = |z: &Complex64| in_arms(z).round().rem_euclid(arms) as u32;
    let angle = |z: &Complex64| (in_arms(z) - in_arms(z).round()).abs() * 360.0 / arms;
    let nodes_in = |k: u32| shown.iter().filter(|z| arm(z) == k).count();

    // Theorem 2.1, with the validation residual for ε.
    let f = |z| settings.integrands[0].at(z);
    let over_indicator = |TriedRule { rule, .. }: &TriedRule| {
        (rule.integrate(f) - integrals.references[0]).norm() / rule.error_indicator(f)
    };

    // The residual between the samples against that on them, and against that with another L.
    // A stray pole next to the boundary spoils a degree now and then, so the medians are held.
    let rules = paper.trials.iter().map(|trial| &trial.rule);
    let checked: Vec<_> =
        rules.filter(|rule| settings.check_degrees.contains(&rule.degree())).collect();
    let degrees: Vec<usize> = checked.iter().map(|rule| rule.degree()).collect();
    let mut changes = vec![];
    for &degree in settings.other_polynomial_degrees.iter() {
        let other = cubature.method(Method::Paper).polynomial_degree(degree);
        for (rule, usual) in other.sweep(&degrees)?.iter().zip(&checked) {
            let ratio = rule.residual() / usual.residual();
            changes.push(ratio.max(1.0 / ratio));
        }
    }

    Ok(Findings {
        reference: integrals.mismatch(settings.exact),
        two_resolutions: integrals.mismatch(coarse.references),
        area_check: integrals.mismatch(settings.integrands.iter().map(over_area)),
        error: counted.errors[0],
        nodes: counted.nodes(),
        best_error: paper.by_nodes(0).map(|(_, error)| error).fold(f64::NAN, f64::min),
        paper: paper.summary(),
        fast: fast.summary(),
        proof: Proof::of(counted, &cubature)?,
        shown_nodes: shown.len(),
        arm_angle: median(shown.iter().map(angle)),
        fewest_in_arm: (0..settings.arms).map(nodes_in).min(),
        error_over_indicator: largest(paper.trials.iter().map(over_indicator)),
        validation_ratio: median(checked.iter().map(|rule| rule.residual() / rule.fit_residual())),
        polynomial_effect: median(changes),
        last_residual: paper.last().rule.residual(),
        lambda: paper.last().rule.lambda(),
        outline: outline(&starfish)?,
        node_points: Series::points(shown),
        entire_errors: Series::curve(paper.by_nodes(0)),
        pole_errors: Series::curve(paper.by_nodes(1)),
    })
}
