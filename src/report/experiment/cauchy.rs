//! The Cauchy kernel, and the identity C = −2·∂Φ/∂z₀.

use super::Lab;
use super::settings::{Degrees, Target, TestFunction};
use super::sweep::{References, Summary, scaled_error};
use crate::domains::Starfish;
use crate::kernels::{Cauchy, Log};
use crate::{Complex64, Cubature, Method, Result};
use serde::{Deserialize, Serialize};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Settings {
    amplitude: f64,
    arms: u32,
    degrees: Degrees,
    samples: usize,
    polynomial_degree: usize,
    integrands: [TestFunction; 1],
    central: Target,
    outside: Target,
    step: f64,
    tolerance: f64,
}

#[derive(Serialize)]
pub(super) struct Findings {
    central: CauchyAtTarget,
    outside: CauchyAtTarget,
}

#[derive(Serialize)]
struct CauchyAtTarget {
    reference: f64,
    paper: Summary,
    fast: Summary,
    gradient: f64,
}

pub(super) fn run(settings: &Settings, lab: &Lab) -> Result<Findings> {
    Ok(Findings {
        central: at_target(&settings.central, settings, lab)?,
        outside: at_target(&settings.outside, settings, lab)?,
    })
}

fn at_target(target: &Target, settings: &Settings, lab: &Lab) -> Result<CauchyAtTarget> {
    // W = (z̄ − z̄₀)/(z − z₀).
    let starfish = Starfish::new(settings.amplitude, settings.arms)?;
    let cauchy = lab.kernel(Cauchy::at(target.at));
    let integrals = References::on_boundary(&starfish, &*cauchy, &settings.integrands);
    let cubature = Cubature::on(&starfish)
        .kernel(&*cauchy)
        .samples(settings.samples)
        .polynomial_degree(settings.polynomial_degree);
    let paper = integrals.try_rules(cubature.method(Method::Paper).sweep(&settings.degrees)?);
    let fast = integrals.try_rules(cubature.method(Method::Fast).sweep(&settings.degrees)?);

    // ∂Φ/∂z₀ = ½(∂Φ/∂x₀ − i·∂Φ/∂y₀), by central differences with a new rule at each point.
    let f = |z| settings.integrands[0].at(z);
    let potential = |at: Complex64| -> Result<Complex64> {
        let log = lab.kernel(Log::at(at));
        Ok(Cubature::on(&starfish).kernel(&*log).tolerance(settings.tolerance).fit()?.integrate(f))
    };
    let along = |direction: Complex64| -> Result<Complex64> {
        let step = direction * settings.step;
        Ok((potential(target.at + step)? - potential(target.at - step)?) / (2.0 * settings.step))
    };
    let derivative = (along(Complex64::ONE)? - Complex64::I * along(Complex64::I)?) / 2.0;

    Ok(CauchyAtTarget {
        reference: integrals.mismatch([target.exact]),
        paper: paper.summary(),
        fast: fast.summary(),
        gradient: scaled_error(-2.0 * derivative, paper.best().rule.integrate(f)),
    })
}
