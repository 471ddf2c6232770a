//! From shapes with fill rules to the loops that bound their union.

use super::MAX_NESTING;
use crate::geometry::{Region, distinct};
use crate::number::place;
use crate::{Complex64, ErrorKind, Loop, Result};

/// Gaps, relative to a loop's extent, within which vertices are merged if the outline crosses itself.
/// A closing point that misses the first in its last digits often makes it do so.
const MERGE_GAPS: [f64; 2] = [1e-10, 1e-7];

pub(super) enum Ring {
    Points(Vec<Complex64>),
    Curve(Loop),
}

impl Ring {
    pub fn vertices(&self) -> usize {
        match self {
            Self::Points(points) => {
                points.len() - usize::from(points.len() > 1 && points.first() == points.last())
            }
            Self::Curve(curve) => curve.pieces().len(),
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum FillRule {
    EvenOdd,
    NonZero,
    /// The first ring is the outside and the others are holes in it.
    ShellAndHoles,
}

pub(super) struct Shape {
    pub rings: Vec<Ring>,
    pub rule: FillRule,
    /// The colour, where there is one.
    pub paint: String,
}

/// The loops as written, checked; or with nearly coincident vertices merged if only that passes.
fn checked_loops(
    shapes: &[Shape],
    smooth: bool,
    notes: &mut Vec<String>,
) -> Result<(Vec<Loop>, Region)> {
    let rings = || shapes.iter().flat_map(|shape| &shape.rings);
    let loops = |gap: f64| -> Vec<Loop> {
        let one = |ring: &Ring| match ring {
            Ring::Curve(curve) => curve.clone(),
            Ring::Points(points) if smooth => {
                Loop::smooth(distinct(points, gap.max(MERGE_GAPS[1])))
            }
            Ring::Points(points) => Loop::polygon(distinct(points, gap)),
        };
        rings().map(one).collect()
    };
    let exact = loops(0.0);
    let failure = match Region::new(&exact) {
        Ok(region) => return Ok((exact, region)),
        Err(failure) => failure,
    };
    let count = |loops: &[Loop]| loops.iter().map(|one| one.pieces().len()).sum::<usize>();
    for gap in MERGE_GAPS {
        let merged = loops(gap);
        if failure.kind() == ErrorKind::Geometry
            && count(&merged) < count(&exact)
            && let Ok(region) = Region::new(&merged)
        {
            notes.push(format!(
                "vertices within {gap:e} of the outline's size of each other are merged"
            ));
            return Ok((merged, region));
        }
    }
    Err(failure)
}

/// The loops that have filled area on just one side, and the area within them.
pub(super) fn outline(
    shapes: &[Shape],
    smooth: bool,
    notes: &mut Vec<String>,
) -> Result<(Vec<Loop>, f64)> {
    let (loops, region) = checked_loops(shapes, smooth, notes)?;
    // The shape of each loop, and whether the loop is that shape's first.
    let owners: Vec<(usize, bool)> = shapes
        .iter()
        .enumerate()
        .flat_map(|(k, shape)| (0..shape.rings.len()).map(move |j| (k, j == 0)))
        .collect();
    let mut filled = vec![];
    for ring in 0..loops.len() {
        let near = || place(loops[ring].pieces()[0].point(0.0));
        let around: Vec<usize> =
            std::iter::successors(Some(ring), |&inner| region.rings[inner].parent)
                .take(MAX_NESTING + 1)
                .collect();
        ensure!(
            around.len() <= MAX_NESTING,
            Limit,
            "loops nest deeper than the limit of {MAX_NESTING}"
        );
        let owners = &owners;
        let of = |shape: usize| around.iter().filter(move |&&other| owners[other].0 == shape);
        let (own, is_first) = owners[ring];
        let misplaced = shapes[own].rule == FillRule::ShellAndHoles
            && !is_first
            && !(of(own).count() == 2 && of(own).any(|&other| owners[other].1));
        ensure!(
            !misplaced,
            File,
            "the hole at {} is not inside its polygon's first ring alone; use a multi-polygon for separate parts",
            near()
        );
        let fills = |&shape: &usize| match shapes[shape].rule {
            FillRule::NonZero => {
                of(shape).map(|&other| region.rings[other].given_area.signum()).sum::<f64>() != 0.0
            }
            _ => of(shape).count() % 2 == 1,
        };
        let paints: Vec<&str> = around
            .iter()
            .map(|&other| owners[other].0)
            .filter(fills)
            .map(|shape| shapes[shape].paint.as_str())
            .collect();
        ensure!(
            paints.iter().all(|&paint| paint == paints[0]),
            File,
            "the shape at {} lies on one of another colour, so it is ambiguous whether it is a hole; remove the background, or join the two in one path with fill-rule=\"evenodd\"",
            near()
        );
        filled.push(!paints.is_empty());
    }
    let bounds_area = |&ring: &usize| {
        filled[ring] != region.rings[ring].parent.is_some_and(|parent| filled[parent])
    };
    let kept: Vec<usize> = (0..loops.len()).filter(bounds_area).collect();
    if kept.len() < loops.len() {
        notes.push(format!(
            "loops that lie within filled area are not holes, and are ignored ({})",
            loops.len() - kept.len()
        ));
    }
    let area: f64 = kept
        .iter()
        .map(|&ring| region.rings[ring].given_area.abs() * if filled[ring] { 1.0 } else { -1.0 })
        .sum();
    Ok((kept.iter().map(|&ring| loops[ring].clone()).collect(), area * region.frame.scale.powi(2)))
}
