//! Every function of the formula language against multiple precision, over the whole range of doubles.
//!
//! The enclosures at a point and on a cell around it must hold the exact value. The value must be within the
//! rounding that integrals allow for it, and a rounding that would spoil an integral counts as "said so".

use crate::campaign::{Campaign, Case};
use crate::common::c;
use crate::draw::Draw;
use crate::precise::{Complex, Real, special, with_bits};
use crate::tally::Outcome;
use aaa_cubature::{Complex64, Formula};
use fastrand::Rng;
use std::f64::consts::FRAC_PI_2;

pub const CAMPAIGNS: &[Campaign] = &[
    Campaign::new("elementary", 1500, elementary),
    Campaign::new("of_reals", 300, of_reals),
    Campaign::new("of_two", 400, of_two),
    Campaign::new("bessel", 300, bessel).right_between(0.6, 1.0),
];

/// The relative error that the default tolerance allows.
const ACCURATE: f64 = 1e-10;
/// The rounding is a typical error and no bound, so one value may be off by this many times as much.
const SCATTER: f64 = 4.0;

type Exact = fn(&Complex) -> Complex;

const ELEMENTARY: [(&str, Exact); 30] = [
    ("exp", Complex::exp),
    ("log", Complex::ln),
    ("log10", |z| z.ln() / Real::from(10.0).ln()),
    ("log2", |z| z.ln() / Real::from(2.0).ln()),
    ("sqrt", Complex::sqrt),
    ("sin", Complex::sin),
    ("cos", Complex::cos),
    ("tan", |z| z.sin() / z.cos()),
    ("cot", |z| z.cos() / z.sin()),
    ("sec", |z| Complex::from(1.0) / z.cos()),
    ("csc", |z| Complex::from(1.0) / z.sin()),
    ("sinh", Complex::sinh),
    ("cosh", Complex::cosh),
    ("tanh", |z| z.sinh() / z.cosh()),
    ("asin", Complex::asin),
    ("acos", |z| -z.asin() + Real::pi() / 2.0),
    ("atan", |z| z.times_i().atanh().over_i()),
    ("asinh", Complex::asinh),
    ("acosh", Complex::acosh),
    ("atanh", Complex::atanh),
    ("erf", special::erf),
    ("erfc", special::erfc),
    ("expm1", |z| z.exp() - 1.0),
    ("log1p", |z| (z + 1.0).ln()),
    ("conj", Complex::conj),
    ("re", |z| z.re.clone().into()),
    ("im", |z| z.im.clone().into()),
    ("abs", |z| z.abs().into()),
    ("arg", |z| z.arg().into()),
    ("sign", |z| z / z.abs()),
];

/// A number of either sign: an ordinary one, any double, one at the edge of overflow, or one beside a zero or a
/// branch point of some function.
fn number(rng: &mut Rng) -> f64 {
    let size = match rng.usize(..10) {
        0..=2 => rng.decades(-2.0, 2.0),
        3 | 4 => rng.decades(-20.0, 20.0),
        5 | 6 => rng.decades(-323.0, 308.2),
        7 => rng.between(680.0, 760.0) * rng.among(&[1.0, 0.5, 0.0375]),
        _ => {
            let place =
                rng.among(&[1.0, 1.0, 1.0, 2.0, FRAC_PI_2, 2.0 * FRAC_PI_2, 7.0 * FRAC_PI_2]);
            place * (1.0 + rng.sign() * rng.decades(-15.0, -1.0))
        }
    };
    rng.sign() * size
}

/// A point on an axis, beside one, or in any quadrant.
fn point(rng: &mut Rng, mut number: impl FnMut(&mut Rng) -> f64) -> Complex64 {
    match rng.usize(..8) {
        0 | 1 => c(number(rng), 0.0),
        2 => c(0.0, number(rng)),
        3..=5 => rng.direction() * number(rng),
        _ => c(number(rng), number(rng)),
    }
}

/// Enough bits for a definition that cancels as much as 1 + z² does.
fn bits_for(points: &[Complex64]) -> usize {
    let parts = points.iter().flat_map(|z| [z.re, z.im]).filter(|&part| part != 0.0);
    256 + 2 * parts.map(|part| part.abs().log2().abs() as usize).max().unwrap_or(0)
}

/// Whether the rectangle with these corners holds the `exact` value, which is itself good to 40 digits.
fn holds([low, high]: [Complex64; 2], exact: &Complex) -> bool {
    let slack = exact.abs() * 1e-40;
    [(low.re, &exact.re, high.re), (low.im, &exact.im, high.im)]
        .into_iter()
        .all(|(low, part, high)| Real::from(low) <= part + &slack && part - &slack <= high.into())
}

