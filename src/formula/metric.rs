//! The distance from a point, as a positive definite quadratic form measures it.

use super::constant::Coefficient;
use super::quadratic::Quadratic;
use crate::Complex64;
use crate::numeric::{EPS, ZERO, modulus};
use qd::Quad;

/// Forms whose coefficients differ by so many roundings count as one.
const SAME_FORM: f64 = 2.0 * EPS;

/// r = |(ξ + `shear`·η, `stretch`·η)| for the offset (ξ, η) from `center` + `tail`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Metric {
    pub center: Complex64,
    /// What the centre lacks of the exact one.
    pub tail: Complex64,
    /// How far the exact centre may be from their sum.
    pub doubt: f64,
    shear: f64,
    /// It is also the factor by which areas change.
    pub stretch: f64,
    /// The relative error of a distance.
    pub rounding: f64,
}

impl Metric {
    /// The plain distance from a `center`.
    pub fn about(center: Complex64) -> Self {
        Self { center, tail: ZERO, doubt: 0.0, shear: 0.0, stretch: 1.0, rounding: EPS }
    }

    pub fn is_plain(&self) -> bool {
        self.shear.abs() <= SAME_FORM && (self.stretch - 1.0).abs() <= SAME_FORM
    }

    /// The image of a `step`, whose modulus is the step's length.
    #[inline]
    pub fn image(&self, step: Complex64) -> Complex64 {
        Complex64::new(step.re + self.shear * step.im, self.stretch * step.im)
    }

    /// The most by which the image of a step along an axis is longer than that step.
    pub fn magnification(&self) -> f64 {
        modulus(self.image(Complex64::I)).max(1.0)
    }

    /// The offset of `z` from the centre.
    #[inline]
    pub fn offset(&self, z: Complex64) -> Complex64 {
        (z - self.center) - self.tail
    }
}

/// The form (ξ − ξ₀)² + 2·`shear`·(ξ − ξ₀)(η − η₀) + `last`·(η − η₀)².
pub(super) struct QuadraticForm {
    shear: Coefficient,
    last: Coefficient,
    determinant: Coefficient,
    /// ξ₀ and η₀.
    center: [Coefficient; 2],
}

fn snapped(number: Coefficient) -> Coefficient {
    if number.may_vanish() { Coefficient { value: Quad::ZERO, ..number } } else { number }
}

impl QuadraticForm {
    /// The form of which a `polynomial` is a multiple plus a constant, if that is positive definite.
    pub fn of(polynomial: &Quadratic) -> Option<Self> {
        let [_, by_x, by_y, first, mixed, last] = polynomial.0;
        let half = Coefficient::from(0.5);
        let (shear, last) = (snapped(half * mixed / first), last / first);
        let determinant = last - shear * shear;
        let [p, q] = [by_x, by_y].map(|slope| -(half * slope) / first);
        let center = [last * p - shear * q, q - shear * p].map(|one| snapped(one / determinant));
        let is_definite =
            determinant.value.0.is_normal() && determinant.value.0 > determinant.error;
        (is_definite && center.iter().all(|one| one.value.0.is_finite())).then_some(Self {
            shear,
            last,
            determinant,
            center,
        })
    }

    /// The nearest doubles to its centre.
    pub fn center(&self) -> Complex64 {
        Complex64::new(self.center[0].value.0, self.center[1].value.0)
    }

    /// The k and the b for which a `polynomial` is k times the form plus b, if there are any.
    pub fn share_of(&self, polynomial: &Quadratic) -> Option<[Coefficient; 2]> {
        let [constant, by_x, by_y, factor, mixed, last] = polynomial.0;
        let ([x, y], half) = (self.center, Coefficient::from(0.5));
        let is_slight = |misfit: Coefficient| {
            misfit.size()
                <= misfit.error + SAME_FORM * factor.size() * self.determinant.size().min(1.0)
        };
        let has_shape =
            is_slight(half * mixed - factor * self.shear) && is_slight(last - factor * self.last);
        let slopes = [
            half * by_x + factor * x + half * mixed * y,
            half * by_y + half * mixed * x + last * y,
        ];
        let at_center = snapped(constant + half * (by_x * x + by_y * y));
        (has_shape && slopes.iter().all(|slope| slope.may_vanish())).then_some([factor, at_center])
    }

    /// Its metric, if ξ and η are offsets from this `origin`.
    pub fn metric(&self, origin: Complex64) -> Metric {
        let (shear, stretch) = (self.shear.value.0, self.determinant.value.0.sqrt());
        let of_form = self.shear.error / stretch + self.determinant.error / self.determinant.size();
        let of_image =
            if shear == 0.0 && stretch == 1.0 { 1.0 } else { 2.0 + 2.0 * shear.abs() / stretch };
        Metric {
            center: origin,
            tail: self.center(),
            doubt: self.center.iter().map(|one| one.error + one.value.1.abs()).sum(),
            shear,
            stretch,
            rounding: EPS * of_image + of_form,
        }
    }
}
