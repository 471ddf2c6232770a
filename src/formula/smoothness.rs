//! What each kind of function can hide between samples, judged from an enclosure of its argument.
//!
//! A formula has a narrow feature only where the argument of one of its functions meets a singularity,
//! or sweeps a range far longer than that over which the function changes. Anywhere else, samples
//! show at least the flank of every feature, and adaptive quadrature follows it up.

use super::special::{enclose_gamma, meets_gamma_pole};
use crate::numeric::interval::{Interval, Rectangle};

/// The widest range of an exponent that samples can follow. A Gaussian is then a fifth of the cell wide.
pub(super) const EXPONENT_RANGE: f64 = 30.0;
/// The widest range of the argument of tanh or erf that samples can follow.
const FRONT_RANGE: f64 = 8.0;
/// The largest factor by which the distance from a singularity may vary over a cell.
const DISTANCE_RATIO: f64 = 100.0;
/// An argument this small has underflowed, and counts as a constant 0.
pub(super) const UNDERFLOWN: f64 = 1e-300;

/// How smooth a function is on a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Smoothness {
    /// Samples show all that it does.
    Smooth,
    /// It is smooth, but may have a peak or a front that is much narrower than the cell.
    Steep,
    /// It may have a kink, a jump or a singularity.
    Singular,
}

/// How smooth a function is on a cell, and how large, which tells whether that matters.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Behaviour {
    pub smoothness: Smoothness,
    /// Roughly the logarithm of its size there, or for a front, of the size of its slope.
    pub log_size: Interval,
}

impl Behaviour {
    pub(super) const SMOOTH: Self =
        Self { smoothness: Smoothness::Smooth, log_size: Interval::ALL };
    const SINGULAR: Self = Self { smoothness: Smoothness::Singular, log_size: Interval::ALL };

    fn smooth(is_steep: bool, log_size: Interval) -> Self {
        Self { smoothness: if is_steep { Smoothness::Steep } else { Smoothness::Smooth }, log_size }
    }
}

/// The functions that have their singularities and their fast changes in the same places.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Family {
    Linear,
    Exponential,
    Hyperbolic,
    Wave,
    Tanh,
    Erf,
    /// A branch point at 0, with its cut to the left.
    Logarithm,
    /// The same at −1.
    Log1p,
    Arcsine,
    Arctangent,
    Arccosh,
    OverSine,
    OverCosine,
    /// A break at 0 alone.
    Kink,
    /// A break where the real part is 0.
    Step,
    /// A break where the real part is whole.
    Staircase,
    Gamma,
    /// A constant real power.
    Power(f64),
}

impl Family {
    pub fn behaviour(self, u: Rectangle) -> Behaviour {
        if u.width() < UNDERFLOWN {
            return Behaviour::SMOOTH;
        }
        let behaviour = self.by_family(u);
        // The argument itself has a pole.
        let is_singular = behaviour.smoothness == Smoothness::Steep && !u.is_bounded();
        if is_singular {
            Behaviour { smoothness: Smoothness::Singular, ..behaviour }
        } else {
            behaviour
        }
    }

