//! The places in a formula that can make a kink, a jump, a singularity or a narrow peak.

use super::operator::Operator;
use super::smoothness::{Behaviour, Family, Smoothness};
use super::tape::{Node, Tape, variable};
use crate::numeric::I;
use crate::numeric::interval::Rectangle;

/// An argument whose rectangle the mean-value form shrinks by this much cancels to a constant, as
/// x + abs(x) does on the left.
const CANCELLED: f64 = 1e-12;

/// One call of a function that is not smooth everywhere.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Nonlinearity {
    family: Family,
    argument: Tape,
}

impl Nonlinearity {
    /// How the function behaves on the `cell`.
    pub fn look(&self, cell: Rectangle) -> Behaviour {
        self.family.look(self.argument.enclose(cell))
    }

    /// The same at several times the cost, with fewer false alarms where terms of the argument cancel.
    pub fn look_closely(&self, cell: Rectangle) -> Behaviour {
        let plain = self.argument.enclose(cell);
        let look = self.family.look(plain);
        if look.smoothness == Smoothness::Smooth {
            return look;
        }
        let sharp = self.argument.enclose_by_slopes(cell);
        let is_constant = plain.width().is_finite() && sharp.width() <= CANCELLED * plain.width();
        if is_constant { Behaviour::SMOOTH } else { self.family.look(sharp) }
    }
}

/// A subexpression on a cell.
#[derive(Clone, Copy)]
struct Jet {
    range: Rectangle,
    /// The value in the middle of the cell.
    middle: Rectangle,
    /// The derivatives by x and by y on the cell.
    slopes: [Rectangle; 2],
}

impl Tape {
    /// The formula's distinct nonlinearities.
    pub fn nonlinearities(&self) -> Vec<Nonlinearity> {
        let mut tape = self.clone();
        let mut nonlinearities = vec![];
        for place in 0..self.nodes.len() {
            for (family, argument) in tape.families(place) {
                if !family.is_harmless() && tape.constant(argument).is_none() {
                    let nonlinearity = Nonlinearity { family, argument: tape.part(argument) };
                    if !nonlinearities.contains(&nonlinearity) {
                        nonlinearities.push(nonlinearity);
                    }
                }
            }
        }
        nonlinearities
    }

    /// The families that make up the node at `place`, each with its argument, which is added if need be.
    fn families(&mut self, place: usize) -> Vec<(Family, usize)> {
        let (operator, a, b) = match self.nodes[place] {
            Node::Constant(_) | Node::Variable(_) => return vec![],
            Node::Call(function, a) => return vec![(function.family, a)],
            Node::Binary(operator, a, b) => (operator, a, b),
        };
        match operator {
            Operator::Add | Operator::Subtract | Operator::Multiply => vec![],
            Operator::Divide => vec![(Family::Power(-1.0), b)],
            Operator::Power => match self.constant(b) {
                Some(exponent) if exponent.im == 0.0 => vec![(Family::Power(exponent.re), a)],
                _ => {
                    let logarithm = self.call("log", a);
                    let exponent = self.push(Node::Binary(Operator::Multiply, b, logarithm));
                    vec![(Family::Logarithm, a), (Family::Exponential, exponent)]
                }
            },
            Operator::Min | Operator::Max => {
                vec![(Family::Step, self.push(Node::Binary(Operator::Subtract, a, b)))]
            }
            Operator::Atan2 => {
                let unit = self.push(Node::Constant(I));
                let height = self.push(Node::Binary(Operator::Multiply, a, unit));
                vec![(Family::Logarithm, self.push(Node::Binary(Operator::Add, b, height)))]
            }
            Operator::Hypot => vec![(Family::Logarithm, place)],
        }
    }

