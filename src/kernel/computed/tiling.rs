//! Interpolates a function on many rectangles at once, to rounding.
//!
//! Each rectangle is sampled on a grid of Chebyshev points, whose order rises along each axis until the last coefficients
//! are noise (Townsend and Trefethen, SIAM J. Sci. Comput. 35, 2013). The interpolant must also agree with the function on
//! a second grid, which is as fine as the features that must not be missed.

use super::tile::{NumberTable, Tile};
use crate::Complex64;
use crate::numeric::interval::Rectangle;
use crate::numeric::linalg::on_vectors;
use crate::numeric::{EPS, ZERO, chebyshev, interrupt, largest, power_of_two};
use serde::{Deserialize, Serialize};
use std::sync::LazyLock;

/// The numbers of points along an axis that are tried in turn.
const ORDERS: [usize; 6] = [9, 13, 17, 25, 33, 49];
/// A coefficient under this share of the values is rounding.
const ROUNDING: f64 = 2.0 * EPS;
/// A higher order that does not divide a small error by this shows that the error is noise.
const LEAST_GAIN: f64 = 4.0;
/// The largest relative error that may be noise in the function.
const NOISY: f64 = 1e-9;
/// Between the points, an interpolant may be off by so many times its last coefficients.
const MISFIT: f64 = 32.0;
/// A rectangle is sampled so many roundings within its sides, so that the function may jump along them.
const INSET: f64 = 8.0;
/// Where the checks lie within their cells. No symmetry or Chebyshev grid has these.
const CHECK_OFFSETS: [f64; 2] = [0.381_966, 0.585_786];

/// A rectangle on which the function is wanted.
#[derive(Clone, Copy)]
pub(super) struct Plot {
    pub extent: Rectangle,
    /// The points of the second grid along each axis.
    pub checks: [usize; 2],
    /// An error that no samples would show.
    pub unseen: f64,
}

/// The function on a plot, as `unit` times a tile of about the size 1.
///
/// This is part of the stored form of a field.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Tiled {
    pub tile: Tile,
    pub unit: f64,
    /// Its error, and the error that rounding of the coordinates would explain, both in that unit.
    pub error: f64,
    pub noise: f64,
}

/// The part of an `extent` that is sampled.
pub(super) fn inset(extent: Rectangle) -> Rectangle {
    let [low, high] = extent.corners();
    let margin = |a: f64, b: f64| (INSET * EPS * a.abs().max(b.abs())).min((b - a) / 4.0);
    let step = Complex64::new(margin(low.re, high.re), margin(low.im, high.im));
    Rectangle::between(low + step, high - step)
}

/// The Chebyshev points of one order, with the matrices that act on values there.
struct ChebyshevGrid {
    points: Vec<f64>,
    /// Row k has what the value at point k adds to each coefficient, and to each slope.
    to_coefficients: Vec<f64>,
    to_slopes: Vec<f64>,
}

static GRIDS: LazyLock<[ChebyshevGrid; ORDERS.len()]> = LazyLock::new(|| {
    ORDERS.map(|order| {
        let matrix = |map: fn(&mut [Complex64])| {
            let image = |k: usize| {
                let mut values = vec![ZERO; order];
                values[k].re = 1.0;
                map(&mut values);
                values.into_iter().map(|value| value.re)
            };
            (0..order).flat_map(image).collect()
        };
        ChebyshevGrid {
            points: (0..order).map(|k| chebyshev::point(k, order - 1)).collect(),
            to_coefficients: matrix(chebyshev::to_coefficients),
            to_slopes: matrix(chebyshev::to_slopes),
        }
    })
});

/// A `matrix` of a grid, applied to each column of a `table`. The first row is taken out of the others, so that equal
/// values give exactly nothing.
fn to_columns(matrix: &[f64], table: &NumberTable) -> NumberTable {
    let (columns, order) = (table.columns, table.rows().len());
    let (mut image, first) = (NumberTable::zeros(columns, order), &table.entries[..columns]);
    on_vectors(
        #[inline(always)]
        || {
            for (row, factors) in table.rows().zip(matrix.chunks_exact(order)).skip(1) {
                for (sums, &factor) in image.entries.chunks_exact_mut(columns).zip(factors) {
                    for k in 0..columns {
                        sums[k] += (row[k] - first[k]) * factor;
                    }
                }
            }
        },
    );
    image
}

