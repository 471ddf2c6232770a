//! The calls in a formula that can make a kink, a jump, a singularity or a narrow peak.

use super::bessel::Bessel;
use super::constant::Constant;
use super::operator::Operator;
use super::program::{FormulaNode, Program, variables_on};
use super::smoothness::{Behaviour, Family, Smoothness};
use crate::Complex64;
use crate::numeric::interval::{Interval, Rectangle};
use crate::numeric::{I, ZERO, largest};

/// An argument whose rectangle the mean-value form shrinks by this much cancels to a constant, as
/// x + abs(x) does on the left.
const CANCELLED: f64 = 1e-12;

/// The share of an argument's rounding that moves a slanted or curved jump as a whole. The rest differs from point to point.
const AVERAGED: f64 = 0.4;

/// One call of a function that is not smooth everywhere, with its argument; or a term that may be
/// [steep as a whole](super::steepness), which has no family and is its own argument.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Nonlinearity {
    family: Option<Family>,
    argument: Program,
}

impl Nonlinearity {
    /// How the function behaves on the `cell`.
    pub fn behaviour(&self, cell: Rectangle) -> Behaviour {
        match self.family {
            Some(family) => family.behaviour(self.argument.enclose_on(cell)),
            None => self.argument.behaviour_as_a_whole(&self.argument.ranges_on(cell)),
        }
    }

    /// The same at several times the cost, with fewer false alarms where terms of the argument cancel.
    pub fn sharp_behaviour(&self, cell: Rectangle) -> Behaviour {
        let Some(family) = self.family else { return self.sharp_behaviour_as_a_whole(cell) };
        let plain = self.argument.enclose_on(cell);
        let behaviour = family.behaviour(plain);
        if behaviour.smoothness == Smoothness::Smooth
            || (plain.is_real() && self.surely_has_zero(cell))
        {
            return behaviour;
        }
        let sharp = self.argument.jet(cell).range;
        let is_constant = plain.width().is_finite() && sharp.width() <= CANCELLED * plain.width();
        if is_constant { Behaviour::SMOOTH } else { family.behaviour(sharp) }
    }

    fn sharp_behaviour_as_a_whole(&self, cell: Rectangle) -> Behaviour {
        let plain = self.behaviour(cell);
        if plain.smoothness == Smoothness::Smooth {
            return plain;
        }
        let mut ranges = vec![];
        self.argument.jets(cell, |jet| ranges.push(jet.range));
        self.argument.behaviour_as_a_whole(&ranges)
    }

    fn is_singular_only_at_zero(&self) -> bool {
        self.family.is_some_and(Family::is_singular_only_at_zero)
    }

    /// Whether the function is singular at 0, and its real argument has both signs at the corners of the `cell`.
    fn surely_has_zero(&self, cell: Rectangle) -> bool {
        let [low, high] = cell.corners();
        let across = [Complex64::new(low.re, high.im), Complex64::new(high.re, low.im)];
        let changes_sign = |[a, b]: [Complex64; 2]| self.argument_at(a) * self.argument_at(b) < 0.0;
        self.is_singular_only_at_zero() && (changes_sign([low, high]) || changes_sign(across))
    }

    /// Whether a narrow feature of it can vanish without a trace a short way off, as an exponential does. The
    /// flank of a singularity is seen from afar.
    pub fn has_vanishing_tails(&self) -> bool {
        self.family.is_none_or(Family::has_vanishing_tails)
    }

    /// Encloses the argument's derivative by y on the `cell`, if the argument is real there and the
    /// function is singular only where it is 0.
    pub fn upward_slope(&self, cell: Rectangle) -> Option<Interval> {
        let jet = self.is_singular_only_at_zero().then(|| self.argument.jet(cell))?;
        jet.range.is_real().then_some(jet.slopes[1].re)
    }

    /// The real argument at `z`.
    pub fn argument_at(&self, z: Complex64) -> f64 {
        self.argument.at(z).re
    }

    /// Encloses the same.
    pub fn enclose_argument(&self, z: Complex64) -> Interval {
        self.argument.enclose_on(z.into()).re
    }

    /// The [switch](Family::switch) on a tiny `cell`, if it is real and its sign is sure. Otherwise it is 0.
    pub fn switch_on(&self, cell: Rectangle) -> f64 {
        let switch = self.family.and_then(|family| family.switch(self.argument.enclose_on(cell)));
        let sure = switch.filter(|range| range.is_real() && range.re.abs().low > 0.0);
        sure.map_or(0.0, |range| range.re.middle())
    }

