//! Nearly straight stretches of a boundary, on which tests of position are made.

use super::{Frame, Piece, PieceShape};
use crate::numeric::gauss::gauss_legendre;
use crate::numeric::{EPS, I, ZERO, cross, largest, modulus, place};
use crate::{Complex64, Result};
use std::sync::LazyLock;

/// The tangent of the largest angle between a span's chord and its curve.
const FLAT: f64 = 0.08;
/// Most spans in a region.
pub(super) const MAX_SPANS: usize = 1_000_000;
/// A kink or a jump makes a few very short spans disagree with their tangents; a wrong tangent, all.
const MAX_DISAGREEMENTS: usize = 2000;
/// Points of the Gauss rule on a span.
const NODES: usize = 8;

static GAUSS: LazyLock<Vec<(f64, f64)>> = LazyLock::new(|| gauss_legendre(NODES));

pub(super) fn check_span_count(count: usize) -> Result<()> {
    ensure!(
        count <= MAX_SPANS,
        Limit,
        "the boundary needs more than {MAX_SPANS} straight spans; simplify it"
    );
    Ok(())
}

pub(super) fn distance_to_chord(z: Complex64, start: Complex64, end: Complex64) -> f64 {
    let (chord, offset) = (end - start, z - start);
    let along = ((offset * chord.conj()).re / chord.norm_sqr()).clamp(0.0, 1.0);
    modulus(if along.is_nan() { offset } else { offset - chord * along })
}

/// The part of piece number `piece` between two parameters.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Span {
    pub piece: usize,
    pub from: f64,
    pub to: f64,
    pub start: Complex64,
    pub end: Complex64,
    /// The curve stays this close to the chord; 0 on a straight edge.
    pub bulge: f64,
}

impl Span {
    /// The point `z`, as something to search around.
    pub(super) fn at(z: Complex64) -> Self {
        Self { piece: 0, from: 0.0, to: 0.0, start: z, end: z, bulge: 0.0 }
    }

    pub fn length(&self) -> f64 {
        modulus(self.end - self.start)
    }

    /// The distance from `z` to the chord.
    pub fn distance(&self, z: Complex64) -> f64 {
        distance_to_chord(z, self.start, self.end)
    }

    /// The parameter of the point of the curve that is nearest to `z`, which must be close to it.
    pub(super) fn parameter_near(&self, piece: &Piece, z: Complex64) -> f64 {
        let share = ((z - self.start) / (self.end - self.start)).re;
        let mut t = self.from + (self.to - self.from) * share.clamp(0.0, 1.0);
        // Newton's method gains only a bit a step where a curve starts at rest.
        for _ in 0..f64::MANTISSA_DIGITS {
            let (point, tangent) = piece.at(t);
            let next = (t + ((z - point) / tangent).re).clamp(self.from, self.to);
            if next.is_nan() || (next - t).abs() * modulus(tangent) <= EPS {
                break;
            }
            t = next;
        }
        t
    }

    /// The distance between the two chords.
    pub(super) fn gap(&self, other: &Self) -> f64 {
        let straddles = |a: &Self, b: &Self| {
            let chord = a.end - a.start;
            cross(chord, b.start - a.start) * cross(chord, b.end - a.start) < 0.0
        };
        if straddles(self, other) && straddles(other, self) {
            return 0.0;
        }
        let from_ends = |a: &Self, b: &Self| a.distance(b.start).min(a.distance(b.end));
        from_ends(self, other).min(from_ends(other, self))
    }

    /// The two halves, each with half the bulge, which is more than they have.
    pub fn halves(&self, piece: &Piece) -> [Self; 2] {
        let t = (self.from + self.to) / 2.0;
        let middle = piece.point(t);
        let bulge = self.bulge / 2.0;
        [
            Self { to: t, end: middle, bulge, ..*self },
            Self { from: t, start: middle, bulge, ..*self },
        ]
    }

    /// Points, tangents and weights of a Gauss rule on the span.
    fn nodes(&self, piece: &Piece) -> [(Complex64, Complex64); NODES] {
        let width = self.to - self.from;
        let node = |&(x, weight): &(f64, f64)| {
            let (point, tangent) = piece.at(self.from + width * x);
            (point, tangent * (weight * width))
        };
        std::array::from_fn(|k| node(&GAUSS[k]))
    }

    /// The same span with its bulge measured.
    pub(super) fn measured(self, piece: &Piece) -> Self {
        if piece.is_line() { self } else { self.with_bulge_of(&self.nodes(piece)) }
    }

