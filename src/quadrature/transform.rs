//! The exterior Cauchy transform H(ξ) = −(1/2πi)∮ g(z)/(z − ξ) dz at points ξ of the boundary itself.
//!
//! Subtracting g(ξ) from g does not change H and takes the singularity out of the integrand, so on
//! smooth loops the trapezoidal rule converges geometrically. Its even and its odd points give two
//! values, and where they differ the general Cauchy integral answers instead.
//!
//! The subtraction is the classical one for Cauchy integrals near a curve (Ioakimidis, Papadakis and Perdios,
//! BIT 31, 1991).

use super::cauchy::CauchyIntegral;
use super::panels::Panels;
use crate::Complex64;
use crate::geometry::Region;
use crate::numeric::linalg::{LANES, Pack, pack, sums};
use crate::numeric::{I, modulus};
use std::f64::consts::TAU;
use std::sync::OnceLock;

/// Points in each half of the rule for each panel, in the order tried. More cost as much as the
/// general integral.
const DENSITIES: [f64; 3] = [1.0, 2.0, 4.0];
/// The most points in each half.
const MOST_POINTS: f64 = 1024.0;
/// Points of the boundary at which a density is tried.
const PROBES: usize = 16;
/// The first point's parameter, in steps. It is irrational, so that no sample falls on a point.
const PHASE: f64 = 0.309_016_994_374_947_4;

type LocalData<'a> = &'a (dyn Fn(Complex64) -> Complex64 + Sync);

/// A trapezoidal rule on every loop.
struct Trapezoidal {
    z: Vec<Pack>,
    dz: Vec<Pack>,
    g: Vec<Pack>,
}

impl Trapezoidal {
    /// The rule with `counts` points on the loops, starting `phase` steps into each.
    fn new(region: &Region, g: LocalData, counts: &[usize], phase: f64) -> Self {
        let on_loop = |(piece, &count): (usize, &usize)| {
            (0..count).map(move |j| {
                let (z, tangent) = region.pieces[piece].at((j as f64 + phase) / count as f64);
                (z, tangent / count as f64, g(z))
            })
        };
        let (z, dz, g): (Vec<_>, Vec<_>, Vec<_>) =
            counts.iter().enumerate().flat_map(on_loop).collect();
        Self { z: pack(&z), dz: pack(&dz), g: pack(&g) }
    }

    fn at(&self, point: Complex64, value: Complex64) -> Complex64 {
        let (of_g, of_one) = sums::cauchy_terms(&self.z, &self.dz, &self.g, point);
        (value * of_one - of_g) / (TAU * I)
    }
}

pub(crate) struct BoundaryTransform<'a> {
    panels: &'a Panels<'a>,
    g: LocalData<'a>,
    allowed: f64,
    halves: Option<[Trapezoidal; 2]>,
    general: OnceLock<CauchyIntegral>,
}

impl<'a> BoundaryTransform<'a> {
    /// The transform of `g`, which `panels` resolve, with an absolute error well within `allowed`.
    pub fn new(panels: &'a Panels<'a>, g: LocalData<'a>, allowed: f64) -> Self {
        let region = panels.region;
        let mut this = Self { panels, g, allowed, halves: None, general: OnceLock::new() };
        let probes = panels.list.iter().step_by(panels.list.len().div_ceil(PROBES));
        let probes: Vec<_> =
            probes.map(|panel| region.pieces[panel.piece].point(panel.from)).collect();
        let is_affordable = |density: &f64| density * panels.list.len() as f64 <= MOST_POINTS;
        let densities =
            if region.has_corners() || panels.has_features { &[][..] } else { &DENSITIES };
        for density in densities.iter().copied().filter(is_affordable) {
            // Without corners, each loop is one piece.
            let loops = panels.list.chunk_by(|a, b| a.piece == b.piece);
            let count =
                |panels: usize| ((density * panels as f64) as usize).next_multiple_of(LANES);
            let counts: Vec<_> = loops.map(|own| count(own.len())).collect();
            this.halves =
                Some([PHASE, PHASE + 0.5].map(|phase| Trapezoidal::new(region, g, &counts, phase)));
            if probes.iter().all(|&point| this.by_trapezoids(point).is_some()) {
                return this;
            }
        }
        this.halves = None;
        this.general();
        this
    }

    fn general(&self) -> &CauchyIntegral {
        // It is built outside the lock: building is parallel, and a thread that waits in it may
        // take up another target.
        self.general.get().unwrap_or_else(|| {
            let integral = CauchyIntegral::new(self.panels, &|node| (self.g)(node.z));
            self.general.get_or_init(|| integral)
        })
    }

    fn by_trapezoids(&self, point: Complex64) -> Option<Complex64> {
        let halves = self.halves.as_ref()?;
        let value = (self.g)(point);
        let [even, odd] = halves.each_ref().map(|half| half.at(point, value));
        (modulus(even - odd) <= self.allowed).then(|| (even + odd) / 2.0)
    }

    /// H at a `point` of the boundary.
    pub fn at(&self, point: Complex64) -> Complex64 {
        self.by_trapezoids(point).unwrap_or_else(|| -self.general().at(point, false))
    }
}
