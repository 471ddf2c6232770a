//! Recognises a formula that depends only on the distance from one point.

use super::operator::Operator;
use super::program::{Node, Program};
use super::{Formula, Polynomial};
use crate::Complex64;
use crate::numeric::{EPS, I, ONE, ZERO};

/// The variable x, which stands for the distance in a profile.
const DISTANCE: Node = Node::Variable(1);

/// A subexpression, and what it is known to be.
struct Part {
    place: usize,
    /// It as a polynomial in z and z̄, if it is one of degree 2 at most.
    quadratic: Option<Polynomial>,
    radial: Option<Radial>,
}

#[derive(Clone, Copy)]
struct Radial {
    /// A constant has none.
    center: Option<Complex64>,
    /// The place of the same function as one of the distance.
    profile: usize,
}

fn is_near(a: Complex64, b: Complex64) -> bool {
    (a - b).norm() <= 4.0 * EPS * a.norm()
}

/// The point at which `f` is least, among the doubles within a few roundings of `start`.
fn least_nearby(start: Complex64, f: impl Fn(Complex64) -> f64) -> Complex64 {
    let along = |from: Complex64, direction: Complex64| {
        let step = direction * (EPS / 2.0 * (from * direction.conj()).re);
        let nearby = (1..=8).flat_map(|k| [k, -k]).map(|k| from + step * f64::from(k));
        nearby.fold(from, |best, z| if f(z) < f(best) { z } else { best })
    };
    along(along(start, ONE), I)
}

/// Holds the subexpressions so far, and their profiles.
struct Recogniser(Program);

impl Recogniser {
    fn part(&mut self, node: Node<&Part>) -> Part {
        let place = self.0.push_folded(node.map(|part| part.place));
        let linear = |of_z, of_conj| Polynomial::from_iter([((1, 0), of_z), ((0, 1), of_conj)]);
        let (quadratic, radial) = match (self.0.folded(place), node) {
            (Some(constant), _) | (_, Node::Constant(constant)) => {
                // A centre or a curvature would not carry the error of one that has lost digits.
                let has_digits = !constant.has_lost_digits();
                (
                    has_digits.then(|| Polynomial::constant(constant.value)),
                    Some(Radial { center: None, profile: place }),
                )
            }
            (_, Node::Variable(0)) => (Some(linear(ONE, ZERO)), None),
            (_, Node::Variable(1)) => (Some(linear(ONE / 2.0, ONE / 2.0)), None),
            (_, Node::Variable(_)) => (Some(linear(-I / 2.0, I / 2.0)), None),
            (_, Node::Binary(Operator::Hypot, a, b)) => (None, self.length(&[a, b])),
            (_, Node::Binary(operator, a, b)) => {
                let quadratic = self.expanded(operator, a, b);
                let radial = (self.combined(operator, a, b))
                    .or_else(|| self.paraboloid(quadratic.as_ref()?, place));
                (quadratic, radial)
            }
            (_, Node::Call(function, a)) => {
                let conjugated = a.quadratic.as_ref().filter(|_| function.name == "conj");
                let radial = match a.radial {
                    Some(radial) => Some(self.passed_to(function.name, radial)),
                    None if function.name == "abs" => self.length(&[a]),
                    None => None,
                };
                (conjugated.map(Polynomial::conj), radial)
            }
        };
        Part { place, quadratic, radial }
    }

    fn binary(&mut self, operator: Operator, a: usize, b: usize) -> usize {
        self.0.push(Node::Binary(operator, a, b))
    }

    fn passed_to(&mut self, function: &str, radial: Radial) -> Radial {
        Radial { profile: self.0.push_call(function, radial.profile), ..radial }
    }

    /// `a` `operator` `b` as a polynomial, if it is one of degree 2 at most.
    fn expanded(&self, operator: Operator, a: &Part, b: &Part) -> Option<Polynomial> {
        let (p, q) = (a.quadratic.as_ref()?, b.quadratic.as_ref()?);
        let expanded = match (operator, self.0.constant(b.place)) {
            (Operator::Add, _) => p.plus(q),
            (Operator::Subtract, _) => p.plus(&q.scaled(-ONE)),
            (Operator::Multiply, _) => p.times(q),
            (Operator::Divide, Some(divisor)) => p.scaled(operator.apply(ONE, divisor)),
            (Operator::Power, Some(exponent)) if exponent == 2.0.into() => p.times(p),
            _ => return None,
        };
        (expanded.degree() <= 2).then_some(expanded)
    }

    /// The radial form of `a` `operator` `b`, if both are radial about one centre.
    fn combined(&mut self, operator: Operator, a: &Part, b: &Part) -> Option<Radial> {
        let (a, b) = (a.radial?, b.radial?);
        a.center.zip(b.center).is_none_or(|(a, b)| is_near(a, b)).then(|| Radial {
            center: a.center.or(b.center),
            profile: self.binary(operator, a.profile, b.profile),
        })
    }

    /// The radial form of the node at `place`, which equals this `quadratic`, if that is a·|z − c|² + b.
    fn paraboloid(&mut self, quadratic: &Polynomial, place: usize) -> Option<Radial> {
        let coefficient =
            |powers| quadratic.terms().find(|&(of, _)| of == powers).map_or(ZERO, |(_, p)| p);
        let curvature = coefficient((1, 1));
        let center = Operator::Divide.apply(-coefficient((0, 1)), curvature);
        let is_round = coefficient((2, 0)) == ZERO
            && coefficient((0, 2)) == ZERO
            && is_near(coefficient((1, 0)), -curvature * center.conj());
        if !is_round {
            return None;
        }
        // The expanded constant term has cancelled, so b comes from the formula as it was typed.
        let typed = self.0.part(place);
        let center = least_nearby(center, |z| (typed.at(z) / curvature).re);
        // What the rounding of the centre explains would blunt a singularity there.
        let is_rounding =
            |b: Complex64| b.norm() <= curvature.norm() * (2.0 * EPS * center.norm()).powi(2);
        let at_center = Some(typed.at(center)).filter(|&b| !is_rounding(b)).unwrap_or(ZERO);
        let [distance, a, b] =
            [DISTANCE, Node::Constant(curvature.into()), Node::Constant(at_center.into())]
                .map(|node| self.0.push(node));
        let square = self.0.push_square(distance);
        let scaled = self.binary(Operator::Multiply, square, a);
        Some(Radial { center: Some(center), profile: self.binary(Operator::Add, scaled, b) })
    }

    /// The radial form of the root of the sum of the squared moduli of `parts`.
    fn length(&mut self, parts: &[&Part]) -> Option<Radial> {
        let mut quadratic = Polynomial::default();
        let mut sum = self.0.push(Node::Constant(ZERO.into()));
        for part in parts {
            let linear = part.quadratic.as_ref().filter(|p| p.degree() <= 1)?;
            quadratic = quadratic.plus(&linear.times(&linear.conj()));
            let conjugate = self.0.push_call("conj", part.place);
            let square = self.binary(Operator::Multiply, part.place, conjugate);
            sum = self.binary(Operator::Add, sum, square);
        }
        let square = self.paraboloid(&quadratic, sum)?;
        Some(self.passed_to("sqrt", square))
    }
}

impl Formula {
    /// If the formula is evidently g(|z − c|): the centre c, and g as a formula in x.
    pub(crate) fn radial(&self) -> Option<(Complex64, Self)> {
        let mut recogniser = Recogniser(Program::default());
        let radial = self.program.fold(|node| recogniser.part(node)).radial?;
        Some((radial.center?, recogniser.0.part(radial.profile).into()))
    }
}
