//! From the loops of a table to the rows of the stream: which loops are holes, and which belong to one shape.

use super::block::{Opening, PointRow, Section, SegmentRole};
use super::dialect::Numbers;
use super::layout::Layout;
use super::{groups, loops, totals};
use crate::error::Setting;
use crate::geometry::bounds;
use crate::input::drawing::{DrawnRing, FillRule, Shape};
use crate::input::geometry::Geometry;
use crate::input::reading::{HEADER_KEY, Remarks};
use crate::input::stream::{Attributes, Stream, View};
use crate::{Complex64, Result};

/// GMT takes a density under this for grams per cubic centimetre.
const GRAMS_BELOW: f64 = 10.0;

/// Makes shapes of a table's sections.
pub(super) struct Assembler<'a> {
    layout: &'a Layout,
    /// Whether a column names the shapes.
    is_keyed: bool,
    /// The column of each body's number.
    body_column: Option<usize>,
    /// Whether GMT's marks say which loops are holes. If not, any loop within another is one.
    is_marked: bool,
    numbers: Numbers,
    /// Of the headers' numbers that were used, whether some are under [`GRAMS_BELOW`], and whether some are not.
    header_sizes: [bool; 2],
}

type BoundingBox = (Complex64, Complex64);

fn extent(one: &Section) -> BoundingBox {
    bounds(one.rows.iter().map(|row| row.point))
}

fn holds((low, high): BoundingBox, (from, to): BoundingBox) -> bool {
    low.re <= from.re && low.im <= from.im && to.re <= high.re && to.im <= high.im
}

fn ring(one: &Section) -> DrawnRing {
    DrawnRing::Points(one.rows.iter().map(|row| row.point).collect())
}

impl<'a> Assembler<'a> {
    pub fn new(layout: &'a Layout, is_keyed: bool, body_column: Option<usize>) -> Self {
        let numbers = Numbers::new(layout.separator, layout.decimal_comma);
        Self { layout, is_keyed, body_column, is_marked: false, numbers, header_sizes: [false; 2] }
    }

    /// Adds the shapes of some `sections`, which end where a shape does.
    pub fn add(&mut self, sections: Vec<Section>, stream: &mut Stream) -> Result<()> {
        self.is_marked |= sections.iter().any(|section| section.role.is_some());
        let mut loops: Vec<Section> = vec![];
        for section in sections {
            self.split(section, &mut loops);
        }
        if self.is_marked {
            put_holes_after_owners(&mut loops);
        }
        if self.body_column.is_some() && !self.is_keyed {
            self.check_nested_bodies(&loops, &mut stream.account.remarks);
        }
        let goes_on = |_: &Section, next: &Section| next.is_hole() || !next.starts_shape;
        for shape in loops.chunk_by(goes_on) {
            let is_marked = self.is_marked;
            stream.add(&mut Listed { loops: shape, assembler: self }, |remarks| {
                geometry(shape, is_marked, remarks)
            })?;
        }
        Ok(())
    }

    /// Appends the loops of a `section`, each as a section of its own. If it is damaged, it stays whole.
    fn split<'t>(&self, mut section: Section<'t>, loops: &mut Vec<Section<'t>>) {
        let (rows, mut remarks) = (std::mem::take(&mut section.rows), Remarks::default());
        let found = match section.fault.is_none() && !rows.is_empty() {
            true => self.loops_among(rows, &section, &mut remarks),
            false => Ok(vec![(section.opening, rows)]),
        };
        let mut found = found
            .unwrap_or_else(|fault| {
                section.fault = Some(Box::new(fault));
                vec![]
            })
            .into_iter();
        let (role, first) = (section.role, found.next().map(|(_, rows)| rows).unwrap_or_default());
        let has_remarks = !(remarks.notes.is_empty() && remarks.warnings.is_empty());
        loops.push(Section {
            rows: first,
            remarks: has_remarks.then(|| Box::new(remarks)),
            ..section
        });
        for (opening, rows) in found {
            let is_new = opening == Opening::Part
                || (opening == Opening::Return && self.body_column.is_some());
            let starts_shape = is_new && !self.is_keyed;
            loops.push(Section { role, starts_shape, ..Section::with_rows(opening, rows) });
        }
    }

    fn loops_among<'t>(
        &self,
        mut rows: Vec<PointRow<'t>>,
        section: &Section,
        remarks: &mut Remarks,
    ) -> Result<Vec<(Opening, Vec<PointRow<'t>>)>> {
        totals::settle(&mut rows, self.layout, remarks)?;
        section.check_count(&rows)?;
        let mut found = vec![];
        for (opening, part) in groups::split(rows, section.opening, self.layout, remarks)? {
            let may_have_title = opening == Opening::Plain && !self.is_keyed;
            let openings = [opening].into_iter().chain(std::iter::repeat(Opening::Return));
            found.extend(openings.zip(loops::loops(part, may_have_title, remarks)?));
        }
        Ok(found)
    }

    /// Warns of a body that lies within the one before it and has the same number, since it may be meant as a hole.
    fn check_nested_bodies(&self, loops: &[Section], remarks: &mut Remarks) {
        let number = |one: &Section| {
            let row = one.rows.first()?;
            self.layout.cell(row.text, self.body_column?).map(String::from)
        };
        for pair in loops.windows(2).filter(|pair| pair[1].starts_shape && !pair[1].is_hole()) {
            if !pair[1].rows.is_empty()
                && holds(extent(&pair[0]), extent(&pair[1]))
                && number(&pair[0]) == number(&pair[1])
            {
                return remarks.warn(format!(
                    "the loop on line {} is a body of its own, though its number is that of the one before; if it is a hole, add columns `body` and `ring`",
                    pair[1].rows[0].line
                ));
            }
        }
    }

    pub fn finish(self, stream: &mut Stream) {
        let [has_small, has_large] = self.header_sizes;
        if has_small && stream.view != View::Domain {
            let remedy = match has_large {
                true => "write all in one unit",
                false => "if they are such densities, multiply the result by 1000",
            };
            stream.account.remarks.warn(format!(
                "the headers' numbers are used as written, though GMT takes a density under {GRAMS_BELOW} for g/cm³; {remedy}"
            ));
        }
    }
}

