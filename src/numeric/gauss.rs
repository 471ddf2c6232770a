//! Legendre polynomials and Gauss rules.
//!
//! The nodes are found by Newton's method on the three-term recurrence (Davis and Rabinowitz, *Methods of
//! Numerical Integration*, 1984, §2.7). We do so in double-double arithmetic, so that nodes and weights are
//! correctly rounded, and polynomials can be integrated to more digits than a double has.

use qd::Quad;
use std::f64::consts::PI;
use std::ops::{Div, Mul, Sub};
use std::sync::OnceLock;

/// The most nodes in a rule that is kept for later use.
pub(crate) const MAX_KEPT_NODES: usize = 256;
/// Newton steps from the first guess. It has two or three digits, and each step doubles them.
const NEWTON_STEPS: usize = 5;

/// P₀(x), P₁(x), and so on.
pub(crate) fn legendre_polynomials<T>(x: T) -> impl Iterator<Item = T>
where
    T: Copy + From<f64> + Sub<Output = T> + Mul<Output = T> + Div<Output = T>,
{
    (0..).scan((T::from(0.0), T::from(1.0)), move |(before, last), k: i32| {
        let [a, b, c] = [2 * k + 1, k, k + 1].map(|factor| T::from(f64::from(factor)));
        (*before, *last) = (*last, (a * x * *last - b * *before) / c);
        Some(*before)
    })
}

/// Node `k` of the `n`-point rule on [0, 1], counted from 0 upwards, with its weight.
fn node_and_weight(k: usize, n: usize) -> (Quad, Quad) {
    let half = Quad::from(0.5);
    let value_and_slope = |x: Quad| {
        let (before, last) =
            legendre_polynomials(x).take(n + 1).fold((x, x), |(_, last), next| (last, next));
        (last, Quad::from(n as f64) * (before - x * last) / (Quad::ONE - x * x))
    };
    let mut x = Quad::from(-(PI * (k as f64 + 0.75) / (n as f64 + 0.5)).cos());
    for _ in 0..NEWTON_STEPS {
        let (value, slope) = value_and_slope(x);
        x -= value / slope;
    }
    let (_, slope) = value_and_slope(x);
    (half + half * x, ((Quad::ONE - x * x) * slope * slope).recip())
}

fn computed_rule(n: usize) -> Vec<(Quad, Quad)> {
    let lower: Vec<_> = (0..n.div_ceil(2)).map(|k| node_and_weight(k, n)).collect();
    let upper = lower[..n / 2].iter().rev().map(|&(node, weight)| (Quad::ONE - node, weight));
    lower.iter().copied().chain(upper).collect()
}

/// The `n`-point rule on [0, 1] to about 30 digits, for `n` up to [`MAX_KEPT_NODES`].
pub(crate) fn precise_gauss_legendre(n: usize) -> &'static [(Quad, Quad)] {
    static KEPT: [OnceLock<Vec<(Quad, Quad)>>; MAX_KEPT_NODES + 1] =
        [const { OnceLock::new() }; MAX_KEPT_NODES + 1];
    KEPT[n].get_or_init(|| computed_rule(n))
}

/// The `n`-point rule on [0, 1], as ascending nodes with their weights.
pub(crate) fn gauss_legendre(n: usize) -> Vec<(f64, f64)> {
    let rounded = |rule: &[(Quad, Quad)]| rule.iter().map(|(x, w)| (x.0, w.0)).collect();
    if n <= MAX_KEPT_NODES {
        rounded(precise_gauss_legendre(n))
    } else {
        rounded(&computed_rule(n))
    }
}

/// The `n`-point Gauss–Lobatto rule on [0, 1], whose first and last nodes are the ends.
pub(crate) fn gauss_lobatto(n: usize) -> Vec<(f64, f64)> {
    let last_two =
        |x: f64| legendre_polynomials(x).take(n).fold((x, x), |(_, last), next| (last, next));
    let node_and_weight = |k: usize| {
        let mut x = -(PI * k as f64 / (n - 1) as f64).cos();
        for _ in 0..2 * NEWTON_STEPS {
            let (before, last) = last_two(x);
            x -= (x * last - before) / (n as f64 * last);
        }
        ((1.0 + x) / 2.0, ((n * (n - 1)) as f64 * last_two(x).1.powi(2)).recip())
    };
    (0..n).map(node_and_weight).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_lobatto_rule_has_the_ends_and_its_degree() {
        for n in [3, 4, 9, 33] {
            let rule = gauss_lobatto(n);
            assert_eq!((rule[0].0, rule[n - 1].0), (0.0, 1.0));
            let sum: f64 = rule.iter().map(|(x, w)| w * x.powi(2 * n as i32 - 3)).sum();
            assert!((sum * (2 * n - 2) as f64 - 1.0).abs() < 1e-14, "{n}");
        }
    }

    #[test]
    fn a_rule_integrates_its_highest_power_to_thirty_digits() {
        for n in [1, 2, 3, 8, 16, 41, MAX_KEPT_NODES] {
            let term = |&(x, weight): &(Quad, Quad)| (1..2 * n).fold(weight, |term, _| term * x);
            let sum = precise_gauss_legendre(n).iter().map(term).fold(Quad::ZERO, |a, b| a + b);
            let error = sum * Quad::from(2.0 * n as f64) - Quad::ONE;
            assert!(error.0.abs() < 1e-30 * (n * n) as f64, "{n} nodes: {error:?}");
        }
    }

    #[test]
    fn the_rules_agree_with_those_of_another_method() {
        for n in [5, 16, 300] {
            let other = gauss_quad::GaussLegendre::new(n.try_into().unwrap());
            let mut pairs: Vec<_> = other.iter().copied().collect();
            pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
            for ((node, weight), (x, w)) in gauss_legendre(n).into_iter().zip(pairs) {
                assert!(
                    (2.0 * node - 1.0 - x).abs() < 1e-15 && (2.0 * weight / w - 1.0).abs() < 1e-14
                );
            }
        }
    }
}
