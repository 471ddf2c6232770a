//! From shapes with fill rules to the loops that bound their union.

mod apart;
mod rings;
mod rules;
mod twists;

pub(super) use rings::check_order;
pub(super) use twists::untwisted;

use super::doubt::Doubt;
use super::drawing::{FillRule, Filled, Paint, Shape};
use super::reading::{ROUNDING, Reading, Remarks};
use crate::geometry::Region;
use crate::geometry::overlay::restore::Restored;
use crate::geometry::overlay::{Figure, Mending, Overlay};
use crate::numeric::place;
use crate::{Loop, Result};
use rings::RingLoops;
use rules::Protrusions;
use std::collections::BTreeMap;

/// The first mends the rounding of nine digits and cuts curves exactly. The others are for curves
/// that run together within less than that and yet do not coincide.
pub(super) const MENDINGS: [Mending; 3] = [
    Mending { given: 1e-9, added: 0.0 },
    Mending { given: 1e-7, added: 1e-10 },
    Mending { given: ROUNDING, added: 1e-7 },
];
/// Shapes whose areas add up to this much more than that of their union do overlap.
const STACKED: f64 = 1e-6;

/// The union of `shapes`, or `None` if all their rings are flat.
pub(super) fn fill(shapes: &[Shape], reading: &mut Reading) -> Result<Option<Filled>> {
    if let ([shape], false) = (shapes, reading.smooth)
        && let Some((filled, remarks)) = shape.filled.get().map(|known| &**known)
    {
        reading.remarks.append(remarks.clone());
        return Ok(Some(filled.clone()));
    }
    if !reading.smooth
        && let Some(filled) = apart::filled(shapes)
    {
        return Ok(Some(filled));
    }
    let rings = RingLoops::checked(shapes, reading)?;
    if rings.loops.is_empty() {
        return Ok(None);
    }
    if let [one] = &rings.loops[..]
        && let Ok(region) = Region::apart(std::slice::from_ref(one))
    {
        return Ok(Some(Filled {
            area: world_area(&region),
            loops: rings.loops,
            is_stacked: false,
        }));
    }
    for mending in MENDINGS {
        let Some(overlay) = Overlay::new(&rings.loops, mending)? else { continue };
        let (mut remarks, mut protrusions) = (Remarks::default(), Protrusions::default());
        let Some(filled) = unite(shapes, &rings, &overlay, &mut protrusions, &mut remarks)? else {
            continue;
        };
        if let Some(z) = protrusions.place {
            protrusions.are_holes = true;
            let notched =
                unite(shapes, &rings, &overlay, &mut protrusions, &mut Remarks::default());
            let doubt = Doubt {
                taken: format!(
                    "a loop that is mostly within another sticks out of it near {}, so it is joined to that one and is no hole",
                    place(z)
                ),
                other: "if it were cut out",
                remedy: "keep a hole wholly inside",
            };
            reading.remarks.warn(
                doubt.warning([Some(filled.area), notched.ok().flatten().map(|other| other.area)]),
            );
        }
        reading.remarks.append(remarks);
        return Ok(Some(filled));
    }
    Err(too_crowded())
}

/// The area of one reading of a file, unless that is no domain.
pub(super) fn area(shapes: &[Shape]) -> Option<f64> {
    let mut reading = Reading::default();
    let filled = fill(shapes, &mut reading).ok()??;
    let area = filled.area;
    if let [shape] = shapes {
        shape.filled.get_or_init(|| Box::new((filled, reading.remarks)));
    }
    Some(area)
}

/// The error for curves that no mending tells apart.
pub(super) fn too_crowded() -> crate::Error {
    error!(
        Limit,
        "the curves cross too often, or run too close together, to be told apart within the limit of work; unite the shapes in your editor"
    )
}

/// The error for shapes that fill nothing.
pub(super) fn no_area() -> crate::Error {
    error!(
        Geometry as NoArea,
        "the boundary encloses no area; a loop needs three points that are not in line"
    )
}

fn world_area(region: &Region) -> f64 {
    region.area * region.frame.scale.powi(2)
}

