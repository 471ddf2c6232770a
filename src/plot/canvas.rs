//! Lines, marks, text and legends, drawn with plotters. Positions are complex numbers, in pixels.

use super::{Colour, Line, Mark, Style};
use crate::{Complex64, Result};
use plotters::coord::Shift;
use plotters::element::DashedPathElement;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use std::f64::consts::TAU;

pub(super) const WIDTH: f64 = 440.0;
pub(super) const HEIGHT: f64 = 400.0;
/// plotters rounds to whole units, so there are this many to a pixel.
const FINE: f64 = 10.0;
const FONT_SIZE: f64 = 14.0;
/// plotters shrinks the size of SVG text by this factor.
const FONT_FACTOR: f64 = 1.24;
/// A generous width for a character, in pixels.
pub(super) const CHARACTER: f64 = 8.2;

pub(super) struct Canvas<'a> {
    area: DrawingArea<SVGBackend<'a>, Shift>,
    left: f64,
    /// Elements that plotters cannot draw, which go under all the rest.
    underlay: String,
}

impl Colour {
    pub(super) fn rgb(self) -> RGBColor {
        match self {
            Self::Black => RGBColor(30, 30, 30),
            Self::Blue => RGBColor(0, 114, 178),
            Self::Red => RGBColor(213, 94, 0),
            Self::Green => RGBColor(0, 158, 115),
            Self::Orange => RGBColor(230, 159, 0),
            Self::Grey => RGBColor(150, 150, 150),
        }
    }
}

fn drawn<E: std::fmt::Display>(result: std::result::Result<(), E>) -> Result<()> {
    result.map_err(|cause| error!(File, "the picture cannot be drawn: {cause}"))
}

