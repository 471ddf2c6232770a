//! Sorts targets by where they are, and sends each group its quickest way.

use super::far::FarField;
use super::projection::Projection;
use super::sources::Sources;
use crate::Complex64;
use crate::geometry::{Location, Raster, Region};
use crate::numeric::linalg::pack;
use crate::numeric::{ZERO, max_norm, scattered_phase};
use rayon::prelude::*;
use std::sync::Arc;

/// Targets that one thread takes at a time.
const BLOCK: usize = 1024;
/// Targets that are sorted together: as many as the lower half of a key can number.
const BATCH: usize = 1 << 16;
/// Targets on the boundary, and as many around it, at which the field's size is measured.
const PROBES: usize = 64;

pub(super) struct Evaluator {
    pub raster: Arc<Raster>,
    pub sources: Sources,
    pub projections: Vec<Projection>,
    pub far: FarField,
    /// Whether the field is real, so that an imaginary part is only rounding.
    pub is_real: bool,
}

impl Evaluator {
    /// The fits' errors, for data with a relative error of `noise`, and the field's size near the domain.
    pub fn error_and_size(&self, region: &Region, noise: f64) -> (f64, f64) {
        let on_boundary = (0..PROBES).map(|k| region.spans[k * region.spans.len() / PROBES].start);
        let around =
            (0..PROBES).map(|k| scattered_phase(k) * (region.diameter * k as f64 / PROBES as f64));
        let targets: Vec<_> = on_boundary.chain(around).map(|u| region.frame.world(u)).collect();
        let values = self.evaluate(region, &targets);
        let errors = self.projections.iter().map(|projection| projection.error(noise)).enumerate();
        let error: f64 = errors
            .map(|(channel, error)| {
                self.sources.projected_part(channel, 1.0.into(), error.into()).norm()
            })
            .sum();
        (error * self.sources.unit, max_norm(&values).max(f64::MIN_POSITIVE))
    }

    /// The field at every target, in parallel.
    pub fn evaluate(&self, region: &Region, targets: &[Complex64]) -> Vec<Complex64> {
        let mut values = vec![ZERO; targets.len()];
        if self.projections.iter().any(Projection::is_direct) {
            let batches = values.par_chunks_mut(BATCH).zip(targets.par_chunks(BATCH));
            batches.for_each(|(values, targets)| self.by_place(region, targets, values));
        } else {
            self.by_blocks(region, targets, &mut values);
        }
        values
    }

    /// Takes a batch in the order of a coarse grid. Neighbours use the same series, which are then in the cache.
    fn by_place(&self, region: &Region, targets: &[Complex64], values: &mut [Complex64]) {
        let step = |x: f64| ((x / self.far.reach() + 1.0) * 128.0) as u8;
        let key = |(index, &target): (usize, &Complex64)| {
            let u = region.frame.local(target);
            u32::from(step(u.im)) << 24 | u32::from(step(u.re)) << 16 | index as u32
        };
        let mut keys: Vec<u32> = targets.iter().enumerate().map(key).collect();
        keys.sort_unstable();
        let order = || keys.iter().map(|&key| key as usize % BATCH);
        let sorted: Vec<_> = order().map(|index| targets[index]).collect();
        let mut found = vec![ZERO; sorted.len()];
        self.by_blocks(region, &sorted, &mut found);
        order().zip(found).for_each(|(index, value)| values[index] = value);
    }

    fn by_blocks(&self, region: &Region, targets: &[Complex64], values: &mut [Complex64]) {
        let blocks = values.par_chunks_mut(BLOCK).zip(targets.par_chunks(BLOCK));
        blocks.for_each(|(values, targets)| self.on_block(region, targets, None, values));
    }

    /// The limit at a `target` on the boundary from the side on which the local point `beside` it lies.
    pub fn limit(&self, region: &Region, target: Complex64, beside: Complex64) -> Complex64 {
        let mut value = [ZERO];
        self.on_block(region, &[target], Some(beside), &mut value);
        value[0]
    }

    fn on_block(
        &self,
        region: &Region,
        targets: &[Complex64],
        beside: Option<Complex64>,
        values: &mut [Complex64],
    ) {
        let frame = region.frame;
        let (near, far): (Vec<usize>, Vec<usize>) =
            (0..targets.len()).partition(|&k| self.far.excludes(frame.local(targets[k])));
        let distant: Vec<_> = far.iter().map(|&k| targets[k]).collect();
        far.iter()
            .zip(self.far.evaluate(frame, &distant))
            .for_each(|(&k, value)| values[k] = value);

        let mut points: Vec<_> = near.iter().map(|&k| frame.local(targets[k])).collect();
        // A layer's data differs between two loops at a point where they touch.
        if !self.sources.anchors.is_empty() {
            points.iter_mut().for_each(|u| *u = region.clear_of_contacts(*u));
        }
        let locate = |(cell, &u): (Location, &Complex64)| match (cell, beside) {
            (Location::Within(ring), None) => ring.map(usize::from),
            _ => region.ring_at(beside.unwrap_or(u)),
        };
        let rings: Vec<_> =
            self.raster.cells(&pack(&points)).into_iter().zip(&points).map(locate).collect();
        let is_inside = |j: usize| rings[j].is_some_and(|ring| !region.rings[ring].is_hole);
        for inside in [true, false] {
            let members: Vec<usize> =
                (0..points.len()).filter(|&j| is_inside(j) == inside).collect();
            let group: Vec<_> = members.iter().map(|&j| points[j]).collect();
            let mut sums: Vec<_> = members
                .iter()
                .map(|&j| self.sources.explicit_part(region, points[j], rings[j]))
                .collect();
            for (channel, projection) in self.projections.iter().enumerate() {
                let projected = projection.evaluate(&group, inside);
                for ((sum, &u), p) in sums.iter_mut().zip(&group).zip(projected) {
                    *sum += self.sources.projected_part(channel, u, p);
                }
            }
            for (&j, sum) in members.iter().zip(sums) {
                values[near[j]] =
                    if self.sources.is_conjugated { sum.conj() } else { sum } * self.sources.unit;
            }
        }
        if self.is_real {
            values.iter_mut().for_each(|value| value.im = 0.0);
        }
    }
}
