//! The integral of a function g of the distance from a point, as ∮ F dθ around the boundary.
//!
//! F is an antiderivative of g(s)·s, so this is Green's theorem in polar coordinates. One [`RingTable`] of F serves every shape and
//! every centre. A [`RadialSweep`] is one boundary as its centre sees it. A quadratic form is a distance after a linear map.

mod curve;
mod primitive;
mod ring;
mod side;
mod table;

pub(crate) use ring::RingIntegral;
pub(crate) use table::{RadialProfile, RingTable, TableDemand};

use super::Approximation;
use crate::formula::Metric;
use crate::geometry::{PieceShape, Region};
use crate::numeric::interval::Interval;
use crate::numeric::linalg::on_vectors;
use crate::numeric::precise::Compensated;
use crate::numeric::{EPS, modulus};
use crate::{Complex64, Loop};
use curve::RisingStretch;
use primitive::Primitive;
use side::SeenSide;
use std::f64::consts::TAU;
use std::ops::Range;

/// The distances whose squares, and whose ratios to the innermost ring, are within the range of doubles.
const ORDINARY: Range<f64> = 1e-100..1e100;
/// The error of a centre that is known to this share of the farthest distance is within the innermost ring, or nearly so.
const KNOWN: f64 = 1e-24;

/// The integral so far.
struct RadialSum {
    /// A regular outline has many equal terms, whose roundings in a plain sum would not cancel.
    value: Compensated,
    /// Errors that may all have one sign.
    error: f64,
    /// The sum of the squares of sizes that are each rounded independently, in a unit that keeps it from underflowing.
    squares: f64,
    per_unit: f64,
    /// The relative error of a distance.
    rounding: f64,
    /// That which is due to the centre's, and so is alike in all.
    shift: f64,
}

impl RadialSum {
    /// Adds a `term` with an `error`, and with the rounding of a number of this `size`.
    #[inline(always)]
    fn add(&mut self, term: Complex64, error: f64, size: f64) {
        self.value.add(term);
        self.error += error + self.shift * size;
        self.squares += (size * self.per_unit).powi(2);
    }
}

/// A boundary as it is seen from a centre.
pub(crate) struct RadialSweep<'a> {
    metric: Metric,
    sides: Vec<SeenSide>,
    curves: Vec<RisingStretch<'a>>,
    /// The distances of the boundary's points.
    radii: Interval,
    /// Whether the centre is inside, or may be on the boundary.
    holds_center: bool,
    /// As [`RadialSum::shift`].
    shift: f64,
}

impl<'a> RadialSweep<'a> {
    /// That of polygons, each with 1 if the domain is on its left and −1 if on its right. There is none if the
    /// distances are extreme or the centre is uncertain.
    pub fn of_polygons<'p>(
        metric: Metric,
        rings: impl IntoIterator<Item = (&'p [Complex64], f64)>,
    ) -> Option<Self> {
        let (mut sides, mut crossings) = (vec![], 0);
        for (corners, orientation) in rings {
            sides.reserve(corners.len());
            let mut a = *corners.last()?;
            for &b in corners {
                if a == b {
                    continue;
                }
                let side = SeenSide::new(&metric, a, b);
                let [was_above, is_above] = [a, b].map(|z| metric.offset(z).im > 0.0);
                crossings += usize::from(was_above != is_above && is_above == (side.height > 0.0));
                sides.push(if orientation > 0.0 { side } else { side.reversed() });
                a = b;
            }
        }
        Self::new(metric, sides, vec![], crossings % 2 == 1)
    }

    /// That of a `region`, whose straight sides are taken from its `loops` as they were given. There is none in the same cases
    /// as for polygons, or if the distance along a curve turns too often to follow.
    pub fn of_region(metric: Metric, region: &'a Region, loops: &[Loop]) -> Option<Self> {
        let mut sides = vec![];
        for (one, ring) in loops.iter().zip(&region.rings) {
            for piece in one.pieces() {
                if let &PieceShape::Line([a, b]) = piece.shape()
                    && a != b
                {
                    let is_forward = ring.was_given_forward() != piece.is_reversed();
                    sides.push(if is_forward {
                        SeenSide::new(&metric, a, b)
                    } else {
                        SeenSide::new(&metric, b, a)
                    });
                }
            }
        }
        let spans = region.spans.iter().filter(|span| !region.pieces[span.piece].is_line());
        let mut curves = vec![];
        for span in spans {
            curves.extend(RisingStretch::all(region, span, &metric)?);
        }
        let center = region.frame.local(metric.center);
        let is_near = region.clearance(center) <= 64.0 * region.point_rounding();
        Self::new(metric, sides, curves, is_near || region.contains(center))
    }

