//! A user's function of the plane, in the one form that takes many points at a time.

use crate::Complex64;
use rayon::prelude::*;
use std::sync::Arc;

/// Points that one thread takes at least, when a function takes them singly.
const BLOCK: usize = 256;

type ManyPointFunction = dyn Fn(&[Complex64]) -> Vec<Complex64> + Send + Sync;

#[derive(Clone)]
pub(crate) struct Batched(Arc<ManyPointFunction>);

impl Batched {
    /// From a function of one point, which is called in parallel.
    pub fn of_points(f: impl Fn(Complex64) -> Complex64 + Send + Sync + 'static) -> Self {
        Self(Arc::new(move |points| points.par_iter().with_min_len(BLOCK).map(|&z| f(z)).collect()))
    }

    /// From a function that is given every x and every y, and writes the values.
    pub fn of_coordinates(
        f: impl Fn(&[f64], &[f64], &mut [Complex64]) + Send + Sync + 'static,
    ) -> Self {
        Self(Arc::new(move |points| {
            let (xs, ys): (Vec<f64>, Vec<f64>) = points.iter().map(|z| (z.re, z.im)).unzip();
            // A value that it fails to write must not pass for a number.
            let mut values = vec![f64::NAN.into(); points.len()];
            f(&xs, &ys, &mut values);
            values
        }))
    }

    pub fn at(&self, points: &[Complex64]) -> Vec<Complex64> {
        (self.0)(points)
    }
}
