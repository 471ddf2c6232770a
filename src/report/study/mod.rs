//! The paper's study of any domain and kernel: the nodes, and the errors of rules of rising degree.

mod choice;
mod defaults;
mod page;

use super::experiment::{Sweep, TriedRule};
use super::plot::Series;
use crate::error::Setting;
use crate::frontend::{FitOptions, Formulas, Parameter};
use crate::geometry::Region;
use crate::numeric::{EPS, largest, modulus, rounded};
use crate::quadrature::Analytic;
use crate::{Antiderivative, Boundary, Complex64, Cubature, Formula, Integral, Result, Rule};
use choice::Choice;

/// The most rules in a study.
const RULES: usize = 16;
/// The figure has a colour for each integrand.
const MOST_INTEGRANDS: usize = 5;
/// The relative error that is asked of a reference. It need only come within the second.
const REFERENCE_AIM: f64 = 1e-13;
const REFERENCE_LIMIT: f64 = 1e-10;

/// What is to be studied.
pub(crate) struct StudyPlan<'a> {
    /// The domain and the weight, as the user named them.
    pub domain_name: &'a str,
    pub weight_name: &'a str,
    pub boundary: &'a dyn Boundary,
    pub kernel: Option<&'a dyn Antiderivative>,
    /// If there are none, two are chosen to suit the domain.
    pub integrands: &'a [String],
    pub parameters: &'a [Parameter],
    pub options: FitOptions,
}

pub(crate) struct Study<'a> {
    plan: &'a StudyPlan<'a>,
    choice: Choice,
    outline: Series,
    benchmarks: Vec<Benchmark>,
    sweep: Sweep,
}

/// An integrand, with the integral that the rules should give.
struct Benchmark {
    text: String,
    formula: Formula,
    analytic: Analytic,
    reference: Integral,
}

impl<'a> StudyPlan<'a> {
    /// `progress` is told the degree and the relative residual of the fit.
    pub fn run(&'a self, progress: &(dyn Fn(usize, f64) + Sync)) -> Result<Study<'a>> {
        ensure!(
            self.integrands.len() <= MOST_INTEGRANDS,
            Limit,
            "a study shows up to {MOST_INTEGRANDS} integrands; make another for the rest"
        );
        self.options.on(self.boundary, self.kernel).check_settings()?;
        let region = Region::new(self.boundary)?;
        let choice = Choice::new(self.options, &region);
        let outline = region.polylines();
        let texts = match self.integrands {
            [] => defaults::integrands(&outline.concat(), choice.margin()).into(),
            given => given.to_vec(),
        };
        let formulas = Formulas::new(&texts, self.parameters)?.bound()?;
        for (text, formula) in texts.iter().zip(&formulas) {
            // This is quick, and the fit is not.
            ensure_analytic(&region, text, formula)?;
        }

        let mut cubature = choice.cubature(self.boundary, self.kernel);
        cubature.settings.progress = Some(progress);
        let rules = cubature.sweep_evenly(RULES)?;

        let last = &rules[rules.len() - 1];
        let benchmark = |(text, formula)| self.benchmark(text, formula, last);
        let benchmarks = texts.into_iter().zip(formulas).map(benchmark);
        let benchmarks = benchmarks.collect::<Result<Vec<_>>>()?;
        let tried = |rule: Rule| TriedRule {
            errors: benchmarks.iter().map(|one| one.error_of(&rule, one.scale(last))).collect(),
            rule,
        };
        let sweep = Sweep { trials: rules.iter().cloned().map(tried).collect() };
        Ok(Study { plan: self, choice, outline: Series::polylines(&outline), benchmarks, sweep })
    }

    /// The reference is that of `integrate`, which fits no rule.
    fn benchmark(&self, text: String, formula: Formula, last: &Rule) -> Result<Benchmark> {
        let too_wide = |cause| {
            let margin = rounded(last.margin().unwrap_or_default(), 3);
            let remedy = format!("set a narrower one with {}", Setting::Margin);
            error!(NotAnalytic, "`{text}` is not analytic within the margin of {margin}; {remedy}")
                .explaining(cause)
        };
        let analytic = Analytic::test(&last.contour, &|z| formula.evaluate(z)).map_err(too_wide)?;
        let direct = Cubature { kernel: self.kernel, ..Cubature::on(self.boundary) };
        let reference = direct.tolerance(REFERENCE_AIM).integrate(&formula);
        let reference = reference.and_then(|found| found.check_finite().map(|()| found));
        let reference = reference.map_err(|cause| cause.within(format_args!("`{text}`")))?;
        Ok(Benchmark { text, formula, analytic, reference })
    }
}

fn ensure_analytic(region: &Region, text: &str, formula: &Formula) -> Result<()> {
    Analytic::test(region, &|z| formula.evaluate(z)).map(drop).map_err(|cause| {
        let need =
            "a rule is for integrands that are analytic in z; put any other factor in the weight";
        error!(NotAnalytic, "`{text}`: {cause}; {need}").explaining(cause)
    })
}

impl Benchmark {
    /// Whether the integral cannot be told from 0.
    fn is_zero(&self) -> bool {
        modulus(self.reference.estimate.value) <= self.reference.estimate.error_indicator
    }