/// A plot that is being worked on.
struct PlotJob {
    place: usize,
    plot: Plot,
    center: Complex64,
    half: [f64; 2],
    /// Along each axis, the number of its grid, and the last coefficients of the grid before.
    grids: [usize; 2],
    tails: [f64; 2],
}

impl PlotJob {
    fn new(place: usize, plot: Plot) -> Self {
        let [low, high] = inset(plot.extent).corners();
        let (center, half) = ((low + high) / 2.0, (high - low) / 2.0);
        Self {
            place,
            plot,
            center,
            half: [half.re, half.im],
            grids: [0; 2],
            tails: [f64::INFINITY; 2],
        }
    }

    fn middle(&self, axis: usize) -> f64 {
        [self.center.re, self.center.im][axis]
    }

    fn coordinate(&self, axis: usize, s: f64) -> f64 {
        self.middle(axis) + self.half[axis] * s
    }

    fn counts(&self) -> [usize; 2] {
        [ORDERS[self.grids[0]] * ORDERS[self.grids[1]], self.plot.checks[0] * self.plot.checks[1]]
    }

    /// Appends its grid, and then its checks.
    fn write_points(&self, points: &mut Vec<Complex64>) {
        let point = |s, t| Complex64::new(self.coordinate(0, s), self.coordinate(1, t));
        let [along, down] = self.grids.map(|grid| &GRIDS[grid].points);
        down.iter().for_each(|&t| points.extend(along.iter().map(|&s| point(s, t))));
        let check = |axis: usize, k: usize| {
            2.0 * (k as f64 + CHECK_OFFSETS[axis]) / self.plot.checks[axis] as f64 - 1.0
        };
        for row in 0..self.plot.checks[1] {
            points.extend((0..self.plot.checks[0]).map(|k| point(check(0, k), check(1, row))));
        }
    }

    /// The coefficients along an `axis` of `values` whose columns run along it, with the error that rounding of that
    /// coordinate would explain. The rounding of the grid's own points is known, and is undone.
    fn transformed(&self, axis: usize, mut values: NumberTable) -> (NumberTable, f64) {
        let (grid, columns) = (&GRIDS[self.grids[axis]], values.columns);
        let steps = values.entries.iter().zip(&values.entries[columns..]);
        let slope =
            steps.fold(0.0, |most, (a, b)| (b - a).l1_norm().max(most)) * grid.points.len() as f64;
        let noise = EPS * (1.0 + self.middle(axis).abs() / self.half[axis]) * slope;
        if noise > MISFIT * ROUNDING {
            let slopes = to_columns(&grid.to_slopes, &values);
            for ((row, slopes), &s) in
                values.entries.chunks_mut(columns).zip(slopes.rows()).zip(&grid.points)
            {
                let shift = (self.coordinate(axis, s) - self.middle(axis)) / self.half[axis] - s;
                row.iter_mut().zip(slopes).for_each(|(value, slope)| *value -= slope * shift);
            }
        }
        let mut terms = to_columns(&grid.to_coefficients, &values);
        terms
            .entries
            .iter_mut()
            .zip(&values.entries[..columns])
            .for_each(|(term, first)| *term += first);
        (terms, noise)
    }

