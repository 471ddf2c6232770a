//! From the loops of a table to shapes: which are holes, and which belong to one body.

use super::block::{Opening, Role, Row};
use super::fields::{Factors, fields};
use super::layout::Layout;
use crate::Result;
use crate::error::Setting;
use crate::geometry::bounds;
use crate::input::drawing::{Body, FillRule, Ring, Shape};
use crate::input::reading::{HEADER_KEY, Remarks};

/// One loop, with what the file says of it.
pub(super) struct Listed<'a> {
    pub rows: Vec<Row<'a>>,
    /// `None` for a later loop of its section.
    pub opening: Option<Opening>,
    pub role: Option<Role>,
    /// The line that opens its section.
    pub line: usize,
}

impl Listed<'_> {
    fn ring(&self) -> Ring {
        Ring::Points(self.rows.iter().map(|row| row.point).collect())
    }
}

/// For each loop, the loop whose hole it is marked as: the last before it that is large enough.
fn owners(loops: &[Listed]) -> Result<Vec<Option<usize>>> {
    let boxes: Vec<_> =
        loops.iter().map(|one| bounds(one.rows.iter().map(|row| row.point))).collect();
    let is_hole = |k: usize| loops[k].role == Some(Role::Hole);
    let owner = |hole: usize| {
        let (a, b) = boxes[hole];
        let holds = |&k: &usize| {
            let (low, high) = boxes[k];
            !is_hole(k) && low.re <= a.re && low.im <= a.im && b.re <= high.re && b.im <= high.im
        };
        (0..hole).rev().chain(hole..loops.len()).find(holds).ok_or_else(|| {
            error!(
                File,
                line loops[hole].line,
                "the segment is marked as a hole, but lies within no other; mend it, or remove the mark"
            )
        })
    };
    (0..loops.len()).map(|k| is_hole(k).then(|| owner(k)).transpose()).collect()
}

/// The shapes of one domain. Unless GMT's marks say otherwise, a loop within another is a hole.
pub(super) fn domain(loops: &[Listed]) -> Result<Vec<Shape>> {
    if loops.iter().all(|one| one.role.is_none()) {
        return Ok(vec![Shape::new(loops.iter().map(Listed::ring).collect(), FillRule::Nested)]);
    }
    let mut rings: Vec<Vec<Ring>> = loops.iter().map(|one| vec![one.ring()]).collect();
    for (hole, owner) in owners(loops)?.into_iter().enumerate() {
        if let Some(owner) = owner {
            let moved = std::mem::take(&mut rings[hole]);
            rings[owner].extend(moved);
        }
    }
    let parts = rings.into_iter().filter(|rings| !rings.is_empty());
    Ok(parts.map(|rings| Shape::new(rings, FillRule::ShellAndHoles)).collect())
}

/// A shape for each body. Its number is in the column `factor`, or else in its header.
pub(super) fn bodies(
    loops: &[Listed],
    layout: &Layout,
    factor: Option<usize>,
    remarks: &mut Remarks,
) -> Result<Vec<Shape>> {
    let owners = owners(loops)?;
    let mut factors = Factors::new(layout.separator, layout.decimal_comma);
    let mut shapes: Vec<Shape> = vec![];
    let mut shape_of = vec![0; loops.len()];
    for (k, one) in loops.iter().enumerate().filter(|&(k, _)| owners[k].is_none()) {
        let continues = match one.opening {
            None => factor.is_none(),
            Some(opening) => opening == Opening::Ring,
        };
        match shapes.last_mut().filter(|_| continues) {
            Some(shape) => shape.rings.push(one.ring()),
            None => {
                let value = factor.map_or_else(
                    || in_header(one),
                    |column| in_column(one, layout, column, &mut factors),
                )?;
                let is_unnamed = factor.is_some() && one.opening != Some(Opening::Part);
                if is_unnamed
                    && shapes
                        .last()
                        .and_then(|shape| shape.body)
                        .is_some_and(|body| body.factor == value)
                {
                    remarks.warn(format!(
                        "the loop on line {} is a body of its own, though its number is that of the one before; if it is a hole, add columns `body` and `ring`",
                        one.rows[0].line
                    ));
                }
                let body = Some(Body { number: shapes.len(), factor: value });
                shapes.push(Shape { body, ..Shape::new(vec![one.ring()], FillRule::Nested) });
            }
        }
        shape_of[k] = shapes.len() - 1;
    }
    for (one, owner) in loops.iter().zip(owners) {
        if let Some(owner) = owner {
            let shape = &mut shapes[shape_of[owner]];
            shape.rule = FillRule::ShellAndHoles;
            shape.rings.push(one.ring());
        }
    }
    Ok(shapes)
}

pub(super) fn in_header(one: &Listed) -> Result<f64> {
    match one.opening {
        Some(Opening::Header(Some(value))) => Ok(value),
        _ => Err(error!(
            File,
            line one.line.max(1),
            "{key} = \"{HEADER_KEY}\" needs a number before each body, as in `> 300`, and this one has none",
            key = Setting::PerBody
        )),
    }
}

fn in_column(one: &Listed, layout: &Layout, column: usize, factors: &mut Factors) -> Result<f64> {
    let row = &one.rows[0];
    let cell = fields(row.text, layout.separator).nth(column).unwrap_or_default();
    factors.read(&cell).map_err(|cause| cause.in_part_of_line(layout.title(column), row.line))
}
