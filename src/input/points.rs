//! Lists of points: plain tables, Selig and Lednicer airfoils, and GMT segments.

use super::check_vertices;
use super::fill::{FillRule, Ring, Shape};
use super::layout::{Layout, Other};
use super::line::{content, excerpt, number};
use super::text::plain_line_ends;
use crate::geometry::bounds;
use crate::{Complex64, Result, Rule};

/// MSES and ISES put this row between the elements of an airfoil.
const ELEMENT_SEPARATOR: Complex64 = Complex64::new(999.0, 999.0);

/// The points between two explicit separators.
#[derive(Default)]
struct Segment {
    points: Vec<Complex64>,
    /// The line of each point.
    lines: Vec<usize>,
    /// The indices of the points that follow a blank line.
    gaps: Vec<usize>,
    /// The line of a count before the points, and that count.
    count: Option<(usize, f64)>,
}

pub(super) fn read(text: &str, notes: &mut Vec<String>) -> Result<Shape> {
    ensure!(
        !text.starts_with(Rule::CSV_HEADER),
        File,
        "this is a rule saved as CSV, not an outline; save the rule as JSON to use it again"
    );
    let text = plain_line_ends(text);
    let layout = Layout::infer(text.lines(), notes)?;
    let (mut segments, mut current) = (vec![], Segment::default());
    let (mut total, mut blank, mut footer) = (0, false, None);
    for (index, whole) in text.lines().enumerate() {
        let line = content(whole);
        if line.is_empty() {
            blank |= whole.chars().all(|c| c.is_whitespace() || ",;".contains(c));
        } else if line.starts_with('>') {
            segments.push(std::mem::take(&mut current));
        } else if let Some(point) = layout.point(line) {
            if let Some((index, line)) = footer {
                return Err(layout.bad_row(index, line));
            }
            if point == ELEMENT_SEPARATOR
                && !current.points.is_empty()
                && current.points.iter().all(|z| z.norm() < 10.0)
            {
                segments.push(std::mem::take(&mut current));
                continue;
            }
            if std::mem::take(&mut blank) && !current.points.is_empty() {
                current.gaps.push(current.points.len());
            }
            current.points.push(point);
            current.lines.push(index);
            total += 1;
            check_vertices(total)?;
        } else {
            match layout.other(line) {
                Other::Text if total == 0 => {}
                Other::Text => footer = footer.or(Some((index, line))),
                // A count starts a segment, at the top or after another counted one.
                Other::Numbers(1)
                    if (current.points.is_empty() != current.count.is_some())
                        && footer.is_none() =>
                {
                    let count = number(
                        line.trim_matches(|c: char| c.is_whitespace() || ",;\"".contains(c)),
                    )
                    .filter(|count| count.fract() == 0.0);
                    let count = count.ok_or_else(|| layout.bad_row(index, line))?;
                    segments.push(std::mem::replace(
                        &mut current,
                        Segment { count: Some((index, count)), ..Segment::default() },
                    ));
                }
                Other::Numbers(4 | 5) if total == 0 && index > 0 && layout.numbers() == 2 => notes
                    .push(format!(
                        "line {} is taken for a header, such as an airfoil's grid limits",
                        index + 1
                    )),
                _ => return Err(layout.bad_row(index, line)),
            }
        }
    }
    if let Some((index, line)) = footer {
        notes.push(format!("the text from line {} on (`{}`) is ignored", index + 1, excerpt(line)));
    }
    segments.push(current);
    let mut rings = vec![];
    for segment in
        segments.into_iter().filter(|segment| !segment.points.is_empty() || segment.count.is_some())
    {
        rings.extend(segment.loops(notes)?.into_iter().map(Ring::Points));
    }
    Ok(Shape { rings, rule: FillRule::EvenOdd, paint: String::new() })
}