    /// What errors are relative to: the integral, or if that is 0, its bound ½·|γ|·max|W|·max|f| for this `rule`.
    fn scale(&self, rule: &Rule) -> f64 {
        let bound =
            rule.record.contour_length / 2.0 * rule.data_size() * self.analytic.profile.size;
        let scale = if self.is_zero() { bound } else { modulus(self.reference.estimate.value) };
        scale.max(f64::MIN_POSITIVE)
    }

    /// It is never less than the unit roundoff: closer agreement is luck.
    fn error_of(&self, rule: &Rule, scale: f64) -> f64 {
        let frame = rule.contour.frame;
        let f = |z: Complex64| self.analytic.value(frame.local(z), self.formula.evaluate(z));
        largest([modulus(rule.integrate(f) - self.reference.estimate.value) / scale, EPS / 2.0])
    }
}

impl Study<'_> {
    /// The rule of the highest degree.
    pub fn last(&self) -> &Rule {
        &self.sweep.last().rule
    }

    /// The relative error below which a reference says nothing.
    fn uncertainty(&self, benchmark: &Benchmark) -> f64 {
        benchmark.reference.estimate.error_indicator / benchmark.scale(self.last())
    }

    /// The last rule's worst error over the integrands.
    pub fn last_error(&self) -> f64 {
        self.sweep.last().error()
    }

    /// What the study had to choose for itself, in sentences.
    pub fn notes(&self) -> Vec<String> {
        self.choice.notes(self.last())
    }

    /// The warnings of `integrate` on the references.
    pub fn warnings(&self) -> impl Iterator<Item = String> {
        self.benchmarks.iter().flat_map(|Benchmark { text, reference, .. }| {
            reference.warnings.iter().map(move |warning| format!("`{text}`: {warning}"))
        })
    }

    /// A warning for each tolerance that was missed: one that the user set for the rules, or that of a reference,
    /// if some error is too small for it.
    pub fn shortfalls(&self) -> Vec<String> {
        let options = &self.plan.options;
        let of_rules =
            options.tolerance.and_then(|_| crate::frontend::warning_on_rule(self.last(), options));
        let is_in_doubt = |(k, one): &(usize, &Benchmark)| {
            let uncertainty = self.uncertainty(one);
            uncertainty > REFERENCE_LIMIT
                && self.sweep.by_nodes(*k).any(|(_, error)| error < uncertainty)
        };
        let rough = self.benchmarks.iter().enumerate().filter(is_in_doubt).map(|(_, one)| one);
        let of_reference = |one: &Benchmark| {
            let (text, uncertainty) = (&one.text, self.uncertainty(one));
            format!(
                "`{text}`: the reference is good only to {uncertainty:.0e}, so smaller errors mean nothing"
            )
        };
        of_rules.into_iter().chain(rough.map(of_reference)).collect()
    }
}
