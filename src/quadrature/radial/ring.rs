//! One stretch of radii: first the samples of g(s)·s on it, and then their integral as a polynomial.

use super::table::{Core, RadialProfile};
use crate::Complex64;
use crate::formula::unbounded_rounding;
use crate::numeric::interval::Interval;
use crate::numeric::{EPS, ZERO, largest, max_norm, modulus};
use crate::quadrature::legendre::{self, GAUSS, ORDER};
use std::sync::LazyLock;

/// The coefficients of a polynomial in x from −1 to 1, by its powers.
pub(super) type Powers = [f64; ORDER + 1];

/// The Legendre polynomials by their powers. Rounding does no harm in that form, since the series of a resolved function
/// falls off faster than these coefficients grow.
static LEGENDRE: LazyLock<[Powers; ORDER + 1]> = LazyLock::new(|| {
    let mut all = [[0.0; ORDER + 1]; ORDER + 1];
    (all[0][0], all[1][1]) = (1.0, 1.0);
    for k in 1..ORDER {
        let times_x = |j: usize| j.checked_sub(1).map_or(0.0, |lower| all[k][lower]);
        all[k + 1] = std::array::from_fn(|j| {
            ((2 * k + 1) as f64 * times_x(j) - k as f64 * all[k - 1][j]) / (k + 1) as f64
        });
    }
    all
});

pub(super) struct RingSamples {
    pub range: Interval,
    values: legendre::Values,
    /// The largest modulus, at the ends too.
    peak: f64,
    /// The Legendre tail, and the misfit at the ends, where a jump could hide beyond the last node.
    pub roughness: f64,
    /// The error that rounding may cause in a value without making it rough.
    rounding: f64,
    /// The error of a value from that of its radius.
    jitter: f64,
}

impl RingSamples {
    /// The nodes and the two ends.
    pub const POINTS: usize = ORDER + 2;

    /// The samples of a `profile` on all these `ranges`, which it is asked for at once.
    pub fn all(profile: &mut RadialProfile, ranges: &[Interval]) -> Vec<Self> {
        let of_range = |range: &Interval| {
            let inset = (4.0 * EPS * range.high).min(GAUSS.nodes[0] * range.width());
            let nodes = GAUSS.nodes.map(|t| range.low + t * range.width());
            nodes.into_iter().chain([range.low + inset, range.high - inset]).map(Complex64::from)
        };
        let radii: Vec<_> = ranges.iter().flat_map(of_range).collect();
        let mut values = vec![f64::NAN.into(); radii.len()];
        match profile {
            _ if radii.is_empty() => {}
            RadialProfile::Formula(formula) => formula.evaluate_many(&radii, &mut values),
            RadialProfile::Sampled(function) => function(&radii, &mut values),
        }
        values.iter_mut().zip(&radii).for_each(|(value, r)| *value *= r.re);
        let sampled = |(&range, values): (&Interval, &[Complex64])| {
            let rounding = match profile {
                RadialProfile::Formula(formula) => {
                    // In a tail the values of one ring differ by orders of magnitude.
                    let share = GAUSS.heaviest(values).map_or(0.5, |node| GAUSS.nodes[node]);
                    let radius = range.low + share * range.width();
                    Some(formula.rounding_at(radius.into()) * radius).filter(|one| one.is_finite())
                }
                RadialProfile::Sampled(_) => Some(0.0),
            };
            Self::new(range, values, rounding)
        };
        ranges.iter().zip(values.chunks(Self::POINTS)).map(sampled).collect()
    }

    fn new(range: Interval, all: &[Complex64], rounding: Option<f64>) -> Self {
        let values: legendre::Values = std::array::from_fn(|j| all[j]);
        let misfit = largest(
            all[ORDER..]
                .iter()
                .zip(GAUSS.ends(&values))
                .map(|(end, extrapolated)| modulus(end - extrapolated)),
        );
        let (peak, middle) = (max_norm(all), values[ORDER / 2]);
        // The lesser of the two halves' changes is that of the smooth part, and not of a jump.
        let change = modulus(values[0] - middle).min(modulus(values[ORDER - 1] - middle));
        Self {
            range,
            values,
            peak,
            roughness: largest([GAUSS.tail(&values) + GAUSS.nodes[0] * misfit]),
            rounding: rounding.unwrap_or_else(|| unbounded_rounding(peak.into())),
            jitter: 4.0 * EPS * change * range.high / range.width(),
        }
    }

    pub fn integral(&self) -> Complex64 {
        let terms = self.values.iter().zip(GAUSS.weights).map(|(value, weight)| value * weight);
        terms.sum::<Complex64>() * self.range.width()
    }

    /// It is 0 if a value is not finite, since nothing can be measured against that.
    pub fn size(&self) -> f64 {
        if self.peak.is_finite() { self.peak * self.range.width() } else { 0.0 }
    }

    pub fn error(&self) -> f64 {
        self.roughness * self.range.width()
    }

