//! A parsed formula in postfix order, and its evaluation with or without a derivative.

use super::functions::{Function, divide, power};
use crate::Complex64;
use crate::number::{ONE, ZERO};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
}

impl Operator {
    pub fn apply(self, a: Complex64, b: Complex64) -> Complex64 {
        match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide => divide(a, b),
            Self::Power => power(a, b),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Step {
    Constant(Complex64),
    Variable(usize),
    Binary(Operator),
    Call(&'static Function),
}

/// Steps of a stack machine. Being flat, it needs no recursion however long the formula is.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Program {
    pub(super) steps: Vec<Step>,
}

impl Program {
    pub(super) fn run<T>(
        &self,
        leaf: impl Fn(Step) -> T,
        binary: impl Fn(Operator, T, T) -> T,
        call: impl Fn(&'static Function, T) -> T,
    ) -> T {
        let (mut top, mut below) = (leaf(self.steps[0]), Vec::new());
        for &step in &self.steps[1..] {
            top = match step {
                Step::Binary(operator) => binary(
                    operator,
                    below.pop().expect("the parser emits two operands before an operator"),
                    top,
                ),
                Step::Call(function) => call(function, top),
                _ => {
                    below.push(top);
                    leaf(step)
                }
            };
        }
        top
    }

    pub fn evaluate(&self, variables: &[Complex64]) -> Complex64 {
        self.run(
            |step| leaf_value(step, variables),
            Operator::apply,
            |function, z| (function.value)(z),
        )
    }

    /// The value of a program in the variables z, x and y.
    pub fn at(&self, z: Complex64) -> Complex64 {
        self.evaluate(&[z, z.re.into(), z.im.into()])
    }

    /// The value and its derivative by the real first variable, by forward differentiation.
    #[cfg(feature = "plugins")]
    pub fn with_derivative(&self, t: f64) -> (Complex64, Complex64) {
        let binary = |operator: Operator,
                      (a, da): (Complex64, Complex64),
                      (b, db): (Complex64, Complex64)| {
            let value = operator.apply(a, b);
            let change = match operator {
                Operator::Add | Operator::Subtract => operator.apply(da, db),
                Operator::Multiply => da * b + a * db,
                Operator::Divide => divide(da - value * db, b),
                // Each part only where it acts: log a is infinite at 0, and so may aᵇ⁻¹ be.
                Operator::Power => {
                    let by_base =
                        if da == ZERO || b == ZERO { ZERO } else { b * power(a, b - 1.0) * da };
                    by_base + if db == ZERO { ZERO } else { value * a.ln() * db }
                }
            };
            (value, change)
        };
        let leaf = |step| {
            (leaf_value(step, &[t.into()]), if step == Step::Variable(0) { ONE } else { ZERO })
        };
        self.run(leaf, binary, |function, (z, dz)| {
            ((function.value)(z), if dz == ZERO { ZERO } else { (function.change)(z, dz) })
        })
    }

    /// The program with `values` put in for its variables from number `first` on.
    #[cfg(feature = "plugins")]
    pub fn bind(&self, first: usize, values: &[Complex64]) -> Self {
        let bound = |&step: &Step| match step {
            Step::Variable(k) if k >= first => Step::Constant(values[k - first]),
            _ => step,
        };
        Self { steps: self.steps.iter().map(bound).collect() }
    }

    /// The program `self` `operator` `other`.
    pub(super) fn combined(&self, operator: Operator, other: &Self) -> Self {
        Self { steps: [&self.steps[..], &other.steps, &[Step::Binary(operator)]].concat() }
    }

    pub(crate) fn one() -> Self {
        Self { steps: vec![Step::Constant(ONE)] }
    }
}

fn leaf_value(step: Step, variables: &[Complex64]) -> Complex64 {
    match step {
        Step::Constant(value) => value,
        Step::Variable(k) => variables[k],
        Step::Binary(_) | Step::Call(_) => ZERO,
    }
}
