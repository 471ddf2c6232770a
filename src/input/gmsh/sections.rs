//! The sections of a Gmsh file in the formats 2.2 and 4.1, as the Gmsh manual gives them.

use super::scanner::Scanner;
use crate::{Complex64, Result};
use std::collections::HashMap;

const CONVERT: &str = "gmsh FILE -save -format msh41 -o NEW.msh";

/// The dimension and the number of nodes of each type of element, from type 1 on.
const TYPES: [(u8, usize); 31] = [
    (1, 2),
    (2, 3),
    (2, 4),
    (3, 4),
    (3, 8),
    (3, 6),
    (3, 5),
    (1, 3),
    (2, 6),
    (2, 9),
    (3, 10),
    (3, 27),
    (3, 18),
    (3, 14),
    (0, 1),
    (2, 8),
    (3, 20),
    (3, 15),
    (3, 13),
    (2, 9),
    (2, 10),
    (2, 12),
    (2, 15),
    (2, 15),
    (2, 21),
    (1, 4),
    (1, 5),
    (1, 6),
    (3, 20),
    (3, 35),
    (3, 56),
];

/// The triangles and quadrilaterals of a file, and what they refer to.
#[derive(Default)]
pub(super) struct Contents {
    /// Each with its tag and its z.
    pub nodes: Vec<(usize, Complex64, f64)>,
    pub elements: Vec<TaggedElement>,
    /// The tags of each element's corners, and then of the middles of its sides if it has them.
    pub node_tags: Vec<usize>,
    pub surfaces: Vec<Surface>,
    /// The numbers and the names of the physical groups of surfaces.
    pub group_names: Vec<(i32, String)>,
    pub has_volumes: bool,
    /// The place among the `surfaces` of each entity, together with its physical group in format 2.2.
    places: HashMap<(i32, i32), usize>,
}

pub(super) struct TaggedElement {
    pub tag: usize,
    /// Its place among the `surfaces`.
    pub surface: usize,
    pub corners: u8,
    pub has_middles: bool,
}

pub(super) struct Surface {
    pub entity: i32,
    pub groups: Vec<i32>,
}

impl Contents {
    pub fn parse(bytes: &[u8]) -> Result<Self> {
        let (mut contents, scanner) = (Self::default(), &mut Scanner::new(bytes));
        let mut is_old = false;
        loop {
            let line = scanner.line();
            if line.is_empty() {
                return Ok(contents);
            }
            let name = line
                .strip_prefix(b"$")
                .ok_or_else(|| scanner.fault("this is part of no section"))?;
            match (name, is_old) {
                (b"MeshFormat", _) => is_old = is_old_format(scanner)?,
                (b"PhysicalNames", _) => contents.read_group_names(scanner)?,
                (b"Nodes" | b"ParametricNodes", true) => {
                    contents.read_old_nodes(scanner, name != b"Nodes")?
                }
                (b"Elements", true) => contents.read_old_elements(scanner)?,
                (b"Entities" | b"PartitionedEntities", false) => {
                    contents.read_entities(scanner, name != b"Entities")?
                }
                (b"Nodes", false) => contents.read_nodes(scanner)?,
                (b"Elements", false) => contents.read_elements(scanner)?,
                _ => scanner.skip_section(name)?,
            }
            scanner.end_section(name)?;
        }
    }

    fn read_group_names(&mut self, scanner: &mut Scanner) -> Result<()> {
        for _ in 0..scanner.count_on_line()? {
            let (dimension, number): (u8, i32) = (scanner.word()?, scanner.word()?);
            let name = String::from_utf8_lossy(scanner.line());
            self.group_names
                .extend((dimension == 2).then(|| (number, name.trim_matches('"').into())));
        }
        Ok(())
    }

    fn read_node(&mut self, tag: usize, scanner: &mut Scanner) -> Result<()> {
        self.nodes.push((tag, Complex64::new(scanner.real()?, scanner.real()?), scanner.real()?));
        Ok(())
    }

    /// The place of the surface with this `key`, which is `made` if it is new.
    fn surface(&mut self, key: (i32, i32), made: impl FnOnce() -> Surface) -> usize {
        *self.places.entry(key).or_insert_with(|| {
            self.surfaces.push(made());
            self.surfaces.len() - 1
        })
    }

    /// Reads the nodes of the element with this `tag`, and keeps it if it is a cell.
    fn read_element(
        &mut self,
        tag: usize,
        kind: i32,
        surface: usize,
        scanner: &mut Scanner,
    ) -> Result<()> {
        let known = usize::try_from(kind).ok().and_then(|kind| TYPES.get(kind.checked_sub(1)?));
        let (corners, has_middles) = match (kind, known) {
            (2 | 9, _) => (3, kind == 9),
            (3 | 10 | 16, _) => (4, kind != 3),
            (_, Some((0 | 1 | 3, _))) => (0, false),
            _ => {
                return Err(error!(
                    File,
                    "element {tag} is of Gmsh's type {kind}, and only the first and the second order are read; mesh with -order 2"
                ));
            }
        };
        let &(dimension, nodes) = known.unwrap_or(&(0, 0));
        self.has_volumes |= dimension == 3;
        let kept = usize::from(corners) * (1 + usize::from(has_middles));
        for k in 0..nodes {
            let node = scanner.size()?;
            self.node_tags.extend((k < kept).then_some(node));
        }
        self.elements.extend((kept > 0).then_some(TaggedElement {
            tag,
            surface,
            corners,
            has_middles,
        }));
        Ok(())
    }

