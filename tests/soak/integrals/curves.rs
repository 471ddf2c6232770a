//! Functions of the distance over curves along which that distance hardly changes, and turns often or in quick succession.
//!
//! Each curve is symmetric, and reaches a given distance at parameters that have a closed form.

use super::problem::Reference;
use super::radial::dome;
use super::ways;
use crate::campaign::Case;
use crate::common::c;
use crate::draw::Draw;
use crate::tally::Outcome;
use aaa_cubature::{Complex64, Cubature, Loop};
use fastrand::Rng;
use std::f64::consts::{PI, TAU};

/// A closed curve about the origin, and the radius of a circle that it crosses.
struct Crossing {
    description: String,
    outline: Loop,
    radius: f64,
    /// For the integral of g, the distance and dθ/du at u from 0 to π, which stands for half of the curve.
    at: Box<dyn Fn(f64) -> (f64, f64)>,
    /// The cosines of those u at which the distance is the radius.
    cosines: Vec<f64>,
}

/// A curve with the period 2π, from a random start.
fn closed(
    rng: &mut Rng,
    curve: impl Fn(f64) -> (Complex64, Complex64) + Send + Sync + 'static,
) -> Loop {
    let (start, turn) = (TAU * rng.f64(), rng.direction());
    Loop::periodic(move |t| {
        let (point, tangent) = curve(start + t);
        (point * turn, tangent * turn)
    })
}

/// r = 1 + a·cos kθ. The integral does not depend on k.
fn rippled_circle(rng: &mut Rng) -> Crossing {
    let (depth, count) = (rng.decades(-9.0, -2.0), rng.decades(0.0, 2.5).round());
    let level = rng.among(&[-1.0, 1.0]) * (1.0 - rng.decades(-4.0, 0.0));
    let outline = closed(rng, move |angle| {
        let (sin, cos) = (count * angle).sin_cos();
        let direction = Complex64::cis(angle);
        (direction * (1.0 + depth * cos), direction * c(-depth * count * sin, 1.0 + depth * cos))
    });
    Crossing {
        description: format!("r = 1 + {depth:?}·cos({count}θ)"),
        outline,
        radius: 1.0 + depth * level,
        at: Box::new(move |u| (1.0 + depth * u.cos(), 1.0)),
        cosines: vec![level],
    }
}

/// An ellipse as it is seen from near the centre of curvature of a vertex, where three turns of the distance come together.
fn ellipse(rng: &mut Rng) -> Crossing {
    let height = rng.between(0.3, 0.99);
    let (focal_square, nearest_cosine) = (1.0 - height * height, rng.decades(-3.0, -0.5).cos());
    let middle = -focal_square * nearest_cosine;
    let at = move |u: f64| (c(middle + u.cos(), height * u.sin()), c(-u.sin(), height * u.cos()));
    let spread = (1.0 - nearest_cosine) * rng.between(0.0, 1.5);
    let cosines = vec![nearest_cosine - spread, nearest_cosine + spread];
    Crossing {
        description: format!("the ellipse of height {height:?} about {middle:?}"),
        outline: closed(rng, at),
        radius: at(cosines[0].acos()).0.norm(),
        at: Box::new(move |u| (at(u).0.norm(), (at(u).1 / at(u).0).im)),
        cosines,
    }
}

pub fn circle_beside_outline(case: &mut Case, is_over_the_area: bool) {
    let rng = &mut case.rng;
    let Crossing { description, outline, radius, at, cosines } =
        rng.among(&[rippled_circle, ellipse])(rng);
    let (text, antiderivative): (_, Box<dyn Fn(f64) -> f64>) = match rng.usize(..4) {
        0 => ("S < 1", Box::new(dome(0.0))),
        1 => ("S > 1", Box::new(|s| (s.max(1.0) - 1.0) * (s + 1.0) / 2.0)),
        2 => ("max(0, 1 - S^2)", Box::new(dome(1.0))),
        _ => ("sqrt(max(0, 1 - S^2))", Box::new(dome(0.5))),
    };
    // A term that adds nothing leaves the formula to the area method.
    let disguise = if is_over_the_area { " + 0*x" } else { "" };
    let text = format!("({text}){disguise}").replace('S', &format!("(abs(z)/{radius:?})"));
    let tolerance = ways::tolerance(rng);

    let crossings = cosines.iter().filter(|cosine| cosine.abs() < 1.0).map(|cosine| cosine.acos());
    let mut stops: Vec<f64> = crossings.chain([0.0, PI]).collect();
    let mut integral = |stretch: f64| {
        Reference::graded(&mut stops, |u| {
            let (distance, turn) = at(u);
            2.0 * radius * radius * antiderivative(stretch * distance / radius) * turn
        })
    };
    let (mut exact, moved) = (integral(1.0), integral(1.0 + 4.0 * f64::EPSILON));
    exact.slack += (moved.value - exact.value).abs();

    case.tries(format!("to {tolerance:e}, `{text}` over {description}"));
    match Cubature::on(&vec![outline]).tolerance(tolerance).integrate(&text.parse().unwrap()) {
        Ok(integral) => {
            let estimate = integral.estimate;
            let error = (estimate.value - exact.value).norm();
            case.record(
                exact.verdict(&estimate, tolerance),
                format!(
                    "{estimate:?} by {:?} is {error:.1e} from {:e}",
                    integral.route, exact.value
                ),
            );
        }
        Err(cause) => case.record(Outcome::Refused, cause),
    }
}
