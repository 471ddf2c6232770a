//! How a table is written: what separates its cells, and how it spells its numbers. Tables of points, of WKT and of
//! nodes differ only in what they take for a row of data.

use super::fields::number;
use crate::Result;
use crate::input::reading::excerpt;
use std::cmp::Reverse;

/// In order of preference. A space stands for any run of white space.
const SEPARATORS: [char; 5] = [';', '\t', '|', ' ', ','];

/// The separator that makes data of most `rows`. If a separator does so with a row, `misfit` says how badly.
pub(in crate::input) fn separator(
    rows: &[impl AsRef<str>],
    misfit: impl Fn(&str, char) -> Option<usize>,
) -> char {
    let score = |&separator: &char| {
        let misfits: Vec<usize> =
            rows.iter().filter_map(|row| misfit(row.as_ref(), separator)).collect();
        (Reverse(misfits.len()), misfits.iter().sum::<usize>())
    };
    SEPARATORS.into_iter().min_by_key(score).unwrap_or(' ')
}

/// Whether the comma of a number such as `1,500` may group thousands. Between semicolons it does not.
pub(super) fn may_be_grouped(field: &str, separator: char) -> bool {
    let Some((whole, rest)) = field.split_once(',') else { return false };
    let whole = whole.trim_start_matches(|c: char| !c.is_ascii_digit());
    separator != ';' && rest.len() == 3 && (1..=3).contains(&whole.len()) && !whole.starts_with('0')
}

/// Reads the numbers of properties, which must agree on a decimal mark. Beside `2,5`, `1.200` is no 1.2.
pub(in crate::input) struct Numbers {
    separator: char,
    has_comma: bool,
    has_point: bool,
}

impl Numbers {
    pub fn new(separator: char, decimal_comma: bool) -> Self {
        Self { separator, has_comma: decimal_comma, has_point: false }
    }

    pub fn read(&mut self, cell: &str) -> Result<f64> {
        let (has_comma, has_point) =
            (self.has_comma || cell.contains(','), self.has_point || cell.contains('.'));
        let is_plain = !(has_comma && has_point || may_be_grouped(cell, self.separator));
        let value = number(cell).filter(|_| is_plain).ok_or_else(|| {
            error!(File, "`{}` is no number like the others; give each shape one, with the same decimal mark and no thousands separators", excerpt(cell))
        })?;
        (self.has_comma, self.has_point) = (has_comma, has_point);
        Ok(value)
    }
}
