//! The zero and the least value of a real function of one parameter. Steps are judged absolutely, so that parameter should be about 1 or less.

use super::EPS;

/// The zero of `f` between two `ends`, by false position with a halving after each step. If there is none, it is the nearer end.
pub(crate) fn zero_of(f: impl Fn(f64) -> f64, ends: [f64; 2]) -> f64 {
    let [mut a, mut b] = ends.map(|t| (t, f(t)));
    for step in 0..4 * f64::MANTISSA_DIGITS {
        let is_bracket = (a.1 < 0.0) != (b.1 < 0.0) && a.1 != 0.0 && b.1 != 0.0;
        if !is_bracket || (a.0 - b.0).abs() <= EPS {
            break;
        }
        let t = a.0 + (b.0 - a.0) * if step % 2 == 0 { a.1 / (a.1 - b.1) } else { 0.5 };
        let next = (t, f(t));
        *(if (next.1 < 0.0) == (a.1 < 0.0) { &mut a } else { &mut b }) = next;
    }
    if a.1.abs() <= b.1.abs() { a.0 } else { b.0 }
}

/// Where `f` is least between two `ends`, if it has one valley there. The search by thirds leaves a millionth of the range.
pub(crate) fn lowest_of(f: impl Fn(f64) -> f64, ends: [f64; 2]) -> f64 {
    const STEPS: usize = 35;
    let [mut a, mut b] = ends;
    for _ in 0..STEPS {
        let (near, far) = (a + (b - a) / 3.0, b - (b - a) / 3.0);
        if f(near) < f(far) { b = far } else { a = near }
    }
    (a + b) / 2.0
}
