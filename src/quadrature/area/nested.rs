//! Nested adaptive quadrature: along straight lines, and then across them.
//!
//! The area is given as [strips](Strip), each of which is swept by a family of lines. The integrand is evaluated
//! only in the domain. All the lines that the outer integrals want are worked on together, so that their samples
//! make large batches.

use super::adaptive::Adaptive;
use super::context::Context;
use super::estimate::{Allowance, LocalEstimate};
use super::jumps::{self, Displacement};
use super::panel::{ERROR_SAFETY, SAMPLES, Subinterval};
use crate::Complex64;
use crate::numeric::interval::Interval;
use crate::quadrature::GAUSS;

/// Lines that are integrated together.
const LINES_PER_BATCH: usize = 256;
/// The share of the allowed error that is left to the lines. Their errors are noise to the outer integral.
const LINE_SHARE: f64 = 1.0 / 16.0;
/// The outer panels that the lines' allowances leave room for at least.
const MANY_PANELS: usize = 256;

/// A part of the area that is swept by lines, one for each value of a parameter.
pub(super) trait Strip {
    /// The range of the parameter.
    fn range(&self) -> Interval;

    /// The outer integral with its breakpoints, and a bound on what may lie unseen between its samples.
    fn across(&self, context: &mut Context) -> (Adaptive, f64);

    fn line(&self, context: &mut Context, parameter: f64) -> Line;

    /// Where the outer integrand jumps, within `reach` of a `parameter`.
    fn jump_near(&self, _context: &Context, _parameter: f64, _reach: f64) -> Option<Displacement> {
        None
    }

    /// Hears of the `line` at a `parameter` once it has been integrated.
    fn finished(&self, _context: &mut Context, _parameter: f64, _line: &mut Line) {}
}

/// The points `origin` + t·`direction`, over the range of t that `quadrature` has.
pub(super) struct Line {
    pub origin: Complex64,
    pub direction: Complex64,
    pub quadrature: Adaptive,
    /// For a ray, how uncertain the place of its singular start is. A ray's samples are multiplied by t.
    pub radial: Option<f64>,
    /// The factor that turns its integral into a sample of the outer one, and the relative error of that.
    pub jacobian: f64,
    pub jacobian_error: f64,
    /// A bound on the integral over the parts of it that could not be searched.
    pub unsearched: f64,
}

impl Line {
    fn point(&self, t: f64) -> Complex64 {
        self.origin + self.direction * t
    }

    /// Appends to `samples` those of a `subinterval`, at whose positions the integrand has these `values`.
    fn sample(
        &self,
        context: &mut Context,
        subinterval: &Subinterval,
        values: &[Complex64],
        samples: &mut Vec<LocalEstimate>,
    ) {
        let positions = subinterval.positions();
        // The formula's rounding is taken at the node that counts most, if that can stand for the others.
        let heaviest = GAUSS.heaviest(&values[1..]).map_or(SAMPLES / 2, |node| node + 1);
        let mut noises = match context.integrand.has_lost_digits() {
            true => std::array::from_fn(|j| context.noise_at(self.point(positions[j]), values[j])),
            false => [context.noise_at(self.point(positions[heaviest]), values[heaviest]); SAMPLES],
        };
        // Beside a removable singularity, the formula may have lost all its digits.
        if !context.survey.detectors.is_empty() {
            for (side, j) in [(0, 0), (1, SAMPLES - 1)] {
                if subinterval.at_breakpoints()[side]
                    && values[j].is_finite()
                    && !fits_nodes(values, side, noises[j])
                {
                    noises[j] = context.noise_at(self.point(positions[j]), values[j]);
                }
            }
        }
        samples.extend((0..SAMPLES).map(|j| {
            let (t, value) = (positions[j], values[j]);
            let error = noises[j] + context.sampled_noise.of(value.l1_norm());
            match self.radial {
                None => LocalEstimate::of_point(self.point(t), value, error),
                Some(uncertainty) => LocalEstimate::of_point(
                    self.point(t),
                    value * t,
                    error * t + value.l1_norm() * uncertainty,
                ),
            }
        }));
    }

    fn total(&mut self, context: &Context) -> LocalEstimate {
        let (origin, direction) = (self.origin, self.direction);
        let locate = |t: f64, reach: f64| {
            self.radial
                .is_none()
                .then(|| jumps::displacement(context, origin + direction * t, direction, reach))?
        };
        let total = self
            .quadrature
            .total(context.region.vertex_rounding, locate)
            .allowing_for(self.unsearched);
        if total.fault.is_some() {
            return total;
        }
        let factor = self.jacobian.abs();
        let error = (total.error + self.jacobian_error * total.size) * factor;
        LocalEstimate {
            value: total.value * self.jacobian,
            size: total.size * factor,
            error,
            ..total
        }
    }
}

