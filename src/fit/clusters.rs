//! Confluent clusters: simple poles with large opposite residues that stand for one multiple pole.

use super::expansion::{Expansion, Fractions, HigherTerm};
use super::sampling::SampleSet;
use crate::aaa::Method;
use crate::geometry::Region;
use crate::numeric::{ZERO, largest, modulus};
use crate::{Complex64, Result};
use serde::{Deserialize, Serialize};
use std::f64::consts::TAU;

/// The thresholds on η_sep and η_cancel in the author's scripts.
const SEPARATION: f64 = 1e-3;
const CANCELLATION: f64 = 1e-2;
/// The least share of Σ|λₖ| that makes a cluster matter.
const SHARE: f64 = 1e-3;
/// The radius of the ring that replaces a cluster, relative to its distance from the boundary.
/// Each pole on the ring gains this factor in accuracy.
const RING: f64 = 0.2;

/// How wide and how large a cluster may be.
struct ClusterLimits {
    separation: f64,
    members: usize,
}

const TIGHT: ClusterLimits = ClusterLimits { separation: SEPARATION, members: 8 };
/// Rounding breaks a pole of order r into a ring whose radius is about the rth root of the precision.
const OF_HIGH_ORDER: ClusterLimits = ClusterLimits { separation: 0.25, members: 24 };
/// The most members for which the ring has its least radius. A narrow ring needs large weights for a high order.
const FEW_MEMBERS: f64 = 4.0;

/// Nodes so close together, with weights λₖ so nearly cancelling, that they act as derivatives at a point.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Cluster {
    /// The indices of its nodes.
    pub members: Vec<usize>,
    /// z_C = Σ|λₖ|zₖ ÷ Σ|λₖ|.
    pub center: Complex64,
    /// η_sep: its diameter over the domain's.
    pub separation: f64,
    /// η_cancel: |Σλₖ| ÷ Σ|λₖ|.
    pub cancellation: f64,
    /// μⱼ = Σ λₖ(zₖ − z_C)ʲ, one for each member. The cluster acts as Σ μⱼ f⁽ʲ⁾(z_C)/j!.
    pub moments: Vec<Complex64>,
}

impl Cluster {
    /// The diagnostics of the given nodes, whether or not they are confluent.
    pub(crate) fn of(
        members: Vec<usize>,
        nodes: &[Complex64],
        weights: &[Complex64],
        diameter: f64,
    ) -> Self {
        let pairs = || members.iter().map(|&k| (nodes[k], weights[k]));
        let mass: f64 = pairs().map(|(_, weight)| weight.norm()).sum();
        let center = pairs().map(|(z, weight)| z * weight.norm()).sum::<Complex64>() / mass;
        let moments: Vec<Complex64> = (0..members.len() as i32)
            .map(|j| pairs().map(|(z, weight)| weight * (z - center).powi(j)).sum())
            .collect();
        let width = largest(pairs().flat_map(|(a, _)| pairs().map(move |(b, _)| (a - b).norm())));
        Self {
            center,
            separation: width / diameter,
            cancellation: moments[0].norm() / mass,
            moments,
            members,
        }
    }
}

/// The confluent clusters among the nodes of a domain with this diameter.
pub(crate) fn find(nodes: &[Complex64], weights: &[Complex64], diameter: f64) -> Vec<Cluster> {
    find_within(nodes, weights, diameter, &TIGHT)
}

fn find_within(
    nodes: &[Complex64],
    weights: &[Complex64],
    diameter: f64,
    limits: &ClusterLimits,
) -> Vec<Cluster> {
    let total: f64 = weights.iter().map(|&weight| modulus(weight)).sum();
    let mut free: Vec<usize> = (0..nodes.len()).collect();
    let mut clusters = vec![];
    while let Some(seed) = free.pop() {
        let mut members = vec![seed];
        let mut next = 0;
        while let Some(&member) = members.get(next) {
            members.extend(free.extract_if(.., |k| {
                (nodes[*k] - nodes[member]).norm_sqr() < (limits.separation * diameter).powi(2)
            }));
            next += 1;
        }
        if (2..=limits.members).contains(&members.len())
            && members.iter().map(|&k| modulus(weights[k])).sum::<f64>() > SHARE * total
        {
            members.sort_unstable();
            clusters.push(Cluster::of(members, nodes, weights, diameter));
        }
    }
    clusters.retain(|cluster| {
        cluster.separation < limits.separation && cluster.cancellation < CANCELLATION
    });
    clusters
}

