//! A rule for a scattered domain as the union of rules for groups of its parts.
//!
//! With several tiny parts far apart, a polynomial of size 1 on all of them cannot be evaluated to many digits. One that is
//! of size 1 on a single group can.

use super::PositiveRule;
use crate::geometry::Region;
use crate::numeric::arg_largest;
use crate::{Complex64, Loop};
use std::sync::Arc;

/// The `loops` of a `region` in two groups, on either side of the widest gap between its parts, unless there is only one.
pub(super) fn two_groups(region: &Region, loops: Vec<Loop>) -> Option<[Vec<Loop>; 2]> {
    // A hole goes with the part that it is in.
    let place = |ring: usize| {
        let part = region.rings[ring].parent.filter(|_| region.rings[ring].is_hole).unwrap_or(ring);
        region.spans_of(part)[0].start
    };
    let places: Vec<Complex64> = (0..loops.len()).map(place).collect();
    let widest_gap = |coordinate: fn(&Complex64) -> f64| {
        let mut sorted: Vec<f64> = places.iter().map(coordinate).collect();
        sorted.sort_by(f64::total_cmp);
        let (k, gap) = arg_largest(sorted.windows(2).map(|pair| pair[1] - pair[0]))?;
        (gap > 0.0).then_some((gap, sorted[k], coordinate))
    };
    let gaps = [widest_gap(|z| z.re), widest_gap(|z| z.im)];
    let (_, before, coordinate) = gaps.into_iter().flatten().max_by(|a, b| a.0.total_cmp(&b.0))?;
    let mut groups = [vec![], vec![]];
    for (one, place) in loops.into_iter().zip(&places) {
        groups[usize::from(coordinate(place) > before)].push(one);
    }
    Some(groups)
}

/// The rule for a `region` from the `rules` for its two groups.
pub(super) fn united(rules: [PositiveRule; 2], region: Arc<Region>) -> PositiveRule {
    // By Cauchy and Schwarz, the errors of the groups add up as the root of their mean square.
    let masses = rules.each_ref().map(|rule| rule.weights.iter().sum::<f64>());
    let [first, second] =
        [0, 1].map(|k| rules[k].moment_error * (masses[k] / (masses[0] + masses[1])).sqrt());
    let [mut rule, other] = rules;
    rule.points.extend(other.points);
    rule.weights.extend(other.weights);
    PositiveRule { moment_error: first.hypot(second), region, ..rule }
}
