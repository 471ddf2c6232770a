//! GeoJSON. Members are kept as text until they are needed, so that large properties cost no memory.

use super::properties::Properties;
use crate::input::geometry::Geometry;
use crate::input::reading::{MAX_NESTING, excerpt};
use crate::input::stream::Stream;
use crate::{Complex64, Error, Result};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::value::RawValue;

#[derive(Deserialize)]
struct Object<'a> {
    #[serde(rename = "type")]
    kind: Option<String>,
    #[serde(borrow)]
    features: Option<Vec<&'a RawValue>>,
    #[serde(borrow)]
    geometries: Option<Vec<&'a RawValue>>,
    #[serde(borrow)]
    geometry: Option<&'a RawValue>,
    #[serde(borrow)]
    coordinates: Option<&'a RawValue>,
    #[serde(borrow)]
    properties: Option<&'a RawValue>,
    #[serde(borrow)]
    id: Option<&'a RawValue>,
}

/// x and y, and perhaps a height and a measure.
#[derive(Deserialize)]
#[serde(try_from = "Vec<f64>")]
struct Position(Complex64);

impl TryFrom<Vec<f64>> for Position {
    type Error = &'static str;

    fn try_from(numbers: Vec<f64>) -> Result<Self, Self::Error> {
        match numbers[..] {
            [x, y] | [x, y, _] | [x, y, _, _] => Ok(Self(Complex64::new(x, y))),
            _ => Err("a position must have two to four numbers"),
        }
    }
}

fn points(line: Vec<Position>) -> Vec<Complex64> {
    line.into_iter().map(|position| position.0).collect()
}

fn invalid(cause: impl std::fmt::Display) -> Error {
    error!(File, "this is not valid GeoJSON: {cause}")
}

fn other_json() -> Error {
    error!(
        File,
        "this JSON is not GeoJSON; give a Polygon, a Feature or a FeatureCollection, or one list of [x, y] pairs"
    )
}

/// Whether a text is JSON, and not rows of numbers in brackets.
pub(in crate::input) fn is_json(start: &str) -> bool {
    let mut marks = start.chars().filter(|c| !c.is_whitespace() && *c != RECORD_MARK);
    match [marks.next(), marks.next(), marks.next()] {
        [Some('{'), Some('"' | '}') | None, _] | [Some('['), Some('{'), _] => true,
        [Some('['), Some('['), Some('[')] => true,
        [Some('['), Some('['), _] => {
            let first = start.split(']').next().unwrap_or("");
            first.matches(',').count() == 1 && serde_json::from_str::<&RawValue>(start).is_ok()
        }
        _ => false,
    }
}

/// What stands before each document of a GeoJSON text sequence.
const RECORD_MARK: char = '\u{1e}';

pub(in crate::input) fn read(text: &str, stream: &mut Stream) -> Result<()> {
    for part in text.split(RECORD_MARK) {
        for document in serde_json::Deserializer::from_str(part).into_iter::<&RawValue>() {
            add_rows(document.map_err(invalid)?, 0, stream)?;
        }
    }
    Ok(())
}

/// Each member of a collection or a list is a row, and so is any other document.
fn add_rows(text: &RawValue, depth: usize, stream: &mut Stream) -> Result<()> {
    check_depth(depth)?;
    let members: Vec<&RawValue> = match text.get().strip_prefix('[').filter(|_| depth == 0) {
        Some(inner) if inner.trim_start().starts_with('{') => {
            serde_json::from_str(text.get()).map_err(invalid)?
        }
        Some(_) => return stream.add(&mut (), |_| ring_of_pairs(text)),
        None => match Object::parse(text) {
            Err(cause) if depth == 0 => return Err(cause),
            Err(cause) => return stream.add(&mut (), |_| Err(cause)),
            Ok(object) => match (object.kind.as_deref(), depth) {
                (Some("FeatureCollection"), _) => {
                    object.features.ok_or_else(|| missing("features", text))?
                }
                (Some("GeometryCollection"), 0) => {
                    object.geometries.ok_or_else(|| missing("geometries", text))?
                }
                (None | Some("Topology"), 0) => return Err(not_geojson(&object, text)),
                _ => {
                    return stream.add(&mut Properties::new(object.id, object.properties), |_| {
                        let mut found = Geometry::default();
                        collect(&object, text, depth, &mut found).map(|()| found)
                    });
                }
            },
        },
    };
    members.into_iter().try_for_each(|member| add_rows(member, depth + 1, stream))
}

