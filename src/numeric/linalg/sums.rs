//! Sums of simple fractions and of powers at many points, in vector registers.
//!
//! A term whose pole is exactly the point is left out, not infinite.

use super::wide::{LANES, Pack, Reals, Wide, are_real, parts, vectorised};
use crate::Complex64;

vectorised! {
    /// Σ cₖ/(z − pₖ) at every point.
    pub(crate) fn fractions<S>(simd, points: &'a [Pack], poles: &'a [Complex64], coefficients: &'a [Complex64]) -> Vec<Pack> {
        let mut out = vec![Pack::default(); points.len()];
        for (z, out) in points.iter().zip(&mut out) {
            let mut sum = [Wide::zero(simd); LANES];
            for (&pole, &c) in poles.iter().zip(coefficients) {
                let (pole, c) = (Wide::splat(simd, pole), Wide::splat(simd, c));
                for (part, sum) in sum.iter_mut().enumerate().take(parts::<S>()) {
                    *sum = sum.plus_conj_product(z.load(simd, part).minus(pole).conj_inverse(), c);
                }
            }
            for (part, sum) in sum.iter().enumerate().take(parts::<S>()) {
                out.store(part, *sum);
            }
        }
        out
    }
}

/// Σ aₖ/(z − sₖ) and Σ bₖ/(z − sₖ) for each register of a pack. If `SKIP`, a term whose pole is the point is left out.
#[inline(always)]
fn two_sums<S: pulp::Simd, const SKIP: bool>(
    simd: S,
    z: &Pack,
    terms: &[[Complex64; 3]],
) -> [(Wide<S>, Wide<S>); LANES] {
    let mut sums = [(Wide::zero(simd), Wide::zero(simd)); LANES];
    for &[support, a, b] in terms {
        for (part, (above, below)) in sums.iter_mut().enumerate().take(parts::<S>()) {
            let offset = z.load(simd, part).minus(Wide::splat(simd, support));
            let r = if SKIP { offset.conj_inverse() } else { offset.over_square_plus(0.0) };
            *above = above.plus_conj_product(r, Wide::splat(simd, a));
            *below = below.plus_conj_product(r, Wide::splat(simd, b));
        }
    }
    sums
}

/// The same sums where everything is real. A term whose pole is the point is left out.
#[inline(always)]
fn two_real_sums<S: pulp::Simd>(
    simd: S,
    x: &Pack,
    terms: &[[Complex64; 3]],
) -> [(Wide<S>, Wide<S>); LANES] {
    let mut sums = [(Wide::zero(simd), Wide::zero(simd)); LANES];
    for &[support, a, b] in terms {
        for (part, (above, below)) in sums.iter_mut().enumerate().take(parts::<S>()) {
            let offset = simd.sub_f64s(x.load(simd, part).re, simd.splat_f64s(support.re));
            let square = simd.mul_add_e_f64s(offset, offset, simd.splat_f64s(f64::MIN_POSITIVE));
            let r = Wide { re: simd.div_f64s(offset, square), ..Wide::zero(simd) };
            *above = above.plus_real_product(r, Wide::splat(simd, a));
            *below = below.plus_real_product(r, Wide::splat(simd, b));
        }
    }
    sums
}

vectorised! {
    /// The barycentric quotient Σ aₖ/(z − sₖ) ÷ Σ bₖ/(z − sₖ) at every point, from terms [sₖ, aₖ, bₖ].
    pub(crate) fn quotients<S>(simd, points: &'a [Pack], terms: &'a [[Complex64; 3]]) -> Vec<Pack> {
        let mut out = vec![Pack::default(); points.len()];
        let is_real = terms.as_flattened().iter().all(|z| z.im == 0.0) && are_real(points);
        for (z, out) in points.iter().zip(&mut out) {
            let sums = if is_real { two_real_sums(simd, z, terms) } else { two_sums::<S, true>(simd, z, terms) };
            for (part, (above, below)) in sums.iter().enumerate().take(parts::<S>()) {
                out.store(part, Wide::zero(simd).plus_conj_product(below.conj_inverse(), *above));
            }
        }
        out
    }
}

vectorised! {
    /// The two sums of [`quotients`]. Here a point that is a support point gives NaN.
    pub(crate) fn barycentric_sums<S>(simd, points: &'a [Pack], terms: &'a [[Complex64; 3]]) -> (Vec<Pack>, Vec<Pack>) {
        let (mut above, mut below) = (vec![Pack::default(); points.len()], vec![Pack::default(); points.len()]);
        for ((z, above), below) in points.iter().zip(&mut above).zip(&mut below) {
            let sums = two_sums::<S, false>(simd, z, terms);
            for (part, sums) in sums.iter().enumerate().take(parts::<S>()) {
                above.store(part, sums.0);
                below.store(part, sums.1);
            }
        }
        (above, below)
    }
}

vectorised! {
    /// Σ cₖ zᵏ at every point.
    pub(crate) fn polynomial<S>(simd, points: &'a [Pack], coefficients: &'a [Complex64]) -> Vec<Pack> {
        let mut out = vec![Pack::default(); points.len()];
        for &c in coefficients.iter().rev() {
            for (z, out) in points.iter().zip(&mut out) {
                for part in 0..parts::<S>() {
                    out.store(part, Wide::splat(simd, c).plus_product(out.load(simd, part), z.load(simd, part)));
                }
            }
        }
        out
    }
}

