//! The greedy iteration in O(Mm²).
//!
//! The sign blend V·Σ⁻²·1 of the Loewner matrix L = UΣVᴴ is (LᴴL)⁻¹b for a vector b with equal parts
//! along all singular vectors. A fixed b of scattered phases serves as well, and then the weights cost
//! two triangular solves with the factor R of L = QR, which grows by a column at each step.
//!
//! What stands in the way is that a sample's row leaves L when it becomes a support point.
//! [`Interleaved`] takes its support points from between the rows; [`OnSamples`] cancels the row.
//!
//! Several sets of values share their support points and weights, and so their poles, if their Loewner matrices
//! are stacked (Lietaert, Meerbergen, Pérez and Vandereycken, IMA J. Numer. Anal. 42, 2022).

use super::barycentric::Barycentric;
use super::greedy::{Greedy, farthest_from_mean, first_support, phase};
use super::samples::Samples;
use crate::numeric::linalg::{GrowingQr, LANES, Pack, Reals, pack, pack_reals, sums};
use crate::numeric::{EPS, ONE, ZERO, arg_largest, scattered_phase};
use crate::{Complex64, Result};

/// Directions in which the unit-column Loewner matrix is smaller than this are rounding noise,
/// and blend equally.
pub(super) const DAMPING: f64 = 0.25 * EPS;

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
struct LoewnerRows {
    points: Vec<Pack>,
    /// For each set.
    values: Vec<Vec<Pack>>,
    /// The factor of each row, in the matrix and in the search for the largest error.
    scales: Vec<Reals>,
    /// Rows that take no part: padding, and samples that became support points.
    idle: Vec<usize>,
}

impl LoewnerRows {
    fn new(points: &[Complex64], values: &[Vec<Complex64>], scales: &[f64]) -> Self {
        Self {
            points: pack(points),
            values: values.iter().map(|set| pack(set)).collect(),
            scales: pack_reals(scales),
            idle: (points.len()..points.len().next_multiple_of(LANES)).collect(),
        }
    }

    fn in_use(&self) -> usize {
        self.points.len() * LANES - self.idle.len()
    }

    /// The length of a column.
    fn packs(&self) -> usize {
        self.points.len() * self.values.len()
    }

    fn point(&self, row: usize) -> Complex64 {
        self.points[row / LANES].get(row % LANES)
    }

    /// The columns of the support points of the sets' `forms` from number `first` on. The sets take turns pack by
    /// pack, so that later rows come at the end.
    fn columns(&self, forms: &[Barycentric], first: usize) -> Vec<Vec<Pack>> {
        let column = |k: usize| {
            let of_set = |(values, form): (&Vec<Pack>, &Barycentric)| {
                let mut column = sums::divided_differences(
                    &self.points,
                    values,
                    &self.scales,
                    form.support[k],
                    form.values[k],
                );
                self.idle.iter().for_each(|row| column[row / LANES].set(row % LANES, ZERO));
                column
            };
            let mut sets: Vec<_> = self.values.iter().zip(forms).map(of_set).collect();
            match sets.len() {
                1 => sets.swap_remove(0),
                count => (0..self.packs()).map(|j| sets[j % count][j / count]).collect(),
            }
        };
        (first..forms[0].support.len()).map(column).collect()
    }
}

/// The Loewner matrix, its factor and the current fit.
struct Loewner {
    rows: LoewnerRows,
    qr: GrowingQr,
    /// For each set. They differ only in their values.
    forms: Vec<Barycentric>,
    /// The squared, scaled error of the worst set on each row, negative on idle ones.
    squares: Vec<f64>,
    /// The row with the largest error, and that error.
    worst: (usize, f64),
}

impl Loewner {
    fn new(points: &[Complex64], values: &[Vec<Complex64>], scales: &[f64]) -> Self {
        let rows = LoewnerRows::new(points, values, scales);
        Self {
            qr: GrowingQr::new(rows.packs(), DAMPING),
            rows,
            forms: vec![Barycentric::default(); values.len()],
            squares: vec![],
            worst: (farthest_from_mean(&values[0]), f64::INFINITY),
        }
    }

    /// Takes new weights and finds the worst row under them.
    fn reweigh(&mut self, weights: Vec<Complex64>) {
        self.squares.clear();
        self.squares.resize(self.rows.points.len() * LANES, 0.0);
        for (form, values) in self.forms.iter_mut().zip(&self.rows.values) {
            form.set_weights(weights.clone());
            let fitted = form.evaluate_packs(&self.rows.points);
            let rows = fitted.iter().zip(values).zip(&self.rows.scales);
            for (squares, ((r, f), scale)) in self.squares.chunks_exact_mut(LANES).zip(rows) {
                for (lane, worst) in squares.iter_mut().enumerate() {
                    let square = ((r.get(lane) - f.get(lane)) * scale[lane]).norm_sqr();
                    *worst = if *worst > square { *worst } else { square };
                }
            }
        }
        self.rows.idle.iter().for_each(|&row| self.squares[row] = -1.0);
        self.worst = arg_largest(self.squares.iter().copied())
            .map_or((0, 0.0), |(row, square)| (row, square.max(0.0).sqrt()));
    }

