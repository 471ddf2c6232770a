//! Householder reflections that fold a block of rows into an upper triangle.
//!
//! While all its columns are real, a stage keeps them doubled up, with more rows in the place of the
//! imaginary parts. That halves the memory, whose speed is the limit on tall matrices.

use super::wide::{LANES, Pack, Wide, are_real, pack, parts, vectorised, vectors};
use crate::Complex64;
use crate::numeric::ZERO;
use std::ops::Range;

/// Columns in a panel, and reflectors in a run. Together they fit the second-level cache.
const PANEL: usize = 24;
const RUN: usize = 32;
/// The columns from which the widest vector instructions are used.
const WIDEST_FROM: usize = 256;

/// The reflection that takes (top, tail) to (length, 0), with the factors that applying it needs.
struct Reflector {
    top: f64,
    by_length: f64,
    /// 1/(length·(length + top))
    by_both: f64,
    tail: Vec<Pack>,
}

/// A new column: its part in the triangle so far, and its rows in the block.
pub(super) type NewColumn<'a> = (&'a mut [Complex64], Vec<Pack>);

/// The reflections of one block, one for each column so far.
#[derive(Default)]
pub(super) struct Stage {
    reflectors: Vec<Reflector>,
    /// Whether any column so far has had an imaginary part.
    is_complex: bool,
}

/// The real parts of each two packs as one pack.
fn doubled_up(packs: &[Pack]) -> Vec<Pack> {
    let second = |pair: &[Pack]| pair.get(1).map_or([0.0; LANES], |pack| pack.re);
    packs.chunks(2).map(|pair| Pack { re: pair[0].re, im: second(pair) }).collect()
}

/// The first `count` packs that were doubled up.
fn spread_out(packs: &[Pack], count: usize) -> Vec<Pack> {
    let reals = packs.iter().flat_map(|pack| [pack.re, pack.im]);
    reals.take(count).map(|re| Pack { re, im: [0.0; LANES] }).collect()
}

/// Adds a multiple of `last` to each column and returns `next`ᴴ·column, in one pass.
#[inline(always)]
fn update_and_project<S: pulp::Simd, const N: usize, const REAL: bool>(
    simd: S,
    columns: &mut [NewColumn; N],
    multiples: [Complex64; N],
    last: &[Pack],
    next: &[Pack],
) -> [Complex64; N] {
    let mut factors = [Wide::zero(simd); N];
    let mut sums = [[Wide::zero(simd); LANES]; N];
    for (factor, multiple) in factors.iter_mut().zip(multiples) {
        let twice = Complex64::new(multiple.re, multiple.re);
        *factor = Wide::splat(simd, if REAL { twice } else { multiple });
    }
    let next = &next[..last.len()];
    let mut rows = columns.each_mut().map(|(_, rows)| &mut rows[..last.len()]);
    for k in 0..last.len() {
        for part in 0..parts::<S>() {
            for ((rows, sums), &factor) in rows.iter_mut().zip(&mut sums).zip(&factors) {
                let old = rows[k].load(simd, part);
                if REAL {
                    let v = old.plus_by_parts(factor, last[k].load(simd, part));
                    rows[k].store(part, v);
                    sums[part] = sums[part].plus_by_parts(next[k].load(simd, part), v);
                } else {
                    let v = old.plus_product(factor, last[k].load(simd, part));
                    rows[k].store(part, v);
                    sums[part] = sums[part].plus_conj_product(next[k].load(simd, part), v);
                }
            }
        }
    }
    let mut products = [ZERO; N];
    for (product, sums) in products.iter_mut().zip(&sums) {
        let mut total = sums[0];
        for &sum in &sums[1..parts::<S>()] {
            total = total.plus(sum);
        }
        let total = total.total();
        *product = if REAL { (total.re + total.im).into() } else { total };
    }
    products
}

/// Applies the reflections, the first of which has the index `first`.
#[inline(always)]
fn reflect<S: pulp::Simd, const N: usize, const REAL: bool>(
    simd: S,
    reflectors: &[Reflector],
    first: usize,
    columns: &mut [NewColumn; N],
) {
    let Some(start) = reflectors.first() else { return };
    let mut multiples = [ZERO; N];
    let mut last = &start.tail;
    for (k, h) in (first..).zip(reflectors) {
        let products = update_and_project::<S, N, REAL>(simd, columns, multiples, last, &h.tail);
        for (((top, _), multiple), product) in columns.iter_mut().zip(&mut multiples).zip(products)
        {
            *multiple = -(top[k] * h.by_length + product * h.by_both);
            top[k] = (top[k] * h.top + product) * h.by_length;
        }
        last = &h.tail;
    }
    update_and_project::<S, N, REAL>(simd, columns, multiples, last, last);
}

vectorised! {
    pub(super) fn squared_norm<S>(simd, column: &'a [Pack]) -> f64 {
        let mut sum = Wide::zero(simd);
        for pack in column {
            for part in 0..parts::<S>() {
                let v = pack.load(simd, part);
                (sum.re, sum.im) = (simd.mul_add_e_f64s(v.re, v.re, sum.re), simd.mul_add_e_f64s(v.im, v.im, sum.im));
            }
        }
        sum.total().l1_norm()
    }
}

