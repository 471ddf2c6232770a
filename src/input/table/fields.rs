//! From a table's text to its records, from a record to its fields, and from a field to its number.

use csv_core::{ReadFieldResult, ReaderBuilder};
use rayon::iter::Either;
use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::HashMap;

/// The separators other than white space.
const DELIMITERS: [char; 4] = [';', '\t', '|', ','];
/// Fields of a row that are looked at.
pub(in crate::input) const MAX_COLUMNS: usize = 256;
/// More fields than this make no row of a table, and the rest are not split.
pub(super) const MAX_FIELDS: usize = 1 << 16;
/// What word processors and spreadsheets put for a minus sign.
const DASHES: [char; 7] = ['−', '–', '—', '‐', '‑', '‒', '－'];
pub(super) const COMMENT_MARKS: [char; 3] = ['#', '%', '!'];

/// The records of `text`, each with the index of its first line. A record is a line, or several if a
/// quoted cell runs on over them.
pub(in crate::input) fn records(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    let mut rest = text;
    let mut index = 0;
    std::iter::from_fn(move || {
        if rest.is_empty() {
            return None;
        }
        let line_end = |from: usize| rest[from..].find('\n').map_or(rest.len(), |k| from + k);
        let first = index;
        let mut end = line_end(0);
        let mut from = 0;
        while let Some(open) = open_quote(&rest[from..end])
            && let Some(length) = quoted_length(&rest[from + open..])
        {
            from += open + length;
            index += rest[end..from].matches('\n').count();
            end = line_end(from);
        }
        let record = &rest[..end];
        rest = rest.get(end + 1..).unwrap_or("");
        index += 1;
        Some((first, record))
    })
}

/// Where a quoted cell starts that does not end within `line`. A mark amid a cell, as in 12", starts none.
pub(super) fn open_quote(line: &str) -> Option<usize> {
    let mut from = 0;
    loop {
        let at = from + line[from..].find('"')?;
        let before = line[..at].trim_end_matches(' ');
        from = at + 1;
        if before.is_empty() || before.ends_with(DELIMITERS) {
            match closing_quote(&line[at..]) {
                Some(length) => from = at + length,
                None => return (!line.starts_with(COMMENT_MARKS)).then_some(at),
            }
        }
    }
}

/// The length of the quotation that `text` starts with. Within it, a mark is written twice.
fn closing_quote(text: &str) -> Option<usize> {
    let mut end = 1;
    loop {
        end += text[end..].find('"')? + 1;
        if !text[end..].starts_with('"') {
            return Some(end);
        }
        end += 1;
    }
}

/// The same, if the quotation is a whole cell.
fn quoted_length(text: &str) -> Option<usize> {
    let ends_cell = |&length: &usize| {
        text[length..].chars().next().is_none_or(|next| next == '\n' || DELIMITERS.contains(&next))
    };
    closing_quote(text).filter(ends_cell)
}

/// Whether `text` starts with what a spreadsheet puts in a cell that has no value, such as `#DIV/0!`,
/// `#N/A` or the `####` of a narrow column. That is a bad number, not a comment.
fn is_spreadsheet_error(text: &str) -> bool {
    let (cell, rest) = text.split_once([',', ';', '\t', ' ']).unwrap_or((text, ""));
    let named = cell.ends_with(['!', '?']) && !cell.contains(char::is_lowercase);
    let overflowed =
        cell.len() > 3 && cell.bytes().all(|byte| byte == b'#') && number(rest.trim()).is_some();
    cell.starts_with('#')
        && cell.len() > 2
        && (named || overflowed || ["#N/A", "#NV", "#N/D"].contains(&cell))
}

/// A line without its comment, padding and enclosing brackets.
pub(super) fn content(line: &str) -> &str {
    let is_plain =
        |byte: u8| byte >= b'*' && byte != b'/' && byte < b'[' || byte == b' ' || byte == b'e';
    if line.bytes().all(is_plain) && !line.starts_with([',', ';']) {
        return line.trim_ascii();
    }
    let padding =
        |c: char| c != '\t' && c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}');
    // A mark within a field, as in 5% or "lot #3", starts no comment.
    let mut quoted = false;
    let starts_comment = |&(k, c): &(usize, char)| {
        quoted ^= c == '"';
        !quoted
            && (COMMENT_MARKS.contains(&c) || line[k..].starts_with("//"))
            && !is_spreadsheet_error(&line[k..])
            && line[..k]
                .chars()
                .next_back()
                .is_none_or(|before| before.is_whitespace() || before == '\u{feff}')
    };
    let line = line[..line.char_indices().find(starts_comment).map_or(line.len(), |(k, _)| k)]
        .trim_matches(padding);
    if line.chars().all(|c| c.is_whitespace() || ",;|\"[](){}".contains(c)) {
        ""
    } else if line.trim_start().starts_with(['(', '[', '{'])
        && !line.trim_end_matches([')', ']', '}', ',', ';', ' ']).contains(')')
    {
        line.trim_start()
            .trim_start_matches(['(', '[', '{', ' '])
            .trim_end_matches([')', ']', '}', ',', ';', ' '])
    } else {
        line
    }
}

