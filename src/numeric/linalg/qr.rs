//! A damped QR factorisation that grows by columns and by blocks of rows.
//!
//! It factors [τI; A] = QR, so that RᴴR = AᴴA + τ²I. The damping τ keeps R invertible when A is
//! singular to rounding, which is the normal state of a converged rational fit.
//!
//! Each block of rows is a [`Stage`]: Householder reflections that fold the block into the triangle
//! left by the blocks before it. A new column passes through every stage and a new block is one more
//! stage, so no work is ever repeated. A tall matrix runs as two chains of stages, merged at the
//! end. The split depends on the size alone, so the result does not depend on the number of threads.
//!
//! This is the tall and skinny QR of Demmel, Grigori, Hoemmen and Langou (SIAM J. Sci. Comput. 34, 2012), with
//! Tikhonov damping. Ours can also grow by columns.

use super::stage::{NewColumn, Stage, squared_norm, stacked};
use super::sums;
use super::wide::{LANES, Pack, Wide, pack, parts, unpack, vectorised};
use crate::Complex64;
use crate::numeric::ZERO;
use std::ops::Range;

/// Packs in a stage: two reflectors and two columns of this length fit the first-level cache.
const STAGE_PACKS: usize = 50;
/// From this many packs, one column is worth the hand-over to a second core.
const TWO_CHAINS_FROM: usize = 256;

/// The factor that gives `column` unit norm, or 1 for a zero column.
fn unit_scale(column: &[Pack]) -> f64 {
    let square = squared_norm(column);
    if square.is_normal() { 1.0 / square.sqrt() } else { 1.0 }
}

/// The given columns of the triangle τI.
fn damping_columns(indices: Range<usize>, damping: f64) -> Vec<Vec<Complex64>> {
    indices.map(|k| std::iter::repeat_n(ZERO, k).chain([damping.into()]).collect()).collect()
}

/// The `rows` of new columns, times their `scales`, each with its part of the triangle.
fn block<'a>(
    rows: &'a Range<usize>,
    tops: &'a mut [Vec<Complex64>],
    columns: &'a [Vec<Pack>],
    scales: &'a [f64],
) -> impl Iterator<Item = NewColumn<'a>> {
    let scaled = columns
        .iter()
        .zip(scales)
        .map(|(column, &scale)| sums::scaled(&column[rows.clone()], scale));
    tops.iter_mut().map(Vec::as_mut_slice).zip(scaled)
}

/// A range of packs cut into stages of near-equal length, none of which has a column yet.
fn stages(range: Range<usize>) -> Chain {
    let length = range.len().div_ceil(range.len().div_ceil(STAGE_PACKS).max(1)).max(1);
    range
        .clone()
        .step_by(length)
        .map(|start| (start..range.end.min(start + length), Stage::default()))
        .collect()
}

type Chain = Vec<(Range<usize>, Stage)>;

/// The stages of so many packs as two chains; the second is empty if there are few.
fn chains(packs: usize) -> [Chain; 2] {
    let split = if packs >= TWO_CHAINS_FROM { packs / 2 } else { packs };
    [stages(0..split), stages(split..packs)]
}

/// Runs both chains, and has `merge` fold the columns that the second gives into those of the first.
fn run_chains(
    [first, second]: &mut [Chain; 2],
    merge: impl FnOnce(&mut [Vec<Complex64>], &[Vec<Complex64>]),
    run: impl Fn(&mut Chain) -> Vec<Vec<Complex64>> + Sync,
) -> Vec<Vec<Complex64>> {
    if second.is_empty() {
        return run(first);
    }
    let (mut tops, others) = rayon::join(|| run(first), || run(second));
    merge(&mut tops, &others);
    tops
}

/// An upper triangle with a real diagonal, as the packed columns above it and the diagonal itself.
#[derive(Default)]
struct Triangle {
    above: Vec<Vec<Pack>>,
    diagonal: Vec<f64>,
}

impl Triangle {
    fn extend(&mut self, columns: &[Vec<Complex64>]) {
        for (diagonal, above) in columns.iter().filter_map(|column| column.split_last()) {
            self.above.push(pack(above));
            self.diagonal.push(diagonal.re);
        }
    }

    fn columns(&self) -> Vec<Vec<Complex64>> {
        self.above
            .iter()
            .zip(&self.diagonal)
            .enumerate()
            .map(|(k, (above, &diagonal))| unpack(above, k).chain([diagonal.into()]).collect())
            .collect()
    }
}

