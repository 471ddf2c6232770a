//! One Gauss panel of an adaptive rule, with its error estimate.
//!
//! The estimate is the size of the last Legendre coefficients. A kink or a jump between the last node and the
//! end of the panel would leave those small. So the two ends are sampled too, as in Gander and Gautschi's
//! Lobatto rule (BIT 40, 2000), and compared with the polynomial through the nodes. They add nothing to the value.

use super::estimate::{Fault, LocalEstimate};
use crate::Complex64;
use crate::numeric::interval::Interval;
use crate::numeric::{EPS, ZERO};
use crate::quadrature::noise::Stalls;
use crate::quadrature::{GAUSS, ORDER};

/// The nodes, between the two end samples.
pub(super) const SAMPLES: usize = ORDER + 2;
/// The error that the misfit of an end sample stands for, in widths. With it, the estimate exceeds the true
/// error of a jump, a kink, a root or a logarithm at any place in the panel.
const END_SHARE: f64 = 0.25;
/// A panel that is rougher than this share of its variation may hold a narrow peak or a pole between its nodes, whose error is
/// up to so many times its roughness.
const UNRESOLVED: f64 = 0.01;
const UNRESOLVED_SAFETY: f64 = 4.0;
/// A sample may be off by this many times its error, which is only an estimate.
pub(super) const ERROR_SAFETY: f64 = 8.0;
/// The share of the worst effect of rounding the nodes' positions that is left after it has averaged out.
const JITTER_SHARE: f64 = 1.0 / 16.0;
/// An end sample this many times larger than the node beside it hints at a singularity.
const SPIKE: f64 = 4.0;
/// The narrowest panel at a breakpoint whose nodes are all clear of it, in uncertainties of a position.
const NARROWEST_AT_BREAKPOINT: f64 = 1024.0;
/// The narrowest panel elsewhere. Far from the origin, a position has digits to spare, and half an uncertainty will do.
const NARROWEST: f64 = 8.0;
/// A panel narrower than this, in the same unit, is near the limit of what rounding lets one see.
pub(super) const NEAR_ROUNDING: f64 = 1e6;
/// A relative error under this may be noise in the integrand.
const NOISY: f64 = 1e-6;
/// The same on a panel narrower than `FINE`, where a wave that short could not be afforded anyway.
const NOISY_WHEN_FINE: f64 = 0.1;
const FINE: f64 = 1e-4;
/// The stalled halvings in a row that show noise on a wider panel. A faint wave of up to a few hundred periods
/// is resolved by then.
const PATIENCE: u32 = 7;
/// Values that are this much smaller than their sizes have cancelled, and say nothing of those.
const CANCELLED: f64 = 0.1;
/// So few faults among a panel's nodes may be direct hits on a singularity, which halving avoids.
const STRAY_FAULTS: usize = 3;

/// The place of a panel that is yet to be sampled.
#[derive(Clone, Copy)]
pub(super) struct Subinterval {
    pub range: Interval,
    /// The stretch between two breakpoints that it is a part of.
    pub segment: Interval,
    /// How uncertain rounding makes a position near each of those breakpoints.
    pub uncertainties: [f64; 2],
    /// The rounding error of a position.
    rounding: f64,
    /// What is left of that in its samples.
    jitter: f64,
    /// The halvings that its errors have called for.
    pub depth: u32,
    /// The end, 0 or 1, towards which its nodes are drawn by the substitution t = s². That makes a square
    /// root there smooth, and any other power or a logarithm milder.
    graded_towards: Option<usize>,
    /// The roughness of the panel that it replaces.
    parent_roughness: f64,
    pub stalls: Stalls,
}

impl Subinterval {
    pub fn whole(segment: Interval, uncertainties: [f64; 2], rounding: f64) -> Self {
        Self {
            range: segment,
            segment,
            uncertainties,
            rounding,
            jitter: rounding,
            depth: 0,
            graded_towards: None,
            parent_roughness: f64::INFINITY,
            stalls: Stalls::NONE,
        }
    }

