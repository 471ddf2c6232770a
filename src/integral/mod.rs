//! The integral of a formula or a closure over a domain.
//!
//! Four routes are asked in turn: an exact Gauss rule for a polynomial, a boundary integral for a function of a distance, another
//! for an analytic function, and quadrature over the area for anything. Each gives a value with an error indicator, or declines.
//! The first that meets the [tolerance](crate::quadrature::Tolerance) answers. A rule is fitted only if the
//! settings ask for one, and is then compared with that answer.

mod answer;
mod by_area;
mod by_contour;
mod by_distance;
mod by_positive;
mod by_rule;
mod components;
mod each;
mod real;
mod stored;
mod task;
mod weighted;

pub use answer::{Integral, Route};
#[cfg(feature = "plugins")]
pub(crate) use components::{ArrayFunction, integrate_components};
#[cfg(feature = "input")]
pub(crate) use each::ReadShape;
pub(crate) use each::Shapes;
#[cfg(feature = "plugins")]
pub(crate) use each::{Centers, ShapeFunction};
pub use each::{Each, Integrals};

use crate::geometry::Polygons;
use crate::numeric::interrupt;
use crate::quadrature::area::Sampler;
use crate::quadrature::{Tolerance, polynomial};
use crate::{Complex64, Cubature, Formula, Result};
use answer::Candidate;
use task::Task;

/// A route gives its best value, or declines with `None`.
type Attempt = fn(&Task, &Formula) -> Result<Option<Candidate>>;

/// The routes that suit only some formulas, in the order in which they are asked.
const SPECIAL_ROUTES: [Attempt; 3] = [by_polynomial, by_distance::attempt, by_contour::attempt];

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
        let mut integrals = self.integrate_array_batches(|xs, ys, values| {
            values.resize(xs.len(), f64::NAN.into());
            f(xs, ys, values);
        })?;
        Ok(integrals.swap_remove(0))
    }

    /// Like [`integrate_function`](Self::integrate_function), for an `f` with several values. Each meets the
    /// tolerance by itself, and they share the calls of `f`.
    ///
    /// ```
    /// use aaa_cubature::{Cubature, domains::Square};
    ///
    /// let integrals = Cubature::on(&Square).integrate_array(|x, y| [1.0, x * x, (x * y).powi(2)])?;
    /// assert!((integrals[2].estimate.value - 4.0 / 9.0).norm() < 1e-10);
    /// # Ok::<(), aaa_cubature::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`integrate_function`](Self::integrate_function), in any component.
    pub fn integrate_array<A: IntoIterator<Item: Into<Complex64>>>(
        &self,
        mut f: impl FnMut(f64, f64) -> A,
    ) -> Result<Vec<Integral>> {
        self.integrate_array_batches(|xs, ys, values| {
            values.extend(xs.iter().zip(ys).flat_map(|(&x, &y)| f(x, y)).map(Into::into));
        })
    }

    /// Like [`integrate_array`](Self::integrate_array), for an `f` that is given the x and the y of many
    /// points, and appends all its values for each point in turn.
    ///
    /// # Errors
    /// As for [`integrate_array`](Self::integrate_array), and if the number of values for a point changes.
    pub fn integrate_array_batches(
        &self,
        mut f: impl FnMut(&[f64], &[f64], &mut Vec<Complex64>),
    ) -> Result<Vec<Integral>> {
        let task = Task::new(self)?;
        components::integrate_components(&mut f, |sampler| sampled(&task, sampler))
    }

    /// ∬ g(r)·w dA for a function g of the distance r from a `center`, which may lie anywhere. Without a weight, this takes
    /// the [radial](Route::Radial) route, which is far quicker than [`integrate_function`](Self::integrate_function).
    ///
    /// g may have kinks and jumps, and an integrable singularity at 0. **A closure can only be sampled.** Its first samples
    /// are up to 2.5% of r apart, and a feature that leaves no trace on them is missed.
    ///
    /// ```
    /// use aaa_cubature::{Complex64, Cubature, domains::Square};
    ///
    /// let from_a_corner = Cubature::on(&Square).integrate_radial(Complex64::new(1.0, 1.0), |r| 1.0 / r)?;
    /// assert!((from_a_corner.estimate.value - 4.0 * 1_f64.asinh()).norm() < 1e-12);
    /// # Ok::<(), aaa_cubature::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`integrate_function`](Self::integrate_function), and if the centre is not finite.
    pub fn integrate_radial<T: Into<Complex64>>(
        &self,
        center: Complex64,
        mut g: impl FnMut(f64) -> T,
    ) -> Result<Integral> {
        let mut function = |radii: &[f64], _: &[f64], values: &mut Vec<Complex64>| {
            values.extend(radii.iter().map(|&r| g(r).into()))
        };
        let integrals = components::integrate_components(&mut function, |profile| {
            self.integrate_profile(center, profile)
        });
        Ok(integrals?.swap_remove(0))
    }

    /// The integral of one component of a `profile`, which is given distances from the `center` as real numbers.
    pub(crate) fn integrate_profile(
        &self,
        center: Complex64,
        profile: Sampler,
    ) -> Result<Integral> {
        ensure!(center.is_finite(), Invalid, "the centre is not finite; give it as two numbers");
        // Half of a cap is kept for the general method.
        let (mut spent, cap) = (0, self.max_evaluations.map_or(usize::MAX, |cap| cap / 2));
        let mut counted = |radii: &[Complex64], values: &mut [Complex64]| {
            spent += radii.len();
            profile(radii, values);
        };
        let task = Task::new(self)?;
        let radial = by_distance::of_sampled(&task, center, &mut counted, cap)?;
        if let Some(radial) = radial.filter(|radial| task.tolerance.is_met(&radial.approximation)) {
            return Ok(radial.judged(task.tolerance));
        }
        let mut in_the_plane = |points: &[Complex64], values: &mut [Complex64]| {
            profile(&points.iter().map(|z| (z - center).norm().into()).collect::<Vec<_>>(), values);
        };
        let rest = Self { max_evaluations: self.max_evaluations.map(|cap| cap - spent), ..*self };
        let by_area =
            by_area::integrate(&Task::new(&rest)?, None, Some(&mut in_the_plane), task.tolerance);
        Ok(better_of(by_area, radial)?.judged(task.tolerance))
    }

    /// The integral of a polynomial of low degree over small polygons, if it is one and needs nothing more. That
    /// takes less time than to hand the work to another thread.
    #[cfg(feature = "plugins")]
    pub(crate) fn integrate_briefly(&self, formula: &Formula) -> Option<Integral> {
        const FEW_VERTICES: usize = 200;
        const LOW_DEGREE: u32 = 12;
        let task =
            Task::new(self).ok().filter(|_| self.kernel.is_none() && !self.asks_for_a_rule())?;
        let vertices: usize =
            task.loops.iter().map(|one| one.corners().map(<[_]>::len)).sum::<Option<_>>()?;
        let integrand = formula
            .simplified()
            .arithmetic()
            .filter(|one| one.degree() <= LOW_DEGREE && vertices <= FEW_VERTICES)?;
        let sum =
            polynomial::over_polygons(&Polygons::new(&task.loops)?, &integrand, task.tolerance)?;
        let integral = Candidate::of_polynomial(sum).judged(task.tolerance);
        (integral.estimate.converged && self.allows(sum.evaluations) && !integral.may_be_real())
            .then_some(integral)
    }

    /// The integral of one component.
    pub(crate) fn integrate_sampler(&self, sampler: Sampler) -> Result<Integral> {
        sampled(&Task::new(self)?, sampler)
    }
}