/// The union, or `None` if it fails its checks and needs wider mending.
fn unite(
    shapes: &[Shape],
    rings: &RingLoops,
    overlay: &Overlay,
    protrusions: &mut Protrusions,
    remarks: &mut Remarks,
) -> Result<Option<Filled>> {
    let mut by_paint: BTreeMap<&Option<Paint>, Vec<Figure>> = BTreeMap::new();
    let mut stacked_area = 0.0;
    for (shape, range) in shapes.iter().zip(&rings.ranges) {
        let figure = rules::figure(shape.rule, range.clone(), rings, overlay, protrusions)?;
        stacked_area += match shape.rule {
            FillRule::Nested => range.clone().map(|ring| overlay.ring(ring).area().abs()).sum(),
            _ => figure.area(),
        };
        by_paint.entry(&shape.paint).or_default().push(figure);
    }
    let is_coloured = by_paint.len() > 1;
    if is_coloured && by_paint.contains_key(&Some(Paint::White)) {
        remarks.warn(
            "white shapes count as filled, like the others; remove those that only cover the page",
        );
    }
    let layers: Figure = by_paint.into_values().map(Figure::union).collect();
    let union = if is_coloured {
        check_colours(
            &layers,
            overlay,
            |ring| (rings.shape_of[ring], &shapes[rings.shape_of[ring]]),
            remarks,
        )?;
        layers.non_zero()
    } else {
        layers
    };
    ensure!(
        union.area() > 0.0,
        Geometry as NoArea,
        "the boundary encloses no area: its loops are flat, or cancel each other"
    );

    let Some(Restored { mut loops, touch, whole, unused, mended, signed_area }) =
        overlay.restore(&union)
    else {
        return Ok(None);
    };
    let region = match (!touch).then(|| Region::apart(&loops)) {
        Some(Ok(region)) => region,
        _ => {
            Loop::mark_as_united(&mut loops);
            Region::new(&loops)?
        }
    };
    // The region finds the holes anew, from the curves. It must agree with the chords.
    let is_hole = |area: &f64| *area < 0.0;
    if !region.rings.iter().map(|ring| ring.is_hole).eq(signed_area.iter().map(is_hole)) {
        return Ok(None);
    }
    if whole < loops.len() && rings.loops.len() > 1 {
        remarks.changed("loops that touch or overlap are joined");
    }
    if unused > 0 {
        remarks.changed(format!(
            "loops that bound nothing, as within filled area, are ignored ({unused})"
        ));
    }
    remarks.mended("slivers and overshoots from rounding are mended", mended);
    let is_stacked = stacked_area > (1.0 + STACKED) * union.area();
    if is_stacked && unused > 0 && shapes.iter().any(|shape| shape.shows_edges) {
        remarks.warn("a shape within another of its colour shows by a border or by transparency, but is no hole; if it is meant as one, join the two in one path with fill-rule=\"evenodd\"");
    }
    Ok(Some(Filled { loops, area: world_area(&region), is_stacked }))
}

/// Where two colours overlap, the upper one may be meant to cut the lower away. That is likely, and
/// so refused, if one is white or lies wholly on the other.
fn check_colours<'a>(
    layers: &Figure,
    overlay: &Overlay,
    shape_of: impl Fn(usize) -> (usize, &'a Shape),
    remarks: &mut Remarks,
) -> Result<()> {
    let overlaps = layers.doubled();
    let mut contours = overlaps.contours().iter().filter(|one| !overlay.is_sliver(one)).peekable();
    if let Some(first) = contours.peek() {
        remarks.warn(format!(
            "shapes of different colours overlap near {}, and all count as filled; if one is meant to cut the other, subtract it in your editor",
            place(overlay.place(first))
        ));
    }
    for contour in contours {
        let sides: Vec<_> = overlay.sources(contour).map(&shape_of).collect();
        let is_one_shape = sides.iter().all(|(number, _)| *number == sides[0].0);
        let has_white = sides.iter().any(|(_, shape)| shape.paint == Some(Paint::White));
        ensure!(
            !is_one_shape && !has_white,
            File,
            at overlay.place(contour),
            "the shape at {} lies on one of another colour, so it is ambiguous whether it is a hole; remove the background, or join the two in one path with fill-rule=\"evenodd\"",
            place(overlay.place(contour))
        );
    }
    Ok(())
}