    /// How uncertain rounding makes a position in it.
    pub fn uncertainty(&self) -> f64 {
        let middle = self.segment.middle();
        let near = [self.range.low < middle, self.range.high > middle];
        (f64::from(near[0]) * self.uncertainties[0]).max(f64::from(near[1]) * self.uncertainties[1])
    }

    /// Whether its lower and its upper end are breakpoints.
    pub fn at_breakpoints(&self) -> [bool; 2] {
        [self.range.low == self.segment.low, self.range.high == self.segment.high]
    }

    /// The end that is a breakpoint, if just one is.
    pub fn breakpoint_side(&self) -> Option<usize> {
        let [low, high] = self.at_breakpoints();
        (low != high).then_some(usize::from(high))
    }

    /// How far the end sample on this `side` stays from a breakpoint, so as to be on its own side of it.
    pub fn inset(&self, side: usize) -> f64 {
        let most = GAUSS.nodes[0] * self.range.width() / 2.0;
        if self.at_breakpoints()[side] { (2.0 * self.uncertainties[side]).min(most) } else { 0.0 }
    }

    /// The same with its nodes drawn towards its breakpoint, if that is one of the `singular_ends` and there is
    /// room for it.
    pub fn graded(self, singular_ends: [bool; 2]) -> Self {
        let side =
            self.breakpoint_side().filter(|&side| singular_ends[side] && !self.is_near_rounding());
        Self { graded_towards: side, ..self }
    }

    /// The place, as a share of the width, that `t` in [0, 1] stands for, and the derivative of that.
    #[inline]
    fn substitution(&self, t: f64) -> (f64, f64) {
        match self.graded_towards {
            None => (t, 1.0),
            Some(0) => (t * t, 2.0 * t),
            Some(_) => (1.0 - (1.0 - t) * (1.0 - t), 2.0 * (1.0 - t)),
        }
    }

    /// Where to sample.
    pub fn positions(&self) -> [f64; SAMPLES] {
        let Interval { low, high } = self.range;
        let (width, nodes) = (self.range.width(), &GAUSS.nodes);
        std::array::from_fn(|j| match j {
            0 => low + self.inset(0),
            _ if j <= ORDER => low + self.substitution(nodes[j - 1]).0 * width,
            _ => high - self.inset(1),
        })
    }

    /// Moves the `samples` to where they were wanted from where they were taken, along the slope of their polynomial.
    /// `as_rounded` gives that place for a position.
    pub fn move_back(
        &mut self,
        samples: &mut [LocalEstimate; SAMPLES],
        as_rounded: impl Fn(f64) -> f64,
    ) {
        let (width, positions) = (self.range.width(), self.positions());
        // The slope magnifies noise by up to the square of the order, and more where the nodes are graded.
        let stretch =
            self.substitution(GAUSS.nodes[0]).1.min(self.substitution(GAUSS.nodes[ORDER - 1]).1);
        let left = (ORDER * ORDER) as f64 * self.uncertainty() / (width * stretch);
        if left > 1.0 || samples.iter().any(|sample| sample.fault.is_some()) {
            return;
        }
        let slopes = GAUSS.slopes(&std::array::from_fn(|j| samples[j + 1].value));
        let slopes =
            std::array::from_fn(|j| slopes[j] / (width * self.substitution(GAUSS.nodes[j]).1));
        let [first, last] = GAUSS.ends(&slopes);
        let all = [first].into_iter().chain(slopes).chain([last]);
        for (j, (sample, slope)) in samples.iter_mut().zip(all).enumerate() {
            let wanted = match j {
                0 => self.range.low,
                1..=ORDER => positions[j],
                _ => self.range.high,
            };
            sample.value -= slope * (as_rounded(positions[j]) - wanted);
        }
        self.jitter = (self.rounding * left).max(EPS);
    }

    pub fn halves(&self) -> [Self; 2] {
        let middle = self.range.middle();
        let ranges =
            [Interval::new(self.range.low, middle), Interval::new(middle, self.range.high)];
        ranges.map(|range| Self { range, graded_towards: None, jitter: self.rounding, ..*self })
    }

