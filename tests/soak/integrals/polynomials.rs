//! Polynomials in the coordinates of a slender plate, and many shapes beside each other.

use super::problem::Reference;
use crate::campaign::Case;
use crate::common::*;
use aaa_cubature::{Complex64, Cubature, Each, Formula, Loop, Weight};
use std::f64::consts::TAU;

/// A plate whose corners are whole numbers, so that they are exact however slender, turned and distant it is.
struct Plate {
    corner: Complex64,
    /// Along its length. Across it is the same, turned by a right angle.
    step: Complex64,
    length: f64,
}

impl Plate {
    fn random(rng: &mut fastrand::Rng) -> Self {
        let whole = |rng: &mut fastrand::Rng, most_digits: f64| {
            10_f64.powf(most_digits * rng.f64()).round()
        };
        let corner = c(whole(rng, 9.0) - 1.0, -whole(rng, 9.0));
        let step = c(rng.i8(1..=9).into(), (rng.i8(-9..=9) * rng.i8(0..=1)).into());
        Self { corner, step, length: whole(rng, 7.0) }
    }

    fn outline(&self) -> Loop {
        let corners = [c(0.0, 0.0), c(self.length, 0.0), c(self.length, 1.0), c(0.0, 1.0)];
        Loop::polygon(corners.map(|own| self.corner + own * self.step))
    }

    /// The formulas of its own two coordinates, which run from 0 to 1.
    fn coordinates(&self) -> [String; 2] {
        let (x, y) = (format!("(x - ({}))", self.corner.re), format!("(y - ({}))", self.corner.im));
        let (Complex64 { re: a, im: b }, square) = (self.step, self.step.norm_sqr());
        [
            format!("(({a}*{x} + ({b})*{y})/{})", square * self.length),
            format!("(({a}*{y} - ({b})*{x})/{square})"),
        ]
    }

    fn area(&self) -> f64 {
        self.length * self.step.norm_sqr()
    }
}

/// Convergence means accuracy at any aspect, rotation, distance, degree and weight.
pub fn plate(case: &mut Case) {
    let rng = &mut case.rng;
    let plate = Plate::random(rng);
    let [along, across] = plate.coordinates();
    let (m, n) = (rng.i32(0..=10), rng.i32(0..=10));
    let tolerance = 10_f64.powi(-rng.i32(4..=13));
    let of_power = |power: f64| 1.0 / (power + 1.0);
    // ∫ tⁿ·eᵗ dt, by its series.
    let with_exp =
        (0..25).map(|k| of_power(f64::from(n + k)) / (1..=k).map(f64::from).product::<f64>()).sum();
    let kind = rng.usize(..4);
    let (text, factor) = match kind {
        0 => ("1".into(), of_power(n.into())),
        1 => (format!("1 - {across}"), of_power(n.into()) * of_power(f64::from(n + 1))),
        2 => (format!("exp({across})"), with_exp),
        _ => (format!("2 + {along}*sin({across} - {across})"), 2.0 * of_power(n.into())),
    };
    let (outline, kernel) = (plate.outline(), Weight::from(text.parse::<Formula>().unwrap()));
    let formula = format!("{along}^{m} * {across}^{n}");
    let integral = Cubature::on(&outline)
        .kernel(&kernel)
        .tolerance(tolerance)
        .integrate(&formula.parse().unwrap())
        .unwrap();
    let exact = plate.area() * of_power(m.into()) * factor;

    let estimate = integral.estimate;
    case.tries(format!("{formula} with {text} to {tolerance:e}"));
    // A polynomial is exact to rounding, whatever the tolerance.
    let is_polynomial = kind < 2;
    assert!(estimate.value.im == 0.0 && (estimate.converged || !is_polynomial), "{estimate:?}");
    let reference = Reference { value: exact, slack: 0.0, size: exact };
    let verdict = reference.verdict(&estimate, if is_polynomial { 1e-14 } else { tolerance });
    case.record(verdict, format!("{estimate:?} for {exact}"));
}

/// A convex or star-shaped polygon of any size, slenderness, direction and distance.
fn random_polygon(rng: &mut fastrand::Rng) -> Loop {
    let size = Complex64::from_polar(10_f64.powf(-4.0 * rng.f64()), TAU * rng.f64());
    let (center, height) = (c(rng.f64(), rng.f64()), 10_f64.powf(-5.0 * rng.f64().powi(3)));
    let (count, dent) = (rng.usize(3..9), if rng.bool() { 0.0 } else { 0.7 });
    Loop::polygon((0..count).map(|k| {
        let z = Complex64::from_polar(
            1.0 - dent * rng.f64(),
            TAU * (k as f64 + 0.4 * rng.f64()) / count as f64,
        );
        center + size * c(z.re, z.im * height)
    }))
}

/// Each shape has the value that it has alone.
pub fn neighbours(case: &mut Case) {
    let shapes: Vec<Loop> = (0..30).map(|_| random_polygon(&mut case.rng)).collect();
    let texts =
        ["1", "(x - y)^3*z", "exp(-x^2-y^2)", "cos(9*x)*exp(3i*y)", "abs(x - 0.5)", "y > x"];
    let formulas: [Formula; 6] = texts.map(|text| text.parse().unwrap());
    let integrals = Each::of(&shapes).tolerance(1e-8).integrate(&formulas).unwrap();
    for (k, formula) in formulas.iter().enumerate() {
        for (shape, ours) in shapes.iter().zip(integrals.estimates(k)) {
            let alone = Cubature::on(shape).integrate(formula).unwrap().estimate;
            let difference = (ours.value - alone.value).norm();
            assert!(
                difference <= ours.error_indicator + alone.error_indicator,
                "{}: {ours:?} {alone:?}",
                texts[k]
            );
            assert!(ours.converged || !alone.converged, "{}: {ours:?} {alone:?}", texts[k]);
        }
    }
}
