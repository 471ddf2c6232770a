//! The function to integrate: a formula, a closure, or their product.

use crate::formula::{Nonlinearity, Program};
use crate::numeric::interval::Rectangle;
use crate::{Complex64, Formula, Frame};

/// Writes a function's values at world points.
pub(crate) type Sampler<'a> = &'a mut dyn FnMut(&[Complex64], &mut [Complex64]);

/// The product of a formula, which can be bounded, and a function that can only be sampled.
pub(crate) struct Integrand<'a> {
    program: Option<Program>,
    sampler: Option<Sampler<'a>>,
    pub(super) nonlinearities: Vec<Nonlinearity>,
}

impl<'a> Integrand<'a> {
    /// An absent factor is 1.
    pub fn new(formula: Option<&Formula>, sampler: Option<Sampler<'a>>) -> Self {
        let program = formula.map(Formula::simplified);
        Self {
            nonlinearities: program.iter().flat_map(Program::nonlinearities).collect(),
            program,
            sampler,
        }
    }

    /// Tells of `points` at which the sampled factor may be singular.
    pub fn singular_at(mut self, points: &[Complex64]) -> Self {
        let poles = points.iter().map(|&point| Formula::about("1/(z - c)", point));
        self.nonlinearities.extend(poles.flat_map(|pole| pole.simplified().nonlinearities()));
        self
    }

    /// Whether it may have features that only samples can find.
    pub(super) fn is_opaque(&self) -> bool {
        self.sampler.is_some()
    }

    /// The work of one value of its formula.
    pub(super) fn formula_cost(&self) -> usize {
        self.program.as_ref().map_or(0, Program::cost)
    }

    /// Whether a part of its formula overflows at the world point `z`.
    pub(super) fn overflows_at(&self, z: Complex64) -> bool {
        self.program.as_ref().is_some_and(|program| program.overflows_at(z))
    }

    /// The values at local `points`.
    pub(super) fn evaluate(&mut self, frame: Frame, points: &[Complex64]) -> Vec<Complex64> {
        let points: Vec<_> = points.iter().map(|&u| frame.world(u)).collect();
        let mut values = vec![Complex64::ONE; points.len()];
        if let Some(program) = &self.program {
            program.evaluate_many(&points, &mut values);
        }
        if let Some(sampler) = self.sampler.as_mut().filter(|_| !points.is_empty()) {
            // A value that the closure fails to write must not pass for a number.
            let mut factors = vec![Complex64::from(f64::NAN); points.len()];
            sampler(&points, &mut factors);
            values.iter_mut().zip(factors).for_each(|(value, factor)| *value *= factor);
        }
        values
    }

    /// How much it may vary over a local `cell`. That is not known if it is opaque.
    pub(super) fn variation(&self, frame: Frame, cell: Rectangle) -> Option<f64> {
        let program = self.program.as_ref().filter(|_| !self.is_opaque())?;
        Some(program.enclose_on(cell.in_world(frame)).width())
    }
}
