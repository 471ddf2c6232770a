//! The integral of a formula over a domain, by whichever rule suits the two.
//!
//! Knowing the integrand allows what a stored rule cannot do: choose a margin that it fits in, and
//! check the result against adaptive quadrature of (1/2i)∮ f·W dz.

use crate::formula::{Polynomial, Program, Term};
use crate::geometry::{Offset, Region};
use crate::number::{EPS, ZERO, modulus};
use crate::quadrature::{Analytic, ORDER};
use crate::rule::{boundary_data, estimated_nodes, has_real_weight, is_affordable};
use crate::{
    Antiderivative, Complex64, Cubature, Estimate, Formula, Frame, Method, Result, Rule, Stop,
    kernels,
};
use serde::Serialize;
use std::sync::Arc;

/// A shape expected to need more nodes than this on its own boundary gets a margin, if one fits.
const FEW_NODES: f64 = 150.0;
/// The margins that are tried, as shares of the diameter.
const MARGINS: [f64; 5] = [0.25, 0.125, 0.06, 0.03, 0.015];
/// The longest Γ in margins. A jagged shape takes a node or two for each.
const LONGEST: f64 = 160.0;
/// How much larger the integrand may be on Γ than on γ. The error grows by the same factor.
const GROWTH: f64 = 50.0;
/// A margin rule's error is about its residual, and a digit costs it two nodes, so it aims this much lower.
const SPARE: f64 = 1e-3;
/// The tightest tolerance that fits reach reliably.
const TIGHTEST: f64 = 2e-14;

/// How an integral was computed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Route {
    /// By the paper's rule, fitted on the boundary.
    Rule,
    /// By a rule fitted on a contour at a margin around the domain.
    MarginRule,
    /// By adaptive quadrature on the boundary, since no affordable rule suited the integrand.
    Contour,
}

/// The integral of a formula.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Integral {
    /// The value with its error indicator, summed over the formula's terms.
    pub estimate: Estimate,
    /// The route; of several terms' routes, the last in the order of [`Route`].
    pub route: Route,
    /// The narrowest margin that was used.
    pub margin: Option<f64>,
}

/// A kernel times a polynomial in the local coordinate.
struct Weighted<'a> {
    kernel: &'a dyn Antiderivative,
    polynomial: Polynomial,
    frame: Frame,
}

impl Antiderivative for Weighted<'_> {
    fn weight(&self, z: Complex64) -> Complex64 {
        self.kernel.weight(z) * self.polynomial.at(self.frame.local(z))
    }

    fn antiderivative(&self, z: Complex64) -> Complex64 {
        self.moment(0, self.frame, z - self.frame.center).unwrap_or(f64::NAN.into())
    }

    fn singular_points(&self) -> Vec<Complex64> {
        self.kernel.singular_points()
    }

    fn moment(&self, order: u32, frame: Frame, offset: Complex64) -> Option<Complex64> {
        let term = |((a, b), p): ((u32, u32), Complex64)| {
            Some(
                p * (offset / frame.scale).powu(a)
                    * self.kernel.moment(order + b, frame, offset)?
                    / frame.scale.powi(b as i32),
            )
        };
        self.polynomial.terms().map(term).sum()
    }
}

