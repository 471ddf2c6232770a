//! Polynomials on a rectangle in the tensor Chebyshev basis, and their integrals over a patch.
//!
//! By Green's theorem the integral is −∮ P dx, where P is the antiderivative by y. That is summed by Gauss
//! rules along the arcs. For thousands of short arcs, P is first cut down to a short series around them.

use super::arc::Arc;
use crate::Complex64;
use crate::numeric::gauss::gauss_legendre;
use crate::numeric::interval::Rectangle;
use crate::numeric::precise::compensated_sum;
use crate::numeric::{EPS, ZERO, chebyshev, largest};
use rayon::prelude::*;
use std::sync::LazyLock;

/// Gauss rules by their nodes, each with the angle through which the highest term may turn along an
/// arc for it to be exact to rounding.
const RULE_REACHES: [(usize, f64); 6] =
    [(2, 0.004), (4, 0.25), (8, 3.0), (16, 16.0), (32, 48.0), (64, 128.0)];
/// A curved arc shorter than this needs 8 nodes for its own shape, and a longer one 16.
const SHORT_CURVE: f64 = 1e-3;
/// Arcs that are summed as one piece of parallel work.
const ARCS_PER_TASK: usize = 1024;
/// Arcs that are worth a series of their own.
const MANY_ARCS: usize = 16;
/// The degree of such a series, which is tried if the highest term turns by `LOCAL_ANGLE` at most.
const LOCAL_DEGREE: usize = 16;
const LOCAL_ANGLE: f64 = 24.0;

static RULES: LazyLock<[Vec<(f64, f64)>; 6]> =
    LazyLock::new(|| RULE_REACHES.map(|(nodes, _)| gauss_legendre(nodes)));

/// The x and the y of the Chebyshev points of these `degrees` on a rectangle.
pub(super) fn coordinates(extent: Rectangle, degrees: [usize; 2]) -> [Vec<f64>; 2] {
    [(extent.re, degrees[0]), (extent.im, degrees[1])].map(|(range, degree)| {
        let at = |k| range.middle() + range.width() / 2.0 * chebyshev::point(k, degree);
        (0..=degree).map(|k| at(k).clamp(range.low, range.high)).collect()
    })
}

/// Applies a `transform` to each column of a table and then to each row.
fn transform_table(table: &mut [Vec<Complex64>], transform: fn(&mut [Complex64])) {
    table.iter_mut().for_each(|column| transform(column));
    for k in 0..table[0].len() {
        let mut row: Vec<_> = table.iter().map(|column| column[k]).collect();
        transform(&mut row);
        table.iter_mut().zip(row).for_each(|(column, value)| column[k] = value);
    }
}

/// The first `length` of T₀(s), T₁(s), and so on.
fn basis(s: f64, length: usize) -> Vec<f64> {
    let mut pair = (s, 1.0);
    let next = |_| {
        pair = (pair.1, 2.0 * s * pair.1 - pair.0);
        pair.0
    };
    (0..length).map(next).collect()
}

/// Σ cⱼₖ·Tⱼ(s)·Tₖ(t), with s and t running from −1 to 1 across `extent`.
pub(crate) struct TensorSeries {
    extent: Rectangle,
    coefficients: Vec<Vec<Complex64>>,
}

impl TensorSeries {
    /// The interpolant of `values`, which are listed by x and then by y.
    pub fn new(extent: Rectangle, mut values: Vec<Vec<Complex64>>) -> Self {
        transform_table(&mut values, chebyshev::to_coefficients);
        Self { extent, coefficients: values }
    }

    /// From coefficients that are listed by their degree in x and then in y.
    pub fn of_coefficients(extent: Rectangle, coefficients: Vec<Vec<Complex64>>) -> Self {
        Self { extent, coefficients }
    }

    pub fn one(extent: Rectangle) -> Self {
        Self { extent, coefficients: vec![vec![Complex64::ONE]] }
    }

    /// For each direction, the sum of the sizes of the coefficients of each degree.
    pub fn profiles(&self) -> [Vec<f64>; 2] {
        let columns = &self.coefficients;
        let by_x = columns.iter().map(|column| column.iter().map(|c| c.l1_norm()).sum());
        let by_y =
            (0..columns[0].len()).map(|k| columns.iter().map(|column| column[k].l1_norm()).sum());
        [by_x.collect(), by_y.collect()]
    }

    /// The coefficients whose degree, in either direction, is above this `share` of the highest; and 0 for the rest.
    fn above(&self, share: f64) -> Vec<Vec<Complex64>> {
        let [across, up] = self.lengths().map(|length| (share * length as f64) as usize);
        let column = |(j, column): (usize, &Vec<Complex64>)| {
            column
                .iter()
                .enumerate()
                .map(|(k, &c)| if j > across || k > up { c } else { ZERO })
                .collect()
        };
        self.coefficients.iter().enumerate().map(column).collect()
    }

