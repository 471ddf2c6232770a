//! `cubature report --study`.

use super::console::Console;
use super::domain::DomainArguments;
use super::fit::{FitArguments, weights};
use crate::plugin::Registry;
use crate::report::study::StudyPlan;
use anyhow::Result;
use clap::Args;
use std::path::Path;

#[derive(Args)]
#[command(next_help_heading = "Study")]
pub(super) struct StudyArguments {
    /// In place of the paper, show the nodes and the convergence on this domain, which is a name or a file.
    /// Unless --tol, --degree or --method is given, it goes as far as the paper's rule can in a few seconds
    #[arg(long, value_name = "DOMAIN", conflicts_with_all = ["only", "source", "export_source", "scatter"])]
    study: Option<String>,
    /// A formula that is analytic in z; may be repeated [default: an exponential, and a pole near the domain]
    #[arg(long, value_name = "F", allow_hyphen_values = true, requires = "study")]
    integrand: Vec<String>,
    /// Take a list of points for a smooth closed curve, not a polygon
    #[arg(long, requires = "study")]
    smooth: bool,
    /// Read only this layer of a DXF, physical group of a mesh, or shapefile in a zip; may be repeated
    #[arg(long, value_name = "NAME", requires = "study")]
    layer: Vec<String>,
    #[command(flatten)]
    fit: FitArguments,
}

impl StudyArguments {
    /// The domain, if a study is wanted.
    pub fn domain(&self) -> Result<Option<DomainArguments>> {
        anyhow::ensure!(
            self.study.is_some() || self.fit == FitArguments::default(),
            "--kernel, --tol and the other fit options are for a study; add --study DOMAIN, or leave them out"
        );
        let (smooth, layer) = (self.smooth, self.layer.clone());
        Ok(self.study.clone().map(|domain| DomainArguments { domain, smooth, layer }))
    }
}

/// Returns whether the tolerance that the user set, and that of the references, were reached.
pub(super) fn run(
    domain: &DomainArguments,
    StudyArguments { integrand, fit, .. }: &StudyArguments,
    out: &Path,
    registry: &Registry,
    console: &Console,
) -> Result<bool> {
    let parameters = fit.parameters(console)?;
    let weights = weights(fit, &parameters, registry, console)?;
    anyhow::ensure!(weights.len() <= 1, "a study is of one kernel or weight; give only one");
    let subject = domain.subject(registry, console)?;
    let plan = StudyPlan {
        domain_name: &domain.domain,
        weight_name: fit.kernel.iter().chain(&fit.weight).next().map_or("1", String::as_str),
        boundary: subject.boundary()?,
        kernel: weights.first().map(|weight| &**weight),
        integrands: integrand,
        parameters: &parameters,
        options: fit.options(),
    };
    let study = plan.run(&console.fitting(plan.options.tolerance()))?;
    study.write(out)?;

    study.notes().iter().for_each(|note| console.note(format_args!("note: {note}")));
    let summary = format!(
        "{}: the last rule has the degree {} and an error of {:.0e}\n",
        out.join("index.html").display(),
        study.last().degree(),
        study.last_error()
    );
    console.print(summary.as_bytes())?;
    let shortfalls = study.shortfalls();
    study.warnings().chain(shortfalls.iter().cloned()).for_each(|warning| console.warn(warning));
    Ok(shortfalls.is_empty())
}