impl Cubature<'_> {
    /// ∬ formula·w dA, checked against an independent contour integral.
    ///
    /// Unless a margin, degree, number of samples or the paper's method was set, this chooses the rule
    /// itself, and tightens it until the value is right to the tolerance.
    ///
    /// ```
    /// use aaa_cubature::{Cubature, domains::Square};
    ///
    /// let inertia = Cubature::on(&Square).integrate(&"x^2 + y^2".parse()?)?;
    /// assert!((inertia.estimate.value - 8.0 / 3.0).norm() < 1e-10);
    /// assert!(Cubature::on(&Square).integrate(&"1/z".parse()?).is_err());
    /// # Ok::<(), aaa_cubature::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`fit`](Self::fit), and if the formula is not analytic in the domain apart from
    /// polynomial factors and real or imaginary parts.
    pub fn integrate(&self, formula: &Formula) -> Result<Integral> {
        let region = self.checked_region()?;
        let (frame, kernel) = (region.frame, self.kernel.unwrap_or(&kernels::Area));
        let mut total = Integral { estimate: NOTHING, route: Route::Rule, margin: None };
        for Term { weight, factor, conjugated } in formula.terms(frame, false)? {
            // ∬ p·conj(f)·w = conj(∬ conj(p)·f·w) for a real w.
            ensure!(
                !conjugated || has_real_weight(&region, kernel),
                NotAnalytic,
                "re, im and conj of an analytic function need a real weight, and this kernel's is complex"
            );
            let weighted = Weighted {
                kernel,
                polynomial: if conjugated { weight.conj() } else { weight },
                frame,
            };
            ensure!(
                weighted.moment(0, frame, ZERO).is_some(),
                NotAnalytic,
                "this kernel cannot be multiplied by x, y or conj(z); put that factor into its weight and antiderivative"
            );
            let factor = factor.unwrap_or_else(Program::one);
            let part = Cubature { kernel: Some(&weighted), ..*self }
                .integrate_analytic(&region, &|z| factor.at(z))?;
            let margin = total.margin.into_iter().chain(part.margin).reduce(f64::min);
            total = Integral {
                estimate: total.estimate.plus(part.estimate, conjugated),
                route: total.route.max(part.route),
                margin,
            };
        }
        Ok(total)
    }

    fn integrate_analytic(
        &self,
        region: &Arc<Region>,
        f: &(dyn Fn(Complex64) -> Complex64 + Sync),
    ) -> Result<Integral> {
        let analytic =
            Analytic::test(region, f).map_err(|cause| cause.within("the integrand is refused"))?;
        let tolerance = self.settings.tolerance;
        let (contour, scale) = self.by_contour(region, f, &analytic)?;
        let fixed = self.degree.is_some()
            || self.settings.samples.is_some()
            || self.settings.method == Method::Paper
            || self.settings.confluent;
        let affordable = is_affordable(region, tolerance);
        let wants_margin =
            if fixed { !affordable } else { estimated_nodes(region, tolerance) > FEW_NODES };
        let margin = self
            .margin
            .or_else(|| {
                wants_margin.then(|| widest_margin(region, f, analytic.profile.size)).flatten()
            })
            .filter(|&margin| margin > 0.0);
        let free = !fixed && self.margin.is_none();
        let by_contour = Integral { estimate: contour, route: Route::Contour, margin: None };
        if free && margin.is_none() && !affordable {
            return Ok(by_contour);
        }

        // An integral that vanishes has no relative error, so the integrand's size stands in for it.
        let is_zero = modulus(contour.value) <= contour.error_indicator;
        let goal = (tolerance * if is_zero { scale } else { modulus(contour.value) })
            .max(contour.error_indicator);
        let mut cubature = Cubature { margin, ..*self };
        if free && margin.is_some() {
            cubature.settings.tolerance = (tolerance * SPARE).max(TIGHTEST).min(tolerance);
        }
        for _ in 0..2 {
            let rule = cubature.fit_on(region)?;
            let mut estimate = if margin.is_some() {
                rule.integrate_checked(f)?
            } else {
                rule.apply(f, &analytic)
            };
            let difference = modulus(estimate.value - contour.value);
            estimate.converged = (rule.converged()
                || rule.residual() <= tolerance * rule.data_size())
                && difference <= estimate.error_indicator + contour.error_indicator;
            estimate.error_indicator = estimate.error_indicator.max(difference);
            if !free
                || (difference <= goal
                    && (estimate.converged || rule.stop() == Stop::RoundingFloor))
            {
                return Ok(Integral {
                    estimate,
                    route: if margin.is_some() { Route::MarginRule } else { Route::Rule },
                    margin,
                });
            }
            let tighter = (cubature.settings.tolerance * goal / difference / 30.0).max(TIGHTEST);
            if !rule.converged()
                || tighter >= cubature.settings.tolerance
                || (margin.is_none() && estimated_nodes(region, tighter) > 3.0 * FEW_NODES)
            {
                break;
            }
            cubature.settings.tolerance = tighter;
        }
        Ok(by_contour)
    }

    /// (1/2i)∮ f·W dz by adaptive Gauss panels, and the size ½∮|f·W||dz| of what it sums.
    fn by_contour(
        &self,
        region: &Region,
        f: &(dyn Fn(Complex64) -> Complex64 + Sync),
        analytic: &Analytic,
    ) -> Result<(Estimate, f64)> {
        let (frame, mut panels) = (region.frame, analytic.panels.clone());
        let data = boundary_data(region, self.kernel.unwrap_or(&kernels::Area));
        let integrand = |node: &crate::quadrature::Node| f(frame.world(node.z)) * data(node.z);
        let product =
            panels.resolve(frame.rounding().max(region.rounding), &integrand).map_err(|cause| {
                cause.within("the integrand times the kernel's antiderivative cannot be used")
            })?;
        let half_length = region.length * frame.scale / 2.0;
        let (scale, error_indicator) = (
            half_length * product.mean,
            half_length * 4.0 * (product.mean_noise + EPS * product.mean),
        );
        let converged = error_indicator <= self.settings.tolerance * scale;
        Ok((
            Estimate {
                value: panels.integral(&integrand) * frame.scale,
                error_indicator,
                nodes: panels.list.len() * ORDER,
                converged,
            },
            scale,
        ))
    }
}

