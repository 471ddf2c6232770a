//! How to fit.

use crate::Result;
use crate::aaa::Method;

/// Hears of each step of a fit: the degree, and the error relative to the data.
pub(crate) type Progress<'a> = &'a (dyn Fn(usize, f64) + Sync);

#[derive(Clone, Copy)]
pub(crate) struct Settings<'a> {
    pub method: Method,
    pub tolerance: f64,
    /// The number of samples, if the caller has fixed it.
    pub samples: Option<usize>,
    /// The fewest samples to start from, if it has not.
    pub least_samples: usize,
    pub polynomial_degree: usize,
    pub confluent: bool,
    /// A limit on samples times degree squared, where the method's own would allow too much.
    pub work: f64,
    /// Told the degree and the relative error after each step; or of a positive rule, the nodes left and the share
    /// of the work that is done.
    pub progress: Option<Progress<'a>>,
}

impl Default for Settings<'_> {
    fn default() -> Self {
        Self {
            method: Method::Fast,
            tolerance: 1e-10,
            samples: None,
            least_samples: 0,
            polynomial_degree: 10,
            confluent: false,
            work: f64::INFINITY,
            progress: None,
        }
    }
}

pub(crate) fn check_tolerance(tolerance: f64) -> Result<()> {
    ensure!(
        tolerance > 0.0 && tolerance < 1.0,
        Invalid,
        "the tolerance must be between 0 and 1, such as 1e-10, not {tolerance}"
    );
    Ok(())
}