/// Reflects one column, or two that then share each load of a reflector.
struct Reflect<'a, 'b, const N: usize, const REAL: bool> {
    reflectors: &'a [Reflector],
    first: usize,
    columns: &'a mut [NewColumn<'b>; N],
}

impl<const N: usize, const REAL: bool> pulp::WithSimd for Reflect<'_, '_, N, REAL> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(self, simd: S) {
        reflect::<S, N, REAL>(simd, self.reflectors, self.first, self.columns);
    }
}

impl Stage {
    /// Applies the reflections with these `indices`, a run at a time. The tails in a run have one length.
    fn reflect<const N: usize>(&self, indices: Range<usize>, columns: &mut [NewColumn; N]) {
        let arch = if self.reflectors.len() < WIDEST_FROM { vectors() } else { pulp::Arch::new() };
        let mut first = indices.start;
        while first < indices.end {
            let end = indices.end.min((first + 1).next_multiple_of(RUN));
            let reflectors = &self.reflectors[first..end];
            if self.is_complex {
                arch.dispatch(Reflect::<N, false> { reflectors, first, columns });
            } else {
                arch.dispatch(Reflect::<N, true> { reflectors, first, columns });
            }
            first = end;
        }
    }

    /// Brings new `columns` and the reflectors to the same layout.
    fn admit(&mut self, columns: &mut [NewColumn]) {
        let is_real = |(top, rows): &NewColumn| top.iter().all(|z| z.im == 0.0) && are_real(rows);
        if self.is_complex {
            return;
        }
        if columns.iter().all(is_real) {
            columns.iter_mut().for_each(|(_, rows)| *rows = doubled_up(rows));
            return;
        }
        self.is_complex = true;
        let packs = columns[0].1.len();
        self.reflectors.iter_mut().for_each(|h| h.tail = spread_out(&h.tail, packs));
    }

    /// Folds in new columns, in order.
    pub fn push<'a>(&mut self, columns: impl IntoIterator<Item = NewColumn<'a>>) {
        let mut columns = columns.into_iter().peekable();
        while columns.peek().is_some() {
            let mut panel: Vec<_> = columns.by_ref().take(PANEL).collect();
            let before = self.reflectors.len();
            self.reflect_panel(&mut panel);
            let mut rest = panel.into_iter();
            while let Some(one) = rest.next() {
                let Some(other) = rest.next() else {
                    self.finish(one, before);
                    break;
                };
                let mut pair = [one, other];
                let done = self.reflectors.len();
                self.reflect(before..done, &mut pair);
                pair.into_iter().for_each(|column| self.finish(column, done));
            }
        }
    }

    /// Applies all reflections to `columns` that make none of their own, as right sides do.
    pub fn apply<'a>(&mut self, columns: impl IntoIterator<Item = NewColumn<'a>>) {
        let mut columns = columns.into_iter().peekable();
        while columns.peek().is_some() {
            self.reflect_panel(&mut columns.by_ref().take(PANEL).collect::<Vec<_>>());
        }
    }

    /// Applies all reflections to a few columns, which take each run of them while it is in the cache.
    fn reflect_panel(&mut self, panel: &mut [NewColumn]) {
        self.admit(panel);
        let (pairs, odd) = panel.as_chunks_mut::<2>();
        for first in (0..self.reflectors.len()).step_by(RUN) {
            let run = first..self.reflectors.len().min(first + RUN);
            pairs.iter_mut().for_each(|pair| self.reflect(run.clone(), pair));
            odd.iter_mut().for_each(|one| self.reflect(run.clone(), std::array::from_mut(one)));
        }
    }

    /// Applies the reflections after the `done` ones, and makes the column's own.
    fn finish(&mut self, column: NewColumn, done: usize) {
        let mut alone = [column];
        self.reflect(done..self.reflectors.len(), &mut alone);
        let [(top, tail)] = alone;
        let diagonal = &mut top[self.reflectors.len()].re;
        let length = (*diagonal * *diagonal + squared_norm(&tail)).sqrt();
        self.reflectors.push(Reflector {
            top: *diagonal,
            by_length: 1.0 / length,
            by_both: 1.0 / (length * (length + *diagonal)),
            tail,
        });
        *diagonal = length;
    }
}

/// Each of the `tops` of one triangle, with the same column of another for its rows. Folding them in merges the
/// two. The rows are padded to whole runs, so that a reflection works on little more than the triangle.
pub(super) fn stacked<'a>(
    tops: &'a mut [Vec<Complex64>],
    others: &'a [Vec<Complex64>],
) -> impl Iterator<Item = NewColumn<'a>> {
    tops.iter_mut().zip(others).map(|(top, other)| {
        let mut rows = pack(other);
        rows.resize(other.len().next_multiple_of(RUN) / LANES, Pack::default());
        (top.as_mut_slice(), rows)
    })
}
