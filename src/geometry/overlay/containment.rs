//! Which loops lie within which, when they may touch and overlap.

use super::figure::{Edge, node, position};
use super::{Figure, GridContour, Overlay};
use crate::geometry::bounds;
use crate::geometry::index::Index;
use crate::{Complex64, Result};
use std::ops::Range;

/// What is thinner than this, relative to the whole, comes from rounding in the sixth digit.
const SLIVER: f64 = 1e-6;
/// Most edges that are swept in comparing loops that meet: a few seconds' work.
const MAX_COMPARED: usize = 20_000_000;

pub(crate) struct Containment {
    /// For each loop, the larger ones that hold all of it.
    pub around: Vec<Vec<usize>>,
    /// A place where a loop that is mostly within another sticks out of it.
    pub protrusion: Option<Complex64>,
    /// Each such loop, with that other.
    pub protruding: Vec<(usize, usize)>,
}

impl Overlay<'_> {
    pub fn is_sliver(&self, contour: &GridContour) -> bool {
        contour.width() <= SLIVER * self.size
    }

    /// The first contour of `figure` that is more than a sliver.
    pub fn substance<'f>(&self, figure: &'f Figure) -> Option<&'f GridContour> {
        figure.contours().iter().find(|contour| !self.is_sliver(contour))
    }

    /// A point of `contour`, in world coordinates.
    pub fn place(&self, contour: &GridContour) -> Complex64 {
        self.frame.world(position(contour.0[0].start))
    }

    /// A point of `contour` where two chords cross, or else any.
    pub fn crossing_on(&self, contour: &GridContour) -> Complex64 {
        let is_cut = |edge: &&Edge| {
            let span = &self.refined.spans[edge.span];
            edge.start != node(span.start) && edge.start != node(span.end)
        };
        self.frame.world(position(contour.0.iter().find(is_cut).unwrap_or(&contour.0[0]).start))
    }

    /// The loop that each edge of `contour` comes from.
    pub fn sources(&self, contour: &GridContour) -> impl Iterator<Item = usize> {
        contour.0.iter().map(|edge| self.ring_of[self.refined.spans[edge.span].piece])
    }

    /// A local length in world units.
    pub fn world_length(&self, length: f64) -> f64 {
        length * self.frame.scale
    }

    /// How the loops `rings` nest, given the inside of each. They are numbered from 0 in the result.
    pub fn containment(
        &self,
        rings: Range<usize>,
        insides: &[Figure],
        deepest: usize,
    ) -> Result<Containment> {
        let first = rings.start;
        let mut containment = Containment {
            around: self.around_apart(rings.clone(), deepest)?,
            protrusion: None,
            protruding: vec![],
        };
        let areas: Vec<f64> = insides.iter().map(Figure::area).collect();
        let edges =
            |figure: &Figure| figure.contours().iter().map(|one| one.0.len()).sum::<usize>();
        let boxes: Vec<_> = (insides.iter())
            .map(|figure| figure.contours().iter().flat_map(|contour| &contour.0))
            .map(|edges| bounds(edges.map(|edge| position(edge.start))))
            .collect();
        let mut compared = 0;
        let contacts = self.refined.contacts.range((first, 0)..(rings.end, 0));
        for (j, k) in
            contacts.filter(|pair| pair.1 < rings.end).map(|(j, k)| (j - first, k - first))
        {
            let (inner, outer) = if areas[j] < areas[k] { (j, k) } else { (k, j) };
            if common_area(boxes[inner], boxes[outer]) <= areas[inner] / 2.0 {
                continue;
            }
            compared += edges(&insides[inner]) + edges(&insides[outer]);
            ensure!(
                compared <= MAX_COMPARED,
                Limit,
                "too many loops touch for the limit on finding which are holes; mark the holes, as WKT and GeoJSON do"
            );
            let outside = insides[inner].minus(&insides[outer]);
            let mostly_within = outside.area() < areas[inner] / 2.0;
            match self.substance(&outside) {
                Some(part) if mostly_within => {
                    containment.protrusion = Some(self.place(part));
                    containment.protruding.push((inner, outer));
                }
                // A loop that was drawn twice is no hole in itself.
                None if mostly_within
                    && self.substance(&insides[outer].minus(&insides[inner])).is_some() =>
                {
                    containment.around[inner].push(outer)
                }
                _ => {}
            }
        }
        Ok(containment)
    }

    /// For each of `rings`, those of them that enclose it without meeting it.
    fn around_apart(&self, rings: Range<usize>, deepest: usize) -> Result<Vec<Vec<usize>>> {
        let mut spans = self.refined.spans.clone();
        spans.retain(|span| rings.contains(&self.ring_of[span.piece]));
        let index = Index::new(&spans);
        let mut around = vec![vec![]; rings.len()];
        for own in spans.chunk_by(|a, b| self.ring_of[a.piece] == self.ring_of[b.piece]) {
            let ring = self.ring_of[own[0].piece];
            let is_apart = |&other: &usize| {
                other != ring
                    && !self.refined.contacts.contains(&(ring.min(other), ring.max(other)))
            };
            around[ring - rings.start] =
                (index.rings_around(own[0].start, &self.pieces, &self.ring_of))
                    .into_iter()
                    .filter(is_apart)
                    .map(|other| other - rings.start)
                    .collect();
            ensure!(
                around[ring - rings.start].len() < deepest,
                Limit,
                "loops nest deeper than the limit of {deepest}"
            );
        }
        Ok(around)
    }
}

/// The area that two boxes have in common.
fn common_area(a: (Complex64, Complex64), b: (Complex64, Complex64)) -> f64 {
    let width = a.1.re.min(b.1.re) - a.0.re.max(b.0.re);
    let height = a.1.im.min(b.1.im) - a.0.im.max(b.0.im);
    width.max(0.0) * height.max(0.0)
}
