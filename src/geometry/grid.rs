//! Where a boundary is sampled.

use super::{Piece, Region};
use crate::Complex64;
use crate::number::{cross, modulus};

/// Validation points in each cell, as in the paper.
pub(crate) const CHECKS: usize = 4;
/// Samples on a smooth loop for each of its spans, which count how much it bends.
const PER_SPAN: f64 = 2.0;
/// Samples towards a corner for each factor e in distance, averaged over the grading.
const PER_E_FOLD: f64 = 5.0;
/// The grading's exponent: below 1 it thins the samples towards the corner, as the poles do.
const TAPER: f64 = 0.62;
/// The grading goes this much closer to a corner than the tolerance, or poles settle between its last samples.
const SPARE_DEPTH: f64 = 30.0;
/// The closest that the paper samples to a corner, relative to half the edge.
const PAPER_DEPTH: f64 = 1e-12;

/// A place on a boundary: a parameter from 0 to 1 along a track, which is a piece or a whole loop.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Site {
    pub track: usize,
    pub t: f64,
}

/// A stretch of a track. The fit's sample is at its start and a candidate support point in its middle.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Interval {
    track: usize,
    start: f64,
    width: f64,
}

impl Interval {
    pub fn site(&self, share: f64) -> Site {
        Site { track: self.track, t: self.start + self.width * share }
    }

    pub fn checks(&self) -> [Site; CHECKS] {
        std::array::from_fn(|k| self.site((k as f64 + 0.5) / CHECKS as f64))
    }

    /// Thirds keep the start a start and the middle a middle, so samples already taken stay valid.
    pub fn thirds(&self) -> [Self; 3] {
        [0.0, 1.0, 2.0].map(|k| Self {
            start: self.site(k / 3.0).t,
            width: self.width / 3.0,
            ..*self
        })
    }
}

/// A partition of every track into intervals.
#[derive(Clone, Debug, Default)]
pub(crate) struct Grid {
    pub intervals: Vec<Interval>,
}

impl Grid {
    /// Even intervals, so many on each track.
    pub fn uniform(counts: impl Iterator<Item = usize>) -> Self {
        let mut grid = Self::default();
        for (track, count) in counts.enumerate() {
            grid.push_track(track, (0..count).map(|k| k as f64 / count as f64).collect());
        }
        grid
    }

    fn push_track(&mut self, track: usize, mut starts: Vec<f64>) {
        starts.push(1.0);
        self.intervals.extend(starts.windows(2).map(|pair| Interval {
            track,
            start: pair[0],
            width: pair[1] - pair[0],
        }));
    }

    /// Intervals on the pieces of `region`, graded towards each join as deeply as `tolerance` needs.
    /// With `samples`, the counts are scaled to that total.
    pub fn graded(region: &Region, tolerance: f64, samples: Option<usize>) -> Self {
        let depths = joins(region, tolerance);
        let mut bends = vec![0.0; region.pieces.len()];
        region.spans.iter().for_each(|span| bends[span.piece] += PER_SPAN);
        // For each piece: its even intervals, and the depth of the grading at either end.
        let plans: Vec<_> = (0..region.pieces.len())
            .map(|k| (f64::max(bends[k], 16.0), [depths[k], depths[next(region, k)]]))
            .collect();
        let wanted: f64 =
            plans.iter().map(|(even, ends)| even + PER_E_FOLD * (ends[0] + ends[1])).sum();
        let factor = samples.map_or(1.0, |samples| samples as f64 / wanted);
        let mut grid = Self::default();
        for (track, (even, ends)) in plans.into_iter().enumerate() {
            // The number of intervals from one end up to the distance d from it, and then up to t.
            let graded = |depth: f64, d: f64| {
                if depth > 0.0 {
                    PER_E_FOLD
                        * depth
                        * (1.0 + (2.0 * d).min(1.0).ln() / depth).max(0.0).powf(1.0 / TAPER)
                } else {
                    0.0
                }
            };
            let before = |t: f64| {
                even * t + graded(ends[0], t) + graded(ends[1], 1.0) - graded(ends[1], 1.0 - t)
            };
            let count = (before(1.0) * factor).round().max(1.0);
            let start = |k: usize| match ends {
                [0.0, 0.0] => k as f64 / count,
                _ => solve_increasing(before, before(1.0) * k as f64 / count),
            };
            grid.push_track(track, (0..count as usize).map(start).collect());
        }
        grid
    }

