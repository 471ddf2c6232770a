//! Files that appear whole or not at all.

use crate::{Error, Result};
use std::fs::{File, Metadata};
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};

/// The most symbolic links in a row, as in Linux.
const MAX_LINKS: usize = 40;

/// A file being written, which replaces its destination only when finished. Until then it has no
/// name, so nothing is left behind however the process ends.
pub(crate) struct AtomicFile {
    file: File,
    path: PathBuf,
    state: Outlet,
}

#[derive(PartialEq)]
enum Outlet {
    Unnamed,
    /// The destination is a device, a pipe or a file that the shell opened, and is written directly.
    Stream,
    /// The pipe's reader has what it wants, as `head` does.
    Closed,
}

/// Replaces the file at `path` by one with this `text`.
pub fn write(path: &Path, text: &str) -> Result<()> {
    AtomicFile::create(path)?.finish_with(text)
}

fn failure(path: &Path, cause: &io::Error) -> Error {
    let reason = if cause.kind() == io::ErrorKind::NotFound {
        ", since its directory does not exist"
    } else {
        ""
    };
    error!(File, "{}: it cannot be written{reason}", path.display())
        .with_source(io::Error::new(cause.kind(), cause.to_string()))
}

fn folder(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// `path`, and where its symbolic links lead in turn.
fn links(path: &Path) -> impl Iterator<Item = PathBuf> {
    let follow = |link: &PathBuf| Some(folder(link).join(link.read_link().ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(MAX_LINKS)
}

/// Whether `path` stands for an open file of a process, as `/dev/stdout` and `/dev/fd/3` do.
fn is_descriptor(path: &Path) -> bool {
    let lists_descriptors = |folder: PathBuf| {
        folder.ends_with("fd") && (folder.starts_with("/proc") || folder.starts_with("/dev"))
    };
    links(path).any(|link| folder(&link).canonicalize().is_ok_and(lists_descriptors))
}

/// Standard output or standard error, if it is the file with this `metadata`. Writing through it keeps
/// the position that the shell gave it.
#[cfg(unix)]
fn standard_stream(metadata: &Metadata) -> Option<File> {
    use std::os::fd::AsFd;
    use std::os::unix::fs::MetadataExt;
    let streams =
        [io::stdout().as_fd().try_clone_to_owned(), io::stderr().as_fd().try_clone_to_owned()];
    let is_same = |stream: &File| {
        stream
            .metadata()
            .is_ok_and(|own| (own.dev(), own.ino()) == (metadata.dev(), metadata.ino()))
    };
    streams.into_iter().flatten().map(File::from).find(is_same)
}

#[cfg(not(unix))]
fn standard_stream(_: &Metadata) -> Option<File> {
    None
}

/// Gives the content of an unnamed `file` a new `name`: by a link where Linux allows it, or else by a copy.
fn give_name(mut file: &File, name: &Path) -> io::Result<()> {
    #[cfg(target_os = "linux")]
    {
        use rustix::fs::{AtFlags, CWD, linkat};
        let open = format!("/proc/self/fd/{}", std::os::fd::AsRawFd::as_raw_fd(file));
        if linkat(CWD, open, CWD, name, AtFlags::SYMLINK_FOLLOW).is_ok() {
            return Ok(());
        }
    }
    let mut copy = File::create_new(name)?;
    let copied = file.rewind().and_then(|()| io::copy(&mut file, &mut copy));
    copied.map(drop).inspect_err(|_| drop(std::fs::remove_file(name)))
}

impl AtomicFile {
    pub fn create(path: &Path) -> Result<Self> {
        let open = || {
            let stream = |file| Ok(Self { file, path: path.into(), state: Outlet::Stream });
            if let Ok(metadata) = path.metadata() {
                if let Some(file) = standard_stream(&metadata) {
                    return stream(file);
                } else if !metadata.is_file() || is_descriptor(path) {
                    return stream(File::options().append(true).open(path)?);
                }
            }
            // Resolving a link replaces the file that it points to, not the link.
            let path = links(path).last().unwrap_or_else(|| path.into());
            Ok(Self { file: tempfile::tempfile_in(folder(&path))?, path, state: Outlet::Unnamed })
        };
        open().map_err(|cause| failure(path, &cause))
    }

    pub fn append(&mut self, bytes: &[u8]) -> Result<()> {
        match self.file.write_all(bytes) {
            Err(cause) if cause.kind() == io::ErrorKind::BrokenPipe => self.state = Outlet::Closed,
            written => written.map_err(|cause| failure(&self.path, &cause))?,
        }
        Ok(())
    }

    /// Whether it is a pipe that is no longer read.
    #[cfg(feature = "cli")]
    pub fn is_closed(&self) -> bool {
        self.state == Outlet::Closed
    }

    pub fn finish(self) -> Result<()> {
        if self.state != Outlet::Unnamed {
            return Ok(());
        }
        let replace = || {
            let named = tempfile::Builder::new()
                .prefix(".cubature-")
                .make_in(folder(&self.path), |name| give_name(&self.file, name))?;
            if let Ok(metadata) = self.path.metadata() {
                std::fs::set_permissions(named.path(), metadata.permissions())?;
            }
            named.persist(&self.path).map_err(|cause| cause.error)
        };
        replace().map_err(|cause| failure(&self.path, &cause))
    }

    pub fn finish_with(mut self, text: &str) -> Result<()> {
        self.append(text.as_bytes())?;
        self.finish()
    }
}

/// A user's text as a CSV cell that a spreadsheet will not take for a formula.
pub(crate) fn inert(text: &str) -> String {
    if text.trim_start().starts_with(['=', '+', '-', '@']) {
        format!("'{text}")
    } else {
        text.into()
    }
}
