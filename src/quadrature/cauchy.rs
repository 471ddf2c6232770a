//! The Cauchy integral (1/2πi)∮ g(z)/(z − ξ) dz, to rounding at any distance from the boundary.
//!
//! Panels sit in a tree whose branches carry multipole expansions, so a target costs O(log n) for n
//! panels. A panel close to the target is halved until it is not. What is left of the singularity is
//! removed by integrating g − g*, with g* the value of g at the nearest node.

use super::{GAUSS, Node, ORDER, Panels};
use crate::Complex64;
use crate::geometry::bounds;
use crate::linalg::{pack, sums};
use crate::number::{I, ONE, ZERO, largest, modulus};
use rayon::prelude::*;
use std::f64::consts::TAU;
use std::ops::Range;

/// An expansion serves targets beyond this many radii, and then `TERMS` terms reach 3⁻³² ≈ 5e-16.
const SEPARATION: f64 = 3.0;
const TERMS: usize = 32;
/// Panels in a leaf, below which a direct sum is as quick as an expansion.
const LEAF: usize = 4;
/// A stretch this short adds nothing to the integral of g − g*.
const NEGLIGIBLE: f64 = 4e-15;

/// A panel's points, line elements and values of g.
#[derive(Clone)]
struct Sampled {
    z: [Complex64; ORDER],
    dz: [Complex64; ORDER],
    g: [Complex64; ORDER],
}

impl Sampled {
    fn middle(&self) -> Complex64 {
        (self.z[ORDER / 2 - 1] + self.z[ORDER / 2]) / 2.0
    }

    /// Twice the distance from the middle to the farther end. Gauss is exact to rounding beyond it.
    fn reach(&self) -> f64 {
        2.0 * (self.z[0] - self.middle())
            .norm_sqr()
            .max((self.z[ORDER - 1] - self.middle()).norm_sqr())
            .sqrt()
    }

    fn half(&self, which: usize) -> Self {
        let gauss = &*GAUSS;
        let tangents = gauss.half(which, &std::array::from_fn(|j| self.dz[j] / gauss.weights[j]));
        Self {
            z: gauss.half(which, &self.z),
            dz: std::array::from_fn(|j| tangents[j] * (gauss.weights[j] / 2.0)),
            g: gauss.half(which, &self.g),
        }
    }

    fn add_to(&self, sum: &mut Sum, target: Complex64) {
        let reach = self.reach();
        let square = (self.middle() - target).norm_sqr();
        let is_clear = square >= reach * reach;
        if !is_clear && reach > NEGLIGIBLE {
            return (0..2).for_each(|which| self.half(which).add_to(sum, target));
        }
        if square < sum.nearest.0 {
            sum.nearest = (square, self.g[ORDER / 2]);
        }
        if is_clear {
            for ((z, dz), g) in self.z.iter().zip(&self.dz).zip(&self.g) {
                let kernel = dz * (z - target).inv();
                (sum.of_g, sum.of_one) = (sum.of_g + kernel * g, sum.of_one + kernel);
            }
        }
    }
}

/// ∮ g/(z − ξ) dz and ∮ 1/(z − ξ) dz so far, and g at the least squared distance so far.
struct Sum {
    of_g: Complex64,
    of_one: Complex64,
    nearest: (f64, Complex64),
}

struct Branch {
    center: Complex64,
    radius: f64,
    /// Σ g·dz·sᵏ and Σ dz·sᵏ, with s = (z − center)/radius.
    moments: [[Complex64; TERMS]; 2],
    panels: Range<usize>,
    children: Option<Box<[Branch; 2]>>,
}

