//! From a region and its weights to the problem that is fitted, and from the fits to rules.

use super::Cubature;
use super::result::{Provenance, Rule};
use crate::aaa::Method;
use crate::fit::{Fit, Problem, Schedule, Settings, check_size, cost};
use crate::geometry::{Offset, Region, Side};
use crate::kernel::{boundary_data, boundary_panels, has_real_weight};
use crate::quadrature::{BoundaryTransform, CauchyIntegral, Panels, Profile};
use crate::{Antiderivative, Complex64, ErrorKind, Result};
use rayon::prelude::*;
use std::sync::Arc;

/// The share of the tolerance that computing a lean rule's data may take.
const DATA_ERROR: f64 = 0.01;
/// A fixed degree gets no refinement, so it starts with this many samples for each support point.
const SAMPLES_PER_DEGREE: usize = 5;
/// The most weights times first samples. With their validation points, they take 400 MB.
const MAX_VALUES: usize = 5_000_000;

/// The boundary data W of one weight, with panels that resolve it.
struct ResolvedData<'a> {
    kernel: &'a dyn Antiderivative,
    values: Box<dyn Fn(Complex64) -> Complex64 + Send + Sync + 'a>,
    panels: Panels<'a>,
    profile: Profile,
    /// The local points near which it needs fine samples.
    singular: Vec<Complex64>,
}

impl<'a> ResolvedData<'a> {
    fn new(region: &'a Region, kernel: &'a dyn Antiderivative) -> Result<Self> {
        let values = Box::new(boundary_data(region, kernel));
        let (mut panels, mut singular) = boundary_panels(region, kernel)?;
        let profile = panels.resolve(region.rounding, &|node| values(node.z)).map_err(|cause| {
            error!(Invalid, "the kernel's antiderivative cannot be used: {cause}").explaining(cause)
        })?;
        singular.extend(kernel.singular_points().into_iter().map(|z| region.frame.local(z)));
        Ok(Self { kernel, values, panels, profile, singular })
    }
}

/// What `work` makes of each of the `weights`. An error names one of several by its number.
pub(super) fn for_each<'w, W: Sync, T: Send>(
    weights: &'w [W],
    work: impl Fn(&'w W) -> Result<T> + Sync + Send,
) -> Result<Vec<T>> {
    let named = |(result, number): (Result<T>, usize)| match weights.len() {
        1 => result,
        _ => result.map_err(|cause| cause.within(format_args!("weight {number}"))),
    };
    weights.par_iter().map(work).collect::<Vec<_>>().into_iter().zip(1..).map(named).collect()
}

impl<'a> Cubature<'a> {
    /// For each degree of a `schedule`, a rule for each of the `kernels`, all on the same nodes.
    /// If no method was chosen, the lean one takes over where the fast one is past a limit.
    pub(super) fn rules_for(
        &self,
        kernels: &[&dyn Antiderivative],
        region: &Arc<Region>,
        schedule: Schedule,
    ) -> Result<Vec<Vec<Rule>>> {
        let Settings { method, samples, confluent, .. } = self.settings;
        let needs_fast = schedule.top().is_some() || samples.is_some() || confluent;
        let may_turn_lean = !self.is_method_chosen && method == Method::Fast && !needs_fast;
        match self.rules_by_its_method(kernels, region, schedule) {
            Err(refusal) if may_turn_lean && refusal.kind() == ErrorKind::Limit => {
                self.method(Method::Lean).rules_by_its_method(kernels, region, schedule)
            }
            outcome => outcome,
        }
    }

