//! Recognises a formula that depends only on the distance from one point.

use super::functions::{self, Function};
use super::operator::Operator;
use super::program::{Program, Step};
use super::{Formula, Polynomial};
use crate::Complex64;
use crate::numeric::{EPS, I, ONE, ZERO};

/// The variable x, which stands for the distance in a profile.
const DISTANCE: Step = Step::Variable(1);

/// A subexpression, and what it is known to be.
struct Part {
    program: Program,
    /// It as a polynomial in z and z̄, if it is one of degree 2 at most.
    quadratic: Option<Polynomial>,
    radial: Option<Radial>,
}

struct Radial {
    /// A constant has none.
    center: Option<Complex64>,
    profile: Program,
}

fn is_near(a: Complex64, b: Complex64) -> bool {
    (a - b).norm() <= 4.0 * EPS * a.norm()
}

/// The radial form of a `program` that equals this `quadratic`, if that is a·|z − c|² + b.
fn paraboloid(quadratic: &Polynomial, program: &Program) -> Option<Radial> {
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
    let profile = Program { steps: vec![DISTANCE] }
        .combined(Operator::Power, &Program::constant(2.0.into()))
        .combined(Operator::Multiply, &Program::constant(curvature))
        .combined(Operator::Add, &Program::constant(program.at(center)));
    Some(Radial { center: Some(center), profile })
}

impl Part {
    fn leaf(step: Step) -> Self {
        let program = Program { steps: vec![step] };
        let linear = |of_z, of_conj| Polynomial::from_iter([((1, 0), of_z), ((0, 1), of_conj)]);
        let (quadratic, radial) = match step {
            Step::Constant(value) => (
                Polynomial::constant(value),
                Some(Radial { center: None, profile: program.clone() }),
            ),
            Step::Variable(0) => (linear(ONE, ZERO), None),
            Step::Variable(1) => (linear(ONE / 2.0, ONE / 2.0), None),
            _ => (linear(-I / 2.0, I / 2.0), None),
        };
        Self { program, quadratic: Some(quadratic), radial }
    }

    fn constant(&self) -> Option<Complex64> {
        self.radial.as_ref().filter(|radial| radial.center.is_none()).map(|_| self.program.at(ZERO))
    }

    /// The part that the `program` of constants amounts to.
    fn worked_out(program: &Program) -> Self {
        Self::leaf(Step::Constant(program.at(ZERO)))
    }

    fn binary(operator: Operator, a: Self, b: Self) -> Self {
        let program = a.program.combined(operator, &b.program);
        if a.constant().and(b.constant()).is_some() {
            return Self::worked_out(&program);
        } else if operator == Operator::Hypot {
            return Self { program, quadratic: None, radial: Self::length(&[a, b]) };
        }
        let expanded = |(p, q): (&Polynomial, &Polynomial)| match operator {
            Operator::Add => Some(p.plus(q)),
            Operator::Subtract => Some(p.plus(&q.scaled(-ONE))),
            Operator::Multiply => Some(p.times(q)),
            Operator::Divide => Some(p.scaled(operator.apply(ONE, b.constant()?))),
            Operator::Power if b.constant() == Some(2.0.into()) => Some(p.times(p)),
            _ => None,
        };
        let operands = a.quadratic.as_ref().zip(b.quadratic.as_ref());
        let quadratic = operands.and_then(expanded).filter(|p| p.degree() <= 2);
        let radial = match (a.radial, b.radial) {
            (Some(a), Some(b)) if a.center.zip(b.center).is_none_or(|(a, b)| is_near(a, b)) => {
                let profile = a.profile.combined(operator, &b.profile);
                Some(Radial { center: a.center.or(b.center), profile })
            }
            _ => quadratic.as_ref().and_then(|quadratic| paraboloid(quadratic, &program)),
        };
        Self { program, quadratic, radial }
    }

    fn call(function: &'static Function, a: Self) -> Self {
        let program = a.program.passed_to(function);
        if a.constant().is_some() {
            return Self::worked_out(&program);
        }
        let quadratic =
            a.quadratic.as_ref().filter(|_| function.name == "conj").map(Polynomial::conj);
        let radial = match &a.radial {
            Some(radial) => Some(Radial { profile: radial.profile.passed_to(function), ..*radial }),
            None if function.name == "abs" => Self::length(&[a]),
            None => None,
        };
        Self { program, quadratic, radial }
    }

    /// The radial form of the root of the sum of the squared moduli of `parts`.
    fn length(parts: &[Self]) -> Option<Radial> {
        let mut quadratic = Polynomial::default();
        let mut program = Program::constant(ZERO);
        for part in parts {
            let linear = part.quadratic.as_ref().filter(|p| p.degree() <= 1)?;
            quadratic = quadratic.plus(&linear.times(&linear.conj()));
            let conjugate = part.program.passed_to(functions::named("conj")?);
            let square = part.program.combined(Operator::Multiply, &conjugate);
            program = program.combined(Operator::Add, &square);
        }
        let square = paraboloid(&quadratic, &program)?;
        Some(Radial { profile: square.profile.passed_to(functions::named("sqrt")?), ..square })
    }
}

impl Formula {
    /// If the formula is evidently g(|z − c|): the centre c, and g as a formula in x.
    pub(crate) fn radial(&self) -> Option<(Complex64, Self)> {
        let radial = self.program.run(Part::leaf, Part::binary, Part::call).radial?;
        Some((radial.center?, radial.profile.into()))
    }
}
