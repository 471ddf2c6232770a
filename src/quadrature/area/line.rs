//! Adaptive quadrature along one line. It asks for samples and is given them, so that many lines can
//! share one batch.

use super::estimate::{Allowance, LocalEstimate};
use super::extrapolation;
use super::panel::{DISTRUST, Panel, SAMPLES, Subinterval};
use crate::numeric::interval::Interval;
use crate::quadrature::survey::Breakpoint;

/// Most panels on a line.
const MAX_PANELS: usize = 20_000;
/// A panel at a cut that has been halved this often is likely to be so again and again.
const PERSISTENT: u32 = 4;
/// The halvings towards the cut that such a panel gets at once.
const PEELS: u32 = 4;
/// A panel with less than this share of the line's size is not pursued on suspicion alone.
const NEGLIGIBLE: f64 = 1e-15;
/// The largest relative error of a line, however little it matters: divergence shows in the sizes.
const ROUGHEST: f64 = 1e-3;
/// Most singularities that a line may discover, and start anew for.
const MAX_DISCOVERIES: usize = 8;
/// A sample this many times the line's mean, in a panel as narrow as can be, is next to a singularity.
const SINGULAR: f64 = 100.0;
/// The relative error that such a panel has. With less, it is on a smooth peak, and only noisy.
const UNRESOLVED: f64 = 1e-3;
/// Cuts within this many uncertainties of each other are one.
const SAME_CUT: f64 = 4.0;
/// A cut that only bounds a feature is dropped within this many roundings of a break or an end, which needs the
/// room for its ladder, and whose sentinel sees the feature.
const CROWDING: f64 = 1e6;

pub(super) struct Line {
    /// In order, with both ends.
    cuts: Vec<Breakpoint>,
    rounding: f64,
    /// The widest first panel.
    widest: f64,
    pub wanted: Vec<Subinterval>,
    panels: Vec<Panel>,
    discoveries: usize,
}

impl Line {
    pub fn new(ends: [Breakpoint; 2], inner: Vec<Breakpoint>, rounding: f64, widest: f64) -> Self {
        let cuts = merged(ends, inner, rounding);
        let mut line =
            Self { cuts, rounding, widest, wanted: vec![], panels: vec![], discoveries: 0 };
        line.start();
        line
    }

    fn start(&mut self) {
        self.panels.clear();
        let whole = |pair: &[Breakpoint]| {
            let uncertainties = [pair[0], pair[1]].map(|cut| self.rounding + cut.uncertainty);
            Subinterval::whole(Interval::new(pair[0].at, pair[1].at), uncertainties)
        };
        let mut subintervals: Vec<_> = self.cuts.windows(2).map(whole).collect();
        while let Some(subinterval) = subintervals.pop() {
            if subinterval.range.width() > self.widest {
                subintervals.extend(subinterval.halves());
            } else {
                self.wanted.push(subinterval);
            }
        }
    }

