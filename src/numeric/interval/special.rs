//! The gamma, error and Bessel functions of one real number, in [twofold](Twofold) precision with a proved bound.
//!
//! The numbers in brackets are those of NIST's *Digital Library of Mathematical Functions*. A series that cancels gives a wide
//! bound, and one that underflows gives none.

use super::twofold::MAX_FACTORS;
use super::{Interval, Twofold};

/// A series ends when its terms are this share of the largest.
const NEGLIGIBLE: f64 = 1e-33;
/// The most terms of a series.
const MAX_TERMS: u32 = 1000;

/// B₂ₖ/(2k·(2k − 1)), the coefficients of Stirling's series [5.11.1].
const STIRLING: [(f64, f64); 10] = [
    (1.0, 12.0),
    (-1.0, 360.0),
    (1.0, 1260.0),
    (-1.0, 1680.0),
    (1.0, 1188.0),
    (-691.0, 360_360.0),
    (1.0, 156.0),
    (-3617.0, 122_400.0),
    (43_867.0, 244_188.0),
    (-174_611.0, 125_400.0),
];
/// From here on, the last of those terms is under 1e-30.
const STIRLING_FROM: f64 = 40.0;
/// From here on, erfc comes from its continued fraction, and these levels of that give over 30 digits.
const ERFC_FAR: f64 = 2.0;
const ERFC_LEVELS: u32 = 200;

/// The terms of a series.
struct SeriesTerms(Vec<Twofold>);

impl SeriesTerms {
    /// 1, r₁, r₁r₂, …, until they are negligible. After number `settled`, the size of the `ratio` must not rise.
    ///
    /// They end at a ratio under ½, so that all later terms add up to less than the last one.
    fn convergent(settled: f64, ratio: impl Fn(f64) -> Option<Twofold>) -> Option<Self> {
        let (mut terms, mut largest) = (vec![Twofold::from(1.0)], 1.0_f64);
        for k in (1..MAX_TERMS).map(f64::from) {
            let ratio = ratio(k)?;
            let term = terms.last()?.times(ratio)?;
            terms.push(term);
            largest = largest.max(term.size());
            if k > settled && ratio.size() <= 0.5 && term.size() <= NEGLIGIBLE * largest {
                return Some(Self(terms));
            }
        }
        None
    }

    /// The first `count` of 1, r₁, r₁r₂, ….
    fn first(count: u32, ratio: impl Fn(f64) -> Option<Twofold>) -> Option<Self> {
        let mut terms = vec![Twofold::from(1.0)];
        for k in (1..count).map(f64::from) {
            terms.push(terms.last()?.times(ratio(k)?)?);
        }
        Some(Self(terms))
    }

    fn sum(&self) -> Twofold {
        self.0.iter().fold(0.0.into(), |sum: Twofold, &term| sum + term)
    }

    /// The sum of the whole series, if the rest is no more than the last term.
    fn sum_with_rest(&self) -> Option<Twofold> {
        Some(self.sum().give_or_take(self.0.last()?.size()))
    }
}

impl Twofold {
    /// Euler's constant.
    const EULER: Self =
        Self { value: 0.577_215_664_901_532_9, tail: Interval::around(-4.942_915_152_430_645e-18) };

    /// x·(x + 1)·…, with `count` factors.
    fn rising_factorial(self, count: u32) -> Option<Self> {
        (0..count).try_fold(Self::from(1.0), |product, k| product.times(self + f64::from(k)))
    }

    pub fn gamma(self) -> Option<Self> {
        if let Some(whole @ 1..) = self.as_whole() {
            return Self::from(1.0).rising_factorial(whole.unsigned_abs() - 1);
        }
        let steps =
            Some((STIRLING_FROM - self.value).ceil() as u32).filter(|&n| n < MAX_FACTORS)?;
        let x = self + f64::from(steps);
        let term = |(k, (above, below)): (u32, (f64, f64))| {
            Self::from(above).over(x.pow(f64::from(2 * k + 1).into())?.times(below.into())?)
        };
        // On the positive axis the rest is less than any term before it [5.11(ii)].
        let series = SeriesTerms((0..).zip(STIRLING).map(term).collect::<Option<_>>()?);
        let logarithm = (x - 0.5).times(x.ln()?)? - x + series.sum_with_rest()?;
        logarithm.exp()?.times((Self::PI + Self::PI).sqrt()?)?.over(self.rising_factorial(steps)?)
    }

    pub fn erfc(self) -> Option<Self> {
        if self.value < 0.0 {
            return Some(-(-self).erfc()? + 2.0);
        }
        let square = self.times(self)?;
        let bell = (-square).exp()?.over(Self::PI.sqrt()?)?;
        if self.value < ERFC_FAR {
            // [7.6.2]
            let terms = SeriesTerms::convergent(0.0, |k| square.over((k + 0.5).into()))?;
            return Some(-bell.times(self + self)?.times(terms.sum_with_rest()?)? + 1.0);
        }
        // x + ½/(x + 1/(x + …)) [7.9.1]. All its parts are positive, so it lies between two convergents in a row.
        let convergent = |levels: u32| {
            let level = |below, k| Some(self + Self::from(f64::from(k) / 2.0).over(below)?);
            (1..=levels).rev().try_fold(self, level)
        };
        let (one, next) = (convergent(ERFC_LEVELS)?, convergent(ERFC_LEVELS + 1)?);
        bell.over(one.give_or_take((next - one).size()))
    }
}

