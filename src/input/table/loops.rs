//! The loops within one section of a table.

use super::block::{Pause, PointRow, is_closed};
use crate::geometry::bounds;
use crate::input::doubt::Doubt;
use crate::input::drawing::Shape;
use crate::input::fill;
use crate::input::reading::Remarks;
use crate::{Complex64, Result};

/// How near, as a share of the extent, the two surfaces of an airfoil start and end to each other.
const SURFACES_MEET: f64 = 0.05;
/// How far a row may be from the middle of the others, in diagonals of their bounding box.
const OUTSIDE: f64 = 1.0;
const APART: f64 = 2.0;
const FAR: f64 = 10.0;
/// Surfer's blanking files put such a flag beside each count.
const FLAGS: [f64; 4] = [0.0, 1.0, 2.0, 3.0];

fn extent(rows: &[PointRow]) -> (Complex64, Complex64) {
    bounds(rows.iter().map(|row| row.point))
}

fn is_whole(z: Complex64) -> bool {
    z.re.fract() == 0.0 && z.im.fract() == 0.0
}

/// The area of some `loops` together, if they are a domain.
pub(super) fn area_of<'r>(loops: impl IntoIterator<Item = &'r [PointRow<'r>]>) -> Option<f64> {
    let points = |rows: &[PointRow]| rows.iter().map(|row| row.point).collect();
    fill::area(&[Shape::of_loops(loops.into_iter().map(points))])
}

/// The blocks between some `cuts`.
pub(super) fn blocks<'r, 'a>(rows: &'r [PointRow<'a>], cuts: &[usize]) -> Vec<&'r [PointRow<'a>]> {
    let edges: Vec<usize> =
        [0].into_iter().chain(cuts.iter().copied()).chain([rows.len()]).collect();
    edges.windows(2).map(|pair| &rows[pair[0]..pair[1]]).collect()
}

/// The area of some `rows` as one loop, and as a loop between each two `cuts`.
pub(super) fn areas_joined_and_apart(rows: &[PointRow], cuts: &[usize]) -> [Option<f64>; 2] {
    [area_of([rows]), area_of(blocks(rows, cuts))]
}

/// The loops among the rows of a section, whose first and last `may_be_text`.
pub(super) fn loops<'a>(
    all: Vec<PointRow<'a>>,
    may_be_text: bool,
    remarks: &mut Remarks,
) -> Result<Vec<Vec<PointRow<'a>>>> {
    let rows = &all[..];
    if rows.is_empty() {
        return Ok(vec![]);
    }
    check_placeholders(rows)?;
    if may_be_text {
        if let Some(loops) = after_counts(rows, remarks) {
            return Ok(loops);
        }
        check_outliers(rows, remarks)?;
    }
    if let Some(outline) = two_surfaces(rows) {
        remarks.note(format!("the points from line {} on are taken for the two surfaces of an airfoil, each from end to end", rows[0].line));
        return Ok(vec![outline]);
    }
    let loops = by_return(rows, remarks);
    loops.iter().try_for_each(|one| check_pauses(one, loops.len() == 1, remarks))?;
    Ok(loops.into_iter().map(<[PointRow]>::to_vec).collect())
}

/// A loop ends where it returns to its first point.
fn by_return<'r, 'a>(rows: &'r [PointRow<'a>], remarks: &mut Remarks) -> Vec<&'r [PointRow<'a>]> {
    let mut loops = vec![];
    let mut start = 0;
    for (k, row) in rows.iter().enumerate() {
        let repeats = k > 0 && row.point == rows[k - 1].point;
        if k == start && repeats && row.pause.is_none() && !starts_closed_loop(&rows[k..]) {
            start += 1;
        } else if is_closed(&rows[start..=k]) && !repeats {
            loops.push(&rows[start..=k]);
            start = k + 1;
        }
    }
    let rest = &rows[start..];
    // A path that went on to a hole may end by going back to its very first point.
    let returns_to_start = !loops.is_empty() && rest.iter().all(|row| row.point == rows[0].point);
    if !rest.is_empty() && !returns_to_start {
        if !loops.is_empty() && rest[0].pause.is_none() {
            let doubt = Doubt {
                taken: format!(
                    "the outline is back at its first point before line {}, so the points from there on are taken for another loop",
                    rest[0].line
                ),
                other: "for one loop",
                remedy: "if they are another, put a line with `>` there",
            };
            remarks.warn(
                doubt.warning([area_of(loops.iter().copied().chain([rest])), area_of([rows])]),
            );
        }
        loops.push(rest);
    }
    loops
}

