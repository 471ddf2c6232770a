//! GMT segments that are stretches of one line, as those of a shoreline are.

use super::block::{Opening, Row, Section};
use crate::input::reading::Remarks;
use crate::numeric::modulus;
use std::collections::HashMap;

/// One end of a section: its number, and whether it is the last row.
type End = (usize, bool);

/// The `sections`, with those that make a loop end to end joined into one.
pub(super) fn joined<'a>(
    mut sections: Vec<Section<'a>>,
    remarks: &mut Remarks,
) -> Vec<Section<'a>> {
    let partners = partners(&sections);
    let mut is_seen = vec![false; sections.len()];
    for first in 0..sections.len() {
        // Each step is the end at which the walk enters a section.
        let steps = std::iter::successors(Some((first, false)), |&(k, is_last)| {
            partners.get(&(k, !is_last)).copied()
        });
        let walk: Vec<End> =
            steps.take_while(|&(k, _)| !std::mem::replace(&mut is_seen[k], true)).collect();
        let [_, .., (last, is_last)] = walk[..] else { continue };
        let line = sections[first].line;
        let (own, other) = (&sections[first].rows, &sections[last].rows);
        let is_retraced =
            own.iter().map(|row| row.point).eq(other.iter().rev().map(|row| row.point));
        if walk.len() == 2 && (is_last || is_retraced) {
            // These are polygons that share their closing side, or one that was listed twice.
            continue;
        }
        if partners.get(&(last, !is_last)) == Some(&(first, false)) {
            let mut rows = vec![];
            for (k, is_backward) in walk {
                let mut more = std::mem::take(&mut sections[k].rows);
                if is_backward {
                    more.reverse();
                }
                rows.pop();
                rows.extend(more.into_iter().map(|row| Row { pause: None, ..row }));
            }
            sections[first].rows = rows;
            remarks.warn("segments that meet end to end are joined into loops; if each is a polygon, end it with its first point");
        } else if walk.iter().any(|&(k, _)| is_wide_open(&sections[k].rows)) {
            remarks.warn(format!(
                "the segment of line {line} meets another end to end, but they make no loop, so each is closed by itself; if they are stretches of a line, close that line"
            ));
        }
    }
    sections.retain(|section| !section.rows.is_empty());
    sections
}

/// For each end of an open segment, the one other end at the same point.
fn partners(sections: &[Section]) -> HashMap<End, End> {
    let mut at: HashMap<[u64; 2], Vec<End>> = HashMap::new();
    for (k, Section { opening, role, rows, .. }) in sections.iter().enumerate() {
        let [first, last] = [0, rows.len() - 1].map(|row| rows[row].point);
        let is_segment =
            matches!(opening, Opening::Header(_)) || (k == 0 && *opening == Opening::Plain);
        if is_segment && role.is_none() && first != last {
            for (z, is_last) in [(first, false), (last, true)] {
                // Adding 0 turns −0 into 0.
                at.entry([z.re, z.im].map(|x| (x + 0.0).to_bits())).or_default().push((k, is_last));
            }
        }
    }
    let pairs = at.into_values().filter(|ends| ends.len() == 2);
    pairs.flat_map(|ends| [(ends[0], ends[1]), (ends[1], ends[0])]).collect()
}

/// Whether closing the `rows` takes a step over twice as long as any of theirs.
fn is_wide_open(rows: &[Row]) -> bool {
    let gap = modulus(rows[0].point - rows[rows.len() - 1].point);
    rows.windows(2).all(|pair| gap > 2.0 * modulus(pair[1].point - pair[0].point))
}
