//! Complex numbers laid out for vector instructions, which are chosen at run time.

use crate::Complex64;
use pulp::Simd;

/// Numbers in a [`Pack`]: a multiple of every instruction set's width.
pub(crate) const LANES: usize = 8;

/// Eight complex numbers with real and imaginary parts apart, one cache line each.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C, align(64))]
pub(crate) struct Pack {
    pub re: [f64; LANES],
    pub im: [f64; LANES],
}

impl Pack {
    #[inline(always)]
    pub fn get(&self, lane: usize) -> Complex64 {
        Complex64::new(self.re[lane], self.im[lane])
    }

    #[inline(always)]
    pub fn set(&mut self, lane: usize, z: Complex64) {
        (self.re[lane], self.im[lane]) = (z.re, z.im);
    }

    /// The `part`th vector register's worth of the pack.
    #[inline(always)]
    pub(super) fn load<S: Simd>(&self, simd: S, part: usize) -> Wide<S> {
        let (re, im) = (S::as_simd_f64s(&self.re).0[part], S::as_simd_f64s(&self.im).0[part]);
        Wide { simd, re, im }
    }

    #[inline(always)]
    pub(super) fn store<S: Simd>(&mut self, part: usize, z: Wide<S>) {
        S::as_mut_simd_f64s(&mut self.re).0[part] = z.re;
        S::as_mut_simd_f64s(&mut self.im).0[part] = z.im;
    }
}

/// Whether every imaginary part is 0, so that a quarter of the arithmetic will do.
pub(super) fn are_real(packs: &[Pack]) -> bool {
    packs.iter().all(|pack| pack.im.iter().fold(true, |so_far, &im| so_far & (im == 0.0)))
}

/// Packs `values`, filling the last pack with zeros.
pub(crate) fn pack(values: &[Complex64]) -> Vec<Pack> {
    let one = |chunk: &[Complex64]| {
        let mut pack = Pack::default();
        chunk.iter().enumerate().for_each(|(lane, &z)| pack.set(lane, z));
        pack
    };
    values.chunks(LANES).map(one).collect()
}

/// A real number for each lane of a [`Pack`].
pub(crate) type Reals = [f64; LANES];

/// Packs real `values`, filling the last pack with zeros.
pub(crate) fn pack_reals(values: &[f64]) -> Vec<Reals> {
    let one = |chunk: &[f64]| std::array::from_fn(|lane| chunk.get(lane).copied().unwrap_or(0.0));
    values.chunks(LANES).map(one).collect()
}

/// The first `count` numbers of `packs`.
pub(crate) fn unpack(packs: &[Pack], count: usize) -> impl Iterator<Item = Complex64> + '_ {
    (0..count).map(|k| packs[k / LANES].get(k % LANES))
}

/// Vector registers in a pack.
#[inline(always)]
pub(super) fn parts<S: Simd>() -> usize {
    LANES / S::F64_LANES
}

/// One vector register of real parts and one of imaginary parts.
#[derive(Clone, Copy)]
pub(super) struct Wide<S: Simd> {
    pub simd: S,
    pub re: S::f64s,
    pub im: S::f64s,
}

impl<S: Simd> Wide<S> {
    #[inline(always)]
    pub fn splat(simd: S, z: Complex64) -> Self {
        Self { simd, re: simd.splat_f64s(z.re), im: simd.splat_f64s(z.im) }
    }

    #[inline(always)]
    pub fn zero(simd: S) -> Self {
        Self::splat(simd, Complex64::ZERO)
    }

    #[inline(always)]
    fn with(self, re: S::f64s, im: S::f64s) -> Self {
        Self { re, im, ..self }
    }

    #[inline(always)]
    pub fn plus(self, other: Self) -> Self {
        self.with(self.simd.add_f64s(self.re, other.re), self.simd.add_f64s(self.im, other.im))
    }

    #[inline(always)]
    pub fn minus(self, other: Self) -> Self {
        self.with(self.simd.sub_f64s(self.re, other.re), self.simd.sub_f64s(self.im, other.im))
    }

    #[inline(always)]
    pub fn conj(self) -> Self {
        self.with(self.re, self.simd.neg_f64s(self.im))
    }

    /// The product with the `part`th register's worth of `factors`.
    #[inline(always)]
    pub fn times(self, factors: &Reals, part: usize) -> Self {
        let factor = S::as_simd_f64s(factors).0[part];
        self.with(self.simd.mul_f64s(self.re, factor), self.simd.mul_f64s(self.im, factor))
    }

