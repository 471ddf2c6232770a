//! ASCII DXF: the curves of model space, with blocks put in their places. Hatches stand in if there are none.

mod entities;
mod groups;
mod hatch;
mod layers;
mod spline;

pub(super) use groups::is_dxf;

use super::doubt::Doubt;
use super::drawing::Shape;
use super::fill;
use super::pen::{Affine, Pen};
use super::reading::{MAX_NESTING, Reading, excerpt};
use super::strokes::{self, Stroke, enclosed};
use crate::geometry::bounds;
use crate::numeric::{arg_largest, rounded};
use crate::{Complex64, Piece, Result};
use groups::DxfRecord;
use layers::Layers;
use std::collections::{BTreeSet, HashMap};

/// Entities that label a drawing, and outline nothing.
const ANNOTATIONS: [&str; 16] = [
    "TEXT",
    "MTEXT",
    "ATTDEF",
    "ATTRIB",
    "DIMENSION",
    "ARC_DIMENSION",
    "LEADER",
    "MLEADER",
    "MULTILEADER",
    "TOLERANCE",
    "POINT",
    "VIEWPORT",
    "XLINE",
    "RAY",
    "ACAD_TABLE",
    "LIGHT",
];
/// Most bytes of entities that are read, counting each insertion of them again.
const MAX_BYTES: usize = 128 << 20;
/// What each entity and insertion costs besides its text.
const OVERHEAD: usize = 64;
/// Curves whose heights differ by this share of the drawing's size are not in one plane.
const LEVEL: f64 = 1e-6;
/// The flag of a block which is in another file.
const EXTERNAL: u32 = 4;
/// Entities on this layer take that of the insertion of their block.
const INHERITED_LAYER: &str = "0";

struct BlockDefinition<'a> {
    start: &'a DxfRecord<'a>,
    entities: &'a [DxfRecord<'a>],
}

/// Where some entities are put.
#[derive(Clone, Copy)]
struct EntityPlacement<'a> {
    transform: Affine,
    layer: &'a str,
    /// Whether the insertion is on a layer that the user chose.
    is_chosen: bool,
    height: f64,
    depth: usize,
}

struct DxfReader<'a, 'r, 'o> {
    blocks: HashMap<String, BlockDefinition<'a>>,
    table: Layers,
    /// The layers that have entities.
    known: BTreeSet<&'a str>,
    strokes: Vec<Stroke>,
    /// The layer of each stroke.
    layers: Vec<&'a str>,
    /// The least and the greatest z of the strokes.
    heights: [f64; 2],
    hatches: Vec<(&'a DxfRecord<'a>, EntityPlacement<'a>)>,
    unread: BTreeSet<&'a str>,
    bytes: usize,
    reading: &'r mut Reading<'o>,
}

/// The records of the sections called `name`.
fn sections<'a>(
    records: &'a [DxfRecord<'a>],
    name: &str,
) -> impl Iterator<Item = &'a [DxfRecord<'a>]> {
    let all = records.split(|record| record.kind == "ENDSEC").filter_map(<[_]>::split_first);
    all.filter(move |(start, _)| start.name() == name).map(|(_, rest)| rest)
}

pub(super) fn read(text: &str, reading: &mut Reading) -> Result<Vec<Shape>> {
    let records = groups::records(text)?;
    let blocks = sections(&records, "BLOCKS")
        .flat_map(|section| section.split(|record| record.kind == "ENDBLK"))
        .filter_map(<[_]>::split_first)
        .map(|(start, entities)| (start.name(), BlockDefinition { start, entities }))
        .collect();
    let mut reader = DxfReader {
        blocks,
        table: Layers::new(sections(&records, "TABLES").flatten()),
        known: BTreeSet::new(),
        layers: vec![],
        strokes: vec![],
        heights: [f64::INFINITY, f64::NEG_INFINITY],
        hatches: vec![],
        unread: BTreeSet::new(),
        bytes: 0,
        reading,
    };
    let top = EntityPlacement {
        transform: Affine::IDENTITY,
        layer: INHERITED_LAYER,
        is_chosen: false,
        height: 0.0,
        depth: 0,
    };
    sections(&records, "ENTITIES").try_for_each(|entities| reader.place(entities, top))?;
    if records.iter().any(|record| record.kind == "SPATIAL_FILTER") {
        reader.reading.remarks.warn("a block is clipped by XCLIP, which is ignored, so all of it counts; explode the block and trim it");
    }
    reader.shapes()
}

fn listed(names: &BTreeSet<&str>) -> String {
    const MOST: usize = 8;
    names.iter().take(MOST).map(|name| excerpt(name)).collect::<Vec<_>>().join(", ")
}

