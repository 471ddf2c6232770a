//! A field as bytes, which Python's pickles hold. Later releases read them, so nothing here may change.
//!
//! They are the bodies with their numbers, in the wire format of postcard 1. A density that was a function is there as its
//! interpolant or its Fourier series on each body. A formula is not, and is given again.

use super::body::{Body, BodyOutline, Density, Given};
use super::model::{Model, ModelRow};
use super::{Field, Kernel, Member};
use crate::fit::{Settings, check_tolerance};
use crate::geometry::StoredLoops;
use crate::kernel::computed::{Potential, Tiled};
use crate::numeric::ONE;
use crate::{Complex64, Formula, Frame, Result};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// It is written with references to its tables, and read with the tables themselves.
#[derive(Serialize, Deserialize)]
struct Stored<T, P> {
    is_log: bool,
    tolerance: f64,
    rows: usize,
    bodies: Vec<(usize, Complex64, StoredLoops, StoredDensity<T, P>)>,
}

#[derive(Serialize, Deserialize)]
enum StoredDensity<T, P> {
    OfFormula,
    Tiled(T),
    /// With the centre and the scale of its frame.
    PowerSeries(P, Complex64, f64),
}

fn damaged() -> crate::Error {
    error!(File, "the stored field is damaged; make it and store it again")
}

impl Field {
    /// Its bytes, which have the density only if that `was_sampled` from a function.
    pub(crate) fn to_bytes(&self, was_sampled: bool) -> Result<Vec<u8>> {
        let stored = self.members.iter().map(|Member { row, number, body }| {
            let table = match &body.density {
                Density::Tiled(tiled, _) if was_sampled => StoredDensity::Tiled(&**tiled),
                Density::Smooth(series) if was_sampled => {
                    StoredDensity::PowerSeries(&**series, body.frame.center, body.frame.scale)
                }
                _ => StoredDensity::OfFormula,
            };
            Ok((*row, *number, StoredLoops::of(&body.outline.loops(), body.frame)?, table))
        });
        let (is_log, bodies) = (self.kernel == Kernel::Log, stored.collect::<Result<_>>()?);
        let stored = Stored { is_log, tolerance: self.tolerance, rows: self.rows, bodies };
        Ok(postcard::to_allocvec(&stored).expect("a field is plain numbers"))
    }

    pub(crate) fn from_bytes(bytes: &[u8], formula: Option<&Formula>) -> Result<Self> {
        let Stored::<Tiled, Potential> { is_log, tolerance, rows, bodies } =
            postcard::from_bytes(bytes).map_err(|_| damaged())?;
        check_tolerance(tolerance)?;
        if !(bodies.is_sorted_by(|a, b| a.0 < b.0) && bodies.iter().all(|body| body.0 < rows)) {
            return Err(damaged());
        }
        let (kernel, count) = (if is_log { Kernel::Log } else { Kernel::Cauchy }, bodies.len());
        let (shapes, tables): (Vec<_>, Vec<_>) = bodies
            .into_iter()
            .map(|(row, number, loops, table)| {
                (ModelRow { row, number, outline: BodyOutline::new(loops.into_loops()) }, table)
            })
            .unzip();
        let member = |(ModelRow { row, number, outline }, table): (_, StoredDensity<Tiled, _>)| {
            let placed = outline.placed()?;
            let body = match table {
                StoredDensity::Tiled(tiled) if tiled.tile.is_sound() => {
                    Body::tiled(kernel, placed, tiled, count)
                }
                StoredDensity::PowerSeries(series, center, scale) => {
                    let series = Potential::moved(series, [Frame { center, scale }, placed.frame])
                        .ok_or_else(damaged)?;
                    Body::new(kernel, placed, Density::Smooth(Arc::new(series)), ONE, count)
                }
                _ => Err(damaged()),
            };
            Ok(Member { row, number, body: body? })
        };
        let members = match formula.map(Given::of_formula) {
            Some(given) => Model::new(kernel, &given, &shapes, rows).members(shapes)?,
            None => shapes.into_iter().zip(tables).map(member).collect::<Result<_>>()?,
        };
        Self::of_members(
            kernel,
            rows,
            members,
            tolerance,
            Some(Settings { tolerance, ..Settings::default() }),
        )
    }
}
