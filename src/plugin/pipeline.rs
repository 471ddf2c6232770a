//! Fits and checks a rule for every registered pair of a domain and a kernel.

use crate::fit::cost::{is_affordable, wide_margin};
use crate::kernel::{boundary_data, boundary_panels};
use crate::plugin::Registry;
use crate::quadrature::Node;
use crate::{Cubature, Result, Rule};
use rayon::prelude::*;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// What became of one domain with one kernel.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Pair {
    /// The domain's name.
    pub domain: String,
    /// The kernel's name.
    pub kernel: String,
    /// The checked rule, or why there is none.
    pub outcome: Result<Checked>,
}

/// A rule, tried on an exponential that is centred on its domain and scaled to it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Checked {
    /// The rule. It has a margin of a quarter of the diameter if the shape is too costly without.
    pub rule: Rule,
    /// Its absolute error, against adaptive contour quadrature.
    pub error: f64,
    /// Its error indicator.
    pub error_indicator: f64,
    /// Whether it converged, and its error is within the indicator and the reference's own rounding.
    pub passed: bool,
}

/// Every pair at its default parameters, in parallel, in the order of the registry.
/// A pair that fails, or panics, does not stop the others.
pub fn run(registry: &Registry, tolerance: f64) -> Vec<Pair> {
    let names: Vec<_> = registry
        .domains()
        .flat_map(|domain| registry.kernels().map(move |kernel| (&domain.name, &kernel.name)))
        .collect();
    let pair = |(domain, kernel): (&String, &String)| {
        let outcome = catch_unwind(AssertUnwindSafe(|| check(registry, domain, kernel, tolerance)));
        Pair {
            domain: domain.clone(),
            kernel: kernel.clone(),
            outcome: outcome
                .unwrap_or_else(|_| Err(error!(Plugin, "the domain or the kernel panicked"))),
        }
    };
    names.into_par_iter().with_max_len(1).map(pair).collect()
}

fn check(registry: &Registry, domain: &str, kernel: &str, tolerance: f64) -> Result<Checked> {
    let domain = registry.domain(domain)?;
    let kernel = registry.kernel(kernel)?;
    let region = Cubature::on(&*domain).kernel(&*kernel).tolerance(tolerance).checked_region()?;
    let kernel = kernel.for_domain(&*domain)?.unwrap_or(kernel);
    let cubature = Cubature::on(&*domain).kernel(&*kernel).tolerance(tolerance);
    let frame = region.frame;
    let margin = if is_affordable(&region, tolerance) { 0.0 } else { wide_margin(&region) };
    let rule = cubature.margin(margin).fit_on(&region)?;

    let data = boundary_data(&region, &*kernel);
    let (mut panels, _) = boundary_panels(&region, &*kernel)?;
    let integrand = |node: &Node| node.z.exp() * data(node.z) * frame.scale;
    let noise = panels.resolve(region.rounding, &integrand)?.mean_noise * region.length;
    let f = |z| frame.local(z).exp();
    let error = (rule.integrate(f) - panels.integral(&integrand)).norm();
    let error_indicator = rule.error_indicator(f);
    Ok(Checked {
        passed: rule.converged() && error <= error_indicator + noise,
        rule,
        error,
        error_indicator,
    })
}
