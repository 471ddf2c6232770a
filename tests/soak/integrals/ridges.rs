//! Functions of one linear form u = p·(x − a) + q·(y − b): jumps, kinks and singularities along lines, and waves.
//!
//! If G″ = g, the integral of g(u) over a polygon is a sum over its sides of differences of G, by the divergence theorem.

use super::problem::{Problem, Reference};
use super::shape::{Outline, Shape, sides};
use crate::common::c;
use crate::draw::Draw;
use crate::precise::{Complex, Real, special};
use aaa_cubature::{Complex64, Formula};
use fastrand::Rng;
use std::f64::consts::PI;

/// g(u), which changes over about a unit of u.
struct Profile {
    /// A formula in U.
    text: String,
    second_antiderivative: Box<dyn Fn(&Real) -> Real>,
    /// The range of u across the shape.
    span: f64,
    /// Whether samples find it however large the span is, as they do a lone jump or a wave.
    is_wide: bool,
    /// A bound on the mean of |g|, if g changes its sign.
    amplitude: Option<f64>,
}

impl Profile {
    fn new(text: impl Into<String>, span: f64, twice: impl Fn(&Real) -> Real + 'static) -> Self {
        let second_antiderivative = Box::new(twice);
        Self { text: text.into(), second_antiderivative, span, is_wide: true, amplitude: None }
    }

    fn narrow(self) -> Self {
        Self { is_wide: false, ..self }
    }

    fn within(self, amplitude: f64) -> Self {
        Self { amplitude: Some(amplitude), ..self }
    }

    /// |u|ᵖ on one side or both.
    fn power(text: &str, power: f64, has_both_sides: bool) -> Self {
        Self::new(text.replace('P', &format!("({power:?})")), 1.0, move |u| {
            let (base, power) =
                (if has_both_sides { u.abs() } else { u.ramp() }, Real::from(power));
            base.pow(&power + 2.0) / ((&power + 1.0) * (&power + 2.0))
        })
    }
}

pub fn jump(rng: &mut Rng, shape: Shape) -> Problem {
    let profile = match rng.usize(..6) {
        0..=2 => Profile::power(rng.among(&["(U > 0)", "step(U)", "(0 <= U)"]), 0.0, false),
        3 => Profile::new("sign(U)", 1.0, |u| u * u.abs() / 2.0).within(1.0),
        4 => Profile::new("(abs(U) < 1)", rng.decades(0.4, 9.0), |u| {
            ((u + 1.0).ramp().square() - (u - 1.0).ramp().square()) / 2.0
        })
        .narrow(),
        _ => Profile::new("(floor(U) + 4)", rng.between(1.0, 4.0), |u| {
            (-3..4).map(|k| (u - f64::from(k)).ramp().square() / 2.0).sum()
        })
        .narrow(),
    };
    problem(rng, shape, profile)
}

pub fn kink(rng: &mut Rng, shape: Shape) -> Problem {
    let profile = match rng.usize(..5) {
        0 => Profile::power("abs(U)", 1.0, true),
        1 => Profile::power(rng.among(&["max(U, 0)", "U*(U > 0)", "(U + abs(U))/2"]), 1.0, false),
        2 => Profile::power("max(0, U)^P", rng.between(0.2, 4.0), false),
        3 => Profile::power("abs(U)^P", rng.between(0.2, 4.0), true),
        _ => Profile::new("exp(-abs(U))", rng.decades(0.0, 4.0), |u| (-u.abs()).exp() + u.abs())
            .narrow(),
    };
    problem(rng, shape, profile)
}

/// Only a polygon has a reference for these.
pub fn singular_line(rng: &mut Rng, shape: Shape) -> Problem {
    let profile = match rng.chance(0.7) {
        true => Profile::power("abs(U)^P", rng.between(-0.7, 0.0), true),
        false => Profile::new("(-log(abs(U)))", 0.9, |u| match u.is_zero() {
            true => u.clone(),
            false => u.square() * (-u.abs().ln() + 1.5) / 2.0,
        }),
    };
    problem(rng, shape, profile.narrow())
}

pub fn wave(rng: &mut Rng, shape: Shape) -> Problem {
    let span = rng.decades(0.0, 2.3);
    let profile = match rng.usize(..5) {
        0 | 1 => {
            Profile::new(rng.among(&["cos(U)", "re(exp(i*U))"]), span, |u| -u.cos()).within(1.0)
        }
        2 => Profile::new("sin(U)", span, |u| -u.sin()).within(span.min(1.0)),
        3 => Profile::new("sin(U)^2", span / 2.0, |u| u.square() / 4.0 + (u * 2.0).cos() / 8.0),
        _ => Profile::new("cos(U)*cos(0.75*U)", span / 2.0, |u| {
            -((u * 1.75).cos() / 6.125 + (u * 0.25).cos() * 8.0)
        })
        .within(1.0),
    };
    problem(rng, shape, profile)
}