    /// The zero of the argument between two `ends` that are a few roundings apart, if the function breaks there: its
    /// share of the way, and how uncertain that is.
    pub fn zero_between(&self, ends: [Complex64; 2]) -> Option<(f64, f64)> {
        let [a, b] =
            self.is_singular_only_at_zero().then(|| ends.map(|end| self.argument.at(end)))?;
        let changes_sign = a.im == 0.0 && b.im == 0.0 && (a.re < 0.0) != (b.re < 0.0);
        let share = if self.argument.has_x_and_y() { AVERAGED } else { 1.0 };
        let rounding = || share * largest(ends.map(|end| self.argument.rounding_at(end)));
        changes_sign.then(|| (a.re / (a.re - b.re), rounding() / (a.re - b.re).abs()))
    }

    /// The [cost](Program::cost) of the argument.
    pub fn cost(&self) -> usize {
        self.argument.cost()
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

impl Program {
    /// The formula's distinct nonlinearities.
    pub fn nonlinearities(&self) -> Vec<Nonlinearity> {
        let mut program = self.clone();
        let mut nonlinearities = vec![];
        for place in 0..self.nodes.len() {
            for (family, argument) in program.families(place) {
                if !family.is_always_smooth() && program.constant(argument).is_none() {
                    let nonlinearity =
                        Nonlinearity { family: Some(family), argument: program.part(argument) };
                    if !nonlinearities.contains(&nonlinearity) {
                        nonlinearities.push(nonlinearity);
                    }
                }
            }
        }
        let terms = self.terms_of_sums().into_iter();
        nonlinearities
            .extend(terms.map(|place| Nonlinearity { family: None, argument: self.part(place) }));
        nonlinearities
    }

    fn has_x_and_y(&self) -> bool {
        [1, 2].iter().all(|&k| self.nodes.contains(&FormulaNode::Variable(k)))
    }

    /// The families that make up the node at `place`, each with its argument, which is added if need be.
    fn families(&mut self, place: usize) -> Vec<(Family, usize)> {
        let (operator, a, b) = match self.nodes[place] {
            FormulaNode::Constant(_) | FormulaNode::Variable(_) => return vec![],
            FormulaNode::Call(function, a) => return vec![(function.family, a)],
            FormulaNode::Binary(operator, a, b) => (operator, a, b),
        };
        match operator {
            Operator::Add | Operator::Subtract | Operator::Multiply | Operator::Mask => vec![],
            Operator::Divide => vec![(Family::Power(-1.0), b)],
            Operator::Power => match self.constant(b) {
                Some(exponent) if exponent.im == 0.0 => vec![(Family::Power(exponent.re), a)],
                _ => {
                    let logarithm = self.push_call("log", a);
                    let exponent = self.push(FormulaNode::Binary(Operator::Multiply, b, logarithm));
                    vec![(Family::Logarithm, a), (Family::Exponential, exponent)]
                }
            },
            Operator::Min | Operator::Max => {
                vec![(Family::Step, self.push(FormulaNode::Binary(Operator::Subtract, a, b)))]
            }
            Operator::Atan2 => {
                let unit = self.push(FormulaNode::Constant(I.into()));
                let height = self.push(FormulaNode::Binary(Operator::Multiply, a, unit));
                vec![(Family::Logarithm, self.push(FormulaNode::Binary(Operator::Add, b, height)))]
            }
            Operator::Hypot => vec![(Family::Logarithm, place)],
            Operator::Bessel(kind) => {
                self.bessel_families(kind, self.constant(a).map(|order| order.re), b)
            }
        }
    }

    /// A Bessel function is a wave or an exponential far out. At 0 it is a power, and mostly has a cut.
    fn bessel_families(
        &mut self,
        kind: Bessel,
        order: Option<f64>,
        argument: usize,
    ) -> Vec<(Family, usize)> {
        let far_out = match kind {
            Bessel::J | Bessel::Y => (Family::Wave, argument),
            Bessel::I => (Family::Hyperbolic, argument),
            Bessel::K => {
                let zero = self.push(FormulaNode::Constant(ZERO.into()));
                (
                    Family::Exponential,
                    self.push_folded(FormulaNode::Binary(Operator::Subtract, zero, argument)),
                )
            }
        };
        let cut = (Family::Logarithm, argument);
        match order {
            Some(order) if kind.is_entire(order) => {
                vec![far_out, (Family::Power(order.abs()), argument)]
            }
            Some(order) if matches!(kind, Bessel::J | Bessel::I) => {
                vec![far_out, (Family::Power(order), argument)]
            }
            Some(order) => vec![far_out, cut, (Family::Power(-order.abs()), argument)],
            None => vec![far_out, cut],
        }
    }

    /// Encloses the values and the slopes on a `cell`. Each subexpression is cut down to its mean-value
    /// form, whose excess shrinks with the square of the cell.
    fn jet(&self, cell: Rectangle) -> Jet {
        self.jets(cell, |_| ())
    }

    /// The same, while `each` hears of every node's.
    fn jets(&self, cell: Rectangle, mut each: impl FnMut(&Jet)) -> Jet {
        let middle = Rectangle::from(cell.middle());
        let offset = cell - middle;
        // A cell that is an upright line needs no slope by x.
        let directions =
            [if cell.re.width() > 0.0 { Rectangle::ONE } else { Rectangle::ZERO }, Rectangle::I];
        let jet = |node: FormulaNode<&Jet>| match node {
            FormulaNode::Constant(Constant { enclosure, .. }) => {
                Jet { range: enclosure, middle: enclosure, slopes: [Rectangle::ZERO; 2] }
            }
            FormulaNode::Variable(k) => Jet {
                range: variables_on(cell)[k],
                middle: variables_on(middle)[k],
                slopes: directions.map(|direction| variables_on(direction)[k]),
            },
            FormulaNode::Binary(operator, a, b) => {
                let range = operator.enclose(a.range, b.range);
                let middle = operator.enclose(a.middle, b.middle);
                let slopes = [0, 1].map(|k| match (a.slopes[k], b.slopes[k]) {
                    (Rectangle::ZERO, Rectangle::ZERO) => Rectangle::ZERO,
                    (da, db) => operator.enclose_change(range, (a.range, da), (b.range, db)),
                });
                let form = middle + slopes[0] * offset.re + slopes[1] * offset.im;
                // They fail to meet only where the formula has no value.
                let range = if form.meets(range) { range.intersection(form) } else { range };
                Jet { range, middle, slopes }
            }
            FormulaNode::Call(function, a) => Jet {
                range: (function.enclose)(a.range),
                middle: (function.enclose)(a.middle),
                slopes: match function.family.behaviour(a.range).smoothness {
                    Smoothness::Singular => [Rectangle::ALL; 2],
                    _ => a.slopes.map(|slope| match slope {
                        Rectangle::ZERO => slope,
                        _ => (function.enclose_change)(a.range, slope),
                    }),
                },
            },
        };
        self.fold(|node| {
            let jet = jet(node);
            each(&jet);
            jet
        })
    }
}

#[cfg(test)]
mod tests {
    use super::super::functions::FUNCTIONS;
    use super::*;
    use crate::Formula;

    fn random_formula(rng: &mut fastrand::Rng, depth: usize) -> String {
        if depth == 0 {
            return rng.choice(["x", "y", "x", "y", "z", "0.7", "2", "(-3)"]).unwrap().into();
        }
        let [a, b] = [depth - 1, rng.usize(..depth)].map(|depth| random_formula(rng, depth));
        match rng.usize(..5) {
            0 | 1 => format!("({}({a}))", rng.choice(FUNCTIONS).unwrap().name),
            2 => format!("{}({a}, {b})", rng.choice(["min", "max", "atan2", "hypot"]).unwrap()),
            _ => format!("({a} {} {b})", rng.choice(["+", "-", "*", "/", "^"]).unwrap()),
        }
    }

    #[test]
    fn enclosures_hold_the_values_of_random_formulas() {
        let mut rng = fastrand::Rng::with_seed(3);
        let mut narrow = 0;
        for _ in 0..20_000 {
            let text = random_formula(&mut rng, 3);
            let formula: Formula = text.parse().unwrap();
            let program = formula.simplified();
            let reach = 10_f64.powf(-3.0 * rng.f64());
            let mut point = || Complex64::new(rng.f64() - 0.5, rng.f64() - 0.5);
            let z = point() * 4.0;
            let share = point() * reach;
            let cell = Rectangle::between(z - share * 0.3, z + share);
            let value = formula.evaluate(z);
            // Where the rectangle of the point itself is wide, rounding decides the computed value.
            if !value.is_finite() || program.enclose_on(z.into()).width() > 1e-9 {
                continue;
            }
            let slack = Interval::within(1e-8 * (1.0 + value.norm()));
            for rectangle in [program.enclose_on(cell), program.jet(cell).range] {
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
