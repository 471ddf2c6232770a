//! Which loops of a region lie within which.
//!
//! A ray from a loop crosses those around it an odd number of times. It would also pass through a whole row of a plate's holes,
//! so the rays are cast only among the loops that may enclose another.

use super::index::{Index, envelope};
use super::{Region, Span};
use crate::Complex64;
use rstar::RTree;
use rstar::primitives::GeomWithData;

/// A share of the way along an edge at which no drawing puts a vertex of another loop.
const OFF_CENTRE: f64 = 0.381_966_011_250_105;

/// Three points of a loop that vote on what encloses it, since one may be where it touches another loop.
type Voters = Vec<Complex64>;

/// What lies around a loop.
#[derive(Clone, Copy, Default)]
pub(super) struct Surroundings {
    /// The innermost loop around it.
    pub parent: Option<usize>,
    pub is_hole: bool,
}

/// The surroundings of each loop of a `region`.
pub(super) fn surroundings(region: &Region) -> Vec<Surroundings> {
    if region.rings.len() == 1 {
        return vec![Surroundings::default()];
    }
    let voters: Vec<Voters> = (0..region.rings.len()).map(|ring| voters(region, ring)).collect();
    let spans = enclosing_spans(region, &voters);
    // An index of its own pays only if it leaves out most spans.
    let smaller = (2 * spans.len() < region.spans.len()).then(|| Index::new(&spans));
    let index = smaller.as_ref().unwrap_or(&region.index);
    let of_ring = |(ring, own): (usize, &Voters)| {
        let cast_ray = |&z: &Complex64| index.rings_around(z, &region.pieces, &region.ring_of);
        let mut votes: Vec<usize> = own.iter().flat_map(cast_ray).collect();
        votes.sort_unstable();
        let elected = votes.chunk_by(|a, b| a == b).filter(|same| same.len() >= 2);
        let around: Vec<_> = elected.map(|same| same[0]).filter(|&other| other != ring).collect();
        Surroundings { parent: region.innermost(&around), is_hole: around.len() % 2 == 1 }
    };
    voters.iter().enumerate().map(of_ring).collect()
}

/// Points on the longest spans of a `ring`.
fn voters(region: &Region, ring: usize) -> Voters {
    let mut spans: Vec<_> =
        region.spans_of(ring).iter().map(|span| (span.length(), span)).collect();
    spans.sort_by(|a, b| b.0.total_cmp(&a.0));
    let point = |(_, span): &(f64, &Span)| {
        region.pieces[span.piece].point(span.from + (span.to - span.from) * OFF_CENTRE)
    };
    spans.iter().cycle().take(3).map(point).collect()
}

/// The spans of the loops whose boxes hold one of another loop's `voters`.
fn enclosing_spans(region: &Region, voters: &[Voters]) -> Vec<Span> {
    let located = voters
        .iter()
        .enumerate()
        .flat_map(|(ring, own)| own.iter().map(move |z| GeomWithData::new([z.re, z.im], ring)));
    let voters = RTree::bulk_load(located.collect());
    let may_enclose = |&ring: &usize| {
        let around = envelope(&region.diagonal_of(ring), 0.0);
        voters.locate_in_envelope(around).any(|voter| voter.data != ring)
    };
    let rings = (0..region.rings.len()).filter(may_enclose);
    rings.flat_map(|ring| region.spans_of(ring)).copied().collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Loop;

    /// Scatters circles within a disc, and more within some of them. Each comes with the number of the one around it.
    fn scatter(
        rng: &mut fastrand::Rng,
        (center, radius): (Complex64, f64),
        parent: Option<usize>,
        circles: &mut Vec<(Loop, Option<usize>)>,
    ) {
        let count = rng.u32(1..9);
        // A circle may come so close to the one around it that it is beyond that one's chords.
        let own = radius * (0.002 + 0.2 * rng.f64().powi(3));
        let turn = rng.f64();
        for k in 0..count {
            let angle = std::f64::consts::TAU * (f64::from(k) + turn) / f64::from(count);
            let at = center + Complex64::from_polar(0.9995 * radius - own, angle);
            circles.push((Loop::circle(at, own), parent));
            if own > 1e-3 && rng.f64() < 0.3 {
                scatter(rng, (at, own), Some(circles.len() - 1), circles);
            }
        }
    }

    #[test]
    fn scattered_circles_know_the_ones_around_them() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..200 {
            let mut circles = vec![];
            scatter(&mut rng, (Complex64::ZERO, 1.0), None, &mut circles);
            let (loops, parents): (Vec<_>, Vec<_>) = circles.into_iter().unzip();
            for (found, &parent) in surroundings(&Region::new(&loops).unwrap()).iter().zip(&parents)
            {
                let depth = std::iter::successors(parent, |&ring| parents[ring]).count();
                assert_eq!((found.parent, found.is_hole), (parent, depth % 2 == 1));
            }
        }
    }
}
