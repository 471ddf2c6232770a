//! How steep a term of a formula is as a whole. A power or a product of mild factors can be a narrow peak.
//!
//! Steepness is the range of the exponent of an exponential that changes as fast. That of a product is the sum of its
//! factors', a power multiplies it, and so does a function of an argument that is itself steep.

use super::operator::Operator;
use super::program::{FormulaNode, Program};
use super::smoothness::{
    Behaviour, EXPONENT_RANGE, Family, Smoothness, UNDERFLOWN, reciprocal_steepness,
};
use crate::numeric::interval::{Interval, Rectangle};

/// A polynomial up to this degree has no narrow part, so it is as good as linear to a function of it.
const PLAIN_DEGREE: f64 = 8.0;

/// A subexpression on a cell.
#[derive(Clone, Copy)]
struct Steepness {
    range: Rectangle,
    total: f64,
    /// The part of the total that does not come from a polynomial's degree.
    transcendental: f64,
    /// The most that one call adds to the total. The search for that call's own features allows for so much.
    single: f64,
    /// Whether it divides by something that may be 0.
    has_pole: bool,
}

/// The share of its size by which a value changes over its `range`.
fn variation(range: Rectangle) -> f64 {
    let size = range.abs();
    if size.high > 0.0 { 1.0 - size.low / size.high } else { 0.0 }
}

impl Steepness {
    fn plain(range: Rectangle, total: f64) -> Self {
        Self { range, total, transcendental: 0.0, single: total, has_pole: false }
    }

    /// The factor by which it steepens a function of it. A pole is followed by its own search.
    fn narrowing(&self) -> f64 {
        let narrowing = self.transcendental.max(self.total - PLAIN_DEGREE).min(EXPONENT_RANGE);
        if self.has_pole { 0.0 } else { narrowing }
    }

    /// A sum of two terms, or any other function of them that grows no faster. Each counts by its share of the change.
    fn of_sum(range: Rectangle, terms: [&Self; 2]) -> Self {
        let change = terms[0].range.width() + terms[1].range.width();
        let [a, b] = terms.map(|term| term.narrowing() * (term.range.width() / change).min(1.0));
        let (narrowing, own) = (a.max(b), variation(range));
        let has_pole = terms.iter().any(|term| term.has_pole);
        Self {
            total: own * narrowing.max(1.0),
            transcendental: narrowing,
            has_pole,
            ..Self::plain(range, own)
        }
    }

    /// A function of this `argument` that has its `own` steepness if that is linear.
    fn of_function(range: Rectangle, own: f64, argument: &Self) -> Self {
        let total = own * argument.narrowing().max(1.0);
        Self { range, total, transcendental: total, single: own, has_pole: argument.has_pole }
    }

    fn times(self, other: Self, range: Rectangle) -> Self {
        Self {
            range,
            total: self.total + other.total,
            transcendental: self.transcendental + other.transcendental,
            single: self.single.max(other.single),
            has_pole: self.has_pole || other.has_pole,
        }
    }

    fn raised(self, power: f64, range: Rectangle) -> Self {
        let (size, is_negative) = (self.range.abs(), power < 0.0);
        let own = if is_negative {
            reciprocal_steepness(size.high / size.low)
        } else {
            variation(self.range)
        };
        let total = power.abs() * self.total.max(own);
        Self {
            range,
            total,
            transcendental: if is_negative { total } else { power * self.transcendental },
            single: (power.abs() * own).max(self.single * power.abs().min(1.0)),
            has_pole: self.has_pole || (is_negative && size.low == 0.0),
        }
    }

