//! Polynomials that are nearly orthonormal on a domain, from the Arnoldi process on some of its points.
//!
//! Those of each degree are combinations of x and y times those of the degree before, and of the last two degrees
//! themselves. Whatever the coefficients, that gives polynomials; the process chooses them for good conditioning.

use crate::{Complex64, Result};
use faer::{Mat, MatRef};

pub(super) struct Basis {
    /// For each degree from 1, the coefficients of its polynomials in the [`candidates`].
    steps: Vec<Mat<f64>>,
}

/// The number of polynomials of degree under this.
pub(super) fn count_below(degree: usize) -> usize {
    degree * (degree + 1) / 2
}

/// What the polynomials of a `degree` are made of, given the `known` ones: the last degree's times x, the same
/// times y, and those of the last two degrees.
fn candidates(known: MatRef<f64>, points: &[Complex64], degree: usize) -> Mat<f64> {
    let (last, before) = (count_below(degree - 1), count_below(degree.saturating_sub(2)));
    let mut all = Mat::zeros(points.len(), 2 * degree + count_below(degree) - before);
    for k in 0..degree {
        for (j, z) in points.iter().enumerate() {
            all[(j, k)] = z.re * known[(j, last + k)];
            all[(j, degree + k)] = z.im * known[(j, last + k)];
        }
    }
    let lower = count_below(degree) - before;
    all.subcols_mut(2 * degree, lower).copy_from(known.subcols(before, lower));
    all
}

impl Basis {
    /// Up to this `degree`, for `points` whose `weights` add up to 1.
    pub fn new(points: &[Complex64], weights: &[f64], degree: usize) -> Result<Self> {
        let mut known = Mat::zeros(points.len(), count_below(degree + 1));
        (0..points.len()).for_each(|j| known[(j, 0)] = weights[j].sqrt());
        let mut steps = vec![];
        for degree in 1..=degree {
            let all = candidates(known.as_ref(), points, degree);
            let (products, lower) = all.split_at_col(2 * degree);
            let mut along = lower.transpose() * products;
            along += lower.transpose() * (products - lower * &along);
            let rest = products - lower * &along;
            // Of the 2d products, only d + 1 are independent.
            let eigen = (rest.transpose() * &rest).self_adjoint_eigen(faer::Side::Lower);
            let eigen = eigen.map_err(|_| {
                error!(Numerical, "the basis of polynomials broke down; lower the degree")
            })?;
            let largest = |k: usize| 2 * degree - 1 - k;
            let mix = Mat::from_fn(2 * degree, degree + 1, |j, k| {
                eigen.U()[(j, largest(k))] / eigen.S()[largest(k)].sqrt()
            });
            ensure!(
                mix.is_all_finite(),
                Numerical,
                "the weight is too narrow for polynomials of this degree; lower the degree"
            );
            let step = faer::concat![[&mix], [-(&along * &mix)]];
            known.subcols_mut(count_below(degree), degree + 1).copy_from(&all * &step);
            steps.push(step);
        }
        Ok(Self { steps })
    }

    pub fn len(&self) -> usize {
        count_below(self.steps.len() + 1)
    }

    /// A row for each of the `points`.
    pub fn at(&self, points: &[Complex64]) -> Mat<f64> {
        let mut values = Mat::zeros(points.len(), self.len());
        values.col_mut(0).fill(1.0);
        for (step, degree) in self.steps.iter().zip(1..) {
            let next = candidates(values.as_ref(), points, degree) * step;
            values.subcols_mut(count_below(degree), degree + 1).copy_from(next);
        }
        values
    }

    /// The derivatives by x and by y, from the `values` at the same `points`.
    pub fn slopes(&self, points: &[Complex64], values: &Mat<f64>) -> [Mat<f64>; 2] {
        [0, 1].map(|axis| {
            let mut slopes = Mat::zeros(points.len(), self.len());
            for (step, degree) in self.steps.iter().zip(1..) {
                let mut all = candidates(slopes.as_ref(), points, degree);
                let mut by_product_rule = all.subcols_mut(axis * degree, degree);
                by_product_rule += values.subcols(count_below(degree - 1), degree);
                slopes.subcols_mut(count_below(degree), degree + 1).copy_from(all * step);
            }
            slopes
        })
    }
}