/// A smooth ridge or front.
pub fn ridge(rng: &mut Rng, shape: Shape) -> Problem {
    let span = rng.decades(0.0, 4.0);
    let profile = match rng.usize(..4) {
        0 => Profile::new("1/(1 + U^2)", span, |u| u * u.atan() - (u.square() + 1.0).ln() / 2.0),
        1 => Profile::new(rng.among(&["cosh(U)^-2", "(1 - tanh(U)^2)"]), span.min(600.0), |u| {
            (u.exp() + (-u.clone()).exp()).ln()
        }),
        2 => Profile::new("exp(U)", span.min(600.0), Real::exp),
        _ => Profile::new(super::peaks::gaussian(rng, "U^2"), span, |u| {
            (u * special::erf(&u.into()).re * Real::pi().sqrt() + (-u.square()).exp()) / 2.0
        }),
    };
    problem(rng, shape, profile.narrow())
}

fn problem(rng: &mut Rng, shape: Shape, profile: Profile) -> Problem {
    let origin = if rng.chance(0.1) { shape.corner(rng) } else { shape.within(rng) };
    let (direction, form) = match rng.usize(..4) {
        0 => (c(1.0, 0.0), "($p*(x - $a))"),
        1 => (c(0.0, 1.0), "($q*(y - $b))"),
        2 if !shape.is_distant => (rng.direction(), "($p*x + $q*y - ($p*$a + $q*$b))"),
        _ => (rng.direction(), "($p*(x - $a) + $q*(y - $b))"),
    };
    let width = shape.width_along(direction);
    let slope = direction * (rng.sign() * profile.span / width);
    let mut exact = match shape.outline {
        Outline::Polygons(ref rings) => over_polygons(rings, &profile, origin, slope),
        Outline::Disk(center, radius) => {
            over_disk(radius, &profile, ((center - origin) * slope.conj()).re)
        }
    };
    exact.size = profile.amplitude.map_or(exact.value.abs(), |amplitude| amplitude * shape.area());
    Problem {
        template: profile.text.replace('U', form),
        numbers: vec![("p", slope.re), ("q", slope.im), ("a", origin.re), ("b", origin.im)],
        exact,
        narrowest: if profile.is_wide { 1.0 } else { width / shape.size / profile.span },
        is_radial: false,
        shape,
    }
}

fn over_polygons(
    rings: &[Vec<Complex64>],
    profile: &Profile,
    origin: Complex64,
    slope: Complex64,
) -> Reference {
    let term = |(a, b): (Complex64, Complex64)| {
        // The real part is u, and the imaginary part runs along the ridge.
        let [a, b] = [a, b].map(|z| (Complex::from(z) - origin) * slope.conj());
        let step = &b - &a;
        // On a side along the ridge, the quotient becomes a central difference.
        let nudge = if step.re.is_zero() { 1e-50 } else { 0.0 };
        let [low, high] = [a.re - nudge, b.re + nudge].map(|u| (profile.second_antiderivative)(&u));
        (high - low) / (step.re + 2.0 * nudge) * step.im
    };
    let sum: Real = rings.iter().flat_map(|ring| sides(ring)).map(term).sum();
    let value = (sum / Complex::from(slope).abs().square()).to_f64();
    // erf is good to 50 digits.
    Reference { value, slack: 1e-45 / slope.norm_sqr(), size: 0.0 }
}

/// The integral along u of g times the chord, for a disk at whose centre u is `middle`.
fn over_disk(radius: f64, profile: &Profile, middle: f64) -> Reference {
    let g: Formula = profile.text.replace('U', "x").parse().unwrap();
    let g = |u: f64| g.evaluate(u.into()).re;
    let reach = profile.span / 2.0;
    let breaks = (-4..=4).map(|u| ((f64::from(u) - middle) / reach).acos());
    let mut stops: Vec<f64> = breaks.filter(|angle| angle.is_finite()).chain([0.0, PI]).collect();
    let sum = Reference::graded(&mut stops, |angle| {
        g(middle + reach * angle.cos()) * 2.0 * (radius * angle.sin()).powi(2)
    });
    // The rounding of u moves the ridge.
    let height = sum.size.max(radius * radius);
    Reference { slack: sum.slack + 8.0 * f64::EPSILON * (sum.size * reach + height), ..sum }
}
