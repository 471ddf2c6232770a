//! ∫ F dθ along a curved span.
//!
//! The span is cut where the distance turns and where it passes into another ring. Gauss panels are then halved until they
//! resolve the curve.

use super::RadialSum;
use super::primitive::Primitive;
use crate::Complex64;
use crate::formula::Metric;
use crate::geometry::{Piece, Region, Span};
use crate::numeric::interval::Interval;
use crate::numeric::search::zero_of;
use crate::numeric::{EPS, ZERO, cross, largest, max_norm, modulus};
use crate::quadrature::legendre::{GAUSS, ORDER, Values};

/// The most halvings of a span in the search for the turns of the distance. Each turn takes one or two.
const MAX_HALVINGS_FOR_TURNS: usize = 1000;
/// Nearer to the centre than so many roundings, the direction of a point means nothing.
const BLURRED: f64 = 16.0;
/// The Legendre tail that a panel may have, relative to its values.
const RESOLVED: f64 = 1e-14;
/// The most halvings within one ring.
const MAX_HALVINGS: usize = 200;

/// A part of a curve along which the distance only rises, from the first of its parameters to the second.
pub(super) struct RisingStretch<'a> {
    view: PieceView<'a>,
    parameters: [f64; 2],
    pub radii: Interval,
}

/// A piece of a region as the centre sees it.
#[derive(Clone, Copy)]
struct PieceView<'a> {
    piece: &'a Piece,
    metric: Metric,
    /// The centre in the region's coordinates, and their unit.
    center: Complex64,
    scale: f64,
    /// The error of a point.
    rounding: f64,
}

impl PieceView<'_> {
    /// The image of the offset from the centre, and its derivative.
    fn at(&self, t: f64) -> (Complex64, Complex64) {
        let (point, tangent) = self.piece.at(t);
        (
            self.metric.image(point - self.center) * self.scale,
            self.metric.image(tangent) * self.scale,
        )
    }

    fn radius(&self, t: f64) -> f64 {
        modulus(self.at(t).0)
    }

    /// It has the sign of the distance's derivative.
    fn rise(&self, t: f64) -> f64 {
        let (point, tangent) = self.at(t);
        (point * tangent.conj()).re
    }

    /// Whether the distance turns at most once between two parameters, but for changes within rounding.
    fn turns_at_most_once(&self, [from, to]: [f64; 2]) -> bool {
        let points = GAUSS.nodes.map(|node| self.at(from + (to - from) * node));
        let rises = points.map(|(point, tangent)| (point * tangent.conj()).re.into());
        let farthest = largest(points.iter().map(|&(point, _)| modulus(point)));
        let is_level = max_norm(&rises) * (to - from) <= farthest * self.rounding;
        is_level || keeps_its_sign(&rises) || keeps_its_sign(&GAUSS.slopes(&rises))
    }

    /// The parameters at which the distance turns along a `span`, in order, unless they are too many.
    fn turns(&self, span: &Span) -> Option<Vec<f64>> {
        let (mut pending, mut halvings, mut turns) = (vec![[span.from, span.to]], 0, vec![]);
        while let Some([from, to]) = pending.pop() {
            if !self.turns_at_most_once([from, to]) {
                halvings += 1;
                if halvings > MAX_HALVINGS_FOR_TURNS {
                    return None;
                }
                pending.extend([[(from + to) / 2.0, to], [from, (from + to) / 2.0]]);
            } else if (self.rise(from) < 0.0) != (self.rise(to) < 0.0) {
                turns.push(zero_of(|t| self.rise(t), [from, to]));
            }
        }
        Some(turns)
    }
}

/// Whether a real function with these `values` on a panel stays clear of zero. No Legendre polynomial exceeds 1, and the factor
/// leaves as much again for what the series misses.
fn keeps_its_sign(values: &Values) -> bool {
    let [mean, rest @ ..] = GAUSS.series(values).map(|coefficient| coefficient.re.abs());
    mean > 2.0 * rest.iter().sum::<f64>()
}

