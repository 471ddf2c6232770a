//! Tells whether closed polylines cross or touch, and how they nest if they do not.
//!
//! This is the plane sweep of Shamos and Hoey (*Geometric intersection problems*, 1976), with exact
//! orientation tests, in O(n log n). As in GEOS, it sweeps monotone chains of edges and not single edges,
//! so that an outline which seldom turns back costs little more than reading it.

use super::span::Span;
use crate::Complex64;
use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::ops::Bound::{Excluded, Unbounded};

/// Most edges in a chain. Two chains are compared edge by edge each time they become neighbours.
const LONGEST_CHAIN: usize = 64;

/// From left to right, and upwards where points are above one another.
fn sweep_order(a: Complex64, b: Complex64) -> Ordering {
    (a.re, a.im).partial_cmp(&(b.re, b.im)).unwrap_or(Ordering::Equal)
}

fn precedes(a: Complex64, b: Complex64) -> bool {
    a.re < b.re || (a.re == b.re && a.im < b.im)
}

/// An edge, with its ends in the order in which the sweep meets them.
#[derive(Clone, Copy)]
pub(super) struct SweptEdge {
    pub left: Complex64,
    pub right: Complex64,
}

impl SweptEdge {
    /// Exactly signed: positive if `z` is above the edge's line.
    fn side(&self, z: Complex64) -> f64 {
        let coord = |z: Complex64| robust::Coord { x: z.re, y: z.im };
        robust::orient2d(coord(self.left), coord(self.right), coord(z))
    }

    /// A common point, other than an end that the two share.
    fn meets(&self, other: &Self) -> Option<Complex64> {
        for (edge, z) in
            [(self, other.left), (self, other.right), (other, self.left), (other, self.right)]
        {
            if precedes(edge.left, z) && precedes(z, edge.right) && edge.side(z) == 0.0 {
                return Some(z);
            }
        }
        let are_opposite = |a: f64, b: f64| a.min(b) < 0.0 && a.max(b) > 0.0;
        let (a, b) = (self.side(other.left), self.side(other.right));
        let crosses =
            are_opposite(a, b) && are_opposite(other.side(self.left), other.side(self.right));
        crosses.then(|| other.left + (other.right - other.left) * (a / (a - b)))
    }
}

/// Successive edges of a ring that all run with the sweep, or all against it.
pub(super) struct MonotoneChain<'a> {
    /// Its vertices in the order of the ring, but for the last, which may be the ring's first.
    leading: &'a [Complex64],
    last: Complex64,
    runs_right: bool,
    pub ring: usize,
    /// The least and the greatest y.
    pub heights: [f64; 2],
}

