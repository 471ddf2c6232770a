//! Breaks after which an outline may go on: GMT segments that are stretches of one line, as those of a shoreline are, and lost points.

use super::block::{Opening, PointRow, Section, is_closed};
use super::loops::{area_of, areas_joined_and_apart, close_better_apart, two_surfaces};
use crate::Complex64;
use crate::input::doubt::{self, Doubt};
use crate::input::reading::Remarks;
use crate::numeric::bits::point_key;
use crate::numeric::modulus;
use std::collections::HashMap;

/// One end of a section: its number, and whether it is the last row.
type End = (usize, bool);

/// Warns where the `sections` seem to be parts of one outline. Those that make a loop end to end become one if they `may_join`.
pub(super) fn check_breaks(sections: &mut Vec<Section>, may_join: bool, remarks: &mut Remarks) {
    let partners = partners(sections);
    // Polygons that were left open meet end to end by chance, but then some also share a side there.
    let are_polygons = partners.iter().any(|(&a, &b)| share_a_side(sections, a, b));
    let mut loops = vec![];
    for (walk, is_loop) in walks(sections.len(), &partners) {
        if is_loop && may_join {
            loops.push(walk);
        } else if !are_polygons {
            remarks.warn(format!(
                "the segment of line {} meets another end to end{}, and each is closed by itself; if they are stretches of a line, list it in one segment, and if not, end each with its first point",
                sections[walk[0].0].line,
                if is_loop { "" } else { ", but they make no loop" }
            ));
            break;
        }
    }
    if !loops.is_empty() {
        let area = |sections: &[Section]| area_of(sections.iter().map(|one| &one.rows[..]));
        let apart = area(sections);
        loops.iter().for_each(|walk| join(sections, walk));
        sections.retain(|section| !section.rows.is_empty() || section.fault.is_some());
        let doubt = Doubt {
            taken: "segments that meet end to end are joined into loops".into(),
            other: "if each were closed by itself",
            remedy: "if each is a polygon, end it with its first point",
        };
        remarks.warn(doubt.warning([area(sections), apart]));
    }
    check_open_among_closed(sections, remarks);
    sections
        .windows(2)
        .find_map(|pair| doubt_of_break(&pair[0], &pair[1]))
        .into_iter()
        .for_each(|warning| remarks.warn(warning));
}

/// The chains of two or more among so many sections, each with whether it is a loop. A step is the end at which a section is entered.
fn walks(count: usize, partners: &HashMap<End, End>) -> Vec<(Vec<End>, bool)> {
    let mut is_seen = vec![false; count];
    let free_ends =
        (0..count).flat_map(|k| [(k, false), (k, true)]).filter(|end| !partners.contains_key(end));
    let mut walks = vec![];
    for start in free_ends.chain((0..count).map(|k| (k, false))) {
        let steps = std::iter::successors(Some(start), |&(k, is_last)| {
            partners.get(&(k, !is_last)).copied()
        });
        let mut walk = vec![];
        for step in steps {
            if is_seen[step.0] {
                break;
            }
            is_seen[step.0] = true;
            walk.push(step);
        }
        walks.extend((walk.len() > 1).then(|| (walk, partners.contains_key(&start))));
    }
    walks
}

/// Puts the rows of all the sections of a `walk` into its first.
fn join(sections: &mut [Section], walk: &[End]) {
    let mut rows = vec![];
    for &(k, is_backward) in walk {
        let mut more = std::mem::take(&mut sections[k].rows);
        if is_backward {
            more.reverse();
        }
        rows.pop();
        rows.extend(more.into_iter().map(|row| PointRow { pause: None, ..row }));
    }
    sections[walk[0].0].rows = rows;
}

