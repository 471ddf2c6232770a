//! Finds a place where closed polylines cross or touch, by the sweep of Shamos and Hoey: O(n log n).

use super::span::Span;
use crate::Complex64;
use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::ops::Bound::{Excluded, Unbounded};

/// A span's chord, with its ends in the order in which the sweep meets them.
#[derive(Clone, Copy)]
struct Chord {
    left: Complex64,
    right: Complex64,
    index: usize,
}

fn sweep_order(a: Complex64, b: Complex64) -> Ordering {
    (a.re, a.im).partial_cmp(&(b.re, b.im)).unwrap_or(Ordering::Equal)
}

impl Chord {
    fn of(spans: &[Span], index: usize) -> Self {
        let Span { start, end, .. } = spans[index];
        let (left, right) =
            if sweep_order(start, end).is_lt() { (start, end) } else { (end, start) };
        Self { left, right, index }
    }

    /// Exactly signed: positive if `z` is above the chord's line.
    fn side(&self, z: Complex64) -> f64 {
        let coord = |z: Complex64| robust::Coord { x: z.re, y: z.im };
        robust::orient2d(coord(self.left), coord(self.right), coord(z))
    }

    /// A common point, other than an end that the two share.
    fn meets(&self, other: &Self) -> Option<Complex64> {
        for (chord, z) in
            [(self, other.left), (self, other.right), (other, self.left), (other, self.right)]
        {
            if sweep_order(chord.left, z).is_lt()
                && sweep_order(z, chord.right).is_lt()
                && chord.side(z) == 0.0
            {
                return Some(z);
            }
        }
        let (a, b) = (self.side(other.left), self.side(other.right));
        let crosses = a * b < 0.0 && other.side(self.left) * other.side(self.right) < 0.0;
        crosses.then(|| other.left + (other.right - other.left) * (a / (a - b)))
    }
}

/// Bottom to top along the sweep line, which is a true order for as long as nothing has crossed.
impl Ord for Chord {
    fn cmp(&self, other: &Self) -> Ordering {
        if sweep_order(self.left, other.left).is_lt() {
            return other.cmp(self).reverse();
        }
        let side = |z| other.side(z).partial_cmp(&0.0).unwrap_or(Ordering::Equal);
        side(self.left).then_with(|| side(self.right)).then(self.index.cmp(&other.index))
    }
}

impl PartialOrd for Chord {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Chord {
    fn eq(&self, other: &Self) -> bool {
        self.index == other.index
    }
}

impl Eq for Chord {}

/// A point at which the closed polylines made of `spans` cross or touch, if there is one.
pub(super) fn find(spans: &[Span]) -> Option<Complex64> {
    let chord = |index| Chord::of(spans, index);
    let mut events: Vec<_> = (0..spans.len())
        .flat_map(|k| [(chord(k).left, true, k), (chord(k).right, false, k)])
        .collect();
    events.sort_unstable_by(|a, b| sweep_order(a.0, b.0).then(a.1.cmp(&b.1)));
    // Two chords meet at every vertex, so a third means that the boundary passes it twice.
    if let Some(three) = events.windows(3).find(|three| three[0].0 == three[2].0) {
        return Some(three[0].0);
    }
    let mut active = BTreeSet::new();
    for (_, enters, index) in events {
        let chord = chord(index);
        let below: Option<Chord> = active.range(..chord).next_back().copied();
        let above = active.range((Excluded(chord), Unbounded)).next().copied();
        let meeting = if enters {
            active.insert(chord);
            below.iter().chain(&above).find_map(|other| chord.meets(other))
        } else {
            active.remove(&chord);
            below.zip(above).and_then(|(below, above)| below.meets(&above))
        };
        if meeting.is_some() {
            return meeting;
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sweep_agrees_with_testing_every_pair() {
        let mut rng = fastrand::Rng::with_seed(3);
        let mut simple = 0;
        for _ in 0..20_000 {
            // A small lattice makes vertical, collinear and touching edges common.
            let n = rng.usize(3..8);
            let points: Vec<_> =
                (0..n).map(|_| Complex64::new(rng.u8(..6).into(), rng.u8(..6).into())).collect();
            if (0..n).any(|j| (0..j).any(|k| points[j] == points[k])) {
                continue;
            }
            let spans: Vec<_> = (0..n)
                .map(|k| Span {
                    piece: k,
                    from: 0.0,
                    to: 1.0,
                    start: points[k],
                    end: points[(k + 1) % n],
                    bulge: 0.0,
                })
                .collect();
            let crossed = (0..n).any(|j| {
                (0..j).any(|k| Chord::of(&spans, j).meets(&Chord::of(&spans, k)).is_some())
            });
            assert_eq!(find(&spans).is_some(), crossed, "{points:?}");
            simple += usize::from(!crossed);
        }
        assert!(simple > 1000);
    }
}