/// An SVG document of `size` pixels with what `draw` draws.
pub(super) fn document(
    title: &str,
    size: (f64, f64),
    draw: impl FnOnce(&mut Canvas) -> Result<()>,
) -> Result<String> {
    let (mut text, (width, height)) =
        (String::new(), ((size.0 * FINE) as u32, (size.1 * FINE) as u32));
    let underlay = {
        let mut canvas = Canvas {
            area: SVGBackend::with_string(&mut text, (width, height)).into_drawing_area(),
            left: 0.0,
            underlay: String::new(),
        };
        draw(&mut canvas)?;
        drawn(canvas.area.present())?;
        canvas.underlay
    };
    let body = text.split_once('>').map_or("", |(_, body)| body);
    let body = body
        .replace("^{", r#"<tspan dy="-55" font-size="75%">"#)
        .replace('}', r#"</tspan><tspan dy="55">&#8203;</tspan>"#);
    let title = tera::escape_html(&title.replace(char::is_control, " "));
    Ok(format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{}" height="{}" viewBox="0 0 {width} {height}" stroke-linejoin="round" role="img"><title>{title}</title><rect width="{width}" height="{height}" fill="white"/>{underlay}{body}"#,
        size.0, size.1
    ))
}

impl Canvas<'_> {
    /// Goes on to the next panel.
    pub fn move_right(&mut self) {
        self.left += WIDTH;
    }

    fn units(&self, pixel: Complex64) -> (i32, i32) {
        (((pixel.re + self.left) * FINE).round() as i32, (pixel.im * FINE).round() as i32)
    }

    pub fn line(
        &self,
        pixels: &[Complex64],
        colour: RGBAColor,
        width: f64,
        dashes: Line,
    ) -> Result<()> {
        let mut points: Vec<_> = pixels.iter().map(|&pixel| self.units(pixel)).collect();
        points.dedup_by(|next, last| (next.0 - last.0).abs() + (next.1 - last.1).abs() < 3);
        let style = colour.stroke_width((width * FINE) as u32);
        drawn(match dashes {
            _ if points.len() < 2 => Ok(()),
            Line::Solid => self.area.draw(&PathElement::new(points, style)),
            Line::Dashed => self.area.draw(&DashedPathElement::new(points, 70, 40, style)),
            Line::Dotted => self.area.draw(&DashedPathElement::new(points, 15, 30, style)),
        })
    }

    /// Text centred on `pixel` in height. `upright` text reads from bottom to top.
    pub fn text(&self, text: &str, pixel: Complex64, anchor: HPos, upright: bool) -> Result<()> {
        let font = ("sans-serif", FONT_SIZE * FONT_FACTOR * FINE)
            .into_font()
            .transform(if upright { FontTransform::Rotate270 } else { FontTransform::None });
        let style = font.color(&Colour::Black.rgb()).pos(Pos::new(anchor, VPos::Center));
        drawn(self.area.draw(&Text::new(text.to_owned(), self.units(pixel), style)))
    }

    /// A PNG, given in base 64, stretched between two corners.
    pub fn image(&mut self, png: &str, top_left: Complex64, bottom_right: Complex64) {
        let ((x, y), (right, bottom)) = (self.units(top_left), self.units(bottom_right));
        self.underlay += &format!(
            r#"<image x="{x}" y="{y}" width="{}" height="{}" preserveAspectRatio="none" href="data:image/png;base64,{png}"/>"#,
            right - x,
            bottom - y
        );
    }

    fn mark(&self, mark: Mark, colour: RGBColor, center: Complex64) -> Result<()> {
        let polygon = |radii: &[f64], turn: f64| {
            let corner = |(k, &radius): (usize, &f64)| {
                self.units(
                    center
                        + Complex64::from_polar(
                            radius,
                            TAU * (turn + k as f64 / radii.len() as f64),
                        ),
                )
            };
            drawn(self.area.draw(&Polygon::new(
                radii.iter().enumerate().map(corner).collect::<Vec<_>>(),
                colour.filled(),
            )))
        };
        match mark {
            Mark::Dot => {
                drawn(self.area.draw(&Circle::new(self.units(center), 24, colour.filled())))
            }
            Mark::Ring => {
                drawn(self.area.draw(&Circle::new(self.units(center), 40, colour.stroke_width(12))))
            }
            Mark::Cross => {
                drawn(self.area.draw(&Cross::new(self.units(center), 50, colour.stroke_width(15))))
            }
            Mark::Square => polygon(&[3.8; 4], 0.125),
            Mark::Triangle => polygon(&[4.4; 3], -0.25),
            Mark::Star => polygon(&[8.0, 3.2].repeat(5), -0.25),
        }
    }

    pub fn series(&self, style: &Style, pixels: &[Complex64]) -> Result<()> {
        let colour = style.colour.rgb();
        style.line.map_or(Ok(()), |dashes| self.line(pixels, colour.into(), 1.3, dashes))?;
        style.mark.map_or(Ok(()), |mark| {
            pixels.iter().try_for_each(|&pixel| self.mark(mark, colour, pixel))
        })
    }

    /// Draws the legend in rows at the top, clear of the data, and returns the height it takes.
    pub fn legend<'s>(&self, styles: impl Iterator<Item = &'s Style>) -> Result<f64> {
        const INDENT: f64 = 40.0;
        let (mut at, mut height) = (Complex64::new(INDENT, 14.0), 12.0);
        for style in styles {
            let width = 42.0
                + CHARACTER * style.label.chars().filter(|c| !"^{}".contains(*c)).count() as f64;
            if at.re > INDENT && at.re + width > WIDTH + 10.0 {
                at = Complex64::new(INDENT, at.im + 19.0);
            }
            self.series(&Style { mark: None, ..style.clone() }, &[at, at + 24.0])?;
            self.series(&Style { line: None, ..style.clone() }, &[at + 12.0])?;
            self.text(&style.label, at + 29.0, HPos::Left, false)?;
            (at, height) = (at + width, at.im + 18.0);
        }
        Ok(height)
    }
}
