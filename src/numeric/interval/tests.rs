//! The enclosures against 256-bit arithmetic, on seeded inputs.

use super::{Interval, Rectangle, Twofold};
use crate::Complex64;
use astro_float_num::{BigFloat, Consts, RoundingMode};
use fastrand::Rng;

const BITS: usize = 256;
const EVEN: RoundingMode = RoundingMode::ToEven;
const TRIALS: usize = 400;

fn big(x: f64) -> BigFloat {
    BigFloat::from_f64(x, BITS)
}

fn holds(interval: Interval, exact: &BigFloat) -> bool {
    big(interval.low) <= *exact && *exact <= big(interval.high)
}

/// A number of either sign, whose size is up to `decades` from 1.
fn number(rng: &mut Rng, decades: f64) -> f64 {
    (rng.f64() - 0.5) * 10_f64.powf(decades * (2.0 * rng.f64() - 1.0))
}

/// A number, and an interval that holds it: a point, a narrow one or a wide one.
fn member(rng: &mut Rng, decades: f64) -> (f64, Interval) {
    let x = number(rng, decades);
    let reach = x.abs() * [0.0, 0.0, 1e-14, 0.1, 3.0][rng.usize(..5)];
    (x, Interval::new(x - reach * rng.f64(), x + reach * rng.f64()))
}

fn erf(x: &BigFloat, constants: &mut Consts) -> BigFloat {
    let step = x.mul(x, BITS, EVEN).neg();
    let mut power = x.clone();
    let mut sum = big(0.0);
    for n in (0..250).map(f64::from) {
        sum = sum.add(&power.div(&big(2.0 * n + 1.0), BITS, EVEN), BITS, EVEN);
        power = power.mul(&step, BITS, EVEN).div(&big(n + 1.0), BITS, EVEN);
    }
    sum.mul(&big(2.0), BITS, EVEN).div(&constants.pi(BITS, EVEN).sqrt(BITS, EVEN), BITS, EVEN)
}

#[test]
fn the_constants_are_enclosed() {
    let constants = &mut Consts::new().unwrap();
    let pi = constants.pi(BITS, EVEN);
    assert!(holds(Interval::PI, &pi));
    assert!(holds(Interval::HALF_PI, &pi.div(&big(2.0), BITS, EVEN)));
    assert!(holds(Interval::TWO_OVER_ROOT_PI, &big(2.0).div(&pi.sqrt(BITS, EVEN), BITS, EVEN)));
    assert!(holds(Interval::LN_2, &big(2.0).ln(BITS, EVEN, constants)));
    assert!(holds(Interval::LN_10, &big(10.0).ln(BITS, EVEN, constants)));
}

#[test]
fn real_arithmetic_is_enclosed() {
    let rng = &mut Rng::with_seed(1);
    for trial in 0..10 * TRIALS {
        let [(x, a), (y, b)] = [(); 2].map(|()| member(rng, [1.0, 12.0, 50.0][trial % 3]));
        let (x, y) = (big(x), big(y));
        assert!(holds(a + b, &x.add(&y, BITS, EVEN)), "{a:?} + {b:?}");
        assert!(holds(a - b, &x.sub(&y, BITS, EVEN)), "{a:?} - {b:?}");
        assert!(holds(a * b, &x.mul(&y, BITS, EVEN)), "{a:?} * {b:?}");
        assert!(holds(a / b, &x.div(&y, BITS, EVEN)), "{a:?} / {b:?}");
        assert!(holds(a.powu(5), &x.powi(5, BITS, EVEN)), "{a:?}^5");
        assert!(holds(a.abs().sqrt(), &x.abs().sqrt(BITS, EVEN)), "sqrt {a:?}");
    }
}

