//! Tables with a column of WKT, as ogr2ogr, GeoPandas and databases write them.

use super::found::Found;
use super::wkt;
use crate::Result;
use crate::input::drawing::Shape;
use crate::input::features::Collector;
use crate::input::reading::{ID_NAMES, Reading, excerpt};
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

    /// Whether a `row` is whole, and has nothing in the column that is named for geometries, as GeoPandas writes it.
    fn has_blank_geometry(&self, row: &str) -> bool {
        let is_named =
            |name: &Cow<str>| ["geom", "wkt"].iter().any(|word| name.to_lowercase().contains(word));
        let cells = self.cells(row, None);
        cells.len() == self.names.len()
            && self.names.iter().position(is_named).is_some_and(|column| cells[column].is_empty())
    }

    /// The cells of a `row` whose geometry is at `place`.
    fn cells(&self, row: &str, place: Option<Range<usize>>) -> Vec<String> {
        // The geometry's commas, and the semicolon after its SRID, may be without quotation marks.
        let others = place.map_or(row.into(), |place| {
            let before = &row[..place.start];
            let before = before.rfind("SRID=").map_or(before, |prefix| &before[..prefix]);
            format!("{before}geometry{}", &row[place.end..])
        });
        fields(&others, self.separator).take(MAX_COLUMNS).map(Cow::into_owned).collect()
    }

    /// The one of these `cells` that is in the column `name`.
    fn cell<'c>(&self, cells: &'c [String], name: &str) -> Result<&'c str> {
        Ok(cells.get(column_named(&self.names, name)?).map_or("", |cell| cell))
    }
}

/// A row under the header.
struct Row<'a> {
    line: usize,
    text: &'a str,
    /// Where its geometry is, if it has one that may enclose something.
    place: Option<Range<usize>>,
}

impl Row<'_> {
    fn check(&self) -> Result<()> {
        ensure!(
            areas(self.text).nth(1).is_none(),
            File,
            line self.line,
            "the row has more than one geometry; keep one such column"
        );
        Ok(())
    }
}

/// Hands `take` each row with the header above it.
fn each_row(text: &str, mut take: impl FnMut(&Header, Row) -> Result<()>) -> Result<()> {
    let mut header = Header::new("");
    let mut has_started = false;
    for (index, text) in
        records(text).filter(|(_, row)| wkt::skip_filler(row).contains(char::is_alphanumeric))
    {
        let place = areas(text).next();
        has_started |= place.is_some();
        let may_be_header = !has_started && geometries(text).next().is_none();
        match may_be_header
            .then(|| Header::new(text))
            .filter(|new| new.is_wording() && !header.has_blank_geometry(text))
        {
            Some(wording) => header = wording,
            None => take(&header, Row { line: index + 1, text, place })?,
        }
    }
    Ok(())
}

pub(in crate::input) fn read(text: &str, reading: &mut Reading) -> Result<Vec<Shape>> {
    let mut found = Found::default();
    let mut factors = None;
    each_row(text, |header, row| {
        let Some(place) = row.place.clone() else {
            match geometries(row.text).next() {
                Some(_) => found.points += 1,
                None => reading.remarks.warn(format!(
                    "line {} (`{}`) has no geometry and is ignored; mend it, or start it with #",
                    row.line,
                    excerpt(row.text)
                )),
            }
            return Ok(());
        };
        row.check()?;
        let at_line = |cause: crate::Error| cause.on_line(row.line);
        wkt::parse(&row.text[place.clone()], &mut found).map_err(at_line)?;
        let factors = factors.get_or_insert_with(|| Factors::new(header.separator, false));
        let Some(name) = reading.per_body else { return Ok(()) };
        found
            .end_body(|| factors.read(header.cell(&header.cells(row.text, Some(place)), name)?))
            .map_err(at_line)
    })?;
    found.finish(reading)
}

/// Each row is a feature.
pub(in crate::input) fn features(text: &str, collector: &mut Collector) -> Result<()> {
    let mut factors = None;
    each_row(text, |header, row| {
        let cells = header.cells(row.text, row.place.clone());
        let ids = ID_NAMES
            .iter()
            .filter_map(|name| header.names.iter().position(|own| own.eq_ignore_ascii_case(name)));
        let id = ids.filter_map(|column| cells.get(column)).find(|cell| !cell.is_empty()).cloned();
        let factors = factors.get_or_insert_with(|| Factors::new(header.separator, false));
        let value = |name: &String| {
            factors
                .read(header.cell(&cells, name)?)
                .map_err(|cause| cause.in_part_of_line(format_args!("column `{name}`"), row.line))
        };
        let values = collector.names.iter().map(value).collect();
        collector.add(id, values, |reading| match row.place.clone() {
            Some(place) => row.check().and_then(|()| wkt::read_one(&row.text[place], row.line, reading)),
            None if header.has_blank_geometry(row.text) => Ok(vec![]),
            None => Err(error!(File as NoArea, line row.line, "the row has no polygon; mend it, or start it with #")),
        })
    })
}
