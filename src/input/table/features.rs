//! A table as many shapes.
//!
//! It is cut wherever a GMT segment starts that is no hole, and wherever a column that names the shapes changes.
//! Each stretch is then read as a table of its own, so that a damaged row costs only its shape.

use super::block::{self, Opening, Role, Section};
use super::fields::{Factors, content, fields, records};
use super::groups::TRIANGLE;
use super::header::{Name, column_named};
use super::layout::Layout;
use super::shapes::{self, Listed};
use crate::Result;
use crate::input::features::Collector;
use crate::input::geographic;
use crate::input::reading::{HEADER_KEY, ID_NAMES, Reading};
use std::borrow::Cow;

/// Rows from which it is judged whether a column names the shapes.
const SAMPLE: usize = 2000;
/// Names of such a column, besides those for the parts of one domain.
const KEYS: [&str; 6] = ["name", "cell", "element", "zone", "region", "district"];

type Record<'a> = (usize, &'a str);

fn cell<'a>(row: &'a str, layout: &Layout, column: usize) -> Option<Cow<'a, str>> {
    fields(row, layout.separator).nth(column).filter(|cell| !cell.is_empty())
}

/// The column that names the shapes. Its name says so, and it keeps each value for several rows.
fn key_column(text: &str, layout: &Layout) -> Option<usize> {
    let rows =
        records(text).map(|(_, record)| content(record)).filter(|row| layout.point(row).is_some());
    let rows: Vec<&str> = rows.take(SAMPLE).collect();
    let has_runs = |&column: &usize| {
        let mut cells: Vec<_> = rows.iter().filter_map(|row| cell(row, layout, column)).collect();
        cells.dedup();
        (1..=rows.len().div_ceil(TRIANGLE) + 1).contains(&cells.len()) && cells.len() < rows.len()
    };
    let is_key = |name: &Name| !name.is_ring() && (name.is_part() || KEYS.contains(&name.key()));
    let keys =
        layout.other_columns().filter(|&column| layout.names.get(column).is_some_and(is_key));
    let is_id = |column: usize| {
        ID_NAMES.iter().any(|id| layout.names[column].text.eq_ignore_ascii_case(id))
    };
    keys.filter(has_runs).min_by_key(|&column| !is_id(column))
}

/// The label on a GMT header: what follows `-L`, or else words that are no option and no number.
fn label(header: &str) -> Option<String> {
    let header = header.trim();
    let label = match header.split_once("-L") {
        Some((_, rest)) => match rest.strip_prefix('"') {
            Some(quoted) => quoted.split('"').next(),
            None => rest.split_whitespace().next(),
        },
        None => {
            header.starts_with(char::is_alphabetic).then(|| header.split(" -").next()).flatten()
        }
    };
    label.map(String::from)
}

pub(in crate::input) fn features(text: &str, collector: &mut Collector) -> Result<()> {
    let decimal = super::degrees::in_decimals(text);
    let text = decimal.as_deref().unwrap_or(text);
    let layout = super::layout_of(text, &mut collector.remarks)?;
    if decimal.is_some() || geographic::is_marked(text, layout.axes().as_ref()) {
        collector.may_be_in_degrees = true;
        collector.remarks.note(geographic::SQUARE_DEGREES);
    }
    let key = key_column(text, &layout);
    let factors = Factors::new(layout.separator, layout.decimal_comma);
    let mut reader = Reader { layout: &layout, factors, is_keyed: key.is_some(), collector };

    let mut stretch: Vec<Record> = vec![];
    let mut id: Option<String> = None;
    // The place in the stretch of its last point, and of a header since then that starts no hole.
    let (mut last_point, mut header): (Option<usize>, Option<usize>) = (None, None);
    for (index, record) in records(text) {
        let row = content(record);
        if let Some(words) = row.strip_prefix('>') {
            header = (Section::headed(words, 0).role != Some(Role::Hole)).then_some(stretch.len());
        } else if Role::in_comment(record) == Some(Role::Hole) {
            header = None;
        } else if layout.point(row).is_some() {
            let name = key.and_then(|column| cell(row, &layout, column));
            let is_renamed = name.is_some() && name.as_deref() != id.as_deref();
            if let Some(last) =
                last_point.filter(|_| is_renamed || (header.is_some() && key.is_none()))
            {
                // A damaged row between two shapes goes with the one whose name it has.
                let is_next = |&k: &usize| {
                    name.is_some()
                        && key.and_then(|column| cell(stretch[k].1, &layout, column)) == name
                };
                let cut = header
                    .or_else(|| (last + 1..stretch.len()).find(is_next))
                    .unwrap_or(stretch.len());
                reader.add(id.take(), &stretch[..cut], false)?;
                stretch.drain(..cut);
                header = header.map(|_| 0);
            }
            let labelled = || label(content(stretch[header?].1).strip_prefix('>')?);
            id = id.or_else(|| name.map(Cow::into_owned).or_else(labelled));
            (last_point, header) = (Some(stretch.len()), None);
        }
        stretch.push((index, record));
    }
    reader.add(id, &stretch, true)
}

