//! Integrals with known values, on random shapes, to random tolerances, and asked for in every way.

mod analytic;
mod curves;
mod grazing;
mod peaks;
mod polynomials;
mod problem;
mod radial;
mod ridges;
mod rounding;
mod shape;
mod ways;

pub use shape::sides;

use crate::campaign::{Campaign, Case};
use crate::draw::Draw;
use fastrand::Rng;
use problem::Problem;
use shape::Shape;
use ways::Way;

pub const CAMPAIGNS: &[Campaign] = &[
    Campaign::new("jumps", 150, |case| some_way(case, JUMPS, Shape::random)),
    Campaign::new("kinks", 100, |case| some_way(case, KINKS, Shape::random)),
    Campaign::new("waves", 200, |case| some_way(case, &[ridges::wave], Shape::random)),
    Campaign::new("peaks", 200, |case| some_way(case, PEAKS, Shape::random)),
    Campaign::new("singular_points", 60, |case| {
        some_way(case, &[radial::singular_point], Shape::random)
    }),
    Campaign::new("singular_lines", 6, |case| {
        some_way(case, &[ridges::singular_line], Shape::polygon)
    })
    .right_between(0.3, 1.0),
    Campaign::new("distances", 400, distance),
    Campaign::new("turning_distances", 60, |case| curves::circle_beside_outline(case, false)),
    Campaign::new("grazing_curves", 20, |case| curves::circle_beside_outline(case, true)),
    Campaign::new("grazing_waves", 20, grazing::wave_beside_side).right_between(0.4, 1.0),
    Campaign::new("sums", 40, sum),
    Campaign::new("analytic", 200, |case| some_way(case, &[analytic::harmonic], Shape::random)),
    Campaign::new("every_way", 20, every_way),
    Campaign::new("cells", 1000, cell).right_between(0.2, 1.0),
    Campaign::new("cancellation", 150, cancellation).right_between(0.4, 1.0),
    Campaign::new("plates", 200, polynomials::plate).right_between(0.6, 1.0),
    Campaign::new("neighbours", 10, polynomials::neighbours),
    Campaign::new("moved_polygons", 20, analytic::moved_polygon),
    Campaign::new("poles", 24, analytic::pole),
];

type Family = fn(&mut Rng, Shape) -> Problem;

const JUMPS: &[Family] = &[ridges::jump, ridges::jump, radial::jump];
const KINKS: &[Family] = &[ridges::kink, ridges::kink, radial::kink];
const PEAKS: &[Family] = &[peaks::peak, peaks::peak, ridges::ridge];
const WAYS: [Way; 11] = [
    Way::Alone,
    Way::Disguised,
    Way::Disguised,
    Way::Named,
    Way::InWeight,
    Way::Among(3),
    Way::Among(10_000),
    Way::Closure,
    Way::ClosureAmong(3),
    Way::ClosureAmong(10_000),
    Way::Halves,
];

/// A problem of one of the `families`, half the time on a background.
fn draw(rng: &mut Rng, families: &[Family], shape: fn(&mut Rng) -> Shape) -> Problem {
    let shape = shape(rng);
    let problem = rng.among(families)(rng, shape);
    if rng.bool() { problem.on_background(rng.decades(-1.0, 5.0)) } else { problem }
}

fn any_family(rng: &mut Rng) -> &'static [Family] {
    rng.among(&[JUMPS, KINKS, PEAKS, &[ridges::wave]])
}

fn some_way(case: &mut Case, families: &[Family], shape: fn(&mut Rng) -> Shape) {
    let problem = draw(&mut case.rng, families, shape);
    judge_some_way(case, &problem);
}

fn judge_some_way(case: &mut Case, problem: &Problem) {
    let suits = |way: &Way| way.suits(problem) && *way != Way::Halves;
    let way = case.rng.among(&WAYS.into_iter().filter(suits).collect::<Vec<_>>());
    let tolerance = ways::tolerance(&mut case.rng);
    way.judge(case, problem, tolerance);
}

/// The radial route, in every way that leads to it.
fn distance(case: &mut Case) {
    const FAMILIES: &[Family] = &[
        radial::jump,
        radial::kink,
        radial::singular_point,
        peaks::peak,
        radial::tail,
        radial::elliptical,
    ];
    const WAYS: [Way; 5] = [
        Way::Named,
        Way::InWeight,
        Way::Sharing,
        Way::Profile { is_alone: true },
        Way::Profile { is_alone: false },
    ];
    let mut problem = draw(&mut case.rng, FAMILIES, Shape::random);
    if case.rng.chance(0.15) {
        let other = case.rng.among(FAMILIES)(&mut case.rng, problem.shape.clone());
        problem = problem.plus(&other, case.rng.decades(-2.0, 2.0));
    }
    let way =
        case.rng.among(&WAYS.into_iter().filter(|way| way.suits(&problem)).collect::<Vec<_>>());
    let tolerance = ways::tolerance(&mut case.rng);
    way.judge(case, &problem, tolerance);
}

/// Features of two or three kinds at once, of which one may be faint.
fn sum(case: &mut Case) {
    let rng = &mut case.rng;
    let shape = Shape::random(rng);
    let term = |rng: &mut Rng| {
        let families =
            if rng.chance(0.1) { &[radial::singular_point as Family] } else { any_family(rng) };
        rng.among(families)(rng, shape.clone())
    };
    let mut problem = term(rng);
    for _ in 0..rng.usize(1..3) {
        let other = term(rng);
        let ratio = (problem.exact.size / other.exact.size).clamp(1e-12, 1e12);
        let factor = if ratio.is_nan() { 1.0 } else { ratio * rng.decades(-5.0, 1.0) };
        problem = problem.plus(&other, factor);
    }
    // A closure's faint feature leaves no trace beside a strong one.
    judge_some_way(case, &Problem { narrowest: 0.0, ..problem });
}

/// Each way must be within its indicator of the one exact value, so all agree within their indicators.
fn every_way(case: &mut Case) {
    let families = any_family(&mut case.rng);
    let problem = draw(&mut case.rng, families, Shape::convex);
    let tolerance = ways::tolerance(&mut case.rng);
    for way in WAYS.into_iter().filter(|way| way.suits(&problem)) {
        way.judge(case, &problem, tolerance);
    }
}

/// The cell rules at loose tolerances, where their check may agree with them by chance.
fn cell(case: &mut Case) {
    let families = any_family(&mut case.rng);
    let problem = draw(&mut case.rng, families, Shape::convex);
    let is_closure = case.rng.bool() && Way::Cell { is_closure: true }.suits(&problem);
    let tolerance = case.rng.decades(-6.0, -2.0);
    Way::Cell { is_closure }.judge(case, &problem, tolerance);
}

fn cancellation(case: &mut Case) {
    let rng = &mut case.rng;
    let problem = match rng.usize(..5) {
        0 => rounding::extreme(rng),
        1 | 2 => draw(rng, &[rounding::expanded], Shape::polygon),
        _ => draw(rng, &[rounding::scaled], Shape::random),
    };
    // A closure's own arithmetic is its author's affair.
    judge_some_way(case, &Problem { narrowest: 0.0, ..problem });
}
