//! A formula along a curve, in interval arithmetic: its slope, and its continuation to complex parameters.
//!
//! Along a curve z(t), even conj(z) is an analytic function of t: it continues as conj(z(conj t)). On a
//! set of parameters that is its own mirror image, the conjugate of a rectangle therefore encloses the
//! continuation of the conjugate. `re`, `im`, `abs` and their kin are written in terms of that.

use super::Formula;
use super::functions::Function;
use super::operator::Operator;
use super::program::{FormulaNode, Program};
use super::smoothness::Family;
use crate::numeric::interval::{Interval, Rectangle};

impl Program {
    /// Refuses a program that applies a function to a variable, if that function's enclosures are no proof.
    /// An undefined constant is refused too, since a function of real numbers encloses its value at the real part of any number.
    pub fn check_provable(&self) -> crate::Result<()> {
        let is_undefined =
            |node: &FormulaNode| matches!(node, FormulaNode::Constant(one) if one.value.is_nan());
        ensure!(
            !self.nodes.iter().any(is_undefined),
            Invalid,
            "a constant in the formula is undefined, as gamma or floor of a complex number is; write it another way"
        );
        let function = self.nodes.iter().find_map(|node| match node {
            FormulaNode::Constant(_) | FormulaNode::Variable(_) => None,
            FormulaNode::Binary(operator, ..) => operator.unproved(),
            FormulaNode::Call(function, _) => function.unproved(),
        });
        function.map_or(Ok(()), |name| {
            Err(error!(Invalid, "a formula with {name} of a variable cannot be certified, since its values have no proved bounds; write it with elementary functions"))
        })
    }

    /// A function whose error at a constant is only estimated, so that a proof must trust it.
    pub fn trusted(&self) -> Option<&'static str> {
        self.nodes.iter().find_map(|node| match node {
            FormulaNode::Constant(constant) => constant.unproved,
            _ => None,
        })
    }

    /// Encloses the derivative by the one real variable. It is unbounded where the value may jump.
    pub fn enclose_slope(&self, t: Interval) -> Rectangle {
        let jet = self.fold(|node: FormulaNode<&Option<(Rectangle, Rectangle)>>| match node {
            FormulaNode::Constant(constant) => Some((constant.enclosure, Rectangle::ZERO)),
            FormulaNode::Variable(_) => Some((t.into(), Rectangle::ONE)),
            FormulaNode::Binary(operator, &a, &b) => {
                let value = bounded(operator.enclose(a?.0, b?.0))?;
                Some((value, bounded(operator.enclose_change(value, a?, b?))?))
            }
            FormulaNode::Call(function, &operand) => {
                let (u, du) = operand?;
                let is_continuous = function.name == "abs" || !may_break(function.family, u);
                let change = is_continuous.then(|| (function.enclose_change)(u, du));
                Some((bounded((function.enclose)(u))?, bounded(change?)?))
            }
        });
        jet.map_or(Rectangle::ALL, |(_, slope)| slope)
    }

    /// Encloses the continuation, if that is analytic. The `variables` enclose their own continuations on
    /// one connected set of parameters, which is symmetric about the real axis.
    pub fn continued(&self, variables: &[Rectangle]) -> Option<Rectangle> {
        // Each enclosure comes with whether it is that of a constant.
        let whole = self.try_fold(|node: FormulaNode<&(Rectangle, bool)>| {
            let enclosure = match node {
                FormulaNode::Constant(constant) => Some(constant.enclosure),
                FormulaNode::Variable(k) => Some(variables[k]),
                // The power of a constant is entire, on whichever side of the cut that lies.
                FormulaNode::Binary(Operator::Power, &(base, true), &(exponent, _)) => {
                    bounded(base.ln())
                        .map(|_| base.pow(exponent))
                        .or_else(|| continued_binary(Operator::Power, base, exponent))
                }
                FormulaNode::Binary(operator, a, b) => continued_binary(operator, a.0, b.0),
                FormulaNode::Call(function, u) => continued_call(function, u.0),
            };
            enclosure
                .and_then(bounded)
                .map(|one| (one, matches!(node, FormulaNode::Constant(_))))
                .ok_or(())
        });
        whole.ok().map(|(enclosure, _)| enclosure)
    }
}

impl Formula {
    /// Encloses the values on a `cell` of the plane.
    pub(crate) fn enclose(&self, cell: Rectangle) -> Rectangle {
        self.program.enclose_on(cell)
    }

    /// Whether it is built from z by analytic functions alone.
    pub(crate) fn is_in_z_alone(&self) -> bool {
        self.program.nodes.iter().all(|node| match node {
            FormulaNode::Constant(_) => true,
            FormulaNode::Variable(k) => *k == 0,
            FormulaNode::Binary(operator, ..) => operator.is_analytic(),
            FormulaNode::Call(function, _) => {
                function.name != "arg"
                    && !function.needs_real_argument()
                    && !matches!(function.family, Family::Linear | Family::Kink)
            }
        })
    }

    /// As [`Program::continued`], along a curve whose continuation `z` encloses.
    pub(crate) fn continued_along(&self, z: Rectangle) -> Option<Rectangle> {
        self.program.continued(&[z, real_part(z), imaginary_part(z)])
    }
}

/// A pole shows as an unbounded rectangle, which a later step could hide again.
fn bounded(u: Rectangle) -> Option<Rectangle> {
    u.is_bounded().then_some(u)
}

