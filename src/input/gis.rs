//! WKT and GeoJSON, with their coordinates taken as plane ones.

use super::MAX_NESTING;
use super::fill::{FillRule, Ring, Shape};
use super::line::excerpt;
use crate::{Complex64, Result};
use geojson::{GeoJson, GeometryValue, Position};
use wkt::Wkt;
use wkt::types::LineString;

const WKT_WORDS: [&str; 8] = [
    "POLYGON",
    "MULTIPOLYGON",
    "GEOMETRYCOLLECTION",
    "LINESTRING",
    "MULTILINESTRING",
    "LINEARRING",
    "POINT",
    "MULTIPOINT",
];

/// The areas found so far, and how many geometries had none.
#[derive(Default)]
struct Found {
    shapes: Vec<Shape>,
    /// Closed lines, which stand in for polygons if there are none.
    closed: Vec<Ring>,
    skipped: usize,
}

impl Found {
    fn polygon(&mut self, rings: impl Iterator<Item = Vec<Complex64>>) {
        let rings: Vec<_> = rings.map(Ring::Points).collect();
        self.shapes.extend((!rings.is_empty()).then(|| Shape {
            rings,
            rule: FillRule::ShellAndHoles,
            paint: String::new(),
        }));
    }

    fn line(&mut self, points: Vec<Complex64>) {
        if points.len() > 3 && points.first() == points.last() {
            self.closed.push(Ring::Points(points))
        } else {
            self.skipped += 1
        }
    }

    fn finish(mut self, notes: &mut Vec<String>) -> Result<Vec<Shape>> {
        if self.shapes.is_empty() {
            ensure!(
                !self.closed.is_empty(),
                File,
                "the file has no polygon and no closed line; points and open lines enclose no area"
            );
            self.shapes.push(Shape {
                rings: std::mem::take(&mut self.closed),
                rule: FillRule::EvenOdd,
                paint: String::new(),
            });
        }
        if let skipped @ 1.. = self.skipped + self.closed.len() {
            notes.push(format!("geometries that are not polygons are ignored ({skipped})"));
        }
        Ok(self.shapes)
    }

    fn wkt(&mut self, geometry: &Wkt<f64>) {
        let points = |line: &LineString<f64>| {
            line.coords().iter().map(|coord| Complex64::new(coord.x, coord.y)).collect()
        };
        match geometry {
            Wkt::Polygon(polygon) => self.polygon(polygon.rings().iter().map(points)),
            Wkt::MultiPolygon(all) => all
                .polygons()
                .iter()
                .for_each(|polygon| self.polygon(polygon.rings().iter().map(points))),
            Wkt::LineString(line) => self.line(points(line)),
            Wkt::MultiLineString(all) => {
                all.line_strings().iter().for_each(|line| self.line(points(line)))
            }
            Wkt::GeometryCollection(all) => {
                all.geometries().iter().for_each(|member| self.wkt(member))
            }
            Wkt::Point(_) | Wkt::MultiPoint(_) => self.skipped += 1,
        }
    }

    fn json(&mut self, geometry: &GeometryValue) {
        let coordinate =
            |position: &Position, k: usize| position.as_slice().get(k).copied().unwrap_or(f64::NAN);
        let points = |line: &Vec<Position>| {
            line.iter()
                .map(|position| Complex64::new(coordinate(position, 0), coordinate(position, 1)))
                .collect()
        };
        match geometry {
            GeometryValue::Polygon { coordinates } => self.polygon(coordinates.iter().map(points)),
            GeometryValue::MultiPolygon { coordinates } => {
                coordinates.iter().for_each(|rings| self.polygon(rings.iter().map(points)))
            }
            GeometryValue::LineString { coordinates } => self.line(points(coordinates)),
            GeometryValue::MultiLineString { coordinates } => {
                coordinates.iter().for_each(|line| self.line(points(line)))
            }
            GeometryValue::GeometryCollection { geometries } => {
                geometries.iter().for_each(|member| self.json(&member.value))
            }
            GeometryValue::Point { .. } | GeometryValue::MultiPoint { .. } => self.skipped += 1,
        }
    }
}