/// Whether two sections that meet at the ends `a` and `b` would, as polygons, have a side from there in common.
fn share_a_side(sections: &[Section], a: End, b: End) -> bool {
    let neighbours = |(k, is_last): End| -> [Complex64; 2] {
        let (rows, last) = (&sections[k].rows, sections[k].rows.len() - 1);
        if is_last {
            [rows[last - 1].point, rows[0].point]
        } else {
            [rows[1].point, rows[last].point]
        }
    };
    let ([next, far], [other_next, other_far]) = (neighbours(a), neighbours(b));
    // Two stretches that make a loop have the same far end too.
    next == other_next || next == other_far || far == other_next
}

/// For each end of an open segment, the one other end at the same point.
fn partners(sections: &[Section]) -> HashMap<End, End> {
    let mut at: HashMap<[u64; 2], Vec<End>> = HashMap::new();
    for (k, Section { opening, role, rows, .. }) in sections.iter().enumerate() {
        let [PointRow { point: first, .. }, .., PointRow { point: last, .. }] = rows[..] else {
            continue;
        };
        let is_segment =
            matches!(opening, Opening::Header(_)) || (k == 0 && *opening == Opening::Plain);
        if is_segment && role.is_none() && first != last {
            for (z, is_last) in [(first, false), (last, true)] {
                at.entry(point_key(z)).or_default().push((k, is_last));
            }
        }
    }
    let points = |k: usize| sections[k].rows.iter().map(|row| row.point);
    let ends = |k: usize| (points(k).next(), points(k).next_back());
    // Two polygons may share their closing side, and one may be listed again backward.
    let are_twins = |j: usize, k: usize| ends(j) == ends(k) || points(j).eq(points(k).rev());
    let pairs = at.into_values().filter(|ends| ends.len() == 2 && !are_twins(ends[0].0, ends[1].0));
    pairs.flat_map(|ends| [(ends[0], ends[1]), (ends[1], ends[0])]).collect()
}

/// A program that closes some of its segments leaves a line open.
fn check_open_among_closed(sections: &[Section], remarks: &mut Remarks) {
    let segments = || {
        sections
            .iter()
            .filter(|one| matches!(one.opening, Opening::Header(_)) && one.rows.len() > 2)
    };
    let Some(open) = segments().find(|one| one.role.is_none() && is_wide_open(&one.rows)) else {
        return;
    };
    if segments().any(|one| is_closed(&one.rows)) {
        remarks.warn(format!(
            "the segment of line {} ends far from its start, though others return to theirs, and is closed by a straight side; if that is right, end it with its first point",
            open.line
        ));
    }
}

/// Whether closing the `rows` takes a step over twice as long as any of theirs.
fn is_wide_open(rows: &[PointRow]) -> bool {
    let gap = modulus(rows[0].point - rows[rows.len() - 1].point);
    rows.windows(2).all(|pair| gap > 2.0 * modulus(pair[1].point - pair[0].point))
}

/// The warning if the outline seems to go on from one section to the next, as when a NaN is a lost point.
fn doubt_of_break(before: &Section, after: &Section) -> Option<String> {
    if before.rows.is_empty() || after.rows.is_empty() || is_closed(&before.rows) {
        return None;
    }
    let (both, cut) = ([&before.rows[..], &after.rows[..]].concat(), [before.rows.len()]);
    let areas = || areas_joined_and_apart(&both, &cut);
    let may_break_surfaces = matches!(
        after.opening,
        Opening::Count(_) | Opening::Void | Opening::Label | Opening::Header(None)
    );
    let goes_on = matches!(after.opening, Opening::Void | Opening::Label)
        && !close_better_apart(&both, &cut, 1.0);
    let [joined, apart] = match two_surfaces(&both).filter(|_| may_break_surfaces) {
        Some(outline) => [area_of([&outline[..]]), areas()[1]],
        None => goes_on.then(areas)?,
    };
    let doubt = Doubt {
        taken: format!(
            "line {} is taken to start another loop, though the outline seems to go on",
            after.line
        ),
        other: "if the two were one",
        remedy: "list it without a break if so, or else end each loop with its first point",
    };
    (joined.is_some() && !doubt::agree([apart, joined])).then(|| doubt.warning([apart, joined]))
}
