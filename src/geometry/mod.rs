//! Domains: their boundaries, and what follows from them.

mod close_spans;
#[cfg(feature = "input")]
mod course;
mod crossing;
mod extent;
mod frame;
mod grid;
mod index;
mod join;
mod locate;
mod nesting;
mod offset;
pub(crate) mod overlay;
mod piece;
mod polygon;
mod polygons;
mod raster;
mod region;
mod smooth;
mod span;
mod star;
#[cfg(feature = "plugins")]
mod stored;
mod weld;

#[cfg(feature = "input")]
pub(crate) use course::Course;
#[cfg(feature = "input")]
pub(crate) use extent::check_loop_count;
pub(crate) use extent::is_ordinary;
pub use frame::Frame;
pub(crate) use grid::{CHECKS, Grid, Site, TrackInterval, corner_grid};
pub(crate) use join::{Side, joins, mean_joins};
pub(crate) use offset::Offset;
pub use piece::Piece;
pub(crate) use piece::{CurveFormula, PieceShape};
#[cfg(feature = "input")]
pub(crate) use polygon::distinct;
#[cfg(feature = "input")]
pub(crate) use polygons::signed_area;
pub(crate) use polygons::{Polygon, Polygons, convex_orientation, open_ring};
pub(crate) use raster::{Location, Raster};
pub(crate) use region::Region;
pub(crate) use span::Span;
#[cfg(feature = "plugins")]
pub(crate) use stored::StoredLoops;
#[cfg(feature = "input")]
pub(crate) use {star::is_star_shaped, weld::Weld};

use crate::Complex64;
use crate::numeric::interval::Computed;
use std::f64::consts::TAU;
use std::sync::{Arc, OnceLock};

/// The boundary γ of a bounded domain Ω: one or more closed loops that do not cross.
/// They may touch at points.
///
/// A point is in Ω when an odd number of loops enclose it, so a loop inside another is a hole.
/// Loops may come in any order and run either way.
///
/// ```
/// use aaa_cubature::{Boundary, Complex64, Cubature, Loop};
///
/// struct Egg;
///
/// impl Boundary for Egg {
///     fn loops(&self) -> Vec<Loop> {
///         vec![Loop::periodic(|t| {
///             let (zeta, i) = (Complex64::cis(t), Complex64::i());
///             (zeta + 0.1 / zeta.powi(2), i * zeta - 0.2 * i / zeta.powi(2))
///         })]
///     }
/// }
///
/// let area = Cubature::on(&Egg).fit()?.integrate(|_| Complex64::ONE);
/// assert!((area - 0.98 * std::f64::consts::PI).norm() < 1e-10);
/// # Ok::<(), aaa_cubature::Error>(())
/// ```
pub trait Boundary: Send + Sync {
    /// The loops.
    fn loops(&self) -> Vec<Loop>;
}

/// A closed curve: smooth pieces, each starting where the one before it ends.
#[derive(Clone, Debug)]
pub struct Loop {
    /// Those of a polygon are made when they are first needed, since they take five times the memory.
    pieces: OnceLock<Vec<Piece>>,
    /// The corners, if it was made as a [polygon](Self::polygon).
    corners: Option<Arc<Vec<Complex64>>>,
    origin: Option<Origin>,
    /// Whether it may differ from what was given, for something was dropped, joined or moved.
    pub(crate) is_mended: bool,
    /// Those of its numbers that were given as formulas, and are not exact.
    pub(crate) computed: Option<Arc<[Computed]>>,
    /// The share by which leaving out vertices has changed a polygon's area.
    #[cfg_attr(not(feature = "input"), expect(dead_code, reason = "only the readers warn of it"))]
    pub(crate) area_change: f64,
}

/// Says that a loop came out of one union with the others of its `batch`, and so crosses none of them.
/// Rounding could make a second check fail where they touch.
#[derive(Clone, Debug)]
struct Origin {
    batch: Arc<()>,
    number: usize,
}

