//! A polynomial formula as it was written, in real sums and products.
//!
//! Nothing is expanded, so nothing cancels that does not cancel in the formula itself. The steps can be
//! taken in any kind of number: on vectors, in double-double, or with a bound on their rounding.

use super::constant::{Coefficient, Constant};
use super::operator::Operator;
use super::program::{FormulaNode, Program};
use std::ops::{Add, Mul, Sub};

/// A kind of real number in which a polynomial can be evaluated.
pub(crate) trait Real:
    Copy + From<Coefficient> + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self>
{
}

impl<T: Copy + From<Coefficient> + Add<Output = T> + Sub<Output = T> + Mul<Output = T>> Real for T {}

/// Its operands are the places of earlier steps.
#[derive(Clone, Copy)]
enum RealStep {
    X,
    Y,
    Constant(Coefficient),
    Add(usize, usize),
    Subtract(usize, usize),
    Multiply(usize, usize),
}

/// The place of a real step, or `None` for 0.
type StepPlace = Option<usize>;

/// A complex polynomial.
#[derive(Clone, Copy)]
struct ComplexPolynomial {
    re: StepPlace,
    im: StepPlace,
    degree: u32,
}

/// What a subexpression is.
enum Meaning {
    Constant(Constant),
    Polynomial(ComplexPolynomial),
    /// The square root of this polynomial, as `abs` and `hypot` give.
    Root(ComplexPolynomial),
}

/// A polynomial in x and y.
pub(crate) struct Arithmetic {
    steps: Vec<RealStep>,
    whole: ComplexPolynomial,
}

impl Program {
    /// A [simplified](Self::simplified) program in z, x and y as a polynomial, if it is written as one.
    pub fn arithmetic(&self) -> Option<Arithmetic> {
        let mut compiler = Compiler { steps: vec![RealStep::X, RealStep::Y] };
        let whole = self.try_fold(|node| compiler.meaning(node).ok_or(())).ok()?;
        let whole = compiler.polynomial(&whole)?;
        Some(Arithmetic { steps: compiler.steps, whole })
    }
}

impl Arithmetic {
    /// A bound on the total degree.
    pub fn degree(&self) -> u32 {
        self.whole.degree
    }

    /// The number of steps, to which the cost of a value is proportional.
    pub fn size(&self) -> usize {
        self.steps.len()
    }

    /// The same polynomial with each constant replaced by what `change` makes of it.
    pub fn with_coefficients(&self, mut change: impl FnMut(Coefficient) -> Coefficient) -> Self {
        let changed = |&step: &RealStep| match step {
            RealStep::Constant(coefficient) => RealStep::Constant(change(coefficient)),
            _ => step,
        };
        Self { steps: self.steps.iter().map(changed).collect(), whole: self.whole }
    }

    /// The real and the imaginary part at (`x`, `y`). `known` is room for the steps' values.
    #[inline(always)]
    pub fn evaluate<T: Real>(&self, x: T, y: T, known: &mut Vec<T>) -> [T; 2] {
        if known.len() < self.steps.len() {
            known.resize(self.steps.len(), x);
        }
        for (place, step) in self.steps.iter().enumerate() {
            known[place] = match *step {
                RealStep::X => x,
                RealStep::Y => y,
                RealStep::Constant(value) => value.into(),
                RealStep::Add(a, b) => known[a] + known[b],
                RealStep::Subtract(a, b) => known[a] - known[b],
                RealStep::Multiply(a, b) => known[a] * known[b],
            };
        }
        let value = |part: StepPlace| match part {
            Some(place) => known[place],
            None => Coefficient::ZERO.into(),
        };
        [value(self.whole.re), value(self.whole.im)]
    }
}

struct Compiler {
    /// They start with x and y.
    steps: Vec<RealStep>,
}

impl Compiler {
    fn push(&mut self, step: RealStep) -> StepPlace {
        self.steps.push(step);
        Some(self.steps.len() - 1)
    }

    fn add(&mut self, a: StepPlace, b: StepPlace) -> StepPlace {
        a.zip(b).map_or(a.or(b), |(a, b)| self.push(RealStep::Add(a, b)))
    }

    fn subtract(&mut self, a: StepPlace, b: StepPlace) -> StepPlace {
        let Some(b) = b else { return a };
        let a = a.or_else(|| self.push(RealStep::Constant(Coefficient::ZERO)))?;
        self.push(RealStep::Subtract(a, b))
    }

    fn multiply(&mut self, a: StepPlace, b: StepPlace) -> StepPlace {
        self.push(RealStep::Multiply(a?, b?))
    }

    fn constant(&mut self, constant: Constant) -> ComplexPolynomial {
        let [re, im] = constant.coefficients().map(|part| {
            if part.value.0 == 0.0 && part.error == 0.0 {
                None
            } else {
                self.push(RealStep::Constant(part))
            }
        });
        ComplexPolynomial { re, im, degree: 0 }
    }

    fn product(&mut self, a: ComplexPolynomial, b: ComplexPolynomial) -> ComplexPolynomial {
        let [re_re, im_im, re_im, im_re] = [(a.re, b.re), (a.im, b.im), (a.re, b.im), (a.im, b.re)]
            .map(|(a, b)| self.multiply(a, b));
        let degree = a.degree.saturating_add(b.degree);
        ComplexPolynomial { re: self.subtract(re_re, im_im), im: self.add(re_im, im_re), degree }
    }

