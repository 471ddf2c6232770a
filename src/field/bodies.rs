//! The field of a file's bodies.

use super::{Kernel, Member};
use crate::{Boundary, Complex64, Field, Result};

/// The sum of the fields of some [`Bodies`](crate::input::Bodies), each times its number.
pub struct BodyField([Field; 2]);

impl BodyField {
    /// The `bodies` each have their place in the file and their number.
    pub(crate) fn new<B: Boundary>(
        bodies: &[(usize, &B, f64)],
        tolerance: f64,
        mut fit: impl FnMut(&B, f64) -> Result<Field>,
    ) -> Result<Self> {
        // Nothing makes `fit` keep to one kernel.
        let (mut of_log, mut of_cauchy) = (vec![], vec![]);
        for &(count, outline, factor) in bodies {
            let within = |cause: crate::Error| cause.within(format_args!("body {count}"));
            let field = fit(outline, tolerance).map_err(within)?;
            let members = if field.kernel == Kernel::Log { &mut of_log } else { &mut of_cauchy };
            for Member { number, body, .. } in field.members {
                let body = body.among(bodies.len()).map_err(within)?;
                members.push(Member { row: members.len(), number: number * factor, body });
            }
        }
        let field = |kernel, members: Vec<_>| {
            Field::of_members(kernel, members.len(), members, tolerance, None)
        };
        Ok(Self([field(Kernel::Log, of_log)?, field(Kernel::Cauchy, of_cauchy)?]))
    }

    /// An indicator of the error, relative to the sum's size near the bodies.
    pub fn residual(&self) -> f64 {
        self.0[0].residual().max(self.0[1].residual())
    }

    /// Whether the [`residual`](Self::residual) meets the tolerance.
    pub fn converged(&self) -> bool {
        self.0.iter().all(Field::converged)
    }

    /// The field at every target, in order.
    pub fn evaluate(&self, targets: &[Complex64]) -> Vec<Complex64> {
        let [of_log, of_cauchy] = self.0.each_ref().map(|field| field.evaluate(targets));
        of_log.into_iter().zip(of_cauchy).map(|(a, b)| a + b).collect()
    }
}
