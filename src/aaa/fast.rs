//! The greedy iteration in O(Mm²).
//!
//! The sign blend V·Σ⁻²·1 of the Loewner matrix L = UΣVᴴ is (LᴴL)⁻¹b for a vector b with equal parts
//! along all singular vectors. A fixed b of scattered phases serves as well, and then the weights cost
//! two triangular solves with the factor R of L = QR, which grows by a column at each step.
//!
//! What stands in the way is that a sample's row leaves L when it becomes a support point.
//! [`Interleaved`] takes its support points from between the rows; [`OnSamples`] cancels the row.

use super::barycentric::Barycentric;
use super::greedy::{Greedy, farthest_from_mean};
use super::samples::Samples;
use crate::numeric::linalg::{GrowingQr, LANES, Pack, Reals, pack, pack_reals, sums};
use crate::numeric::{EPS, ONE, ZERO, arg_largest, scattered_phase};
use crate::{Complex64, Result};

/// Directions in which the unit-column Loewner matrix is smaller than this are rounding noise,
/// and blend equally.
const DAMPING: f64 = 0.25 * EPS;

/// A step takes one more support point from each of these degrees on. A new point changes the error
/// only near itself, so points far apart do not get in each other's way; and they share one search for
/// the largest error, which costs more than their columns. Taking more, or earlier, costs accuracy.
const ANOTHER_FROM: [usize; 3] = [24, 200, 300];
/// At a brisk pace, it takes two more for each so many that it has.
const BRISK_PAIR_FOR: usize = 48;
/// A new support point's reach is the distance to its so-manyth neighbour.
const NEIGHBOURS: usize = 12;
/// A further point is taken only where the error is at least this share of the largest.
const WORTHWHILE: f64 = 0.3;

/// How many support points a step takes.
#[derive(Clone, Copy)]
pub(crate) enum Pace {
    /// Up to four, for poles on both sides of a contour.
    Careful,
    /// A share of those so far. Poles on one side depend less on each other.
    Brisk,
}

impl Pace {
    fn points_after(self, so_far: usize) -> usize {
        match self {
            Self::Careful => 1 + ANOTHER_FROM.iter().filter(|&&from| so_far >= from).count(),
            Self::Brisk if so_far <= NEIGHBOURS => 1,
            // The factorisation takes columns in pairs.
            Self::Brisk => 2 * (1 + so_far / BRISK_PAIR_FOR),
        }
    }
}

/// Rows of the Loewner matrix.
struct Rows {
    points: Vec<Pack>,
    values: Vec<Pack>,
    /// The factor of each row, in the matrix and in the search for the largest error.
    scales: Vec<Reals>,
    /// Rows that take no part: padding, and samples that became support points.
    idle: Vec<usize>,
}

impl Rows {
    fn new(points: &[Complex64], values: &[Complex64], scales: &[f64]) -> Self {
        Self {
            points: pack(points),
            values: pack(values),
            scales: pack_reals(scales),
            idle: (points.len()..points.len().next_multiple_of(LANES)).collect(),
        }
    }

    fn in_use(&self) -> usize {
        self.points.len() * LANES - self.idle.len()
    }

    fn point(&self, row: usize) -> Complex64 {
        self.points[row / LANES].get(row % LANES)
    }

