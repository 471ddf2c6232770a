//! The starfish's mother body from its Schwarz function, and how near the rules come to it.

use super::Lab;
use super::likeness::{Progression, mass_curve};
use super::settings::{Degrees, Tolerances};
use super::skeleton::{Confirmation, Skeleton, SkeletonBranch};
use super::sweep::lean_rules;
use crate::domains::Starfish;
use crate::kernels::Area;
use crate::report::plot::Series;
use crate::{Complex64, Cubature, Method, Result};
use serde::{Deserialize, Serialize};
use std::f64::consts::{PI, TAU};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Settings {
    amplitude: f64,
    arms: u32,
    degrees: Degrees,
    samples: usize,
    tolerances: Tolerances,
}

#[derive(Serialize)]
pub(super) struct Findings {
    branch_point: f64,
    #[serde(flatten)]
    confirmation: Confirmation,
    mass: Series,
    paper: Progression,
    lean: Progression,
}

pub(super) fn run(settings: &Settings, lab: &Lab) -> Result<Findings> {
    let starfish = Starfish::new(settings.amplitude, settings.arms)?;
    let body = mother_body(settings.amplitude, settings.arms)?;

    let area = lab.kernel(Area);
    let cubature = Cubature::on(&starfish).kernel(&*area);
    let paper =
        cubature.method(Method::Paper).samples(settings.samples).sweep(&settings.degrees)?;
    let lean = lean_rules(cubature, &settings.tolerances)?;

    Ok(Findings {
        branch_point: body.branches[0].tip.re,
        confirmation: body.confirm(&starfish)?,
        mass: mass_curve(&body.branches[0]),
        paper: Progression::of(&paper, &body),
        lean: Progression::of(&lean, &body),
    })
}

/// The mother body of r = 1 + a·cos kt: a segment from the centre to the branch point in each arm.
fn mother_body(a: f64, arms: u32) -> Result<Skeleton> {
    ensure!(
        a > 0.0 && arms >= 2,
        Invalid,
        "the mother body is worked out for a positive amplitude and 2 or more arms"
    );
    let k = f64::from(arms);
    // The curve is z(ζ) on |ζ| = 1, and its Schwarz function is z/ζ².
    let z = move |zeta: Complex64| zeta * (1.0 + a / 2.0 * (zeta.powf(k) + zeta.powf(-k)));
    let dz = move |zeta: Complex64| {
        1.0 + a / 2.0 * ((k + 1.0) * zeta.powf(k) - (k - 1.0) * zeta.powf(-k))
    };
    // Both dz/dζ = 0, and Im z = 0 at the angle θ = arg ζ, are quadratic equations for |ζ|ᵏ.
    let branch_point =
        z(((k - 1.0) * a / (1.0 + (1.0 + (k * k - 1.0) * a * a).sqrt())).powf(1.0 / k).into());
    let on_axis = move |theta: f64| {
        let root = ((1.0 - a * a) * theta.sin().powi(2) + (a * (k * theta).sin()).powi(2)).sqrt();
        let power = a * ((k - 1.0) * theta).sin() / (theta.sin() + root);
        Complex64::from_polar(power.powf(1.0 / k), theta)
    };
    // As θ goes from 0 to π/k, x = z(ζ) goes from the branch point to the centre.
    let along = move |s: f64| {
        let zeta = on_axis(s * PI / k);
        let x = z(zeta).re;
        let density = -(x / zeta.powi(2)).im;
        // Since dx = ζ·dz/dζ·(d ln|ζ| + i dθ) is real.
        let dx_by_dtheta = 1.0 / (zeta * dz(zeta)).inv().im;
        (x, -density * dx_by_dtheta * PI / k)
    };
    let branch = |arm: u32| {
        let turn = Complex64::cis(TAU * f64::from(arm) / k);
        let turned = move |s| {
            let (x, mass) = along(s);
            (turn * x, mass)
        };
        SkeletonBranch { tip: turn * branch_point, root: Complex64::ZERO, along: Box::new(turned) }
    };
    Ok(Skeleton { branches: (0..arms).map(branch).collect() })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_starfish_has_the_moments_of_its_mother_body() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..20 {
            let (a, arms) = (0.02 + 0.7 * rng.f64(), rng.u32(2..12));
            let body = mother_body(a, arms).unwrap();
            let found = body.confirm(&Starfish::new(a, arms).unwrap()).unwrap();
            assert!(found.moment_error < 1e-13 && found.negative_masses == 0, "{a}, {arms}");
            let (arm, area) = (&body.branches[0], PI * (1.0 + a * a / 2.0));
            let mass = f64::from(arms) * arm.mass_to(arm.length());
            assert!((mass - area).abs() < 1e-13, "{a}, {arms}");
        }
    }

    #[test]
    fn that_of_another_starfish_is_not_confirmed() {
        let found = mother_body(0.3, 5).unwrap().confirm(&Starfish::new(-0.3, 5).unwrap()).unwrap();
        assert!(found.mass_error < 1e-14 && found.moment_error > 1e-2);
    }
}
