//! Follows a closure's thin features from chord to chord, by a secant predictor as in numerical continuation.
//!
//! Near the tip of a feature, a chord crosses it in less than the space between two samples. A breakpoint
//! where the nearest chords predict the feature puts an end sample into it.

use crate::numeric::interval::Interval;
use crate::quadrature::survey::Breakpoint;
use std::collections::BTreeMap;

/// A place that was halved this often has a feature.
const NOTABLE: u32 = 3;
/// One that was halved this often is a kink or a jump, which is the edge of a feature and not its middle.
const SHARP: u32 = 10;
/// Chords on each side that are searched for features at the right height.
const SEARCHED: usize = 16;

/// The heights of the middles of features, by the x of their chord.
#[derive(Default)]
pub(super) struct Tracker(BTreeMap<i64, Vec<f64>>);

/// A key is x in these units, which is finer than its rounding.
const KEY_UNIT: f64 = f64::EPSILON / 16.0;

impl Tracker {
    /// Notes the finest `places` of the chord at `x`. Features wider than `thin` need no help.
    pub fn note(&mut self, x: f64, mut places: Vec<(f64, u32)>, thin: f64) {
        places.retain(|&(_, depth)| depth >= NOTABLE);
        let gaps = places.windows(2).map(|pair| Interval::new(pair[0].0, pair[1].0));
        let between = gaps.filter(|gap| gap.width() < thin).map(Interval::middle);
        let peaks = places.iter().filter(|&&(_, depth)| depth < SHARP).map(|&(y, _)| y);
        let middles: Vec<f64> = between.chain(peaks).collect();
        if !middles.is_empty() {
            self.0.insert((x / KEY_UNIT) as i64, middles);
        }
    }

    /// Breakpoints for the chord at `x` over this `range` of y.
    pub fn breakpoints(&self, x: f64, range: Interval) -> Vec<Breakpoint> {
        let key = (x / KEY_UNIT) as i64;
        let from_left = follow(self.0.range(..key).rev(), key, range);
        let from_right = follow(self.0.range(key..), key, range);
        from_left.into_iter().chain(from_right).map(Breakpoint::exact).collect()
    }
}

/// The heights on the nearest of `chords`, and where the two nearest lead to at `key`.
fn follow<'a>(
    chords: impl Iterator<Item = (&'a i64, &'a Vec<f64>)>,
    key: i64,
    range: Interval,
) -> Vec<f64> {
    let is_near = |(_, heights): &(&i64, &Vec<f64>)| heights.iter().any(|&y| range.contains(y));
    let mut near = chords.take(SEARCHED).filter(is_near).peekable();
    let Some((&first, heights)) = near.next() else { return vec![] };
    let mut found = heights.clone();
    // A chord that is very close to the first gives no direction.
    let is_apart = |(other, _): &(&i64, &Vec<f64>)| {
        64.0 * other.abs_diff(first) as f64 >= key.abs_diff(first) as f64
    };
    if let Some((&second, others)) =
        near.find(is_apart).filter(|(_, others)| others.len() == heights.len())
    {
        let share = (key - first) as f64 / (first - second) as f64;
        found.extend(heights.iter().zip(others).map(|(y, other)| y + (y - other) * share));
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_thin_band_is_predicted_and_a_wide_one_is_not() {
        let mut tracker = Tracker::default();
        for (x, middle) in [(0.1, 0.2), (0.2, 0.3)] {
            tracker.note(
                x,
                vec![(middle - 0.01, 30), (middle + 0.01, 30), (0.9, 30), (0.95, 1)],
                0.1,
            );
        }
        let predicted: Vec<_> = tracker
            .breakpoints(0.3, Interval::new(0.0, 1.0))
            .iter()
            .map(|point| point.at)
            .collect();
        assert!(
            predicted.len() == 2
                && (predicted[0] - 0.3).abs() < 1e-12
                && (predicted[1] - 0.4).abs() < 1e-12
        );
    }
}