/// Moves each loop that is marked as a hole to its owner: the last loop before it that is large enough, or else the next.
fn put_holes_after_owners(loops: &mut Vec<Section>) {
    /// Most loops that a hole may be away from its owner, on either side.
    const REACH: usize = 10_000;
    let extents: Vec<Option<BoundingBox>> =
        loops.iter().map(|one| (!one.is_hole()).then(|| extent(one))).collect();
    let mut placed: Vec<((usize, bool), Section)> = vec![];
    for (k, mut one) in std::mem::take(loops).into_iter().enumerate() {
        let mut owner = k;
        if one.is_hole() {
            let mut others = (0..k).rev().take(REACH).chain((k..extents.len()).take(REACH));
            let own = extent(&one);
            match others.find(|&other| extents[other].is_some_and(|around| holds(around, own))) {
                Some(other) => owner = other,
                None => one.fail(error!(File, line one.line, "the segment is marked as a hole, but lies within no other; mend it, or remove the mark")),
            }
        }
        placed.push(((owner, one.is_hole()), one));
    }
    placed.sort_by_key(|(place, _)| *place);
    loops.extend(placed.into_iter().map(|(_, one)| one));
}

/// The geometry of the `loops` of one shape.
fn geometry(loops: &[Section], is_marked: bool, remarks: &mut Remarks) -> Result<Geometry> {
    let mut geometry = Geometry::default();
    for one in loops {
        one.fault.iter().try_for_each(|fault| Err(crate::Error::clone(fault)))?;
        one.remarks.iter().for_each(|own| remarks.append(Remarks::clone(own)));
        if let [first, ..] = one.rows[..]
            && one.rows.len() < 3
        {
            let fault = error!(File, line first.line, "the loop that starts here has fewer than three points");
            if !matches!(one.opening, Opening::Header(_)) {
                return Err(fault);
            }
            remarks.warn(format!(
                "{fault}, and is ignored; if it is part of an outline, list that in one segment"
            ));
        } else if one.rows.is_empty() {
        } else if !is_marked {
            geometry.loops.push(ring(one));
        } else if let Some(owner) = geometry.shapes.last_mut().filter(|_| one.is_hole()) {
            owner.rings.push(ring(one));
        } else {
            geometry.shapes.push(Shape::new(vec![ring(one)], FillRule::ShellAndHoles));
        }
    }
    Ok(geometry)
}

/// The loops of one shape, with what the table says of it.
struct Listed<'s, 'a> {
    loops: &'s [Section<'s>],
    assembler: &'s mut Assembler<'a>,
}

impl Listed<'_, '_> {
    fn in_header(&mut self) -> Result<f64> {
        let Section { opening: Opening::Header(Some(value)), .. } = self.loops[0] else {
            return Err(error!(
                File,
                line self.loops[0].line.max(1),
                "{} = \"{HEADER_KEY}\" needs a number before each body, as in `> 300`, and this one has none",
                Setting::PerBody
            ));
        };
        self.assembler.header_sizes[usize::from(value.abs() >= GRAMS_BELOW)] |= value != 0.0;
        Ok(value)
    }

    fn in_column(&mut self, column: usize) -> Result<f64> {
        let layout = self.assembler.layout;
        let rows = self
            .loops
            .iter()
            .filter(|one| one.role != Some(SegmentRole::Hole))
            .flat_map(|one| &one.rows);
        let mut cells = rows.filter_map(|row| Some((row.line, layout.cell(row.text, column)?)));
        let (line, first) = cells.next().unwrap_or((self.loops[0].line.max(1), "".into()));
        if let Some((line, _)) = cells.find(|(_, other)| *other != first) {
            return Err(
                error!(File, line line, "{} changes within a shape; name the shapes in a column `id`", layout.title(column)),
            );
        }
        self.assembler
            .numbers
            .read(&first)
            .map_err(|cause| cause.in_part_of_line(layout.title(column), line))
    }
}

impl Attributes for Listed<'_, '_> {
    fn id(&mut self) -> Option<String> {
        self.loops[0].id.clone()
    }

    fn number(&mut self, name: &str) -> Option<Result<f64>> {
        match self.assembler.layout.property(name) {
            Some(column) => Some(self.in_column(column)),
            None => (name == HEADER_KEY).then(|| self.in_header()),
        }
    }

    fn names(&self) -> Vec<String> {
        let layout = self.assembler.layout;
        let names = layout.other_columns().filter_map(|column| layout.header.names.get(column));
        names.map(|name| name.text.clone()).collect()
    }
}