    pub fn can_be_halved(&self) -> bool {
        let is_at_breakpoint = self.at_breakpoints().contains(&true);
        let elsewhere = (NARROWEST * EPS / self.rounding).max(0.5);
        let narrowest = if is_at_breakpoint { NARROWEST_AT_BREAKPOINT } else { elsewhere };
        self.range.width() > 2.0 * narrowest * self.uncertainty()
    }

    pub fn is_near_rounding(&self) -> bool {
        self.range.width() <= NEAR_ROUNDING * self.uncertainty()
    }
}

#[derive(Clone, Copy)]
pub(super) struct Panel {
    pub subinterval: Subinterval,
    pub estimate: LocalEstimate,
    /// The part of the error that halving would shrink.
    pub reducible: f64,
    /// The size of a singularity that it may hold. Unless that is negligible, the panel is halved however
    /// small its error is, to tell whether the integral exists.
    pub suspicion: f64,
    /// The position and the size of the largest sample.
    pub peak: (f64, f64),
    pub ends: [EndSample; 2],
    /// Whether each end seems to be singular.
    pub singular_ends: [bool; 2],
    /// The truncation error for each unit of width.
    roughness: f64,
}

#[derive(Clone, Copy)]
pub(super) struct EndSample {
    pub value: Complex64,
    pub size: f64,
    pub error: f64,
}

type NodeEstimates = [LocalEstimate; ORDER];

impl Panel {
    pub fn new(subinterval: Subinterval, samples: &[LocalEstimate]) -> Self {
        let (width, gauss) = (subinterval.range.width(), &*GAUSS);
        let nodes: &NodeEstimates = samples[1..=ORDER].try_into().expect("a panel's samples");
        let mut estimate = LocalEstimate::NOTHING;
        let mut top = 0;
        for (j, node) in nodes.iter().enumerate() {
            let weight = gauss.weights[j] * width * subinterval.substitution(gauss.nodes[j]).1;
            estimate.value += node.value * weight;
            estimate.size += node.size * weight;
            estimate.error += node.error * weight;
            top = if node.size > nodes[top].size { j } else { top };
        }
        let ends = [&samples[0], &samples[SAMPLES - 1]];
        let panel = Self {
            subinterval,
            estimate: LocalEstimate { place: nodes[top].place, ..estimate },
            reducible: 0.0,
            suspicion: 0.0,
            peak: (
                subinterval.range.low + subinterval.substitution(gauss.nodes[top]).0 * width,
                nodes[top].size,
            ),
            ends: ends.map(|&LocalEstimate { value, size, error, .. }| EndSample {
                value,
                size,
                error,
            }),
            singular_ends: [false; 2],
            roughness: f64::INFINITY,
        };
        match nodes.iter().find(|node| node.fault.is_some()) {
            Some(faulty) => panel.with_fault(nodes, *faulty),
            None => panel.with_errors(nodes, ends, top),
        }
    }