    /// The columns of the support points of `form` from number `first` on.
    fn columns(&self, form: &Barycentric, first: usize) -> Vec<Vec<Pack>> {
        let column = |(&point, &value)| {
            let mut column =
                sums::divided_differences(&self.points, &self.values, &self.scales, point, value);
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
    /// The squared, scaled error on each row, negative on idle ones.
    squares: Vec<f64>,
    /// The row with the largest error, and that error.
    worst: (usize, f64),
}

impl Loewner {
    fn new(points: &[Complex64], values: &[Complex64], scales: &[f64]) -> Self {
        let rows = Rows::new(points, values, scales);
        let worst = (farthest_from_mean(values), f64::INFINITY);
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
        let fitted = self.form.evaluate_packs(&self.rows.points);
        for ((r, f), scale) in fitted.iter().zip(&self.rows.values).zip(&self.rows.scales) {
            self.squares.extend(
                (0..LANES).map(|lane| ((r.get(lane) - f.get(lane)) * scale[lane]).norm_sqr()),
            );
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
    pace: Pace,
}

impl Interleaved {
    /// Starts on rows, each with its scale, and candidates, no two of which coincide.
    pub fn new(
        points: &[Complex64],
        values: &[Complex64],
        scales: &[f64],
        candidates: Vec<(Complex64, Complex64)>,
        pace: Pace,
    ) -> Self {
        Self { loewner: Loewner::new(points, values, scales), candidates, phases: vec![], pace }
    }

    /// Adds rows and candidates, keeping the support points and the factorisation so far.
    pub fn extend(
        &mut self,
        points: &[Complex64],
        values: &[Complex64],
        scales: &[f64],
        candidates: Vec<(Complex64, Complex64)>,
    ) {
        let Loewner { rows, qr, form, .. } = &mut self.loewner;
        let new = Rows::new(points, values, scales);
        qr.push_rows(new.points.len(), &new.columns(form, 0));
        rows.idle.extend(new.idle.iter().map(|row| rows.points.len() * LANES + row));
        rows.points.extend(new.points);
        rows.values.extend(new.values);
        rows.scales.extend(new.scales);
        self.candidates.extend(candidates);
        self.loewner.reweigh(self.loewner.qr.inverse_iteration(&self.phases));
    }

    /// The mean error on the rows, each counted by its scale.
    pub fn mean_error(&self) -> f64 {
        let Loewner { squares, rows, .. } = &self.loewner;
        let total: f64 =
            squares.iter().map(|&square| if square < 0.0 { 0.0 } else { square.sqrt() }).sum();
        total / rows.scales.as_flattened().iter().sum::<f64>()
    }
}

impl Greedy for Interleaved {
    fn step(&mut self) -> Result<bool> {
        let loewner = &mut self.loewner;
        let before = self.phases.len();
        let most = before + self.pace.points_after(before);
        let mut peak = Some(loewner.worst.0);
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
        let count = self.phases.len().min(degree + 1);
        let mut form = self.loewner.form.clone();
        form.support.truncate(count);
        form.values.truncate(count);
        form.set_weights(self.loewner.qr.inverse_iteration(&self.phases[..count]));
        form
    }
}

/// The `k`th entry of the vector b. A `real` one keeps clear of 0.
fn phase(k: usize, real: bool) -> Complex64 {
    let phase = scattered_phase(k);
    if real { (phase.re + 0.5 * phase.re.signum()).into() } else { phase }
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
    pub fn new(samples: &Samples) -> Self {
        let Samples { points, values, .. } = samples;
        let real = samples.is_real;
        Self {
            loewner: Loewner::new(points, values, &vec![1.0; points.len()]),
            real,
            phases: vec![],
        }
    }
}

impl Greedy for OnSamples {
    fn step(&mut self) -> Result<bool> {
        let Loewner { rows, qr, form, worst: (row, _), .. } = &mut self.loewner;
        if rows.in_use() == 0 {
            return Ok(false);
        }
        rows.idle.push(*row);
        form.push(rows.point(*row), rows.values[*row / LANES].get(*row % LANES));
        let mut unit = vec![Pack::default(); rows.points.len()];
        unit[*row / LANES].set(*row % LANES, ONE);
        qr.push_columns(
            &[unit].into_iter().chain(rows.columns(form, form.degree())).collect::<Vec<_>>(),
        );

        self.phases.extend([ZERO, phase(form.degree(), self.real)]);
        let weights = if rows.in_use() == 0 {
            // Any weights interpolate now. These are the ones that other AAA codes take.
            vec![ONE; form.support.len()]
        } else {
            let solution = if rows.in_use() < form.degree() {
                let near = form.weights_with_the_same_poles();
                qr.iterate_from(&near.into_iter().flat_map(|w| [ZERO, w]).collect::<Vec<_>>())
            } else {
                qr.inverse_iteration(&self.phases)
            };
            solution.into_iter().skip(1).step_by(2).collect()
        };
        self.loewner.reweigh(weights);
        Ok(true)
    }

    fn error(&self) -> f64 {
        self.loewner.worst.1
    }

    fn form(&self) -> &Barycentric {
        &self.loewner.form
    }
}
