//! One nonlinearity as it is seen from a region.

use crate::formula::{Behaviour, ENCLOSURE_COST, Nonlinearity, Smoothness};
use crate::geometry::Region;
use crate::numeric::interval::{Interval, Rectangle};
use crate::{Complex64, Frame};
use std::ops::Range;

/// A function that is smaller than its own peak by e to this power, or 1e-35, does not matter there.
const NEGLIGIBLE: f64 = 80.0;
/// The logarithms of the sizes that neither underflow nor overflow.
const REPRESENTABLE: Range<f64> = -745.0..710.0;
/// Cells no wider than this are fine enough for a long cluster of them to be taken for a curve.
pub(super) const CURVE_CELL: f64 = 1.0 / 512.0;

/// The work of a sharp enclosure, in that of a value.
const SHARP_COST: usize = 40;
/// The most by which a slope may vary along a line for the function to count as nearly linear on it.
const SLOPE_RATIO: f64 = 100.0;
/// A feature that leaves no trace beside it cannot be sampled if it is narrower than so many roundings.
const NARROWEST_FEATURE: f64 = 1e5;
/// Most steps of the search for a zero. About six are the rule.
const MAX_STEPS: usize = 40;

/// Tells on which cells one nonlinearity may not be smooth.
#[derive(Clone, Copy)]
pub(crate) struct Detector<'a> {
    nonlinearity: &'a Nonlinearity,
    frame: Frame,
    /// The rounding error of a coordinate.
    pub(super) rounding: f64,
    /// The logarithm of the largest size that the function is known to reach in the domain.
    peak: f64,
    /// The work of one value of its argument.
    cost: usize,
}

impl<'a> Detector<'a> {
    pub fn new(nonlinearity: &'a Nonlinearity, frame: Frame, rounding: f64) -> Self {
        Self { nonlinearity, frame, rounding, peak: f64::NEG_INFINITY, cost: nonlinearity.cost() }
    }

    /// The detectors of those `nonlinearities` that may not be smooth on the whole `region`.
    pub fn all(nonlinearities: &'a [Nonlinearity], region: &Region) -> Vec<Self> {
        Self::on(region.extent(), nonlinearities, region.frame, region.point_rounding())
    }

    /// The same on a local `extent`, for nonlinearities with a `frame` and a `rounding` of their own.
    pub fn on(
        extent: Rectangle,
        nonlinearities: &'a [Nonlinearity],
        frame: Frame,
        rounding: f64,
    ) -> Vec<Self> {
        let all = nonlinearities.iter().map(|one| Self::new(one, frame, rounding));
        all.filter(|detector| detector.smoothness(extent) != Smoothness::Smooth).collect()
    }

    /// The size below which cells of this `smoothness` are not halved.
    pub(super) fn finest(&self, smoothness: Smoothness) -> f64 {
        self.rounding * if self.escapes_samples(smoothness) { NARROWEST_FEATURE } else { 1.0 }
    }

    /// Whether samples may miss a feature that still has this `smoothness` on the finest cells.
    pub(super) fn escapes_samples(&self, smoothness: Smoothness) -> bool {
        smoothness == Smoothness::Steep && self.nonlinearity.has_vanishing_tails()
    }

    /// The work of one [`behaviour`](Self::behaviour), in sums and products.
    pub(super) fn cost(&self, is_sharp: bool) -> usize {
        self.cost * if is_sharp { SHARP_COST } else { ENCLOSURE_COST }
    }

    pub(super) fn behaviour(&self, cell: Rectangle, is_sharp: bool) -> Behaviour {
        let cell = cell.in_world(self.frame);
        if is_sharp {
            self.nonlinearity.sharp_behaviour(cell)
        } else {
            self.nonlinearity.behaviour(cell)
        }
    }

    /// Takes note of the `behaviour` on a cell that lies in the domain.
    pub(super) fn note(&mut self, behaviour: Behaviour) {
        self.peak = self.peak.max(behaviour.log_size.low.min(REPRESENTABLE.end));
    }

    /// The smoothness of a `behaviour`. A function that is too small to matter counts as smooth.
    pub(super) fn judge(&self, Behaviour { smoothness, log_size }: Behaviour) -> Smoothness {
        let matters = log_size.high >= (self.peak - NEGLIGIBLE).max(REPRESENTABLE.start)
            && log_size.low <= REPRESENTABLE.end;
        if matters { smoothness } else { Smoothness::Smooth }
    }