impl Segment {
    fn loops(self, notes: &mut Vec<String>) -> Result<Vec<Vec<Complex64>>> {
        if let Some((line, count)) = self.count {
            let found = self.points.len();
            let repeats_first = found > 1 && self.points[0] == self.points[found - 1];
            let agrees = count == found as f64 || (repeats_first && count == (found - 1) as f64);
            ensure!(
                agrees,
                File,
                "line {}: a lone number is read as a count of points, but {found} follow and not {count}; mend it, or start it with # to skip it",
                line + 1
            );
        } else if let Some(points) = self.after_two_number_header(notes)? {
            return Ok(vec![points]);
        }
        // A loop ends where it returns to its first point.
        let mut loops: Vec<std::ops::Range<usize>> = vec![];
        let mut start = 0;
        for (k, &point) in self.points.iter().enumerate() {
            if k == start && k > 0 && point == self.points[k - 1] {
                start += 1;
            } else if k >= start + 3 && point == self.points[start] && point != self.points[k - 1] {
                loops.push(start..k + 1);
                start = k + 1;
            }
        }
        loops.extend((start < self.points.len()).then_some(start..self.points.len()));
        if loops.len() == 1 {
            self.check_gaps()?;
        }
        loops
            .into_iter()
            .map(|range| {
                ensure!(
                    range.len() >= 3,
                    File,
                    "line {}: the loop that starts here has fewer than three points",
                    self.lines[range.start] + 1
                );
                Ok(self.points[range].to_vec())
            })
            .collect()
    }

    /// The outline, if the first row is not a point but counts: of Lednicer's two surfaces, or of the
    /// points with a flag beside it.
    fn after_two_number_header(&self, notes: &mut Vec<String>) -> Result<Option<Vec<Complex64>>> {
        let [first, rest @ ..] = &self.points[..] else { return Ok(None) };
        if first.re.fract() != 0.0 || first.im.fract() != 0.0 || rest.len() < 3 {
            return Ok(None);
        }
        let ((low, high), line) = (bounds(rest.iter().copied()), self.lines[0] + 1);
        let stands_apart = (first - (low + high) / 2.0).norm() > 2.0 * (high - low).norm();
        if first.re >= 2.0 && first.im >= 2.0 && first.re + first.im == rest.len() as f64 {
            let (upper, lower) = rest.split_at(first.re as usize);
            let runs_aft = |surface: &[Complex64]| surface[0].re < surface[surface.len() - 1].re;
            if runs_aft(upper)
                && runs_aft(lower)
                && (upper[0] - lower[0]).norm() < 0.05 * (high - low).norm()
            {
                notes.push(format!(
                    "line {line} counts the points of a Lednicer airfoil's two surfaces"
                ));
                return Ok(Some(upper.iter().rev().chain(lower).copied().collect()));
            }
        }
        if first.re == rest.len() as f64
            && (0.0..=3.0).contains(&first.im)
            && rest[0] == rest[rest.len() - 1]
        {
            notes.push(format!("line {line} is taken for a count of the points"));
            return Ok(Some(rest.to_vec()));
        }
        let counts = [first.re, first.re + first.im]
            .iter()
            .any(|count| (count - rest.len() as f64).abs() <= 2.0)
            && first.im >= 0.0;
        ensure!(
            !(stands_apart && counts),
            File,
            "line {line} is ambiguous: it may be a far vertex, or counts that do not describe the points after it; start it with # to skip it, or write the outline from another vertex"
        );
        Ok(None)
    }

    /// Blank lines do not end a loop. Refuses those after which the blocks close better on their own.
    fn check_gaps(&self) -> Result<()> {
        let cuts: Vec<usize> =
            [0].into_iter().chain(self.gaps.iter().copied()).chain([self.points.len()]).collect();
        if self.gaps.is_empty() || cuts.windows(2).any(|cut| cut[1] - cut[0] < 3) {
            return Ok(());
        }
        let from_end_to = |end: usize, next: usize| {
            (self.points[end - 1] - self.points[next % self.points.len()]).norm()
        };
        let (joined, apart) = cuts.windows(2).fold((0.0, 0.0), |(joined, apart), cut| {
            (joined + from_end_to(cut[1], cut[1]), apart + from_end_to(cut[1], cut[0]))
        });
        let boxes: Vec<_> = cuts
            .windows(2)
            .map(|cut| bounds(self.points[cut[0]..cut[1]].iter().copied()))
            .collect();
        let within = |(a, b): &(Complex64, Complex64), (c, d): &(Complex64, Complex64)| {
            c.re < a.re && c.im < a.im && b.re < d.re && b.im < d.im
        };
        let nested =
            boxes[1..].iter().any(|other| within(other, &boxes[0]) || within(&boxes[0], other));
        ensure!(
            joined <= apart && !nested,
            File,
            "the blank line before line {} is ambiguous: it may start another loop; put a line with `>` there if so, or else remove it",
            self.lines[self.gaps[0]] + 1
        );
        Ok(())
    }
}