/// Whether `u` may meet a cut or a break of the functions of this `family`.
fn may_break(family: Family, u: Rectangle) -> bool {
    let on_real_axis = u.im.contains(0.0);
    match family {
        Family::Logarithm | Family::Power(_) => on_real_axis && u.re.low <= 0.0,
        Family::Log1p => on_real_axis && u.re.low <= -1.0,
        Family::Staircase => u.re.low.ceil() <= u.re.high,
        Family::Gamma => !u.is_real(),
        Family::Arcsine => on_real_axis && u.re.abs().high >= 1.0,
        Family::Arctangent => u.re.contains(0.0) && u.im.abs().high >= 1.0,
        Family::Arccosh => on_real_axis && u.re.low <= 1.0,
        Family::Kink => on_real_axis && u.re.contains(0.0),
        Family::Step => u.re.contains(0.0),
        Family::Linear | Family::Exponential | Family::Hyperbolic | Family::Wave | Family::Erf => {
            false
        }
        Family::Tanh | Family::OverSine | Family::OverCosine => false,
    }
}

fn off_cut(u: Rectangle) -> Option<Rectangle> {
    (!may_break(Family::Logarithm, u)).then_some(u)
}

fn real_part(u: Rectangle) -> Rectangle {
    (u + u.conj()) * 0.5
}

fn imaginary_part(u: Rectangle) -> Rectangle {
    (u.conj() - u).times_i() * 0.5
}

fn modulus(u: Rectangle) -> Option<Rectangle> {
    Some(off_cut(u * u.conj())?.sqrt())
}

fn argument(u: Rectangle) -> Option<Rectangle> {
    Some(imaginary_part(off_cut(u)?.ln()))
}

fn continued_binary(operator: Operator, a: Rectangle, b: Rectangle) -> Option<Rectangle> {
    match operator {
        Operator::Add | Operator::Subtract | Operator::Multiply | Operator::Mask => {
            Some(operator.enclose(a, b))
        }
        Operator::Divide => Some(a * bounded(b.recip())?),
        Operator::Power if b.as_whole().is_some() => Some(a.pow(b)),
        Operator::Power => Some(off_cut(a)?.pow(b)),
        Operator::Min | Operator::Max if a.re.meets(b.re) => None,
        Operator::Min | Operator::Max => {
            let takes_first = (a.re.high < b.re.low) == (operator == Operator::Min);
            Some(real_part(if takes_first { a } else { b }))
        }
        Operator::Atan2 => argument(real_part(b) + real_part(a).times_i()),
        Operator::Bessel(_) => None,
        Operator::Hypot => Some(off_cut(a * a.conj() + b * b.conj())?.sqrt()),
    }
}

fn continued_call(function: &Function, u: Rectangle) -> Option<Rectangle> {
    match function.name {
        "re" => Some(real_part(u)),
        "im" => Some(imaginary_part(u)),
        "abs" => modulus(u),
        "sign" => Some(u / modulus(u)?),
        "arg" => argument(u),
        _ => (!may_break(function.family, u)).then(|| (function.enclose)(u)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Complex64;

    fn program(text: &str) -> Program {
        Program::parse(text, &["t"]).unwrap()
    }

    #[test]
    fn a_continuation_holds_the_analytic_function_with_the_same_real_values() {
        let pairs = [
            ("conj(exp(i*t))", "exp(-i*t)"),
            ("re(exp(i*t))*im(exp(2i*t))", "cos(t)*sin(2*t)"),
            ("abs(t + i)", "sqrt(t^2 + 1)"),
            ("hypot(t, 1)", "sqrt(t^2 + 1)"),
            ("sign(t + i)", "(t + i)/sqrt(t^2 + 1)"),
            ("arg(1 + i*t) + atan2(t, 1)", "2*atan(t)"),
            ("max(t^2, -1) + min(t, 5)*step(t)", "t^2 + t"),
        ];
        let corner = Complex64::new(0.52, 0.02);
        let parameters = Rectangle::between(corner, Complex64::new(0.48, -0.02));
        for (given, analytic) in pairs {
            let rectangle = program(given).continued(&[parameters]).unwrap();
            assert!(rectangle.width() < 0.5, "{given}: {rectangle:?}");
            for t in [corner, corner.conj(), corner - 0.04, 0.5.into()] {
                assert!(rectangle.contains(program(analytic).evaluate(&[t])), "{given} at {t}");
            }
        }
    }

    #[test]
    fn poles_cuts_and_breaks_end_a_continuation() {
        let parameters = Rectangle::between(Complex64::new(-0.1, -0.1), Complex64::new(0.1, 0.1));
        let singular = [
            "0/t",
            "exp(-1/t^2)",
            "(t - 0.05i)^-2",
            "abs(t)",
            "sqrt(t - 1)",
            "t^1.5",
            "max(t, 0)",
            "step(t)",
            "atan(t + i)",
            "asin(t + 1)",
            "acosh(t)",
            "tan(t + pi/2)",
            "arg(t - 1)",
        ];
        for text in singular {
            assert_eq!(program(text).continued(&[parameters]), None, "{text}");
        }
    }

    #[test]
    fn a_slope_is_bounded_at_a_kink_and_not_at_a_jump() {
        let slope = |text: &str| program(text).enclose_slope(Interval::within(0.1));
        assert!(slope("abs(t)").is_bounded() && slope("abs(t)").contains((-1.0).into()));
        for text in ["step(t)", "sign(t)", "log(i*t - 1)", "atan2(t, -1)", "atan(1/t)"] {
            assert!(!slope(text).is_bounded(), "{text}");
        }
    }
}
