//! The moments of some sources about the centre of a disc, which give their field far from it.

use crate::Complex64;
use crate::geometry::bounds;
use crate::numeric::linalg::{LANES, Pack, on_vectors, sums};
use crate::numeric::{ONE, ZERO, largest, modulus};

/// A series serves targets beyond this many radii, and then `TERMS` terms reach 3⁻³² ≈ 5e-16.
pub(crate) const SEPARATION: f64 = 3.0;
pub(crate) const TERMS: usize = 32;

/// 1/k!, and k!.
const FACTORIALS: [[f64; 2]; TERMS] = {
    let mut all = [[1.0; 2]; TERMS];
    let mut k = 1;
    while k < TERMS {
        let factorial = all[k - 1][1] * k as f64;
        all[k] = [1.0 / factorial, factorial];
        k += 1;
    }
    all
};

#[derive(Clone, Copy)]
pub(crate) struct Disc {
    pub center: Complex64,
    pub radius: f64,
}

impl Disc {
    /// One that holds some `discs`.
    pub fn around(discs: impl Iterator<Item = Self> + Clone) -> Self {
        let (low, high) = bounds(discs.clone().map(|disc| disc.center));
        let center = (low + high) / 2.0;
        let radius = largest(discs.map(|disc| modulus(disc.center - center) + disc.radius));
        Self { center, radius }
    }

    /// Whether a series about it serves this `target`.
    #[inline]
    pub fn is_far(self, target: Complex64) -> bool {
        (target - self.center).norm_sqr() > (SEPARATION * self.radius).powi(2)
    }

    /// 1/(`target` − center), for a target that may be as large as numbers go.
    #[inline]
    pub fn inverse_offset(self, target: Complex64) -> Complex64 {
        let half = target / 2.0 - self.center / 2.0;
        let square = half.norm_sqr();
        if square.is_normal() {
            half.conj() * (0.5 / square)
        } else {
            half.conj() / modulus(half) * (0.5 / modulus(half))
        }
    }
}

/// The coefficients of a power series.
#[derive(Clone, Copy, Default)]
pub(crate) struct PowerSeries(pub [Pack; TERMS / LANES]);

impl PowerSeries {
    pub fn new(coefficients: &[Complex64; TERMS]) -> Self {
        let mut series = Self::default();
        (0..TERMS).for_each(|k| series.0[k / LANES].set(k % LANES, coefficients[k]));
        series
    }

    pub fn coefficients(&self) -> [Complex64; TERMS] {
        std::array::from_fn(|k| self.0[k / LANES].get(k % LANES))
    }

    /// With coefficient k times `factor(k)`.
    #[inline]
    pub fn weighted(mut self, factor: impl Fn(usize) -> f64) -> Self {
        for k in 0..TERMS {
            self.0[k / LANES].re[k % LANES] *= factor(k);
            self.0[k / LANES].im[k % LANES] *= factor(k);
        }
        self
    }

    #[inline]
    pub fn at(&self, z: Complex64) -> Complex64 {
        sums::series(&self.0, &Pack::default(), z).0
    }

    /// Adds a `factor` times the `moments` about one disc to those about another.
    ///
    /// With s = ratio·s′ + shift, the binomial theorem makes sᵏ/k! the convolution of (ratio·s′)ʲ/j! with shiftʲ/j!.
    pub fn absorb(&mut self, moments: &Self, factor: Complex64, [from, to]: [Disc; 2]) {
        let (ratio, shift) = (from.radius / to.radius, (from.center - to.center) / to.radius);
        on_vectors(
            #[inline(always)]
            || {
                let mut scaled = moments.coefficients();
                // The zeros that come first stand for negative powers.
                let [mut re, mut im] = [[0.0; LANES + TERMS]; 2];
                let (mut of_ratio, mut of_shift) = (factor, ONE);
                for (j, [reciprocal, _]) in FACTORIALS.into_iter().enumerate() {
                    scaled[j] *= of_ratio * reciprocal;
                    Complex64 { re: re[LANES + j], im: im[LANES + j] } = of_shift * reciprocal;
                    (of_ratio, of_shift) = (of_ratio * ratio, of_shift * shift);
                }
                for (first, pack) in (0..TERMS).step_by(LANES).zip(&mut self.0) {
                    let mut sum = Pack::default();
                    for (j, moment) in scaled[..first + LANES].iter().enumerate() {
                        let start = LANES + first - j;
                        let (re, im) = (&re[start..][..LANES], &im[start..][..LANES]);
                        for lane in 0..LANES {
                            sum.re[lane] += moment.re * re[lane] - moment.im * im[lane];
                            sum.im[lane] += moment.re * im[lane] + moment.im * re[lane];
                        }
                    }
                    for lane in 0..LANES {
                        pack.re[lane] += sum.re[lane] * FACTORIALS[first + lane][1];
                        pack.im[lane] += sum.im[lane] * FACTORIALS[first + lane][1];
                    }
                }
            },
        );
    }

    /// Zeroes the first coefficients for as long as they are only `noise`.
    pub fn drop_leading(&mut self, noise: f64) {
        let mut coefficients = self.coefficients();
        coefficients.iter_mut().take_while(|c| c.l1_norm() <= noise).for_each(|c| *c = ZERO);
        *self = Self::new(&coefficients);
    }
}

/// For each of some measures, its integral of sᵏ for each k, with s = (z − center)/radius.
pub(crate) struct Multipole {
    pub disc: Disc,
    pub moments: Vec<PowerSeries>,
}
