//! One Gauss panel of a line, with a sentinel at each end.
//!
//! A kink or a jump between the last node and the end leaves the nodes' values smooth. So the ends
//! are sampled too, and compared with the nodes' polynomial. They add nothing to the value.

use super::estimate::{Fault, LocalEstimate};
use crate::Complex64;
use crate::numeric::interval::Interval;
use crate::numeric::{EPS, ZERO};
use crate::quadrature::{GAUSS, ORDER};

/// The nodes, between the two sentinels.
pub(super) const SAMPLES: usize = ORDER + 2;
/// The error that a sentinel's misfit stands for, in widths. With it, the estimate exceeds the true
/// error of a jump, a kink, a root or a logarithm at any place in the panel.
const SENTINEL_SHARE: f64 = 0.25;
/// A sentinel may be off by this many times its error, which is only an estimate.
pub(super) const DISTRUST: f64 = 8.0;
/// The share of the worst effect of rounding the positions that is left after it has averaged out.
const JITTER_SHARE: f64 = 1.0 / 16.0;
/// A sentinel this many times larger than the node beside it hints at a singularity.
const SPIKE: f64 = 4.0;
/// The narrowest panel at a cut, in units of its uncertainty, whose nodes are all clear of the cut.
const NARROWEST_AT_CUT: f64 = 1024.0;
/// The narrowest panel elsewhere.
const NARROWEST: f64 = 8.0;
/// A panel narrower than this, in units of its uncertainty, is at the limit of what rounding lets one see.
const DEEP: f64 = 1e6;
/// A relative error under this that halving does not shrink is noise in the integrand.
const NOISY: f64 = 1e-6;
/// The same on a panel narrower than `FINE`, where a wave that short could not be afforded anyway.
const NOISY_WHEN_FINE: f64 = 0.1;
const FINE: f64 = 1e-4;
/// A halving that shrinks the roughness by less than this has stalled.
const STALLED: f64 = 8.0;
/// The stalls in a row that show noise. A faint wave of up to a few hundred periods is resolved by then.
const PATIENCE: u32 = 7;
const PATIENCE_WHEN_FINE: u32 = 2;
/// Values that are this much smaller than their sizes have cancelled, and say nothing of those.
const CANCELLED: f64 = 0.1;
/// So few faults among a panel's nodes may be direct hits on a singularity, which halving avoids.
const STRAY_FAULTS: usize = 3;

/// A panel that is yet to be sampled.
#[derive(Clone, Copy)]
pub(super) struct Subinterval {
    pub range: Interval,
    /// The stretch between two cuts that it is a part of.
    pub segment: Interval,
    /// How uncertain rounding makes a position near each of those cuts.
    uncertainties: [f64; 2],
    /// The halvings that its errors have called for.
    pub depth: u32,
    /// The roughness of the panel that it replaces.
    parent_roughness: f64,
    /// The halvings in a row that have not shrunk a small error.
    pub stalls: u32,
}

impl Subinterval {
    pub fn whole(segment: Interval, uncertainties: [f64; 2]) -> Self {
        Self {
            range: segment,
            segment,
            uncertainties,
            depth: 0,
            parent_roughness: f64::INFINITY,
            stalls: 0,
        }
    }

    /// How uncertain rounding makes a position in it.
    pub fn uncertainty(&self) -> f64 {
        let middle = self.segment.middle();
        let near = [self.range.low < middle, self.range.high > middle];
        (f64::from(near[0]) * self.uncertainties[0]).max(f64::from(near[1]) * self.uncertainties[1])
    }

    /// Whether its lower and its upper end are cuts.
    pub fn at_cuts(&self) -> [bool; 2] {
        [self.range.low == self.segment.low, self.range.high == self.segment.high]
    }

    /// How far the sentinel on this `side` stays from a cut, so as to be on its own side of the break.
    pub fn nudge(&self, side: usize) -> f64 {
        let most = GAUSS.nodes[0] * self.range.width() / 2.0;
        if self.at_cuts()[side] { (2.0 * self.uncertainties[side]).min(most) } else { 0.0 }
    }

