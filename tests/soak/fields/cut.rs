//! A random body that is cut into random cells, and a random density on it.

use crate::draw::Draw;
use aaa_cubature::{Complex64, Formula, Loop, Piece};
use fastrand::Rng;

const I: Complex64 = Complex64::I;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Sides {
    Straight,
    /// The body is a sector of an annulus.
    Arcs,
    Parabolas,
}

/// A grid of cells. A corner is known by its column and its row.
#[derive(Debug)]
pub struct Cut {
    sides: Sides,
    /// Where the grid's lines are, from 0 to 1.
    lines: [Vec<f64>; 2],
    origin: Complex64,
    /// The directions and lengths of the body's two axes.
    axes: [Complex64; 2],
    /// How far it is from a parallelogram.
    warp: f64,
    /// The cells that are halved along a diagonal.
    halved: u64,
}

type Corner = [usize; 2];

impl Cut {
    pub fn random(rng: &mut Rng) -> Self {
        let sides = rng.among(&[Sides::Straight, Sides::Straight, Sides::Arcs, Sides::Parabolas]);
        let mut lines = || {
            let grading = rng.among(&[0.0, 0.3, 3.0]);
            let steps: Vec<f64> = (0..rng.usize(2..7)).map(|_| rng.decades(0.0, grading)).collect();
            (0..=steps.len())
                .map(|k| steps[..k].iter().sum::<f64>() / steps.iter().sum::<f64>())
                .collect()
        };
        let lines = [lines(), lines()];
        let along = rng.decades(-4.0, 4.0) * if rng.bool() { rng.direction() } else { 1.0.into() };
        let thinness =
            if sides != Sides::Arcs && rng.chance(0.3) { rng.decades(-3.0, 0.0) } else { 1.0 };
        let distance = if rng.chance(0.3) { rng.decades(0.0, 4.0) } else { rng.among(&[0.0, 1.0]) };
        Self {
            sides,
            lines,
            origin: rng.direction() * along.norm() * thinness * distance,
            axes: [along, I * along * thinness],
            warp: if sides == Sides::Straight && rng.bool() { 0.0 } else { rng.between(-0.4, 0.4) },
            halved: if sides == Sides::Straight && rng.bool() { rng.u64(..) } else { 0 },
        }
    }

    fn size(&self) -> f64 {
        self.axes[0].norm()
    }

    /// The rounding of a coordinate, relative to the narrowest cell.
    pub fn rounding(&self) -> f64 {
        let narrowest = |axis: usize| {
            self.lines[axis].windows(2).map(|pair| pair[1] - pair[0]).fold(1.0, f64::min)
                * self.axes[axis].norm()
        };
        f64::EPSILON * (self.origin.norm() + self.size()) / narrowest(0).min(narrowest(1))
    }

    /// The point whose coordinates in the grid are `s` and `t`.
    fn point(&self, s: f64, t: f64) -> Complex64 {
        let u = match self.sides {
            Sides::Straight => Complex64::new(s, t * (1.0 + self.warp * s)),
            Sides::Parabolas => Complex64::new(s, t + self.warp * s * s),
            Sides::Arcs => Complex64::from_polar((1.0 + s) / 2.0, self.angle(t)),
        };
        self.origin + self.axes[0] * u.re + self.axes[1] * u.im
    }

    fn angle(&self, t: f64) -> f64 {
        (2.0 + 4.0 * self.warp) * t
    }

    fn corner(&self, [column, row]: Corner) -> Complex64 {
        self.point(self.lines[0][column], self.lines[1][row])
    }

    fn side(&self, from: Corner, to: Corner) -> Piece {
        let ([a, b], [s, t]) = (
            [from, to].map(|one| self.corner(one)),
            [0, 1].map(|k| [from, to].map(|one| self.lines[k][one[k]])),
        );
        match self.sides {
            Sides::Arcs if from[0] == to[0] => {
                let start = self.axes[0].arg() + self.angle(t[0]);
                Piece::arc(
                    self.origin,
                    self.size() * (1.0 + s[0]) / 2.0,
                    start,
                    self.angle(t[1] - t[0]),
                )
            }
            Sides::Parabolas if from[1] == to[1] => {
                let sag = self.axes[1] * self.warp * (s[1] - s[0]).powi(2) / 3.0;
                Piece::cubic([a, a + ((b - a) / 3.0 - sag), b + ((a - b) / 3.0 - sag), b])
            }
            _ => Piece::line(a, b),
        }
    }

