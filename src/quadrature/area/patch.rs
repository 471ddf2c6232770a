//! The part of a region within a rectangle.

use super::arc::{Arc, Axis};
use crate::Complex64;
use crate::geometry::Region;
use crate::numeric::interval::{Interval, Rectangle};
use std::cmp::Ordering;

/// Where a patch is split: off the middle, so that no symmetry puts a singularity on the line.
const SPLIT_SHARE: f64 = 0.472_135_954_999_579;

pub(super) struct Patch<'a> {
    /// Its boundary in no order, without the upright parts: ∬ ∂P/∂y dA = −∮ P dx needs none of them.
    pub arcs: Vec<Arc<'a>>,
    /// The smallest rectangle around it.
    pub extent: Rectangle,
    /// The splits that led to it.
    pub depth: usize,
}

/// The points between two arcs, over a range of x.
pub(super) struct Trapezoid<'a> {
    pub range: Interval,
    pub floor: Arc<'a>,
    pub ceiling: Arc<'a>,
}

impl<'a> Patch<'a> {
    pub fn whole(region: &'a Region) -> Option<Self> {
        Self::new(Arc::all(region), 0)
    }

    /// The patch inside `arcs`, unless it is empty.
    fn new(mut arcs: Vec<Arc<'a>>, depth: usize) -> Option<Self> {
        arcs.retain(|arc| arc.ends[0].re != arc.ends[1].re);
        let extent = arcs.iter().map(Arc::extent).reduce(Rectangle::hull)?;
        (extent.im.width() > 0.0).then_some(Self { arcs, extent, depth })
    }

    /// The parts on either side of a line across `axis`.
    pub fn split(self, axis: Axis) -> impl Iterator<Item = Self> {
        let [low, high] = self.extent.corners().map(|corner| axis.of(corner));
        let level = low + SPLIT_SHARE * (high - low);
        let mut sides = [vec![], vec![]];
        for arc in self.arcs {
            let [first, last] = arc.ends.map(|end| axis.of(end));
            if first.min(last) < level && level < first.max(last) {
                let [before, after] = arc.split(axis, level);
                sides[usize::from(first > level)].push(before);
                sides[usize::from(last > level)].push(after);
            } else {
                sides[usize::from(first.max(last) > level)].push(arc);
            }
        }
        if axis == Axis::Y {
            for range in shadow(&sides[1]) {
                let [left, right] = [range.low, range.high].map(|x| Complex64::new(x, level));
                sides[0].push(Arc::straight([right, left]));
                sides[1].push(Arc::straight([left, right]));
            }
        }
        sides.into_iter().filter_map(move |arcs| Self::new(arcs, self.depth + 1))
    }

    pub fn longer_axis(&self) -> Axis {
        if self.extent.re.width() >= self.extent.im.width() { Axis::X } else { Axis::Y }
    }

    /// Its whole boundary, with the upright parts that join the ends of its arcs.
    pub fn closed_boundary(&self) -> Vec<Arc<'a>> {
        // Going up a line, the count of upright parts that run up rises at the end of an arc and falls at a start.
        let mut ends: Vec<_> =
            self.arcs.iter().flat_map(|arc| [(arc.ends[0], -1), (arc.ends[1], 1)]).collect();
        ends.sort_by(|(a, _), (b, _)| {
            (a.re, a.im).partial_cmp(&(b.re, b.im)).unwrap_or(Ordering::Equal)
        });
        let mut boundary = self.arcs.clone();
        let mut count = 0;
        for pair in ends.windows(2) {
            let [(lower, change), (upper, _)] = [pair[0], pair[1]];
            count += change;
            if count != 0 && lower != upper {
                boundary.push(Arc::straight(if count > 0 {
                    [lower, upper]
                } else {
                    [upper, lower]
                }));
            }
        }
        boundary
    }

    /// The patch as trapezoids, without those that are no wider than `rounding`.
    pub fn trapezoids(&self, rounding: f64) -> Vec<Trapezoid<'a>> {
        let mut stops: Vec<f64> =
            self.arcs.iter().flat_map(|arc| arc.ends.map(|end| end.re)).collect();
        stops.sort_by(f64::total_cmp);
        stops.dedup();
        let mut found: Vec<(Interval, [usize; 2])> = vec![];
        for slab in stops.windows(2).map(|pair| Interval::new(pair[0], pair[1])) {
            let upwards = |runs_right: bool| {
                let spans_slab = |arc: &Arc| arc.extent().re.intersection(slab) == slab;
                let arcs = self.arcs.iter().enumerate();
                let mut heights: Vec<_> = arcs
                    .filter(|(_, arc)| arc.runs_right() == runs_right && spans_slab(arc))
                    .map(|(k, arc)| (arc.above(slab.middle()).0, k))
                    .collect();
                heights.sort_by(|a, b| a.0.total_cmp(&b.0));
                heights.into_iter().map(|(_, k)| k)
            };
            for pair in upwards(true).zip(upwards(false)).map(<[usize; 2]>::from) {
                match found
                    .iter_mut()
                    .rfind(|(range, arcs)| *arcs == pair && range.high == slab.low)
                {
                    Some((range, _)) => range.high = slab.high,
                    None => found.push((slab, pair)),
                }
            }
        }
        let trapezoid = |(range, [floor, ceiling]): (Interval, [usize; 2])| Trapezoid {
            range,
            floor: self.arcs[floor],
            ceiling: self.arcs[ceiling],
        };
        found.into_iter().filter(|(range, _)| range.width() > rounding).map(trapezoid).collect()
    }
}

/// The ranges of x over which a level line is in the domain, from the `arcs` above it.
fn shadow(arcs: &[Arc]) -> Vec<Interval> {
    // Going right, the count of ceilings less floors overhead rises at the end of any arc.
    let changes = arcs.iter().flat_map(|arc| [(arc.ends[0].re, -1), (arc.ends[1].re, 1)]);
    let mut changes: Vec<(f64, i32)> = changes.collect();
    changes.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut ranges = vec![];
    let mut count = 0;
    let mut start = None;
    for together in changes.chunk_by(|a, b| a.0 == b.0) {
        let x = together[0].0;
        count += together.iter().map(|(_, change)| change).sum::<i32>();
        if count > 0 {
            start.get_or_insert(x);
        } else if let Some(start) = start.take() {
            ranges.push(Interval::new(start, x));
        }
    }
    ranges
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::domains::Annulus;
    use crate::numeric::cross;

    #[test]
    fn the_parts_of_a_patch_are_closed_and_add_up_to_it() {
        let region = Region::new(&Annulus::default()).unwrap();
        let area = |patch: &Patch| {
            patch
                .closed_boundary()
                .iter()
                .map(|arc| cross(arc.ends[0], arc.ends[1]) / 2.0)
                .sum::<f64>()
        };
        let by_trapezoids = |patch: &Patch| {
            let height = |one: &Trapezoid| {
                one.ceiling.above(one.range.middle()).0 - one.floor.above(one.range.middle()).0
            };
            patch.trapezoids(1e-15).iter().map(|one| one.range.width() * height(one)).sum::<f64>()
        };
        let parts: Vec<_> = Patch::whole(&region)
            .unwrap()
            .split(Axis::X)
            .flat_map(|half| half.split(Axis::Y))
            .collect();
        assert_eq!(parts.len(), 4);
        // Both sums take the arcs for nearly straight.
        assert!(parts.iter().all(|part| (area(part) / by_trapezoids(part) - 1.0).abs() < 0.01));
        assert!((parts.iter().map(area).sum::<f64>() / region.area - 1.0).abs() < 0.01);
    }
}
