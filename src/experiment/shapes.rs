//! Holes and re-entrant corners, which the paper leaves untested.

use super::Outcome;
use super::example::scaled_error;
use crate::geometry::Region;
use crate::plugin::Registry;
use crate::{Cubature, Result, formula};
use serde::Deserialize;
use std::collections::BTreeMap;

#[derive(Deserialize)]
pub(super) struct Settings {
    tolerance: f64,
    cases: BTreeMap<String, Case>,
}

#[derive(Deserialize)]
struct Case {
    domain: String,
    margin: f64,
    integrand: String,
    /// The integral in closed form.
    exact: String,
}

pub(super) fn run(settings: &Settings, registry: &Registry) -> Result<Outcome> {
    let mut outcome = Outcome::default();
    for (name, case) in &settings.cases {
        let domain = registry.domain(&case.domain)?;
        let rule =
            Cubature::on(&*domain).tolerance(settings.tolerance).margin(case.margin).fit()?;
        let value = rule.integrate_formula(&case.integrand.parse()?)?.estimate.value;
        outcome.count(format!("{name}_nodes"), rule.nodes().len());
        outcome
            .value(format!("{name}_error"), scaled_error(value, formula::constant(&case.exact)?));
        outcome.value(format!("{name}_lambda"), rule.lambda());
        outcome.points(format!("{name}_nodes"), rule.nodes().to_vec());
        outcome.series.insert(format!("{name}_outline"), Region::new(&*domain)?.polylines());
        outcome.series.insert(format!("{name}_contour"), rule.contour.polylines());
    }
    Ok(outcome)
}
