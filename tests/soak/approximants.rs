//! AAA at a fixed degree, on smooth and kinked functions, judged between the samples.

use crate::campaign::{Campaign, Case};
use crate::common::c;
use crate::draw::Draw;
use crate::tally::Outcome;
use aaa_cubature::Complex64;
use aaa_cubature::aaa::{Aaa, Approximant};
use fastrand::Rng;
use std::f64::consts::{PI, TAU};

pub const CAMPAIGNS: &[Campaign] = &[
    Campaign::new("greedy", 200, greedy).right_between(0.9, 1.0),
    Campaign::new("minimax", 30, minimax),
    Campaign::new("true_poles", 20, true_poles).right_between(0.9, 1.0),
    Campaign::new("arrays", 6, arrays).right_between(0.0, 1.0),
    Campaign::new("on_curves", 6, on_curve).right_between(0.0, 1.0),
];

/// Between two samples, a fit may be off by this many times its error on the samples and the function's change nearby.
/// It may also be as far off as straight lines through every other sample are at their worst.
const BETWEEN: f64 = 10.0;
/// The points at which each gap is judged, besides those next to poles.
const PROBES: u32 = 8;
/// Errors under this share of the largest value are within the default tolerance, and need not be ordered.
const TOLERANCE: f64 = 1e-13;

struct Function {
    text: String,
    at: Box<dyn Fn(f64) -> f64>,
}

/// One smooth or kinked term on [−1, 1]. Half are symmetric, which makes best approximants degenerate.
fn term(rng: &mut Rng) -> Function {
    let a = if rng.bool() { rng.among(&[0.0, 0.0, 0.5]) } else { rng.between(-1.0, 1.0) };
    let k = rng.decades(0.0, 1.4);
    let (name, f) = rng.among::<(&str, fn(f64) -> f64)>(&[
        ("abs", f64::abs),
        ("abs", f64::abs),
        ("ramp", |u| u.max(0.0)),
        ("root", |u| u.abs().sqrt()),
        ("cube", |u| u.abs().powi(3)),
        ("clamp", |u| u.clamp(-0.5, 0.5)),
        ("cusp", |u| (-u.abs()).exp()),
        ("sin", f64::sin),
        ("cos", f64::cos),
        ("tanh", f64::tanh),
        ("exp", |u| (u / 4.0).exp()),
        ("bell", |u| (-u * u).exp()),
        ("runge", |u| 1.0 / (1.0 + u * u)),
        ("hyperbola", |u| u.hypot(1.0)),
    ]);
    Function { text: format!("{name}({k:?}*(x - {a:?}))"), at: Box::new(move |x| f(k * (x - a))) }
}

fn function(rng: &mut Rng) -> Function {
    let first = term(rng);
    if rng.chance(0.7) {
        return first;
    }
    let (second, share) = (term(rng), rng.sign() * rng.decades(-3.0, 0.0));
    Function {
        text: format!("{} + {share:?}*{}", first.text, second.text),
        at: Box::new(move |x| (first.at)(x) + share * (second.at)(x)),
    }
}

/// Ascending points in [−1, 1]: even, Chebyshev's, or jittered.
fn grid(rng: &mut Rng) -> Vec<f64> {
    let (count, kind) = (rng.among(&[100, 201, 500, 1001]), rng.usize(..4));
    let point = |k: u32| {
        let share = f64::from(k) / f64::from(count - 1);
        match kind {
            0 => -(PI * share).cos(),
            1 => 2.0 * (share * f64::from(count - 1) + 0.9 * rng.f64()) / f64::from(count) - 1.0,
            _ => 2.0 * share - 1.0,
        }
    };
    (0..count).map(point).collect()
}

fn complex(numbers: impl IntoIterator<Item = f64>) -> Vec<Complex64> {
    numbers.into_iter().map(Complex64::from).collect()
}

fn size(values: &[Complex64]) -> f64 {
    values.iter().map(|value| value.norm()).fold(0.0, f64::max)
}

