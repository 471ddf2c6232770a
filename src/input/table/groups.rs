//! Columns that say which loop a row belongs to.
//!
//! Such a column keeps one value for several rows at a time. If its name says what it is, each change
//! starts a loop. If not, the shape of the blocks decides, and the user is told.

use super::block::{Opening, PointRow, is_closed};
use super::fields::{MAX_COLUMNS, content, fields};
use super::layout::{Layout, SAMPLE};
use super::loops::{area_of, blocks, close_better_apart, two_surfaces};
use crate::Result;
use crate::input::doubt::{self, Doubt};
use crate::input::reading::Remarks;
use std::collections::{BTreeMap, BTreeSet, HashSet};

/// The fewest rows of a loop.
const TRIANGLE: usize = 3;

/// The column that names the shapes in a table of these `records`. Its name says so, and it keeps each value for several rows.
pub(super) fn key_column<'a>(
    records: impl Iterator<Item = &'a str>,
    layout: &Layout,
) -> Option<usize> {
    let rows = records.map(content).filter(|row| layout.point(row).is_some());
    let rows: Vec<&str> = rows.take(SAMPLE).collect();
    let has_runs = |&column: &usize| {
        let mut cells: Vec<_> = rows.iter().filter_map(|row| layout.cell(row, column)).collect();
        cells.dedup();
        (1..=rows.len().div_ceil(TRIANGLE) + 1).contains(&cells.len()) && cells.len() < rows.len()
    };
    let is_key =
        |&column: &usize| layout.header.names.get(column).is_some_and(|name| name.is_key());
    let is_id = |column: usize| layout.header.id_columns().any(|id| id == column);
    layout.other_columns().filter(is_key).filter(has_runs).min_by_key(|&column| !is_id(column))
}

/// For each column, the rows at which its value changes. An empty cell repeats the one above.
fn changes(rows: &[PointRow], layout: &Layout) -> Vec<Vec<usize>> {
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

/// Parts some `rows` where their columns say. Each part comes with what starts it, and the first with their own `opening`.
pub(super) fn split<'a>(
    mut all: Vec<PointRow<'a>>,
    opening: Opening,
    layout: &Layout,
    remarks: &mut Remarks,
) -> Result<Vec<(Opening, Vec<PointRow<'a>>)>> {
    // A column may also tell the upper surface from the lower.
    if layout.other_columns().next().is_none() || all.is_empty() || two_surfaces(&all).is_some() {
        return Ok(vec![(opening, all)]);
    }
    let rows = &all[..];
    let changes = changes(rows, layout);
    let has_runs = |column: usize| TRIANGLE * (changes[column].len() + 1) <= rows.len();
    let mut cuts = BTreeMap::new();
    let mut unnamed = vec![];
    for column in layout.other_columns().filter(|&column| !changes[column].is_empty()) {
        let opening = match layout.header.names.get(column) {
            Some(name) if name.is_ring() => Opening::Ring,
            Some(name) if name.is_part() => Opening::Part,
            _ => {
                unnamed.extend(has_runs(column).then_some(column));
                continue;
            }
        };
        if has_runs(column) {
            for &cut in &changes[column] {
                let earlier = cuts.entry(cut).or_insert(opening);
                *earlier = if opening == Opening::Part { opening } else { *earlier };
            }
            remarks.note(format!("a new value in {} starts a loop", layout.title(column)));
        } else {
            check_sorted(rows, layout, column, changes[column].len(), remarks)?;
        }
    }
    let is_key = |column: usize| layout.header.names.get(column).is_some_and(|name| name.is_key());
    unnamed.sort_by_key(|&column| !is_key(column));
    for column in unnamed {
        let known: Vec<usize> = cuts.keys().copied().collect();
        let own = &changes[column];
        let is_settled = |(&from, &cut): (&usize, &usize)| {
            cuts.contains_key(&cut) || is_closed(&rows[from..cut])
        };
        if [0].iter().chain(own).zip(own).all(is_settled) {
            continue;
        }
        let all: Vec<usize> =
            BTreeSet::from_iter(known.iter().chain(own).copied()).into_iter().collect();
        let [joined, apart] = [&known, &all].map(|cuts| area_of(blocks(rows, cuts)));
        let is_apart = match is_key(column) && apart.is_some() {
            true => joined.is_none() || close_better_apart(rows, own, 1.0),
            false => known.is_empty() && close_better_apart(rows, own, 1.0),
        };
        let (is, other, remedy, areas) = if is_apart {
            cuts.extend(own.iter().map(|&cut| (cut, Opening::Part)));
            (
                "is",
                "if it did not",
                "name it `loop` if that is right, or else remove it",
                [apart, joined],
            )
        } else {
            ("is not", "if it did", "name it `loop` if it does, or else remove it", [joined, apart])
        };
        let (title, line) = (layout.title(column), rows[own[0]].line);
        let taken =
            format!("a new value in {title}, as on line {line}, {is} taken to start a loop");
        if is_apart && is_key(column) && !doubt::differ(areas) {
            remarks.note(taken);
        } else {
            remarks.warn(Doubt { taken, other, remedy }.warning(areas));
        }
    }

    let mut parts: Vec<_> =
        cuts.into_iter().rev().map(|(cut, opening)| (opening, all.split_off(cut))).collect();
    parts.push((opening, all));
    parts.reverse();
    Ok(parts)
}

/// Accounts for a column that is named for loops, but changes too often to part them.
fn check_sorted(
    rows: &[PointRow],
    layout: &Layout,
    column: usize,
    changes: usize,
    remarks: &mut Remarks,
) -> Result<()> {
    let values: HashSet<_> =
        rows.iter().map(|row| fields(row.text, layout.separator).nth(column)).collect();
    let title = layout.title(column);
    let counts_vertices = layout.header.names[column].is_index() && changes + 1 == rows.len();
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