    fn of(node: FormulaNode<&Self>, range: Rectangle) -> Self {
        let exponential = |exponent: Interval| {
            if range.abs().high < UNDERFLOWN { 0.0 } else { exponent.width().min(f64::MAX.sqrt()) }
        };
        match node {
            FormulaNode::Constant(_) => Self::plain(range, 0.0),
            FormulaNode::Variable(_) => Self::plain(range, variation(range)),
            FormulaNode::Binary(Operator::Subtract, a, &b) if a.range == Rectangle::ZERO => {
                Self { range, ..b }
            }
            FormulaNode::Binary(Operator::Multiply | Operator::Mask | Operator::Divide, &a, b)
                if b.total == 0.0 =>
            {
                Self { range, ..a }
            }
            FormulaNode::Binary(Operator::Multiply | Operator::Mask, a, &b) => a.times(b, range),
            FormulaNode::Binary(Operator::Divide, a, b) => a.times(b.raised(-1.0, range), range),
            FormulaNode::Binary(Operator::Power, a, b) if b.total == 0.0 && b.range.is_real() => {
                a.raised(b.range.re.middle(), range)
            }
            FormulaNode::Binary(Operator::Power, a, b) => {
                let exponent = b.range * a.range.ln();
                Self::of_function(range, exponential(exponent.re), &Self::of_sum(exponent, [a, b]))
            }
            FormulaNode::Binary(Operator::Bessel(_), _, u) => {
                Self::of_function(range, exponential(u.range.abs()).min(log_range(range)), u)
            }
            FormulaNode::Binary(_, a, b) => Self::of_sum(range, [a, b]),
            FormulaNode::Call(function, u) => match function.family {
                Family::Linear | Family::Kink => Self { range, ..*u },
                Family::Exponential | Family::Hyperbolic => {
                    Self::of_function(range, exponential(u.range.re), u)
                }
                Family::Wave => {
                    Self::of_function(range, exponential(u.range.im).max(variation(range)), u)
                }
                Family::Erf | Family::Gamma => Self::of_function(range, log_range(range), u),
                _ => Self::of_sum(range, [u, &Self::plain(Rectangle::ZERO, 0.0)]),
            },
        }
    }
}

/// The range of the logarithm of a size, or 1 if that may be 0.
fn log_range(range: Rectangle) -> f64 {
    let size = range.abs();
    Some((size.high / size.low).ln()).filter(|ratio| ratio.is_finite()).unwrap_or(1.0)
}

impl Program {
    /// The places of the formula's terms: the subexpressions that are added or compared, and the whole.
    pub(super) fn terms_of_sums(&self) -> Vec<usize> {
        let operands = |node: &FormulaNode| match *node {
            FormulaNode::Binary(
                Operator::Add
                | Operator::Subtract
                | Operator::Min
                | Operator::Max
                | Operator::Hypot,
                a,
                b,
            ) => Some([a, b]),
            _ => None,
        };
        let is_compound = |&place: &usize| {
            let node = &self.nodes[place];
            operands(node).is_none()
                && matches!(node, FormulaNode::Binary(..) | FormulaNode::Call(..))
        };
        let mut places: Vec<usize> = self
            .nodes
            .iter()
            .flat_map(operands)
            .flatten()
            .chain([self.nodes.len() - 1])
            .filter(is_compound)
            .collect();
        places.sort_unstable();
        places.dedup();
        places
    }

    /// The behaviour of a term on a cell where its nodes have these `ranges`. It counts as smooth if one call accounts for
    /// nearly all of its steepness.
    pub(super) fn behaviour_as_a_whole(&self, ranges: &[Rectangle]) -> Behaviour {
        let mut ranges = ranges.iter();
        let Steepness { range, total, single, has_pole, .. } =
            self.fold(|node| Steepness::of(node, *ranges.next().expect("a range for each node")));
        let size = range.abs();
        let is_steep =
            total > EXPONENT_RANGE.max(single + EXPONENT_RANGE / 2.0) && size.high >= UNDERFLOWN;
        let smoothness = match (is_steep, has_pole) {
            (false, _) => Smoothness::Smooth,
            (true, false) => Smoothness::Steep,
            (true, true) => Smoothness::Singular,
        };
        Behaviour { smoothness, log_size: Interval::new(size.low.ln(), size.high.ln()) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Complex64, Formula};

    #[test]
    fn a_term_is_steep_only_if_its_factors_add_up_to_more_than_one_of_them_shows() {
        let cell = Rectangle::between(Complex64::new(-1.0, -1.0), Complex64::new(1.0, 1.0));
        let is_steep = |text: &str| {
            let program = text.parse::<Formula>().unwrap().simplified();
            program.behaviour_as_a_whole(&program.ranges_on(cell)).smoothness != Smoothness::Smooth
        };
        for text in [
            "exp(-25*x^2)^30",
            "exp(-25*x^2)*exp(-25*y^2)",
            "(cos(x)^20)^20",
            "exp(25*(exp(-25*x^2) - 1))",
        ] {
            assert!(is_steep(text), "{text}");
        }
        for text in
            ["x*exp(-1e8*abs(z)^2)", "exp(-1/(1 - x^2))", "(1 - x^2/9)^900", "exp(x)*exp(y)"]
        {
            assert!(!is_steep(text), "{text}");
        }
    }
}
