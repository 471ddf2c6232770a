//! Rational functions on rectangles.

use crate::fit::Expansion;
use crate::numeric::interval::{Interval, Rectangle};
use crate::{Complex64, Derivative};

/// coefficient/(z − pole)^order
struct Fraction {
    pole: Rectangle,
    coefficient: Rectangle,
    order: i32,
}

/// A sum of fractions, and a polynomial in z/`scale`.
pub(super) struct Rational {
    fractions: Vec<Fraction>,
    polynomial: Vec<Complex64>,
    scale: f64,
}

impl Rational {
    /// The r for which (1/2i)∮ f·r dz is the rule's sum, as a function of the offset from `origin`.
    pub fn of_rule(
        nodes: &[Complex64],
        weights: &[Complex64],
        derivatives: &[Derivative],
        origin: Complex64,
    ) -> Self {
        let fraction = |node: usize, weight: Complex64, derivative: u32| Fraction {
            pole: Rectangle::from(nodes[node]) - origin,
            coefficient: (1..=derivative)
                .fold(Rectangle::from(weight) / Interval::PI, |c, k| c * f64::from(k)),
            order: derivative as i32 + 1,
        };
        let simple = weights.iter().enumerate().map(|(node, &weight)| fraction(node, weight, 0));
        let higher = derivatives.iter().map(|term| fraction(term.node, term.weight, term.order));
        Self { fractions: simple.chain(higher).collect(), polynomial: vec![], scale: 1.0 }
    }

    /// The outer poles and the polynomial of a fit in units of `scale`.
    pub fn of_outer_part(expansion: &Expansion, scale: f64) -> Self {
        let terms = expansion.outer.poles.iter().zip(&expansion.outer.coefficients);
        let fraction = |(pole, coefficient): (&Complex64, &Complex64)| Fraction {
            pole: (pole * scale).into(),
            coefficient: (coefficient * scale).into(),
            order: 1,
        };
        Self {
            fractions: terms.map(fraction).collect(),
            polynomial: expansion.polynomial.clone(),
            scale,
        }
    }

    pub fn terms(&self) -> usize {
        self.fractions.len()
    }

    /// The pole of each fraction. A rule's nodes come first, in their order.
    pub fn poles(&self) -> Vec<Rectangle> {
        self.fractions.iter().map(|fraction| fraction.pole).collect()
    }

    /// Encloses its values on `z`, unless that may hold a pole.
    pub fn enclose(&self, z: Rectangle) -> Option<Rectangle> {
        let scaled = z / self.scale;
        let mut sum =
            self.polynomial.iter().rev().fold(Rectangle::ZERO, |sum, &c| sum * scaled + c);
        for &Fraction { pole, coefficient, order } in &self.fractions {
            let distance = z - pole;
            let square = distance.re.square() + distance.im.square();
            if square.low <= 0.0 {
                return None;
            }
            sum = sum + coefficient * (distance.conj() / square).powi(order);
        }
        sum.is_bounded().then_some(sum)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::f64::consts::PI;

    #[test]
    fn a_rule_with_a_derivative_is_enclosed_away_from_its_node() {
        let derivative = Derivative { node: 0, order: 2, weight: PI.into() };
        let rational = Rational::of_rule(&[3.0.into()], &[PI.into()], &[derivative], 2.0.into());
        // It is 1/(z − 1) + 2/(z − 1)³.
        let value = rational.enclose(3.0.into()).unwrap();
        assert!(value.contains(0.75.into()) && value.width() < 1e-14);
        assert!(rational.enclose(Interval::new(0.9, 1.1).into()).is_none());
    }
}