impl Branch {
    /// Builds the tree over `panels`, which it reorders, and whose first has the index `first`.
    fn new(panels: &mut [Box<Sampled>], first: usize) -> Self {
        let (low, high) = bounds(panels.iter().flat_map(|panel| [panel.z[0], panel.z[ORDER - 1]]));
        let center = (low + high) / 2.0;
        let radius = largest(
            panels.iter().map(|panel| modulus(panel.middle() - center) + 0.55 * panel.reach()),
        )
        .max(NEGLIGIBLE);
        let mut branch = Self {
            center,
            radius,
            moments: [[ZERO; TERMS]; 2],
            panels: first..first + panels.len(),
            children: None,
        };
        if panels.len() <= LEAF {
            let gather = |value: &dyn Fn(&Sampled, usize) -> Complex64| {
                pack(
                    &panels
                        .iter()
                        .flat_map(|panel| (0..ORDER).map(|j| value(panel, j)))
                        .collect::<Vec<_>>(),
                )
            };
            let points = gather(&|panel, j| (panel.z[j] - center) / radius);
            sums::add_moments(
                &points,
                &gather(&|panel, j| panel.g[j] * panel.dz[j]),
                &mut branch.moments[0],
            );
            sums::add_moments(&points, &gather(&|panel, j| panel.dz[j]), &mut branch.moments[1]);
            return branch;
        }
        let along = |panel: &Sampled| {
            if high.re - low.re > high.im - low.im { panel.middle().re } else { panel.middle().im }
        };
        let half = panels.len() / 2;
        panels.select_nth_unstable_by(half, |a, b| along(a).total_cmp(&along(b)));
        let (left, right) = panels.split_at_mut(half);
        let children: [Self; 2] = if half < 256 {
            (Self::new(left, first), Self::new(right, first + half))
        } else {
            rayon::join(|| Self::new(left, first), || Self::new(right, first + half))
        }
        .into();
        children.iter().for_each(|child| branch.absorb(child));
        branch.children = Some(Box::new(children));
        branch
    }

    /// Adds a child's moments: s = ratio·s′ + shift, multiplied out as in Pascal's triangle.
    fn absorb(&mut self, child: &Self) {
        let (ratio, shift) =
            (child.radius / self.radius, (child.center - self.center) / self.radius);
        for (mine, mut theirs) in self.moments.iter_mut().zip(child.moments) {
            for (k, moment) in mine.iter_mut().enumerate() {
                *moment += theirs[0];
                for j in 0..TERMS - 1 - k {
                    theirs[j] = theirs[j + 1] * ratio + theirs[j] * shift;
                }
            }
        }
    }

    fn add_to(&self, sum: &mut Sum, target: Complex64, panels: &[Box<Sampled>]) {
        let offset = target - self.center;
        if offset.norm_sqr() > (SEPARATION * self.radius).powi(2) {
            let inverse = offset.inv();
            let ratio = inverse * self.radius;
            let horner =
                |(a, b): (Complex64, Complex64), (g, one)| (a * ratio + g, b * ratio + one);
            let (of_g, of_one) =
                self.moments[0].into_iter().zip(self.moments[1]).rev().fold((ZERO, ZERO), horner);
            (sum.of_g, sum.of_one) = (sum.of_g - of_g * inverse, sum.of_one - of_one * inverse);
        } else if let Some(children) = &self.children {
            children.iter().for_each(|child| child.add_to(sum, target, panels));
        } else {
            panels[self.panels.clone()].iter().for_each(|panel| panel.add_to(sum, target));
        }
    }
}

/// The Cauchy integral of one function on one boundary, ready for any number of targets.
pub(crate) struct CauchyIntegral {
    #[expect(clippy::vec_box, reason = "building the tree reorders the panels, which are large")]
    panels: Vec<Box<Sampled>>,
    root: Branch,
}

impl CauchyIntegral {
    /// Samples `g`, which must be continuous and resolved by `panels`.
    pub fn new(panels: &Panels, g: &(dyn Fn(&Node) -> Complex64 + Sync)) -> Self {
        let sample = |nodes: [Node; ORDER]| {
            Box::new(Sampled {
                z: nodes.map(|node| node.z),
                dz: nodes.map(|node| node.dz),
                g: nodes.each_ref().map(g),
            })
        };
        let mut panels: Vec<_> = panels
            .list
            .par_iter()
            .with_min_len(256)
            .map(|panel| sample(panel.nodes(panels.region)))
            .collect();
        let root = Branch::new(&mut panels, 0);
        Self { panels, root }
    }

    /// The integral at `target`, which is `inside` the region or not. On the boundary itself, this
    /// chooses the side from which the limit is taken.
    pub fn at(&self, target: Complex64, inside: bool) -> Complex64 {
        let mut sum = Sum { of_g: ZERO, of_one: ZERO, nearest: (f64::INFINITY, ZERO) };
        self.root.add_to(&mut sum, target, &self.panels);
        let (nearest, winding) = (sum.nearest.1, if inside { ONE } else { ZERO });
        (sum.of_g - nearest * sum.of_one) / (TAU * I) + nearest * winding
    }
}
