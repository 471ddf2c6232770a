//! A polynomial on an upright rectangle, as a Chebyshev series in x and y, with its derivatives and antiderivatives.

use crate::numeric::linalg::{LANES, on_vectors};
use crate::numeric::{EPS, I, ZERO, largest};
use crate::{Complex64, Frame};
use serde::{Deserialize, Serialize};

/// Σ c·Tᵢ(s)·Tⱼ(t), where the point is center + half[0]·s + i·half[1]·t.
///
/// This is part of the stored form of a field.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Tile {
    pub(super) center: Complex64,
    pub(super) half: [f64; 2],
    pub(super) terms: NumberTable,
}

/// Numbers in rows of one length. Along a row, x varies.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct NumberTable {
    pub columns: usize,
    pub entries: Vec<Complex64>,
}

impl NumberTable {
    pub fn zeros(columns: usize, rows: usize) -> Self {
        Self { columns, entries: vec![ZERO; columns * rows] }
    }

    pub fn rows(&self) -> std::slice::ChunksExact<'_, Complex64> {
        self.entries.chunks_exact(self.columns)
    }

    pub fn transposed(&self) -> Self {
        let mut other = Self::zeros(self.rows().len(), self.columns);
        for (j, row) in self.rows().enumerate() {
            row.iter()
                .enumerate()
                .for_each(|(i, &entry)| other.entries[i * other.columns + j] = entry);
        }
        other
    }

    fn map(mut self, f: impl Fn(Complex64) -> Complex64) -> Self {
        self.entries.iter_mut().for_each(|entry| *entry = f(*entry));
        self
    }

    /// A bound on the series with these coefficients.
    fn size(&self) -> f64 {
        self.entries.iter().map(Complex64::l1_norm).sum()
    }

    /// Its first `columns` of its first `rows`.
    pub fn corner(&self, [columns, rows]: [usize; 2]) -> Self {
        let mut entries = Vec::with_capacity(columns * rows);
        self.rows().take(rows).for_each(|row| entries.extend(&row[..columns]));
        Self { columns, entries }
    }

    /// The numbers of columns and of rows past which it has nothing above `noise`.
    pub fn reach(&self, noise: f64) -> [usize; 2] {
        let (mut columns, mut rows) = (1, 1);
        for (j, row) in self.rows().enumerate() {
            if let Some(last) = row.iter().rposition(|entry| entry.l1_norm() > noise) {
                (columns, rows) = (columns.max(last + 1), j + 1);
            }
        }
        [columns, rows]
    }

    /// The derivative by s, from the highest term down: dₖ₋₁ = dₖ₊₁ + 2k·cₖ.
    fn by_s(&self) -> Self {
        let mut slopes = Self::zeros(self.columns, self.rows().len());
        for (row, slopes) in self.rows().zip(slopes.entries.chunks_mut(self.columns)) {
            for k in (1..row.len()).rev() {
                slopes[k - 1] = slopes.get(k + 1).unwrap_or(&ZERO) + row[k] * (2 * k) as f64;
            }
            slopes[0] /= 2.0;
        }
        slopes
    }

    /// A solution W of ∂W/∂s + `coupling`·∂W/∂t = `factor` times this series.
    ///
    /// Row j of ∂W/∂t depends only on the rows of W above j. So the rows are found from the top down, each by one
    /// integration in s, for which 2k·Wₖ = rₖ₋₁ − rₖ₊₁. Each is made 0 at s = 0. Repeated integrals then shrink like 1/k!, and
    /// W is only about as large as the series becomes for complex t.
    fn solved(&self, coupling: Complex64, factor: Complex64) -> Self {
        let rows = self.rows().len();
        let columns = self.columns + rows;
        let mut solution = Self::zeros(columns, rows);
        // The last even and the last odd row of ∂W/∂t, with its row 0 doubled.
        let mut by_t = Self::zeros(columns, 2);
        let mut rest = vec![ZERO; columns + 1];
        for (j, given) in self.rows().enumerate().rev() {
            let share = if j == 0 { coupling / 2.0 } else { coupling };
            let slopes = &by_t.entries[j % 2 * columns..][..columns];
            rest.iter_mut().zip(slopes).for_each(|(rest, slope)| *rest = -share * slope);
            rest.iter_mut().zip(given).for_each(|(rest, term)| *rest += term * factor);
            rest[0] *= 2.0;
            let row = &mut solution.entries[j * columns..][..columns];
            for k in 1..columns {
                row[k] = (rest[k - 1] - rest[k + 1]) * (0.5 / k as f64);
            }
            let at_zero = |first: usize| row.iter().skip(first).step_by(4).sum::<Complex64>();
            row[0] = at_zero(2) - at_zero(4);
            let below = &mut by_t.entries[(j + 1) % 2 * columns..][..columns];
            below.iter_mut().zip(row).for_each(|(slope, term)| *slope += *term * (2 * j) as f64);
        }
        solution
    }
}

impl Tile {
    fn with(&self, terms: NumberTable) -> Self {
        Self { center: self.center, half: self.half, terms }
    }

    /// The same function of a frame's local coordinate.
    pub fn seen_from(&self, frame: Frame) -> Self {
        let half = self.half.map(|half| half / frame.scale);
        Self { center: frame.local(self.center), half, terms: self.terms.clone() }
    }

