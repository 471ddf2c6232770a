//! A parsed formula in postfix order, and its evaluation with or without a derivative.

use super::functions::Function;
use super::operator::Operator;
use crate::Complex64;
use crate::numeric::{ONE, ZERO};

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
        let mut top = leaf(self.steps[0]);
        let mut below = Vec::new();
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
            |function, z| function.value(z),
        )
    }

    /// The value of a program in the variables z, x and y.
    pub fn at(&self, z: Complex64) -> Complex64 {
        self.evaluate(&[z, z.re.into(), z.im.into()])
    }

    /// The value and its derivative by the real first variable, by forward differentiation.
    #[cfg(feature = "plugins")]
    pub fn with_derivative(&self, t: f64) -> (Complex64, Complex64) {
        let binary = |operator: Operator, a: (Complex64, Complex64), b: (Complex64, Complex64)| {
            (operator.apply(a.0, b.0), operator.change(a, b))
        };
        let leaf = |step| {
            (leaf_value(step, &[t.into()]), if step == Step::Variable(0) { ONE } else { ZERO })
        };
        self.run(leaf, binary, |function, (z, dz)| {
            (function.value(z), if dz == ZERO { ZERO } else { (function.change)(z, dz) })
        })
    }

    /// The program with `values` put in for its variables from number `first` on.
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

    /// The program with `inner` put in for its one variable.
    #[cfg(feature = "plugins")]
    pub(super) fn after(&self, inner: &Self) -> Self {
        let replaced = |step: &Step| match *step {
            Step::Variable(_) => inner.steps.clone(),
            step => vec![step],
        };
        Self { steps: self.steps.iter().flat_map(replaced).collect() }
    }

    /// The program `function`(`self`).
    pub(super) fn passed_to(&self, function: &'static Function) -> Self {
        Self { steps: [&self.steps[..], &[Step::Call(function)]].concat() }
    }

    pub(super) fn constant(value: Complex64) -> Self {
        Self { steps: vec![Step::Constant(value)] }
    }

    pub(crate) fn one() -> Self {
        Self::constant(ONE)
    }
}

fn leaf_value(step: Step, variables: &[Complex64]) -> Complex64 {
    match step {
        Step::Constant(value) => value,
        Step::Variable(k) => variables[k],
        Step::Binary(_) | Step::Call(_) => ZERO,
    }
}
