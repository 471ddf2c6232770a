//! The integrand's values at the tensor Chebyshev points of a rectangle.
//!
//! Far from the origin, rounding moves each line of points by a known amount. The samples are moved back along the
//! interpolant's slope, so that a smooth function keeps its digits in map coordinates.

use super::chebyshev::{TensorSeries, coordinates};
use super::context::Context;
use crate::numeric::interval::{Interval, Rectangle};
use crate::numeric::{EPS, arg_largest, chebyshev, largest, modulus};
use crate::{Complex64, Frame};

/// The integrand's size is taken from this many rows and columns of the samples.
const SIZE_ROWS: usize = 8;

pub(super) struct SampleGrid {
    pub extent: Rectangle,
    /// The integrand's frame, which tells where rounding has put each point.
    frame: Frame,
    /// By x and then by y.
    values: Vec<Vec<Complex64>>,
}

impl SampleGrid {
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

    /// The same points, with the values that the integrand has now.
    pub fn sampled_again(&self, context: &mut Context) -> Self {
        Self::sampled(context, self.extent, self.degrees(), |_, _| None)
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
        Self {
            extent,
            frame: context.integrand.frame,
            values: (0..=degrees[0]).map(column).collect(),
        }
    }

    pub fn degrees(&self) -> [usize; 2] {
        [self.values.len() - 1, self.values[0].len() - 1]
    }

    pub fn series(&self) -> TensorSeries {
        let mut values = self.values.clone();
        let lines = coordinates(self.extent, self.degrees());
        for axis in (0..2).filter(|&axis| self.noise_left(axis) < 1.0) {
            let (direction, half) =
                ([Complex64::ONE, Complex64::I][axis], self.ranges()[axis].width() / 2.0);
            let shift = |&t: &f64| {
                ((self.frame.as_rounded(direction * t) * direction.conj()).re - t) / half
            };
            let shifts: Vec<f64> = lines[axis].iter().map(shift).collect();
            for other in 0..lines[1 - axis].len() {
                let entry = |own: usize| if axis == 0 { (own, other) } else { (other, own) };
                let mut slopes: Vec<_> =
                    (0..shifts.len()).map(entry).map(|(j, k)| self.values[j][k]).collect();
                chebyshev::to_slopes(&mut slopes);
                for (own, (slope, shift)) in slopes.iter().zip(&shifts).enumerate() {
                    let (j, k) = entry(own);
                    values[j][k] -= slope * shift;
                }
            }
        }
        TensorSeries::new(self.extent, values)
    }

    fn ranges(&self) -> [Interval; 2] {
        [self.extent.re, self.extent.im]
    }

    /// The rounding error that the world's origin adds to a coordinate along an `axis`.
    fn origin_rounding(&self, axis: usize) -> f64 {
        let origin = self.frame.center / self.frame.scale;
        EPS / 4.0 * [origin.re, origin.im][axis].abs()
    }

    /// The share of its effect that is left once the samples are moved back, or 1 where they are not. By Markov's inequality,
    /// the slope magnifies the noise by up to the square of the degree.
    fn noise_left(&self, axis: usize) -> f64 {
        let (rounding, degree) = (self.origin_rounding(axis), self.degrees()[axis] as f64);
        if rounding > EPS * self.ranges()[axis].abs().high {
            (4.0 * rounding * degree * degree / self.ranges()[axis].width()).min(1.0)
        } else {
            1.0
        }
    }

    /// The largest sample, which is infinite if one is not finite.
    pub fn highest(&self) -> f64 {
        largest(self.values.iter().flatten().map(|value| value.l1_norm()))
    }

    /// The place and the value of the sample that counts most in a sum of a `size`, which is a function of those two.
    pub fn heaviest(&self, size: impl Fn(Complex64, Complex64) -> f64) -> (Complex64, Complex64) {
        let degrees = self.degrees();
        // About the weights of Clenshaw and Curtis.
        let [across, up] = degrees.map(|degree| {
            (0..=degree)
                .map(|k| (1.0 - chebyshev::point(k, degree).powi(2)).sqrt())
                .collect::<Vec<_>>()
        });
        let [xs, ys] = coordinates(self.extent, degrees);
        let sample = |(j, k): (usize, usize)| (Complex64::new(xs[j], ys[k]), self.values[j][k]);
        let terms =
            (0..=degrees[0]).flat_map(|j| (0..=degrees[1]).map(move |k| (j, k))).map(|(j, k)| {
                let (u, value) = sample((j, k));
                size(u, value) * across[j] * up[k]
            });
        let entry = match arg_largest(terms) {
            Some((entry, term)) if term > 0.0 => (entry / up.len(), entry % up.len()),
            _ => (degrees[0] / 2, degrees[1] / 2),
        };
        sample(entry)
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
    pub fn position_noise(&self) -> f64 {
        let [across, up] = self.degrees();
        let change = |(a, b): (&Complex64, &Complex64)| (a - b).l1_norm();
        let pairs = self.values.windows(2).flat_map(|pair| pair[0].iter().zip(&pair[1]));
        let by_x = pairs.map(change).sum::<f64>() / (up + 1) as f64;
        let pairs = self.values.iter().flat_map(|column| column.iter().zip(&column[1..]));
        let by_y = pairs.map(change).sum::<f64>() / (across + 1) as f64;
        let of_axis = |axis: usize, change: f64| {
            let range = self.ranges()[axis];
            let rounding =
                self.origin_rounding(axis) * self.noise_left(axis) + EPS / 2.0 * range.abs().high;
            rounding * change / range.width()
        };
        of_axis(0, by_x) + of_axis(1, by_y)
    }
}
