//! The quadrature domain ζ + aζ², whose double node appears as a confluent pair.

use super::Lab;
use super::settings::{Degrees, List, TestFunction};
use super::sweep::{Proof, References, Summary, TriedRule, outline, scaled_error};
use crate::domains::Limacon;
use crate::kernels::Area;
use crate::numeric::largest;
use crate::report::plot::Series;
use crate::{Complex64, Cubature, Method, Result, Rule};
use serde::{Deserialize, Serialize};
use std::f64::consts::{PI, TAU};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Settings {
    a: f64,
    degrees: Degrees,
    samples: usize,
    polynomial_degree: usize,
    integrands: List<TestFunction>,
    shown_degree: usize,
    late_degree: usize,
    persistent_from: usize,
}

#[derive(Serialize)]
pub(super) struct Findings {
    identity: f64,
    error: f64,
    nodes: usize,
    paper: Summary,
    fast: Summary,
    proof: Proof,
    distance: f64,
    separation: Option<f64>,
    cancellation: Option<f64>,
    lambda: f64,
    moment0: f64,
    moment1: f64,
    moments: f64,
    first_distance: f64,
    widest_distance: f64,
    lapses: usize,
    late_error: f64,
    late_moment_error: f64,
    refitted_error: f64,
    refitted_weights: Option<f64>,
    outline: Series,
    node_points: Series,
    origin: Series,
    errors: Series,
    refitted_errors: Series,
}

pub(super) fn run(settings: &Settings, lab: &Lab) -> Result<Findings> {
    let limacon = Limacon::new(settings.a)?;
    let area = lab.kernel(Area);
    let integrals = References::on_boundary(&limacon, &*area, &settings.integrands);
    let cubature = Cubature::on(&limacon)
        .kernel(&*area)
        .samples(settings.samples)
        .polynomial_degree(settings.polynomial_degree);
    let paper = integrals.try_rules(cubature.method(Method::Paper).sweep(&settings.degrees)?);
    let fast = integrals.try_rules(cubature.method(Method::Fast).sweep(&settings.degrees)?);

    // The exact rule: π(1 + 2a²)·f(0) + πa·f′(0).
    let origin = Complex64::ZERO;
    let exact = [PI * (1.0 + 2.0 * settings.a.powi(2)), PI * settings.a];
    let by_identity = |f: &TestFunction| exact[0] * f.at(origin) + exact[1] * derivative(f, origin);
    let from_exact = |found: [Complex64; 2]| largest([0, 1].map(|j| (found[j] - exact[j]).norm()));

    // The pair that stands for it. About the origin, its moments are the exact coefficients.
    let shown = paper.at_degree(settings.shown_degree)?;
    let pair = NodePair::heaviest(&shown.rule)?;
    let moments = [0, 1].map(|j| pair.moment(j, origin));
    let cluster = shown.rule.clusters().first();

    // Once formed, the two heaviest nodes should be a confluent cluster at every degree.
    let later =
        || paper.trials.iter().filter(|trial| trial.rule.degree() >= settings.persistent_from);
    let is_confluent = |TriedRule { rule, .. }: &TriedRule| {
        let is_cluster =
            |pair: NodePair| rule.clusters().iter().any(|cluster| cluster.members == pair.members);
        NodePair::heaviest(rule).is_ok_and(is_cluster)
    };
    let distance = |trial: &TriedRule| {
        NodePair::heaviest(&trial.rule).map_or(f64::NAN, |pair| pair.distance())
    };

    // Two cures for the cancellation. The paper's puts μ₀·f(z_C) + μ₁·f′(z_C) in the pair's place.
    let late = paper.at_degree(settings.late_degree)?;
    let late_pair = NodePair::heaviest(&late.rule)?;
    let f = &settings.integrands[0];
    let center = late_pair.center();
    let others = (0..late.nodes()).filter(|k| !late_pair.members.contains(k));
    let by_moments = late_pair.moment(0, center) * f.at(center)
        + late_pair.moment(1, center) * derivative(f, center)
        + others.map(|k| late.rule.weights()[k] * f.at(late.rule.nodes()[k])).sum::<Complex64>();

    // Ours fits again with a double pole.
    let with_double_pole = cubature.method(Method::Paper).confluent(true);
    let merged = integrals.try_rules(with_double_pole.sweep(&settings.degrees)?);
    let refitted = merged.at_degree(settings.late_degree)?;
    let double_node = refitted.rule.derivatives().first();
    let refitted_weights =
        double_node.map(|term| [refitted.rule.weights()[term.node], term.weight]);

    Ok(Findings {
        identity: integrals.mismatch(settings.integrands.iter().map(by_identity)),
        error: shown.error(),
        nodes: shown.nodes(),
        paper: paper.summary(),
        fast: fast.summary(),
        proof: Proof::of(shown, &cubature)?,
        distance: pair.distance(),
        separation: cluster.map(|cluster| cluster.separation),
        cancellation: cluster.map(|cluster| cluster.cancellation),
        lambda: shown.rule.lambda(),
        moment0: moments[0].re,
        moment1: moments[1].re,
        moments: from_exact(moments),
        first_distance: distance(&paper.trials[0]),
        widest_distance: largest(later().map(distance)),
        lapses: later().filter(|trial| !is_confluent(trial)).count(),
        late_error: late.errors[0],
        late_moment_error: scaled_error(by_moments, integrals.references[0]),
        refitted_error: refitted.errors[0],
        refitted_weights: refitted_weights.map(from_exact),
        outline: outline(&limacon)?,
        node_points: Series::points(shown.rule.nodes()),
        origin: Series::points(&[origin]),
        errors: paper.by_degree(|trial| trial.errors[0]),
        refitted_errors: merged.by_degree(|trial| trial.errors[0]),
    })
}