impl<'a> MonotoneChain<'a> {
    /// The chains of all `rings`.
    pub fn all(rings: &[&'a [Complex64]]) -> Vec<Self> {
        let mut chains = vec![];
        for (ring, &vertices) in rings.iter().enumerate() {
            let vertex = |k: usize| *vertices.get(k).unwrap_or(&vertices[0]);
            let mut first = 0;
            while first < vertices.len() {
                let runs_right = precedes(vertex(first), vertex(first + 1));
                let limit = vertices.len().min(first + LONGEST_CHAIN);
                let turns = |&k: &usize| precedes(vertex(k), vertex(k + 1)) != runs_right;
                let end = (first + 1..limit).find(turns).unwrap_or(limit);
                let (leading, last) = (&vertices[first..end], vertex(end));
                let (low, high) = super::bounds(leading.iter().copied());
                let heights = [low.im.min(last.im), high.im.max(last.im)];
                chains.push(Self { leading, last, runs_right, ring, heights });
                first = end;
            }
        }
        chains
    }

    /// Vertex number `k` from the left.
    fn vertex(&self, k: usize) -> Complex64 {
        let along_ring = if self.runs_right { k } else { self.leading.len() - k };
        *self.leading.get(along_ring).unwrap_or(&self.last)
    }

    /// The left and the right end.
    pub fn ends(&self) -> [Complex64; 2] {
        [self.vertex(0), self.vertex(self.leading.len())]
    }

    /// From left to right.
    pub fn edges(&self) -> impl Iterator<Item = SweptEdge> {
        (0..self.leading.len())
            .map(|k| SweptEdge { left: self.vertex(k), right: self.vertex(k + 1) })
    }

    /// Whether each of its vertices is farther than `gap` from the `other` chain.
    #[cfg(feature = "input")]
    pub fn vertices_keep_from(&self, other: &Self, gap: f64) -> bool {
        let is_clear = |z: Complex64| {
            let reached = other.edges().take_while(|edge| edge.left.re <= z.re + gap);
            (reached.filter(|edge| edge.right.re >= z.re - gap))
                .all(|edge| super::span::distance_to_chord(z, edge.left, edge.right) > gap)
        };
        self.leading.iter().copied().all(is_clear)
    }

    fn is_below(&self, other: &Self) -> bool {
        self.heights[1] < other.heights[0]
    }

    /// A common point, other than an end that the two share.
    fn meets(&self, other: &Self) -> Option<Complex64> {
        if self.is_below(other) || other.is_below(self) {
            return None;
        }
        let (mut own_edges, mut other_edges) = (self.edges(), other.edges());
        let (mut a, mut b) = (own_edges.next()?, other_edges.next()?);
        loop {
            let is_forbidden = |z: &Complex64| {
                [b.left, b.right].contains(z)
                    && !(self.ends().contains(z) && other.ends().contains(z))
            };
            if let Some(z) =
                a.meets(&b).or_else(|| [a.left, a.right].into_iter().find(is_forbidden))
            {
                return Some(z);
            } else if precedes(a.right, b.right) {
                a = own_edges.next()?;
            } else {
                b = other_edges.next()?;
            }
        }
    }

    /// Whether this chain, which starts no sooner than `other`, is above or below it.
    fn order_at_start(&self, other: &Self) -> Ordering {
        let (start, next) = (self.vertex(0), self.vertex(1));
        let Some(edge) = other.edges().find(|edge| precedes(start, edge.right)) else {
            return Ordering::Equal;
        };
        let side = |z| edge.side(z).partial_cmp(&0.0).unwrap_or(Ordering::Equal);
        side(start).then_with(|| side(next))
    }
}

/// A chain on the sweep line, with its place in the list of all.
#[derive(Clone, Copy)]
struct Swept<'a>(&'a MonotoneChain<'a>, usize);

/// Bottom to top along the sweep line, which is a true order for as long as nothing has crossed.
impl Ord for Swept<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        let (a, b) = (self.0, other.0);
        let order = match () {
            () if self.1 == other.1 => Ordering::Equal,
            () if a.is_below(b) => Ordering::Less,
            () if b.is_below(a) => Ordering::Greater,
            () if precedes(a.vertex(0), b.vertex(0)) => b.order_at_start(a).reverse(),
            () => a.order_at_start(b),
        };
        order.then(self.1.cmp(&other.1))
    }
}

impl PartialOrd for Swept<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Swept<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.1 == other.1
    }
}

impl Eq for Swept<'_> {}

/// Where the sweep first meets a ring.
pub(super) struct Entry {
    pub ring: usize,
    /// The ring next below that point, and whether it runs to the right there.
    pub below: Option<(usize, bool)>,
}

