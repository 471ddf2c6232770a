//! The moments ∬ f·sᵏ dA of a body, with s = (z − center)/radius.
//!
//! They serve distant targets even where the body is fitted. A fit's error decays like 1/ξ whatever the field does, so it
//! would swamp a field that decays faster.

use super::density::Density;
use super::sides::DirectedSide;
use crate::field::Kernel;
use crate::numeric::linalg::{pack, sums};
use crate::numeric::precise::Compensated;
use crate::numeric::{I, ZERO, cross, max_norm, modulus};
use crate::quadrature::multipole::{Disc, PowerSeries, TERMS};
use crate::quadrature::{BoundaryPanel, ORDER};
use crate::{Complex64, Frame, Piece};

/// Panels whose terms are summed without compensation.
const CHUNK: usize = 4;

pub(super) struct Moments {
    /// Those of f, and for a logarithm those of f̄ if they differ.
    pub series: Vec<PowerSeries>,
    /// The sum of the sizes of the first one's terms, by which their rounding goes.
    pub bulk: f64,
    /// The largest modulus of the antiderivative on the boundary, and its largest slope along it, in local units.
    pub peak: f64,
    pub slope: f64,
}

/// Those of a polygon of density 1, as the triangles from the centre to its `sides`. Over one with the other corners
/// a and b, the mean of sᵏ is 2·Σ aʲbᵏ⁻ʲ/((k + 1)(k + 2)).
pub(super) fn of_polygon(sides: &[DirectedSide], disc: Disc) -> Moments {
    let (mut totals, mut bulk) = ([ZERO; TERMS], 0.0);
    for side in sides {
        let [a, b] = side.map(|end| (end - disc.center) / disc.radius);
        let twice_area = cross(side[0] - disc.center, side[1] - side[0]);
        let (mut power, mut sum) = (Complex64::from(twice_area), ZERO);
        for total in &mut totals {
            sum = sum * b + power;
            power *= a;
            *total += sum;
        }
        bulk += twice_area.abs() / 2.0;
    }
    let series = PowerSeries::new(&totals).weighted(|k| 1.0 / ((k + 1) * (k + 2)) as f64);
    Moments { series: vec![series], bulk, peak: 0.0, slope: 0.0 }
}

/// A boundary in the local coordinate u of a `frame`, with panels that resolve a density.
pub(super) struct Rim<'a> {
    pub pieces: &'a [Piece],
    pub panels: &'a [BoundaryPanel],
    pub frame: Frame,
    pub radius: f64,
    /// The relative rounding of its points.
    pub rounding: f64,
}

impl Rim<'_> {
    pub fn moments(&self, kernel: Kernel, density: &Density) -> Moments {
        let pointwise = |g: super::density::PointFunction| {
            move |points: &[Complex64]| points.iter().map(|&u| g(u)).collect()
        };
        let mut moments = match density.tile().map(|tile| tile.antiderivative()) {
            Some(tile) => self.integrals(|points| tile.at_many(points), |s| s),
            None => self.integrals(pointwise(density.antiderivative()), |s| s),
        };
        if kernel == Kernel::Log && !density.is_real() {
            moments.series.push(match density.of_conjugate() {
                Some(g) => self.integrals(pointwise(g), |s| s).series[0],
                None => {
                    // For an analytic f, the antiderivative of f·s̄ᵏ is W·s̄ᵏ/(k + 1).
                    let raised = self.integrals(pointwise(density.antiderivative()), |s| s.conj());
                    let series = raised.series[0].weighted(|k| 1.0 / (k + 1) as f64);
                    PowerSeries::new(&series.coefficients().map(|moment| moment.conj()))
                }
            });
        }
        moments
    }

    /// (1/2i)∮ g·power(s)ᵏ du for each k, in the world's unit of area. One that is no larger than its own rounding error
    /// is zero, as symmetry usually makes it.
    fn integrals(
        &self,
        g: impl Fn(&[Complex64]) -> Vec<Complex64>,
        power: impl Fn(Complex64) -> Complex64,
    ) -> Moments {
        let (unit, by_radius) =
            (self.frame.scale.powi(2) / (2.0 * I), self.frame.scale / self.radius);
        let mut totals: [Compensated; TERMS] = Default::default();
        let (mut sizes, mut peak, mut slope) = ([0.0; TERMS], 0.0_f64, 0.0_f64);
        for chunk in self.panels.chunks(CHUNK) {
            let [mut points, mut charges] = [(); 2].map(|()| Vec::with_capacity(CHUNK * ORDER));
            for nodes in chunk.iter().map(|panel| panel.nodes_on(self.pieces)) {
                points.extend(nodes.iter().map(|node| node.z));
                charges.extend(nodes.iter().map(|node| node.dz * unit));
            }
            let values = g(&points);
            for k in (1..points.len()).step_by(ORDER / 4) {
                let step = (points[k + 2] - points[k]).l1_norm() + self.rounding.sqrt();
                slope = slope.max((values[k + 2] - values[k]).l1_norm() / step);
            }
            charges.iter_mut().zip(&values).for_each(|(charge, value)| *charge *= value);
            points.iter_mut().for_each(|u| *u = power(*u * by_radius));
            let mut part = [ZERO; TERMS];
            sums::add_moments(&pack(&points), &pack(&charges), &mut part);
            let (mut size, reach) =
                (charges.iter().map(|&charge| modulus(charge)).sum::<f64>(), max_norm(&points));
            for k in 0..TERMS {
                totals[k].add(part[k]);
                sizes[k] += size;
                size *= reach;
            }
            peak = peak.max(max_norm(&values));
        }
        let moment = |k: usize| {
            let total = totals[k].total();
            if total.l1_norm() <= 2.0 * self.rounding * sizes[k] { ZERO } else { total }
        };
        Moments {
            series: vec![PowerSeries::new(&std::array::from_fn(moment))],
            bulk: sizes[0],
            peak,
            slope,
        }
    }
}
