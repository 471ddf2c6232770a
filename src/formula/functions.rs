//! The functions that a formula may call, with their derivatives.

use crate::Complex64;
use crate::number::{ONE, ZERO};
use std::f64::consts::{LN_2, LN_10};

pub(super) struct Function {
    pub name: &'static str,
    pub value: fn(Complex64) -> Complex64,
    /// The rate of change of the value at z when z changes at the rate dz.
    #[cfg_attr(
        not(any(feature = "plugins", test)),
        expect(dead_code, reason = "only YAML curves are differentiated")
    )]
    pub change: fn(z: Complex64, dz: Complex64) -> Complex64,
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

/// a/b, also where |b|² would overflow or underflow.
pub(super) fn divide(a: Complex64, b: Complex64) -> Complex64 {
    if b.im == 0.0 {
        a / b.re
    } else if (1e-100..1e100).contains(&b.l1_norm()) {
        a / b
    } else {
        a.fdiv(b)
    }
}

/// The principal value of aᵇ, by multiplication when b is a whole number.
pub(super) fn power(a: Complex64, b: Complex64) -> Complex64 {
    if b.im == 0.0 && b.re == f64::from(b.re as i32) {
        let raised = a.powu((b.re as i32).unsigned_abs());
        if b.re < 0.0 { divide(ONE, raised) } else { raised }
    } else if a == ZERO && b.re > 0.0 {
        ZERO
    } else {
        (b * a.ln()).exp()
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

macro_rules! functions {
    ($($name:literal: |$z:ident, $dz:ident| $value:expr => $change:expr,)*) => {
        pub(super) static FUNCTIONS: &[Function] = &[$(Function { name: $name, value: |$z| $value, change: |$z, $dz| { let _ = $z; $change } }),*];
    };
}

functions! {
    "exp": |z, dz| z.exp() => dz * z.exp(),
    "log": |z, dz| z.ln() => dz / z,
    "log10": |z, dz| z.ln() / LN_10 => dz / (z * LN_10),
    "log2": |z, dz| z.ln() / LN_2 => dz / (z * LN_2),
    "sqrt": |z, dz| z.sqrt() => dz / (z.sqrt() * 2.0),
    "sin": |z, dz| z.sin() => dz * z.cos(),
    "cos": |z, dz| z.cos() => -dz * z.sin(),
    "tan": |z, dz| tan(z) => dz * (tan(z).powi(2) + 1.0),
    "cot": |z, dz| divide(ONE, tan(z)) => -dz / z.sin().powi(2),
    "sec": |z, dz| divide(ONE, z.cos()) => dz * tan(z) / z.cos(),
    "csc": |z, dz| divide(ONE, z.sin()) => -dz * z.cos() / z.sin().powi(2),
    "sinh": |z, dz| z.sinh() => dz * z.cosh(),
    "cosh": |z, dz| z.cosh() => dz * z.sinh(),
    "tanh": |z, dz| tanh(z) => dz * (1.0 - tanh(z).powi(2)),
    "asin": |z, dz| z.asin() => dz / (1.0 - z * z).sqrt(),
    "acos": |z, dz| z.acos() => -dz / (1.0 - z * z).sqrt(),
    "atan": |z, dz| z.atan() => dz / (1.0 + z * z),
    "asinh": |z, dz| z.asinh() => dz / (1.0 + z * z).sqrt(),
    "acosh": |z, dz| z.acosh() => dz / ((z - 1.0).sqrt() * (z + 1.0).sqrt()),
    "atanh": |z, dz| z.atanh() => dz / (1.0 - z * z),
    "conj": |z, dz| Complex64::new(z.re, 0.0 - z.im) => dz.conj(),
    "re": |z, dz| z.re.into() => dz.re.into(),
    "im": |z, dz| z.im.into() => dz.im.into(),
    "abs": |z, dz| z.norm().into() => if z == ZERO { ZERO } else { ((z.conj() * dz).re / z.norm()).into() },
    "arg": |z, dz| z.arg().into() => (dz / z).im.into(),
}

/// Other names that people type, with ours.
pub(super) const ALIASES: [(&str, &str); 8] = [
    ("ln", "log"),
    ("real", "re"),
    ("Re", "re"),
    ("imag", "im"),
    ("Im", "im"),
    ("arcsin", "asin"),
    ("arccos", "acos"),
    ("arctan", "atan"),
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
        let (dz, step) = (Complex64::new(0.6, -0.8), 1e-6);
        for function in FUNCTIONS {
            for z in [Complex64::new(0.4, 0.3), Complex64::new(-1.7, 0.9)] {
                let quotient = ((function.value)(z + dz * step) - (function.value)(z - dz * step))
                    / (2.0 * step);
                assert!((quotient - (function.change)(z, dz)).norm() < 1e-8, "{function:?} at {z}");
            }
        }
    }
}
