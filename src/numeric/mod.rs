//! What every other module builds on: helpers on numbers and names, interval arithmetic, Gauss rules,
//! linear algebra, and the interruption of long work.

pub(crate) mod bits;
pub(crate) mod chebyshev;
pub(crate) mod gauss;
pub mod interrupt;
pub(crate) mod interval;
pub(crate) mod linalg;
pub(crate) mod precise;
pub(crate) mod search;

use crate::Complex64;

pub(crate) const ZERO: Complex64 = Complex64::new(0.0, 0.0);
pub(crate) const ONE: Complex64 = Complex64::new(1.0, 0.0);
pub(crate) const I: Complex64 = Complex64::new(0.0, 1.0);
pub(crate) const EPS: f64 = f64::EPSILON;
/// The spacing of the numbers that have underflowed.
pub(crate) const SUBNORMAL: f64 = f64::MIN_POSITIVE * EPS;

/// The largest value, or 0 for none. NaN counts as infinite, so that it cannot pass for small.
pub(crate) fn largest(values: impl IntoIterator<Item = f64>) -> f64 {
    let worse = |most: f64, x: f64| if x.is_nan() { f64::INFINITY } else { most.max(x) };
    values.into_iter().fold(0.0, worse)
}

/// The index and size of the first largest value, with NaN counting as infinite.
pub(crate) fn arg_largest(values: impl IntoIterator<Item = f64>) -> Option<(usize, f64)> {
    let sizes = values.into_iter().map(|x| if x.is_nan() { f64::INFINITY } else { x });
    sizes.enumerate().reduce(|best, next| if next.1 > best.1 { next } else { best })
}

/// |z|, several times quicker than `hypot` except where the square would overflow or underflow.
#[inline]
pub(crate) fn modulus(z: Complex64) -> f64 {
    let square = z.norm_sqr();
    if square.is_normal() { square.sqrt() } else { z.norm() }
}

/// The largest modulus.
pub(crate) fn max_norm(values: &[Complex64]) -> f64 {
    largest(values.iter().map(|&z| modulus(z)))
}

/// The middle one of the values, or NaN if there is none.
#[cfg(feature = "report")]
pub(crate) fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied().unwrap_or(f64::NAN)
}

pub(crate) fn mean(values: &[Complex64]) -> Complex64 {
    values.iter().sum::<Complex64>() / values.len() as f64
}

/// The least power of two at or above `x`, or 1 for 0. Dividing by it rounds nothing.
pub(crate) fn power_of_two(x: f64) -> f64 {
    if x > 0.0 { x.log2().ceil().clamp(-1022.0, 1023.0).exp2() } else { 1.0 }
}

/// The z-component of a × b: positive when `b` points to the left of `a`.
pub(crate) fn cross(a: Complex64, b: Complex64) -> f64 {
    a.re * b.im - a.im * b.re
}

/// The `k`th of a fixed sequence of unit numbers with no linear or periodic pattern in their phases.
pub(crate) fn scattered_phase(k: usize) -> Complex64 {
    const GOLDEN_ANGLE: f64 = 2.399_963_229_728_653;
    Complex64::cis(GOLDEN_ANGLE * ((k + 1) * (k + 1)) as f64)
}

/// `x` to `digits` significant digits, written as briefly as that allows.
pub(crate) fn rounded(x: f64, digits: usize) -> String {
    let x: f64 = format!("{x:.*e}", digits - 1).parse().unwrap_or(x);
    if x == 0.0 {
        "0".into()
    } else if (1e-4..1e12).contains(&x.abs()) {
        format!("{x}")
    } else {
        format!("{x:e}")
    }
}

/// A point as messages show it.
pub(crate) fn place(z: Complex64) -> String {
    let tidy = |x: f64| rounded(if x.abs() < 1e-12 * z.norm() { 0.0 } else { x }, 9);
    format!("({}, {})", tidy(z.re), tidy(z.im))
}

/// The end of a message about an unknown name: the nearest known one, or else all of them.
pub(crate) fn suggestion<S: AsRef<str>>(name: &str, known: impl IntoIterator<Item = S>) -> String {
    let known: Vec<String> = known.into_iter().map(|s| s.as_ref().to_owned()).collect();
    let name: String = name.to_lowercase().chars().take(100).collect();
    let likeness =
        |other: &&String| strsim::normalized_damerau_levenshtein(&name, &other.to_lowercase());
    match known.iter().rev().max_by(|a, b| likeness(a).total_cmp(&likeness(b))) {
        Some(nearest) if likeness(&nearest) >= 0.5 => format!("did you mean `{nearest}`?"),
        Some(_) => format!("choose from {}", known.join(", ")),
        None => "there are none to choose from".into(),
    }
}
