//! Loops that keep well apart, and nest as their shapes say. They are their own union.

use super::MENDINGS;
use crate::Loop;
use crate::geometry::{Polygons, Region};
use crate::input::drawing::{FillRule, Filled, Ring, Shape};
use crate::input::reading::{MAX_NESTING, NEGLIGIBLE};

/// Where a loop lies among the others.
struct Place {
    /// The innermost loop around it.
    parent: Option<usize>,
    is_hole: bool,
    is_anticlockwise: bool,
}

/// What the `shapes` fill, if they are such loops.
pub(super) fn filled(shapes: &[Shape]) -> Option<Filled> {
    let as_loop = |ring: &Ring| match ring {
        Ring::Points(points) => Loop::polygon(points.iter().copied()),
        Ring::Curve(curve) => curve.clone().tidied(),
    };
    let loops: Vec<Loop> = shapes.iter().flat_map(|shape| &shape.rings).map(as_loop).collect();
    let paints: Vec<_> = shapes.iter().map(|shape| &shape.paint).collect();
    // What has lost some of its area needs a warning, and so do white shapes among others.
    if loops.iter().any(|one| one.area_change > NEGLIGIBLE)
        || paints.iter().any(|&paint| paint != paints[0])
    {
        return None;
    }
    let (places, area) = places(&loops)?;

    let mut first = 0;
    let mut is_stacked = false;
    for shape in shapes {
        let own = first..first + shape.rings.len();
        let parents = || places[own.clone()].iter().map(|place| place.parent);
        let is_own =
            |place: &Place| place.parent.map_or(!place.is_hole, |parent| own.contains(&parent));
        let alternates = |place: &Place| {
            place
                .parent
                .is_none_or(|parent| places[parent].is_anticlockwise != place.is_anticlockwise)
        };
        let nests_as_given = match shape.rule {
            FillRule::ShellAndHoles => {
                !places.get(first)?.is_hole && parents().skip(1).all(|parent| parent == Some(first))
            }
            FillRule::Nested | FillRule::EvenOdd => places[own.clone()].iter().all(is_own),
            FillRule::NonZero => {
                places[own.clone()].iter().all(|place| is_own(place) && alternates(place))
            }
        };
        if !nests_as_given || places[own.clone()].iter().any(|place| is_too_deep(place, &places)) {
            return None;
        }
        is_stacked |= shape.rule == FillRule::Nested && parents().any(|parent| parent.is_some());
        first = own.end;
    }
    Some(Filled { loops, area, is_stacked })
}

fn is_too_deep(place: &Place, places: &[Place]) -> bool {
    std::iter::successors(place.parent, |&parent| places[parent].parent)
        .nth(MAX_NESTING - 1)
        .is_some()
}

/// The place of each of the `loops` and the area that they bound, if they keep apart.
fn places(loops: &[Loop]) -> Option<(Vec<Place>, f64)> {
    let gap = 2.0 * MENDINGS[0].given;
    let place = |parent, is_hole, given_area: f64| Place {
        parent,
        is_hole,
        is_anticlockwise: given_area > 0.0,
    };
    if loops.iter().all(|one| one.corners().is_some()) {
        let polygons = Polygons::new(loops).filter(|polygons| polygons.keep_apart_by(gap))?;
        let places =
            polygons.rings.iter().map(|ring| place(ring.parent, ring.is_hole, ring.given_area));
        return Some((places.collect(), polygons.area()));
    }
    let region = Region::well_apart(loops, gap)?;
    let places = region.rings.iter().map(|ring| place(ring.parent, ring.is_hole, ring.given_area));
    Some((places.collect(), super::world_area(&region)))
}
