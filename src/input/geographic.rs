//! Longitude and latitude, which are taken for plane coordinates like any others.

use super::drawing::{Ring, Shape};
use super::reading::Remarks;
use super::table::header::LONGITUDES;
use crate::Complex64;
use crate::numeric::place;

pub(super) const SQUARE_DEGREES: &str = "the coordinates are longitude and latitude, so areas are in square degrees; project them for areas on the ground";

/// How GeoJSON, extended WKT and GMT say that a file is in degrees.
const MARKS: [&str; 7] =
    ["CRS84", "EPSG::4326", "EPSG:4326", "SRID=4326", "@Je4326", "+proj=longlat", "GEOGCS["];
/// A mark is within so many bytes of the start.
const HEAD: usize = 4096;
/// An edge between these longitudes east and west most likely goes the short way round.
const FAR_EAST: f64 = 120.0;

/// Whether a file's `text`, or the name of its first axis, says that it is in degrees.
pub(super) fn is_marked(text: &str, axes: Option<&[String; 2]>) -> bool {
    let head = &text[..text.floor_char_boundary(HEAD)];
    axes.is_some_and(|[x, _]| LONGITUDES.contains(&x.as_str()))
        || (MARKS.iter().any(|mark| head.contains(mark)) && !head.contains("PROJCS["))
}

/// Warns of an edge that seems to cross the 180th meridian.
pub(super) fn check_antimeridian(shapes: &[Shape], remarks: &mut Remarks) {
    let is_on_globe = |z: &Complex64| z.re.abs() <= 180.0 && z.im.abs() <= 90.0;
    let crosses = |(a, b): &(&Complex64, &Complex64)| {
        let nearer = a.re.abs().min(b.re.abs());
        // An edge from −180° to 180° does span the map.
        a.re * b.re < 0.0 && (FAR_EAST..180.0).contains(&nearer)
    };
    for ring in shapes.iter().flat_map(|shape| &shape.rings) {
        if let Ring::Points(points) = ring
            && let Some((from, to)) = points.iter().zip(points.iter().cycle().skip(1)).find(crosses)
            && points.iter().all(is_on_globe)
        {
            return remarks.warn(format!(
                "the edge from {} to {} is taken across the whole map; if it crosses the antimeridian, add 360 to the negative longitudes, or cut the shape at 180°",
                place(*from),
                place(*to)
            ));
        }
    }
}