/// Whether the end sample on this `side` of a panel's `values` fits the polynomial through its nodes, as far as its last
/// coefficients and their `noise` let one expect.
fn fits_nodes(values: &[Complex64], side: usize, noise: f64) -> bool {
    let nodes = values[1..SAMPLES - 1].try_into().expect("a panel's samples");
    (values[side * (SAMPLES - 1)] - GAUSS.ends(nodes)[side]).l1_norm()
        <= GAUSS.tail(nodes) + ERROR_SAFETY * noise
}

/// A line that an outer integral wants.
struct LineRequest<'s, S> {
    strip: &'s S,
    parameter: f64,
    allowance: Allowance,
}

/// The integral over all `strips`.
pub(super) fn integrate(
    context: &mut Context,
    strips: &[impl Strip],
    allowance: Allowance,
) -> LocalEstimate {
    let (mut outer, unsearched): (Vec<Adaptive>, Vec<f64>) =
        strips.iter().map(|strip| strip.across(context)).unzip();
    let width: f64 = strips.iter().map(|strip| strip.range().width()).sum();
    let mut allowed = allowance.absolute;
    loop {
        let panels = outer.iter().map(Adaptive::panel_count).sum::<usize>().max(MANY_PANELS);
        let mut requests = vec![];
        for (integral, strip) in outer.iter().zip(strips) {
            for subinterval in &integral.wanted {
                // The lines of a narrow panel count for little, and may be rough.
                let weight = width.min(subinterval.range.width() * panels as f64);
                let allowance = Allowance {
                    relative: LINE_SHARE * allowance.relative,
                    absolute: LINE_SHARE * allowed / weight,
                };
                requests.extend(subinterval.positions().map(|parameter| LineRequest {
                    strip,
                    parameter,
                    allowance,
                }));
            }
        }
        if requests.is_empty() {
            let total = |(integral, strip): (&mut Adaptive, _)| {
                integral.total(context.region.vertex_rounding, |parameter, reach| {
                    Strip::jump_near(strip, context, parameter, reach)
                })
            };
            return LocalEstimate::sum(outer.iter_mut().zip(strips).map(total))
                .allowing_for(unsearched.iter().sum());
        }
        let samples: Vec<_> =
            requests.chunks(LINES_PER_BATCH).flat_map(|batch| along(context, batch)).collect();
        outer.iter_mut().fold(&samples[..], |rest, integral| integral.absorb(rest));
        if let Some(failure) = outer.iter().find_map(Adaptive::failure) {
            return failure;
        }

        allowed = allowance.of(outer.iter().map(Adaptive::size).sum());
        let of_each = Allowance {
            relative: allowance.relative / 2.0,
            absolute: allowed / (2 * outer.len()) as f64,
        };
        for integral in &mut outer {
            integral.compare_neighbours();
            if !context.is_exhausted() {
                integral.refine(of_each);
            }
        }
    }
}

/// The integrals of the lines that are asked for.
fn along(context: &mut Context, requests: &[LineRequest<impl Strip>]) -> Vec<LocalEstimate> {
    let mut lines: Vec<Line> =
        requests.iter().map(|request| request.strip.line(context, request.parameter)).collect();
    let mut busy: Vec<_> = lines.iter_mut().zip(requests).collect();
    let (mut points, mut samples) = (vec![], vec![]);
    while !busy.is_empty() {
        points.clear();
        for (line, _) in &busy {
            line.quadrature
                .wanted
                .iter()
                .for_each(|part| points.extend(part.positions().map(|t| line.point(t))));
        }
        let values = context.evaluate(&points);
        let mut by_panel = values.chunks(SAMPLES);
        for (line, request) in &mut busy {
            samples.clear();
            for (subinterval, values) in line.quadrature.wanted.iter().zip(&mut by_panel) {
                line.sample(context, subinterval, values, &mut samples);
            }
            line.quadrature.absorb(&samples);
            if !context.is_overdrawn() {
                let absolute =
                    request.allowance.absolute / line.jacobian.abs().max(f64::MIN_POSITIVE);
                line.quadrature.refine(Allowance { absolute, ..request.allowance });
            }
        }
        busy.retain(|(line, _)| !line.quadrature.wanted.is_empty());
    }
    let total = |(mut line, request): (Line, &LineRequest<_>)| {
        Strip::finished(request.strip, context, request.parameter, &mut line);
        line.total(context)
    };
    lines.into_iter().zip(requests).map(total).collect()
}
