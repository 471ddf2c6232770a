//! The entities that draw curves, as strokes of a pen.

use super::groups::{DxfRecord, number};
use super::spline::Nurbs;
use crate::input::pen::{Affine, Pen};
use crate::input::reading::check_vertices;
use crate::numeric::{I, ONE};
use crate::{Complex64, Result};
use std::f64::consts::TAU;

pub(super) const CURVES: [&str; 7] =
    ["LINE", "LWPOLYLINE", "POLYLINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE"];

/// The flags of a polyline.
const CLOSED: u32 = 1;
const SPATIAL: u32 = 8;
const MESH: u32 = 16 | 64;
/// The flag of a vertex that steers a fitted polyline, and is not on it.
const FRAME: u32 = 16;
/// A slope or a missing angle this small is the rounding of a number with six decimals.
const ROUNDING: f64 = 1e-6;

const LAY_FLAT: &str = "turn the section into the xy plane";

/// From the plane of an entity to the drawing's. One that is seen from below has its x reversed.
pub(super) fn plane(record: &DxfRecord) -> Result<Affine> {
    let tilt = record.number_or(210, 0.0)?.hypot(record.number_or(220, 0.0)?);
    let upward = record.number_or(230, 1.0)?;
    ensure!(
        tilt < ROUNDING * upward.abs(),
        File,
        "its extrusion direction is not along z; {LAY_FLAT}"
    );
    Ok(Affine { x: ONE * upward.signum(), ..Affine::IDENTITY })
}

/// Whether an entity's coordinates are in its own plane. The others have the drawing's.
pub(super) fn has_own_plane(record: &DxfRecord) -> bool {
    match record.kind {
        "POLYLINE" => !record.has_flag(SPATIAL),
        kind => ["LWPOLYLINE", "ARC", "CIRCLE", "HATCH"].contains(&kind),
    }
}

/// Whether a polyline is drawn as a band.
pub(super) fn has_width(record: &DxfRecord) -> bool {
    let is_width = |(code, value): (i32, &str)| {
        [40, 41, 43].contains(&code) && number(value).ok() != Some(0.0)
    };
    ["LWPOLYLINE", "POLYLINE", "VERTEX"].contains(&record.kind) && record.pairs().any(is_width)
}

/// The z of an entity, or of the first of its `vertices`.
pub(super) fn height(record: &DxfRecord, vertices: &[DxfRecord]) -> Result<f64> {
    let own = match (record.kind, vertices.first()) {
        ("LWPOLYLINE", _) => record.number_or(38, 0.0)?,
        (_, Some(vertex)) if record.has_flag(SPATIAL) => vertex.number_or(30, 0.0)?,
        _ => record.number_or(30, 0.0)?,
    };
    Ok(if has_own_plane(record) { own * plane(record)?.x.re } else { own })
}

/// Draws one of [`CURVES`]. The `vertices` are the records that follow a `POLYLINE`.
pub(super) fn draw(record: &DxfRecord, vertices: &[DxfRecord], pen: &mut Pen) -> Result<()> {
    match record.kind {
        "LINE" => {
            let ends = [record.point(10)?, record.point(11)?];
            check_level(&ends, &[record.number_or(30, 0.0)?, record.number_or(31, 0.0)?])?;
            pen.move_to(ends[0]);
            pen.line_to(ends[1]);
        }
        "CIRCLE" | "ARC" => {
            let radius = record.number(40)?;
            ensure!(radius >= 0.0, File, "its radius is negative");
            let (start, end) = if record.kind == "ARC" {
                (record.number(50)?, record.number(51)?)
            } else {
                (0.0, 360.0)
            };
            arc(
                record.point(10)?,
                [radius.into(), I * radius],
                start.to_radians(),
                end.to_radians(),
                pen,
            );
        }
        "ELLIPSE" => {
            let major = record.point(11)?;
            let minor = I * major * record.number(40)? * plane(record)?.x.re;
            arc(
                record.point(10)?,
                [major, minor],
                record.number_or(41, 0.0)?,
                record.number_or(42, TAU)?,
                pen,
            );
        }
        "LWPOLYLINE" => polyline(&light_vertices(record)?, record.has_flag(CLOSED), pen),
        "POLYLINE" => polyline(&heavy_vertices(record, vertices)?, record.has_flag(CLOSED), pen),
        _ => spline(record)?.draw(pen),
    }
    Ok(())
}

