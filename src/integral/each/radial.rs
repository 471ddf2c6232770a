//! The polygons of a block that share the table of a function of the distance.

use super::shapes::{ShapeBlock, SignedRings};
use crate::Complex64;
use crate::formula::{Metric, PlacedKernel, Radial, RadialKernel};
use crate::quadrature::Approximation;
use crate::quadrature::radial::{RadialProfile, RadialSweep, RingTable, TableDemand};
use std::collections::HashMap;

/// With fewer shapes than this, a table is more work than the rule of a cell that the function is smooth on.
const WORTH_A_TABLE: usize = 8;

/// The checked polygons of a block, each with its row.
pub(super) struct Outlines<'a>(Vec<(usize, SignedRings<'a>)>);

/// The integrals of a `profile` along some `sweeps`, with their rows.
fn integrals(
    sweeps: &[(usize, RadialSweep)],
    profile: RadialProfile,
    cap: usize,
) -> Vec<(usize, Approximation)> {
    let demand = TableDemand::of(sweeps.iter().map(|(_, sweep)| sweep), &profile, cap);
    let Some(table) = demand.and_then(|demand| RingTable::new(profile, demand).ok()) else {
        return vec![];
    };
    sweeps.iter().map(|(row, sweep)| (*row, sweep.integral(&table))).collect()
}

impl<'a> Outlines<'a> {
    pub fn new(block: &'a ShapeBlock) -> Self {
        Self((0..block.range.len()).filter_map(|row| Some((row, block.rings(row)?))).collect())
    }

    /// The integrals of a formula for some of the rows. Each has its `values`, unless all share theirs.
    pub fn of_formula(
        &self,
        radial: &Radial,
        values: impl Fn(usize) -> Vec<Complex64>,
        are_shared: bool,
        cap: usize,
    ) -> Vec<(usize, Approximation)> {
        let of_kernel = |kernel: &RadialKernel, chosen: &[&(usize, SignedRings)]| {
            let shared = (are_shared && !kernel.is_constant())
                .then(|| kernel.at(&values(0), Complex64::ZERO));
            let (mut groups, mut others) = (HashMap::<_, (PlacedKernel, Vec<_>)>::new(), vec![]);
            for &(row, rings) in chosen {
                let Some(placed) =
                    shared.clone().unwrap_or_else(|| kernel.at(&values(*row), rings[0].0[0]))
                else {
                    others.push(*row);
                    continue;
                };
                let metric = placed.metric;
                groups
                    .entry(placed.key())
                    .or_insert((placed, vec![]))
                    .1
                    .push((*row, rings, metric));
            }
            let of_group =
                |(placed, members): (PlacedKernel, Vec<(usize, &SignedRings, Metric)>)| {
                    let sweep = |&(row, rings, metric): &(usize, &SignedRings, Metric)| {
                        Some((row, RadialSweep::of_polygons(metric, rings.iter().copied())?))
                    };
                    integrals(
                        &members.iter().filter_map(sweep).collect::<Vec<_>>(),
                        RadialProfile::Formula(&kernel.profile(&placed)),
                        cap,
                    )
                };
            let worthwhile =
                groups.into_values().filter(|(_, members)| members.len() >= WORTH_A_TABLE);
            (worthwhile.flat_map(of_group).collect::<Vec<_>>(), others)
        };

        let (mut found, others) = of_kernel(&radial.whole, &self.0.iter().collect::<Vec<_>>());
        let of_several: Vec<_> =
            self.0.iter().filter(|(row, _)| others.binary_search(row).is_ok()).collect();
        let mut by_term = radial
            .terms
            .iter()
            .map(|term| HashMap::<_, _>::from_iter(of_kernel(term, &of_several).0));
        if let Some(first) = by_term.next() {
            found.extend(by_term.fold(first, |sums, terms| {
                sums.into_iter()
                    .filter_map(|(row, sum)| Some((row, sum.plus(*terms.get(&row)?))))
                    .collect()
            }));
        }
        found
    }

    /// The sweeps about the `center` of each row, for a function that can only be sampled.
    pub fn sweeps(&self, center: impl Fn(usize) -> Complex64) -> RadialSweeps {
        let sweep = |(row, rings): &(usize, SignedRings)| {
            Some((
                *row,
                RadialSweep::of_polygons(Metric::about(center(*row)), rings.iter().copied())?,
            ))
        };
        RadialSweeps(self.0.iter().filter_map(sweep).collect())
    }
}

pub(super) struct RadialSweeps(Vec<(usize, RadialSweep<'static>)>);

impl RadialSweeps {
    pub fn integrals(&self, profile: RadialProfile, cap: usize) -> Vec<(usize, Approximation)> {
        integrals(&self.0, profile, cap)
    }
}
