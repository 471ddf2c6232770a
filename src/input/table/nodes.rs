//! A rule as a table of nodes and weights, ours or another program's.
//!
//! Titles, a header and a row of units may come first. No later row is skipped, since a certificate must be for the rule that was meant.

use super::fields::{DELIMITERS, content, fields, is_numberlike, may_be_grouped, number, records};
use crate::input::reading::excerpt;
use crate::numeric::ZERO;
use crate::{Complex64, Derivative, Result, Rule};
use std::borrow::Cow;
use std::ops::Range;

/// Rows that are read. A certificate takes far fewer.
const MAX_ROWS: usize = 100_000;
const COLUMNS: &str =
    "give the columns x, y and weight, then the weight's imaginary part if it has one";

#[derive(Default)]
pub(crate) struct NodeTable {
    pub nodes: Vec<Complex64>,
    pub weights: Vec<Complex64>,
    pub derivatives: Vec<Derivative>,
}

impl NodeTable {
    pub fn parse(text: &str) -> Result<Self> {
        let rows = records(text).map(|(index, record)| (index + 1, content(record)));
        let rows: Vec<_> = rows.filter(|(_, row)| !row.is_empty()).take(2 * MAX_ROWS).collect();
        ensure!(!rows.is_empty(), File, "it is empty; {COLUMNS}");
        let separator = separator(&rows);
        let cells = |row| cells(row, separator);
        let is_data = |row| {
            let cells = cells(row);
            2 * cells.iter().filter(|cell| is_numberlike(cell)).count() >= cells.len().max(1)
        };
        let first = rows.iter().position(|&(_, row)| is_data(row));
        let first = first.ok_or_else(|| error!(File, "it has no nodes; {COLUMNS}"))?;
        // An earlier line with as many cells, and a number among them, is a damaged row and no title.
        let first_width = cells(rows[first].1).len();
        let is_damaged = |row| {
            let cells = cells(row);
            cells.len() == first_width && cells.iter().any(|cell| number(cell).is_some())
        };
        let start = rows[..first].iter().position(|&(_, row)| is_damaged(row));
        let (preamble, rows) = rows.split_at(start.unwrap_or(first));
        let lowered = |row| cells(row).iter().map(|name| name.to_lowercase()).collect();
        let preamble: Vec<Vec<String>> = preamble.iter().map(|&(_, row)| lowered(row)).collect();
        let (columns, width) = columns(&preamble, cells(rows[0].1).len())?;

        let mut table = Self::default();
        for &(line, row) in rows {
            let cells = cells(row);
            let read = |column: &Option<usize>| match column {
                Some(k) => cells
                    .get(*k)
                    .filter(|cell| !may_be_grouped(cell, separator))
                    .and_then(|cell| number(cell)),
                None => Some(0.0),
            };
            let ([Some(x), Some(y), Some(re), Some(im), Some(order)], true) =
                (columns.each_ref().map(read), cells.len() <= width)
            else {
                return Err(error!(
                    File,
                    line line,
                    "`{}` is not a row of numbers like the others; mend it, or start it with #",
                    excerpt(row)
                ));
            };
            table
                .push(Complex64::new(x, y), Complex64::new(re, im), order)
                .map_err(|cause| cause.on_line(line))?;
        }
        Ok(table)
    }

    fn push(&mut self, node: Complex64, weight: Complex64, derivative: f64) -> Result<()> {
        ensure!(
            self.nodes.len() < MAX_ROWS,
            Limit,
            "there are over {MAX_ROWS} nodes; use a smaller rule"
        );
        let order = derivative as u32;
        ensure!(
            f64::from(order) == derivative && order <= Rule::MAX_ORDER,
            File,
            "the order of a derivative must be a whole number from 0 to {}",
            Rule::MAX_ORDER
        );
        if order > 0 {
            self.derivatives.push(Derivative { node: self.nodes.len(), order, weight });
        }
        self.nodes.push(node);
        self.weights.push(if order > 0 { ZERO } else { weight });
        Ok(())
    }
}

