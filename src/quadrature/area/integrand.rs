//! The function to integrate: a formula, a closure, or their product, as it is seen from a region.

use crate::formula::{KnownErrors, Nonlinearity, Program, unbounded_rounding};
use crate::geometry::Region;
use crate::numeric::interval::Rectangle;
use crate::numeric::{EPS, modulus};
use crate::{Complex64, Formula, Frame};

/// A region that is more than this many times its scale from an axis loses digits to the rounding of that coordinate.
const DISTANT: f64 = 4.0;

/// Writes a function's values at world points.
pub(crate) type Sampler<'a> = &'a mut dyn FnMut(&[Complex64], &mut [Complex64]);

/// The product of a formula, which can be bounded, and a function that can only be sampled.
pub(crate) struct Integrand<'a> {
    program: Option<Program>,
    sampler: Option<Sampler<'a>>,
    pub(super) nonlinearities: Vec<Nonlinearity>,
    /// From the region's local coordinates to those of the program and the sampler.
    pub(super) frame: Frame,
    /// The rounding error of a local coordinate, as the integrand sees it.
    pub(super) rounding: f64,
}

fn distant_origin(Frame { center, scale }: Frame) -> [Option<f64>; 2] {
    [center.re, center.im]
        .map(|coordinate| Some(coordinate / scale).filter(|ratio| ratio.abs() > DISTANT))
}

/// A `program` about the middle of a distant `region`, if that saves it digits; and its frame and rounding.
fn recentred(program: &Program, region: &Region) -> Option<(Program, Frame, f64)> {
    let Frame { center, scale } = region.frame;
    let [re, im] = distant_origin(region.frame).map(|coordinate| coordinate.unwrap_or(0.0) * scale);
    let origin = Some(Complex64::new(re, im)).filter(|&z| z != Complex64::ZERO)?;
    let frame = Frame { center: center - origin, scale };
    let (program, remoteness) = program.recentred(origin, region.extent().in_world(frame));
    let rounding = frame.rounding().max(EPS * remoteness).max(region.rounding);
    (2.0 * rounding < region.point_rounding()).then_some((program, frame, rounding))
}

impl<'a> Integrand<'a> {
    /// An absent factor is 1.
    pub fn new(region: &Region, formula: Option<&Formula>, sampler: Option<Sampler<'a>>) -> Self {
        let given = formula.map(Formula::simplified);
        let moved = given
            .as_ref()
            .filter(|_| sampler.is_none())
            .and_then(|program| recentred(program, region));
        let (program, frame, rounding) = match moved {
            Some((program, frame, rounding)) => (Some(program), frame, rounding),
            None => (given, region.frame, region.point_rounding()),
        };
        let nonlinearities = program.iter().flat_map(Program::nonlinearities).collect();
        Self { program, sampler, nonlinearities, frame, rounding }
    }

    /// Tells of `points` at which the sampled factor may be singular.
    pub fn singular_at(mut self, points: &[Complex64]) -> Self {
        let poles = points.iter().map(|&point| Formula::about("1/(z - c)", point));
        self.nonlinearities.extend(poles.flat_map(|pole| pole.simplified().nonlinearities()));
        self
    }

    /// The x and the y of the region's middle as it sees them, in local units, where they are distant.
    pub(super) fn distant_origin(&self) -> [Option<f64>; 2] {
        distant_origin(self.frame)
    }

    /// Whether it may have features that only samples can find.
    pub(super) fn is_opaque(&self) -> bool {
        self.sampler.is_some()
    }

    /// As [`Program::has_lost_digits`].
    pub(super) fn has_lost_digits(&self) -> bool {
        self.program.as_ref().is_some_and(Program::has_lost_digits)
    }

    /// The work of one value of its formula.
    pub(super) fn formula_cost(&self) -> usize {
        self.program.as_ref().map_or(0, Program::cost)
    }

    /// Whether a part of its formula overflows at the local point `u`.
    pub(super) fn overflows_at(&self, u: Complex64) -> bool {
        self.program.as_ref().is_some_and(|program| program.overflows_at(self.frame.world(u)))
    }

    /// The values at local `points`.
    pub(super) fn evaluate(&mut self, points: &[Complex64]) -> Vec<Complex64> {
        let points: Vec<_> = points.iter().map(|&u| self.frame.world(u)).collect();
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
    pub(super) fn variation(&self, cell: Rectangle) -> Option<f64> {
        let program = self.program.as_ref().filter(|_| !self.is_opaque())?;
        Some(program.enclose_on(cell.in_world(self.frame)).width())
    }

    /// The error that the rounding of its formula puts into its `value` at the local point `u`.
    pub(super) fn noise_at(&self, u: Complex64, value: Complex64) -> f64 {
        self.with_sampled_factor(u, value, Program::rounding_at)
    }

    /// The [steady](Program::steady_rounding_at) part of that on a local `cell`.
    pub(super) fn steady_noise_at(&self, u: Complex64, value: Complex64, cell: Rectangle) -> f64 {
        self.with_sampled_factor(u, value, |program, z| {
            program.steady_rounding_at(z, cell.in_world(self.frame))
        })
    }

    /// As [`Program::known_errors`].
    pub(super) fn known_errors(&self) -> Option<KnownErrors> {
        self.program.as_ref()?.known_errors()
    }

    /// Gives it a `program` with the same features, and returns the one that it had.
    pub(super) fn replace_program(&mut self, program: Option<Program>) -> Option<Program> {
        std::mem::replace(&mut self.program, program)
    }

    /// An `error` of the formula as one of the whole `value`. If it has no bound, no digit of that is sure.
    fn with_sampled_factor(
        &self,
        u: Complex64,
        value: Complex64,
        error: impl Fn(&Program, Complex64) -> f64,
    ) -> f64 {
        let (Some(program), z) = (&self.program, self.frame.world(u)) else { return 0.0 };
        let factor = match self.is_opaque() {
            true if value == Complex64::ZERO => return 0.0,
            true => modulus(value) / modulus(program.at(z)),
            false => 1.0,
        };
        Some(error(program, z) * factor)
            .filter(|error| error.is_finite())
            .unwrap_or_else(|| unbounded_rounding(value))
    }
}
