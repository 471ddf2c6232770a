//! The integral of a formula or a closure over a domain.
//!
//! Three routes are asked in turn: an exact Gauss rule for a polynomial, a contour integral for an analytic
//! function, and quadrature over the area for anything. Each gives a value with an error indicator, or declines.
//! The first that meets the [tolerance](crate::quadrature::Tolerance) answers. A rule is fitted only if the
//! settings ask for one, and is then compared with that answer.

mod answer;
mod by_area;
mod by_contour;
mod by_rule;
mod real;
mod stored;
mod task;
mod weighted;

pub use answer::{Integral, Route};

use crate::geometry::Polygons;
use crate::numeric::interrupt;
use crate::quadrature::area::Obstacle;
use crate::quadrature::polynomial;
use crate::{Complex64, Cubature, Formula, Result};
use answer::Candidate;
use task::Task;

/// A route gives its best value, or declines with `None`.
type Attempt = fn(&Task, &Formula) -> Result<Option<Candidate>>;

/// The routes that suit only some formulas, in the order in which they are asked.
const SPECIAL_ROUTES: [Attempt; 2] = [by_polynomial, by_contour::attempt];

impl Cubature<'_> {
    /// ∬ formula·w dA, for any formula, to the tolerance times its value.
    ///
    /// A polynomial is exact to rounding. Any other formula is searched for kinks, jumps, singularities and
    /// narrow peaks by interval arithmetic. No rule is fitted, unless a margin, a degree, a number of samples,
    /// a method or confluence was set. The value is then that rule's, with a [warning](Integral::warnings) if
    /// it is off by more than the tolerance.
    ///
    /// ```
    /// use aaa_cubature::{Cubature, domains::Square};
    ///
    /// let square = Cubature::on(&Square);
    /// let inertia = square.integrate(&"x^2 + y^2".parse()?)?;
    /// assert!((inertia.estimate.value - 8.0 / 3.0).norm() < 1e-15);
    /// let upper_half = square.integrate(&"max(y, 0)".parse()?)?;
    /// assert!((upper_half.estimate.value - 1.0).norm() < 1e-10);
    /// assert!(square.integrate(&"1/z".parse()?).is_err());
    /// # Ok::<(), aaa_cubature::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a setting or the boundary fails its checks; if an analytic formula has a pole or a cut in the domain,
    /// which is likely a mistake; and if the formula is undefined in the domain or its integral diverges.
    pub fn integrate(&self, formula: &Formula) -> Result<Integral> {
        let task = Task::new(self)?;
        let direct = without_a_rule(&task, formula)?;
        let integral = match self.asks_for_a_rule() {
            true => by_rule::attempt(&task, formula, &direct)?,
            false => None,
        };
        let mut integral = integral.unwrap_or_else(|| direct.judged(task.tolerance));
        if integral.may_be_real() {
            integral.make_real_if(task.region()?, |points| {
                let weights = self.weight().weights(points).into_iter().zip(points);
                weights.map(|(w, &z)| w * formula.evaluate(z)).collect()
            });
        }
        Ok(integral)
    }

    /// ∬ f·w dA for any function f(x, y), real or complex, by the [area](Route::Area) route.
    ///
    /// f may have kinks, jumps and integrable singularities. It is also called outside the domain,
    /// within the rectangle around it, and may return anything there.
    ///
    /// **A closure can only be sampled.** Its first samples are up to 2.5% of the domain's width apart,
    /// and a feature that leaves no trace on them is missed without warning, unless every sample is zero. Give such an integrand to
    /// [`integrate`](Self::integrate) as a formula, or integrate over a small domain around the feature.
    ///
    /// ```
    /// use aaa_cubature::{Cubature, domains::Square};
    ///
    /// let integral = Cubature::on(&Square).integrate_function(|x, y| (x - y).abs())?;
    /// assert!((integral.estimate.value - 8.0 / 3.0).norm() < 1e-10);
    /// # Ok::<(), aaa_cubature::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a setting, the boundary or the kernel fails its checks, f is not finite in the domain, or the
    /// integral diverges. The message gives the place.
    pub fn integrate_function<T: Into<Complex64>>(
        &self,
        mut f: impl FnMut(f64, f64) -> T,
    ) -> Result<Integral> {
        self.integrate_batches(|xs, ys, values| {
            for ((&x, &y), value) in xs.iter().zip(ys).zip(values) {
                *value = f(x, y).into();
            }
        })
    }

    /// Like [`integrate_function`](Self::integrate_function), for an `f` that is given the x and the y
    /// of many points, mostly thousands, and writes its values at them.
    ///
    /// It is called on this thread. The values start as NaN, so to give up it need only stop writing
    /// them: the work then ends with an error after a few more calls.
    ///
    /// # Errors
    /// As for [`integrate_function`](Self::integrate_function).
    pub fn integrate_batches(
        &self,
        mut f: impl FnMut(&[f64], &[f64], &mut [Complex64]),
    ) -> Result<Integral> {
        let mut sampler = |points: &[Complex64], values: &mut [Complex64]| {
            let (xs, ys): (Vec<f64>, Vec<f64>) = points.iter().map(|z| (z.re, z.im)).unzip();
            f(&xs, &ys, values);
        };
        let task = Task::new(self)?;
        let candidate = by_area::integrate(&task, None, Some(&mut sampler))?;
        let is_blank = candidate.approximation.size == 0.0;
        let mut integral = candidate.judged(task.tolerance);
        integral.warnings.extend(is_blank.then(|| {
            "every sample of the function was zero; if it has a narrow peak, give it as a formula, or integrate over a small domain around the peak".into()
        }));
        Ok(integral)
    }
}

/// The answer of the first route that meets the tolerance, or else the best of all.
fn without_a_rule(task: &Task, formula: &Formula) -> Result<Candidate> {
    let mut best: Option<Candidate> = None;
    for attempt in SPECIAL_ROUTES {
        if let Some(candidate) = attempt(task, formula)? {
            let candidate = candidate.or_better(best);
            if task.tolerance.is_met(&candidate.approximation) {
                return Ok(candidate);
            }
            best = Some(candidate);
        }
    }
    match by_area::integrate(task, Some(formula), None) {
        Ok(candidate) => Ok(candidate.or_better(best)),
        Err(cause) => interrupt::check().and(best.ok_or(cause)),
    }
}

/// The route for a polynomial times a polynomial weight.
fn by_polynomial(task: &Task, formula: &Formula) -> Result<Option<Candidate>> {
    let integrand = match task.cubature.kernel.map(|kernel| kernel.weight_formula()) {
        None => formula.simplified(),
        Some(Some(weight)) => formula.times(&weight).simplified(),
        Some(None) => return Ok(None),
    };
    let Some(integrand) = integrand.arithmetic() else { return Ok(None) };
    let approximation = match Polygons::new(&task.loops) {
        Some(polygons) => polynomial::over_polygons(&polygons, &integrand, task.tolerance),
        None => polynomial::over_region(task.region()?, &integrand),
    };
    Ok(approximation.map(|approximation| Candidate {
        approximation,
        route: Route::Area,
        obstacle: Obstacle::Rounding,
        worst: None,
    }))
}