    fn with_bulge_of(self, nodes: &[(Complex64, Complex64)]) -> Self {
        Self { bulge: 1.5 * largest(nodes.iter().map(|&(z, _)| self.distance(z))) + EPS, ..self }
    }
}

/// The number of equal spans that a curved `piece` is cut into before any is measured.
fn first_cuts(piece: &Piece) -> u32 {
    match *piece.shape() {
        // An odd number does not fall in step with a symmetric curve.
        PieceShape::Curve(..) => 7,
        // Halving a circle would come to at least so many, since a tangent leaves its chord at half the sweep.
        PieceShape::Arc { axes: [a, b], sweep, .. } if b == a * I || b == -a * I => {
            ((sweep.abs() / (2.2 * FLAT)) as u32).min(1 << 10).next_power_of_two()
        }
        _ => 1,
    }
}

/// A loop cut into spans, with its length and signed area.
#[derive(Default)]
pub(super) struct Flattened {
    pub spans: Vec<Span>,
    pub length: f64,
    pub area: f64,
}

impl Flattened {
    /// Appends piece number `index`, checking that it is finite, unbroken and true to its tangent.
    pub fn push(&mut self, index: usize, piece: &Piece, frame: Frame) -> Result<()> {
        let span = |from, to| Span {
            piece: index,
            from,
            to,
            start: piece.point(from),
            end: piece.point(to),
            bulge: 0.0,
        };
        if piece.is_line() {
            let span = span(0.0, 1.0);
            self.accept(span, &[(span.start, span.end - span.start)]);
            return Ok(());
        }
        let cuts = first_cuts(piece);
        let mut pending: Vec<Span> = (0..cuts)
            .rev()
            .map(|k| span(f64::from(k) / f64::from(cuts), f64::from(k + 1) / f64::from(cuts)))
            .collect();
        let mut disagreements = 0;
        while let Some(span) = pending.pop() {
            let nodes = span.nodes(piece);
            let chord = span.end - span.start;
            let width = span.to - span.from;
            let near = || place(frame.world(span.start));
            let finite =
                chord.is_finite() && nodes.iter().all(|(z, dz)| z.is_finite() && dz.is_finite());
            ensure!(
                finite,
                Geometry,
                "the curve or its tangent is not finite about {:.1}% of the way along a piece; check its formula and parameters",
                100.0 * span.from
            );
            let travelled = nodes.iter().fold(ZERO, |sum, (_, dz)| sum + dz);
            let noise = 16.0 * (piece.rounding() + EPS * modulus(travelled) / width);
            let agrees =
                !piece.is_opaque() || modulus(travelled - chord) <= 1e-11 * modulus(chord) + noise;
            let flat = nodes.iter().all(|&(_, dz)| {
                cross(chord, dz).abs() <= FLAT * (dz * chord.conj()).re + noise * modulus(dz)
            });
            let short = nodes.iter().map(|(_, dz)| modulus(*dz)).sum::<f64>() <= 16.0 * noise;
            if agrees && (short || (flat && modulus(chord) > noise)) {
                self.accept(span.with_bulge_of(&nodes), &nodes);
                continue;
            }
            disagreements += usize::from(!agrees && width < 1e-5);
            ensure!(
                disagreements < MAX_DISAGREEMENTS,
                Geometry,
                at frame.world(span.start),
                "the tangent does not agree with the points near {}; it must be the derivative of the curve by its parameter",
                near()
            );
            ensure!(
                width > 4.0 * EPS,
                Geometry,
                at frame.world(span.start),
                "the curve jumps or has an infinite tangent near {}; every piece must be continuous, with a finite derivative",
                near()
            );
            ensure!(
                self.spans.len() < MAX_SPANS,
                Limit,
                "the curve bends too often to follow with {MAX_SPANS} straight spans; simplify it"
            );
            pending.extend(span.halves(piece).into_iter().rev());
        }
        Ok(())
    }

    /// Makes each span end on the next one's start to the last bit, so that no ray slips between them.
    pub fn close(&mut self) {
        for k in 0..self.spans.len() {
            self.spans[k].end = self.spans[(k + 1) % self.spans.len()].start;
        }
        self.spans.retain(|span| span.start != span.end);
    }

    fn accept(&mut self, span: Span, nodes: &[(Complex64, Complex64)]) {
        let origin = self.spans.first().map_or(span.start, |first| first.start);
        for &(z, dz) in nodes {
            self.length += modulus(dz);
            self.area += cross(z - origin, dz) / 2.0;
        }
        if span.start != span.end {
            self.spans.push(span);
        }
    }
}
