//! `cubature certify`.

use super::console::Console;
use super::domain::DomainArguments;
use crate::frontend::certify_file;
use crate::plugin::Registry;
use crate::{Certificate, Complex64, Cubature};
use anyhow::Result;
use clap::Args;
use std::path::PathBuf;

/// A bound this many times a rule's own indicator needs an explanation.
const SURPRISING: f64 = 1e3;

#[derive(Args)]
pub(super) struct CertifyArguments {
    #[command(flatten)]
    pub domain: DomainArguments,
    /// A saved rule, or a CSV of x, y, weight and optionally the weight's imaginary part
    #[arg(value_name = "RULE.json|RULE.csv")]
    pub rule: PathBuf,
    /// The weight that the rule is for: area, log:target=… or cauchy:target=…
    #[arg(long, value_name = "K", default_value = "area")]
    pub kernel: String,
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
    let kernel = registry.kernel(&arguments.kernel)?;
    let cubature = Cubature::on(subject.boundary()?).kernel(&*kernel);
    let (Certificate { bound, panels }, rule) = certify_file(&cubature, &arguments.rule)?;
    let text = if arguments.json {
        serde_json::json!({"bound": bound, "panels": panels}).to_string()
    } else {
        format!(
            "{}\nproved: the error is at most this times max|f|, for every f that is analytic in the domain and continuous on its closure",
            rounded_up(bound)
        )
    };
    console.print((text + "\n").as_bytes())?;
    if rule.is_some_and(|rule| bound > SURPRISING * rule.error_indicator(|_| Complex64::ONE)) {
        console.note("note: this is far above the rule's own indicator; check that the domain and --kernel are those that it was fitted for");
    }
    Ok(())
}

/// A number of three digits that is no less than `bound`.
fn rounded_up(bound: f64) -> String {
    let texts = (0..).map(|k| format!("{:.2e}", bound.next_up() * (1.0 + 5e-4 * f64::from(k))));
    let mut above = texts.filter(|text| text.parse().is_ok_and(|shown: f64| shown > bound));
    above.next().expect("the numbers grow without end")
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_printed_bound_is_never_too_small() {
        assert_eq!(
            [1.231e-10, 9.991, 1.0001].map(super::rounded_up),
            ["1.24e-10", "1.00e1", "1.01e0"]
        );
    }
}