/// Whether the first of `rows` comes again, after other points.
fn starts_closed_loop(rows: &[PointRow]) -> bool {
    let is_first = |row: &PointRow| row.point == rows[0].point;
    rows.get(1).is_some_and(|next| !is_first(next)) && rows[1..].iter().any(is_first)
}

/// The outline of two surfaces that both run one way in x, from about one point to about another.
pub(super) fn two_surfaces<'a>(rows: &[PointRow<'a>]) -> Option<Vec<PointRow<'a>>> {
    let (low, high) = extent(rows);
    let chord = high.re - low.re;
    let stride = |k: &usize| (rows[k + 1].point.re - rows[*k].point.re).abs();
    let jump = (0..rows.len() - 1)
        .max_by(|j, k| stride(j).total_cmp(&stride(k)))
        .filter(|k| stride(k) > chord / 2.0)?;
    let (upper, lower) = rows.split_at(jump + 1);
    let forward = (upper[0].point.re - upper[jump].point.re).signum();
    let is_surface = |surface: &[PointRow]| {
        surface.len() >= 3
            && surface
                .windows(2)
                .all(|pair| (pair[0].point.re - pair[1].point.re) * forward >= -1e-3 * chord)
    };
    let are_near = |a: &PointRow, b: &PointRow| (a.point - b.point).norm() <= SURFACES_MEET * chord;
    let (first, last) = ((&upper[0], &lower[0]), (&upper[jump], &lower[lower.len() - 1]));
    let are_abreast =
        |(a, b): (&PointRow, &PointRow)| (a.point.re - b.point.re).abs() <= SURFACES_MEET * chord;
    let is_airfoil = is_surface(upper)
        && is_surface(lower)
        && (first.0.point == first.1.point
            || (are_abreast(first)
                && are_abreast(last)
                && (are_near(first.0, first.1) || are_near(last.0, last.1))));
    is_airfoil.then(|| upper.iter().rev().chain(lower).copied().collect())
}

/// The loops, if the first row is not a point but counts: of Lednicer's two surfaces, or of a
/// loop's points with a flag beside it, and so on for further loops.
fn after_counts<'a>(
    rows: &[PointRow<'a>],
    remarks: &mut Remarks,
) -> Option<Vec<Vec<PointRow<'a>>>> {
    let [first, rest @ ..] = rows else { return None };
    let counts = first.point;
    if is_whole(counts)
        && counts.re >= 2.0
        && counts.im >= 2.0
        && counts.re + counts.im == rest.len() as f64
    {
        let (low, high) = extent(rest);
        let (upper, lower) = rest.split_at(counts.re as usize);
        let runs_aft =
            |surface: &[PointRow]| surface[0].point.re < surface[surface.len() - 1].point.re;
        let share_nose =
            (upper[0].point - lower[0].point).norm() < SURFACES_MEET * (high - low).norm();
        if runs_aft(upper) && runs_aft(lower) && share_nose {
            remarks.note(format!(
                "line {} counts the points of a Lednicer airfoil's two surfaces",
                first.line
            ));
            return Some(vec![upper.iter().rev().chain(lower).copied().collect()]);
        }
    }
    let counted = counted_loops(rows)?;
    let taken = format!("line {} is taken for a count of the points", first.line);
    let row = Outlier::new(first, rest);
    if counted.iter().all(|one| is_closed(one)) {
        remarks.note(taken);
    } else if row.is_unlike() && row.distance > OUTSIDE {
        let doubt = Doubt {
            taken,
            other: "with it as a vertex",
            remedy: "if it is one, repeat it at the end",
        };
        remarks.warn(doubt.warning([area_of(counted.iter().copied()), area_of([rows])]));
    } else {
        return None;
    }
    Some(counted.into_iter().map(<[PointRow]>::to_vec).collect())
}

