//! A pen that turns drawing commands into strokes, with arcs kept as true arcs.

use super::strokes::Stroke;
use crate::numeric::{EPS, I, ONE, ZERO};
use crate::{Complex64, Piece};
use qd::Quad;
use std::f64::consts::TAU;

/// An arc that bulges less is a cubic to rounding, which spares it the rounding of its far centre.
const SHALLOW: f64 = 1e-3;

/// z ↦ origin + x·Re z + y·Im z.
#[derive(Clone, Copy)]
pub(super) struct Affine {
    pub x: Complex64,
    pub y: Complex64,
    pub origin: Complex64,
}

impl Affine {
    pub const IDENTITY: Self = Self { x: ONE, y: I, origin: ZERO };

    pub fn shift(origin: Complex64) -> Self {
        Self { origin, ..Self::IDENTITY }
    }

    /// Scales x and y, and then turns by `angle`.
    pub fn turned(scale: [f64; 2], angle: f64) -> Self {
        let turn = Complex64::cis(angle);
        Self { x: turn * scale[0], y: I * turn * scale[1], origin: ZERO }
    }

    /// The map that applies `first` and then this one.
    pub fn after(self, first: Self) -> Self {
        Self { x: self.vector(first.x), y: self.vector(first.y), origin: self.point(first.origin) }
    }

    fn vector(self, z: Complex64) -> Complex64 {
        self.x * z.re + self.y * z.im
    }

    pub fn point(self, z: Complex64) -> Complex64 {
        self.origin + self.vector(z)
    }
}

pub(super) struct Pen {
    transform: Affine,
    start: Complex64,
    position: Complex64,
    pieces: Vec<Piece>,
    strokes: Vec<Stroke>,
    /// The pieces of `strokes`.
    finished: usize,
    pub is_dashed: bool,
    /// Whether an arc was made half an ellipse because its radii fit its chord but for rounding.
    pub has_snapped: bool,
}

impl Pen {
    pub fn new(transform: Affine) -> Self {
        Self {
            transform,
            start: ZERO,
            position: ZERO,
            pieces: vec![],
            strokes: vec![],
            finished: 0,
            is_dashed: false,
            has_snapped: false,
        }
    }

    pub fn position(&self) -> Complex64 {
        self.position
    }

    /// How many pieces have been drawn.
    pub fn drawn(&self) -> usize {
        self.finished + self.pieces.len()
    }

    /// Whether `z` is where the pen is, but for the rounding that relative commands gather.
    fn is_at(&self, z: Complex64) -> bool {
        (z - self.position).norm() <= 8.0 * EPS * (z.norm() + self.start.norm())
    }

    pub fn move_to(&mut self, z: Complex64) {
        self.lift();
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
        // The centre is √(1 − |half|²) from the chord, so rounding that difference would move it by 1e-8.
        let room = room_beyond_chord([self.position, end], radii, turn);
        // Radii too small for the chord grow to fit it. So do radii that fit but for the rounding of the
        // file's numbers, which are meant to make half an ellipse.
        let slack =
            2.0 * EPS * (1.0 + self.position.norm().max(end.norm()) / radii.re.min(radii.im));
        self.has_snapped |= 0.0 < room && room <= slack;
        let (growth, depth) = if room > slack { (1.0, room.sqrt()) } else { (half.norm(), 0.0) };
        let half = half / growth;
        let radii = radii * growth;
        let center = I * half / half.norm() * if large == increasing { depth } else { -depth };
        let minor = 2.0 * half.norm().atan2(depth);
        let sweep = if large { TAU - minor } else { minor } * if increasing { 1.0 } else { -1.0 };

        let axes = [turn * radii.re, turn * I * radii.im];
        let middle = (self.position + end) / 2.0 + axes[0] * center.re + axes[1] * center.im;
        self.push_arc(middle, axes, (half - center).arg(), sweep);
        self.position = end;
    }

    fn push_arc(&mut self, center: Complex64, axes: [Complex64; 2], start: f64, sweep: f64) {
        let axes = axes.map(|axis| self.transform.vector(axis));
        self.pieces.push(Piece::elliptic_arc(self.transform.point(center), axes, start, sweep));
    }

    /// The circular arc to `end` whose sweep is 4·atan(`bulge`).
    pub fn bulge_to(&mut self, end: Complex64, bulge: f64) {
        if self.is_at(end) || bulge.abs() < EPS {
            return self.line_to(end);
        }
        let chord = end - self.position;
        if bulge.abs() < SHALLOW {
            // The handles of the cubic that passes through the arc's middle.
            let handle = chord * (1.0 + bulge * bulge) / 3.0;
            let turn = Complex64::cis(2.0 * bulge.atan());
            return self.cubic_to(self.position + handle / turn, end - handle * turn, end);
        }
        let to_center = chord * Complex64::new(0.5, (1.0 / bulge - bulge) / 4.0);
        self.push_arc(
            self.position + to_center,
            [-to_center, -I * to_center],
            0.0,
            4.0 * bulge.atan(),
        );
        self.position = end;
    }

    /// A stroke of its own: center + axes[0]·cos θ + axes[1]·sin θ, for θ from `start` through `sweep`.
    /// One without a sweep goes all the way round.
    pub fn arc(&mut self, center: Complex64, axes: [Complex64; 2], start: f64, sweep: f64) {
        self.lift();
        if axes.iter().all(|&axis| axis != ZERO) {
            self.push_arc(center, axes, start, if sweep == 0.0 { TAU } else { sweep });
            self.end_stroke(sweep == 0.0 || sweep == TAU);
            self.strokes.last_mut().into_iter().for_each(|arc| arc.has_equal_angles = sweep == 0.0);
        }
    }

    /// Goes on along a curve that gives its point and tangent for t from 0 to 1.
    pub fn follow(
        &mut self,
        curve: impl Fn(f64) -> (Complex64, Complex64) + Send + Sync + 'static,
    ) {
        let transform = self.transform;
        self.position = curve(1.0).0;
        self.pieces.push(Piece::curve(move |t| {
            let (point, tangent) = curve(t);
            (transform.point(point), transform.vector(tangent))
        }));
    }

    pub fn close(&mut self) {
        self.line_to(self.start);
        self.end_stroke(true);
    }

    fn lift(&mut self) {
        self.end_stroke(self.is_at(self.start));
    }

    fn end_stroke(&mut self, is_closed: bool) {
        if !self.pieces.is_empty() {
            self.finished += self.pieces.len();
            let stroke = Stroke::new(std::mem::take(&mut self.pieces), is_closed);
            self.strokes.push(Stroke { is_dashed: self.is_dashed, ..stroke });
        }
    }

    pub fn finish(mut self) -> Vec<Stroke> {
        self.lift();
        self.strokes
    }
}

/// 1 − |h|² in double-double, where h is half the chord between the `ends`, in units of the `radii` of an
/// ellipse that is turned by `turn`.
fn room_beyond_chord(ends: [Complex64; 2], radii: Complex64, turn: Complex64) -> f64 {
    let [dx, dy] = [
        Quad::from(ends[0].re) - Quad::from(ends[1].re),
        Quad::from(ends[0].im) - Quad::from(ends[1].im),
    ];
    let [cos, sin, a, b] = [turn.re, turn.im, 2.0 * radii.re, 2.0 * radii.im].map(Quad::from);
    let [along, across] = [(dx * cos + dy * sin) / a, (dy * cos - dx * sin) / b];
    (Quad::ONE - (along * along + across * across) / (cos * cos + sin * sin)).0
}
