//! Gauss–Legendre rules, and polynomial interpolation at their nodes.

use crate::Complex64;
use std::num::NonZeroUsize;
use std::sync::LazyLock;

/// Nodes on a panel.
pub(crate) const ORDER: usize = 16;

/// The `n`-point Gauss–Legendre rule on [0, 1], as ascending nodes with their weights.
pub(crate) fn gauss_legendre(n: usize) -> Vec<(f64, f64)> {
    let rule = NonZeroUsize::new(n).map(gauss_quad::GaussLegendre::new);
    let mut pairs: Vec<_> = rule
        .iter()
        .flat_map(|rule| rule.iter())
        .map(|&(x, weight)| (0.5 + x / 2.0, weight / 2.0))
        .collect();
    pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
    pairs
}

/// The panel rule, with the linear maps that act on values at its nodes.
pub(crate) struct Gauss {
    pub nodes: [f64; ORDER],
    pub weights: [f64; ORDER],
    /// To the two highest Legendre coefficients.
    tail: [[f64; ORDER]; 2],
    /// To the values at the nodes of either half.
    halves: [[[f64; ORDER]; ORDER]; 2],
}

pub(crate) static GAUSS: LazyLock<Gauss> = LazyLock::new(|| {
    let rule = gauss_legendre(ORDER);
    let (nodes, weights): ([f64; ORDER], [f64; ORDER]) =
        (std::array::from_fn(|j| rule[j].0), std::array::from_fn(|j| rule[j].1));
    let coefficient = |k: usize| {
        std::array::from_fn(|j| (2 * k + 1) as f64 * weights[j] * legendre(k, 2.0 * nodes[j] - 1.0))
    };
    let lagrange = |t: f64| {
        let basis: [f64; ORDER] = std::array::from_fn(|j| {
            (0..ORDER).filter(|&k| k != j).map(|k| (t - nodes[k]) / (nodes[j] - nodes[k])).product()
        });
        let total: f64 = basis.iter().sum();
        basis.map(|value| value / total)
    };
    let halves = [0.0, 0.5].map(|start| nodes.map(|t| lagrange(start + t / 2.0)));
    Gauss { nodes, weights, tail: [coefficient(ORDER - 2), coefficient(ORDER - 1)], halves }
});

fn legendre(degree: usize, x: f64) -> f64 {
    let step = |(before, last): (f64, f64), k: usize| {
        (last, ((2 * k + 1) as f64 * x * last - k as f64 * before) / (k + 1) as f64)
    };
    (0..degree).fold((0.0, 1.0), step).1
}

/// Σ rowⱼ(valueⱼ − base): without their common part, near-equal values lose no digits.
fn combine(row: &[f64; ORDER], values: &[Complex64; ORDER], base: Complex64) -> Complex64 {
    row.iter().zip(values).map(|(factor, value)| (value - base) * factor).sum()
}

impl Gauss {
    /// The size of the highest Legendre coefficients, which estimates the error of interpolation.
    pub fn tail(&self, values: &[Complex64; ORDER]) -> f64 {
        self.tail.iter().map(|row| combine(row, values, values[ORDER / 2]).l1_norm()).sum()
    }

    /// The interpolant's values at the nodes of the first (0) or second (1) half.
    pub fn half(&self, which: usize, values: &[Complex64; ORDER]) -> [Complex64; ORDER] {
        let base = values[ORDER / 2];
        std::array::from_fn(|j| base + combine(&self.halves[which][j], values, base))
    }
}
