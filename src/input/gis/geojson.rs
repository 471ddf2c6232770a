//! GeoJSON. Members are kept as text until they are needed, so that large properties cost no memory.

use super::found::Found;
use super::properties::{Properties, label};
use crate::input::drawing::Shape;
use crate::input::features::Collector;
use crate::input::reading::{MAX_NESTING, Reading, excerpt};
use crate::{Complex64, Error, Result};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::value::RawValue;
use std::borrow::Cow;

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

fn without_marks(text: &str) -> Cow<'_, str> {
    if text.contains(RECORD_MARK) { text.replace(RECORD_MARK, " ").into() } else { text.into() }
}

/// Each member of a collection or a list is a feature, and so is any other document.
pub(in crate::input) fn features(text: &str, collector: &mut Collector) -> Result<()> {
    let text = without_marks(text);
    for document in serde_json::Deserializer::from_str(&text).into_iter::<&RawValue>() {
        let document = document.map_err(invalid)?;
        let members = match document.get().strip_prefix('[') {
            Some(inner) if inner.trim_start().starts_with('{') => {
                serde_json::from_str(document.get()).ok()
            }
            Some(_) => None,
            None => {
                let object: Object = serde_json::from_str(document.get()).map_err(invalid)?;
                object.features.or(object.geometries)
            }
        };
        for member in members.unwrap_or_else(|| vec![document]) {
            let object = serde_json::from_str::<Object>(member.get()).ok();
            let properties = Properties::of(object.as_ref().and_then(|object| object.properties));
            let id =
                object.and_then(|object| object.id).and_then(label).or_else(|| properties.id());
            let values = collector.names.iter().map(|name| properties.number(name)).collect();
            collector.add(id, values, |reading| read(member.get(), reading))?;
        }
    }
    Ok(())
}

pub(in crate::input) fn read(text: &str, reading: &mut Reading) -> Result<Vec<Shape>> {
    let text = without_marks(text);
    let mut reader = Reader { found: Found::default(), per_body: reading.per_body, empty: 0 };
    for document in serde_json::Deserializer::from_str(&text).into_iter::<&RawValue>() {
        let document = document.map_err(invalid)?;
        let Some(inner) = document.get().strip_prefix('[') else {
            reader.object(document, 0)?;
            continue;
        };
        if inner.trim_start().starts_with('{') {
            let members: Vec<&RawValue> = serde_json::from_str(document.get()).map_err(invalid)?;
            members.into_iter().try_for_each(|member| reader.object(member, 0))?;
        } else {
            reader.count(document)?;
            let ring: Vec<Complex64> =
                serde_json::from_str(document.get()).map_err(|_| other_json())?;
            reader.found.polygon([ring]);
        }
        reader.end_body(None)?;
    }
    if reader.empty > 0 {
        reading.remarks.note(format!("features without a geometry are ignored ({})", reader.empty));
    }
    reader.found.finish(reading)
}

struct Reader<'a> {
    found: Found,
    per_body: Option<&'a str>,
    /// Features whose geometry is null.
    empty: usize,
}

impl Reader<'_> {
    fn object(&mut self, text: &RawValue, depth: usize) -> Result<()> {
        ensure!(
            depth <= MAX_NESTING,
            Limit,
            "the GeoJSON nests deeper than the limit of {MAX_NESTING}"
        );
        let within = || format!("in `{}`", excerpt(text.get()));
        let object: Object =
            serde_json::from_str(text.get()).map_err(|cause| invalid(cause).within(within()))?;
        let missing =
            |member: &str| invalid(format_args!("`{member}` is missing")).within(within());
        let coordinates = || object.coordinates.ok_or_else(|| missing("coordinates"));
        match object.kind.as_deref() {
            Some("FeatureCollection") => {
                for (feature, number) in
                    object.features.as_ref().ok_or_else(|| missing("features"))?.iter().zip(1..)
                {
                    self.object(feature, depth + 1)
                        .map_err(|cause| cause.within(format_args!("feature {number}")))?;
                }
            }
            Some("GeometryCollection") => {
                let members = object.geometries.as_ref().ok_or_else(|| missing("geometries"))?;
                members.iter().try_for_each(|member| self.object(member, depth + 1))?;
            }
            Some("Feature") => {
                match object.geometry {
                    Some(geometry) => self.object(geometry, depth + 1)?,
                    None if text.get().contains("\"geometry\"") => self.empty += 1,
                    None => return Err(missing("geometry")),
                }
                self.end_body(object.properties)?;
            }
            Some("Polygon") => {
                let rings: Vec<_> = self.parse(coordinates()?)?;
                self.found.polygon(rings.into_iter().map(points));
            }
            Some("MultiPolygon") => {
                for rings in self.parse::<Vec<Vec<_>>>(coordinates()?)? {
                    self.found.polygon(rings.into_iter().map(points));
                }
            }
            // Shapely gives a polygon's exterior this type.
            Some("LineString" | "LinearRing") => {
                let line = self.parse(coordinates()?)?;
                self.found.line(points(line));
            }
            Some("MultiLineString") => {
                for line in self.parse::<Vec<_>>(coordinates()?)? {
                    self.found.line(points(line));
                }
            }
            Some("Point" | "MultiPoint") => self.found.points += 1,
            Some("Topology") => {
                return Err(error!(
                    File,
                    "this is TopoJSON, which is not read; convert it to GeoJSON, as topo2geo does"
                ));
            }
            None if text.get().contains("\"rings\"") => {
                return Err(error!(
                    File,
                    "this is Esri JSON, which is not read; convert it to GeoJSON, as ogr2ogr does"
                ));
            }
            Some(other) => {
                return Err(invalid(format_args!("it has no type `{}`", excerpt(other))));
            }
            None if depth == 0 => return Err(other_json()),
            None => return Err(missing("type")),
        }
        if depth == 0 { self.end_body(None) } else { Ok(()) }
    }

    fn count(&mut self, coordinates: &RawValue) -> Result<()> {
        // A position has two to four numbers, each with a comma after it.
        let commas = coordinates.get().matches(',').count();
        let positions = coordinates.get().matches(']').count().min(commas.div_ceil(2));
        self.found.expect(positions.max(commas / 4))
    }

    fn parse<T: DeserializeOwned>(&mut self, coordinates: &RawValue) -> Result<T> {
        self.count(coordinates)?;
        serde_json::from_str(coordinates.get()).map_err(|cause| {
            invalid(format_args!("in the coordinates `{}`: {cause}", excerpt(coordinates.get())))
        })
    }

    fn end_body(&mut self, properties: Option<&RawValue>) -> Result<()> {
        let Some(name) = self.per_body else { return Ok(()) };
        self.found.end_body(|| Properties::of(properties).number(name))
    }
}
