//! Positive rules, beside the rational ones.

use super::Lab;
use super::settings::{Count, TestFunction};
use super::sweep::{outline, scaled_error};
use crate::report::plot::Series;
use crate::{Complex64, Cubature, Method, Result};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Settings {
    degree: Count<40>,
    tolerance: f64,
    entire: TestFunction,
    smooth: TestFunction,
    domains: BTreeMap<String, DomainWithPole>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct DomainWithPole {
    domain: String,
    /// An analytic integrand with a pole just outside.
    pole: TestFunction,
}

#[derive(Serialize)]
pub(super) struct ForDomain {
    nodes: usize,
    lean_nodes: usize,
    entire_error: f64,
    smooth_error: f64,
    pole_error: f64,
    lean_pole_error: f64,
    outline: Series,
    node_points: Series,
}

pub(super) fn run(settings: &Settings, lab: &Lab) -> Result<BTreeMap<String, ForDomain>> {
    let mut findings = BTreeMap::new();
    for (name, case) in &settings.domains {
        let domain = lab.registry.domain(&case.domain)?;
        let cubature = Cubature::on(&*domain);
        let positive = cubature.fit_positive(settings.degree.get())?;
        let lean = cubature.tolerance(settings.tolerance).method(Method::Lean).fit()?;

        // The reference is adaptive quadrature, which uses neither rule.
        let exact = |TestFunction(formula): &TestFunction| -> Result<Complex64> {
            Ok(cubature.tolerance(1e-14).integrate(formula)?.estimate.value)
        };
        let error = |f: &TestFunction| -> Result<f64> {
            let terms = positive
                .points()
                .iter()
                .zip(positive.weights())
                .map(|(&z, weight)| f.at(z) * weight);
            Ok(scaled_error(terms.sum::<Complex64>(), exact(f)?))
        };
        let found = ForDomain {
            nodes: positive.points().len(),
            lean_nodes: lean.nodes().len(),
            entire_error: error(&settings.entire)?,
            smooth_error: error(&settings.smooth)?,
            pole_error: error(&case.pole)?,
            lean_pole_error: scaled_error(lean.integrate(|z| case.pole.at(z)), exact(&case.pole)?),
            outline: outline(&*domain)?,
            node_points: Series::points(positive.points()),
        };
        findings.insert(name.clone(), found);
    }
    Ok(findings)
}