impl<'a> DxfReader<'a, '_, '_> {
    /// What the curves enclose, or else the hatches.
    fn shapes(mut self) -> Result<Vec<Shape>> {
        let is_known =
            |name: &&String| self.known.iter().any(|known| known.eq_ignore_ascii_case(name));
        if let Some(name) = self.reading.layers.iter().find(|name| !is_known(name)) {
            return Err(error!(
                Invalid as UnknownName,
                "nothing is drawn on a layer `{}`; choose from {}",
                excerpt(name),
                listed(&self.known)
            ));
        }
        self.check_heights();
        let mut shapes = enclosed(&self.strokes, self.reading)?;
        let is_one_loop = shapes.iter().map(|shape| shape.rings.len()).sum::<usize>() == 1;
        if shapes.is_empty() {
            shapes = self.hatched()?;
        } else if !is_one_loop && self.reading.layers.is_empty() && !self.reading.wants_faces {
            self.check_layers(&shapes);
        }
        self.unread.extend(self.hatches.first().map(|(hatch, _)| hatch.kind));
        let unread = listed(&self.unread);
        if shapes.is_empty() {
            let others =
                if unread.is_empty() { unread } else { format!(", and {unread} is not read") };
            return Err(error!(
                File,
                "the DXF has no closed outline in model space{others}; draw or explode it into lines, polylines, arcs or splines"
            ));
        }
        if !unread.is_empty() {
            self.reading.remarks.warn(format!("entities of type {unread} are ignored; if they outline area that no curves do, explode them into curves"));
        }
        Ok(shapes)
    }

    /// Warns if the `shapes` come from several layers, since the widest stroke may be a frame that makes the section a hole.
    fn check_layers(&mut self, shapes: &[Shape]) {
        let layers: BTreeSet<&str> = self.layers.iter().copied().collect();
        let width = |stroke: &Stroke| {
            let (low, high) = bounds(stroke.pieces.iter().flat_map(Piece::samples));
            (high - low).norm()
        };
        let widest = arg_largest(self.strokes.iter().map(width)).filter(|_| layers.len() > 1);
        let Some(frame) = widest.map(|(k, _)| self.layers[k]) else { return };
        let others = self.strokes.iter().zip(&self.layers).filter(|&(_, layer)| *layer != frame);
        let others: Vec<Stroke> = others.map(|(stroke, _)| stroke.clone()).collect();
        let doubt = Doubt {
            taken: format!(
                "the curves of the layers {} are taken together, and a loop within another is a hole, though {} may be a frame",
                listed(&layers),
                excerpt(frame)
            ),
            other: "without that layer",
            remedy: "choose the layers of the section, or turn off the others",
        };
        self.reading.remarks.warn(doubt.warning([fill::area(shapes), strokes::area(&others)]));
    }

    /// A shape for each hatch.
    fn hatched(&mut self) -> Result<Vec<Shape>> {
        // The islands of a hatch are its holes, and no faces.
        self.reading.wants_faces = false;
        let mut shapes = vec![];
        for (hatch, placement) in std::mem::take(&mut self.hatches) {
            self.strokes.clear();
            let placement = EntityPlacement { layer: INHERITED_LAYER, ..placement };
            self.draw(std::slice::from_ref(hatch), placement)
                .map_err(|cause| hatch.locate(cause))?;
            shapes.extend(
                enclosed(&self.strokes, self.reading).map_err(|cause| hatch.locate(cause))?,
            );
            self.reading.remarks.note("no curves outline an area, so the hatches are used");
            if hatch::ignores_islands(hatch) {
                self.reading.remarks.warn("a hatch's style for islands is ignored, and each loop within another is a hole; remove the islands that are none");
            }
        }
        self.check_heights();
        Ok(shapes)
    }

    fn check_heights(&mut self) {
        let pieces = self.strokes.iter().flat_map(|stroke| &stroke.pieces);
        let (low, high) = bounds(pieces.flat_map(Piece::samples));
        let [lowest, highest] = self.heights;
        if highest - lowest > LEVEL * (high - low).norm() {
            self.reading.remarks.warn(format!(
                "the curves lie at different heights, from z = {} to {}, and are taken as if in one plane; keep those of one section",
                rounded(lowest, 6),
                rounded(highest, 6)
            ));
        }
    }

    fn spend(&mut self, bytes: usize) -> Result<()> {
        self.bytes += bytes + OVERHEAD;
        ensure!(
            self.bytes <= MAX_BYTES,
            Limit,
            "with its blocks inserted, the DXF is larger than the limit of {} MB; export the section alone",
            MAX_BYTES >> 20
        );
        Ok(())
    }

