//! The greedy iteration for an array of values at each point, whose entries share their poles.
//!
//! This is set-valued AAA. We do not stack the Loewner matrices of all entries, but those of a few mixtures of
//! them, and take more mixtures whenever some entry is fitted much worse than they are.

use super::barycentric::Barycentric;
use super::fast::DAMPING;
use super::greedy::{Greedy, first_support, mixtures, phase};
use super::samples::Samples;
use crate::numeric::linalg::{GrowingQr, LANES, pack, pack_reals, sums, unpack};
use crate::numeric::{ONE, arg_largest, largest};
use crate::{Complex64, Result};
use rayon::prelude::*;

/// The mixtures to begin with.
const FIRST_MIXTURES: usize = 2;
/// The mixtures no longer stand for an entry whose error is this many times theirs.
const UNLIKE: f64 = 30.0;

pub(super) struct Stacked<'a> {
    entries: &'a [Samples],
    is_real: bool,
    mixtures: Vec<Vec<Complex64>>,
    /// The samples that are support points.
    support: Vec<usize>,
    forms: Vec<Barycentric>,
    worst: (usize, f64),
}

impl<'a> Stacked<'a> {
    /// The `entries` have the same points. Each `variant` starts at another of them.
    pub fn new(entries: &'a [Samples], variant: usize) -> Self {
        let is_real = entries.iter().all(|entry| entry.is_real);
        let mut this = Self {
            entries,
            is_real,
            mixtures: vec![],
            support: vec![],
            forms: vec![],
            worst: (0, f64::INFINITY),
        };
        this.mix(FIRST_MIXTURES);
        this.worst.0 = first_support(&this.mixtures[0], variant);
        this
    }

    fn points(&self) -> &'a [Complex64] {
        &self.entries[0].points
    }

    fn mix(&mut self, count: usize) {
        let sets: Vec<_> = self.entries.iter().map(|entry| entry.values.clone()).collect();
        self.mixtures = mixtures(&sets, count, self.is_real);
    }

    /// The blend of the stacked matrix's least singular vectors. A support point's row is scaled by 0.
    fn weights(&self) -> Vec<Complex64> {
        let points = self.points();
        if self.support.len() == points.len() {
            return vec![ONE; points.len()];
        }
        let mut scales = vec![1.0; points.len()];
        self.support.iter().for_each(|&k| scales[k] = 0.0);
        let (packed, scales) = (pack(points), pack_reals(&scales));
        let sets: Vec<_> = self.mixtures.iter().map(|set| (set, pack(set))).collect();
        let column = |&k: &usize| {
            let of_set = |(set, values): &(&Vec<Complex64>, Vec<_>)| {
                sums::divided_differences(&packed, values, &scales, points[k], set[k])
            };
            sets.iter().flat_map(of_set).collect()
        };
        let mut qr = GrowingQr::new(points.len().div_ceil(LANES) * sets.len(), DAMPING);
        qr.push_columns(&self.support.iter().map(column).collect::<Vec<_>>());
        qr.inverse_iteration(
            &(0..self.support.len()).map(|k| phase(k, self.is_real)).collect::<Vec<_>>(),
        )
    }

    /// The approximant of one set of `values`, and its worst sample.
    fn fitted(&self, values: &[Complex64], weights: &[Complex64]) -> (Barycentric, (usize, f64)) {
        let points = self.points();
        let mut form = Barycentric::default();
        self.support.iter().for_each(|&k| form.push(points[k], values[k]));
        form.set_weights(weights.into());
        let fitted = form.evaluate_packs(&pack(points));
        let mut squares: Vec<f64> =
            unpack(&fitted, points.len()).zip(values).map(|(r, f)| (r - f).norm_sqr()).collect();
        self.support.iter().for_each(|&k| squares[k] = -1.0);
        let (row, square) = arg_largest(squares).unwrap_or_default();
        (form, (row, square.max(0.0).sqrt()))
    }
}

impl Greedy for Stacked<'_> {
    fn step(&mut self) -> Result<bool> {
        if self.support.len() == self.points().len() {
            return Ok(false);
        }
        self.support.push(self.worst.0);
        loop {
            let weights = self.weights();
            let of_mixtures =
                largest(self.mixtures.iter().map(|set| self.fitted(set, &weights).1.1));
            let (forms, worst): (Vec<_>, Vec<_>) =
                self.entries.par_iter().map(|entry| self.fitted(&entry.values, &weights)).unzip();
            self.forms = forms;
            self.worst = worst[arg_largest(worst.iter().map(|one| one.1)).unwrap_or_default().0];
            if self.worst.1 <= UNLIKE * of_mixtures || self.mixtures.len() == self.entries.len() {
                return Ok(true);
            }
            self.mix(2 * self.mixtures.len());
        }
    }

    fn error(&self) -> f64 {
        self.worst.1
    }

    fn forms(&self) -> &[Barycentric] {
        &self.forms
    }
}
