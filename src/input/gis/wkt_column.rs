//! Tables with a column of WKT, as ogr2ogr, GeoPandas and databases write them.

use super::wkt;
use crate::Result;
use crate::input::geometry::Geometry;
use crate::input::reading::excerpt;
use crate::input::stream::{Attributes, Stream};
use crate::input::table::dialect::{self, Numbers};
use crate::input::table::fields::{MAX_COLUMNS, fields, number, records};
use crate::input::table::header::Header;
use std::borrow::Cow;
use std::ops::Range;

/// What stands for the geometry when a row is split, since its commas may be without quotation marks.
const GEOMETRY: &str = "geometry";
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

/// A `record` with a word in the `place` of its geometry, and of the SRID before that.
fn masked<'a>(record: &'a str, place: Option<&Range<usize>>) -> Cow<'a, str> {
    place.map_or(record.into(), |place| {
        let before = &record[..place.start];
        let before = before.rfind("SRID=").map_or(before, |prefix| &before[..prefix]);
        format!("{before}{GEOMETRY}{}", &record[place.end..]).into()
    })
}

struct WktTable {
    separator: char,
    header: Header,
    numbers: Numbers,
}

impl WktTable {
    /// The table whose first `records` these are, without a header yet.
    fn new<'a>(records: impl Iterator<Item = &'a str>) -> Self {
        let with_geometry = |record| Some(masked(record, Some(&areas(record).next()?)));
        let rows: Vec<Cow<str>> = records.take(SAMPLE).filter_map(with_geometry).collect();
        let separator = dialect::separator(&rows, |row, separator| {
            let cells: Vec<_> = fields(row, separator).take(MAX_COLUMNS).collect();
            let splits_well = !cells.iter().any(|cell| separator == ' ' && cell.ends_with(','));
            (splits_well && cells.iter().any(|cell| cell == GEOMETRY)).then_some(0)
        });
        Self { separator, header: Header::default(), numbers: Numbers::new(separator, false) }
    }

    fn cells(&self, record: &str, place: Option<&Range<usize>>) -> Vec<String> {
        fields(&masked(record, place), self.separator)
            .take(MAX_COLUMNS)
            .map(Cow::into_owned)
            .collect()
    }

    /// Whether a `record` is whole, and has nothing in the column that is named for geometries, as GeoPandas writes it.
    fn has_blank_geometry(&self, record: &str) -> bool {
        let is_named =
            |name: &str| ["geom", "wkt"].iter().any(|word| name.to_lowercase().contains(word));
        let (cells, names) = (self.cells(record, None), &self.header.names);
        cells.len() == names.len()
            && names
                .iter()
                .position(|name| is_named(&name.text))
                .is_some_and(|k| cells[k].is_empty())
    }

    /// Whether a `record` above the first geometry is a title or the header. A row that lost its geometry still has numbers.
    fn is_wording(&self, record: &str) -> bool {
        let has_numbers = self.separator != ' '
            && fields(record, self.separator).any(|cell| number(&cell).is_some());
        geometries(record).next().is_none()
            && !record.contains("((")
            && !has_numbers
            && !self.has_blank_geometry(record)
    }
}

/// The cells of a row besides its geometry.
struct OtherCells<'a> {
    table: &'a mut WktTable,
    line: usize,
    cells: Vec<String>,
}

impl Attributes for OtherCells<'_> {
    fn id(&mut self) -> Option<String> {
        let mut ids = self.table.header.id_columns().filter_map(|column| self.cells.get(column));
        ids.find(|cell| !cell.is_empty()).cloned()
    }

    fn number(&mut self, name: &str) -> Option<Result<f64>> {
        let cell = self.cells.get(self.table.header.column(name)?).map_or("", |cell| cell);
        let located =
            |cause: crate::Error| cause.in_part_of_line(format_args!("column `{name}`"), self.line);
        Some(self.table.numbers.read(cell).map_err(located))
    }

    fn names(&self) -> Vec<String> {
        self.table.header.texts()
    }
}

pub(in crate::input) fn read(text: &str, stream: &mut Stream) -> Result<()> {
    let is_filled =
        |(_, record): &(usize, &str)| wkt::skip_filler(record).contains(char::is_alphanumeric);
    let rows = records(text).filter(is_filled);
    let mut table = WktTable::new(rows.clone().map(|(_, record)| record));
    let mut has_started = false;
    for (index, record) in rows {
        let (line, place) = (index + 1, areas(record).next());
        has_started |= place.is_some();
        if !has_started && table.is_wording(record) {
            table.header = Header::on(record, table.separator);
            continue;
        }
        let cells = table.cells(record, place.as_ref());
        let is_lost = place.is_none() && !table.has_blank_geometry(record);
        stream.add(&mut OtherCells { table: &mut table, line, cells }, |remarks| {
            let mut found = Geometry::default();
            match place {
                Some(place) => {
                    ensure!(areas(record).nth(1).is_none(), File, line line, "the row has more than one geometry; keep one such column");
                    return wkt::parse(&record[place]).map_err(|cause| cause.on_line(line));
                }
                None if geometries(record).next().is_some() => found.add_point(),
                None => found.is_lost = is_lost,
            }
            if found.is_empty() {
                remarks.warn(format!(
                    "line {line} (`{}`) has no geometry, and counts as empty; mend it, or start it with #",
                    excerpt(record)
                ));
            }
            Ok(found)
        })?;
    }
    Ok(())
}
