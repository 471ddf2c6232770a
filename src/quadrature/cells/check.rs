//! The error of a product Gauss rule, from the misfit of its interpolant at the nodes of two Lobatto rules.
//!
//! Those sample the corners and the sides, so that a jump along a line cannot pass between the samples. Their sums of the
//! misfits are null rules (Berntsen and Espelid, ACM TOMS 17, 1991), which give 0 for polynomials of nearly the Gauss rule's
//! degree. All three rules are symmetric, so those sums miss the odd part of a function, and a jump near the middle looks
//! odd. We therefore take the first moments of the misfits too. On a wave that is not resolved, all of these may still be small
//! by chance. The misfits are then as large as the interpolant's last coefficients, and may be only a flank of what was missed.

use super::mesh::Quadrilateral;
use super::rules::{CellNode, MAX_ORDER, product};
use crate::numeric::gauss::{gauss_lobatto, legendre_polynomials};
use crate::numeric::{EPS, largest};
use crate::quadrature::HIDDEN_BY_FLANK;

/// The error is taken for this many times the largest null rule, which for a kink or a jump is only of its size.
const SAFETY: f64 = 16.0;

/// The moments are null rules of a lower degree, so they overstate the error of a smooth function, and count for less.
const ODD_SHARE: f64 = 0.25;
/// A misfit under this share of the values is their rounding.
const ROUNDING: f64 = 256.0 * EPS;

/// A Lobatto rule with the interpolant at its nodes.
struct Lobatto {
    weights: Vec<f64>,
    /// The nodes, from −1 to 1.
    places: Vec<f64>,
    /// For each Gauss node in turn, its Lagrange polynomial at these nodes.
    lagrange: Vec<f64>,
}

pub(super) struct LobattoCheck {
    weights: Vec<f64>,
    /// The rule with as many nodes as the Gauss rule, and the one with one more.
    lobatto: [Lobatto; 2],
    /// The factors of the values at the Gauss nodes in their last two coefficients, by orthonormal polynomials.
    last_coefficients: [Vec<f64>; 2],
    /// The first Lobatto rule by s with the second by t, and the other way round.
    pub nodes: Vec<CellNode>,
}

#[inline(always)]
fn array<const N: usize>(all: &[f64]) -> &[f64; N] {
    all.first_chunk().expect("the lengths follow from the order")
}

#[inline(always)]
fn rows<const LENGTH: usize, const COUNT: usize>(all: &[f64]) -> &[[f64; LENGTH]; COUNT] {
    all.as_chunks().0.first_chunk().expect("the lengths follow from the order")
}

