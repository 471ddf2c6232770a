//! The names of a table's columns, and what they say each column is.

use super::fields::{COMMENT_MARKS, fields, number};
use crate::Result;
use crate::error::Setting;
use crate::input::reading::{HEADER_KEY, excerpt};
use crate::numeric::suggestion;

pub(in crate::input) const LONGITUDES: [&str; 4] = ["lon", "long", "lng", "longitude"];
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
const RINGS: [&str; 3] = ["ring", "hole", "subgroup"];
/// Columns that would bend an edge or lift a vertex.
const SHAPING: [&str; 8] = ["z", "r", "radius", "bulge", "fillet", "curvature", "upper", "lower"];

/// How the name of a second curve's coordinate goes on after its axis.
const SIDES: [&str; 8] = ["up", "low", "top", "bot", "min", "max", "in", "out"];

/// The name of a column.
#[derive(Clone, Debug)]
pub(super) struct Name {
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

    fn is_axis(&self) -> bool {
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

/// The names on `line`, if it can be the header of rows that have `width` fields, of which at least
/// `least` need a name.
pub(super) fn names(line: &str, separator: char, width: usize, least: usize) -> Option<Vec<Name>> {
    let line = line.trim_start_matches(|c| COMMENT_MARKS.contains(&c) || c == '/');
    let is_unit = |field: &str| separator == ' ' && field.starts_with(['(', '[']);
    let separator = if separator == ' ' && line.contains(',') { ',' } else { separator };
    let cells = fields(line, separator).filter(|field| !is_unit(field));
    let names: Vec<Name> = cells.take(2 * width + 256).map(|text| Name::new(&text)).collect();
    // With spaces, any title of as many words would pass, so a known name is required.
    let is_plausible = names.iter().any(Name::is_axis)
        || (separator != ' ' && names.iter().any(|name| !name.key().is_empty()));
    let fits = names.len() >= least && (separator != ' ' || names.len() == width);
    (is_plausible && fits && names.iter().all(|name| number(&name.text).is_none())).then_some(names)
}

/// The place of `wanted` among `names`, in any case.
pub(in crate::input) fn column_named(names: &[impl AsRef<str>], wanted: &str) -> Result<usize> {
    let names = || names.iter().map(AsRef::as_ref);
    ensure!(
        names().any(|name| !name.is_empty()),
        File as UnknownName,
        "there is no header line to name a column `{wanted}`; add one, or use {} = \"{HEADER_KEY}\" for the numbers after `>`",
        Setting::PerBody
    );
    let exact = names().position(|name| name == wanted);
    exact.or_else(|| names().position(|name| name.eq_ignore_ascii_case(wanted))).ok_or_else(|| {
        error!(
            File as UnknownName,
            "there is no column `{wanted}`; {}",
            suggestion(wanted, names().map(excerpt))
        )
    })
}
