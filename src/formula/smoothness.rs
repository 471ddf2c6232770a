//! What each kind of function can hide between samples, judged from a rectangle around its argument.
//!
//! A formula has a narrow feature only where the argument of one of its functions meets a singularity,
//! or sweeps a range far longer than that over which the function changes. Anywhere else, samples
//! show at least the flank of every feature, and adaptive quadrature follows it up.

use crate::numeric::interval::{Interval, Rectangle};

/// The widest range of an exponent that samples can follow. A Gaussian is then a fifth of the cell wide.
const EXPONENT_RANGE: f64 = 30.0;
/// The widest range of the argument of tanh or erf that samples can follow.
const FRONT_RANGE: f64 = 8.0;
/// The largest factor by which the distance from a singularity may vary over a cell.
const DISTANCE_RATIO: f64 = 100.0;
/// An argument this small has underflowed, and counts as a constant 0.
const UNDERFLOWN: f64 = 1e-300;

/// How a function behaves on a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Smoothness {
    /// Samples show all that it does.
    Smooth,
    /// It is smooth, but may have a peak or a front that is much narrower than the cell.
    Steep,
    /// It may have a kink, a jump or a singularity.
    Singular,
}

/// The smoothness of a cell, with what tells whether that matters.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Behaviour {
    pub smoothness: Smoothness,
    /// Roughly the logarithm of the size of what the function does there.
    pub level: Interval,
}

impl Behaviour {
    pub(super) const SMOOTH: Self = Self { smoothness: Smoothness::Smooth, level: Interval::ALL };
    const SINGULAR: Self = Self { smoothness: Smoothness::Singular, level: Interval::ALL };

    fn smooth(is_steep: bool, level: Interval) -> Self {
        Self { smoothness: if is_steep { Smoothness::Steep } else { Smoothness::Smooth }, level }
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
    Arcsine,
    Arctangent,
    Arccosh,
    OverSine,
    OverCosine,
    /// A break at 0 alone.
    Kink,
    /// A break where the real part is 0.
    Step,
    /// A constant real power.
    Power(f64),
}

impl Family {
    pub fn look(self, u: Rectangle) -> Behaviour {
        if u.width() < UNDERFLOWN {
            return Behaviour::SMOOTH;
        }
        let growth =
            |exponent: Interval| Behaviour::smooth(exponent.width() > EXPONENT_RANGE, exponent);
        let front = |level: Interval| Behaviour::smooth(u.width() > FRONT_RANGE, level);
        match self {
            Self::Linear => Behaviour::SMOOTH,
            Self::Exponential => growth(u.re),
            Self::Hyperbolic => growth(u.re.abs()),
            Self::Wave => growth(u.im.abs()),
            Self::Tanh if u.is_real() => front(u.re.abs() * -2.0),
            Self::Tanh => Self::Power(-1.0).look(u.cosh()),
            Self::Erf => front(-u.square().re),
            Self::Logarithm if u.crosses_cut() => Behaviour::SINGULAR,
            Self::Logarithm => near_zero(u, 0.0),
            Self::Arcsine => Self::Logarithm.look(Rectangle::ONE - u.square()),
            Self::Arctangent => Self::Logarithm.look(u.square() + 1.0),
            Self::Arccosh if u.contains((-1.0).into()) => Behaviour::SINGULAR,
            Self::Arccosh => Self::Logarithm.look(u - 1.0),
            Self::OverSine => near_zero(u.sin(), -1.0),
            Self::OverCosine => near_zero(u.cos(), -1.0),
            Self::Kink if u.contains(0.0.into()) => Behaviour::SINGULAR,
            Self::Kink if u.is_real() => Behaviour::SMOOTH,
            Self::Kink => near_zero(u, 0.0),
            Self::Step => Self::Kink.look(u.re.into()),
            Self::Power(p) if p.fract() != 0.0 && u.crosses_cut() => Behaviour::SINGULAR,
            Self::Power(p) if p.fract() != 0.0 || p < 0.0 => near_zero(u, p),
            Self::Power(p) => {
                let size = u.abs();
                Behaviour::smooth(p * (1.0 - size.low / size.high) > EXPONENT_RANGE, level(size, p))
            }
        }
    }

    /// Whether it is smooth whatever its argument.
    pub fn is_harmless(self) -> bool {
        match self {
            Self::Power(p) => p.fract() == 0.0 && (0.0..=EXPONENT_RANGE).contains(&p),
            family => family == Self::Linear,
        }
    }
}

/// The look of a function that is singular at u = 0, where it goes as u to this `power`.
fn near_zero(u: Rectangle, power: f64) -> Behaviour {
    let size = u.abs();
    if size.low == 0.0 {
        return Behaviour::SINGULAR;
    }
    let ratio = size.high / size.low;
    let is_steep = ratio > DISTANCE_RATIO || power.abs() * ratio.ln() > EXPONENT_RANGE;
    Behaviour::smooth(is_steep, level(size, power))
}

fn level(size: Interval, power: f64) -> Interval {
    if power == 0.0 {
        return Interval::ZERO;
    }
    Interval::between(power * size.low.ln(), power * size.high.ln())
}