    /// Takes the samples that it wanted from the front of `samples`, and returns the rest.
    pub fn absorb<'a>(&mut self, samples: &'a [LocalEstimate]) -> &'a [LocalEstimate] {
        let (own, rest) = samples.split_at(self.wanted.len() * SAMPLES);
        let known = self.panels.len();
        let sampled = self.wanted.drain(..).zip(own.chunks(SAMPLES));
        self.panels.extend(sampled.map(|(subinterval, samples)| Panel::new(subinterval, samples)));
        Panel::detect_noise(&mut self.panels[known..]);
        rest
    }

    pub fn panel_count(&self) -> usize {
        self.panels.len() + self.wanted.len()
    }

    /// The integral of the modulus so far.
    pub fn size(&self) -> f64 {
        self.panels.iter().map(|panel| panel.estimate.size).sum()
    }

    /// A fault that is not due to rounding.
    pub fn failure(&self) -> Option<LocalEstimate> {
        self.panels.iter().find(|panel| panel.is_fatal()).map(|panel| panel.estimate)
    }

    /// Decides which samples it wants next. It wants none when it is done.
    pub fn refine(&mut self, allowance: Allowance) {
        if self.failure().is_some() || self.panels.len() > MAX_PANELS {
            return;
        }
        let size = self.size();
        let allowed = allowance.of(size).min(ROUGHEST * size);
        let errors = || self.panels.iter().map(|panel| panel.reducible);
        let is_met = errors().sum::<f64>() <= allowed;
        let share = allowed / errors().filter(|&error| error > 0.0).count() as f64;
        for k in (0..self.panels.len()).rev() {
            let panel = &self.panels[k];
            let matters =
                panel.estimate.size >= NEGLIGIBLE * size || panel.estimate.fault.is_some();
            if (panel.is_suspect && matters) || (!is_met && panel.reducible > share) {
                let panel = self.panels.swap_remove(k);
                self.replace(&panel);
            }
        }
        if self.wanted.is_empty() && self.discoveries < MAX_DISCOVERIES {
            self.discover(allowed);
        }
    }

    fn replace(&mut self, panel: &Panel) {
        let mut rest = panel.legacy();
        let towards = match rest.at_cuts() {
            [true, false] => Some(0),
            [false, true] => Some(1),
            _ => None,
        };
        let peels = towards.is_some() && (panel.is_suspect || rest.depth >= PERSISTENT);
        for _ in 0..if peels { PEELS } else { 1 } {
            rest.depth += 1;
            let halves = rest.halves();
            let side = towards.unwrap_or(0);
            self.wanted.push(halves[1 - side]);
            rest = halves[side];
            if !rest.can_be_halved() {
                break;
            }
        }
        self.wanted.push(rest);
    }

    /// Starts anew with one more cut, if halving has homed in on a singularity and still falls short.
    fn discover(&mut self, allowed: f64) {
        let is_stuck = |panel: &&Panel| {
            let Subinterval { range, segment, .. } = panel.subinterval;
            let clearance = (range.low - segment.low).min(segment.high - range.high);
            panel.subinterval.is_deep()
                && panel.estimate.error > allowed.max(UNRESOLVED * panel.estimate.size)
                && clearance > CROWDING * panel.subinterval.uncertainty()
        };
        let stuck = self.panels.iter().filter(is_stuck);
        let Some(panel) = stuck.max_by(|a, b| a.peak.1.total_cmp(&b.peak.1)) else { return };
        let length = self.cuts[self.cuts.len() - 1].at - self.cuts[0].at;
        let far_below = self.panels.iter().filter(|other| other.peak.1 * SINGULAR < panel.peak.1);
        if far_below.map(|other| other.subinterval.range.width()).sum::<f64>() < length / 2.0 {
            return;
        }
        // Where the samples themselves fail, the singularity is amid the failures.
        let is_near =
            |other: &&Panel| (other.peak.0 - panel.peak.0).abs() < CROWDING * self.rounding;
        let failed =
            self.panels.iter().filter(is_near).filter(|other| other.estimate.fault.is_some());
        let cut = match failed.map(|other| other.subinterval.range).reduce(Interval::hull) {
            Some(zone) => Breakpoint {
                at: zone.middle(),
                uncertainty: (zone.width() / 16.0).max(4.0 * self.rounding),
            },
            None => Breakpoint {
                at: panel.peak.0,
                uncertainty: panel.subinterval.range.width().min(256.0 * self.rounding) / 16.0,
            },
        };
        self.cuts.insert(self.cuts.partition_point(|other| other.at < cut.at), cut);
        self.discoveries += 1;
        self.start();
    }

    fn sort(&mut self) {
        self.panels
            .sort_unstable_by(|a, b| a.subinterval.range.low.total_cmp(&b.subinterval.range.low));
    }

    /// Marks for halving those neighbours that disagree on the sample that they share. Where samples
    /// are integrals, one of the two has then missed a feature.
    pub fn compare_neighbours(&mut self) {
        self.sort();
        for k in 1..self.panels.len() {
            let [left, right] = self.panels.get_disjoint_mut([k - 1, k]).expect("two panels");
            let [a, b] = [left.sentinels[1], right.sentinels[0]];
            let mismatch = (a.value - b.value).l1_norm() - DISTRUST * (a.error + b.error);
            if !right.subinterval.at_cuts()[0] && mismatch > 0.0 {
                for panel in
                    [left, right].into_iter().filter(|panel| panel.subinterval.can_be_halved())
                {
                    panel.reducible =
                        panel.reducible.max(mismatch * panel.subinterval.range.width());
                    panel.estimate.error = panel.estimate.error.max(panel.reducible);
                }
            }
        }
    }

    /// The integral.
    pub fn total(&mut self) -> LocalEstimate {
        if let Some(failure) = self.failure() {
            return failure;
        }
        if !self.panels.iter().any(|panel| panel.subinterval.is_deep()) {
            return LocalEstimate::sum(self.panels.iter().map(|panel| panel.estimate));
        }
        self.sort();
        let segments = self.panels.chunk_by(|a, b| a.subinterval.segment == b.subinterval.segment);
        LocalEstimate::sum(segments.flat_map(|panels| {
            let segment = panels[0].subinterval.segment;
            let (lower, upper) = panels.split_at(
                panels.partition_point(|panel| panel.subinterval.range.high <= segment.middle()),
            );
            [
                extrapolation::sum_towards(0, &lower.iter().rev().collect::<Vec<_>>()),
                extrapolation::sum_towards(1, &upper.iter().collect::<Vec<_>>()),
            ]
        }))
    }

    /// The places on which halving has homed in, in order, with how often it was done there.
    pub fn spots(&mut self) -> Vec<(f64, u32)> {
        self.sort();
        let plateaus: Vec<_> =
            self.panels.chunk_by(|a, b| a.subinterval.depth == b.subinterval.depth).collect();
        let depth = |k: Option<usize>| {
            k.and_then(|k| plateaus.get(k)).map_or(0, |panels| panels[0].subinterval.depth)
        };
        let is_top = |&k: &usize| depth(Some(k)) > depth(k.checked_sub(1)).max(depth(Some(k + 1)));
        let spot = |panels: &[Panel]| {
            let range =
                panels[0].subinterval.range.hull(panels[panels.len() - 1].subinterval.range);
            (range.middle(), panels[0].subinterval.depth)
        };
        (0..plateaus.len()).filter(is_top).map(|k| spot(plateaus[k])).collect()
    }
}

