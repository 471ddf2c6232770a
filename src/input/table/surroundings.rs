//! Judges the lines before and after the block of points: titles, footers, and rows that are damaged.
//!
//! A damaged first or last row looks like a title or a footer, and skipping it would lose a vertex. So we look at
//! what the line has in the columns of x and y. Words in both mean text. Numbers in both, however garbled, mean a
//! damaged row. A number and a word may be either, and the user is told.

use super::fields::{MAX_COLUMNS, fields, is_numberlike, number};
use super::layout::Layout;
use crate::Result;
use crate::input::reading::{Remarks, excerpt};
use std::borrow::Cow;
use std::collections::VecDeque;

/// The lines nearest to the block that are kept for judging.
const NEAREST: usize = 1000;
/// How the word after a count of points starts.
const COUNTED: [&str; 4] = ["point", "vert", "node", "pts"];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Flank {
    Before,
    After,
}

#[derive(PartialEq)]
enum Verdict {
    /// A title, a footer or a label, which is skipped.
    Text,
    /// The grid limits that MSES and ISES put under an airfoil's title.
    Limits,
    /// Probably text, but perhaps a point.
    Doubtful,
    /// Meant as a point.
    Damaged,
}

/// The lines on one side of the block, with their indices, from the block outward.
pub(super) struct OuterLines {
    flank: Flank,
    lines: VecDeque<(usize, String)>,
}

impl OuterLines {
    pub fn new(flank: Flank) -> Self {
        Self { flank, lines: VecDeque::new() }
    }

    pub fn push(&mut self, index: usize, line: &str) {
        match self.flank {
            Flank::Before => self.lines.push_front((index, line.into())),
            Flank::After => self.lines.push_back((index, line.into())),
        }
        self.lines.truncate(NEAREST);
    }

    pub fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }

    pub fn lines(&self) -> impl Iterator<Item = (usize, &str)> {
        self.lines.iter().map(|(index, line)| (*index, line.as_str()))
    }

    /// Refuses the lines that were taken for a footer, now that a point has followed them.
    #[cfg(feature = "cli")]
    pub fn check_empty(&self, layout: &Layout) -> Result<()> {
        self.lines.front().map_or(Ok(()), |(index, line)| Err(layout.bad_row(*index, line)))
    }

    /// Tells of the lines that are skipped. A damaged row next to the block is an error. One that is set off from the
    /// block by a line of text only gets a warning.
    pub fn report(&self, layout: &Layout, remarks: &mut Remarks) -> Result<()> {
        let mut adjoins_block = true;
        for (index, line) in &self.lines {
            match self.verdict(layout, *index, line) {
                Verdict::Text => adjoins_block = false,
                Verdict::Limits => remarks.note(format!("line {} is taken for a header, such as an airfoil's grid limits", index + 1)),
                Verdict::Damaged if adjoins_block => return Err(layout.bad_row(*index, line)),
                Verdict::Doubtful if !adjoins_block => {}
                Verdict::Doubtful | Verdict::Damaged => remarks.warn(format!(
                    "line {} (`{}`) is taken for text, though it may be a damaged point; mend it, or start it with # to skip it",
                    index + 1,
                    excerpt(line)
                )),
            }
        }
        if let (Flank::After, Some((index, line))) = (self.flank, self.lines.front()) {
            remarks.note(format!(
                "the text from line {} on (`{}`) is ignored",
                index + 1,
                excerpt(line)
            ));
        }
        Ok(())
    }

    fn verdict(&self, layout: &Layout, index: usize, text: &str) -> Verdict {
        if layout.is_header_or_total(text) {
            return Verdict::Text;
        }
        let line = OuterLine::new(layout, text);
        // "NACA 4412" has a word and a number, but a title is common there and a damaged point is not.
        let is_title = self.flank == Flank::Before && line.starts_like_a_title();
        if line.has_only_numbers() {
            let is_under_title = self.flank == Flank::Before && index > 0;
            if is_under_title && line.has_grid_limits() {
                Verdict::Limits
            } else {
                Verdict::Damaged
            }
        } else if line.has_garbled_point() {
            Verdict::Damaged
        } else if line.is_label() {
            Verdict::Text
        } else if line.has_a_coordinate() && line.fits_the_row(0) && !is_title {
            // Any two words of a sentence pass for fields between spaces, but not between commas.
            if layout.separator == ' ' { Verdict::Doubtful } else { Verdict::Damaged }
        } else if line.is_shifted_point() || line.starts_like_a_point() {
            Verdict::Doubtful
        } else {
            Verdict::Text
        }
    }
}

/// A line outside the block, split as the rows are.
struct OuterLine<'a> {
    layout: &'a Layout,
    text: &'a str,
    cells: Vec<Cow<'a, str>>,
}

fn has_decimals(cell: &str) -> bool {
    number(cell).is_some() && cell.contains(['.', ','])
}

impl<'a> OuterLine<'a> {
    fn new(layout: &'a Layout, text: &'a str) -> Self {
        Self { layout, text, cells: fields(text, layout.separator).take(MAX_COLUMNS).collect() }
    }

    fn x(&self) -> &str {
        self.cells.get(self.layout.x).map_or("", |cell| cell)
    }

    fn y(&self) -> &str {
        self.cells.get(self.layout.y).map_or("", |cell| cell)
    }

    fn filled_cells(&self) -> impl DoubleEndedIterator<Item = &str> {
        self.cells.iter().map(|cell| &**cell).filter(|cell| !cell.is_empty())
    }

    /// Its words, whatever separates them.
    fn words(&self) -> impl Iterator<Item = &str> {
        self.text
            .split(|c: char| c.is_whitespace() || ",;|\"".contains(c))
            .filter(|word| !word.is_empty())
    }

    fn has_only_numbers(&self) -> bool {
        self.words().all(|word| number(word).is_some())
    }

    /// Whether it has four or five numbers between spaces, in a file of pairs.
    fn has_grid_limits(&self) -> bool {
        self.layout.numbers == 2
            && (4..=5).contains(&self.words().count())
            && !self.text.contains([',', ';'])
    }

    /// Whether it has no more cells than a row and so many `extra` ones.
    fn fits_the_row(&self, extra: usize) -> bool {
        self.filled_cells().count() <= self.layout.width + extra
    }

    fn has_a_coordinate(&self) -> bool {
        number(self.x()).is_some() || number(self.y()).is_some()
    }

    /// As in "1.5 2.o".
    fn has_garbled_point(&self) -> bool {
        is_numberlike(self.x())
            && is_numberlike(self.y())
            && (self.has_a_coordinate() || self.fits_the_row(0))
    }

    /// As in "chord: 1.5" or "120 points".
    fn is_label(&self) -> bool {
        self.x().ends_with([':', '='])
            || COUNTED.iter().any(|word| self.y().to_lowercase().starts_with(word))
    }

    fn starts_like_a_title(&self) -> bool {
        self.layout.separator == ' ' && number(self.x()).is_none() && !has_decimals(self.y())
    }

    /// As in "A 1.5 2.0", where a word has pushed the numbers along.
    fn is_shifted_point(&self) -> bool {
        let last_numbers = self.filled_cells().rev().take_while(|cell| number(cell).is_some());
        self.fits_the_row(1) && last_numbers.count() >= self.layout.numbers
    }

    fn starts_like_a_point(&self) -> bool {
        has_decimals(self.x()) || (is_numberlike(self.x()) && self.y().is_empty())
    }
}
