//! The weight of an integral, given through its ∂/∂z̄-antiderivative.

use crate::numeric::{EPS, ONE, ZERO};
use crate::{Boundary, Complex64, Formula, Frame, Result};

/// A weight w with a function W such that ∂W/∂z̄ = w, where ∂/∂z̄ = ½(∂/∂x + i ∂/∂y).
///
/// W must be single-valued, bounded, and smooth in the domain apart from isolated points. Adding an
/// analytic function to it changes no integral. Every fit checks W against w on its domain.
///
/// ```
/// use aaa_cubature::{Antiderivative, Complex64, Cubature, domains::Disk};
///
/// /// w = |z|²
/// struct Inertia;
///
/// impl Antiderivative for Inertia {
///     fn weight(&self, z: Complex64) -> Complex64 {
///         z * z.conj()
///     }
///     fn antiderivative(&self, z: Complex64) -> Complex64 {
///         z * z.conj().powi(2) / 2.0
///     }
/// }
///
/// let rule = Cubature::on(&Disk::default()).kernel(&Inertia).fit()?;
/// assert!((rule.integrate(|_| Complex64::ONE) - std::f64::consts::FRAC_PI_2).norm() < 1e-14);
/// # Ok::<(), aaa_cubature::Error>(())
/// ```
pub trait Antiderivative: Send + Sync {
    /// w(z).
    fn weight(&self, z: Complex64) -> Complex64;

    /// W(z).
    fn antiderivative(&self, z: Complex64) -> Complex64;

    /// w at each of the `points`. Override it if many cost less together than one by one.
    fn weights(&self, points: &[Complex64]) -> Vec<Complex64> {
        points.iter().map(|&z| self.weight(z)).collect()
    }

    /// Points at which w or W is not smooth. The boundary is sampled finely near them.
    fn singular_points(&self) -> Vec<Complex64> {
        vec![]
    }

    /// An antiderivative of conj(`offset`)^`order` · w at z = `frame.center` + `offset`, if one is known.
    ///
    /// Order 0 is the data that is fitted, and is W unless overridden. Override it to drop an analytic
    /// part that would be large on a domain far from the origin. Higher orders let a formula that is
    /// polynomial in x and y be integrated against this weight.
    fn moment(&self, order: u32, frame: Frame, offset: Complex64) -> Option<Complex64> {
        (order == 0).then(|| self.antiderivative(frame.center + offset))
    }

    /// w as a formula, if it has one. The [area](crate::Route::Area) route can then bound it, where it
    /// could otherwise only sample it.
    fn weight_formula(&self) -> Option<Formula> {
        None
    }

    /// W at `origin` + z as a formula in z, if it has one; it may differ from W by a function that is
    /// analytic on the domain. A [certificate](crate::Cubature::certify) encloses its values, and takes
    /// on trust that it is an antiderivative of w.
    fn antiderivative_formula(&self, _origin: Complex64) -> Option<Formula> {
        None
    }

    /// A formula with the kinks, jumps and narrow features of a computed W.
    #[doc(hidden)]
    fn features(&self) -> Option<Formula> {
        None
    }

    /// The absolute error of a computed W.
    #[doc(hidden)]
    fn antiderivative_error(&self) -> f64 {
        0.0
    }

    /// Whether W has to be computed for each domain, as that of a [`Weight`](crate::Weight) has.
    fn needs_domain(&self) -> bool {
        false
    }

    /// If it [needs a domain](Self::needs_domain), the kernel with W computed for this one. Every fit
    /// asks for it.
    ///
    /// # Errors
    /// If the weight cannot be resolved on the domain.
    fn for_domain(&self, _boundary: &dyn Boundary) -> Result<Option<Box<dyn Antiderivative>>> {
        Ok(None)
    }
}

/// Whether `target` is so far away that a formula centred on it would cancel on the domain.
pub(crate) fn is_distant(frame: Frame, target: Complex64) -> bool {
    (target - frame.center).norm() > 3.0 * frame.scale
}

/// The antiderivative of conj(d + `shift`)^`order`·w, by the binomial theorem from those of d̄ᵏ·w.
pub(crate) fn shifted_moment(
    order: u32,
    shift: Complex64,
    unshifted: impl Fn(u32) -> Complex64,
) -> Complex64 {
    let mut sum = ZERO;
    let mut binomial = 1.0;
    for k in 0..=order {
        sum += unshifted(k) * shift.conj().powu(order - k) * binomial;
        binomial *= f64::from(order - k) / f64::from(k + 1);
    }
    sum
}

/// Σ coefficient(m)·x̄ᵐ over m ≥ 1, for |x| well below 1 and coefficients that do not grow.
pub(crate) fn conj_power_series(x: Complex64, coefficient: impl Fn(f64) -> f64) -> Complex64 {
    let mut sum = ZERO;
    let mut power = ONE;
    let mut m = 0.0;
    while power.norm_sqr() > EPS * EPS {
        (power, m) = (power * x.conj(), m + 1.0);
        sum += power * coefficient(m);
    }
    sum
}
