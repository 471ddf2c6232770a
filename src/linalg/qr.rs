//! A damped QR factorisation that grows by columns and by blocks of rows.
//!
//! It factors [τI; A] = QR, so that RᴴR = AᴴA + τ²I. The damping τ keeps R invertible when A is
//! singular to rounding, which is the normal state of a converged rational fit.
//!
//! Each block of rows is a [`Stage`]: Householder reflections that fold the block into the triangle
//! left by the blocks before it. A new column passes through every stage and a new block is one more
//! stage, so no work is ever repeated. A tall matrix runs as two chains of stages, merged at the
//! end. The split depends on the size alone, so the result does not depend on the number of threads.

use super::wide::{LANES, Pack, Wide, pack, parts, vectorised};
use crate::Complex64;
use crate::number::ZERO;

/// Packs in a stage: two reflectors and a column of this length fit the first-level cache.
const STAGE_PACKS: usize = 64;
/// From this many packs, one column is worth the hand-over to a second core.
const TWO_CHAINS_FROM: usize = 256;

/// The reflection that takes (top, tail) to (length, 0).
struct Reflector {
    top: f64,
    length: f64,
    tail: Vec<Pack>,
}

#[derive(Default)]
struct Stage {
    reflectors: Vec<Reflector>,
}

/// Adds `multiple`·`last` to `column` and returns `next`ᴴ·`column`, in one pass.
#[inline(always)]
fn update_and_project<S: pulp::Simd>(
    simd: S,
    column: &mut [Pack],
    multiple: Complex64,
    last: &[Pack],
    next: &[Pack],
) -> Complex64 {
    let multiple = Wide::splat(simd, multiple);
    let mut sums = [(Wide::zero(simd), Wide::zero(simd)); LANES];
    for ((column, last), next) in column.iter_mut().zip(last).zip(next) {
        for (part, (by_re, by_im)) in sums.iter_mut().enumerate().take(parts::<S>()) {
            let v = column.load(simd, part).plus_product(multiple, last.load(simd, part));
            column.store(part, v);
            // Four separate sums, so that no addition waits for the one before it.
            let q = next.load(simd, part);
            by_re.re = simd.mul_add_e_f64s(q.re, v.re, by_re.re);
            by_re.im = simd.mul_add_e_f64s(q.re, v.im, by_re.im);
            by_im.re = simd.mul_add_e_f64s(q.im, v.im, by_im.re);
            by_im.im = simd.mul_add_e_f64s(q.im, v.re, by_im.im);
        }
    }
    let mut sum = Wide::zero(simd);
    for (by_re, by_im) in sums.iter().take(parts::<S>()) {
        sum = sum.plus(by_re.plus(by_im.conj()));
    }
    sum.total()
}

vectorised! {
    /// Applies the reflections to (`top`, `column`) and returns the squared norm left in `column`.
    fn reflect<S>(simd, reflectors: &'a [Reflector], top: &'a mut [Complex64], column: &'a mut [Pack]) -> f64 {
        let mut pending: Option<(Complex64, &[Pack])> = None;
        for (h, y) in reflectors.iter().zip(top) {
            let (multiple, last) = pending.unwrap_or((ZERO, &h.tail));
            let (by_length, by_both) = (1.0 / h.length, 1.0 / (h.length * (h.length + h.top)));
            let dot = update_and_project(simd, column, multiple, last, &h.tail);
            pending = Some((-(*y * by_length + dot * by_both), &h.tail));
            *y = (*y * h.top + dot) * by_length;
        }
        if let Some((multiple, last)) = pending {
            update_and_project(simd, column, multiple, last, last);
        }
        squared_norm(column)
    }
}

#[inline(always)]
fn squared_norm(column: &[Pack]) -> f64 {
    let mut sums = [0.0; LANES];
    for pack in column {
        for (lane, sum) in sums.iter_mut().enumerate() {
            *sum += pack.re[lane] * pack.re[lane] + pack.im[lane] * pack.im[lane];
        }
    }
    sums.iter().sum()
}

/// The factor that gives `column` unit norm, or 1 for a zero column.
fn unit_scale(column: &[Pack]) -> f64 {
    let square = squared_norm(column);
    if square.is_normal() { 1.0 / square.sqrt() } else { 1.0 }
}

fn scaled(column: &[Pack], scale: f64) -> Vec<Pack> {
    let one = |pack: &Pack| Pack { re: pack.re.map(|x| x * scale), im: pack.im.map(|x| x * scale) };
    column.iter().map(one).collect()
}

