//! What the rings of one shape fill, under each rule.

use super::rings::RingLoops;
use crate::geometry::overlay::{Figure, Overlay};
use crate::input::drawing::FillRule;
use crate::input::reading::MAX_NESTING;
use crate::numeric::place;
use crate::{Complex64, Result};
use std::ops::Range;

/// Unmarked loops that are mostly within another, and stick out of it.
#[derive(Default)]
pub(super) struct Protrusions {
    /// Whether they are cut out of it. If not, they are joined to it.
    pub are_holes: bool,
    /// Where one was found.
    pub place: Option<Complex64>,
}

pub(super) fn figure(
    rule: FillRule,
    range: Range<usize>,
    rings: &RingLoops,
    overlay: &Overlay,
    protrusions: &mut Protrusions,
) -> Result<Figure> {
    let given = range.clone().map(|ring| overlay.ring(ring));
    match rule {
        FillRule::EvenOdd => Ok(Figure::from_iter(given).even_odd()),
        FillRule::NonZero => Ok(Figure::from_iter(given).non_zero()),
        FillRule::ShellAndHoles => shell_and_holes(range, rings, overlay),
        FillRule::Nested => nested(range, overlay, protrusions),
    }
}

fn shell_and_holes(range: Range<usize>, rings: &RingLoops, overlay: &Overlay) -> Result<Figure> {
    let mut insides = range.map(|ring| overlay.ring(ring).non_zero());
    let shell = insides.next().unwrap_or_default();
    let holes: Figure = insides.collect();
    if holes.contours().is_empty() {
        return Ok(shell);
    }
    for stray in [holes.minus(&shell), holes.doubled()] {
        if let Some(hole) = overlay.substance(&stray).and_then(|part| overlay.sources(part).max()) {
            return Err(error!(
                File,
                at rings.loops[hole].pieces()[0].point(0.0),
                "the hole at {} is not inside its polygon's first ring alone; use a multi-polygon for separate parts",
                place(rings.loops[hole].pieces()[0].point(0.0))
            ));
        }
    }
    Ok(shell.minus(&holes))
}

/// Each loop at an even depth is a part, with those next within it for holes.
fn nested(range: Range<usize>, overlay: &Overlay, protrusions: &mut Protrusions) -> Result<Figure> {
    let insides: Vec<Figure> = range.clone().map(|ring| overlay.ring(ring).non_zero()).collect();
    let mut containment = overlay.containment(range, &insides, MAX_NESTING)?;
    protrusions.place = protrusions.place.or(containment.protrusion);
    for &(inner, outer) in containment.protruding.iter().filter(|_| protrusions.are_holes) {
        containment.around[inner].push(outer);
    }
    // A loop has fewer around it than any within it has, so this order goes inward.
    let mut inward: Vec<usize> = (0..insides.len()).collect();
    inward.sort_by_key(|&ring| containment.around[ring].len());
    let mut depths = vec![0; insides.len()];
    let mut holes = vec![vec![]; insides.len()];
    for ring in inward {
        let around = &containment.around[ring];
        depths[ring] = around.iter().map(|&outer| depths[outer] + 1).max().unwrap_or(0);
        for &outer in around.iter().filter(|&&outer| depths[outer] + 1 == depths[ring]) {
            holes[outer].push(ring);
        }
    }
    let part = |ring: usize| {
        insides[ring].minus(&holes[ring].iter().map(|&hole| insides[hole].clone()).collect())
    };
    Ok(Figure::union((0..insides.len()).filter(|&ring| depths[ring] % 2 == 0).map(part).collect()))
}
