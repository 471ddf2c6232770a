//! The route by quadrature over the domain itself, for integrands that no rule can take.

use super::answer::{Integral, Route};
use crate::geometry::Region;
use crate::quadrature::area::{self, AreaIntegral, Integrand, Sampler};
use crate::{Complex64, Cubature, Estimate, Formula, Result};

/// The integral of the `formula` times the `sampler` times the weight. An absent factor is 1.
pub(super) fn integrate(
    cubature: &Cubature,
    region: &Region,
    formula: Option<&Formula>,
    mut sampler: Option<Sampler>,
) -> Result<Integral> {
    let weight = cubature.kernel.and_then(|kernel| kernel.weight_formula());
    let opaque_kernel = cubature.kernel.filter(|_| weight.is_none());
    let formula = formula.cloned().into_iter().chain(weight).reduce(|a, b| a.times(&b));

    let is_opaque = sampler.is_some() || opaque_kernel.is_some();
    let mut sampled = |points: &[Complex64], values: &mut [Complex64]| {
        match &mut sampler {
            Some(sampler) => sampler(points, values),
            None => values.fill(Complex64::ONE),
        }
        if let Some(kernel) = opaque_kernel {
            values.iter_mut().zip(kernel.weights(points)).for_each(|(value, w)| *value *= w);
        }
    };
    let singular_points = opaque_kernel.map_or(vec![], |kernel| kernel.singular_points());
    let integrand = Integrand::new(formula.as_ref(), is_opaque.then_some(&mut sampled))
        .singular_at(&singular_points);

    let AreaIntegral { value, error, evaluations, shortfall } =
        area::integrate(region, integrand, cubature.settings.tolerance)?;
    let estimate = Estimate {
        value,
        error_indicator: error,
        nodes: evaluations,
        converged: shortfall.is_none(),
    };
    Ok(Integral { estimate, route: Route::Area, margin: None, shortfall })
}

impl Cubature<'_> {
    /// ∬ f·w dA for any function f(x, y), real or complex, by the [area](Route::Area) route.
    ///
    /// f may have kinks, jumps and integrable singularities. It is also called outside the domain,
    /// within the rectangle around it, and may return anything there.
    ///
    /// **A closure can only be sampled.** Its first samples are up to 2.5% of the domain's width apart,
    /// and a feature that leaves no trace on them is missed without warning. Give such an integrand to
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
        integrate(self, &*self.checked_region()?, None, Some(&mut sampler))
    }
}
