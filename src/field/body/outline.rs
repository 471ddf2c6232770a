//! The shape of a body, in the form that takes the least memory.

use super::sides::DirectedSide;
use crate::geometry::{Polygons, Region, bounds, convex_orientation, is_ordinary, open_ring};
use crate::numeric::interval::Rectangle;
use crate::numeric::{largest, modulus, power_of_two};
use crate::quadrature::multipole::Disc;
use crate::{Complex64, Frame, Loop, Piece, Result};

/// The most sides that are kept as a plain list. A target near them sums them all, which beyond this costs more than a tree.
const FEW_SIDES: usize = 128;

pub(in crate::field) enum BodyOutline {
    /// Polygons that have passed all checks, and do not touch. Each side runs with the body on its left.
    Sides(Box<[DirectedSide]>),
    Loops(Box<[Loop]>),
}

/// An outline that has passed its checks, with where it is.
pub(in crate::field) struct PlacedOutline {
    pub outline: BodyOutline,
    pub disc: Disc,
    pub frame: Frame,
    /// The box around it.
    pub extent: Rectangle,
    /// That of its loops, which the checks have made.
    pub region: Option<Box<Region>>,
}

impl BodyOutline {
    /// The polygon with these `vertices`, if it is convex and so needs no other check.
    pub fn convex(vertices: &[Complex64]) -> Option<Self> {
        let corners = open_ring(vertices);
        Self::of_rings(&[(corners, convex_orientation(corners)?)])
    }

    pub fn new(loops: Vec<Loop>) -> Self {
        let sides: Option<usize> = loops.iter().map(|one| one.corners().map(<[_]>::len)).sum();
        let polygons =
            sides.filter(|&sides| sides <= FEW_SIDES).and_then(|_| Polygons::new(&loops));
        let plain = polygons.and_then(|all| Self::of_rings(&all.oriented().collect::<Vec<_>>()));
        plain.unwrap_or_else(|| Self::Loops(loops.into()))
    }

    fn of_rings(rings: &[(&[Complex64], f64)]) -> Option<Self> {
        let (low, high) = bounds(rings.iter().flat_map(|(corners, _)| corners.iter().copied()));
        let count = rings.iter().map(|(corners, _)| corners.len()).sum();
        let mut sides = Vec::with_capacity(
            Some(count).filter(|&count| count <= FEW_SIDES && is_ordinary(low, high))?,
        );
        for &(corners, orientation) in rings {
            let last = corners.len() - 1;
            let corner = |k: usize| corners[if orientation > 0.0 { k } else { last - k }];
            sides
                .extend((0..=last).map(|k| [corner(k), corner(if k == last { 0 } else { k + 1 })]));
        }
        Some(Self::Sides(sides.into()))
    }

    #[cfg(feature = "plugins")]
    pub fn loops(&self) -> Vec<Loop> {
        match self {
            Self::Sides(sides) => rings(sides)
                .map(|ring| Loop::through(ring.iter().map(|side| side[0]).collect()))
                .collect(),
            Self::Loops(loops) => loops.to_vec(),
        }
    }

    /// The joints whose coordinates were given, and not computed.
    pub fn vertices(&self) -> Vec<Complex64> {
        match self {
            Self::Sides(sides) => sides.iter().map(|side| side[0]).collect(),
            Self::Loops(loops) => {
                let exact =
                    loops.iter().flat_map(Loop::pieces).filter(|piece| piece.has_exact_ends());
                exact.flat_map(|piece| [0.0, 1.0].map(|t| piece.point(t))).collect()
            }
        }
    }

    /// So many points of its boundary, which are spread over its pieces.
    pub fn points(&self, count: usize) -> Vec<Complex64> {
        let spread = |pieces: usize| {
            (0..count.min(count * pieces))
                .map(move |k| (k * pieces / count, (k * pieces % count) as f64 / count as f64))
        };
        match self {
            Self::Sides(sides) => spread(sides.len())
                .map(|(k, t)| sides[k][0] + (sides[k][1] - sides[k][0]) * t)
                .collect(),
            Self::Loops(loops) => {
                let pieces: Vec<_> = loops.iter().flat_map(Loop::pieces).collect();
                spread(pieces.len()).map(|(k, t)| pieces[k].point(t)).collect()
            }
        }
    }

    /// Its region, in the `frame` that it was placed in.
    pub fn region(&self, frame: Frame) -> Result<Region> {
        match self {
            Self::Sides(sides) => {
                Region::trusted(rings(sides).map(|ring| lines(ring, frame)), frame)
            }
            Self::Loops(loops) => Region::new(&loops.to_vec()),
        }
    }

    pub fn placed(self) -> Result<PlacedOutline> {
        let Self::Sides(sides) = &self else {
            let region = self.region(Frame::WORLD)?;
            let (frame, [low, high]) = (region.frame, region.extent().corners());
            let reach = largest(region.spans.iter().map(|span| modulus(span.start) + span.bulge));
            let disc = Disc { center: frame.center, radius: reach * frame.scale };
            let extent = Rectangle::between(frame.world(low), frame.world(high));
            return Ok(PlacedOutline {
                outline: self,
                disc,
                frame,
                extent,
                region: Some(Box::new(region)),
            });
        };
        let (low, high) = bounds(sides.iter().map(|side| side[0]));
        let center = (low + high) / 2.0;
        let radius = largest(sides.iter().map(|side| (side[0] - center).norm_sqr())).sqrt();
        let (disc, frame) =
            (Disc { center, radius }, Frame { center, scale: power_of_two(radius) });
        Ok(PlacedOutline {
            outline: self,
            disc,
            frame,
            extent: Rectangle::between(low, high),
            region: None,
        })
    }
}

fn rings(sides: &[DirectedSide]) -> impl Iterator<Item = &[DirectedSide]> {
    sides.chunk_by(|side, next| side[1] == next[0])
}

/// Some `sides` as pieces, in the local coordinate of a `frame`.
pub(super) fn lines(sides: &[DirectedSide], frame: Frame) -> Vec<Piece> {
    sides.iter().map(|&[from, to]| Piece::line(frame.local(from), frame.local(to))).collect()
}
