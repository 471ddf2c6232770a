//! How a table of points is laid out: its separator, its decimal mark, and the columns of x and y.
//!
//! The layout is inferred once from the first rows, and then every row must follow it.

use super::line::{COMMENT_MARKS, content, excerpt, fields, is_garbled, is_summary, number};
use crate::{Complex64, Error, Result};

/// Rows from which the layout is inferred.
pub(super) const SAMPLE: usize = 2000;
/// In order of preference. A space stands for any run of white space.
const SEPARATORS: [char; 5] = [';', '\t', '|', ' ', ','];
/// Names of the two coordinates, in order of preference.
const NAMES: [(&[&str], &[&str]); 6] = [
    (&["x"], &["y"]),
    (&["lon", "long", "lng", "longitude"], &["lat", "latitude"]),
    (&["east", "easting"], &["north", "northing"]),
    (&["re", "real"], &["im", "imag"]),
    (&["x", "r"], &["z", "depth"]),
    (&["y"], &["z"]),
];
const INDEX_NAMES: [&str; 12] =
    ["", "id", "i", "n", "no", "nr", "index", "point", "node", "vertex", "station", "unnamed"];
/// What pandas writes above two unnamed columns and their index.
const PANDAS_HEADER: &str = ",0,1";

/// The columns of the first two numbers with nothing but empty columns between them.
fn first_pair(line: &str, separator: char) -> Option<(usize, usize)> {
    let filled: Vec<_> = fields(line, separator)
        .take(256)
        .enumerate()
        .filter(|(_, field)| !field.is_empty())
        .collect();
    filled
        .windows(2)
        .find(|pair| pair.iter().all(|(_, field)| number(field).is_some()))
        .map(|pair| (pair[0].0, pair[1].0))
}

fn commonest<T: Ord + Copy>(mut values: Vec<T>) -> Option<T> {
    values.sort_unstable();
    values.chunk_by(|a, b| a == b).rev().max_by_key(|run| run.len()).map(|run| run[0])
}

#[derive(Clone, Debug)]
pub(super) struct Layout {
    separator: char,
    decimal_comma: bool,
    x: usize,
    y: usize,
    /// The usual number of fields in a row, and of numbers among them.
    width: usize,
    numbers: usize,
}

/// What a line that is not a point is.
#[derive(PartialEq)]
pub(super) enum Other {
    /// Words, as in a title or a header.
    Text,
    /// Nothing but so many numbers.
    Numbers(usize),
    /// Something meant as a point.
    Garbled,
}

