//! The route by quadrature over the domain itself, which takes any integrand.

use super::answer::{Candidate, Route};
use super::task::Task;
use crate::quadrature::Tolerance;
use crate::quadrature::area::{self, AreaIntegral, Integrand, Sampler};
use crate::{Complex64, Formula, Result};

/// The integral of the `formula` times the `sampler` times the weight, aiming at this `tolerance`. An absent factor is 1.
pub(super) fn integrate(
    task: &Task,
    formula: Option<&Formula>,
    mut sampler: Option<Sampler>,
    tolerance: Tolerance,
) -> Result<Candidate> {
    let kernel = task.cubature.kernel;
    let weight = kernel.and_then(|kernel| kernel.weight_formula());
    let opaque_kernel = kernel.filter(|_| weight.is_none());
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
    let region = task.region()?;
    let integrand = Integrand::new(region, formula.as_ref(), is_opaque.then_some(&mut sampled))
        .singular_at(&singular_points);

    let AreaIntegral { approximation, obstacle, worst } =
        area::integrate(region, integrand, tolerance, task.cubature.max_evaluations)?;
    Ok(Candidate { approximation, route: Route::Area, obstacle, worst: Some(worst) })
}