/// The columns of x, y, the weight's two parts and the order of the derivative. An absent one is 0.
type Columns = [Option<usize>; 5];

/// The cells of a row, without empty ones at its end.
fn cells(row: &str, separator: char) -> Vec<Cow<'_, str>> {
    let mut cells: Vec<_> = fields(row, separator).collect();
    cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
    cells
}

/// The separator that makes three numbers of some row, or else two. A semicolon goes before a comma.
fn separator(rows: &[(usize, &str)]) -> char {
    const SAMPLE: usize = 100;
    let yields = |separator: char, count: usize| {
        let numbers = |row| fields(row, separator).filter(|cell| number(cell).is_some()).count();
        rows.iter().take(SAMPLE).any(|&(_, row)| numbers(row) >= count)
    };
    let yielding = |count| DELIMITERS.into_iter().chain([' ']).find(|&one| yields(one, count));
    yielding(3).or(yielding(2)).unwrap_or(' ')
}

/// The columns and their number, for a first row of this `width` under the lines of a `preamble`.
fn columns(preamble: &[Vec<String>], width: usize) -> Result<(Columns, usize)> {
    if let Some(named) = preamble.iter().find_map(|names| Some((by_name(names)?, names.len()))) {
        return Ok(named);
    }
    let candidates = || preamble.iter().filter(|names| names.len() == width);
    let header =
        candidates().find(|names| names.iter().any(|name| is_weight(name))).or(candidates().next());
    Ok((header.map_or_else(|| by_position(0..width), |names| in_order(names))?, width))
}

fn is_weight(name: &str) -> bool {
    name.starts_with('w')
        || ["weight", "(w)", "_w", "lambda", "λ"].iter().any(|word| name.contains(word))
}

/// The columns, if their names leave no doubt. Any others are then remarks.
fn by_name(names: &[String]) -> Option<Columns> {
    let named = |known: &[&str]| names.iter().position(|name| known.contains(&name.as_str()));
    let weights = (0..names.len()).filter(|&k| is_weight(&names[k]));
    let (imaginary, real): (Vec<_>, Vec<_>) = weights.partition(|&k| names[k].contains("im"));
    let columns = [
        Some(named(&["x", "node_re", "node_x", "re", "real"])?),
        Some(named(&["y", "node_im", "node_y", "im", "imag"])?),
        real.first().copied(),
        imaginary.first().copied(),
        named(&["derivative", "order"]),
    ];
    let mut remarks = (0..names.len()).filter(|&k| !columns.contains(&Some(k))).map(|k| &names[k]);
    let may_matter = |name: &String| is_weight(name) || name.starts_with("im") || name == "z";
    (real.len() == 1 && !remarks.any(may_matter)).then_some(columns)
}

/// The columns under a header of other names, unless that shows them to be in another order.
fn in_order(names: &[String]) -> Result<Columns> {
    // pandas and R put the row's number first, under no name.
    let first = usize::from(names.first().is_some_and(String::is_empty));
    let columns = by_position(first..names.len())?;
    let (node, weight) = names[first..].split_at(2);
    let weights = names.iter().filter(|name| is_weight(name)).count();
    ensure!(
        !node.iter().any(|name| is_weight(name))
            && (weights == 0 || weights == weight.len())
            && !["y", "id", "index"].contains(&node[0].as_str()),
        File,
        "its header `{}` is not understood; {COLUMNS}",
        excerpt(&names.join(", "))
    );
    Ok(columns)
}

fn by_position(mut columns: Range<usize>) -> Result<Columns> {
    let count = columns.len();
    ensure!(
        (3..=4).contains(&count),
        File,
        "a rule has 3 or 4 columns, and the first line has {count}; {COLUMNS}"
    );
    Ok(std::array::from_fn(|_| columns.next()))
}
