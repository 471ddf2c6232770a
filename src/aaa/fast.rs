//! The greedy iteration in O(Mm²).
//!
//! The sign blend V·Σ⁻²·1 of the Loewner matrix L = UΣVᴴ is (LᴴL)⁻¹b for a vector b with equal parts
//! along all singular vectors. A fixed b of scattered phases serves as well, and then the weights cost
//! two triangular solves with the factor R of L = QR, which grows by a column at each step.
//!
//! What stands in the way is that a sample's row leaves L when it becomes a support point.
//! [`Interleaved`] takes its support points from between the rows; [`OnSamples`] cancels the row.

use super::{Barycentric, Greedy, farthest_from_mean};
use crate::linalg::{GrowingQr, LANES, Pack, pack, sums};
use crate::number::{EPS, ONE, ZERO, arg_largest, scattered_phase};
use crate::{Complex64, Result};

/// Directions in which the unit-column Loewner matrix is smaller than this are rounding noise,
/// and blend equally.
const DAMPING: f64 = 0.25 * EPS;

/// The rows of the Loewner matrix, its factor and the current fit.
struct Loewner {
    points: Vec<Pack>,
    values: Vec<Pack>,
    /// Rows that take no part: padding, and samples that became support points.
    idle: Vec<usize>,
    qr: GrowingQr,
    form: Barycentric,
    /// The row with the largest error, and that error.
    worst: (usize, f64),
}

impl Loewner {
    fn new(points: &[Complex64], values: &[Complex64]) -> Self {
        let packs = points.len().div_ceil(LANES);
        Self {
            points: pack(points),
            values: pack(values),
            idle: (points.len()..packs * LANES).collect(),
            qr: GrowingQr::new(packs, DAMPING),
            form: Barycentric::default(),
            worst: (farthest_from_mean(values), f64::INFINITY),
        }
    }

    fn point(&self, row: usize) -> Complex64 {
        self.points[row / LANES].get(row % LANES)
    }

    fn push_support(&mut self, point: Complex64, value: Complex64) {
        let mut column = sums::divided_differences(&self.points, &self.values, point, value);
        self.idle.iter().for_each(|row| column[row / LANES].set(row % LANES, ZERO));
        self.qr.push_column(&column);
        self.form.push(point, value);
    }

    /// Takes new weights and finds the worst row under them.
    fn reweigh(&mut self, weights: Vec<Complex64>) {
        self.form.set_weights(weights);
        let fitted = self.form.evaluate_packs(&self.points);
        let mut squares = Vec::with_capacity(fitted.len() * LANES);
        for (r, f) in fitted.iter().zip(&self.values) {
            squares.extend((0..LANES).map(|lane| (r.get(lane) - f.get(lane)).norm_sqr()));
        }
        self.idle.iter().for_each(|&row| squares[row] = -1.0);
        self.worst =
            arg_largest(squares).map_or((0, 0.0), |(row, square)| (row, square.max(0.0).sqrt()));
    }
}

/// The iteration for data that can be sampled anywhere, as on a boundary: the support points come
/// from candidates that lie between the rows, so every row stays.
pub(crate) struct Interleaved {
    loewner: Loewner,
    /// Unused candidates with their values.
    candidates: Vec<(Complex64, Complex64)>,
    phases: Vec<Complex64>,
}

impl Interleaved {
    /// Starts on rows and candidates, no two of which coincide.
    pub fn new(
        points: &[Complex64],
        values: &[Complex64],
        candidates: Vec<(Complex64, Complex64)>,
    ) -> Self {
        Self { loewner: Loewner::new(points, values), candidates, phases: vec![] }
    }

    /// Adds rows and candidates, keeping the support points and the factorisation so far.
    pub fn extend(
        &mut self,
        points: &[Complex64],
        values: &[Complex64],
        candidates: Vec<(Complex64, Complex64)>,
    ) {
        let Loewner { qr, form, .. } = &mut self.loewner;
        let (new_points, new_values) = (pack(points), pack(values));
        let padding = points.len()..new_points.len() * LANES;
        qr.push_rows(new_points.len(), |k| {
            let mut column = sums::divided_differences(
                &new_points,
                &new_values,
                form.support[k],
                form.values[k],
            );
            padding.clone().for_each(|row| column[row / LANES].set(row % LANES, ZERO));
            column
        });
        let before = self.loewner.points.len() * LANES;
        self.loewner.idle.extend(padding.map(|row| before + row));
        self.loewner.points.extend(new_points);
        self.loewner.values.extend(new_values);
        self.candidates.extend(candidates);
        self.reweigh();
    }

    fn reweigh(&mut self) {
        self.loewner.reweigh(self.loewner.qr.inverse_iteration(self.phases.clone()));
    }
}

impl Greedy for Interleaved {
    fn step(&mut self) -> Result<bool> {
        let worst = self.loewner.point(self.loewner.worst.0);
        let Some((nearest, _)) =
            arg_largest(self.candidates.iter().map(|(z, _)| -(z - worst).norm_sqr()))
        else {
            return Ok(false);
        };
        let (point, value) = self.candidates.swap_remove(nearest);
        self.loewner.push_support(point, value);
        self.phases.push(scattered_phase(self.phases.len()));
        self.reweigh();
        Ok(true)
    }

    fn error(&self) -> f64 {
        self.loewner.worst.1
    }

    fn form(&self) -> &Barycentric {
        &self.loewner.form
    }
}

/// The iteration for given samples, among which the support points must be.
///
/// Deleting row j is the same as adding the unit vector eⱼ as a column whose coefficient is free,
/// since that coefficient can cancel the row. So the factorisation still only grows, by two columns a
/// step, and with zeros in b at the added columns the weights are exactly those after deletion.
pub(super) struct OnSamples {
    loewner: Loewner,
    /// Real samples get real weights, so that the approximant is real too.
    real: bool,
    phases: Vec<Complex64>,
}

impl OnSamples {
    pub fn new(points: &[Complex64], values: &[Complex64]) -> Self {
        let real = points.iter().chain(values).all(|z| z.im == 0.0);
        Self { loewner: Loewner::new(points, values), real, phases: vec![] }
    }
}

impl Greedy for OnSamples {
    fn step(&mut self) -> Result<bool> {
        let loewner = &mut self.loewner;
        if loewner.idle.len() == loewner.points.len() * LANES {
            return Ok(false);
        }
        let row = loewner.worst.0;
        let mut unit = vec![Pack::default(); loewner.points.len()];
        unit[row / LANES].set(row % LANES, ONE);
        loewner.qr.push_column(&unit);
        loewner.idle.push(row);
        loewner.push_support(loewner.point(row), loewner.values[row / LANES].get(row % LANES));

        let phase = scattered_phase(self.phases.len() / 2);
        self.phases.extend([
            ZERO,
            if self.real { (phase.re + 0.5 * phase.re.signum()).into() } else { phase },
        ]);
        let solution = loewner.qr.inverse_iteration(self.phases.clone());
        loewner.reweigh(solution.into_iter().skip(1).step_by(2).collect());
        Ok(true)
    }

    fn error(&self) -> f64 {
        self.loewner.worst.1
    }

    fn form(&self) -> &Barycentric {
        &self.loewner.form
    }
}
