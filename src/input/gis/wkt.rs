//! Well-known text: one geometry after another.

use crate::input::geometry::Geometry;
use crate::input::reading::{MAX_NESTING, excerpt};
use crate::input::stream::Stream;
use crate::{Complex64, ErrorKind, Result};
use wkt::Wkt;
use wkt::types::LineString;

const READ: [&str; 8] = [
    "POLYGON",
    "MULTIPOLYGON",
    "GEOMETRYCOLLECTION",
    "LINESTRING",
    "MULTILINESTRING",
    "LINEARRING",
    "POINT",
    "MULTIPOINT",
];
const UNREAD: [&str; 8] = [
    "CURVEPOLYGON",
    "CIRCULARSTRING",
    "COMPOUNDCURVE",
    "MULTICURVE",
    "MULTISURFACE",
    "POLYHEDRALSURFACE",
    "TRIANGLE",
    "TIN",
];

/// The type of the geometry that `text` starts with, if it does.
pub(super) fn keyword(text: &str) -> Option<&'static str> {
    let starts = |text: &str, word: &str| {
        text.get(..word.len()).is_some_and(|own| own.eq_ignore_ascii_case(word))
    };
    let opens = |rest: &str| {
        let rest = rest.trim_start().trim_start_matches(['Z', 'M', 'z', 'm']).trim_start();
        // A title may be "Polygon (x, y)" or "Triangle (3 points)".
        let is_body = |inner: &str| {
            let inner = inner.trim_start();
            let is_number = |word: &str| {
                word.split([',', ')']).next().is_some_and(|x| x.parse::<f64>().is_ok())
            };
            inner.starts_with('(')
                || inner.split_whitespace().take(2).filter(|word| is_number(word)).count() == 2
                || READ.iter().chain(&UNREAD).any(|word| starts(inner, word))
        };
        starts(rest, "EMPTY") || rest.strip_prefix('(').is_some_and(is_body)
    };
    READ.into_iter().chain(UNREAD).find(|word| starts(text, word) && opens(&text[word.len()..]))
}

/// The length of the geometry that `text` starts with, if its brackets close.
pub(super) fn length(text: &str) -> Option<usize> {
    let mut depth = 0_i64;
    let is_last = |(k, byte): &(usize, u8)| {
        depth += i64::from(*byte == b'(') - i64::from(*byte == b')');
        depth == 0
            && (*byte == b')'
                || text.as_bytes()[k.saturating_sub(4)..=*k].eq_ignore_ascii_case(b"EMPTY"))
    };
    text.bytes().enumerate().find(is_last).map(|(k, _)| k + 1)
}

/// The text after white space, comment lines, quotation marks and an `SRID=…;` prefix.
pub(super) fn skip_filler(mut text: &str) -> &str {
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

pub(in crate::input) fn is_wkt(text: &str) -> bool {
    let start = skip_filler(text);
    let opens = |word: &&str| start.strip_prefix(word).is_some_and(|rest| rest.starts_with('('));
    keyword(start).is_some() || READ.iter().any(opens)
}

/// One geometry after another, each with its line. The wkt crate would stop silently after the first.
fn geometries(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let (mut unread, mut line) = (text, 1);
    std::iter::from_fn(move || {
        let rest = Some(skip_filler(unread)).filter(|rest| !rest.is_empty())?;
        line += unread[..unread.len() - rest.len()].matches('\n').count();
        let (geometry, first_line) = (&rest[..length(rest).unwrap_or(rest.len())], line);
        line += geometry.matches('\n').count();
        unread = &rest[geometry.len()..];
        Some((first_line, geometry))
    })
}

/// Each geometry is a row.
pub(in crate::input) fn read(text: &str, stream: &mut Stream) -> Result<()> {
    geometries(text).try_for_each(|(line, geometry)| {
        let parsed = parse(geometry).map_err(|cause| cause.on_line(line));
        // Where the next shape starts is then unknown.
        if length(geometry).is_none() {
            let limit = parsed.err().filter(|cause| cause.kind() == ErrorKind::Limit);
            return Err(limit.unwrap_or_else(|| error!(File, line line, "the WKT that starts `{}` is not closed; mend its brackets", excerpt(geometry))));
        }
        stream.add(&mut (), |_| parsed)
    })
}

/// One geometry.
pub(super) fn parse(text: &str) -> Result<Geometry> {
    let mut found = Geometry::default();
    found.expect(text.matches(',').count() + 1)?;
    let geometry = planar(text)?.parse().map_err(|cause| {
        error!(File, "the WKT that starts `{}` is not valid: {cause}", excerpt(text))
    })?;
    collect(&geometry, &mut found);
    Ok(found)
}

/// The geometry with x and y alone. PostGIS writes a third coordinate without announcing it.
fn planar(text: &str) -> Result<String> {
    const MARKS: [char; 3] = ['(', ')', ','];
    let mut plain = String::new();
    let mut depth = 0_usize;
    let mut dimension = None;
    for item in text.split_inclusive(MARKS) {
        let bare = item.trim_end_matches(MARKS);
        let words = bare.split_whitespace();
        if bare.trim_start().starts_with(|c: char| c.is_ascii_alphabetic()) {
            dimension = None;
            for word in words.map(str::to_uppercase) {
                let word = word.trim_end_matches(['Z', 'M']);
                ensure!(
                    !UNREAD.contains(&word),
                    File,
                    "the WKT type {word} is not read; convert it to polygons, as ST_CurveToLine does, or keep its arcs in DXF or SVG"
                );
                plain.extend([word, " "]);
            }
        } else if let count @ 1.. = words.clone().count() {
            // Two positions without their comma must not pass for one with four coordinates.
            ensure!(
                count == *dimension.get_or_insert(count)
                    && count <= 4
                    && words.clone().skip(2).all(|word| word.parse::<f64>().is_ok()),
                File,
                "the WKT position `{}` is not like the others; give each two to four numbers, with commas between positions",
                excerpt(bare)
            );
            plain.extend(words.take(2).flat_map(|word| [word, " "]));
        }
        plain.push_str(&item[bare.len()..]);
        depth =
            (depth + usize::from(item.ends_with('('))).saturating_sub(item.ends_with(')').into());
        ensure!(
            depth <= MAX_NESTING,
            Limit,
            "the WKT nests deeper than the limit of {MAX_NESTING}"
        );
    }
    Ok(plain)
}

fn collect(geometry: &Wkt<f64>, found: &mut Geometry) {
    let points = |line: &LineString<f64>| {
        line.coords().iter().map(|coord| Complex64::new(coord.x, coord.y)).collect()
    };
    match geometry {
        Wkt::Polygon(polygon) => found.add_polygon(polygon.rings().iter().map(points)),
        Wkt::MultiPolygon(all) => {
            all.polygons().iter().for_each(|one| found.add_polygon(one.rings().iter().map(points)))
        }
        Wkt::LineString(line) => found.add_line(points(line)),
        Wkt::MultiLineString(all) => {
            all.line_strings().iter().for_each(|line| found.add_line(points(line)))
        }
        Wkt::GeometryCollection(all) => {
            all.geometries().iter().for_each(|member| collect(member, found))
        }
        Wkt::Point(_) | Wkt::MultiPoint(_) => found.add_point(),
    }
}
