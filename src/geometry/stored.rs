//! Loops as plain numbers, for the stored form of a field. Later releases read it, so it may not change.

use super::span::Flattened;
use super::{Frame, Loop, Piece, PieceShape};
use crate::numeric::{ZERO, chebyshev};
use crate::{Complex64, Result};
use serde::{Deserialize, Serialize};

/// The degree to which a function's curve is interpolated on each span. Sixteen already gives eleven digits there.
const DEGREE: usize = 24;

#[derive(Serialize, Deserialize)]
pub(crate) struct StoredLoops {
    loops: Vec<StoredLoop>,
    are_united: bool,
}

#[derive(Serialize, Deserialize)]
enum StoredLoop {
    Polygon(Vec<Complex64>),
    /// Each with whether it is reversed.
    Pieces(Vec<(StoredShape, bool)>),
}

#[derive(Serialize, Deserialize)]
enum StoredShape {
    Line([Complex64; 2]),
    Arc { center: Complex64, axes: [Complex64; 2], start: f64, sweep: f64 },
    Cubic([Complex64; 4]),
    Sampled(Vec<Stretch>),
}

/// The points and tangents of a curve at the Chebyshev points between two parameters, from the last to the first.
#[derive(Serialize, Deserialize)]
struct Stretch {
    range: [f64; 2],
    samples: [(Complex64, Complex64); DEGREE + 1],
}

impl Stretch {
    fn parameter([from, to]: [f64; 2], k: usize) -> f64 {
        static POINTS: std::sync::LazyLock<[f64; DEGREE + 1]> =
            std::sync::LazyLock::new(|| std::array::from_fn(|k| chebyshev::point(k, DEGREE)));
        (from * (1.0 - POINTS[k]) + to * (1.0 + POINTS[k])) / 2.0
    }

    /// The barycentric formula, on the differences from one sample.
    fn at(&self, t: f64) -> (Complex64, Complex64) {
        let (base, mut sums, mut total) = (self.samples[DEGREE / 2], (ZERO, ZERO), 0.0);
        for (k, &(point, tangent)) in self.samples.iter().enumerate() {
            let sign = if k % 2 == 0 { 1.0 } else { -1.0 };
            let weight = sign * if k % DEGREE == 0 { 0.5 } else { 1.0 }
                / (t - Self::parameter(self.range, k));
            if weight.is_infinite() {
                return (point, tangent);
            }
            sums = (sums.0 + (point - base.0) * weight, sums.1 + (tangent - base.1) * weight);
            total += weight;
        }
        (base.0 + sums.0 / total, base.1 + sums.1 / total)
    }
}

impl StoredShape {
    fn of(piece: &Piece, frame: Frame) -> Result<(Self, bool)> {
        let shape = match *piece.shape() {
            PieceShape::Line(ends) => Self::Line(ends),
            PieceShape::Arc { center, axes, start, sweep } => {
                Self::Arc { center, axes, start, sweep }
            }
            PieceShape::Cubic(controls) => Self::Cubic(controls),
            PieceShape::Curve(..) => {
                let mut flat = Flattened::default();
                flat.push(0, &piece.seen_from(frame), frame)?;
                let stretch = |range| Stretch {
                    range,
                    samples: std::array::from_fn(|k| piece.at(Stretch::parameter(range, k))),
                };
                let stretches = flat.spans.iter().map(|span| stretch([span.from, span.to]));
                return Ok((Self::Sampled(stretches.collect()), false));
            }
        };
        Ok((shape, piece.is_reversed()))
    }

    fn piece(self) -> Option<Piece> {
        Some(match self {
            Self::Line([from, to]) => Piece::line(from, to),
            Self::Arc { center, axes, start, sweep } => {
                Piece::elliptic_arc(center, axes, start, sweep)
            }
            Self::Cubic(controls) => Piece::cubic(controls),
            Self::Sampled(stretches) if stretches.is_empty() => return None,
            Self::Sampled(stretches) => Piece::curve(move |t| {
                stretches[stretches[1..].partition_point(|stretch| stretch.range[0] <= t)].at(t)
            }),
        })
    }
}

impl StoredLoops {
    /// Those of a domain with this `frame`.
    pub fn of(loops: &[Loop], frame: Frame) -> Result<Self> {
        let stored = |one: &Loop| match one.corners() {
            Some(corners) => Ok(StoredLoop::Polygon(corners.into())),
            None => {
                let pieces = one.pieces().iter().map(|piece| StoredShape::of(piece, frame));
                pieces.collect::<Result<_>>().map(StoredLoop::Pieces)
            }
        };
        Ok(Self {
            loops: loops.iter().map(stored).collect::<Result<_>>()?,
            are_united: Loop::are_united(loops),
        })
    }

    pub fn into_loops(self) -> Vec<Loop> {
        let piece = |(shape, is_reversed): (StoredShape, bool)| {
            let mut piece = shape.piece()?;
            if is_reversed {
                piece.reverse();
            }
            Some(piece)
        };
        let restored = |stored| match stored {
            StoredLoop::Polygon(corners) => Loop::through(corners),
            StoredLoop::Pieces(pieces) => Loop::new(pieces.into_iter().filter_map(piece)),
        };
        let mut loops: Vec<_> = self.loops.into_iter().map(restored).collect();
        if self.are_united {
            Loop::mark_as_united(&mut loops);
        }
        loops
    }
}
