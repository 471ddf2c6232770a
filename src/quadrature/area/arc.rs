//! Stretches of a boundary along which x and y are both monotone.

use crate::Complex64;
use crate::geometry::{Piece, Region, Span};
use crate::numeric::EPS;
use crate::numeric::interval::{Interval, Rectangle};

/// Places on a span at which its tangent is tested for having turned through an axis.
const TURN_TESTS: usize = 8;
/// A span whose chord is steeper than this against an axis is too flat to turn through that axis.
const CLEAR_SLOPE: f64 = 0.25;
/// Steps of a search for a parameter, which gains a bit each step at least.
const MAX_STEPS: usize = 64;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Axis {
    X,
    Y,
}

impl Axis {
    pub fn of(self, z: Complex64) -> f64 {
        if self == Self::X { z.re } else { z.im }
    }
}

/// It runs with the domain on its left, so the domain is above an arc that runs to the right.
#[derive(Clone, Copy)]
pub(super) struct Arc<'a> {
    /// None for a straight one.
    curve: Option<&'a Piece>,
    pub parameters: Interval,
    /// Neighbours share these to the last bit.
    pub ends: [Complex64; 2],
}

impl<'a> Arc<'a> {
    pub fn straight(ends: [Complex64; 2]) -> Self {
        Self { curve: None, parameters: Interval::new(0.0, 1.0), ends }
    }

    /// The boundary of a region.
    pub fn all(region: &'a Region) -> Vec<Self> {
        let mut arcs = vec![];
        for span in &region.spans {
            let piece = &region.pieces[span.piece];
            if piece.is_line() {
                arcs.push(Self::straight([span.start, span.end]));
                continue;
            }
            let mut from = (span.from, span.start);
            let turns = turning_points(piece, span).into_iter().map(|t| (t, piece.point(t)));
            for to in turns.chain([(span.to, span.end)]) {
                let parameters = Interval::new(from.0, to.0);
                arcs.push(Self { curve: Some(piece), parameters, ends: [from.1, to.1] });
                from = to;
            }
        }
        arcs
    }

    pub fn is_straight(&self) -> bool {
        self.curve.is_none()
    }

    pub fn runs_right(&self) -> bool {
        self.ends[1].re > self.ends[0].re
    }

    pub fn extent(&self) -> Rectangle {
        Rectangle::between(self.ends[0], self.ends[1])
    }

    /// The point and the tangent.
    pub fn at(&self, t: f64) -> (Complex64, Complex64) {
        let [start, end] = self.ends;
        self.curve.map_or((start + (end - start) * t, end - start), |piece| piece.at(t))
    }

    /// The parameter at which the coordinate along `axis` has this `value`, by guarded Newton steps.
    fn parameter(&self, axis: Axis, value: f64) -> f64 {
        let [first, last] = self.ends.map(|end| axis.of(end));
        let mut bracket = self.parameters;
        let mut t =
            bracket.low + bracket.width() * ((value - first) / (last - first)).clamp(0.0, 1.0);
        let Some(piece) = self.curve else { return t };
        for _ in 0..MAX_STEPS {
            let (point, tangent) = piece.at(t);
            let miss = axis.of(point) - value;
            if miss.abs() <= EPS / 2.0 * value.abs() || bracket.width() <= EPS * t {
                break;
            }
            *(if (miss < 0.0) == (first < last) { &mut bracket.low } else { &mut bracket.high }) =
                t;
            let newton = t - miss / axis.of(tangent);
            if newton == t {
                break;
            }
            t = if bracket.low < newton && newton < bracket.high {
                newton
            } else {
                bracket.middle()
            };
        }
        t
    }

    /// The height and the slope at `x`.
    pub fn above(&self, x: f64) -> (f64, f64) {
        let (point, tangent) = self.at(self.parameter(Axis::X, x));
        (point.im, tangent.im / tangent.re)
    }

    /// The two parts on either side of the line where `axis` has this `value`, which the arc crosses.
    pub fn split(&self, axis: Axis, value: f64) -> [Self; 2] {
        let t = self.parameter(axis, value);
        let Rectangle { re, im } = self.extent();
        let point = self.at(t).0;
        self.split_at(
            t,
            match axis {
                Axis::X => Complex64::new(value, point.im.clamp(im.low, im.high)),
                Axis::Y => Complex64::new(point.re.clamp(re.low, re.high), value),
            },
        )
    }

    pub fn halves(&self) -> [Self; 2] {
        let t = self.parameters.middle();
        self.split_at(t, self.at(t).0)
    }

    fn split_at(&self, t: f64, point: Complex64) -> [Self; 2] {
        let part = |parameters, ends| match self.curve {
            Some(_) => Self { parameters, ends, ..*self },
            None => Self::straight(ends),
        };
        [
            part(Interval::new(self.parameters.low, t), [self.ends[0], point]),
            part(Interval::new(t, self.parameters.high), [point, self.ends[1]]),
        ]
    }
}

/// The parameters within a curved `span`, in order, at which its tangent is level or upright.
fn turning_points(piece: &Piece, span: &Span) -> Vec<f64> {
    let chord = span.end - span.start;
    let axis = match () {
        () if chord.re.abs() < CLEAR_SLOPE * chord.im.abs() => Axis::X,
        () if chord.im.abs() < CLEAR_SLOPE * chord.re.abs() => Axis::Y,
        () => return vec![],
    };
    let rises = |t: f64| axis.of(piece.at(t).1) > 0.0;
    let test = |k: usize| span.from + (span.to - span.from) * k as f64 / TURN_TESTS as f64;
    let turn = |k: usize| {
        let mut bracket = Interval::new(test(k), test(k + 1));
        let rises_first = rises(bracket.low);
        (rises_first != rises(bracket.high)).then(|| {
            for _ in 0..MAX_STEPS {
                let t = bracket.middle();
                *(if rises(t) == rises_first { &mut bracket.low } else { &mut bracket.high }) = t;
            }
            bracket.low
        })
    };
    // A turn at an end, but for rounding, would only split off a point.
    let inner = Interval::new(span.from + 16.0 * EPS, span.to - 16.0 * EPS);
    (0..TURN_TESTS).filter_map(turn).filter(|&t| inner.contains(t)).collect()
}
