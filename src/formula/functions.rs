//! The functions that a formula may call: their values and derivatives, at points and on rectangles.

use super::smoothness::Family;
use super::{inverse, special};
use crate::Complex64;
use crate::numeric::interval::{Interval, Rectangle};
use crate::numeric::{ONE, ZERO, modulus};
use errorfunctions::ComplexErrorFunctions;
use std::f64::consts::{FRAC_2_SQRT_PI, LN_2, LN_10};

/// An imaginary part this small, relative to the real part, is rounding.
const NEARLY_REAL: f64 = 1e-14;

pub(super) struct Function {
    pub name: &'static str,
    pub family: Family,
    /// The value on the real axis, or NaN where that is not real.
    pub real: fn(f64) -> f64,
    complex: fn(Complex64) -> Complex64,
    /// The rate of change of the value at z when z changes at the rate dz.
    #[cfg_attr(
        not(any(feature = "plugins", test)),
        expect(dead_code, reason = "only YAML curves are differentiated")
    )]
    pub change: fn(z: Complex64, dz: Complex64) -> Complex64,
    pub enclose: fn(Rectangle) -> Rectangle,
    /// Encloses `change`, on a rectangle where the function has no break.
    pub enclose_change: fn(z: Rectangle, dz: Rectangle) -> Rectangle,
}

impl Function {
    /// Whether it has values only on the real axis.
    pub fn needs_real_argument(&self) -> bool {
        matches!(self.family, Family::Step | Family::Staircase | Family::Gamma)
    }

    /// Whether it is a step function, which may [mask](super::operator::Operator::Mask) other factors.
    pub fn is_step(&self) -> bool {
        self.family == Family::Step
    }

    /// Whether it is constant on the real axis but for its jumps.
    pub fn jumps(&self) -> bool {
        matches!(self.family, Family::Step | Family::Staircase) || self.name == "sign"
    }

    /// Its name, if its enclosures are no proof, since they rest on another crate's values.
    pub fn unproved(&self) -> Option<&'static str> {
        ["erfc", "gamma"].contains(&self.name).then_some(self.name)
    }

    /// The principal value, whose imaginary part is exactly 0 where the function is real.
    pub fn value(&self, z: Complex64) -> Complex64 {
        let real = if z.im == 0.0 { (self.real)(z.re) } else { f64::NAN };
        if real.is_nan() { (self.complex)(above_cuts(z)) } else { real.into() }
    }
}

impl std::fmt::Debug for Function {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.name)
    }
}

