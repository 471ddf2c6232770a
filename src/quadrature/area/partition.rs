//! The patches that make up a region, each with the method that suits it.

use super::arc::Axis;
use super::context::Context;
use super::estimate::{Allowance, LocalEstimate};
use super::interpolation::{self, Interpolated};
use super::patch::Patch;
use super::{chords, sectors};
use crate::formula::Smoothness;
use crate::numeric::EPS;
use crate::numeric::interval::{Interval, Rectangle};
use crate::quadrature::Tolerance;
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
/// The tightest relative error of the first pass over a closure, whose job is to find the features.
const FIRST_PASS: f64 = 1e-6;
/// Under a cap on evaluations, each pass aims only this far below the last, so that one has ended when it is reached.
const CAPPED_STEP: f64 = 1e-3;
/// The share of the goal at which each patch aims.
const AIM: f64 = 0.25;

/// How a patch was integrated.
enum Technique {
    Interpolation {
        is_final: bool,
    },
    /// By chords or by rays.
    Nested(Allowance),
}

struct IntegratedPart<'a> {
    patch: Patch<'a>,
    technique: Technique,
    estimate: LocalEstimate,
}

pub(super) struct Partition<'a, 'f> {
    pub context: Context<'a, 'f>,
    tolerance: Tolerance,
    /// The rectangle around the region.
    whole: Rectangle,
    parts: Vec<IntegratedPart<'a>>,
    /// Whether the chords over a closure are to be done again, guided by what their first pass found.
    is_first_pass: bool,
}

impl<'a, 'f> Partition<'a, 'f> {
    pub fn new(context: Context<'a, 'f>, tolerance: Tolerance) -> Self {
        let patch = Patch::whole(context.region).expect("a region has an area");
        let is_first_pass = context.integrand.is_opaque();
        let share = if is_first_pass { AIM * AIM } else { AIM };
        let tightest = match context.cap {
            Some(_) => CAPPED_STEP,
            None if is_first_pass => FIRST_PASS,
            None => EPS,
        };
        let relative = tightest.max(share * tolerance.relative);
        let mut partition =
            Self { context, tolerance, whole: patch.extent, parts: vec![], is_first_pass };
        partition.add(vec![patch], Allowance { relative, absolute: share * tolerance.absolute });
        partition
    }

    /// The total, improved until it meets the tolerance or nothing more can be done.
    pub fn refined(&mut self) -> LocalEstimate {
        let mut total = self.total();
        while total.fault.is_none()
            && self.tighten(&total, self.tolerance.goal(&total.approximation()))
        {
            // A pass that reaches the cap has no value.
            if !self.context.is_capped {
                total = self.total();
            }
        }
        total
    }

    fn total(&self) -> LocalEstimate {
        LocalEstimate::sum(self.parts.iter().map(|part| part.estimate))
    }

    /// Improves the parts that keep the `total` from its `goal`, and says whether there were any.
    fn tighten(&mut self, total: &LocalEstimate, goal: f64) -> bool {
        let goal =
            if self.context.cap.is_some() { goal.max(CAPPED_STEP * total.error) } else { goal };
        let was_first_pass = std::mem::take(&mut self.is_first_pass);
        let is_short = total.error > goal;
        if total.size == 0.0 || self.context.is_exhausted() || !(is_short || was_first_pass) {
            return false;
        }
        let allowance = Allowance {
            relative: AIM * goal / total.size,
            absolute: AIM * goal / self.parts.len() as f64,
        };
        let is_first_to_cancel = is_short
            && total.cancels()
            && !self.context.total_cancels
            && self.context.cap.is_none();
        self.context.total_cancels |= is_first_to_cancel;
        let mut has_changed = false;
        for part in std::mem::take(&mut self.parts) {
            let limit = 2.0 * allowance.of(part.estimate.size);
            let is_poor = is_short && part.estimate.error > limit && !self.context.is_exhausted();
            match part.technique {
                Technique::Nested(former)
                    if was_first_pass || (is_poor && former.of(part.estimate.size) > limit) =>
                {
                    let estimate = sectors::integrate(&mut self.context, &part.patch, allowance)
                        .unwrap_or_else(|| {
                            chords::integrate(&mut self.context, &part.patch, allowance)
                        });
                    // A pass that the limit of work cut short may be the worse one.
                    let is_cut_short =
                        self.context.is_exhausted() && estimate.error > part.estimate.error;
                    let estimate = if is_cut_short && estimate.fault.is_none() {
                        part.estimate
                    } else {
                        estimate
                    };
                    self.parts.push(IntegratedPart {
                        patch: part.patch,
                        technique: Technique::Nested(allowance),
                        estimate,
                    });
                }
                Technique::Interpolation { .. } if is_poor && is_first_to_cancel => {
                    self.add(vec![part.patch], allowance)
                }
                Technique::Interpolation { is_final: false } if is_poor => {
                    let axis = part.patch.longer_axis();
                    let halves = self.split_or_integrate(part.patch, axis, STEEP_DEPTH, allowance);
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
            let detectors = self.context.survey.detectors.iter();
            let of_each = detectors.map(|detector| smoothness(detector, patch.extent, QUARTERINGS));
            let (axis, most_splits) = match of_each.max().unwrap_or(Smoothness::Smooth) {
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
                        self.parts.push(IntegratedPart {
                            patch,
                            technique: Technique::Interpolation { is_final },
                            estimate,
                        });
                        continue;
                    }
                    Interpolated::Unresolved(axis) => (axis, SMOOTH_DEPTH),
                },
            };
            pending.extend(self.split_or_integrate(patch, axis, most_splits, allowance));
        }
    }

    /// Deals with a `patch` that cannot be interpolated. It is integrated by rays if it can be. Otherwise its halves
    /// are returned, until it has had `most_splits` and has few arcs, and it is then integrated by chords. A closure
    /// is not split in the hope of turning smooth, since it may well have a kink.
    fn split_or_integrate(
        &mut self,
        patch: Patch<'a>,
        axis: Axis,
        most_splits: usize,
        allowance: Allowance,
    ) -> Vec<Patch<'a>> {
        let by_rays = sectors::integrate(&mut self.context, &patch, allowance);
        let may_turn_smooth = patch.depth < most_splits && !self.context.integrand.is_opaque();
        if by_rays.is_none()
            && patch.depth < MAX_DEPTH
            && (may_turn_smooth || patch.arcs.len() > FEW_ARCS)
        {
            let axis = if may_turn_smooth { axis } else { patch.longer_axis() };
            return patch.split(axis).collect();
        }
        let estimate =
            by_rays.unwrap_or_else(|| chords::integrate(&mut self.context, &patch, allowance));
        self.parts.push(IntegratedPart {
            patch,
            technique: Technique::Nested(allowance),
            estimate,
        });
        vec![]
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
