//! One nonlinearity as it is seen from a region.

use crate::Frame;
use crate::formula::{Behaviour, Nonlinearity, Smoothness};
use crate::numeric::interval::Rectangle;
use std::ops::Range;

/// A function that is smaller than its own peak by e to this power, or 1e-35, does not matter there.
const NEGLIGIBLE: f64 = 80.0;
/// The logarithms of the sizes that neither underflow nor overflow.
const REPRESENTABLE: Range<f64> = -745.0..710.0;
/// Cells no wider than this are fine enough for a long cluster of them to be taken for a curve.
pub(super) const CURVE_CELL: f64 = 1.0 / 512.0;

#[derive(Clone, Copy)]
pub(crate) struct Detector<'a> {
    nonlinearity: &'a Nonlinearity,
    frame: Frame,
    /// The rounding error of a coordinate, below which cells are not halved.
    pub(super) rounding: f64,
    /// The highest level that the function is known to reach in the domain.
    peak: f64,
}

impl<'a> Detector<'a> {
    pub fn new(nonlinearity: &'a Nonlinearity, frame: Frame, rounding: f64) -> Self {
        Self { nonlinearity, frame, rounding, peak: f64::NEG_INFINITY }
    }

    pub(super) fn look(&self, cell: Rectangle, closely: bool) -> Behaviour {
        let cell = cell.in_world(self.frame);
        if closely { self.nonlinearity.look_closely(cell) } else { self.nonlinearity.look(cell) }
    }

    /// Takes note of the `look` of a cell that lies in the domain.
    pub(super) fn note(&mut self, look: Behaviour) {
        self.peak = self.peak.max(look.level.low.min(REPRESENTABLE.end));
    }

    /// The smoothness of a `look`, which is smooth if the function is too small there to matter.
    pub(super) fn judge(&self, look: Behaviour) -> Smoothness {
        let matters = look.level.high >= (self.peak - NEGLIGIBLE).max(REPRESENTABLE.start)
            && look.level.low <= REPRESENTABLE.end;
        if matters { look.smoothness } else { Smoothness::Smooth }
    }

    pub fn smoothness(&self, cell: Rectangle) -> Smoothness {
        self.judge(self.look(cell, true))
    }
}

impl Rectangle {
    /// The cell that holds the world points, as they are rounded, of this cell's local points.
    pub(crate) fn in_world(self, frame: Frame) -> Self {
        let [low, high] = self.corners().map(|corner| frame.world(corner));
        Self::between(low, high)
    }
}
