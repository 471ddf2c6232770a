//! Numbers as the page prints them.

use serde::Deserialize;

/// Numbers outside this range of exponents are written with a power of ten.
const PLAIN: std::ops::Range<i32> = -3..4;
/// Whole numbers up to this are counts, and keep every digit.
const LARGEST_COUNT: f64 = 1e6;
pub(super) const MAX_DIGITS: usize = 15;

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum RoundingMode {
    Nearest,
    Up,
    Down,
}

/// `x` to so many significant `digits`, as HTML.
pub(super) fn to_digits(x: f64, digits: usize, rounding: RoundingMode) -> String {
    if is_count(x) || !x.is_finite() {
        return exactly(x);
    }
    let decimals = digits - 1;
    let nearest: f64 = format!("{x:.decimals$e}").parse().unwrap_or(x);
    let last_place = 10_f64.powi(split(&format!("{x:e}")).1 - decimals as i32);
    let x = match rounding {
        RoundingMode::Up if nearest < x => nearest + last_place,
        RoundingMode::Down if nearest > x => nearest - last_place,
        _ => nearest,
    };
    let scientific = format!("{x:.decimals$e}");
    let places = (decimals as i32 - split(&scientific).1).max(0) as usize;
    html(&format!("{x:.places$}"), &scientific)
}

/// `x` with the digits that it was given with, as HTML.
pub(super) fn exactly(x: f64) -> String {
    match x {
        _ if !x.is_finite() => "–".into(),
        _ if is_count(x) => format!("{x}").replace('-', "−"),
        _ => html(&format!("{x}"), &format!("{x:e}")),
    }
}

fn is_count(x: f64) -> bool {
    x.fract() == 0.0 && x.abs() < LARGEST_COUNT
}

/// The mantissa and the exponent.
fn split(scientific: &str) -> (&str, i32) {
    let (mantissa, exponent) = scientific.split_once('e').unwrap_or((scientific, "0"));
    (mantissa, exponent.parse().unwrap_or(0))
}

/// The better of two ways to write a number.
fn html(plain: &str, scientific: &str) -> String {
    let text = match split(scientific) {
        (_, exponent) if PLAIN.contains(&exponent) => plain.into(),
        ("1", exponent) => format!("<span class=\"number\">10<sup>{exponent}</sup></span>"),
        (mantissa, exponent) => {
            format!("<span class=\"number\">{mantissa}×10<sup>{exponent}</sup></span>")
        }
    };
    text.replace('-', "−")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(html: &str) -> f64 {
        let text = html.replace("<span class=\"number\">", "").replace("</sup></span>", "");
        let text = text.replace("×10<sup>", "e").replace("10<sup>", "1e").replace('−', "-");
        text.parse().unwrap()
    }

    #[test]
    fn bounds_stay_true_as_printed() {
        assert_eq!(to_digits(0.0141, 2, RoundingMode::Up), "0.015");
        assert_eq!(to_digits(0.0991, 2, RoundingMode::Up), "0.10");
        assert_eq!(to_digits(0.0999, 2, RoundingMode::Down), "0.099");
        assert_eq!(to_digits(157.0, 2, RoundingMode::Up), "157");
        let mut rng = fastrand::Rng::with_seed(9);
        for _ in 0..5000 {
            let x = (rng.f64() - 0.5) * 10_f64.powi(rng.i32(-20..9));
            let digits = rng.usize(1..=10);
            let [down, up] =
                [RoundingMode::Down, RoundingMode::Up].map(|way| read(&to_digits(x, digits, way)));
            assert!(down <= x && x <= up, "{down} {x} {up}");
            assert!(
                up - down <= 1.001 * x.abs() * 10_f64.powi(1 - digits as i32),
                "{down} {x} {up}"
            );
        }
    }
}
