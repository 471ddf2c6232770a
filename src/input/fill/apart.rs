//! Loops that keep well apart, and nest as their shapes say. They are their own union.

use super::MENDINGS;
use crate::Loop;
use crate::geometry::{Polygons, Region};
use crate::input::drawing::{DrawnRing, FillRule, Filled, Shape};
use crate::input::reading::{MAX_NESTING, NEGLIGIBLE};

/// Where a loop lies among the others.
struct Ancestry {
    /// The innermost loop around it.
    parent: Option<usize>,
    is_hole: bool,
    is_anticlockwise: bool,
}

/// What the `shapes` fill, if they are such loops.
pub(super) fn filled(shapes: &[Shape]) -> Option<Filled> {
    let as_loop = |ring: &DrawnRing| match ring {
        DrawnRing::Points(points) => Loop::polygon(points.iter().copied()),
        DrawnRing::Curve(curve) => curve.clone().tidied(),
    };
    let loops: Vec<Loop> = shapes.iter().flat_map(|shape| &shape.rings).map(as_loop).collect();
    let paints: Vec<_> = shapes.iter().map(|shape| &shape.paint).collect();
    // What has lost some of its area needs a warning, and so do white shapes among others.
    if loops.iter().any(|one| one.area_change > NEGLIGIBLE)
        || paints.iter().any(|&paint| paint != paints[0])
    {
        return None;
    }
    let (ancestries, area) = ancestries(&loops)?;

    let mut first = 0;
    let mut is_stacked = false;
    for shape in shapes {
        let own = first..first + shape.rings.len();
        let parents = || ancestries[own.clone()].iter().map(|ancestry| ancestry.parent);
        let is_own = |ancestry: &Ancestry| {
            ancestry.parent.map_or(!ancestry.is_hole, |parent| own.contains(&parent))
        };
        let alternates = |ancestry: &Ancestry| {
            ancestry.parent.is_none_or(|parent| {
                ancestries[parent].is_anticlockwise != ancestry.is_anticlockwise
            })
        };
        let nests_as_given = match shape.rule {
            FillRule::ShellAndHoles => {
                !ancestries.get(first)?.is_hole
                    && parents().skip(1).all(|parent| parent == Some(first))
            }
            FillRule::Nested | FillRule::EvenOdd => ancestries[own.clone()].iter().all(is_own),
            FillRule::NonZero => ancestries[own.clone()]
                .iter()
                .all(|ancestry| is_own(ancestry) && alternates(ancestry)),
        };
        if !nests_as_given
            || ancestries[own.clone()].iter().any(|ancestry| is_too_deep(ancestry, &ancestries))
        {
            return None;
        }
        is_stacked |= shape.rule == FillRule::Nested && parents().any(|parent| parent.is_some());
        first = own.end;
    }
    Some(Filled { loops, area, is_stacked })
}

fn is_too_deep(ancestry: &Ancestry, ancestries: &[Ancestry]) -> bool {
    std::iter::successors(ancestry.parent, |&parent| ancestries[parent].parent)
        .nth(MAX_NESTING - 1)
        .is_some()
}

/// The ancestry of each of the `loops` and the area that they bound, if they keep apart.
fn ancestries(loops: &[Loop]) -> Option<(Vec<Ancestry>, f64)> {
    let gap = 2.0 * MENDINGS[0].given;
    let ancestry = |parent, is_hole, given_area: f64| Ancestry {
        parent,
        is_hole,
        is_anticlockwise: given_area > 0.0,
    };
    if loops.iter().all(|one| one.corners().is_some()) {
        let polygons = Polygons::new(loops).filter(|polygons| polygons.keep_apart_by(gap))?;
        let ancestries =
            polygons.rings.iter().map(|ring| ancestry(ring.parent, ring.is_hole, ring.given_area));
        return Some((ancestries.collect(), polygons.area()));
    }
    let region = Region::well_apart(loops, gap)?;
    let ancestries =
        region.rings.iter().map(|ring| ancestry(ring.parent, ring.is_hole, ring.given_area));
    Some((ancestries.collect(), super::world_area(&region)))
}
