//! Gives each body of a model its density.
//!
//! Where there are several, the density is interpolated on the box around each. That takes microseconds and about a
//! kilobyte, and the density need be smooth only within each box. A body on which that fails, or which is alone, has the
//! density examined on its own region.

use super::body::{Body, BodyOutline, Density, FEW_BODIES, Given, PlacedOutline};
use super::{Kernel, Member};
use crate::kernel::computed::{Batched, Original, Tiled, Tiler};
use crate::numeric::{ONE, interrupt, largest, modulus};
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

/// A row of a model that has area.
pub(super) struct ModelRow {
    pub row: usize,
    pub number: Complex64,
    pub outline: BodyOutline,
}

/// A density with what all bodies share.
pub(super) struct Model<'a> {
    kernel: Kernel,
    given: &'a Given,
    /// The number of rows with area, and of all.
    count: usize,
    total: usize,
    /// There is none for a single body or a constant.
    tiler: Option<Tiler>,
}

/// Adds the `row` to an error, if it is one of several `rows`.
pub(super) fn of_body(row: usize, rows: usize) -> impl Fn(Error) -> Error + Copy {
    move |cause| if rows > 1 { cause.within(format_args!("body {}", row + 1)) } else { cause }
}

impl<'a> Model<'a> {
    /// For some `rows` out of a `total`.
    pub fn new(kernel: Kernel, given: &'a Given, rows: &[ModelRow], total: usize) -> Self {
        let function = match given {
            _ if rows.len() <= 1 => None,
            Given::Constant(_) => None,
            Given::Formula(formula) => Some(Original::of_formula(formula)),
            Given::Smooth(f) => Some(Original::Function(f.clone())),
            Given::Analytic(f) => {
                let f = f.clone();
                Some(Original::Function(Batched::of_points(move |z| f(z))))
            }
        };
        let tiler = function
            .map(|function| Tiler::new(function, rows.iter().map(|row| row.outline.points(4))));
        Self { kernel, given, count: rows.len(), total, tiler }
    }

    /// Whether the interpolant of a `body` is as good as its density allows. The box may have far larger values than the
    /// body, and the antiderivative of many waves is far larger than they are.
    fn is_accurate(&self, body: &Body) -> bool {
        let (Density::Tiled(tiled, _), Some(tiler)) = (&body.density, &self.tiler) else {
            return true;
        };
        let radius = body.multipole.disc.radius;
        // A moment divided by about the area is a mean of the density on the body.
        let area = PI * radius * radius.min(tiled.tile.thickness());
        let mean = largest(body.multipole.moments[0].coefficients().map(modulus)) / area;
        let size = PEAK_TO_MEAN * mean + tiler.scale / tiled.unit;
        // Both parts of the body's error, as errors of its density.
        let per_density =
            PI * radius * if self.kernel == Kernel::Log { body.frame.scale } else { 2.0 };
        let of_tile = tiled.error * tiled.tile.thickness() / (2.0 * radius);
        let of_sum = body.error / per_density - of_tile;
        // No other method escapes the rounding of coordinates, in the density or in the points of a curve.
        let of_curves =
            if let BodyOutline::Loops(_) = body.outline { body.frame.rounding() } else { 0.0 };
        let is_within = |error: f64, noise: f64| error <= ACCEPTED * size + noise * size.min(1.0);
        is_within(of_tile, tiled.noise) && is_within(of_sum, 2.0 * of_curves)
    }

    /// Each of some `rows` as a member, or else as it was, if its density is still to be examined.
    fn attempts(&self, rows: Vec<ModelRow>) -> Result<Vec<std::result::Result<Member, ModelRow>>> {
        let Self { count, total, .. } = *self;
        let place = |ModelRow { row, number, outline }| {
            Ok((row, number, outline.placed().map_err(of_body(row, total))?))
        };
        let placed: Vec<(_, _, PlacedOutline)> =
            rows.into_iter().map(place).collect::<Result<_>>()?;
        let tiles = match &self.tiler {
            Some(tiler) => tiler.tiles(placed.iter().map(|(.., one)| one.extent)),
            None => vec![None; placed.len()],
        };
        let attempt = |((row, number, placed), tiled): ((_, _, PlacedOutline), Option<Tiled>)| {
            let body = match (tiled, self.given) {
                (Some(tiled), _) => Body::tiled(self.kernel, placed, tiled, count),
                (None, &Given::Constant(value)) => {
                    Body::new(self.kernel, placed, Density::One, value, count)
                }
                _ if count == 1 => self.examined(placed),
                _ => return Ok(Err(ModelRow { row, number, outline: placed.outline })),
            };
            let body = body.map_err(of_body(row, total))?;
            Ok(if self.is_accurate(&body) {
                Ok(Member { row, number, body })
            } else {
                Err(ModelRow { row, number, outline: body.outline })
            })
        };
        placed.into_iter().zip(tiles).map(attempt).collect()
    }

    /// A body with the density examined on its own region.
    fn examined(&self, mut placed: PlacedOutline) -> Result<Body> {
        let region = placed
            .region
            .take()
            .map_or_else(|| placed.outline.region(placed.frame).map(Box::new), Ok)?;
        let density = self.given.on(&region)?;
        Body::new(
            self.kernel,
            PlacedOutline { region: Some(region), ..placed },
            density,
            ONE,
            self.count,
        )
    }

    pub fn members(&self, rows: Vec<ModelRow>) -> Result<Vec<Member>> {
        let examined = |ModelRow { row, number, outline }| {
            interrupt::check()?;
            let body = outline.placed().and_then(|placed| self.examined(placed));
            Ok(Member { row, number, body: body.map_err(of_body(row, self.total))? })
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
            let attempts: Vec<_> = match self.count <= FEW_BODIES {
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
