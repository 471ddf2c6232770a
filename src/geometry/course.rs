//! Whether two strokes run together, however each is cut into pieces.

use super::index::Index;
use super::span::{Flattened, Span};
use super::{Frame, Piece, bounds};
use crate::Complex64;
use crate::numeric::{modulus, power_of_two};
use std::cell::OnceCell;

/// The course of a stroke, which is indexed when it is first compared.
pub(crate) struct Course<'a> {
    pieces: &'a [Piece],
    /// `None` if it cannot be followed.
    indexed: OnceCell<Option<Indexed>>,
}

struct Indexed {
    frame: Frame,
    pieces: Vec<Piece>,
    index: Index,
}

impl<'a> Course<'a> {
    pub fn new(pieces: &'a [Piece]) -> Self {
        Self { pieces, indexed: OnceCell::new() }
    }

    /// The farthest that either strays from the `other`, if that is within `reach`.
    pub fn distance(&self, other: &Self, reach: f64) -> Option<f64> {
        Some(self.straying_from(other, reach)?.max(other.straying_from(self, reach)?))
    }

    fn straying_from(&self, other: &Self, reach: f64) -> Option<f64> {
        let other = other.indexed.get_or_init(|| Indexed::new(other.pieces)).as_ref()?;
        let mut points =
            self.pieces.iter().flat_map(|piece| piece.samples().chain([piece.point(0.5)]));
        points.try_fold(0.0, |farthest: f64, z| Some(farthest.max(other.distance(z, reach)?)))
    }
}

impl Indexed {
    fn new(given: &[Piece]) -> Option<Self> {
        let (low, high) = bounds(given.iter().flat_map(Piece::samples));
        let size = Some(modulus(high - low)).filter(|size| size.is_normal())?;
        let frame = Frame { center: (low + high) / 2.0, scale: power_of_two(size) };
        let pieces: Vec<Piece> = given.iter().map(|piece| piece.seen_from(frame)).collect();
        let mut flat = Flattened::default();
        pieces.iter().enumerate().try_for_each(|(k, piece)| flat.push(k, piece, frame)).ok()?;
        Some(Self { frame, pieces, index: Index::new(&flat.spans) })
    }

    /// The distance of a `point`, if that is within `reach`.
    fn distance(&self, point: Complex64, reach: f64) -> Option<f64> {
        let (z, reach) = (self.frame.local(point), reach / self.frame.scale);
        let from_curve = |span: &Span| {
            let piece = &self.pieces[span.piece];
            modulus(piece.point(span.parameter_near(piece, z)) - z)
        };
        let near = self
            .index
            .near(&Span::at(z), reach)
            .filter(|(_, span)| span.distance(z) <= span.bulge + reach);
        let least = near.map(|(_, span)| from_curve(span)).reduce(f64::min)?;
        (least <= reach).then_some(least * self.frame.scale)
    }
}
