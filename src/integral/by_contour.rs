//! The route for an analytic integrand f: (1/2i)∮ f·W dz, which is ∬ f·w dA by the Cauchy–Green identity.
//!
//! It also takes the real part, the imaginary part and the conjugate of such a function. It declines a factor
//! in x and y, which would have to be expanded in z and z̄ and would lose its digits on a slender shape.

use super::answer::{Candidate, Route};
use super::task::Task;
use crate::formula::{Program, Smoothness, Term};
use crate::geometry::Region;
use crate::kernel::{self, boundary_data, boundary_panels, has_real_weight};
use crate::numeric::{EPS, ZERO, modulus};
use crate::quadrature::area::Obstacle;
use crate::quadrature::survey::Detector;
use crate::quadrature::{Analytic, Approximation, BoundaryPanel, Node, ORDER, Panels};
use crate::{Antiderivative, Complex64, ErrorKind, Formula, Result};

/// The error of a contour integral, in units of the mean rounding error of what it sums.
const NOISE_FACTOR: f64 = 4.0;
/// Panels on which the rounding of the formula itself is measured.
const NOISE_PANELS: usize = 32;

pub(super) fn attempt(task: &Task, formula: &Formula) -> Result<Option<Candidate>> {
    let region = task.region()?;
    let Some(terms) = split(formula, region)? else { return Ok(None) };
    for factor in terms.iter().filter_map(|term| term.factor.as_ref()) {
        refuse_poles(region, factor)?;
    }
    let given = task.cubature.weight();
    let is_taken = |term: &Term| {
        term.weight.degree() == 0 && (!term.conjugated || has_real_weight(region, given))
    };
    // Computing W for a smooth weight is far more work than the area route.
    let is_costly = given.needs_domain() && given.singular_points().is_empty();
    if is_costly || !terms.iter().all(is_taken) {
        return Ok(None);
    }
    if let Some(given) = task.cubature.kernel {
        kernel::check(region, given)?;
    }
    // What fails from here on is left to the area route, which needs neither W nor these panels.
    let approximation = given.for_domain(&task.loops).and_then(|computed| {
        integral(region, computed.as_deref().unwrap_or(given), formula, &terms)
    });
    let candidate = |approximation| Candidate {
        approximation,
        route: Route::Contour,
        obstacle: Obstacle::Rounding,
        worst: None,
    };
    Ok(approximation.ok().map(candidate))
}

/// The formula as a sum of polynomials times analytic functions, if it is one.
pub(super) fn split(formula: &Formula, region: &Region) -> Result<Option<Vec<Term>>> {
    match formula.terms(region.frame, false) {
        Err(cause) if matches!(cause.kind(), ErrorKind::NotAnalytic | ErrorKind::Limit) => Ok(None),
        terms => terms.map(Some),
    }
}

/// Refuses a `factor` with a pole or a cut in the region, which is likely a mistake.
fn refuse_poles(region: &Region, factor: &Program) -> Result<()> {
    let nonlinearities = factor.simplified().nonlinearities();
    let may_be_singular =
        |detector: &Detector| detector.smoothness(region.extent()) == Smoothness::Singular;
    if !Detector::all(&nonlinearities, region).iter().any(may_be_singular) {
        return Ok(());
    }
    match Analytic::test(region, &|z| factor.at(z)) {
        Err(cause) if cause.kind() == ErrorKind::NotAnalytic => {
            Err(cause.within("the integrand is refused"))
        }
        _ => Ok(()),
    }
}

/// The sum of the `terms` of a `formula`, whose polynomials are constants.
fn integral(
    region: &Region,
    kernel: &dyn Antiderivative,
    formula: &Formula,
    terms: &[Term],
) -> Result<Approximation> {
    let frame = region.frame;
    let data = boundary_data(region, kernel);
    let (mut panels, _) = boundary_panels(region, kernel)?;
    panels.split_at_features(formula)?;
    let (mut value, mut noise) = (ZERO, 0.0);
    for term in terms {
        let factor = term.factor.as_ref().map_or_else(Program::one, Program::simplified);
        let integrand = |node: &Node| factor.at(frame.world(node.z)) * data(node.z);
        let profile = panels.resolve(region.point_rounding(), &integrand)?;
        let coefficient = term.weight.at(ZERO);
        value +=
            coefficient * if term.conjugated { profile.integral.conj() } else { profile.integral };
        noise += modulus(coefficient) * (profile.mean_noise + EPS * profile.mean) * region.length;
    }
    let error = NOISE_FACTOR * noise
        + unseen_error(&panels, &formula.simplified(), &data, kernel.antiderivative_error());
    let (value, error) = (value * frame.scale, error * frame.scale / 2.0);
    Ok(Approximation {
        value,
        error,
        size: (modulus(value) - error).max(0.0),
        evaluations: panels.list.len() * ORDER,
    })
}

/// ∮ (δf·|W| + |f|·δW) |dz|, for errors that are smooth and so leave no trace in the panels' tails. δf is the
/// rounding of the formula as it was written, and δW is the `data_error`.
fn unseen_error(
    panels: &Panels,
    f: &Program,
    data: &impl Fn(Complex64) -> Complex64,
    data_error: f64,
) -> f64 {
    let region = panels.region;
    let on_group = |group: &[BoundaryPanel]| {
        let nodes = group[group.len() / 2].nodes(region);
        let (u, length) =
            (nodes[ORDER / 2].z, nodes.iter().map(|node| modulus(node.dz)).sum::<f64>());
        let z = region.frame.world(u);
        let error = f.rounding_at(z) * modulus(data(u)) + modulus(f.at(z)) * data_error;
        error * length * group.len() as f64
    };
    panels.list.chunks(panels.list.len().div_ceil(NOISE_PANELS)).map(on_group).sum()
}