    fn through(&self, corners: &[Corner]) -> Loop {
        match self.sides {
            Sides::Straight => Loop::polygon(corners.iter().map(|&one| self.corner(one))),
            _ => Loop::new(
                (0..corners.len()).map(|k| self.side(corners[k], corners[(k + 1) % corners.len()])),
            ),
        }
    }

    fn counts(&self) -> [usize; 2] {
        self.lines.each_ref().map(|lines| lines.len() - 1)
    }

    pub fn whole(&self) -> Loop {
        let [columns, rows] = self.counts();
        let lower = (0..columns).map(|k| [k, 0]).chain((0..rows).map(|k| [columns, k]));
        let upper = lower.clone().map(|[column, row]| [columns - column, rows - row]);
        self.through(&Vec::from_iter(lower.chain(upper)))
    }

    /// Some run clockwise.
    pub fn cells(&self) -> Vec<Loop> {
        let [columns, rows] = self.counts();
        let cell = |k: usize| {
            let (i, j) = (k % columns, k / columns);
            let mut ring = [[i, j], [i + 1, j], [i + 1, j + 1], [i, j + 1]];
            if k.is_multiple_of(3) {
                ring.reverse();
            }
            match self.halved >> k & 1 {
                0 => vec![self.through(&ring)],
                _ => vec![self.through(&ring[..3]), self.through(&[ring[2], ring[3], ring[0]])],
            }
        };
        (0..columns * rows).flat_map(cell).collect()
    }

    /// The body's own four corners.
    pub fn corners(&self) -> [Complex64; 4] {
        let [columns, rows] = self.counts();
        [[0, 0], [columns, 0], [columns, rows], [0, rows]].map(|one| self.corner(one))
    }

    /// Targets on corners that cells share, on sides, in cells and around the body.
    pub fn targets(&self, rng: &mut Rng) -> Vec<Complex64> {
        let [columns, rows] = self.counts();
        let mut targets = vec![];
        for _ in 0..4 {
            let [i, j] = [rng.usize(1..columns), rng.usize(1..rows)];
            let [column, row] = [rng.usize(..=columns), rng.usize(..=rows)];
            let sides =
                [self.side([i - 1, row], [i, row]), self.side([column, j], [column, j + 1])];
            targets.extend(sides.map(|side| side.at(rng.between(0.1, 0.9)).0));
            // The ends of arcs are computed, so neighbours are a rounding apart, and that shows close to them.
            let closeness = if self.sides == Sides::Arcs { 1e-3 } else { rng.decades(-17.0, -3.0) };
            targets.extend([
                self.corner([i, j]),
                self.corner([i, j]) + rng.direction() * self.size() * closeness,
                self.point(rng.f64(), rng.f64()),
                self.origin + rng.direction() * self.size() * rng.decades(0.5, 4.0),
            ]);
        }
        targets
    }

    /// The text of a density that is smooth around the body.
    pub fn density(&self, rng: &mut Rng) -> (String, Formula) {
        let shape = rng.among(&[
            "1",
            "2 - 3i",
            "1 + X*Y - 2*Y^3",
            "X + i*Y^2",
            "exp(-3*Y)",
            "exp(-4*X^2 - Y^2)",
            "cos(9*X + 1)*sin(7*Y + 2)",
            "sin(25*X)^2*cos(17*Y)",
            "exp(2i*X - Y)",
            "1/(3 + X^2 + Y)",
            "exp(Z)",
            "1/(Z - 2.1i)",
        ]);
        let text =
            shape.replace('X', "((x-a)/l)").replace('Y', "((y-b)/l)").replace('Z', "((z-a-i*b)/l)");
        let constants =
            [("a", self.origin.re.into()), ("b", self.origin.im.into()), ("l", self.size().into())];
        (shape.into(), Formula::with_constants(&text, &constants).unwrap())
    }
}
