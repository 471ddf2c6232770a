//! The 16-point Gauss–Legendre rule that every panel has, and the Legendre series of values at its nodes.
//!
//! The size of the last coefficients of that series is our estimate of a panel's error, as in the
//! boundary-integral codes that follow Helsing and Ojala (J. Comput. Phys. 227, 2008).

use crate::Complex64;
use crate::numeric::arg_largest;
use crate::numeric::gauss::{gauss_legendre, legendre_polynomials};
use std::sync::LazyLock;

/// Nodes on a panel.
pub(crate) const ORDER: usize = 16;

/// A function's values at the nodes.
pub(crate) type Values = [Complex64; ORDER];

/// The rule on [0, 1], with the linear maps that act on values at its nodes.
pub(crate) struct Gauss {
    pub nodes: [f64; ORDER],
    pub weights: [f64; ORDER],
    /// To each Legendre coefficient.
    to_series: [[f64; ORDER]; ORDER],
    /// To the values of the series at the two ends.
    to_ends: [[f64; ORDER]; 2],
    /// To the slopes of the series at the nodes.
    to_slopes: [[f64; ORDER]; ORDER],
    /// From values times weights, to the integrals from the start up to each node.
    to_running_sums: [[f64; ORDER]; ORDER],
}

pub(crate) static GAUSS: LazyLock<Gauss> = LazyLock::new(|| {
    let rule = gauss_legendre(ORDER);
    let nodes: [f64; ORDER] = std::array::from_fn(|j| rule[j].0);
    let weights: [f64; ORDER] = std::array::from_fn(|j| rule[j].1);
    let at_nodes: [Vec<f64>; ORDER] =
        nodes.map(|t| legendre_polynomials(2.0 * t - 1.0).take(ORDER + 1).collect());
    let coefficient =
        |k: usize| std::array::from_fn(|j| (2 * k + 1) as f64 * weights[j] * at_nodes[j][k]);
    let lagrange = |end: f64, j: usize| {
        (0..ORDER).filter(|&k| k != j).map(|k| (end - nodes[k]) / (nodes[j] - nodes[k])).product()
    };
    // The integral of (2k + 1)·Pₖ from −1 is Pₖ₊₁ − Pₖ₋₁.
    let up_to = |last: usize| {
        let integral = |k: usize| at_nodes[last][k + 1] - at_nodes[last][k - 1];
        std::array::from_fn(|j| {
            nodes[last] + (1..ORDER).map(|k| at_nodes[j][k] * integral(k) / 2.0).sum::<f64>()
        })
    };
    // The barycentric formula's, without the diagonal, which acts on a difference of 0.
    let barycentric =
        |j: usize| (0..ORDER).filter(|&k| k != j).map(|k| nodes[j] - nodes[k]).product::<f64>();
    let slope_at = |j: usize| {
        std::array::from_fn(|k| {
            if k == j { 0.0 } else { barycentric(j) / barycentric(k) / (nodes[j] - nodes[k]) }
        })
    };
    Gauss {
        nodes,
        weights,
        to_series: std::array::from_fn(coefficient),
        to_ends: [0.0, 1.0].map(|end| std::array::from_fn(|j| lagrange(end, j))),
        to_slopes: std::array::from_fn(slope_at),
        to_running_sums: std::array::from_fn(up_to),
    }
});

/// Σ rowⱼ(valueⱼ − base): without their common part, near-equal values lose no digits.
fn combine(row: &[f64; ORDER], values: &Values, base: Complex64) -> Complex64 {
    row.iter().zip(values).map(|(factor, value)| (value - base) * factor).sum()
}

impl Gauss {
    /// The series on [−1, 1] that takes these `values`.
    pub fn series(&self, values: &Values) -> Values {
        let base = values[ORDER / 2];
        let mut series = self.to_series.each_ref().map(|row| combine(row, values, base));
        series[0] += base;
        series
    }

    /// The size of the two highest coefficients, which estimates the error of interpolation.
    pub fn tail(&self, values: &Values) -> f64 {
        let highest = &self.to_series[ORDER - 2..];
        highest.iter().map(|row| combine(row, values, values[ORDER / 2]).l1_norm()).sum()
    }

    /// The node whose term is the largest, unless all are 0. The `values` start with those at the nodes.
    pub fn heaviest(&self, values: &[Complex64]) -> Option<usize> {
        let terms = values.iter().zip(self.weights).map(|(value, weight)| value.l1_norm() * weight);
        arg_largest(terms).filter(|&(_, term)| term > 0.0).map(|(node, _)| node)
    }

    /// The values of the series at the two ends of the panel.
    pub fn ends(&self, values: &Values) -> [Complex64; 2] {
        let base = values[ORDER / 2];
        self.to_ends.each_ref().map(|row| base + combine(row, values, base))
    }

    /// The slopes of the series at the nodes, on a panel of width 1.
    pub fn slopes(&self, values: &Values) -> Values {
        std::array::from_fn(|j| combine(&self.to_slopes[j], values, values[j]))
    }

    /// The integral of a `series` over the first `share` of a panel of width 1.
    pub fn integral_to(&self, series: &Values, share: f64) -> Complex64 {
        let mut polynomials = [0.0; ORDER + 1];
        polynomials
            .iter_mut()
            .zip(legendre_polynomials(2.0 * share - 1.0))
            .for_each(|(own, value)| *own = value);
        let term =
            |k: usize| series[k] * ((polynomials[k + 1] - polynomials[k - 1]) / (4 * k + 2) as f64);
        (1..ORDER).rev().map(term).sum::<Complex64>() + series[0] * share
    }

    /// The integrals up to each node, of a function whose values times the weights are `terms`.
    pub fn running_sums(&self, terms: &Values) -> Values {
        self.to_running_sums.each_ref().map(|row| combine(row, terms, Complex64::ZERO))
    }
}
