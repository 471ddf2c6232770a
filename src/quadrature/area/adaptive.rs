//! Globally adaptive quadrature on an interval with breakpoints, in the manner of QUADPACK's QAGP (Piessens
//! and others, 1983): panels with large errors are halved, and the integral is extrapolated towards a singular
//! breakpoint.
//!
//! Ours does not call the integrand. It says where it wants samples and is then given them, so that many
//! intervals can share one batch. A sample may itself be an integral, with an error of its own.

use super::estimate::{Allowance, LocalEstimate};
use super::extrapolation;
use super::jumps::Displacement;
use super::panel::{ERROR_SAFETY, NEAR_ROUNDING, Panel, SAMPLES, Subinterval};
use crate::numeric::interval::Interval;
use crate::numeric::largest;
use crate::quadrature::survey::Breakpoint;

/// Most panels on an interval.
const MAX_PANELS: usize = 20_000;
/// A panel at a breakpoint that has been halved this often is likely to be so again and again. It then gets
/// as many halvings at once.
const PERSISTENT: u32 = 4;
/// A singularity that may hold less than this share of the integral's size is not pursued on suspicion alone.
const NEGLIGIBLE: f64 = 1e-13;
/// The largest relative error of an integral, however little it matters. Divergence shows in the sizes of
/// such integrals, so they must be about right.
const ROUGHEST: f64 = 1e-3;
/// Most singularities that halving may discover. Each becomes a breakpoint, and the work starts anew.
const MAX_DISCOVERIES: usize = 8;
/// A sample this many times larger than those on half of the interval may be next to a singularity.
const SINGULAR: f64 = 100.0;
/// A jump is located more closely if the rounding of its place may cost more than this share of the integral's size.
const MISPLACED: f64 = 1e-14;
/// Breakpoints within this many uncertainties of each other are one.
const SAME_BREAKPOINT: f64 = 4.0;

pub(super) struct Adaptive {
    /// In order, with both ends.
    breakpoints: Vec<Breakpoint>,
    /// The rounding error of a position.
    rounding: f64,
    /// The world's coordinate at the position 0, if it is so large that its rounding moves the samples.
    origin: Option<f64>,
    /// The widest first panel.
    widest: f64,
    /// The subintervals whose samples it wants next.
    pub wanted: Vec<Subinterval>,
    panels: Vec<Panel>,
    discoveries: usize,
}

impl Adaptive {
    pub fn new(ends: [Breakpoint; 2], inner: Vec<Breakpoint>, rounding: f64, widest: f64) -> Self {
        let breakpoints = merged(ends, inner, rounding);
        let mut adaptive = Self {
            breakpoints,
            rounding,
            origin: None,
            widest,
            wanted: vec![],
            panels: vec![],
            discoveries: 0,
        };
        adaptive.start();
        adaptive
    }

    /// Says that the sample for a position t is taken where `origin` + t is rounded to.
    pub fn rounded_about(self, origin: Option<f64>) -> Self {
        Self { origin, ..self }
    }

