//! The ends of strokes that meet nothing, and the gaps beside them.

use super::Arrangement;
use super::figure::{Edge, GridNode, position};
use crate::Complex64;
use crate::geometry::index::Index;
use crate::geometry::span::Span;
use crate::numeric::modulus;
use std::collections::{HashMap, HashSet};

/// A gap has one way to close if any other is so many times as wide.
const CLEARLY_WIDER: f64 = 2.0;

/// An end that meets nothing.
#[derive(Clone, Copy)]
struct FreeEnd {
    node: GridNode,
    stroke: usize,
}

/// The edges of an arrangement by position.
struct EdgeIndex<'s, 'a> {
    arrangement: &'s Arrangement<'a>,
    degrees: HashMap<GridNode, usize>,
    index: Index,
    /// How far to look, in local units.
    reach: f64,
}

impl Arrangement<'_> {
    fn free(&self, degrees: &HashMap<GridNode, usize>) -> Vec<FreeEnd> {
        let ends = |edge: &Edge| {
            [edge.start, edge.end].map(|node| FreeEnd { node, stroke: self.stroke_of(edge) })
        };
        self.edges.iter().flat_map(ends).filter(|end| degrees[&end.node] == 1).collect()
    }

    /// The ends that meet nothing, of the strokes that are `wanted`, in world coordinates.
    pub fn free_ends(&self, wanted: impl Fn(usize) -> bool) -> Vec<Complex64> {
        let ends = self.free(&self.degrees()).into_iter().filter(|end| wanted(end.stroke));
        ends.map(|end| self.world(end.node)).collect()
    }

    fn edge_index(&self, share: f64) -> EdgeIndex<'_, '_> {
        let chord = |edge: &Edge| Span {
            start: position(edge.start),
            end: position(edge.end),
            ..self.overlay.refined.spans[edge.span]
        };
        let index = Index::new(&self.edges.iter().map(chord).collect::<Vec<_>>());
        EdgeIndex {
            arrangement: self,
            degrees: self.degrees(),
            index,
            reach: share * self.overlay.size,
        }
    }

    /// Whether an end misses another stroke, or another end, by at most this `share` of the size.
    pub fn has_near_miss(&self, share: f64) -> bool {
        let around = self.edge_index(share);
        let misses =
            |end: FreeEnd| around.foot(end).is_some() || !around.other_ends(end).is_empty();
        self.free(&around.degrees).into_iter().any(misses)
    }

    /// The gaps of up to this `share` of the size that can be closed in only one way: from a free end to the
    /// nearest other, or else to the nearest point of another stroke.
    pub fn gaps(&self, share: f64) -> Vec<[Complex64; 2]> {
        let around = self.edge_index(share);
        let mut ends = self.free(&around.degrees);
        ends.retain(|&end| !around.overshoots(end));
        let mut open: HashSet<GridNode> = ends.iter().map(|end| end.node).collect();
        let others: HashMap<GridNode, _> =
            ends.iter().map(|&end| (end.node, around.other_ends(end))).collect();
        let mut pairs: Vec<(f64, GridNode, GridNode)> = (ends.iter().map(|end| end.node))
            .flat_map(|a| {
                others[&a]
                    .iter()
                    .filter(move |&&(_, b)| a < b)
                    .map(move |&(width, b)| (width, a, b))
            })
            .collect();
        pairs.sort_by(|a, b| a.0.total_cmp(&b.0));

        let mut gaps = vec![];
        for (width, a, b) in pairs {
            let has_one_way = |end: &GridNode| {
                let is_rival = |(distance, other): &&(f64, GridNode)| {
                    *distance < CLEARLY_WIDER * width && open.contains(other)
                };
                open.contains(end) && others[end].iter().filter(is_rival).count() == 1
            };
            if [a, b].iter().all(has_one_way) {
                open.remove(&a);
                open.remove(&b);
                gaps.push([self.world(a), self.world(b)]);
            }
        }
        let has_no_partner = |end: &&FreeEnd| {
            open.contains(&end.node)
                && others[&end.node].iter().all(|(_, other)| !open.contains(other))
        };
        let to_stroke = |&end: &FreeEnd| {
            Some([self.world(end.node), self.overlay.frame.world(around.foot(end)?)])
        };
        gaps.extend(ends.iter().filter(has_no_partner).filter_map(to_stroke));
        gaps
    }
}

impl EdgeIndex<'_, '_> {
    fn edges(&self, end: FreeEnd) -> impl Iterator<Item = &Edge> {
        self.index
            .near(&Span::at(position(end.node)), self.reach)
            .map(|(k, _)| &self.arrangement.edges[k])
    }

    /// The nodes of some `edges` that are within reach of an `end`, each after its distance.
    fn nodes<'e>(
        &self,
        end: FreeEnd,
        edges: impl Iterator<Item = &'e Edge>,
    ) -> impl Iterator<Item = (f64, GridNode)> {
        let nodes =
            edges.flat_map(|edge| [edge.start, edge.end]).filter(move |&node| node != end.node);
        nodes
            .map(move |node| (modulus(position(node) - position(end.node)), node))
            .filter(|&(distance, _)| distance <= self.reach)
    }

    /// The other free ends nearby. In a crowd, a few are enough to show that there is no one way.
    fn other_ends(&self, end: FreeEnd) -> Vec<(f64, GridNode)> {
        const CROWD: usize = 16;
        self.nodes(end, self.edges(end))
            .filter(|(_, node)| self.degrees[node] == 1)
            .take(CROWD)
            .collect()
    }

    /// Whether its own stroke has just passed a junction.
    fn overshoots(&self, end: FreeEnd) -> bool {
        let own = self.edges(end).filter(|edge| self.arrangement.stroke_of(edge) == end.stroke);
        self.nodes(end, own).any(|(_, node)| self.degrees[&node] > 2)
    }

    /// The nearest point of another stroke, if that is within reach.
    fn foot(&self, end: FreeEnd) -> Option<Complex64> {
        let (overlay, z) = (&self.arrangement.overlay, position(end.node));
        let foot = |edge: &Edge| {
            let span = &overlay.refined.spans[edge.span];
            let piece = &overlay.pieces[span.piece];
            piece.point(span.parameter_near(piece, z))
        };
        let others = self.edges(end).filter(|edge| self.arrangement.stroke_of(edge) != end.stroke);
        let nearest = others.map(foot).min_by(|a, b| modulus(a - z).total_cmp(&modulus(b - z)))?;
        (modulus(nearest - z) <= self.reach).then_some(nearest)
    }
}
