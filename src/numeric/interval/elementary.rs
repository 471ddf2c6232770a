//! Enclosures of the real elementary functions, from their power series.

use super::Interval;
use crate::numeric::bits::{significand_and_exponent, two_to};
use std::f64::consts::{FRAC_2_SQRT_PI, FRAC_PI_2, LN_2, LN_10, PI, SQRT_2};

/// Terms of each series. On the reduced arguments, the rest add up to less than `REMAINDER`.
const TERMS: usize = 16;
/// The largest remainder is that of exp: 0.36¹⁶/16! < 4e-21, with later terms falling fiftyfold.
const REMAINDER: f64 = 1e-20;
/// An interval of less than this width has the square of that far below its rounding.
const NARROW: f64 = 1e-10;
/// Beyond this, the reduction of an angle loses too many digits to tell anything.
const LARGEST_ANGLE: f64 = 1e12;
/// Beyond this, erf is within 2.2e-17 of 1.
const ERF_SATURATES: f64 = 6.0;

/// 1/k! for k = `first`, `first` + `step`, and so on. Each is off by at most k roundings, and by
/// just one up to 22!, which is exact; later ones multiply powers too small for that to matter.
const fn inverse_factorials(first: usize, step: usize) -> [f64; TERMS] {
    let mut coefficients = [0.0; TERMS];
    let mut factorial = 1.0;
    let mut k = 0;
    while k < first + step * TERMS {
        if k >= first && (k - first).is_multiple_of(step) {
            coefficients[(k - first) / step] = 1.0 / factorial;
        }
        k += 1;
        factorial *= k as f64;
    }
    coefficients
}

const EXP: [f64; TERMS] = inverse_factorials(0, 1);
const EXP_M1: [f64; TERMS] = inverse_factorials(1, 1);
const COS: [f64; TERMS] = inverse_factorials(0, 2);
const SIN: [f64; TERMS] = inverse_factorials(1, 2);
/// 1, 1/3, 1/5, …: atanh(s)/s in powers of s², and atan(s)/s in powers of −s².
const INVERSE_ODDS: [f64; TERMS] = {
    let mut coefficients = [0.0; TERMS];
    let mut k = 0;
    while k < TERMS {
        coefficients[k] = 1.0 / (2 * k + 1) as f64;
        k += 1;
    }
    coefficients
};

/// Σ coefficientₖ·xᵏ for a narrow `x` within (−1, 1), by Horner's rule with a running error bound.
fn series(x: Interval, coefficients: &[f64; TERMS]) -> Interval {
    if x == Interval::ZERO {
        return coefficients[0].into();
    }
    let middle = x.middle();
    let radius = (x - middle).abs().high;
    let size = x.abs().high;
    let mut value = 0.0_f64;
    let mut error = 0.0;
    for &coefficient in coefficients.iter().rev() {
        let product = value * middle;
        let next = product + coefficient;
        let rounding = f64::EPSILON / 2.0 * (product.abs() + next.abs() + coefficient);
        error = error * size + value.abs() * radius + rounding;
        value = next;
    }
    // A hundredth more covers the rounding of the bound itself.
    Interval::within(1.01 * error + REMAINDER) + value
}

fn exp(x: f64) -> Interval {
    if x < -746.0 {
        return Interval::new(0.0, 0.0_f64.next_up());
    } else if x > 710.0 {
        return Interval::new(f64::MAX, f64::INFINITY);
    }
    let k = (x / LN_2).round() as i64;
    if k == 0 {
        return series(x.into(), &EXP);
    }
    let reduced = Interval::from(x) - Interval::LN_2 * k as f64;
    (series(reduced, &EXP) * two_to(k / 2) * two_to(k - k / 2)).max(Interval::ZERO)
}

/// eˣ − 1, with all its digits near 0.
fn exp_m1(x: f64) -> Interval {
    if x.abs() < LN_2 / 2.0 { series(x.into(), &EXP_M1) * x } else { exp(x) - 1.0 }
}

