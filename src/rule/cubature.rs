//! The builder that fits rules.

use super::result::Rule;
use crate::aaa::Method;
use crate::fit::{Schedule, Settings, check_size, check_tolerance};
use crate::geometry::{Boundary, Region};
use crate::kernel::{self, Antiderivative};
use crate::{Result, kernels};
use std::sync::Arc;

/// Monomials of higher degree are too ill-conditioned to add anything.
const MAX_POLYNOMIAL_DEGREE: usize = 60;
/// The fewest samples that leave room for the polynomial and a few poles.
const LEAST_SAMPLES: usize = 16;

/// The settings of a cubature rule for ∬ f·w dA over a domain.
///
/// ```
/// use aaa_cubature::{Cubature, domains::Starfish};
///
/// let rule = Cubature::on(&Starfish::default()).tolerance(1e-12).fit()?;
/// assert!(rule.converged());
/// assert!((rule.integrate(|z| z.exp()) - 3.2935891358122226).norm() < 1e-13);
/// # Ok::<(), aaa_cubature::Error>(())
/// ```
#[derive(Clone, Copy)]
#[must_use]
pub struct Cubature<'a> {
    pub(crate) boundary: &'a dyn Boundary,
    pub(crate) kernel: Option<&'a dyn Antiderivative>,
    pub(crate) margin: Option<f64>,
    pub(crate) degree: Option<usize>,
    /// Whether the method was set, and is not just the default.
    pub(crate) is_method_chosen: bool,
    pub(crate) settings: Settings<'a>,
    pub(crate) absolute_tolerance: f64,
    pub(crate) max_evaluations: Option<usize>,
}

impl<'a> Cubature<'a> {
    /// A rule for the domain inside `boundary`, by default with w = 1, to 1e-10. The method is the fast one, or the
    /// [lean](Method::Lean) one on a shape that is too costly for that.
    pub fn on(boundary: &'a dyn Boundary) -> Self {
        Self {
            boundary,
            kernel: None,
            margin: None,
            degree: None,
            is_method_chosen: false,
            settings: Settings::default(),
            absolute_tolerance: 0.0,
            max_evaluations: None,
        }
    }

    /// Sets the weight w.
    pub fn kernel(self, kernel: &'a dyn Antiderivative) -> Self {
        Self { kernel: Some(kernel), ..self }
    }

    /// Sets the bound on the validation residual, relative to the size of the boundary data.
    pub fn tolerance(mut self, tolerance: f64) -> Self {
        self.settings.tolerance = tolerance;
        self
    }

    /// Sets an error that an integral may have however small its value is. The relative
    /// [tolerance](Self::tolerance) may then be 0. A rule has no such setting.
    pub fn absolute_tolerance(self, absolute_tolerance: f64) -> Self {
        Self { absolute_tolerance, ..self }
    }

    /// Caps the points at which each integrand is evaluated, at 10 or more. An integral that needs more
    /// does not converge. A rule has no such setting.
    pub fn max_evaluations(self, count: usize) -> Self {
        Self { max_evaluations: Some(count), ..self }
    }

    /// Promises that integrands are analytic within this distance of the domain. Corners then cost
    /// nothing, and nodes may lie that far outside. A margin of 0 is no margin.
    pub fn margin(self, margin: f64) -> Self {
        Self { margin: Some(margin), ..self }
    }

    /// Fixes the AAA degree, which is otherwise raised until the tolerance is met.
    pub fn degree(self, degree: usize) -> Self {
        Self { degree: Some(degree), ..self }
    }

    /// Fixes the number of boundary samples, which is otherwise raised as needed.
    pub fn samples(mut self, samples: usize) -> Self {
        self.settings.samples = Some(samples);
        self
    }

    /// Chooses the method. [`Method::Lean`] gives about half the nodes on a shape with corners.
    pub fn method(mut self, method: Method) -> Self {
        self.settings.method = method;
        self.is_method_chosen = true;
        self
    }

    /// Sets the degree L of the polynomial part of the fit, 10 by default.
    pub fn polynomial_degree(mut self, degree: usize) -> Self {
        self.settings.polynomial_degree = degree;
        self
    }

    /// Whether to turn each confluent cluster into one node with derivative weights.
    pub fn confluent(mut self, confluent: bool) -> Self {
        self.settings.confluent = confluent;
        self
    }

    /// Fits the rule. Ask it whether it [converged](Rule::converged): missing the tolerance is not an error.
    ///
    /// # Errors
    /// If a setting is out of range, the boundary or the kernel fails its checks, or the shape is too
    /// costly without a margin.
    pub fn fit(&self) -> Result<Rule> {
        self.fit_on(&self.checked_region()?)
    }

    /// The rules at each of the ascending `degrees`, for the cost of one greedy run.
    pub fn sweep(&self, degrees: &[usize]) -> Result<Vec<Rule>> {
        ensure!(degrees.is_sorted(), Invalid, "the degrees of a sweep must ascend");
        Self { degree: degrees.last().copied(), ..*self }
            .checked_region()
            .and_then(|region| self.rules(&region, Schedule::Given(degrees)))
    }

    /// Up to `count` rules, in equal steps to the degree that was set, or else to the one that the tolerance needs.
    #[cfg(feature = "cli")]
    pub(crate) fn sweep_evenly(&self, count: usize) -> Result<Vec<Rule>> {
        match self.degree {
            Some(top) => self.sweep(&crate::fit::even_degrees(top, count)),
            None => self.rules(&self.checked_region()?, Schedule::ToTolerance { count }),
        }
    }

    pub(crate) fn check_settings(&self) -> Result<()> {
        let Settings { method, samples, polynomial_degree, tolerance, .. } = self.settings;
        check_tolerance(tolerance)?;
        check_size(method, self.degree.unwrap_or(0), samples.unwrap_or(0))?;
        ensure!(
            samples.is_none_or(|samples| samples >= LEAST_SAMPLES),
            Invalid,
            "a fit needs at least {LEAST_SAMPLES} samples"
        );
        ensure!(
            polynomial_degree <= MAX_POLYNOMIAL_DEGREE,
            Limit,
            "the polynomial degree is past the limit of {MAX_POLYNOMIAL_DEGREE}"
        );
        ensure!(
            self.margin.is_none_or(|margin| margin >= 0.0 && margin.is_finite()),
            Invalid,
            "the margin must be a distance: finite, and 0 or more"
        );
        Ok(())
    }

    /// Checks the settings, the boundary and the kernel.
    pub(crate) fn checked_region(&self) -> Result<Arc<Region>> {
        self.check_settings()?;
        let region = if self.settings.method == Method::Paper {
            Region::unmoved(self.boundary)
        } else {
            Region::new(self.boundary)
        }?;
        if let Some(kernel) = self.kernel {
            kernel::check(&region, kernel)?;
        }
        Ok(Arc::new(region))
    }

    /// Fits the rule on the result of [`checked_region`](Self::checked_region).
    pub(crate) fn fit_on(&self, region: &Arc<Region>) -> Result<Rule> {
        Ok(self.rules(region, Schedule::single(&self.degree))?.remove(0))
    }

    /// The weight, which is 1 unless one was set.
    pub(crate) fn weight(&self) -> &'a dyn Antiderivative {
        self.kernel.unwrap_or(&kernels::Area)
    }

    /// For each degree of a `schedule`, the rule for the one weight.
    fn rules(&self, region: &Arc<Region>, schedule: Schedule) -> Result<Vec<Rule>> {
        Ok(self.rules_for(&[self.weight()], region, schedule)?.into_iter().flatten().collect())
    }
}