impl Stage {
    /// Folds this stage's rows of a new column into `top`, the triangle's column so far.
    fn push(&mut self, top: &mut [Complex64], mut column: Vec<Pack>) {
        let rest = reflect(&self.reflectors, top, &mut column);
        let diagonal = &mut top[self.reflectors.len()].re;
        let length = (*diagonal * *diagonal + rest).sqrt();
        self.reflectors.push(Reflector { top: *diagonal, length, tail: column });
        *diagonal = length;
    }

    /// Folds the next column of a second triangle into `top`.
    fn merge(&mut self, top: &mut [Complex64], other: &[Complex64]) {
        let column = pack(other);
        for h in &mut self.reflectors {
            h.tail.resize(column.len(), Pack::default());
        }
        self.push(top, column);
    }
}

/// Column `index` of the triangle τI.
fn damping_column(index: usize, damping: f64) -> Vec<Complex64> {
    let mut top = vec![ZERO; index + 1];
    top[index].re = damping;
    top
}

/// Solves Rx = y in place, for the upper triangle R given by columns.
fn back_substitute(triangle: &[Vec<Complex64>], y: &mut [Complex64]) {
    for (k, column) in triangle.iter().enumerate().rev() {
        let x = y[k] / column[k].re;
        y[k] = x;
        y[..k].iter_mut().zip(column).for_each(|(y, r)| *y -= r * x);
    }
}

/// The packs at which a range is cut into stages of near-equal length.
fn stage_ranges(range: std::ops::Range<usize>) -> impl Iterator<Item = std::ops::Range<usize>> {
    let length = range.len().div_ceil(range.len().div_ceil(STAGE_PACKS).max(1)).max(1);
    range.clone().step_by(length).map(move |start| start..range.end.min(start + length))
}

/// Where the rows divide between two chains; all go to the first when there are few.
fn chain_split(packs: usize) -> usize {
    if packs >= TWO_CHAINS_FROM { packs / 2 } else { packs }
}

type Chain = Vec<(std::ops::Range<usize>, Stage)>;

/// The factor R of a matrix whose columns, each scaled to unit norm, arrive one at a time.
pub(crate) struct GrowingQr {
    damping: f64,
    packs: usize,
    chains: [Chain; 2],
    merge: Stage,
    added: Chain,
    scales: Vec<f64>,
    triangle: Vec<Vec<Complex64>>,
}

impl GrowingQr {
    /// An empty factorisation of columns that are `packs` long.
    pub fn new(packs: usize, damping: f64) -> Self {
        let split = chain_split(packs);
        let chains = [0..split, split..packs]
            .map(|rows| stage_ranges(rows).map(|r| (r, Stage::default())).collect());
        Self {
            damping,
            packs,
            chains,
            merge: Stage::default(),
            added: vec![],
            scales: vec![],
            triangle: vec![],
        }
    }

    pub fn push_column(&mut self, column: &[Pack]) {
        let scale = unit_scale(column);
        let start = damping_column(self.triangle.len(), self.damping);
        let run = |chain: &mut Chain, mut top: Vec<Complex64>| {
            for (rows, stage) in chain {
                stage.push(&mut top, scaled(&column[rows.clone()], scale));
            }
            top
        };
        let [first, second] = &mut self.chains;
        let top = if second.is_empty() {
            run(first, start)
        } else {
            let (mut top, other) =
                rayon::join(|| run(first, start.clone()), || run(second, start.clone()));
            self.merge.merge(&mut top, &other);
            top
        };
        self.triangle.push(run(&mut self.added, top));
        self.scales.push(scale);
    }

    /// Appends `packs` more rows; `column(k)` gives their entries in the `k`th column.
    pub fn push_rows(&mut self, packs: usize, column: impl Fn(usize) -> Vec<Pack>) {
        let mut stages: Chain =
            stage_ranges(0..packs).map(|rows| (rows, Stage::default())).collect();
        for (k, (top, &scale)) in self.triangle.iter_mut().zip(&self.scales).enumerate() {
            let column = column(k);
            for (rows, stage) in &mut stages {
                stage.push(top, scaled(&column[rows.clone()], scale));
            }
        }
        let offset = self.packs;
        self.added.extend(
            stages.into_iter().map(|(rows, stage)| (rows.start + offset..rows.end + offset, stage)),
        );
        self.packs += packs;
    }

    /// One step of inverse iteration: S(RᴴR)⁻¹b, where S holds the columns' scales.
    pub fn inverse_iteration(&self, mut b: Vec<Complex64>) -> Vec<Complex64> {
        for (k, column) in self.triangle.iter().enumerate() {
            let known: Complex64 = column[..k].iter().zip(&b).map(|(r, y)| r.conj() * y).sum();
            b[k] = (b[k] - known) / column[k].re;
        }
        back_substitute(&self.triangle, &mut b);
        b.iter().zip(&self.scales).map(|(x, scale)| x * scale).collect()
    }
}

