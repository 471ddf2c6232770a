//! How the errors along a contour are made into one residual.

use crate::numeric::largest;
use serde::{Deserialize, Serialize};

/// The norm of a rule's residual. The indicator ½·|γ|·residual·max|f| holds for each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Norm {
    /// The largest error on the contour.
    #[default]
    Max,
    /// The mean error over the contour's arc length.
    Mean,
}

impl Norm {
    /// The residual from `errors` that have been multiplied by their `scales`.
    pub(super) fn of(self, errors: &[f64], scales: &[f64]) -> f64 {
        match self {
            Self::Max => largest(errors.iter().copied()),
            // Passing through `largest` turns NaN into infinity.
            Self::Mean => largest([errors.iter().sum::<f64>() / scales.iter().sum::<f64>()]),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mean_goes_by_length_and_nan_is_never_small() {
        assert_eq!(Norm::Mean.of(&[3.0, 5.0], &[3.0, 1.0]), 2.0);
        assert_eq!(Norm::Max.of(&[3.0, 5.0], &[1.0, 1.0]), 5.0);
        assert!(
            [Norm::Max, Norm::Mean]
                .iter()
                .all(|norm| norm.of(&[f64::NAN, 0.0], &[1.0; 2]) == f64::INFINITY)
        );
    }
}