/// The loops, if a count with a flag stands before each and the last ends the section.
fn counted_loops<'r, 'a>(mut rows: &'r [PointRow<'a>]) -> Option<Vec<&'r [PointRow<'a>]>> {
    let mut loops = vec![];
    while let [PointRow { point, .. }, rest @ ..] = rows {
        if !(is_whole(*point) && point.re >= 3.0 && FLAGS.contains(&point.im)) {
            return None;
        }
        let (one, later) = rest.split_at_checked(point.re as usize)?;
        loops.push(one);
        rows = later;
    }
    Some(loops)
}

/// Some programs part loops, or mark a missing point, with a row such as `-9999 -9999`.
fn check_placeholders(rows: &[PointRow]) -> Result<()> {
    const PLACEHOLDERS: [f64; 6] = [999.0, 9999.0, 99999.0, 999999.0, 1e30, 1e38];
    let is_placeholder = |row: &PointRow| {
        row.point.re == row.point.im && PLACEHOLDERS.contains(&row.point.re.abs().trunc())
    };
    let Some(row) = rows.iter().find(|row| is_placeholder(row)) else { return Ok(()) };
    let others: Vec<PointRow> = rows.iter().filter(|row| !is_placeholder(row)).copied().collect();
    ensure!(
        others.len() < 3 || Outlier::new(row, &others).distance <= APART,
        File,
        line row.line,
        "the row is ambiguous: it may be a far vertex, or stand for none; put `>` in its place to start a loop, or remove it"
    );
    Ok(())
}

/// A title, a count or a footer may consist of two numbers. It gives itself away by where it lies.
fn check_outliers(rows: &[PointRow], remarks: &mut Remarks) -> Result<()> {
    if rows.len() < 4 || is_closed(rows) {
        return Ok(());
    }
    let first = Outlier::new(&rows[0], &rows[1..]);
    let last = Outlier::new(&rows[rows.len() - 1], &rows[..rows.len() - 1]);
    const REMEDY: &str =
        "start it with # to skip it, or repeat the first point at the end if it is a vertex";
    let counts = first.counts() || (counted_loops(rows).is_some() && !first.is_aligned());
    ensure!(
        !first.is_ambiguous(counts),
        File,
        line first.row.line,
        "the row is ambiguous: it may be a far vertex, or a title or a count; {REMEDY}"
    );
    for (end, counts) in [(first, counts), (last, false)] {
        let far = if end.is_unlike() { APART } else { FAR };
        if counts || end.distance > far || end.is_wordy() {
            let taken = format!(
                "line {} is read as a point, though it may be a count, a title or a footer",
                end.row.line
            );
            let doubt = Doubt { taken, other: "without it", remedy: REMEDY };
            remarks.warn(doubt.warning([area_of([rows]), area_of([end.others])]));
        }
    }
    Ok(())
}

/// The first or last row, beside all the others.
struct Outlier<'a> {
    row: &'a PointRow<'a>,
    others: &'a [PointRow<'a>],
    /// From the middle of the others, in diagonals of their bounding box.
    distance: f64,
}