/// The widest of the margins within which `f` is analytic and not much larger than its `size` on the boundary.
fn widest_margin(
    region: &Region,
    f: &(dyn Fn(Complex64) -> Complex64 + Sync),
    size: f64,
) -> Option<f64> {
    let fits = |margin: f64| {
        Offset::new(region, margin).is_ok_and(|offset| {
            offset.region.length <= LONGEST * margin
                && Analytic::test(&offset.region, f)
                    .is_ok_and(|wider| wider.profile.size <= GROWTH * size)
        })
    };
    MARGINS
        .iter()
        .map(|share| share * region.diameter)
        .find(|&margin| fits(margin))
        .map(|margin| margin * region.frame.scale)
}

const NOTHING: Estimate = Estimate { value: ZERO, error_indicator: 0.0, nodes: 0, converged: true };

impl Estimate {
    fn plus(self, other: Self, conjugated: bool) -> Self {
        Self {
            value: self.value + if conjugated { other.value.conj() } else { other.value },
            error_indicator: self.error_indicator + other.error_indicator,
            nodes: self.nodes + other.nodes,
            converged: self.converged && other.converged,
        }
    }
}

impl Rule {
    /// The rule applied to an analytic formula, or to its real or imaginary part if the weight is real.
    ///
    /// # Errors
    /// As for [`integrate_checked`](Self::integrate_checked), and if the formula has a factor in x, y
    /// or conj(z), which needs a rule of its own.
    pub fn integrate_formula(&self, formula: &Formula) -> Result<Integral> {
        let (frame, mut total) = (self.contour.frame, NOTHING);
        for Term { weight, factor, conjugated } in formula.terms(frame, false)? {
            // A polynomial in z plus one in conj(z) is two terms of the kind that the rule takes.
            let weight = if conjugated { weight.conj() } else { weight };
            let (plain, rest): (Vec<_>, Vec<_>) = weight.terms().partition(|&((_, b), _)| b == 0);
            let rest = Polynomial::from_iter(rest).conj();
            let usable = (rest.is_zero() || (factor.is_none() && rest.is_analytic()))
                && (self.record.real_weight || (rest.is_zero() && !conjugated));
            ensure!(
                usable,
                NotAnalytic,
                "the formula is not analytic, and a saved rule is for one weight only; give the domain in the rule's place"
            );
            let factor = factor.unwrap_or_else(Program::one);
            for (polynomial, conjugated) in
                [(Polynomial::from_iter(plain), conjugated), (rest, true)]
            {
                if !polynomial.is_zero() {
                    total = total.plus(
                        self.integrate_checked(|z| polynomial.at(frame.local(z)) * factor.at(z))?,
                        conjugated,
                    );
                }
            }
        }
        let route = if self.margin().is_some() { Route::MarginRule } else { Route::Rule };
        Ok(Integral {
            estimate: Estimate { nodes: self.nodes().len(), ..total },
            route,
            margin: self.margin(),
        })
    }
}
