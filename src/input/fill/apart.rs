//! Polygons that keep well apart, and nest as their shapes say. They are their own union.

use super::{Filled, MENDINGS};
use crate::Loop;
use crate::geometry::Polygons;
use crate::input::drawing::{FillRule, Ring, Shape};
use crate::input::reading::NEGLIGIBLE;

/// What the `shapes` fill, if they are such polygons.
pub(super) fn filled(shapes: &[Shape]) -> Option<Filled> {
    let polygon = |ring: &Ring| match ring {
        Ring::Points(points) => Some(Loop::polygon(points.iter().copied())),
        Ring::Curve(_) => None,
    };
    let rings = shapes.iter().flat_map(|shape| &shape.rings);
    let loops: Vec<Loop> = rings.map(polygon).collect::<Option<_>>()?;
    // What has lost some of its area needs a warning.
    let polygons =
        Polygons::new(&loops).filter(|_| loops.iter().all(|one| one.area_change <= NEGLIGIBLE))?;

    let mut first = 0;
    let mut is_stacked = false;
    for shape in shapes {
        let own = first..first + shape.rings.len();
        let parents = || polygons.rings[own.clone()].iter().map(|ring| ring.parent);
        let is_outer = |ring: usize| own.contains(&ring) && polygons.rings[ring].parent.is_none();
        let nests_as_given = match shape.rule {
            FillRule::ShellAndHoles => {
                !polygons.rings.get(first)?.is_hole
                    && parents().skip(1).all(|parent| parent == Some(first))
            }
            FillRule::Nested => parents().flatten().all(is_outer),
            FillRule::EvenOdd | FillRule::NonZero | FillRule::Forward => false,
        };
        if !nests_as_given || shape.paint.is_some() {
            return None;
        }
        is_stacked |= shape.rule == FillRule::Nested && parents().any(|parent| parent.is_some());
        first = own.end;
    }
    let area = polygons.keep_apart_by(2.0 * MENDINGS[0].given).then(|| polygons.area())?;
    Some(Filled { loops, area, is_stacked })
}
