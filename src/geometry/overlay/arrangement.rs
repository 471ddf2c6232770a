//! Open and closed strokes as a planar graph: cut where they cross, and merged where they coincide.

use super::figure::{Edge, GridNode, node, position, simple_cycles, walk_unused};
use super::{GridContour, Mending, Overlay};
use crate::geometry::index::Index;
use crate::geometry::span::Span;
use crate::geometry::{Loop, Piece, Weld, bounds};
use crate::numeric::{cross, modulus};
use crate::{Complex64, Result};
use std::collections::{HashMap, HashSet};

pub(crate) struct Arrangement<'a> {
    pub(super) overlay: Overlay<'a>,
    /// In the order of the strokes. Of edges that coincide, only the first is here.
    pub(super) edges: Vec<Edge>,
}

/// The simple cycles that a walk beside every edge passes along.
#[derive(Default)]
pub(crate) struct Cycles {
    /// The outer boundary of each bounded face.
    pub faces: Vec<GridContour>,
    /// The outer boundary of each group of faces that share edges.
    pub outlines: Vec<GridContour>,
    /// The edges that have the same face on both sides, each there and back.
    pub idle: Vec<GridContour>,
}

impl<'a> Arrangement<'a> {
    /// `None` means that some curves nearly coincide, and need wider `mending`.
    pub fn new(strokes: &'a [Loop], mending: Mending) -> Result<Option<Self>> {
        let Some(overlay) = Overlay::of_strokes(strokes, mending)? else { return Ok(None) };
        let mut edges = cut_at_crossings(&overlay.refined.spans, overlay.reach.rounding);
        let mut seen = HashSet::new();
        edges.retain(|edge| seen.insert((edge.start.min(edge.end), edge.start.max(edge.end))));
        Ok(Some(Self { overlay, edges }))
    }

    pub(super) fn stroke_of(&self, edge: &Edge) -> usize {
        self.overlay.ring_of[self.overlay.refined.spans[edge.span].piece]
    }

    fn strokes(&self) -> impl Iterator<Item = (usize, &[Edge])> {
        let strokes = self.edges.chunk_by(|a, b| self.stroke_of(a) == self.stroke_of(b));
        strokes.map(|edges| (self.stroke_of(&edges[0]), edges))
    }

    pub(super) fn degrees(&self) -> HashMap<GridNode, usize> {
        let mut degrees = HashMap::new();
        for end in self.edges.iter().flat_map(|edge| [edge.start, edge.end]) {
            *degrees.entry(end).or_default() += 1;
        }
        degrees
    }

    /// The strokes whose two ends meet nothing, each with whether it crosses a stroke that `is_closed`.
    pub fn free_strokes(&self, is_closed: impl Fn(usize) -> bool) -> Vec<(usize, bool)> {
        let degrees = self.degrees();
        let closed = self.edges.iter().filter(|edge| is_closed(self.stroke_of(edge)));
        let on_closed: HashSet<GridNode> = closed.map(|edge| edge.start).collect();
        let is_free = |edges: &[Edge]| {
            degrees[&edges[0].start] == 1 && degrees[&edges[edges.len() - 1].end] == 1
        };
        let crosses = |edges: &[Edge]| edges.iter().any(|edge| on_closed.contains(&edge.start));
        let free = self.strokes().filter(|(_, edges)| is_free(edges));
        free.map(|(stroke, edges)| (stroke, crosses(edges))).collect()
    }

    pub fn remove(&mut self, strokes: &HashSet<usize>) {
        let mut edges = std::mem::take(&mut self.edges);
        edges.retain(|edge| !strokes.contains(&self.stroke_of(edge)));
        self.edges = edges;
    }

    pub(super) fn world(&self, node: GridNode) -> Complex64 {
        self.overlay.frame.world(position(node))
    }

    /// Walks along both sides of every edge, with the face on the left.
    pub fn cycles(&self) -> Cycles {
        // Each edge is followed by its reverse, so the twin of number k is k ^ 1.
        let both_ways = |&edge: &Edge| [edge, Edge { start: edge.end, end: edge.start, ..edge }];
        let sides: Vec<Edge> = self.edges.iter().flat_map(both_ways).collect();
        let mut order: Vec<usize> = (0..sides.len()).collect();
        order.sort_by(|&a, &b| {
            sides[a].start.cmp(&sides[b].start).then_with(|| compare_angles(&sides[a], &sides[b]))
        });
        let mut next = vec![0; sides.len()];
        for leaving in order.chunk_by(|&a, &b| sides[a].start == sides[b].start) {
            for (&clockwise, &side) in leaving.iter().zip(leaving.iter().cycle().skip(1)) {
                next[side ^ 1] = clockwise;
            }
        }
        let mut is_used = vec![false; sides.len()];
        let mut cycles = Cycles::default();
        for first in 0..sides.len() {
            let walk =
                walk_unused(first, |&side| Some(next[side]), &mut is_used).map(|side| sides[side]);
            for cycle in
                simple_cycles(walk, |edge| (edge.start, edge.end)).into_iter().map(GridContour)
            {
                match cycle.0.len() {
                    ..=2 => cycles.idle.push(cycle),
                    _ if self.overlay.is_sliver(&cycle) => {}
                    _ if cycle.area() > 0.0 => cycles.faces.push(cycle),
                    _ => cycles.outlines.push(cycle),
                }
            }
        }
        cycles
    }

