//! The bytes of a file, up to a limit.

use crate::{Error, Result};
use std::fs::File;
use std::io::Read;
use std::path::Path;

/// The largest file that is read for some purpose.
#[derive(Clone, Copy)]
pub(crate) struct SizeLimit {
    bytes: u64,
    remedy: &'static str,
}

impl SizeLimit {
    pub const ONE_DOMAIN: Self = Self { bytes: 64 << 20, remedy: "simplify the outline" };
    pub const MANY_SHAPES: Self = Self { bytes: 2 << 30, remedy: "split it" };

    pub(super) fn check(self, size: u64) -> Result<()> {
        let Self { bytes, remedy } = self;
        ensure!(
            size <= bytes,
            Limit,
            "it is larger than the limit of {} MB; {remedy}",
            bytes >> 20
        );
        Ok(())
    }
}

/// The file with its size, which is 0 for a pipe.
pub(super) fn open(path: &Path) -> Result<(File, u64)> {
    let file =
        File::open(path).map_err(|cause| error!(File, "it cannot be opened").with_source(cause))?;
    let size = file.metadata().map_or(0, |metadata| metadata.len());
    Ok((file, size))
}

pub(super) fn unreadable(cause: std::io::Error) -> Error {
    error!(File, "it cannot be read").with_source(cause)
}

/// All of a `source` that is said to have this `size`.
pub(super) fn read_all(source: impl Read, size: u64, limit: SizeLimit) -> Result<Vec<u8>> {
    limit.check(size)?;
    let mut bytes = Vec::with_capacity(size as usize);
    source.take(limit.bytes + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    limit.check(bytes.len() as u64).map(|()| bytes)
}