impl<'a> RisingStretch<'a> {
    /// Those of a `span` of a `region`, unless they are too many.
    pub fn all(region: &'a Region, span: &Span, metric: &Metric) -> Option<Vec<Self>> {
        let (frame, piece) = (region.frame, &region.pieces[span.piece]);
        let center = frame.local(metric.center) + metric.tail / frame.scale;
        let rounding =
            (piece.rounding() + EPS * modulus(center)) * frame.scale * metric.magnification();
        let view = PieceView { piece, metric: *metric, center, scale: frame.scale, rounding };

        let mut stops = view.turns(span)?;
        stops.insert(0, span.from);
        stops.push(span.to);
        let stretch = |pair: &[f64]| {
            let mut ends = [pair[0], pair[1]].map(|t| (t, view.radius(t)));
            ends.sort_by(|a, b| a.1.total_cmp(&b.1));
            Self {
                view,
                parameters: ends.map(|end| end.0),
                radii: Interval::new(ends[0].1, ends[1].1),
            }
        };
        Some(stops.windows(2).map(stretch).collect())
    }

    /// The distance within which its points cannot be told from the centre.
    pub fn blur(&self) -> f64 {
        BLURRED * self.view.rounding
    }

    /// Adds its integral to a `sum`.
    pub fn add_to(&self, sum: &mut RadialSum, primitive: &Primitive) {
        let ([mut from, to], view) = (self.parameters, &self.view);
        let crossing = |radius: f64, from: f64| zero_of(|t| view.radius(t) - radius, [from, to]);
        let mut radius = self.radii.low;
        if radius < self.blur() {
            radius = self.blur();
            let (value, error, _) = value_at(primitive, primitive.place_of(radius), radius);
            sum.error += std::f64::consts::PI * (value.l1_norm() + error);
            from = crossing(radius, from);
        }
        let mut place = primitive.place_of(radius);
        loop {
            let edge = primitive.rings.get(place).map_or(f64::INFINITY, |ring| ring.range.high);
            radius = edge.min(2.0 * radius);
            let next = if radius < self.radii.high { crossing(radius, from) } else { to };
            self.add_within(sum, primitive, place, [from.min(next), from.max(next)]);
            if radius >= self.radii.high {
                return;
            }
            (from, place) = (next, place + usize::from(radius == edge));
        }
    }

    /// The same for a `range` of parameters within the ring at this `place`.
    fn add_within(
        &self,
        sum: &mut RadialSum,
        primitive: &Primitive,
        place: usize,
        range: [f64; 2],
    ) {
        let (mut pending, mut halvings) = (vec![range], 0);
        while let Some([from, to]) = pending.pop() {
            let (mut values, mut integral, mut size, mut error, mut noise) =
                ([ZERO; ORDER], ZERO, 0.0, 0.0, 0.0);
            for (j, (node, weight)) in GAUSS.nodes.iter().zip(GAUSS.weights).enumerate() {
                let (point, tangent) = self.view.at(from + (to - from) * node);
                let (radius, step) = (modulus(point), tangent * (to - from));
                let (value, own_error, slope) = value_at(primitive, place, radius);
                let turn = cross(point, step) / point.norm_sqr();
                values[j] = value * turn;
                integral += values[j] * weight;
                size += values[j].l1_norm() * weight;
                error += own_error * turn.abs() * weight;
                let shift = self.view.rounding + sum.rounding * radius;
                noise += shift
                    * (slope * turn.abs() + value.l1_norm() * modulus(step) / point.norm_sqr())
                    * weight;
            }
            let tail = GAUSS.tail(&values);
            if tail > RESOLVED * size + 4.0 * noise + error && halvings < MAX_HALVINGS {
                halvings += 1;
                pending.extend([[from, (from + to) / 2.0], [(from + to) / 2.0, to]]);
            } else if from < to {
                sum.add(integral, error + noise + tail, size);
            }
        }
    }
}

/// F at a `radius` in the ring at this `place`, with its error and a bound on its slope.
fn value_at(primitive: &Primitive, place: usize, radius: f64) -> (Complex64, f64, f64) {
    let start = primitive.starts[place];
    let (more, slope) =
        primitive.rings.get(place).map_or((ZERO, 0.0), |ring| (ring.up_to(radius), ring.peak));
    (start.integral + more, start.error, slope)
}
