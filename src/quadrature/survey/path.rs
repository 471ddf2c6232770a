//! The search along a line or an arc.

use super::detector::{CURVE_CELL, Detector, Summits};
use super::grazing;
use crate::Complex64;
use crate::formula::Smoothness;
use crate::numeric::EPS;
use crate::numeric::interval::{Interval, Rectangle};

/// With more cells than this at one level, false alarms are likely, and a sharp enclosure pays.
const CROWDED: usize = 8;
/// This many cells in a row mean that the path runs along a curve.
const LONG: usize = 128;
/// Such a row that is yet shorter than this is a single breakpoint, which rounding has smeared out.
const POINT_LIKE: f64 = 1e-6;
/// Most cells at one level.
const MAX_CELLS: usize = 20_000;

/// A value of a path's parameter at which quadrature should start anew.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Breakpoint {
    pub at: f64,
    /// How far from `at` the singularity may be. It is 0 for a mere bound of a smooth feature.
    pub uncertainty: f64,
}

impl Breakpoint {
    pub fn exact(at: f64) -> Self {
        Self { at, uncertainty: 0.0 }
    }

    pub fn amid(range: Interval) -> Self {
        Self { at: range.middle(), uncertainty: range.width() / 2.0 }
    }
}

/// What the search found.
#[derive(Default)]
pub(crate) struct Scan {
    /// The singular points, and the bounds of narrow features, in no order.
    pub breakpoints: Vec<Breakpoint>,
    /// Where the features are too many or too narrow to find.
    pub unsearched: Vec<Rectangle>,
    /// The work that it took, in sums and products.
    pub cost: usize,
}

/// A stretch of the path on which the nonlinearity is not smooth.
#[derive(Clone, Copy)]
struct RoughStretch {
    range: Interval,
    ends: [Complex64; 2],
    smoothness: Smoothness,
}

impl RoughStretch {
    fn rectangle(&self) -> Rectangle {
        Rectangle::between(self.ends[0], self.ends[1])
    }

    fn joined(row: &[Self]) -> Self {
        let (first, last) = (row[0], row[row.len() - 1]);
        let smoothness =
            row.iter().map(|cell| cell.smoothness).fold(first.smoothness, Smoothness::max);
        Self {
            range: first.range.hull(last.range),
            ends: [first.ends[0], last.ends[1]],
            smoothness,
        }
    }
}

impl Scan {
    /// Searches a `path` in the closed domain, on which x and y are monotone over the parameter's `range`.
    pub fn along(detectors: &[Detector], range: Interval, path: impl Fn(f64) -> Complex64) -> Self {
        let mut scan = Self::default();
        detectors.iter().for_each(|&detector| scan.follow(detector, range, &path));
        scan
    }

    fn follow(
        &mut self,
        mut detector: Detector,
        range: Interval,
        path: &impl Fn(f64) -> Complex64,
    ) {
        let ends = [path(range.low), path(range.high)];
        self.cost += detector.cost(false);
        let smoothness =
            detector.judge(detector.behaviour(Rectangle::between(ends[0], ends[1]), false));
        if smoothness == Smoothness::Smooth {
            return;
        }
        let mut cells = vec![RoughStretch { range, ends, smoothness }];
        let mut next = vec![];
        while !cells.is_empty() {
            if cells.len() > MAX_CELLS {
                return self.unsearched.extend(cells.iter().map(RoughStretch::rectangle));
            }
            for row in cells.chunk_by(|a, b| a.range.high == b.range.low) {
                if self.is_settled(row, &detector, path) || self.has_simple_zero(row, &detector) {
                    continue;
                }
                let is_sharp = cells.len() > CROWDED;
                self.cost += 2 * row.len() * detector.cost(is_sharp);
                let (before, mut summits) = (next.len(), Summits::NONE);
                for cell in row {
                    halve(cell, &mut detector, is_sharp, path, &mut next, &mut summits);
                }
                if next.len() == before || summits.has_left_the_top() {
                    self.bound(RoughStretch::joined(row).range);
                }
            }
            std::mem::swap(&mut cells, &mut next);
            next.clear();
        }
    }

