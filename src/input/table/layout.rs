//! How a table of points is laid out: its separator, its decimal mark, and the columns of x and y.
//!
//! The layout is the one that most of the first rows have. Then every row must follow it.

use super::dialect::{self, may_be_grouped};
use super::fields::{MAX_COLUMNS, content, fields, is_missing, is_numberlike, number};
use super::header::{AXES, Header, LONGITUDES, Name};
use crate::input::reading::{Remarks, excerpt};
use crate::{Complex64, Error, Result};
use std::borrow::Cow;

/// Rows from which the layout is inferred.
pub(super) const SAMPLE: usize = 2000;
/// Labels of a row that sums up the others.
const SUMMARIES: [&str; 6] = ["total", "totals", "sum", "mean", "average", "centroid"];
/// What pandas writes above two unnamed columns and their index.
const PANDAS_HEADER: &str = ",0,1";
const NAME_THEM: &str = "add a header line that names the columns x and y";

#[derive(Clone, Debug)]
pub(super) struct Layout {
    pub separator: char,
    pub decimal_comma: bool,
    pub x: usize,
    pub y: usize,
    /// The usual number of fields in a row, and of numbers among them.
    pub width: usize,
    pub numbers: usize,
    pub header: Header,
    /// Whether the header says which columns are the coordinates.
    has_axes: bool,
}

/// Where a row has numbers.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Pattern {
    /// The columns of the first two that have nothing but empty columns between them.
    pair: (usize, usize),
    numbers: usize,
    width: usize,
}

impl Pattern {
    fn of(row: &str, separator: char) -> Option<Self> {
        let mut pair = None;
        let mut previous = None;
        let mut numbers = 0;
        let mut width = 0;
        for (column, field) in fields(row, separator).enumerate() {
            width += 1;
            if number(&field).is_some() {
                numbers += 1;
                pair = pair.or(previous.zip(Some(column)));
                previous = Some(column);
            } else if !field.is_empty() {
                previous = None;
            }
        }
        pair.filter(|pair| pair.1 < MAX_COLUMNS).map(|pair| Self { pair, numbers, width })
    }
}

fn commonest<T: Ord + Copy>(mut values: Vec<T>) -> Option<T> {
    values.sort_unstable();
    values.chunk_by(|a, b| a == b).rev().max_by_key(|run| run.len()).map(|run| run[0])
}

/// The fields of the sampled rows that have the commonest pattern.
struct Sample<'a>(Vec<Vec<Cow<'a, str>>>);

impl Sample<'_> {
    fn cells(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.0.iter().map(move |row| row.get(column).map_or("", |field| &**field))
    }

    fn values(&self, column: usize) -> impl Iterator<Item = f64> + Clone {
        self.cells(column).filter_map(number)
    }

    fn varies(&self, column: usize) -> bool {
        self.values(column).zip(self.values(column).skip(1)).any(|(a, b)| a != b)
    }

    /// Whether a column numbers the rows. It may start again with each loop.
    fn counts_up(&self, column: usize) -> bool {
        let values: Vec<f64> = self.values(column).collect();
        let follows = |pair: &[f64]| {
            pair[1] == pair[0] + 1.0 || (pair[1] == values[0] && pair[0] >= values[0] + 2.0)
        };
        values.len() > 2 && values[0].fract() == 0.0 && values.windows(2).all(follows)
    }
}

/// Whether a `field` is no plain number, but a measure such as `2.5m`, an angle such as `10:30W`, or a point in brackets.
fn may_be_coordinate(field: &str) -> bool {
    let is_angle =
        field.starts_with(|c: char| c.is_ascii_digit()) && field.ends_with(['N', 'E', 'S', 'W']);
    let has_digits = number(field).is_none() && field.contains(|c: char| c.is_ascii_digit());
    has_digits && (is_numberlike(field) || is_angle || field.contains('('))
}

