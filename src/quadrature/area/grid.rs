//! The integrand's values at the tensor Chebyshev points of a rectangle.

use super::chebyshev::{Series, coordinates};
use super::context::Context;
use crate::Complex64;
use crate::numeric::interval::{Interval, Rectangle};
use crate::numeric::{EPS, largest, modulus};

/// The integrand's size is taken from this many rows and columns of the samples.
const SIZE_ROWS: usize = 8;

pub(super) struct Grid {
    pub extent: Rectangle,
    /// By x and then by y.
    values: Vec<Vec<Complex64>>,
}

impl Grid {
    pub fn new(context: &mut Context, extent: Rectangle, degree: usize) -> Self {
        Self::sampled(context, extent, [degree; 2], |_, _| None)
    }

    /// The same, with 0 for each value that is not finite.
    pub fn finite(context: &mut Context, extent: Rectangle, degree: usize) -> Self {
        let mut grid = Self::new(context, extent, degree);
        let values = grid.values.iter_mut().flatten();
        values.filter(|value| !value.is_finite()).for_each(|value| *value = Complex64::ZERO);
        grid
    }

    /// The grid with the degree doubled along the `axes` that are true. It keeps the samples that it has.
    pub fn doubled(&self, context: &mut Context, axes: [bool; 2]) -> Self {
        let strides = axes.map(|is_doubled| 1 + usize::from(is_doubled));
        let known = |j: usize, k: usize| {
            let is_old = j.is_multiple_of(strides[0]) && k.is_multiple_of(strides[1]);
            is_old.then(|| self.values[j / strides[0]][k / strides[1]])
        };
        Self::sampled(
            context,
            self.extent,
            [0, 1].map(|axis| self.degrees()[axis] * strides[axis]),
            known,
        )
    }

    fn sampled(
        context: &mut Context,
        extent: Rectangle,
        degrees: [usize; 2],
        known: impl Fn(usize, usize) -> Option<Complex64>,
    ) -> Self {
        let [xs, ys] = coordinates(extent, degrees);
        let all = (0..=degrees[0]).flat_map(|j| (0..=degrees[1]).map(move |k| (j, k)));
        let missing = all.filter(|&(j, k)| known(j, k).is_none());
        let points: Vec<_> = missing.map(|(j, k)| Complex64::new(xs[j], ys[k])).collect();
        let mut new = context.evaluate(&points).into_iter();
        let column =
            |j| (0..=degrees[1]).filter_map(|k| known(j, k).or_else(|| new.next())).collect();
        Self { extent, values: (0..=degrees[0]).map(column).collect() }
    }

    pub fn degrees(&self) -> [usize; 2] {
        [self.values.len() - 1, self.values[0].len() - 1]
    }

    pub fn series(&self) -> Series {
        Series::new(self.extent, self.values.clone())
    }

    /// The largest sample, which is infinite if one is not finite.
    pub fn highest(&self) -> f64 {
        largest(self.values.iter().flatten().map(|value| value.l1_norm()))
    }

    /// The moduli of a few samples that are in the domain.
    pub fn sizes_inside(&self, context: &Context) -> Vec<f64> {
        let degrees = self.degrees();
        let [xs, ys] = coordinates(self.extent, degrees);
        let chosen =
            |degree: usize| (0..SIZE_ROWS).map(move |k| (2 * k + 1) * degree / (2 * SIZE_ROWS));
        let all = chosen(degrees[0]).flat_map(|j| chosen(degrees[1]).map(move |k| (j, k)));
        let inside = all.filter(|&(j, k)| context.region.contains(Complex64::new(xs[j], ys[k])));
        inside.map(|(j, k)| modulus(self.values[j][k])).collect()
    }

    /// The mean error of a sample from the rounding of its point: that of x times |∂f/∂x|, and likewise for y.
    pub fn position_noise(&self, context: &Context) -> f64 {
        let [across, up] = self.degrees();
        let change = |(a, b): (&Complex64, &Complex64)| (a - b).l1_norm();
        let pairs = self.values.windows(2).flat_map(|pair| pair[0].iter().zip(&pair[1]));
        let by_x = pairs.map(change).sum::<f64>() / (up + 1) as f64;
        let pairs = self.values.iter().flat_map(|column| column.iter().zip(&column[1..]));
        let by_y = pairs.map(change).sum::<f64>() / (across + 1) as f64;
        let origin = context.region.frame.center / context.region.frame.scale;
        let of_axis = |change: f64, range: Interval, origin: f64| {
            EPS / 4.0 * (origin.abs() + 2.0 * range.abs().high) * change / range.width()
        };
        of_axis(by_x, self.extent.re, origin.re) + of_axis(by_y, self.extent.im, origin.im)
    }
}
