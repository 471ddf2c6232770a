//! A real rational function r = p/q in the basis of its own cardinal functions.
//!
//! The cardinal function Bₖ is the k-th term of the barycentric denominator over the whole. It is 1 at the support point
//! sₖ and 0 at the others, and r = Σ r(sₖ)·Bₖ. The Bₖ span the polynomials of r's degree divided by q. We move the support
//! points to where that basis is well conditioned, which does not change r.

use crate::Complex64;
use crate::aaa::barycentric::Barycentric;
use crate::numeric::arg_largest;
use faer::Mat;

/// A support point moves to a sample at which its cardinal function is larger than this.
const TOO_LARGE: f64 = 2.0;
/// The most moves for each support point. One or two are usual.
const MOVES: usize = 10;

#[derive(Clone)]
pub(super) struct Cardinal<'a> {
    points: &'a [f64],
    /// The places of the support points among the `points`.
    pub support: Vec<usize>,
    pub values: Vec<f64>,
    pub weights: Vec<f64>,
}

impl<'a> Cardinal<'a> {
    /// A `form` whose support points are among the ascending `points`.
    pub fn new(points: &'a [f64], form: &Barycentric) -> Self {
        let real = |numbers: &[Complex64]| numbers.iter().map(|z| z.re).collect();
        let support = form.support.iter().map(|s| points.partition_point(|&x| x < s.re)).collect();
        Self { points, support, values: real(&form.values), weights: real(&form.weights) }
    }

    pub fn form(&self) -> Barycentric {
        let complex = |numbers: &[f64]| numbers.iter().map(Complex64::from).collect();
        let support = self.support.iter().map(|&k| self.points[k].into()).collect();
        let mut form = Barycentric { support, values: complex(&self.values), weights: vec![] };
        form.set_weights(complex(&self.weights));
        form
    }

    /// The terms of the denominator at the sample `j`, which is no support point.
    fn terms(&self, j: usize) -> impl Iterator<Item = f64> {
        let x = self.points[j];
        self.support.iter().zip(&self.weights).map(move |(&k, w)| w / (x - self.points[k]))
    }

    /// The cardinal functions, with a row for each sample.
    pub fn basis(&self) -> Mat<f64> {
        let mut basis = Mat::zeros(self.points.len(), self.support.len());
        for j in 0..self.points.len() {
            let denominator: f64 = self.terms(j).sum();
            self.terms(j).enumerate().for_each(|(k, term)| basis[(j, k)] = term / denominator);
        }
        for (k, &j) in self.support.iter().enumerate() {
            basis.row_mut(j).fill(0.0);
            basis[(j, k)] = 1.0;
        }
        basis
    }

    /// Makes the sample `j` a support point too, which leaves room for one more degree.
    fn add(&mut self, j: usize) {
        let denominator: f64 = self.terms(j).sum();
        let numerator: f64 = self.terms(j).zip(&self.values).map(|(term, f)| term * f).sum();
        self.weights = self.terms(j).map(|term| -term).chain([denominator]).collect();
        self.values.push(numerator / denominator);
        self.support.push(j);
        let norm = self.weights.iter().map(|w| w * w).sum::<f64>().sqrt();
        self.weights.iter_mut().for_each(|w| *w /= norm);
    }

    /// Takes the room that [`add`](Self::add) made back, by dropping the support point `k`.
    fn remove(&mut self, k: usize) {
        let gone = self.points[self.support.remove(k)];
        self.values.remove(k);
        self.weights.remove(k);
        self.weights.iter_mut().zip(&self.support).for_each(|(w, &j)| *w *= self.points[j] - gone);
    }

    /// The same function with the support points of this `degree`. Each new one goes where its cardinal function is least elsewhere.
    pub fn raised(mut self, degree: usize) -> Self {
        while self.support.len() <= degree {
            let nearness = |j: usize| match self.support.contains(&j) {
                true => f64::NEG_INFINITY,
                false => -self.terms(j).sum::<f64>().abs(),
            };
            self.add(arg_largest((0..self.points.len()).map(nearness)).unwrap_or_default().0);
        }
        self
    }

    /// Moves the support points until no cardinal function is large, and returns the [`basis`](Self::basis).
    pub fn settle(&mut self) -> Mat<f64> {
        for _ in 0..MOVES * self.support.len() {
            let basis = self.basis();
            let entries = (0..basis.ncols()).flat_map(|k| basis.col_as_slice(k));
            match arg_largest(entries.map(|entry| entry.abs())) {
                Some((place, size)) if size > TOO_LARGE && size.is_finite() => {
                    self.add(place % basis.nrows());
                    self.remove(place / basis.nrows());
                }
                _ => return basis,
            }
        }
        self.basis()
    }
}
