//! The route for a function of the distance from a point, or a sum of such: ∮ F dθ around the boundary.

use super::answer::{Candidate, Route};
use super::task::Task;
use crate::formula::{Metric, PlacedKernel, RadialKernel};
use crate::geometry::Polygons;
use crate::numeric::{interrupt, modulus};
use crate::quadrature::Approximation;
use crate::quadrature::area::{Obstacle, Sampler};
use crate::quadrature::radial::{RadialProfile, RadialSweep, RingTable, TableDemand};
use crate::{Complex64, Formula, Result};

/// With an error above this share of the value, the route has nothing to offer, and another says what is wrong.
const USEFUL: f64 = 1e-3;

pub(super) fn attempt(task: &Task, formula: &Formula) -> Result<Option<Candidate>> {
    let radial = match task.cubature.kernel.map(|kernel| kernel.weight_formula()) {
        None => formula.radial(),
        Some(weight) => weight.and_then(|weight| formula.times(&weight).radial()),
    };
    let Some(radial) = radial else { return Ok(None) };
    let outline = CheckedBoundary::new(task)?;
    let placed = |kernel: &RadialKernel| kernel.at(&[], outline.corner());
    let terms = match placed(&radial.whole) {
        Some(whole) => Some(vec![(&radial.whole, whole)]),
        None => radial.terms.iter().map(|term| Some((term, placed(term)?))).collect(),
    };
    let cap = task.cubature.max_evaluations.unwrap_or(usize::MAX);
    let integral = |(kernel, placed): &(&RadialKernel, PlacedKernel)| {
        outline.integral(placed.metric, RadialProfile::Formula(&kernel.profile(placed)), cap)
    };
    let integrals: Option<Vec<_>> = terms.and_then(|terms| terms.iter().map(integral).collect());
    interrupt::check()?;
    Ok(integrals
        .and_then(|all| all.into_iter().reduce(Approximation::plus))
        .and_then(|sum| candidate(task, sum)))
}

/// The same for a `profile` that is sampled at distances from a `center`, at no more points than the `cap`.
pub(super) fn of_sampled(
    task: &Task,
    center: Complex64,
    profile: Sampler,
    cap: usize,
) -> Result<Option<Candidate>> {
    if task.cubature.kernel.is_some() {
        return Ok(None);
    }
    let integral = CheckedBoundary::new(task)?.integral(
        Metric::about(center),
        RadialProfile::Sampled(profile),
        cap,
    );
    Ok(integral.and_then(|integral| candidate(task, integral)))
}

fn candidate(task: &Task, approximation: Approximation) -> Option<Candidate> {
    let is_useful = task.tolerance.is_met(&approximation)
        || approximation.error <= USEFUL * modulus(approximation.value);
    (is_useful && approximation.value.is_finite()).then_some(Candidate {
        approximation,
        route: Route::Radial,
        obstacle: Obstacle::Rounding,
        worst: None,
    })
}

/// A boundary that has passed its checks. Polygons need no region for that.
struct CheckedBoundary<'a> {
    task: &'a Task<'a>,
    polygons: Option<Polygons<'a>>,
}

impl<'a> CheckedBoundary<'a> {
    fn new(task: &'a Task) -> Result<Self> {
        let polygons = Polygons::new(&task.loops);
        if polygons.is_none() {
            task.region()?;
        }
        Ok(Self { task, polygons })
    }

    fn corner(&self) -> Complex64 {
        let first = &self.task.loops[0];
        first.corners().map_or_else(|| first.pieces()[0].point(0.0), |corners| corners[0])
    }

    fn integral(
        &self,
        metric: Metric,
        profile: RadialProfile,
        cap: usize,
    ) -> Option<Approximation> {
        let sweep = match &self.polygons {
            Some(polygons) => RadialSweep::of_polygons(metric, polygons.oriented()),
            None => RadialSweep::of_region(metric, self.task.region().ok()?, &self.task.loops),
        }?;
        let demand = TableDemand::of([&sweep].into_iter(), &profile, cap)?;
        Some(sweep.integral(&RingTable::new(profile, demand).ok()?))
    }
}
