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

/// The points within `radius` of `center`.
#[derive(Clone, Copy)]
struct ClosedDisk {
    center: Complex64,
    radius: f64,
}

impl From<Rectangle> for ClosedDisk {
    fn from(rectangle: Rectangle) -> Self {
        let center = rectangle.middle();
        Self { center, radius: (rectangle - center).abs().high }
    }
}

/// A simple fraction on disks, which costs a tenth of one on rectangles.
struct Simple {
    pole: ClosedDisk,
    coefficient: ClosedDisk,
    /// A bound on the coefficient's modulus.
    size: f64,
}

/// Squared distances whose reciprocals neither overflow nor underflow.
const SQUARES: std::ops::Range<f64> = 1e-280..1e280;

impl Simple {
    fn new(fraction: &Fraction) -> Option<Self> {
        let &Fraction { pole, coefficient, order } = fraction;
        (order == 1).then(|| Self {
            pole: pole.into(),
            coefficient: coefficient.into(),
            size: coefficient.abs().high,
        })
    }

    /// Encloses its values on `z`, but for the rounding of the radius, if the pole keeps well away.
    ///
    /// With d the distance and δ ≤ |d|/2 its uncertainty, 1/d is off by at most δ/(|d|(|d| − δ)). The value at
    /// the centres is off by 7.3 roundings: one in d, four in its reciprocal, and √5 in the product.
    fn enclose(&self, z: ClosedDisk) -> Option<ClosedDisk> {
        let distance = z.center - self.pole.center;
        let square = distance.norm_sqr();
        let per_square = square.recip();
        let nearness = per_square.sqrt();
        let spread = (z.radius + self.pole.radius) * nearness;
        (SQUARES.contains(&square) && spread <= 0.5).then(|| ClosedDisk {
            center: self.coefficient.center * (distance.conj() * per_square),
            radius: nearness
                * (self.size * (spread * (1.0 + 2.0 * spread) + 4.0 * f64::EPSILON)
                    + self.coefficient.radius)
                + f64::MIN_POSITIVE,
        })
    }
}

/// A sum of fractions, and a polynomial in z/`scale`.
pub(super) struct Rational {
    fractions: Vec<(Fraction, Option<Simple>)>,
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
        Self::new(simple.chain(higher), vec![], 1.0)
    }

    fn new(
        fractions: impl Iterator<Item = Fraction>,
        polynomial: Vec<Complex64>,
        scale: f64,
    ) -> Self {
        let in_both_forms = |fraction| {
            let simple = Simple::new(&fraction);
            (fraction, simple)
        };
        Self { fractions: fractions.map(in_both_forms).collect(), polynomial, scale }
    }

    /// The outer poles and the polynomial of a fit in units of `scale`.
    pub fn of_outer_part(expansion: &Expansion, scale: f64) -> Self {
        let terms = expansion.outer.poles.iter().zip(&expansion.outer.coefficients);
        let fraction = |(pole, coefficient): (&Complex64, &Complex64)| Fraction {
            pole: (pole * scale).into(),
            coefficient: (coefficient * scale).into(),
            order: 1,
        };
        Self::new(terms.map(fraction), expansion.polynomial.clone(), scale)
    }

    pub fn terms(&self) -> usize {
        self.fractions.len()
    }

    /// The pole of each fraction. A rule's nodes come first, in their order.
    pub fn poles(&self) -> Vec<Rectangle> {
        self.fractions.iter().map(|(fraction, _)| fraction.pole).collect()
    }

    /// Encloses its values on `z`, unless that may hold a pole.
    pub fn enclose(&self, z: Rectangle) -> Option<Rectangle> {
        let scaled = z / self.scale;
        let mut sum =
            self.polynomial.iter().rev().fold(Rectangle::ZERO, |sum, &c| sum * scaled + c);
        let around = ClosedDisk::from(z);
        let mut far = ClosedDisk { center: Complex64::ZERO, radius: 0.0 };
        for &(Fraction { pole, coefficient, order }, ref simple) in &self.fractions {
            if let Some(term) = simple.as_ref().and_then(|simple| simple.enclose(around)) {
                far.center += term.center;
                far.radius += term.radius + f64::EPSILON / 2.0 * far.center.l1_norm();
                continue;
            }
            let distance = z - pole;
            let square = distance.re.square() + distance.im.square();
            if square.low <= 0.0 {
                return None;
            }
            sum = sum + coefficient * (distance.conj() / square).powi(order);
        }
        // A hundredth more covers the rounding of the radius itself.
        let reach = Interval::within(1.01 * far.radius);
        let sum = sum + Rectangle { re: reach, im: reach } + far.center;
        (far.radius.is_finite() && sum.is_bounded()).then_some(sum)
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

    #[test]
    fn a_sum_on_disks_holds_the_sum_in_double_double() {
        use qd::Quad;
        let mut rng = fastrand::Rng::with_seed(5);
        let mut point = || Complex64::new(rng.f64() - 0.5, rng.f64() - 0.5);
        for count in (1..200).map(|k| 1 + k % 7) {
            let terms: Vec<_> = (0..count).map(|_| (point(), point())).collect();
            let fraction = |&(pole, size): &(Complex64, Complex64)| Fraction {
                pole: pole.into(),
                coefficient: size.into(),
                order: 1,
            };
            let rational = Rational::new(terms.iter().map(fraction), vec![], 1.0);
            let z = point();
            let (mut re, mut im) = (Quad::ZERO, Quad::ZERO);
            for (pole, size) in terms {
                let (x, y) = (
                    Quad::from(z.re) - Quad::from(pole.re),
                    Quad::from(z.im) - Quad::from(pole.im),
                );
                let (a, b, square) = (Quad::from(size.re), Quad::from(size.im), x * x + y * y);
                (re, im) = (re + (a * x + b * y) / square, im + (b * x - a * y) / square);
            }
            for cell in [z.into(), Rectangle::between(z, z + 0.01 * point())] {
                assert!(
                    rational
                        .enclose(cell)
                        .is_none_or(|sum| sum.contains(Complex64::new(re.0, im.0)))
                );
            }
        }
    }
}