#[inline(always)]
fn dot<const N: usize>(a: &[f64; N], b: &[f64; N]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// The sum of some `lines`, each times the `factor` for its number.
#[inline(always)]
fn combined<const N: usize>(lines: &[[f64; N]], factor: impl Fn(usize) -> f64) -> [f64; N] {
    let mut sum = [0.0; N];
    for (k, line) in lines.iter().enumerate() {
        sum.iter_mut().zip(line).for_each(|(sum, value)| *sum += factor(k) * value);
    }
    sum
}

impl Lobatto {
    fn new(rule: &[(f64, f64)], gauss: &[(f64, f64)]) -> Self {
        let basis = |own: f64, at: f64| {
            let others = gauss.iter().map(|node| node.0).filter(|&other| other != own);
            others.map(|other| (at - other) / (own - other)).product::<f64>()
        };
        Self {
            weights: rule.iter().map(|node| node.1).collect(),
            places: rule.iter().map(|node| 2.0 * node.0 - 1.0).collect(),
            lagrange: gauss
                .iter()
                .flat_map(|own| rule.iter().map(|at| basis(own.0, at.0)))
                .collect(),
        }
    }
}

/// The largest null rule and the integral of the misfit's modulus, by the product of two Lobatto rules with S and T nodes.
#[inline(always)]
fn misfits<const N: usize, const S: usize, const T: usize>(
    part: &Quadrilateral,
    [by_s, by_t]: [&Lobatto; 2],
    at_gauss: &[[f64; N]; N],
    values: &[[f64; T]; S],
) -> (f64, f64) {
    let (lagrange_s, lagrange_t) = (rows::<S, N>(&by_s.lagrange), rows::<T, N>(&by_t.lagrange));
    let (weights, places) = (array::<T>(&by_t.weights), array::<T>(&by_t.places));
    let mut lines = [[0.0; T]; N];
    for (line, known) in lines.iter_mut().zip(at_gauss) {
        *line = combined(lagrange_t, |k| known[k]);
    }
    let [mut sums, mut moments, mut sizes] = [[0.0; T]; 3];
    for (j, values) in values.iter().enumerate() {
        let (fitted, s) = (combined(&lines, |k| lagrange_s[k][j]), by_s.places[j]);
        for k in 0..T {
            let jacobian = part.jacobian(0.5 + 0.5 * s, 0.5 + 0.5 * places[k]);
            let term = (values[k] - fitted[k]) * (by_s.weights[j] * weights[k] * jacobian);
            sums[k] += term;
            moments[k] += term * s;
            sizes[k] += term.abs();
        }
    }
    let odd = [dot(&sums, places), moments.iter().sum(), dot(&moments, places)];
    let odd = odd.into_iter().map(f64::abs).fold(0.0, f64::max);
    (sums.iter().sum::<f64>().abs().max(ODD_SHARE * odd), sizes.iter().sum())
}

impl LobattoCheck {
    /// For the product of a `gauss` rule with itself.
    pub fn new(gauss: &[(f64, f64)]) -> Self {
        let order = gauss.len();
        let coefficient = |degree: usize| {
            let polynomial =
                |t: f64| legendre_polynomials(2.0 * t - 1.0).nth(degree).unwrap_or(0.0);
            gauss
                .iter()
                .map(|&(t, weight)| weight * polynomial(t) * (2.0 * degree as f64 + 1.0).sqrt())
                .collect()
        };
        let [fewer, more] = [order, order + 1].map(gauss_lobatto);
        Self {
            weights: gauss.iter().map(|node| node.1).collect(),
            lobatto: [&fewer, &more].map(|rule| Lobatto::new(rule, gauss)),
            last_coefficients: [order - 2, order - 1].map(coefficient),
            nodes: [product(&fewer, &more), product(&more, &fewer)].concat(),
        }
    }

    /// The error on a `part` of a real function with these `values`, at the Gauss nodes and then at its own. It is not
    /// finite unless they all are.
    #[inline(always)]
    pub fn error(&self, part: &Quadrilateral, values: &[f64]) -> f64 {
        // With the order as a constant, the short loops become vector instructions.
        match self.weights.len() {
            4 => self.error_of_order::<4, 5>(part, values),
            6 => self.error_of_order::<6, 7>(part, values),
            9 => self.error_of_order::<9, 10>(part, values),
            14 => self.error_of_order::<14, 15>(part, values),
            21 => self.error_of_order::<21, 22>(part, values),
            MAX_ORDER => self.error_of_order::<MAX_ORDER, { MAX_ORDER + 1 }>(part, values),
            order => unreachable!("{order} is none of the orders"),
        }
    }

    /// M is N + 1.
    #[inline(always)]
    fn error_of_order<const N: usize, const M: usize>(
        &self,
        part: &Quadrilateral,
        values: &[f64],
    ) -> f64 {
        let (at_gauss, [fewer, more]) = (rows::<N, N>(values), &self.lobatto);
        let first = misfits::<N, N, M>(part, [fewer, more], at_gauss, rows(&values[N * N..]));
        let second =
            misfits::<N, M, N>(part, [more, fewer], at_gauss, rows(&values[N * (N + M)..]));
        let (null_rule, misfit) = (first.0.max(second.0), (first.1 + second.1) / 2.0);

        let area = part.jacobian(0.5, 0.5);
        let mut tail = 0.0;
        for factors in &self.last_coefficients {
            let factors = array::<N>(factors);
            let by_s = combined(at_gauss, |k| factors[k]);
            let sizes = std::array::from_fn(|k| by_s[k].abs() + dot(factors, &at_gauss[k]).abs());
            tail += dot::<N>(array(&self.weights), &sizes) * area;
        }
        // If the coefficients fall by a steady factor, the Gauss rule gains it N more times.
        let decay = 2.0 * misfit / tail;
        let unresolved = if decay < 1.0 {
            misfit * decay.powi(N as i32)
        } else {
            let rounding =
                ROUNDING * largest(values[..N * N].iter().map(|value| value.abs())) * area;
            misfit + HIDDEN_BY_FLANK * (misfit - rounding).max(0.0)
        };
        SAFETY * null_rule + unresolved
    }
}

#[cfg(test)]
mod tests {
    use super::super::rules::ProductRule;
    use super::super::{Mesh, ORDERS};
    use crate::Complex64;

    /// The Gauss rule's value on the unit square, and its error indicator.
    fn integral(order: usize, f: impl Fn(f64, f64) -> f64) -> (f64, f64) {
        let mut mesh = Mesh::default();
        mesh.add_convex(
            0,
            &[(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)].map(|(x, y)| Complex64::new(x, y)),
        );
        let rule = ProductRule::of(order, true);
        let values: Vec<f64> = rule.nodes.iter().map(|node| f(node.s, node.t)).collect();
        let value = rule.gauss.iter().zip(&values).map(|(node, value)| node.weight * value).sum();
        (value, rule.check.as_ref().unwrap().error(&mesh.parts_of(&mesh.cells[0])[0], &values))
    }

    #[test]
    fn a_polynomial_passes_at_every_order() {
        for order in ORDERS {
            assert!(integral(order, |x, y| (x * y).powi(3) - x).1 < 1e-14, "{order}");
        }
    }

    #[test]
    fn a_faint_jump_near_the_middle_shows_beside_a_larger_curvature() {
        let (value, error) = integral(4, |x, y| 1e3 * x * x + f64::from(x + y / 4.0 < 0.645));
        assert!((value - 1e3 / 3.0 - 0.52).abs() < error);
    }

    #[test]
    fn no_wave_passes_by_chance() {
        for rate in (1000..200_000).map(|k| f64::from(k) / 1000.0) {
            let (value, error) = integral(4, |x, _| (rate * (x - 0.5)).cos());
            assert!((value - 2.0 * (rate / 2.0).sin() / rate).abs() < error, "{rate}");
        }
    }
}
