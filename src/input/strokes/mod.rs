//! From the strokes of a line drawing, in any format, to the shapes that they enclose.
//!
//! Most strokes are closed, or make loops end to end (`chain`). If any are left over, all are taken as one
//! planar graph (`graph`).

mod chain;
mod copies;
mod graph;

use super::drawing::{FillRule, Ring, Shape};
use super::reading::Reading;
use crate::geometry::bounds;
use crate::numeric::modulus;
use crate::{Complex64, Loop, Piece, Result};
use graph::Graph;

/// Pieces drawn without lifting the pen. There is at least one.
#[derive(Clone)]
pub(super) struct Stroke {
    pub pieces: Vec<Piece>,
    pub is_closed: bool,
    /// Drawings use dashes for hidden edges, axes and pitch circles.
    pub is_dashed: bool,
}

impl Stroke {
    fn ends(&self) -> [Complex64; 2] {
        [self.pieces[0].point(0.0), self.pieces[self.pieces.len() - 1].point(1.0)]
    }

    /// The loop that filling makes of it.
    pub fn filled(&self) -> Loop {
        let [start, end] = self.ends();
        let closing = (!self.is_closed).then(|| Piece::line(end, start));
        Loop::new(self.pieces.iter().cloned().chain(closing))
    }
}

/// The shape that `strokes` outline, in which a loop within another is a hole; or else each face, if the
/// `reading` wants faces.
pub(super) fn enclosed(strokes: &[Stroke], reading: &mut Reading) -> Result<Vec<Shape>> {
    let remarks = &mut reading.remarks;
    let mut strokes: Vec<&Stroke> = strokes.iter().collect();
    let dashed = strokes.iter().filter(|stroke| stroke.is_dashed).count();
    if 0 < dashed && dashed < strokes.len() {
        strokes.retain(|stroke| !stroke.is_dashed);
        remarks.warn(format!(
            "dashed strokes are ignored ({dashed}); draw those of the outline with a continuous line"
        ));
    }
    let points = || strokes.iter().flat_map(|stroke| &stroke.pieces).flat_map(Piece::samples);
    ensure!(points().all(|z| z.is_finite()), Geometry, "a stroke has a point that is not finite");
    if strokes.is_empty() {
        return Ok(vec![]);
    }
    let (low, high) = bounds(points());

    let (closed, mut loose): (Vec<&Stroke>, Vec<&Stroke>) =
        strokes.iter().partition(|one| one.is_closed);
    let mut loops: Vec<Loop> = closed.into_iter().map(Stroke::filled).collect();
    loops.extend(chain::take_loops(&mut loose, (low, high), remarks));
    copies::drop_copies(&mut loops, modulus(high - low), remarks);

    let shape =
        |loops: Vec<Loop>, rule| Shape::new(loops.into_iter().map(Ring::Curve).collect(), rule);
    if reading.wants_faces {
        let faces = Graph::new(loops, &loose, remarks)?.faces(remarks)?;
        return Ok(faces.into_iter().map(|face| shape(face, FillRule::ShellAndHoles)).collect());
    }
    if !loose.is_empty() {
        loops = Graph::new(loops, &loose, remarks)?.outlines(remarks)?;
    }
    Ok(Vec::from_iter((!loops.is_empty()).then(|| shape(loops, FillRule::Nested))))
}