    /// The largest coefficient in the highest eighth of the degrees.
    pub fn largest_late_coefficient(&self) -> f64 {
        largest(self.above(0.875).iter().flatten().map(|c| c.l1_norm()))
    }

    /// The series whose first coefficients along an `axis` are the last few of this one, from the end on, but for the `skipped`.
    pub fn last_as_first(&self, axis: usize, skipped: usize) -> Self {
        const TAKEN: usize = 4;
        fn last<T: Clone>(all: &[T], skipped: usize) -> Vec<T> {
            all.iter().rev().skip(skipped).take(TAKEN).cloned().collect()
        }
        let coefficients = match axis {
            0 => last(&self.coefficients, skipped),
            _ => self.coefficients.iter().map(|column| last(column, skipped)).collect(),
        };
        Self { extent: self.extent, coefficients }
    }

    /// What the upper half of the degrees adds at each Chebyshev point, listed by x and then by y.
    pub fn fine_detail(&self) -> Vec<Vec<f64>> {
        let mut table = self.above(0.5);
        transform_table(&mut table, chebyshev::to_values);
        table.iter().map(|column| column.iter().map(|value| value.l1_norm()).collect()).collect()
    }

    /// A bound on its modulus.
    pub fn height(&self) -> f64 {
        self.coefficients.iter().flatten().map(|c| c.l1_norm()).sum()
    }

    /// Drops the highest degrees while they are below `floor`.
    pub fn trim(&mut self, floor: f64) {
        let length = |profile: Vec<f64>| {
            profile.iter().rposition(|&size| size > floor).map_or(1, |last| last + 1)
        };
        let lengths = self.profiles().map(length);
        self.coefficients.truncate(lengths[0]);
        self.coefficients.iter_mut().for_each(|column| column.truncate(lengths[1]));
    }

    fn lengths(&self) -> [usize; 2] {
        [self.coefficients.len(), self.coefficients[0].len()]
    }

    /// s and t.
    fn scaled(&self, u: Complex64) -> [f64; 2] {
        let offset = (u - self.extent.middle()) * 2.0;
        [offset.re / self.extent.re.width(), offset.im / self.extent.im.width()]
    }

    /// The Tⱼ(s) and the Tₖ(t) at a point.
    fn bases(&self, u: Complex64) -> [Vec<f64>; 2] {
        [0, 1].map(|axis| basis(self.scaled(u)[axis], self.lengths()[axis]))
    }

    /// The sum of the coefficients times a factor for each degree in x and one for each in y.
    fn contract(&self, [of_x, of_y]: &[Vec<f64>; 2]) -> Complex64 {
        self.on_line(of_x).iter().zip(of_y).map(|(c, y)| c * y).sum()
    }

    /// The coefficients by y that are left when each degree in x is given a factor.
    fn on_line(&self, of_x: &[f64]) -> Vec<Complex64> {
        let mut sums = vec![ZERO; self.lengths()[1]];
        crate::numeric::linalg::on_vectors(
            #[inline(always)]
            || {
                for (column, x) in self.coefficients.iter().zip(of_x) {
                    sums.iter_mut().zip(column).for_each(|(sum, c)| *sum += c * x);
                }
            },
        );
        sums
    }

    pub fn at(&self, u: Complex64) -> Complex64 {
        self.contract(&self.bases(u))
    }

    /// The integral over a whole `region`, in its local coordinates.
    pub fn integral_over(&self, region: &crate::geometry::Region) -> Complex64 {
        self.integral(&Arc::all(region))
    }

    /// The integral over the patch inside `arcs`, as −∮ P dx with ∂P/∂y the series.
    pub(super) fn integral(&self, arcs: &[Arc]) -> Complex64 {
        let antiderivative = self.antiderivative();
        let parts = arcs.par_chunks(ARCS_PER_TASK).map(|arcs| antiderivative.along_all(arcs));
        -compensated_sum(parts.collect::<Vec<_>>())
    }

    fn along_all(&self, arcs: &[Arc]) -> Complex64 {
        let one_by_one = |series: &Self| compensated_sum(arcs.iter().map(|arc| series.along(arc)));
        if arcs.len() < MANY_ARCS {
            return one_by_one(self);
        }
        let in_halves =
            || arcs.chunks(arcs.len().div_ceil(2)).map(|half| self.along_all(half)).sum();
        self.near(arcs).map_or_else(in_halves, |local| one_by_one(&local))
    }

    /// By y, from ∫Tₖ = Tₖ₊₁/(2k + 2) − Tₖ₋₁/(2k − 2).
    fn antiderivative(&self) -> Self {
        let half = self.extent.im.width() / 2.0;
        let integrate = |column: &Vec<Complex64>| {
            let c = |k: usize| column.get(k).map_or(ZERO, |&c| if k == 0 { c * 2.0 } else { c });
            let term = |k: usize| (c(k - 1) - c(k + 1)) * (half / (2 * k) as f64);
            [ZERO].into_iter().chain((1..=column.len()).map(term)).collect()
        };
        Self {
            extent: self.extent,
            coefficients: self.coefficients.iter().map(integrate).collect(),
        }
    }