    /// A bound on its degree along any line.
    pub fn degree(&self) -> usize {
        self.terms.columns + self.terms.rows().len() - 2
    }

    /// The length of its shorter side.
    pub fn thickness(&self) -> f64 {
        2.0 * self.half[0].min(self.half[1])
    }

    pub fn is_real(&self) -> bool {
        self.terms.entries.iter().all(|term| term.im == 0.0)
    }

    /// Whether its table is a whole one, as that of a damaged file may not be.
    #[cfg(feature = "plugins")]
    pub fn is_sound(&self) -> bool {
        let NumberTable { columns, entries } = &self.terms;
        !entries.is_empty() && entries.len().is_multiple_of(*columns)
    }

    /// The tile with `f` applied to each coefficient. That is `f` of its values, if `f` is linear over the reals.
    pub fn map(&self, f: impl Fn(Complex64) -> Complex64) -> Self {
        self.with(self.terms.clone().map(f))
    }

    /// The derivative by u = x + iy, which is (∂/∂x − i·∂/∂y)/2.
    pub fn derivative(&self) -> Self {
        let [a, b] = self.half;
        let (mut terms, by_t) = (self.terms.by_s(), self.terms.transposed().by_s().transposed());
        for (term, by_t) in terms.entries.iter_mut().zip(by_t.entries) {
            *term = (*term / a - I * by_t / b) / 2.0;
        }
        self.with(terms)
    }

    /// An antiderivative by ū. It can be found by integrating in x or in y. The smaller one is taken, since the other may
    /// be larger by a power of the rectangle's slenderness.
    pub fn antiderivative(&self) -> Self {
        let [a, b] = self.half;
        let in_x = self.terms.solved(I * (a / b), (2.0 * a).into());
        let in_y = self.terms.transposed().solved(-I * (b / a), -I * (2.0 * b));
        let terms =
            if largest([in_x.size()]) <= largest([in_y.size()]) { in_x } else { in_y.transposed() };
        self.with(terms.corner(terms.reach(EPS / 16.0 * terms.size())))
    }

    /// The values at N points side by side, by Clenshaw's recurrence in s and then in t.
    #[inline(always)]
    fn at_each<const N: usize>(&self, points: &[Complex64; N]) -> [Complex64; N] {
        type Parts<const N: usize> = [[f64; N]; 2];
        #[inline(always)]
        fn step<const N: usize>(
            [last, before]: [Parts<N>; 2],
            x: &[f64; N],
            mut term: Parts<N>,
        ) -> [Parts<N>; 2] {
            for part in 0..2 {
                for lane in 0..N {
                    term[part][lane] =
                        (term[part][lane] - before[part][lane]) + x[lane] * last[part][lane];
                }
            }
            [term, last]
        }
        let ([mut s, mut t], [mut twice_s, mut twice_t]) = ([[0.0; N]; 2], [[0.0; N]; 2]);
        for lane in 0..N {
            let offset = points[lane] - self.center;
            (s[lane], t[lane]) = (offset.re / self.half[0], offset.im / self.half[1]);
            (twice_s[lane], twice_t[lane]) = (2.0 * s[lane], 2.0 * t[lane]);
        }
        let mut down = [[[0.0; N]; 2]; 2];
        for (j, row) in self.terms.rows().enumerate().rev() {
            let mut along = [[[0.0; N]; 2]; 2];
            for term in row[1..].iter().rev() {
                along = step(along, &twice_s, [[term.re; N], [term.im; N]]);
            }
            let [sum, _] = step(along, &s, [[row[0].re; N], [row[0].im; N]]);
            down = step(down, if j == 0 { &t } else { &twice_t }, sum);
        }
        std::array::from_fn(|lane| Complex64::new(down[0][0][lane], down[0][1][lane]))
    }

    pub fn at(&self, point: Complex64) -> Complex64 {
        self.at_each(&[point])[0]
    }

    pub fn at_many(&self, points: &[Complex64]) -> Vec<Complex64> {
        let mut values = Vec::with_capacity(points.len());
        let (blocks, rest) = points.as_chunks::<LANES>();
        on_vectors(
            #[inline(always)]
            || {
                for block in blocks {
                    values.extend(self.at_each(block));
                }
            },
        );
        values.extend(rest.iter().map(|&point| self.at(point)));
        values
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_antiderivative_stays_as_small_as_its_rectangle_is_thin() {
        let mut rng = fastrand::Rng::with_seed(1);
        for half in [[1.0, 1.0], [1e-6, 1.0], [1.0, 1e-6], [0.3, 0.5]] {
            let decayed = |k: i32| Complex64::cis(7.0 * rng.f64()) * 0.2_f64.powi(k % 7 + k / 7);
            let terms = NumberTable { columns: 7, entries: (0..35).map(decayed).collect() };
            let tile = Tile { center: I, half, terms };
            let antiderivative = tile.antiderivative();
            assert!(antiderivative.terms.size() < 5.0 * tile.thickness());
            let again = antiderivative.map(|c| c.conj()).derivative().map(|c| c.conj());
            let points: Vec<_> = (0..11)
                .map(|_| I + Complex64::new(half[0] * rng.f64(), -half[1] * rng.f64()))
                .collect();
            for (&point, value) in points.iter().zip(again.at_many(&points)) {
                assert!((value - tile.at(point)).norm() < 1e-14, "{half:?}");
            }
        }
    }
}