    fn with_errors(mut self, nodes: &NodeEstimates, ends: [&LocalEstimate; 2], top: usize) -> Self {
        let subinterval = self.subinterval;
        let values = nodes.each_ref().map(|node| node.value);
        let (tail, misfits) = tail_and_misfits(&subinterval, &values, ends);
        self.roughness = tail + misfits[0] + misfits[1];
        // At a smooth end, the misfit is only about the size of the next coefficient.
        self.singular_ends =
            [0, 1].map(|side| misfits[side] > tail || subinterval.graded_towards == Some(side));
        let variation: f64 = values.windows(2).map(|pair| (pair[1] - pair[0]).l1_norm()).sum();
        let is_unresolved = self.roughness > UNRESOLVED * variation && subinterval.can_be_halved();
        let seen = self.roughness * subinterval.range.width();
        let truncation = seen * if is_unresolved { UNRESOLVED_SAFETY } else { 1.0 };
        // Next to a singularity, the uncertainty of its place acts like that of the nodes.
        let is_at_limit =
            subinterval.is_near_rounding() && self.roughness > NOISY * nodes[top].size;
        let shift = if is_at_limit { subinterval.uncertainty() } else { subinterval.jitter };
        let jitter = shift * variation;
        let noise = self.estimate.error + EPS * self.estimate.size;
        // A jump that halving has pinned between two doubles may be off by half their spacing, to the same side on every line.
        let is_pinned = is_at_limit && !subinterval.at_breakpoints().contains(&true);
        let step = if is_pinned { (ends[1].value - ends[0].value).l1_norm() } else { 0.0 };
        let misplacement = (JITTER_SHARE * jitter).max(step * shift / 2.0);
        self.estimate.error = truncation + noise + misplacement;
        if !subinterval.can_be_halved() {
            return self;
        }

        if seen > 4.0 * noise + jitter {
            self.reducible = truncation;
        }
        let is_rough = tail > NOISY * nodes[top].size;
        let nearest = [[&nodes[0], &nodes[1]], [&nodes[ORDER - 1], &nodes[ORDER - 2]]];
        let at_end = |side: usize| match ends[side].fault {
            Some(Fault::Divergent) => f64::INFINITY,
            _ if !subinterval.at_breakpoints()[side] => 0.0,
            Some(Fault::Undefined) if is_rough => self.estimate.size,
            // A power t^−α has about t·f(t) of its integral within t of the breakpoint.
            None if is_spike(ends[side], nearest[side], is_rough) => {
                ends[side].size * subinterval.inset(side)
            }
            _ => 0.0,
        };
        let within = if hides_peak(nodes, &nodes[top]) { self.estimate.size } else { 0.0 };
        self.suspicion = within.max(at_end(0)).max(at_end(1));
        self
    }

    fn with_fault(mut self, nodes: &NodeEstimates, faulty: LocalEstimate) -> Self {
        // In a sliver between two breakpoints, rounding may have put a node across one.
        if self.subinterval.segment.width()
            < NARROWEST_AT_BREAKPOINT * self.subinterval.uncertainty()
        {
            self.estimate =
                LocalEstimate { value: ZERO, error: self.estimate.size, ..self.estimate };
            return self;
        }
        let faults = nodes.iter().filter(|node| node.fault.is_some()).count();
        if faults <= STRAY_FAULTS && self.subinterval.can_be_halved() {
            self.suspicion = f64::INFINITY;
        }
        // The node's own size is not yet times the width, and would swamp that of the whole integral.
        self.estimate = LocalEstimate { value: ZERO, size: 0.0, ..faulty };
        self.peak = (self.subinterval.range.middle(), f64::INFINITY);
        self
    }

    /// Whether it has a fault that is due neither to rounding nor to an unlucky node.
    pub fn is_fatal(&self) -> bool {
        self.estimate.fault.is_some()
            && self.suspicion == 0.0
            && !self.subinterval.is_near_rounding()
    }

    /// The subinterval that its successors are halved from.
    pub fn as_parent(&self) -> Subinterval {
        Subinterval { parent_roughness: self.roughness, ..self.subinterval }
    }

    /// Stops the halving of those new `panels` that are only [noisy](Stalls).
    pub fn detect_noise(panels: &mut [Self]) {
        let is_fine = |panel: &Self| panel.subinterval.range.width() < FINE;
        let is_faint = |panel: &Self| {
            panel.roughness <= panel.peak.1 * if is_fine(panel) { NOISY_WHEN_FINE } else { NOISY }
        };
        let are_siblings =
            |a: &Self, b: &Self| a.subinterval.parent_roughness == b.subinterval.parent_roughness;
        for siblings in panels.chunk_by_mut(are_siblings) {
            let Subinterval { stalls, parent_roughness, .. } = siblings[0].subinterval;
            let roughnesses = siblings.iter().map(|panel| panel.roughness);
            let stalls = stalls.after(siblings.iter().all(is_faint), parent_roughness, roughnesses);
            for panel in siblings {
                panel.subinterval.stalls = stalls;
                if (is_fine(panel) && stalls.show_noise()) || stalls.count() >= PATIENCE {
                    panel.reducible = 0.0;
                }
            }
        }
    }
}

