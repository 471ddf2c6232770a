//! Potentials of a density at any number of targets.
//!
//! A field is that of a model of bodies, of which there may be just one. Each `body` has its moments, which go into one
//! tree. The `sum` at a target takes the `far` field of that tree's branches, and the few near bodies one by one.

mod assembly;
#[cfg(feature = "input")]
mod bodies;
mod body;
mod builder;
mod far;
mod limit;
mod model;
#[cfg(feature = "plugins")]
mod store;
mod sum;

#[cfg(feature = "input")]
pub use bodies::BodyField;
pub use builder::FieldBuilder;

use crate::numeric::{ONE, ZERO};
use crate::quadrature::tree::Branch;
use crate::{Boundary, Complex64, Result};
use body::Body;
use limit::{Approach, DIRECTIONS, Limit};
use rayon::prelude::*;
use sum::{Covers, Quantity, TargetBlock};

/// Targets times sides that take too little time to be shared among threads.
const BRIEF: usize = 20_000;
/// The most entries of a matrix, which take 4 GB.
const MAX_ENTRIES: usize = 1 << 28;

const NAN: Complex64 = Complex64::new(f64::NAN, f64::NAN);

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kernel {
    Log,
    Cauchy,
}

/// A body, with its place among all and the factor of its density.
struct Member {
    row: usize,
    number: Complex64,
    body: Body,
}

impl Member {
    fn weight(&self) -> Complex64 {
        self.number * self.body.unit
    }
}

/// The logarithmic or Cauchy potential of a density on a domain, at any target in the plane.
///
/// ```
/// use aaa_cubature::{Complex64, Field, domains::Disk};
///
/// let field = Field::log(&Disk::default()).tolerance(1e-12).fit()?;
/// // Inside the unit disk the potential is π(|z|² − 1)/2.
/// let inside = field.at(Complex64::new(0.5, 0.0));
/// assert!((inside + 0.375 * std::f64::consts::PI).norm() < 1e-12);
/// # Ok::<(), aaa_cubature::Error>(())
/// ```
pub struct Field {
    kernel: Kernel,
    /// The rows that have area, out of so many.
    members: Vec<Member>,
    rows: usize,
    tree: Option<Branch>,
    /// The members that keep their contours.
    kept: Vec<usize>,
    /// The number of all sides, if every body has a closed form.
    sides: Option<usize>,
    is_real: bool,
    tolerance: f64,
    residual: f64,
    /// What was guessed in reading the bodies.
    #[cfg_attr(
        not(feature = "plugins"),
        expect(dead_code, reason = "only front ends have such bodies")
    )]
    pub(crate) warnings: Vec<String>,
}