vectorised! {
    /// Solves Rx = y in place, or RᴴRx = y if `normal`, with the leading `size` columns of R.
    fn solve<S>(simd, triangle: &'a Triangle, size: usize, normal: bool, y: &'a mut [Pack]) {
        let columns = || triangle.above.iter().zip(&triangle.diagonal).enumerate().take(size);
        for (k, (above, diagonal)) in columns().take(if normal { size } else { 0 }) {
            let mut sums = [Wide::zero(simd); LANES];
            for (r, y) in above.iter().zip(&*y) {
                for (part, sum) in sums.iter_mut().enumerate().take(parts::<S>()) {
                    *sum = sum.plus_conj_product(r.load(simd, part), y.load(simd, part));
                }
            }
            let mut rest = y[k / LANES].get(k % LANES);
            for sum in sums.iter().take(parts::<S>()) {
                rest -= sum.total();
            }
            y[k / LANES].set(k % LANES, rest / diagonal);
        }
        for (k, (above, diagonal)) in columns().rev() {
            let x = y[k / LANES].get(k % LANES) / diagonal;
            y[k / LANES].set(k % LANES, x);
            for (r, y) in above.iter().zip(&mut *y) {
                for part in 0..parts::<S>() {
                    y.store(part, y.load(simd, part).plus_product(r.load(simd, part), Wide::splat(simd, -x)));
                }
            }
        }
    }
}

/// The solution of a system with `triangle`, times the columns' `scales`.
fn scaled_solution(
    triangle: &Triangle,
    normal: bool,
    right_side: &[Complex64],
    scales: &[f64],
) -> Vec<Complex64> {
    let mut y = pack(right_side);
    solve(triangle, right_side.len(), normal, &mut y);
    unpack(&y, right_side.len()).zip(scales).map(|(y, scale)| y * scale).collect()
}

/// The factor R of a matrix whose columns, each scaled to unit norm, arrive a few at a time.
pub(crate) struct GrowingQr {
    damping: f64,
    packs: usize,
    chains: [Chain; 2],
    merge: Stage,
    added: Chain,
    scales: Vec<f64>,
    triangle: Triangle,
}

impl GrowingQr {
    /// An empty factorisation of columns that are `packs` long.
    pub fn new(packs: usize, damping: f64) -> Self {
        Self {
            damping,
            packs,
            chains: chains(packs),
            merge: Stage::default(),
            added: vec![],
            scales: vec![],
            triangle: Triangle::default(),
        }
    }

    pub fn push_columns(&mut self, columns: &[Vec<Pack>]) {
        let scales = unit_scales(columns);
        let run = |chain: &mut Chain, mut tops: Vec<Vec<Complex64>>| {
            chain
                .iter_mut()
                .for_each(|(rows, stage)| stage.push(block(rows, &mut tops, columns, &scales)));
            tops
        };
        let start =
            || damping_columns(self.scales.len()..self.scales.len() + columns.len(), self.damping);
        let tops = run_chains(
            &mut self.chains,
            |tops, others| self.merge.push(stacked(tops, others)),
            |chain| run(chain, start()),
        );
        self.triangle.extend(&run(&mut self.added, tops));
        self.scales.extend(scales);
    }

    /// Appends rows, given as their `packs` in each column so far.
    pub fn push_rows(&mut self, packs: usize, columns: &[Vec<Pack>]) {
        let mut tops = std::mem::take(&mut self.triangle).columns();
        for (rows, mut stage) in stages(0..packs) {
            stage.push(block(&rows, &mut tops, columns, &self.scales));
            self.added.push((rows.start + self.packs..rows.end + self.packs, stage));
        }
        self.triangle.extend(&tops);
        self.packs += packs;
    }

    /// One step of inverse iteration, S(RᴴR)⁻¹b, where S holds the columns' scales. It takes as many
    /// of the first columns as `b` is long.
    pub fn inverse_iteration(&self, b: &[Complex64]) -> Vec<Complex64> {
        scaled_solution(&self.triangle, true, b, &self.scales)
    }

    /// The step of inverse iteration that starts from `x`. It is a multiple of the projection of x
    /// on the null space, if there is one.
    pub fn iterate_from(&self, x: &[Complex64]) -> Vec<Complex64> {
        self.inverse_iteration(
            &x.iter().zip(&self.scales).map(|(x, scale)| x / scale).collect::<Vec<_>>(),
        )
    }
}

/// The least-squares problems Ax ≈ b reduced to Ry ≈ Qᴴb, where x = Sy and [τI; AS] = QR.
pub(super) struct Reduced {
    /// By columns.
    pub triangle: Vec<Vec<Complex64>>,
    pub right_sides: Vec<Vec<Complex64>>,
}

impl Reduced {
    /// A has the `columns`, and S the `scales`.
    pub fn new(
        columns: &[Vec<Pack>],
        scales: &[f64],
        right_sides: &[Vec<Pack>],
        damping: f64,
    ) -> Self {
        let n = columns.len();
        let ones = vec![1.0; right_sides.len()];
        let merge = |tops: &mut [Vec<Complex64>], others: &[Vec<Complex64>]| {
            let mut stage = Stage::default();
            stage.push(stacked(&mut tops[..n], &others[..n]));
            stage.apply(stacked(&mut tops[n..], &others[n..]));
        };
        let mut chains = chains(columns.first().map_or(0, Vec::len));
        let mut triangle = run_chains(&mut chains, merge, |chain| {
            let mut tops = damping_columns(0..n, damping);
            tops.resize(n + right_sides.len(), vec![ZERO; n]);
            // Each stage is dropped when done, so the memory in use stays within the cache.
            for (rows, mut stage) in chain.drain(..) {
                stage.push(block(&rows, &mut tops[..n], columns, scales));
                stage.apply(block(&rows, &mut tops[n..], right_sides, &ones));
            }
            tops
        });
        let right_sides = triangle.split_off(n);
        Self { triangle, right_sides }
    }
}

