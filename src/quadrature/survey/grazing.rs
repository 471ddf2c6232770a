//! The crossings of a path with a kink or a jump that runs close beside it.
//!
//! A rectangle around a part of such a path holds some of that curve too, however small it is. So enclosures cannot tell where
//! the two cross, and we follow the sign of the nonlinearity's [switch](Detector::switch_at) instead.

use super::detector::Detector;
use crate::Complex64;
use crate::numeric::search::{lowest_of, zero_of};
use std::cell::Cell;

/// The parameters at which a `path` crosses the curve of a `detector`, and the work that it took to find them. The switch must be
/// about a parabola over any three of the `stops`, of which there are many.
pub(super) fn crossings(
    detector: &Detector,
    stops: &[f64],
    path: impl Fn(f64) -> Complex64,
) -> (Vec<f64>, usize) {
    let cost = Cell::new(0);
    let switch = |t: f64| {
        cost.set(cost.get() + detector.cost(false));
        detector.switch_at(path(t))
    };
    let values: Vec<f64> = stops.iter().map(|&t| switch(t)).collect();

    // The path may dip through the curve and back between two stops.
    let mut samples = vec![(stops[0], values[0])];
    for k in 1..stops.len() {
        let (before, after, middle) = (values[k - 1], values[k], k.min(stops.len() - 2));
        let bend = values[middle - 1] - 2.0 * values[middle] + values[middle + 1];
        let side = (before + after).signum();
        if (before * side).min(after * side) < bend * side {
            let dip = lowest_of(|t| side * switch(t), [stops[k - 1], stops[k]]);
            samples.push((dip, switch(dip)));
        }
        samples.push((stops[k], after));
    }
    samples.retain(|&(_, value)| value != 0.0);

    let changes = samples.windows(2).filter(|pair| (pair[0].1 < 0.0) != (pair[1].1 < 0.0));
    let found = changes.map(|pair| zero_of(switch, [pair[0].0, pair[1].0])).collect();
    (found, cost.get())
}