    fn place(
        &mut self,
        entities: &'a [DxfRecord<'a>],
        placement: EntityPlacement<'a>,
    ) -> Result<()> {
        ensure!(
            placement.depth <= MAX_NESTING,
            Limit,
            "blocks nest deeper than the limit of {MAX_NESTING}, or one inserts itself"
        );
        let belongs =
            |_: &DxfRecord, next: &DxfRecord| ["VERTEX", "ATTRIB", "SEQEND"].contains(&next.kind);
        for parts in entities.chunk_by(belongs) {
            parts.iter().try_for_each(|part| self.spend(part.body.len()))?;
            let record = &parts[0];
            let layer =
                record.text(8).filter(|&own| own != INHERITED_LAYER).unwrap_or(placement.layer);
            self.known.insert(layer);
            let chosen = self.reading.layers;
            let is_chosen =
                placement.is_chosen || chosen.iter().any(|name| name.eq_ignore_ascii_case(layer));
            let placement = EntityPlacement { layer, is_chosen, ..placement };
            if !chosen.is_empty() && !is_chosen && record.kind != "INSERT" {
                continue;
            }
            if ANNOTATIONS.contains(&record.kind) {
                self.reading.remarks.note("text, dimensions and points are ignored");
            } else if let Some(reason) = self.concealment(record, placement) {
                self.reading.remarks.warn(format!("entities {reason} are ignored; show them in model space if they belong to the section"));
            } else if record.kind == "INSERT" {
                self.insert(record, placement)?;
            } else if entities::CURVES.contains(&record.kind) {
                self.draw(parts, placement).map_err(|cause| record.locate(cause))?;
            } else if record.kind == "HATCH" {
                self.hatches.push((record, placement));
            } else {
                self.unread.insert(record.kind);
            }
        }
        Ok(())
    }

    /// Why an entity is not seen in the model, if it is not.
    fn concealment(&self, record: &DxfRecord, placement: EntityPlacement) -> Option<String> {
        if placement.depth == 0 && record.text(67) == Some("1") {
            Some("in paper space".into())
        } else if record.text(60) == Some("1") {
            Some("that are invisible".into())
        } else {
            let is_hidden = self.reading.layers.is_empty() && self.table.is_hidden(placement.layer);
            is_hidden.then(|| format!("on the hidden layer {}", excerpt(placement.layer)))
        }
    }

    fn draw(&mut self, parts: &[DxfRecord], placement: EntityPlacement<'a>) -> Result<()> {
        let record = &parts[0];
        let plane = if entities::has_own_plane(record) {
            entities::plane(record)?
        } else {
            Affine::IDENTITY
        };
        let vertices =
            &parts[1..=parts[1..].iter().take_while(|part| part.kind == "VERTEX").count()];
        let mut pen = Pen::new(placement.transform.after(plane));
        pen.is_dashed = self.table.is_dashed(record, placement.layer);
        match record.kind {
            "HATCH" => hatch::draw(record, &mut pen)?,
            _ => entities::draw(record, vertices, &mut pen)?,
        }
        let height = placement.height + entities::height(record, vertices)?;
        self.heights = [self.heights[0].min(height), self.heights[1].max(height)];
        if parts.iter().any(entities::has_width) {
            self.reading.remarks.warn("the width of polylines is ignored, and their centre lines are read; draw the edges of a band instead");
        }
        self.reading.count(pen.drawn())?;
        self.strokes.extend(pen.finish());
        self.layers.resize(self.strokes.len(), placement.layer);
        Ok(())
    }

    fn insert(&mut self, record: &DxfRecord, placement: EntityPlacement<'a>) -> Result<()> {
        let here = |cause| record.locate(cause);
        let block = self.blocks.get(&record.name()).filter(|block| !block.start.has_flag(EXTERNAL));
        let &BlockDefinition { start, entities } = block.ok_or_else(|| {
            here(error!(
                File,
                "the block `{}` is not in this file; bind it, or explode it",
                excerpt(&record.name())
            ))
        })?;
        self.spend(start.body.len())?;
        let height = placement.height + record.number_or(30, 0.0).map_err(here)?
            - start.number_or(30, 0.0).map_err(here)?;
        for own in insertions(record, start).map_err(here)? {
            self.spend(0)?;
            let transform = placement.transform.after(own);
            self.place(
                entities,
                EntityPlacement { transform, height, depth: placement.depth + 1, ..placement },
            )?;
        }
        Ok(())
    }
}

/// The maps from a block to each of its places in the rows and columns of an `INSERT`.
fn insertions(
    record: &DxfRecord,
    block: &DxfRecord,
) -> Result<impl Iterator<Item = Affine> + use<>> {
    let base = Complex64::new(block.number_or(10, 0.0)?, block.number_or(20, 0.0)?);
    let scaled = Affine::turned([record.number_or(41, 1.0)?, record.number_or(42, 1.0)?], 0.0)
        .after(Affine::shift(-base));
    let turn = Affine::turned([1.0; 2], record.number_or(50, 0.0)?.to_radians());
    let placed = entities::plane(record)?.after(Affine::shift(record.point(10)?)).after(turn);
    let [columns, rows] =
        [record.number_or(70, 1.0)?, record.number_or(71, 1.0)?].map(|count| (count as u32).max(1));
    let spacing = Complex64::new(record.number_or(44, 0.0)?, record.number_or(45, 0.0)?);
    let cells = (0..rows)
        .flat_map(move |row| (0..columns).map(move |column| (f64::from(column), f64::from(row))));
    Ok(cells.map(move |(column, row)| {
        placed
            .after(Affine::shift(Complex64::new(column * spacing.re, row * spacing.im)))
            .after(scaled)
    }))
}
