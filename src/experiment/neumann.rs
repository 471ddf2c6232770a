//! Figure 5: Neumann's oval, a quadrature domain with two separate nodes.

use super::Outcome;
use super::example::Example;
use crate::number::largest;
use crate::plugin::Registry;
use crate::{Complex64, Result};
use serde::Deserialize;
use std::f64::consts::PI;

#[derive(Deserialize)]
pub(super) struct Settings {
    #[serde(flatten)]
    example: Example,
    q: f64,
}

pub(super) fn run(settings: &Settings, registry: &Registry) -> Result<Outcome> {
    let (study, mut outcome) = (settings.example.study(registry)?, Outcome::default());
    let fourth = settings.q.powi(4);
    let (node, weight) = (
        Complex64::from(settings.q / (1.0 - fourth)),
        PI * (1.0 + fourth) / (2.0 * (1.0 - fourth).powi(2)),
    );
    let by_identity =
        study.integrands.iter().map(|f| (f.evaluate(node) + f.evaluate(-node)) * weight);
    outcome.value("identity", study.mismatch(by_identity));

    let sweep = study.sweep_both("", &mut outcome)?;
    let (best, error) = sweep.best();
    outcome.value("error", error);
    let counts = || sweep.worst().map(|(rule, _)| rule.nodes().len());
    outcome.count("nodes", counts().max().unwrap_or(0));
    outcome.count("fewest_nodes", counts().min().unwrap_or(0));
    outcome.value("exact_node", node.re);
    outcome.value(
        "node_error",
        largest(best.nodes().iter().map(|z| (z - node * z.re.signum()).norm())),
    );
    study.outline(&mut outcome)?;
    outcome.points("nodes", best.nodes().to_vec());
    outcome.points("exact_nodes", [-node, node]);
    outcome.curve("error", sweep.worst().map(|(rule, error)| (rule.degree() as f64, error)));
    Ok(outcome)
}