/// Judges the formula `text`, in which b is the `other` operand, at `z`.
fn judge(case: &mut Case, text: &str, z: Complex64, other: Complex64, exact: &Complex) {
    case.tries(format!("{text} at z = {z:e}, b = {other:e}"));
    let formula = Formula::with_constants(text, &[("b", other)]).unwrap();
    let rng = &mut case.rng;
    let reach = (z.l1_norm() * rng.decades(-15.0, 0.5)).min(f64::MAX);
    let height = if z.im == 0.0 && rng.bool() { 0.0 } else { reach };
    let [below, above] = [(); 2].map(|()| c(reach * rng.f64(), height * rng.f64()));
    let cell = Some([z - below, z + above]).filter(|cell| cell.iter().all(|z| z.is_finite()));
    for cell in [[z, z]].into_iter().chain(cell) {
        let bounds = formula.bounds_on(cell);
        if !holds(bounds, exact) {
            let detail = format!("{bounds:?} on {cell:?} lacks {:e}", exact.rounded());
            return case.record(Outcome::Wrong, detail);
        }
    }

    let (value, rounding, wanted) = (formula.evaluate(z), formula.rounding_at(z), exact.rounded());
    let size = wanted.norm();
    let outcome = if value.is_finite() {
        let error = (exact - value).abs().to_f64();
        let allowed = (ACCURATE * size).clamp(f64::MIN_POSITIVE, f64::MAX);
        match () {
            () if error > SCATTER * rounding + 4.0 * f64::EPSILON * size => Outcome::Wrong,
            () if rounding <= allowed => Outcome::Right,
            () if error <= allowed => Outcome::FalseAlarm,
            () => Outcome::SaidSo,
        }
    } else {
        // An integral refuses such a value, unless a later step makes it finite again, as tanh does.
        let has_other_sign = |ours: f64, part: &Real| {
            ours.is_infinite() && (part * ours.signum() + exact.abs() * 1e-30).is_negative()
        };
        let is_nan = value.re.is_nan() || value.im.is_nan();
        match () {
            () if is_nan => Outcome::Refused,
            () if has_other_sign(value.re, &exact.re) || has_other_sign(value.im, &exact.im) => {
                Outcome::Wrong
            }
            () if size == f64::INFINITY => Outcome::Right,
            () if size > 1e285 => Outcome::Refused,
            () => Outcome::Wrong,
        }
    };
    case.record(outcome, format!("{value:e} ± {rounding:.1e} for {wanted:e}"));
}

fn elementary(case: &mut Case) {
    let (name, exact) = case.rng.among(&ELEMENTARY);
    let z = point(&mut case.rng, number);
    let exact = with_bits(bits_for(&[z]), || exact(&z.into()));
    judge(case, &format!("{name}(z)"), z, Complex64::ZERO, &exact);
}

fn of_reals(case: &mut Case) {
    let rng = &mut case.rng;
    let x = if rng.bool() { number(rng) } else { rng.between(-190.0, 180.0) };
    let y = number(rng);
    let truth = |holds: bool| Real::from(f64::from(holds));
    let (text, exact) = with_bits(bits_for(&[c(x, y)]), || match rng.usize(..10) {
        0..=3 if x.abs() < 1e3 && x.fract() != 0.0 => ("gamma(x)", special::gamma(&x.into())),
        0..=4 => ("atan2(y, x)", Real::from(y).atan2(&x.into())),
        5 => ("floor(x)", Real::from(x).floor()),
        6 => ("step(x)", truth(x > 0.0)),
        7 => ("min(x, y)", x.min(y).into()),
        8 => ("max(x, y)", x.max(y).into()),
        _ => rng.choice([("x < y", truth(x < y)), ("x >= y", truth(x >= y))]).unwrap(),
    });
    judge(case, text, c(x, y), Complex64::ZERO, &exact.into());
}

fn of_two(case: &mut Case) {
    let rng = &mut case.rng;
    let (z, mut b) = (point(rng, number), point(rng, number));
    let text = rng.among(&["z + b", "z - b", "z*b", "z/b", "hypot(z, b)", "z^b", "z^b", "z^b"]);
    if text == "z^b" {
        let size = rng.sign() * rng.decades(-1.0, 3.0);
        let choices = [size.round().into(), size.into(), rng.direction() * size, 0.5.into()];
        b = rng.among(&choices);
    }
    let exact = with_bits(bits_for(&[z, b]), || {
        let z = Complex::from(z);
        match text {
            "z + b" => z + b,
            "z - b" => z - b,
            "z*b" => z * b,
            "z/b" => z / b,
            "z^b" => z.pow(b),
            _ => Complex { re: z.abs(), im: Complex::from(b).abs() }.abs().into(),
        }
    });
    judge(case, text, z, b, &exact);
}

fn bessel(case: &mut Case) {
    let rng = &mut case.rng;
    let kind = rng.among(&['j', 'y', 'i', 'k']);
    let size = if rng.chance(0.7) { rng.between(0.0, 6.0) } else { rng.decades(0.5, 2.5) };
    let choices = [size.floor(), size.floor(), size.floor() + 0.5, size];
    let order = rng.among(&choices) * if rng.chance(0.25) { -1.0 } else { 1.0 };
    let z = point(rng, |rng| {
        let size = match rng.usize(..10) {
            0..=4 => rng.decades(-1.0, 2.0),
            5 => rng.decades(-320.0, 0.0),
            6 => rng.decades(-8.0, 0.0),
            // Far out, a high order has only the slow series.
            _ if order.abs() > 9.0 => rng.decades(0.0, 2.5),
            7 => rng.between(680.0, 760.0),
            _ => rng.decades(2.0, 12.0),
        };
        rng.sign() * size
    });
    let exact = special::bessel(kind, order, &z.into());
    judge(case, &format!("bessel{kind}(b, z)"), z, order.into(), &exact);
}