    fn rules_by_its_method(
        &self,
        kernels: &[&dyn Antiderivative],
        region: &Arc<Region>,
        schedule: Schedule,
    ) -> Result<Vec<Vec<Rule>>> {
        let computed = for_each(kernels, |kernel| kernel.for_domain(self.boundary))?;
        let kernels: Vec<_> = computed
            .iter()
            .zip(kernels)
            .map(|(computed, &given)| computed.as_deref().unwrap_or(given))
            .collect();
        let margin = self.margin.filter(|&margin| margin > 0.0);
        let settings = self.settings_for(schedule);
        if margin.is_none() && (schedule.top().is_none() || settings.samples.is_none()) {
            cost::check_shape(region, settings.method, settings.tolerance)?;
        }
        let data = for_each(&kernels, |&kernel| ResolvedData::new(region, kernel))?;

        let (fits, contour) = match margin {
            Some(margin) => {
                let offset = Offset::new(region, margin / region.frame.scale)?;
                let integrals = for_each(&data, |one| {
                    Ok(CauchyIntegral::new(&one.panels, &|node| (one.values)(node.z)))
                })?;
                let sized = integrals.iter().zip(data.iter().map(|one| one.profile.size));
                let fits = self.solve(
                    Problem::exterior(&offset, sized, region.rounding, settings),
                    schedule,
                )?;
                (fits, Arc::new(offset.region))
            }
            None => (self.fits_on_boundary(region, &data, settings, schedule)?, region.clone()),
        };
        let provenances = for_each(&data, |one| {
            Ok(Provenance {
                region,
                contour: &contour,
                settings: &settings,
                margin,
                mass: one.profile.integral * region.frame.scale,
                mass_noise: one.profile.mean_noise,
                real_weight: has_real_weight(region, one.kernel),
            })
        })?;
        let rules = |fits: Vec<Fit>| {
            fits.into_iter()
                .zip(&provenances)
                .map(|(fit, provenance)| Rule::new(fit, provenance))
                .collect()
        };
        fits.into_iter().map(rules).collect()
    }

    fn fits_on_boundary(
        &self,
        region: &Region,
        data: &[ResolvedData],
        settings: Settings,
        schedule: Schedule,
    ) -> Result<Vec<Vec<Fit>>> {
        let singular: Vec<_> = data.iter().flat_map(|one| &one.singular).copied().collect();
        if settings.method != Method::Lean {
            let values = data.iter().map(|one| move |_, z| (one.values)(z));
            return self.solve(Problem::on_boundary(region, values, &singular, settings), schedule);
        }
        let transforms = for_each(data, |one| {
            Ok(BoundaryTransform::new(
                &one.panels,
                &*one.values,
                DATA_ERROR * settings.tolerance * one.profile.size,
            ))
        })?;
        let parts = transforms
            .iter()
            .zip(data)
            .map(|(transform, one)| (move |z| transform.at(z), one.profile.size));
        self.solve(Problem::lean(region, Side::Inside, parts, &singular, settings), schedule)
    }

    /// The settings of a fit that follows a `schedule`.
    fn settings_for(&self, schedule: Schedule) -> Settings<'a> {
        let mut settings = self.settings;
        if let Some(top) = schedule.top()
            && settings.samples.is_none()
            && settings.method != Method::Paper
        {
            settings.least_samples = SAMPLES_PER_DEGREE * (top + 1) + settings.polynomial_degree;
        }
        settings
    }

    /// The fits of a `schedule`, if they are within the limits.
    fn solve(&self, problem: Problem, schedule: Schedule) -> Result<Vec<Vec<Fit>>> {
        let top = schedule.top().unwrap_or(0);
        let samples = problem.samples();
        check_size(self.settings.method, top, samples)?;
        ensure!(
            problem.data() * samples <= MAX_VALUES,
            Limit,
            "{} weights times {samples} samples is past the limit of {MAX_VALUES}; use fewer weights, or a margin",
            problem.data()
        );
        let unknowns = top + self.settings.polynomial_degree + 1;
        ensure!(
            unknowns <= samples,
            Invalid,
            "this degree needs at least {unknowns} samples, and there are {samples}; use more samples or a lower degree"
        );
        problem.solve(schedule)
    }
}
