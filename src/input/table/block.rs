//! The block of a table: its points, from the first to the last, and the breaks between them.

use super::fields::{content, number};
use super::layout::Layout;
use super::surroundings::{Side, Surroundings};
use crate::input::reading::{MAX_VERTICES, Reading};
use crate::{Complex64, Result};

/// MSES and ISES put this row between the elements of an airfoil.
const ELEMENT_SEPARATOR: Complex64 = Complex64::new(999.0, 999.0);
/// An airfoil's points are no farther from the origin than this.
const AIRFOIL_REACH: f64 = 10.0;

#[derive(Clone, Copy)]
pub(super) struct Row<'a> {
    pub point: Complex64,
    /// Counted from 1.
    pub line: usize,
    pub text: &'a str,
    /// What stands between it and the row before, and may or may not start a loop.
    pub pause: Option<Pause>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Pause {
    Blank,
    Comment,
}

/// What GMT says a segment is.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Perimeter,
    Hole,
}

impl Role {
    /// The mark in a comment, as ogr2ogr writes it: `# @H` or `# @P`, perhaps beside other words.
    pub fn in_comment(line: &str) -> Option<Self> {
        let words = line.trim_start().strip_prefix('#')?.split_whitespace();
        // What follows @D is the feature's data, which may hold any text.
        words.take_while(|word| word.starts_with('@') && !word.starts_with("@D")).find_map(|word| {
            match word.get(..2) {
                Some("@P") => Some(Self::Perimeter),
                Some("@H") => Some(Self::Hole),
                _ => None,
            }
        })
    }
}

/// What starts a section.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Opening {
    /// The top of the block, or the row `999 999`.
    #[default]
    Plain,
    /// A line with `>`, and the number on it.
    Header(Option<f64>),
    Count(usize),
    /// A row of NaN.
    Void,
    /// A new value in a column that names the part.
    Part,
    /// The same for the ring within a part.
    Ring,
}

/// The rows between two breaks.
#[derive(Default)]
pub(super) struct Section<'a> {
    pub opening: Opening,
    /// The line of the opening, counted from 1.
    pub line: usize,
    pub role: Option<Role>,
    pub rows: Vec<Row<'a>>,
}

impl Section<'_> {
    pub fn new(opening: Opening, line: usize) -> Self {
        Self { opening, line, ..Self::default() }
    }

    /// A GMT segment, from what follows its `>`.
    pub fn headed(header: &str, line: usize) -> Self {
        let words = || {
            header
                .split(|c: char| c.is_whitespace() || c == ';')
                .map(|word| word.trim_end_matches(','))
                .filter(|word| !word.is_empty())
        };
        let value = words()
            .next()
            .and_then(number)
            .or_else(|| words().find_map(|word| number(word.strip_prefix("-Z")?)));
        let role = words().find_map(|word| match word {
            "-Pp" => Some(Role::Perimeter),
            "-Ph" => Some(Role::Hole),
            _ => None,
        });
        Self { role, ..Self::new(Opening::Header(value), line) }
    }

    fn is_airfoil(&self) -> bool {
        !self.rows.is_empty() && self.rows.iter().all(|row| row.point.norm() < AIRFOIL_REACH)
    }

    /// Whether a lone number here counts points: at the top, or after another counted section.
    fn takes_count(&self) -> bool {
        self.rows.is_empty() != matches!(self.opening, Opening::Count(_))
    }

    fn check_count(&self) -> Result<()> {
        let Opening::Count(count) = self.opening else { return Ok(()) };
        let found = self.rows.len();
        let repeats_first = found > 1 && self.rows[0].point == self.rows[found - 1].point;
        ensure!(
            count == found || (repeats_first && count == found - 1),
            File,
            line self.line,
            "a lone number is read as a count of points, but {found} follow and not {count}; mend it, or start it with # to skip it"
        );
        Ok(())
    }
}

/// The sections that have points. Every other line is accounted for.
pub(super) fn sections<'a>(
    records: impl Iterator<Item = (usize, &'a str)>,
    layout: &Layout,
    reading: &mut Reading,
) -> Result<Vec<Section<'a>>> {
    let mut sections: Vec<Section> = vec![];
    let mut current = Section::default();
    let mut before = Surroundings::new(Side::Before);
    let mut after = Surroundings::new(Side::After);
    let mut pause = None;
    let mut points = 0;
    for (index, record) in records {
        let line = index + 1;
        let row = content(record);
        let next = if row.is_empty() {
            let is_blank = record.chars().all(|c| c.is_whitespace() || ",;\"".contains(c));
            pause = if is_blank { Some(Pause::Blank) } else { pause.or(Some(Pause::Comment)) };
            current.role = Role::in_comment(record).or(current.role);
            continue;
        } else if let Some(header) = row.strip_prefix('>') {
            Section::headed(header, line)
        } else if let Some(point) = layout.point(row) {
            after.check_empty(layout)?;
            if point == ELEMENT_SEPARATOR && current.is_airfoil() {
                Section::new(Opening::Plain, line)
            } else {
                points += 1;
                // Each loop may repeat its first point.
                reading.check(points - 1 - sections.len().min(MAX_VERTICES / 3))?;
                check_swallowed(record, line, layout, reading);
                current.rows.push(Row { point, line, text: row, pause: pause.take() });
                continue;
            }
        } else if let Some(count) =
            layout.lone_number(row).filter(|count| count.fract() == 0.0 && *count >= 0.0)
            && current.takes_count()
            && after.check_empty(layout).is_ok()
        {
            // A count after a header leaves the segment what it is.
            Section {
                role: current.role.filter(|_| current.rows.is_empty()),
                ..Section::new(Opening::Count(count as usize), line)
            }
        } else if layout.is_void(row) && points > 0 {
            Section::new(Opening::Void, line)
        } else {
            check_swallowed(record, line, layout, reading);
            if points == 0 { &mut before } else { &mut after }.push(index, row);
            continue;
        };
        let done = std::mem::replace(&mut current, next);
        done.check_count()?;
        sections.extend((!done.rows.is_empty()).then_some(done));
    }
    current.check_count()?;
    // MATLAB ends every loop with NaN. After a single loop it may as well be a lost vertex.
    ensure!(
        !(current.opening == Opening::Void
            && current.rows.is_empty()
            && sections.len() == 1
            && !is_closed(&sections[0].rows)),
        File,
        line current.line,
        "the NaN after an open loop is ambiguous, for it may be a lost point; mend it, or remove it"
    );
    sections.extend((!current.rows.is_empty()).then_some(current));
    before.report(layout, &mut reading.remarks)?;
    after.report(layout, &mut reading.remarks)?;
    Ok(sections)
}

pub(super) fn is_closed(rows: &[Row]) -> bool {
    rows.len() > 3 && rows[0].point == rows[rows.len() - 1].point
}

/// Two stray quotation marks would hide the rows between them in one cell.
fn check_swallowed(record: &str, line: usize, layout: &Layout, reading: &mut Reading) {
    if record
        .lines()
        .skip(1)
        .any(|inner| layout.point(content(inner.trim_end_matches('"'))).is_some())
    {
        reading.remarks.warn(format!(
            "the quoted cell that starts on line {line} runs over lines that look like points; if they are, remove the quotation marks"
        ));
    }
}