    /// Where to sample.
    pub fn positions(&self) -> [f64; SAMPLES] {
        let Interval { low, high } = self.range;
        let width = self.range.width();
        let nodes = &GAUSS.nodes;
        std::array::from_fn(|j| match j {
            0 => low + self.nudge(0),
            _ if j <= ORDER => low + nodes[j - 1] * width,
            _ => high - self.nudge(1),
        })
    }

    pub fn halves(&self) -> [Self; 2] {
        let middle = self.range.middle();
        let ranges =
            [Interval::new(self.range.low, middle), Interval::new(middle, self.range.high)];
        ranges.map(|range| Self { range, ..*self })
    }

    pub fn can_be_halved(&self) -> bool {
        let narrowest = if self.at_cuts().contains(&true) { NARROWEST_AT_CUT } else { NARROWEST };
        self.range.width() > 2.0 * narrowest * self.uncertainty()
    }

    pub fn is_deep(&self) -> bool {
        self.range.width() <= DEEP * self.uncertainty()
    }
}

#[derive(Clone, Copy)]
pub(super) struct Panel {
    pub subinterval: Subinterval,
    pub estimate: LocalEstimate,
    /// The part of the error that halving would shrink.
    pub reducible: f64,
    /// Whether it must be halved however small its error is, to tell whether the integral exists.
    pub is_suspect: bool,
    /// The position and the size of the largest sample.
    pub peak: (f64, f64),
    pub sentinels: [Sentinel; 2],
    /// The truncation error for each unit of width.
    roughness: f64,
}

#[derive(Clone, Copy)]
pub(super) struct Sentinel {
    pub value: Complex64,
    pub size: f64,
    pub error: f64,
}

type Nodes = [LocalEstimate; ORDER];

impl Panel {
    pub fn new(subinterval: Subinterval, samples: &[LocalEstimate]) -> Self {
        let width = subinterval.range.width();
        let nodes: &Nodes = samples[1..=ORDER].try_into().expect("a panel's samples");
        let mut estimate = LocalEstimate::NOTHING;
        let mut top = 0;
        for (j, (node, weight)) in nodes.iter().zip(&GAUSS.weights).enumerate() {
            estimate.value += node.value * (weight * width);
            estimate.size += node.size * (weight * width);
            estimate.error += node.error * (weight * width);
            top = if node.size > nodes[top].size { j } else { top };
        }
        let ends = [&samples[0], &samples[SAMPLES - 1]];
        let panel = Self {
            subinterval,
            estimate: LocalEstimate { place: nodes[top].place, ..estimate },
            reducible: 0.0,
            is_suspect: false,
            peak: (subinterval.range.low + GAUSS.nodes[top] * width, nodes[top].size),
            sentinels: ends.map(|&LocalEstimate { value, size, error, .. }| Sentinel {
                value,
                size,
                error,
            }),
            roughness: f64::INFINITY,
        };
        match nodes.iter().find(|node| node.fault.is_some()) {
            Some(faulty) => panel.with_fault(nodes, *faulty),
            None => panel.with_errors(nodes, ends, top),
        }
    }

    fn with_errors(mut self, nodes: &Nodes, ends: [&LocalEstimate; 2], top: usize) -> Self {
        let subinterval = self.subinterval;
        let values = nodes.each_ref().map(|node| node.value);
        let tail = GAUSS.tail(&values);
        let extrapolated = GAUSS.ends(&values);
        let misfit = |side: usize| {
            ((ends[side].value - extrapolated[side]).l1_norm() - DISTRUST * ends[side].error)
                .max(0.0)
        };
        self.roughness = tail + SENTINEL_SHARE * (misfit(0) + misfit(1));
        let truncation = self.roughness * subinterval.range.width();
        let variation: f64 = values.windows(2).map(|pair| (pair[1] - pair[0]).l1_norm()).sum();
        let jitter = subinterval.uncertainty() * variation;
        let noise = self.estimate.error + EPS * self.estimate.size;
        self.estimate.error = truncation + noise + JITTER_SHARE * jitter;
        if !subinterval.can_be_halved() {
            return self;
        }

        if truncation > 4.0 * noise + jitter {
            self.reducible = truncation;
        }
        let is_rough = tail > NOISY * nodes[top].size;
        let nearest = [[&nodes[0], &nodes[1]], [&nodes[ORDER - 1], &nodes[ORDER - 2]]];
        let has_spike = |side: usize| {
            ends[side].fault == Some(Fault::Divergent)
                || (subinterval.at_cuts()[side] && is_spike(ends[side], nearest[side], is_rough))
        };
        self.is_suspect = has_spike(0) || has_spike(1) || hides_peak(nodes, &nodes[top]);
        self
    }

