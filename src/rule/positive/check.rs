//! The check of a positive rule against the area method, which knows nothing of the dense rules. It sees a narrow feature of a
//! weight that all their points have missed.

use super::round::RoundedDomain;
use crate::numeric::precise::compensated_sum;
use crate::numeric::{largest, scattered_phase};
use crate::quadrature::area::TensorSeries;
use crate::{Complex64, Cubature, Formula, Result};

/// The tolerance of a weighted integral.
const TOLERANCE: f64 = 1e-13;
/// If a weighted integral is less certain than this, nothing can be said of a rule.
const UNCERTAIN: f64 = 1e-11;

/// Polynomials in the rounded domain, with their integrals in the world. The first is 1. Each of the others has a
/// scattered share of every product of Chebyshev polynomials up to the degree.
pub(super) struct PolynomialCheck<'a> {
    rounded: &'a RoundedDomain,
    polynomials: Vec<(TensorSeries, Complex64)>,
    /// The error of those integrals, relative to the first.
    pub uncertainty: f64,
}

impl<'a> PolynomialCheck<'a> {
    pub fn new(cubature: &Cubature, rounded: &'a RoundedDomain, degree: usize) -> Result<Self> {
        let (region, extent) = (&rounded.region, rounded.region.extent());
        let scattered = |seed: usize| {
            let coefficient = |j: usize, k: usize| {
                if j + k <= degree {
                    scattered_phase(seed + 43 * j + k) / (degree + 1) as f64
                } else {
                    Complex64::ZERO
                }
            };
            TensorSeries::of_coefficients(
                extent,
                (0..=degree).map(|j| (0..=degree).map(|k| coefficient(j, k)).collect()).collect(),
            )
        };
        // A formula's mass comes from its survey, so a peak that samples miss shows here.
        let settings = Cubature { kernel: cubature.kernel, ..Cubature::on(cubature.boundary) };
        let mass = settings
            .tolerance(TOLERANCE)
            .integrate(&Formula::about("1", Complex64::ZERO))?
            .estimate;
        let mut errors = vec![mass.error_indicator];
        let mut polynomials = vec![(TensorSeries::one(extent), mass.value)];
        for series in [0, 2000].into_iter().filter(|_| degree > 0).map(scattered) {
            let integral = match cubature.kernel {
                None => {
                    series.integral_over(region) * mass.value
                        / TensorSeries::one(extent).integral_over(region)
                }
                Some(_) => {
                    let mut sampler = |points: &[Complex64], values: &mut [Complex64]| {
                        values
                            .iter_mut()
                            .zip(points)
                            .for_each(|(value, &z)| *value = series.at(rounded.of_world(z)));
                    };
                    let estimate = settings
                        .tolerance(0.0)
                        .absolute_tolerance(TOLERANCE * mass.value.re)
                        .integrate_sampler(&mut sampler)?
                        .estimate;
                    errors.push(estimate.error_indicator);
                    estimate.value
                }
            };
            polynomials.push((series, integral));
        }
        let uncertainty = largest(errors) / mass.value.re;
        ensure!(
            uncertainty <= UNCERTAIN + 1e3 * (rounded.rounding + rounded.area_error),
            Numerical as Unresolved,
            "the weight's moments can be checked only to {uncertainty:.0e}; a positive rule needs a smoother weight"
        );
        Ok(Self { rounded, polynomials, uncertainty })
    }

    /// The integral of the weight.
    pub fn mass(&self) -> f64 {
        self.polynomials[0].1.re
    }

    /// The largest error of a rule in the world, relative to the mass.
    pub fn error_of(&self, points: &[Complex64], weights: &[f64]) -> f64 {
        let error = |(series, integral): &(TensorSeries, Complex64)| {
            let terms = points
                .iter()
                .zip(weights)
                .map(|(&z, weight)| series.at(self.rounded.of_world(z)) * weight);
            (compensated_sum(terms) - integral).norm()
        };
        largest(self.polynomials.iter().map(error)) / self.mass()
    }
}
