//! A pen that turns SVG's drawing commands into loops, with arcs kept as true arcs.

use crate::input::fill::Ring;
use crate::number::{EPS, I, ONE, ZERO};
use crate::{Complex64, Loop, Piece, Result};
use std::f64::consts::TAU;

/// z ↦ origin + x·Re z + y·Im z.
#[derive(Clone, Copy)]
pub(super) struct Affine {
    x: Complex64,
    y: Complex64,
    origin: Complex64,
}

impl Affine {
    pub const IDENTITY: Self = Self { x: ONE, y: I, origin: ZERO };

    pub fn shift(origin: Complex64) -> Self {
        Self { origin, ..Self::IDENTITY }
    }

    pub fn parse(text: &str) -> Result<Self> {
        let svgtypes::Transform { a, b, c, d, e, f } = text
            .parse()
            .map_err(|cause| error!(File, "its transform is not valid SVG: {cause}"))?;
        Ok(Self { x: Complex64::new(a, b), y: Complex64::new(c, d), origin: Complex64::new(e, f) })
    }

    /// The map that applies `first` and then this one.
    pub fn after(self, first: Self) -> Self {
        Self { x: self.vector(first.x), y: self.vector(first.y), origin: self.point(first.origin) }
    }

    fn vector(self, z: Complex64) -> Complex64 {
        self.x * z.re + self.y * z.im
    }

    fn point(self, z: Complex64) -> Complex64 {
        self.origin + self.vector(z)
    }
}

pub(super) struct Pen {
    transform: Affine,
    start: Complex64,
    position: Complex64,
    pieces: Vec<Piece>,
    /// The loops so far, each with whether it was drawn closed.
    rings: Vec<(Ring, bool)>,
}

impl Pen {
    pub fn new(transform: Affine) -> Self {
        Self { transform, start: ZERO, position: ZERO, pieces: vec![], rings: vec![] }
    }

    pub fn position(&self) -> Complex64 {
        self.position
    }

    /// Whether `z` is where the pen is, but for the rounding that relative commands gather.
    fn is_at(&self, z: Complex64) -> bool {
        (z - self.position).norm() <= 8.0 * EPS * (z.norm() + self.start.norm())
    }

    pub fn move_to(&mut self, z: Complex64) {
        self.end_loop(self.is_at(self.start));
        (self.start, self.position) = (z, z);
    }

    pub fn line_to(&mut self, z: Complex64) {
        if !self.is_at(z) {
            self.pieces
                .push(Piece::line(self.transform.point(self.position), self.transform.point(z)));
        }
        self.position = z;
    }

    pub fn cubic_to(&mut self, first: Complex64, second: Complex64, end: Complex64) {
        if ![first, second, end].iter().all(|&z| self.is_at(z)) {
            self.pieces.push(Piece::cubic(
                [self.position, first, second, end].map(|z| self.transform.point(z)),
            ));
        }
        self.position = end;
    }

    pub fn quadratic_to(&mut self, control: Complex64, end: Complex64) {
        self.cubic_to((self.position + control * 2.0) / 3.0, (end + control * 2.0) / 3.0, end);
    }

    /// The arc to `end` on an ellipse with the semiaxes `radii`, turned by `rotation`.
    pub fn arc_to(
        &mut self,
        end: Complex64,
        radii: Complex64,
        rotation: f64,
        large: bool,
        increasing: bool,
    ) {
        if radii.re == 0.0 || radii.im == 0.0 || self.is_at(end) {
            return self.line_to(end);
        }
        // In coordinates where the ellipse is a unit circle, `half` runs from the chord's middle to its start.
        let turn = Complex64::cis(rotation);
        let half = (self.position - end) / 2.0 / turn;
        let half = Complex64::new(half.re / radii.re, half.im / radii.im);
        // Radii too small for the chord grow to fit it. So do radii that fit but for rounding, whose
        // square root would move the centre by 1e-8.
        let slack = 16.0 * EPS * (1.0 + end.norm() / radii.re.min(radii.im));
        let growth = if half.norm() > 1.0 - slack { half.norm() } else { 1.0 };
        let (half, radii) = (half / growth, radii * growth);
        let depth = if half.norm() > 1.0 - slack {
            0.0
        } else {
            ((1.0 - half.norm()) * (1.0 + half.norm())).sqrt()
        };
        let center = I * half / half.norm() * if large == increasing { depth } else { -depth };
        let minor = 2.0 * half.norm().atan2(depth);
        let sweep = if large { TAU - minor } else { minor } * if increasing { 1.0 } else { -1.0 };

        let axes = [turn * radii.re, turn * I * radii.im];
        let middle = (self.position + end) / 2.0 + axes[0] * center.re + axes[1] * center.im;
        self.pieces.push(Piece::elliptic_arc(
            self.transform.point(middle),
            axes.map(|axis| self.transform.vector(axis)),
            (half - center).arg(),
            sweep,
        ));
        self.position = end;
    }

    pub fn ellipse(&mut self, center: Complex64, radii: Complex64) {
        if radii.re > 0.0 && radii.im > 0.0 {
            let axes = [radii.re.into(), I * radii.im].map(|axis| self.transform.vector(axis));
            self.rings.push((
                Ring::Curve(Loop::new([Piece::elliptic_arc(
                    self.transform.point(center),
                    axes,
                    0.0,
                    TAU,
                )])),
                true,
            ));
        }
    }

    pub fn close(&mut self) {
        self.end_loop(true);
    }

    /// Filling closes an open path too. One that encloses nothing is dropped.
    fn end_loop(&mut self, closed: bool) {
        self.line_to(self.start);
        let pieces = std::mem::take(&mut self.pieces);
        if pieces.iter().all(Piece::is_line) {
            let points: Vec<_> = pieces.iter().map(|piece| piece.point(0.0)).collect();
            if Loop::polygon(points.clone()).pieces().len() >= 3 {
                self.rings.push((Ring::Points(points), closed));
            }
        } else {
            self.rings.push((Ring::Curve(Loop::new(pieces)), closed));
        }
    }

    pub fn finish(mut self) -> Vec<(Ring, bool)> {
        self.move_to(ZERO);
        self.rings
    }
}