    fn with_fault(mut self, nodes: &Nodes, faulty: LocalEstimate) -> Self {
        // In a sliver between two cuts, rounding may have put a node across one.
        if self.subinterval.segment.width() < NARROWEST_AT_CUT * self.subinterval.uncertainty() {
            self.estimate =
                LocalEstimate { value: ZERO, error: self.estimate.size, ..self.estimate };
            return self;
        }
        let faults = nodes.iter().filter(|node| node.fault.is_some()).count();
        self.is_suspect = faults <= STRAY_FAULTS && self.subinterval.can_be_halved();
        // The node's own size is not yet times the width, and would swamp the line's.
        self.estimate = LocalEstimate { value: ZERO, size: 0.0, ..faulty };
        self.peak = (self.subinterval.range.middle(), f64::INFINITY);
        self
    }

    /// Whether it has a fault that is due neither to rounding nor to an unlucky node.
    pub fn is_fatal(&self) -> bool {
        self.estimate.fault.is_some() && !self.is_suspect && !self.subinterval.is_deep()
    }

    /// The subinterval that its successors are halved from.
    pub fn legacy(&self) -> Subinterval {
        Subinterval { parent_roughness: self.roughness, ..self.subinterval }
    }

    /// Stops the halving of those new `panels` that are only noisy. Noise leaves all the successors of
    /// a panel as rough as it was, time after time, and a break only one of them.
    pub fn detect_noise(panels: &mut [Self]) {
        let is_fine = |panel: &Self| panel.subinterval.range.width() < FINE;
        let has_stalled = |panel: &Self| {
            let noisy = if is_fine(panel) { NOISY_WHEN_FINE } else { NOISY };
            panel.roughness <= noisy * panel.peak.1
                && panel.roughness > panel.subinterval.parent_roughness / STALLED
        };
        for siblings in panels
            .chunk_by_mut(|a, b| a.subinterval.parent_roughness == b.subinterval.parent_roughness)
        {
            let have_stalled = siblings.iter().all(has_stalled);
            for panel in siblings {
                panel.subinterval.stalls =
                    if have_stalled { panel.subinterval.stalls + 1 } else { 0 };
                if panel.subinterval.stalls
                    >= if is_fine(panel) { PATIENCE_WHEN_FINE } else { PATIENCE }
                {
                    panel.reducible = 0.0;
                }
            }
        }
    }
}

/// Whether the integrand grows towards a `sentinel` as a power would, given the two `nearest` nodes.
fn is_spike(sentinel: &LocalEstimate, nearest: [&LocalEstimate; 2], is_rough: bool) -> bool {
    match sentinel.fault {
        Some(_) => is_rough,
        None => {
            // An exponential grows by less over the last gap than over the one before.
            let growth = SPIKE.max(nearest[0].size / nearest[1].size);
            let sure_size =
                if is_rough { sentinel.size } else { sentinel.size - DISTRUST * sentinel.error };
            nearest[1].size > 0.0 && sure_size > growth * nearest[0].size
        }
    }
}

/// Whether the samples are integrals that cancel while their sizes have a peak at `top`, as those of
/// xy/|z|⁴ do.
fn hides_peak(nodes: &[LocalEstimate; ORDER], top: &LocalEstimate) -> bool {
    let is_low = |node: &&LocalEstimate| node.size > 0.0 && SPIKE * node.size < top.size;
    top.value.l1_norm() < CANCELLED * top.size && nodes.iter().filter(is_low).count() > ORDER / 2
}
