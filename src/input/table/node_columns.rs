//! What the columns of a table of nodes hold. A column is known by its whole name.

use super::header::Header;
use crate::Result;
use crate::input::reading::excerpt;

pub(super) const REMEDY: &str =
    "give the columns x, y and weight, then the weight's imaginary part if it has one";

#[derive(Clone, Copy, Debug, PartialEq)]
enum ColumnRole {
    X,
    Y,
    /// The real part of the weight with this number, counted from 0.
    Real(usize),
    Imaginary(usize),
    Order,
    /// It belongs to a rule, but to none that we can read: a third coordinate, or the imaginary part of something.
    Foreign,
}

/// What the columns are without a header, and how a warning speaks of them.
const BY_POSITION: [(ColumnRole, &str); 4] = [
    (ColumnRole::X, "x"),
    (ColumnRole::Y, "y"),
    (ColumnRole::Real(0), "the weight"),
    (ColumnRole::Imaginary(0), "the weight's imaginary part"),
];

/// The role of a column with this `name`, in which capitals and punctuation do not matter.
fn role(name: &str) -> Option<ColumnRole> {
    let name = name.to_lowercase();
    let words: Vec<&str> =
        name.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let is_weight = |word: &str| ["w", "weight", "weights", "lambda", "λ"].contains(&word);
    let is_node = |word: &str| ["z", "node", "nodes"].contains(&word);
    let number = |word: &str| match word.strip_prefix("weight").map(str::parse::<usize>) {
        Some(Ok(number)) => number.checked_sub(1),
        _ => is_weight(word).then_some(0),
    };
    match words[..] {
        ["x"] | ["re" | "real"] => Some(ColumnRole::X),
        ["y"] | ["im" | "imag"] => Some(ColumnRole::Y),
        ["derivative" | "order"] => Some(ColumnRole::Order),
        ["z"] => Some(ColumnRole::Foreign),
        [word] => is_weight(word).then_some(ColumnRole::Real(0)),
        [word, "x" | "re" | "real"] | ["re" | "real", word] if is_node(word) => Some(ColumnRole::X),
        [word, "y" | "im" | "imag"] | ["im" | "imag", word] if is_node(word) => Some(ColumnRole::Y),
        [word, "re" | "real"] | ["re" | "real", word] => number(word).map(ColumnRole::Real),
        [word, "im" | "imag"] | ["im" | "imag", word] => number(word).map(ColumnRole::Imaginary),
        _ => None,
    }
}

/// The places of the columns.
pub(super) struct Columns {
    pub node: [usize; 2],
    /// The real and the imaginary part of each weight.
    pub weights: Vec<(usize, Option<usize>)>,
    pub order: Option<usize>,
    /// The most cells that a row may have.
    pub width: usize,
    /// What was made of the names that are not known.
    pub warning: Option<String>,
}

impl Columns {
    /// For a first row of this `width`, under the lines of a `preamble`.
    pub fn new(preamble: &[Header], width: usize) -> Result<Self> {
        let without_empty_end = |mut names: Vec<String>| {
            names.truncate(
                names.iter().rposition(|name| !name.is_empty()).map_or(0, |last| last + 1),
            );
            names
        };
        let preamble: Vec<_> = preamble.iter().map(Header::texts).map(without_empty_end).collect();
        let known = |names: &&Vec<String>| names.iter().filter_map(|name| role(name)).count();
        // Of lines that know as many names, the first is the header and the next has its units.
        let headers =
            preamble.iter().rev().filter(|names| names.len() == width || known(names) >= 3);
        let Some(names) = headers.max_by_key(known) else { return Self::by_position(0, width) };
        let roles: Vec<_> = names.iter().map(|name| role(name)).collect();
        let not_understood = || {
            error!(File, "its header `{}` is not understood; {REMEDY}", excerpt(&names.join(", ")))
        };
        match Self::by_name(names, &roles) {
            Some(columns) => Ok(columns),
            None => Self::in_order(names, &roles).ok_or_else(not_understood),
        }
    }

    /// The columns, if those that a rule needs are known and no role is left over. Unknown ones are left out.
    fn by_name(names: &[String], roles: &[Option<ColumnRole>]) -> Option<Self> {
        let place = |wanted: ColumnRole| roles.iter().position(|&role| role == Some(wanted));
        let weight =
            |k: usize| Some((place(ColumnRole::Real(k))?, place(ColumnRole::Imaginary(k))));
        let (weights, order): (Vec<_>, _) =
            ((0..).map_while(weight).collect(), place(ColumnRole::Order));
        let parts = weights.iter().flat_map(|&(re, im)| [Some(re), im]);
        let used = 2 + parts.chain([order]).flatten().count();
        // pandas and R put the row's number first, under no name.
        let is_unknown = |&k: &usize| roles[k].is_none() && (k > 0 || !names[0].is_empty());
        let unknown: Vec<_> = (0..names.len())
            .filter(is_unknown)
            .map(|k| format!("`{}`", excerpt(&names[k])))
            .collect();
        let warning = (!unknown.is_empty()).then(|| {
            format!("these columns are not known, and are left out: {}; if one is part of the rule, name it weight_im or derivative", excerpt(&unknown.join(", ")))
        });
        let node = [place(ColumnRole::X)?, place(ColumnRole::Y)?];
        (!weights.is_empty() && used == roles.iter().flatten().count()).then_some(Self {
            node,
            weights,
            order,
            width: names.len(),
            warning,
        })
    }

    /// The columns by their position, unless a known name says otherwise or the first looks like a row's number.
    fn in_order(names: &[String], roles: &[Option<ColumnRole>]) -> Option<Self> {
        let first = usize::from(names.first()?.is_empty());
        let columns = Self::by_position(first, names.len()).ok()?;
        let placed = || names.iter().zip(roles).skip(first).zip(BY_POSITION);
        let agrees =
            placed().all(|((_, role), (wanted, _))| role.is_none_or(|role| role == wanted));
        let is_numbered = ["id", "index"].contains(&names[first].to_lowercase().as_str());
        let unknown = placed().filter(|((_, role), _)| role.is_none());
        let guesses: Vec<_> = unknown
            .map(|((name, _), (_, meaning))| format!("`{}` for {meaning}", excerpt(name)))
            .collect();
        let warning = format!(
            "columns with unknown names are taken in their order: {}; to be sure, name them x, y, weight and weight_im",
            guesses.join(", ")
        );
        (agrees && !is_numbered).then_some(Self { warning: Some(warning), ..columns })
    }

    fn by_position(first: usize, width: usize) -> Result<Self> {
        let count = width - first;
        ensure!(
            (3..=4).contains(&count),
            File,
            "a rule has 3 or 4 columns, and the first line has {count}; {REMEDY}"
        );
        let weights = vec![(first + 2, (count == 4).then_some(first + 3))];
        Ok(Self { node: [first, first + 1], weights, order: None, width, warning: None })
    }
}
