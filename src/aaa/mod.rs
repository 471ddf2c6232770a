//! The AAA algorithm of Nakatsukasa, Sète and Trefethen: rational approximation of any samples.
//!
//! The source is *The AAA algorithm for rational approximation* (SIAM J. Sci. Comput. 40, 2018). Its weights
//! come from an SVD at every step. By default we take them from a QR factorisation that grows with the degree.
//!
//! ```
//! use aaa_cubature::{Complex64, aaa::aaa};
//!
//! let points: Vec<_> = (0..200).map(|j| Complex64::cis(0.0314 * j as f64)).collect();
//! let values: Vec<_> = points.iter().map(|z| z.exp() / (z - 2.0)).collect();
//! let fit = aaa(&points, &values)?;
//! assert!(fit.converged());
//! assert!(fit.poles()?.iter().any(|pole| (pole - 2.0).norm() < 1e-8));
//! # Ok::<(), aaa_cubature::Error>(())
//! ```

mod approximant;
mod barycentric;
mod clean_up;
mod fast;
mod greedy;
mod method;
mod paper;
mod partial_fractions;
mod roots;
mod samples;
mod stagnation;

pub use approximant::Approximant;
pub(crate) use barycentric::Barycentric;
pub(crate) use fast::{Interleaved, Pace};
pub(crate) use greedy::Greedy;
pub use method::{Method, Stop};
pub(crate) use paper::Paper;
pub use partial_fractions::PartialFractions;

use crate::{Complex64, Result};
use samples::Samples;
use stagnation::Progress;
use std::sync::Arc;

/// At the noise, a pole is suspect if its term is within this multiple of the error.
const NEAR_NOISE: f64 = 10.0;
/// Removing such poles may raise the error on the samples by this factor. Between them it falls.
const NOISE_SLACK: f64 = 4.0;

/// Approximates `values` at `points` with the default settings of [`Aaa`].
pub fn aaa(points: &[Complex64], values: &[Complex64]) -> Result<Approximant> {
    Aaa::default().fit(points, values)
}

/// Settings of the AAA algorithm: by default the fast method, to 1e-13, up to degree 200.
#[derive(Clone, Debug)]
#[must_use]
pub struct Aaa {
    method: Method,
    tolerance: f64,
    max_degree: usize,
}

impl Default for Aaa {
    fn default() -> Self {
        Self { method: Method::Fast, tolerance: 1e-13, max_degree: 200 }
    }
}

impl Aaa {
    /// Chooses the method.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Stops once the error on the samples is at most this, relative to the largest value.
    /// With 0 the iteration runs to the largest degree, and returns the last approximant.
    pub fn tolerance(self, tolerance: f64) -> Self {
        Self { tolerance, ..self }
    }

    /// Stops at this degree, which has one support point more.
    pub fn max_degree(self, max_degree: usize) -> Self {
        Self { max_degree, ..self }
    }

    /// Runs the algorithm. A repeated sample counts once.
    ///
    /// If the error levels off at the noise of the data, the iteration ends as [`Stop::Stagnated`], with
    /// the best approximant cleared of spurious poles. It also returns the best if the error is level
    /// at the largest degree. Real samples give a real approximant.
    ///
    /// # Errors
    /// If there are no samples, the lengths differ, a number is not finite, or one point has two values.
    pub fn fit(&self, points: &[Complex64], values: &[Complex64]) -> Result<Approximant> {
        ensure!(
            self.tolerance >= 0.0,
            Invalid,
            "the tolerance must be 0 or more, not {}",
            self.tolerance
        );
        let samples = Samples::new(points, values)?;
        let goal = self.tolerance * samples.size;
        let mut greedy: Box<dyn Greedy> = match self.method {
            Method::Fast | Method::Lean => Box::new(fast::OnSamples::new(&samples)),
            Method::Paper => Box::new(Paper::new(&samples.points, &samples.values)),
        };
        let may_give_up = self.tolerance > 0.0;
        let mut progress = Progress::new();
        let mut errors = vec![];
        let stop = loop {
            crate::interrupt::check()?;
            if !greedy.step()? {
                break Stop::SampleLimit;
            }
            let degree = errors.len();
            let mut error = greedy.error();
            if error <= goal {
                error = error.max(greedy.form().error_at_idle_support());
            }
            errors.push(error * samples.value_scale);
            progress.record(greedy.form(), error);
            if error <= goal {
                break Stop::Converged;
            } else if may_give_up && progress.is_at_noise(degree, &samples) {
                break Stop::Stagnated;
            } else if degree >= self.max_degree {
                break Stop::DegreeLimit;
            }
        };

        let mut form = greedy.form().clone();
        if may_give_up
            && stop != Stop::Converged
            && progress.is_level(form.degree())
            && progress.best_error.is_finite()
        {
            form = progress.best;
            errors.truncate(form.degree() + 1);
        }
        if stop == Stop::Stagnated {
            let noise = progress.best_error;
            form = clean_up::cleaned(form, &samples, NEAR_NOISE * noise, NOISE_SLACK * noise)?;
        }
        Ok(Approximant {
            form,
            samples: Arc::new(samples),
            method: self.method,
            goal,
            errors,
            stop,
        })
    }
}
