//! Perturbed ellipses, on which the focal-segment rule stalls.

use super::Lab;
use super::settings::{Count, Degrees, TestFunction};
use super::sweep::{References, Summary};
use crate::domains::PerturbedEllipse;
use crate::kernels::Area;
use crate::numeric::largest;
use crate::quadrature::reference::gauss_gegenbauer;
use crate::report::plot::Series;
use crate::{Cubature, Method, Result};
use serde::{Deserialize, Serialize};

/// Those of the ellipse under [`PerturbedEllipse`].
const SEMIAXES: [f64; 2] = [1.0, 0.6];

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Settings {
    degrees: Degrees,
    samples: usize,
    polynomial_degree: usize,
    integrands: [TestFunction; 1],
    gauss_points: Count<1000>,
    large: Perturbation,
    small: Perturbation,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Perturbation {
    p: f64,
    exact: [f64; 1],
}

#[derive(Serialize)]
pub(super) struct Findings {
    large: Perturbed,
    small: Perturbed,
}

#[derive(Serialize)]
struct Perturbed {
    reference: f64,
    paper: Summary,
    fast: Summary,
    /// The error at which Gauss–Gegenbauer stalls, over p.
    floor: f64,
    level: Series,
    errors: Series,
    gauss_errors: Series,
}

pub(super) fn run(settings: &Settings, lab: &Lab) -> Result<Findings> {
    Ok(Findings {
        large: perturbed(&settings.large, settings, lab)?,
        small: perturbed(&settings.small, settings, lab)?,
    })
}

fn perturbed(case: &Perturbation, settings: &Settings, lab: &Lab) -> Result<Perturbed> {
    // The fit sees the true boundary.
    let domain = PerturbedEllipse::new(case.p)?;
    let area = lab.kernel(Area);
    let integrals = References::on_boundary(&domain, &*area, &settings.integrands);
    let cubature = Cubature::on(&domain)
        .kernel(&*area)
        .samples(settings.samples)
        .polynomial_degree(settings.polynomial_degree);
    let paper = integrals.try_rules(cubature.method(Method::Paper).sweep(&settings.degrees)?);
    let fast = integrals.try_rules(cubature.method(Method::Fast).sweep(&settings.degrees)?);

    // The classical rule knows only the ellipse.
    let [a, b] = SEMIAXES;
    let gauss: Vec<_> = (1..=settings.gauss_points.get())
        .map(|n| integrals.try_classical(&gauss_gegenbauer(a, b, n)))
        .collect();
    let (most_points, stalled_at) = gauss[gauss.len() - 1];

    let most_nodes = largest(paper.by_nodes(0).map(|(n, _)| n)).max(most_points);
    Ok(Perturbed {
        reference: integrals.mismatch(case.exact),
        paper: paper.summary(),
        fast: fast.summary(),
        floor: stalled_at / case.p,
        level: Series::curve([(0.0, case.p), (most_nodes, case.p)]),
        errors: Series::curve(paper.by_nodes(0)),
        gauss_errors: Series::curve(gauss),
    })
}
