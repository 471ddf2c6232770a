//! The function to integrate: a formula, a closure, or their product.

use crate::formula::{Nonlinearity, Tape};
use crate::numeric::interval::Rectangle;
use crate::{Complex64, Formula, Frame};

/// Writes a function's values at world points.
pub(crate) type Sampler<'a> = &'a mut dyn FnMut(&[Complex64], &mut [Complex64]);

/// The enclosure of a value is about this many times as wide as its rounding error.
const BALL_EXCESS: f64 = 8.0;
/// Where in a cell the rounding error is taken, as shares of its sides. No symmetry favours these.
const GENERIC_SHARES: [(f64, f64); 2] = [(0.293, 0.618), (0.771, 0.347)];

/// The product of a formula, which can be bounded, and a function that can only be sampled.
pub(crate) struct Integrand<'a> {
    tape: Option<Tape>,
    sampler: Option<Sampler<'a>>,
    pub(super) nonlinearities: Vec<Nonlinearity>,
}

impl<'a> Integrand<'a> {
    /// An absent factor is 1.
    pub fn new(formula: Option<&Formula>, sampler: Option<Sampler<'a>>) -> Self {
        let tape = formula.map(Formula::tape);
        Self { nonlinearities: tape.iter().flat_map(Tape::nonlinearities).collect(), tape, sampler }
    }

    /// Tells of `points` at which the sampled factor may be singular.
    pub fn singular_at(mut self, points: &[Complex64]) -> Self {
        let poles = points.iter().map(|&point| Formula::about("1/(z - c)", point));
        self.nonlinearities.extend(poles.flat_map(|pole| pole.tape().nonlinearities()));
        self
    }

    /// Whether it may have features that only samples can find.
    pub(super) fn is_opaque(&self) -> bool {
        self.sampler.is_some()
    }

    /// The subexpressions of its formula.
    pub(super) fn formula_size(&self) -> usize {
        self.tape.as_ref().map_or(0, Tape::size)
    }

    /// The values at local `points`.
    pub(super) fn evaluate(&mut self, frame: Frame, points: &[Complex64]) -> Vec<Complex64> {
        let points: Vec<_> = points.iter().map(|&u| frame.world(u)).collect();
        let mut values = vec![Complex64::ONE; points.len()];
        if let Some(tape) = &self.tape {
            tape.evaluate(&points, &mut values);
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
        let tape = self.tape.as_ref().filter(|_| !self.is_opaque())?;
        Some(tape.enclose(cell.in_world(frame)).width())
    }

    /// The rounding error of its formula at a local point.
    pub(super) fn noise_at(&self, frame: Frame, u: Complex64) -> f64 {
        self.variation(frame, u.into()).map_or(0.0, |width| width / BALL_EXCESS)
    }

    /// The rounding error that its formula has throughout a local `cell`.
    pub(super) fn noise_on(&self, frame: Frame, cell: Rectangle) -> f64 {
        let [low, high] = cell.corners();
        let point =
            |(a, b): (f64, f64)| low + Complex64::new(a * (high - low).re, b * (high - low).im);
        let [first, second] = GENERIC_SHARES.map(|shares| self.noise_at(frame, point(shares)));
        Some(first.min(second)).filter(|noise| noise.is_finite()).unwrap_or(0.0)
    }
}
