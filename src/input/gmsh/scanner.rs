//! The lines and the numbers of a Gmsh file, in text or in binary.

use crate::input::reading::excerpt;
use crate::{Error, Result};

pub(super) struct Scanner<'a> {
    bytes: &'a [u8],
    at: usize,
    /// `None` in a file of text.
    binary: Option<Binary>,
}

#[derive(Clone, Copy)]
struct Binary {
    /// The bytes of a count or a tag.
    size: usize,
    is_big_endian: bool,
}

impl<'a> Scanner<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, at: 0, binary: None }
    }

    pub fn is_binary(&self) -> bool {
        self.binary.is_some()
    }

    /// From here on numbers are binary, and a count has this `size`. The first is 1, which shows the order of the bytes.
    pub fn turn_binary(&mut self, size: usize) -> Result<()> {
        let one = self.take(4)?;
        let is_big_endian = one == [0, 0, 0, 1];
        if !(is_big_endian || one == [1, 0, 0, 0]) || ![4, 8].contains(&size) {
            return Err(self.fault("the binary format is not one that Gmsh writes"));
        }
        self.binary = Some(Binary { size, is_big_endian });
        Ok(())
    }

    /// The error for what is wrong here.
    pub fn fault(&self, what: impl std::fmt::Display) -> Error {
        let error = error!(File, "{what}; save the mesh again");
        match self.binary {
            Some(_) => error.within(format_args!("byte {}", self.at)),
            None => error.on_line(
                1 + self.bytes[..self.at.saturating_sub(1)]
                    .iter()
                    .filter(|&&byte| byte == b'\n')
                    .count(),
            ),
        }
    }

    fn take(&mut self, count: usize) -> Result<&'a [u8]> {
        let taken = self.bytes[self.at..]
            .get(..count)
            .ok_or_else(|| self.fault("the mesh is cut short"))?;
        self.at += count;
        Ok(taken)
    }

    /// What follows any white space, up to a byte that `ends` it.
    fn until(&mut self, ends: impl Fn(&u8) -> bool) -> &'a [u8] {
        let rest = self.bytes[self.at..].trim_ascii_start();
        let length = rest.iter().position(ends).unwrap_or(rest.len());
        self.at = self.bytes.len() - rest.len() + length;
        &rest[..length]
    }

    /// The next line that is not blank, or the rest of this one. It is empty at the end of the file.
    pub fn line(&mut self) -> &'a [u8] {
        let line = self.until(|byte| b"\r\n".contains(byte));
        let end =
            [&b"\r\n"[..], b"\n"].into_iter().find(|end| self.bytes[self.at..].starts_with(end));
        self.at += end.map_or(0, <[u8]>::len);
        line.trim_ascii_end()
    }

    /// Goes on to the line that ends the section with this `name`.
    pub fn skip_section(&mut self, name: &[u8]) -> Result<()> {
        let end = [b"$End", name].concat();
        let found = self.bytes[self.at..]
            .windows(end.len())
            .position(|bytes| bytes[0] == b'$' && bytes == end);
        self.at += found.ok_or_else(|| self.fault("a section does not end"))?;
        Ok(())
    }

    /// Takes the line that must end the section with this `name`.
    pub fn end_section(&mut self, name: &[u8]) -> Result<()> {
        match self.line().strip_prefix(b"$End") {
            Some(own) if own == name => Ok(()),
            _ => Err(self.fault(format_args!(
                "${} does not end where its counts say",
                excerpt(&String::from_utf8_lossy(name))
            ))),
        }
    }

    /// A number that is text in any file.
    pub fn word<T: std::str::FromStr>(&mut self) -> Result<T> {
        let word = self.until(u8::is_ascii_whitespace);
        str::from_utf8(word).ok().and_then(|text| text.parse().ok()).ok_or_else(|| match word {
            [] => self.fault("the mesh is cut short"),
            _ => self.fault(format_args!(
                "`{}` is not the number that belongs here",
                excerpt(&String::from_utf8_lossy(word))
            )),
        })
    }

    /// A count that has a line of text to itself in any file.
    pub fn count_on_line(&mut self) -> Result<usize> {
        let line = self.line();
        str::from_utf8(line)
            .ok()
            .and_then(|text| text.parse().ok())
            .ok_or_else(|| self.fault("a count is missing"))
    }

    fn bits(&mut self, Binary { is_big_endian, .. }: Binary, count: usize) -> Result<u64> {
        let (bytes, append) =
            (self.take(count)?.iter(), |high: u64, &low: &u8| high << 8 | u64::from(low));
        Ok(if is_big_endian { bytes.fold(0, append) } else { bytes.rfold(0, append) })
    }

    pub fn integer(&mut self) -> Result<i32> {
        match self.binary {
            Some(binary) => Ok(self.bits(binary, 4)? as i32),
            None => self.word(),
        }
    }

    /// A count or a tag.
    pub fn size(&mut self) -> Result<usize> {
        match self.binary {
            Some(binary) => Ok(self.bits(binary, binary.size)? as usize),
            None => self.word(),
        }
    }

    pub fn real(&mut self) -> Result<f64> {
        match self.binary {
            Some(binary) => Ok(f64::from_bits(self.bits(binary, 8)?)),
            None => self.word(),
        }
    }

    pub fn skip_reals(&mut self, count: usize) -> Result<()> {
        (0..count).try_for_each(|_| self.real().map(drop))
    }

    /// A count, and then so many integers.
    pub fn integers(&mut self) -> Result<Vec<i32>> {
        (0..self.size()?).map(|_| self.integer()).collect()
    }
}