/// Bessel's equation, or the modified one, at an argument x.
#[derive(Clone, Copy)]
pub(crate) struct BesselSeries {
    half_x: Twofold,
    /// −1 for J and Y, and 1 for I and K.
    sign: f64,
}

impl BesselSeries {
    /// For J and Y.
    pub fn ordinary(x: Twofold) -> Option<Self> {
        Some(Self { half_x: x.times(0.5.into())?, sign: -1.0 })
    }

    /// For I and K.
    pub fn modified(x: Twofold) -> Option<Self> {
        Some(Self { sign: 1.0, ..Self::ordinary(x)? })
    }

    /// J or I [10.2.2, 10.25.2].
    pub fn first_kind(self, order: Twofold) -> Option<Twofold> {
        if let Some(whole @ ..0) = order.as_whole() {
            return self.first_kind(-order)?.times(self.parity(whole));
        }
        self.leading_term(order)?.times(self.terms(order)?.sum_with_rest()?)
    }

    /// Y or K [10.2.3, 10.27.4].
    pub fn second_kind(self, order: Twofold) -> Option<Twofold> {
        // Y is −2/π times the expression that gives K.
        let of_k = match order.as_whole() {
            Some(whole @ ..0) => return self.second_kind(-order)?.times(self.parity(whole)),
            Some(whole) => self.of_whole_order(whole.unsigned_abs())?,
            None => {
                let angle = Twofold::PI.times(order)?;
                let share = match self.sign < 0.0 {
                    true => Self::cosine_of_half_turns(order)?,
                    false => 1.0.into(),
                };
                let difference = self.first_kind(-order)? - self.first_kind(order)?.times(share)?;
                difference.times(Twofold::HALF_PI)?.over(angle.turned_sine(0)?)?
            }
        };
        if self.sign < 0.0 { (-of_k).over(Twofold::HALF_PI) } else { Some(of_k) }
    }

    /// cos πx, which is exactly 0 halfway between whole numbers.
    fn cosine_of_half_turns(x: Twofold) -> Option<Twofold> {
        match (x + 0.5).as_whole() {
            Some(_) => Some(0.0.into()),
            None => Twofold::PI.times(x)?.turned_sine(1),
        }
    }

    /// The function of a `whole` order over that of the opposite one.
    fn parity(self, whole: i32) -> Twofold {
        if whole % 2 == 0 { 1.0 } else { self.sign }.into()
    }

    /// ±x²/4.
    fn step(self) -> Option<Twofold> {
        self.half_x.times(self.half_x)?.times(self.sign.into())
    }

    fn leading_term(self, order: Twofold) -> Option<Twofold> {
        self.half_x.pow(order)?.over((order + 1.0).gamma()?)
    }

    /// The terms of the first kind, over the leading one.
    fn terms(self, order: Twofold) -> Option<SeriesTerms> {
        let step = self.step()?;
        SeriesTerms::convergent(1.0 - order.value, |k| step.over((order + k).times(k.into())?))
    }

    /// K, or −π/2 times Y, of the order `n` [10.31.1, 10.8.1].
    fn of_whole_order(self, n: u32) -> Option<Twofold> {
        let (order, step, one) = (Twofold::from(f64::from(n)), self.step()?, Twofold::from(1.0));
        let logarithm = self.half_x.ln()? + Twofold::EULER;
        // Term k has the factor (Hₖ + Hₙ₊ₖ)/2 − ln(x/2) − γ, where Hₖ = 1 + 1/2 + … + 1/k.
        let half_over = |k: u32| Twofold::from(0.5).over(f64::from(k).into());
        let mut factor = (1..=n).try_fold(-logarithm, |sum, k| Some(sum + half_over(k)?))?;
        let (terms, mut sum) = (self.terms(order)?, Twofold::from(0.0));
        for (k, term) in (1..).zip(&terms.0) {
            sum = sum + term.times(factor)?;
            factor = factor + half_over(k)? + half_over(n + k)?;
        }
        // Later terms halve at least, and their factors rise by less than 1 each.
        let rest = (factor.enclosure().abs() + 1.0) * terms.0.last()?.size();
        let sum = sum.give_or_take(rest.high);
        let sign = if n.is_multiple_of(2) { 1.0 } else { -self.sign };
        let regular = self.leading_term(order)?.times(sum)?.times(sign.into())?;
        if n == 0 {
            return Some(regular);
        }
        let pole = SeriesTerms::first(n, |k| (-step).over((order - k).times(k.into())?))?.sum();
        let leading = one.rising_factorial(n - 1)?.over(self.half_x.pow(order)?)?;
        Some(regular + pole.times(leading)?.times(0.5.into())?)
    }
}