/// Two nodes of a rule, with their indices and weights.
struct NodePair {
    members: [usize; 2],
    nodes: [Complex64; 2],
    weights: [Complex64; 2],
}

impl NodePair {
    fn heaviest(rule: &Rule) -> Result<Self> {
        let mut order: Vec<usize> = (0..rule.nodes().len()).collect();
        order.sort_by(|&j, &k| rule.weights()[k].norm().total_cmp(&rule.weights()[j].norm()));
        let [j, k, ..] = order[..] else {
            let degree = rule.degree();
            return Err(error!(
                Invalid,
                "the rule of degree {degree} has no two nodes; choose another"
            ));
        };
        let members = [j.min(k), j.max(k)];
        let nodes = members.map(|k| rule.nodes()[k]);
        Ok(Self { members, nodes, weights: members.map(|k| rule.weights()[k]) })
    }

    fn distance(&self) -> f64 {
        (self.nodes[0] - self.nodes[1]).norm()
    }

    /// z_C = Σ|λₖ|zₖ ÷ Σ|λₖ|.
    fn center(&self) -> Complex64 {
        let [p, q] = self.weights.map(Complex64::norm);
        (p * self.nodes[0] + q * self.nodes[1]) / (p + q)
    }

    /// μⱼ = Σ λₖ(zₖ − about)ʲ.
    fn moment(&self, j: u32, about: Complex64) -> Complex64 {
        (0..2).map(|k| self.weights[k] * (self.nodes[k] - about).powu(j)).sum()
    }
}

/// f′(z) by Cauchy's formula, on a circle that lies in the domain.
fn derivative(f: &TestFunction, z: Complex64) -> Complex64 {
    const POINTS: u32 = 64;
    const RADIUS: f64 = 0.5;
    let step = |k| Complex64::from_polar(RADIUS, TAU * f64::from(k) / f64::from(POINTS));
    (0..POINTS).map(|k| f.at(z + step(k)) / step(k)).sum::<Complex64>() / f64::from(POINTS)
}