#[test]
fn real_functions_are_enclosed_and_narrowly() {
    type Exact = fn(&BigFloat, &mut Consts) -> BigFloat;
    type Case = (&'static str, f64, fn(Interval) -> Interval, Exact);
    let cases: [Case; 9] = [
        ("exp", 3.0, Interval::exp, |x, c| x.exp(BITS, EVEN, c)),
        ("ln", 300.0, |x| x.abs().ln(), |x, c| x.abs().ln(BITS, EVEN, c)),
        ("sin", 13.0, Interval::sin, |x, c| x.sin(BITS, EVEN, c)),
        ("cos", 13.0, Interval::cos, |x, c| x.cos(BITS, EVEN, c)),
        ("atan", 20.0, Interval::atan, |x, c| x.atan(BITS, EVEN, c)),
        ("sinh", 3.0, Interval::sinh, |x, c| x.sinh(BITS, EVEN, c)),
        ("cosh", 3.0, Interval::cosh, |x, c| x.cosh(BITS, EVEN, c)),
        ("tanh", 1.5, Interval::tanh, |x, c| x.tanh(BITS, EVEN, c)),
        ("erf", 1.1, Interval::erf, erf),
    ];
    let constants = &mut Consts::new().unwrap();
    let rng = &mut Rng::with_seed(2);
    for (name, decades, enclose, exact) in cases {
        for trial in 0..TRIALS {
            let (x, range) = member(rng, if trial % 2 == 0 { decades } else { 1.0 });
            assert!(
                holds(enclose(range), &exact(&big(x), constants)),
                "{name}({x:e}) in {range:?}"
            );
        }
        for x in [-4.7, -0.9, 0.3, 1.0, 2.2] {
            let rectangle = enclose(x.into());
            assert!(
                rectangle.width() < 1e-13 * rectangle.abs().high.max(1.0),
                "{name}({x}) is {rectangle:?}"
            );
        }
    }
}

#[test]
fn twofold_numbers_are_enclosed_to_thirty_digits() {
    type Case =
        (&'static str, fn(Twofold) -> Option<Twofold>, fn(&BigFloat, &mut Consts) -> BigFloat);
    let cases: [Case; 7] = [
        ("sqrt", Twofold::sqrt, |x, _| x.sqrt(BITS, EVEN)),
        ("exp", Twofold::exp, |x, c| x.exp(BITS, EVEN, c)),
        ("ln", Twofold::ln, |x, c| x.ln(BITS, EVEN, c)),
        ("sin", |x| x.turned_sine(0), |x, c| x.sin(BITS, EVEN, c)),
        ("cos", |x| x.turned_sine(1), |x, c| x.cos(BITS, EVEN, c)),
        ("x - pi", |x| Some(x - Twofold::PI), |x, c| x.sub(&c.pi(BITS, EVEN), BITS, EVEN)),
        ("e*x", |x| x.times(Twofold::E), |x, c| x.mul(&c.e(BITS, EVEN), BITS, EVEN)),
    ];
    let (constants, rng) = (&mut Consts::new().unwrap(), &mut Rng::with_seed(4));
    for (name, ours, exact) in cases {
        for _ in 0..TRIALS {
            let [a, b] = [(); 2].map(|()| number(rng, 1.5));
            let (x, exact_x) =
                (Twofold::from(a).over(b.into()).unwrap(), big(a).div(&big(b), BITS, EVEN));
            let Some(Twofold { value, tail }) = ours(x) else {
                assert!(
                    x.value < 0.0 && ["sqrt", "ln"].contains(&name) || x.value.abs() > 600.0,
                    "{name}({x:?})"
                );
                continue;
            };
            assert!(
                holds(tail, &exact(&exact_x, constants).sub(&big(value), BITS, EVEN)),
                "{name}({x:?})"
            );
            assert!(
                tail.width() < 1e-29 * (1.0 + value.abs()) * (1.0 + x.value.abs()),
                "{name}({x:?}): {tail:?}"
            );
        }
    }
}

#[test]
fn complex_functions_are_enclosed() {
    let constants = &mut Consts::new().unwrap();
    let rng = &mut Rng::with_seed(3);
    let times = |a: &BigFloat, b: &BigFloat| a.mul(b, BITS, EVEN);
    for _ in 0..TRIALS {
        let [(x, re), (y, im)] = [(); 2].map(|()| member(rng, 1.5));
        let z = Rectangle { re, im };
        let sign = big(y.signum());
        let (x, y) = (big(x), big(y));
        let square = times(&x, &x).add(&times(&y, &y), BITS, EVEN);
        let size = square.sqrt(BITS, EVEN);
        let angle = times(&x.div(&size, BITS, EVEN).acos(BITS, EVEN, constants), &sign);
        let root = |sum: BigFloat| times(&sum, &big(0.5)).sqrt(BITS, EVEN);
        let growth = x.exp(BITS, EVEN, constants);
        let [sin_x, sin_y] = [&x, &y].map(|t| t.sin(BITS, EVEN, constants));
        let [cos_x, cos_y] = [&x, &y].map(|t| t.cos(BITS, EVEN, constants));
        let (sinh_y, cosh_y) = (y.sinh(BITS, EVEN, constants), y.cosh(BITS, EVEN, constants));
        let cases = [
            ("product", z * z.conj(), square.clone(), big(0.0)),
            ("recip", z.recip(), x.div(&square, BITS, EVEN), y.div(&square, BITS, EVEN).neg()),
            ("exp", z.exp(), times(&growth, &cos_y), times(&growth, &sin_y)),
            ("ln", z.ln(), size.ln(BITS, EVEN, constants), angle),
            (
                "sqrt",
                z.sqrt(),
                root(size.add(&x, BITS, EVEN)),
                times(&root(size.sub(&x, BITS, EVEN)), &sign),
            ),
            ("sin", z.sin(), times(&sin_x, &cosh_y), times(&cos_x, &sinh_y)),
            ("cos", z.cos(), times(&cos_x, &cosh_y), times(&sin_x, &sinh_y).neg()),
        ];
        for (name, rectangle, re, im) in cases {
            assert!(holds(rectangle.re, &re) && holds(rectangle.im, &im), "{name} on {z:?}");
        }
    }
}

#[test]
fn overflow_and_underflow_round_outwards() {
    assert!((Interval::from(1e-200) * 1e-200).high > 0.0);
    assert_eq!((Interval::from(1e200) * 1e200).low, f64::MAX);
    assert!(Interval::from(-800.0).exp().high > 0.0 && Interval::from(800.0).exp().low.is_finite());
    assert!(Interval::from(5e-324).ln().contains(-1074.0 * std::f64::consts::LN_2));
    assert!(Rectangle::from(Complex64::new(3e200, 4e200)).abs().contains(5e200));
}
