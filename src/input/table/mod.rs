//! Lists of points: plain tables, Selig and Lednicer airfoils, and GMT segments.
//!
//! The block of data is found first: the `layout` is the separator and the columns that make points of
//! most rows, and the `block` runs from the first such row to the last. Then all else is accounted for.
//! A line within the block must be a break between loops. A line outside it is judged in `surroundings`.
//! A further column is harmless, or names the loops (`groups`), or is warned of.

mod block;
mod degrees;
mod features;
pub(super) mod fields;
mod groups;
pub(super) mod header;
mod layout;
mod loops;
#[cfg(feature = "plugins")]
mod node_columns;
#[cfg(feature = "plugins")]
mod nodes;
mod shapes;
mod stretches;
mod surroundings;
#[cfg(feature = "cli")]
mod targets;

pub(super) use features::features;
#[cfg(feature = "plugins")]
pub(crate) use nodes::NodeTable;
#[cfg(feature = "cli")]
pub(crate) use targets::Targets;

use super::drawing::Drawing;
use super::reading::{HEADER_KEY, Reading, Remarks};
use crate::error::Setting;
use crate::geometry::check_loop_count;
use crate::{Result, Rule};
use block::{Opening, Section, is_closed};
use layout::Layout;
use shapes::Listed;

pub(super) fn read(text: &str, reading: &mut Reading) -> Result<Drawing> {
    let decimal = degrees::in_decimals(text);
    let text = decimal.as_deref().unwrap_or(text);
    let layout = layout_of(text, &mut reading.remarks)?;
    let names: Vec<&str> = layout.names.iter().map(|name| name.text.as_str()).collect();
    let column = reading.per_body.filter(|&key| key != HEADER_KEY);
    let factor = column.map(|name| header::column_named(&names, name)).transpose()?;
    ensure!(
        factor.is_none_or(|column| layout.other_columns().any(|other| other == column)),
        Invalid,
        "{} names a column of coordinates; name the one with each body's number",
        Setting::PerBody
    );

    let mut found = block::sections(fields::records(text), &layout, reading)?;
    if reading.per_body.is_none() {
        found = stretches::joined(found, &mut reading.remarks);
    }
    let headers = found.iter().filter(|section| section.role != Some(block::Role::Hole));
    let headers = headers.filter_map(|section| match section.opening {
        Opening::Header(value) => value,
        _ => None,
    });
    let headers = headers.collect();
    let listed = loops_of(found, &layout, factor, reading)?;
    let shapes = match reading.per_body {
        Some(_) => shapes::bodies(&listed, &layout, factor, &mut reading.remarks)?,
        None => shapes::domain(&listed)?,
    };
    Ok(Drawing { shapes, axes: layout.axes(), headers, is_in_degrees: decimal.is_some() })
}

fn layout_of(text: &str, remarks: &mut Remarks) -> Result<Layout> {
    ensure!(
        !text.starts_with(Rule::CSV_HEADER),
        File,
        "this is a rule saved as CSV, not an outline; save the rule as JSON to use it again"
    );
    Layout::infer(fields::records(text).map(|(_, record)| record), remarks)
}

/// The loops of all `sections`. `factor` is the column that holds each body's number.
fn loops_of<'a>(
    sections: Vec<Section<'a>>,
    layout: &Layout,
    factor: Option<usize>,
    reading: &mut Reading,
) -> Result<Vec<Listed<'a>>> {
    let remarks = &mut reading.remarks;
    check_breaks(&sections, remarks);
    let mut listed = vec![];
    for section in sections {
        for part in groups::split(section, layout, factor, remarks)? {
            for (k, rows) in loops::loops(&part, remarks)?.into_iter().enumerate() {
                let opening = (k == 0).then_some(part.opening);
                listed.push(Listed { rows, opening, role: part.role, line: part.line });
            }
            if reading.per_body.is_none() {
                check_loop_count(listed.len())?;
            }
        }
    }
    check_lengths(&listed, remarks)?;
    Ok(listed)
}

/// Warns of a break after which the outline seems to go on, as when a NaN is a lost point.
fn check_breaks(sections: &[Section], remarks: &mut Remarks) {
    let rows: Vec<_> = sections.iter().flat_map(|section| &section.rows).copied().collect();
    let mut start = 0;
    for pair in sections.windows(2) {
        let (before, after) = (&pair[0], &pair[1]);
        let both = &rows[start..start + before.rows.len() + after.rows.len()];
        start += before.rows.len();
        let goes_on = match after.opening {
            Opening::Count(_) | Opening::Void | Opening::Header(None)
                if loops::two_surfaces(both).is_some() =>
            {
                true
            }
            Opening::Void => !loops::close_better_apart(both, &[before.rows.len()], 1.0),
            Opening::Header(None) => {
                before.rows.last().map(|row| row.point) == Some(after.rows[0].point)
                    && !loops::close_better_apart(both, &[before.rows.len()], 2.0)
            }
            _ => false,
        };
        if goes_on && !is_closed(&before.rows) {
            remarks.warn(format!(
                "line {} is taken to start another loop, though the outline seems to go on; remove it if so, or else end each loop with its first point",
                after.line
            ));
        }
    }
}

/// Too few points are an error, unless a header sets them apart from loops that have enough.
fn check_lengths(loops: &[Listed], remarks: &mut Remarks) -> Result<()> {
    let has_loop = loops.iter().any(|one| one.rows.len() >= 3);
    for one in loops.iter().filter(|one| one.rows.len() < 3) {
        let fault = format!(
            "line {}: the loop that starts here has fewer than three points",
            one.rows[0].line
        );
        ensure!(has_loop && matches!(one.opening, Some(Opening::Header(_))), File, "{fault}");
        remarks.warn(format!(
            "{fault}, and is ignored; if it is part of an outline, list that in one segment"
        ));
    }
    Ok(())
}
