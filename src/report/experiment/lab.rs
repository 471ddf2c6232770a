//! What an experiment is run with: the registry, and in `make scatter` a disturbance of its data.

use crate::plugin::Registry;
use crate::{Antiderivative, Complex64, Formula, Frame};
use std::hash::{DefaultHasher, Hash, Hasher};

pub(crate) struct Lab<'a> {
    pub registry: &'a Registry,
    /// Chooses a disturbance. The report itself has none.
    pub seed: Option<u64>,
}

impl Lab<'_> {
    /// The kernel as it is; or, with a seed, as another processor might round it.
    pub(super) fn kernel(&self, kernel: impl Antiderivative + 'static) -> Box<dyn Antiderivative> {
        self.boxed_kernel(Box::new(kernel))
    }

    pub(super) fn boxed_kernel(&self, kernel: Box<dyn Antiderivative>) -> Box<dyn Antiderivative> {
        match self.seed {
            None => kernel,
            Some(seed) => Box::new(Disturbed { kernel, seed }),
        }
    }

    /// The same for any other function that a fit samples.
    pub(super) fn function<F: Fn(Complex64) -> Complex64>(
        &self,
        f: F,
    ) -> impl Fn(Complex64) -> Complex64 + use<F> {
        let seed = self.seed;
        move |z| seed.map_or_else(|| f(z), |seed| disturbed(f(z), seed))
    }
}

/// Moves each part of `value` to the next double up, to the next down, or not at all.
/// The choice depends only on the value and the seed, so a run can be repeated.
fn disturbed(value: Complex64, seed: u64) -> Complex64 {
    let mut hasher = DefaultHasher::new();
    (seed, value.re.to_bits(), value.im.to_bits()).hash(&mut hasher);
    let choices = hasher.finish();
    let moved = |x: f64, choice: u64| match choice % 3 {
        0 if x.is_normal() => x.next_up(),
        1 if x.is_normal() => x.next_down(),
        _ => x,
    };
    Complex64::new(moved(value.re, choices), moved(value.im, choices / 3))
}

struct Disturbed {
    kernel: Box<dyn Antiderivative>,
    seed: u64,
}

impl Antiderivative for Disturbed {
    fn weight(&self, z: Complex64) -> Complex64 {
        self.kernel.weight(z)
    }

    fn antiderivative(&self, z: Complex64) -> Complex64 {
        disturbed(self.kernel.antiderivative(z), self.seed)
    }

    fn singular_points(&self) -> Vec<Complex64> {
        self.kernel.singular_points()
    }

    fn antiderivative_formula(&self, origin: Complex64) -> Option<Formula> {
        self.kernel.antiderivative_formula(origin)
    }

    fn moment(&self, order: u32, frame: Frame, offset: Complex64) -> Option<Complex64> {
        self.kernel.moment(order, frame, offset).map(|value| disturbed(value, self.seed))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_seed_moves_most_values_by_one_bit_and_none_by_more() {
        let values = (1..=900).map(|k| Complex64::cis(f64::from(k)));
        let steps = |z: Complex64| disturbed(z, 7).re.to_bits().abs_diff(z.re.to_bits());
        assert_eq!(values.clone().map(steps).max(), Some(1));
        assert!((500..700).contains(&values.map(steps).sum::<u64>()));
    }
}
