//! The integral up to a singular breakpoint, extrapolated by Wynn's epsilon algorithm as in QUADPACK's QAGS
//! (Piessens and others, 1983).
//!
//! Rounding hides the last 1e-13 before the breakpoint, where 1/√t still has 1e-6 of its integral. Call the
//! integral over [2⁻ᵏ⁻¹, 2⁻ᵏ] level k. For powers and logarithms the levels are sums of geometric sequences,
//! which the epsilon algorithm sums to infinity.
//!
//! QAGS stops once the extrapolation settles, and so takes 1/√(t + 1e-10) for 1/√t. We halve down to
//! rounding first, and accept a limit only if all deeper levels confirm it.

use super::estimate::{Fault, LocalEstimate};
use super::panel::{ERROR_SAFETY, Panel};
use crate::Complex64;
use crate::numeric::{ZERO, largest, modulus};

/// The levels over which their rate of decay is measured.
const RATE_LEVELS: usize = 6;
/// A level whose error is more than this share of its size tells nothing.
const USABLE: f64 = 0.05;
/// A last panel whose error is less than this share of its size has no singularity.
const RESOLVED: f64 = 1e-4;
/// Levels that shrink more slowly than this do not add up. Those of t^−0.99 shrink by 0.993.
const DIVERGENT: f64 = 0.995;
/// Levels that shrink more slowly than this, and ever more slowly, may be those of 1/(t·log t).
const SLOW: f64 = 0.9;
/// An end sample that is smaller than the power would be at this many times its distance shows that the
/// integrand stops growing just before the breakpoint.
const STOPPED: f64 = 3.0;
/// A power weaker than this, or a logarithm, leaves too little in the last panel to extrapolate.
const WEAK: f64 = 0.1;
/// Panels beyond the levels that are this many times larger than those predict hold some other feature.
const SURPLUS: f64 = 1.25;
/// Most geometric sequences that are eliminated.
const MAX_ORDER: usize = 4;
/// Extrapolations from successive levels that must agree.
const AGREEING: usize = 4;

/// The sum of a sequence, as one stretch of it predicts.
struct SequenceLimit {
    value: Complex64,
    /// How much the prediction changes from one level to the next.
    spread: f64,
    /// The levels that it rests on.
    levels: std::ops::Range<usize>,
}

/// The integral over the `panels` of half a segment, which are in order towards its lower (0) or its
/// upper (1) `side`.
pub(super) fn sum_towards(side: usize, panels: &[&Panel]) -> LocalEstimate {
    let plain = LocalEstimate::sum(panels.iter().map(|panel| panel.estimate));
    let Some(dyadic) = Dyadic::new(side, panels) else { return plain };
    let Dyadic { ref levels, rate, .. } = dyadic;
    let seen = LocalEstimate::sum(levels.iter().copied());
    let divergent = LocalEstimate::failed(Fault::Divergent, levels[levels.len() - 1].place);
    let grows_to_the_end = plain.fault.is_some() || dyadic.grows_as_a_pole();
    if rate >= DIVERGENT {
        return if grows_to_the_end { divergent } else { plain };
    }

    let remainder = dyadic.size_beyond(levels.len());
    let fallback = match plain.fault {
        Some(_) => LocalEstimate { error: seen.error + 2.0 * remainder, ..seen },
        None if dyadic.power() < WEAK => return plain,
        None => LocalEstimate { error: plain.error + dyadic.size_beyond(dyadic.length), ..plain },
    };
    if dyadic.stops_growing() || plain.size - seen.size > SURPLUS * remainder {
        return fallback;
    }
    let best = extrapolate(levels, rate).filter(|found| found.error < fallback.error);
    let best =
        best.map_or(fallback, |found| LocalEstimate { size: found.size + remainder, ..found });
    let is_doubtful = rate > SLOW && dyadic.is_slowing() && best.error > RESOLVED * remainder;
    if is_doubtful && grows_to_the_end { divergent } else { best }
}

/// Whether a `panel` is as narrow as rounding allows, and still seems to hold a singularity.
pub(super) fn is_unresolved_at_rounding(panel: &Panel) -> bool {
    panel.subinterval.is_near_rounding() && panel.estimate.error > RESOLVED * panel.estimate.size
}

/// The integrals over the dyadic intervals that lead to a singular breakpoint.
struct Dyadic<'a> {
    /// The levels down to the last that is clear of the noise.
    levels: Vec<LocalEstimate>,
    /// The number of all levels.
    length: usize,
    /// The factor by which they shrink in the end.
    rate: f64,
    /// The panel beyond them, at the breakpoint.
    last: &'a Panel,
    side: usize,
}

