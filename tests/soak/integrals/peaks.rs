//! Smooth peaks, written plainly or as powers, products and compositions of milder factors.

use super::problem::Problem;
use super::radial::{self, Profile, dome};
use super::shape::Shape;
use crate::draw::Draw;
use fastrand::Rng;

/// The `count`th power of a formula, for a power of two, as a product or as powers of powers.
fn raised(rng: &mut Rng, base: String, count: u32) -> String {
    match rng.usize(..4) {
        _ if count == 1 => base,
        0 if count <= 32 && base.len() < 40 => {
            format!("({})", vec![base; count as usize].join("*"))
        }
        _ => {
            let first = 1 << rng.u32(1..=count.ilog2().min(5));
            raised(rng, format!("({base}^{first})"), count / first)
        }
    }
}

/// exp(−`exponent`), in one of many spellings.
pub fn gaussian(rng: &mut Rng, exponent: &str) -> String {
    let count = 1_u32 << rng.u32(1..11);
    match rng.usize(..5) {
        0 | 1 => format!("exp(-{exponent})"),
        2 => {
            // Unlike factors, whose shares add up to 1.
            let number = rng.among(&[2, 4, 8]);
            let share = |k: u32| f64::from(2 * k + 1) / f64::from(number * number);
            let factors: Vec<_> =
                (0..number).map(|k| format!("exp(-{}*{exponent})", share(k))).collect();
            factors.join("*")
        }
        _ => raised(rng, format!("exp(-{exponent}/{count})"), count),
    }
}

pub fn peak(rng: &mut Rng, shape: Shape) -> Problem {
    let width = if rng.bool() { rng.decades(-2.5, -0.5) } else { rng.decades(-5.0, 0.0) };
    let count = 1_u32 << rng.u32(1..10);
    let power = f64::from(count);
    // These are about as wide as the Gaussian, and have the distance in units of that width times √power.
    let stretched = |mass: Box<dyn Fn(f64) -> f64>| move |s: f64| power * mass(s / power.sqrt());
    let profile = match rng.usize(..8) {
        0..=3 => Profile::new(gaussian(rng, "Q"), width, |s| -(-s * s).exp_m1() / 2.0),
        4 | 5 => {
            let text = raised(rng, format!("(1/(1 + Q/{count}))"), count);
            let mass =
                move |s: f64| -((1.0 - power) * (s * s).ln_1p()).exp_m1() / (2.0 * power - 2.0);
            Profile::new(text, width, stretched(Box::new(mass)))
        }
        6 if count >= 8 => {
            let text = raised(rng, format!("max(0, 1 - Q/{count})"), count);
            Profile::new(text, width, stretched(Box::new(dome(power))))
        }
        _ => {
            let depth = f64::from(rng.u8(2..30));
            let text = format!("exp(-Q/{depth})*exp({depth}*(exp(-Q/{depth}) - 1))");
            Profile::new(text, width, move |s| -(depth * (-s * s / depth).exp_m1()).exp_m1() / 2.0)
        }
    };
    radial::problem(rng, shape, profile)
}
