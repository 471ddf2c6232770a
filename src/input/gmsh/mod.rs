//! Gmsh meshes. Each triangle or quadrilateral is a row, and points and lines are none.

mod scanner;
mod sections;

use super::cell::MeshCell;
use super::reading::{Remarks, excerpt};
use super::stream::{Attributes, Stream, View};
use crate::geometry::bounds;
use crate::numeric::{EPS, cross, modulus, rounded, suggestion};
use crate::{Complex64, Result};
use sections::{Contents, Surface, TaggedElement};
use std::collections::BTreeSet;
use std::collections::hash_map::{Entry, HashMap};

const PHYSICAL: &str = "physical";
const ENTITY: &str = "entity";
/// Nodes whose heights differ by this share of the mesh's size are not in one plane.
const LEVEL: f64 = 1e-6;
/// A middle node is off its straight side by up to so many roundings of its coordinates.
const STRAIGHT: f64 = 8.0;
/// Most groups that are offered in place of a missing one.
const MAX_OFFERED: usize = 20;

pub(super) fn is_gmsh(start: &[u8]) -> bool {
    start.starts_with(b"$MeshFormat")
}

pub(super) fn read(bytes: &[u8], stream: &mut Stream) -> Result<()> {
    let mut mesh = Contents::parse(bytes)?;
    let layers = stream.choices.layers;
    ensure!(
        !mesh.has_volumes || !layers.is_empty(),
        File,
        "the mesh has volumes, so it is not plane; mesh a section with gmsh -2, or choose a level surface by its layer"
    );
    ensure!(
        !mesh.elements.is_empty(),
        File as NoArea,
        "the mesh has no triangles or quadrilaterals; mesh it with gmsh -2, and put its surfaces in a physical group if it has any"
    );
    let chosen = chosen_groups(&mesh, layers)?;
    if !chosen.is_empty() {
        mesh.surfaces
            .iter_mut()
            .for_each(|surface| surface.groups.retain(|group| chosen.contains(group)));
    }
    let nodes = TaggedNodes::new(std::mem::take(&mut mesh.nodes))?;
    let elements = || {
        let mut rest = &mesh.node_tags[..];
        let with_nodes = mesh.elements.iter().map(move |element| {
            let own;
            (own, rest) = rest
                .split_at(usize::from(element.corners) * (1 + usize::from(element.has_middles)));
            (element, own)
        });
        with_nodes.filter(|(element, _)| {
            chosen.is_empty() || !mesh.surfaces[element.surface].groups.is_empty()
        })
    };
    nodes.check_level(elements().flat_map(|(_, tags)| tags))?;
    if stream.view != View::Domain {
        check_repeats(elements(), &mesh.surfaces, &mut stream.account.remarks);
    }

    let mut is_group_used = false;
    for (element, tags) in elements() {
        let mut labels = Labels {
            element,
            surface: &mesh.surfaces[element.surface],
            is_group_used: &mut is_group_used,
        };
        stream.add(&mut labels, |_| Ok(nodes.cell(tags, element.corners.into())?.into()))?;
    }
    if is_group_used {
        check_groups(
            elements().map(|(element, _)| &mesh.surfaces[element.surface]),
            &mut stream.account.remarks,
        );
    }
    Ok(())
}

/// Warns if the `surfaces` of the cells do not tell their physical groups.
fn check_groups<'a>(
    mut surfaces: impl Iterator<Item = &'a Surface> + Clone,
    remarks: &mut Remarks,
) {
    if let Some(Surface { entity, .. }) = surfaces.clone().find(|surface| surface.groups.len() > 1)
    {
        remarks.warn(format!(
            "surface {entity} is in several physical groups, and `{PHYSICAL}` is the first of them; choose the groups that count as layers"
        ));
    } else if surfaces.all(|surface| surface.groups.is_empty()) {
        remarks.warn(format!("no cell is in a physical group, so `{PHYSICAL}` is 0 for all; use `{ENTITY}`, or save the mesh with its groups"));
    }
}

/// The physical groups that the `layers` name or number.
fn chosen_groups(mesh: &Contents, layers: &[String]) -> Result<BTreeSet<i32>> {
    let surfaces: BTreeSet<usize> =
        mesh.elements.chunk_by(|a, b| a.surface == b.surface).map(|run| run[0].surface).collect();
    let known: BTreeSet<i32> =
        surfaces.iter().flat_map(|&k| &mesh.surfaces[k].groups).copied().collect();
    let names = || mesh.group_names.iter().filter(|(group, _)| known.contains(group));
    let group = |layer: &String| {
        let exact = names().find(|(_, name)| name == layer);
        let named = exact.or_else(|| names().find(|(_, name)| name.eq_ignore_ascii_case(layer)));
        let numbered = || layer.parse().ok().filter(|group| known.contains(group));
        named.map(|&(group, _)| group).or_else(numbered).ok_or_else(|| {
            let offered =
                names().map(|(_, name)| excerpt(name)).chain(known.iter().map(i32::to_string));
            let others = suggestion(layer, offered.take(MAX_OFFERED));
            error!(
                Invalid as UnknownName,
                "no cell is in a physical group `{}`; {others}",
                excerpt(layer)
            )
        })
    };
    layers.iter().map(group).collect()
}