    /// The interpolant of the `values` at its `points`, and whether it has raised an order to improve on that.
    fn interpolate(
        &mut self,
        points: &[Complex64],
        values: &[Complex64],
        scale: f64,
    ) -> Option<(Tiled, bool)> {
        let (at_grid, at_checks) = values.split_at(self.counts()[0]);
        let size =
            Some(largest(values.iter().map(Complex64::l1_norm))).filter(|size| size.is_finite())?;
        let unit = power_of_two(size);
        let entries = at_grid.iter().map(|value| value * unit.recip()).collect();
        let (terms, of_y) =
            self.transformed(1, NumberTable { columns: ORDERS[self.grids[0]], entries });
        let (across, of_x) = self.transformed(0, terms.transposed());
        let terms = across.transposed();
        let tail = |table: &NumberTable| {
            largest(table.entries.iter().rev().take(2 * table.columns).map(Complex64::l1_norm))
        };
        let tails = [tail(&across), tail(&terms)];
        let rounding = ROUNDING * size / unit;
        let (worst, noise) = (tails[0].max(tails[1]).max(rounding), of_x + of_y);
        let may_be_noise = NOISY * (size / unit) + ROUNDING * (scale / unit) + noise;
        let is_noise =
            [0, 1].map(|k| tails[k] <= may_be_noise && LEAST_GAIN * tails[k] > self.tails[k]);
        // Noise of a high degree would make the antiderivatives large, so more of it is cut off.
        let [all, loud] = [worst, MISFIT * worst].map(|floor| terms.reach(floor));
        let kept = [0, 1]
            .map(|k| all[k].min(ORDERS[self.grids[k] - usize::from(is_noise[k])]).max(loud[k]));
        let tile = Tile { center: self.center, half: self.half, terms: terms.corner(kept) };

        let fitted = tile.at_many(&points[at_grid.len()..]);
        let misfit = largest(fitted.iter().zip(at_checks).map(|(a, b)| (a - b / unit).l1_norm()));
        let (error, has_missed) = (misfit.max(2.0 * worst), misfit > MISFIT * worst + noise);
        let mut has_risen = false;
        for (axis, tail) in tails.into_iter().enumerate() {
            let is_resolved = !has_missed && (tail <= rounding || is_noise[axis]);
            if !is_resolved
                && error * unit > EPS * EPS * scale
                && self.grids[axis] + 1 < ORDERS.len()
            {
                (self.grids[axis], self.tails[axis], has_risen) =
                    (self.grids[axis] + 1, tail, true);
            }
        }
        Some((Tiled { tile, unit, error: error + self.plot.unseen / unit, noise }, has_risen))
    }
}

/// The best interpolant of a `function` on each of some `plots`, where it is finite. Its error may be large.
///
/// The function reaches the size `scale` somewhere, and no more work is spent on an error under 1e-31 of that.
pub(super) fn tiles(
    plots: &[Option<Plot>],
    scale: f64,
    function: impl Fn(&[Complex64]) -> Vec<Complex64>,
) -> Vec<Option<Tiled>> {
    let mut tiles = vec![None; plots.len()];
    let mut jobs: Vec<_> =
        plots.iter().enumerate().filter_map(|(k, plot)| Some(PlotJob::new(k, (*plot)?))).collect();
    while !jobs.is_empty() && !interrupt::is_requested() {
        let mut points = Vec::with_capacity(jobs.iter().flat_map(PlotJob::counts).sum());
        jobs.iter().for_each(|job| job.write_points(&mut points));
        let (values, mut first) = (function(&points), 0);
        jobs.retain_mut(|job| {
            let own = first..first + job.counts().iter().sum::<usize>();
            first = own.end;
            let (tiled, goes_on) =
                job.interpolate(&points[own.clone()], &values[own], scale).unzip();
            tiles[job.place] = tiled;
            goes_on == Some(true)
        });
    }
    tiles
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tiled(low: Complex64, checks: usize, f: impl Fn(Complex64) -> f64) -> Tiled {
        let extent = Rectangle::between(low, low + Complex64::new(1.0, 1.0));
        let plot = Plot { extent, checks: [checks; 2], unseen: 0.0 };
        tiles(&[Some(plot)], 1.0, |points| points.iter().map(|&z| f(z).into()).collect())
            .remove(0)
            .unwrap()
    }

    #[test]
    fn a_distant_rectangle_loses_nothing_to_the_rounding_of_its_grid() {
        let found = tiled(Complex64::new(5e6, 0.0), 2, |z| (z.re - 5e6).exp());
        let value = found.tile.at(Complex64::new(5e6 + 0.25, 0.5)) * found.unit;
        assert!(found.error < 1e-14 && (value - 0.25_f64.exp()).norm() < 1e-14);
        assert_eq!(found.tile.terms.rows().len(), 1);
    }

    #[test]
    fn a_jump_counts_unless_it_runs_along_a_side() {
        assert!(tiled(ZERO, 2, |z| f64::from(z.im < 1.0)).error < 1e-14);
        assert!(tiled(ZERO, 2, |z| f64::from(z.im < 1.0 - 1e-12)).error > 1e-3);
    }

    #[test]
    fn the_checks_show_what_the_grid_takes_for_a_constant() {
        let wave = |z: Complex64| (16.0 * (2.0 * z.re - 1.0).acos()).cos();
        assert!(tiled(ZERO, 2, wave).tile.degree() >= 16);
        let peak = |z: Complex64| 1.0 + (-3e4 * (z - Complex64::new(0.6, 0.4)).norm_sqr()).exp();
        assert!(tiled(ZERO, 128, peak).error > 1e-3);
    }
}
