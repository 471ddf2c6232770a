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
