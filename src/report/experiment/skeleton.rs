//! A measure on straight branches inside a domain, and the test of whether it is a mother body.

use super::sweep::{boundary_rule, outline};
use crate::kernels::Area;
use crate::numeric::gauss::gauss_legendre;
use crate::numeric::largest;
use crate::quadrature::reference::{Classical, apply};
use crate::report::plot::Series;
use crate::{Boundary, Complex64, Result};
use serde::Serialize;
use std::sync::LazyLock;

/// A branch is analytic in its parameter, so one Gauss rule takes it to rounding.
static GAUSS: LazyLock<Vec<(f64, f64)>> = LazyLock::new(|| gauss_legendre(60));
/// The moments that are compared are those of z⁰ to this power.
const HIGHEST_MOMENT: i32 = 30;
/// Halvings of a parameter's range, which leave less than its rounding.
const HALVINGS: usize = 60;

/// A segment with a mass along it. It is followed from its tip, which is its outer end if it has one.
pub(super) struct SkeletonBranch {
    pub tip: Complex64,
    pub root: Complex64,
    /// For a parameter from 0 at the tip to 1 at the root: the point, and the mass for each unit of the parameter.
    pub along: Box<dyn Fn(f64) -> (Complex64, f64)>,
}

impl SkeletonBranch {
    pub fn length(&self) -> f64 {
        (self.root - self.tip).norm()
    }

    /// How far from the tip `z` lies, measured along the branch. It is negative beyond the tip.
    pub fn depth(&self, z: Complex64) -> f64 {
        ((z - self.tip) / (self.root - self.tip)).re * self.length()
    }

    pub fn nearest(&self, z: Complex64) -> Complex64 {
        nearest_on_segment(z, self.tip, self.root)
    }

    /// Gauss points with their masses, from the tip to the parameter `end`.
    fn masses(&self, end: f64) -> impl Iterator<Item = (Complex64, f64)> {
        GAUSS.iter().map(move |&(s, weight)| {
            let (z, mass) = (self.along)(s * end);
            (z, mass * weight * end)
        })
    }

    /// The mass between the tip and a `depth`.
    pub fn mass_to(&self, depth: f64) -> f64 {
        let (mut before, mut after) = (0.0_f64, 1.0);
        for _ in 0..HALVINGS {
            let middle = before.midpoint(after);
            match self.depth((self.along)(middle).0) < depth {
                true => before = middle,
                false => after = middle,
            }
        }
        if before > 0.0 { self.masses(before).map(|(_, mass)| mass).sum() } else { 0.0 }
    }
}

pub(super) fn nearest_on_segment(z: Complex64, from: Complex64, to: Complex64) -> Complex64 {
    from + (to - from) * ((z - from) / (to - from)).re.clamp(0.0, 1.0)
}

pub(super) struct Skeleton {
    pub branches: Vec<SkeletonBranch>,
}

/// What makes a skeleton a mother body, with both drawn.
#[derive(Serialize)]
pub(super) struct Confirmation {
    pub mass_error: f64,
    pub moment_error: f64,
    pub negative_masses: usize,
    outline: Series,
    branches: Series,
}

impl Skeleton {
    /// The number of the branch that is nearest to `z`.
    pub fn branch_at(&self, z: Complex64) -> usize {
        let distance = |k: &usize| (z - self.branches[*k].nearest(z)).norm();
        (0..self.branches.len()).min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(0)
    }

    pub fn nearest(&self, z: Complex64) -> Complex64 {
        self.branches[self.branch_at(z)].nearest(z)
    }

    /// Whether no other branch meets the tip of the one with this `number`.
    pub fn has_free_tip(&self, number: usize) -> bool {
        let own = &self.branches[number];
        let meets = |other: &SkeletonBranch| {
            (own.tip - other.nearest(own.tip)).norm() < 1e-9 * own.length()
        };
        self.branches.iter().filter(|branch| meets(branch)).count() == 1
    }

    pub fn drawn(&self) -> Series {
        let ends = self.branches.iter().map(|branch| vec![branch.tip, branch.root]);
        Series::polylines(&ends.collect::<Vec<_>>())
    }

    /// Compares its moments with those of the `domain`. They are the coefficients of the field outside, so a positive
    /// measure that has them all has that field.
    pub fn confirm(&self, domain: &dyn Boundary) -> Result<Confirmation> {
        let masses = self.branches.iter().flat_map(|branch| branch.masses(1.0));
        let own: Classical = masses.map(|(z, mass)| (z, mass.into())).collect();
        let of_domain = boundary_rule(domain, &Area);
        let area = apply(&of_domain, |_| Complex64::ONE).re;
        // Each power is scaled to the size 1 on the domain, and each error by the area.
        let radius = largest(of_domain.iter().map(|(z, _)| z.norm()));
        let error = |power: i32| {
            let f = |z: Complex64| (z / radius).powi(power);
            (apply(&own, f) - apply(&of_domain, f)).norm() / area
        };
        Ok(Confirmation {
            mass_error: error(0),
            moment_error: largest((1..=HIGHEST_MOMENT).map(error)),
            negative_masses: own.iter().filter(|(_, mass)| mass.re < 0.0).count(),
            outline: outline(domain)?,
            branches: self.drawn(),
        })
    }
}
