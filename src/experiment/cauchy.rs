//! The Cauchy kernel, and the identity C = −2·∂Φ/∂z₀.

use super::Outcome;
use super::example::{Example, scaled_error};
use super::potential::Target;
use crate::number::{I, ONE, ZERO};
use crate::plugin::Registry;
use crate::{Cubature, Result, kernels};
use serde::Deserialize;

#[derive(Deserialize)]
pub(super) struct Settings {
    #[serde(flatten)]
    example: Example,
    targets: Vec<Target>,
    step: f64,
    tolerance: f64,
}

pub(super) fn run(settings: &Settings, registry: &Registry) -> Result<Outcome> {
    let mut outcome = Outcome::default();
    for target in &settings.targets {
        let (study, name) = (target.study(&settings.example, "cauchy", registry)?, &target.name);
        let sweep = study.sweep_both(&format!("{name}_"), &mut outcome)?;
        outcome.value(format!("{name}_reference"), scaled_error(study.references[0], target.exact));

        let f = |z| study.integrands[0].evaluate(z);
        let mut slope = ZERO;
        for direction in [ONE, I, -ONE, -I] {
            let kernel = kernels::Log::at(target.at + direction * settings.step);
            slope += Cubature::on(&*study.domain)
                .kernel(&kernel)
                .tolerance(settings.tolerance)
                .fit()?
                .integrate(f)
                / (direction * 4.0 * settings.step);
        }
        outcome.value(
            format!("{name}_gradient"),
            scaled_error(slope * -2.0, sweep.best().0.integrate(f)),
        );
    }
    Ok(outcome)
}
