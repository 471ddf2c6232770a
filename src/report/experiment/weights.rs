//! Kernels whose antiderivative is computed.

use super::Lab;
use super::settings::TestFunction;
use super::sweep::{outline, scaled_error};
use crate::domains::Starfish;
use crate::report::plot::Series;
use crate::{Antiderivative, Complex64, Cubature, Method, Result, Weight};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Settings {
    amplitude: f64,
    arms: u32,
    tolerance: f64,
    integrand: TestFunction,
    weights: BTreeMap<String, TestFunction>,
}

#[derive(Serialize)]
pub(super) struct ForWeight {
    nodes: usize,
    error: f64,
    outline: Series,
    node_points: Series,
}

pub(super) fn run(settings: &Settings, lab: &Lab) -> Result<BTreeMap<String, ForWeight>> {
    let starfish = Starfish::new(settings.amplitude, settings.arms)?;
    let f = |z| settings.integrand.at(z);
    let mut findings = BTreeMap::new();
    for (name, TestFunction(formula)) in &settings.weights {
        // Only w is given. W is computed for this domain, and the fit is then the usual one.
        let weight = Weight::from(formula.clone());
        let kernel =
            lab.boxed_kernel(weight.for_domain(&starfish)?.unwrap_or(Box::new(weight.clone())));
        let cubature = Cubature::on(&starfish).tolerance(settings.tolerance);
        let rule = cubature.kernel(&*kernel).method(Method::Lean).fit()?;

        // The reference samples f·w over the area, and knows nothing of W.
        let over_area = cubature.kernel(&weight).tolerance(settings.tolerance / 100.0);
        let reference = over_area.integrate_function(|x, y| f(Complex64::new(x, y)))?;
        let found = ForWeight {
            nodes: rule.nodes().len(),
            error: scaled_error(rule.integrate(f), reference.estimate.value),
            outline: outline(&starfish)?,
            node_points: Series::points(rule.nodes()),
        };
        findings.insert(name.clone(), found);
    }
    Ok(findings)
}
