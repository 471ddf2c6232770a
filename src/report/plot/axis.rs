//! The coordinate that plotters is given for an axis, and the labels that undo it.
//!
//! plotters finds no ticks on a range shorter than the machine epsilon, which errors and the fields
//! of small domains have. So it gets logarithms, or multiples of a power of ten near the range.

use super::CHARACTER;
use crate::numeric::rounded;
use std::ops::Range;

/// An error of exactly zero is drawn at this height on a logarithmic axis.
const FLOOR: f64 = 1e-17;
/// The share of its length that a chart's axis gains, to keep marks off the frame.
const PADDING: f64 = 0.06;
/// The shortest range, relative to its distance from 0, whose ticks have distinct labels.
const SHORTEST: f64 = 1e-11;
/// More would crowd the mesh.
const MOST_LABELS: usize = 8;

#[derive(Clone, Copy)]
enum Transform {
    Divide { unit: f64 },
    Log,
}

pub(super) struct ChartAxis {
    transform: Transform,
    /// In plotters' coordinate.
    pub range: Range<f64>,
}

/// From the least to the largest of the finite `values`, or 0 to 1 if there is none.
pub(super) fn span(values: impl IntoIterator<Item = f64>) -> Range<f64> {
    let finite = values.into_iter().filter(|x| x.is_finite());
    let spans = finite.map(|x| x..x);
    spans.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)).unwrap_or(0.0..1.0)
}

pub(super) fn length(range: &Range<f64>) -> f64 {
    range.end - range.start
}

/// The range of this `length` with the same middle.
pub(super) fn resized(range: &Range<f64>, length: f64) -> Range<f64> {
    let middle = range.start.midpoint(range.end);
    middle - length / 2.0..middle + length / 2.0
}

/// A single value gets a range of 1 around it.
fn padded(range: &Range<f64>) -> Range<f64> {
    resized(range, (1.0 + PADDING) * if range.is_empty() { 1.0 } else { length(range) })
}

impl ChartAxis {
    /// A linear axis over just this range.
    pub fn exactly(range: &Range<f64>) -> Self {
        let wanted = length(range).max(SHORTEST * range.start.abs());
        let range = if wanted.is_normal() { resized(range, wanted) } else { -1.0..1.0 };
        let unit = 10_f64.powf(length(&range).log10().floor());
        Self { transform: Transform::Divide { unit }, range: range.start / unit..range.end / unit }
    }

    pub fn linear(values: impl Iterator<Item = f64>) -> Self {
        Self::exactly(&padded(&span(values)))
    }

    pub fn logarithmic(values: impl Iterator<Item = f64>) -> Self {
        let mut range = span(values.map(|x| x.max(FLOOR).log10()));
        // One label would give no scale.
        if range.end.floor() <= range.start.ceil() {
            range = range.start.floor()..range.end.ceil();
        }
        let range = padded(&range);
        Self { transform: Transform::Log, range }
    }

    /// Where a value lies in plotters' coordinate, if it is in view.
    pub fn place(&self, value: f64) -> Option<f64> {
        let place = match self.transform {
            Transform::Divide { unit } => value / unit,
            Transform::Log => value.max(FLOOR).log10(),
        };
        (self.range.start..=self.range.end).contains(&place).then_some(place)
    }

    pub fn label(&self, tick: f64) -> String {
        // Ticks are round numbers but for plotters' rounding errors.
        let tick = (tick * 100.0).round() / 100.0;
        match self.transform {
            Transform::Divide { unit } => rounded(tick * unit, 14).replace('-', "−"),
            Transform::Log if tick.fract() == 0.0 => format!("10{}", superscript(tick as i32)),
            Transform::Log => String::new(),
        }
    }

    /// About how many pixels the widest label takes.
    pub fn label_width(&self) -> f64 {
        let ticks = [self.range.start, self.range.end].map(|end| match self.transform {
            Transform::Divide { .. } => end.trunc() + 0.5_f64.copysign(end),
            Transform::Log => end.trunc(),
        });
        let widest = ticks.map(|tick| self.label(tick).chars().count()).into_iter().max();
        CHARACTER * widest.unwrap_or(0) as f64
    }

    /// The most labels to ask for along so many `pixels`, if each needs `room`.
    pub fn labels(&self, pixels: f64, room: f64) -> usize {
        let most = match self.transform {
            Transform::Divide { .. } => MOST_LABELS,
            Transform::Log => MOST_LABELS.min(length(&self.range) as usize) + 1,
        };
        ((pixels / room) as usize).clamp(1, most)
    }
}

fn superscript(exponent: i32) -> String {
    const DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    let raised = |c: char| c.to_digit(10).map_or('⁻', |digit| DIGITS[digit as usize]);
    exponent.to_string().chars().map(raised).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use plotters::coord::ranged1d::Ranged;
    use plotters::coord::types::RangedCoordf64;

    fn labels(axis: &ChartAxis) -> Vec<String> {
        let ticks = RangedCoordf64::from(axis.range.clone()).key_points(5);
        ticks.into_iter().map(|tick| axis.label(tick)).collect()
    }

    #[test]
    fn tiny_and_distant_ranges_get_round_labels() {
        assert_eq!(
            labels(&ChartAxis::exactly(&(-1.2e-18..1.2e-18))),
            ["−1e−18", "−5e−19", "0", "5e−19", "1e−18"]
        );
        assert_eq!(
            labels(&ChartAxis::exactly(&(5_000_000.05..5_000_000.35))),
            ["5000000.1", "5000000.2", "5000000.3"]
        );
        assert_eq!(
            labels(&ChartAxis::logarithmic([0.0, 1.0].into_iter())),
            ["10⁻¹⁵", "10⁻¹⁰", "10⁻⁵", "10⁰"]
        );
    }
}
