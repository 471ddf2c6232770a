//! Integrands whose digits are at risk: constants and terms that cancel, and parts that underflow or overflow.

use super::problem::{Problem, Reference};
use super::shape::{Outline, Shape, sides};
use super::{peaks, ridges};
use crate::common::c;
use crate::draw::Draw;
use crate::precise::{Complex, Real, special};
use aaa_cubature::Complex64;
use fastrand::Rng;

/// A formula in `$k` without variables, with the value of k and its own.
fn constant(rng: &mut Rng) -> (&'static str, f64, Real) {
    let number = rng.decades(-9.0, 0.0);
    let k = Real::from(number);
    let (text, value) = match rng.usize(..12) {
        0 => ("(1 - cos($k))/$k^2", (-k.cos() + 1.0) / k.square()),
        1 => ("(exp($k) - 1)/$k", (k.exp() - 1.0) / &k),
        2 => ("((1 + $k)^2 - 1)/$k", k + 2.0),
        3 => ("(sqrt(1 + $k) - 1)/$k", ((&k + 1.0).sqrt() - 1.0) / &k),
        4 => ("$k^2/(1 - cos($k))", k.square() / (-k.cos() + 1.0)),
        5 => ("log(1 + $k)/$k", (&k + 1.0).ln() / &k),
        6 => ("(1/(1 - $k) - 1/(1 + $k))/$k", Real::from(2.0) / (-k.square() + 1.0)),
        7 => ("sin(pi + $k)/$k", -k.sin() / &k),
        8 => ("exp(-735 - $k)*1e300*1e20", (-k - 735.0).exp() * 1e300 * 1e20),
        9 => ("(1 - erfc($k))/$k", special::erf(&(&k).into()).re / &k),
        10 => ("1e-7*$k/(1 - erfc(1e-7*$k))", &k * 1e-7 / special::erf(&(&k * 1e-7).into()).re),
        _ => ("sin($k)/$k", k.sin() / &k),
    };
    (text, number, value)
}

/// A feature times a constant that may cancel.
pub fn scaled(rng: &mut Rng, shape: Shape) -> Problem {
    let family = rng.among(&[ridges::wave, ridges::kink, peaks::peak]);
    let mut problem = family(rng, shape);
    let (text, number, factor) = constant(rng);
    problem.template = format!("({text})*({})", problem.template);
    problem.numbers.push(("k", number));
    let (factor, Reference { value, slack, size }) = (factor.to_f64(), problem.exact);
    problem.exact =
        Reference { value: value * factor, slack: slack * factor.abs(), size: size * factor.abs() };
    problem
}

fn plain(
    shape: Shape,
    template: String,
    numbers: Vec<(&'static str, f64)>,
    value: Real,
) -> Problem {
    let value = value.to_f64();
    let exact = Reference { value, slack: 0.0, size: value.abs() };
    Problem { shape, template, numbers, exact, narrowest: 0.0, is_radial: false }
}

/// (x − a)² over a polygon, multiplied out. Some spellings are no polynomials to the product.
pub fn expanded(rng: &mut Rng, shape: Shape) -> Problem {
    let Outline::Polygons(rings) = &shape.outline else { unreachable!("it is given polygons") };
    let a = shape.within(rng).re;
    let term = |side: (Complex64, Complex64)| {
        let [from, to] = [side.0, side.1].map(|z| Complex::from(z) - a);
        (from.re.square() + to.re.square()) * (&from.re + &to.re) * (to.im - from.im) / 12.0
    };
    let value = rings.iter().flat_map(|ring| sides(ring)).map(term).sum();
    let text = rng.among(&[
        "x^2 - 2*$a*x + $a^2",
        "$a*$a + x*(x - 2*$a)",
        "(x^2/3 - 2/3*$a*x + $a^2/3)*3",
        "x^2 - 2*$a*x + sqrt($a^4)",
        "(x^2 - 2*$a*x + $a^2)*exp(0*y)",
    ]);
    plain(shape, text.into(), vec![("a", a)], value)
}

/// A large factor times one that is close to underflow, or a small one times one that is close to overflow.
pub fn extreme(rng: &mut Rng) -> Problem {
    let (side, power) = (rng.between(0.015, 0.04), f64::from(rng.u8(170..=200)));
    let start = rng.between(690.0, 750.0);
    let ([left, right], text, value) = match rng.usize(..4) {
        0 => ([0.0, side], "1e300*x^$n", Real::from(side).pow(power + 1.0) / (power + 1.0) * 1e300),
        1 => (
            [0.0, side],
            "1e300*abs(x)^$n",
            Real::from(side).pow(power + 1.0) / (power + 1.0) * 1e300,
        ),
        _ => {
            let ends = [start, start + 1.0];
            let [first, last] = ends.map(|x| Real::from(-x).exp());
            (ends, rng.among(&["1e300*exp(-x)", "1e300/exp(x)"]), (first - last) * 1e300)
        }
    };
    let ring = vec![c(left, 0.0), c(right, 0.0), c(right, 1.0), c(left, 1.0)];
    let shape = Shape { outline: Outline::Polygons(vec![ring]), size: 1.0, is_distant: false };
    plain(shape, text.into(), vec![("n", power)], value)
}