    fn new(
        metric: Metric,
        sides: Vec<SeenSide>,
        curves: Vec<RisingStretch<'a>>,
        is_inside: bool,
    ) -> Option<Self> {
        let squares = sides
            .iter()
            .map(SeenSide::squares)
            .reduce(|a, b| Interval::new(a.low.min(b.low), a.high.max(b.high)));
        let of_sides =
            squares.map(|squares| Interval::new(squares.low.sqrt(), squares.high.sqrt()));
        let radii =
            curves.iter().map(|curve| curve.radii).chain(of_sides).reduce(Interval::hull)?;
        let is_on_it = radii.low <= EPS * radii.high
            || curves.iter().any(|curve| curve.radii.low < curve.blur());
        let doubt = metric.doubt * metric.magnification();
        let shift = if doubt <= KNOWN * radii.high { 0.0 } else { doubt / radii.low };
        (ORDINARY.contains(&radii.high) && shift <= EPS).then_some(Self {
            shift,
            metric,
            sides,
            curves,
            radii,
            holds_center: is_inside || is_on_it,
        })
    }

    /// The distances of the domain's points.
    pub fn radii(&self) -> Interval {
        if self.holds_center { Interval::new(0.0, self.radii.high) } else { self.radii }
    }

    /// The integral of the function of a `table` that covers its [radii](Self::radii). The error is infinite if that function is
    /// not finite there.
    pub fn integral(&self, table: &RingTable) -> Approximation {
        let primitive = Primitive::new(table, self.radii, self.holds_center);
        let sizes = primitive.starts.iter().map(|start| start.integral.l1_norm());
        let unit = sizes.fold(f64::MIN_POSITIVE, f64::max);
        let mut sum = RadialSum {
            value: Compensated::default(),
            error: 0.0,
            squares: 0.0,
            per_unit: unit.recip(),
            rounding: self.metric.rounding,
            shift: self.shift,
        };
        let rules = &*side::RULES;
        on_vectors(
            #[inline(always)]
            || {
                for side in &self.sides {
                    side.add_to(&mut sum, &primitive, rules);
                }
            },
        );
        self.curves.iter().for_each(|curve| curve.add_to(&mut sum, &primitive));
        let value = sum.value.total();
        let is_defined = primitive.starts.iter().all(|start| start.error.is_finite());
        let error = if is_defined {
            sum.error + sum.rounding * (unit * sum.squares.sqrt() + value.l1_norm() / 2.0)
        } else {
            f64::INFINITY
        };
        // That is work which only waves that cancel have a use for.
        let has_cancelled = error > 1e3 * EPS * modulus(value);
        let in_disk = if has_cancelled && self.holds_center {
            TAU * table.size_within(self.radii.low)
        } else {
            0.0
        };
        let (value, error) = (value / self.metric.stretch, error / self.metric.stretch);
        Approximation {
            value,
            error,
            size: (modulus(value) - error).max(in_disk / self.metric.stretch),
            evaluations: table.evaluations,
        }
    }
}

impl TableDemand {
    /// The most evaluations of a function for an integral. They resolve some thousands of waves.
    pub const MAX_EVALUATIONS: usize = 1_000_000;

    /// What some `sweeps` ask of the table of a `profile`, under a `cap` on evaluations.
    pub fn of<'s, 'a: 's>(
        sweeps: impl Iterator<Item = &'s RadialSweep<'a>>,
        profile: &RadialProfile,
        cap: usize,
    ) -> Option<Self> {
        /// A formula's rounding is known, while a function may be in single precision.
        const NOISE: [f64; 2] = [1e-12, 1e-5];
        let ranges = sweeps.map(|sweep| (sweep.radii(), sweep.radii.high));
        let (radii, finest) = ranges.reduce(|a, b| (a.0.hull(b.0), a.1.min(b.1)))?;
        // The margin keeps rounding from leaving the table, and gives a circle about the centre a width.
        let radii = Interval::new(radii.low * (1.0 - 4.0 * EPS), radii.high * (1.0 + 2.0 * EPS));
        let noise = NOISE[usize::from(matches!(profile, RadialProfile::Sampled(_)))];
        Some(Self { radii, finest, noise, max_evaluations: cap.min(Self::MAX_EVALUATIONS) })
    }
}
