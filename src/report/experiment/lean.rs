//! Lean rules beside the paper's, at one tolerance.

use super::Lab;
use super::settings::TestFunction;
use super::sweep::{outline, scaled_error};
use crate::kernels::Area;
use crate::report::plot::Series;
use crate::{Complex64, Cubature, Method, Result};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Settings {
    tolerance: f64,
    integrand: TestFunction,
    cases: BTreeMap<String, KnownIntegral>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct KnownIntegral {
    domain: String,
    /// The integral, as a formula without z.
    closed_form: TestFunction,
}

#[derive(Serialize)]
pub(super) struct BothMethods {
    full: ByMethod,
    lean: ByMethod,
    outline: Series,
}

#[derive(Serialize)]
struct ByMethod {
    nodes: usize,
    degree: usize,
    error: f64,
    node_points: Series,
}

pub(super) fn run(settings: &Settings, lab: &Lab) -> Result<BTreeMap<String, BothMethods>> {
    let area = lab.kernel(Area);
    let mut findings = BTreeMap::new();
    for (name, case) in &settings.cases {
        let domain = lab.registry.domain(&case.domain)?;
        let cubature = Cubature::on(&*domain).kernel(&*area).tolerance(settings.tolerance);
        let by = |method| -> Result<ByMethod> {
            let rule = cubature.method(method).fit()?;
            let value = rule.integrate(|z| settings.integrand.at(z));
            Ok(ByMethod {
                nodes: rule.nodes().len(),
                degree: rule.degree(),
                error: scaled_error(value, case.closed_form.at(Complex64::ZERO)),
                node_points: Series::points(rule.nodes()),
            })
        };
        // The first fits W in the largest error, and the second H in the mean one.
        let found = BothMethods {
            full: by(Method::Fast)?,
            lean: by(Method::Lean)?,
            outline: outline(&*domain)?,
        };
        findings.insert(name.clone(), found);
    }
    Ok(findings)
}
