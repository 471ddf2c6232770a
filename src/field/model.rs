//! Gives each body of a model its density.
//!
//! Where there are several, the density is interpolated on the box around each. That takes microseconds and about a
//! kilobyte, and the density need be smooth only within each box. A body on which that fails, or which is alone, has the
//! density examined on its own region.

use super::body::{Body, Density, FEW_BODIES, Given, Outline, Placed};
use super::{Kernel, Member};
use crate::formula::{Nonlinearity, Program};
use crate::geometry::bounds;
use crate::kernel::computed::{Plot, Tiled, inset, tiles};
use crate::numeric::interval::Rectangle;
use crate::numeric::{ONE, ZERO, interrupt, largest, modulus};
use crate::quadrature::cells::is_smooth;
use crate::{Complex64, Error, Result};
use rayon::prelude::*;
use std::f64::consts::PI;

/// Bodies whose densities are sampled together, and bodies between which the work may end.
const BLOCK: usize = 64;
const WAVE: usize = 16 * BLOCK;
/// The most bodies whose density needs a Fourier series, which takes several megabytes.
const MAX_SERIES: usize = 2000;
/// The largest error of an interpolant, relative to the density on its body plus the largest that was seen in the model.
const ACCEPTED: f64 = 3e-14;
/// A bump is about so many times as high as its mean.
const PEAK_TO_MEAN: f64 = 8.0;
/// A function that can only be sampled is checked at so many points across the model.
const CHECKS_ACROSS: f64 = 128.0;
/// A steep formula is looked at on so many parts of each side of a box, and is checked at so many points on each part.
const PARTS: [usize; 2] = [4, 16];
const CHECKS_ON_PART: usize = 8;

/// A row of a model that has area.
pub(super) struct Row {
    pub row: usize,
    pub number: Complex64,
    pub outline: Outline,
}

/// A density with what all bodies share.
pub(super) struct Model<'a> {
    kernel: Kernel,
    given: &'a Given,
    /// The number of rows with area, and of all.
    counts: [usize; 2],
    /// A formula, with those of its parts that may not be smooth.
    formula: Option<(Program, Vec<Nonlinearity>)>,
    /// The width and the height that the bodies cover, and the largest density that was seen on them.
    span: Complex64,
    scale: f64,
}

/// Adds the `row` to an error, if it is one of several `rows`.
pub(super) fn of_body(row: usize, rows: usize) -> impl Fn(Error) -> Error + Copy {
    move |cause| if rows > 1 { cause.within(format_args!("body {}", row + 1)) } else { cause }
}

impl<'a> Model<'a> {
    /// For some `rows` out of a `total`.
    pub fn new(kernel: Kernel, given: &'a Given, rows: &[Row], total: usize) -> Self {
        let formula = match given {
            Given::Formula(formula) if rows.len() > 1 => Some(formula.simplified()),
            _ => None,
        };
        let formula = formula
            .map(|program| (program.nonlinearities(), program))
            .map(|(parts, program)| (program, parts));
        let mut model =
            Self { kernel, given, counts: [rows.len(), total], formula, span: ZERO, scale: 0.0 };
        if model.is_tiled() {
            let (mut points, mut widths) = (Vec::with_capacity(4 * rows.len()), ZERO);
            for own in rows.iter().map(|row| row.outline.points(4)) {
                let (low, high) = bounds(own.iter().copied());
                widths += high - low;
                points.extend(own);
            }
            let (low, high) = bounds(points.iter().copied());
            model.span =
                Complex64::new(widths.re.min((high - low).re), widths.im.min((high - low).im));
            model.scale = largest(
                model.sample(&points).into_iter().map(modulus).filter(|size| size.is_finite()),
            );
            if let Some((_, parts)) = &mut model.formula {
                // Curves may bulge past these points, but not their bodies' boxes past this.
                let is_plain = rows
                    .iter()
                    .all(|row| matches!(&row.outline, Outline::Sides(sides) if sides.len() <= 4));
                parts.retain(|part| !(is_plain && is_smooth(part, Rectangle::between(low, high))));
            }
        }
        model
    }

