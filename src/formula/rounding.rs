//! How far rounding typically puts a formula's value off, from the width of its enclosure at a point.

use super::program::{FormulaNode, Program, variables_on};
use super::special;
use crate::Complex64;
use crate::numeric::interval::{Interval, Rectangle};
use crate::numeric::{EPS, SUBNORMAL, largest};

/// The enclosure of a value is about this many times as wide as its rounding error.
pub(super) const ENCLOSURE_EXCESS: f64 = 8.0;
/// A value that changes by fewer roundings than this over a cell may be rounded the same way all over it.
const STEADY: f64 = 1e3;
/// Errors that are magnified by this much stand out from all others, and still act linearly.
const MAGNIFICATION: f64 = 1e4;

/// `u` with each of its parts so much wider on either side. A real one stays real.
fn widened(u: Rectangle, by: f64) -> Rectangle {
    let by = Interval::within(by);
    Rectangle { re: u.re + by, im: if u.is_real() { u.im } else { u.im + by } }
}

/// The enclosure of a `node` at a `point`, in which known errors count so many `times`.
#[inline(always)]
fn enclosure(node: FormulaNode<&Rectangle>, point: Rectangle, times: f64) -> Rectangle {
    let enclosure = match node {
        FormulaNode::Constant(constant) if constant.exact().is_some() => return constant.enclosure,
        // The tail of any other constant has the excess of an enclosure already.
        FormulaNode::Constant(constant) if constant.error() <= EPS * constant.value.l1_norm() => {
            let reach = |tail: Interval| Interval::within(tail.abs().high * times / 2.0);
            return Rectangle { re: reach(constant.tail.re), im: reach(constant.tail.im) }
                + constant.value;
        }
        // Off the real axis, the proved enclosure of erf says nothing of its rounding.
        FormulaNode::Call(function, &u) if function.name == "erf" && !u.is_real() => {
            special::enclose_complex_erf(u)
        }
        _ => node.enclose(&variables_on(point)),
    };
    let is_ordinary = enclosure.re.high.is_normal() && enclosure.is_bounded();
    if is_ordinary { enclosure } else { with_excess_at_limits(enclosure, times) }
}

/// An `enclosure` with what underflow or overflow has cost it counted so many `times`. It would have no excess otherwise.
pub(super) fn with_excess_at_limits(enclosure: Rectangle, times: f64) -> Rectangle {
    let size = enclosure.re.abs().high.max(enclosure.im.abs().high);
    if size > 0.0 && size < f64::MIN_POSITIVE {
        let wider = widened(enclosure, SUBNORMAL * times / 2.0);
        // A root of it must stay real.
        if enclosure.re.low >= 0.0 {
            Rectangle { re: wider.re.max(Interval::ZERO), ..wider }
        } else {
            wider
        }
    } else if size == f64::INFINITY {
        // A reciprocal of it would be 0 for anything up to 1/MAX.
        enclosure.hull(enclosure / times)
    } else {
        enclosure
    }
}

/// The error to reckon with in a `value` whose rounding has no bound. None of its digits is sure, even if it is 0.
pub(crate) fn unbounded_rounding(value: Complex64) -> f64 {
    (4.0 * value.l1_norm()).max(f64::MIN_POSITIVE.sqrt())
}

/// A program whose constants are off the other way, and by so many times as much as rounding has put them off.
pub(crate) struct KnownErrors {
    pub program: Program,
    pub magnification: f64,
}

impl Program {
    /// Whether a constant has lost digits. The error then depends on what that constant multiplies, so no one point stands
    /// for its neighbours.
    pub fn has_lost_digits(&self) -> bool {
        self.nodes.iter().any(
            |node| matches!(node, FormulaNode::Constant(constant) if constant.has_lost_digits()),
        )
    }

    /// The program with the known errors of its constants magnified, if there are any.
    pub fn known_errors(&self) -> Option<KnownErrors> {
        let moved = |&node: &FormulaNode| match node {
            FormulaNode::Constant(constant) => FormulaNode::Constant(
                (constant.value + constant.known_tail() * MAGNIFICATION).into(),
            ),
            _ => node,
        };
        let is_off = |node: &FormulaNode| matches!(node, FormulaNode::Constant(constant) if constant.known_tail() != Complex64::ZERO);
        self.nodes.iter().any(is_off).then(|| KnownErrors {
            program: Self { nodes: self.nodes.iter().map(moved).collect() },
            magnification: MAGNIFICATION,
        })
    }

    /// The typical rounding error of a program in z, x and y at `z`. It is infinite if no digit is sure.
    pub fn rounding_at(&self, z: Complex64) -> f64 {
        self.rounding_on(z.into())
    }

    /// The same at a `point` that is itself known only to rounding.
    pub fn rounding_on(&self, point: Rectangle) -> f64 {
        let width = self.fold(|node| enclosure(node, point, ENCLOSURE_EXCESS)).width();
        largest([width / ENCLOSURE_EXCESS])
    }

    /// The part of that error which is the same all over a `cell`, and so does not average out in a sum. It comes from
    /// subexpressions that hardly change on the cell, and from the constants but for their [known errors](Self::known_errors).
    pub fn steady_rounding_at(&self, z: Complex64, cell: Rectangle) -> f64 {
        let (_, magnified) = self.fold(|node: FormulaNode<&(Rectangle, Rectangle)>| {
            if let FormulaNode::Constant(constant) = node {
                let unknown = (constant.tail - constant.known_tail()) * MAGNIFICATION / 2.0;
                return (constant.enclosure, unknown.hull(-unknown) + constant.value);
            }
            let range = node.map(|(range, _)| range).enclose(&variables_on(cell));
            let at_point = enclosure(node.map(|(_, at_point)| at_point), z.into(), MAGNIFICATION);
            let spacing = EPS * range.abs().high + SUBNORMAL;
            let is_steady = range.width() <= STEADY * spacing;
            (
                range,
                if is_steady { widened(at_point, spacing * MAGNIFICATION / 2.0) } else { at_point },
            )
        });
        largest([magnified.width() / MAGNIFICATION])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Formula;

    #[test]
    fn only_the_rounding_of_what_hardly_changes_is_steady() {
        let (z, cell) =
            (Complex64::new(0.7, 0.2), Rectangle::between(0.0.into(), Complex64::new(1.0, 1.0)));
        let steady_share = |text: &str| {
            let program = text.parse::<Formula>().unwrap().simplified();
            program.steady_rounding_at(z, cell) / program.rounding_at(z)
        };
        assert!(steady_share("cos(40*x)") < 0.01);
        // A constant from erfc is known to twofold precision, and one from acos only as a double.
        assert!(steady_share("x*(1 - erfc(1e-3))") < 0.01);
        assert!(
            steady_share("x*(pi/2 - acos(1e-3))") > 0.5
                && steady_share("1 - cos(1e-3 + 1e-14*x)") > 0.5
        );
    }
}