/// The factors that give the `columns` unit norm.
pub(super) fn unit_scales(columns: &[Vec<Pack>]) -> Vec<f64> {
    columns.iter().map(|column| unit_scale(column)).collect()
}

/// For each of the `right_sides` b, minimises ‖ASy − b‖² + τ²‖y‖², where S scales A's columns to unit norm, and
/// returns x = Sy.
pub(crate) fn damped_least_squares(
    columns: &[Vec<Pack>],
    right_sides: &[Vec<Pack>],
    damping: f64,
) -> Vec<Vec<Complex64>> {
    let scales = unit_scales(columns);
    let reduced = Reduced::new(columns, &scales, right_sides, damping);
    let mut triangle = Triangle::default();
    triangle.extend(&reduced.triangle);
    reduced.right_sides.iter().map(|b| scaled_solution(&triangle, false, b, &scales)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::largest;
    use crate::numeric::linalg::dense;

    fn random(rng: &mut fastrand::Rng, count: usize) -> Vec<Complex64> {
        (0..count).map(|_| Complex64::new(rng.f64() - 0.5, rng.f64() - 0.5)).collect()
    }

    #[test]
    fn least_squares_leaves_a_residual_orthogonal_to_the_columns() {
        let mut rng = fastrand::Rng::with_seed(1);
        for rows in [21, 700, 2500] {
            let columns: Vec<_> = (0..rows.min(90) - 2).map(|_| random(&mut rng, rows)).collect();
            let b = random(&mut rng, rows);
            let packed: Vec<_> = columns.iter().map(|column| pack(column)).collect();
            for x in [
                damped_least_squares(&packed, &[packed[3].clone(), pack(&b)], 1e-16).remove(1),
                dense::truncated_least_squares(&packed, &[pack(&b)], rows).unwrap().remove(0),
            ] {
                let residual: Vec<Complex64> = (0..rows)
                    .map(|j| {
                        columns.iter().zip(&x).map(|(a, x)| a[j] * x).sum::<Complex64>() - b[j]
                    })
                    .collect();
                let along = |column: &Vec<Complex64>| {
                    column
                        .iter()
                        .zip(&residual)
                        .map(|(a, r)| a.conj() * r)
                        .sum::<Complex64>()
                        .norm()
                };
                assert!(largest(columns.iter().map(along)) < 1e-12);
            }
        }
    }

    #[test]
    fn real_columns_may_be_followed_by_complex_ones() {
        let mut rng = fastrand::Rng::with_seed(3);
        for rows in [21, 2500] {
            let mut columns: Vec<_> = (0..14).map(|_| random(&mut rng, rows)).collect();
            columns[..11].iter_mut().flatten().for_each(|z| z.im = 0.0);
            let mut qr = GrowingQr::new(rows.div_ceil(LANES), 1e-16);
            for some in columns.chunks(3) {
                qr.push_columns(&some.iter().map(|column| pack(column)).collect::<Vec<_>>());
            }
            // RᴴR must be the matrix of the unit columns' products.
            let product = |a: &[Complex64], b: &[Complex64]| -> Complex64 {
                a.iter().zip(b).map(|(a, b)| a.conj() * b).sum()
            };
            let r = qr.triangle.columns();
            for (j, k) in (0..14).flat_map(|j| (0..=j).map(move |k| (j, k))) {
                let exact = product(&columns[j], &columns[k]) * qr.scales[j] * qr.scales[k];
                assert!((product(&r[j], &r[k]) - exact).norm() < 1e-14);
            }
        }
    }

    #[test]
    fn rows_added_midway_count_like_the_first() {
        let mut rng = fastrand::Rng::with_seed(2);
        let columns: Vec<_> = (0..12).map(|_| pack(&random(&mut rng, 2800))).collect();
        let mut qr = GrowingQr::new(300, 1e-16);
        let part = |rows: Range<usize>| {
            columns[..5].iter().map(|column| column[rows.clone()].to_vec()).collect::<Vec<_>>()
        };
        qr.push_columns(&part(0..300));
        qr.push_rows(50, &part(300..350));
        qr.push_columns(&columns[5..]);

        // x = S(S AᴴA S)⁻¹b, so S AᴴA x must give b back.
        let b = random(&mut rng, 12);
        let x = qr.inverse_iteration(&b);
        let entry = |row: usize, k: usize| columns[k][row / LANES].get(row % LANES);
        let ax: Vec<Complex64> =
            (0..2800).map(|row| (0..12).map(|k| entry(row, k) * x[k]).sum()).collect();
        for (k, column) in columns.iter().enumerate() {
            let back: Complex64 = unpack(column, 2800).zip(&ax).map(|(a, y)| a.conj() * y).sum();
            assert!((back * qr.scales[k] - b[k]).norm() < 1e-13);
        }
    }
}
