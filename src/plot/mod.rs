//! Pictures as SVG: shapes, convergence charts and heat maps.

mod axes;
mod canvas;
mod heat;

pub(crate) use heat::Map;

use crate::geometry::bounds;
use crate::{Complex64, Result};
use axes::Axes;
use canvas::{Canvas, HEIGHT, WIDTH};
use serde::Deserialize;

/// Runs of points, each joined up if the layer has a line. A point's x and y are its two parts.
pub(crate) type Series = Vec<Vec<Complex64>>;

/// The palette of Okabe and Ito, which stays distinct under colour blindness.
#[derive(Clone, Copy, Default, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Colour {
    #[default]
    Black,
    Blue,
    Red,
    Green,
    Orange,
    Grey,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Mark {
    Dot,
    Ring,
    Cross,
    Square,
    Triangle,
    Star,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Line {
    Solid,
    Dashed,
    Dotted,
}

/// How a series is drawn. One with a label is in the legend; `^{…}` there is a superscript.
#[derive(Clone, Default, Deserialize)]
#[serde(default)]
pub(crate) struct Style {
    pub label: String,
    pub colour: Colour,
    pub mark: Option<Mark>,
    pub line: Option<Line>,
}

impl Style {
    pub fn outline() -> Self {
        Self { line: Some(Line::Solid), ..Self::default() }
    }

    /// Grey layers may run out of a shape's picture, which leaves them some room but does not frame them.
    fn is_background(&self) -> bool {
        matches!(self.colour, Colour::Grey)
    }

    pub fn marked(label: &str, colour: Colour, mark: Mark) -> Self {
        Self { label: label.into(), colour, mark: Some(mark), line: None }
    }
}

#[derive(Clone, Copy, Default, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Scale {
    /// Both axes linear and alike.
    #[default]
    Shape,
    LogY,
    LogLog,
}

/// One picture with its axes.
#[derive(Default)]
pub(crate) struct Panel<'a> {
    pub scale: Scale,
    pub labels: [&'a str; 2],
    pub layers: Vec<(Style, Series)>,
    /// A heat map under the layers, with the name of its quantity.
    pub map: Option<(&'a Map, &'a str)>,
    /// Leaves out the axes, as suits a thumbnail.
    pub bare: bool,
}

impl Panel<'_> {
    /// A shape with points in it.
    pub fn shape(layers: Vec<(Style, Series)>) -> Self {
        Self { labels: ["x", "y"], layers, ..Self::default() }
    }

    /// The corners of what must be in view, in the axes' own coordinates.
    fn extent(&self) -> (Complex64, Complex64) {
        if let Some((map, _)) = self.map {
            return (map.low, map.high);
        }
        let shown = self
            .layers
            .iter()
            .filter(|(style, _)| self.scale != Scale::Shape || !style.is_background());
        bounds(
            shown
                .flat_map(|(_, series)| series.iter().flatten())
                .map(|&z| self.scale.apply(z))
                .filter(|z| z.is_finite()),
        )
    }

    fn draw(&self, canvas: &mut Canvas) -> Result<()> {
        let styles =
            self.layers.iter().map(|(style, _)| style).filter(|style| !style.label.is_empty());
        let top = canvas.legend(styles)?;
        let axes = Axes::new(self, top);
        if let Some((map, quantity)) = self.map {
            map.draw(canvas, &axes, quantity)?;
        }
        if !self.bare {
            axes.draw(canvas, self.labels, self.map.is_none())?;
        }
        for (style, series) in &self.layers {
            for run in series {
                let pixels: Vec<_> = run.iter().map(|&z| axes.pixel(self.scale.apply(z))).collect();
                for visible in pixels.split(|&pixel| !axes.shows(pixel)) {
                    canvas.series(style, visible)?;
                }
            }
        }
        Ok(())
    }
}

/// The panels side by side, as an SVG document with this title.
pub(crate) fn svg(title: &str, panels: &[Panel]) -> Result<String> {
    canvas::document(title, (WIDTH * panels.len() as f64, HEIGHT), |canvas| {
        panels.iter().try_for_each(|panel| {
            panel.draw(canvas)?;
            canvas.move_right();
            Ok(())
        })
    })
}
