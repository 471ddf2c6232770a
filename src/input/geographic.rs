//! Longitude and latitude, which are taken for plane coordinates like any others.

use super::doubt::Doubt;
use super::drawing::Shape;
use super::fill;
use super::reading::Remarks;
use crate::Complex64;
use crate::numeric::place;

pub(super) const SQUARE_DEGREES: &str = "the coordinates are longitude and latitude, so areas are in square degrees; project them for areas on the ground";

/// How GeoJSON, extended WKT, GMT and a shapefile's projection say that a file is in degrees.
const DEGREES: [&str; 9] = [
    "CRS84",
    "EPSG::4326",
    "EPSG:4326",
    "SRID=4326",
    "@Je4326",
    "+proj=longlat",
    "GEOGCS[",
    "GEOGCRS[",
    "GEODCRS[",
];
/// How they say that it is not. A projection also names the degrees that it starts from, and GeoJSON may disown its default.
const PLANE: [&str; 4] = ["PROJCS[", "PROJCRS[", "\"crs\": null", "\"crs\":null"];
/// A mark is within so many bytes of the start.
const HEAD: usize = 4096;
/// An edge that falls short of 360° by no more than the rounding of a map runs from border to border.
const BORDER: f64 = 1e-3;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Coordinates {
    Plane,
    /// The format is meant for degrees, but is used for much else.
    MaybeDegrees,
    Degrees,
}

impl Coordinates {
    /// What a file's `text` says. Without a mark, a format may be one that is `meant_for_degrees`.
    pub fn marked_in(text: &str, meant_for_degrees: bool) -> Self {
        let head = &text[..text.floor_char_boundary(HEAD)];
        let has = |marks: &[&str]| marks.iter().any(|mark| head.contains(mark));
        match (has(&PLANE), has(&DEGREES)) {
            (false, true) => Self::Degrees,
            (false, false) if meant_for_degrees => Self::MaybeDegrees,
            _ => Self::Plane,
        }
    }
}

/// Warns of an edge of a ring or a line that would be shorter the other way round the globe.
pub(super) fn check_edges(points: &[Complex64], is_ring: bool, remarks: &mut Remarks) {
    let is_on_globe = |z: &Complex64| {
        (-180.0 - BORDER..=360.0 + BORDER).contains(&z.re) && z.im.abs() <= 90.0 + BORDER
    };
    let is_long = |step: f64| 180.0 < step.abs() && step.abs() < 360.0 - BORDER;
    let mut edges =
        points.iter().zip(points.iter().chain(points.first().filter(|_| is_ring)).skip(1));
    let Some((from, to)) = edges.find(|(from, to)| is_long((*to - *from).re)) else { return };
    if !points.iter().all(is_on_globe) {
        return;
    }
    let mut unwrapped = points.to_vec();
    for k in 1..points.len() {
        let turns = ((points[k] - unwrapped[k - 1]).re / 360.0).round_ties_even();
        unwrapped[k].re -= 360.0 * turns;
    }
    let doubt = Doubt {
        taken: format!(
            "the edge from {} to {} spans over 180° of longitude, and is taken the long way round",
            place(*from),
            place(*to)
        ),
        other: "the short way",
        remedy: "if its ring crosses the antimeridian or the meridian of 0°, add 360 to the lower longitudes, or cut it there",
    };
    let areas = [points.to_vec(), unwrapped].map(|ring| fill::area(&[Shape::of_loops([ring])]));
    remarks.warn(doubt.warning(areas));
}
