//! A stream of target points, read as tolerantly as a list of vertices but never held whole.

use super::layout::{Layout, Other};
use super::line::{content, number};
use super::text::{CHUNK, TextReader};
use crate::{Complex64, Result};
use rayon::prelude::*;
use std::io::Read;

pub(crate) struct Targets<R> {
    reader: TextReader<R>,
    /// Text read but not yet parsed: the start of a line.
    rest: String,
    layout: Option<Layout>,
    lines: usize,
    points: usize,
    /// The count on a line before the points.
    count: Option<f64>,
    /// The error for a line of text, should a point follow it.
    footer: Option<crate::Error>,
    ended: bool,
    pub notes: Vec<String>,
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
            footer: None,
            ended: false,
            notes: vec![],
        }
    }

    /// The next points, about a megabyte of text at a time, or `None` at the end.
    pub fn next_batch(&mut self) -> Result<Option<Vec<Complex64>>> {
        if self.ended {
            let (found, count) = (self.points, self.count.unwrap_or(self.points as f64));
            ensure!(
                count == found as f64,
                File,
                "the lone number before the points is read as their count, but {found} follow and not {count}; mend it, or start its line with #"
            );
            return Ok(None);
        }
        self.ended = !self.reader.read_into(&mut self.rest)?;
        let whole = if self.ended {
            self.rest.len()
        } else {
            self.rest.rfind('\n').map_or(0, |end| end + 1)
        };
        ensure!(
            self.rest.len() - whole < CHUNK / 2,
            Limit,
            "a line after line {} is too long; put each target on a line of its own",
            self.lines
        );
        let rest = self.rest.split_off(whole);
        let text = std::mem::replace(&mut self.rest, rest);
        let layout = match &self.layout {
            Some(layout) => layout,
            None => self.layout.insert(Layout::infer(text.lines(), &mut self.notes)?),
        };

        let lines: Vec<&str> = text.lines().collect();
        let parsed: Vec<_> =
            lines.par_iter().with_min_len(1024).map(|line| layout.point(content(line))).collect();
        let mut points = Vec::with_capacity(lines.len());
        for (index, (line, point)) in (self.lines..).zip(lines.iter().zip(parsed)) {
            if let Some(point) = point {
                self.footer.take().map_or(Ok(()), Err)?;
                points.push(point);
                continue;
            }
            let (line, started) = (content(line), self.points + points.len() > 0);
            if line.is_empty() || line.starts_with('>') {
                continue;
            }
            match layout.other(line) {
                Other::Text if started => {
                    self.footer = self.footer.take().or_else(|| Some(layout.bad_row(index, line)))
                }
                Other::Text => {}
                Other::Numbers(1) if !started && self.count.is_none() && number(line).is_some() => {
                    self.count = number(line)
                }
                _ => return Err(layout.bad_row(index, line)),
            }
        }
        self.lines += lines.len();
        self.points += points.len();
        Ok(Some(points))
    }
}