/// 2·atanh s, which is the logarithm of (1 + s)/(1 − s), for |s| < 0.18.
fn twice_atanh(s: Interval) -> Interval {
    s * 2.0 * series(s.square(), &INVERSE_ODDS)
}

/// ln(1 + x), with all its digits near 0.
fn ln_1p(x: f64) -> Interval {
    let point = Interval::new(x, x);
    if x.abs() < 0.25 { twice_atanh(point / (point + 2.0)) } else { (point + 1.0).ln() }
}

fn ln(x: f64) -> Interval {
    if x <= 0.0 {
        return Interval::new(f64::NEG_INFINITY, f64::MIN);
    } else if x == f64::INFINITY {
        return Interval::new(f64::MAX, x);
    } else if !x.is_normal() {
        return ln(x * two_to(64)) - Interval::LN_2 * 64.0;
    }
    let (fraction, exponent) = significand_and_exponent(x);
    let (fraction, exponent) =
        if fraction > SQRT_2 { (fraction / 2.0, exponent + 1) } else { (fraction, exponent) };
    let s = Interval::from(fraction - 1.0) / (Interval::ONE + fraction);
    twice_atanh(s) + Interval::LN_2 * exponent as f64
}

/// sin(x + `quarters`·π/2).
fn turned_sine(x: f64, quarters: i64) -> Interval {
    let k = (x / FRAC_PI_2).round();
    let reduced = Interval::from(x) - Interval::HALF_PI * k;
    let quadrant = (k as i64 + quarters).rem_euclid(4);
    let value = match quadrant % 2 {
        0 => reduced * series(-reduced.square(), &SIN),
        _ => series(-reduced.square(), &COS),
    };
    if quadrant < 2 { value } else { -value }
}

fn atan(x: f64) -> Interval {
    // Two halvings of an angle up to π/4 leave a tangent under 0.2.
    let of_small = |tangent: Interval| {
        let halve = |t: Interval| t / ((t.square() + 1.0).sqrt() + 1.0);
        let s = halve(halve(tangent));
        s * 4.0 * series(-s.square(), &INVERSE_ODDS)
    };
    if x < 0.0 {
        -atan(-x)
    } else if x > 1.0 {
        Interval::HALF_PI - of_small(Interval::new(x, x).recip())
    } else {
        of_small(x.into())
    }
}

/// erf x = (2/√π)·exp(−x²)·Σ x·(2x²)ⁿ/(1·3·…·(2n + 1)), whose terms do not cancel.
fn erf(x: f64) -> Interval {
    if x < 0.0 {
        return -erf(-x);
    } else if x >= ERF_SATURATES {
        return Interval::new(1.0_f64.next_down(), 1.0);
    }
    let square = Interval::from(x).square();
    let mut term = Interval::from(x);
    let mut sum = term;
    for n in 1.. {
        let ratio = square / (f64::from(n) + 0.5);
        // Once the terms halve, those to come add up to less than the last.
        if ratio.high <= 0.5 && term.high <= REMAINDER * sum.high + f64::MIN_POSITIVE {
            break;
        }
        term = term * ratio;
        sum = sum + term;
    }
    (sum + Interval::within(term.high)) * (-square).exp() * Interval::TWO_OVER_ROOT_PI
}

impl Interval {
    pub const PI: Self = Self::around(PI);
    pub const HALF_PI: Self = Self::around(FRAC_PI_2);
    pub const LN_2: Self = Self::around(LN_2);
    pub const LN_10: Self = Self::around(LN_10);
    pub const TWO_OVER_ROOT_PI: Self = Self::around(FRAC_2_SQRT_PI);

    /// The image under an increasing function, given its enclosure at a point.
    fn rising(self, at: impl Fn(f64) -> Self) -> Self {
        let first = at(self.low);
        if self.low == self.high { first } else { Self::new(first.low, at(self.high).high) }
    }