vectorised! {
    /// scaleⱼ·(fⱼ − value)/(zⱼ − pole) for every point zⱼ and datum fⱼ: a column of a Loewner or Cauchy matrix.
    pub(crate) fn divided_differences<S>(simd, points: &'a [Pack], data: &'a [Pack], scales: &'a [Reals], pole: Complex64, value: Complex64) -> Vec<Pack> {
        let mut out = vec![Pack::default(); points.len()];
        for (((z, f), scale), out) in points.iter().zip(data).zip(scales).zip(&mut out) {
            for part in 0..parts::<S>() {
                let r = z.load(simd, part).minus(Wide::splat(simd, pole)).conj_inverse();
                let rise = f.load(simd, part).minus(Wide::splat(simd, value)).times(scale, part);
                out.store(part, Wide::zero(simd).plus_conj_product(r, rise));
            }
        }
        out
    }
}

vectorised! {
    /// For d(z) = Σ wₖ/(z − sₖ), at every point: d, −d′, Σ 1/(z − sₖ), and two numbers that
    /// add up to the sum of the terms' sizes, which scales the rounding error of d.
    pub(crate) fn newton_terms<S>(simd, points: &'a [Pack], support: &'a [Complex64], weights: &'a [Complex64]) -> Vec<[Pack; 4]> {
        let mut out = vec![[Pack::default(); 4]; points.len()];
        for (z, out) in points.iter().zip(&mut out) {
            for part in 0..parts::<S>() {
                let z = z.load(simd, part);
                let [mut value, mut slope, mut pull, mut size] = [Wide::zero(simd); 4];
                for (&s, &w) in support.iter().zip(weights) {
                    let r = z.minus(Wide::splat(simd, s)).conj_inverse();
                    let term = Wide::zero(simd).plus_conj_product(r, Wide::splat(simd, w));
                    value = value.plus(term);
                    slope = slope.plus_conj_product(r, term);
                    pull = pull.plus(r);
                    size = size.plus(Wide { simd, re: simd.abs_f64s(term.re), im: simd.abs_f64s(term.im) });
                }
                for (out, sum) in out.iter_mut().zip([value, slope, pull.conj(), size]) {
                    out.store(part, sum);
                }
            }
        }
        out
    }
}

vectorised! {
    /// Adds Σⱼ qⱼ zⱼᵏ to `moments[k]` for every k.
    pub(crate) fn add_moments<S>(simd, points: &'a [Pack], charges: &'a [Pack], moments: &'a mut [Complex64]) {
        let mut powers = charges.to_vec();
        for moment in moments {
            let mut sum = Wide::zero(simd);
            for (z, power) in points.iter().zip(&mut powers) {
                for part in 0..parts::<S>() {
                    let term = power.load(simd, part);
                    sum = sum.plus(term);
                    power.store(part, Wide::zero(simd).plus_product(term, z.load(simd, part)));
                }
            }
            *moment += sum.total();
        }
    }
}

vectorised! {
    pub(super) fn scaled<S>(simd, column: &'a [Pack], scale: f64) -> Vec<Pack> {
        let mut out = column.to_vec();
        let scale = simd.splat_f64s(scale);
        for pack in &mut out {
            for part in 0..parts::<S>() {
                let v = pack.load(simd, part);
                pack.store(part, Wide { simd, re: simd.mul_f64s(v.re, scale), im: simd.mul_f64s(v.im, scale) });
            }
        }
        out
    }
}

vectorised! {
    /// Σ gⱼ·dzⱼ/(zⱼ − ξ) and Σ dzⱼ/(zⱼ − ξ) at one target ξ.
    pub(crate) fn cauchy_terms<S>(simd, z: &'a [Pack], dz: &'a [Pack], g: &'a [Pack], target: Complex64) -> (Complex64, Complex64) {
        let (mut of_g, mut of_one) = (Wide::zero(simd), Wide::zero(simd));
        for ((z, dz), g) in z.iter().zip(dz).zip(g) {
            for part in 0..parts::<S>() {
                let r = z.load(simd, part).minus(Wide::splat(simd, target)).conj_inverse();
                let kernel = Wide::zero(simd).plus_conj_product(r, dz.load(simd, part));
                of_g = of_g.plus_product(kernel, g.load(simd, part));
                of_one = of_one.plus(kernel);
            }
        }
        (of_g.total(), of_one.total())
    }
}

vectorised! {
    /// A `long` and a `short` power series at one point. Each lane sums every eighth term.
    pub(crate) fn series<S>(simd, long: &'a [Pack; 4], short: &'a Pack, z: Complex64) -> (Complex64, Complex64) {
        let square = z * z;
        let (cube, fourth) = (square * z, square * square);
        let mut powers = Pack::default();
        for (lane, power) in [Complex64::ONE, z, square, cube].into_iter().enumerate() {
            powers.set(lane, power);
            powers.set(lane + 4, power * fourth);
        }
        let eighth = Wide::splat(simd, fourth * fourth);
        let (mut of_long, mut of_short) = (Wide::zero(simd), Wide::zero(simd));
        for part in 0..parts::<S>() {
            let mut sum = long[3].load(simd, part);
            for pack in long[..3].iter().rev() {
                sum = pack.load(simd, part).plus_product(sum, eighth);
            }
            of_long = of_long.plus_product(sum, powers.load(simd, part));
            of_short = of_short.plus_product(short.load(simd, part), powers.load(simd, part));
        }
        (of_long.total(), of_short.total())
    }
}
