//! What every reader is asked, what it has to tell the user, and the limits that it counts against.

use crate::Result;

/// Most vertices in a file. An integral over so many stays within 1 GB.
pub(super) const MAX_VERTICES: usize = 250_000;
/// The deepest nesting of brackets, elements, blocks or loops.
pub(super) const MAX_NESTING: usize = 64;
/// The key that asks for the number in each GMT header.
pub(super) const HEADER_KEY: &str = "header";
/// The properties or columns that name a shape, in order of preference.
pub(super) const ID_NAMES: [&str; 3] = ["id", "name", "fid"];
/// Most notes, and most warnings, that are kept. More would only bury the first.
const MAX_REMARKS: usize = 20;
/// A change of area by a smaller share than this is below the default tolerance.
pub(super) const NEGLIGIBLE: f64 = 1e-10;
/// The most that rounding explains, as a share of the size: that of six digits. Nothing larger is merged or dropped.
pub(super) const ROUNDING: f64 = 1e-5;

#[derive(Clone, Debug, Default)]
pub(crate) struct Remarks {
    /// Choices that leave no doubt about the area.
    pub notes: Vec<String>,
    /// What was left out or guessed, and may have changed the area.
    pub warnings: Vec<String>,
    /// Whether the domain may differ at all from the file's, which matters to a proof.
    pub is_mended: bool,
}

fn add(list: &mut Vec<String>, message: String) {
    if list.len() < MAX_REMARKS && !list.contains(&message) {
        list.push(message);
    }
}

impl Remarks {
    pub(super) fn note(&mut self, message: impl Into<String>) {
        add(&mut self.notes, message.into());
    }

    pub(super) fn warn(&mut self, message: impl Into<String>) {
        self.is_mended = true;
        add(&mut self.warnings, message.into());
    }

    /// Takes in the remarks on a part of the file.
    pub(super) fn append(&mut self, part: Self) {
        part.notes.into_iter().for_each(|note| self.note(note));
        part.warnings.into_iter().for_each(|warning| self.warn(warning));
        self.is_mended |= part.is_mended;
    }

    /// Notes that something was joined or dropped, which should not change the area.
    pub(super) fn changed(&mut self, message: impl Into<String>) {
        self.is_mended = true;
        self.note(message);
    }

    /// Tells of a repair that changed the area by at most the given `share`.
    pub(super) fn mended(&mut self, what: &str, share: f64) {
        if share > NEGLIGIBLE {
            self.warn(format!(
                "{what}, which may change the area by {share:.0e} of itself; save the file with more digits to avoid that"
            ));
        } else if share > 0.0 {
            self.changed(what);
        }
    }
}

/// How the user wants a file read.
#[derive(Clone, Copy, Default)]
pub(crate) struct Choices<'a> {
    /// Whether points mean a smooth curve.
    pub smooth: bool,
    /// The layers of a DXF or the physical groups of a mesh that count, or none for all. In a zip, a shapefile.
    pub layers: &'a [String],
}

impl<'a> Choices<'a> {
    pub(super) fn reading(self) -> Reading<'a> {
        Reading { smooth: self.smooth, layers: self.layers, ..Reading::default() }
    }

    pub fn refuse_layers(self) -> Result<()> {
        ensure!(
            self.layers.is_empty(),
            Invalid,
            "only a DXF, a Gmsh mesh and a zip of shapefiles have layers; name none"
        );
        Ok(())
    }
}

#[derive(Default)]
pub(super) struct Reading<'a> {
    pub smooth: bool,
    pub layers: &'a [String],
    /// Whether each face of a line drawing is a shape of its own.
    pub wants_faces: bool,
    pub remarks: Remarks,
    pub vertices: usize,
}

impl Reading<'_> {
    /// Counts vertices, before they are stored.
    pub fn count(&mut self, vertices: usize) -> Result<()> {
        self.vertices += vertices;
        check_vertices(self.vertices)
    }
}

pub(crate) fn check_vertices(count: usize) -> Result<()> {
    ensure!(
        count <= MAX_VERTICES,
        Limit,
        "the outline has more than the limit of {MAX_VERTICES} vertices; simplify it"
    );
    Ok(())
}

/// The start of a line, for a message.
pub(super) fn excerpt(line: &str) -> String {
    line.trim().chars().take(60).map(|c| if c.is_control() { ' ' } else { c }).collect()
}
