//! The block of a table: its points, from the first to the last, and the breaks between them.

use super::dialect::Numbers;
use super::fields::{content, number};
use super::layout::Layout;
use super::surroundings::{Flank, OuterLines};
use crate::input::reading::Remarks;
use crate::{Complex64, Error, Result};
use std::borrow::Cow;

/// Most rows between two breaks.
const MAX_ROWS: usize = 1_000_000;
/// MSES and ISES put this row between the elements of an airfoil.
const ELEMENT_SEPARATOR: Complex64 = Complex64::new(999.0, 999.0);
/// An airfoil's points are no farther from the origin than this.
const AIRFOIL_REACH: f64 = 10.0;

#[derive(Clone, Copy)]
pub(super) struct PointRow<'a> {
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
pub(super) enum SegmentRole {
    Perimeter,
    Hole,
}

impl SegmentRole {
    /// The mark in a comment, as ogr2ogr writes it: `# @H` or `# @P`, perhaps beside other words.
    fn in_comment(line: &str) -> Option<Self> {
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
    /// The same for a column that may as well name the stretches of one body's outline.
    Label,
    /// The same for the ring within a part.
    Ring,
    /// The loop before has come back to its first point.
    Return,
}

/// The rows between two breaks.
#[derive(Default)]
pub(super) struct Section<'a> {
    pub opening: Opening,
    /// The line of the opening, counted from 1.
    pub line: usize,
    pub role: Option<SegmentRole>,
    pub rows: Vec<PointRow<'a>>,
    /// Whether it is the first of a shape, unless it is a hole.
    pub starts_shape: bool,
    pub id: Option<String>,
    /// The first thing that is wrong with it.
    pub fault: Option<Box<Error>>,
    pub remarks: Option<Box<Remarks>>,
}

impl<'a> Section<'a> {
    fn new(opening: Opening, line: usize) -> Self {
        Self { opening, line, starts_shape: true, ..Self::default() }
    }

    /// There must be some `rows`.
    pub fn with_rows(opening: Opening, rows: Vec<PointRow<'a>>) -> Self {
        Self { line: rows[0].line, rows, ..Self::new(opening, 0) }
    }

    /// A GMT segment, from what follows its `>`.
    fn headed(header: &str, line: usize) -> Self {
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
            "-Pp" => Some(SegmentRole::Perimeter),
            "-Ph" => Some(SegmentRole::Hole),
            _ => None,
        });
        Self { role, id: label(header), ..Self::new(Opening::Header(value), line) }
    }

    pub fn is_hole(&self) -> bool {
        self.role == Some(SegmentRole::Hole)
    }

    pub fn fail(&mut self, fault: Error) {
        self.fault.get_or_insert(Box::new(fault));
    }

    fn is_airfoil(&self) -> bool {
        !self.rows.is_empty() && self.rows.iter().all(|row| row.point.norm() < AIRFOIL_REACH)
    }

    /// Whether a lone number here counts points: at the top, or after another counted section.
    fn takes_count(&self) -> bool {
        self.rows.is_empty() != matches!(self.opening, Opening::Count(_))
    }

    /// Whether it stands for nothing, like a `>` that only ends a file or holds a title.
    fn is_idle(&self) -> bool {
        let is_numbered = matches!(self.opening, Opening::Header(Some(_)) | Opening::Count(1..));
        self.rows.is_empty() && self.fault.is_none() && (!is_numbered || self.is_hole())
    }

    /// Refuses `rows` that are not as many as its count says.
    pub fn check_count(&self, rows: &[PointRow]) -> Result<()> {
        let Opening::Count(count) = self.opening else { return Ok(()) };
        let found = rows.len();
        let repeats_first = found > 1 && rows[0].point == rows[found - 1].point;
        ensure!(
            count == found || (repeats_first && count == found - 1),
            File,
            line self.line,
            "a lone number is read as a count of points, but {found} follow and not {count}; mend it, or start it with # to skip it"
        );
        Ok(())
    }
}

/// The label on a GMT header: what follows `-L`, or else words that are no option and no number.
fn label(header: &str) -> Option<String> {
    let header = header.trim();
    let label = match header.split_once("-L") {
        Some((_, rest)) => match rest.strip_prefix('"') {
            Some(quoted) => quoted.split('"').next(),
            None => rest.split_whitespace().next(),
        },
        None => {
            header.starts_with(char::is_alphabetic).then(|| header.split(" -").next()).flatten()
        }
    };
    label.map(String::from)
}

