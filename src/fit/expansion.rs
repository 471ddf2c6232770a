//! The rational function ρ in partial fractions, with its coefficients found by least squares.

use super::sampling::SampleSet;
use crate::aaa::Method;
use crate::numeric::linalg::{LANES, Pack, damped_least_squares, dense, pack, pack_reals, sums};
use crate::numeric::{EPS, ZERO, max_norm};
use crate::{Complex64, Result};
use rayon::prelude::*;

/// Stands in for the truncation of the SVD in the fast method: with unit columns, combinations
/// smaller than this are rounding noise.
const DAMPING: f64 = 2.0 * EPS;

/// Σ coefficientₖ/(z − poleₖ).
#[derive(Clone, Debug, Default)]
pub(crate) struct Fractions {
    pub poles: Vec<Complex64>,
    pub coefficients: Vec<Complex64>,
}

impl Fractions {
    pub fn at(&self, points: &[Pack]) -> Vec<Pack> {
        sums::fractions(points, &self.poles, &self.coefficients)
    }
}

/// coefficient/(z − pole)^`order` at the inner pole number `pole`, for an order above 1.
#[derive(Clone, Copy, Debug)]
pub(crate) struct HigherTerm {
    pub pole: usize,
    pub order: i32,
    pub coefficient: Complex64,
}

/// ρ(z) = Σ cₖ/(z − zₖ) over the poles inside, the same over those outside, and a polynomial.
#[derive(Clone, Debug, Default)]
pub(crate) struct Expansion {
    pub inner: Fractions,
    pub outer: Fractions,
    pub higher: Vec<HigherTerm>,
    pub polynomial: Vec<Complex64>,
}

fn add(sum: &mut [Pack], more: &[Pack]) {
    for (sum, more) in sum.iter_mut().zip(more) {
        (0..LANES).for_each(|lane| sum.set(lane, sum.get(lane) + more.get(lane)));
    }
}

impl Expansion {
    /// The basis with these poles and a polynomial of this degree, its coefficients yet to be found.
    pub(super) fn basis(inner: Vec<Complex64>, outer: Vec<Complex64>, degree: usize) -> Self {
        let fractions = |poles| Fractions { poles, coefficients: vec![] };
        Self {
            inner: fractions(inner),
            outer: fractions(outer),
            higher: vec![],
            polynomial: vec![ZERO; degree + 1],
        }
    }

    /// For each datum, the same basis with the coefficients that fit its `rows` best: equation (2.1) of the paper.
    pub(super) fn fitted(&self, rows: &SampleSet, method: Method) -> Result<Vec<Self>> {
        let points = &rows.points;
        let radius = max_norm(points);
        let column = |entry: &dyn Fn(Complex64) -> Complex64| {
            points.iter().zip(&rows.scales).map(|(&z, scale)| entry(z) * scale).collect::<Vec<_>>()
        };
        let poles = self.inner.poles.iter().chain(&self.outer.poles);
        let higher = self
            .higher
            .iter()
            .map(|term| column(&|z| (z - self.inner.poles[term.pole]).powi(-term.order)));
        let others = higher.chain(
            (0..self.polynomial.len()).map(|power| column(&|z| (z / radius).powi(power as i32))),
        );
        let packed = pack(points);
        let ones = pack(&vec![Complex64::ONE; points.len()]);
        // The padding of the scales is zero, and so is that of each column.
        let scales = pack_reals(&rows.scales);
        let scaled = |values: &Vec<Complex64>| {
            pack(&values.iter().zip(&rows.scales).map(|(f, scale)| f * scale).collect::<Vec<_>>())
        };
        let values: Vec<_> = rows.values.iter().map(scaled).collect();
        let columns: Vec<_> = poles
            .map(|&pole| sums::divided_differences(&packed, &ones, &scales, pole, ZERO))
            .chain(others.map(|column| pack(&column)))
            .collect();
        let solutions = match method {
            Method::Paper => dense::truncated_least_squares(&columns, &values, points.len())?,
            Method::Fast | Method::Lean => damped_least_squares(&columns, &values, DAMPING),
        };
        Ok(solutions.into_iter().map(|solution| self.clone().with(solution, radius)).collect())
    }

    /// The basis with the coefficients of a `solution`, whose polynomial is in z/`radius`.
    fn with(mut self, solution: Vec<Complex64>, radius: f64) -> Self {
        let (inner, outer) = (self.inner.poles.len(), self.outer.poles.len());
        let mut solution = solution.into_iter();
        self.inner.coefficients = solution.by_ref().take(inner).collect();
        self.outer.coefficients = solution.by_ref().take(outer).collect();
        self.higher.iter_mut().zip(solution.by_ref()).for_each(|(term, c)| term.coefficient = c);
        self.polynomial = solution.zip(0..).map(|(c, power)| c / radius.powi(power)).collect();
        self
    }

    /// The part of ρ that is analytic inside the region.
    pub fn outer_part(&self, points: &[Pack]) -> Vec<Pack> {
        let mut sum = self.outer.at(points);
        add(&mut sum, &sums::polynomial(points, &self.polynomial));
        sum
    }

    pub(super) fn at(&self, points: &[Pack]) -> Vec<Pack> {
        let on = |points: &[Pack]| {
            let mut sum = self.inner.at(points);
            add(&mut sum, &self.outer_part(points));
            for term in &self.higher {
                let value = |z: Complex64| {
                    term.coefficient * (z - self.inner.poles[term.pole]).powi(-term.order)
                };
                add(
                    &mut sum,
                    &pack(
                        &crate::numeric::linalg::unpack(points, points.len() * LANES)
                            .map(value)
                            .collect::<Vec<_>>(),
                    ),
                );
            }
            sum
        };
        points.par_chunks(512).map(on).collect::<Vec<_>>().concat()
    }

    pub(super) fn scale(&mut self, factor: f64) {
        let higher = self.higher.iter_mut().map(|term| &mut term.coefficient);
        let all = self
            .inner
            .coefficients
            .iter_mut()
            .chain(&mut self.outer.coefficients)
            .chain(&mut self.polynomial)
            .chain(higher);
        all.for_each(|c| *c *= factor);
    }
}