/// The entries of the rings that `chains` make up, in the order of the sweep; or else a point at which
/// they cross or touch.
pub(super) fn sweep(chains: &[MonotoneChain]) -> Result<Vec<Entry>, Complex64> {
    let ends = |(k, chain): (usize, &MonotoneChain)| {
        [(chain.ends()[0], true, k), (chain.ends()[1], false, k)]
    };
    let mut events: Vec<_> = chains.iter().enumerate().flat_map(ends).collect();
    events.sort_unstable_by(|a, b| sweep_order(a.0, b.0).then(a.1.cmp(&b.1)));
    // Two chains meet at every end, so a third means that the boundary passes it twice.
    if let Some(three) = events.windows(3).find(|three| three[0].0 == three[2].0) {
        return Err(three[0].0);
    }
    let mut is_entered = vec![false; chains.last().map_or(0, |chain| chain.ring + 1)];
    let mut entries = vec![];
    let mut active = BTreeSet::new();
    for (_, starts, place) in events {
        let (chain, swept) = (&chains[place], Swept(&chains[place], place));
        let below = active.range(..swept).next_back().map(|other: &Swept| other.0);
        let above = active.range((Excluded(swept), Unbounded)).next().map(|other| other.0);
        let meeting = if starts {
            active.insert(swept);
            below.iter().chain(&above).find_map(|other| chain.meets(other))
        } else {
            active.remove(&swept);
            below.zip(above).and_then(|(below, above)| below.meets(above))
        };
        if let Some(z) = meeting {
            return Err(z);
        }
        if !is_entered[chain.ring] {
            is_entered[chain.ring] = true;
            let below = below.map(|other| (other.ring, other.runs_right));
            entries.push(Entry { ring: chain.ring, below });
        }
    }
    Ok(entries)
}

/// A point at which the chords of `spans` cross or touch. They are in order around their rings, and `ring_of` has the
/// ring of each piece.
pub(super) fn meeting(spans: &[Span], ring_of: &[usize]) -> Option<Complex64> {
    let rings = spans.chunk_by(|a, b| ring_of[a.piece] == ring_of[b.piece]);
    let rings: Vec<Vec<_>> =
        rings.map(|spans| spans.iter().map(|span| span.start).collect()).collect();
    sweep(&MonotoneChain::all(&rings.iter().map(Vec::as_slice).collect::<Vec<_>>())).err()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn any_pair_meets(rings: &[&[Complex64]]) -> bool {
        let edge = |(&a, &b): (&Complex64, &Complex64)| match precedes(a, b) {
            true => SweptEdge { left: a, right: b },
            false => SweptEdge { left: b, right: a },
        };
        let sides = rings.iter().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
        let edges: Vec<_> = sides.map(edge).collect();
        let points = rings.concat();
        (0..points.len())
            .any(|j| (0..j).any(|k| points[j] == points[k] || edges[j].meets(&edges[k]).is_some()))
    }

    #[test]
    fn the_sweep_agrees_with_testing_every_pair() {
        let mut rng = fastrand::Rng::with_seed(3);
        let mut simple = 0;
        for round in 0..100_000 {
            // A small lattice makes vertical, collinear and touching edges common.
            let mut ring = || -> Vec<Complex64> {
                (0..rng.usize(3..8 - 3 * (round % 2)))
                    .map(|_| Complex64::new(rng.u8(..6).into(), rng.u8(..6).into()))
                    .collect()
            };
            let rings = [ring(), ring()];
            let rings = &rings.each_ref().map(Vec::as_slice)[..1 + round % 2];
            let has_no_length = |ring: &&[Complex64]| {
                (0..ring.len()).any(|k| ring[k] == ring[(k + 1) % ring.len()])
            };
            if !rings.iter().any(has_no_length) {
                let meets = any_pair_meets(rings);
                assert_eq!(sweep(&MonotoneChain::all(rings)).is_err(), meets, "{rings:?}");
                simple += usize::from(!meets);
            }
        }
        assert!(simple > 10_000);
    }

    #[test]
    fn one_stray_vertex_is_found_on_a_long_outline() {
        let circle: Vec<_> = (0..1000).map(|k| Complex64::cis(0.006_283 * f64::from(k))).collect();
        assert!(sweep(&MonotoneChain::all(&[&circle])).is_ok());
        for k in (0..1000).step_by(7) {
            let mut ring = circle.clone();
            ring[k] *= -1.001;
            assert!(sweep(&MonotoneChain::all(&[&ring])).is_err(), "{k}");
        }
    }
}
