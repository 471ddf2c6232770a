//! A kernel plugin in Rust: w = exp(−|z|²/s²).

use aaa_cubature::{Antiderivative, Complex64};

struct Gaussian {
    s: f64,
}

impl Antiderivative for Gaussian {
    fn weight(&self, z: Complex64) -> Complex64 {
        (-z.norm_sqr() / self.s.powi(2)).exp().into()
    }

    /// s²(1 − w)/z, written so that it stays finite at 0.
    fn antiderivative(&self, z: Complex64) -> Complex64 {
        let r = z.norm_sqr() / self.s.powi(2);
        z.conj() * if r > 0.0 { -(-r).exp_m1() / r } else { 1.0 }
    }
}

aaa_cubature::export_kernel!(
    |parameters| Ok(Gaussian { s: parameters.real("s", 1.0)? }),
    "A Gaussian beam: w = exp(−|z|²/s²)."
);