fn sampled(task: &Task, sampler: Sampler) -> Result<Integral> {
    Ok(by_area::integrate(task, None, Some(sampler), task.tolerance)?.judged(task.tolerance))
}

/// The answer of the first route that meets the tolerance, or else the best of all.
fn without_a_rule(task: &Task, formula: &Formula) -> Result<Candidate> {
    let mut best: Option<Candidate> = None;
    for attempt in SPECIAL_ROUTES {
        let is_allowed =
            |candidate: &Candidate| task.cubature.allows(candidate.approximation.evaluations);
        if let Some(candidate) = attempt(task, formula)?.filter(is_allowed) {
            let candidate = candidate.or_better(best);
            if task.tolerance.is_met(&candidate.approximation) {
                return Ok(candidate);
            }
            best = Some(candidate);
        }
    }
    // A polynomial is promised more digits than the tolerance asks for.
    let is_polynomial =
        task.cubature.kernel.is_none() && formula.simplified().arithmetic().is_some();
    let relative = if is_polynomial {
        task.tolerance.relative.min(polynomial::PLAIN_ENOUGH)
    } else {
        task.tolerance.relative
    };
    better_of(
        by_area::integrate(task, Some(formula), None, Tolerance { relative, ..task.tolerance }),
        best,
    )
}

/// The result of the `last` route or the best `earlier` one. The last's error stands only if there is no other.
fn better_of(last: Result<Candidate>, earlier: Option<Candidate>) -> Result<Candidate> {
    match last {
        Ok(candidate) => Ok(candidate.or_better(earlier)),
        Err(cause) => interrupt::check().and(earlier.ok_or(cause)),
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
    Ok(approximation.map(Candidate::of_polynomial))
}
