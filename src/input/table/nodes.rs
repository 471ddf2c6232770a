//! A rule as a table of nodes and weights, ours or another program's.
//!
//! Titles, a header and a row of units may come first. No later row is skipped, since a certificate must be for the rule that was meant.

use super::dialect::{self, may_be_grouped};
use super::fields::{content, fields, is_numberlike, number, records};
use super::header::Header;
use super::node_columns::{Columns, REMEDY};
use crate::input::reading::excerpt;
use crate::numeric::ZERO;
use crate::{Complex64, Derivative, Result, Rule};
use std::borrow::Cow;

/// Rows that are read, and rows times weights. A certificate takes far fewer rows.
const MAX_ROWS: usize = 100_000;
const MAX_WEIGHTS: usize = 5_000_000;

#[derive(Clone, Default)]
pub(crate) struct NodeTable {
    pub nodes: Vec<Complex64>,
    pub weights: Vec<Complex64>,
    pub derivatives: Vec<Derivative>,
}

impl NodeTable {
    /// A table for each weight, and a warning if the name of a column is not known.
    pub fn parse(text: &str) -> Result<(Vec<Self>, Option<String>)> {
        let rows = records(text).map(|(index, record)| (index + 1, content(record)));
        let rows: Vec<_> = rows.filter(|(_, row)| !row.is_empty()).take(2 * MAX_ROWS).collect();
        ensure!(!rows.is_empty(), File, "it is empty; {REMEDY}");
        let separator = separator(&rows);
        let cells = |row| cells(row, separator);
        let is_data = |row| {
            let cells = cells(row);
            2 * cells.iter().filter(|cell| is_numberlike(cell)).count() >= cells.len().max(1)
        };
        let first = rows.iter().position(|&(_, row)| is_data(row));
        let first = first.ok_or_else(|| error!(File, "it has no nodes; {REMEDY}"))?;
        // An earlier line with as many cells, and a number among them, is a damaged row and no title.
        let first_width = cells(rows[first].1).len();
        let is_damaged = |row| {
            let cells = cells(row);
            cells.len() == first_width && cells.iter().any(|cell| number(cell).is_some())
        };
        let start = rows[..first].iter().position(|&(_, row)| is_damaged(row));
        let (preamble, rows) = rows.split_at(start.unwrap_or(first));
        let preamble: Vec<Header> =
            preamble.iter().map(|&(_, row)| Header::on(row, separator)).collect();
        let columns = Columns::new(&preamble, cells(rows[0].1).len())?;
        ensure!(
            rows.len() * columns.weights.len() <= MAX_WEIGHTS,
            Limit,
            "its nodes times its weights are past the limit of {MAX_WEIGHTS}; certify the weights in groups"
        );

        let mut tables = vec![Self::default(); columns.weights.len()];
        for &(line, row) in rows {
            let cells = cells(row);
            let read = |column: Option<usize>| {
                let Some(k) = column else { return Ok(0.0) };
                let cell = cells.get(k).filter(|cell| {
                    cells.len() <= columns.width && !may_be_grouped(cell, separator)
                });
                cell.and_then(|cell| number(cell)).ok_or_else(|| {
                    error!(
                        File,
                        line line,
                        "`{}` is not a row of numbers like the others; mend it, or start it with #",
                        excerpt(row)
                    )
                })
            };
            let [x, y] = columns.node.map(Some);
            let (node, order) = (Complex64::new(read(x)?, read(y)?), read(columns.order)?);
            for (table, &(re, im)) in tables.iter_mut().zip(&columns.weights) {
                let weight = Complex64::new(read(Some(re))?, read(im)?);
                table.push(node, weight, order).map_err(|cause| cause.on_line(line))?;
            }
        }
        Ok((tables, columns.warning))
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

/// The cells of a row, without empty ones at its end.
fn cells(row: &str, separator: char) -> Vec<Cow<'_, str>> {
    let mut cells: Vec<_> = fields(row, separator).collect();
    cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
    cells
}

/// The separator that makes three numbers of the rows, or else two.
fn separator(rows: &[(usize, &str)]) -> char {
    const SAMPLE: usize = 100;
    let sample: Vec<&str> = rows.iter().take(SAMPLE).map(|&(_, row)| row).collect();
    dialect::separator(&sample, |row, separator| {
        let numbers = fields(row, separator).filter(|cell| number(cell).is_some()).count();
        (numbers >= 2).then_some(usize::from(numbers < 3))
    })
}