    fn power(&mut self, base: ComplexPolynomial, exponent: u32) -> ComplexPolynomial {
        match exponent {
            0 => self.constant(1.0.into()),
            1 => base,
            _ => {
                let half = self.power(base, exponent / 2);
                let square = self.product(half, half);
                if exponent % 2 == 1 { self.product(square, base) } else { square }
            }
        }
    }

    /// The root of the sum of the squared moduli of `parts`.
    fn length(&mut self, parts: &[ComplexPolynomial]) -> Meaning {
        let mut sum = None;
        for place in parts.iter().flat_map(|part| [part.re, part.im]) {
            let square = self.multiply(place, place);
            sum = self.add(sum, square);
        }
        let degree = parts.iter().map(|part| part.degree.saturating_mul(2)).max().unwrap_or(0);
        Meaning::Root(ComplexPolynomial { re: sum, im: None, degree })
    }

    fn polynomial(&mut self, meaning: &Meaning) -> Option<ComplexPolynomial> {
        match *meaning {
            Meaning::Constant(value) => Some(self.constant(value)),
            Meaning::Polynomial(part) => Some(part),
            Meaning::Root(_) => None,
        }
    }

    fn meaning(&mut self, node: FormulaNode<&Meaning>) -> Option<Meaning> {
        let [x, y] = [Some(0), Some(1)];
        let part = match node {
            FormulaNode::Constant(value) => return Some(Meaning::Constant(value)),
            FormulaNode::Variable(k) => {
                let (re, im) = [(x, y), (x, None), (y, None)][k];
                ComplexPolynomial { re, im, degree: 1 }
            }
            FormulaNode::Call(function, a) => {
                let a = self.polynomial(a)?;
                match function.name {
                    "re" => ComplexPolynomial { im: None, ..a },
                    "im" => ComplexPolynomial { re: a.im, im: None, ..a },
                    "conj" => ComplexPolynomial { im: self.subtract(None, a.im), ..a },
                    "abs" => return Some(self.length(&[a])),
                    _ => return None,
                }
            }
            FormulaNode::Binary(Operator::Power, base, &Meaning::Constant(exponent)) => {
                let exponent = exponent.exact()?;
                let whole =
                    Some(exponent.re as u32).filter(|&n| exponent == f64::from(n).into())?;
                match base {
                    &Meaning::Root(square) if whole % 2 == 0 => self.power(square, whole / 2),
                    _ => self.polynomial(base).map(|base| self.power(base, whole))?,
                }
            }
            FormulaNode::Binary(Operator::Divide, a, &Meaning::Constant(divisor)) => {
                let reciprocal = Constant::binary(Operator::Divide, 1.0.into(), divisor);
                let (a, reciprocal) = (self.polynomial(a)?, self.constant(reciprocal));
                self.product(a, reciprocal)
            }
            FormulaNode::Binary(operator, a, b) => {
                let (a, b) = (self.polynomial(a)?, self.polynomial(b)?);
                let degree = a.degree.max(b.degree);
                match operator {
                    Operator::Add => ComplexPolynomial {
                        re: self.add(a.re, b.re),
                        im: self.add(a.im, b.im),
                        degree,
                    },
                    Operator::Subtract => ComplexPolynomial {
                        re: self.subtract(a.re, b.re),
                        im: self.subtract(a.im, b.im),
                        degree,
                    },
                    Operator::Multiply => self.product(a, b),
                    Operator::Hypot => return Some(self.length(&[a, b])),
                    _ => return None,
                }
            }
        };
        Some(Meaning::Polynomial(part))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Complex64, Formula};
    use qd::Quad;

    impl From<Coefficient> for Quad {
        fn from(coefficient: Coefficient) -> Self {
            coefficient.value
        }
    }

    fn arithmetic(text: &str) -> Option<Arithmetic> {
        text.parse::<Formula>().unwrap().simplified().arithmetic()
    }

    #[test]
    fn a_polynomial_keeps_its_values_and_knows_its_degree() {
        let z = Complex64::new(0.7, -1.3);
        for (text, degree) in [
            ("0", 0),
            ("-x/3 + 2i", 1),
            ("z^5*conj(z)/(1+2i)", 6),
            ("abs(z-1)^4 - hypot(x, y*z)^2", 4),
            ("re(z^3)*im(z)*(x-y)^0", 4),
        ] {
            let polynomial = arithmetic(text).unwrap();
            let [re, im] = polynomial.evaluate(Quad::from(z.re), z.im.into(), &mut vec![]);
            let wanted = text.parse::<Formula>().unwrap().evaluate(z);
            assert!((Complex64::new(re.0, im.0) - wanted).norm() < 1e-14, "{text}");
            assert_eq!(polynomial.degree(), degree, "{text}");
        }
    }

    #[test]
    fn nothing_else_passes_for_one() {
        for text in
            ["abs(x)", "abs(z)^3", "1/x", "x^-1", "x^0.5", "2^x", "x^i", "exp(x)", "x^(0.1*20)"]
        {
            assert!(arithmetic(text).is_none(), "{text}");
        }
    }
}