fn check_depth(depth: usize) -> Result<()> {
    ensure!(
        depth <= MAX_NESTING,
        Limit,
        "the GeoJSON nests deeper than the limit of {MAX_NESTING}"
    );
    Ok(())
}

fn missing(member: &str, text: &RawValue) -> Error {
    invalid(format_args!("`{member}` is missing in `{}`", excerpt(text.get())))
}

fn not_geojson(object: &Object, text: &RawValue) -> Error {
    match object.kind.as_deref() {
        Some("Topology") => error!(
            File,
            "this is TopoJSON, which is not read; convert it to GeoJSON, as topo2geo does"
        ),
        Some(other) => invalid(format_args!("it has no type `{}`", excerpt(other))),
        None if text.get().contains("\"rings\"") => {
            error!(
                File,
                "this is Esri JSON, which is not read; convert it to GeoJSON, as ogr2ogr does"
            )
        }
        None => other_json(),
    }
}

impl<'a> Object<'a> {
    fn parse(text: &'a RawValue) -> Result<Self> {
        serde_json::from_str(text.get())
            .map_err(|cause| invalid(format_args!("in `{}`: {cause}", excerpt(text.get()))))
    }
}

fn ring_of_pairs(text: &RawValue) -> Result<Geometry> {
    let mut found = Geometry::default();
    found.expect(positions(text))?;
    found.add_polygon([serde_json::from_str(text.get()).map_err(|_| other_json())?]);
    Ok(found)
}

/// About how many positions some `coordinates` have. Each is two to four numbers, with a comma after every one.
fn positions(coordinates: &RawValue) -> usize {
    let commas = coordinates.get().matches(',').count();
    coordinates.get().matches(']').count().min(commas.div_ceil(2)).max(commas / 4)
}

/// Adds an `object`, which has this `text`, to what was `found`.
fn collect(object: &Object, text: &RawValue, depth: usize, found: &mut Geometry) -> Result<()> {
    check_depth(depth)?;
    let mut add = |member: &RawValue| collect(&Object::parse(member)?, member, depth + 1, found);
    match object.kind.as_deref() {
        Some("Feature") => match object.geometry {
            Some(geometry) => add(geometry)?,
            None if text.get().contains("\"geometry\"") => {}
            None => return Err(missing("geometry", text)),
        },
        Some("GeometryCollection" | "FeatureCollection") => {
            let members = object.geometries.as_ref().or(object.features.as_ref());
            members
                .ok_or_else(|| missing("geometries", text))?
                .iter()
                .copied()
                .try_for_each(add)?;
        }
        Some("Polygon") => {
            let rings: Vec<_> = coordinates(object, text, found)?;
            found.add_polygon(rings.into_iter().map(points));
        }
        Some("MultiPolygon") => {
            for rings in coordinates::<Vec<Vec<_>>>(object, text, found)? {
                found.add_polygon(rings.into_iter().map(points));
            }
        }
        // Shapely gives a polygon's exterior this type.
        Some("LineString" | "LinearRing") => {
            let line = coordinates(object, text, found)?;
            found.add_line(points(line));
        }
        Some("MultiLineString") => {
            for line in coordinates::<Vec<_>>(object, text, found)? {
                found.add_line(points(line));
            }
        }
        Some("Point" | "MultiPoint") => found.add_point(),
        _ => return Err(not_geojson(object, text)),
    }
    Ok(())
}

fn coordinates<T: DeserializeOwned>(
    object: &Object,
    text: &RawValue,
    found: &mut Geometry,
) -> Result<T> {
    let coordinates = object.coordinates.ok_or_else(|| missing("coordinates", text))?;
    found.expect(positions(coordinates))?;
    serde_json::from_str(coordinates.get()).map_err(|cause| {
        invalid(format_args!("in the coordinates `{}`: {cause}", excerpt(coordinates.get())))
    })
}
