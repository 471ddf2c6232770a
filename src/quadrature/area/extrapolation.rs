//! The integral up to a singular cut, from panels that halve towards it.
//!
//! Rounding hides the last 1e-13 before the cut, where 1/√t still has 1e-6 of its integral. But for
//! powers and logarithms, the integrals over the successive halves, the rungs, are sums of geometric
//! sequences, which Wynn's epsilon algorithm sums to infinity. Extrapolation alone would take
//! 1/√(t + 1e-10) for 1/√t, so its result counts only if the rungs bear it out all the way down.

use super::estimate::{Fault, LocalEstimate};
use super::panel::{DISTRUST, Panel};
use crate::Complex64;
use crate::numeric::{ZERO, largest, modulus};

/// The rungs over which their rate of decay is measured.
const RATE_RUNGS: usize = 6;
/// A rung whose error is more than this share of its size tells nothing.
const USABLE: f64 = 0.05;
/// A last panel whose error is less than this share of its size has no singularity.
const RESOLVED: f64 = 1e-4;
/// A last panel this narrow, in units of its uncertainty, has its first node as near to the cut as can be.
const LIMIT: f64 = 2e4;
/// Rungs that shrink more slowly than this do not add up. Those of t^−0.99 shrink by 0.993.
const DIVERGENT: f64 = 0.995;
/// Rungs that shrink more slowly than this may be those of 1/(t·log t), unless they extrapolate well.
const SLOW: f64 = 0.9;
/// Extrapolating well: with an error under this share of what is extrapolated.
const WELL: f64 = 1e-4;
/// A sentinel that is smaller than the power would be at this many times its distance shows that the
/// integrand levels off just before the cut.
const LEVELLED: f64 = 3.0;
/// A power weaker than this, or a logarithm, leaves too little in the last panel to extrapolate.
const WEAK: f64 = 0.1;
/// Panels beyond the rungs that are this many times larger than those predict hold some other feature.
const SURPLUS: f64 = 1.25;
/// Most geometric sequences that are eliminated.
const MAX_ORDER: usize = 4;
/// Extrapolations from successive rungs that must agree.
const AGREEING: usize = 4;

/// The sum of a sequence, as one stretch of it predicts.
struct Limit {
    value: Complex64,
    /// How much the prediction changes from one rung to the next.
    spread: f64,
    /// The rungs that it rests on.
    rungs: std::ops::Range<usize>,
}

/// The integral over the `panels` of half a segment, which are in order towards its lower (0) or its
/// upper (1) `side`.
pub(super) fn sum_towards(side: usize, panels: &[&Panel]) -> LocalEstimate {
    let plain = LocalEstimate::sum(panels.iter().map(|panel| panel.estimate));
    let Some(ladder) = Ladder::new(side, panels) else { return plain };
    let Ladder { ref rungs, rate, last, .. } = ladder;
    let seen = LocalEstimate::sum(rungs.iter().copied());
    let divergent = LocalEstimate::failed(Fault::Divergent, rungs[rungs.len() - 1].place);
    // Halving stops sooner only where the sentinel has shown that the growth ends.
    let grows_to_the_end = last.subinterval.range.width() <= LIMIT * last.subinterval.uncertainty()
        || plain.fault.is_some();
    if rate >= DIVERGENT {
        return if grows_to_the_end { divergent } else { plain };
    }

    let remainder = ladder.size_beyond(rungs.len());
    let fallback = match plain.fault {
        Some(_) => LocalEstimate { error: seen.error + 2.0 * remainder, ..seen },
        None if ladder.power() < WEAK => return plain,
        None => LocalEstimate { error: plain.error + ladder.size_beyond(ladder.length), ..plain },
    };
    if ladder.levels_off() || plain.size - seen.size > SURPLUS * remainder {
        return fallback;
    }
    let best = extrapolate(rungs, rate).filter(|found| found.error < fallback.error);
    let best =
        best.map_or(fallback, |found| LocalEstimate { size: found.size + remainder, ..found });
    let is_doubtful = rate > SLOW && best.error > WELL * remainder;
    if is_doubtful && grows_to_the_end { divergent } else { best }
}

struct Ladder<'a> {
    /// The rungs down to the last that is clear of the noise.
    rungs: Vec<LocalEstimate>,
    /// The number of all rungs.
    length: usize,
    /// The factor by which they shrink in the end.
    rate: f64,
    /// The panel beyond them, at the cut.
    last: &'a Panel,
    side: usize,
}

