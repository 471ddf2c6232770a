//! Expressions as users type them.

mod arithmetic;
mod batch;
mod bessel;
mod constant;
mod continued;
mod decompose;
mod functions;
mod inverse;
mod metric;
mod nonlinearity;
mod operator;
mod parametric;
mod parse;
mod polynomial;
mod program;
mod quadratic;
mod radial;
mod recentre;
mod rounding;
mod smoothness;
mod special;
mod steepness;

pub(crate) use arithmetic::Arithmetic;
pub(crate) use constant::Coefficient;
pub(crate) use decompose::Term;
pub(crate) use metric::Metric;
pub(crate) use nonlinearity::Nonlinearity;
pub(crate) use parametric::Parametric;
pub(crate) use polynomial::Polynomial;
pub(crate) use program::{ENCLOSURE_COST, Program};
pub(crate) use radial::{PlacedKernel, Radial, RadialKernel};
pub(crate) use rounding::{KnownErrors, unbounded_rounding};
pub(crate) use smoothness::{Behaviour, Smoothness};

use crate::numeric::interval::{Computed, Rectangle};
use crate::{Complex64, Frame, Result};

/// A formula in z = x + iy, such as `exp(z)/(1.6-z)` or `x^2 + y^2`.
///
/// It has `+ - * / ^` (or `**`), the constants `i`, `pi` and `e`, and the functions `exp log ln log10
/// log2 sqrt sin cos tan cot sec csc sinh cosh tanh asin acos atan asinh acosh atanh erf erfc expm1 log1p
/// gamma conj re im abs arg sign step floor min max pow atan2 hypot`, on their principal branches. `besselj
/// bessely besseli besselk` take the order first. A comparison, by `< <= > >=`, is 1 where it holds and else 0.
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

impl From<Program> for Formula {
    fn from(program: Program) -> Self {
        Self { program }
    }
}

impl Formula {
    /// The variables of a formula, which come first in every program of a point.
    pub(crate) const VARIABLES: [&str; 3] = ["z", "x", "y"];

    /// The formula `text`, in which each of the `constants` may appear by its name.
    ///
    /// # Errors
    /// If it does not parse.
    pub fn with_constants(text: &str, constants: &[(&str, Complex64)]) -> Result<Self> {
        let (names, values): (Vec<&str>, Vec<Complex64>) = constants.iter().copied().unzip();
        Ok(Parametric::parse(text, &names)?.at(&values))
    }

    /// One of our own formulas, in which c stands for the `center`.
    pub(crate) fn about(text: &'static str, center: Complex64) -> Self {
        Self::with_constants(text, &[("c", center)]).expect("our own formulas parse")
    }

    /// The same for offsets z from an `origin`, which is called o.
    pub(crate) fn about_offset(text: &str, center: Computed, origin: Complex64) -> Self {
        Parametric::parse(text, &["c", "o"])
            .expect("our own formulas parse")
            .at(&[center, origin.into()])
    }

    /// A `profile`, which is a program of one variable, of the distance from `center`.
    #[cfg(feature = "plugins")]
    pub(crate) fn of_distance(profile: &Program, center: Complex64) -> Self {
        profile.after(&Self::about("abs(z - c)", center).program).into()
    }

    /// A formula with a jump on each circle about `center` that has one of the `radii`, if there are any.
    pub(crate) fn steps_about(center: Complex64, radii: &[f64]) -> Option<Self> {
        let step = |&radius: &f64| {
            let constants = [("c", center), ("r", radius.into())];
            Self::with_constants("step(abs(z - c) - r)", &constants)
                .expect("our own formulas parse")
        };
        radii.iter().map(step).reduce(|a, b| a.times(&b))
    }

    /// The formula's value at `z`.
    pub fn evaluate(&self, z: Complex64) -> Complex64 {
        self.program.at(z)
    }

    /// The lower left and upper right corners of a rectangle that holds the values on the one between two `corners`.
    #[doc(hidden)]
    pub fn bounds_on(&self, corners: [Complex64; 2]) -> [Complex64; 2] {
        self.program.enclose_on(Rectangle::between(corners[0], corners[1])).corners()
    }

    /// The rounding error that integrals allow for in the value at `z`.
    #[doc(hidden)]
    pub fn rounding_at(&self, z: Complex64) -> f64 {
        self.program.rounding_at(z)
    }

    /// The product of two formulas.
    pub(crate) fn times(&self, other: &Self) -> Self {
        self.program.times(&other.program).into()
    }

    /// The formula with its constant parts worked out, those with named numbers too.
    pub(crate) fn folded(&self) -> Self {
        self.program.with_constants_folded().into()
    }

    /// Refuses a formula whose enclosures are no proof.
    pub(crate) fn check_provable(&self) -> Result<()> {
        self.program.check_provable()
    }

    /// As [`Program::trusted`].
    pub(crate) fn trusted(&self) -> Option<&'static str> {
        self.program.trusted()
    }

    /// Its [simplified](Program::simplified) program.
    pub(crate) fn simplified(&self) -> Program {
        self.program.simplified()
    }

    /// The formula as a sum of polynomial weights times analytic or conjugate-analytic factors.
    /// A polynomial in z alone counts as an analytic factor unless `expand` is set.
    pub(crate) fn terms(&self, frame: Frame, expand: bool) -> Result<Vec<Term>> {
        decompose::terms(&self.program, frame, expand)
    }
}

/// The value of a formula without variables, such as `0.5+0.2i` or `pi/4`.
pub(crate) fn constant(text: &str) -> Result<Computed> {
    Program::parse(text, &[])?.number().map_err(|cause| cause.within(format_args!("`{text}`")))
}
