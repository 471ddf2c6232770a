//! Rules and certificates on random shapes.

use crate::campaign::{Campaign, Case};
use crate::common::*;
use crate::draw::Draw;
use aaa_cubature::kernels::{Area, Cauchy, Log};
use aaa_cubature::{Antiderivative, Complex64, Cubature, Loop, Method, Norm, Rule};
use fastrand::Rng;
use std::f64::consts::TAU;

pub const CAMPAIGNS: &[Campaign] = &[
    Campaign::new("indicators", 30, indicator),
    Campaign::new("moved_curves", 20, moved_curve),
    Campaign::new("lean_polygons", 12, lean_polygon),
    Campaign::new("margins", 90, margin),
    Campaign::new("certificates", 8, certificate),
    Campaign::new("slender_positive", 40, positive),
];

/// The curve ζ + Σ aₖζᵏ, moved by z ↦ factor·z + shift.
fn blob(modes: &[(i32, Complex64)], factor: Complex64, shift: Complex64) -> Loop {
    let modes = [modes, &[(1, c(1.0, 0.0))]].concat();
    Loop::periodic(move |t| {
        let terms = modes
            .iter()
            .map(|&(k, a)| (f64::from(k), a * factor * Complex64::cis(f64::from(k) * t)));
        terms.fold((shift, c(0.0, 0.0)), |(point, tangent), (k, term)| {
            (point + term, tangent + term * c(0.0, k))
        })
    })
}

fn random_modes(rng: &mut Rng) -> Vec<(i32, Complex64)> {
    [-3, -2, -1, 2, 3].map(|k| (k, rng.in_disk(0.12 / f64::from(k).abs()))).to_vec()
}

/// The trapezoidal rule on the boundary, which is exact to rounding here.
fn by_trapezoids(curve: &Loop, f: impl Fn(Complex64) -> Complex64) -> Complex64 {
    let term = |k: u32| curve.pieces()[0].at(f64::from(k) / 4096.0);
    (0..4096).map(term).map(|(z, tangent)| f(z) * z.conj() * tangent).sum::<Complex64>()
        / c(0.0, 2.0 * 4096.0)
}

/// The true error is within the indicator.
fn indicator(case: &mut Case) {
    let rng = &mut case.rng;
    let curve = blob(&random_modes(rng), c(1.0, 0.0), c(0.0, 0.0));
    let (tolerance, margin) = (10_f64.powi(-rng.i32(3..12)), if rng.bool() { 0.0 } else { 0.2 });
    let rule = Cubature::on(&curve).tolerance(tolerance).margin(margin).fit().unwrap();
    assert!(rule.converged());
    let (rate, pole) = (rng.in_disk(4.0), Complex64::from_polar(1.7, TAU * rng.f64()));
    let f = |z: Complex64| (rate * z).exp() / (z - pole);
    assert_close(rule.integrate(f), by_trapezoids(&curve, f), rule.error_indicator(f));
}

/// A smooth shape's rule follows translation, rotation and scaling.
fn moved_curve(case: &mut Case) {
    let rng = &mut case.rng;
    let modes = random_modes(rng);
    let factor = Complex64::from_polar(10_f64.powi(rng.i32(-9..=9)), TAU * rng.f64());
    let shift = rng.in_disk(20.0) * factor;
    let rule = Cubature::on(&blob(&modes, factor, shift)).fit().unwrap();
    let exact = by_trapezoids(&blob(&modes, c(1.0, 0.0), c(0.0, 0.0)), |z| z.exp());
    assert!(rule.converged());
    assert_close(
        rule.integrate(|z| ((z - shift) / factor).exp()) / factor.norm_sqr(),
        exact,
        1e-10,
    );
}

/// Random polygons converge wherever they lie.
fn lean_polygon(case: &mut Case) {
    let rng = &mut case.rng;
    let vertices = jagged(rng.usize(3..16), rng.u64(..));
    let factor = Complex64::from_polar(10_f64.powi(rng.i32(-9..=9)), TAU * rng.f64());
    let shift = factor * 10_f64.powi(rng.i32(0..6));
    let moved = Loop::polygon(vertices.iter().map(|z| z * factor + shift));
    let lean = Cubature::on(&moved).method(Method::Lean);
    let rule = lean.tolerance(10_f64.powi(-rng.i32(3..=9))).fit().unwrap();
    let nodes = rule.nodes().len();
    assert!(rule.converged() && nodes <= 400, "{:?} with {nodes} nodes", rule.stop());
    assert!(rule.residual_norm() == Norm::Mean);
    let f = |z: Complex64| ((z - shift) / factor).exp() / factor.norm_sqr();
    assert_close(rule.integrate(f), polygon_exp(&vertices), rule.error_indicator(f));
}

