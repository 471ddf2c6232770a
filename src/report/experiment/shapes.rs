//! Holes and re-entrant corners, which the paper leaves untested.

use super::Lab;
use super::settings::TestFunction;
use super::sweep::{contour, outline, scaled_error};
use crate::kernels::Area;
use crate::report::plot::Series;
use crate::{Complex64, Cubature, Result};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Settings {
    tolerance: f64,
    cases: BTreeMap<String, ShapeProblem>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ShapeProblem {
    domain: String,
    margin: f64,
    integrand: TestFunction,
    /// The integral, as a formula without z.
    closed_form: TestFunction,
}

#[derive(Serialize)]
pub(super) struct OnShape {
    nodes: usize,
    error: f64,
    lambda: f64,
    outline: Series,
    contour: Series,
    node_points: Series,
}

pub(super) fn run(settings: &Settings, lab: &Lab) -> Result<BTreeMap<String, OnShape>> {
    let area = lab.kernel(Area);
    let mut findings = BTreeMap::new();
    for (name, case) in &settings.cases {
        // The degree and the samples are left to the fit.
        let domain = lab.registry.domain(&case.domain)?;
        let cubature = Cubature::on(&*domain).kernel(&*area).tolerance(settings.tolerance);
        let rule = cubature.margin(case.margin).fit()?;
        let estimate = rule.integrate_checked(|z| case.integrand.at(z))?;
        let found = OnShape {
            nodes: rule.nodes().len(),
            error: scaled_error(estimate.value, case.closed_form.at(Complex64::ZERO)),
            lambda: rule.lambda(),
            outline: outline(&*domain)?,
            contour: contour(&rule),
            node_points: Series::points(rule.nodes()),
        };
        findings.insert(name.clone(), found);
    }
    Ok(findings)
}