impl Field {
    /// The logarithmic potential Φ(ξ) = ∬ f(z)·log|z − ξ| dA.
    pub fn log(boundary: &dyn Boundary) -> FieldBuilder<'_> {
        FieldBuilder::of_one(Kernel::Log, boundary)
    }

    /// The Cauchy integral C(ξ) = ∬ f(z)/(z − ξ) dA, which is −2·∂Φ/∂ξ.
    pub fn cauchy(boundary: &dyn Boundary) -> FieldBuilder<'_> {
        FieldBuilder::of_one(Kernel::Cauchy, boundary)
    }

    /// The sum of [`log`](Self::log) over some `bodies`, each times one of the `numbers`. They may touch or overlap.
    pub fn log_of_bodies<'a, B: Boundary>(bodies: &'a [B], numbers: &'a [f64]) -> FieldBuilder<'a> {
        FieldBuilder::new(Kernel::Log, Box::new(bodies), numbers)
    }

    /// The same for [`cauchy`](Self::cauchy).
    pub fn cauchy_of_bodies<'a, B: Boundary>(
        bodies: &'a [B],
        numbers: &'a [f64],
    ) -> FieldBuilder<'a> {
        FieldBuilder::new(Kernel::Cauchy, Box::new(bodies), numbers)
    }

    /// An indicator of the error, relative to the field's size near the domain.
    pub fn residual(&self) -> f64 {
        self.residual
    }

    /// Whether the [`residual`](Self::residual) meets the tolerance.
    pub fn converged(&self) -> bool {
        self.residual <= self.tolerance
    }

    /// Whether every value is real, as the logarithmic potential of a real density is.
    pub fn is_real(&self) -> bool {
        self.is_real
    }

    /// The number of poles that a target outside the domain costs. It is 0 if nothing was fitted,
    /// as on a shape with corners or with several bodies.
    pub fn nodes(&self) -> usize {
        self.kept.iter().map(|&k| self.members[k].body.nodes()).sum()
    }

    /// The number of bodies.
    pub fn bodies(&self) -> usize {
        self.rows
    }

    /// Whether so many `targets` take only microseconds, and no threads.
    #[doc(hidden)]
    pub fn is_brief(&self, targets: usize) -> bool {
        self.sides.is_some_and(|sides| targets.saturating_mul(sides) <= BRIEF)
    }

    /// The field at one target. It is finite if the target is, and else NaN in both parts. For many,
    /// [`evaluate`](Self::evaluate) is quicker.
    pub fn at(&self, target: Complex64) -> Complex64 {
        self.evaluate(&[target])[0]
    }

    /// The field at every target, in order, computed in parallel. A value does not depend on the other targets.
    pub fn evaluate(&self, targets: &[Complex64]) -> Vec<Complex64> {
        let values = self.sum(&finite(targets)).unwrap_or_else(|_| vec![NAN; targets.len()]);
        let shown =
            |(value, target): (Complex64, &Complex64)| if target.is_finite() { value } else { NAN };
        values.into_iter().zip(targets).map(shown).collect()
    }

    /// The field's derivatives by the x and the y of every target.
    ///
    /// Those of the Cauchy field jump at a side. A target on one gets the limit from outside the bodies that it
    /// touches. If they leave no outside, as between two cells, it gets the limit from the side of larger y, or from
    /// the right of an upright side. At a corner they are infinite unless the bodies that meet there cancel it, and are
    /// then given as NaN.
    ///
    /// ```
    /// use aaa_cubature::{Complex64, Field, domains::Disk};
    ///
    /// // Outside the unit disk the Cauchy field is −π/ξ.
    /// let [by_x, _] = Field::cauchy(&Disk::default()).fit()?.gradient(&[Complex64::ONE])?[0];
    /// assert!((by_x - std::f64::consts::PI).norm() < 1e-10);
    /// # Ok::<(), aaa_cubature::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the density's derivative cannot be resolved along a boundary.
    pub fn gradient(&self, targets: &[Complex64]) -> Result<Vec<[Complex64; 2]>> {
        let (_, limits) = self.limits(targets)?;
        Ok(limits
            .into_iter()
            .zip(targets)
            .map(|(limit, &target)| self.shown(limit, target))
            .collect())
    }

    /// The way in which each of the `targets` is reached, and the limit there.
    fn limits(&self, targets: &[Complex64]) -> Result<(Vec<Approach>, Vec<Limit>)> {
        let mut approaches: Vec<_> =
            finite(targets).iter().map(|&target| Approach::new(target, 0, 0.0)).collect();
        let mut limits: Vec<Limit> = self.sum(&approaches)?;
        let on_sides: Vec<_> =
            limits.iter().enumerate().filter_map(|(k, limit)| Some((k, limit.gap?))).collect();
        let all_ways = |&(k, gap): &(usize, f64)| {
            let target = approaches[k].target;
            (0..DIRECTIONS).map(move |direction| Approach::new(target, direction, gap))
        };
        let ways: Vec<_> = on_sides.iter().flat_map(all_ways).collect();
        let covers: Vec<Covers> = self.sum(&ways)?;
        let best = |(ways, covers): (&[Approach], &[Covers])| ways[best_direction(covers)];
        let chosen: Vec<_> =
            ways.chunks(DIRECTIONS).zip(covers.chunks(DIRECTIONS)).map(best).collect();
        for ((&(k, _), &approach), limit) in on_sides.iter().zip(&chosen).zip(self.sum(&chosen)?) {
            (approaches[k], limits[k]) = (approach, limit);
        }
        Ok((approaches, limits))
    }

    fn shown(&self, limit: Limit, target: Complex64) -> [Complex64; 2] {
        let typed = |slope: Complex64| if self.is_real { slope.re.into() } else { slope };
        limit.gradient().filter(|_| target.is_finite()).map_or([NAN; 2], |slopes| slopes.map(typed))
    }

    /// The field of each body at every target, as if the body's number were 1. It is listed body by body, so
    /// the field is the sum of its rows, each times its body's number. A body without area has a row of zeros.
    ///
    /// # Errors
    /// Past 2²⁸ entries.
    pub fn matrix(&self, targets: &[Complex64]) -> Result<Vec<Complex64>> {
        self.check_entries(targets.len(), MAX_ENTRIES)?;
        self.by_body(&finite(targets), |value, k| if targets[k].is_finite() { value } else { NAN })
    }

    /// The same for the [`gradient`](Self::gradient). All bodies take a target on a side from the same direction. A body's
    /// own entry is NaN at its own corner, even where its neighbours would cancel that.
    ///
    /// # Errors
    /// As for the gradient, and past 2²⁷ pairs.
    pub fn gradient_matrix(&self, targets: &[Complex64]) -> Result<Vec<[Complex64; 2]>> {
        self.check_entries(targets.len(), MAX_ENTRIES / 2)?;
        self.by_body(&self.limits(targets)?.0, |limit, k| self.shown(limit, targets[k]))
    }

    fn check_entries(&self, targets: usize, most: usize) -> Result<()> {
        let rows = self.rows;
        ensure!(
            rows.saturating_mul(targets) <= most,
            Limit,
            "{rows} bodies times {targets} targets is past the limit of {most} entries; take the targets in parts"
        );
        Ok(())
    }

    /// For each row in turn, its `entry` for what it gives at each of the `targets`.
    fn by_body<Q: Quantity, T: Copy + Default + Send>(
        &self,
        targets: &[Q::Target],
        entry: impl Fn(Q, usize) -> T + Sync,
    ) -> Result<Vec<T>> {
        self.prepare::<Q>()?;
        let mut matrix = vec![T::default(); self.rows * targets.len()];
        matrix.par_chunks_mut(targets.len().max(1)).enumerate().try_for_each(
            |(row, entries)| {
                let mut block = TargetBlock::new(targets);
                if let Ok(k) = self.members.binary_search_by_key(&row, |one| one.row) {
                    block.add_body(
                        &self.members[k].body,
                        ONE,
                        &mut Vec::from_iter(0..targets.len()),
                    )?;
                }
                block.sums.into_iter().enumerate().for_each(|(k, sum)| entries[k] = entry(sum, k));
                crate::interrupt::check()
            },
        )?;
        Ok(matrix)
    }

    /// The boundary of each body as closed polylines, for drawing.
    #[cfg(feature = "report")]
    pub(crate) fn polylines(&self) -> Result<Vec<Vec<Complex64>>> {
        let of = |Member { body, .. }: &Member| Ok(body.outline.region(body.frame)?.polylines());
        Ok(self.members.iter().map(of).collect::<Result<Vec<_>>>()?.concat())
    }
}

/// The `targets`, with 0 for each that is not finite.
fn finite(targets: &[Complex64]) -> std::borrow::Cow<'_, [Complex64]> {
    match targets.iter().all(|target| target.is_finite()) {
        true => targets.into(),
        false => {
            targets.iter().map(|&target| if target.is_finite() { target } else { ZERO }).collect()
        }
    }
}

/// The first direction that is from outside, or else the first that lies in as many bodies as one beside it. Where a
/// target is on both sides of a wedge that is thinner than rounding, one along the wedge lies in both its neighbours.
fn best_direction(covers: &[Covers]) -> usize {
    let count = |k: usize| covers[k % DIRECTIONS].0;
    let is_steady = |&k: &usize| count(k) == count(k + 1) || count(k) == count(k + DIRECTIONS - 1);
    (0..DIRECTIONS).find(|&k| count(k) == 0).or((0..DIRECTIONS).find(is_steady)).unwrap_or(0)
}
