//! `cubature certify`.

use super::console::Console;
use super::domain::DomainArguments;
use crate::frontend::Terms;
use crate::plugin::Registry;
use crate::{Certificate, ProvedIntegral};
use anyhow::Result;
use clap::Args;
use serde_json::{Value, json};
use std::path::PathBuf;

#[derive(Args)]
pub(super) struct CertifyArguments {
    #[command(flatten)]
    pub domain: DomainArguments,
    /// A saved rule, or a CSV of x, y, weight and optionally the weight's imaginary part
    #[arg(value_name = "RULE.json|RULE.csv")]
    pub rule: PathBuf,
    /// The weight that the rule is for: area, log:target=… or cauchy:target=…; repeat it for a rule of
    /// several [default: area, or those that a rule of several names]
    #[arg(long, value_name = "K")]
    pub kernel: Vec<String>,
    /// Also prove a disk around the integral of this analytic formula in z
    #[arg(long, value_name = "F", allow_hyphen_values = true)]
    pub integrand: Option<String>,
    /// Print the result as JSON
    #[arg(long)]
    pub json: bool,
}

pub(super) fn run(
    arguments: &CertifyArguments,
    registry: &Registry,
    console: &Console,
) -> Result<()> {
    let subject = arguments.domain.subject(registry, console)?;
    let boundary = subject.boundary()?;
    let terms = Terms::read(&arguments.rule)?;
    let certificates = terms.certify(
        boundary,
        &arguments.kernel,
        arguments.integrand.as_deref(),
        registry,
        &|remark| console.tell(remark),
    )?;
    let text = match (&certificates[..], arguments.json) {
        ([one], true) => as_json(one).to_string(),
        (all, true) => Value::from_iter(all.iter().map(as_json)).to_string(),
        (all, false) => as_text(all),
    };
    console.print((text + "\n").as_bytes())
}

fn as_json(certificate: &Option<Certificate>) -> Value {
    let Some(Certificate { bound, panels, mended, trusted, integral }) = certificate else {
        return json!({"bound": null, "panels": null});
    };
    let mut object =
        json!({"bound": bound, "panels": panels, "mended": mended, "trusted": trusted});
    if let Some(ProvedIntegral { value, radius }) = integral {
        object["value"] = json!([value.re, value.im]);
        object["radius"] = json!(radius);
    }
    object
}

/// A line for each weight, and then what those lines mean.
fn as_text(certificates: &[Option<Certificate>]) -> String {
    let line = |certificate: &Option<Certificate>| match certificate {
        None => "none".into(),
        Some(Certificate { bound, integral: None, .. }) => rounded_up(*bound),
        Some(Certificate { integral: Some(ProvedIntegral { value, radius }), .. }) => {
            // The shortest digits of a double are within half a unit in its last place.
            let radius = rounded_up(radius + (value * f64::EPSILON).l1_norm());
            let sign = if value.im < 0.0 { '-' } else { '+' };
            format!("{:?} {sign} {:?}i ± {radius}", value.re, value.im.abs())
        }
    };
    let mut lines: Vec<String> = certificates.iter().map(line).collect();
    let proved = || certificates.iter().flatten();
    let whose = if certificates.len() == 1 { "the" } else { "each weight's" };
    lines.push(match proved().any(|one| one.integral.is_some()) {
        true => format!("proved: {whose} integral is within this distance of this value"),
        false => format!(
            "proved: {whose} error is at most this times max|f|, for every f that is analytic in the domain and continuous on its closure"
        ),
    });
    if proved().any(|one| one.mended) {
        lines.push("mended: the reader mended, joined or dropped something, so this holds for the domain as it was read, and may be false for the file's own".into());
    }
    if let Some(name) = proved().find_map(|one| one.trusted) {
        lines.push(format!("trusted: the error of {name} at a constant is estimated and not proved, so this holds if that estimate does"));
    }
    lines.join("\n")
}

/// A number of three digits that is no less than `bound`.
fn rounded_up(bound: f64) -> String {
    // Three digits are within half a percent, so one of these is above.
    let texts = (0..=20).map(|k| format!("{:.2e}", bound.next_up() * (1.0 + 5e-4 * f64::from(k))));
    let mut above = texts.filter(|text| text.parse().is_ok_and(|shown: f64| shown > bound));
    above.next().unwrap_or_else(|| "inf".into())
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_printed_bound_is_never_too_small() {
        assert_eq!(
            [1.231e-10, 9.991, 1.0001, 0.0, f64::INFINITY].map(super::rounded_up),
            ["1.24e-10", "1.00e1", "1.01e0", "4.94e-324", "inf"]
        );
    }
}