impl Layout {
    /// Infers the layout from the first records of a file, and accounts for the columns that it leaves.
    pub fn infer<'a>(
        records: impl Iterator<Item = &'a str> + Clone,
        remarks: &mut Remarks,
    ) -> Result<Self> {
        let is_row = |line: &&str| !line.is_empty() && !line.starts_with('>');
        let rows: Vec<&str> = records.clone().map(content).filter(is_row).take(SAMPLE).collect();
        let separator =
            dialect::separator(&rows, |row, separator| Some(Pattern::of(row, separator)?.pair.0));
        let patterns = rows.iter().filter_map(|row| Pattern::of(row, separator));
        let Some(Pattern { pair, numbers, width }) = commonest(patterns.collect()) else {
            let first = rows
                .first()
                .map_or(String::new(), |row| format!(" (the first line is `{}`)", excerpt(row)));
            return Err(error!(
                File,
                "no line holds a point{first}; give x and y on each line, without thousands separators, or use WKT, GeoJSON, SVG or DXF"
            ));
        };
        let is_data = |row: &str| {
            Pattern::of(row, separator)
                .is_some_and(|own| (own.pair, own.numbers) == (pair, numbers))
        };
        let data = rows.iter().filter(|row| is_data(row));
        let sample =
            Sample(data.map(|row| fields(row, separator).take(MAX_COLUMNS).collect()).collect());
        let all_decimal =
            sample.0.len() > 3 && sample.0[1..].iter().flatten().all(|field| field.contains('.'));
        ensure!(
            !(rows[0] == "0,1" && all_decimal),
            File,
            "the first row `0,1` is ambiguous: it may be the column names that pandas writes; replace it with x,y if so, or else write it 0.0,1.0"
        );

        let (x, y) = pair;
        let mut layout = Self {
            separator,
            decimal_comma: false,
            x,
            y,
            width,
            numbers,
            header: Header::default(),
            has_axes: false,
        };
        let preamble =
            records.take_while(|line| !is_data(content(line)) || layout.is_pandas_header(line));
        let headers: Vec<Header> =
            preamble.take(SAMPLE).filter_map(|line| layout.header_on(line)).collect();
        layout.choose_columns(headers, &sample, remarks)?;
        layout.choose_decimal_mark(&sample)?;
        layout.account_for_columns(&sample, remarks)?;
        Ok(layout)
    }

    /// The names on a `line`, if they can be those of the rows.
    fn header_on(&self, line: &str) -> Option<Header> {
        let header =
            Header::on(if self.is_pandas_header(line) { ",x,y" } else { line }, self.separator);
        let (names, has_spaces) = (&header.names, self.separator == ' ' && !line.contains(','));
        // With spaces, any title of as many words would pass, so a known name is required.
        let is_plausible = names.iter().any(Name::is_axis)
            || (!has_spaces && names.iter().any(|name| !name.key().is_empty()));
        let fits = names.len() >= self.numbers.max(self.y + 1)
            && (!has_spaces || names.len() == self.width);
        (is_plausible && fits && names.iter().all(|name| number(&name.text).is_none()))
            .then_some(header)
    }

    fn is_pandas_header(&self, line: &str) -> bool {
        self.numbers == 3 && line == PANDAS_HEADER
    }

    /// Goes by the last header that names both axes, since a row of units may follow it.
    fn choose_columns(
        &mut self,
        headers: Vec<Header>,
        sample: &Sample,
        remarks: &mut Remarks,
    ) -> Result<()> {
        let axes = |names: &[Name]| {
            let columns = |wanted: &[&str]| -> Vec<usize> {
                let is_wanted = |&k: &usize| {
                    wanted.contains(&names[k].key()) && sample.values(k).next().is_some()
                };
                (0..names.len()).filter(is_wanted).collect()
            };
            AXES.iter()
                .map(|(x, y)| (columns(x), columns(y)))
                .find(|(x, y)| !x.is_empty() && !y.is_empty())
        };
        self.header = headers
            .into_iter()
            .max_by_key(|header| axes(&header.names).is_some())
            .unwrap_or_default();
        self.width = self.width.max(self.header.names.len());
        if let Some((x, y)) = axes(&self.header.names) {
            ensure!(
                x.len() == 1 && y.len() == 1,
                File,
                "the header names more than one column for x or for y; keep one of each, and list the points in order around the outline"
            );
            (self.x, self.y, self.has_axes) = (x[0], y[0], true);
        } else {
            ensure!(
                !self.header.names.iter().any(Name::is_angle),
                File,
                "the header suggests polar coordinates; convert them to columns named x and y"
            );
            let is_label = |name: &Name| name.is_index() || name.is_part() || name.is_ring();
            while self.header.names.get(self.x).is_some_and(is_label)
                && sample.values(self.y + 1).next().is_some()
            {
                (self.x, self.y) = (self.y, self.y + 1);
            }
            self.check_unnamed_columns(sample)?;
        }
        if !self.header.names.is_empty() && (self.x, self.y) != (0, 1) {
            remarks.note(format!(
                "by the header, x is column {} and y is column {}",
                self.x + 1,
                self.y + 1
            ));
        }
        Ok(())
    }

    /// Refuses further columns that give the chosen two another meaning.
    fn check_unnamed_columns(&self, sample: &Sample) -> Result<()> {
        let (x, y) = (self.x, self.y);
        ensure!(
            !(sample.counts_up(x) && sample.varies(y) && sample.varies(y + 1)),
            File,
            "the first column counts the rows, so it is ambiguous whether it is x or an index; {NAME_THEM}"
        );
        let split_decimals = self.separator == ','
            && self.numbers == 4
            && sample.0.iter().flatten().all(|field| !field.contains('.'))
            && sample.values(y).chain(sample.values(y + 2)).all(|value| value >= 0.0);
        ensure!(
            !(split_decimals && sample.varies(y + 1)),
            File,
            "four whole numbers between commas are ambiguous, for they may be two with decimal commas; separate those with semicolons, or {NAME_THEM}"
        );
        Ok(())
    }

    fn choose_decimal_mark(&mut self, sample: &Sample) -> Result<()> {
        let coordinates = || sample.cells(self.x).chain(sample.cells(self.y));
        let with_comma: Vec<&str> = coordinates().filter(|field| field.contains(',')).collect();
        self.decimal_comma =
            with_comma.len() > coordinates().filter(|field| field.contains('.')).count();
        ensure!(
            !(self.decimal_comma
                && with_comma.iter().all(|field| may_be_grouped(field, self.separator))),
            File,
            "`{}` is ambiguous: its comma may mark decimals or thousands; write decimal points, or separate the columns with semicolons",
            with_comma[0]
        );
        Ok(())
    }

    /// The columns that are neither x nor y.
    pub fn other_columns(&self) -> impl Iterator<Item = usize> {
        (0..self.width.min(MAX_COLUMNS)).filter(|&column| column != self.x && column != self.y)
    }

    /// A column as messages call it.
    pub fn title(&self, column: usize) -> String {
        match self.header.names.get(column).filter(|name| !name.text.is_empty()) {
            Some(name) => format!("column `{}`", excerpt(&name.text)),
            None => format!("column {}", column + 1),
        }
    }

    /// A column is harmless if it holds words, never changes, counts the rows, or has a name that says
    /// so beside named axes. Any other may be coordinates.
    fn account_for_columns(&self, sample: &Sample, remarks: &mut Remarks) -> Result<()> {
        let (x, y) = (self.title(self.x), self.title(self.y));
        for column in self.other_columns() {
            // pandas and R leave the first column, their index, without a name.
            let name =
                self.header.names.get(column).filter(|name| column == 0 || !name.text.is_empty());
            let title = self.title(column);
            let is_label =
                name.is_some_and(|name| name.is_index() || name.is_part() || name.is_ring());
            let is_doubtful =
                if self.has_axes { name.is_none_or(Name::is_shaping) } else { !is_label };
            if !is_doubtful {
                continue;
            }
            if let Some(cell) =
                sample.cells(column).next().filter(|_| sample.cells(column).all(may_be_coordinate))
            {
                let doubt = format!(
                    "{title} has `{}`, which may be a coordinate but is no plain number",
                    excerpt(cell)
                );
                ensure!(
                    column > self.x,
                    File,
                    "{doubt}; write it with a sign and decimals, or {NAME_THEM}"
                );
                remarks.warn(format!("{doubt}, and is ignored; if that is right, {NAME_THEM}"));
            } else if sample.varies(column) && !sample.counts_up(column) {
                let is_surface =
                    |name: &Name| name.is_shaping() && name.key().starts_with(['x', 'y']);
                ensure!(
                    self.has_axes || !name.is_some_and(is_surface),
                    File,
                    "{title} seems to hold a second curve beside {x} and {y}; list the points in order around the outline, in two columns named x and y"
                );
                let remedy = if self.has_axes { "remove it" } else { NAME_THEM };
                remarks.warn(format!("x is {x} and y is {y}, and the numbers in {title} are no part of the points; if that is right, {remedy}"));
            }
        }
        Ok(())
    }

    /// What the header calls x and y.
    pub fn axes(&self) -> Option<[String; 2]> {
        let key = |column: usize| Some(self.header.names.get(column)?.key().to_owned());
        Some([key(self.x)?, key(self.y)?])
    }

    pub fn is_in_degrees(&self) -> bool {
        self.axes().is_some_and(|[x, _]| LONGITUDES.contains(&x.as_str()))
    }

    /// The column with this `name`, unless it holds a coordinate.
    pub fn property(&self, name: &str) -> Option<usize> {
        self.header.column(name).filter(|&column| column != self.x && column != self.y)
    }

    /// What a `row` has in a `column`, unless that is empty.
    pub fn cell<'a>(&self, row: &'a str, column: usize) -> Option<Cow<'a, str>> {
        fields(row, self.separator).nth(column).filter(|cell| !cell.is_empty())
    }

    /// The label by which a `row` may be a summary of the others, if it has one.
    fn summary(&self, row: &str) -> Option<&'static str> {
        // Every label has one of these letters, and no number has.
        row.contains(['m', 'M', 't', 'T', 'a', 'A']).then_some(())?;
        fields(row, self.separator).find_map(|field| {
            SUMMARIES
                .into_iter()
                .find(|word| field.trim_end_matches(':').eq_ignore_ascii_case(word))
        })
    }

    /// Whether each of some `rows` is labelled as a summary. A label that the next row has too is the name of a shape.
    pub fn totals_among<'a>(&self, rows: impl Iterator<Item = &'a str>) -> Vec<bool> {
        let labels: Vec<_> = rows.map(|row| self.summary(row)).collect();
        let runs = labels.chunk_by(|a, b| a == b);
        runs.flat_map(|run| run.iter().map(|label| label.is_some() && run.len() == 1)).collect()
    }

    /// The point in a record, given its [`content`].
    pub fn point(&self, row: &str) -> Option<Complex64> {
        if self.is_pandas_header(row) {
            return None;
        }
        let other_mark = if self.decimal_comma { '.' } else { ',' };
        let (mut x, mut y) = (None, None);
        let mut numbers = 0;
        let mut overflows = false;
        for (column, field) in fields(row, self.separator).enumerate() {
            let Some(value) = number(&field) else { continue };
            numbers += 1;
            overflows |= column >= self.width;
            if (column == self.x || column == self.y) && !field.contains(other_mark) {
                *(if column == self.x { &mut x } else { &mut y }) = Some(value);
            }
        }
        // Spaces leave no empty field where a number is missing, so there the count must be right.
        let fits = if self.separator == ' ' { numbers == self.numbers } else { !overflows };
        fits.then_some(Complex64::new(x?, y?))
    }

    /// Whether a row that is no point is one that the layout expects: the header, or a row of totals.
    pub fn is_header_or_total(&self, row: &str) -> bool {
        self.is_pandas_header(row) || self.summary(row).is_some()
    }

    /// Whether both coordinates of a row are NaN.
    pub fn is_void(&self, row: &str) -> bool {
        let is_nan = |column: usize| {
            fields(row, self.separator).nth(column).is_some_and(|field| is_missing(&field))
        };
        is_nan(self.x) && is_nan(self.y)
    }

    /// The number on a line that holds nothing else.
    pub fn lone_number(&self, row: &str) -> Option<f64> {
        let mut cells = fields(row, self.separator);
        cells.next().and_then(|first| number(&first)).filter(|_| cells.all(|cell| cell.is_empty()))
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
            line index + 1,
            "`{}` is not a row like the others ({} finite numbers with decimal {mark} and no thousands separators, separated by {separator}); mend it, or start it with # to skip it",
            excerpt(line),
            self.numbers
        )
    }
}
