//! The disk: the fit finds the mean value property.

use super::Lab;
use super::settings::{Degrees, List, TestFunction};
use super::sweep::{Proof, References, Summary, scaled_error};
use crate::domains::Disk;
use crate::kernels::Area;
use crate::numeric::largest;
use crate::{Complex64, Cubature, Method, Result};
use serde::{Deserialize, Serialize};
use std::f64::consts::PI;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Settings {
    degrees: Degrees,
    samples: usize,
    polynomial_degree: usize,
    integrands: List<TestFunction>,
    /// The second disk.
    center: Complex64,
    radius: f64,
}

#[derive(Serialize)]
pub(super) struct Findings {
    /// The worse of the two disks.
    error: f64,
    nodes: usize,
    #[serde(flatten)]
    unit: OnDisk,
    shifted: OnDisk,
}

#[derive(Serialize)]
struct OnDisk {
    paper: Summary,
    fast: Summary,
    proof: Proof,
    /// How far the sum of the weights is from πR², or their centre of mass from the centre.
    mean_value: f64,
}

pub(super) fn run(settings: &Settings, lab: &Lab) -> Result<Findings> {
    let unit = on_disk(Complex64::ZERO, 1.0, settings, lab)?;
    let shifted = on_disk(settings.center, settings.radius, settings, lab)?;
    Ok(Findings {
        error: largest([unit.paper.error, shifted.paper.error]),
        nodes: unit.paper.nodes.max(shifted.paper.nodes),
        unit,
        shifted,
    })
}

fn on_disk(center: Complex64, radius: f64, settings: &Settings, lab: &Lab) -> Result<OnDisk> {
    let disk = Disk::new(center, radius)?;
    let area = lab.kernel(Area);
    let integrals = References::on_boundary(&disk, &*area, &settings.integrands);
    let cubature = Cubature::on(&disk)
        .kernel(&*area)
        .samples(settings.samples)
        .polynomial_degree(settings.polynomial_degree);
    let paper = integrals.try_rules(cubature.method(Method::Paper).sweep(&settings.degrees)?);
    let fast = integrals.try_rules(cubature.method(Method::Fast).sweep(&settings.degrees)?);

    // The exact rule is πR²·f(centre).
    let rule = &paper.best().rule;
    let weight = rule.integrate(|_| Complex64::ONE);
    let node = rule.integrate(|z| z) / weight;
    let mismatches = [scaled_error(weight, PI * radius * radius), scaled_error(node, center)];
    Ok(OnDisk {
        mean_value: largest(mismatches),
        paper: paper.summary(),
        fast: fast.summary(),
        proof: Proof::of(paper.best(), &cubature)?,
    })
}
