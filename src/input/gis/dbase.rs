//! The dBASE table of a shapefile, cell by cell.
//!
//! The `shapefile` crate has a reader of its own. It passes over a deleted row without its shape, which shifts all later
//! attributes, and it keeps only seven digits of a column of type F.

use crate::Result;
use crate::input::reading::excerpt;
use crate::input::stream::Attributes;
use crate::input::table::header::Header;
use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};
use std::borrow::Cow;
use std::ops::Range;

/// The bytes of the table's own header, and of each column's description.
const DESCRIPTION: usize = 32;
const END_OF_COLUMNS: u8 = 0x0d;
const DELETED: u8 = b'*';
/// The place of the language driver, and the code pages of those that say more than "the system's".
const LANGUAGE: usize = 29;
const CODE_PAGES: [(&[u8], u16); 12] = [
    (&[0x03, 0x58, 0x59], 1252),
    (&[0x13, 0x7b], 932),
    (&[0x26, 0x65], 866),
    (&[0x4d, 0x7a], 936),
    (&[0x4e, 0x79], 949),
    (&[0x4f, 0x78], 950),
    (&[0x50, 0x7c], 874),
    (&[0xc8], 1250),
    (&[0xc9], 1251),
    (&[0xca], 1254),
    (&[0xcb], 1253),
    (&[0xcc], 1257),
];

pub(super) struct DbaseTable<'a> {
    header: Header,
    /// The type of each column, and its bytes in a row.
    columns: Vec<(u8, Range<usize>)>,
    /// Each row starts with its mark of deletion.
    rows: std::slice::ChunksExact<'a, u8>,
    spelling: Spelling,
}

/// What the files say of the encoding.
#[derive(Clone, Copy)]
struct Spelling {
    stated: Option<&'static Encoding>,
    /// Writers often leave this at its default, so valid UTF-8 goes before it.
    by_language: Option<&'static Encoding>,
}

impl Spelling {
    /// The text of some `bytes`, and whether their encoding had to be guessed.
    fn decode(self, bytes: &[u8]) -> (Cow<'_, str>, bool) {
        let mut encodings = [self.stated, Some(UTF_8), self.by_language].into_iter().flatten();
        match encodings
            .find_map(|one| one.decode_without_bom_handling_and_without_replacement(bytes))
        {
            Some(text) => (text, false),
            None => (WINDOWS_1252.decode_without_bom_handling(bytes).0, true),
        }
    }
}

/// The encoding that a `.cpg` file names, as in `UTF-8`, `1251`, `ANSI 1251` or `88591`.
fn encoding_named(label: &str) -> Option<&'static Encoding> {
    let label = label.trim_start_matches('\u{feff}').trim();
    let digits: String = label.chars().filter(char::is_ascii_digit).collect();
    let by_number = || match digits.strip_prefix("8859") {
        Some(part) => Encoding::for_label(format!("iso-8859-{part}").as_bytes()),
        None => codepage::to_encoding(digits.parse().ok()?),
    };
    Encoding::for_label(label.as_bytes()).or_else(by_number).filter(|one| one.is_ascii_compatible())
}

impl<'a> DbaseTable<'a> {
    /// The table in some `bytes`, whose encoding a `label` may name.
    pub fn new(bytes: &'a [u8], label: &str) -> Result<Self> {
        let damaged = || {
            error!(
                File,
                "its .dbf is damaged or cut short; export the shapefile again, or remove the .dbf to read the shapes alone"
            )
        };
        let top = bytes.get(..DESCRIPTION).ok_or_else(damaged)?;
        let whole_number = |place: Range<usize>| {
            top[place].iter().rfold(0, |high, &low| high << 8 | usize::from(low))
        };
        let (count, start, width) = (whole_number(4..8), whole_number(8..10), whole_number(10..12));
        let by_language = CODE_PAGES.iter().find(|(drivers, _)| drivers.contains(&top[LANGUAGE]));
        let spelling = Spelling {
            stated: encoding_named(label),
            by_language: by_language.and_then(|&(_, page)| codepage::to_encoding(page)),
        };

        let descriptions =
            bytes.get(DESCRIPTION..start).ok_or_else(damaged)?.chunks_exact(DESCRIPTION);
        let (mut names, mut columns, mut end) = (vec![], vec![], 1);
        for column in descriptions.take_while(|column| column[0] != END_OF_COLUMNS) {
            let (name, kind, length) = (&column[..11], column[11], usize::from(column[16]));
            names.push(spelling.decode(name.split(|&byte| byte == 0).next().unwrap_or(name)).0);
            columns.push((kind, end..end + length));
            end += length;
        }
        let rows = bytes[start..]
            .get(..count.saturating_mul(width))
            .filter(|_| end <= width)
            .ok_or_else(damaged)?;
        let header = Header::of(names.iter().map(|name| name.trim()));
        Ok(Self { header, columns, rows: rows.chunks_exact(width), spelling })
    }

    /// The rows that are left.
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn next_row(&mut self) -> Option<DbaseRow<'_>> {
        let bytes = self.rows.next()?;
        Some(DbaseRow { table: self, bytes })
    }
}

pub(super) struct DbaseRow<'a> {
    table: &'a DbaseTable<'a>,
    bytes: &'a [u8],
}

impl DbaseRow<'_> {
    pub fn is_deleted(&self) -> bool {
        self.bytes[0] == DELETED
    }

    fn decoded(&self, column: usize) -> (String, bool) {
        let (kind, place) = self.table.columns[column].clone();
        let bytes = &self.bytes[place];
        // Visual FoxPro has two types that are no text.
        match (kind, bytes.try_into(), bytes.try_into()) {
            (b'I', Ok(whole), _) => (i32::from_le_bytes(whole).to_string(), false),
            (b'B', _, Ok(double)) => (format!("{:?}", f64::from_le_bytes(double)), false),
            _ => {
                let (text, is_guessed) = self
                    .table
                    .spelling
                    .decode(bytes.split(|&byte| byte == 0).next().unwrap_or(bytes));
                (text.trim().into(), is_guessed)
            }
        }
    }

    /// The id, and whether its encoding had to be guessed.
    pub fn decoded_id(&self) -> Option<(String, bool)> {
        let mut ids = self.table.header.id_columns().map(|column| self.decoded(column));
        // A number that is missing is written as stars.
        ids.find(|(id, _)| id.chars().any(|letter| letter != '*'))
    }
}

impl Attributes for DbaseRow<'_> {
    fn id(&mut self) -> Option<String> {
        self.decoded_id().map(|(id, _)| id)
    }

    fn number(&mut self, name: &str) -> Option<Result<f64>> {
        let (text, _) = self.decoded(self.table.header.column(name)?);
        let number = text.parse().ok().filter(|x: &f64| x.is_finite());
        Some(number.ok_or_else(|| {
            error!(File, "the attribute `{name}` is `{}`; give each shape a number", excerpt(&text))
        }))
    }

    fn names(&self) -> Vec<String> {
        self.table.header.texts()
    }
}
