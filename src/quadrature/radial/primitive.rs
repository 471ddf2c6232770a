//! The antiderivative of g(s)·s that suits one shape.
//!
//! If the centre is in the shape, it must start at 0. Otherwise any will do, since ∮ dθ = 0. We then take the one that vanishes at
//! the nearest or at the farthest point, whichever has the smaller g. Its values are no larger than what the shape holds.

use super::ring::RingIntegral;
use super::table::{Core, RingTable};
use crate::numeric::interval::Interval;
use crate::numeric::{EPS, ZERO, modulus};

/// Rings that together hold less than this share of all are not visited.
const NEGLIGIBLE: f64 = 1e-22;

pub(super) struct Primitive<'a> {
    /// The rings that matter.
    pub rings: &'a [RingIntegral],
    /// Its value at the inner edge of each, and then that beyond the last. Each error holds all over its ring.
    pub starts: Vec<Core>,
}

impl<'a> Primitive<'a> {
    /// For a shape with these distances of its boundary.
    pub fn new(table: &'a RingTable, radii: Interval, holds_center: bool) -> Self {
        let all = &table.rings
            [table.place_of(radii.low)..=table.place_of(radii.high.next_down().max(radii.low))];
        let weight = |ring: &RingIntegral| ring.size() + ring.error;
        let within = if holds_center { modulus(all[0].inside.integral) } else { 0.0 };
        let whole = within + all.iter().map(weight).sum::<f64>();
        let (mut rings, mut rest) = (all, 0.0);
        while let [kept @ .., last] = rings
            && !kept.is_empty()
            && rest + weight(last) < NEGLIGIBLE * whole
        {
            (rings, rest) = (kept, rest + weight(last));
        }

        let (first, last) = (&rings[0], &rings[rings.len() - 1]);
        let mut starts = Vec::with_capacity(rings.len() + 1);
        let halfway = rings.partition_point(|ring| ring.range.high <= radii.middle());
        let is_falling =
            || 2.0 * rings[..halfway].iter().map(RingIntegral::size).sum::<f64>() > whole;
        if holds_center || !is_falling() {
            let mut start = if holds_center {
                first.inside
            } else {
                Core { integral: -first.up_to(radii.low), error: 0.0 }
            };
            for ring in rings {
                start.error += ring.error + EPS * start.integral.l1_norm() / 4.0;
                starts.push(start);
                start.integral += ring.integral;
            }
            starts.push(Core { error: start.error + rest, ..start });
        } else {
            let beyond =
                if rings.len() < all.len() { ZERO } else { last.integral - last.up_to(radii.high) };
            let mut start = Core { integral: beyond, error: rest };
            starts.push(start);
            for ring in rings.iter().rev() {
                start.integral -= ring.integral;
                start.error += ring.error + EPS * start.integral.l1_norm() / 4.0;
                starts.push(start);
            }
            starts.reverse();
        }
        Self { rings, starts }
    }

    /// The place of the ring that has this `radius`. It is the number of rings if that is beyond them.
    #[inline]
    pub fn place_of(&self, radius: f64) -> usize {
        self.rings.partition_point(|ring| ring.range.high < radius)
    }

    /// The radius within which nothing is tabulated, and a bound on the values there.
    pub fn core(&self) -> (f64, f64) {
        let start = self.starts[0];
        (self.rings[0].range.low, start.integral.l1_norm() + start.error)
    }
}
