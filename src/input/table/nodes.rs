//! A rule as a table of nodes and weights, ours or another program's.
//!
//! No row is skipped, since a certificate must be for the rule that was meant.

use super::fields::{DELIMITERS, content, fields, may_be_grouped, number, records};
use crate::input::reading::excerpt;
use crate::numeric::ZERO;
use crate::{Complex64, Derivative, Result, Rule};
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
        let mut rows = rows.filter(|(_, row)| !row.is_empty()).peekable();
        let &(_, first) = rows.peek().ok_or_else(|| error!(File, "it is empty; {COLUMNS}"))?;
        let cells_at = |separator| fields(first, separator).filter(|cell| !cell.is_empty()).count();
        let splitting_into = |cells| DELIMITERS.into_iter().find(|&one| cells_at(one) >= cells);
        let separator = splitting_into(3).or(splitting_into(2)).unwrap_or(' ');
        let cells = |row| {
            let mut cells: Vec<_> = fields(row, separator).collect();
            cells.truncate(
                cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1),
            );
            cells
        };
        let names: Vec<String> = cells(first).iter().map(|name| name.to_lowercase()).collect();
        let is_header = names.iter().all(|name| number(name).is_none());
        let columns = if is_header {
            rows.next();
            by_name(&names).map_or_else(|| in_order(&names), Ok)?
        } else {
            by_position(0..names.len())?
        };

        let mut table = Self::default();
        for (line, row) in rows {
            let cells = cells(row);
            let read = |column: &Option<usize>| match column {
                Some(k) => cells
                    .get(*k)
                    .filter(|cell| !may_be_grouped(cell, separator))
                    .and_then(|cell| number(cell)),
                None => Some(0.0),
            };
            let ([Some(x), Some(y), Some(re), Some(im), Some(order)], true) =
                (columns.each_ref().map(read), cells.len() <= names.len())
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
        ensure!(!table.nodes.is_empty(), File, "it has no nodes; {COLUMNS}");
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
        named(&["derivative"]),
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
