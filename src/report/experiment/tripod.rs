//! Triangles: whether the nodes lean from the medial axis towards the cut that rational approximation prefers.

use super::Lab;
use super::medial_axis::ConvexPolygon;
use super::settings::{List, Tolerances};
use super::skeleton::nearest_on_segment;
use super::sweep::{lean_rules, outline};
use crate::kernels::Area;
use crate::numeric::gauss::gauss_legendre;
use crate::numeric::largest;
use crate::report::plot::Series;
use crate::{Complex64, Cubature, Result};
use serde::{Deserialize, Serialize};
use std::f64::consts::{PI, TAU};

/// The chords by which each leg is drawn and measured, and the Gauss points on each.
const CHORDS: u32 = 200;
const GAUSS_POINTS: usize = 8;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Settings {
    tolerances: Tolerances,
    /// The first is drawn.
    triangles: List<[Complex64; 3]>,
    /// How far around its junction.
    shown_radius: f64,
}

#[derive(Serialize)]
pub(super) struct Findings {
    rules: usize,
    /// How far the third leg ends from its corner, when the first two have been put on theirs.
    closure: f64,
    /// The mean distance between the two at the nodes, in which each counts by the size of its weight.
    gap: f64,
    /// The mean over the rules of how far the nodes are from the axis (0) towards the tripod (1), and its spread.
    leaning: f64,
    deviation: f64,
    standard_error: f64,
    outline: Series,
    axis: Series,
    legs: Series,
    near_axis: Series,
    near_legs: Series,
    near_node_points: Series,
}

pub(super) fn run(settings: &Settings, lab: &Lab) -> Result<Findings> {
    let area = lab.kernel(Area);
    let (mut leanings, mut closures, mut shown_nodes) = (vec![], vec![], vec![]);
    let (mut weighted_gaps, mut weights) = (0.0, 0.0);
    for (number, &corners) in settings.triangles.iter().enumerate() {
        let triangle = ConvexPolygon::try_from(corners.to_vec())?;
        let (axis, legs) = (triangle.medial_axis(), tripod(corners));
        closures.push((legs[2][CHORDS as usize] - corners[2]).norm());

        let boundary = triangle.boundary();
        for rule in lean_rules(Cubature::on(&boundary).kernel(&*area), &settings.tolerances)? {
            // The multiple of the tripod's offset from the axis that best fits the nodes' own, by least squares.
            let (mut product, mut square) = (0.0, 0.0);
            for (&z, weight) in rule.nodes().iter().zip(rule.weights()) {
                let on_axis = axis.nearest(z);
                let offset = nearest_on(&legs, z) - on_axis;
                product += weight.norm() * ((z - on_axis) * offset.conj()).re;
                square += weight.norm() * offset.norm_sqr();
                weighted_gaps += weight.norm() * offset.norm();
                weights += weight.norm();
            }
            leanings.push(product / square);
            if number == 0 {
                shown_nodes.extend(rule.nodes());
            }
        }
    }
    let count = leanings.len() as f64;
    let leaning = leanings.iter().sum::<f64>() / count;
    let squares: f64 = leanings.iter().map(|one| (one - leaning).powi(2)).sum();
    let deviation = (squares / (count - 1.0)).sqrt();

    let shown = ConvexPolygon::try_from(settings.triangles[0].to_vec())?;
    let (axis, legs) = (shown.medial_axis(), tripod(settings.triangles[0]));
    let near = |points: &[Complex64]| -> Vec<Complex64> {
        points.iter().copied().filter(|z| (z - legs[0][0]).norm() < settings.shown_radius).collect()
    };
    let steps = || (0..=CHORDS).map(|k| f64::from(k) / f64::from(CHORDS));
    let branches =
        axis.branches.iter().map(|branch| steps().map(|s| (branch.along)(s).0).collect());
    let near_axis: Vec<_> = branches.map(|points: Vec<_>| near(&points)).collect();
    Ok(Findings {
        rules: leanings.len(),
        closure: largest(closures),
        gap: weighted_gaps / weights,
        leaning,
        deviation,
        standard_error: deviation / count.sqrt(),
        outline: outline(&shown.boundary())?,
        axis: axis.drawn(),
        legs: Series::polylines(&legs),
        near_axis: Series::polylines(&near_axis),
        near_legs: Series::polylines(&legs.each_ref().map(|leg| near(leg))),
        near_node_points: Series::points(&near(&shown_nodes)),
    })
}

/// The images of three radii under the conformal map that takes the cube roots of 1 to the `corners`. By Schwarz and
/// Christoffel, its derivative is a multiple of the product of (1 − w/root)^(angle/π − 1) over the corners.
fn tripod(corners: [Complex64; 3]) -> [Vec<Complex64>; 3] {
    let root = |k: usize| Complex64::cis(TAU * k as f64 / 3.0);
    let angle = |k: usize| {
        ((corners[(k + 2) % 3] - corners[k]) / (corners[(k + 1) % 3] - corners[k])).arg() / PI
    };
    let gauss = gauss_legendre(GAUSS_POINTS);
    let leg = |k: usize| {
        // With w = root·(1 − s^(1/angle)), the corner's own factor drops out.
        let derivative = |s: f64| {
            let w = root(k) * (1.0 - s.powf(1.0 / angle(k)));
            let factor = |j: usize| (1.0 - w / root(j % 3)).powf(angle(j % 3) - 1.0);
            root(k) / angle(k) * factor(k + 1) * factor(k + 2)
        };
        let mut points = vec![Complex64::ZERO];
        for chord in (0..CHORDS).rev() {
            let term = |&(t, weight): &(f64, f64)| {
                derivative((f64::from(chord) + t) / f64::from(CHORDS)) * weight / f64::from(CHORDS)
            };
            points.push(points[points.len() - 1] + gauss.iter().map(term).sum::<Complex64>());
        }
        points
    };
    let legs = [0, 1, 2].map(leg);
    let [first, second, _] = legs.each_ref().map(|leg| leg[CHORDS as usize]);
    let multiple = (corners[1] - corners[0]) / (second - first);
    legs.map(|leg| leg.iter().map(|z| corners[0] + multiple * (z - first)).collect())
}

fn nearest_on(legs: &[Vec<Complex64>], z: Complex64) -> Complex64 {
    let chords = legs.iter().flat_map(|leg| leg.windows(2));
    let points = chords.map(|chord| nearest_on_segment(z, chord[0], chord[1]));
    points.min_by(|a, b| (z - a).norm_sqr().total_cmp(&(z - b).norm_sqr())).unwrap_or(z)
}
