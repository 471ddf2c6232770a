//! What is read from the bits of a double: keys for hashing, the sign of a zero, and the exponent.

use crate::Complex64;

/// The bits of a double below its exponent.
const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
/// What is added to an exponent to store it.
const BIAS: i64 = 1023;

/// A key that tells all values apart, even −0 and 0, which lie on opposite sides of a branch cut.
#[inline]
pub(crate) fn exact_key(z: Complex64) -> [u64; 2] {
    [z.re.to_bits(), z.im.to_bits()]
}

/// A key that is the same for equal points. Adding 0 turns −0 into 0.
#[inline]
pub(crate) fn point_key(z: Complex64) -> [u64; 2] {
    exact_key(Complex64::new(z.re + 0.0, z.im + 0.0))
}

/// The point that has this `key`.
#[cfg(feature = "input")]
#[inline]
pub(crate) fn point_of_key(key: [u64; 2]) -> Complex64 {
    Complex64::new(f64::from_bits(key[0]), f64::from_bits(key[1]))
}

/// Whether `x` is 0 and not −0, as the imaginary part of a real number is.
#[inline(always)]
pub(crate) fn is_plus_zero(x: f64) -> bool {
    x.to_bits() == 0
}

/// Whether all `values` are 0 and none is −0. It has no branch, so that it is vectorised.
#[inline(always)]
pub(crate) fn are_plus_zero(values: &[f64]) -> bool {
    values.iter().fold(0, |bits, x| bits | x.to_bits()) == 0
}

/// 2ᵏ, for k from −1022 to 1023.
#[inline]
pub(crate) fn two_to(k: i64) -> f64 {
    f64::from_bits(((k + BIAS) as u64) << FRACTION_BITS)
}

/// The m in [1, 2) and the k for which x = m·2ᵏ. The number `x` must be positive and normal.
#[inline]
pub(crate) fn significand_and_exponent(x: f64) -> (f64, i64) {
    let fraction = x.to_bits() & ((1 << FRACTION_BITS) - 1);
    (f64::from_bits(fraction | 1.0_f64.to_bits()), (x.to_bits() >> FRACTION_BITS) as i64 - BIAS)
}