    /// The angle through which the highest terms turn across a `cell`.
    fn angle(&self, cell: Rectangle) -> f64 {
        let [low, high] =
            cell.corners().map(|corner| self.scaled(corner).map(|s| s.clamp(-1.0, 1.0).acos()));
        (0..2).map(|axis| self.lengths()[axis] as f64 * (low[axis] - high[axis])).sum()
    }

    /// The same polynomial as a much shorter series, if the `arcs` are close together.
    fn near(&self, arcs: &[Arc]) -> Option<Self> {
        let extent = arcs.iter().map(Arc::extent).reduce(Rectangle::hull)?;
        if arcs.len() < ARCS_PER_TASK
            || extent.im.width() == 0.0
            || self.angle(extent) > LOCAL_ANGLE
        {
            return None;
        }
        let [xs, ys] = coordinates(extent, [LOCAL_DEGREE; 2]);
        let column = |&x: &f64| {
            let [of_x, _] = self.bases(Complex64::new(x, ys[0]));
            let on_line = Self { extent: self.extent, coefficients: vec![self.on_line(&of_x)] };
            ys.iter().map(|&y| on_line.at(Complex64::new(x, y))).collect()
        };
        let mut local = Self::new(extent, xs.iter().map(column).collect());
        local.trim(2.0 * EPS * self.height());
        local.lengths().iter().all(|&length| length < LOCAL_DEGREE).then_some(local)
    }

    /// ∫ series dx along a level `arc`.
    fn along_level(&self, arc: &Arc) -> Complex64 {
        // ∫Tⱼ from the first end to the last, as in `antiderivative`.
        let [first, last] = arc.ends.map(|end| basis(self.scaled(end)[0], self.lengths()[0] + 1));
        let rise = |j: usize| if j == 0 { 0.0 } else { (last[j] - first[j]) / j as f64 };
        let of_degree = |j: usize| if j == 0 { rise(1) } else { (rise(j + 1) - rise(j - 1)) / 2.0 };
        let of_x: Vec<f64> = (0..self.lengths()[0]).map(of_degree).collect();
        self.contract(&[of_x, self.bases(arc.ends[0])[1].clone()]) * (self.extent.re.width() / 2.0)
    }

    /// ∫ series dx along an arc.
    fn along(&self, arc: &Arc) -> Complex64 {
        if arc.is_straight() && arc.ends[0].im == arc.ends[1].im {
            return self.along_level(arc);
        }
        let angle = self.angle(arc.extent());
        let least = match () {
            () if arc.is_straight() => 0,
            () if arc.extent().width() < SHORT_CURVE => 8,
            () => 16,
        };
        let suffices = |&(nodes, reach): &(usize, f64)| nodes >= least && angle <= reach;
        let is_indivisible = arc.extent().width() <= 16.0 * EPS;
        let Some(rule) = RULE_REACHES.iter().position(suffices).or(is_indivisible.then_some(0))
        else {
            return arc.halves().iter().map(|half| self.along(half)).sum();
        };
        let width = arc.parameters.width();
        let term = |&(share, weight): &(f64, f64)| {
            let (point, tangent) = arc.at(arc.parameters.low + share * width);
            self.at(point) * (tangent.re * weight * width)
        };
        RULES[rule].iter().map(term).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::f64::consts::TAU;

    #[test]
    fn a_wave_is_integrated_over_few_arcs_or_many() {
        let extent = Rectangle::between(Complex64::new(-1.0, -1.0), Complex64::new(1.0, 1.0));
        let [xs, ys] = coordinates(extent, [64; 2]);
        // The integral of exp(k·z) over a polygon is a sum over its sides.
        let k = Complex64::new(1.0, 4.0);
        let values =
            xs.iter().map(|&x| ys.iter().map(|&y| (k * Complex64::new(x, y)).exp()).collect());
        let series = TensorSeries::new(extent, values.collect());
        for count in [3, 50, 20_000] {
            let vertex = |j: usize| Complex64::cis(TAU * (j % count) as f64 / count as f64);
            let arcs: Vec<_> =
                (0..count).map(|j| Arc::straight([vertex(j), vertex(j + 1)])).collect();
            let side = |arc: &Arc| {
                let [a, b] = arc.ends;
                (b - a).conj() / (b - a) * ((k * b).exp() - (k * a).exp()) / (k * k)
                    * Complex64::new(0.0, 0.5)
            };
            let exact = compensated_sum(arcs.iter().map(side));
            assert!((series.integral(&arcs) - exact).norm() < 1e-12, "{count}");
        }
    }
}
