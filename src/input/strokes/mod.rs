//! From the strokes of a line drawing, in any format, to the shapes that they enclose.
//!
//! Most strokes are closed, or make loops end to end (`chain`). If any are left over, all are taken as one
//! planar graph (`graph`). For each question that comes up on the way, the drawing is traced again with the other answer.

mod chain;
mod copies;
mod graph;
mod stroke;
mod tracing;

pub(super) use stroke::Stroke;

use super::doubt::{self, Doubt};
use super::drawing::{FillRule, Ring, Shape};
use super::fill::{self, check_order, fill};
use super::reading::Reading;
use crate::geometry::bounds;
use crate::numeric::{modulus, place};
use crate::{Cause, Complex64, Loop, Piece, Result};
use tracing::{Question, Tracing};

/// The shape that `strokes` outline, in which a loop within another is a hole; or else each face, if the
/// `reading` wants faces.
pub(super) fn enclosed(strokes: &[Stroke], reading: &mut Reading) -> Result<Vec<Shape>> {
    let mut tracing = Tracing::new(reading.wants_faces, None);
    let shapes = trace(strokes, &mut tracing)?;
    reading.remarks.append(tracing.remarks);
    let area =
        (!tracing.doubts.is_empty() && !reading.wants_faces).then(|| fill::area(&shapes)).flatten();
    for (question, doubt) in tracing.doubts {
        let areas = [area, area.and_then(|_| area_with(strokes, Some(question)))];
        if question.is_always_told() || doubt::differ(areas) {
            reading.remarks.warn(doubt.warning(areas));
        }
    }
    Ok(shapes)
}

/// The area that `strokes` outline, as a second reading of some drawing.
pub(super) fn area(strokes: &[Stroke]) -> Option<f64> {
    area_with(strokes, None)
}

fn area_with(strokes: &[Stroke], other_answer: Option<Question>) -> Option<f64> {
    fill::area(&trace(strokes, &mut Tracing::new(false, other_answer)).ok()?)
}

fn trace(strokes: &[Stroke], tracing: &mut Tracing) -> Result<Vec<Shape>> {
    let strokes = those_that_count(strokes, tracing);
    let points = || strokes.iter().flat_map(|stroke| &stroke.pieces).flat_map(Piece::samples);
    ensure!(points().all(|z| z.is_finite()), Geometry, "a stroke has a point that is not finite");
    if strokes.is_empty() {
        return Ok(vec![]);
    }
    let extent = bounds(points());

    let (closed, mut loose): (Vec<&Stroke>, Vec<&Stroke>) =
        strokes.iter().partition(|one| one.is_closed);
    let mut loops: Vec<Loop> = closed.into_iter().map(Stroke::filled).collect();
    let take_loops = |loops: &mut Vec<Loop>, loose: &mut Vec<&Stroke>, tracing: &mut Tracing| {
        loops.extend(chain::take_loops(loose, extent, &mut tracing.remarks));
        copies::drop_copies(loops, modulus(extent.1 - extent.0), tracing);
    };
    take_loops(&mut loops, &mut loose, tracing);
    let bridge = |[from, to]: [Complex64; 2]| Stroke::new(vec![Piece::line(from, to)], false);
    let bridges: Vec<Stroke> =
        graph::gaps(&loops, &loose, tracing)?.into_iter().map(bridge).collect();
    if !bridges.is_empty() {
        loose.extend(&bridges);
        take_loops(&mut loops, &mut loose, tracing);
    }

    let shape =
        |loops: Vec<Loop>, rule| Shape::new(loops.into_iter().map(Ring::Curve).collect(), rule);
    if tracing.wants_faces {
        let faces = graph::faces(loops, &loose, tracing)?;
        return Ok(faces.into_iter().map(|face| shape(face, FillRule::ShellAndHoles)).collect());
    }
    let keeps_loops_alone =
        tracing.takes_other(Question::Faces) || tracing.takes_other(Question::Crossings);
    if !loose.is_empty() && !keeps_loops_alone {
        loops = graph::outlines(loops, &loose, tracing)?;
    }
    let loops = untwisted(loops, tracing)?;
    Ok(Vec::from_iter((!loops.is_empty()).then(|| shape(loops, FillRule::Nested))))
}

fn those_that_count<'a>(all: &'a [Stroke], tracing: &mut Tracing) -> Vec<&'a Stroke> {
    let mut strokes: Vec<&Stroke> = all.iter().collect();
    let dashed = all.iter().filter(|stroke| stroke.is_dashed).count();
    if 0 < dashed && dashed < all.len() && !tracing.takes_other(Question::Dashes) {
        strokes.retain(|stroke| !stroke.is_dashed);
        tracing.raise(
            Question::Dashes,
            Doubt {
                taken: format!("dashed strokes are ignored ({dashed})"),
                other: "with them",
                remedy: "draw those of the outline with a continuous line",
            },
        );
    }
    if tracing.takes_other(Question::EqualAngles) {
        strokes.retain(|stroke| !stroke.has_equal_angles);
    } else if let Some(arc) = strokes.iter().find(|stroke| stroke.has_equal_angles) {
        tracing.raise(Question::EqualAngles, Doubt {
            taken: format!("an arc that ends at the angle where it starts, as at {}, is taken for a circle or a whole ellipse", place(arc.ends()[0])),
            other: "without it",
            remedy: "draw it whole, or remove it",
        });
    }
    strokes
}

/// The `loops`, with each that crosses itself replaced by the outline of all that it goes round. A laser cutter's path does so at corners.
fn untwisted(loops: Vec<Loop>, tracing: &mut Tracing) -> Result<Vec<Loop>> {
    let rule =
        if tracing.takes_other(Question::Twists) { FillRule::Forward } else { FillRule::NonZero };
    let mut plain = vec![];
    for one in loops.into_iter().map(Loop::tidied) {
        let fault = (!one.is_flat()).then(|| check_order(&one, 0.0).err()).flatten();
        let Some(crossing) = fault.filter(|fault| fault.cause() == Cause::SelfCrossing) else {
            plain.push(one);
            continue;
        };
        tracing.raise(
            Question::Twists,
            Doubt {
                taken: format!(
                    "a closed stroke crosses itself near {}, and all that it goes round counts",
                    place(crossing.place().unwrap_or_default())
                ),
                other: "without what it goes round backward",
                remedy: "remove the crossing if that is wrong",
            },
        );
        let mut reading = Reading::default();
        let filled = fill(&[Shape::new(vec![Ring::Curve(one)], rule)], &mut reading)?;
        plain.extend(filled.into_iter().flat_map(|filled| filled.loops));
        reading.remarks.warnings.into_iter().for_each(|warning| tracing.remarks.warn(warning));
    }
    Ok(plain)
}
