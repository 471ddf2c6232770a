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

/// A step takes one more support point from each of these degrees on. A new point changes the error
/// only near itself, so points far apart do not get in each other's way; and they share one search for
/// the largest error, which costs more than their columns. Taking more, or earlier, costs accuracy.
const ANOTHER_FROM: [usize; 3] = [24, 200, 300];
/// A new support point's reach is the distance to its so-manyth neighbour.
const NEIGHBOURS: usize = 12;
/// A further point is taken only where the error is at least this share of the largest.
const WORTHWHILE: f64 = 0.3;

/// Rows of the Loewner matrix.
struct Rows {
    points: Vec<Pack>,
    values: Vec<Pack>,
    /// Rows that take no part: padding, and samples that became support points.
    idle: Vec<usize>,
}

impl Rows {
    fn new(points: &[Complex64], values: &[Complex64]) -> Self {
        Self {
            points: pack(points),
            values: pack(values),
            idle: (points.len()..points.len().next_multiple_of(LANES)).collect(),
        }
    }

    fn point(&self, row: usize) -> Complex64 {
        self.points[row / LANES].get(row % LANES)
    }

    /// The columns of the support points of `form` from number `first` on.
    fn columns(&self, form: &Barycentric, first: usize) -> Vec<Vec<Pack>> {
        let column = |(&point, &value)| {
            let mut column = sums::divided_differences(&self.points, &self.values, point, value);
            self.idle.iter().for_each(|row| column[row / LANES].set(row % LANES, ZERO));
            column
        };
        form.support.iter().zip(&form.values).skip(first).map(column).collect()
    }
}

/// The Loewner matrix, its factor and the current fit.
struct Loewner {
    rows: Rows,
    qr: GrowingQr,
    form: Barycentric,
    /// The squared error on each row, negative on idle ones.
    squares: Vec<f64>,
    /// The row with the largest error, and that error.
    worst: (usize, f64),
}

impl Loewner {
    fn new(points: &[Complex64], values: &[Complex64]) -> Self {
        let (rows, worst) =
            (Rows::new(points, values), (farthest_from_mean(values), f64::INFINITY));
        Self {
            qr: GrowingQr::new(rows.points.len(), DAMPING),
            rows,
            form: Barycentric::default(),
            squares: vec![],
            worst,
        }
    }

    /// Takes new weights and finds the worst row under them.
    fn reweigh(&mut self, weights: Vec<Complex64>) {
        self.form.set_weights(weights);
        self.squares.clear();
        for (r, f) in self.form.evaluate_packs(&self.rows.points).iter().zip(&self.rows.values) {
            self.squares.extend((0..LANES).map(|lane| (r.get(lane) - f.get(lane)).norm_sqr()));
        }
        self.rows.idle.iter().for_each(|&row| self.squares[row] = -1.0);
        self.worst = arg_largest(self.squares.iter().copied())
            .map_or((0, 0.0), |(row, square)| (row, square.max(0.0).sqrt()));
    }

    /// The worst row out of reach of the newest support point, if its error is worth another.
    fn next_peak(&mut self) -> Option<usize> {
        let (&newest, others) = self.form.support.split_last()?;
        let mut distances: Vec<f64> = others.iter().map(|s| (s - newest).norm_sqr()).collect();
        let by_reach = 1.0 / *distances.select_nth_unstable_by(NEIGHBOURS, f64::total_cmp).1;
        for (squares, points) in self.squares.chunks_exact_mut(LANES).zip(&self.rows.points) {
            (0..LANES).for_each(|lane| {
                squares[lane] *= ((points.get(lane) - newest).norm_sqr() * by_reach).min(1.0)
            });
        }
        let (row, square) = arg_largest(self.squares.iter().copied())?;
        (square > (WORTHWHILE * self.worst.1).powi(2)).then_some(row)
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
        let (Loewner { rows, qr, form, .. }, new) = (&mut self.loewner, Rows::new(points, values));
        qr.push_rows(new.points.len(), &new.columns(form, 0));
        rows.idle.extend(new.idle.iter().map(|row| rows.points.len() * LANES + row));
        rows.points.extend(new.points);
        rows.values.extend(new.values);
        self.candidates.extend(candidates);
        self.loewner.reweigh(self.loewner.qr.inverse_iteration(&self.phases));
    }
}

impl Greedy for Interleaved {
    fn step(&mut self) -> Result<bool> {
        let (loewner, before) = (&mut self.loewner, self.phases.len());
        let (mut peak, most) = (
            Some(loewner.worst.0),
            before + 1 + ANOTHER_FROM.iter().filter(|&&from| before >= from).count(),
        );
        while let Some(worst) = peak.map(|row| loewner.rows.point(row))
            && let Some((nearest, _)) =
                arg_largest(self.candidates.iter().map(|(z, _)| -(z - worst).norm_sqr()))
        {
            let (point, value) = self.candidates.swap_remove(nearest);
            loewner.form.push(point, value);
            self.phases.push(scattered_phase(self.phases.len()));
            peak = if self.phases.len() < most { loewner.next_peak() } else { None };
        }
        loewner.qr.push_columns(&loewner.rows.columns(&loewner.form, before));
        loewner.reweigh(loewner.qr.inverse_iteration(&self.phases));
        Ok(self.phases.len() > before)
    }

    fn error(&self) -> f64 {
        self.loewner.worst.1
    }

    fn form(&self) -> &Barycentric {
        &self.loewner.form
    }

    fn form_of_degree(&self, degree: usize) -> Barycentric {
        let (count, mut form) = (self.phases.len().min(degree + 1), self.loewner.form.clone());
        form.support.truncate(count);
        form.values.truncate(count);
        form.set_weights(self.loewner.qr.inverse_iteration(&self.phases[..count]));
        form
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
        let Loewner { rows, qr, form, worst: (row, _), .. } = &mut self.loewner;
        if rows.idle.len() == rows.points.len() * LANES {
            return Ok(false);
        }
        rows.idle.push(*row);
        form.push(rows.point(*row), rows.values[*row / LANES].get(*row % LANES));
        let mut unit = vec![Pack::default(); rows.points.len()];
        unit[*row / LANES].set(*row % LANES, ONE);
        qr.push_columns(
            &[unit].into_iter().chain(rows.columns(form, form.degree())).collect::<Vec<_>>(),
        );

        let phase = scattered_phase(self.phases.len() / 2);
        self.phases.extend([
            ZERO,
            if self.real { (phase.re + 0.5 * phase.re.signum()).into() } else { phase },
        ]);
        let solution = qr.inverse_iteration(&self.phases);
        self.loewner.reweigh(solution.into_iter().skip(1).step_by(2).collect());
        Ok(true)
    }

    fn error(&self) -> f64 {
        self.loewner.worst.1
    }

    fn form(&self) -> &Barycentric {
        &self.loewner.form
    }
}
