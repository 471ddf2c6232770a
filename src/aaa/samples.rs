//! A user's samples, checked and scaled.

use super::barycentric::Barycentric;
use crate::numeric::bits::point_key;
use crate::numeric::{largest, max_norm, modulus, place, power_of_two};
use crate::{Complex64, Result};

/// Errors and terms under this share of the largest value may be only rounding.
pub(super) const ROUNDING: f64 = 1e-13;

/// Distinct points with their values, both divided by a power of two near their size.
#[derive(Debug)]
pub(super) struct Samples {
    pub points: Vec<Complex64>,
    pub values: Vec<Complex64>,
    pub point_scale: f64,
    pub value_scale: f64,
    /// The largest of the scaled values.
    pub size: f64,
    pub is_real: bool,
}

impl Samples {
    /// The samples of each entry of the array at a point. Their values are divided by a power of two near their own
    /// size, or near the `least_size` if that is larger.
    pub fn of_entries(
        points: &[Complex64],
        entries: &[Vec<Complex64>],
        least_size: f64,
    ) -> Result<Vec<Self>> {
        entries.iter().map(|values| Self::new(points, values, least_size)).collect()
    }

    fn new(points: &[Complex64], values: &[Complex64], least_size: f64) -> Result<Self> {
        let (mut points, mut values) = distinct_samples(points, values)?;
        let size = max_norm(&values).max(least_size);
        let point_scale = power_of_two(max_norm(&points));
        let value_scale = power_of_two(size);
        points.iter_mut().for_each(|z| *z /= point_scale);
        values.iter_mut().for_each(|f| *f /= value_scale);
        let is_real = points.iter().chain(&values).all(|z| z.im == 0.0);
        Ok(Self { size: size / value_scale, points, values, point_scale, value_scale, is_real })
    }

    /// The samples at these `places`, in the same units.
    pub fn subset(&self, places: &[usize]) -> Self {
        let [points, values] = [&self.points, &self.values]
            .map(|all| places.iter().map(|&k| all[k]).collect::<Vec<_>>());
        Self { size: max_norm(&values), points, values, ..*self }
    }

    /// Each value less that of the `form`.
    pub fn errors_of(&self, form: &Barycentric) -> Vec<Complex64> {
        form.evaluate_many(&self.points).into_iter().zip(&self.values).map(|(r, f)| f - r).collect()
    }

    /// The largest error of `form` on the samples.
    pub fn error_of(&self, form: &Barycentric) -> f64 {
        largest(self.errors_of(form).into_iter().map(modulus)).max(form.error_at_idle_support())
    }
}

/// The largest value of any of the `entries`.
pub(super) fn size_of(entries: &[Samples]) -> f64 {
    largest(entries.iter().map(|entry| entry.size))
}

/// The largest error of any of the `forms` on its entry.
pub(super) fn error_of(forms: &[Barycentric], entries: &[Samples]) -> f64 {
    largest(forms.iter().zip(entries).map(|(form, entry)| entry.error_of(form)))
}

/// Checks the samples and keeps the first of each repeated one, in their order.
fn distinct_samples(
    points: &[Complex64],
    values: &[Complex64],
) -> Result<(Vec<Complex64>, Vec<Complex64>)> {
    ensure!(
        points.len() == values.len(),
        Invalid,
        "there are {} points but {} values; give one value for each point",
        points.len(),
        values.len()
    );
    ensure!(!points.is_empty(), Invalid, "there are no samples; give at least one");
    let size = max_norm(values);
    let mut seen = std::collections::HashMap::with_capacity(points.len());
    let mut kept = (vec![], vec![]);
    for (index, (&z, &f)) in points.iter().zip(values).enumerate() {
        ensure!(
            z.is_finite() && f.is_finite(),
            Invalid,
            "sample {index} is not finite (point {z}, value {f}); leave it out"
        );
        match seen.insert(point_key(z), f) {
            None => kept.extend([(z, f)]),
            Some(earlier) => {
                let same = (earlier - f).norm() <= 16.0 * f64::EPSILON * size;
                ensure!(
                    same,
                    Invalid,
                    at z,
                    "the point {} has two values, {earlier} and {f}; keep one",
                    place(z)
                );
            }
        }
    }
    Ok(kept)
}
