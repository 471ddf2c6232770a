//! The medial axis of a convex polygon, with the density that makes it a mother body.

use super::skeleton::{Skeleton, SkeletonBranch};
use crate::numeric::{I, cross, largest};
use crate::{Complex64, Error, Loop, Result};
use serde::Deserialize;
use std::f64::consts::TAU;

/// The axis costs the cube of the corners, and a rule on more of them would take too long.
const MOST_CORNERS: usize = 30;
/// A branch under this share of the diameter is rounding, at a point where more than three meet.
const SHORTEST_BRANCH: f64 = 1e-12;

/// The corners of a convex polygon, counterclockwise.
#[derive(Deserialize)]
#[serde(try_from = "Vec<Complex64>")]
pub(super) struct ConvexPolygon(Vec<Complex64>);

/// The line of a side.
#[derive(Clone, Copy)]
struct Wall {
    point: Complex64,
    /// Of length 1, and pointing inwards.
    normal: Complex64,
}

impl Wall {
    /// The distance from it, which is negative outside.
    fn distance(self, z: Complex64) -> f64 {
        ((z - self.point) / self.normal).re
    }
}

impl ConvexPolygon {
    pub fn corners(&self) -> &[Complex64] {
        &self.0
    }

    pub fn boundary(&self) -> Loop {
        Loop::polygon(self.0.clone())
    }

    fn walls(&self) -> Vec<Wall> {
        let ends = self.0.iter().zip(self.0.iter().cycle().skip(1));
        ends.map(|(&a, &b)| Wall { point: a, normal: I * (b - a) / (b - a).norm() }).collect()
    }

    /// The points that have two nearest sides. The first branch starts at the second corner.
    pub fn medial_axis(&self) -> Skeleton {
        let walls = self.walls();
        let size = largest(self.0.iter().map(|z| (z - self.0[0]).norm()));
        let pairs = (0..walls.len()).flat_map(|j| (0..j).map(move |i| [i, j]));
        let branches = pairs.filter_map(|pair| branch_between(pair, &walls));
        Skeleton {
            branches: branches.filter(|one| one.length() > SHORTEST_BRANCH * size).collect(),
        }
    }
}

/// The stretch of the bisector of two walls that is inside, and no nearer to any other wall.
fn branch_between(pair: [usize; 2], walls: &[Wall]) -> Option<SkeletonBranch> {
    let [first, second] = pair.map(|k| walls[k]);
    let across = first.normal - second.normal;
    let start = first.point + second.distance(first.point) / across.conj();
    let direction = I * across / across.norm();

    // Each condition is linear in the t of start + t·direction, and must not be negative.
    let (mut least, mut most) = (f64::NEG_INFINITY, f64::INFINITY);
    let rate = |wall: Wall| (direction / wall.normal).re;
    let others = (0..walls.len()).filter(|k| !pair.contains(k)).map(|k| walls[k]);
    let farther = others
        .map(|other| (other.distance(start) - first.distance(start), rate(other) - rate(first)));
    for (value, slope) in farther.chain([(first.distance(start), rate(first))]) {
        if slope > 0.0 {
            least = least.max(-value / slope);
        } else if slope < 0.0 {
            most = most.min(-value / slope);
        } else if value < 0.0 {
            return None;
        }
    }
    let mut ends = [least, most].map(|t| start + t * direction);
    ends.sort_by(|a, b| first.distance(*a).total_cmp(&first.distance(*b)));
    let [tip, root] = ends;

    // The density is half the jump between the Schwarz functions of the two sides.
    let along = move |s: f64| {
        let z = tip + s * (root - tip);
        (z, first.distance(z) * across.norm() * (root - tip).norm())
    };
    (least < most).then(|| SkeletonBranch { tip, root, along: Box::new(along) })
}

impl TryFrom<Vec<Complex64>> for ConvexPolygon {
    type Error = Error;

    fn try_from(corners: Vec<Complex64>) -> Result<Self> {
        ensure!(
            (3..=MOST_CORNERS).contains(&corners.len()),
            Invalid,
            "give from 3 to {MOST_CORNERS} corners"
        );
        let polygon = Self(corners);
        let walls = polygon.walls();
        let turns = || walls.iter().zip(walls.iter().cycle().skip(1));
        let turns_left = turns().all(|(a, b)| cross(a.normal, b.normal) > 0.0);
        let circuits = turns().map(|(a, b)| (b.normal / a.normal).arg()).sum::<f64>() / TAU;
        ensure!(
            turns_left && circuits.round() == 1.0,
            Invalid,
            "the polygon must be convex, with its corners counterclockwise"
        );
        Ok(polygon)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn confirm(corners: Vec<Complex64>) {
        let polygon = ConvexPolygon::try_from(corners.clone()).unwrap();
        let axis = polygon.medial_axis();
        let found = axis.confirm(&polygon.boundary()).unwrap();
        let error = found.mass_error.max(found.moment_error);
        assert!(error < 1e-11 && found.negative_masses == 0, "{error:e}: {corners:?}");
        let free_tips = (0..axis.branches.len()).filter(|&k| axis.has_free_tip(k));
        assert_eq!(free_tips.count(), corners.len(), "{corners:?}");
    }

    #[test]
    fn every_convex_polygon_has_the_moments_of_its_medial_axis() {
        let mut rng = fastrand::Rng::with_seed(1);
        for case in 0..48 {
            let count = rng.u32(3..10);
            // Regular polygons have parallel sides, and many branches that meet in one point.
            let jitter = f64::from(case % 2);
            let stretch = if case % 4 < 2 { 1.0 } else { 1.0 + 20.0 * rng.f64() };
            let turn = Complex64::cis(if case % 8 < 4 { 0.0 } else { TAU * rng.f64() });
            let corner = |k: u32| {
                let z =
                    Complex64::cis(TAU * (f64::from(k) + jitter * rng.f64()) / f64::from(count));
                turn * Complex64::new(stretch * z.re, z.im)
            };
            confirm((0..count).map(corner).collect());
        }
        confirm([(0.0, 0.0), (3.0, 0.0), (3.0, 1.0), (0.0, 1.0)].map(|(x, y)| x + y * I).into());
    }
}
