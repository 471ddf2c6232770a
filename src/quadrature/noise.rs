//! Tells noise in a function's values from a feature that more halving would resolve.
//!
//! [`Noise`] is measured once for a whole function. [`Stalls`] finds noise that is only in one place, as beside
//! a removable singularity.

use crate::Complex64;

/// A halving that shrinks the roughness by less than this has stalled.
const LEAST_GAIN: f64 = 8.0;

/// The halvings in a row that have failed to shrink a panel's error, as in QUADPACK's test for round-off
/// (Piessens and others, 1983).
///
/// Noise leaves all the parts of a panel about as rough as it was, time after time. A kink or a singularity
/// leaves only one of them so, unless it is at the middle, and that happens just once.
#[derive(Clone, Copy)]
pub(crate) struct Stalls(u32);

impl Stalls {
    pub const NONE: Self = Self(0);

    /// The count for the `parts` of a panel of this `roughness`. Only a roughness that `is_faint` can be noise.
    pub fn after(
        self,
        is_faint: bool,
        roughness: f64,
        parts: impl IntoIterator<Item = f64>,
    ) -> Self {
        let has_stalled = is_faint && parts.into_iter().all(|part| part > roughness / LEAST_GAIN);
        if has_stalled { Self(self.0 + 1) } else { Self::NONE }
    }

    pub fn count(self) -> u32 {
        self.0
    }

    pub fn show_noise(self) -> bool {
        self.0 >= 2
    }
}

/// Points of a table of differences.
pub(crate) const TABLE_POINTS: usize = 12;

/// The size of the noise in a function's values, which is the greater of two parts.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Noise {
    absolute: f64,
    relative: f64,
}

impl Noise {
    /// Estimates it from `values` that are tables of evenly spaced points, taken at several places. The lower
    /// levels among those are used, since a table may lie across a kink.
    pub fn from_tables(values: &[Complex64]) -> Self {
        let of_table = |table: &[Complex64]| {
            let noise = noise_in(table);
            [noise, noise / table[0].l1_norm()]
        };
        let tables: Vec<_> = values
            .chunks(TABLE_POINTS)
            .map(of_table)
            .filter(|[_, relative]| relative.is_finite())
            .collect();
        let sorted = |part: usize| {
            let mut levels: Vec<_> = tables.iter().map(|table| table[part]).collect();
            levels.sort_by(f64::total_cmp);
            levels
        };
        if tables.len() < 3 {
            return Self::default();
        }
        Self { absolute: sorted(0)[0], relative: sorted(1)[tables.len() / 3] }
    }

    /// The noise in a value of this `size`.
    pub fn of(self, size: f64) -> f64 {
        self.absolute.max(self.relative * size)
    }
}

/// About the largest noise in a `table`, or 0 if none shows. This is Moré and Wild's ECnoise (SIAM J. Sci. Comput.
/// 33, 2011): the differences of noise grow from order to order by a known factor, and those of a smooth function shrink.
fn noise_in(table: &[Complex64]) -> f64 {
    const ORDERS: usize = 5;
    const AGREEMENT: f64 = 4.0;
    let mut differences = table.to_vec();
    let mut variance_gain = 1.0;
    let deviations = (1..=ORDERS).map(|order| {
        differences = differences.windows(2).map(|pair| pair[1] - pair[0]).collect();
        variance_gain *= 4.0 - 2.0 / order as f64;
        differences.iter().map(Complex64::l1_norm).sum::<f64>()
            / differences.len() as f64
            / variance_gain.sqrt()
    });
    let deviations: Vec<f64> = deviations.skip(ORDERS - 3).collect();
    let least = deviations.iter().copied().fold(f64::INFINITY, f64::min);
    if deviations.iter().all(|&one| one <= AGREEMENT * least) { 2.5 * least } else { 0.0 }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn noise(f: impl Fn(f64) -> f64) -> Noise {
        let points = (1..=7).flat_map(|place| {
            (0..TABLE_POINTS).map(move |k| 0.13 * f64::from(place) + 1e-5 * k as f64)
        });
        Noise::from_tables(&points.map(|t| f(t).into()).collect::<Vec<_>>())
    }

    #[test]
    fn single_precision_is_noise_and_a_wave_or_a_kink_is_not() {
        let single = noise(|t| f64::from((20.0 * t).exp() as f32));
        assert!((1e-8..2e-7).contains(&(single.of(1e6) / 1e6)));
        assert!(noise(|t| (5000.0 * t).cos()).of(1.0) < 1e-14);
        assert!(noise(|t| 1.0 + (t - 0.26003).abs()).of(1.0) < 1e-15);
    }

    #[test]
    fn only_repeated_stalls_of_all_parts_show_noise() {
        let once = Stalls::NONE.after(true, 1.0, [0.9, 0.8]);
        assert!(!once.show_noise() && once.after(true, 0.9, [1.0, 0.7]).show_noise());
        assert!(
            !once.after(true, 0.9, [0.5, 1e-9]).show_noise()
                && !once.after(false, 0.9, [1.0, 1.0]).show_noise()
        );
    }
}