    /// The error that halving cannot lower.
    pub fn noise(&self) -> f64 {
        let noise = (4.0 * self.rounding + self.jitter) * self.range.width();
        if noise.is_finite() { noise + f64::MIN_POSITIVE * EPS * ORDER as f64 } else { 0.0 }
    }

    /// Whether g is the same at its first and its last node.
    pub fn is_level(&self) -> bool {
        let [first, last] = [0, ORDER - 1]
            .map(|j| self.values[j] / (self.range.low + GAUSS.nodes[j] * self.range.width()));
        modulus(first - last) <= 4.0 * EPS * modulus(first)
    }

    /// Whether it is as narrow as rounding allows, or g has no value anywhere on it.
    pub fn is_past_help(&self) -> bool {
        self.range.width() < 64.0 * EPS * self.range.high
            || !self.values.iter().any(|value| value.is_finite())
    }

    pub fn halves(&self) -> [Interval; 2] {
        let Interval { low, high } = self.range;
        // A ring that reaches the centre may be far wider than what is rough in it.
        let middle = if high > 16.0 * low { high / 4.0 } else { self.range.middle() };
        [Interval::new(low, middle), Interval::new(middle, high)]
    }

    /// The integral from its inner edge, by ∫Pₖ = (Pₖ₊₁ − Pₖ₋₁)/(2k + 1).
    pub fn integrated(self) -> RingIntegral {
        let (width, is_defined) = (self.range.width(), self.peak.is_finite());
        let mut series = [ZERO; ORDER + 1];
        for (k, coefficient) in GAUSS.series(&self.values).iter().enumerate().filter(|_| is_defined)
        {
            let term = coefficient * (width / 2.0 / (2 * k + 1) as f64);
            series[k + 1] += term;
            series[k.saturating_sub(1)] += if k == 0 { term } else { -term };
        }
        let powers = |part: fn(&Complex64) -> f64| -> Powers {
            std::array::from_fn(|j| {
                (j..ORDER + 1).step_by(2).rev().map(|k| part(&series[k]) * LEGENDRE[k][j]).sum()
            })
        };
        let rounding = self.rounding * width;
        RingIntegral {
            range: self.range,
            re: powers(|z| z.re),
            im: series.iter().any(|z| z.im != 0.0).then(|| powers(|z| z.im).into()),
            integral: if is_defined { self.integral() } else { ZERO },
            peak: if is_defined { self.peak } else { 0.0 },
            error: if is_defined {
                self.error() + rounding + EPS * self.size()
            } else {
                f64::INFINITY
            },
            rounding,
            inside: Core::default(),
        }
    }
}

/// The integral of g(s)·s from the inner edge of a stretch of radii.
pub(crate) struct RingIntegral {
    pub range: Interval,
    pub(super) re: Powers,
    pub(super) im: Option<Box<Powers>>,
    /// Over the whole stretch.
    pub integral: Complex64,
    /// The largest |g(s)|·s.
    pub peak: f64,
    /// That of any part of the integral. It is infinite if g is not finite.
    pub error: f64,
    /// The part of the error that is due to the rounding of a formula.
    pub rounding: f64,
    /// The integral from the start of the table.
    pub inside: Core,
}

/// The values of a polynomial at several points, side by side so that they share vector instructions.
#[inline(always)]
pub(super) fn horner<const N: usize>(powers: &Powers, xs: &[f64; N]) -> [f64; N] {
    // The even and the odd powers are two chains, which a processor works on at once.
    let (mut squares, mut values, mut odd) = (*xs, [powers[ORDER]; N], [0.0; N]);
    squares.iter_mut().for_each(|x| *x *= *x);
    for pair in powers[..ORDER].rchunks_exact(2) {
        for j in 0..N {
            values[j] = values[j] * squares[j] + pair[0];
            odd[j] = odd[j] * squares[j] + pair[1];
        }
    }
    for j in 0..N {
        values[j] += odd[j] * xs[j];
    }
    values
}

impl RingIntegral {
    /// A bound on the integral over any part of it.
    pub fn size(&self) -> f64 {
        self.peak * self.range.width()
    }

    /// The x of each of some `radii`, which rounding may have put just outside.
    #[inline(always)]
    pub(super) fn coordinates<const N: usize>(&self, radii: &[f64; N]) -> [f64; N] {
        let (mut xs, scale) = ([0.0; N], 2.0 / self.range.width());
        for j in 0..N {
            xs[j] = ((radii[j] - self.range.low) * scale - 1.0).clamp(-1.0, 1.0);
        }
        xs
    }

    /// The integral up to a `radius`.
    pub fn up_to(&self, radius: f64) -> Complex64 {
        let x = self.coordinates(&[radius]);
        Complex64::new(
            horner(&self.re, &x)[0],
            self.im.as_ref().map_or(0.0, |im| horner(im, &x)[0]),
        )
    }
}
