//! The files of a report, gathered before any is written.

use super::{Claim, Outcomes};
use crate::Result;
use crate::report::output::AtomicFile;
use std::collections::BTreeSet;
use std::path::Path;

/// Each text with its path in the report, in the order of writing.
#[derive(Default)]
pub(super) struct Files(Vec<(String, String)>);

pub(super) fn cell(number: Option<f64>) -> String {
    number.map_or(String::new(), |number| format!("{number:?}"))
}

impl Files {
    pub fn add(&mut self, path: String, text: String) -> Result<()> {
        ensure!(
            self.0.iter().all(|(other, _)| *other != path),
            File,
            "two parts of the report would be written to {path}; give the figure another name"
        );
        self.0.push((path, text));
        Ok(())
    }

    pub fn csv(
        &mut self,
        name: &str,
        header: impl IntoIterator<Item = impl AsRef<[u8]>>,
        rows: impl IntoIterator<Item = impl IntoIterator<Item = String>>,
    ) -> Result<()> {
        let mut bytes = vec![];
        let mut writer = csv::Writer::from_writer(&mut bytes);
        writer
            .write_record(header)
            .and_then(|()| rows.into_iter().try_for_each(|row| writer.write_record(row)))
            .map_err(|cause| error!(File, "{name}.csv cannot be composed: {cause}"))?;
        drop(writer);
        self.add(format!("data/{name}.csv"), String::from_utf8_lossy(&bytes).into_owned())
    }

    /// The data of the tables, of the scoreboard, and every value that was computed.
    pub fn tables(&mut self, claims: &[Claim], outcomes: &Outcomes) -> Result<()> {
        let header = ["id", "paper", "computed", "tolerance", "holds"];
        let row = |claim: &Claim| {
            let (paper, computed) = (cell(claim.paper()), cell(Some(claim.computed())));
            [claim.id().into(), paper, computed, claim.tolerance(), claim.holds().to_string()]
        };
        for table in claims.iter().flat_map(Claim::tables).collect::<BTreeSet<_>>() {
            let cited = claims.iter().filter(|claim| claim.tables().contains(table));
            self.csv(&format!("table-{table}"), header, cited.map(row))?;
        }
        self.csv("claims", header, claims.iter().map(row))?;
        let values = outcomes.iter().flat_map(|(experiment, outcome)| {
            let values = outcome.values.iter();
            values.map(move |(name, &value)| [format!("{experiment}.{name}"), cell(Some(value))])
        });
        self.csv("values", ["name", "value"], values)
    }

    /// Refuses to be written to a `directory` in which one of the files is the `input`.
    pub fn spare(&self, input: &Path, directory: &Path) -> Result<()> {
        let Ok(real) = input.canonicalize() else { return Ok(()) };
        let is_input =
            |path: &String| directory.join(path).canonicalize().is_ok_and(|own| own == real);
        ensure!(
            !self.0.iter().any(|(path, _)| is_input(path)),
            File,
            "{}: it would be replaced by the output; write to another directory",
            input.display()
        );
        Ok(())
    }

    /// Replaces each file atomically.
    pub fn write(&self, directory: &Path) -> Result<()> {
        self.0.iter().try_for_each(|(path, text)| {
            AtomicFile::create(&directory.join(path))?.finish_with(text)
        })
    }
}