    fn is_tiled(&self) -> bool {
        self.counts[0] > 1 && !matches!(self.given, Given::Constant(_))
    }

    fn sample(&self, points: &[Complex64]) -> Vec<Complex64> {
        let mut values = vec![ZERO; points.len()];
        match (self.given, &self.formula) {
            (Given::Analytic(f), _) => {
                values.iter_mut().zip(points).for_each(|(value, &z)| *value = f(z))
            }
            (Given::Smooth(f), _) => return f.at(points),
            (_, Some((program, _))) => program.evaluate_many(points, &mut values),
            _ => {}
        }
        values
    }

    /// How the density is to be checked on an `extent`, unless it may hide something there that matters.
    fn plot(&self, extent: Rectangle) -> Option<Plot> {
        let Some((program, parts)) = &self.formula else {
            let across = |width: f64, span: f64| {
                (CHECKS_ACROSS * (width / span).min(1.0)).ceil().max(2.0) as usize
            };
            let checks =
                [across(extent.re.width(), self.span.re), across(extent.im.width(), self.span.im)];
            return Some(Plot { extent, checks, unseen: 0.0 });
        };
        let [low, high] = inset(extent).corners();
        let is_smooth_in = |count: usize| {
            let at = |i: usize, j: usize| {
                low + Complex64::new((high - low).re * i as f64, (high - low).im * j as f64)
                    / count as f64
            };
            let cell = |k: usize| {
                Rectangle::between(at(k % count, k / count), at(k % count + 1, k / count + 1))
            };
            (0..count * count).all(|k| parts.iter().all(|part| is_smooth(part, cell(k))))
        };
        let plot = |checks: usize, unseen: f64| Plot { extent, checks: [checks; 2], unseen };
        if program.has_lost_digits() {
            return None;
        } else if is_smooth_in(1) {
            return Some(plot(2, 0.0));
        }
        // A feature does no harm where the formula is too flat for it to matter.
        let range = 2.0 * program.enclose_on(Rectangle::between(low, high)).width();
        let in_parts = || PARTS.into_iter().find(|&count| is_smooth_in(count));
        (range <= f64::EPSILON * self.scale)
            .then(|| plot(2, range))
            .or_else(|| Some(plot(in_parts()? * CHECKS_ON_PART, 0.0)))
    }

    /// Whether the interpolant of a `body` is as good as its density allows. The box may have far larger values than the
    /// body, and the antiderivative of many waves is far larger than they are.
    fn is_accurate(&self, body: &Body) -> bool {
        let Density::Tiled(tiled, _) = &body.density else { return true };
        let radius = body.multipole.disc.radius;
        // A moment divided by about the area is a mean of the density on the body.
        let area = PI * radius * radius.min(tiled.tile.thickness());
        let mean = largest(body.multipole.moments[0].coefficients().map(modulus)) / area;
        let size = PEAK_TO_MEAN * mean + self.scale / tiled.unit;
        // Both parts of the body's error, as errors of its density.
        let per_density =
            PI * radius * if self.kernel == Kernel::Log { body.frame.scale } else { 2.0 };
        let of_tile = tiled.error * tiled.tile.thickness() / (2.0 * radius);
        let of_sum = body.error / per_density - of_tile;
        // No other method escapes the rounding of coordinates, in the density or in the points of a curve.
        let of_curves =
            if let Outline::Loops(_) = body.outline { body.frame.rounding() } else { 0.0 };
        let is_within = |error: f64, noise: f64| error <= ACCEPTED * size + noise * size.min(1.0);
        is_within(of_tile, tiled.noise) && is_within(of_sum, 2.0 * of_curves)
    }