    /// Like [`enclose`](Self::enclose), with each subexpression cut down to its mean-value form, whose
    /// excess shrinks with the square of the cell.
    fn enclose_by_slopes(&self, cell: Rectangle) -> Rectangle {
        let middle = Rectangle::from(cell.middle());
        let offset = cell - middle;
        let mut jets: Vec<Jet> = Vec::with_capacity(self.nodes.len());
        for node in &self.nodes {
            let mut jet = match *node {
                Node::Constant(value) => {
                    Jet { range: value.into(), middle: value.into(), slopes: [Rectangle::ZERO; 2] }
                }
                Node::Variable(k) => Jet {
                    range: variable(k, cell),
                    middle: variable(k, middle),
                    slopes: [Rectangle::ONE, Rectangle::I].map(|direction| variable(k, direction)),
                },
                Node::Binary(operator, a, b) => {
                    let (a, b) = (jets[a], jets[b]);
                    let range = operator.enclose(a.range, b.range);
                    let slope = |k: usize| {
                        operator.enclose_change(
                            range,
                            (a.range, a.slopes[k]),
                            (b.range, b.slopes[k]),
                        )
                    };
                    Jet {
                        range,
                        middle: operator.enclose(a.middle, b.middle),
                        slopes: [0, 1].map(slope),
                    }
                }
                Node::Call(function, a) => {
                    let a = jets[a];
                    let slopes = match function.family.look(a.range).smoothness {
                        Smoothness::Singular => [Rectangle::ALL; 2],
                        _ => a.slopes.map(|slope| (function.enclose_change)(a.range, slope)),
                    };
                    Jet {
                        range: (function.enclose)(a.range),
                        middle: (function.enclose)(a.middle),
                        slopes,
                    }
                }
            };
            if matches!(node, Node::Binary(..)) {
                let form = jet.middle + jet.slopes[0] * offset.re + jet.slopes[1] * offset.im;
                // They fail to meet only where the formula has no value.
                if form.meets(jet.range) {
                    jet.range = jet.range.intersection(form);
                }
            }
            jets.push(jet);
        }
        jets[self.nodes.len() - 1].range
    }
}

#[cfg(test)]
mod tests {
    use super::super::functions::FUNCTIONS;
    use super::*;
    use crate::numeric::interval::Interval;
    use crate::{Complex64, Formula};

    fn random_formula(rng: &mut fastrand::Rng, depth: usize) -> String {
        if depth == 0 {
            return rng.choice(["x", "y", "x", "y", "z", "0.7", "2", "(-3)"]).unwrap().into();
        }
        let [a, b] = [depth - 1, rng.usize(..depth)].map(|depth| random_formula(rng, depth));
        match rng.usize(..5) {
            0 | 1 => format!("{}({a})", rng.choice(FUNCTIONS).unwrap().name),
            2 => format!("{}({a}, {b})", rng.choice(["min", "max", "atan2", "hypot"]).unwrap()),
            _ => format!("({a} {} {b})", rng.choice(["+", "-", "*", "/", "^"]).unwrap()),
        }
    }

    #[test]
    fn balls_hold_the_values_of_random_formulas() {
        let mut rng = fastrand::Rng::with_seed(3);
        let mut narrow = 0;
        for _ in 0..20_000 {
            let text = random_formula(&mut rng, 3);
            let formula: Formula = text.parse().unwrap();
            let tape = formula.tape();
            let reach = 10_f64.powf(-3.0 * rng.f64());
            let mut point = || Complex64::new(rng.f64() - 0.5, rng.f64() - 0.5);
            let z = point() * 4.0;
            let share = point() * reach;
            let cell = Rectangle::between(z - share * 0.3, z + share);
            let value = formula.evaluate(z);
            // Where the rectangle of the point itself is wide, rounding decides the computed value.
            if !value.is_finite() || tape.enclose(z.into()).width() > 1e-9 {
                continue;
            }
            let slack = Interval::within(1e-8 * (1.0 + value.norm()));
            for rectangle in [tape.enclose(cell), tape.enclose_by_slopes(cell)] {
                assert!(
                    (rectangle + Rectangle { re: slack, im: slack }).contains(value),
                    "{text} at {z}: {value} {rectangle:?}"
                );
                narrow += usize::from(rectangle.width() < 0.1);
            }
        }
        assert!(narrow > 20_000);
    }
}
