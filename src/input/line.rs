//! One line of a table: its comment, its fields and its numbers.

pub(super) const COMMENT_MARKS: [char; 3] = ['#', '%', '!'];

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
    // A mark within a field, as in 5% or #3, starts no comment.
    let starts_comment = |&(k, c): &(usize, char)| {
        (COMMENT_MARKS.contains(&c) || line[k..].starts_with("//"))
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

/// The fields of a line. A separator between quotation marks is text.
pub(super) fn fields(line: &str, separator: char) -> impl Iterator<Item = &str> {
    let mut quoted = false;
    let splits = move |c: char| {
        quoted ^= c == '"';
        !quoted && if separator == ' ' { c.is_whitespace() } else { c == separator }
    };
    let line = if separator == ';' { line } else { line.strip_suffix(';').unwrap_or(line) };
    line.split(splits)
        .filter(move |field| separator != ' ' || !field.is_empty())
        .map(|field| field.trim_matches(|c: char| c.is_whitespace() || c == '"' || c == '\''))
}

/// A finite number with either decimal mark, a typographic minus or a Fortran exponent.
pub(super) fn number(field: &str) -> Option<f64> {
    let respelled = || {
        let plain = |c: char| match c {
            '−' | '–' => '-',
            'D' | 'd' => 'e',
            ',' => '.',
            c => c,
        };
        (!field.ends_with(',') && field.len() < 400)
            .then(|| field.chars().map(plain).collect::<String>().parse().ok())?
    };
    field.parse().ok().or_else(respelled).filter(|x: &f64| x.is_finite())
}

/// Whether a field that is no number was probably meant as one.
pub(super) fn is_garbled(field: &str) -> bool {
    let missing = ["nan", "na", "n/a", "inf", "-inf", "+inf", "infinity", "null", "none"]
        .iter()
        .any(|word| field.eq_ignore_ascii_case(word));
    let numeric = field.chars().filter(|c| c.is_ascii_digit() || ".,-+".contains(*c)).count();
    number(field).is_none()
        && (missing
            || field.starts_with('#')
            || (field.contains(|c: char| c.is_ascii_digit())
                && 2 * numeric > field.chars().count()))
}

/// The start of a line, for a message.
pub(super) fn excerpt(line: &str) -> String {
    line.trim().chars().take(60).map(|c| if c.is_control() { ' ' } else { c }).collect()
}

/// Whether a field labels its row as a summary of the others, which is no point.
pub(super) fn is_summary(field: &str) -> bool {
    ["total", "totals", "sum", "mean", "average"]
        .iter()
        .any(|word| field.trim_end_matches(':').eq_ignore_ascii_case(word))
}