/// The factor R, by columns, of [τI; A] where A has the `columns` times their `scales`.
pub(super) fn triangle(columns: &[&[Pack]], scales: &[f64], damping: f64) -> Vec<Vec<Complex64>> {
    let run = |rows: std::ops::Range<usize>| {
        let mut triangle: Vec<_> = (0..columns.len()).map(|k| damping_column(k, damping)).collect();
        for rows in stage_ranges(rows) {
            let mut stage = Stage::default();
            for ((top, column), &scale) in triangle.iter_mut().zip(columns).zip(scales) {
                stage.push(top, scaled(&column[rows.clone()], scale));
            }
        }
        triangle
    };
    let packs = columns.first().map_or(0, |column| column.len());
    let split = chain_split(packs);
    if split == packs {
        return run(0..packs);
    }
    let (mut triangle, other) = rayon::join(|| run(0..split), || run(split..packs));
    let mut stage = Stage::default();
    triangle.iter_mut().zip(&other).for_each(|(top, other)| stage.merge(top, other));
    triangle
}

/// The least-squares problem Ax ≈ b reduced to Ry ≈ Qᴴb, where x = Sy and AS has unit columns.
pub(super) struct Reduced {
    pub triangle: Vec<Vec<Complex64>>,
    pub right_side: Vec<Complex64>,
    pub scales: Vec<f64>,
}

impl Reduced {
    pub fn new(columns: &[Vec<Pack>], b: &[Pack], damping: f64) -> Self {
        let mut scales: Vec<f64> =
            columns.iter().map(|column| unit_scale(column)).chain([1.0]).collect();
        // With b as a last column, the last column of R is Qᴴb.
        let mut triangle = triangle(
            &columns.iter().map(Vec::as_slice).chain([b]).collect::<Vec<_>>(),
            &scales,
            damping,
        );
        let mut right_side = triangle.pop().unwrap_or_default();
        right_side.pop();
        scales.pop();
        Self { triangle, right_side, scales }
    }
}

/// Minimises ‖ASy − b‖² + τ²‖y‖², where S scales A's columns to unit norm, and returns x = Sy.
pub(crate) fn damped_least_squares(
    columns: &[Vec<Pack>],
    b: &[Pack],
    damping: f64,
) -> Vec<Complex64> {
    let Reduced { triangle, right_side: mut y, scales } = Reduced::new(columns, b, damping);
    back_substitute(&triangle, &mut y);
    y.iter().zip(scales).map(|(y, scale)| y * scale).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::linalg::{dense, unpack};
    use crate::number::largest;

    fn random(rng: &mut fastrand::Rng, count: usize) -> Vec<Complex64> {
        (0..count).map(|_| Complex64::new(rng.f64() - 0.5, rng.f64() - 0.5)).collect()
    }

    #[test]
    fn least_squares_leaves_a_residual_orthogonal_to_the_columns() {
        let mut rng = fastrand::Rng::with_seed(1);
        for rows in [21, 700, 2500] {
            let columns: Vec<_> = (0..19).map(|_| random(&mut rng, rows)).collect();
            let b = random(&mut rng, rows);
            let packed: Vec<_> = columns.iter().map(|column| pack(column)).collect();
            for x in [
                damped_least_squares(&packed, &pack(&b), 1e-16),
                dense::truncated_least_squares(&packed, &pack(&b), rows).unwrap(),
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
    fn rows_added_midway_count_like_the_first() {
        let mut rng = fastrand::Rng::with_seed(2);
        let columns: Vec<_> = (0..12).map(|_| pack(&random(&mut rng, 2800))).collect();
        let mut qr = GrowingQr::new(300, 1e-16);
        columns[..5].iter().for_each(|column| qr.push_column(&column[..300]));
        qr.push_rows(50, |k| columns[k][300..].to_vec());
        columns[5..].iter().for_each(|column| qr.push_column(column));

        // x = S(S AᴴA S)⁻¹b, so S AᴴA x must give b back.
        let b = random(&mut rng, 12);
        let x = qr.inverse_iteration(b.clone());
        let entry = |row: usize, k: usize| columns[k][row / LANES].get(row % LANES);
        let ax: Vec<Complex64> =
            (0..2800).map(|row| (0..12).map(|k| entry(row, k) * x[k]).sum()).collect();
        for (k, column) in columns.iter().enumerate() {
            let back: Complex64 = unpack(column, 2800).zip(&ax).map(|(a, y)| a.conj() * y).sum();
            assert!((back * qr.scales[k] - b[k]).norm() < 1e-13);
        }
    }
}
