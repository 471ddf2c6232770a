//! `cubature integrate`.

use super::console::{Console, complex};
use super::domain::{BodyArguments, DomainArguments};
use super::fit::{FitArguments, with_cubature};
use crate::frontend::Subject;
use crate::numeric::rounded;
use crate::plugin::Registry;
use crate::{Cubature, Estimate, Formula, Integral, Route};
use anyhow::{Context, Result};
use clap::Args;

#[derive(Args)]
pub(super) struct IntegrateArguments {
    #[command(flatten)]
    pub domain: DomainArguments,
    /// The integrand, in z = x + iy, such as 'exp(z)/(1.6-z)' or 'exp(-x^2-y^2)'
    #[arg(allow_hyphen_values = true)]
    pub formula: String,
    /// Print the result as JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub bodies: BodyArguments,
    #[command(flatten)]
    pub fit: FitArguments,
}

fn integral(
    arguments: &IntegrateArguments,
    registry: &Registry,
    console: &Console,
) -> Result<Integral> {
    let IntegrateArguments { domain, formula: text, fit, .. } = arguments;
    let formula: Formula = text.parse().context("in the formula")?;
    match domain.subject_for(text, &arguments.bodies, registry, console)? {
        // The settings are made once, and each body takes the place of their empty boundary.
        Subject::Bodies(bodies) => with_cubature(&Vec::new(), fit, registry, console, |settings| {
            bodies.integrate(|body| Cubature { boundary: body, ..settings }.integrate(&formula))
        }),
        Subject::Domain(boundary) => {
            with_cubature(&*boundary, fit, registry, console, |cubature| {
                cubature.integrate(&formula)
            })
        }
        Subject::Rule(rule) => {
            anyhow::ensure!(
                *fit == FitArguments::default(),
                "a saved rule is already fitted; leave out --kernel, --tol and the other fit options, or give the domain"
            );
            Ok(rule.integrate_formula(&formula)?)
        }
    }
}

pub(super) fn run(
    arguments: &IntegrateArguments,
    registry: &Registry,
    console: &Console,
) -> Result<bool> {
    let Integral { estimate, route, margin, shortfall } = integral(arguments, registry, console)?;
    let Estimate { value, error_indicator, nodes, converged } = estimate;
    anyhow::ensure!(
        value.is_finite() && error_indicator.is_finite(),
        "the integral overflows; scale the formula or the domain"
    );
    let text = if arguments.json {
        serde_json::json!({"value": value, "error_indicator": error_indicator, "nodes": nodes, "converged": converged, "route": route, "margin": margin}).to_string()
    } else {
        let how = match (route, margin) {
            (Route::Area, _) => " over the area".into(),
            (Route::Contour, _) => " on the boundary".into(),
            (_, Some(margin)) => format!(", margin {}", rounded(margin, 3)),
            _ => String::new(),
        };
        format!(
            "{}\nerror indicator {error_indicator:.1e}, {nodes} node{}{how}",
            complex(value),
            if nodes == 1 { "" } else { "s" }
        )
    };
    console.print((text + "\n").as_bytes())?;
    let FitArguments { margin, degree, samples, method, .. } = arguments.fit;
    if route == Route::Area
        && (margin.is_some() || degree.or(samples).is_some() || method.is_some())
    {
        console.note(
            "note: this integrand needs the area route, which fits no rule, so only --tol applies",
        );
    }
    if let Some(shortfall) = shortfall {
        console.warn(format!("the tolerance was not reached, so rely on the value only as far as its error indicator: {shortfall}"));
    } else if error_indicator > value.norm() {
        console.warn("the value is smaller than its error indicator: the integral is zero, or is lost to cancellation");
    }
    Ok(converged)
}
