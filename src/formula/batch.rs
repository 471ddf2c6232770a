//! The values of a formula at many points at once.
//!
//! Most subexpressions are real, and their columns of values are then computed by vector instructions.
//! Each value is the same as at a single point.

use super::operator::Operator;
use super::program::{Node, Program};
use crate::Complex64;
use std::array::from_fn;

/// Points that are evaluated together. Their columns stay in the first cache.
const BLOCK: usize = 32;

type Reals = [f64; BLOCK];

/// The values of one subexpression.
#[derive(Clone, Copy)]
struct Column {
    re: Reals,
    /// None if all are 0.
    im: Option<Reals>,
}

impl Column {
    #[inline(always)]
    fn real(value: impl FnMut(usize) -> f64) -> Self {
        Self { re: from_fn(value), im: None }
    }

    #[inline(always)]
    fn complex(value: impl FnMut(usize) -> Complex64) -> Self {
        let values: [Complex64; BLOCK] = from_fn(value);
        let is_real = values.iter().fold(0, |bits, value| bits | value.im.to_bits()) == 0;
        Self { re: from_fn(|j| values[j].re), im: (!is_real).then(|| from_fn(|j| values[j].im)) }
    }

    #[inline(always)]
    fn at(&self, j: usize) -> Complex64 {
        Complex64::new(self.re[j], self.im.as_ref().map_or(0.0, |im| im[j]))
    }

    fn binary(operator: Operator, a: &Self, b: &Self) -> Self {
        let are_real = a.im.is_none() && b.im.is_none();
        match operator {
            Operator::Add if are_real => Self::real(|j| a.re[j] + b.re[j]),
            Operator::Subtract if are_real => Self::real(|j| a.re[j] - b.re[j]),
            Operator::Multiply if are_real => Self::real(|j| a.re[j] * b.re[j]),
            Operator::Divide if are_real => Self::real(|j| a.re[j] / b.re[j]),
            Operator::Power if are_real && b.re == [2.0; BLOCK] => {
                Self::real(|j| a.re[j] * a.re[j])
            }
            Operator::Add => Self::complex(|j| a.at(j) + b.at(j)),
            Operator::Subtract => Self::complex(|j| a.at(j) - b.at(j)),
            _ => Self::complex(|j| operator.apply(a.at(j), b.at(j))),
        }
    }
}

impl Program {
    /// Writes the value of a program in z, x and y at each of the `points` into `values`.
    pub fn evaluate_many(&self, points: &[Complex64], values: &mut [Complex64]) {
        for (points, values) in points.chunks(BLOCK).zip(values.chunks_mut(BLOCK)) {
            let point = |j: usize| points[j.min(points.len() - 1)];
            let column = self.fold(|node: Node<&Column>| match node {
                Node::Constant(value) if value.im.to_bits() == 0 => Column::real(|_| value.re),
                Node::Constant(value) => Column::complex(|_| value),
                Node::Variable(0) => Column::complex(point),
                Node::Variable(1) => Column::real(|j| point(j).re),
                Node::Variable(_) => Column::real(|j| point(j).im),
                Node::Binary(operator, a, b) => Column::binary(operator, a, b),
                Node::Call(function, a) => Column::complex(|j| function.value(a.at(j))),
            });
            values.iter_mut().enumerate().for_each(|(j, value)| *value = column.at(j));
        }
    }
}
