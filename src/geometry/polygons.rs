//! A boundary of polygons that neither cross nor touch, in the coordinates that it was given in.
//!
//! It passes the same checks as a [`Region`](super::Region), without the index and the frame that only
//! harder work needs.

use super::crossing::{Entry, MonotoneChain, sweep};
use super::extent::{MAX_LOOPS, is_ordinary};
use super::span::MAX_SPANS;
use super::{Loop, bounds};
use crate::Complex64;
use crate::numeric::interval::Rectangle;
use crate::numeric::{EPS, cross, precise};
use qd::Quad;

pub(crate) struct Polygon<'a> {
    pub corners: &'a [Complex64],
    pub extent: Rectangle,
    /// The area inside, negative if it runs clockwise.
    pub given_area: f64,
    /// The innermost polygon around this one.
    pub parent: Option<usize>,
    pub is_hole: bool,
}

impl<'a> Polygon<'a> {
    fn new(corners: &'a [Complex64]) -> Option<Self> {
        let (low, high) = bounds(corners.iter().copied());
        let extent = Rectangle::between(low, high);
        let given_area = signed_area(corners.get(..3).and(Some(corners))?);
        // A coordinate that is not finite shows here.
        given_area.is_normal().then_some(Self {
            corners,
            extent,
            given_area,
            parent: None,
            is_hole: false,
        })
    }

    /// 1 if it runs with the domain on its left, and else −1.
    pub fn orientation(&self) -> f64 {
        if (self.given_area < 0.0) == self.is_hole { 1.0 } else { -1.0 }
    }
}

/// The shoelace formula, again in double-double if its terms cancel to half their digits.
pub(crate) fn signed_area(corners: &[Complex64]) -> f64 {
    let Some(&origin) = corners.first() else { return 0.0 };
    let (mut sum, mut size) = (0.0, 0.0);
    for pair in corners[1..].windows(2) {
        let (a, b) = (pair[0] - origin, pair[1] - origin);
        sum += cross(a, b);
        size += a.l1_norm() * b.l1_norm();
    }
    (if sum.abs() < EPS.sqrt() * size { twice_precise_area(corners).0 } else { sum }) / 2.0
}

fn twice_precise_area(corners: &[Complex64]) -> Quad {
    let term = |pair: &[Complex64]| precise::cross_about(corners[0], pair[0], pair[1]);
    corners[1..].windows(2).map(term).fold(Quad::ZERO, |sum, term| sum + term)
}

/// The `vertices` of a ring, without a last one that repeats the first.
pub(crate) fn open_ring(vertices: &[Complex64]) -> &[Complex64] {
    match vertices {
        [open @ .., last] if open.first() == Some(last) => open,
        _ => vertices,
    }
}

/// 1 or −1 if the `corners` of a polygon go once around a convex set, anticlockwise or clockwise, beyond doubt.
pub(crate) fn convex_orientation(corners: &[Complex64]) -> Option<f64> {
    let &[.., before, mut last] = corners else { return None };
    let mut side = last - before;
    let orientation = cross(side, corners[0] - last).signum();
    let mut reversals = 0;
    for &corner in corners {
        let next = corner - last;
        let doubt = 4.0 * EPS * side.l1_norm() * next.l1_norm();
        let turns_well = cross(side, next) * orientation > doubt;
        if !turns_well {
            return None;
        }
        reversals += usize::from((side.re < 0.0) != (next.re < 0.0));
        (last, side) = (corner, next);
    }
    (reversals == 2).then_some(orientation)
}

pub(crate) struct Polygons<'a> {
    pub rings: Vec<Polygon<'a>>,
}

impl<'a> Polygons<'a> {
    /// `None` if a loop is no polygon, if loops meet, or if anything else is amiss. A region then either
    /// takes the `loops` or says what is wrong.
    pub fn new(loops: &'a [Loop]) -> Option<Self> {
        let rings: Option<Vec<_>> = loops.iter().map(|one| Polygon::new(one.corners()?)).collect();
        let mut polygons = Self { rings: rings? };
        let [low, high] = polygons.extent()?.corners();
        let vertices: usize = polygons.rings.iter().map(|ring| ring.corners.len()).sum();
        if !is_ordinary(low, high) || loops.len() > MAX_LOOPS || vertices > MAX_SPANS {
            return None;
        }
        if matches!(&polygons.rings[..], [ring] if convex_orientation(ring.corners).is_some()) {
            return Some(polygons);
        }
        for entry in sweep(&polygons.chains()).ok()? {
            polygons.nest(entry);
        }
        Some(polygons)
    }

    /// The corners of each ring, with its [orientation](Polygon::orientation).
    pub fn oriented(&self) -> impl Iterator<Item = (&'a [Complex64], f64)> {
        self.rings.iter().map(|ring| (ring.corners, ring.orientation()))
    }

