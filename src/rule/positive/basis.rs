//! Polynomials that are orthonormal on some points of a domain, and can be evaluated stably anywhere on it.
//!
//! The usual recurrence multiplies by x and y, one degree at a time. Its rounding errors grow exponentially on a shape that is
//! far from convex. We make each degree from products of polynomials of about half that degree, so that an error passes
//! through only log₂ n steps. Whatever the coefficients, that gives polynomials; they are chosen to be as small as can be.

use crate::numeric::{interrupt, scattered_phase};
use crate::{Complex64, Result};
use faer::linalg::matmul::matmul;
use faer::{Accum, Mat, MatRef, Par};
use std::ops::Range;

pub(super) struct Basis {
    /// For each degree from 1.
    steps: Vec<RecurrenceStep>,
}

/// The polynomials of one degree, as combinations of some products and of all those of lower degree.
struct RecurrenceStep {
    /// The places of the factors of each product. There are none at degree 1, where x and y take their part.
    pairs: Vec<[usize; 2]>,
    of_products: Mat<f64>,
    of_lower: Mat<f64>,
}

/// The number of polynomials of degree under this.
pub(super) fn count_below(degree: usize) -> usize {
    degree * (degree + 1) / 2
}

fn places(degree: usize) -> Range<usize> {
    count_below(degree)..count_below(degree + 1)
}

/// The factors for a `degree`, which is split in two ways. On a thin shape some polynomials are powers of one that nearly
/// vanishes, and a single split would have to take that one apart.
fn pairs(degree: usize) -> Vec<[usize; 2]> {
    let halves = (degree / 2).saturating_sub(1).max(1)..=degree / 2;
    let of_split =
        |half: usize| places(half).flat_map(move |j| places(degree - half).map(move |k| [j, k]));
    halves.flat_map(of_split).filter(|[j, k]| j <= k).collect()
}

/// Writes the products of these `pairs` of the `known` polynomials to `room`, or else the coordinates of the `points`.
fn multiply(pairs: &[[usize; 2]], known: &Mat<f64>, points: &[Complex64], room: &mut Mat<f64>) {
    if pairs.is_empty() {
        points.iter().enumerate().for_each(|(j, z)| (room[(j, 0)], room[(j, 1)]) = (z.re, z.im));
    }
    for (k, pair) in pairs.iter().enumerate() {
        let [a, b] = pair.map(|place| known.col_as_slice(place));
        room.col_as_slice_mut(k)
            .iter_mut()
            .zip(a.iter().zip(b))
            .for_each(|(product, (a, b))| *product = a * b);
    }
}

/// The coefficients in the orthonormal `lower` of the part of some `columns` that those span, and the rest.
fn split(columns: &Mat<f64>, lower: MatRef<f64>) -> (Mat<f64>, Mat<f64>) {
    let along = lower.transpose() * columns;
    let rest = columns - lower * &along;
    let again = lower.transpose() * &rest;
    (along + &again, rest - lower * again)
}

/// The `count` leading left singular vectors of a `matrix`, and the combinations of its columns that give them.
fn leading(matrix: &Mat<f64>, count: usize) -> Option<(Mat<f64>, Mat<f64>)> {
    let svd = matrix
        .is_all_finite()
        .then(|| matrix.thin_svd().ok())?
        .filter(|svd| svd.S().dim() >= count)?;
    let mix = Mat::from_fn(matrix.ncols(), count, |j, k| svd.V()[(j, k)] / svd.S()[k]);
    mix.is_all_finite().then(|| (svd.U().subcols(0, count).to_owned(), mix))
}

impl RecurrenceStep {
    /// The step to a `degree`. The rows of the `products` and of the `lower` polynomials have the roots of their weights.
    fn new(
        pairs: Vec<[usize; 2]>,
        products: &Mat<f64>,
        lower: MatRef<f64>,
        degree: usize,
    ) -> Option<Self> {
        let (count, sizes): (_, Vec<f64>) =
            (degree + 1, products.col_iter().map(|one| one.norm_l2()).collect());
        // Only `count` products are independent of the rest. A few scattered mixtures of them show what they span.
        let scatter = Mat::from_fn(sizes.len(), 2 * count, |j, k| {
            scattered_phase((j + 1) * (k + 1) + j).re / sizes[j]
        });
        let (span, _) = leading(&split(&(products * scatter), lower).1, count)?;
        let along = split(&span, lower).1.transpose() * products;
        let (_, least) =
            leading(&Mat::from_fn(count, sizes.len(), |j, k| along[(j, k)] / sizes[k]), count)?;
        let least = Mat::from_fn(sizes.len(), count, |j, k| least[(j, k)] / sizes[j]);

        let (along, rest) = split(&(products * &least), lower);
        let (_, mix) = leading(&rest, count)?;
        Some(Self { pairs, of_products: least * &mix, of_lower: -(along * mix) })
    }

