//! An approximant as a sum of simple fractions and a polynomial.

use super::samples::Samples;
use crate::Complex64;
use crate::numeric::linalg::{damped_least_squares, pack};
use crate::numeric::{EPS, ZERO, largest, mean, modulus, power_of_two};

/// A pole beyond this many radii of the samples is left to the polynomial, since its fraction would
/// differ too little from a constant.
const DISTANT: f64 = 100.0;
/// The further terms that then make up for it: 100⁻⁸ is rounding.
const SERIES_TERMS: usize = 7;
/// Errors within this factor of each other do not tell two forms apart.
const AS_GOOD: f64 = 4.0;
/// With unit columns, combinations smaller than this are rounding noise.
const DAMPING: f64 = 2.0 * EPS;

/// r(z) = Σ residuesₖ/(z − polesₖ) + Σ polynomialⱼ·((z − center)/radius)ʲ.
///
/// The coefficients are fitted to the samples by least squares. The residues of the barycentric
/// form would not do: each is right for its own pole, but the poles' rounding errors do not fit together.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PartialFractions {
    /// The poles, but for distant ones, which the polynomial stands for.
    pub poles: Vec<Complex64>,
    /// The coefficient at each pole.
    pub residues: Vec<Complex64>,
    /// The polynomial's coefficients, from the constant up. Usually that is the only one.
    pub polynomial: Vec<Complex64>,
    /// The mean of the sample points.
    pub center: Complex64,
    /// A distance from the centre that holds them all.
    pub radius: f64,
    /// The largest error on the samples. Where large residues cancel, it is above the approximant's.
    pub error: f64,
}

impl PartialFractions {
    /// The form for an approximant of this `degree` with these `poles`, which like the `samples` are in scaled units.
    /// The polynomial has the fewest terms with which the error is still `allowed`, or about as small as with all.
    pub(super) fn new(
        samples: &Samples,
        poles: Vec<Complex64>,
        degree: usize,
        allowed: f64,
    ) -> Self {
        let points = &samples.points;
        let center = mean(points);
        let radius = power_of_two(largest(points.iter().map(|z| modulus(z - center))));
        // A pole that rounding has put on a sample has no residue to speak of.
        let poles = poles.into_iter().filter(|pole| !points.contains(pole));
        let (poles, distant): (Vec<_>, Vec<_>) =
            poles.partition(|pole| modulus(pole - center) < DISTANT * radius);
        let wanted = 1 + degree - poles.len() + if distant.is_empty() { 0 } else { SERIES_TERMS };
        let terms = wanted.min(points.len() - poles.len());
        let with = |terms: usize| Self::fitted(samples, poles.clone(), terms, center, radius);
        let whole = with(terms);
        let allowed = allowed.max(AS_GOOD * whole.error);
        (1..terms)
            .map(with)
            .find(|form| form.error <= allowed)
            .unwrap_or(whole)
            .in_units_of(samples)
    }

    /// The least-squares fit with these `poles` and so many `terms` of the polynomial.
    fn fitted(
        samples: &Samples,
        poles: Vec<Complex64>,
        terms: usize,
        center: Complex64,
        radius: f64,
    ) -> Self {
        let points = &samples.points;
        let column = |entry: &dyn Fn(Complex64) -> Complex64| {
            pack(&points.iter().map(|&z| entry(z)).collect::<Vec<_>>())
        };
        let fractions = poles.iter().map(|pole| column(&|z| (z - pole).inv()));
        let powers =
            (0..terms as u32).map(|power| column(&|z| ((z - center) / radius).powu(power)));
        let columns: Vec<_> = fractions.chain(powers).collect();
        let mut residues =
            damped_least_squares(&columns, &[pack(&samples.values)], DAMPING).swap_remove(0);
        let polynomial = residues.split_off(poles.len());
        let mut form = Self { poles, residues, polynomial, center, radius, error: 0.0 };
        if samples.is_real {
            form.make_real();
        }
        form.error = largest(
            points.iter().zip(&samples.values).map(|(&z, f)| modulus(form.evaluate(z) - f)),
        );
        form
    }

    /// Averages the form with its mirror image, which fits real samples equally well.
    fn make_real(&mut self) {
        let mirrored = |k: usize| {
            let partner = self.poles.iter().position(|pole| *pole == self.poles[k].conj());
            (self.residues[k] + self.residues[partner.unwrap_or(k)].conj()) / 2.0
        };
        self.residues = (0..self.poles.len()).map(mirrored).collect();
        self.polynomial.iter_mut().for_each(|c| c.im = 0.0);
    }

    fn in_units_of(self, samples: &Samples) -> Self {
        let times =
            |list: Vec<Complex64>, factor: f64| list.into_iter().map(|z| z * factor).collect();
        Self {
            poles: times(self.poles, samples.point_scale),
            residues: times(self.residues, samples.point_scale * samples.value_scale),
            polynomial: times(self.polynomial, samples.value_scale),
            center: self.center * samples.point_scale,
            radius: self.radius * samples.point_scale,
            error: self.error * samples.value_scale,
        }
    }

    /// r(z).
    pub fn evaluate(&self, z: Complex64) -> Complex64 {
        let scaled = (z - self.center) / self.radius;
        let polynomial = self.polynomial.iter().rev().fold(ZERO, |sum, c| sum * scaled + c);
        let fractions = self.poles.iter().zip(&self.residues).map(|(pole, c)| c.fdiv(z - pole));
        fractions.sum::<Complex64>() + polynomial
    }
}
