//! Figure 4: the quadrature domain ζ + aζ², whose double node appears as a confluent pair.

use super::Outcome;
use super::example::{Example, scaled_error};
use crate::number::{ZERO, largest};
use crate::plugin::Registry;
use crate::{Cluster, Complex64, Formula, Method, Result, Rule};
use serde::Deserialize;
use std::f64::consts::{PI, TAU};

#[derive(Deserialize)]
pub(super) struct Settings {
    #[serde(flatten)]
    example: Example,
    a: f64,
    shown_degree: usize,
    late_degree: usize,
}

/// f′(z), from values on a small circle.
fn derivative(f: &Formula, z: Complex64) -> Complex64 {
    let steps = (0..64).map(|k| Complex64::from_polar(0.5, TAU * f64::from(k) / 64.0));
    steps.map(|step| f.evaluate(z + step) / step).sum::<Complex64>() / 64.0
}

/// The two nodes with the largest weights, as a cluster, and their distance apart.
fn dominant_pair(rule: &Rule) -> (Cluster, f64) {
    let mut members: Vec<usize> = (0..rule.nodes().len()).collect();
    members.sort_by(|&j, &k| rule.weights()[k].norm().total_cmp(&rule.weights()[j].norm()));
    members.truncate(2);
    let pair = Cluster::of(members, rule.nodes(), rule.weights(), 1.0);
    let distance = pair.separation;
    (pair, distance)
}

pub(super) fn run(settings: &Settings, registry: &Registry) -> Result<Outcome> {
    let (study, mut outcome) = (settings.example.study(registry)?, Outcome::default());
    let exact = [PI * (1.0 + 2.0 * settings.a.powi(2)), PI * settings.a];
    let by_identity = study
        .integrands
        .iter()
        .map(|f| f.evaluate(ZERO) * exact[0] + derivative(f, ZERO) * exact[1]);
    outcome.value("identity", study.mismatch(by_identity));

    let sweep = study.sweep_both("", &mut outcome)?;
    let shown = sweep.at_degree(settings.shown_degree)?;
    outcome.value("error", largest(study.errors(shown)));
    outcome.count("nodes", shown.clusters().iter().map(|cluster| cluster.members.len()).sum());
    let (pair, distance) = dominant_pair(shown);
    outcome.value("distance", distance);
    outcome.value(
        "separation",
        shown.clusters().first().map_or(f64::NAN, |cluster| cluster.separation),
    );
    outcome.value("cancellation", pair.cancellation);
    outcome.value("lambda", shown.lambda());
    // About the origin, the first moment gains the pair's offset times the zeroth.
    let moments = [
        pair.moments[0],
        pair.moments.get(1).map_or(ZERO, |first| first + pair.moments[0] * pair.center),
    ];
    outcome.value("moment0", moments[0].re);
    outcome.value("moment1", moments[1].re);
    outcome.value(
        "moments",
        largest(moments.iter().zip(exact).map(|(moment, exact)| (moment - exact).norm())),
    );
    outcome.value("first_distance", dominant_pair(&sweep.0[0].0).1);

    let (late, f) = (sweep.at_degree(settings.late_degree)?, &study.integrands[0]);
    let (pair, _) = dominant_pair(late);
    let others: Complex64 = (0..late.nodes().len())
        .filter(|k| !pair.members.contains(k))
        .map(|k| late.weights()[k] * f.evaluate(late.nodes()[k]))
        .sum();
    let by_moments: Complex64 = pair
        .moments
        .iter()
        .zip([f.evaluate(pair.center), derivative(f, pair.center)])
        .map(|(moment, value)| moment * value)
        .sum();
    outcome.value("late_error", study.errors(late)[0]);
    outcome.value("late_moment_error", scaled_error(by_moments + others, study.references[0]));

    let merged = study.sweep_with(study.cubature(Method::Paper).confluent(true))?;
    let refitted = merged.at_degree(settings.late_degree)?;
    outcome.value("refitted_error", study.errors(refitted)[0]);
    let found =
        refitted.derivatives().first().map(|term| [refitted.weights()[term.node], term.weight]);
    outcome.value(
        "refitted_weights",
        found.map_or(f64::NAN, |found| {
            largest(found.iter().zip(exact).map(|(weight, exact)| (weight - exact).norm()))
        }),
    );

    study.outline(&mut outcome)?;
    outcome.points("nodes", shown.nodes().to_vec());
    outcome.points("origin", [ZERO]);
    for (name, sweep) in [("error", &sweep), ("refitted_error", &merged)] {
        outcome.curve(name, sweep.0.iter().map(|(rule, errors)| (rule.degree() as f64, errors[0])));
    }
    Ok(outcome)
}
