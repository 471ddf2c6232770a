//! The patches that cover a region, each with the method that suits it.

use super::arc::Axis;
use super::chords::Chords;
use super::context::Context;
use super::estimate::{Allowance, LocalEstimate};
use super::interpolation::{self, Interpolated};
use super::patch::Patch;
use super::tracking::Tracker;
use crate::formula::Smoothness;
use crate::numeric::interval::{Interval, Rectangle};
use crate::quadrature::survey::Detector;

/// Most arcs in a patch that is integrated by chords, since each arc costs a few dozen of them.
const FEW_ARCS: usize = 24;
/// The splits that a steep formula gets to turn smooth. Beyond them, chords are cheaper.
const STEEP_DEPTH: usize = 6;
/// The splits that a smooth formula gets to be resolved, which is enough for thousands of waves.
const SMOOTH_DEPTH: usize = 16;
/// No patch is split more often than this, however many arcs meet in it.
const MAX_DEPTH: usize = 80;
/// How often a rectangle is quartered to find it smooth. Its first samples then fall in every part.
const QUARTERINGS: usize = 2;
/// The relative error of the first pass over a closure, whose job is to find the features.
const SCOUTING: f64 = 1e-6;
/// The share of the goal at which each patch aims.
const AIM: f64 = 0.25;

enum Method {
    Interpolation { is_final: bool },
    Chords(Allowance),
}

struct Part<'a> {
    patch: Patch<'a>,
    method: Method,
    estimate: LocalEstimate,
}

pub(super) struct Partition<'a, 'f> {
    pub context: Context<'a, 'f>,
    tracker: Tracker,
    tolerance: f64,
    /// The rectangle around the region.
    whole: Rectangle,
    parts: Vec<Part<'a>>,
    /// Whether the chords have only scouted.
    is_provisional: bool,
}

impl<'a, 'f> Partition<'a, 'f> {
    pub fn new(context: Context<'a, 'f>, tolerance: f64) -> Self {
        let patch = Patch::whole(context.region).expect("a region has an area");
        let is_provisional = context.integrand.is_opaque();
        let relative = if is_provisional { SCOUTING } else { AIM * tolerance };
        let mut cover = Self {
            context,
            tracker: Tracker::default(),
            tolerance,
            whole: patch.extent,
            parts: vec![],
            is_provisional,
        };
        cover.add(vec![patch], Allowance { relative, absolute: 0.0 });
        cover
    }

    pub fn total(&self) -> LocalEstimate {
        LocalEstimate::sum(self.parts.iter().map(|part| part.estimate))
    }

    /// Improves the parts that keep the `total` from its `goal`, and says whether there were any.
    pub fn tighten(&mut self, total: &LocalEstimate, goal: f64) -> bool {
        let is_provisional = std::mem::take(&mut self.is_provisional);
        let is_short = total.error > goal;
        if total.size == 0.0 || self.context.is_exhausted() || !(is_short || is_provisional) {
            return false;
        }
        let allowance = Allowance {
            relative: AIM * goal / total.size,
            absolute: AIM * goal / self.parts.len() as f64,
        };
        let mut has_changed = false;
        for part in std::mem::take(&mut self.parts) {
            let limit = 2.0 * allowance.of(part.estimate.size);
            let is_poor = is_short && part.estimate.error > limit && !self.context.is_exhausted();
            match part.method {
                Method::Chords(former)
                    if is_provisional || (is_poor && former.of(part.estimate.size) > limit) =>
                {
                    self.add_by_chords(part.patch, allowance);
                }
                Method::Interpolation { is_final: false } if is_poor => {
                    let axis = part.patch.longer_axis();
                    let halves = self.give_up(part.patch, axis, STEEP_DEPTH, allowance);
                    self.add(halves, allowance);
                }
                _ => {
                    self.parts.push(part);
                    continue;
                }
            }
            has_changed = true;
        }
        has_changed
    }

    /// Integrates over the `pending` patches, or until one has a fault.
    fn add(&mut self, mut pending: Vec<Patch<'a>>, allowance: Allowance) {
        while let Some(patch) = pending.pop() {
            if self.parts.last().is_some_and(|part| part.estimate.fault.is_some()) {
                return;
            }
            let smoothnesses = self
                .context
                .survey
                .detectors
                .iter()
                .map(|detector| smoothness(detector, patch.extent, QUARTERINGS));
            let (axis, patience) = match smoothnesses.max().unwrap_or(Smoothness::Smooth) {
                Smoothness::Singular => (patch.longer_axis(), 0),
                Smoothness::Steep => (patch.longer_axis(), STEEP_DEPTH),
                Smoothness::Smooth if self.context.is_exhausted() => (patch.longer_axis(), 0),
                Smoothness::Smooth => match interpolation::integrate(
                    &mut self.context,
                    &patch,
                    self.whole,
                    self.tolerance,
                ) {
                    Interpolated::Done { estimate, is_final } => {
                        self.parts.push(Part {
                            patch,
                            method: Method::Interpolation { is_final },
                            estimate,
                        });
                        continue;
                    }
                    Interpolated::Unresolved(axis) => (axis, SMOOTH_DEPTH),
                },
            };
            pending.extend(self.give_up(patch, axis, patience, allowance));
        }
    }

    /// Gives up interpolating on a `patch`. Returns its halves, or else integrates it by chords if it
    /// has been split as often as `patience` allows. A closure gets none: it may well have a kink.
    fn give_up(
        &mut self,
        patch: Patch<'a>,
        axis: Axis,
        patience: usize,
        allowance: Allowance,
    ) -> Vec<Patch<'a>> {
        let is_simple = patch.arcs.len() <= FEW_ARCS;
        let has_patience = patch.depth < patience && !self.context.integrand.is_opaque();
        if patch.depth < MAX_DEPTH && (has_patience || !is_simple) {
            let axis = if has_patience { axis } else { patch.longer_axis() };
            return patch.split(axis).collect();
        }
        self.add_by_chords(patch, allowance);
        vec![]
    }

    fn add_by_chords(&mut self, patch: Patch<'a>, allowance: Allowance) {
        let estimate = Chords::integrate(&mut self.context, &mut self.tracker, &patch, allowance);
        self.parts.push(Part { patch, method: Method::Chords(allowance), estimate });
    }
}

/// The worst smoothness in any part of a `cell`, after so many `quarterings`.
fn smoothness(detector: &Detector, cell: Rectangle, quarterings: usize) -> Smoothness {
    let whole = detector.smoothness(cell);
    if whole == Smoothness::Smooth || quarterings == 0 {
        return whole;
    }
    let halves = |range: Interval| {
        [Interval::new(range.low, range.middle()), Interval::new(range.middle(), range.high)]
    };
    let quarters =
        halves(cell.re).into_iter().flat_map(|re| halves(cell.im).map(|im| Rectangle { re, im }));
    quarters
        .map(|quarter| smoothness(detector, quarter, quarterings - 1))
        .fold(Smoothness::Smooth, Smoothness::max)
}
