//! Certificates for a rule in any of its forms.

use super::{Listener, Remark, Subject};
use crate::input::{NodeTable, read_text};
use crate::plugin::Registry;
use crate::{Boundary, Certificate, Complex64, Cubature, Result};
use std::path::Path;

/// A bound this many times a rule's own indicator needs an explanation.
const SURPRISING: f64 = 1e3;

/// What is to be certified.
pub struct Terms {
    /// One for each weight.
    tables: Vec<NodeTable>,
    /// The rule, if they are from one of ours.
    rule: Option<crate::SharedRule>,
    /// A doubt about the file that they are from.
    warning: Option<String>,
}

impl Terms {
    /// Any nodes and weights.
    pub fn plain(nodes: Vec<Complex64>, weights: Vec<Complex64>) -> Self {
        Self {
            tables: vec![NodeTable { nodes, weights, derivatives: vec![] }],
            rule: None,
            warning: None,
        }
    }

    /// Those of a saved rule.
    pub fn of(subject: &Subject) -> Result<Self> {
        match subject {
            Subject::Rule(rule) => {
                Ok(Self { tables: vec![], rule: Some(rule.clone()), warning: None })
            }
            Subject::Positive(rule) => Ok(Self::plain(
                rule.points().into(),
                rule.weights().iter().map(Complex64::from).collect(),
            )),
            _ => Err(error!(Invalid, "this is a domain; give a rule")),
        }
    }

    /// Those in a JSON or CSV file.
    pub fn read(path: &Path) -> Result<Self> {
        let parse = |text: String| match text.trim_start().starts_with('{') {
            true => Self::of(&Subject::of_rule(&text)?),
            false => {
                let (tables, warning) = NodeTable::parse(&text)?;
                let warning = warning.map(|warning| format!("{}: {warning}", path.display()));
                Ok(Self { tables, rule: None, warning })
            }
        };
        read_text(path).and_then(parse).map_err(|cause| cause.within(path.display()))
    }

    fn weights(&self) -> usize {
        self.rule.as_ref().map_or(self.tables.len(), |rule| rule.rules().len())
    }

    /// A certificate for each weight, whose kernel is named in `kernels` or else in the rule. Of several, one that
    /// cannot be proved is `None`, with a warning.
    pub fn certify(
        &self,
        boundary: &dyn Boundary,
        kernels: &[String],
        integrand: Option<&str>,
        registry: &Registry,
        tell: Listener,
    ) -> Result<Vec<Option<Certificate>>> {
        let formula: Option<crate::Formula> = integrand.map(str::parse).transpose()?;
        self.warning.iter().for_each(|warning| tell(Remark::Warning(warning.clone())));
        let area = ["area".into()];
        let stored = self.rule.as_ref().and_then(|rule| rule.kernels.as_deref());
        let kernels = if kernels.is_empty() { stored.unwrap_or(&area) } else { kernels };
        ensure!(
            kernels.len() == self.weights(),
            Invalid,
            "the rule is for {} weights; name the kernel of each, in their order (--kernel, or kernel= in Python). Only area, log and cauchy can be certified",
            self.weights()
        );
        let certificate = |(k, name): (usize, &String)| {
            let kernel = registry.kernel(name)?;
            let cubature = Cubature::on(boundary).kernel(&*kernel);
            let Some(rule) = self.rule.as_ref().map(|rule| &rule.rules()[k]) else {
                let NodeTable { nodes, weights, derivatives } = &self.tables[k];
                return cubature.certify_terms(nodes, weights, derivatives, formula.as_ref());
            };
            let certificate = cubature.certify_rule(rule, formula.as_ref())?;
            if certificate.bound > SURPRISING * rule.error_indicator(|_| Complex64::ONE) {
                tell(Remark::Note("note: this is far above the rule's own indicator; check that the domain and the kernel (--kernel, or kernel= in Python) are those that it was fitted for".into()));
            }
            Ok(certificate)
        };
        let all: Vec<Result<Certificate>> = kernels.iter().enumerate().map(certificate).collect();
        crate::interrupt::check()?;
        if all.iter().all(Result::is_err) {
            return all.into_iter().map(|one| one.map(Some)).collect();
        }
        let told = |(one, number): (Result<Certificate>, usize)| {
            one.inspect_err(|cause| {
                tell(Remark::Warning(format!("weight {number} has no bound: {cause}")))
            })
            .ok()
        };
        Ok(all.into_iter().zip(1..).map(told).collect())
    }
}
