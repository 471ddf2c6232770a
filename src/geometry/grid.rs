//! Where a boundary is sampled.

use super::join::{Join, Side, joins, mean_joins};
use super::region::Region;
use crate::Complex64;
use crate::numeric::modulus;

/// Validation points in each cell, as in the paper.
pub(crate) const CHECKS: usize = 4;
/// The grading's exponent: below 1 it thins the samples towards the corner, as the poles do.
const TAPER: f64 = 0.62;
/// The closest that the paper samples to a corner, relative to half the edge.
const PAPER_DEPTH: f64 = 1e-12;

/// How densely a boundary is sampled at first.
struct Fineness {
    /// Samples for each span. The spans count how much a piece bends.
    per_span: f64,
    /// Samples along the boundary for each mean thickness of the domain.
    per_thickness: f64,
    /// The fewest even samples on a piece.
    per_piece: f64,
    /// Samples towards a right angle for each factor e in distance, averaged over the grading.
    per_e_fold: f64,
    /// Obtuse corners need fewer, down to this share.
    least_sharpness: f64,
}

/// For poles on both sides of the boundary, in the maximum norm.
const FULL: Fineness = Fineness {
    per_span: 2.0,
    per_thickness: 0.0,
    per_piece: 16.0,
    per_e_fold: 5.0,
    least_sharpness: 0.8,
};

/// For poles on one side alone, in the mean, to ten digits: about three samples for each pole.
const LEAN: Fineness = Fineness {
    per_span: 1.0,
    per_thickness: 9.0,
    per_piece: 8.0,
    per_e_fold: 4.0,
    least_sharpness: 0.4,
};

/// A lean grid of more intervals than this is thinned to the next share of them. Its fit takes seconds, so it is
/// cheaper to add samples where they turn out to be needed than to have spare ones everywhere.
const LARGE: usize = 1500;
const THINNED: f64 = 0.7;

/// A place on a boundary: a parameter from 0 to 1 along a track, which is a piece or a whole loop.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Site {
    pub track: usize,
    pub t: f64,
}

/// A stretch of a track. The fit's sample is at its start and a candidate support point in its middle.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TrackInterval {
    track: usize,
    start: f64,
    width: f64,
}

impl TrackInterval {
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
    pub intervals: Vec<TrackInterval>,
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
        self.intervals.extend(starts.windows(2).map(|pair| TrackInterval {
            track,
            start: pair[0],
            width: pair[1] - pair[0],
        }));
    }

    /// Intervals on the pieces of `region`, graded towards each join as deeply as `tolerance` needs.
    /// With `samples`, the counts are scaled to that total.
    pub fn graded(region: &Region, tolerance: f64, samples: Option<usize>) -> Self {
        Self::towards(region, &joins(region, tolerance), &FULL, samples)
    }

    /// The same for the lean method, which has poles on one `side` and needs fewer.
    pub fn lean(region: &Region, side: Side, tolerance: f64, samples: Option<usize>) -> Self {
        let digits = -tolerance.max(region.rounding).log10();
        let fineness = Fineness { per_thickness: LEAN.per_thickness * digits / 10.0, ..LEAN };
        let joins = mean_joins(region, side, tolerance);
        let grid = Self::towards(region, &joins, &fineness, samples);
        match grid.intervals.len() {
            count if samples.is_none() && count > LARGE => Self::towards(
                region,
                &joins,
                &fineness,
                Some(LARGE.max((THINNED * count as f64) as usize)),
            ),
            _ => grid,
        }
    }

    fn towards(
        region: &Region,
        joins: &[Join],
        fineness: &Fineness,
        samples: Option<usize>,
    ) -> Self {
        let thickness = 2.0 * region.area / region.length;
        let mut even = vec![0.0; region.pieces.len()];
        for span in &region.spans {
            even[span.piece] +=
                fineness.per_span.max(fineness.per_thickness * span.length() / thickness);
        }
        // The intervals from a join up to the distance d from it, and then those on a piece up to t.
        let graded = |Join { depth, sharpness }: Join, d: f64| {
            let share = if depth > 0.0 { 1.0 + (2.0 * d).min(1.0).ln() / depth } else { 0.0 };
            fineness.per_e_fold
                * sharpness.max(fineness.least_sharpness)
                * depth
                * share.max(0.0).powf(1.0 / TAPER)
        };
        let before = |piece: usize, t: f64| {
            let (first, last) = (joins[piece], joins[region.next_piece(piece)]);
            f64::max(even[piece], fineness.per_piece) * t + graded(first, t) + graded(last, 1.0)
                - graded(last, 1.0 - t)
        };
        let wanted: f64 = (0..region.pieces.len()).map(|piece| before(piece, 1.0)).sum();
        let factor = samples.map_or(1.0, |samples| samples as f64 / wanted);
        let mut grid = Self::default();
        let mut owed = 0.0;
        for (piece, join) in joins.iter().enumerate() {
            // What rounding takes from one piece goes to the next, so that the total is the one asked for.
            let total = before(piece, 1.0);
            let count = (total * factor + owed).round().max(1.0);
            owed += total * factor - count;
            let start = |share: f64| {
                if join.depth > 0.0 {
                    solve_increasing(|t| before(piece, t), total * share)
                } else {
                    share
                }
            };
            grid.push_track(piece, (0..count as usize).map(|k| start(k as f64 / count)).collect());
        }
        grid
    }

    /// The grid with every interval cut in three.
    pub fn tripled(&self) -> Self {
        Self { intervals: self.intervals.iter().flat_map(TrackInterval::thirds).collect() }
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