impl PartialEq for Function {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

/// `z` with 0 for an imaginary part of −0, which would count as below a cut along the real axis.
fn above_cuts(z: Complex64) -> Complex64 {
    Complex64::new(z.re, z.im + 0.0)
}

/// The real number `z`, or NaN if it is not one.
pub(super) fn as_real(z: Complex64) -> f64 {
    if z.im.abs() <= NEARLY_REAL * z.re.abs() { z.re } else { f64::NAN }
}

/// a·b. The product of real numbers is real even if one is infinite.
pub(super) fn multiply(a: Complex64, b: Complex64) -> Complex64 {
    if a.im == 0.0 && b.im == 0.0 { (a.re * b.re).into() } else { a * b }
}

/// a/b, also where |b|² would overflow or underflow.
pub(super) fn divide(a: Complex64, b: Complex64) -> Complex64 {
    if a.im == 0.0 && b.im == 0.0 {
        (a.re / b.re).into()
    } else if b.im == 0.0 {
        a / b.re
    } else if [a, b].iter().all(|z| (1e-100..1e100).contains(&z.l1_norm())) {
        a / b
    } else {
        let scaled =
            |z: Complex64, by: i32| Complex64::new(libm::scalbn(z.re, by), libm::scalbn(z.im, by));
        let [above, below] = [a, b].map(|z| libm::frexp(z.re.abs().max(z.im.abs())).1);
        scaled(scaled(a, -above) / scaled(b, -below), above - below)
    }
}

/// The principal value of aᵇ, by multiplication when b is a whole number.
pub(super) fn power(a: Complex64, b: Complex64) -> Complex64 {
    let whole = b.re as i32;
    if b == Complex64::from(2.0) {
        multiply(a, a)
    } else if b.im == 0.0 && b.re == f64::from(whole) {
        if a.im == 0.0 {
            return a.re.powi(whole).into();
        }
        match a.powu(whole.unsigned_abs()) {
            raised if whole >= 0 => raised,
            raised if raised.l1_norm().is_normal() => divide(ONE, raised),
            _ => divide(ONE, a).powu(whole.unsigned_abs()),
        }
    } else if a.im == 0.0 && b.im == 0.0 && a.re >= 0.0 {
        a.re.powf(b.re).into()
    } else if a == ZERO && b.re > 0.0 {
        ZERO
    } else {
        (b * above_cuts(a).ln()).exp()
    }
}

/// tanh z in a form that neither overflows far from the imaginary axis nor cancels near a pole.
fn tanh(z: Complex64) -> Complex64 {
    if z.re.abs() > 20.0 { z.re.signum().into() } else { divide(z.sinh(), z.cosh()) }
}

fn tan(z: Complex64) -> Complex64 {
    let turned = tanh(Complex64::new(-z.im, z.re));
    Complex64::new(turned.im, 0.0 - turned.re)
}

fn sign(x: f64) -> f64 {
    if x == 0.0 { 0.0 } else { x.signum() }
}

fn step(x: f64) -> f64 {
    (1.0 + sign(x)) / 2.0
}

/// 1 if the number `x` passes the `test`, and 0 if it fails.
fn indicator(x: f64, test: fn(&f64, &f64) -> bool) -> f64 {
    if x.is_nan() { x } else { u8::from(test(&x, &0.0)).into() }
}

/// The image of the real parts under a step function that never falls.
fn rising(z: Rectangle, function: impl Fn(f64) -> f64) -> Rectangle {
    Interval::new(function(z.re.low), function(z.re.high)).into()
}

/// Each row has the name, the family and the real function; then the complex value and its change; then
/// the same two on rectangles.
macro_rules! functions {
    (|$z:ident, $dz:ident| $(
        $name:literal, $family:ident, $real:expr;
        $value:expr => $change:expr;
        $enclose:expr => $enclose_change:expr;
    )*) => {
        #[allow(unused_variables, reason = "not every derivative needs both arguments")]
        pub(super) static FUNCTIONS: &[Function] = &[$(Function {
            name: $name,
            family: Family::$family,
            real: $real,
            complex: |$z| $value,
            change: |$z, $dz| $change,
            enclose: |$z| $enclose,
            enclose_change: |$z, $dz| $enclose_change,
        }),*];
    };
}

functions! {
    |z, dz|
    "exp", Exponential, f64::exp;
        z.exp() => dz * z.exp();
        z.exp() => dz * z.exp();
    "log", Logarithm, f64::ln;
        z.ln() => dz / z;
        z.ln() => dz / z;
    "log10", Logarithm, f64::log10;
        z.ln() / LN_10 => dz / (z * LN_10);
        z.ln() / Interval::LN_10 => dz / (z * Interval::LN_10);
    "log2", Logarithm, f64::log2;
        z.ln() / LN_2 => dz / (z * LN_2);
        z.ln() / Interval::LN_2 => dz / (z * Interval::LN_2);
    "sqrt", Logarithm, f64::sqrt;
        z.sqrt() => dz / (z.sqrt() * 2.0);
        z.sqrt() => dz / (z.sqrt() * 2.0);
    "sin", Wave, f64::sin;
        z.sin() => dz * z.cos();
        z.sin() => dz * z.cos();
    "cos", Wave, f64::cos;
        z.cos() => -dz * z.sin();
        z.cos() => -dz * z.sin();
    "tan", OverCosine, f64::tan;
        tan(z) => dz * (tan(z).powi(2) + 1.0);
        z.tan() => dz / z.cos().square();
    "cot", OverSine, |x| x.tan().recip();
        divide(ONE, tan(z)) => -dz / z.sin().powi(2);
        z.cot() => -dz / z.sin().square();
    "sec", OverCosine, |x| x.cos().recip();
        divide(ONE, z.cos()) => dz * tan(z) / z.cos();
        z.cos().recip() => dz * z.tan() / z.cos();
    "csc", OverSine, |x| x.sin().recip();
        divide(ONE, z.sin()) => -dz * z.cos() / z.sin().powi(2);
        z.sin().recip() => -dz * z.cos() / z.sin().square();
    "sinh", Hyperbolic, f64::sinh;
        z.sinh() => dz * z.cosh();
        z.sinh() => dz * z.cosh();
    "cosh", Hyperbolic, f64::cosh;
        z.cosh() => dz * z.sinh();
        z.cosh() => dz * z.sinh();
    "tanh", Tanh, f64::tanh;
        tanh(z) => dz * (1.0 - tanh(z).powi(2));
        z.tanh() => dz / z.cosh().square();
    "asin", Arcsine, f64::asin;
        inverse::asin(z) => dz / (1.0 - z * z).sqrt();
        z.asin() => dz / (Rectangle::ONE - z.square()).sqrt();
    "acos", Arcsine, f64::acos;
        inverse::acos(z) => -dz / (1.0 - z * z).sqrt();
        z.acos() => -dz / (Rectangle::ONE - z.square()).sqrt();
    "atan", Arctangent, f64::atan;
        inverse::atan(z) => dz / (1.0 + z * z);
        z.atan() => dz / (z.square() + 1.0);
    "asinh", Arctangent, libm::asinh;
        inverse::asinh(z) => dz / (1.0 + z * z).sqrt();
        z.asinh() => dz / (z.square() + 1.0).sqrt();
    "acosh", Arccosh, |x| if x >= 1.0 { libm::acosh(x) } else { f64::NAN };
        inverse::acosh(z) => dz / ((z - 1.0).sqrt() * (z + 1.0).sqrt());
        z.acosh() => dz / ((z - 1.0).sqrt() * (z + 1.0).sqrt());
    "atanh", Arcsine, libm::atanh;
        inverse::atanh(z) => dz / (1.0 - z * z);
        z.atanh() => dz / (Rectangle::ONE - z.square());
    "erf", Erf, libm::erf;
        special::finite(z.erf()) => dz * (-z * z).exp() * FRAC_2_SQRT_PI;
        z.erf() => dz * (-z.square()).exp() * Interval::TWO_OVER_ROOT_PI;
    "erfc", Erf, libm::erfc;
        special::finite(z.erfc()) => -dz * (-z * z).exp() * FRAC_2_SQRT_PI;
        special::enclose_erfc(z) => -dz * (-z.square()).exp() * Interval::TWO_OVER_ROOT_PI;
    "expm1", Exponential, f64::exp_m1;
        special::expm1(z) => dz * z.exp();
        z.exp_m1() => dz * z.exp();
    "log1p", Log1p, f64::ln_1p;
        special::log1p(z) => dz / (z + 1.0);
        z.ln_1p() => dz / (z + 1.0);
    "gamma", Gamma, libm::tgamma;
        libm::tgamma(as_real(z)).into() => dz * libm::tgamma(as_real(z)) * special::digamma(z.re);
        special::enclose_gamma(z.re).into() => dz * special::enclose_gamma(z.re) * special::enclose_digamma(z.re);
    "conj", Linear, |x| x;
        Complex64::new(z.re, 0.0 - z.im) => dz.conj();
        z.conj() => dz.conj();
    "re", Linear, |x| x;
        z.re.into() => dz.re.into();
        z.re.into() => dz.re.into();
    "im", Linear, |_| 0.0;
        z.im.into() => dz.im.into();
        z.im.into() => dz.im.into();
    "abs", Kink, f64::abs;
        modulus(z).into() => if z == ZERO { ZERO } else { ((z.conj() * dz).re / z.norm()).into() };
        z.abs().into() => (z.sign().conj() * dz).re.into();
    "arg", Logarithm, |x| 0.0_f64.atan2(x + 0.0);
        z.arg().into() => (dz / z).im.into();
        z.arg().into() => (dz / z).im.into();
    "sign", Kink, sign;
        z / modulus(z) => z / z.norm() * Complex64::new(0.0, (dz / z).im);
        z.sign() => z.sign().times_i() * (dz / z).im;
    "step", Step, step;
        step(as_real(z)).into() => ZERO;
        ((z.re.sign() + 1.0) * 0.5).intersection(Interval::new(0.0, 1.0)).into() => Rectangle::ZERO;
    "floor", Staircase, f64::floor;
        as_real(z).floor().into() => ZERO;
        rising(z, f64::floor) => Rectangle::ZERO;
    // The parser makes a comparison of these two, and no name can spell them.
    "0 <", Step, |x| indicator(x, f64::gt);
        indicator(as_real(z), f64::gt).into() => ZERO;
        rising(z, |x| indicator(x, f64::gt)) => Rectangle::ZERO;
    "0 <=", Step, |x| indicator(x, f64::ge);
        indicator(as_real(z), f64::ge).into() => ZERO;
        rising(z, |x| indicator(x, f64::ge)) => Rectangle::ZERO;
}

/// Other names that people type, with ours.
pub(super) const ALIASES: [(&str, &str); 10] = [
    ("ln", "log"),
    ("real", "re"),
    ("Re", "re"),
    ("imag", "im"),
    ("Im", "im"),
    ("arcsin", "asin"),
    ("arccos", "acos"),
    ("arctan", "atan"),
    ("sgn", "sign"),
    ("heaviside", "step"),
];

pub(super) fn named(name: &str) -> Option<&'static Function> {
    let name = ALIASES.iter().find(|(alias, _)| *alias == name).map_or(name, |(_, ours)| ours);
    FUNCTIONS.iter().find(|function| function.name == name)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_derivative_matches_a_difference_quotient() {
        let step = 1e-6;
        for function in FUNCTIONS {
            let height = if function.needs_real_argument() { 0.0 } else { 1.0 };
            let dz = Complex64::new(0.6, -0.8 * height);
            for z in [Complex64::new(0.4, 0.3 * height), Complex64::new(-1.7, 0.9 * height)] {
                let quotient =
                    (function.value(z + dz * step) - function.value(z - dz * step)) / (2.0 * step);
                assert!((quotient - (function.change)(z, dz)).norm() < 1e-8, "{function:?} at {z}");
                let enclosed = (function.enclose_change)(z.into(), dz.into());
                assert!((quotient - enclosed.middle()).norm() < 1e-8, "{function:?} on {z}");
            }
        }
    }
}