/// ∬ f·w dA = (1/2i)∮ f·W dz, by Gauss's rule on many short panels.
fn by_gauss(
    boundary: &Loop,
    kernel: &dyn Antiderivative,
    f: impl Fn(Complex64) -> Complex64,
) -> Complex64 {
    const PANELS: u32 = 200;
    let gauss = gauss_quad::GaussLegendre::new(12.try_into().unwrap());
    let mut sum = c(0.0, 0.0);
    for piece in boundary.pieces() {
        for (panel, &(x, weight)) in
            (0..PANELS).flat_map(|k| gauss.iter().map(move |node| (k, node)))
        {
            let (z, tangent) = piece.at((f64::from(panel) + (x + 1.0) / 2.0) / f64::from(PANELS));
            sum += f(z) * kernel.antiderivative(z) * tangent * weight;
        }
    }
    sum / c(0.0, 4.0 * f64::from(PANELS))
}

/// Any shape, margin, scale and kernel gives an honest rule that opens again.
fn margin(case: &mut Case) {
    let rng = &mut case.rng;
    let size = 10_f64.powi(rng.i32(-12..=12));
    let center = Complex64::from_polar(size * 5.0 * rng.f64(), TAU * rng.f64());
    let boundary = match rng.usize(..3) {
        0 => Loop::circle(center, size),
        1 => Loop::polygon(jagged(rng.usize(4..40), rng.u64(..)).iter().map(|z| center + z * size)),
        _ => Loop::periodic(move |t| {
            let (zeta, tail) = (Complex64::cis(t), 0.15 * Complex64::cis(-3.0 * t));
            (center + (zeta + tail) * size, (zeta - 3.0 * tail) * c(0.0, size))
        }),
    };
    let target =
        center + Complex64::from_polar(size * [0.3, 1.6, 9.0][rng.usize(..3)], TAU * rng.f64());
    let kernels: [&dyn Antiderivative; 3] = [&Area, &Log::at(target), &Cauchy::at(target)];
    let kernel = kernels[rng.usize(..3)];
    let margin = size * 10_f64.powf(3.5 * rng.f64() - 1.0);
    let method = [Method::Lean, Method::Fast, Method::Paper][rng.usize(..3)];
    let cubature = Cubature::on(&boundary).kernel(kernel).margin(margin).method(method);
    let rule = cubature.tolerance(10_f64.powi(-rng.i32(4..=11))).fit().unwrap();
    assert!(rule.converged(), "{:?}", rule.stop());

    let f = |z: Complex64| ((z - center) / (size + margin)).exp();
    let exact = by_gauss(&boundary, kernel, f);
    let rounding = 1e-13 * size * kernel.antiderivative(center + size).norm();
    for rule in [Rule::from_json(&rule.to_json()).unwrap(), rule] {
        let estimate = rule.integrate_checked(f).unwrap();
        assert_close(estimate.value, exact, estimate.error_indicator + rounding);
    }
}

/// No integrand beats the bound of a random rule.
fn certificate(case: &mut Case) {
    let rng = &mut case.rng;
    let shift = c(rng.f64(), rng.f64()) * [0.0, 30.0][rng.usize(..2)];
    let mut vertices: Vec<_> =
        jagged(rng.usize(4..12), rng.u64(..)).iter().map(|z| z + shift).collect();
    let is_clockwise = rng.bool();
    let mut point = || c(rng.f64() - 0.5, rng.f64() - 0.5) * 0.7;
    let (nodes, weights): (Vec<_>, Vec<_>) =
        (0..6).map(|_| (point() + shift, point() + 0.45)).unzip();
    let anticlockwise = vertices.clone();
    if is_clockwise {
        vertices.reverse();
    }
    let bound =
        Cubature::on(&Loop::polygon(vertices)).certify_nodes(&nodes, &weights).unwrap().bound;
    // f = exp(a·(z − shift)) is largest at a vertex.
    for a in (0..40).map(|_| point() * 12.0) {
        let scaled: Vec<_> = anticlockwise.iter().map(|z| (z - shift) * a).collect();
        let sum: Complex64 =
            nodes.iter().zip(&weights).map(|(z, w)| w * ((z - shift) * a).exp()).sum();
        let largest = scaled.iter().map(|z| z.re.exp()).fold(0.0, f64::max);
        assert!((polygon_exp(&scaled) / a.norm_sqr() - sum).norm() <= bound * largest);
    }
}

/// Positive rules on slender, turned and distant polygons keep their digits.
fn positive(case: &mut Case) {
    let rng = &mut case.rng;
    let (height, turn, distance) = (
        10_f64.powf(-3.0 * rng.f64()),
        Complex64::cis(TAU * rng.f64()),
        10_f64.powf(3.0 * rng.f64()),
    );
    let shape = Loop::polygon(
        jagged(rng.usize(3..30), rng.u64(..))
            .iter()
            .map(|z| c(z.re, z.im * height) * turn + distance),
    );
    let rule = Cubature::on(&shape).fit_positive(rng.usize(2..9)).unwrap();
    assert_exact(&rule, Cubature::on(&shape), 1e-13 + 1e-14 * distance / height);
}