/// The fields of a record, without padding. A space for `separator` stands for any run of white space.
pub(in crate::input) fn fields(
    record: &str,
    separator: char,
) -> impl Iterator<Item = Cow<'_, str>> {
    let record = if separator == ';' { record } else { record.strip_suffix(';').unwrap_or(record) };
    if record.contains('"') {
        return Either::Left(quoted_fields(record, separator).into_iter().map(Cow::Owned));
    }
    let splits = move |c: char| if separator == ' ' { c.is_whitespace() } else { c == separator };
    let plain = record.split(splits).filter(move |field| separator != ' ' || !field.is_empty());
    Either::Right(plain.map(|field| Cow::Borrowed(trimmed(field))))
}

fn trimmed(field: &str) -> &str {
    field.trim_matches(|c: char| c.is_whitespace() || matches!(c, '"' | '\'' | '\u{200b}'))
}

fn quoted_fields(record: &str, separator: char) -> Vec<String> {
    thread_local! {
        /// A parser for each separator. Building one takes far longer than splitting a row.
        static PARSERS: RefCell<HashMap<char, csv_core::Reader>> = RefCell::default();
    }
    let is_padding = |c: char| c.is_whitespace() && (separator == ' ' || c != separator);
    // The parser ends a record at its line end, and takes a mark after padding for text.
    let record = record.trim_matches(is_padding).replace(is_padding, " ") + "\n";
    let mut rest = record.as_bytes();
    let mut cell = vec![0; record.len()];
    let mut cells = vec![];
    PARSERS.with_borrow_mut(|parsers| {
        let parser = (parsers.entry(separator))
            .or_insert_with(|| ReaderBuilder::new().delimiter(separator as u8).build());
        parser.reset();
        while cells.len() < MAX_FIELDS {
            rest = &rest[rest.iter().take_while(|&&byte| byte == b' ').count()..];
            let (result, read, written) = parser.read_field(rest, &mut cell);
            rest = &rest[read..];
            cells.push(trimmed(&String::from_utf8_lossy(&cell[..written])).to_owned());
            if result != (ReadFieldResult::Field { record_end: false }) {
                break;
            }
        }
    });
    cells
}

/// A finite number with either decimal mark, a typographic minus or a Fortran exponent.
pub(in crate::input) fn number(field: &str) -> Option<f64> {
    let respelled = || {
        let plain = |c: char| match c {
            _ if DASHES.contains(&c) => '-',
            'D' | 'd' => 'e',
            ',' => '.',
            c => c,
        };
        (!field.ends_with(',') && field.len() < 400)
            .then(|| field.chars().map(plain).collect::<String>().parse().ok())?
    };
    field.parse().ok().or_else(respelled).filter(|x: &f64| x.is_finite())
}

/// Whether a field says that there is no number, as NumPy, MATLAB and R write it.
pub(super) fn is_missing(field: &str) -> bool {
    ["nan", "-nan", "na"].iter().any(|word| field.eq_ignore_ascii_case(word))
}

/// Whether a field is a number, or was probably meant as one.
pub(super) fn is_numberlike(field: &str) -> bool {
    number(field).is_some()
        || is_missing(field)
        || is_void(field)
        || field.starts_with('#')
        || is_garbled_number(field)
}

/// Whether a field is a word that programs write in the place of a finite number.
fn is_void(field: &str) -> bool {
    ["n/a", "inf", "-inf", "+inf", "infinity", "null", "none"]
        .iter()
        .any(|word| field.eq_ignore_ascii_case(word))
}

/// Whether a field has digits and few letters, as a mistyped number has, and is neither a name nor a date.
fn is_garbled_number(field: &str) -> bool {
    let letters = field.chars().filter(char::is_ascii_alphabetic).count();
    let has_few_letters = letters <= 3 && 2 * letters < field.chars().count();
    // A name such as S12 starts with a letter. So does O.5, whose point gives it away.
    let is_name = field.starts_with(|c: char| c.is_ascii_alphabetic()) && !field.contains('.');
    field.contains(|c: char| c.is_ascii_digit()) && has_few_letters && !is_name && !is_date(field)
}

/// Whether a field is three whole numbers, of which one is a year from 1900 to 2099.
fn is_date(field: &str) -> bool {
    let is_year =
        |part: &&str| part.len() == 4 && (part.starts_with("19") || part.starts_with("20"));
    ['/', '-', '.'].iter().any(|&mark| {
        let parts: Vec<&str> = field.splitn(4, mark).collect();
        parts.len() == 3
            && parts.iter().all(|part| part.parse::<u16>().is_ok())
            && parts.iter().any(is_year)
    })
}