    /// Writes its polynomials, or their derivatives, after those of lower degree among the `known`.
    fn extend(&self, known: &mut Mat<f64>, products: &Mat<f64>) {
        let (lower, rest) = known.as_mut().split_at_col_mut(self.of_lower.nrows());
        let mut next = rest.subcols_mut(0, self.of_lower.ncols());
        let products = products.subcols(0, self.of_products.nrows());
        matmul(&mut next, Accum::Replace, products, &self.of_products, 1.0, Par::Seq);
        matmul(&mut next, Accum::Add, lower, &self.of_lower, 1.0, Par::Seq);
    }
}

impl Basis {
    /// Up to this `degree`, for `points` whose `weights` add up to 1. There is none if they cannot tell such polynomials apart.
    pub fn new(points: &[Complex64], weights: &[f64], degree: usize) -> Result<Option<Self>> {
        let roots: Vec<f64> = weights.iter().map(|weight| weight.sqrt()).collect();
        let weighted = |columns: MatRef<f64>| {
            Mat::from_fn(points.len(), columns.ncols(), |j, k| roots[j] * columns[(j, k)])
        };
        let mut known = Mat::ones(points.len(), count_below(degree + 1));
        let mut orthonormal = weighted(known.as_ref());
        let mut steps = vec![];
        for degree in 1..=degree {
            interrupt::check()?;
            let (pairs, first) = (pairs(degree), count_below(degree));
            let mut products = Mat::zeros(points.len(), pairs.len().max(2));
            multiply(&pairs, &known, points, &mut products);
            let Some(step) = RecurrenceStep::new(
                pairs,
                &weighted(products.as_ref()),
                orthonormal.subcols(0, first),
                degree,
            ) else {
                return Ok(None);
            };
            step.extend(&mut known, &products);
            orthonormal
                .subcols_mut(first, degree + 1)
                .copy_from(weighted(known.subcols(first, degree + 1)));
            steps.push(step);
        }
        Ok(Some(Self { steps }))
    }

    pub fn len(&self) -> usize {
        count_below(self.steps.len() + 1)
    }

    /// Zeros, with room for the products of any step at so many points.
    fn room(&self, points: usize) -> Mat<f64> {
        Mat::zeros(
            points,
            self.steps.iter().map(|step| step.of_products.nrows()).max().unwrap_or(0),
        )
    }

    /// A row for each of the `points`.
    pub fn at(&self, points: &[Complex64]) -> Mat<f64> {
        let mut values = Mat::ones(points.len(), self.len());
        let mut products = self.room(points.len());
        for step in &self.steps {
            multiply(&step.pairs, &values, points, &mut products);
            step.extend(&mut values, &products);
        }
        values
    }

    /// The derivatives by x and by y, from the `values` at the same points.
    pub fn slopes(&self, values: &Mat<f64>) -> [Mat<f64>; 2] {
        [0, 1].map(|axis| {
            let mut slopes = Mat::zeros(values.nrows(), self.len());
            let mut of_products = self.room(values.nrows());
            for step in &self.steps {
                if step.pairs.is_empty() {
                    of_products.col_mut(axis).fill(1.0);
                }
                for (k, pair) in step.pairs.iter().enumerate() {
                    let ([a, b], [da, db]) = (
                        pair.map(|j| values.col_as_slice(j)),
                        pair.map(|j| slopes.col_as_slice(j)),
                    );
                    let terms = a.iter().zip(db).zip(b.iter().zip(da));
                    let entries = of_products.col_as_slice_mut(k).iter_mut().zip(terms);
                    entries.for_each(|(entry, ((a, db), (b, da)))| *entry = a * db + b * da);
                }
                step.extend(&mut slopes, &of_products);
            }
            slopes
        })
    }
}
