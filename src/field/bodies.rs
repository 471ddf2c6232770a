//! The field of a file's bodies.

use super::builder::{check_fitted, tightened};
use super::mesh::{Cells, Mesh};
use super::{Fitted, Kernel};
use crate::{Boundary, Complex64, Field, Result};

/// The sum of the fields of some [`Bodies`](crate::input::Bodies), each times its number.
pub struct BodyField(Field);

impl BodyField {
    /// The `bodies` each have their place in the file and their number.
    pub(crate) fn new<B: Boundary>(
        bodies: &[(usize, &B, f64)],
        tolerance: f64,
        mut fit: impl FnMut(&B, f64) -> Result<Field>,
    ) -> Result<Self> {
        let sum = |aim: f64| {
            let term = |&(count, outline, factor): &(usize, &B, f64)| {
                Ok((
                    fit(outline, aim)
                        .map_err(|cause| cause.within(format_args!("body {count}")))?,
                    factor,
                ))
            };
            Field::sum(bodies.iter().map(term), tolerance)
        };
        tightened(tolerance, sum).map(Self)
    }

    /// An indicator of the error, relative to the sum's size near the bodies.
    pub fn residual(&self) -> f64 {
        self.0.residual()
    }

    /// Whether the [`residual`](Self::residual) meets the tolerance.
    pub fn converged(&self) -> bool {
        self.0.converged()
    }

    /// The field at every target, in order.
    pub fn evaluate(&self, targets: &[Complex64]) -> Vec<Complex64> {
        self.0.evaluate(targets)
    }
}

impl Field {
    /// The sum of some fields, each times its factor.
    fn sum(terms: impl Iterator<Item = Result<(Self, f64)>>, tolerance: f64) -> Result<Self> {
        let mut groups: Vec<(Kernel, Complex64, Cells)> = vec![];
        let (mut fitted, mut count) = (vec![], 0);
        for term in terms {
            let (field, factor) = term?;
            for mesh in field.meshes {
                let known = groups
                    .iter()
                    .position(|group| (group.0, group.1) == (mesh.kernel, mesh.constant));
                let place = known.unwrap_or_else(|| {
                    groups.push((mesh.kernel, mesh.constant, Cells::default()));
                    groups.len() - 1
                });
                groups[place].2.append(mesh.into_cells(), count, factor);
            }
            fitted.extend(field.fitted.into_iter().map(|one| Fitted {
                number: count,
                factor: one.factor * factor,
                ..one
            }));
            check_fitted(fitted.len())?;
            count += 1;
        }
        let meshes = groups
            .into_iter()
            .filter_map(|(kernel, constant, cells)| Mesh::new(cells, kernel, constant));
        Ok(Self::measured(meshes.collect(), fitted, count, tolerance))
    }
}
