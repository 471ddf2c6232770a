//! The ellipse, against Gauss–Gegenbauer quadrature on its focal segment.

use super::Lab;
use super::settings::{Count, Degrees, TestFunction};
use super::sweep::{Proof, ROUNDING_LEVEL, References, Summary, outline};
use crate::domains::Ellipse;
use crate::kernels::Area;
use crate::numeric::largest;
use crate::quadrature::reference::gauss_gegenbauer;
use crate::report::plot::Series;
use crate::{Complex64, Cubature, Method, Result};
use serde::{Deserialize, Serialize};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Settings {
    semiaxes: [f64; 2],
    degrees: Degrees,
    samples: usize,
    polynomial_degree: usize,
    integrands: [TestFunction; 1],
    exact: [f64; 1],
    shown_nodes: usize,
    gauss_points: Count<1000>,
}

#[derive(Serialize)]
pub(super) struct Findings {
    reference: f64,
    error: f64,
    nodes: usize,
    paper: Summary,
    fast: Summary,
    proof: Proof,
    focal_identity: f64,
    gauss_nodes: Option<f64>,
    shown_nodes: usize,
    off_segment: f64,
    short_of_foci: f64,
    outline: Series,
    node_points: Series,
    gauss_points: Series,
    foci: Series,
    errors: Series,
    gauss_errors: Series,
}

pub(super) fn run(settings: &Settings, lab: &Lab) -> Result<Findings> {
    let [a, b] = settings.semiaxes;
    let ellipse = Ellipse::new(a, b)?;
    let area = lab.kernel(Area);
    let integrals = References::on_boundary(&ellipse, &*area, &settings.integrands);
    let cubature = Cubature::on(&ellipse)
        .kernel(&*area)
        .samples(settings.samples)
        .polynomial_degree(settings.polynomial_degree);
    let paper = integrals.try_rules(cubature.method(Method::Paper).sweep(&settings.degrees)?);
    let fast = integrals.try_rules(cubature.method(Method::Fast).sweep(&settings.degrees)?);

    // The classical rule discretises the identity on the focal segment, so its limit tests that.
    let gauss: Vec<_> = (1..=settings.gauss_points.get())
        .map(|n| integrals.try_classical(&gauss_gegenbauer(a, b, n)))
        .collect();
    let focal_identity = gauss[gauss.len() - 1].1;
    let gauss_nodes = gauss.iter().find(|&&(_, error)| error < ROUNDING_LEVEL).map(|&(n, _)| n);

    // The nodes should lie along the segment from −c to c, and reach to both its ends.
    let c = (a * a - b * b).sqrt();
    let foci = [Complex64::from(-c), Complex64::from(c)];
    let shown = paper.first(|trial| trial.nodes() >= settings.shown_nodes);
    let nodes = shown.rule.nodes();
    let off_segment = largest(nodes.iter().map(|z| (z - z.re.max(-c).min(c)).norm()));
    let nearest =
        |focus: Complex64| nodes.iter().map(|z| (z - focus).norm()).fold(f64::NAN, f64::min);

    let gauss_points = gauss_gegenbauer(a, b, nodes.len()).into_iter().map(|(z, _)| (z.re, z.im));
    Ok(Findings {
        reference: integrals.mismatch(settings.exact),
        error: paper.last().error(),
        nodes: paper.last().nodes(),
        paper: paper.summary(),
        fast: fast.summary(),
        proof: Proof::of(paper.last(), &cubature)?,
        focal_identity,
        gauss_nodes,
        shown_nodes: nodes.len(),
        off_segment,
        short_of_foci: largest(foci.map(nearest)),
        outline: outline(&ellipse)?,
        node_points: Series::points(nodes),
        gauss_points: Series::curve(gauss_points),
        foci: Series::points(&foci),
        errors: Series::curve(paper.by_nodes(0)),
        gauss_errors: Series::curve(gauss),
    })
}