impl<'a> Dyadic<'a> {
    /// The levels of `panels` that have been halved down to rounding and are still not resolved.
    fn new(side: usize, panels: &[&'a Panel]) -> Option<Self> {
        let (last, before) = panels.split_last()?;
        if !is_unresolved_at_rounding(last) {
            return None;
        }
        let segment = last.subinterval.segment;
        let breakpoint = [segment.low, segment.high][side];
        let level_of = |panel: &Panel| {
            (segment.width() / (panel.subinterval.range.middle() - breakpoint).abs()).log2()
                as usize
        };
        let groups = before.chunk_by(|a, b| level_of(a) == level_of(b));
        let mut levels: Vec<_> = groups
            .map(|group| LocalEstimate::sum(group.iter().map(|panel| panel.estimate)))
            .collect();
        let length = levels.len();
        levels.truncate(levels.iter().take_while(|level| level.fault.is_none()).count());
        let deepest = levels.iter().rposition(|level| level.error < USABLE * level.size)?;
        levels.truncate(deepest + 1);
        let rate = final_rate(&levels)?;
        rate.is_finite().then_some(Self { levels, length, rate, last, side })
    }

    /// Whether the levels shrink markedly more slowly in the end than halfway there. Those of a power keep
    /// their rate, and those of 1/(t·log t), which are 1/k, halve what they lose.
    fn is_slowing(&self) -> bool {
        final_rate(&self.levels[..self.levels.len() / 2])
            .is_some_and(|halfway| 1.0 - self.rate < 0.75 * (1.0 - halfway))
    }

    /// Whether the integrand grows at least about as 1/t, up to the closest sample that can be taken. The levels of
    /// a peak that is a few thousand roundings wide also grow to the last, but its end sample is too small.
    fn grows_as_a_pole(&self) -> bool {
        let (subinterval, end) = (self.last.subinterval, self.last.ends[self.side]);
        let implied_level = (end.size + end.error) * subinterval.inset(self.side);
        !subinterval.can_be_halved()
            && implied_level >= USABLE * self.levels[self.levels.len() - 1].size
    }

    /// The α of an integrand t^−α, whose levels shrink by 2^(α − 1).
    fn power(&self) -> f64 {
        1.0 + self.rate.log2()
    }

    /// The size of all that follows the first `count` levels, if they go on as they do.
    fn size_beyond(&self, count: usize) -> f64 {
        let steps = (count + 1 - self.levels.len()) as i32;
        self.levels[self.levels.len() - 1].size * self.rate.powi(steps) / (1.0 - self.rate)
    }

    /// Whether the end sample shows that the integrand stops growing just before the breakpoint.
    fn stops_growing(&self) -> bool {
        let width = self.last.subinterval.range.width();
        let at_width = self.size_beyond(self.length) * (1.0 - self.power()) / width;
        let least = at_width
            * (width / (STOPPED * self.last.subinterval.inset(self.side))).powf(self.power());
        let end = self.last.ends[self.side];
        end.size + ERROR_SAFETY * end.error < least
    }
}

/// The factor by which the last of the `levels` shrink, if there are enough of them.
fn final_rate(levels: &[LocalEstimate]) -> Option<f64> {
    let first = levels.len().checked_sub(RATE_LEVELS + 1)?;
    Some((levels[first + RATE_LEVELS].size / levels[first].size).powf(1.0 / RATE_LEVELS as f64))
}

/// The sum of `levels` that go on for ever, and in the end shrink at this `rate`.
fn extrapolate(levels: &[LocalEstimate], rate: f64) -> Option<LocalEstimate> {
    let seen = LocalEstimate::sum(levels.iter().copied());
    let [before, last] = [levels[levels.len() - 2], levels[levels.len() - 1]];
    // The last two levels alone predict the remainder roughly, unless they cancel.
    let ratio =
        if modulus(before.value) > before.error { last.value.fdiv(before.value) } else { ZERO };
    let rough_limit = seen.value + last.value * ratio / (1.0 - ratio);
    let roughness = (0.01 * last.size + 4.0 * last.error / (1.0 - rate)) / (1.0 - rate);

    let limits = limits(levels);
    let is_confirmed = |limit: &&SequenceLimit| {
        let agrees = |deeper: &SequenceLimit| {
            let noise = levels[deeper.levels.end - 1].error / (1.0 - rate).powi(2);
            modulus(deeper.value - limit.value) <= 8.0 * (deeper.spread + limit.spread + noise)
        };
        modulus(limit.value - rough_limit) <= roughness + limit.spread
            && limits.iter().filter(|other| other.levels.start > limit.levels.start).all(agrees)
    };
    let error = |limit: &SequenceLimit| {
        2.0 * limit.spread + levels[..limit.levels.end].iter().map(|level| level.error).sum::<f64>()
    };
    let mut ranked: Vec<_> = limits.iter().map(|limit| (error(limit), limit)).collect();
    ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (error, limit) = ranked.into_iter().find(|(_, limit)| is_confirmed(limit))?;
    Some(LocalEstimate { value: limit.value, error, ..seen })
}

/// What every stretch of the `levels` predicts, by the even columns of the epsilon table.
fn limits(levels: &[LocalEstimate]) -> Vec<SequenceLimit> {
    // In these units the table's reciprocals neither overflow nor underflow.
    let unit = crate::numeric::power_of_two(largest(levels.iter().map(|level| level.size)));
    let partial_sums = levels.iter().scan(ZERO, |sum, level| {
        *sum += level.value / unit;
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
                limits.push(SequenceLimit {
                    value: values[1] * unit,
                    spread,
                    levels: start..start + number + AGREEING,
                });
            }
        }
        let steps = column.windows(2).zip(before.iter().skip(1));
        let next = steps.map(|(pair, earlier)| earlier + (pair[1] - pair[0]).inv()).collect();
        before = std::mem::replace(&mut column, next);
    }
    limits
}