/// Asserts that a `fit` with this `error` on the samples has no pole and no spike between them.
fn assert_tame(fit: &Approximant, error: f64, xs: &[f64], f: &Function) {
    let poles = fit.poles().unwrap();
    let off_chord = |three: &[f64]| {
        let share = (three[1] - three[0]) / (three[2] - three[0]);
        ((f.at)(three[1]) - (1.0 - share) * (f.at)(three[0]) - share * (f.at)(three[2])).abs()
    };
    let of_polyline = xs.windows(3).map(off_chord).fold(0.0, f64::max);
    for (k, gap) in xs.windows(2).enumerate() {
        let near = || xs[k.saturating_sub(1)..xs.len().min(k + 3)].iter().map(|&x| (f.at)(x));
        let change = near().fold(f64::MIN, f64::max) - near().fold(f64::MAX, f64::min);
        let even =
            (1..PROBES).map(|j| gap[0] + (gap[1] - gap[0]) * f64::from(j) / f64::from(PROBES));
        let beside_poles =
            poles.iter().flat_map(|p| [-1.0, 0.0, 1.0].map(|side| p.re + side * p.im));
        for x in even.chain(beside_poles.filter(|x| (gap[0]..gap[1]).contains(x))) {
            let found = fit.evaluate(x.into());
            let allowed =
                BETWEEN * (error + change) + of_polyline + 1e-10 * (f.at)(x).abs().max(1.0);
            assert!(
                (found - (f.at)(x)).norm() <= allowed,
                "it is {found} at {x}, with the error {error:e} and the poles {poles:?}"
            );
        }
    }
}

/// Asserts that a minimax `fit` tells its error, and is no worse than one of a `lower` degree.
fn assert_best(fit: &[Approximant], lower: &[Approximant], size: f64) {
    let [error, lower_error] =
        [fit, lower].map(|all| all.iter().map(Approximant::error).fold(0.0, f64::max));
    let (told, bound) = (*fit[0].errors().last().unwrap(), fit[0].lower_bound().unwrap());
    assert!(
        (told - error).abs() <= 1e-6 * error + TOLERANCE * size,
        "it tells {told:e} for {error:e}"
    );
    assert!(error <= lower_error.max(TOLERANCE * size), "{error:e} after {lower_error:e}");
    assert!(bound <= error, "the bound {bound:e} is above {error:e}");
}

fn record_minimax(case: &mut Case, fit: &Approximant) {
    let is_quiet = fit.is_near_best() && fit.stray_poles().is_empty();
    let detail =
        format!("{:e} over {:e}, {:?}", fit.error(), fit.lower_bound().unwrap(), fit.stray_poles());
    case.record(if is_quiet { Outcome::Right } else { Outcome::SaidSo }, detail);
}

fn greedy(case: &mut Case) {
    let (f, xs, degree) = (function(&mut case.rng), grid(&mut case.rng), case.rng.usize(1..=20));
    case.tries(format!("{} at degree {degree} on {} points", f.text, xs.len()));
    let values = complex(xs.iter().map(|&x| (f.at)(x)));
    let fit = Aaa::default().max_degree(degree).fit(&complex(xs.clone()), &values).unwrap();
    if fit.stray_poles().is_empty() {
        // Python does the same, and says so if it removes any.
        let fit = fit.cleaned(TOLERANCE).unwrap();
        assert_tame(&fit, fit.error(), &xs, &f);
    } else {
        case.record(Outcome::SaidSo, format!("{:e}, {:?}", fit.error(), fit.stray_poles()));
    }
}

fn minimax(case: &mut Case) {
    let (f, xs, degree) = (function(&mut case.rng), grid(&mut case.rng), case.rng.usize(1..=20));
    case.tries(format!("{} at degree {degree} on {} points", f.text, xs.len()));
    let (points, values) = (complex(xs.clone()), complex(xs.iter().map(|&x| (f.at)(x))));
    let at =
        |degree| Aaa::default().max_degree(degree).minimax(true).fit(&points, &values).unwrap();
    let (fit, lower) = (at(degree), at(degree.saturating_sub(case.rng.among(&[1, 1, 2, 3]))));
    assert_best(std::slice::from_ref(&fit), &[lower], size(&values));
    if fit.stray_poles().is_empty() {
        let fit = fit.cleaned(TOLERANCE).unwrap();
        assert_tame(&fit, fit.error(), &xs, &f);
    }
    record_minimax(case, &fit);
}

