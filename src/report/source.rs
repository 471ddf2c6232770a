//! The files that a report is made from: those of `report/`, compiled in, or a reader's copy.

use crate::Result;
use crate::plugin::yaml;
use crate::report::experiment::typed;
use crate::report::output::AtomicFile;
use serde::de::DeserializeOwned;
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

pub(super) const SETTINGS: &str = "experiments.yaml";
pub(super) const CLAIMS: &str = "claims.yaml";
pub(super) const FIGURES: &str = "figures.yaml";
pub(super) const PAGE: &str = "index.html";

const BUILT_IN: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/report.rs"));
/// Where the files are, and of what kinds. `build.rs` looks in the same places.
const FOLDERS: [&str; 2] = ["", "sections/"];
const EXTENSIONS: [&str; 3] = [".yaml", ".html", ".css"];
/// Thirty times the longest of the built-in files.
const MAX_BYTES: u64 = 1 << 20;
const REMEDY: &str = "`cubature report --export-source DIR` writes a whole source to start from";

pub(crate) struct ReportSource {
    /// Where the files came from, for messages.
    directory: PathBuf,
    /// The text of each, by its path within the directory.
    files: BTreeMap<String, String>,
}

impl ReportSource {
    pub fn built_in() -> Self {
        let files = BUILT_IN.iter().map(|&(name, text)| (name.into(), text.into())).collect();
        Self { directory: "report".into(), files }
    }

    /// Reads a directory that is laid out like `report/`.
    pub fn read(directory: &Path) -> Result<Self> {
        ensure!(
            directory.is_dir(),
            File,
            "{}: there is no such directory; {REMEDY}",
            directory.display()
        );
        let mut source = Self { directory: directory.into(), files: BTreeMap::new() };
        for folder in FOLDERS.into_iter().filter(|folder| directory.join(folder).is_dir()) {
            for name in source.names_in(folder)? {
                let text = read_text(&directory.join(&name))
                    .map_err(|cause| cause.within(source.path(&name)))?;
                source.files.insert(name, text);
            }
        }
        for name in [SETTINGS, CLAIMS, FIGURES, PAGE] {
            ensure!(
                source.files.contains_key(name),
                File,
                "{}: the file is missing; {REMEDY}",
                source.path(name)
            );
        }
        Ok(source)
    }

    fn names_in(&self, folder: &str) -> Result<Vec<String>> {
        let entries = fs::read_dir(self.directory.join(folder))
            .and_then(Iterator::collect::<std::io::Result<Vec<_>>>)
            .map_err(|cause| {
                error!(File, "{}: it cannot be read", self.path(folder)).with_source(cause)
            })?;
        let names = entries.iter().map(|entry| entry.file_name().to_string_lossy().into_owned());
        let is_source = |name: &String| {
            !name.starts_with('.') && EXTENSIONS.iter().any(|end| name.ends_with(end))
        };
        Ok(names.filter(is_source).map(|name| format!("{folder}{name}")).collect())
    }

    /// Writes the files into `directory`, unless that would lose an edit.
    pub fn export(&self, directory: &Path) -> Result<()> {
        for (name, text) in &self.files {
            let path = directory.join(name);
            ensure!(
                !path.exists() || read_text(&path).is_ok_and(|there| there == *text),
                File,
                "{}: it differs from the built-in file and would be lost; export to another directory",
                path.display()
            );
        }
        super::make_folders(directory, &FOLDERS)?;
        let write = |(name, text): (&String, &String)| {
            AtomicFile::create(&directory.join(name))?.finish_with(text)
        };
        self.files.iter().try_for_each(write)
    }

    /// Whether `directory` holds a source, whose `index.html` a report must not replace.
    pub(super) fn is_in(directory: &Path) -> bool {
        [SETTINGS, PAGE].iter().all(|name| directory.join(name).is_file())
    }

    pub(super) fn path(&self, name: &str) -> String {
        self.directory.join(name).display().to_string()
    }

    pub(super) fn text(&self, name: &str) -> &str {
        self.files.get(name).map_or("", String::as_str)
    }

    /// One of the YAML files, as the type that describes it.
    pub(super) fn yaml<T: DeserializeOwned>(&self, name: &str) -> Result<T> {
        yaml::parse(self.text(name))
            .and_then(|value| typed(&value))
            .map_err(|cause| cause.within(self.path(name)))
    }

    /// Each template's name, with its text.
    pub(super) fn templates(&self) -> impl Iterator<Item = (&str, &str)> {
        let files = self.files.iter().map(|(name, text)| (name.as_str(), text.as_str()));
        files.filter(|(name, _)| !name.ends_with(".yaml"))
    }

    /// The names of the files that are not as they were compiled in.
    pub(super) fn edited(&self) -> Vec<&str> {
        let files = self.files.iter().map(|(name, text)| (name.as_str(), text.as_str()));
        files.filter(|file| !BUILT_IN.contains(file)).map(|(name, _)| name).collect()
    }
}

fn read_text(path: &Path) -> Result<String> {
    let unreadable = |cause: std::io::Error| error!(File, "it cannot be read").with_source(cause);
    let metadata = path.metadata().map_err(unreadable)?;
    ensure!(metadata.is_file(), File, "it is not a plain file");
    ensure!(metadata.len() <= MAX_BYTES, Limit, "it is past the limit of {MAX_BYTES} bytes");
    let text = String::from_utf8(fs::read(path).map_err(unreadable)?)
        .map_err(|_| error!(File, "it is not UTF-8; save it in that encoding"))?;
    Ok(text.trim_start_matches('\u{feff}').into())
}
