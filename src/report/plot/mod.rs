//! Pictures as SVG, drawn by plotters: shapes, convergence charts and heat maps.

mod axis;
mod chart;
mod heat;
mod style;
mod subplot;

pub(crate) use heat::HeatMap;
pub(crate) use style::{Colour, LineStyle, Marker, Style};
pub(crate) use subplot::{Scale, Subplot};

use crate::{Complex64, Result};
use plotters::coord::Shift;
use plotters::drawing::DrawingAreaErrorKind;
use plotters::prelude::*;
use serde::{Deserialize, Serialize};

/// The size of a subplot, in pixels.
const WIDTH: f64 = 440.0;
const HEIGHT: f64 = 400.0;
/// plotters rounds to whole units, so there are this many to a pixel.
const FINE: f64 = 10.0;
const FONT_SIZE: f64 = 14.0;
/// plotters shrinks the size of SVG text by this factor.
const FONT_FACTOR: f64 = 1.24;
/// A generous width for a character, in pixels.
const CHARACTER: f64 = 8.2;

type Backend<'a> = SVGBackend<'a>;
type Sheet<'a> = DrawingArea<Backend<'a>, Shift>;
type Drawn<T = ()> = std::result::Result<T, DrawingAreaErrorKind<std::io::Error>>;

/// Pixels in plotters' units.
fn fine(pixels: f64) -> u32 {
    (pixels * FINE).round() as u32
}

fn font() -> TextStyle<'static> {
    ("sans-serif", FONT_SIZE * FONT_FACTOR * FINE).into_font().color(&Colour::Black.rgb())
}

/// Runs of finite points (x, y), each joined up if its layer has a line.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct Series(Vec<Vec<(f64, f64)>>);

impl Series {
    /// y against x.
    pub fn curve(points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self(vec![points.into_iter().filter(|(x, y)| x.is_finite() && y.is_finite()).collect()])
    }

    /// Points of the plane.
    pub fn points(points: &[Complex64]) -> Self {
        Self::curve(points.iter().map(|z| (z.re, z.im)))
    }

    /// Several lines in the plane.
    pub fn polylines(lines: &[Vec<Complex64>]) -> Self {
        Self(lines.iter().flat_map(|line| Self::points(line).0).collect())
    }

    pub fn iter(&self) -> impl Iterator<Item = (f64, f64)> {
        self.0.iter().flatten().copied()
    }
}

/// The subplots side by side, as an SVG document with this title.
pub(crate) fn svg(title: &str, subplots: &[Subplot]) -> Result<String> {
    let width = WIDTH * subplots.len() as f64;
    let size = (fine(width), fine(HEIGHT));
    let mut charts = String::new();
    let images = draw(subplots, &SVGBackend::with_string(&mut charts, size).into_drawing_area())
        .map_err(|cause| error!(File, "the picture cannot be drawn: {cause}"))?;
    let title = tera::escape_html(&title.replace(char::is_control, " "));
    let (right, bottom) = size;
    // plotters' document goes inside one that scales it to pixels, and has what it cannot draw.
    Ok(format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{HEIGHT}" viewBox="0 0 {right} {bottom}" stroke-linejoin="round" role="img">
<title>{title}</title>
<rect width="{right}" height="{bottom}" fill="white"/>
{images}{charts}</svg>
"#
    ))
}

/// Returns the `<image>` elements that belong under the charts.
fn draw(subplots: &[Subplot], root: &Sheet) -> Drawn<String> {
    let areas = root.split_evenly((1, subplots.len()));
    let images = subplots.iter().zip(&areas).map(|(subplot, area)| subplot.draw(area));
    let images = images.collect::<Drawn<String>>()?;
    root.present()?;
    Ok(images)
}
