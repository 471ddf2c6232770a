//! A formula in coordinates about a nearby origin, for a domain that is far from the world's.
//!
//! On a map, x is near 5e6 and is rounded to 1e-9, though the formula may only need x − a. With x = x′ + o, that is
//! x′ + (o − a), in which nothing is large. So the constant term is carried along through sums and through products with
//! constants, until it has cancelled or some other operation needs it.

use super::constant::Constant;
use super::operator::Operator;
use super::program::{FormulaNode, Program, variables_on};
use crate::Complex64;
use crate::numeric::interval::Rectangle;

/// A constant term within this many times the rest of its sum adds no rounding to speak of.
const NEAR: f64 = 4.0;

/// The node at `place` in the new program, plus an `offset` that is yet to be added.
#[derive(Clone, Copy)]
struct Shifted {
    place: usize,
    /// The range of that node on the domain.
    range: Rectangle,
    offset: Option<KnownOffset>,
    /// The greatest remoteness of an offset that had to be added on the way to it.
    remoteness: f64,
}

#[derive(Clone, Copy)]
struct KnownOffset {
    constant: Constant,
    /// The least ratio so far of the offset to the range. A position is known to about so many roundings.
    remoteness: f64,
}

struct Recentring {
    program: Program,
    variables: [Rectangle; 3],
    /// The greatest remoteness of an operand that may decide where a feature is. In sums and products it only rounds the value.
    remoteness: f64,
}

impl Recentring {
    fn push(&mut self, node: FormulaNode<Shifted>) -> Shifted {
        let ranges = node.map(|operand| operand.range);
        let mut remoteness = 0.0_f64;
        node.map(|operand| remoteness = remoteness.max(operand.remoteness));
        if !matches!(
            node,
            FormulaNode::Binary(
                Operator::Add | Operator::Subtract | Operator::Multiply | Operator::Mask,
                ..
            )
        ) {
            self.remoteness = self.remoteness.max(remoteness);
        }
        Shifted {
            place: self.program.push(node.map(|operand| operand.place)),
            range: ranges.as_ref().enclose(&self.variables),
            offset: None,
            remoteness,
        }
    }

    /// The same number with its offset added.
    fn settled(&mut self, shifted: Shifted) -> Shifted {
        let Some(KnownOffset { constant, remoteness }) = shifted.offset else { return shifted };
        let shifted = Shifted { remoteness: shifted.remoteness.max(remoteness), ..shifted };
        if constant.exact() == Some(Complex64::ZERO) {
            return Shifted { offset: None, ..shifted };
        }
        let constant = self.push(FormulaNode::Constant(constant));
        self.push(FormulaNode::Binary(Operator::Add, shifted, constant))
    }

    /// `rest` plus a `constant`, which is added at once if it is near. It has come through offsets of this `remoteness`.
    fn offset_by(&mut self, rest: Shifted, constant: Constant, remoteness: f64) -> Shifted {
        let remoteness = remoteness.min(constant.value.l1_norm() / rest.range.abs().high);
        let shifted = Shifted { offset: Some(KnownOffset { constant, remoteness }), ..rest };
        if remoteness <= NEAR { self.settled(shifted) } else { shifted }
    }

    /// A sum, or a product with a constant, of which an operand has an offset.
    fn linear(&mut self, operator: Operator, a: Shifted, b: Shifted) -> Option<Shifted> {
        let remoteness = [a, b]
            .iter()
            .flat_map(|one| one.offset)
            .map(|offset| offset.remoteness)
            .reduce(f64::max)?;
        let constants = [a, b].map(|operand| self.program.folded(operand.place));
        let term = |operand: Shifted, own: Option<Constant>| {
            own.or(operand.offset.map(|offset| offset.constant)).unwrap_or(0.0.into())
        };
        let rest = match (operator, constants) {
            (Operator::Add | Operator::Subtract, [None, Some(_)]) => a,
            (Operator::Add, [Some(_), None]) => b,
            (Operator::Subtract, [Some(_), None]) => {
                let zero = self.push(FormulaNode::Constant(0.0.into()));
                self.push(FormulaNode::Binary(operator, zero, b))
            }
            (Operator::Add | Operator::Subtract, _)
            | (Operator::Multiply, [Some(_), _])
            | (Operator::Multiply | Operator::Divide, [_, Some(_)]) => {
                self.push(FormulaNode::Binary(operator, a, b))
            }
            _ => return None,
        };
        let constant = Constant::binary(operator, term(a, constants[0]), term(b, constants[1]));
        Some(self.offset_by(rest, constant, remoteness))
    }

    fn shifted(&mut self, node: FormulaNode<Shifted>, origin: Complex64) -> Shifted {
        if let FormulaNode::Variable(k) = node {
            let variable = self.push(node);
            let coordinate = [origin, origin.re.into(), origin.im.into()][k];
            return self.offset_by(variable, coordinate.into(), f64::INFINITY);
        } else if let FormulaNode::Binary(operator, a, b) = node
            && let Some(linear) = self.linear(operator, a, b)
        {
            return linear;
        }
        let settled = node.map(|operand| self.settled(operand));
        self.push(settled)
    }
}

impl Program {
    /// A [simplified](Self::simplified) program in z, x and y as one of the offset from `origin`, which ranges over the
    /// `extent`. With it comes its remoteness: it tells positions apart as if the extent were so many times its own size
    /// from 0.
    pub fn recentred(&self, origin: Complex64, extent: Rectangle) -> (Self, f64) {
        let mut recentring = Recentring {
            program: Self::default(),
            variables: variables_on(extent),
            remoteness: 0.0,
        };
        let whole = self.fold(|node| recentring.shifted(node.map(|&operand| operand), origin));
        let whole = recentring.settled(whole);
        (recentring.program.part(whole.place), recentring.remoteness)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Formula;

    #[test]
    fn the_values_stay_and_only_differences_lose_their_remoteness() {
        let (origin, offset) = (Complex64::new(5e5, 4e6), Complex64::new(0.25, -0.5));
        for (text, is_near) in [
            ("exp(-hypot(x - 500000.5, 4000000.25 - y)/800)", true),
            ("1e9 + abs(z - 5e5 - 4e6*i)", true),
            ("2*x - y/4 + sin(x - 5e5) > 0.1", true),
            ("abs(x - 5e5)*(3 + y/1024)*x", true),
            ("x*y > 2e12", false),
            ("sin(x)*(y - 4e6)", false),
        ] {
            let program = text.parse::<Formula>().unwrap().simplified();
            let (moved, remoteness) =
                program.recentred(origin, Rectangle::between(-offset * 2.0, offset * 2.0));
            assert_eq!(moved.at(offset), program.at(origin + offset), "{text}");
            assert_eq!(remoteness <= NEAR, is_near, "{text}");
        }
    }
}