/// Format 2.2 lists the elements of a surface again for each of its physical groups.
fn check_repeats<'a>(
    elements: impl Iterator<Item = (&'a TaggedElement, &'a [usize])> + Clone,
    surfaces: &[Surface],
    remarks: &mut Remarks,
) {
    let mut first_of: HashMap<i32, usize> = HashMap::new();
    let mut is_shared = |(element, _): &(&TaggedElement, _)| {
        *first_of.entry(surfaces[element.surface].entity).or_insert(element.surface)
            != element.surface
    };
    if !elements.clone().any(|one| is_shared(&one)) {
        return;
    }
    let mut seen = HashMap::new();
    for (element, tags) in elements {
        match seen.entry(tags) {
            Entry::Vacant(place) => _ = place.insert(element.tag),
            Entry::Occupied(first) => {
                return remarks.warn(format!(
                    "element {} is element {} again, in another physical group, and both count; choose one of the groups as the layer",
                    element.tag,
                    first.get()
                ));
            }
        }
    }
}

/// The nodes in the order of their tags, each with its z.
struct TaggedNodes(Vec<(usize, Complex64, f64)>);

impl TaggedNodes {
    fn new(mut nodes: Vec<(usize, Complex64, f64)>) -> Result<Self> {
        nodes.sort_by_key(|node| node.0);
        // A node on the border between two partitions may be listed with both.
        nodes.dedup();
        if let Some(pair) = nodes.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            return Err(error!(File, "two nodes have the tag {}; save the mesh again", pair[0].0));
        }
        Ok(Self(nodes))
    }

    fn get(&self, tag: usize) -> Result<(Complex64, f64)> {
        // Tags nearly always count up without a gap.
        let guess = self.0.first().and_then(|first| self.0.get(tag.checked_sub(first.0)?));
        let search = || self.0.binary_search_by_key(&tag, |node| node.0).ok().map(|k| &self.0[k]);
        let found = guess.filter(|node| node.0 == tag).or_else(search);
        let &(_, point, height) = found.ok_or_else(|| {
            error!(File, "an element has the node {tag}, which is not listed; save the mesh again")
        })?;
        ensure!(
            point.is_finite() && height.is_finite(),
            File,
            "node {tag} is not finite; mesh it again"
        );
        Ok((point, height))
    }

    /// Refuses nodes with these `tags` that differ in z, since their shadow has another area.
    fn check_level<'a>(&self, tags: impl Iterator<Item = &'a usize> + Clone) -> Result<()> {
        let nodes = tags.filter_map(|&tag| self.get(tag).ok());
        let (low, high) = bounds(nodes.clone().map(|(point, _)| point));
        let (lowest, highest) = bounds(nodes.map(|(_, height)| height.into()));
        let is_tilted = (highest - lowest).re > LEVEL * modulus(high - low);
        ensure!(
            !is_tilted,
            File,
            "the mesh is not plane, or not parallel to the xy plane: z runs from {} to {}; turn it into that plane",
            rounded(lowest.re, 6),
            rounded(highest.re, 6)
        );
        Ok(())
    }

    /// The cell whose nodes have these `tags`, of which the first so many are its `corners`.
    fn cell(&self, tags: &[usize], corners: usize) -> Result<MeshCell> {
        let mut points =
            tags.iter().map(|&tag| Ok(self.get(tag)?.0)).collect::<Result<Vec<_>>>()?;
        let middle = |k: usize| {
            Some(points[corners + k])
                .filter(|&middle| !is_straight([points[k], points[(k + 1) % corners]], middle))
        };
        let sides = 0..points.len() - corners;
        let middles = if sides.clone().any(|k| middle(k).is_some()) {
            sides.map(middle).collect()
        } else {
            vec![]
        };
        points.truncate(corners);
        Ok(MeshCell { corners: points, middles })
    }
}

/// Whether the parabola through a `middle` node just runs from one of the `ends` to the other. The answer is the same either way round.
fn is_straight([a, b]: [Complex64; 2], middle: Complex64) -> bool {
    let (chord, offset) = (b - a, middle - (a + b) / 2.0);
    let rounding = STRAIGHT * EPS * a.l1_norm().max(b.l1_norm());
    // Farther from the middle than a quarter of the side, the parabola would overshoot an end.
    cross(chord, offset).abs() <= rounding * modulus(chord)
        && modulus(offset) <= modulus(chord) / 4.0 + rounding
}

struct Labels<'a> {
    element: &'a TaggedElement,
    surface: &'a Surface,
    /// Whether the physical group of any element has been asked for.
    is_group_used: &'a mut bool,
}

impl Attributes for Labels<'_> {
    fn id(&mut self) -> Option<String> {
        Some(self.element.tag.to_string())
    }

    fn number(&mut self, name: &str) -> Option<Result<f64>> {
        let Surface { entity, groups } = self.surface;
        *self.is_group_used |= name == PHYSICAL;
        match name {
            PHYSICAL => Some(Ok(groups.first().copied().unwrap_or(0).into())),
            ENTITY => Some(Ok(f64::from(*entity))),
            _ => None,
        }
    }

    fn names(&self) -> Vec<String> {
        vec![PHYSICAL.into(), ENTITY.into()]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_side_is_straight_if_its_middle_is_on_it_but_for_rounding() {
        let ends = [Complex64::new(0.1, 0.7), Complex64::new(0.4, 1.3)];
        let is_straight_with = |x, y| is_straight(ends, Complex64::new(x, y));
        assert!(is_straight_with(0.25, 1.0 + 2.0 * EPS) && is_straight_with(0.2, 0.9));
        assert!(!is_straight_with(0.25, 1.0 + 1e-12) && !is_straight_with(0.39, 1.28));
    }
}