pub(super) fn is_json(start: &str) -> bool {
    start
        .strip_prefix('{')
        .is_some_and(|rest| rest.trim_start().starts_with(['"', '}']) || rest.trim().is_empty())
        || bare_ring(start).is_some()
}

/// A JSON array of pairs, as programs print one.
fn bare_ring(text: &str) -> Option<Vec<Complex64>> {
    text.trim_start().starts_with('[').then(|| serde_json::from_str(text).ok())?
}

pub(super) fn read_json(text: &str, notes: &mut Vec<String>) -> Result<Vec<Shape>> {
    let mut found = Found::default();
    if let Some(ring) = bare_ring(text) {
        found.polygon([ring].into_iter());
        return found.finish(notes);
    }
    let parsed: GeoJson = serde_json::from_str(text.trim_end_matches('\u{1a}'))
        .map_err(|cause| error!(File, "this is not valid GeoJSON: {cause}"))?;
    let geometries = match parsed {
        GeoJson::Geometry(geometry) => vec![geometry],
        GeoJson::Feature(feature) => feature.geometry.into_iter().collect(),
        GeoJson::FeatureCollection(all) => {
            all.features.into_iter().filter_map(|feature| feature.geometry).collect()
        }
    };
    geometries.iter().for_each(|geometry| found.json(&geometry.value));
    found.finish(notes)
}

/// The text after white space, comment lines, quotation marks and an `SRID=…;` prefix.
fn skip_filler(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches(|c: char| c.is_whitespace() || "\"';,\u{1a}".contains(c));
        let until = if text.starts_with('#') {
            '\n'
        } else if text.get(..5).is_some_and(|start| start.eq_ignore_ascii_case("SRID=")) {
            ';'
        } else {
            return text;
        };
        text = text.split_once(until).map_or("", |(_, rest)| rest);
    }
}

pub(super) fn is_wkt(text: &str) -> bool {
    let head: String = skip_filler(text).chars().take(64).collect::<String>().to_uppercase();
    let opens = |rest: &str| {
        let rest = rest.trim_start().trim_start_matches(['Z', 'M']).trim_start();
        rest.starts_with("EMPTY")
            || rest
                .strip_prefix('(')
                .is_some_and(|inner| !inner.trim_start().starts_with(['X', 'Y']))
    };
    WKT_WORDS.iter().any(|word| head.strip_prefix(word).is_some_and(opens))
}

/// Reads one geometry after another. The wkt crate would stop silently after the first.
pub(super) fn read_wkt(text: &str, notes: &mut Vec<String>) -> Result<Vec<Shape>> {
    let (mut found, mut rest) = (Found::default(), skip_filler(text));
    while !rest.is_empty() {
        let line = || text[..text.len() - rest.len()].matches('\n').count() + 1;
        let (mut depth, mut end) = (0, rest.len());
        for (k, byte) in rest.bytes().enumerate() {
            depth += i32::from(byte == b'(') - i32::from(byte == b')');
            ensure!(
                depth <= MAX_NESTING as i32,
                Limit,
                "line {}: the WKT nests deeper than the limit of {MAX_NESTING}",
                line()
            );
            if depth == 0
                && (byte == b')'
                    || rest.as_bytes()[k.saturating_sub(4)..=k].eq_ignore_ascii_case(b"EMPTY"))
            {
                end = k + 1;
                break;
            }
        }
        let plain = rest[..end].replace(char::is_whitespace, " ");
        let geometry = plain.parse().map_err(|cause| {
            error!(
                File,
                "line {}: the WKT that starts `{}` is not valid: {cause}",
                line(),
                excerpt(rest)
            )
        })?;
        found.wkt(&geometry);
        rest = skip_filler(&rest[end..]);
    }
    found.finish(notes)
}
