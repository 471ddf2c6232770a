//! How a series looks: its colour, its marks and its line.

use super::{Backend, fine};
use plotters::element::{ComposedElement, DashedPathElement};
use plotters::prelude::*;
use serde::Deserialize;
use std::f64::consts::TAU;

type Pixel = (i32, i32);
type Both<'a, A, B> = ComposedElement<Pixel, Backend<'a>, A, B>;
/// A stretch of line with every kind of mark, those that are not wanted being transparent, which
/// the backend leaves out. plotters' boxed elements would need a backend that lives for ever.
type Symbol<'a, At> = ComposedElement<
    At,
    Backend<'a>,
    DashedPathElement<std::vec::IntoIter<Pixel>, u32>,
    Both<'a, Both<'a, Circle<Pixel, u32>, Cross<Pixel, u32>>, Polygon<Pixel>>,
>;

/// The palette of Okabe and Ito, which stays distinct under colour blindness.
#[derive(Clone, Copy, Default, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Colour {
    #[default]
    Black,
    Blue,
    Red,
    Green,
    Orange,
    Purple,
    Grey,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Marker {
    Dot,
    Ring,
    Cross,
    Square,
    Diamond,
    Triangle,
    Star,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum LineStyle {
    Solid,
    Dashed,
    Dotted,
}

/// How a series is drawn. One with a label is in the legend.
#[derive(Clone, Default)]
pub(crate) struct Style {
    pub label: String,
    pub colour: Colour,
    pub mark: Option<Marker>,
    pub line: Option<LineStyle>,
}

impl Colour {
    pub(super) fn rgb(self) -> RGBColor {
        match self {
            Self::Black => RGBColor(30, 30, 30),
            Self::Blue => RGBColor(0, 114, 178),
            Self::Red => RGBColor(213, 94, 0),
            Self::Green => RGBColor(0, 158, 115),
            Self::Orange => RGBColor(230, 159, 0),
            Self::Purple => RGBColor(204, 121, 167),
            Self::Grey => RGBColor(150, 150, 150),
        }
    }
}

impl LineStyle {
    /// The lengths of a dash and of the gap after it, unless the line is solid.
    pub(super) fn dashes(self) -> Option<(u32, u32)> {
        match self {
            Self::Solid => None,
            Self::Dashed => Some((fine(7.0), fine(4.0))),
            Self::Dotted => Some((fine(1.5), fine(3.0))),
        }
    }
}

impl Style {
    pub fn outline() -> Self {
        Self::lined("", Colour::Black, LineStyle::Solid)
    }

    pub fn lined(label: &str, colour: Colour, line: LineStyle) -> Self {
        Self { label: label.into(), colour, mark: None, line: Some(line) }
    }

    pub fn marked(label: &str, colour: Colour, mark: Marker) -> Self {
        Self { label: label.into(), colour, mark: Some(mark), line: None }
    }

    /// Grey layers may run out of a shape's picture, which leaves them some room but does not frame them.
    pub(super) fn is_background(&self) -> bool {
        self.colour == Colour::Grey
    }

    pub(super) fn stroke(&self) -> ShapeStyle {
        self.colour.rgb().stroke_width(fine(1.3))
    }

    /// The mark at a point, on a stretch of the line that extends `reach` to either side.
    pub(super) fn symbol<'a, At>(&self, at: At, reach: i32) -> Symbol<'a, At> {
        let has_line = reach > 0 && self.line.is_some();
        let ends = if has_line { vec![(-reach, 0), (reach, 0)] } else { vec![] };
        let (dash, gap) =
            self.line.and_then(LineStyle::dashes).unwrap_or((2 * reach as u32 + 1, 0));

        let fill = self.colour.rgb().filled();
        let mut circle = Circle::new((0, 0), 0, TRANSPARENT);
        let mut cross = Cross::new((0, 0), 0, TRANSPARENT);
        let mut polygon = Polygon::new([], TRANSPARENT);
        let filled = |radii: &[f64], turn| Polygon::new(corners(radii, turn), fill);
        match self.mark {
            None => {}
            Some(Marker::Dot) => circle = Circle::new((0, 0), fine(2.4), fill),
            Some(Marker::Ring) => circle = Circle::new((0, 0), fine(4.0), self.stroke()),
            Some(Marker::Cross) => cross = Cross::new((0, 0), fine(5.0), self.stroke()),
            Some(Marker::Square) => polygon = filled(&[3.8; 4], 0.125),
            Some(Marker::Diamond) => polygon = filled(&[4.2; 4], 0.0),
            Some(Marker::Triangle) => polygon = filled(&[4.4; 3], -0.25),
            Some(Marker::Star) => polygon = filled(&[8.0, 3.2].repeat(5), -0.25),
        }
        EmptyElement::at(at)
            + DashedPathElement::new(ends, dash, gap, self.stroke())
            + circle
            + cross
            + polygon
    }
}

/// Corners at equal angles and these radii in pixels, the first at a share `turn` of the circle.
fn corners(radii: &[f64], turn: f64) -> Vec<Pixel> {
    let corner = |(k, &radius): (usize, &f64)| {
        let (sin, cos) = (TAU * (turn + k as f64 / radii.len() as f64)).sin_cos();
        let radius = f64::from(fine(radius));
        ((radius * cos).round() as i32, (radius * sin).round() as i32)
    };
    radii.iter().enumerate().map(corner).collect()
}
