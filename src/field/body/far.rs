//! The field far from the domain, as a multipole series.
//!
//! A fit's error decays like 1/ξ whatever the field does, so it would swamp a field that decays
//! faster. Moments from quadrature keep the relative accuracy at any distance, and cost less.

use super::density::Density;
use crate::field::Kernel;
use crate::numeric::linalg::{pack, sums, unpack};
use crate::numeric::precise::compensated_sum;
use crate::numeric::{I, ZERO, largest, modulus};
use crate::quadrature::Panels;
use crate::{Complex64, Frame};
use rayon::prelude::*;

/// The series serves targets beyond this many radii, where `TERMS` terms reach 3⁻³⁶ ≈ 7e-18.
const SEPARATION: f64 = 3.0;
const TERMS: usize = 36;

pub(super) struct FarField {
    reach: f64,
    /// The power of the frame's scale that is the field's unit.
    dimension: i32,
    /// The factor of log|ξ − center|.
    charge: Complex64,
    /// The coefficients of the series in v = 1/u, and of that in v̄.
    series: [Vec<Complex64>; 2],
}

/// (1/2i)∮ g(u)·power(u)ᵏ du for each k. A moment no larger than its own rounding error is zero, as
/// symmetry usually makes it.
fn moments(
    panels: &Panels,
    g: &(dyn Fn(Complex64) -> Complex64 + Sync),
    power: fn(Complex64) -> Complex64,
) -> Vec<Complex64> {
    let on = |chunk: &[crate::quadrature::BoundaryPanel]| {
        let nodes = chunk.iter().flat_map(|panel| panel.nodes(panels.region));
        let (points, charges): (Vec<_>, Vec<_>) =
            nodes.map(|node| (power(node.z), g(node.z) * node.dz / (2.0 * I))).unzip();
        let mut moments = [ZERO; TERMS];
        sums::add_moments(&pack(&points), &pack(&charges), &mut moments);
        (
            moments,
            charges.iter().map(|&charge| modulus(charge)).sum::<f64>(),
            crate::numeric::max_norm(&points),
        )
    };
    let parts: Vec<_> = panels.list.par_chunks(4).map(on).collect();
    let moment = |k: usize| {
        let sum = compensated_sum(parts.iter().map(|part| part.0[k]));
        let size: f64 =
            parts.iter().map(|(_, charge, radius)| charge * radius.powi(k as i32)).sum();
        if modulus(sum) > 2.0 * panels.region.rounding * size { sum } else { ZERO }
    };
    (0..TERMS).map(moment).collect()
}

/// ∬ f·ūᵏ dA for each k.
fn conjugate_moments(density: &Density, panels: &Panels) -> Vec<Complex64> {
    if let Some(of_conjugate) = density.of_conjugate() {
        return moments(panels, of_conjugate.as_ref(), |u| u).iter().map(Complex64::conj).collect();
    }
    let raised = moments(panels, density.antiderivative().as_ref(), |u| u.conj());
    raised.iter().zip(1..).map(|(moment, n)| moment / f64::from(n)).collect()
}

impl FarField {
    pub fn new(kernel: Kernel, density: &Density, panels: &Panels) -> Self {
        // ∬ f·uᵏ dA
        let plain = moments(panels, density.antiderivative().as_ref(), |u| u);
        let mass = plain[0];
        let series = if kernel == Kernel::Cauchy {
            // 1/(u − ξ) = −Σ uᵏ/ξᵏ⁺¹
            [[ZERO].into_iter().chain(plain.iter().map(|moment| -moment)).collect(), vec![]]
        } else {
            let conjugate = conjugate_moments(density, panels);
            // log|u − ξ| = log|ξ| − ½·Σ ((u/ξ)ᵏ + conj(u/ξ)ᵏ)/k
            [plain, conjugate].map(|moments| {
                moments
                    .iter()
                    .zip(0..)
                    .map(|(moment, k)| if k == 0 { ZERO } else { moment / f64::from(-2 * k) })
                    .collect()
            })
        };
        let radius =
            largest(panels.region.spans.iter().map(|span| modulus(span.start) + span.bulge));
        let (dimension, charge) = if kernel == Kernel::Log { (2, mass) } else { (1, ZERO) };
        Self { reach: SEPARATION * radius, dimension, charge, series }
    }

    /// For the logarithm, ∬ f dA in local units.
    pub fn charge(&self) -> Complex64 {
        self.charge
    }

    /// The derivatives by ξ and by ξ̄.
    pub fn derivatives(&self) -> [Self; 2] {
        [0, 1].map(|side| {
            let raised = self.series[side].iter().zip(0..).skip(1).map(|(c, k)| c * f64::from(-k));
            let mut series = [vec![], vec![]];
            series[side] = [ZERO, self.charge / 2.0].into_iter().chain(raised).collect();
            Self { reach: self.reach, dimension: self.dimension - 1, charge: ZERO, series }
        })
    }

    /// The distance from the centre beyond which the series holds, in local units.
    pub fn reach(&self) -> f64 {
        self.reach
    }

    /// Whether the local point `u` is too near for the series.
    pub fn excludes(&self, u: Complex64) -> bool {
        u.norm_sqr() <= self.reach * self.reach
    }

    /// The field at targets in world coordinates, which may be as large as numbers go.
    pub fn evaluate(&self, frame: Frame, targets: &[Complex64]) -> Vec<Complex64> {
        let halves = targets.iter().map(|target| target / 2.0 - frame.center / 2.0);
        let (inverses, distances): (Vec<_>, Vec<_>) = halves
            .map(|half| (half, modulus(half)))
            .map(|(half, distance)| {
                (half.conj() / distance * (frame.scale / 2.0 / distance), distance)
            })
            .unzip();
        let plain = sums::polynomial(&pack(&inverses), &self.series[0]);
        let plain = unpack(&plain, targets.len());
        let unit = frame.scale.powi(self.dimension);
        if self.series[1].is_empty() && self.charge == ZERO {
            return plain.map(|sum| sum * unit).collect();
        }
        let conjugate = sums::polynomial(
            &pack(&inverses.iter().map(Complex64::conj).collect::<Vec<_>>()),
            &self.series[1],
        );
        let parts = plain.zip(unpack(&conjugate, targets.len())).zip(distances);
        parts
            .map(|((a, b), half)| {
                (self.charge * (half.ln() + std::f64::consts::LN_2) + (a + b)) * unit
            })
            .collect()
    }
}
