//! Path data and the basic shapes, as strokes of a pen.

use super::values;
use super::xml::attribute;
use crate::input::pen::Pen;
use crate::input::reading::check_vertices;
use crate::numeric::{I, ONE};
use crate::{Complex64, Result};
use roxmltree::Node;
use std::f64::consts::TAU;
use svgtypes::{NumberListParser, PathParser, PathSegment};

fn length(node: Node, name: &str) -> Result<Option<f64>> {
    let text = attribute(node, name).filter(|text| text.trim() != "auto");
    text.map(|text| values::length(name, text)).transpose()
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
        "path" => path(attribute(node, "d").unwrap_or(""), pen)?,
        "rect" => {
            rectangle(point(node, "x", "y")?, point(node, "width", "height")?, radii(node)?, pen)?
        }
        name @ ("circle" | "ellipse") => {
            let radii = if name == "circle" { point(node, "r", "r")? } else { radii(node)? };
            ensure!(radii.re >= 0.0 && radii.im >= 0.0, File, "its radius is negative");
            pen.arc(point(node, "cx", "cy")?, [radii.re.into(), I * radii.im], 0.0, TAU);
        }
        "line" => {
            pen.move_to(point(node, "x1", "y1")?);
            pen.line_to(point(node, "x2", "y2")?);
        }
        name => {
            polyline(attribute(node, "points").unwrap_or(""), pen)?;
            if name == "polygon" {
                pen.close();
            }
        }
    }
    Ok(())
}

fn polyline(points: &str, pen: &mut Pen) -> Result<()> {
    let mut numbers = NumberListParser::from(points.trim()).map(|number| {
        number.map_err(|cause| error!(File, "its points are not valid").with_source(cause))
    });
    let mut go: fn(&mut Pen, Complex64) = Pen::move_to;
    while let Some(x) = numbers.next().transpose()? {
        let y = numbers
            .next()
            .ok_or_else(|| error!(File, "its points have an odd number of coordinates"))??;
        go(pen, Complex64::new(x, y));
        go = Pen::line_to;
        check_vertices(pen.drawn())?;
    }
    Ok(())
}

fn rectangle(corner: Complex64, size: Complex64, radii: Complex64, pen: &mut Pen) -> Result<()> {
    ensure!(size.re >= 0.0 && size.im >= 0.0, File, "its width or height is negative");
    if size.re == 0.0 || size.im == 0.0 {
        return Ok(());
    }
    ensure!(radii.re >= 0.0 && radii.im >= 0.0, File, "its radius is negative");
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
        let segment = segment
            .map_err(|cause| error!(File, "its path data is not valid").with_source(cause))?;
        check_vertices(pen.drawn())?;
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
