//! Path data and the basic shapes, as strokes of a pen.

use super::path::Pen;
use crate::number::{I, ONE};
use crate::{Complex64, Result};
use roxmltree::Node;
use svgtypes::{Length, LengthUnit, NumberListParser, PathParser, PathSegment};

/// A length in user units, of which an inch has 96.
fn length(node: Node, name: &str) -> Result<Option<f64>> {
    let Some(text) = node.attribute(name).map(str::trim).filter(|&text| text != "auto") else {
        return Ok(None);
    };
    let Length { number, unit } =
        text.parse().map_err(|cause| error!(File, "{name} is not a length: {cause}"))?;
    let factor = match unit {
        LengthUnit::None | LengthUnit::Px => 1.0,
        LengthUnit::In => 96.0,
        LengthUnit::Cm => 96.0 / 2.54,
        LengthUnit::Mm => 96.0 / 25.4,
        LengthUnit::Pt => 96.0 / 72.0,
        LengthUnit::Pc => 16.0,
        _ => {
            return Err(error!(
                File,
                "{name} is relative to a font or the viewport; give it as a plain number"
            ));
        }
    };
    Ok(Some(number * factor))
}

pub(super) fn point(node: Node, x: &str, y: &str) -> Result<Complex64> {
    Ok(Complex64::new(length(node, x)?.unwrap_or(0.0), length(node, y)?.unwrap_or(0.0)))
}

/// `rx` and `ry`, either standing in for the other.
fn radii(node: Node) -> Result<Complex64> {
    let (rx, ry) = (length(node, "rx")?, length(node, "ry")?);
    Ok(Complex64::new(rx.or(ry).unwrap_or(0.0), ry.or(rx).unwrap_or(0.0)))
}

pub(super) fn draw(node: Node, pen: &mut Pen) -> Result<()> {
    match node.tag_name().name() {
        "path" => path(node.attribute("d").unwrap_or(""), pen)?,
        "rect" => {
            rectangle(point(node, "x", "y")?, point(node, "width", "height")?, radii(node)?, pen)?
        }
        name @ ("circle" | "ellipse") => {
            let radii = if name == "circle" { point(node, "r", "r")? } else { radii(node)? };
            ensure!(radii.re >= 0.0 && radii.im >= 0.0, File, "its radius is negative");
            pen.ellipse(point(node, "cx", "cy")?, radii);
        }
        name => {
            let numbers: Vec<f64> =
                NumberListParser::from(node.attribute("points").unwrap_or("").trim())
                    .collect::<Result<_, _>>()
                    .map_err(|cause| error!(File, "its points are not valid: {cause}"))?;
            ensure!(
                numbers.len().is_multiple_of(2),
                File,
                "its points have an odd number of coordinates"
            );
            for (k, pair) in numbers.chunks(2).enumerate() {
                (if k == 0 { Pen::move_to } else { Pen::line_to })(
                    pen,
                    Complex64::new(pair[0], pair[1]),
                );
            }
            if name == "polygon" {
                pen.close();
            }
        }
    }
    Ok(())
}

fn rectangle(corner: Complex64, size: Complex64, radii: Complex64, pen: &mut Pen) -> Result<()> {
    ensure!(size.re >= 0.0 && size.im >= 0.0, File, "its width or height is negative");
    let radii = if radii.re > 0.0 && radii.im > 0.0 {
        Complex64::new(radii.re.min(size.re / 2.0), radii.im.min(size.im / 2.0))
    } else {
        0.0.into()
    };
    let along =
        |direction: Complex64| Complex64::new(direction.re * radii.re, direction.im * radii.im);
    pen.move_to(corner + radii.re);
    for (vertex, direction) in
        [(corner + size.re, ONE), (corner + size, I), (corner + I * size.im, -ONE), (corner, -I)]
    {
        pen.line_to(vertex - along(direction));
        pen.arc_to(vertex + along(direction * I), radii, 0.0, false, true);
    }
    pen.close();
    Ok(())
}

fn path(data: &str, pen: &mut Pen) -> Result<()> {
    // The last control point of the segment before, if that was a cubic or a quadratic.
    let (mut cubic, mut quadratic): (Option<Complex64>, Option<Complex64>) = (None, None);
    for segment in PathParser::from(data) {
        let segment =
            segment.map_err(|cause| error!(File, "its path data is not valid: {cause}"))?;
        let here = pen.position();
        let at = |absolute: bool, x: f64, y: f64| {
            Complex64::new(x, y) + if absolute { 0.0.into() } else { here }
        };
        let [after_cubic, after_quadratic] = [cubic.take(), quadratic.take()]
            .map(|control| control.map_or(here, |control| here * 2.0 - control));
        match segment {
            PathSegment::MoveTo { abs, x, y } => pen.move_to(at(abs, x, y)),
            PathSegment::LineTo { abs, x, y } => pen.line_to(at(abs, x, y)),
            PathSegment::HorizontalLineTo { abs, x } => {
                pen.line_to(Complex64::new(at(abs, x, 0.0).re, here.im))
            }
            PathSegment::VerticalLineTo { abs, y } => {
                pen.line_to(Complex64::new(here.re, at(abs, 0.0, y).im))
            }
            PathSegment::CurveTo { abs, x1, y1, x2, y2, x, y } => {
                pen.cubic_to(at(abs, x1, y1), *cubic.insert(at(abs, x2, y2)), at(abs, x, y))
            }
            PathSegment::SmoothCurveTo { abs, x2, y2, x, y } => {
                pen.cubic_to(after_cubic, *cubic.insert(at(abs, x2, y2)), at(abs, x, y))
            }
            PathSegment::Quadratic { abs, x1, y1, x, y } => {
                pen.quadratic_to(*quadratic.insert(at(abs, x1, y1)), at(abs, x, y))
            }
            PathSegment::SmoothQuadratic { abs, x, y } => {
                pen.quadratic_to(*quadratic.insert(after_quadratic), at(abs, x, y))
            }
            PathSegment::EllipticalArc { abs, rx, ry, x_axis_rotation, large_arc, sweep, x, y } => {
                pen.arc_to(
                    at(abs, x, y),
                    Complex64::new(rx.abs(), ry.abs()),
                    x_axis_rotation.to_radians(),
                    large_arc,
                    sweep,
                );
            }
            PathSegment::ClosePath { .. } => pen.close(),
        }
    }
    Ok(())
}