impl<'a> Outlier<'a> {
    fn new(row: &'a PointRow<'a>, others: &'a [PointRow<'a>]) -> Self {
        let (low, high) = extent(others);
        Self {
            row,
            others,
            distance: (row.point - (low + high) / 2.0).norm() / (high - low).norm(),
        }
    }

    /// Whether it has the x of another point, as a corner of a drawn section mostly has.
    fn is_aligned(&self) -> bool {
        self.others.iter().any(|other| other.point.re == self.row.point.re)
    }

    /// Whether it counts the others: exactly if it is outside them, or roughly if it stands apart.
    fn counts(&self) -> bool {
        let Complex64 { re, im } = self.row.point;
        let slack = if self.distance > APART { 2.0 } else { 0.0 };
        let is_count =
            |count: f64| count >= 3.0 && (count - self.others.len() as f64).abs() <= slack;
        is_whole(self.row.point)
            && re >= 0.0
            && im >= 0.0
            && self.distance > OUTSIDE
            && !self.is_aligned()
            && [re, im, re + im].into_iter().any(is_count)
    }

    /// Whether it has whole numbers, other than the origin's, where the others have decimals.
    fn is_unlike(&self) -> bool {
        let point = self.row.point;
        is_whole(point)
            && point != Complex64::ZERO
            && !self.others.iter().all(|other| is_whole(other.point))
    }

    /// Whether it may as well be a count or a title as a vertex. It is then so far from the others that a wrong guess would
    /// change the area grossly. A row that `counts` them is suspect much nearer than one that only looks different.
    fn is_ambiguous(&self, counts: bool) -> bool {
        let is_far_count = counts && self.distance > OUTSIDE;
        let is_far_title = self.is_unlike() && self.distance > FAR;
        is_far_count || is_far_title
    }

    /// Whether it alone has words, and is outside the others.
    fn is_wordy(&self) -> bool {
        let has_words =
            |row: &PointRow| row.text.contains(|c: char| c.is_alphabetic() && !"eEdD".contains(c));
        self.distance > OUTSIDE && has_words(self.row) && !self.others.iter().any(has_words)
    }
}

/// Whether the blocks between `cuts` look like loops of their own: one lies within another, or closing
/// each takes less than `share` of the length that joining them does.
pub(super) fn close_better_apart(rows: &[PointRow], cuts: &[usize], share: f64) -> bool {
    let blocks = blocks(rows, cuts);
    if cuts.is_empty() || blocks.iter().any(|block| block.len() < 3) {
        return false;
    }
    let step =
        |from: &[PointRow], to: &[PointRow]| (from[from.len() - 1].point - to[0].point).norm();
    let joined: f64 =
        blocks.iter().zip(blocks.iter().cycle().skip(1)).map(|(a, b)| step(a, b)).sum();
    let apart: f64 = blocks.iter().map(|block| step(block, block)).sum();
    let boxes: Vec<_> = blocks.iter().map(|block| extent(block)).collect();
    let is_within = |(a, b): &(Complex64, Complex64), (c, d): &(Complex64, Complex64)| {
        c.re < a.re && c.im < a.im && b.re < d.re && b.im < d.im
    };
    apart < share * joined
        || boxes[1..].iter().any(|other| is_within(other, &boxes[0]) || is_within(&boxes[0], other))
}

/// Blank lines and comments do not end a loop. Where the blocks look as if they did, a blank line in a
/// file's only loop is refused, and the rest are warned of.
fn check_pauses(rows: &[PointRow], is_alone: bool, remarks: &mut Remarks) -> Result<()> {
    for (kind, name) in [(Pause::Blank, "blank line"), (Pause::Comment, "comment")] {
        let cuts: Vec<usize> = (1..rows.len()).filter(|&k| rows[k].pause == Some(kind)).collect();
        let Some(&first) = cuts.first() else { continue };
        let doubt = Doubt {
            taken: format!(
                "the {name} before line {} is ambiguous: it may start another loop",
                rows[first].line
            ),
            other: "if it did",
            remedy: "put a line with `>` there if so, or else remove it",
        };
        ensure!(
            !(kind == Pause::Blank && is_alone && close_better_apart(rows, &cuts, 1.0)),
            File,
            "{}",
            doubt.warning([None; 2])
        );
        // Two parts side by side close about as well either way.
        if close_better_apart(rows, &cuts, 1.5) && !is_closed(rows) {
            remarks.warn(doubt.warning(areas_joined_and_apart(rows, &cuts)));
        }
    }
    Ok(())
}