    pub fn exp(self) -> Self {
        let width = (Self::from(self.high) - self.low).high;
        if !(width > 0.0 && width < NARROW) {
            return self.rising(exp);
        }
        // eʷ ≤ 1 + w + w² for such a w, which spares the second series.
        let first = exp(self.low);
        Self::new(first.low, (first * (Self::from(width).square() + width) + first).high)
    }

    pub fn exp_m1(self) -> Self {
        self.rising(exp_m1)
    }

    /// ln(1 + x) for the members above −1.
    pub fn ln_1p(self) -> Self {
        self.rising(ln_1p)
    }

    /// The image under an odd function that rises, given its enclosure at a point that is not negative.
    fn odd_and_rising(self, at: impl Fn(Self) -> Self) -> Self {
        let of_size = |x: f64| at(Self::new(x.abs().min(f64::MAX), x.abs()));
        self.rising(|x| if x < 0.0 { -of_size(x) } else { of_size(x) })
    }

    pub fn asinh(self) -> Self {
        self.odd_and_rising(|x| match x.high < 1.0 {
            true => (x + x.square() / ((x.square() + 1.0).sqrt() + 1.0)).ln_1p(),
            false => x.ln() + ((x.recip().square() + 1.0).sqrt() + 1.0).ln(),
        })
    }

    /// The logarithms of the positive members.
    pub fn ln(self) -> Self {
        // ln(b) ≤ ln(a) + (b − a)/a, which spares the second series.
        let rise = ((Self::from(self.high) - self.low) / self.low).high;
        if !(self.low > 0.0 && rise > 0.0 && rise < NARROW) {
            return self.rising(ln);
        }
        let first = ln(self.low);
        Self::new(first.low, (first + rise).high)
    }

    pub fn atan(self) -> Self {
        self.rising(atan)
    }

    pub fn erf(self) -> Self {
        self.rising(erf)
    }

    pub fn sinh(self) -> Self {
        self.odd_and_rising(|x| (x.exp_m1() - (-x).exp_m1()) * 0.5)
    }

    pub fn cosh(self) -> Self {
        self.abs().rising(|x| (exp(x) + exp(-x)) * 0.5)
    }

    pub fn tanh(self) -> Self {
        self.odd_and_rising(|x| {
            let fall = (x * -2.0).exp_m1();
            (-fall / (fall + 2.0)).min(Self::ONE)
        })
    }

    pub fn sin(self) -> Self {
        self.turned_sine(0)
    }

    pub fn cos(self) -> Self {
        self.turned_sine(1)
    }

    fn turned_sine(self, quarters: i64) -> Self {
        let whole = Self::within(1.0);
        if self.abs().high > LARGEST_ANGLE || self.width() > 2.0 * PI {
            return whole;
        }
        let mut range = turned_sine(self.low, quarters);
        if self.low < self.high {
            range = range.hull(turned_sine(self.high, quarters));
            let turns = self / Self::HALF_PI;
            for k in turns.low.ceil() as i64..=turns.high.floor() as i64 {
                match (k + quarters).rem_euclid(4) {
                    1 => range.high = 1.0,
                    3 => range.low = -1.0,
                    _ => {}
                }
            }
        }
        range.intersection(whole)
    }

    /// The angles of the points (`x`, `self`), of which none has a negative x.
    pub fn angle_on_right(self, x: Self) -> Self {
        self.atan2(x.max(Self::ZERO)).intersection(Self::within(Self::HALF_PI.high))
    }

    /// The angles in (−π, π] of the points (`x`, `self`).
    pub fn atan2(self, x: Self) -> Self {
        if self == Self::ZERO && x.low >= 0.0 {
            Self::ZERO
        } else if x.low > 0.0 && self.abs().low <= x.high {
            (self / x).atan()
        } else if self == Self::ZERO {
            if x.high < 0.0 { Self::PI } else { Self::PI.hull(Self::ZERO) }
        } else if self.low > 0.0 {
            Self::HALF_PI - (x / self).atan()
        } else if self.high < 0.0 {
            -Self::HALF_PI - (x / self).atan()
        } else {
            Self::within(Self::PI.high)
        }
    }
}