impl Layout {
    /// Infers the layout from the first lines of a file, and says which columns it chose if that is news.
    pub fn infer<'a>(
        lines: impl Iterator<Item = &'a str> + Clone,
        notes: &mut Vec<String>,
    ) -> Result<Self> {
        let rows: Vec<&str> = lines
            .clone()
            .map(content)
            .filter(|line| !line.is_empty() && !line.starts_with('>'))
            .take(SAMPLE)
            .collect();
        let score = |&separator: &char| {
            let starts: Vec<usize> =
                rows.iter().filter_map(|row| Some(first_pair(row, separator)?.0)).collect();
            (starts.len(), std::cmp::Reverse(starts.iter().sum::<usize>()))
        };
        let separator = SEPARATORS.into_iter().rev().max_by_key(score).unwrap_or(' ');
        let shape = |row: &&str| {
            Some((
                first_pair(row, separator)?,
                fields(row, separator).filter(|field| number(field).is_some()).count(),
                fields(row, separator).count(),
            ))
        };
        let Some(((x, y), numbers, width)) = commonest(rows.iter().filter_map(shape).collect())
        else {
            let first = rows
                .first()
                .map_or(String::new(), |row| format!(" (the first line is `{}`)", excerpt(row)));
            return Err(error!(
                File,
                "no line holds a point{first}; give x and y on each line, without thousands separators, or use WKT, GeoJSON or SVG"
            ));
        };
        let mut layout = Self { separator, decimal_comma: false, x, y, width, numbers };
        let is_data =
            |row: &str| shape(&row).is_some_and(|shape| (shape.0, shape.1) == ((x, y), numbers));
        let table: Vec<Vec<&str>> = rows
            .iter()
            .filter(|row| is_data(row))
            .map(|row| fields(row, separator).collect())
            .collect();

        let all_decimal =
            table.len() > 3 && table[1..].iter().flatten().all(|field| field.contains('.'));
        ensure!(
            !(rows[0] == "0,1" && all_decimal),
            File,
            "the first row `0,1` is ambiguous: it may be the column names that pandas writes; replace it with x,y if so, or else write it 0.0,1.0"
        );
        let preamble: Vec<&str> = lines.take_while(|line| !is_data(content(line))).collect();
        let header = preamble.iter().rev().find_map(|line| layout.header(line));
        if let Some(names) = &header {
            layout.width = layout.width.max(names.len());
            layout.choose_columns(names, &table)?;
        }
        if header.is_none() {
            layout.check_unnamed_columns(&table)?;
        } else if (layout.x, layout.y) != (0, 1) {
            notes.push(format!(
                "by the header, x is column {} and y is column {}",
                layout.x + 1,
                layout.y + 1
            ));
        }
        layout.choose_decimal_mark(&table)?;
        Ok(layout)
    }

    /// The first word of each column's name, if `line` has a name for each column.
    fn header(&self, line: &str) -> Option<Vec<String>> {
        let line = if self.is_pandas_header(line) { ",x,y" } else { line };
        let line = line.trim_start_matches(|c| COMMENT_MARKS.contains(&c) || c == '/');
        let is_unit = |field: &&str| self.separator == ' ' && field.starts_with(['(', '[']);
        let separator =
            if self.separator == ' ' && line.contains(',') { ',' } else { self.separator };
        let names: Vec<&str> = fields(line, separator).filter(|field| !is_unit(field)).collect();
        let word = |name: &&str| {
            let words: Vec<String> =
                name.split(|c: char| !c.is_alphabetic()).map(str::to_lowercase).collect();
            let axis = words.iter().take(2).find(|word| ["x", "y", "z"].contains(&word.as_str()));
            axis.unwrap_or(&words[0]).clone()
        };
        let words: Vec<String> = names.iter().map(word).collect();
        let known = |word: &String| {
            NAMES.iter().any(|(x, y)| x.contains(&word.as_str()) || y.contains(&word.as_str()))
        };
        // With spaces, any title of as many words would pass, so a known name is required.
        let plausible = words.iter().any(known)
            || (separator != ' ' && words.iter().any(|word| !word.is_empty()));
        (plausible
            && names.len() > self.y
            && names.len() >= self.numbers
            && (separator != ' ' || names.len() == self.width)
            && names.iter().all(|name| number(name).is_none()))
        .then_some(words)
    }

    fn choose_columns(&mut self, names: &[String], table: &[Vec<&str>]) -> Result<()> {
        let numeric = |k: &usize| table[0].get(*k).is_some_and(|field| number(field).is_some());
        let columns = |wanted: &[&str]| {
            (0..names.len())
                .filter(numeric)
                .filter(|&k| wanted.contains(&names[k].as_str()))
                .collect::<Vec<_>>()
        };
        if let Some((x, y)) = NAMES
            .iter()
            .map(|(x, y)| (columns(x), columns(y)))
            .find(|(x, y)| !x.is_empty() && !y.is_empty())
        {
            ensure!(
                x.len() == 1 && y.len() == 1,
                File,
                "the header names more than one column for x or for y; keep one of each"
            );
            (self.x, self.y) = (x[0], y[0]);
        } else if self.numbers > 2 && INDEX_NAMES.contains(&names[self.x].as_str()) {
            (self.x, self.y) = (self.y, self.y + 1);
        } else {
            ensure!(
                !names.iter().any(|name| ["theta", "phi", "angle", "θ"].contains(&name.as_str())),
                File,
                "the header suggests polar coordinates; convert them to columns named x and y"
            );
            self.check_unnamed_columns(table)?;
        }
        Ok(())
    }

    /// Refuses extra columns that give the first two another meaning.
    fn check_unnamed_columns(&self, table: &[Vec<&str>]) -> Result<()> {
        const REMEDY: &str = "add a header line that names the columns x and y";
        if self.numbers == 2 {
            return Ok(());
        }
        let column = |k: usize| {
            table
                .iter()
                .map(move |row| row.get(k).and_then(|field| number(field)).unwrap_or(f64::NAN))
        };
        let varies =
            |k: usize| column(k).zip(column(k).skip(1)).any(|(a, b)| a != b && !a.is_nan());
        let counts_up = table.len() > 2
            && column(self.x)
                .zip(column(self.x).skip(1))
                .all(|(a, b)| b == a + 1.0 && a.fract() == 0.0);
        ensure!(
            !(counts_up && varies(self.y) && varies(self.y + 1)),
            File,
            "the first column counts the rows, so it is ambiguous whether it is x or an index; {REMEDY}"
        );
        let split_decimals = self.separator == ','
            && self.numbers == 4
            && table.iter().flatten().all(|field| !field.contains('.'))
            && column(self.y).chain(column(self.y + 2)).all(|x| x >= 0.0);
        ensure!(
            !(split_decimals && varies(self.y + 1)),
            File,
            "four whole numbers between commas are ambiguous, for they may be two with decimal commas; separate those with semicolons, or {REMEDY}"
        );
        Ok(())
    }

    fn choose_decimal_mark(&mut self, table: &[Vec<&str>]) -> Result<()> {
        let coordinates =
            || table.iter().flat_map(|row| [row.get(self.x), row.get(self.y)]).flatten();
        let with_comma: Vec<_> = coordinates().filter_map(|field| field.split_once(',')).collect();
        self.decimal_comma =
            with_comma.len() > coordinates().filter(|field| field.contains('.')).count();
        let may_group = |&(whole, rest): &(&str, &str)| {
            rest.len() == 3
                && (1..=3).contains(&whole.trim_start_matches('-').len())
                && !whole.trim_start_matches('-').starts_with('0')
        };
        if self.decimal_comma && self.separator != ';' && with_comma.iter().all(may_group) {
            let (whole, rest) = with_comma[0];
            return Err(error!(
                File,
                "`{whole},{rest}` is ambiguous: its comma may mark decimals or thousands; write decimal points, or separate the columns with semicolons"
            ));
        }
        Ok(())
    }

    fn is_pandas_header(&self, line: &str) -> bool {
        self.numbers == 3 && line == PANDAS_HEADER
    }

    /// How many numbers a row has.
    pub fn numbers(&self) -> usize {
        self.numbers
    }

    /// The point on a line, given its [`content`].
    pub fn point(&self, line: &str) -> Option<Complex64> {
        if self.is_pandas_header(line) {
            return None;
        }
        let other_mark = if self.decimal_comma { '.' } else { ',' };
        let (mut x, mut y, mut numbers, mut overflows) = (None, None, 0, false);
        for (k, field) in fields(line, self.separator).enumerate() {
            let Some(value) = number(field) else {
                if is_summary(field) {
                    return None;
                }
                continue;
            };
            numbers += 1;
            overflows |= k >= self.width;
            if (k == self.x || k == self.y) && !field.contains(other_mark) {
                *(if k == self.x { &mut x } else { &mut y }) = Some(value);
            }
        }
        // Spaces leave no empty field where a number is missing, so there the count must be right.
        let fits = if self.separator == ' ' { numbers == self.numbers } else { !overflows };
        fits.then_some(Complex64::new(x?, y?))
    }

    /// What a line with no [`point`](Self::point) is.
    pub fn other(&self, line: &str) -> Other {
        if self.is_pandas_header(line) || fields(line, self.separator).any(is_summary) {
            return Other::Text;
        }
        let all: Vec<&str> =
            fields(line, self.separator).filter(|field| !field.is_empty()).collect();
        let words: Vec<&str> = line
            .split(|c: char| c.is_whitespace() || SEPARATORS.contains(&c))
            .filter(|word| !word.is_empty())
            .collect();
        if words.iter().all(|word| number(word.trim_matches('"')).is_some()) {
            return Other::Numbers(if all.iter().all(|field| number(field).is_some()) {
                all.len()
            } else {
                words.len()
            });
        }
        let place = |k: usize| fields(line, self.separator).nth(k).unwrap_or("");
        let meant = |field: &str| is_garbled(field) || number(field).is_some();
        let has_decimals = |field: &str| number(field).is_some() && field.contains(['.', ',']);
        let (x, y) = (place(self.x), place(self.y));
        // A title may be "NACA 4412" or "61 points", but a row with a word for a coordinate is damaged.
        let spaced = self.separator == ' ';
        let counted =
            ["point", "vert", "node", "pts"].iter().any(|word| y.to_lowercase().starts_with(word));
        let keeps_x = number(x).is_some() && !counted;
        let keeps_y = if spaced { has_decimals(y) } else { number(y).is_some() };
        let numbers = all
            .iter()
            .filter(|field| if spaced { has_decimals(field) } else { number(field).is_some() })
            .count();
        let damaged = (meant(x) && meant(y))
            || (all.len() <= self.width && (keeps_x || keeps_y))
            || numbers >= self.numbers.max(3) - 1;
        if damaged { Other::Garbled } else { Other::Text }
    }

    /// The error for line `index`, counted from 0.
    pub fn bad_row(&self, index: usize, line: &str) -> Error {
        let separator = match self.separator {
            ';' => "semicolons",
            '\t' => "tabs",
            '|' => "bars",
            ',' => "commas",
            _ => "spaces",
        };
        let mark = if self.decimal_comma { "commas" } else { "points" };
        error!(
            File,
            "line {}: `{}` is not a row like the others ({} finite numbers with decimal {mark} and no thousands separators, separated by {separator}); mend it, or start it with # to skip it",
            index + 1,
            excerpt(line),
            self.numbers
        )
    }
}
