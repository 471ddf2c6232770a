//! Rows that sum up the others, as a spreadsheet puts them under a table. They are no points.

use super::block::{PointRow, is_closed};
use super::layout::Layout;
use super::loops::area_of;
use crate::geometry::bounds;
use crate::input::doubt::{self, Doubt};
use crate::input::reading::Remarks;
use crate::numeric::modulus;
use crate::{Complex64, Result};

/// A total may be shown with fewer digits than its terms have. This share of their extent allows for that.
const SHOWN: f64 = 1e-3;
/// With fewer terms than this, a sum is as likely the last corner of a parallelogram.
const FEWEST_TERMS: usize = 4;
/// Most rows at the end that are looked at, such as a sum, a mean and a count.
const MAX_TOTALS: usize = 3;

/// Takes the totals that are labelled out of some `rows`, and warns of any that may be one without its label.
pub(super) fn settle(
    rows: &mut Vec<PointRow>,
    layout: &Layout,
    remarks: &mut Remarks,
) -> Result<()> {
    let is_total = layout.totals_among(rows.iter().map(|row| row.text));
    let first = is_total.iter().position(|is_total| !is_total).unwrap_or(0);
    let end = is_total.iter().rposition(|is_total| !is_total).map_or(rows.len(), |last| last + 1);
    if let Some(k) = (first..end).find(|&k| is_total[k]) {
        return Err(layout.bad_row(rows[k].line - 1, rows[k].text));
    }
    let points = &rows[first..end];
    for total in rows[..first].iter().chain(&rows[end..]).take(MAX_TOTALS) {
        let taken = format!("line {} is taken for a summary of the others", total.line);
        let is_confirmed =
            [1, points.len()].into_iter().any(|divisor| is_sum(total, points, divisor));
        let areas = (!is_confirmed && !is_closed(points))
            .then(|| [area_of([points]), area_of([&[points, &[*total]].concat()[..]])]);
        match areas.filter(|&areas| areas[1].is_some() && !doubt::agree(areas)) {
            Some(areas) => {
                let remedy = "remove the row, or rename it if it is a vertex";
                remarks.warn(Doubt { taken, other: "with it as a vertex", remedy }.warning(areas));
            }
            None => remarks.note(taken),
        }
    }
    check_unlabelled(points, layout, remarks);
    rows.truncate(end);
    rows.drain(..first);
    Ok(())
}

/// Warns if the last of the `rows` have the sum of those before them, or lack the label that all those have.
fn check_unlabelled(rows: &[PointRow], layout: &Layout, remarks: &mut Remarks) {
    let loses_label = |total: &PointRow, terms: &[PointRow]| {
        let is_blank = |row: &PointRow, column| layout.cell(row.text, column).is_none();
        (0..layout.x.min(layout.y))
            .any(|column| is_blank(total, column) && !terms.iter().any(|row| is_blank(row, column)))
    };
    let starts_totals = |&k: &usize| {
        loses_label(&rows[k], &rows[..k]) || (k >= FEWEST_TERMS && is_sum(&rows[k], &rows[..k], 1))
    };
    let mut candidates = rows.len().saturating_sub(MAX_TOTALS).max(3)..rows.len();
    let Some(end) = candidates.find(starts_totals).filter(|_| !is_closed(rows)) else { return };
    let doubt = Doubt {
        taken: format!(
            "line {} is read as a point, though it may be a total of the rows above",
            rows[end].line
        ),
        other: "if the points ended above it",
        remedy: "start it with # to skip it, or repeat the first point at the end if it is a vertex",
    };
    let areas = [area_of([rows]), area_of([&rows[..end]])];
    if areas[1].is_some() && !doubt::agree(areas) {
        remarks.warn(doubt.warning(areas));
    }
}

/// Whether the `total` is the sum of the `terms` over this `divisor`.
fn is_sum(total: &PointRow, terms: &[PointRow], divisor: usize) -> bool {
    let points = || terms.iter().map(|row| row.point);
    let (low, high) = bounds(points());
    modulus(points().sum::<Complex64>() / divisor as f64 - total.point)
        <= SHOWN * modulus(high - low)
}