    /// Each of some `rows` as a member, or else as it was, if its density is still to be examined.
    fn attempts(&self, rows: Vec<Row>) -> Result<Vec<std::result::Result<Member, Row>>> {
        let [count, total] = self.counts;
        let place = |Row { row, number, outline }| {
            Ok((row, number, outline.placed().map_err(of_body(row, total))?))
        };
        let placed: Vec<(_, _, Placed)> = rows.into_iter().map(place).collect::<Result<_>>()?;
        let plots: Vec<_> = placed
            .iter()
            .map(|(.., one)| self.is_tiled().then(|| self.plot(one.extent))?)
            .collect();
        let attempt = |((row, number, placed), tiled): ((_, _, Placed), Option<Tiled>)| {
            let body = match (tiled, self.given) {
                (Some(tiled), _) => Body::tiled(self.kernel, placed, tiled, count),
                (None, &Given::Constant(value)) => {
                    Body::new(self.kernel, placed, Density::One, value, count)
                }
                _ if count == 1 => self.examined(placed),
                _ => return Ok(Err(Row { row, number, outline: placed.outline })),
            };
            let body = body.map_err(of_body(row, total))?;
            Ok(if self.is_accurate(&body) {
                Ok(Member { row, number, body })
            } else {
                Err(Row { row, number, outline: body.outline })
            })
        };
        placed
            .into_iter()
            .zip(tiles(&plots, self.scale, |points| self.sample(points)))
            .map(attempt)
            .collect()
    }

    /// A body with the density examined on its own region.
    fn examined(&self, mut placed: Placed) -> Result<Body> {
        let region = placed
            .region
            .take()
            .map_or_else(|| placed.outline.region(placed.frame).map(Box::new), Ok)?;
        let density = self.given.on(&region)?;
        Body::new(
            self.kernel,
            Placed { region: Some(region), ..placed },
            density,
            ONE,
            self.counts[0],
        )
    }

    pub fn members(&self, rows: Vec<Row>) -> Result<Vec<Member>> {
        let examined = |Row { row, number, outline }| {
            interrupt::check()?;
            let body = outline.placed().and_then(|placed| self.examined(placed));
            Ok(Member { row, number, body: body.map_err(of_body(row, self.counts[1]))? })
        };
        let is_series = |member: &Member| matches!(member.body.density, Density::Smooth(_));
        let (mut members, mut waiting) = (Vec::with_capacity(rows.len()), vec![]);
        // The first body that is examined shows early whether the density is refused, and what the others will need.
        let (mut rows, mut needs_series) = (rows.into_iter(), None);
        while rows.len() > 0 {
            let blocks = std::iter::from_fn(|| {
                (rows.len() > 0).then(|| Vec::from_iter(rows.by_ref().take(BLOCK)))
            });
            let blocks: Vec<_> = blocks.take(WAVE / BLOCK).collect();
            let attempts: Vec<_> = match self.counts[0] <= FEW_BODIES {
                true => blocks.into_iter().map(|block| self.attempts(block)).collect(),
                false => blocks.into_par_iter().map(|block| self.attempts(block)).collect(),
            };
            interrupt::check()?;
            for attempt in attempts.into_iter().collect::<Result<Vec<_>>>()?.into_iter().flatten() {
                match attempt {
                    Ok(member) => members.push(member),
                    Err(row) if needs_series.is_some() => waiting.push(row),
                    Err(row) => {
                        members.push(examined(row)?);
                        needs_series = members.last().map(is_series);
                    }
                }
            }
            check_series(if needs_series == Some(true) { waiting.len() } else { 0 })?;
        }
        let mut series = 0;
        for row in waiting {
            let member = examined(row)?;
            series += usize::from(is_series(&member));
            check_series(series)?;
            members.push(member);
        }
        members.sort_unstable_by_key(|member| member.row);
        Ok(members)
    }
}

fn check_series(count: usize) -> Result<()> {
    ensure!(
        count < MAX_SERIES,
        Limit,
        "the density changes too fast for a polynomial on more than {MAX_SERIES} bodies; cut them into smaller cells"
    );
    Ok(())
}