    /// Cuts all intervals in three until there are at least `count`.
    pub fn with_at_least(mut self, count: usize) -> Self {
        while self.intervals.len() < count {
            self.intervals = self.intervals.iter().flat_map(Interval::thirds).collect();
        }
        self
    }

    /// Splits intervals until each is short for its distance from `target`, or shorter than `finest`.
    pub fn refine_near(&mut self, region: &Region, target: Complex64, finest: f64) {
        let mut pending = std::mem::take(&mut self.intervals);
        pending.reverse();
        while let Some(interval) = pending.pop() {
            let (middle, tangent) = region.pieces[interval.track].at(interval.site(0.5).t);
            let length = modulus(tangent) * interval.width;
            if length > finest && length > 0.25 * modulus(middle - target) {
                pending.extend(interval.thirds().into_iter().rev());
            } else {
                self.intervals.push(interval);
            }
        }
    }
}

/// The least t in [0, 1] at which an increasing function reaches `value`.
fn solve_increasing(function: impl Fn(f64) -> f64, value: f64) -> f64 {
    let (mut low, mut high) = (0.0, 1.0);
    for _ in 0..f64::MANTISSA_DIGITS {
        let middle = (low + high) / 2.0;
        *(if function(middle) < value { &mut low } else { &mut high }) = middle;
    }
    low
}

fn next(region: &Region, piece: usize) -> usize {
    let ring = &region.rings[region.ring_of[piece]].pieces;
    if piece + 1 == ring.end { ring.start } else { piece + 1 }
}

/// The unit tangent and the curvature at one end of a piece, and the piece's rough length.
fn bend_at(piece: &Piece, end: f64) -> (Complex64, f64, f64) {
    const STEP: f64 = 1e-4;
    let inward = if end == 0.0 { STEP } else { -STEP };
    let [here, near, next] = [0.0, 1.0, 2.0].map(|k| piece.at(end + inward * k).1);
    let length = modulus(piece.at(0.5).1);
    if modulus(here) < 1e-6 * length {
        // A Bézier curve may start at rest. Its curvature is then unbounded.
        return (near / modulus(near), f64::INFINITY, length);
    }
    let second = (near * 4.0 - here * 3.0 - next) / (2.0 * inward);
    (here / modulus(here), cross(here, second) / modulus(here).powi(3), length)
}

/// For the start of each piece, how many factors e towards it the data is singular above `tolerance`.
///
/// A jump in the kth derivative of the boundary puts a term dᵏ log d into the continuation of z̄, at
/// distance d from the join. The depth is 0 where a single piece closes on itself smoothly.
pub(crate) fn joins(region: &Region, tolerance: f64) -> Vec<f64> {
    let tolerance = (tolerance / SPARE_DEPTH).max(16.0 * region.frame.rounding());
    let mut depths = vec![0.0; region.pieces.len()];
    for (k, before) in region.pieces.iter().enumerate() {
        let after = next(region, k);
        let ((arriving, bend_in, length_in), (leaving, bend_out, length_out)) =
            (bend_at(before, 1.0), bend_at(&region.pieces[after], 0.0));
        let (turn, jump) = (modulus(leaving - arriving), (bend_out - bend_in).abs().min(1e3));
        let seamless = after == k
            && turn < 1e-12 + 64.0 * region.rounding
            && jump < 1e-3 * (1.0 + bend_in.abs());
        if !seamless {
            let reach = (tolerance / turn).min((tolerance / jump).sqrt()).min(tolerance.cbrt());
            depths[after] = (length_in.min(length_out) / 2.0 / reach).ln().max(1.0);
        }
    }
    depths
}

/// The paper's grid for a boundary with corners: on each half of each piece, `count` distances from
/// the corner, log-spaced. Returns those samples, and their geometric midpoints for validation.
pub(crate) fn corner_grid(pieces: usize, count: usize) -> (Vec<Site>, Vec<Site>) {
    let share = |k: f64| 0.5 * PAPER_DEPTH.powf(1.0 - k / (count - 1) as f64);
    let sites = |offset: f64| {
        let half = || (0..count - 1).map(move |k| share(k as f64 + offset));
        let middle = (offset == 0.0).then_some(0.5);
        (0..pieces)
            .flat_map(|track| {
                half()
                    .chain(middle)
                    .chain(half().rev().map(|t| 1.0 - t))
                    .map(move |t| Site { track, t })
            })
            .collect()
    };
    (sites(0.0), sites(0.5))
}
