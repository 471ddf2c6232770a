//! Columns that say which loop a row belongs to.
//!
//! Such a column keeps one value for several rows at a time. If its name says what it is, each change
//! starts a loop. If not, the shape of the blocks decides, and the user is told.

use super::block::{Opening, Row, Section, is_closed};
use super::fields::{Factors, MAX_COLUMNS, fields};
use super::layout::Layout;
use super::loops::{close_better_apart, two_surfaces};
use crate::Result;
use crate::input::reading::Remarks;
use std::collections::{BTreeMap, HashSet};

/// The fewest rows of a loop.
pub(super) const TRIANGLE: usize = 3;

/// For each column, the rows at which its value changes. An empty cell repeats the one above.
fn changes(rows: &[Row], layout: &Layout) -> Vec<Vec<usize>> {
    let width = layout.width.min(MAX_COLUMNS);
    let mut changes = vec![vec![]; width];
    let mut above = vec![None; width];
    for (k, row) in rows.iter().enumerate() {
        for (column, cell) in fields(row.text, layout.separator).take(width).enumerate() {
            if !cell.is_empty() && above[column].as_ref() != Some(&cell) {
                changes[column].extend((k > 0).then_some(k));
                above[column] = Some(cell);
            }
        }
    }
    changes
}

/// Parts `section` where its columns say. `factor` is the column that holds each body's number.
pub(super) fn split<'a>(
    section: Section<'a>,
    layout: &Layout,
    factor: Option<usize>,
    remarks: &mut Remarks,
) -> Result<Vec<Section<'a>>> {
    // A column may also tell the upper surface from the lower.
    if layout.other_columns().next().is_none()
        || (factor.is_none() && two_surfaces(&section.rows).is_some())
    {
        return Ok(vec![section]);
    }
    let rows = &section.rows;
    if let Some(column) = factor {
        check_factors(rows, layout, column)?;
    }
    let changes = changes(rows, layout);
    let has_runs = |column: usize| TRIANGLE * (changes[column].len() + 1) <= rows.len();
    let mut cuts = BTreeMap::new();
    let mut unnamed = vec![];
    for column in layout.other_columns().filter(|&column| !changes[column].is_empty()) {
        let opening = match layout.names.get(column) {
            Some(name) if name.is_ring() => Opening::Ring,
            Some(name) if name.is_part() || factor == Some(column) => Opening::Part,
            _ => {
                unnamed.extend(has_runs(column).then_some(column));
                continue;
            }
        };
        if has_runs(column) || factor == Some(column) {
            for &cut in &changes[column] {
                let earlier = cuts.entry(cut).or_insert(opening);
                *earlier = if opening == Opening::Part { opening } else { *earlier };
            }
            remarks.note(format!("a new value in {} starts a loop", layout.title(column)));
        } else {
            check_sorted(rows, layout, column, changes[column].len(), remarks)?;
        }
    }
    for column in unnamed {
        let known: Vec<usize> = cuts.keys().copied().collect();
        let own = &changes[column];
        let is_settled = |(&from, &cut): (&usize, &usize)| {
            known.binary_search(&cut).is_ok() || is_closed(&rows[from..cut])
        };
        if [0].iter().chain(own).zip(own).all(is_settled) {
            continue;
        }
        let is_apart = known.is_empty() && close_better_apart(rows, own, 1.0);
        let (taken, remedy) = if is_apart {
            cuts.extend(own.iter().map(|&cut| (cut, Opening::Part)));
            ("is taken to start a loop", "name it `loop` if that is right, or else remove it")
        } else {
            ("is not taken to start a loop", "name it `loop` if it does, or else remove it")
        };
        remarks.warn(format!(
            "a new value in {}, as on line {}, {taken}; {remedy}",
            layout.title(column),
            rows[own[0]].line
        ));
    }

    let mut first = section;
    let mut later = vec![];
    for (cut, opening) in cuts.into_iter().rev() {
        let rows = first.rows.split_off(cut);
        later.push(Section { role: first.role, line: rows[0].line, opening, rows });
    }
    Ok([first].into_iter().chain(later.into_iter().rev()).collect())
}

/// A bad number would otherwise show only as a body of too few points.
fn check_factors(rows: &[Row], layout: &Layout, column: usize) -> Result<()> {
    for row in rows {
        let cell = fields(row.text, layout.separator).nth(column).unwrap_or_default();
        if !cell.is_empty() {
            Factors::new(layout.separator, layout.decimal_comma)
                .read(&cell)
                .map_err(|cause| cause.in_part_of_line(layout.title(column), row.line))?;
        }
    }
    Ok(())
}

/// Accounts for a column that is named for loops, but changes too often to part them.
fn check_sorted(
    rows: &[Row],
    layout: &Layout,
    column: usize,
    changes: usize,
    remarks: &mut Remarks,
) -> Result<()> {
    let values: HashSet<_> =
        rows.iter().map(|row| fields(row.text, layout.separator).nth(column)).collect();
    let title = layout.title(column);
    let counts_vertices = layout.names[column].is_index() && changes + 1 == rows.len();
    ensure!(
        counts_vertices || TRIANGLE * values.len() > rows.len(),
        File,
        "{title} seems to name the loops, but their rows are mixed; sort the rows by it, or remove it"
    );
    if changes + 1 < rows.len() {
        remarks.warn(format!("{title} is ignored, since some of its groups are too short for loops; remove it if that is right"));
    }
    Ok(())
}
