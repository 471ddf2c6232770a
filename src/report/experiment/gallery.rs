//! The pipeline: a rule for every registered pair.

use super::Lab;
use super::sweep::outline;
use crate::Result;
use crate::numeric::largest;
use crate::pipeline::{self, Pair};
use crate::plugin::Listing;
use crate::report::plot::Series;
use serde::{Deserialize, Serialize};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Settings {
    tolerance: f64,
}

#[derive(Serialize)]
pub(super) struct Findings {
    pairs: usize,
    failures: usize,
    built_in_failures: usize,
    most_nodes: Option<usize>,
    residual_over_tolerance: f64,
    exhibits: Vec<Exhibit>,
}

/// What the page shows of one pair.
#[derive(Serialize, Deserialize)]
pub(crate) struct Exhibit {
    pub domain: String,
    pub kernel: String,
    /// Why it did not pass, if it did not.
    pub failure: Option<String>,
    pub rule: Option<Fitted>,
    pub outline: Series,
    pub node_points: Series,
}

/// A number that is not finite is `None`.
#[derive(Serialize, Deserialize)]
pub(crate) struct Fitted {
    pub nodes: usize,
    pub margin: Option<f64>,
    pub residual: Option<f64>,
    pub relative_residual: Option<f64>,
    pub error: Option<f64>,
    pub error_indicator: Option<f64>,
}

pub(super) fn run(settings: &Settings, lab: &Lab) -> Result<Findings> {
    // Each rule must converge, and integrate an exponential to within its error indicator.
    let pairs = pipeline::run(lab.registry, settings.tolerance);
    let exhibits: Vec<Exhibit> = pairs.iter().map(|pair| exhibit(pair, lab)).collect();

    // The claims are on the worst of the exhibits, so they hold each one, whatever is registered.
    let failed = || exhibits.iter().filter(|exhibit| exhibit.failure.is_some());
    let rules = || exhibits.iter().filter_map(|exhibit| exhibit.rule.as_ref());
    let residuals = rules().map(|rule| rule.relative_residual.unwrap_or(f64::NAN));
    let is_built_in = |exhibit: &&Exhibit| {
        let has = |listing: &Listing, name: &str| listing.file.is_none() && listing.name == name;
        lab.registry.domains().any(|listing| has(listing, &exhibit.domain))
            && lab.registry.kernels().any(|listing| has(listing, &exhibit.kernel))
    };
    Ok(Findings {
        pairs: exhibits.len(),
        failures: failed().count(),
        built_in_failures: failed().filter(is_built_in).count(),
        most_nodes: rules().map(|rule| rule.nodes).max(),
        residual_over_tolerance: largest(residuals) / settings.tolerance,
        exhibits,
    })
}

fn exhibit(pair: &Pair, lab: &Lab) -> Exhibit {
    let failure = match &pair.outcome {
        Err(cause) => Some(cause.to_string()),
        Ok(checked) if !checked.rule.converged() => Some("the tolerance was not reached".into()),
        Ok(checked) if !checked.passed => Some("the error exceeds its indicator".into()),
        Ok(_) => None,
    };
    let checked = pair.outcome.as_ref().ok();
    let finite = |x: f64| x.is_finite().then_some(x);
    let rule = checked.map(|checked| Fitted {
        nodes: checked.rule.nodes().len(),
        margin: checked.rule.margin(),
        residual: finite(checked.rule.residual()),
        relative_residual: finite(checked.rule.relative_residual()),
        error: finite(checked.error),
        error_indicator: finite(checked.error_indicator),
    });
    let outline = checked.and_then(|_| outline(&*lab.registry.domain(&pair.domain).ok()?).ok());
    Exhibit {
        domain: pair.domain.clone(),
        kernel: pair.kernel.clone(),
        failure,
        rule,
        outline: outline.unwrap_or_default(),
        node_points: Series::points(checked.map_or(&[], |checked| checked.rule.nodes())),
    }
}