/// The Legendre tail of the integrand's `values` times the derivative of the substitution, and the errors
/// that the misfits of the `ends` stand for.
fn tail_and_misfits(
    subinterval: &Subinterval,
    values: &[Complex64; ORDER],
    ends: [&LocalEstimate; 2],
) -> (f64, [f64; 2]) {
    let gauss = &*GAUSS;
    let misfit = |side: usize, factor: f64, extrapolated: Complex64| {
        let LocalEstimate { value, error, .. } = ends[side];
        ((value * factor - extrapolated).l1_norm() - ERROR_SAFETY * factor * error).max(0.0)
    };
    let substituted =
        std::array::from_fn(|j| values[j] * subinterval.substitution(gauss.nodes[j]).1);
    let extrapolated = gauss.ends(&substituted);
    let at_end =
        |side: usize| misfit(side, subinterval.substitution(side as f64).1, extrapolated[side]);
    // The substitution's derivative is 0 at its end, which hides that sample. It still stands for the gap
    // before the first node.
    let in_gap =
        |side: usize| misfit(side, 1.0, gauss.ends(values)[side]) * 2.0 * gauss.nodes[0].powi(2);
    let mut misfits = [0, 1].map(|side| END_SHARE * at_end(side));
    if let Some(side) = subinterval.graded_towards {
        misfits[side] += in_gap(side);
    }
    (gauss.tail(&substituted), misfits)
}

/// Whether the integrand grows towards an `end` sample as a power would, given the two `nearest` nodes.
fn is_spike(end: &LocalEstimate, nearest: [&LocalEstimate; 2], is_rough: bool) -> bool {
    // An exponential grows by less over the last gap than over the one before.
    let growth = SPIKE.max(nearest[0].size / nearest[1].size);
    let sure_size = if is_rough { end.size } else { end.size - ERROR_SAFETY * end.error };
    nearest[1].size > 0.0 && sure_size > growth * nearest[0].size
}

/// Whether the samples are integrals that cancel while their sizes have a peak at `top`, as those of
/// xy/|z|⁴ do.
fn hides_peak(nodes: &NodeEstimates, top: &LocalEstimate) -> bool {
    let is_low = |node: &&LocalEstimate| node.size > 0.0 && SPIKE * node.size < top.size;
    top.value.l1_norm() < CANCELLED * top.size && nodes.iter().filter(is_low).count() > ORDER / 2
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The panel on [0, 1] of a segment that goes on to 2.
    fn panel(is_graded: bool, f: impl Fn(f64) -> f64) -> Panel {
        let [plain, _] = Subinterval::whole(Interval::new(0.0, 2.0), [EPS; 2], EPS).halves();
        let subinterval = if is_graded { plain.graded([true; 2]) } else { plain };
        let sample = |t: f64| LocalEstimate::of_point(t.into(), f(t).into(), 0.0);
        Panel::new(subinterval, &subinterval.positions().map(sample))
    }

    #[test]
    fn the_estimate_covers_a_jump_a_kink_or_a_root_at_any_place() {
        for (k, is_graded) in (1..4000).flat_map(|k| [(k, false), (k, true)]) {
            let at = (f64::from(k) / 4000.0).powi(2);
            for power in [0.0, 0.5, 1.0] {
                let ramp = |t: f64| if t > at { (t - at).powf(power) } else { 0.0 };
                let LocalEstimate { value, error, .. } = panel(is_graded, ramp).estimate;
                let exact = (1.0 - at).powf(power + 1.0) / (power + 1.0);
                assert!((value.re - exact).abs() <= error, "t^{power} from {at}, {is_graded}");
            }
        }
    }

    #[test]
    fn grading_makes_a_square_root_exact() {
        let [plain, graded] = [false, true].map(|is_graded| panel(is_graded, f64::sqrt).estimate);
        assert!(plain.error > 1e-4 && graded.error < 1e-11);
        assert!((graded.value.re - 2.0 / 3.0).abs() < 1e-15);
    }

    #[test]
    fn a_faint_pole_is_suspected_and_a_logarithm_is_not() {
        assert!(panel(false, |t| 1.0 + 1e-9 / t).suspicion > 1e-10);
        assert!(panel(false, f64::ln).suspicion < 1e-13);
        assert_eq!(panel(false, |t| (-30.0 * t).exp()).suspicion, 0.0);
    }
}
