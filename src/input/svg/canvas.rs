//! What has been painted, and which of it is the domain.

use crate::geometry::bounds;
use crate::input::doubt::Doubt;
use crate::input::drawing::{DrawnRing, FillRule, Paint, Shape};
use crate::input::fill;
use crate::input::reading::Reading;
use crate::input::strokes::{self, Stroke, enclosed};
use crate::{Complex64, Piece, Result};

/// A shape may reach this share of its size past a page or a viewBox, by rounding.
const OVERHANG: f64 = 1e-3;

/// What is said of a white rectangle behind the drawing.
pub(super) fn doubt_of_page() -> Doubt {
    Doubt {
        taken: "the white rectangle behind all else is taken for the page, and is ignored".into(),
        other: "with it",
        remedy: "give it a colour or a border if it is the shape",
    }
}

/// The lower left and upper right corners.
pub(super) type Corners = (Complex64, Complex64);

/// One element as it is drawn.
pub(super) struct Mark {
    pub strokes: Vec<Stroke>,
    pub fill: Option<(Paint, FillRule)>,
    pub is_stroked: bool,
    pub is_translucent: bool,
}

impl Mark {
    fn extent(&self) -> Corners {
        bounds(self.strokes.iter().flat_map(|stroke| &stroke.pieces).flat_map(Piece::samples))
    }

    /// Whether it is a white upright rectangle without a border.
    fn is_blank_sheet(&self) -> bool {
        let is_upright = |piece: &Piece| {
            let side = piece.at(0.0).1;
            piece.is_line() && (side.re == 0.0 || side.im == 0.0)
        };
        let is_rectangle = matches!(&self.strokes[..], [one] if one.pieces.len() <= 4 && one.pieces.iter().all(is_upright));
        is_rectangle && !self.is_stroked && matches!(self.fill, Some((Paint::White, _)))
    }
}

fn holds((low, high): Corners, (from, to): Corners) -> bool {
    let slack = OVERHANG * (to - from).norm();
    [from - low, high - to].iter().all(|room| room.re >= -slack && room.im >= -slack)
}

fn extent(marks: &[Mark]) -> Corners {
    bounds(marks.iter().flat_map(|mark| <[_; 2]>::from(mark.extent())))
}

/// The filled shapes; or, if nothing is filled, what the strokes outline.
pub(super) fn shapes(
    mut marks: Vec<Mark>,
    view: Option<Corners>,
    reading: &mut Reading,
) -> Result<Vec<Shape>> {
    let remarks = &mut reading.remarks;
    // Icons often have an unseen frame. Where nothing is seen, the page's styles may draw the lines.
    let is_seen = |mark: &Mark| mark.fill.is_some() || mark.is_stroked;
    if marks.iter().any(is_seen) && !marks.iter().all(is_seen) {
        marks.retain(is_seen);
        remarks.note("shapes with neither fill nor stroke are ignored");
    }
    let sheets = marks.iter().take_while(|mark| mark.is_blank_sheet()).count();
    let mut page = None;
    if sheets > 0 && sheets < marks.len() && holds(marks[0].extent(), extent(&marks[1..])) {
        page = Some(marks[0].extent());
        marks.drain(..sheets);
    }
    if !marks.is_empty() && view.is_some_and(|view| !holds(view, extent(&marks))) {
        remarks.warn("some shapes reach beyond the page or its viewBox, where a viewer cuts them off, and count in full; widen it, or remove them");
    }

    let mut filled = vec![];
    let (mut bare, mut borders) = (vec![], vec![]);
    for Mark { strokes, fill, is_stroked, is_translucent } in marks {
        let Some((paint, rule)) = fill else {
            bare.extend(strokes);
            continue;
        };
        let is_flat = |stroke: &Stroke| stroke.filled().tidied().is_flat();
        let (lines, areas): (Vec<_>, Vec<_>) = strokes.into_iter().partition(is_flat);
        if is_stroked {
            bare.extend(lines);
        } else if !lines.is_empty() {
            remarks.changed("subpaths without area are dropped");
        }
        if !areas.is_empty() {
            if is_stroked {
                remarks.note("the width of strokes is not counted");
            }
            let rings = areas.iter().map(|stroke| DrawnRing::Curve(stroke.filled())).collect();
            filled.push(Shape {
                paint: Some(paint),
                shows_edges: is_stroked || is_translucent,
                ..Shape::new(rings, rule)
            });
            borders.extend(areas);
        }
    }
    if filled.is_empty() {
        filled.extend(enclosed(&bare, reading)?);
        ensure!(
            !filled.is_empty(),
            File,
            "the SVG has no filled or closed shape; convert text and strokes to paths"
        );
        reading.remarks.note("nothing is filled, so the closed outlines are used");
    } else if !bare.is_empty() {
        let doubt = Doubt {
            taken: format!(
                "lines and outlines without fill are ignored ({}), since other shapes are filled",
                bare.len()
            ),
            other: "for all closed outlines",
            remedy: "fill those that belong to the domain, or remove every fill",
        };
        bare.retain(|stroke| stroke.is_closed);
        let has_areas = !bare.is_empty() && !reading.wants_faces;
        let areas =
            has_areas.then(|| [fill::area(&filled), strokes::area(&[borders, bare].concat())]);
        remarks.warn(doubt.warning(areas.unwrap_or_default()));
    }
    if let Some((low, high)) = page {
        let area = (!reading.wants_faces).then(|| fill::area(&filled)).flatten();
        reading
            .remarks
            .warn(doubt_of_page().warning([area, Some((high - low).re * (high - low).im)]));
    }
    Ok(filled)
}
