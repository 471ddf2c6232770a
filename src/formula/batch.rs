//! The values of a formula at many points at once.
//!
//! Most subexpressions are real, and their columns of values are then computed by vector instructions.
//! Each value is the same as at a single point.

use super::functions::Function;
use super::operator::Operator;
use super::program::{FormulaNode, Program};
use crate::Complex64;
use crate::numeric::bits::{are_plus_zero, is_plus_zero};
use crate::numeric::modulus;

/// Points that are evaluated together. Their values stay in the first cache.
const BLOCK: usize = 32;

/// The values of one subexpression.
#[derive(Clone)]
struct Register {
    re: [f64; BLOCK],
    /// They mean nothing if it is real.
    im: [f64; BLOCK],
    is_real: bool,
}

impl Register {
    fn constant(value: Complex64) -> Self {
        Self { re: [value.re; BLOCK], im: [value.im; BLOCK], is_real: is_plus_zero(value.im) }
    }

    #[inline(always)]
    fn set_real(&mut self, value: impl Fn(usize) -> f64) {
        self.re.iter_mut().enumerate().for_each(|(j, re)| *re = value(j));
        self.is_real = true;
    }

    #[inline(always)]
    fn set_complex(&mut self, value: impl Fn(usize) -> Complex64) {
        for j in 0..BLOCK {
            Complex64 { re: self.re[j], im: self.im[j] } = value(j);
        }
        self.is_real = are_plus_zero(&self.im);
    }

    #[inline(always)]
    fn at(&self, j: usize) -> Complex64 {
        Complex64::new(self.re[j], if self.is_real { 0.0 } else { self.im[j] })
    }

    #[inline(always)]
    fn set_binary(&mut self, operator: Operator, a: &Self, b: &Self) {
        let are_real = a.is_real && b.is_real;
        match operator {
            Operator::Add if are_real => self.set_real(|j| a.re[j] + b.re[j]),
            Operator::Subtract if are_real => self.set_real(|j| a.re[j] - b.re[j]),
            Operator::Multiply if are_real => self.set_real(|j| a.re[j] * b.re[j]),
            Operator::Divide if are_real => self.set_real(|j| a.re[j] / b.re[j]),
            Operator::Power
                if are_real && b.re.iter().fold(true, |all, &power| all & (power == 2.0)) =>
            {
                self.set_real(|j| a.re[j] * a.re[j]);
            }
            Operator::Hypot if are_real => {
                self.set_real(|j| modulus(Complex64::new(a.re[j], b.re[j])))
            }
            Operator::Add => self.set_complex(|j| a.at(j) + b.at(j)),
            Operator::Subtract => self.set_complex(|j| a.at(j) - b.at(j)),
            _ => self.set_complex(|j| operator.apply(a.at(j), b.at(j))),
        }
    }

    #[inline(always)]
    fn set_call(&mut self, function: &Function, a: &Self) {
        if a.is_real {
            self.set_real(|j| (function.real)(a.re[j]));
        }
        if !a.is_real || self.re.iter().fold(false, |any, re| any | re.is_nan()) {
            self.set_complex(|j| function.value(a.at(j)));
        }
    }
}

impl Program {
    /// Writes the value of a program in z, x and y at each of the `points` into `values`.
    pub fn evaluate_many(&self, points: &[Complex64], values: &mut [Complex64]) {
        let register = |place: usize| Register::constant(self.constant(place).unwrap_or_default());
        let mut registers: Vec<Register> = (0..self.nodes.len()).map(register).collect();
        crate::numeric::linalg::on_vectors(
            #[inline(always)]
            || {
                for (points, values) in points.chunks(BLOCK).zip(values.chunks_mut(BLOCK)) {
                    let mut block = [points[0]; BLOCK];
                    block[..points.len()].copy_from_slice(points);
                    self.evaluate_block(&block, &mut registers);
                    let whole = &registers[registers.len() - 1];
                    values.iter_mut().enumerate().for_each(|(j, value)| *value = whole.at(j));
                }
            },
        );
    }

    /// Like [`fold`](Self::fold), but each node keeps its register, so that none is moved or made again.
    #[inline(always)]
    fn evaluate_block(&self, points: &[Complex64; BLOCK], registers: &mut [Register]) {
        for (place, node) in self.nodes.iter().enumerate() {
            let (known, rest) = registers.split_at_mut(place);
            match *node {
                FormulaNode::Constant(_) => {}
                FormulaNode::Variable(0) => rest[0].set_complex(|j| points[j]),
                FormulaNode::Variable(1) => rest[0].set_real(|j| points[j].re),
                FormulaNode::Variable(_) => rest[0].set_real(|j| points[j].im),
                FormulaNode::Binary(operator, a, b) => {
                    rest[0].set_binary(operator, &known[a], &known[b])
                }
                FormulaNode::Call(function, a) => rest[0].set_call(function, &known[a]),
            }
        }
    }
}