    /// Records a `row` of adjacent cells if it is a point or runs along a curve.
    fn is_settled(
        &mut self,
        row: &[RoughStretch],
        detector: &Detector,
        path: &impl Fn(f64) -> Complex64,
    ) -> bool {
        let whole = RoughStretch::joined(row);
        let length = whole.rectangle().width();
        let cell_length = length / row.len() as f64;
        let is_point = cell_length <= detector.finest(whole.smoothness)
            || row[0].range.width() <= EPS * whole.range.abs().high;
        let is_long = row.len() >= LONG && cell_length <= CURVE_CELL / 4.0;
        if is_point && detector.escapes_samples(whole.smoothness) {
            self.unsearched.push(whole.rectangle());
        } else if is_point
            || (is_long && length < POINT_LIKE && whole.smoothness == Smoothness::Singular)
        {
            self.breakpoints.push(Breakpoint::amid(whole.range));
        } else if is_long {
            self.bound(whole.range);
            let stops: Vec<f64> =
                row.iter().map(|cell| cell.range.low).chain([whole.range.high]).collect();
            let (crossings, cost) = grazing::crossings(detector, &stops, path);
            self.breakpoints.extend(crossings.into_iter().map(Breakpoint::exact));
            self.cost += cost;
        }
        is_point || is_long
    }

    /// Records the singularity of a `row` on an upright line, if it is a [simple zero](Detector::simple_zero).
    fn has_simple_zero(&mut self, row: &[RoughStretch], detector: &Detector) -> bool {
        let RoughStretch { range, ends: [first, last], smoothness } = RoughStretch::joined(row);
        let is_chord = first.re == last.re && Interval::new(first.im, last.im) == range;
        if !is_chord || smoothness != Smoothness::Singular || row.len() > 2 {
            return false;
        }
        self.cost += detector.cost(true);
        detector
            .simple_zero(first.re, range)
            .map(|zero| self.breakpoints.push(Breakpoint::amid(zero)))
            .is_some()
    }

    fn bound(&mut self, range: Interval) {
        self.breakpoints.extend([range.low, range.high].map(Breakpoint::exact));
    }
}

/// Appends to `next` those halves of `cell` that are not smooth.
fn halve(
    cell: &RoughStretch,
    detector: &mut Detector,
    is_sharp: bool,
    path: &impl Fn(f64) -> Complex64,
    next: &mut Vec<RoughStretch>,
    summits: &mut Summits,
) {
    let t = cell.range.middle();
    let middle = path(t);
    let halves = [
        (Interval::new(cell.range.low, t), [cell.ends[0], middle]),
        (Interval::new(t, cell.range.high), [middle, cell.ends[1]]),
    ];
    for (range, ends) in halves {
        let behaviour = detector.behaviour(Rectangle::between(ends[0], ends[1]), is_sharp);
        detector.note(behaviour);
        let smoothness = detector.judge(behaviour);
        summits.note(behaviour, smoothness);
        if smoothness != Smoothness::Smooth {
            next.push(RoughStretch { range, ends, smoothness });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Formula, Frame};

    fn scan(text: &str, path: fn(f64) -> Complex64) -> Scan {
        let nonlinearities = text.parse::<Formula>().unwrap().simplified().nonlinearities();
        let detectors: Vec<_> =
            nonlinearities.iter().map(|one| Detector::new(one, Frame::WORLD, EPS)).collect();
        Scan::along(&detectors, Interval::new(-1.0, 1.0), path)
    }

    fn upwards(y: f64) -> Complex64 {
        Complex64::new(0.25, y)
    }

    #[test]
    fn each_zero_of_a_kink_is_found_to_rounding_by_either_search() {
        let by_newton = scan("abs(sin(10*y))", upwards);
        let by_halving = scan("abs(sin(10*x))", Complex64::from);
        for found in [&by_newton, &by_halving] {
            for k in -3..=3 {
                let zero = std::f64::consts::PI * f64::from(k) / 10.0;
                let holds = |point: &Breakpoint| {
                    (point.at - zero).abs() <= point.uncertainty + EPS && point.uncertainty < 1e-14
                };
                assert!(found.breakpoints.iter().any(holds), "{zero}");
            }
        }
        assert!(3 * by_newton.cost < by_halving.cost);
    }

    #[test]
    fn a_narrow_peak_is_bounded_and_a_smooth_function_is_left_whole() {
        let mut bounds = scan("exp(-1e10*(y-0.3)^2)", upwards).breakpoints;
        bounds.retain(|point| (point.at - 0.3).abs() < 2e-4 && point.uncertainty == 0.0);
        assert!(
            bounds.iter().any(|point| point.at < 0.3) && bounds.iter().any(|point| point.at > 0.3)
        );
        assert!(scan("exp(y)/(2+y)", upwards).breakpoints.is_empty());
    }

    #[test]
    fn a_peak_too_narrow_to_sample_is_reported_as_unsearched() {
        assert!(!scan("exp(-1e30*(y-0.3)^2)", upwards).unsearched.is_empty());
    }
}
