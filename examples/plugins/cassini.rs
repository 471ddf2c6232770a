//! A domain plugin in Rust: the Cassini oval |z² − c²| = 1.

use aaa_cubature::plugin::Parameters;
use aaa_cubature::{Boundary, Complex64, Error, ErrorKind, Loop, Result};

struct Cassini {
    c: f64,
}

impl Boundary for Cassini {
    fn loops(&self) -> Vec<Loop> {
        let square = self.c * self.c;
        vec![Loop::periodic(move |t| {
            let zeta = Complex64::cis(t);
            let z = zeta * (1.0 + square / (zeta * zeta)).sqrt();
            (z, Complex64::i() * zeta * zeta / z)
        })]
    }
}

fn build(parameters: &mut Parameters) -> Result<Cassini> {
    match parameters.real("c", 0.8)? {
        c if c.abs() < 1.0 => Ok(Cassini { c }),
        _ => Err(Error::new(ErrorKind::Invalid, "c must be below 1, where the oval splits")),
    }
}

aaa_cubature::export_domain!(build, "The Cassini oval with foci at ±c.");
