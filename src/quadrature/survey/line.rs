//! The search along a line or an arc.

use super::detector::{CURVE_CELL, Detector};
use crate::Complex64;
use crate::formula::Smoothness;
use crate::numeric::EPS;
use crate::numeric::interval::{Interval, Rectangle};

/// With more cells than this at one level, false alarms are likely, and a closer look pays.
const CROWDED: usize = 8;
/// This many cells in a row mean that the path runs along a curve.
const LONG: usize = 128;
/// Such a row that is yet shorter than this is a single break, blurred by rounding.
const BLURRED: f64 = 1e-6;
/// Most cells at one level.
const MAX_CELLS: usize = 20_000;

/// A value of a path's parameter at which quadrature should start anew.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Breakpoint {
    pub at: f64,
    /// How far from `at` the break may be.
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
    /// The breaks, and the bounds of narrow features, in no order.
    pub cuts: Vec<Breakpoint>,
    /// Where the features are too many or too narrow to find.
    pub unsearched: Vec<Rectangle>,
}

/// A stretch of the path on which the nonlinearity is not smooth.
#[derive(Clone, Copy)]
struct Cell {
    range: Interval,
    ends: [Complex64; 2],
    smoothness: Smoothness,
}

impl Cell {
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
        let smoothness = detector.judge(detector.look(Rectangle::between(ends[0], ends[1]), false));
        if smoothness == Smoothness::Smooth {
            return;
        }
        let mut cells = vec![Cell { range, ends, smoothness }];
        let mut next = vec![];
        while !cells.is_empty() {
            if cells.len() > MAX_CELLS {
                return self.unsearched.extend(cells.iter().map(Cell::rectangle));
            }
            for row in cells.chunk_by(|a, b| a.range.high == b.range.low) {
                if self.is_settled(row, detector.rounding) {
                    continue;
                }
                let before = next.len();
                for cell in row {
                    halve(cell, &mut detector, cells.len() > CROWDED, path, &mut next);
                }
                if next.len() == before {
                    self.cut_around(Cell::joined(row).range);
                }
            }
            std::mem::swap(&mut cells, &mut next);
            next.clear();
        }
    }

    /// Records a `row` of adjacent cells if it is a point or runs along a curve.
    fn is_settled(&mut self, row: &[Cell], rounding: f64) -> bool {
        let whole = Cell::joined(row);
        let length = whole.rectangle().width();
        let cell_length = length / row.len() as f64;
        let is_point =
            cell_length <= rounding || row[0].range.width() <= EPS * whole.range.abs().high;
        let is_long = row.len() >= LONG && cell_length <= CURVE_CELL / 4.0;
        if is_point || (is_long && length < BLURRED && whole.smoothness == Smoothness::Singular) {
            self.cuts.push(Breakpoint::amid(whole.range));
        } else if is_long {
            self.cut_around(whole.range);
        }
        is_point || is_long
    }

    fn cut_around(&mut self, range: Interval) {
        self.cuts.extend([range.low, range.high].map(Breakpoint::exact));
    }
}

/// Appends to `next` those halves of `cell` that are not smooth.
fn halve(
    cell: &Cell,
    detector: &mut Detector,
    closely: bool,
    path: &impl Fn(f64) -> Complex64,
    next: &mut Vec<Cell>,
) {
    let t = cell.range.middle();
    let middle = path(t);
    let halves = [
        (Interval::new(cell.range.low, t), [cell.ends[0], middle]),
        (Interval::new(t, cell.range.high), [middle, cell.ends[1]]),
    ];
    for (range, ends) in halves {
        let look = detector.look(Rectangle::between(ends[0], ends[1]), closely);
        detector.note(look);
        let smoothness = detector.judge(look);
        if smoothness != Smoothness::Smooth {
            next.push(Cell { range, ends, smoothness });
        }
    }
}
