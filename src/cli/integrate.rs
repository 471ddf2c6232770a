//! `cubature integrate`.

use super::console::{Console, complex};
use super::domain::{BodyArguments, DomainArguments};
use super::fit::{FitArguments, with_cubature};
use crate::frontend::{self, Subject, parse_formula};
use crate::numeric::rounded;
use crate::plugin::Registry;
use crate::{Estimate, Integral, Route};
use anyhow::Result;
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
    let formula = parse_formula(text, "formula")?;
    let subject = domain.subject_for(text, &arguments.bodies, registry, console)?;
    if let Subject::Rule(rule) = &subject {
        anyhow::ensure!(
            *fit == FitArguments::default(),
            "a saved rule is already fitted; leave out --kernel, --tol and the other fit options, or give the domain"
        );
        return Ok(rule.integrate_formula(&formula)?);
    }
    with_cubature(&Vec::new(), fit, registry, console, |settings| {
        frontend::integrate(&subject, settings, |cubature| cubature.integrate(&formula))
    })
}

pub(super) fn run(
    arguments: &IntegrateArguments,
    registry: &Registry,
    console: &Console,
) -> Result<bool> {
    let integral = integral(arguments, registry, console)?;
    let remarks = frontend::remarks_on_integral(&integral, &arguments.fit.options())?;
    let Integral {
        estimate: Estimate { value, error_indicator, nodes, converged },
        route,
        margin,
        ..
    } = integral;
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
    remarks.into_iter().for_each(|remark| console.tell(remark));
    Ok(converged)
}
