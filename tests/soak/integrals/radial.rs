//! Functions of the distance from a point: jumps and kinks along circles, and singular points.
//!
//! If F(s) = ∫ g(s)·s ds from 0, the integral of g is ∮ F dθ, which plain Gauss panels give.

use super::problem::{Problem, Reference};
use super::shape::{Outline, Shape, sides};
use crate::draw::Draw;
use crate::precise::Complex;
use aaa_cubature::Complex64;
use fastrand::Rng;
use std::f64::consts::PI;

/// g(s), where s is the distance in units of a `width`. It is smooth but at 0 and at 1.
pub struct Profile {
    /// A formula in S, and in Q for S².
    pub text: String,
    pub antiderivative: Box<dyn Fn(f64) -> f64>,
    /// As a share of the shape's size.
    pub width: f64,
}

impl Profile {
    pub fn new(text: impl Into<String>, width: f64, mass: impl Fn(f64) -> f64 + 'static) -> Self {
        Self { text: text.into(), antiderivative: Box::new(mass), width }
    }
}

/// F for (1 − s²)ᵖ within the unit circle.
pub fn dome(power: f64) -> impl Fn(f64) -> f64 {
    move |s| -((power + 1.0) * (-s.min(1.0).powi(2)).ln_1p()).exp_m1() / (2.0 * power + 2.0)
}

pub fn jump(rng: &mut Rng, shape: Shape) -> Problem {
    let text = rng.among(&["(S < 1)", "(Q <= 1)", "step(1 - S)"]);
    let width = if rng.bool() { rng.between(0.1, 0.8) } else { rng.decades(-4.0, 0.0) };
    problem(rng, shape, Profile::new(text, width, dome(0.0)))
}

pub fn kink(rng: &mut Rng, shape: Shape) -> Problem {
    let width = rng.decades(-3.0, 0.0);
    let profile = match rng.usize(..4) {
        0 => {
            Profile::new("max(0, 1 - S)", width, |s| s.min(1.0).powi(2) * (0.5 - s.min(1.0) / 3.0))
        }
        1 => Profile::new("max(0, 1 - Q)", width, dome(1.0)),
        2 => Profile::new("sqrt(max(0, 1 - Q))", width, dome(0.5)),
        _ => {
            Profile::new("min(1, 1/Q)", width, |s| if s < 1.0 { s * s / 2.0 } else { 0.5 + s.ln() })
        }
    };
    problem(rng, shape, profile)
}

pub fn singular_point(rng: &mut Rng, shape: Shape) -> Problem {
    let power = if rng.chance(0.3) { -1.0 } else { rng.between(-1.8, 1.0) };
    let profile = match rng.usize(..4) {
        0 | 1 => Profile::new(format!("S^({power:?})"), 1.0, move |s| {
            s.powf(power) * s * s / (power + 2.0)
        }),
        2 => Profile::new("(-log(S))", 3.0, |s| s * s * (0.5 - s.ln()) / 2.0),
        _ => Profile::new("exp(-S)/S", rng.decades(-3.0, 0.0), |s| -(-s).exp_m1()),
    };
    // The manual promises nothing of a singular point within rounding of the boundary, as a disk's corner is.
    let is_at_corner = rng.chance(0.2) && matches!(shape.outline, Outline::Polygons(_));
    let center = if is_at_corner { shape.corner(rng) } else { shape.within(rng) };
    Problem { narrowest: 0.0, ..about(rng, shape, profile, center) }
}

/// A kernel whose centre lies outside, up to so far that its values all but underflow.
pub fn tail(rng: &mut Rng, shape: Shape) -> Problem {
    let (distance, power) = (rng.decades(0.4, 2.0), rng.between(2.1, 30.0));
    let (depth, center) =
        (rng.decades(-1.0, 2.6), shape.within(rng) + rng.direction() * distance * shape.size);
    // These antiderivatives vanish at infinity.
    let profile = match rng.usize(..3) {
        0 => Profile::new("exp(-Q)", distance / depth.sqrt(), |s| -(-s * s).exp() / 2.0),
        1 => Profile::new("exp(-S)", distance / depth, |s| -(1.0 + s) * (-s).exp()),
        _ => Profile::new(format!("S^(-{power:?})"), 1.0, move |s| {
            s.powf(-power) * s * s / (2.0 - power)
        }),
    };
    let mut problem = about(rng, shape, profile, center);
    // The rounding of a distance is magnified by the exponent.
    problem.exact.slack *= 1.0 + depth.max(power) / 10.0;
    problem
}