    fn start(&mut self) {
        self.panels.clear();
        let whole = |pair: &[Breakpoint]| {
            let uncertainties = [pair[0], pair[1]].map(|end| self.rounding + end.uncertainty);
            Subinterval::whole(Interval::new(pair[0].at, pair[1].at), uncertainties, self.rounding)
        };
        let mut pending: Vec<_> = self.breakpoints.windows(2).map(whole).collect();
        while let Some(subinterval) = pending.pop() {
            if subinterval.range.width() > self.widest {
                pending.extend(subinterval.halves());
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
        self.panels.extend(sampled.map(|(mut subinterval, samples)| {
            let Some(origin) = self.origin else { return Panel::new(subinterval, samples) };
            let mut samples = samples.try_into().expect("a panel's samples");
            subinterval.move_back(&mut samples, |t| (origin + t) - origin);
            Panel::new(subinterval, &samples)
        }));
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
            let is_suspect = self.panels[k].suspicion > NEGLIGIBLE * size;
            if is_suspect || (!is_met && self.panels[k].reducible > share) {
                let panel = self.panels.swap_remove(k);
                self.subdivide(&panel, is_suspect);
            }
        }
        if self.wanted.is_empty()
            && self.discoveries < MAX_DISCOVERIES
            && let Some(point) = self.hidden_singularity(allowed)
        {
            self.breakpoints
                .insert(self.breakpoints.partition_point(|other| other.at < point.at), point);
            self.discoveries += 1;
            self.start();
        }
    }

    /// Asks for the parts of a `panel`. A suspect one stays ungraded, as extrapolation needs it.
    fn subdivide(&mut self, panel: &Panel, is_suspect: bool) {
        let mut rest = panel.as_parent();
        let finished =
            |part: Subinterval| if is_suspect { part } else { part.graded(panel.singular_ends) };
        let side = rest.breakpoint_side();
        let is_persistent = side.is_some() && (is_suspect || rest.depth >= PERSISTENT);
        for _ in 0..if is_persistent { PERSISTENT } else { 1 } {
            rest.depth += 1;
            let halves = rest.halves();
            self.wanted.push(finished(halves[1 - side.unwrap_or(0)]));
            rest = halves[side.unwrap_or(0)];
            if !rest.can_be_halved() {
                break;
            }
        }
        self.wanted.push(finished(rest));
    }

    /// The place of a singularity between the breakpoints, if halving has closed in on one and its error is
    /// still more than is `allowed`.
    fn hidden_singularity(&self, allowed: f64) -> Option<Breakpoint> {
        // With a small relative error, a panel is on a smooth peak and is only noisy.
        let is_stuck = |panel: &&Panel| {
            let Subinterval { range, segment, .. } = panel.subinterval;
            let clearance = (range.low - segment.low).min(segment.high - range.high);
            panel.subinterval.is_near_rounding()
                && panel.estimate.error > allowed.max(ROUGHEST * panel.estimate.size)
                && clearance > NEAR_ROUNDING * panel.subinterval.uncertainty()
        };
        let panel =
            self.panels.iter().filter(is_stuck).max_by(|a, b| a.peak.1.total_cmp(&b.peak.1))?;
        let length = self.breakpoints[self.breakpoints.len() - 1].at - self.breakpoints[0].at;
        let far_below = self.panels.iter().filter(|other| other.peak.1 * SINGULAR < panel.peak.1);
        if far_below.map(|other| other.subinterval.range.width()).sum::<f64>() < length / 2.0 {
            return None;
        }
        // Beside a jump, the wider panels are as high.
        let wider = self.panels.iter().filter(|other| !other.subinterval.is_near_rounding());
        if panel.peak.1 < 2.0 * largest(wider.map(|other| other.peak.1)) {
            return None;
        }
        // Where the samples themselves fail, the singularity is amid the failures. Either way it is known to
        // about the spacing of the nodes.
        let is_near =
            |other: &&Panel| (other.peak.0 - panel.peak.0).abs() < NEAR_ROUNDING * self.rounding;
        let failed =
            self.panels.iter().filter(is_near).filter(|other| other.estimate.fault.is_some());
        let spacing = |width: f64| width / crate::quadrature::ORDER as f64;
        Some(match failed.map(|other| other.subinterval.range).reduce(Interval::hull) {
            Some(zone) => Breakpoint {
                at: zone.middle(),
                uncertainty: spacing(zone.width()).max(4.0 * self.rounding),
            },
            None => Breakpoint {
                at: panel.peak.0,
                uncertainty: spacing(panel.subinterval.range.width()).min(16.0 * self.rounding),
            },
        })
    }

    fn sort(&mut self) {
        self.panels
            .sort_unstable_by(|a, b| a.subinterval.range.low.total_cmp(&b.subinterval.range.low));
    }

    /// Has those neighbours halved that disagree on the sample that they share. Where samples are integrals,
    /// one of the two has then missed a feature.
    pub fn compare_neighbours(&mut self) {
        self.sort();
        for k in 1..self.panels.len() {
            let [left, right] = self.panels.get_disjoint_mut([k - 1, k]).expect("two panels");
            let [a, b] = [left.ends[1], right.ends[0]];
            let mismatch = (a.value - b.value).l1_norm() - ERROR_SAFETY * (a.error + b.error);
            if !right.subinterval.at_breakpoints()[0] && mismatch > 0.0 {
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

    /// The integral, whose ends may be off by `end_rounding`. `locate` may tell where a jump is, given a breakpoint and how
    /// far from that it may be.
    pub fn total(
        &mut self,
        end_rounding: f64,
        locate: impl Fn(f64, f64) -> Option<Displacement>,
    ) -> LocalEstimate {
        if let Some(failure) = self.failure() {
            return failure;
        }
        self.sort();
        let mut total = self.sum();
        // Extrapolation has its own error.
        let is_bounded = |panel: &Panel| !extrapolation::is_unresolved_at_rounding(panel);
        for (side, panel) in [self.panels.first(), self.panels.last()].into_iter().enumerate() {
            total.error += panel
                .filter(|panel| is_bounded(panel))
                .map_or(0.0, |panel| panel.ends[side].size * end_rounding);
        }
        for (before, after) in self.panels.iter().zip(self.panels.iter().skip(1)) {
            if after.subinterval.at_breakpoints()[0] && is_bounded(before) && is_bounded(after) {
                let (jump, uncertainty) = (
                    before.ends[1].value - after.ends[0].value,
                    after.subinterval.uncertainties[0],
                );
                let matters = jump.l1_norm() * uncertainty > MISPLACED * total.size;
                let found = matters
                    .then(|| locate(after.subinterval.range.low, 2.0 * uncertainty))
                    .flatten();
                let found =
                    found.unwrap_or(Displacement { distance: 0.0, uncertainty: uncertainty / 2.0 });
                total.value += jump * found.distance;
                total.error += jump.l1_norm() * found.uncertainty;
            }
        }
        total
    }

    /// The sum of the panels, which must be in order, extrapolated towards singular breakpoints.
    fn sum(&self) -> LocalEstimate {
        if !self.panels.iter().any(|panel| panel.subinterval.is_near_rounding()) {
            return LocalEstimate::sum(self.panels.iter().map(|panel| panel.estimate));
        }
        let segments = self.panels.chunk_by(|a, b| a.subinterval.segment == b.subinterval.segment);
        LocalEstimate::sum(segments.flat_map(|panels| {
            let middle = panels[0].subinterval.segment.middle();
            let (lower, upper) = panels
                .split_at(panels.partition_point(|panel| panel.subinterval.range.high <= middle));
            [
                extrapolation::sum_towards(0, &lower.iter().rev().collect::<Vec<_>>()),
                extrapolation::sum_towards(1, &upper.iter().collect::<Vec<_>>()),
            ]
        }))
    }

    /// The places where the panels are finer than those beside them, in order, each with its number of halvings.
    pub fn finest_places(&mut self) -> Vec<(f64, u32)> {
        self.sort();
        let runs: Vec<_> =
            self.panels.chunk_by(|a, b| a.subinterval.depth == b.subinterval.depth).collect();
        let depth = |k: Option<usize>| {
            k.and_then(|k| runs.get(k)).map_or(0, |run| run[0].subinterval.depth)
        };
        let is_finest =
            |&k: &usize| depth(Some(k)) > depth(k.checked_sub(1)).max(depth(Some(k + 1)));
        let place = |run: &[Panel]| {
            let range = run[0].subinterval.range.hull(run[run.len() - 1].subinterval.range);
            (range.middle(), run[0].subinterval.depth)
        };
        (0..runs.len()).filter(is_finest).map(|k| place(runs[k])).collect()
    }
}

/// The `ends` and the distinct `inner` breakpoints between them, in order.
///
/// A mere bound of a feature is dropped if it is very close to a singularity or an end. Extrapolation needs
/// that room, and the end sample there sees the feature anyway.
fn merged(ends: [Breakpoint; 2], mut inner: Vec<Breakpoint>, rounding: f64) -> Vec<Breakpoint> {
    let [first, mut last] = ends;
    let is_bound = |point: &Breakpoint| point.uncertainty == 0.0;
    let mut singular: Vec<f64> =
        inner.iter().filter(|point| !is_bound(point)).map(|point| point.at).collect();
    singular.extend([first.at, last.at]);
    singular.sort_by(f64::total_cmp);
    let room = NEAR_ROUNDING * rounding;
    let is_in_the_way = |point: &Breakpoint| {
        let next = singular.partition_point(|&at| at < point.at - room);
        is_bound(point) && singular.get(next).is_some_and(|&at| at < point.at + room)
    };
    inner.retain(|point| !is_in_the_way(point));
    inner.sort_by(|a, b| a.at.total_cmp(&b.at));

    let is_same = |a: Breakpoint, b: Breakpoint| {
        (b.at - a.at).abs() <= SAME_BREAKPOINT * (rounding + a.uncertainty + b.uncertainty)
    };
    let absorbing = |kept: Breakpoint, lost: Breakpoint| Breakpoint {
        uncertainty: kept.uncertainty.max(lost.uncertainty + (kept.at - lost.at).abs()),
        ..kept
    };
    let mut kept = vec![first];
    for point in inner {
        let before = kept.len() - 1;
        if is_same(kept[before], point) {
            kept[before] = absorbing(kept[before], point);
        } else if is_same(point, last) {
            last = absorbing(last, point);
        } else if first.at < point.at && point.at < last.at {
            kept.push(point);
        }
    }
    kept.push(last);
    kept
}

#[cfg(test)]
mod tests {
    use super::super::estimate::Fault;
    use super::*;
    use crate::numeric::EPS;

    /// The integral over [0, 1] to 1e-11, and the number of samples.
    fn integral(f: impl Fn(f64) -> f64) -> (LocalEstimate, usize) {
        let mut adaptive =
            Adaptive::new([0.0, 1.0].map(Breakpoint::exact), vec![], EPS, f64::INFINITY);
        let mut count = 0;
        while !adaptive.wanted.is_empty() {
            let positions = adaptive.wanted.iter().flat_map(Subinterval::positions);
            let samples: Vec<_> =
                positions.map(|t| LocalEstimate::of_point(t.into(), f(t).into(), 0.0)).collect();
            count += samples.len();
            adaptive.absorb(&samples);
            adaptive.refine(Allowance { relative: 1e-11, absolute: 0.0 });
        }
        (adaptive.total(0.0, |_, _| None), count)
    }

    #[track_caller]
    fn assert_right(f: impl Fn(f64) -> f64, exact: f64, most_error: f64, most_samples: usize) {
        let (LocalEstimate { value, error, .. }, count) = integral(f);
        assert!(
            (value.re - exact).abs() <= error + EPS && error <= most_error,
            "{value} ± {error:e}"
        );
        assert!(count <= most_samples, "{count} samples");
    }

    #[test]
    fn singular_ends_are_graded_or_extrapolated() {
        assert_right(|t| (t * (1.0 - t)).sqrt(), std::f64::consts::FRAC_PI_8, 1e-11, 150);
        assert_right(f64::ln, -1.0, 2e-11, 1000);
        assert_right(|t| t.powf(-0.9), 10.0, 1e-9, 2000);
    }

    #[test]
    fn a_singularity_just_beyond_the_end_is_not_extrapolated_to() {
        assert_right(
            |t| (t + 1e-10).powf(-0.5),
            2.0 * ((1.0 + 1e-10_f64).sqrt() - 1e-5),
            1e-9,
            1500,
        );
    }

    #[test]
    fn a_singularity_between_the_breakpoints_is_discovered() {
        assert_right(
            |t| (t - 0.3).abs().powf(-0.5),
            2.0 * (0.3_f64.sqrt() + 0.7_f64.sqrt()),
            1e-8,
            8000,
        );
    }

    #[test]
    fn divergence_is_found_however_faint_or_slow() {
        for f in [|t: f64| 1.0 + 1e-9 / t, |t: f64| 1.0 / (t * (1.0 - t.ln()))] {
            assert_eq!(integral(f).0.fault, Some(Fault::Divergent));
        }
    }

    #[test]
    fn noise_ends_the_halving_and_a_faint_wave_does_not() {
        assert_right(|t| f64::from(t.exp() as f32), 1_f64.exp_m1(), 1e-6, 10_000);
        assert_right(|t| 1.0 + 1e-7 * (500.0 * t).cos(), 1.0 + 2e-10 * 500_f64.sin(), 1e-11, 5000);
    }
}
