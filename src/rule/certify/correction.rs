//! The function q, which takes from W − r all that is analytic in the domain.
//!
//! On the boundary W = H + G, with H analytic outside and G inside. A rule's r approximates H, so q is a
//! fit to G, and it need only be a little better than r is. Nothing here has to be exact.

use super::rational::Rational;
use crate::fit::{Expansion, Problem, Settings, check_size};
use crate::geometry::{Region, Side};
use crate::numeric::{EPS, ZERO, modulus};
use crate::quadrature::{BoundaryTransform, Panels};
use crate::{Complex64, Formula, Method, Result};

/// The error of q, as a share of r's.
const SHARE: f64 = 0.3;
/// The range of q's tolerance. A fit is cheap up to the loosest.
const TIGHTEST: f64 = 16.0 * EPS;
const LOOSEST: f64 = 1e-3;
/// The error of the transform H, relative to W.
const TRANSFORM_ERROR: f64 = 1e-14;
/// The longest panel on which r's error is sampled.
const LONGEST_PANEL: f64 = 0.25;
/// A limit on the fit's samples times degree squared. Past it the bound is looser, and still holds.
const WORK: f64 = 3e10;

pub(super) struct Correction {
    /// Its outer part is q, in local units.
    pub expansion: Expansion,
    /// About the mean of |W − r − q|.
    pub accuracy: f64,
}

/// Fits q for the `data` W, which is `singular` at some world points, and the `rule` r.
pub(super) fn fit(
    region: &Region,
    data: &Formula,
    singular: &[Complex64],
    rule: &Rational,
) -> Result<Correction> {
    let frame = region.frame;
    // W is bounded, so one point at which its formula fails does not matter.
    let data = |u: Complex64| {
        Some(data.evaluate(u * frame.scale)).filter(|w| w.is_finite()).unwrap_or(ZERO)
    };
    let mut panels = Panels::new(region);
    let size = panels.resolve(region.rounding, &|node| data(node.z))?.size;
    let transform = BoundaryTransform::new(&panels, &data, TRANSFORM_ERROR * size);

    let error = mean_error(&panels, &transform, rule);
    let tolerance = (SHARE * error / size).clamp(TIGHTEST, LOOSEST);
    let settings = Settings { method: Method::Lean, tolerance, work: WORK, ..Settings::default() };
    let singular: Vec<_> = singular.iter().map(|&z| frame.local(z)).collect();
    let inner_part = |u| data(u) - transform.at(u);
    let problem = Problem::lean(region, Side::Outside, [(inner_part, size)], &singular, settings);
    check_size(Method::Lean, 0, problem.samples())?;
    let fit = problem.adapt()?.swap_remove(0);
    Ok(Correction { accuracy: error + fit.residual + TIGHTEST * size, expansion: fit.expansion })
}

/// The mean of |H − r| along the boundary, roughly.
fn mean_error(panels: &Panels, transform: &BoundaryTransform, rule: &Rational) -> f64 {
    let region = panels.region;
    let mut panels = panels.clone();
    panels.limit_length(LONGEST_PANEL);
    let nodes = panels.list.iter().flat_map(|panel| panel.nodes(region).into_iter().step_by(3));
    let mut integral = 0.0;
    let mut length = 0.0;
    for node in nodes {
        if let Some(r) = rule.enclose((node.z * region.frame.scale).into()) {
            integral += modulus(transform.at(node.z) - r.middle()) * modulus(node.dz);
            length += modulus(node.dz);
        }
    }
    if length > 0.0 { integral / length } else { 0.0 }
}