    pub fn smoothness(&self, cell: Rectangle) -> Smoothness {
        self.judge(self.behaviour(cell, true))
    }

    /// As [`Nonlinearity::zero_between`], for `ends` in the world.
    pub fn zero_between(&self, ends: [Complex64; 2]) -> Option<(f64, f64)> {
        self.nonlinearity.zero_between(ends)
    }

    /// As [`Nonlinearity::switch_on`], within the rounding of a local point.
    pub(super) fn switch_at(&self, u: Complex64) -> f64 {
        let blur = Complex64::new(self.rounding, self.rounding);
        self.nonlinearity.switch_on(Rectangle::between(u - blur, u + blur).in_world(self.frame))
    }

    /// The one singularity on the upright line at `x` over these `heights`, if the function's argument is
    /// nearly linear along that line and has a zero on it.
    ///
    /// The zero is found by the Illinois variant of false position, and enclosed by a step of the interval
    /// Newton method. Halving would take ten times as long.
    pub(super) fn simple_zero(&self, x: f64, heights: Interval) -> Option<Interval> {
        let slope_over = |heights: Interval| {
            let line = Rectangle { re: x.into(), im: heights }.in_world(self.frame);
            Some(self.nonlinearity.upward_slope(line)?.abs() * self.frame.scale)
        };
        let slope = slope_over(heights)?;
        if !(slope.low > 0.0 && slope.high <= SLOPE_RATIO * slope.low) {
            return None;
        }
        let world = |y: f64| self.frame.world(Complex64::new(x, y));
        let sample = |y: f64| (y, self.nonlinearity.argument_at(world(y)));
        let (mut far, mut near) = (sample(heights.low), sample(heights.high));
        if far.1.abs() < near.1.abs() {
            (far, near) = (near, far);
        }
        let changes_sign = (far.1 < 0.0) != (near.1 < 0.0);
        for _ in 0..MAX_STEPS {
            if !changes_sign || near.1.abs() <= self.rounding * slope.low {
                break;
            }
            let next = sample(near.0 - (near.0 - far.0) * (near.1 / (near.1 - far.1)));
            far = if (next.1 < 0.0) == (near.1 < 0.0) { (far.0, far.1 / 2.0) } else { near };
            let has_settled = (near.0 - next.0).abs() <= self.rounding;
            near = next;
            if has_settled {
                break;
            }
        }
        let value = self.nonlinearity.enclose_argument(world(near.0));
        let around = |least_slope: f64| {
            Interval::within((value.abs().high / least_slope).max(self.rounding)) + near.0
        };
        if value.abs().low > 2.0 * self.rounding * slope.high {
            return None;
        }
        let zero = around(slope.low);
        Some(if slope.high <= 2.0 * slope.low {
            zero
        } else {
            around(slope_over(zero)?.low.max(slope.low))
        })
    }
}

/// The greatest sizes among the parts of a cluster that have turned smooth, and among those that have not.
///
/// The top of a peak turns smooth before its flanks do. What is followed from there on may lie on one side, so the cluster
/// must be recorded while it still holds the top.
pub(super) struct Summits {
    smooth: f64,
    rough: f64,
}

impl Summits {
    pub const NONE: Self = Self { smooth: f64::NEG_INFINITY, rough: f64::NEG_INFINITY };

    pub fn note(&mut self, behaviour: Behaviour, smoothness: Smoothness) {
        let size = behaviour.log_size.high;
        match smoothness {
            Smoothness::Smooth if size > REPRESENTABLE.end => {}
            Smoothness::Smooth => self.smooth = self.smooth.max(size),
            Smoothness::Steep => self.rough = self.rough.max(size),
            // What closes in on a singularity is no flank, however small it is there.
            Smoothness::Singular => self.rough = f64::INFINITY,
        }
    }

    pub fn has_left_the_top(&self) -> bool {
        self.smooth > self.rough
    }
}

impl Rectangle {
    /// The cell that holds the world points, as they are rounded, of this cell's local points.
    pub(crate) fn in_world(self, frame: Frame) -> Self {
        let [low, high] = self.corners().map(|corner| frame.world(corner));
        Self::between(low, high)
    }
}
