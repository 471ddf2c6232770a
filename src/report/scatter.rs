//! How far each claim's value moves when the boundary data is disturbed in its last bit.

use super::plan::ReportPlan;
use super::{Claim, OnProgress, ReportSource};
use crate::Result;
use crate::numeric::rounded;
use crate::plugin::Registry;
use crate::report::experiment::Lab;
use std::fmt::{self, Display};

/// An upper bound this far above every value that was seen would let a wrong program pass.
const MOST_SLACK: f64 = 1000.0;
/// The pipeline makes its own kernels, so this experiment cannot be disturbed.
const UNDISTURBED: &str = "gallery";

/// One claim, with its values over the runs in ascending order.
pub(crate) struct Spread {
    claim: Claim,
    values: Vec<f64>,
}

/// The spreads over the report's own run and so many disturbed `runs`, with the seeds from 1 up.
pub(crate) fn scatter(
    source: ReportSource,
    only: Option<&str>,
    runs: u32,
    progress: OnProgress,
) -> Result<Vec<Spread>> {
    ensure!(
        only != Some(UNDISTURBED),
        Invalid,
        "the {UNDISTURBED} cannot be disturbed; choose another experiment"
    );
    let mut plan = ReportPlan::new(source, only)?;
    plan.chosen.retain(|(experiment, _)| experiment.name != UNDISTURBED);
    plan.claims.retain(|claim| claim.experiment() != UNDISTURBED);

    let registry = Registry::built_in();
    let spread = |claim: &Claim| Spread { claim: claim.clone(), values: vec![] };
    let mut spreads: Vec<Spread> = plan.claims.iter().map(spread).collect();
    for run in 0..=runs {
        let lab = Lab { registry: &registry, seed: (run > 0).then_some(run.into()) };
        let (_, claims) = plan.run(&lab, &|_, _| ())?;
        for (spread, claim) in spreads.iter_mut().zip(claims) {
            spread.values.push(claim.computed());
        }
        progress(run as usize, runs as usize);
    }
    spreads.iter_mut().for_each(|spread| spread.values.sort_by(f64::total_cmp));
    Ok(spreads)
}

fn row([id, least, median, most, tolerance, slack, verdict]: [&str; 7]) -> String {
    format!("{id:<44} {least:>10} {median:>10} {most:>10}  {tolerance:<20} {slack:>6}  {verdict}")
}

impl Spread {
    /// The line above those that the spreads print.
    pub fn heading() -> String {
        row(["claim", "least", "median", "most", "tolerance", "slack", "verdict"])
    }

    fn most(&self) -> f64 {
        self.values[self.values.len() - 1]
    }

    /// What is wrong with the claim's tolerance, if anything.
    pub fn fault(&self) -> Option<String> {
        let failures = self.values.iter().filter(|&&value| !self.claim.admits(value)).count();
        if failures > 0 {
            return Some(format!("FAILS in {failures} of {}", self.values.len()));
        }
        self.claim
            .slack(self.most())
            .filter(|&slack| slack > MOST_SLACK)
            .map(|_| "TOO SLACK".into())
    }
}

impl Display for Spread {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let median = self.values[self.values.len() / 2];
        let [least, median, most] =
            [self.values[0], median, self.most()].map(|value| rounded(value, 4));
        let slack = self.claim.slack(self.most()).map_or(String::new(), |slack| rounded(slack, 2));
        let verdict = self.fault().unwrap_or_else(|| "holds".into());
        f.write_str(&row([
            self.claim.id(),
            &least,
            &median,
            &most,
            &self.claim.tolerance(),
            &slack,
            &verdict,
        ]))
    }
}
