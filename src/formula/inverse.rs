//! The inverse circular and hyperbolic functions of a complex number, in forms that do not cancel.
//!
//! They are Kahan's (*Branch cuts for complex elementary functions*, 1987), without signed zeros: a real argument of
//! a root or a logarithm lies above its cut. The enclosures have the same forms.

use super::special::log1p;
use crate::Complex64;
use crate::numeric::{ONE, ZERO};

fn times_i(z: Complex64) -> Complex64 {
    Complex64::new(0.0 - z.im, z.re + 0.0)
}

fn over_i(z: Complex64) -> Complex64 {
    Complex64::new(z.im + 0.0, 0.0 - z.re)
}

pub(super) fn asin(z: Complex64) -> Complex64 {
    let (below, above) = ((ONE - z).sqrt(), (ONE + z).sqrt());
    Complex64::new(z.re.atan2((below * above).re.max(0.0)), libm::asinh((below.conj() * above).im))
}

pub(super) fn acos(z: Complex64) -> Complex64 {
    let (below, above) = ((ONE - z).sqrt(), (ONE + z).sqrt());
    Complex64::new(2.0 * below.re.atan2(above.re), libm::asinh((above.conj() * below).im))
}

pub(super) fn acosh(z: Complex64) -> Complex64 {
    let (below, above) = ((z - 1.0).sqrt(), (z + 1.0).sqrt());
    Complex64::new(libm::asinh((below.conj() * above).re), 2.0 * below.im.atan2(above.re))
}

pub(super) fn asinh(z: Complex64) -> Complex64 {
    times_i(asin(over_i(z)))
}

pub(super) fn atanh(z: Complex64) -> Complex64 {
    (log1p(z) - log1p(ZERO - z)) / 2.0
}

pub(super) fn atan(z: Complex64) -> Complex64 {
    over_i(atanh(times_i(z)))
}
