//! Interpolates a formula or a function on the box around each of many shapes, so that no feature of it is missed.

use super::Batched;
use super::tiling::{Plot, Tiled, inset, tiles};
use crate::formula::{Nonlinearity, Program};
use crate::geometry::bounds;
use crate::numeric::interval::Rectangle;
use crate::numeric::{EPS, ZERO, largest, modulus};
use crate::quadrature::cells::is_smooth;
use crate::{Complex64, Formula};

/// A function that can only be sampled is checked at so many points across all shapes, and on each at no fewer than so many.
const CHECKS_ACROSS: f64 = 128.0;
const LEAST_CHECKS: usize = 2;
/// A steep formula is looked at on so many parts of each side of a box, and is checked at so many points on each part.
const PARTS: [usize; 2] = [4, 16];
const CHECKS_ON_PART: usize = 8;

pub(crate) enum Original {
    Formula(Program, Vec<Nonlinearity>),
    Function(Batched),
}

impl Original {
    pub fn of_formula(formula: &Formula) -> Self {
        let program = formula.simplified();
        let nonlinearities = program.nonlinearities();
        Self::Formula(program, nonlinearities)
    }

    fn at(&self, points: &[Complex64]) -> Vec<Complex64> {
        match self {
            Self::Formula(program, _) => {
                let mut values = vec![ZERO; points.len()];
                program.evaluate_many(points, &mut values);
                values
            }
            Self::Function(function) => function.at(points),
        }
    }
}

pub(crate) struct Tiler {
    function: Original,
    /// The width and the height that the shapes cover.
    span: Complex64,
    /// The largest modulus that was seen on them.
    pub scale: f64,
}

impl Tiler {
    /// For `shapes` that are each known by a few points of its boundary.
    pub fn new(function: Original, shapes: impl Iterator<Item = Vec<Complex64>>) -> Self {
        let (mut points, mut widths) = (vec![], ZERO);
        for own in shapes {
            let (low, high) = bounds(own.iter().copied());
            widths += high - low;
            points.extend(own);
        }
        let (low, high) = bounds(points.iter().copied());
        let span = Complex64::new(widths.re.min((high - low).re), widths.im.min((high - low).im));
        let scale =
            largest(function.at(&points).into_iter().map(modulus).filter(|size| size.is_finite()));
        Self { function, span, scale }
    }

    /// The best interpolant on each of some `extents`. Its error may be large, and there is none where a formula may hide something.
    pub fn tiles(&self, extents: impl Iterator<Item = Rectangle>) -> Vec<Option<Tiled>> {
        let plots: Vec<_> = extents.map(|extent| self.plot(extent)).collect();
        tiles(&plots, self.scale, |points| self.function.at(points))
    }

    fn plot(&self, extent: Rectangle) -> Option<Plot> {
        let Original::Formula(program, nonlinearities) = &self.function else {
            let across = |width: f64, span: f64| {
                LEAST_CHECKS.max((CHECKS_ACROSS * (width / span).min(1.0)).ceil() as usize)
            };
            let checks =
                [across(extent.re.width(), self.span.re), across(extent.im.width(), self.span.im)];
            return Some(Plot { extent, checks, unseen: 0.0 });
        };
        let [low, high] = inset(extent).corners();
        let is_smooth_in = |parts: usize| {
            let step = (high - low) / parts as f64;
            let at =
                |i: usize, j: usize| low + Complex64::new(step.re * i as f64, step.im * j as f64);
            let part = |k: usize| {
                Rectangle::between(at(k % parts, k / parts), at(k % parts + 1, k / parts + 1))
            };
            (0..parts * parts).all(|k| nonlinearities.iter().all(|one| is_smooth(one, part(k))))
        };
        let plot = |checks: usize, unseen: f64| Plot { extent, checks: [checks; 2], unseen };
        if program.has_lost_digits() {
            return None;
        }
        if is_smooth_in(1) {
            return Some(plot(LEAST_CHECKS, 0.0));
        }
        // A feature does no harm where the formula is too flat for it to matter.
        let range = 2.0 * program.enclose_on(Rectangle::between(low, high)).width();
        if range <= EPS * self.scale {
            return Some(plot(LEAST_CHECKS, range));
        }
        PARTS
            .into_iter()
            .find(|&parts| is_smooth_in(parts))
            .map(|parts| plot(parts * CHECKS_ON_PART, 0.0))
    }
}