    fn read_old_nodes(&mut self, scanner: &mut Scanner, are_parametric: bool) -> Result<()> {
        for _ in 0..scanner.count_on_line()? {
            self.read_node(scanner.size()?, scanner)?;
            if are_parametric {
                let (dimension, _entity) = (scanner.size()?, scanner.integer()?);
                scanner.skip_reals(if dimension < 3 { dimension } else { 0 })?;
            }
        }
        Ok(())
    }

    /// In a binary file, a run of elements shares its type and its number of labels.
    fn read_old_elements(&mut self, scanner: &mut Scanner) -> Result<()> {
        let (mut kind, mut left_in_run, mut labels) = (0, 0, 0);
        for _ in 0..scanner.count_on_line()? {
            while scanner.is_binary() && left_in_run == 0 {
                (kind, left_in_run, labels) =
                    (scanner.integer()?, scanner.size()?, scanner.size()?);
            }
            let tag = scanner.size()?;
            if scanner.is_binary() {
                left_in_run -= 1;
            } else {
                (kind, labels) = (scanner.integer()?, scanner.size()?);
            }
            let mut group_and_entity = [0; 2];
            for k in 0..labels {
                let label = scanner.integer()?;
                group_and_entity.get_mut(k).into_iter().for_each(|own| *own = label);
            }
            let [group, entity] = group_and_entity;
            let groups = || Vec::from_iter((group != 0).then_some(group.saturating_abs()));
            let surface = self.surface((entity, group), || Surface { entity, groups: groups() });
            self.read_element(tag, kind, surface, scanner)?;
        }
        Ok(())
    }

    fn read_entities(&mut self, scanner: &mut Scanner, are_partitioned: bool) -> Result<()> {
        if are_partitioned {
            let (_partitions, ghosts) = (scanner.size()?, scanner.size()?);
            (0..ghosts)
                .try_for_each(|_| scanner.integer().and_then(|_| scanner.integer()).map(drop))?;
        }
        let counts = [scanner.size()?, scanner.size()?, scanner.size()?, scanner.size()?];
        for (dimension, count) in counts.into_iter().enumerate() {
            for _ in 0..count {
                let tag = scanner.integer()?;
                let mut entity = tag;
                if are_partitioned {
                    let (_dimension, parent, _partitions) =
                        (scanner.integer()?, scanner.integer()?, scanner.integers()?);
                    entity = parent;
                }
                // A point has its coordinates, and any other entity the corners of its box.
                scanner.skip_reals(if dimension == 0 { 3 } else { 6 })?;
                // A minus sign reverses the elements.
                let groups = scanner.integers()?.into_iter().map(i32::saturating_abs).collect();
                if dimension > 0 {
                    let _boundary = scanner.integers()?;
                }
                if dimension == 2 {
                    self.surface((tag, 0), || Surface { entity, groups });
                }
            }
        }
        Ok(())
    }

    fn read_nodes(&mut self, scanner: &mut Scanner) -> Result<()> {
        for _ in 0..blocks(scanner)? {
            let (dimension, _entity, is_parametric) =
                (scanner.integer()?, scanner.integer()?, scanner.integer()? != 0);
            let tags: Vec<usize> =
                (0..scanner.size()?).map(|_| scanner.size()).collect::<Result<_>>()?;
            for tag in tags {
                self.read_node(tag, scanner)?;
                scanner.skip_reals(if is_parametric {
                    dimension.unsigned_abs() as usize
                } else {
                    0
                })?;
            }
        }
        Ok(())
    }

    fn read_elements(&mut self, scanner: &mut Scanner) -> Result<()> {
        for _ in 0..blocks(scanner)? {
            let (_dimension, entity, kind) =
                (scanner.integer()?, scanner.integer()?, scanner.integer()?);
            let surface = self.surface((entity, 0), || Surface { entity, groups: vec![] });
            for _ in 0..scanner.size()? {
                self.read_element(scanner.size()?, kind, surface, scanner)?;
            }
        }
        Ok(())
    }
}

/// Reads the version, and says whether it is 2.
fn is_old_format(scanner: &mut Scanner) -> Result<bool> {
    let (version, is_binary, size): (f64, u8, usize) =
        (scanner.word()?, scanner.word()?, scanner.count_on_line()?);
    let is_old = (2.0..3.0).contains(&version);
    ensure!(
        is_old || version == 4.1,
        File,
        "this is Gmsh's format {version}, and 2.2 and 4.1 are read; convert it with `{CONVERT}`"
    );
    if is_binary != 0 {
        // In the old format the size is that of a real, and tags have four bytes.
        scanner.turn_binary(if is_old { size / 2 } else { size })?;
    }
    Ok(is_old)
}

/// The number of blocks in a section of format 4.1. The number of its items, and their least and greatest tags, follow.
fn blocks(scanner: &mut Scanner) -> Result<usize> {
    let [blocks, ..] = [scanner.size()?, scanner.size()?, scanner.size()?, scanner.size()?];
    Ok(blocks)
}