impl<'a> Ladder<'a> {
    /// The ladder of `panels` that have been halved down to rounding and are still not resolved.
    fn new(side: usize, panels: &[&'a Panel]) -> Option<Self> {
        let (last, before) = panels.split_last()?;
        if !last.subinterval.is_deep() || last.estimate.error <= RESOLVED * last.estimate.size {
            return None;
        }
        let segment = last.subinterval.segment;
        let cut = [segment.low, segment.high][side];
        let rung_of = |panel: &Panel| {
            (segment.width() / (panel.subinterval.range.middle() - cut).abs()).log2() as usize
        };
        let groups = before.chunk_by(|a, b| rung_of(a) == rung_of(b));
        let mut rungs: Vec<_> = groups
            .map(|group| LocalEstimate::sum(group.iter().map(|panel| panel.estimate)))
            .collect();
        let length = rungs.len();
        rungs.truncate(rungs.iter().take_while(|rung| rung.fault.is_none()).count());
        let deepest = rungs.iter().rposition(|rung| rung.error < USABLE * rung.size)?;
        rungs.truncate(deepest + 1);
        let shrinkage = rungs[deepest].size / rungs[deepest.checked_sub(RATE_RUNGS)?].size;
        let rate = shrinkage.powf(1.0 / RATE_RUNGS as f64);
        rate.is_finite().then_some(Self { rungs, length, rate, last, side })
    }

    /// The α of an integrand t^−α, whose rungs shrink by 2^(α − 1).
    fn power(&self) -> f64 {
        1.0 + self.rate.log2()
    }

    /// The size of all that follows the first `count` rungs, if they go on as they do.
    fn size_beyond(&self, count: usize) -> f64 {
        let steps = (count + 1 - self.rungs.len()) as i32;
        self.rungs[self.rungs.len() - 1].size * self.rate.powi(steps) / (1.0 - self.rate)
    }

    /// Whether the sentinel shows that the integrand stops growing just before the cut.
    fn levels_off(&self) -> bool {
        let width = self.last.subinterval.range.width();
        let at_width = self.size_beyond(self.length) * (1.0 - self.power()) / width;
        let least = at_width
            * (width / (LEVELLED * self.last.subinterval.nudge(self.side))).powf(self.power());
        let sentinel = self.last.sentinels[self.side];
        sentinel.size + DISTRUST * sentinel.error < least
    }
}

/// The sum of `rungs` that go on for ever, and in the end shrink at this `rate`.
fn extrapolate(rungs: &[LocalEstimate], rate: f64) -> Option<LocalEstimate> {
    let seen = LocalEstimate::sum(rungs.iter().copied());
    let [before, last] = [rungs[rungs.len() - 2], rungs[rungs.len() - 1]];
    // The last two rungs alone predict the remainder roughly, unless they cancel.
    let ratio =
        if modulus(before.value) > before.error { last.value.fdiv(before.value) } else { ZERO };
    let rough_limit = seen.value + last.value * ratio / (1.0 - ratio);
    let roughness = (0.01 * last.size + 4.0 * last.error / (1.0 - rate)) / (1.0 - rate);

    let limits = limits(rungs);
    let is_borne_out = |limit: &&Limit| {
        let agrees = |deeper: &Limit| {
            let noise = rungs[deeper.rungs.end - 1].error / (1.0 - rate).powi(2);
            modulus(deeper.value - limit.value) <= 8.0 * (deeper.spread + limit.spread + noise)
        };
        modulus(limit.value - rough_limit) <= roughness + limit.spread
            && limits.iter().filter(|other| other.rungs.start > limit.rungs.start).all(agrees)
    };
    let error = |limit: &Limit| {
        2.0 * limit.spread + rungs[..limit.rungs.end].iter().map(|rung| rung.error).sum::<f64>()
    };
    let mut ranked: Vec<_> = limits.iter().map(|limit| (error(limit), limit)).collect();
    ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (error, limit) = ranked.into_iter().find(|(_, limit)| is_borne_out(limit))?;
    Some(LocalEstimate { value: limit.value, error, ..seen })
}

/// What every stretch of the `rungs` predicts, by the even columns of the epsilon table.
fn limits(rungs: &[LocalEstimate]) -> Vec<Limit> {
    // In these units the table's reciprocals neither overflow nor underflow.
    let unit = crate::numeric::power_of_two(largest(rungs.iter().map(|rung| rung.size)));
    let partial_sums = rungs.iter().scan(ZERO, |sum, rung| {
        *sum += rung.value / unit;
        Some(*sum)
    });
    let mut column: Vec<Complex64> = partial_sums.collect();
    let mut before = vec![ZERO; column.len()];
    let mut limits = vec![];
    for number in 0..=2 * MAX_ORDER {
        for (start, values) in
            column.windows(AGREEING).enumerate().filter(|_| number > 0 && number % 2 == 0)
        {
            let spread = largest(values.iter().map(|value| (value - values[1]).l1_norm())) * unit;
            if spread.is_finite() {
                limits.push(Limit {
                    value: values[1] * unit,
                    spread,
                    rungs: start..start + number + AGREEING,
                });
            }
        }
        let steps = column.windows(2).zip(before.iter().skip(1));
        let next = steps.map(|(pair, earlier)| earlier + (pair[1] - pair[0]).inv()).collect();
        before = std::mem::replace(&mut column, next);
    }
    limits
}