impl Loop {
    /// The loop through `pieces`, which may meet at corners.
    pub fn new(pieces: impl IntoIterator<Item = Piece>) -> Self {
        Self {
            pieces: Vec::from_iter(pieces).into(),
            corners: None,
            origin: None,
            is_mended: false,
            computed: None,
            area_change: 0.0,
        }
    }

    /// A loop of one piece, from a function that gives z(t) and z′(t) for t from 0 to 2π.
    pub fn periodic(curve: impl Fn(f64) -> (Complex64, Complex64) + Send + Sync + 'static) -> Self {
        Self::new([Piece::curve(move |t| {
            let (point, tangent) = curve(TAU * t);
            (point, tangent * TAU)
        })])
    }

    /// Says that a [`periodic`](Self::periodic) loop is also the formula `text` in t and the named
    /// `parameters`, as [`Piece::with_formula`] does.
    #[must_use]
    pub fn with_formula(self, text: &str, parameters: &[(&str, Complex64)]) -> Self {
        Self::new(
            self.pieces()
                .iter()
                .map(|piece| piece.clone().with_formula(text, parameters, [0.0, TAU])),
        )
    }

    /// The `loops`, with a note for proofs that some of their `numbers` were computed, unless they have one.
    pub(crate) fn with_computed(mut loops: Vec<Self>, numbers: &[Computed]) -> Vec<Self> {
        let numbers: Arc<[Computed]> =
            numbers.iter().filter(|one| !one.is_exact()).copied().collect();
        loops.iter_mut().for_each(|one| _ = one.computed.get_or_insert_with(|| numbers.clone()));
        loops
    }

    /// A circle.
    pub fn circle(center: Complex64, radius: f64) -> Self {
        Self::new([Piece::arc(center, radius, 0.0, TAU)])
    }

    /// The pieces, in order.
    pub fn pieces(&self) -> &[Piece] {
        self.pieces.get_or_init(|| {
            let corners = self.corners().unwrap_or_default();
            let next = corners.iter().cycle().skip(1);
            corners.iter().zip(next).map(|(&from, &to)| Piece::line(from, to)).collect()
        })
    }

    /// The corners, if it was made as a [polygon](Self::polygon).
    pub(crate) fn corners(&self) -> Option<&[Complex64]> {
        self.corners.as_ref().map(|corners| corners.as_slice())
    }

    /// Marks `loops` as known not to cross.
    #[cfg(feature = "input")]
    pub(crate) fn mark_as_united(loops: &mut [Self]) {
        let batch = Arc::new(());
        for (number, one) in loops.iter_mut().enumerate() {
            one.origin = Some(Origin { batch: batch.clone(), number });
        }
    }

    fn are_united(loops: &[Self]) -> bool {
        let origins: Option<Vec<_>> = loops.iter().map(|one| one.origin.as_ref()).collect();
        origins.is_some_and(|all| {
            all.is_sorted_by(|a, b| Arc::ptr_eq(&a.batch, &b.batch) && a.number < b.number)
        })
    }
}

impl Boundary for Loop {
    fn loops(&self) -> Vec<Loop> {
        vec![self.clone()]
    }
}

impl Boundary for Vec<Loop> {
    fn loops(&self) -> Vec<Loop> {
        self.clone()
    }
}

/// The corners of the smallest upright rectangle that holds `points`.
pub(crate) fn bounds(points: impl IntoIterator<Item = Complex64>) -> (Complex64, Complex64) {
    let far = Complex64::new(f64::INFINITY, f64::INFINITY);
    points.into_iter().fold((far, -far), |(low, high), z| {
        // Plain comparisons pass over NaN as `min` and `max` do, and are one instruction each.
        let least = |known: f64, x: f64| if x < known { x } else { known };
        let most = |known: f64, x: f64| if x > known { x } else { known };
        (
            Complex64::new(least(low.re, z.re), least(low.im, z.im)),
            Complex64::new(most(high.re, z.re), most(high.im, z.im)),
        )
    })
}
