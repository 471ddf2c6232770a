//! The syntax of DXF: pairs of lines, a code and a value, gathered into records at each code 0.

use crate::input::reading::excerpt;
use crate::{Complex64, Error, Result};

/// Most records in a file.
const MAX_RECORDS: usize = 2_000_000;
const COMMENT: i32 = 999;

/// An entity, a table's entry, or the start or end of a section.
#[derive(Clone, Copy)]
pub(super) struct DxfRecord<'a> {
    pub kind: &'a str,
    /// The line of its kind, counted from 1.
    line: usize,
    /// The pairs after its kind.
    pub body: &'a str,
}

/// Whether a text starts as DXF does, with the section or after comments.
pub(in crate::input) fn is_dxf(text: &str) -> bool {
    let mut lines = text.trim_start().lines().map(str::trim);
    let mut pairs = std::iter::from_fn(|| lines.next().zip(lines.next()));
    pairs.find(|(code, _)| code.parse() != Ok(COMMENT)) == Some(("0", "SECTION"))
}

/// The records up to `EOF`.
pub(super) fn records(text: &str) -> Result<Vec<DxfRecord<'_>>> {
    let mut offset = text.len() - text.trim_start().len();
    let mut lines =
        text[offset..].split_inclusive('\n').zip(text[..offset].matches('\n').count() + 1..);
    let mut records: Vec<DxfRecord> = vec![];
    let mut body_start = 0;
    while let (Some((code, line)), Some((value, _))) = (lines.next(), lines.next()) {
        let number: i32 = code.trim().parse().map_err(|_| {
            error!(
                File,
                line line,
                "`{}` is no DXF group code, so a line is missing or added; export the drawing again",
                excerpt(code)
            )
        })?;
        offset += code.len() + value.len();
        if number == 0 && value.trim() == "EOF" {
            break;
        } else if number == 0 {
            records.push(DxfRecord { kind: value.trim(), line: line + 1, body: "" });
            body_start = offset;
        } else if let Some(record) = records.last_mut() {
            record.body = &text[body_start..offset];
        }
        ensure!(
            records.len() <= MAX_RECORDS,
            Limit,
            "the DXF has more than the limit of {MAX_RECORDS} records; export the section alone"
        );
    }
    ensure!(
        records.last().is_some_and(|last| last.kind == "ENDSEC"),
        File,
        "the DXF is cut short, for its last section has no ENDSEC; export the drawing again"
    );
    Ok(records)
}

pub(super) fn number(text: &str) -> Result<f64> {
    // Some programs write the decimal comma of their locale.
    let value = text.parse().or_else(|_| text.replacen(',', ".", 1).parse());
    let value = value.ok().filter(|x: &f64| x.is_finite());
    value.ok_or_else(|| error!(File, "`{}` is not a finite number", excerpt(text)))
}

impl<'a> DxfRecord<'a> {
    /// Its pairs, up to an embedded object or extended data, where codes mean other things.
    pub fn pairs(&self) -> impl Iterator<Item = (i32, &'a str)> + use<'a> {
        let mut lines = self.body.lines().map(str::trim);
        std::iter::from_fn(move || Some((lines.next()?.parse().ok()?, lines.next()?)))
            .take_while(|&(code, _)| code != 101 && code != 1001)
    }

    pub fn text(&self, code: i32) -> Option<&'a str> {
        self.pairs().find(|pair| pair.0 == code).map(|pair| pair.1)
    }

    pub fn number_or(&self, code: i32, default: f64) -> Result<f64> {
        self.text(code).map_or(Ok(default), number)
    }

    pub fn number(&self, code: i32) -> Result<f64> {
        number(
            self.text(code).ok_or_else(|| {
                error!(File, "its group {code} is missing; export the drawing again")
            })?,
        )
    }

    pub fn numbers(&self, code: i32) -> Result<Vec<f64>> {
        self.pairs().filter(|pair| pair.0 == code).map(|pair| number(pair.1)).collect()
    }

    /// The point whose x has this `code`. That of its y is ten more.
    pub fn point(&self, code: i32) -> Result<Complex64> {
        Ok(Complex64::new(self.number(code)?, self.number(code + 10)?))
    }

    /// Whether any of `bits` is set in its flags.
    pub fn has_flag(&self, bits: u32) -> bool {
        self.text(70)
            .and_then(|flags| flags.parse::<u32>().ok())
            .is_some_and(|flags| flags & bits != 0)
    }

    pub fn name(&self) -> String {
        self.text(2).unwrap_or("").to_uppercase()
    }

    /// Puts its place before the message of `cause`.
    pub fn locate(&self, cause: Error) -> Error {
        cause.in_part_of_line(excerpt(self.kind), self.line)
    }
}
