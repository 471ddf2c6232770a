//! How like a skeleton the nodes and weights of some rules are.

use super::skeleton::{Skeleton, SkeletonBranch};
use super::sweep::Trend;
use crate::numeric::median;
use crate::report::plot::Series;
use crate::{Complex64, Rule};
use serde::Serialize;

/// Points of the curve of a branch's mass.
const DRAWN_POINTS: u32 = 100;

/// A node beside its branch.
struct Stair {
    /// Its distance from the tip, along the branch.
    depth: f64,
    /// The real parts of the weights, summed from the tip: up to this node, and with it.
    below: f64,
    above: f64,
}

/// The nodes that are nearer to the branch with this `number` than to any other, in order from its tip.
fn staircase(rule: &Rule, skeleton: &Skeleton, number: usize) -> Vec<Stair> {
    let terms = rule.nodes().iter().zip(rule.weights());
    let own = terms.filter(|&(&z, _)| skeleton.branch_at(z) == number);
    let mut own: Vec<_> =
        own.map(|(&z, weight)| (skeleton.branches[number].depth(z), weight.re)).collect();
    own.sort_by(|a, b| a.0.total_cmp(&b.0));
    let stair = |sum: &mut f64, (depth, weight): (f64, f64)| {
        let below = *sum;
        *sum += weight;
        Some(Stair { depth, below, above: *sum })
    };
    own.into_iter().scan(0.0, stair).collect()
}

/// One rule against a skeleton, or the medians over several.
#[derive(Serialize)]
pub(super) struct Likeness {
    nodes: f64,
    /// The mean distance of the nodes from the skeleton, in which each counts by the size of its weight.
    distance: f64,
    /// How far the outermost node of a branch stops short of its free tip, as the median over the branches.
    shortfall: f64,
    /// The share of the weight on those branches whose nodes separate the mass: the mass between the tip and such
    /// a node lies between the sums of the weights without it and with it.
    separating: f64,
    /// Λ − 1, which is 0 if all weights are positive.
    excess: f64,
}

impl Likeness {
    fn of(rule: &Rule, skeleton: &Skeleton) -> Self {
        let terms = || rule.nodes().iter().zip(rule.weights().iter().map(|weight| weight.norm()));
        let total: f64 = terms().map(|(_, size)| size).sum();
        let distance = |z: Complex64| (z - skeleton.nearest(z)).norm();

        let (mut shortfalls, mut separating, mut all) = (vec![], 0.0, 0.0);
        for number in (0..skeleton.branches.len()).filter(|&k| skeleton.has_free_tip(k)) {
            let stairs = staircase(rule, skeleton, number);
            shortfalls.extend(stairs.first().map(|outermost| outermost.depth));
            for Stair { depth, below, above } in stairs {
                all += (above - below).abs();
                if (below..=above).contains(&skeleton.branches[number].mass_to(depth)) {
                    separating += above - below;
                }
            }
        }
        Self {
            nodes: rule.nodes().len() as f64,
            distance: terms().map(|(&z, size)| size * distance(z)).sum::<f64>() / total,
            shortfall: median(shortfalls),
            separating: separating / all,
            excess: rule.lambda() - 1.0,
        }
    }

    fn median(several: &[Self]) -> Self {
        let of = |measure: fn(&Self) -> f64| median(several.iter().map(measure));
        Self {
            nodes: of(|one| one.nodes),
            distance: of(|one| one.distance),
            shortfall: of(|one| one.shortfall),
            separating: of(|one| one.separating),
            excess: of(|one| one.excess),
        }
    }
}

/// How the likeness changes over rules of ascending size.
#[derive(Serialize)]
pub(super) struct Progression {
    /// The medians over the first third of the rules, and over the last. One rule alone says little.
    small: Likeness,
    large: Likeness,
    /// The distance of the large rules over that of the small ones.
    distance_ratio: f64,
    /// The mean over all the rules.
    separating: f64,
    /// The power of the number of nodes with which the shortfall goes.
    shortfall_power: f64,
    distances: Series,
    shortfalls: Series,
    /// The nodes of the last rule, and its staircase on the first branch.
    node_points: Series,
    staircase: Series,
}

impl Progression {
    /// There must be some `rules`.
    pub fn of(rules: &[Rule], skeleton: &Skeleton) -> Self {
        let all: Vec<_> = rules.iter().map(|rule| Likeness::of(rule, skeleton)).collect();
        let third = all.len().div_ceil(3);
        let short = all.iter().filter(|one| one.shortfall > 0.0);
        let logarithms: Vec<_> = short.map(|one| (one.nodes.ln(), one.shortfall.ln())).collect();
        let last = &rules[rules.len() - 1];
        let stairs = staircase(last, skeleton, 0);
        let corners =
            stairs.iter().flat_map(|one| [(one.depth, one.below), (one.depth, one.above)]);
        let [small, large] = [&all[..third], &all[all.len() - third..]].map(Likeness::median);
        Self {
            distance_ratio: large.distance / small.distance,
            small,
            large,
            separating: all.iter().map(|one| one.separating).sum::<f64>() / all.len() as f64,
            shortfall_power: Trend::through(&logarithms).slope,
            distances: Series::curve(all.iter().map(|one| (one.nodes, one.distance))),
            shortfalls: Series::curve(all.iter().map(|one| (one.nodes, one.shortfall))),
            node_points: Series::points(last.nodes()),
            staircase: Series::curve(corners),
        }
    }
}

/// The mass from the tip of a `branch` against the distance from it, to be drawn under a staircase.
pub(super) fn mass_curve(branch: &SkeletonBranch) -> Series {
    let depth = |k: u32| branch.length() * f64::from(k) / f64::from(DRAWN_POINTS);
    Series::curve((0..=DRAWN_POINTS).map(|k| (depth(k), branch.mass_to(depth(k)))))
}