struct Reader<'a, 'c> {
    layout: &'a Layout,
    factors: Factors,
    /// Whether a column names the shapes. If not, counts and rows of NaN part them too.
    is_keyed: bool,
    collector: &'a mut Collector<'c>,
}

impl Reader<'_, '_> {
    /// Adds the features of one `stretch`.
    fn add(&mut self, id: Option<String>, stretch: &[Record], is_last: bool) -> Result<()> {
        let mut reading = self.collector.reading();
        let listed = match self.loops(stretch, is_last, &mut reading) {
            Ok(listed) => listed,
            Err(cause) => {
                let values = self
                    .collector
                    .names
                    .iter()
                    .map(|name| self.column(name).and(Ok(0.0)))
                    .collect();
                return self.collector.add(id, values, |_| Err(cause));
            }
        };
        let is_keyed = self.is_keyed;
        let goes_on = |_: &Listed, next: &Listed| {
            is_keyed
                || next.role == Some(Role::Hole)
                || matches!(next.opening, None | Some(Opening::Ring))
        };
        for loops in listed.chunk_by(goes_on) {
            let values = self.collector.names.iter().map(|name| self.value(name, loops)).collect();
            self.collector.add(id.clone(), values, |own| {
                own.remarks = reading.remarks.clone();
                shapes::domain(loops)
            })?;
        }
        Ok(())
    }

    fn loops<'t>(
        &self,
        stretch: &[Record<'t>],
        is_last: bool,
        reading: &mut Reading,
    ) -> Result<Vec<Listed<'t>>> {
        let layout = self.layout;
        // Only the file may have a footer.
        let rows = stretch.iter().rev().map(|&(index, record)| (index, content(record)));
        let is_break = |row: &str| row.is_empty() || row.starts_with('>') || layout.is_void(row);
        if let Some((index, row)) = rows.filter(|_| !is_last).find(|(_, row)| !is_break(row))
            && layout.point(row).is_none()
        {
            return Err(layout.bad_row(index, row));
        }
        let sections = block::sections(stretch.iter().copied(), layout, reading)?;
        super::loops_of(sections, layout, None, reading)
    }

    /// The column of the property `name`, or `None` for the number in a header.
    fn column(&self, name: &str) -> Result<Option<usize>> {
        let names: Vec<&str> = self.layout.names.iter().map(|name| name.text.as_str()).collect();
        let column = match column_named(&names, name) {
            Err(_) if name == HEADER_KEY => return Ok(None),
            column => column?,
        };
        let is_property = self.layout.other_columns().any(|other| other == column);
        ensure!(
            is_property,
            File as UnknownName,
            "`{name}` is a column of coordinates; write x or y for it"
        );
        Ok(Some(column))
    }

    fn value(&mut self, name: &str, loops: &[Listed]) -> Result<f64> {
        let Some(column) = self.column(name)? else { return shapes::in_header(&loops[0]) };
        let rows = loops.iter().flat_map(|one| &one.rows);
        let mut cells =
            rows.filter_map(|row| Some((row.line, cell(row.text, self.layout, column)?)));
        let (line, first) = cells.next().unwrap_or((loops[0].rows[0].line, "".into()));
        if let Some((line, _)) = cells.find(|(_, other)| *other != first) {
            return Err(
                error!(File, line line, "the column `{name}` changes within a shape; name the shapes in a column `id`"),
            );
        }
        self.factors
            .read(&first)
            .map_err(|cause| cause.in_part_of_line(self.layout.title(column), line))
    }
}