/// The `ends` and the distinct `inner` cuts between them, in order.
fn merged(ends: [Breakpoint; 2], mut inner: Vec<Breakpoint>, rounding: f64) -> Vec<Breakpoint> {
    let [first, last] = ends;
    let mut breaks: Vec<f64> =
        inner.iter().filter(|cut| cut.uncertainty > 0.0).map(|cut| cut.at).collect();
    breaks.extend([first.at, last.at]);
    breaks.sort_by(f64::total_cmp);
    let is_crowding = |cut: &Breakpoint| {
        let next = breaks.partition_point(|&at| at < cut.at - CROWDING * rounding);
        cut.uncertainty == 0.0
            && breaks.get(next).is_some_and(|&at| at < cut.at + CROWDING * rounding)
    };
    inner.retain(|cut| first.at < cut.at && cut.at < last.at && !is_crowding(cut));
    inner.sort_by(|a, b| a.at.total_cmp(&b.at));

    let is_same = |a: Breakpoint, b: Breakpoint| {
        b.at - a.at <= SAME_CUT * (rounding + a.uncertainty + b.uncertainty)
    };
    let absorbing = |kept: Breakpoint, lost: Breakpoint| Breakpoint {
        uncertainty: kept.uncertainty.max(lost.uncertainty + (kept.at - lost.at).abs()),
        ..kept
    };
    let mut cuts = vec![first];
    let mut last = last;
    for cut in inner {
        let before = cuts.len() - 1;
        if is_same(cuts[before], cut) {
            cuts[before] = absorbing(cuts[before], cut);
        } else if is_same(cut, last) {
            last = absorbing(last, cut);
        } else {
            cuts.push(cut);
        }
    }
    cuts.push(last);
    cuts
}
