//! Lists of points: plain tables, Selig and Lednicer airfoils, and GMT segments.
//!
//! The block of data is found first: the `layout` is the separator and the columns that make points of
//! most rows, and the `block` runs from the first such row to the last. Then all else is accounted for.
//! A line within the block must be a break between loops. A line outside it is judged in `surroundings`.
//! A further column is harmless, or names the loops (`groups`), or is warned of.

mod block;
mod degrees;
pub(super) mod dialect;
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
mod totals;

#[cfg(feature = "plugins")]
pub(crate) use nodes::NodeTable;
#[cfg(feature = "cli")]
pub(crate) use targets::Targets;

use super::geographic::Coordinates;
use super::reading::{HEADER_KEY, MAX_VERTICES, check_vertices};
use super::stream::{Stream, View};
use crate::{Result, Rule};
use block::{Block, Section};
use layout::Layout;
use shapes::Assembler;

/// The sections that are held before their shapes are handed on. The first so many show whether they are stretches of a line.
const HELD: usize = 10_000;

pub(super) fn read(text: &str, stream: &mut Stream) -> Result<()> {
    ensure!(
        !text.starts_with(Rule::CSV_HEADER),
        File,
        "this is a rule saved as CSV, not an outline; save the rule as JSON to use it again"
    );
    let decimal = degrees::in_decimals(text);
    let text = decimal.as_deref().unwrap_or(text);
    let records = || fields::records(text).map(|(_, record)| record);
    let layout = Layout::infer(records(), &mut stream.account.remarks)?;
    stream.account.axes = layout.axes();
    if decimal.is_some() || layout.is_in_degrees() {
        stream.coordinates = Coordinates::Degrees;
    }
    let is_one_domain = stream.view == View::Domain;
    let key = if is_one_domain { None } else { groups::key_column(records(), &layout) };
    let body_column = match stream.view {
        View::Bodies(name) if name != HEADER_KEY => layout.property(name),
        _ => None,
    };
    // A hole that is marked may be far from its owner.
    let holds_all = is_one_domain || text.contains("-Ph") || text.contains("@H");

    let mut block = Block::new(&layout, key, body_column);
    let mut assembler = Assembler::new(&layout, key.is_some(), body_column);
    let mut is_first = true;
    let mut hand_on = |mut sections: Vec<Section>, stream: &mut Stream| {
        if is_first {
            is_first = false;
            stretches::check_breaks(&mut sections, is_one_domain, &mut stream.account.remarks);
        }
        assembler.add(sections, stream)
    };
    for (index, record) in fields::records(text) {
        block.push(index, record, &mut stream.account.remarks);
        if is_one_domain {
            // Each loop may repeat its first point.
            check_vertices(
                block.points.saturating_sub(1 + block.done.len().min(MAX_VERTICES / 3)),
            )?;
        }
        if !holds_all && block.done.len() >= HELD && block.has_begun_a_shape() {
            hand_on(std::mem::take(&mut block.done), stream)?;
        }
    }
    hand_on(block.finish(&mut stream.account.remarks)?, stream)?;
    assembler.finish(stream);
    Ok(())
}
