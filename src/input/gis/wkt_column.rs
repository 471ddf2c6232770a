//! Tables with a column of WKT, as ogr2ogr, GeoPandas and databases write them.

use super::found::Found;
use super::wkt;
use crate::Result;
use crate::input::drawing::Shape;
use crate::input::reading::{Reading, excerpt};
use crate::input::table::fields::{DELIMITERS, Factors, MAX_COLUMNS, fields, number, records};
use crate::input::table::header::column_named;
use std::borrow::Cow;
use std::ops::Range;

/// Records among which the first geometry is looked for.
const SAMPLE: usize = 200;

/// Where the geometries of a record are. One that does not close takes the rest.
fn geometries(record: &str) -> impl Iterator<Item = Range<usize>> {
    let mut from = 0;
    std::iter::from_fn(move || {
        let bytes = record.as_bytes();
        let starts_word = |&k: &usize| {
            bytes[k].is_ascii_alphabetic() && (k == 0 || !bytes[k - 1].is_ascii_alphabetic())
        };
        let start = (from..bytes.len())
            .filter(starts_word)
            .find(|&k| wkt::keyword(&record[k..]).is_some())?;
        from = wkt::length(&record[start..]).map_or(record.len(), |length| start + length);
        Some(start..from)
    })
}

/// The geometries that may enclose something. A point is at most a row's label or centre.
fn areas(record: &str) -> impl Iterator<Item = Range<usize>> {
    let is_comment = record.trim_start().starts_with('#');
    geometries(record).filter(move |place| {
        !is_comment
            && wkt::keyword(&record[place.start..]).is_some_and(|word| !word.ends_with("POINT"))
    })
}

/// Whether `text` has geometries together with anything else.
pub(in crate::input) fn is_table(text: &str) -> bool {
    let mut rows = records(text).filter(|(_, row)| !wkt::skip_filler(row).is_empty()).take(SAMPLE);
    let Some((row, place)) = rows.find_map(|(_, row)| Some((row, areas(row).next()?))) else {
        return false;
    };
    let after = wkt::skip_filler(&row[place.end..]);
    !wkt::is_wkt(text)
        || !(after.is_empty() || after.starts_with(')') || wkt::keyword(after).is_some())
}

/// The names of the columns.
struct Header<'a> {
    names: Vec<Cow<'a, str>>,
    separator: char,
}

impl<'a> Header<'a> {
    fn new(row: &'a str) -> Self {
        let separator = DELIMITERS.into_iter().find(|&mark| row.contains(mark)).unwrap_or(' ');
        Self { names: fields(row, separator).take(MAX_COLUMNS).collect(), separator }
    }

    /// Whether it may stand above the first geometry: a row that lost its geometry still has numbers.
    fn is_wording(&self) -> bool {
        let is_row = self.separator != ' ' && self.names.iter().any(|name| number(name).is_some());
        !is_row && !self.names.iter().any(|name| name.contains("(("))
    }

    /// The cell of the column `name` in a row whose geometry is at `place`.
    fn cell(&self, row: &str, place: Range<usize>, name: &str) -> Result<String> {
        let column = column_named(&self.names, name)?;
        // The geometry's commas, and the semicolon after its SRID, may be without quotation marks.
        let before = &row[..place.start];
        let before = before.rfind("SRID=").map_or(before, |prefix| &before[..prefix]);
        let others = format!("{before}geometry{}", &row[place.end..]);
        Ok(fields(&others, self.separator).nth(column).unwrap_or_default().into_owned())
    }
}

pub(in crate::input) fn read(text: &str, reading: &mut Reading) -> Result<Vec<Shape>> {
    let mut found = Found::default();
    let mut header = Header::new("");
    let mut factors = None;
    let rows =
        records(text).filter(|(_, row)| wkt::skip_filler(row).contains(char::is_alphanumeric));
    for (index, row) in rows {
        let line = index + 1;
        let mut places = areas(row);
        let Some(place) = places.next() else {
            let wording = factors.is_none().then(|| Header::new(row)).filter(Header::is_wording);
            match wording {
                _ if geometries(row).next().is_some() => found.points += 1,
                Some(wording) => header = wording,
                None => reading.remarks.warn(format!(
                    "line {line} (`{}`) has no geometry and is ignored; mend it, or start it with #",
                    excerpt(row)
                )),
            }
            continue;
        };
        ensure!(
            places.next().is_none(),
            File,
            line line,
            "the row has more than one geometry; keep one such column"
        );
        let at_line = |cause: crate::Error| cause.on_line(line);
        wkt::parse(&row[place.clone()], &mut found).map_err(at_line)?;
        let factors = factors.get_or_insert_with(|| Factors::new(header.separator, false));
        if let Some(name) = reading.per_body {
            found.end_body(|| factors.read(&header.cell(row, place, name)?)).map_err(at_line)?;
        }
    }
    found.finish(reading)
}
