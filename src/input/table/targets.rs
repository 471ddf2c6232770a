//! A stream of target points, read as tolerantly as a list of vertices but never held whole.

use super::fields::{content, open_quote, records};
use super::layout::Layout;
use super::surroundings::{Flank, OuterLines};
use crate::input::reading::{Remarks, excerpt};
use crate::input::text::{CHUNK, TextReader};
use crate::{Complex64, Result};
use rayon::prelude::*;
use std::io::Read;

/// The most text that is held back for a line, or a quoted cell, to end.
const MAX_HELD: usize = CHUNK / 2;

pub(crate) struct Targets<R> {
    reader: TextReader<R>,
    /// Text read but not yet parsed: the start of a record.
    rest: String,
    layout: Option<Layout>,
    lines: usize,
    points: usize,
    /// The count on a line before the points.
    count: Option<f64>,
    before: OuterLines,
    after: OuterLines,
    ended: bool,
    pub remarks: Remarks,
}

impl<R: Read> Targets<R> {
    pub fn new(source: R) -> Self {
        Self {
            reader: TextReader::new(source),
            rest: String::new(),
            layout: None,
            lines: 0,
            points: 0,
            count: None,
            before: OuterLines::new(Flank::Before),
            after: OuterLines::new(Flank::After),
            ended: false,
            remarks: Remarks::default(),
        }
    }

    /// The next points, about a megabyte of text at a time, or `None` at the end.
    pub fn next_batch(&mut self) -> Result<Option<Vec<Complex64>>> {
        if self.ended {
            return Ok(None);
        }
        let text = self.whole_records()?;
        let rows: Vec<(usize, &str)> = records(&text).collect();
        let layout = match &self.layout {
            Some(layout) => layout,
            None => {
                self.layout.insert(Layout::infer(rows.iter().map(|row| row.1), &mut self.remarks)?)
            }
        };
        let mut parsed: Vec<_> =
            rows.par_iter().with_min_len(1024).map(|row| layout.point(content(row.1))).collect();
        if self.ended {
            forget_totals(&rows, &mut parsed, layout, &mut self.remarks);
        }
        let mut points = Vec::with_capacity(rows.len());
        for (&(index, row), point) in rows.iter().zip(parsed) {
            let has_started = self.points + points.len() > 0;
            if let Some(point) = point {
                if !has_started {
                    self.before.report(layout, &mut self.remarks)?;
                }
                self.after.check_empty(layout)?;
                points.push(point);
                continue;
            }
            let row = content(row);
            if row.is_empty() || row.starts_with('>') {
                continue;
            } else if has_started {
                self.after.push(self.lines + index, row);
            } else if let (None, Some(count)) = (self.count, layout.lone_number(row)) {
                self.count = Some(count);
            } else {
                self.before.push(self.lines + index, row);
            }
        }
        self.lines += text.bytes().filter(|&byte| byte == b'\n').count();
        self.points += points.len();
        if self.ended {
            self.after.report(layout, &mut self.remarks)?;
            let found = self.points;
            let count = self.count.unwrap_or(found as f64);
            ensure!(
                count == found as f64,
                File,
                "the lone number before the points is read as their count, but {found} follow and not {count}; mend it, or start its line with #"
            );
        }
        Ok(Some(points))
    }

    /// Reads on, and takes the text up to the end of the last record that is complete.
    fn whole_records(&mut self) -> Result<String> {
        self.ended = !self.reader.read_into(&mut self.rest)?;
        let mut whole = self.rest.len();
        if !self.ended {
            whole = self.rest.rfind('\n').map_or(0, |end| end + 1);
            ensure!(
                self.rest.len() - whole < MAX_HELD,
                Limit,
                "a line after line {} is too long; put each target on a line of its own",
                self.lines
            );
            whole = unfinished_cell(&self.rest[..whole]).unwrap_or(whole);
        }
        let rest = self.rest.split_off(whole);
        Ok(std::mem::replace(&mut self.rest, rest))
    }
}

/// Takes the last `rows` for no `points` if they are labelled as summaries.
fn forget_totals(
    rows: &[(usize, &str)],
    points: &mut [Option<Complex64>],
    layout: &Layout,
    remarks: &mut Remarks,
) {
    let is_total = layout.totals_among(rows.iter().map(|row| content(row.1)));
    let last =
        points.iter_mut().zip(rows).zip(is_total).rev().filter(|((point, _), _)| point.is_some());
    for ((point, row), _) in last.take_while(|&(_, is_total)| is_total) {
        *point = None;
        remarks.warn(format!("`{}` is taken for a summary of the other rows, and is no target; remove it, or rename it", excerpt(row.1)));
    }
}

/// Where a record starts near the end of `text`, whose quoted cell has not ended yet.
fn unfinished_cell(text: &str) -> Option<usize> {
    text.contains('"').then_some(())?;
    let mut start = 0;
    records(text).find_map(|(_, record)| {
        let own = start;
        start += record.len() + 1;
        (text.len() - own < MAX_HELD && open_quote(record).is_some()).then_some(own)
    })
}
