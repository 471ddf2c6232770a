//! Tells whether the integral of a polynomial over polygons is exactly 0, which no sum with rounding can.
//!
//! Every double is a fraction, and so is the integral. It is found modulo a large prime, by the rule of Grundmann and Möller
//! (SIAM J. Numer. Anal. 15, 1978), whose nodes and weights are fractions too. An integral that is not 0 vanishes there with a
//! chance of 1e-19. A constant that is not exact stands for an arbitrary number, so its value decides nothing.

use super::MAX_WORK;
use crate::formula::{Arithmetic, Coefficient};
use crate::geometry::Polygons;
use crate::numeric::scattered_phase;
use std::ops::{Add, Mul, Sub};

const PRIME: u64 = (1 << 63) - 25;
/// The work of a step here, in that of one in doubles.
const STEP_COST: usize = 8;

#[derive(Clone, Copy, PartialEq)]
struct Residue(u64);

impl Add for Residue {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self((self.0 + other.0) % PRIME)
    }
}

impl Sub for Residue {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self((self.0 + PRIME - other.0) % PRIME)
    }
}

impl Mul for Residue {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self((u128::from(self.0) * u128::from(other.0) % u128::from(PRIME)) as u64)
    }
}

impl Residue {
    const ZERO: Self = Self(0);

    fn of_count(count: usize) -> Self {
        Self(count as u64)
    }

    fn pow(self, exponent: u64) -> Self {
        let bits = (0..u64::BITS - exponent.leading_zeros()).rev();
        bits.fold(Self(1), |power, bit| {
            if exponent >> bit & 1 == 1 { power * power * self } else { power * power }
        })
    }

    /// By Fermat's little theorem.
    fn recip(self) -> Self {
        self.pow(PRIME - 2)
    }

    fn of_double(x: f64) -> Self {
        let (fraction, exponent) = libm::frexp(x);
        let digits = Self(libm::scalbn(fraction.abs(), 53) as u64);
        let base = if exponent < 53 { Self(PRIME.div_ceil(2)) } else { Self(2) };
        let size = digits * base.pow(exponent.abs_diff(53).into());
        if x < 0.0 { Self::ZERO - size } else { size }
    }
}

impl From<Coefficient> for Residue {
    fn from(Coefficient { value, .. }: Coefficient) -> Self {
        Self::of_double(value.0)
            + if value.1 == 0.0 { Self::ZERO } else { Self::of_double(value.1) }
    }
}

/// The rule of at least this `degree` on a triangle, but for a common factor: each node's shares of the corners, and its weight.
fn rule(degree: usize) -> Vec<([Residue; 3], Residue)> {
    let (half, odd) = (degree / 2, degree / 2 * 2 + 1);
    let factorial = |n: usize| (1..=n).map(Residue::of_count).fold(Residue(1), Mul::mul);
    let mut nodes = vec![];
    for level in 0..=half {
        let denominator = Residue::of_count(odd + 2 - 2 * level);
        let size =
            denominator.pow(odd as u64) * (factorial(level) * factorial(odd + 2 - level)).recip();
        let weight = if level % 2 == 0 { size } else { Residue::ZERO - size };
        let (sum, unit) = (half - level, denominator.recip());
        for (a, b) in (0..=sum).flat_map(|a| (0..=sum - a).map(move |b| (a, b))) {
            nodes.push(([a, b, sum - a - b].map(|k| Residue::of_count(2 * k + 1) * unit), weight));
        }
    }
    nodes
}

/// Whether the integral is 0. If that is too much work to tell, it counts as not.
pub(super) fn is_exactly_zero(polygons: &Polygons, polynomial: &Arithmetic) -> bool {
    let degree = polynomial.degree() as usize;
    let sides: usize = polygons.rings.iter().map(|ring| ring.corners.len()).sum();
    if (degree / 2 + 2).pow(3) / 6 * polynomial.size() * sides * STEP_COST > MAX_WORK {
        return false;
    }
    let mut arbitrary =
        (0..).map(|k| Coefficient { value: scattered_phase(k).re.into(), error: 0.0 });
    let polynomial = polynomial.with_coefficients(|own| {
        if own.error == 0.0 { own } else { arbitrary.next().unwrap_or(own) }
    });
    let (rule, mut known, mut total) = (rule(degree), vec![], [Residue::ZERO; 2]);
    for ring in &polygons.rings {
        let corners: Vec<_> =
            ring.corners.iter().map(|z| [z.re, z.im].map(Residue::of_double)).collect();
        let (a, sign) = (corners[0], Residue::of_double(ring.orientation()));
        for (b, c) in corners[1..].iter().zip(&corners[2..]) {
            let jacobian = sign * ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]));
            for &(shares, weight) in &rule {
                let [x, y] = [0, 1]
                    .map(|axis| shares[0] * a[axis] + shares[1] * b[axis] + shares[2] * c[axis]);
                let values = polynomial.evaluate(x, y, &mut known);
                total = [0, 1].map(|part| total[part] + values[part] * weight * jacobian);
            }
        }
    }
    total == [Residue::ZERO; 2]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Complex64, Formula, Loop};

    #[test]
    fn zero_is_told_from_anything_else_however_small() {
        let triangle = [Loop::polygon(
            [(-0.1, 0.0), (0.1, 0.0), (0.0, 3.0)].map(|(x, y)| Complex64::new(x, y)),
        )];
        let is_zero = |text: &str| {
            let polynomial = text.parse::<Formula>().unwrap().simplified().arithmetic().unwrap();
            is_exactly_zero(&Polygons::new(&triangle).unwrap(), &polynomial)
        };
        for text in ["x*y^4", "y - 1", "2*y^2 - 3", "14*y^6 - 729/2", "x/3 + sqrt(2)*x^3*i"] {
            assert!(is_zero(text), "{text}");
        }
        for text in
            ["x + 1e-300", "x + 1e-99i*y", "(erfc(1e-19) - 1)*y", "erfc(1e-19)*y - erfc(2e-19)*y"]
        {
            assert!(!is_zero(text), "{text}");
        }
    }
}