/// A column in which a new value starts a shape. An empty cell repeats the one above.
struct Divider<'a> {
    column: usize,
    value: Option<Cow<'a, str>>,
}

impl<'a> Divider<'a> {
    /// Whether a `row` has a new value, which is then kept.
    fn changes(&mut self, row: &'a str, layout: &Layout) -> bool {
        let new = layout.cell(row, self.column).filter(|cell| Some(cell) != self.value.as_ref());
        new.map(|cell| self.value = Some(cell)).is_some()
    }
}

/// Takes the records of a table one by one, and accounts for each.
pub(super) struct Block<'a> {
    layout: &'a Layout,
    /// The columns of the shapes' names, and of the bodies' numbers.
    key: Option<Divider<'a>>,
    body: Option<Divider<'a>>,
    pub done: Vec<Section<'a>>,
    current: Section<'a>,
    /// The lines since the last point that are no point and no break.
    strays: OuterLines,
    pause: Option<Pause>,
    pub points: usize,
}

impl<'a> Block<'a> {
    pub fn new(layout: &'a Layout, key: Option<usize>, body: Option<usize>) -> Self {
        let [key, body] =
            [key, body].map(|column| column.map(|column| Divider { column, value: None }));
        let (current, strays) = (Section::new(Opening::Plain, 0), OuterLines::new(Flank::Before));
        Self { layout, key, body, done: vec![], current, strays, pause: None, points: 0 }
    }

    /// Whether all the sections that are done belong to shapes that are complete.
    pub fn has_begun_a_shape(&self) -> bool {
        self.current.starts_shape && !self.current.rows.is_empty()
    }

    /// Takes the `record` whose first line has this `index`.
    pub fn push(&mut self, index: usize, record: &'a str, remarks: &mut Remarks) {
        let (layout, line, row) = (self.layout, index + 1, content(record));
        let is_count = |count: &f64| count.fract() == 0.0 && *count >= 0.0;
        if row.is_empty() {
            let is_blank = record.chars().all(|c| c.is_whitespace() || ",;\"".contains(c));
            self.pause =
                if is_blank { Some(Pause::Blank) } else { self.pause.or(Some(Pause::Comment)) };
            self.current.role = SegmentRole::in_comment(record).or(self.current.role);
        } else if let Some(header) = row.strip_prefix('>') {
            self.open(Section::headed(header, line));
        } else if let Some(point) = layout.point(row) {
            check_swallowed(record, line, layout, remarks);
            let pause = self.pause.take();
            self.add(PointRow { point, line, text: row, pause }, remarks);
        } else if let Some(count) = layout.lone_number(row).filter(is_count)
            && self.current.takes_count()
            && (self.points == 0 || self.strays.is_empty())
        {
            let mut counted = Section::new(Opening::Count(count as usize), line);
            // A count after a header leaves the segment what it is.
            if self.current.rows.is_empty() {
                let header = std::mem::take(&mut self.current);
                (counted.role, counted.id) = (header.role, header.id);
            }
            self.open(counted);
        } else if layout.is_void(row) && self.points > 0 {
            self.open(Section::new(Opening::Void, line));
        } else {
            check_swallowed(record, line, layout, remarks);
            self.strays.push(index, row);
        }
    }

    fn open(&mut self, next: Section<'a>) {
        let mut done = std::mem::replace(&mut self.current, next);
        if done.rows.is_empty()
            && let Err(fault) = done.check_count(&[])
        {
            done.fail(fault);
        }
        self.done.extend((!done.is_idle()).then_some(done));
    }

