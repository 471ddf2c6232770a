//! Shapes of any place, size, turn and aspect.

use crate::common::c;
use crate::draw::Draw;
use crate::precise::{Complex, Real};
use aaa_cubature::{Complex64, Loop};
use fastrand::Rng;
use std::f64::consts::{PI, TAU};

#[derive(Clone, Debug)]
pub enum Outline {
    /// Anticlockwise vertices, and clockwise ones for a hole.
    Polygons(Vec<Vec<Complex64>>),
    /// The centre and the radius.
    Disk(Complex64, f64),
}

#[derive(Clone, Debug)]
pub struct Shape {
    pub outline: Outline,
    /// About its length.
    pub size: f64,
    /// Whether it is as far from the origin, for its size, as on a map.
    pub is_distant: bool,
}

pub fn sides(ring: &[Complex64]) -> impl Iterator<Item = (Complex64, Complex64)> {
    ring.iter().copied().zip(ring.iter().copied().cycle().skip(1))
}

/// Rings within the unit square.
fn unit_rings(rng: &mut Rng, is_convex: bool) -> Vec<Vec<Complex64>> {
    let square = vec![c(0.0, 0.0), c(1.0, 0.0), c(1.0, 1.0), c(0.0, 1.0)];
    let (arm, count) = (rng.between(0.05, 0.45), rng.usize(5..13));
    let mut star = |dent: f64| {
        let vertex = |k: usize| {
            let angle = TAU * (k as f64 + 0.5 * rng.f64()) / count as f64;
            c(0.5, 0.5) + Complex64::from_polar(0.5 - dent * rng.f64(), angle)
        };
        vec![(0..count).map(vertex).collect()]
    };
    let [convex, dented] = [star(0.0), star(0.3)];
    match rng.usize(..if is_convex { 5 } else { 8 }) {
        0..=2 => vec![square],
        3 => vec![vec![c(0.0, 0.0), c(1.0, 0.0), c(rng.f64(), 1.0)]],
        4 => convex,
        5 => dented,
        6 => {
            vec![vec![c(0.0, 0.0), c(1.0, 0.0), c(1.0, arm), c(arm, arm), c(arm, 1.0), c(0.0, 1.0)]]
        }
        _ => {
            let hole = square.iter().rev().map(|z| z * (1.0 - 2.0 * arm) + c(arm, arm)).collect();
            vec![square, hole]
        }
    }
}

impl Shape {
    pub fn random(rng: &mut Rng) -> Self {
        let has_curves = rng.chance(0.15);
        Self::placed(rng, has_curves, false)
    }

    pub fn polygon(rng: &mut Rng) -> Self {
        Self::placed(rng, false, false)
    }

    pub fn convex(rng: &mut Rng) -> Self {
        Self::placed(rng, false, true)
    }

    fn placed(rng: &mut Rng, is_disk: bool, is_convex: bool) -> Self {
        let mut size = if rng.chance(0.3) { 1.0 } else { rng.decades(-4.0, 4.0) };
        let origin = match rng.usize(..10) {
            0..=2 => Complex64::ZERO,
            3..=6 => rng.in_disk(3.0 * size),
            7 => rng.direction() * size * rng.decades(1.0, 5.0),
            _ => {
                size = rng.decades(0.0, 4.0).round();
                c(rng.between(2e5, 8e5), rng.between(4e6, 6e6))
                    * rng.among(&[c(1.0, 0.0), c(0.0, -1.0)])
            }
        };
        let aspect = if rng.chance(0.6) { 1.0 } else { rng.decades(-4.0, 0.0) };
        let turn = if rng.chance(0.4) { c(1.0, 0.0) } else { rng.direction() };
        let place = |u: &Complex64| origin + c(u.re, u.im * aspect) * turn * size;
        let outline = match is_disk {
            true => Outline::Disk(origin, size / 2.0),
            false => Outline::Polygons(
                unit_rings(rng, is_convex)
                    .iter()
                    .map(|ring| ring.iter().map(place).collect())
                    .collect(),
            ),
        };
        Self { outline, size, is_distant: origin.norm() > 10.0 * size }
    }

    pub fn loops(&self) -> Vec<Loop> {
        match &self.outline {
            Outline::Polygons(rings) => rings.iter().cloned().map(Loop::polygon).collect(),
            &Outline::Disk(center, radius) => vec![Loop::circle(center, radius)],
        }
    }

    pub fn area(&self) -> f64 {
        let cross = |(a, b): (Complex64, Complex64)| (Complex::from(a.conj()) * b).im;
        match &self.outline {
            Outline::Polygons(rings) => {
                rings.iter().flat_map(|ring| sides(ring)).map(cross).sum::<Real>().to_f64() / 2.0
            }
            Outline::Disk(_, radius) => PI * radius * radius,
        }
    }

    /// A vertex, or the rightmost point of a disk.
    pub fn corner(&self, rng: &mut Rng) -> Complex64 {
        match &self.outline {
            Outline::Polygons(rings) => rng.among(&rings[0]),
            Outline::Disk(center, radius) => center + radius,
        }
    }

    /// A point of its convex hull, which is often close to the middle, where rules have their symmetry.
    pub fn within(&self, rng: &mut Rng) -> Complex64 {
        let reach = if rng.chance(0.3) { rng.decades(-2.0, -0.7) } else { rng.f64().sqrt() };
        match &self.outline {
            Outline::Polygons(rings) => {
                let ring = &rings[0];
                let middle = ring.iter().sum::<Complex64>() / ring.len() as f64;
                let (a, b) = rng.choice(sides(ring).collect::<Vec<_>>()).unwrap();
                middle + (a + (b - a) * rng.f64() - middle) * reach
            }
            Outline::Disk(center, radius) => center + rng.direction() * (reach * radius),
        }
    }

    /// How far it reaches along a unit `direction`.
    pub fn width_along(&self, direction: Complex64) -> f64 {
        match &self.outline {
            Outline::Polygons(rings) => {
                let along = || rings[0].iter().map(|z| ((z - rings[0][0]) * direction.conj()).re);
                along().fold(0.0, f64::max) - along().fold(0.0, f64::min)
            }
            Outline::Disk(_, radius) => 2.0 * radius,
        }
    }

    /// The two parts of a convex polygon on either side of a diagonal.
    pub fn halves(&self) -> Option<[Vec<Loop>; 2]> {
        let Outline::Polygons(rings) = &self.outline else { return None };
        let [ring] = &rings[..] else { return None };
        let middle = Some(ring.len() / 2).filter(|&middle| middle > 1)?;
        let parts = [ring[..=middle].to_vec(), [&ring[middle..], &ring[..1]].concat()];
        Some(parts.map(|part| vec![Loop::polygon(part)]))
    }
}
