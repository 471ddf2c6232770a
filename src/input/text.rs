//! From bytes to text: the one place that knows about encodings and line ends.

use crate::Result;
use encoding_rs::{Decoder, Encoding, UTF_8, UTF_16BE, UTF_16LE};
use std::io::Read;
use std::path::Path;

const MAX_FILE: usize = 64 << 20;
/// Bytes read at a time.
pub(super) const CHUNK: usize = 1 << 20;

/// Decodes a stream a chunk at a time, with every line end turned into `\n`.
///
/// A byte-order mark or the zero bytes of UTF-16 decide the encoding. Anything else is read as UTF-8:
/// a legacy code page then garbles only letters, and numbers are the same in all of them.
pub(super) struct TextReader<R> {
    source: R,
    decoder: Option<Decoder>,
    after_return: bool,
    ended: bool,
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
            .map_err(|cause| error!(File, "it cannot be read: {cause}"))?;
        self.ended = bytes.len() < CHUNK;
        let decoder = self.decoder.get_or_insert_with(|| sniff(&bytes).new_decoder());
        let mut chunk =
            String::with_capacity(decoder.max_utf8_buffer_length(bytes.len()).unwrap_or(4 * CHUNK));
        let _ = decoder.decode_to_string(&bytes, &mut chunk, self.ended);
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

pub(super) fn plain_line_ends(text: &str) -> std::borrow::Cow<'_, str> {
    if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n").into()
    } else {
        text.into()
    }
}

fn sniff(bytes: &[u8]) -> &'static Encoding {
    let start = &bytes[..bytes.len().min(256)];
    let mostly_zero = |parity: usize| {
        4 * start.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count() > start.len()
    };
    match (mostly_zero(0), mostly_zero(1)) {
        (true, false) => UTF_16BE,
        (false, true) => UTF_16LE,
        _ => UTF_8,
    }
}

/// The whole text of a file.
pub(crate) fn read_text(path: &Path) -> Result<String> {
    let file =
        std::fs::File::open(path).map_err(|cause| error!(File, "it cannot be opened: {cause}"))?;
    let stated = file.metadata().map_or(0, |metadata| metadata.len() as usize);
    let (mut reader, mut text) = (TextReader::new(file), String::new());
    loop {
        ensure!(
            stated.max(text.len()) <= MAX_FILE,
            Limit,
            "it is larger than the limit of {} MB; simplify the outline",
            MAX_FILE >> 20
        );
        if !reader.read_into(&mut text)? {
            return Ok(text);
        }
    }
}
