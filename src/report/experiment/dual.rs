//! The dual reading on the ellipse: a rule approximates the Cauchy transform, and Proposition 2.2.

use super::Lab;
use super::settings::{Degrees, List, TestFunction};
use super::sweep::{TRAPEZOID, pieces, scaled_error};
use crate::domains::Ellipse;
use crate::kernels::Area;
use crate::numeric::largest;
use crate::quadrature::reference::{apply, trapezoidal};
use crate::{Complex64, Cubature, Method, Result};
use faer::linalg::solvers::Solve;
use faer::{Col, Mat};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::f64::consts::{PI, TAU};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Settings {
    semiaxes: [f64; 2],
    degrees: Degrees,
    samples: usize,
    polynomial_degree: usize,
    integrands: [TestFunction; 1],
    angles: List<f64>,
    scales: List<f64>,
    node_counts: List<usize>,
}

#[derive(Serialize)]
pub(super) struct Findings {
    points: usize,
    closed_form: f64,
    largest_error: f64,
    error_over_indicator: f64,
    /// The mismatch of I − Iₙ = π(rₙ − H). It is small for any nodes and weights, so it has no claim.
    identity: f64,
    /// For each number of nodes.
    zeros: BTreeMap<usize, usize>,
    spare_zeros: f64,
    proposition: f64,
}

pub(super) fn run(settings: &Settings, lab: &Lab) -> Result<Findings> {
    let [a, b] = settings.semiaxes;
    let ellipse = Ellipse::new(a, b)?;
    let area = lab.kernel(Area);
    let cubature = Cubature::on(&ellipse)
        .kernel(&*area)
        .samples(settings.samples)
        .polynomial_degree(settings.polynomial_degree);
    let rules = cubature.method(Method::Paper).sweep(&settings.degrees)?;

    // H in closed form, checked against its definition at points ξ = scale·z(angle) outside.
    let transform =
        |xi: Complex64| 2.0 * a * b / (xi + xi * (1.0 - (a * a - b * b) / (xi * xi)).sqrt());
    let contour = trapezoidal(&pieces(&ellipse), TRAPEZOID, |z| area.antiderivative(z));
    let by_contour = |xi: Complex64| apply(&contour, |z| (z - xi).inv());
    let on_ray = |u: &f64| {
        settings.scales.iter().map({
            let z = Complex64::new(a * u.cos(), b * u.sin());
            move |scale| scale * z
        })
    };
    let points: Vec<Complex64> = settings.angles.iter().flat_map(on_ray).collect();
    let worst = |of: &dyn Fn(Complex64) -> f64| largest(points.iter().map(|&xi| of(xi)));

    // The last rule's rₙ against H. Theorem 2.1 bounds the gap, as the error for f = 1/(z − ξ).
    let last = &rules[rules.len() - 1];
    let gap = |xi: Complex64| PI * (last.cauchy_transform(xi) - transform(xi));
    let error = |xi: Complex64| by_contour(xi) - last.integrate(|z| (z - xi).inv());

    // Proposition 2.2: q has its poles at n zeros of rₙ − H, and I(q) = −π Σ αⱼ·H(sⱼ).
    let f = |z| settings.integrands[0].at(z);
    let mut zeros = BTreeMap::new();
    let mut mismatches = vec![];
    for &n in settings.node_counts.iter() {
        let rule = rules.iter().find(|rule| rule.nodes().len() == n).ok_or_else(|| {
            error!(Invalid, "no rule of the sweep has {n} nodes; change `node_counts` or `degrees`")
        })?;
        let found = exterior_zeros(|xi| rule.cauchy_transform(xi) - transform(xi), [a, b]);
        let terms = residues(f, rule.nodes(), &found).into_iter().zip(&found);
        let of_interpolant: Complex64 = terms.map(|(alpha, &s)| -PI * alpha * transform(s)).sum();
        mismatches.push((of_interpolant - rule.integrate(f)).norm());
        zeros.insert(n, found.len());
    }

    Ok(Findings {
        points: points.len(),
        closed_form: worst(&|xi| scaled_error(-PI * transform(xi), by_contour(xi))),
        largest_error: worst(&|xi| gap(xi).norm()),
        error_over_indicator: worst(&|xi| {
            gap(xi).norm() / last.error_indicator(|z| (z - xi).inv())
        }),
        identity: worst(&|xi| (error(xi) - gap(xi)).norm()),
        spare_zeros: zeros
            .iter()
            .map(|(&n, &found)| found as f64 - n as f64)
            .fold(f64::NAN, f64::min),
        zeros,
        proposition: largest(mismatches),
    })
}

/// The αⱼ for which q = Σ αⱼ/(z − sⱼ) matches f at the n nodes, with the first n poles for the sⱼ.
/// There are none if the poles are too few.
fn residues(
    f: impl Fn(Complex64) -> Complex64,
    nodes: &[Complex64],
    poles: &[Complex64],
) -> Vec<Complex64> {
    let n = nodes.len();
    if poles.len() < n {
        return vec![];
    }
    let cauchy = Mat::from_fn(n, n, |k, j| (nodes[k] - poles[j]).inv());
    let values = Col::from_fn(n, |k| f(nodes[k]));
    cauchy.qr().solve(&values).iter().copied().collect()
}

/// The zeros of `function` outside the ellipse, nearest first, by Newton's method from rings of starts.
fn exterior_zeros(function: impl Fn(Complex64) -> Complex64, [a, b]: [f64; 2]) -> Vec<Complex64> {
    const RINGS: [f64; 6] = [1.02, 1.1, 1.3, 1.7, 2.5, 4.0];
    const STARTS: u32 = 96;
    const ITERATIONS: usize = 40;
    /// The relative step of the difference quotient, and the distance under which two zeros are one.
    const NEARBY: f64 = 1e-4;
    const SETTLED: f64 = 1e-7;
    /// Iterates that get farther than this many semiaxes are bound for the zero at infinity.
    const FARTHEST: f64 = 100.0;

    let level = |z: Complex64| (z.re / a).hypot(z.im / b);
    let step = |z: Complex64| {
        let h = NEARBY * z;
        function(z) * 2.0 * h / (function(z + h) - function(z - h))
    };
    let mut zeros: Vec<Complex64> = vec![];
    for ring in RINGS {
        for k in 0..STARTS {
            let (sin, cos) = (TAU * f64::from(k) / f64::from(STARTS)).sin_cos();
            let start = ring * Complex64::new(a * cos, b * sin);
            let zero = (0..ITERATIONS).fold(start, |z, _| z - step(z));
            let is_new = zeros.iter().all(|known| (known - zero).norm() > NEARBY);
            if is_new && (1.0..FARTHEST).contains(&level(zero)) && step(zero).norm() < SETTLED {
                zeros.push(zero);
            }
        }
    }
    zeros.sort_by(|&p, &q| level(p).total_cmp(&level(q)));
    zeros
}
