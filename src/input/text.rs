//! From bytes to text: the one place that knows about encodings and line ends.

use super::file::{self, SizeLimit};
use super::foreign;
use crate::Result;
use encoding_rs::{Decoder, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::borrow::Cow;
use std::io::Read;

/// Bytes read at a time.
pub(super) const CHUNK: usize = 1 << 20;

/// Decodes a stream a chunk at a time, with every line end turned into `\n`.
///
/// A byte-order mark or the zero bytes of UTF-16 decide the encoding. Anything else is UTF-8 where it
/// can be, and Windows-1252 elsewhere, so that a code page's dashes and no-break spaces are kept.
pub(super) struct TextReader<R> {
    source: R,
    decoder: Option<Decoding>,
    after_return: bool,
    ended: bool,
}

enum Decoding {
    Utf16(Decoder),
    Bytes {
        /// What may start a character which the next chunk ends.
        held: Vec<u8>,
        has_used_code_page: bool,
    },
}

impl Decoding {
    fn sniff(bytes: &[u8]) -> Result<Self> {
        foreign::check_bytes(bytes)?;
        let start = &bytes[..bytes.len().min(256)];
        let mostly_zero = |parity: usize| {
            4 * start.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count()
                > start.len()
        };
        let encoding = match (Encoding::for_bom(bytes), mostly_zero(0), mostly_zero(1)) {
            (Some((marked, _)), ..) => marked,
            (None, true, false) => UTF_16BE,
            (None, false, true) => UTF_16LE,
            _ => UTF_8,
        };
        Ok(if encoding == UTF_8 {
            Self::Bytes { held: vec![], has_used_code_page: false }
        } else {
            Self::Utf16(encoding.new_decoder())
        })
    }

    fn decode(&mut self, bytes: &[u8], is_last: bool) -> String {
        // No byte of either encoding becomes more than three.
        let mut text = String::with_capacity(3 * bytes.len() + 16);
        match self {
            Self::Utf16(decoder) => drop(decoder.decode_to_string(bytes, &mut text, is_last)),
            Self::Bytes { held, has_used_code_page } => {
                let bytes = [&std::mem::take(held), bytes].concat();
                let mut chunks = bytes.utf8_chunks().peekable();
                while let Some(chunk) = chunks.next() {
                    text.push_str(chunk.valid());
                    if is_last || chunks.peek().is_some() {
                        *has_used_code_page |= !chunk.invalid().is_empty();
                        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
                    } else {
                        held.extend(chunk.invalid());
                    }
                }
            }
        }
        text
    }
}

impl<R: Read> TextReader<R> {
    pub fn new(source: R) -> Self {
        Self { source, decoder: None, after_return: false, ended: false }
    }

    /// Appends the next chunk to `text`, and returns whether there may be more.
    pub fn read_into(&mut self, text: &mut String) -> Result<bool> {
        if self.ended {
            return Ok(false);
        }
        let mut bytes = Vec::with_capacity(CHUNK);
        self.source
            .by_ref()
            .take(CHUNK as u64)
            .read_to_end(&mut bytes)
            .map_err(file::unreadable)?;
        self.ended = bytes.len() < CHUNK;
        let chunk = match &mut self.decoder {
            Some(decoder) => decoder.decode(&bytes, self.ended),
            None => {
                let chunk =
                    self.decoder.insert(Decoding::sniff(&bytes)?).decode(&bytes, self.ended);
                chunk.trim_start_matches('\u{feff}').to_owned()
            }
        };
        ensure!(
            !chunk.contains('\0'),
            File,
            "it is not text in UTF-8 or UTF-16; save it as plain text, such as CSV"
        );
        let chunk =
            if self.after_return { chunk.strip_prefix('\n').unwrap_or(&chunk) } else { &chunk };
        self.after_return = chunk.ends_with('\r');
        text.push_str(&plain_line_ends(chunk));
        Ok(!self.ended)
    }
}

pub(super) fn plain_line_ends(text: &str) -> Cow<'_, str> {
    if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n").into()
    } else {
        text.into()
    }
}

/// The whole text of a file.
pub(crate) struct Text<'a> {
    pub(super) text: Cow<'a, str>,
    /// Whether some bytes are no UTF-8, and were taken for Windows-1252.
    pub(super) is_encoding_guessed: bool,
}

impl Text<'_> {
    /// Decodes a `source` that is said to have this `size`.
    pub(super) fn read(source: impl Read, size: u64, limit: SizeLimit) -> Result<Self> {
        limit.check(size)?;
        let mut reader = TextReader::new(source);
        let mut text = String::with_capacity(size as usize);
        while reader.read_into(&mut text)? {
            limit.check(text.len() as u64)?;
        }
        let is_encoding_guessed =
            matches!(reader.decoder, Some(Decoding::Bytes { has_used_code_page: true, .. }));
        Ok(Self { text: text.into(), is_encoding_guessed })
    }
}

/// The text of a file that describes one thing.
#[cfg(feature = "plugins")]
pub(crate) fn read_text(path: &std::path::Path) -> Result<String> {
    let (file, size) = file::open(path)?;
    Ok(Text::read(file, size, SizeLimit::ONE_DOMAIN)?.text.into_owned())
}
