//! A patch as trapezoids that are swept by upright chords.
//!
//! A kink or a jump along a curve is one point of each chord, which becomes a breakpoint, so it costs little. The
//! integral of a chord is in turn smooth in x, except where a curve meets the boundary, turns or ends. Those
//! places are the breakpoints across.

use super::adaptive::Adaptive;
use super::context::Context;
use super::estimate::{Allowance, LocalEstimate};
use super::jumps::{self, Displacement};
use super::nested::{self, Line, Strip};
use super::patch::{Patch, Trapezoid};
use crate::Complex64;
use crate::formula::Smoothness;
use crate::numeric::interval::{Interval, Rectangle};
use crate::quadrature::survey::{Breakpoint, Detector, Scan};

/// The widest first panel for a closure, as a share of the domain's width. Its samples are then 1.2%
/// of that width apart at most.
const OPAQUE_PANEL: f64 = 0.126;
/// The most by which a steep boundary may magnify the rounding of a chord's end, relative to the chord.
const MAX_END_UNCERTAINTY: f64 = 1e-5;
/// The most uncertainty, in roundings, of a breakpoint across. A curve that is tangent to the boundary meets it
/// anywhere within 1e-8, but that makes no noise in the chords, and halving finds the place.
const MAX_UNCERTAINTY_ACROSS: f64 = 8.0;

pub(super) fn integrate(
    context: &mut Context,
    patch: &Patch,
    allowance: Allowance,
) -> LocalEstimate {
    let mut detectors = context.survey.detectors.clone();
    detectors.retain(|detector| detector.smoothness(patch.extent) != Smoothness::Smooth);
    let widest = if context.integrand.is_opaque() {
        OPAQUE_PANEL * context.region.diameter
    } else {
        f64::INFINITY
    };
    let trapezoids = patch.trapezoids(context.rounding()).into_iter();
    let strips: Vec<_> =
        trapezoids.map(|trapezoid| Chords { trapezoid, detectors: &detectors, widest }).collect();
    nested::integrate(context, &strips, allowance)
}

struct Chords<'a> {
    trapezoid: Trapezoid<'a>,
    /// Those that find something in the patch.
    detectors: &'a [Detector<'a>],
    /// The widest first panel.
    widest: f64,
}

impl Strip for Chords<'_> {
    fn range(&self) -> Interval {
        self.trapezoid.range
    }

    /// The breakpoints are at the features that the survey has found, and where a curve meets the boundary.
    fn across(&self, context: &mut Context) -> (Adaptive, f64) {
        let Trapezoid { range, floor, ceiling } = self.trapezoid;
        let [rounding, _] = context.rounding_by_axis();
        let heights = floor.extent().im.hull(ceiling.extent().im) + Interval::within(rounding);
        let mut breakpoints = vec![];
        for feature in
            context.survey.features.iter().filter(|feature| feature.extent.im.meets(heights))
        {
            let xs = feature.extent.re;
            match feature.is_point {
                true => breakpoints.push(Breakpoint::amid(xs)),
                false => breakpoints.extend([xs.low, xs.middle(), xs.high].map(Breakpoint::exact)),
            }
        }
        let mut unsearched = 0.0;
        for arc in [floor, ceiling] {
            let in_x = |found: Breakpoint| {
                let (point, tangent) = arc.at(found.at);
                let uncertainty =
                    (found.uncertainty * tangent.re.abs()).min(MAX_UNCERTAINTY_ACROSS * rounding);
                Breakpoint { at: point.re, uncertainty }
            };
            let scan = context.scan(self.detectors, arc.parameters, |t| arc.at(t).0);
            breakpoints.extend(scan.breakpoints.into_iter().map(in_x));
            // What is too narrow to sample on the boundary may run upright through the trapezoid.
            let columns = scan.unsearched.iter().filter(|cell| cell.re.meets(range));
            let columns =
                columns.map(|cell| Rectangle { re: cell.re.intersection(range), im: heights });
            unsearched += columns
                .map(|column| context.variation(column) * column.re.width() * heights.width())
                .sum::<f64>();
        }
        (
            Adaptive::new(
                [range.low, range.high].map(Breakpoint::exact),
                breakpoints,
                rounding,
                self.widest,
            )
            .rounded_about(context.integrand.distant_origin()[0]),
            unsearched,
        )
    }

    fn line(&self, context: &mut Context, x: f64) -> Line {
        let ([_, rounding], [x_origin, y_origin]) =
            (context.rounding_by_axis(), context.integrand.distant_origin());
        // The chord is taken where its samples will be.
        let x = x_origin.map_or(x, |origin| (origin + x) - origin);
        let [(bottom, lower_slope), (top, upper_slope)] =
            [self.trapezoid.floor, self.trapezoid.ceiling].map(|arc| arc.above(x));
        let range = Interval::new(bottom, top.max(bottom));
        let end = |at: f64, slope: f64| Breakpoint {
            at,
            uncertainty: (rounding * slope.abs()).min(MAX_END_UNCERTAINTY * range.width()),
        };
        let ends = [end(range.low, lower_slope), end(range.high, upper_slope)];

        let Scan { mut breakpoints, unsearched, .. } =
            context.scan(self.detectors, range, |y| Complex64::new(x, y));
        breakpoints.extend(context.tracker.breakpoints(x, range));
        Line {
            origin: x.into(),
            direction: Complex64::I,
            quadrature: Adaptive::new(ends, breakpoints, rounding, self.widest)
                .rounded_about(y_origin),
            radial: None,
            jacobian: 1.0,
            jacobian_error: 0.0,
            unsearched: unsearched.iter().map(|&cell| context.variation(cell) * cell.width()).sum(),
        }
    }

    fn jump_near(&self, context: &Context, x: f64, reach: f64) -> Option<Displacement> {
        let [bottom, top] =
            [self.trapezoid.floor, self.trapezoid.ceiling].map(|arc| arc.above(x).0);
        jumps::displacement(context, Complex64::new(x, (bottom + top) / 2.0), Complex64::ONE, reach)
    }

    fn finished(&self, context: &mut Context, x: f64, line: &mut Line) {
        if context.integrand.is_opaque() {
            context.tracker.note(x, line.quadrature.finest_places(), self.widest);
        }
    }
}
