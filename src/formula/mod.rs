//! Expressions as users type them.

mod decompose;
mod functions;
mod parse;
mod polynomial;
mod program;

pub(crate) use decompose::Term;
pub(crate) use polynomial::Polynomial;
pub(crate) use program::Program;

use crate::{Complex64, Frame, Result};

/// A formula in z = x + iy, such as `exp(z)/(1.6-z)` or `x^2 + y^2`.
///
/// It has `+ - * / ^` (or `**`), the constants `i`, `pi` and `e`, and the functions `exp log ln log10
/// log2 sqrt sin cos tan cot sec csc sinh cosh tanh asin acos atan asinh acosh atanh conj re im abs arg`,
/// on their principal branches.
///
/// ```
/// use aaa_cubature::{Complex64, Formula};
///
/// let formula: Formula = "-z^2 + 2i*x".parse()?;
/// assert_eq!(formula.evaluate(3.0.into()), Complex64::new(-9.0, 6.0));
/// # Ok::<(), aaa_cubature::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Formula {
    program: Program,
}

impl std::str::FromStr for Formula {
    type Err = crate::Error;

    fn from_str(text: &str) -> Result<Self> {
        Ok(Self { program: Program::parse(text, &Self::VARIABLES)? })
    }
}

impl Formula {
    /// The variables of a formula, which come first in every program of a point.
    pub(crate) const VARIABLES: [&str; 3] = ["z", "x", "y"];

    /// The formula's value at `z`.
    pub fn evaluate(&self, z: Complex64) -> Complex64 {
        self.program.at(z)
    }

    /// The formula as a sum of polynomial weights times analytic or conjugate-analytic factors.
    /// A polynomial in z alone counts as an analytic factor unless `expand` is set.
    pub(crate) fn terms(&self, frame: Frame, expand: bool) -> Result<Vec<Term>> {
        decompose::terms(&self.program, frame, expand)
    }
}

/// The value of a formula without variables, such as `0.5+0.2i` or `pi/4`.
pub(crate) fn constant(text: &str) -> Result<Complex64> {
    let value = Program::parse(text, &[])?.evaluate(&[]);
    ensure!(value.is_finite(), Invalid, "`{text}` is not a finite number");
    Ok(value)
}
