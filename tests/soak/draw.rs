//! Random numbers of the kinds that the campaigns need.

use aaa_cubature::Complex64;
use fastrand::Rng;
use std::f64::consts::TAU;

pub trait Draw {
    /// Evenly between two numbers.
    fn between(&mut self, low: f64, high: f64) -> f64;

    fn chance(&mut self, probability: f64) -> bool {
        self.between(0.0, 1.0) < probability
    }

    /// 10 to a power between these two.
    fn decades(&mut self, low: f64, high: f64) -> f64 {
        10_f64.powf(self.between(low, high))
    }

    fn sign(&mut self) -> f64 {
        if self.chance(0.5) { 1.0 } else { -1.0 }
    }

    fn direction(&mut self) -> Complex64 {
        Complex64::cis(self.between(0.0, TAU))
    }

    fn in_disk(&mut self, radius: f64) -> Complex64 {
        self.direction() * radius * self.between(0.0, 1.0).sqrt()
    }

    fn among<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.between(0.0, choices.len() as f64) as usize]
    }
}

impl Draw for Rng {
    fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.f64()
    }
}