    /// The domain as anticlockwise triangles, by ear clipping. `None` if that would take long, or fails by rounding.
    pub fn triangles(&self) -> Option<Vec<[Complex64; 3]>> {
        /// Ear clipping may take time that grows as the square of the vertices.
        const MAX_VERTICES: usize = 20_000;
        if self.rings.iter().map(|ring| ring.corners.len()).sum::<usize>() > MAX_VERTICES {
            return None;
        }
        let mut triangles = vec![];
        for (number, outer) in self.rings.iter().enumerate().filter(|(_, ring)| !ring.is_hole) {
            let mut corners = outer.corners.to_vec();
            let (mut hole_starts, mut indices) = (vec![], vec![]);
            for hole in self.rings.iter().filter(|ring| ring.parent == Some(number)) {
                hole_starts.push(corners.len());
                corners.extend(hole.corners);
            }
            let offsets = corners.iter().map(|z| z - outer.corners[0]).map(|z| [z.re, z.im]);
            earcut::Earcut::new().earcut(offsets, &hole_starts, &mut indices);
            triangles.extend(indices.chunks(3).map(|three| [0, 1, 2].map(|k| corners[three[k]])));
        }
        let twice_area = |&[a, b, c]: &[Complex64; 3]| precise::cross_about(a, b, c);
        triangles
            .iter_mut()
            .filter(|triangle| twice_area(triangle).0 < 0.0)
            .for_each(|triangle| triangle.reverse());
        let covered = triangles.iter().map(twice_area).fold(Quad::ZERO, |sum, area| sum + area);
        let excess = self.rings.iter().fold(covered, |rest, ring| {
            rest - twice_precise_area(ring.corners) * Quad::from(ring.orientation())
        });
        (excess.0.abs() <= EPS * covered.0).then_some(triangles)
    }

    fn extent(&self) -> Option<Rectangle> {
        self.rings.iter().map(|ring| ring.extent).reduce(Rectangle::hull)
    }

    fn chains(&self) -> Vec<MonotoneChain<'a>> {
        MonotoneChain::all(&self.rings.iter().map(|ring| ring.corners).collect::<Vec<_>>())
    }

    /// A ring is either within the ring next below it, or beside that one and within the same.
    fn nest(&mut self, Entry { ring, below }: Entry) {
        let parent = below.and_then(|(other, runs_right)| {
            let is_within = runs_right == (self.rings[other].given_area > 0.0);
            if is_within { Some(other) } else { self.rings[other].parent }
        });
        self.rings[ring].parent = parent;
        self.rings[ring].is_hole = parent.is_some_and(|parent| !self.rings[parent].is_hole);
    }
}

#[cfg(feature = "input")]
impl Polygons<'_> {
    pub fn area(&self) -> f64 {
        self.rings.iter().map(|ring| ring.given_area * ring.orientation()).sum()
    }

    /// Whether it is quickly seen that no two rings come within this `share` of the whole's size.
    pub fn keep_apart_by(&self, share: f64) -> bool {
        use rstar::primitives::{GeomWithData, Rectangle as Envelope};
        use rstar::{RTree, RTreeObject};
        /// Pairs of chains that may be compared for each chain.
        const COMPARISONS: usize = 16;

        if self.rings.len() == 1 {
            return true;
        }
        let gap = share * self.extent().map_or(0.0, Rectangle::width);
        let chains = self.chains();
        let padded = |chain: &MonotoneChain| {
            let ([left, right], [low, high]) = (chain.ends(), chain.heights);
            Envelope::from_corners([left.re - gap, low - gap], [right.re + gap, high + gap])
        };
        let tree = RTree::bulk_load(
            chains.iter().map(|chain| GeomWithData::new(padded(chain), chain)).collect(),
        );
        let pairs = chains.iter().flat_map(|chain| {
            let near = tree.locate_in_envelope_intersecting(padded(chain).envelope());
            near.map(move |other| (chain, other.data))
        });
        pairs.enumerate().all(|(count, (a, b))| {
            count < COMPARISONS * chains.len() && (a.ring == b.ring || a.vertices_keep_from(b, gap))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Region;

    #[test]
    fn holes_and_islands_are_those_of_the_region() {
        let mut rng = fastrand::Rng::with_seed(4);
        let mut nested = 0;
        for _ in 0..3000 {
            let mut ring = |_| {
                let center = Complex64::new(rng.f64(), rng.f64());
                let radius = Complex64::from_polar(20_f64.powf(2.0 * rng.f64() - 1.0), rng.f64());
                let step = if rng.bool() { 1.2 } else { -1.2 };
                Loop::polygon((0..5).map(|k| center + radius * Complex64::cis(step * f64::from(k))))
            };
            let loops: Vec<_> = (0..4).map(&mut ring).collect();
            let (polygons, region) = (Polygons::new(&loops), Region::new(&loops));
            assert_eq!(polygons.is_some(), region.is_ok());
            if let (Some(polygons), Ok(region)) = (polygons, region) {
                for (ours, theirs) in polygons.rings.iter().zip(&region.rings) {
                    assert_eq!((ours.parent, ours.is_hole), (theirs.parent, theirs.is_hole));
                    nested += usize::from(ours.parent.is_some() && !ours.is_hole);
                }
            }
        }
        assert!(nested > 100);
    }
}
