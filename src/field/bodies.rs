//! The field of several bodies.

use crate::numeric::{ZERO, max_norm};
use crate::{Boundary, Complex64, Field, Result};

/// Most bodies in a field, each of which holds a few megabytes of tables.
const MAX_BODIES: usize = 1000;
/// Points on each body's boundary at which the size of the fields is measured.
const PROBES: usize = 8;
/// How much lower than seems needed a second fit aims.
const SPARE: f64 = 3.0;
/// A tighter tolerance than this gains nothing.
const TIGHTEST: f64 = 1e-15;

/// The sum of the fields of some [`Bodies`](crate::input::Bodies), each times its number.
pub struct BodyField {
    terms: Vec<(Field, f64)>,
    tolerance: f64,
    residual: f64,
}

fn probes(outline: &impl Boundary) -> Vec<Complex64> {
    let pieces: Vec<_> = outline.loops().iter().flat_map(|one| one.pieces().to_vec()).collect();
    let along = |k: usize| (k * pieces.len()) as f64 / PROBES as f64;
    (0..PROBES).map(|k| pieces[along(k) as usize].point(along(k).fract())).collect()
}

impl BodyField {
    /// The `bodies` each have their place in the file and their number.
    pub(crate) fn new<B: Boundary>(
        bodies: &[(usize, &B, f64)],
        tolerance: f64,
        mut fit: impl FnMut(&B, f64) -> Result<Field>,
    ) -> Result<Self> {
        ensure!(
            bodies.len() <= MAX_BODIES,
            Limit,
            "a field may have {MAX_BODIES} bodies, and this has {}; join those with one number, or split the model",
            bodies.len()
        );
        let probes: Vec<Complex64> =
            bodies.iter().flat_map(|&(_, outline, _)| probes(outline)).collect();
        let mut fit_all = |aim: f64| -> Result<Self> {
            let term = |&(count, outline, factor): &(usize, &B, f64)| {
                Ok((
                    fit(outline, aim)
                        .map_err(|cause| cause.within(format_args!("body {count}")))?,
                    factor,
                ))
            };
            let terms: Vec<_> = bodies.iter().map(term).collect::<Result<_>>()?;
            Ok(Self { terms, tolerance, residual: 0.0 }.measured(&probes))
        };
        let first = fit_all(tolerance)?;
        if first.converged() || !first.terms.iter().all(|(field, _)| field.converged()) {
            return Ok(first);
        }
        let worst = first.terms.iter().map(|(field, _)| field.residual()).fold(0.0, f64::max);
        let aim = (worst * tolerance / first.residual / SPARE).max(TIGHTEST);
        drop(first);
        fit_all(aim)
    }

    /// Each residual is relative to its own field, and the sum may be far smaller than those.
    fn measured(self, probes: &[Complex64]) -> Self {
        let error = |(field, factor): &(Field, f64)| {
            field.residual() * factor.abs() * max_norm(&field.evaluate(probes))
        };
        let error: f64 = self.terms.iter().map(error).sum();
        let size = max_norm(&self.evaluate(probes));
        Self { residual: if error == 0.0 { 0.0 } else { (error / size).min(1.0) }, ..self }
    }

    /// An indicator of the error, relative to the sum's size near the bodies.
    pub fn residual(&self) -> f64 {
        self.residual
    }

    /// Whether the [`residual`](Self::residual) meets the tolerance.
    pub fn converged(&self) -> bool {
        self.residual <= self.tolerance
    }

    /// The field at every target, in order.
    pub fn evaluate(&self, targets: &[Complex64]) -> Vec<Complex64> {
        let mut sums = vec![ZERO; targets.len()];
        for (field, factor) in &self.terms {
            sums.iter_mut()
                .zip(field.evaluate(targets))
                .for_each(|(sum, value)| *sum += value * factor);
        }
        sums
    }
}
