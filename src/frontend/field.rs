//! The field of any subject.

use super::Subject;
use crate::error::Setting;
use crate::field::BodyField;
use crate::{Boundary, Complex64, Field, Result};

enum Sum {
    Domain(Box<Field>),
    Bodies(BodyField),
}

/// The field of one domain or of several bodies.
pub struct FittedField {
    sum: Sum,
    /// An indicator of the error, relative to the field's size.
    pub residual: f64,
    /// Whether that meets the tolerance.
    pub converged: bool,
    /// Whether every value is real.
    pub is_real: bool,
}

impl FittedField {
    /// `fit` makes the field of one domain, to the tolerance that it is handed.
    pub fn new(
        subject: &Subject,
        tolerance: f64,
        fit: impl Fn(&dyn Boundary, f64) -> Result<Field>,
    ) -> Result<Self> {
        let mut is_real = true;
        let mut fit = |boundary: &dyn Boundary, tolerance: f64| {
            fit(boundary, tolerance).inspect(|field| is_real &= field.is_real())
        };
        let (residual, converged, sum) = if let Subject::Bodies(bodies) = subject {
            let field = bodies.field(tolerance, |body, tolerance| fit(body, tolerance))?;
            (field.residual(), field.converged(), Sum::Bodies(field))
        } else {
            let field = fit(subject.boundary()?, tolerance)?;
            (field.residual(), field.converged(), Sum::Domain(Box::new(field)))
        };
        Ok(Self { sum, residual, converged, is_real })
    }

    /// The field at every target, in order.
    pub fn evaluate(&self, targets: &[Complex64]) -> Vec<Complex64> {
        match &self.sum {
            Sum::Domain(field) => field.evaluate(targets),
            Sum::Bodies(field) => field.evaluate(targets),
        }
    }

    /// The warning, if it has not converged.
    pub fn warning(&self) -> Option<String> {
        (!self.converged).then(|| {
            format!(
                "the tolerance was not reached: rounding leaves a relative error near {:.0e}; loosen {}",
                self.residual,
                Setting::Tolerance
            )
        })
    }
}