    /// For each of the `count` strokes, the share of its length that is in none of the `contours`, which
    /// must not share edges.
    pub fn shares_outside<'c>(
        &self,
        count: usize,
        contours: impl IntoIterator<Item = &'c GridContour>,
    ) -> Vec<f64> {
        let edges = contours.into_iter().flat_map(|contour| &contour.0);
        let used: HashSet<(GridNode, GridNode)> =
            edges.flat_map(|edge| [(edge.start, edge.end), (edge.end, edge.start)]).collect();
        let length = |edge: &Edge| modulus(position(edge.end) - position(edge.start));
        let mut shares = vec![0.0; count];
        for (stroke, edges) in self.strokes() {
            let outside = edges.iter().filter(|edge| !used.contains(&(edge.start, edge.end)));
            shares[stroke] =
                outside.map(length).sum::<f64>() / edges.iter().map(length).sum::<f64>();
        }
        shares
    }

    /// The stroke that each edge of `contour` comes from.
    pub fn sources(&self, contour: &GridContour) -> impl Iterator<Item = usize> {
        self.overlay.sources(contour)
    }

    /// The vertices of `contour`, in world coordinates.
    pub fn points(&self, contour: &GridContour) -> impl Iterator<Item = Complex64> {
        contour.0.iter().map(|edge| self.world(edge.start))
    }

    /// The length of `contour`, in world units.
    pub fn length(&self, contour: &GridContour) -> f64 {
        self.overlay.world_length(contour.length())
    }

    /// The lines, arcs and curves of `contour`, unless they fail to join up.
    pub fn restore(&self, contour: &GridContour, world_pieces: &[&Piece]) -> Option<Loop> {
        self.overlay.rebuilt(&self.overlay.passages(contour, &HashSet::new()), world_pieces, false)
    }

    /// The share of the size by which vertices and curves were moved, as an area.
    pub fn mended(&self) -> f64 {
        self.overlay.refined.swept / self.overlay.size.powi(2)
    }
}

impl Cycles {
    /// For each outline, the smallest face that lies around it.
    pub fn hosts(&self) -> Vec<Option<usize>> {
        let corners = |face: &GridContour| bounds(face.0.iter().map(|edge| position(edge.start)));
        let faces: Vec<_> = self.faces.iter().map(|face| (face.area(), corners(face))).collect();
        let host = |outline: &GridContour| {
            let z = (position(outline.0[0].start) + position(outline.0[0].end)) / 2.0;
            let is_around = |&k: &usize| {
                let (_, (low, high)) = faces[k];
                (low.re..high.re).contains(&z.re)
                    && (low.im..high.im).contains(&z.im)
                    && lies_around(&self.faces[k], &outline.0[0], z)
            };
            (0..faces.len()).filter(is_around).min_by(|&a, &b| faces[a].0.total_cmp(&faces[b].0))
        };
        self.outlines.iter().map(host).collect()
    }
}

/// Whether an `edge`, whose middle is `z`, is inside `face` and no part of it.
fn lies_around(face: &GridContour, edge: &Edge, z: Complex64) -> bool {
    let is_crossed = |side: &&Edge| {
        let (start, end) = (position(side.start), position(side.end));
        let rises = end.im > z.im;
        (start.im > z.im) != rises && (cross(end - start, z - start) > 0.0) == rises
    };
    face.0.iter().all(|side| (side.end, side.start) != (edge.start, edge.end))
        && face.0.iter().filter(is_crossed).count() % 2 == 1
}

/// Orders edges by their direction, anticlockwise from the positive x axis. It is exact.
fn compare_angles(a: &Edge, b: &Edge) -> std::cmp::Ordering {
    let step = |edge: &Edge| {
        (i128::from(edge.end.0 - edge.start.0), i128::from(edge.end.1 - edge.start.1))
    };
    let is_below = |(x, y): (i128, i128)| y < 0 || (y == 0 && x < 0);
    let (a, b) = (step(a), step(b));
    is_below(a).cmp(&is_below(b)).then((a.1 * b.0).cmp(&(a.0 * b.1)))
}

/// The chords of `spans`, with a vertex wherever two cross. Crossings within `rounding` are one.
fn cut_at_crossings(spans: &[Span], rounding: f64) -> Vec<Edge> {
    let index = Index::new(spans);
    let mut vertices = Weld::new(rounding);
    let mut cuts: Vec<Vec<Complex64>> = vec![vec![]; spans.len()];
    for (j, a) in spans.iter().enumerate() {
        for (k, b) in index.near(a, 0.0).filter(|&(k, _)| k > j) {
            let sides = |span: &Span, other: &Span| {
                [other.start, other.end].map(|z| cross(span.end - span.start, z - span.start))
            };
            let ([before, after], [left, right]) = (sides(b, a), sides(a, b));
            let shares_end = [a.start, a.end].iter().any(|z| [b.start, b.end].contains(z));
            if before * after < 0.0 && left * right < 0.0 && !shares_end {
                let z = vertices.point(a.start + (a.end - a.start) * (before / (before - after)));
                cuts[j].push(z);
                cuts[k].push(z);
            }
        }
    }
    let mut edges = vec![];
    for (span, (chord, mut cuts)) in spans.iter().zip(cuts).enumerate() {
        cuts.sort_by(|a, b| modulus(a - chord.start).total_cmp(&modulus(b - chord.start)));
        let mut start = node(chord.start);
        for end in cuts.into_iter().chain([chord.end]).map(node) {
            edges.extend((start != end).then_some(Edge { start, end, span }));
            start = end;
        }
    }
    edges
}
