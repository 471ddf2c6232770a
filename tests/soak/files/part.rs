//! A random part with holes, whose area is known.

use crate::draw::Draw;
use aaa_cubature::Complex64;
use fastrand::Rng;
use std::f64::consts::TAU;

/// A straight side, or an arc whose sweep is 4·atan(`bulge`).
#[derive(Clone, Copy)]
pub struct Side {
    pub ends: [Complex64; 2],
    pub bulge: f64,
}

impl Side {
    pub fn line(from: Complex64, to: Complex64) -> Self {
        Self { ends: [from, to], bulge: 0.0 }
    }

    pub fn chord(self) -> Complex64 {
        self.ends[1] - self.ends[0]
    }

    pub fn reversed(self) -> Self {
        Self { ends: [self.ends[1], self.ends[0]], bulge: -self.bulge }
    }

    pub fn radius(self) -> f64 {
        self.chord().norm() * (self.bulge + 1.0 / self.bulge).abs() / 4.0
    }

    /// The two parts before and after this `share` of the way.
    pub fn split(self, share: f64) -> [Self; 2] {
        let [from, to] = self.ends;
        let quarter = self.bulge.atan();
        let to_center = self.chord() * Complex64::new(0.5, (1.0 / self.bulge - self.bulge) / 4.0);
        let middle = match self.bulge {
            0.0 => from + self.chord() * share,
            _ => from + to_center * (1.0 - Complex64::cis(4.0 * quarter * share)),
        };
        [
            Self { ends: [from, middle], bulge: (quarter * share).tan() },
            Self { ends: [middle, to], bulge: (quarter * (1.0 - share)).tan() },
        ]
    }

    /// The area that it sweeps as seen from `origin`.
    fn swept(self, origin: Complex64) -> f64 {
        let sweep = 4.0 * self.bulge.atan();
        let segment =
            if sweep == 0.0 { 0.0 } else { self.radius().powi(2) * (sweep - sweep.sin()) };
        (((self.ends[0] - origin).conj() * self.chord()).im + segment) / 2.0
    }
}

pub struct Part {
    /// The outside and then the holes, all anticlockwise.
    pub rings: Vec<Vec<Side>>,
    pub center: Complex64,
    /// No point of it is much farther from the centre.
    pub radius: f64,
}

/// A ring whose corners are between 0.8 and 1 from the origin.
fn ring(rng: &mut Rng, is_curved: bool) -> Vec<Side> {
    let count = rng.usize(6..14);
    let mut corner = |k: usize| {
        let angle = TAU * (k as f64 + rng.between(-0.2, 0.2)) / count as f64;
        Complex64::from_polar(rng.between(0.8, 1.0), angle)
    };
    let corners: Vec<_> = (0..count).map(&mut corner).collect();
    let side = |k: usize| Side {
        ends: [corners[k], corners[(k + 1) % count]],
        bulge: if is_curved && rng.bool() { rng.sign() * rng.between(0.03, 0.15) } else { 0.0 },
    };
    (0..count).map(side).collect()
}

fn moved(ring: &[Side], map: impl Fn(Complex64) -> Complex64) -> Vec<Side> {
    ring.iter().map(|side| Side { ends: side.ends.map(&map), ..*side }).collect()
}

impl Part {
    /// A plate with up to four holes. One without curves may be slender.
    pub fn plate(rng: &mut Rng, is_curved: bool) -> Self {
        let mut rings = vec![ring(rng, is_curved)];
        for place in (0..rng.i32(0..5)).map(|k| 0.28 * Complex64::i().powi(k)) {
            let size = rng.between(0.05, 0.15);
            rings.push(moved(&ring(rng, is_curved), |z| place + z * size));
        }
        let squeeze = if is_curved || rng.bool() { 1.0 } else { rng.between(0.1, 1.0) };
        let squeezed = |ring: &Vec<Side>| moved(ring, |z| Complex64::new(z.re, squeeze * z.im));
        Self::placed(rings.iter().map(squeezed).collect(), rng)
    }

    /// A tube whose wall is this `share` of its radius.
    pub fn tube(rng: &mut Rng, share: f64) -> Self {
        let is_curved = rng.bool();
        let outer = ring(rng, is_curved);
        let inner = moved(&outer, |z| z * (1.0 - share));
        Self::placed(vec![outer, inner], rng)
    }

    fn placed(rings: Vec<Vec<Side>>, rng: &mut Rng) -> Self {
        let radius = rng.decades(-2.0, 5.0);
        let distance = radius * rng.decades(-1.0, 3.0);
        let (center, turn) = (rng.direction() * distance, rng.direction() * radius);
        let rings = rings.iter().map(|ring| moved(ring, |z| center + turn * z)).collect();
        Self { rings, center, radius }
    }

    /// The same part, with another `center` and `radius`.
    pub fn moved_to(&self, center: Complex64, radius: f64) -> Self {
        let map = |z: Complex64| center + (z - self.center) * (radius / self.radius);
        Self { rings: self.rings.iter().map(|ring| moved(ring, map)).collect(), center, radius }
    }

    pub fn area(&self) -> f64 {
        let inside =
            |ring: &Vec<Side>| ring.iter().map(|side| side.swept(self.center)).sum::<f64>();
        inside(&self.rings[0]) - self.rings[1..].iter().map(inside).sum::<f64>()
    }

    /// A bound on the change of area if each point is moved by `distance`, and rounded.
    pub fn slack(&self, distance: f64) -> f64 {
        let length: f64 = self.rings.iter().flatten().map(|side| side.chord().norm()).sum();
        2.0 * length * (distance + 1e-14 * (self.center.norm() + self.radius))
    }

    /// The corners of each ring, with the first again at the end.
    pub fn closed_rings(&self) -> Vec<Vec<Complex64>> {
        let corners =
            |ring: &Vec<Side>| ring.iter().chain(&ring[..1]).map(|side| side.ends[0]).collect();
        self.rings.iter().map(corners).collect()
    }
}
