//! Files that appear whole or not at all.

use crate::{Error, Result};
use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};
use tempfile::TempPath;

/// A file being written beside its destination, which it replaces only when finished.
pub(crate) struct AtomicFile {
    file: File,
    /// Absent when the destination is a device or a pipe, which is written directly.
    temporary: Option<TempPath>,
    path: PathBuf,
}

fn failure(path: &Path, cause: &std::io::Error) -> Error {
    let cause = if cause.kind() == std::io::ErrorKind::NotFound {
        "its directory does not exist".into()
    } else {
        cause.to_string()
    };
    error!(File, "{}: it cannot be written: {cause}", path.display())
}

impl AtomicFile {
    pub fn create(path: &Path) -> Result<Self> {
        let open = || {
            let existing = path.metadata().ok();
            if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
                return Ok(Self { file: File::create(path)?, temporary: None, path: path.into() });
            }
            // Resolving a link replaces the file that it points to, not the link.
            let path = path.canonicalize().unwrap_or_else(|_| path.into());
            let folder = path
                .parent()
                .filter(|folder| !folder.as_os_str().is_empty())
                .unwrap_or(Path::new("."));
            let (file, temporary) = tempfile::Builder::new()
                .prefix(".cubature-")
                .make_in(folder, |name| File::create_new(name))?
                .into_parts();
            existing.map_or(Ok(()), |metadata| file.set_permissions(metadata.permissions()))?;
            Ok(Self { file, temporary: Some(temporary), path })
        };
        open().map_err(|cause| failure(path, &cause))
    }

    pub fn append(&mut self, bytes: &[u8]) -> Result<()> {
        self.file.write_all(bytes).map_err(|cause| failure(&self.path, &cause))
    }

    pub fn finish(self) -> Result<()> {
        self.temporary
            .map_or(Ok(()), |temporary| temporary.persist(&self.path))
            .map_err(|cause| failure(&self.path, &cause.error))
    }

    pub fn finish_with(mut self, text: &str) -> Result<()> {
        self.append(text.as_bytes())?;
        self.finish()
    }
}