/// Refuses points whose heights differ, since their shadow has another area.
fn check_level(points: &[Complex64], heights: &[f64]) -> Result<()> {
    let size = points.iter().map(|z| (z - points[0]).norm()).fold(0.0, f64::max);
    let is_level = heights.iter().all(|z| (z - heights[0]).abs() <= ROUNDING * size);
    ensure!(is_level, File, "its points differ in z; {LAY_FLAT}");
    Ok(())
}

/// Arcs run anticlockwise from one angle to the other.
pub(super) fn arc(center: Complex64, axes: [Complex64; 2], start: f64, end: f64, pen: &mut Pen) {
    let turns = (end - start) / TAU;
    let is_full = turns.round() != 0.0 && (turns - turns.round()).abs() < ROUNDING;
    let sweep = if is_full { TAU } else { (end - start).rem_euclid(TAU) };
    pen.arc(center, axes, start, sweep);
}

/// A vertex, and the bulge of the edge that leaves it.
pub(super) struct Vertex {
    pub point: Complex64,
    pub bulge: f64,
}

pub(super) fn polyline(vertices: &[Vertex], is_closed: bool, pen: &mut Pen) {
    let Some(first) = vertices.first() else { return };
    pen.move_to(first.point);
    let ends = vertices[1..].iter().chain(is_closed.then_some(first));
    for (from, to) in vertices.iter().zip(ends) {
        pen.bulge_to(to.point, from.bulge);
    }
}

fn light_vertices(record: &DxfRecord) -> Result<Vec<Vertex>> {
    let mut vertices: Vec<Vertex> = vec![];
    for (code, value) in record.pairs() {
        match (code, vertices.last_mut()) {
            (10, _) => vertices
                .push(Vertex { point: Complex64::new(number(value)?, f64::NAN), bulge: 0.0 }),
            (20, Some(last)) => last.point.im = number(value)?,
            (42, Some(last)) => last.bulge = number(value)?,
            _ => {}
        }
        check_vertices(vertices.len())?;
    }
    let found = vertices.len();
    let stated = record.number_or(90, found as f64)?;
    ensure!(
        stated == found as f64 && vertices.iter().all(|vertex| vertex.point.is_finite()),
        File,
        "it does not have the {stated} whole vertices that it states; export the drawing again"
    );
    Ok(vertices)
}

fn heavy_vertices(record: &DxfRecord, vertices: &[DxfRecord]) -> Result<Vec<Vertex>> {
    ensure!(
        !record.has_flag(MESH),
        File,
        "it is a mesh, which is not read; export the section's outline"
    );
    check_vertices(vertices.len())?;
    let on_curve = || vertices.iter().filter(|vertex| !vertex.has_flag(FRAME));
    let points: Vec<_> = on_curve().map(|vertex| vertex.point(10)).collect::<Result<_>>()?;
    if record.has_flag(SPATIAL) {
        let heights: Vec<_> =
            on_curve().map(|vertex| vertex.number_or(30, 0.0)).collect::<Result<_>>()?;
        check_level(&points, &heights)?;
    }
    on_curve()
        .zip(points)
        .map(|(vertex, point)| Ok(Vertex { point, bulge: vertex.number_or(42, 0.0)? }))
        .collect()
}

fn spline(record: &DxfRecord) -> Result<Nurbs> {
    let (xs, ys) = (record.numbers(10)?, record.numbers(20)?);
    check_vertices(xs.len())?;
    ensure!(
        !xs.is_empty(),
        File,
        "it has only fit points, through which each CAD program draws another curve; save it with control points, or as a polyline"
    );
    ensure!(
        xs.len() == ys.len(),
        File,
        "a control point lacks a coordinate; export the drawing again"
    );
    let points: Vec<_> = xs.into_iter().zip(ys).map(|(x, y)| Complex64::new(x, y)).collect();
    check_level(&points, &record.numbers(30)?)?;
    Nurbs::new(record.number(71)? as usize, record.numbers(40)?, &points, &record.numbers(41)?)
}