    fn add(&mut self, row: PointRow<'a>, remarks: &mut Remarks) {
        let layout = self.layout;
        if row.point == ELEMENT_SEPARATOR && self.current.is_airfoil() {
            return self.open(Section::new(Opening::Plain, row.line));
        }
        let is_renamed = self.key.as_mut().is_some_and(|key| key.changes(row.text, layout));
        let is_renumbered = self.is_new_body(&row);
        let is_new = is_renamed || is_renumbered;
        if is_new && !self.current.rows.is_empty() {
            let names_parts = |key: &Divider| layout.header.names[key.column].is_part();
            let is_sure =
                is_renumbered || self.body.is_none() || self.key.as_ref().is_some_and(names_parts);
            self.open(Section::new(if is_sure { Opening::Part } else { Opening::Label }, row.line));
        }
        if let Some(key) = self.key.as_ref().filter(|_| self.current.rows.is_empty()) {
            self.current.starts_shape = is_new || self.points == 0;
            self.current.id = key.value.as_deref().map(String::from).or(self.current.id.take());
        }
        if self.points == 0 || !self.strays.is_empty() {
            self.account_for_strays(remarks);
        }
        self.points += 1;
        if self.current.rows.len() < MAX_ROWS {
            self.current.rows.push(row);
        } else if self.current.fault.is_none() {
            self.current.fail(error!(Limit, line row.line, "a shape has more than the limit of {MAX_ROWS} rows; simplify it"));
        }
    }

    /// A bad number starts no body, since it would then show only as one of too few points.
    fn is_new_body(&mut self, row: &PointRow<'a>) -> bool {
        let layout = self.layout;
        let Some(body) = self.body.as_mut() else { return false };
        if !body.changes(row.text, layout) {
            return false;
        }
        let number = Numbers::new(layout.separator, layout.decimal_comma)
            .read(body.value.as_deref().unwrap_or_default());
        let fail = |cause: Error| {
            self.current.fail(cause.in_part_of_line(layout.title(body.column), row.line))
        };
        number.map_err(fail).is_ok()
    }

    /// Now that a point follows them, the stray lines are the title, or else damaged rows. One between two shapes goes with that
    /// whose name it has, or with that which it follows.
    fn account_for_strays(&mut self, remarks: &mut Remarks) {
        let (layout, strays) =
            (self.layout, std::mem::replace(&mut self.strays, OuterLines::new(Flank::After)));
        if self.points == 0 {
            return strays.report(layout, remarks).unwrap_or_else(|fault| self.current.fail(fault));
        }
        for (index, row) in strays.lines() {
            let has_name =
                self.key.as_ref().is_some_and(|key| layout.cell(row, key.column) == key.value);
            let is_earlier = index < self.current.line && !has_name;
            let section = self.done.last_mut().filter(|_| is_earlier).unwrap_or(&mut self.current);
            section.fail(layout.bad_row(index, row));
        }
    }

    /// The sections that are left at the end of the file.
    pub fn finish(mut self, remarks: &mut Remarks) -> Result<Vec<Section<'a>>> {
        // MATLAB ends every loop with NaN. After a single loop it may as well be a lost vertex.
        let follows_open_loop = matches!(&self.done[..], [one] if one.rows.len() == self.points && !is_closed(&one.rows));
        ensure!(
            !(self.current.opening == Opening::Void && follows_open_loop),
            File,
            line self.current.line,
            "the NaN after an open loop is ambiguous, for it may be a lost point; mend it, or remove it"
        );
        self.open(Section::default());
        // The label or the number of a total makes it look like the start of a shape.
        while let [.., last, total] = &mut self.done[..]
            && matches!(total.opening, Opening::Part | Opening::Label)
            && self
                .layout
                .totals_among(total.rows.iter().map(|row| row.text))
                .into_iter()
                .all(|is_total| is_total)
        {
            last.rows.append(&mut total.rows);
            self.done.pop();
        }
        if let Err(fault) = self.strays.report(self.layout, remarks) {
            self.done.last_mut().ok_or_else(|| fault.clone())?.fail(fault);
        }
        Ok(self.done)
    }
}

pub(super) fn is_closed(rows: &[PointRow]) -> bool {
    rows.len() > 3 && rows[0].point == rows[rows.len() - 1].point
}

/// Two stray quotation marks would hide the rows between them in one cell.
fn check_swallowed(record: &str, line: usize, layout: &Layout, remarks: &mut Remarks) {
    if record
        .lines()
        .skip(1)
        .any(|inner| layout.point(content(inner.trim_end_matches('"'))).is_some())
    {
        remarks.warn(format!(
            "the quoted cell that starts on line {line} runs over lines that look like points; if they are, remove the quotation marks"
        ));
    }
}
