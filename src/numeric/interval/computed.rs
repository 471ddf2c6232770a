//! A number that was given as a formula, such as a parameter or a vertex.

use super::{Interval, Rectangle};
use crate::Complex64;

/// All other work takes its `value`. A proof looks for that value among the numbers of a curve or a kernel, and puts the
/// enclosure in its place. Another number that happens to be the same is then widened too, which does no harm.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Computed {
    pub value: Complex64,
    /// Bounds on the errors of its real and its imaginary part.
    pub errors: [f64; 2],
    /// A function in its formula whose bounds are not proved.
    pub unproved: Option<&'static str>,
}

impl From<Complex64> for Computed {
    fn from(value: Complex64) -> Self {
        Self { value, errors: [0.0; 2], unproved: None }
    }
}

impl Computed {
    pub fn is_exact(&self) -> bool {
        self.errors == [0.0; 2] && self.unproved.is_none()
    }

    /// What to say if so many of its digits have cancelled that an integral might show it, even beside numbers of this
    /// `scale`. A 0 such as 1 + exp(iπ) has no digits to lose.
    pub fn doubt(&self, scale: f64) -> Option<String> {
        const OF_VALUE: f64 = 1e-12;
        const OF_ZERO: f64 = 1e-14;
        let (size, error) = (self.value.l1_norm(), self.errors[0].hypot(self.errors[1]));
        let is_certain = error <= OF_VALUE * size.max(scale) || (size <= error && error <= OF_ZERO);
        (!is_certain).then(|| {
            format!(
                "a number of size {size:.0e} cancels or is decided by rounding, and may be off by {error:.0e}; write it another way, or give its value"
            )
        })
    }

    /// The least certain of the `numbers` that have this `value`, or else the value as an exact one.
    pub fn among(numbers: &[Self], value: Complex64) -> Self {
        numbers.iter().filter(|one| one.value == value).fold(value.into(), |most: Self, one| Self {
            errors: [0, 1].map(|part| most.errors[part].max(one.errors[part])),
            unproved: most.unproved.or(one.unproved),
            value,
        })
    }

    /// Encloses `z`, either part of which may be a part of one of the `numbers`, with either sign.
    pub fn enclose(numbers: &[Self], z: Complex64) -> Rectangle {
        let [re, im] = [z.re, z.im].map(|part| {
            let known = numbers
                .iter()
                .flat_map(|one| [one.value.re, one.value.im].into_iter().zip(one.errors));
            let errors = known.filter(|(value, error)| value.abs() == part.abs() && *error > 0.0);
            let error = errors.map(|(_, error)| error).reduce(f64::max);
            error.map_or(part.into(), |error| Interval::within(error) + part)
        });
        Rectangle { re, im }
    }
}