/// A simple or double pole that the data call for is kept, and is not called stray.
fn true_poles(case: &mut Case) {
    let rng = &mut case.rng;
    let (f, xs, degree) = (term(rng), grid(rng), rng.usize(4..=12));
    let (gap, order, is_minimax) = (rng.usize(..xs.len() - 1), rng.among(&[1, 1, 2]), rng.bool());
    let pole = xs[gap] + rng.between(0.1, 0.9) * (xs[gap + 1] - xs[gap]);
    let noise = if order == 1 && rng.bool() { rng.decades(-8.0, -2.5) } else { 0.0 };
    let background = 0.1 / size(&complex(xs.iter().map(|&x| (f.at)(x)))).max(1.0);
    case.tries(format!(
        "(x - {pole})^-{order} + {background}*{} with noise {noise:e} at degree {degree}, {is_minimax}",
        f.text
    ));
    let exact = |x: f64| (x - pole).powi(-order) + background * (f.at)(x);
    let values =
        complex(xs.iter().map(|&x| exact(x) * (1.0 + noise * case.rng.between(-1.0, 1.0))));
    let settings = Aaa::default().max_degree(degree).minimax(is_minimax);
    let fit = settings.fit(&complex(xs.clone()), &values).unwrap();
    let is_it = |place: Complex64| (place - pole).norm() < xs[gap + 1] - xs[gap];
    let is_kept = fit.poles().unwrap().into_iter().any(is_it);
    assert!(
        is_kept || !fit.is_near_best() && is_minimax,
        "the pole is lost, with the error {:e}",
        fit.error()
    );
    if !is_kept || fit.stray_poles().iter().any(|&place| is_it(place.into())) {
        case.record(Outcome::FalseAlarm, format!("{:?}", fit.stray_poles()));
    }
}

fn arrays(case: &mut Case) {
    let rng = &mut case.rng;
    let (functions, xs, degree) = ([term(rng), term(rng)], grid(rng), rng.usize(1..=12));
    let is_minimax = rng.bool();
    case.tries(format!(
        "{}, {} at degree {degree}, {is_minimax}",
        functions[0].text, functions[1].text
    ));
    let values = complex(xs.iter().flat_map(|&x| functions.each_ref().map(|f| (f.at)(x))));
    let at = |degree| {
        let settings = Aaa::default().max_degree(degree).minimax(is_minimax);
        settings.fit_array(&complex(xs.clone()), &values).unwrap()
    };
    let fit = at(degree);
    let first = &fit.entries()[0];
    if first.stray_poles().is_empty() {
        let error = fit.entries().iter().map(Approximant::error).fold(0.0, f64::max);
        let cleaned = fit.cleaned(TOLERANCE).unwrap();
        cleaned
            .entries()
            .iter()
            .zip(&functions)
            .for_each(|(one, f)| assert_tame(one, error, &xs, f));
    }
    if is_minimax {
        assert_best(fit.entries(), at(degree - 1).entries(), size(&values));
        record_minimax(case, first);
    } else if !first.stray_poles().is_empty() {
        case.record(Outcome::SaidSo, format!("{:?}", first.stray_poles()));
    }
}

/// Complex data on an ellipse, with a branch point on it or beyond it.
fn on_curve(case: &mut Case) {
    let rng = &mut case.rng;
    let (height, degree, rate) = (rng.between(0.1, 1.0), rng.usize(1..=12), rng.in_disk(4.0));
    let branch = 1.0 + if rng.chance(0.3) { 0.0 } else { rng.decades(-3.0, 0.0) };
    case.tries(format!(
        "exp({rate}*z) + sqrt({branch} - z), of height {height}, at degree {degree}"
    ));
    let angles = (0..300).map(|k| TAU * f64::from(k) / 300.0);
    let points: Vec<_> = angles.map(|t| c(t.cos(), height * t.sin())).collect();
    let values: Vec<_> = points.iter().map(|z| (rate * z).exp() + (branch - z).sqrt()).collect();
    let at =
        |degree| Aaa::default().max_degree(degree).minimax(true).fit(&points, &values).unwrap();
    let fit = at(degree);
    assert_best(std::slice::from_ref(&fit), &[at(degree - 1)], size(&values));
    record_minimax(case, &fit);
}