/// A function of a quadratic form, whose integral is that of a distance over the image of a polygon.
pub fn elliptical(rng: &mut Rng, shape: Shape) -> Problem {
    let Outline::Polygons(rings) = &shape.outline else { return jump(rng, shape) };
    let (shear, stretch) =
        (rng.between(-3.0, 3.0) * rng.among(&[0.0, 1.0, 1.0]), rng.decades(-1.5, 1.5));
    let profile = match rng.usize(..3) {
        0 => Profile::new("exp(-Q)", rng.decades(-2.0, 0.5), |s| -(-s * s).exp_m1() / 2.0),
        1 => Profile::new("(Q < 1)", rng.decades(-2.0, 0.5), dome(0.0)),
        _ => Profile::new("1/S", 1.0, |s| s),
    };
    let center = if rng.chance(0.2) { shape.corner(rng) } else { shape.within(rng) };
    let width = profile.width * shape.size;
    let mass = |r: f64| (profile.antiderivative)(r / width) * width * width / stretch;
    let image = |z: Complex64| {
        let offset = Complex::from(z) - center;
        Complex { re: &offset.im * shear + offset.re, im: offset.im * stretch }
    };
    let all = rings.iter().flat_map(|ring| sides(ring));
    let parts: Vec<_> = all.map(|(a, b)| along_side(image(a), image(b), width, &mass)).collect();
    let [value, slack] = [|one: &Reference| one.value, |one: &Reference| one.slack]
        .map(|of| parts.iter().map(of).sum::<f64>());
    let square = rng.among(&[
        "(((x - $a + $q*(y - $b))^2 + ($s*(y - $b))^2)/$w^2)",
        "((x - $a)^2/$w^2 + 2*$q*(x - $a)*(y - $b)/$w^2 + ($q^2 + $s^2)*((y - $b)/$w)^2)",
    ]);
    let distance = rng.among(&["(hypot(x + $q*y - $a - $q*$b, $s*y - $s*$b)/$w)", "sqrt(Q)"]);
    Problem {
        template: profile.text.replace('S', distance).replace('Q', square),
        numbers: vec![
            ("a", center.re),
            ("b", center.im),
            ("w", width),
            ("q", shear),
            ("s", stretch),
        ],
        exact: Reference { value, slack, size: value.abs() + slack },
        narrowest: 0.0,
        is_radial: false,
        shape,
    }
}

pub fn problem(rng: &mut Rng, shape: Shape, profile: Profile) -> Problem {
    let center = match rng.usize(..10) {
        0 => shape.corner(rng),
        2 => (shape.corner(rng) + shape.corner(rng)) / 2.0,
        1 => shape.corner(rng) + rng.in_disk(profile.width * shape.size),
        _ => shape.within(rng),
    };
    about(rng, shape, profile, center)
}

fn about(rng: &mut Rng, shape: Shape, profile: Profile, center: Complex64) -> Problem {
    let width = profile.width * shape.size;
    let mass = |r: f64| (profile.antiderivative)(r / width) * width * width;
    let mut exact = Reference::default();
    let mut add = |part: Reference| {
        exact.value += part.value;
        exact.slack += part.slack;
    };
    match shape.outline {
        Outline::Polygons(ref rings) => {
            let all = rings.iter().flat_map(|ring| sides(ring));
            let offset = |z: Complex64| Complex::from(z) - center;
            all.for_each(|(a, b)| add(along_side(offset(a), offset(b), width, &mass)));
        }
        Outline::Disk(middle, radius) => {
            add(around(radius, (middle - center).norm(), width, &mass))
        }
    }
    exact.size = exact.value.abs() + exact.slack;
    let distance = rng.among(&[
        "(hypot(x - $a, y - $b)/$w)",
        "(abs(z - $a - $b*i)/$w)",
        "sqrt(((x - $a)/$w)^2 + ((y - $b)/$w)^2)",
    ]);
    let square = rng.among(&["(((x - $a)^2 + (y - $b)^2)/$w^2)", "(S^2)"]);
    // A feature that mostly lies outside may reach in by a sliver.
    let share_within = exact.size / (2.0 * PI * mass(width));
    Problem {
        template: profile.text.replace('Q', square).replace('S', distance),
        numbers: vec![("a", center.re), ("b", center.im), ("w", width)],
        exact,
        narrowest: profile.width * share_within.min(1.0),
        is_radial: true,
        shape,
    }
}

/// ∫ F dθ along a side between these offsets from the centre.
fn along_side(a: Complex, b: Complex, width: f64, mass: &impl Fn(f64) -> f64) -> Reference {
    let step = &b - &a;
    let [a, b] = [a, b].map(|z| (z * step.conj() / step.abs()).rounded());
    let height = -a.im;
    if height.abs() < 1e-60 * step.abs().to_f64() {
        return Reference::default();
    }
    let crossing = ((width - height) * (width + height)).sqrt();
    let inner = [-crossing, 0.0, crossing].into_iter().filter(|&t| a.re < t && t < b.re);
    let integrand = |t: f64| mass(t.hypot(height)) * height / (t * t + height * height);
    let sum = Reference::graded(&mut inner.chain([a.re, b.re]).collect::<Vec<_>>(), integrand);
    let of_ends: f64 = [a.re, b.re].map(|t| (f64::EPSILON * t * integrand(t)).abs()).iter().sum();
    Reference { slack: sum.slack + of_ends, ..sum }
}

/// ∮ F dθ around a circle whose middle is at a `distance` from the centre.
fn around(radius: f64, distance: f64, width: f64, mass: &impl Fn(f64) -> f64) -> Reference {
    let (gap, product) = (radius - distance, 4.0 * radius * distance);
    let crossing = 2.0 * ((width - gap) * (width + gap) / product).sqrt().asin();
    let mut stops: Vec<f64> = [0.0, crossing, PI].into_iter().filter(|t| t.is_finite()).collect();
    let integral = |gap: f64, stops: &mut [f64]| {
        Reference::graded(stops, |angle| {
            let rise = product * (angle / 2.0).sin().powi(2);
            let square = gap * gap + rise;
            mass(square.sqrt()) * (2.0 * radius * gap + rise) / square
        })
    };
    let sum = integral(gap, &mut stops);
    let moved = integral(gap + 2.0 * f64::EPSILON * radius, &mut stops);
    Reference { slack: sum.slack + (moved.value - sum.value).abs(), ..sum }
}