    /// self + a·b
    #[inline(always)]
    pub fn plus_product(self, a: Self, b: Self) -> Self {
        let s = self.simd;
        self.with(
            s.negate_mul_add_e_f64s(a.im, b.im, s.mul_add_e_f64s(a.re, b.re, self.re)),
            s.mul_add_e_f64s(a.im, b.re, s.mul_add_e_f64s(a.re, b.im, self.im)),
        )
    }

    /// self + conj(a)·b
    #[inline(always)]
    pub fn plus_conj_product(self, a: Self, b: Self) -> Self {
        let s = self.simd;
        self.with(
            s.mul_add_e_f64s(a.im, b.im, s.mul_add_e_f64s(a.re, b.re, self.re)),
            s.negate_mul_add_e_f64s(a.im, b.re, s.mul_add_e_f64s(a.re, b.im, self.im)),
        )
    }

    /// The real part of self + a·b for real a and b, with the imaginary part of self.
    #[inline(always)]
    pub fn plus_real_product(self, a: Self, b: Self) -> Self {
        self.with(self.simd.mul_add_e_f64s(a.re, b.re, self.re), self.im)
    }

    /// self + a·b for the real parts, and again for the imaginary parts.
    #[inline(always)]
    pub fn plus_by_parts(self, a: Self, b: Self) -> Self {
        let s = self.simd;
        self.with(s.mul_add_e_f64s(a.re, b.re, self.re), s.mul_add_e_f64s(a.im, b.im, self.im))
    }

    /// conj(1/self), and 0 for 0, so that a sum over all other points needs no mask.
    #[inline(always)]
    pub fn conj_inverse(self) -> Self {
        self.over_square_plus(f64::MIN_POSITIVE)
    }

    /// self/(|self|² + `guard`)
    #[inline(always)]
    pub fn over_square_plus(self, guard: f64) -> Self {
        let s = self.simd;
        let square = s.mul_add_e_f64s(self.re, self.re, s.splat_f64s(guard));
        let scale = s.div_f64s(s.splat_f64s(1.0), s.mul_add_e_f64s(self.im, self.im, square));
        self.with(s.mul_f64s(self.re, scale), s.mul_f64s(self.im, scale))
    }

    /// The sum over the lanes.
    #[inline(always)]
    pub fn total(self) -> Complex64 {
        Complex64::new(self.simd.reduce_sum_f64s(self.re), self.simd.reduce_sum_f64s(self.im))
    }
}

/// The vector instructions of this processor, short of AVX-512. That pays only in large factorisations, and without it
/// a small fit has the same digits on all recent x86 processors.
#[inline]
pub(crate) fn vectors() -> pulp::Arch {
    #[cfg(target_arch = "x86_64")]
    if let Some(simd) = pulp::x86::V3::try_new() {
        return pulp::Arch::V3(simd);
    }
    pulp::Arch::new()
}

/// Does some `work`, which must be marked `#[inline(always)]`, with those instructions.
///
/// The bound makes the closure one that is called once. Any other is called through a shim, which is compiled without them.
#[inline(always)]
pub(crate) fn on_vectors<T>(work: impl FnOnce() -> T) -> T {
    vectors().dispatch(work)
}

/// Defines a function whose body is compiled once for each instruction set.
///
/// The body must not put vector arithmetic in a closure, which would not inherit the instructions.
macro_rules! vectorised {
    ($(#[$doc:meta])* $vis:vis fn $name:ident<$S:ident>($simd:ident, $($arg:ident: $type:ty),* $(,)?) $(-> $out:ty)? $body:block) => {
        $(#[$doc])*
        $vis fn $name<'a>($($arg: $type),*) $(-> $out)? {
            struct Call<'a> { $($arg: $type),* }
            impl<'a> pulp::WithSimd for Call<'a> {
                #[allow(unused_parens)]
                type Output = ($($out)?);
                #[inline(always)]
                fn with_simd<$S: pulp::Simd>(self, $simd: $S) -> Self::Output {
                    let Self { $($arg),* } = self;
                    $body
                }
            }
            $crate::numeric::linalg::vectors().dispatch(Call { $($arg),* })
        }
    };
}
pub(super) use vectorised;
