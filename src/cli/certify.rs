//! `cubature certify`.

use super::console::Console;
use super::domain::DomainArguments;
use crate::Certificate;
use crate::frontend::Terms;
use crate::plugin::Registry;
use anyhow::Result;
use clap::Args;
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
    let certificates =
        terms.certify(boundary, &arguments.kernel, registry, &|remark| console.tell(remark))?;
    let as_json = |one: &Option<Certificate>| serde_json::json!({"bound": one.map(|one| one.bound), "panels": one.map(|one| one.panels)});
    let text = match (&certificates[..], arguments.json) {
        ([one], true) => as_json(one).to_string(),
        (all, true) => serde_json::Value::from_iter(all.iter().map(as_json)).to_string(),
        (all, false) => {
            let bounds: String = all
                .iter()
                .map(|one| one.map_or("none".into(), |one| rounded_up(one.bound)) + "\n")
                .collect();
            let which = if all.len() == 1 { "the error" } else { "each weight's error" };
            format!(
                "{bounds}proved: {which} is at most this times max|f|, for every f that is analytic in the domain and continuous on its closure"
            )
        }
    };
    console.print((text + "\n").as_bytes())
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