/// The poles in no cluster, and the clusters.
fn partition(
    fractions: &Fractions,
    diameter: f64,
    limits: &ClusterLimits,
) -> (Vec<Complex64>, Vec<Cluster>) {
    let clusters = find_within(&fractions.poles, &fractions.coefficients, diameter, limits);
    let single = |k: &usize| clusters.iter().all(|cluster| !cluster.members.contains(k));
    ((0..fractions.poles.len()).filter(single).map(|k| fractions.poles[k]).collect(), clusters)
}

/// Fits the one datum again with each inner cluster of r poles as one pole of order r. `None` if there is no cluster.
pub(super) fn merged(
    fit: &Expansion,
    region: &Region,
    rows: &SampleSet,
    method: Method,
) -> Result<Option<Expansion>> {
    let (mut poles, clusters) = partition(&fit.inner, region.diameter, &TIGHT);
    if clusters.is_empty() {
        return Ok(None);
    }
    let orders: Vec<(usize, i32)> =
        (poles.len()..).zip(clusters.iter().map(|cluster| cluster.members.len() as i32)).collect();
    poles.extend(clusters.iter().map(|cluster| cluster.center));
    let refit = |poles: &[Complex64], extra: i32| {
        let higher = orders.iter().flat_map(|&(pole, top)| {
            (2..=top + extra).map(move |order| HigherTerm { pole, order, coefficient: ZERO })
        });
        Expansion {
            higher: higher.collect(),
            ..Expansion::basis(poles.to_vec(), fit.outer.poles.clone(), fit.polynomial.len() - 1)
        }
        .fitted(rows, method)
        .map(|mut all| all.swap_remove(0))
    };
    // A pole of order r that is off by δ shows as a term of order r + 1 with coefficient r·δ·cᵣ.
    // Removing that term is Newton's method for the centre.
    for _ in 0..2 {
        let trial = refit(&poles, 1)?;
        for &(pole, top) in &orders {
            let coefficient = |order| {
                trial
                    .higher
                    .iter()
                    .find(|term| (term.pole, term.order) == (pole, order))
                    .map_or(ZERO, |term| term.coefficient)
            };
            let shift = coefficient(top + 1) / (coefficient(top) * f64::from(top));
            if shift.norm() < SEPARATION * region.diameter {
                poles[pole] = region.frame.local(region.frame.world(poles[pole] + shift));
            }
        }
    }
    refit(&poles, 0).map(Some)
}

/// Fits every datum again with a ring of simple poles in the place of each cluster of one `fit`, which needs no large
/// weights. `None` if there is no cluster.
pub(super) fn spread(
    fit: &Expansion,
    region: &Region,
    rows: &SampleSet,
    method: Method,
    tolerance: f64,
) -> Result<Option<Vec<Expansion>>> {
    let mut found = false;
    let [inner, outer] = [&fit.inner, &fit.outer].map(|fractions| {
        let tight = Some(partition(fractions, region.diameter, &TIGHT))
            .filter(|(_, clusters)| !clusters.is_empty());
        let (mut poles, clusters) =
            tight.unwrap_or_else(|| partition(fractions, region.diameter, &OF_HIGH_ORDER));
        for Cluster { center, members, .. } in clusters {
            let ring = RING.powf((FEW_MEMBERS / members.len() as f64).min(1.0));
            let count = tolerance.log(ring).ceil() as u32 + members.len() as u32;
            let on_ring = |k: u32| {
                center
                    + Complex64::from_polar(
                        ring * region.clearance(center),
                        TAU * f64::from(k) / f64::from(count),
                    )
            };
            poles.extend((0..count).map(|k| region.frame.local(region.frame.world(on_ring(k)))));
            found = true;
        }
        poles
    });
    found
        .then(|| Expansion::basis(inner, outer, fit.polynomial.len() - 1).fitted(rows, method))
        .transpose()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn close_nodes_are_a_cluster_only_if_their_weights_cancel() {
        let nodes = [0.5, 1e-5, -1e-5].map(Complex64::from);
        // (f(h) − f(−h))/2h is f′(0).
        let [cluster] = &find(&nodes, &[1.0, 5e4, -5e4].map(Complex64::from), 2.0)[..] else {
            panic!("no cluster")
        };
        assert_eq!(cluster.members, [1, 2]);
        assert!(cluster.center.norm() < 1e-20 && (cluster.moments[1] - 1.0).norm() < 1e-14);
        assert!(find(&nodes, &[1.0, 5e4, 5e4].map(Complex64::from), 2.0).is_empty());
        assert!(
            find(&nodes, &[1.0, 1e-9, -1e-9].map(Complex64::from), 2.0).is_empty(),
            "it is negligible"
        );
    }
}