    /// The worst row out of reach of the newest support point, if its error is worth another.
    fn next_peak(&mut self) -> Option<usize> {
        let (&newest, others) = self.forms[0].support.split_last()?;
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

/// Points, and their values in each set.
type Sets<'a> = (&'a [Complex64], &'a [Vec<Complex64>]);

/// The iteration for data that can be sampled anywhere, as on a boundary: the support points come
/// from candidates that lie between the rows, so every row stays.
pub(crate) struct Interleaved {
    loewner: Loewner,
    /// Unused candidates, and their values in each set.
    candidates: Vec<Complex64>,
    candidate_values: Vec<Vec<Complex64>>,
    phases: Vec<Complex64>,
    pace: Pace,
}

impl Interleaved {
    /// Starts on rows, each with its scale, and candidates, no two of which coincide.
    pub fn new((points, values): Sets, scales: &[f64], candidates: Sets, pace: Pace) -> Self {
        Self {
            loewner: Loewner::new(points, values, scales),
            candidates: candidates.0.into(),
            candidate_values: candidates.1.into(),
            phases: vec![],
            pace,
        }
    }

    /// Adds rows and candidates, keeping the support points and the factorisation so far.
    pub fn extend(&mut self, (points, values): Sets, scales: &[f64], candidates: Sets) {
        let Loewner { rows, qr, forms, .. } = &mut self.loewner;
        let new = LoewnerRows::new(points, values, scales);
        qr.push_rows(new.packs(), &new.columns(forms, 0));
        rows.idle.extend(new.idle.iter().map(|row| rows.points.len() * LANES + row));
        rows.points.extend(new.points);
        rows.values.iter_mut().zip(new.values).for_each(|(set, more)| set.extend(more));
        rows.scales.extend(new.scales);
        self.candidates.extend(candidates.0);
        self.candidate_values.iter_mut().zip(candidates.1).for_each(|(set, more)| set.extend(more));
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
                arg_largest(self.candidates.iter().map(|z| -(z - worst).norm_sqr()))
        {
            let point = self.candidates.swap_remove(nearest);
            for (form, values) in loewner.forms.iter_mut().zip(&mut self.candidate_values) {
                form.push(point, values.swap_remove(nearest));
            }
            self.phases.push(scattered_phase(self.phases.len()));
            peak = if self.phases.len() < most { loewner.next_peak() } else { None };
        }
        loewner.qr.push_columns(&loewner.rows.columns(&loewner.forms, before));
        loewner.reweigh(loewner.qr.inverse_iteration(&self.phases));
        Ok(self.phases.len() > before)
    }

    fn error(&self) -> f64 {
        self.loewner.worst.1
    }

    fn forms(&self) -> &[Barycentric] {
        &self.loewner.forms
    }

    fn form_of_degree(&self, degree: usize) -> Barycentric {
        let count = self.phases.len().min(degree + 1);
        let mut form = self.form().clone();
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
    variant: usize,
}

impl OnSamples {
    /// Each `variant` after 0 starts at another sample, and blends with other phases.
    pub fn new(samples: &Samples, variant: usize) -> Self {
        let Samples { points, values, .. } = samples;
        let mut loewner =
            Loewner::new(points, std::slice::from_ref(values), &vec![1.0; points.len()]);
        // The matrix already starts at the first support point of variant 0.
        if variant > 0 {
            loewner.worst.0 = first_support(values, variant);
        }
        Self { loewner, real: samples.is_real, phases: vec![], variant }
    }
}

impl Greedy for OnSamples {
    fn step(&mut self) -> Result<bool> {
        let Loewner { rows, qr, forms, worst: (row, _), .. } = &mut self.loewner;
        if rows.in_use() == 0 {
            return Ok(false);
        }
        rows.idle.push(*row);
        forms[0].push(rows.point(*row), rows.values[0][*row / LANES].get(*row % LANES));
        let form = &forms[0];
        let mut unit = vec![Pack::default(); rows.points.len()];
        unit[*row / LANES].set(*row % LANES, ONE);
        qr.push_columns(
            &[unit].into_iter().chain(rows.columns(forms, form.degree())).collect::<Vec<_>>(),
        );

        self.phases.extend([ZERO, phase(form.degree() * (1 + self.variant), self.real)]);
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

    fn forms(&self) -> &[Barycentric] {
        &self.loewner.forms
    }
}
