//! Fourier series on a lattice, evaluated anywhere through a B-spline of high order.
//!
//! The spline with the same low modes differs from the series by aliases, which for a mode that turns
//! by κ from point to point are (κ/(2π − κ))¹⁶ of its size. The modes of a resolved function have
//! decayed before that matters, so no finer grid is needed.

use super::lattice::Lattice;
use crate::Complex64;
use crate::numeric::ZERO;
use rustfft::FftDirection;
use std::sync::LazyLock;

/// Points in each direction on which a value depends.
const ORDER: usize = 16;

/// For each power of the distance from the middle of a cell, its factor in the weight of each point.
static BASIS: LazyLock<[[f64; ORDER]; ORDER]> = LazyLock::new(|| {
    // Bₙ(x) = (x·Bₙ₋₁(x) + (n − x)·Bₙ₋₁(x − 1))/(n − 1), with x = j + ½ + s on piece j.
    let mut pieces = [[0.0; ORDER]; ORDER];
    pieces[0][0] = 1.0;
    for n in 2..=ORDER {
        let old = pieces;
        for (j, piece) in pieces.iter_mut().enumerate().take(n) {
            let middle = j as f64 + 0.5;
            let before = if j == 0 { [0.0; ORDER] } else { old[j - 1] };
            *piece = std::array::from_fn(|p| {
                let raised = if p == 0 { 0.0 } else { old[j][p - 1] - before[p - 1] };
                (middle * old[j][p] + (n as f64 - middle) * before[p] + raised) / (n - 1) as f64
            });
        }
    }
    std::array::from_fn(|p| std::array::from_fn(|k| pieces[ORDER - 1 - k][p]))
});

pub(super) struct Spline {
    lattice: Lattice,
    coefficients: Vec<Complex64>,
}

impl Spline {
    /// The series whose coefficients are the `spectrum` times a function of the wave vector k₁ + ik₂.
    ///
    /// This uses one thread, since it runs under a lock that the pool's other threads may be waiting for.
    pub fn new(
        lattice: Lattice,
        spectrum: &[Complex64],
        symbol: impl Fn(Complex64) -> Complex64,
    ) -> Self {
        let side = lattice.side;
        // The reciprocal of the B-spline's transform. The highest mode has no sign, and is dropped.
        let gain = |mode: usize| match lattice.frequency(mode) / 2.0 {
            0.0 => 1.0,
            _ if 2 * mode == side => 0.0,
            half => (half / half.sin()).powi(ORDER as i32),
        };
        let gains: Vec<f64> = (0..side).map(gain).collect();
        let mut coefficients = spectrum.to_vec();
        for (row, modes) in coefficients.chunks_mut(side).enumerate() {
            let up = lattice.frequency(row) / lattice.steps[1];
            for (column, mode) in modes.iter_mut().enumerate() {
                let wave = Complex64::new(lattice.frequency(column) / lattice.steps[0], up);
                *mode *= symbol(wave) * (gains[row] * gains[column]);
            }
        }
        lattice.transform(&mut coefficients, FftDirection::Inverse);
        Self { lattice, coefficients }
    }

    /// The value at `u`, or NaN near the edge of the lattice and beyond.
    pub fn at(&self, u: Complex64) -> Complex64 {
        let side = self.lattice.side;
        let position = self.lattice.position(u);
        let covered = ORDER as f64..(side - ORDER) as f64;
        if !position.iter().all(|along| covered.contains(along)) {
            return f64::NAN.into();
        }
        let [left, bottom] = position.map(|along| along as usize + 1 - ORDER / 2);
        let basis = &*BASIS;
        crate::numeric::linalg::on_vectors(
            #[inline(always)]
            || {
                let mut sums = [ZERO; ORDER];
                for (row, weight) in (bottom..).zip(weights(basis, position[1])) {
                    let values = &self.coefficients[row * side + left..][..ORDER];
                    for k in 0..ORDER {
                        sums[k] += values[k] * weight;
                    }
                }
                sums.iter().zip(weights(basis, position[0])).map(|(sum, weight)| sum * weight).sum()
            },
        )
    }
}

#[inline(always)]
fn weights(basis: &[[f64; ORDER]; ORDER], position: f64) -> [f64; ORDER] {
    let offset = position - (position as usize) as f64 - 0.5;
    let mut weights = [0.0; ORDER];
    for factors in basis.iter().rev() {
        for k in 0..ORDER {
            weights[k] = weights[k] * offset + factors[k];
        }
    }
    weights
}