    fn by_family(self, u: Rectangle) -> Behaviour {
        let growth =
            |exponent: Interval| Behaviour::smooth(exponent.width() > EXPONENT_RANGE, exponent);
        let front = |log_size: Interval| Behaviour::smooth(u.width() > FRONT_RANGE, log_size);
        match self {
            Self::Linear => Behaviour::SMOOTH,
            Self::Exponential => growth(u.re),
            Self::Hyperbolic => growth(u.re.abs()),
            Self::Wave => growth(u.im.abs()),
            Self::Tanh if u.is_real() => front(u.re.abs() * -2.0),
            Self::Tanh => Self::Power(-1.0).behaviour(u.cosh()),
            Self::Erf => front(-u.square().re),
            Self::Logarithm if u.crosses_cut() => Behaviour::SINGULAR,
            Self::Logarithm => near_zero(u, 0.0),
            Self::Log1p => Self::Logarithm.behaviour(u + 1.0),
            Self::Arcsine => Self::Logarithm.behaviour(Rectangle::ONE - u.square()),
            Self::Arctangent => Self::Logarithm.behaviour(u.square() + 1.0),
            Self::Arccosh if u.contains((-1.0).into()) => Behaviour::SINGULAR,
            Self::Arccosh => Self::Logarithm.behaviour(u - 1.0),
            Self::OverSine => near_zero(u.sin(), -1.0),
            Self::OverCosine => near_zero(u.cos(), -1.0),
            Self::Kink if u.contains(0.0.into()) => Behaviour::SINGULAR,
            Self::Kink if u.is_real() => Behaviour::SMOOTH,
            Self::Kink => near_zero(u, 0.0),
            Self::Step => Self::Kink.behaviour(u.re.into()),
            Self::Staircase if u.re.low.ceil() <= u.re.high => Behaviour::SINGULAR,
            Self::Staircase => Behaviour::SMOOTH,
            Self::Gamma if meets_gamma_pole(u.re) => Behaviour::SINGULAR,
            Self::Gamma if u.re.low < 1.0 => near_zero(enclose_gamma(u.re).recip().into(), -1.0),
            Self::Gamma => growth(enclose_gamma(u.re).ln()),
            Self::Power(p) if p.fract() != 0.0 && u.crosses_cut() => Behaviour::SINGULAR,
            Self::Power(p) if p.fract() != 0.0 || p < 0.0 => near_zero(u, p),
            Self::Power(p) => {
                let size = u.abs();
                Behaviour::smooth(
                    p * (1.0 - size.low / size.high) > EXPONENT_RANGE,
                    log_size(size, p),
                )
            }
        }
    }

    /// Whether its only singularity on the real axis is at 0.
    pub fn is_singular_only_at_zero(self) -> bool {
        matches!(self, Self::Kink | Self::Step | Self::Logarithm | Self::Power(_))
            && !self.has_vanishing_tails()
    }

    /// A function of the argument `u` that changes its sign at each of the family's breaks, if it has such.
    pub fn switch(self, u: Rectangle) -> Option<Rectangle> {
        match self {
            Self::Staircase => Some((u * std::f64::consts::PI).sin()),
            Self::Log1p => Some(u + 1.0),
            Self::Arcsine | Self::Arccosh => Some(Rectangle::ONE - u.square()),
            _ => self.is_singular_only_at_zero().then_some(u),
        }
    }

    /// Whether it is smooth on the real axis, and may change by an exponential factor within a short way.
    pub fn has_vanishing_tails(self) -> bool {
        match self {
            Self::Power(p) => p.fract() == 0.0 && p >= 0.0,
            family => matches!(
                family,
                Self::Exponential | Self::Hyperbolic | Self::Wave | Self::Erf | Self::Tanh
            ),
        }
    }

    /// Whether it is smooth whatever its argument.
    pub fn is_always_smooth(self) -> bool {
        match self {
            Self::Power(p) => p.fract() == 0.0 && (0.0..=EXPONENT_RANGE).contains(&p),
            family => family == Self::Linear,
        }
    }
}

/// The behaviour of a function that is singular at u = 0, where it goes as u to this `power`.
fn near_zero(u: Rectangle, power: f64) -> Behaviour {
    let size = u.abs();
    if size.low == 0.0 {
        return Behaviour::SINGULAR;
    }
    let ratio = size.high / size.low;
    let steepness =
        if power < 0.0 { -power * reciprocal_steepness(ratio) } else { power * ratio.ln() };
    let is_steep = ratio > DISTANCE_RATIO || steepness > EXPONENT_RANGE;
    Behaviour::smooth(is_steep, log_size(size, power))
}

/// The range of the exponent of a Gaussian that is as hard to see as the peak 1/u, where u grows by this `ratio`. Both then
/// have the same height at the nearest sample.
pub(super) fn reciprocal_steepness(ratio: f64) -> f64 {
    /// The share of its range by which a quadratic has grown at that sample, at most.
    const AT_SAMPLE: f64 = 0.16;
    (AT_SAMPLE * (ratio.min(DISTANCE_RATIO) - 1.0)).ln_1p() / AT_SAMPLE
}

fn log_size(size: Interval, power: f64) -> Interval {
    if power == 0.0 {
        return Interval::ZERO;
    }
    Interval::between(power * size.low.ln(), power * size.high.ln())
}
