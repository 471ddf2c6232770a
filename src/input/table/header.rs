//! The names of a table's columns, and what they say each column is.

use super::fields::{COMMENT_MARKS, MAX_FIELDS, fields};
use crate::input::reading::ID_NAMES;

pub(super) const LONGITUDES: [&str; 4] = ["lon", "long", "lng", "longitude"];
/// Names of the two coordinates, in order of preference.
pub(super) const AXES: [(&[&str], &[&str]); 6] = [
    (&["x"], &["y"]),
    (&LONGITUDES, &["lat", "latitude"]),
    (&["east", "easting"], &["north", "northing"]),
    (&["re", "real"], &["im", "imag"]),
    (&["x", "r"], &["z", "depth"]),
    (&["y"], &["z"]),
];
const INDICES: [&str; 12] =
    ["", "id", "i", "n", "no", "nr", "index", "point", "node", "vertex", "station", "unnamed"];
const ANGLES: [&str; 4] = ["theta", "phi", "angle", "θ"];
/// Columns that say which part a row belongs to, and which ring of that part.
const PARTS: [&str; 13] = [
    "group", "loop", "part", "polygon", "poly", "body", "shape", "contour", "piece", "fid",
    "feature", "object", "island",
];
/// Columns that name the shapes of a file, but may also name stretches of one outline.
const KEYS: [&str; 6] = ["name", "cell", "element", "zone", "region", "district"];
const RINGS: [&str; 3] = ["ring", "hole", "subgroup"];
/// Columns that would bend an edge or lift a vertex.
const SHAPING: [&str; 8] = ["z", "r", "radius", "bulge", "fillet", "curvature", "upper", "lower"];

/// How the name of a second curve's coordinate goes on after its axis.
const SIDES: [&str; 8] = ["up", "low", "top", "bot", "min", "max", "in", "out"];

/// The name of a column.
#[derive(Clone, Debug)]
pub(in crate::input) struct Name {
    pub text: String,
    /// Its runs of letters, in lower case. There is at least one, which may be empty.
    words: Vec<String>,
}

impl Name {
    fn new(text: &str) -> Self {
        let words = text.split(|c: char| !c.is_alphabetic()).map(str::to_lowercase).collect();
        Self { text: text.into(), words }
    }

    /// The word that says most: an axis, as in `point_x`, or else the first.
    pub fn key(&self) -> &str {
        let axis = self.words.iter().take(2).find(|word| ["x", "y", "z"].contains(&word.as_str()));
        axis.unwrap_or(&self.words[0])
    }

    fn has(&self, words: &[&str]) -> bool {
        self.words.iter().any(|word| words.contains(&word.as_str()))
    }

    pub fn is_axis(&self) -> bool {
        AXES.iter().any(|(x, y)| x.contains(&self.key()) || y.contains(&self.key()))
    }

    pub fn is_index(&self) -> bool {
        INDICES.contains(&self.key())
    }

    pub fn is_angle(&self) -> bool {
        ANGLES.contains(&self.key())
    }

    pub fn is_part(&self) -> bool {
        self.has(&PARTS) || self.text.eq_ignore_ascii_case("id")
    }

    /// Whether it may name the shapes of a file.
    pub fn is_key(&self) -> bool {
        !self.is_ring() && (self.is_part() || KEYS.contains(&self.key()))
    }

    pub fn is_ring(&self) -> bool {
        self.has(&RINGS)
    }

    /// Whether the column may hold more of the outline, as `yl` does.
    pub fn is_shaping(&self) -> bool {
        let key = self.key();
        let is_side =
            |rest: &str| rest.len() <= 2 || SIDES.iter().any(|side| rest.starts_with(side));
        self.has(&SHAPING) || key.strip_prefix(['x', 'y', 'z']).is_some_and(is_side)
    }
}

/// The names on one line of a table. There are none if it has no such line.
#[derive(Clone, Debug, Default)]
pub(in crate::input) struct Header {
    pub names: Vec<Name>,
}

impl Header {
    /// That on a `line`, which may be a comment. Between spaces, a unit in brackets is no name.
    pub fn on(line: &str, separator: char) -> Self {
        let line = line.trim_start_matches(|c| COMMENT_MARKS.contains(&c) || c == '/');
        let is_unit = |field: &str| separator == ' ' && field.starts_with(['(', '[']);
        let separator = if separator == ' ' && line.contains(',') { ',' } else { separator };
        let cells = fields(line, separator).filter(|field| !is_unit(field)).take(MAX_FIELDS);
        Self { names: cells.map(|text| Name::new(&text)).collect() }
    }

    /// The place of the name `wanted`, in any case.
    pub fn column(&self, wanted: &str) -> Option<usize> {
        let names = || self.names.iter().map(|name| name.text.as_str());
        let exact = names().position(|name| name == wanted);
        exact.or_else(|| names().position(|name| name.eq_ignore_ascii_case(wanted)))
    }

    /// The columns that hold a row's id, in order of preference.
    pub fn id_columns(&self) -> impl Iterator<Item = usize> {
        ID_NAMES.iter().filter_map(|name| self.column(name))
    }

    pub fn texts(&self) -> Vec<String> {
        self.names.iter().map(|name| name.text.clone()).collect()
    }

    /// That with these names, as a format with columns of its own gives them.
    pub fn of<'a>(names: impl Iterator<Item = &'a str>) -> Self {
        Self { names: names.map(Name::new).collect() }
    }
}
