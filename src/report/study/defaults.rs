//! The paper's two kinds of integrand, moved and scaled to suit a domain.

use crate::Complex64;
use crate::geometry::bounds;
use crate::numeric::{largest, rounded};

/// The pole lies this share of the radius to the right of the domain and its margin.
const POLE_DISTANCE: f64 = 0.25;

/// An exponential and a simple pole, as short formulas, for the domain with this `outline`. On the starfish they are
/// the paper's own.
pub(super) fn integrands(outline: &[Complex64], margin: f64) -> [String; 2] {
    let (low, high) = bounds(outline.iter().copied());
    let middle = (low + high) / 2.0;
    let radius = largest(outline.iter().map(|z| (z - middle).norm()));

    let unit = 10_f64.powf(radius.log10().round());
    let offset = terms(-in_steps(middle, unit));
    let exponent = match (&*offset, &*rounded(unit, 1)) {
        (_, "1") => format!("z{offset}"),
        ("", unit) => format!("z/{unit}"),
        (_, unit) => format!("(z{offset})/{unit}"),
    };

    let rightmost = outline.iter().copied().find(|z| z.re == high.re).unwrap_or(high);
    let step = 10_f64.powf(radius.log10().floor() - 1.0);
    let pole = terms(in_steps(rightmost + margin + POLE_DISTANCE * radius, step));
    [format!("exp({exponent})"), format!("1/({}-z)", pole.trim_start_matches('+'))]
}

/// The nearest point whose coordinates are multiples of a `step`.
fn in_steps(z: Complex64, step: f64) -> Complex64 {
    Complex64::new((z.re / step).round(), (z.im / step).round()) * step
}

/// The parts of `z` that are not 0, each with its sign.
fn terms(z: Complex64) -> String {
    let term = |x: f64, factor: &str| {
        let sign = if x < 0.0 { '-' } else { '+' };
        if x == 0.0 { String::new() } else { format!("{sign}{}{factor}", rounded(x.abs(), 15)) }
    };
    term(z.re, "") + &term(z.im, "i")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Formula;
    use crate::domains::Starfish;
    use crate::geometry::Region;

    #[test]
    fn the_starfish_gets_the_papers_own() {
        let outline = Region::new(&Starfish::default()).unwrap().polylines().concat();
        assert_eq!(integrands(&outline, 0.0), ["exp(z)", "1/(1.6-z)"]);
    }

    #[test]
    fn both_are_moderate_on_a_domain_of_any_size_and_place() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let size = 10_f64.powf(24.0 * rng.f64() - 12.0);
            let place =
                Complex64::from_polar(size * 10_f64.powf(8.0 * rng.f64() - 2.0), 7.0 * rng.f64());
            let corners =
                [0.0, 2.0, 4.0].map(|angle| place + size * Complex64::cis(angle + rng.f64()));
            let texts = integrands(&corners, 0.0);
            let [entire, pole] = texts.each_ref().map(|text| text.parse::<Formula>().unwrap());
            for z in corners {
                assert!((0.01..100.0).contains(&entire.evaluate(z).norm()), "{texts:?}");
                assert!(
                    pole.evaluate(z).re > 0.0 && pole.evaluate(z).norm() < 10.0 / size,
                    "{texts:?}"
                );
            }
        }
    }
}
