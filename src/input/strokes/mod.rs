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
use super::drawing::{DrawnRing, FillRule, Shape};
use super::fill;
use super::reading::Reading;
use crate::geometry::bounds;
use crate::numeric::{modulus, place};
use crate::{Complex64, Loop, Piece, Result};
use std::borrow::Cow;
use tracing::{Gap, Question, Tracing};

/// The shape that `strokes` outline, in which a loop within another is a hole; or else each face, if the
/// `reading` wants faces.
pub(super) fn enclosed(strokes: &[Stroke], reading: &mut Reading) -> Result<Vec<Shape>> {
    let mut tracing = Tracing::default();
    let joined = Joined::new(strokes, &mut tracing)?;
    if reading.wants_faces {
        let faces = graph::faces(&joined.loops, &joined.loose, &mut tracing)?;
        reading.remarks.append(tracing.remarks);
        let told = tracing
            .doubts
            .iter()
            .filter(|(question, _)| question.is_always_told() || *question == Question::WideGaps);
        told.for_each(|(_, doubt)| reading.remarks.warn(doubt.warning([None; 2])));
        return Ok(faces.into_iter().map(|face| shape(face, FillRule::ShellAndHoles)).collect());
    }
    let outlines = joined.outlines(&mut tracing)?;
    let shapes = domain(&outlines, &mut tracing);
    reading.remarks.append(std::mem::take(&mut tracing.remarks));

    // A second reading starts where its question came up.
    let other_area = |question: Question| {
        let other = &mut tracing.with_other_answer(question);
        let outlines = match question {
            Question::Twists => outlines.clone(),
            Question::Faces | Question::Crossings => joined.loops.clone(),
            Question::WideGaps => {
                joined.clone().bridged(&tracing.wide_gaps, other).outlines(other).ok()?
            }
            _ => Joined::new(strokes, other).ok()?.outlines(other).ok()?,
        };
        fill::area(&domain(&outlines, other))
    };
    let area = (!tracing.doubts.is_empty()).then(|| fill::area(&shapes)).flatten();
    for &(question, ref doubt) in &tracing.doubts {
        let areas = [area, area.and_then(|_| other_area(question))];
        if question.is_always_told() || doubt::differ(areas) {
            reading.remarks.warn(doubt.warning(areas));
        }
    }
    Ok(shapes)
}

/// The area that `strokes` outline, as a second reading of some drawing.
pub(super) fn area(strokes: &[Stroke]) -> Option<f64> {
    let tracing = &mut Tracing::default();
    let outlines = Joined::new(strokes, tracing).ok()?.outlines(tracing).ok()?;
    fill::area(&domain(&outlines, tracing))
}

fn shape(loops: Vec<Loop>, rule: FillRule) -> Shape {
    Shape::new(loops.into_iter().map(DrawnRing::Curve).collect(), rule)
}

/// The strokes that count, with their small gaps closed: the loops that they make, and the strokes that are left over.
#[derive(Clone)]
struct Joined<'a> {
    loops: Vec<Loop>,
    loose: Vec<Cow<'a, Stroke>>,
    /// The corners of the box around the drawing.
    extent: (Complex64, Complex64),
}

impl<'a> Joined<'a> {
    fn new(strokes: &'a [Stroke], tracing: &mut Tracing) -> Result<Self> {
        let strokes = those_that_count(strokes, tracing);
        let points = || strokes.iter().flat_map(|stroke| &stroke.pieces).flat_map(Piece::samples);
        ensure!(
            points().all(|z| z.is_finite()),
            Geometry,
            "a stroke has a point that is not finite"
        );
        let (closed, loose): (Vec<&Stroke>, Vec<&Stroke>) =
            strokes.iter().partition(|one| one.is_closed);
        let loops = closed.into_iter().map(Stroke::filled).collect();
        let loose = loose.into_iter().map(Cow::Borrowed).collect();
        let joined = Self { loops, loose, extent: bounds(points()) }.bridged(&[], tracing);
        let gaps = graph::small_gaps(&joined.loops, &joined.loose, tracing)?;
        Ok(if gaps.is_empty() { joined } else { joined.bridged(&gaps, tracing) })
    }

    fn size(&self) -> f64 {
        modulus(self.extent.1 - self.extent.0)
    }

    /// The same with a straight line across each of the `gaps`, and with the loops that the loose strokes then make.
    fn bridged(mut self, gaps: &[Gap], tracing: &mut Tracing) -> Self {
        let bridge =
            |&[from, to]: &Gap| Cow::Owned(Stroke::new(vec![Piece::line(from, to)], false));
        self.loose.extend(gaps.iter().map(bridge));
        self.loops.extend(chain::take_loops(&mut self.loose, self.extent, &mut tracing.remarks));
        Self {
            loops: copies::without_copies(std::mem::take(&mut self.loops), self.size(), tracing),
            ..self
        }
    }

    /// The loops of one domain, some of which may cross themselves.
    fn outlines(&self, tracing: &mut Tracing) -> Result<Vec<Loop>> {
        if self.loose.is_empty() {
            return Ok(self.loops.clone());
        }
        Ok(copies::without_copies(
            graph::outlines(&self.loops, &self.loose, tracing)?,
            self.size(),
            tracing,
        ))
    }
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

/// The shape of some `outlines`, if there are any. One that crosses itself, as a laser cutter's path does at corners, stands for all that it
/// goes round.
fn domain(outlines: &[Loop], tracing: &mut Tracing) -> Vec<Shape> {
    let mut plain = vec![];
    for one in outlines.iter().cloned().map(Loop::tidied) {
        let Some((crossing, outlines)) =
            fill::untwisted(&one, !tracing.takes_other(Question::Twists))
        else {
            plain.push(one);
            continue;
        };
        tracing.raise(
            Question::Twists,
            Doubt {
                taken: format!(
                    "a closed stroke crosses itself near {}, and all that it goes round counts",
                    place(crossing)
                ),
                other: "without what it goes round backward",
                remedy: "remove the crossing if that is wrong",
            },
        );
        plain.extend(outlines);
    }
    Vec::from_iter((!plain.is_empty()).then(|| shape(plain, FillRule::Nested)))
}
