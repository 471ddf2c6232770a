//! Square cells, each with a Taylor series of the part of the boundary that is far from it.
//!
//! A cell takes its parent's series, adds those of the parent's near branches that are far from
//! itself, and keeps the rest as its own near ones. Few of these are left in the smallest cells.

use super::element::{Element, ElementSum};
use crate::Complex64;
use crate::numeric::{ONE, ZERO, modulus};
use crate::quadrature::multipole::{Multipole, PowerSeries, SEPARATION, TERMS};
use crate::quadrature::tree::{Below, Branch};
use std::f64::consts::SQRT_2;
use std::sync::{Arc, LazyLock, OnceLock};

/// The deepest level of cells, which bounds their memory.
const LEVELS: u32 = 10;
/// Near branches from which a cell opens no more of them, for the same reason.
const MOST_NEAR: usize = 64;
/// A cell is not divided once it is this much smaller than its near branches: its quarters would
/// be near to the same ones.
const SMALLER: f64 = 2.0;

/// The binomial coefficients C(k + j, j).
static PASCAL: LazyLock<[[f64; TERMS]; TERMS]> = LazyLock::new(|| {
    let mut table = [[1.0; TERMS]; TERMS];
    for k in 1..TERMS {
        for j in 1..TERMS {
            table[k][j] = table[k - 1][j] + table[k][j - 1];
        }
    }
    table
});

pub(super) struct TaylorCell {
    center: Complex64,
    /// Half the diagonal.
    radius: f64,
    /// ∫ g/(z − ξ) dz over the far branches, in powers of (ξ − center)/radius.
    far: PowerSeries,
    near: Vec<Arc<Branch>>,
    level: u32,
    is_divided: bool,
    quarters: [OnceLock<Box<TaylorCell>>; 4],
}

impl TaylorCell {
    /// The square that reaches this far from the origin along both axes.
    pub fn root(tree: &Arc<Branch>, reach: f64) -> Self {
        Self::new(ZERO, SQRT_2 * reach, 0, [ZERO; TERMS], std::slice::from_ref(tree))
    }

    /// The cell that `inherits` a series, and sorts the `others` into far and near.
    fn new(
        center: Complex64,
        radius: f64,
        level: u32,
        inherits: [Complex64; TERMS],
        others: &[Arc<Branch>],
    ) -> Self {
        let mut far = inherits;
        let mut near = vec![];
        let mut pending: Vec<_> = others.iter().collect();
        while let Some(branch) = pending.pop() {
            let disc = branch.multipole.disc;
            let offset = center - disc.center;
            let clearance = SEPARATION * radius.max(disc.radius) + radius.min(disc.radius);
            if modulus(offset) >= clearance {
                add_taylor_series(&mut far, &branch.multipole, offset, radius);
            } else if let Below::Halves(halves) = &branch.below
                && disc.radius > radius
                && near.len() + pending.len() < MOST_NEAR
            {
                pending.extend(halves);
            } else {
                near.push(branch.clone());
            }
        }
        let is_divided = level < LEVELS
            && near.iter().any(|branch| branch.multipole.disc.radius < SMALLER * radius);
        Self {
            center,
            radius,
            far: PowerSeries::new(&far),
            near,
            level,
            is_divided,
            quarters: Default::default(),
        }
    }

    /// The quarter that holds `target`.
    fn quarter(&self, target: Complex64) -> &Self {
        let (right, upper) = (target.re >= self.center.re, target.im >= self.center.im);
        self.quarters[usize::from(right) + 2 * usize::from(upper)].get_or_init(|| {
            let sign = |positive| if positive { 1.0 } else { -1.0 };
            let shift = Complex64::new(sign(right), sign(upper)) * (SQRT_2 / 4.0);
            let center = self.center + shift * self.radius;
            let inherited = halved(self.far.coefficients(), shift);
            Box::new(Self::new(center, self.radius / 2.0, self.level + 1, inherited, &self.near))
        })
    }

    /// The integral of g at a `target` in this cell. The angle is that of the near branches alone.
    pub fn sum_at(&self, elements: &[Element], target: Complex64) -> ElementSum {
        let mut cell = self;
        while cell.is_divided {
            cell = cell.quarter(target);
        }
        let scaled = (target - cell.center) / cell.radius;
        let mut sum = ElementSum::of(cell.far.at(scaled));
        cell.near.iter().for_each(|branch| sum.add_branch(branch, elements, target));
        sum
    }
}

/// Adds the Taylor series of a `multipole` on a cell of this `radius` whose centre is at `offset` from it.
fn add_taylor_series(
    series: &mut [Complex64; TERMS],
    multipole: &Multipole,
    offset: Complex64,
    radius: f64,
) {
    // (offset + radius·t)⁻ᵏ⁻¹ = offset⁻ᵏ⁻¹·Σ C(k + j, j)·(−radius·t/offset)ʲ
    let inverse = offset.inv();
    let mut totals = [ZERO; TERMS];
    let mut power = -inverse;
    for (moment, binomials) in multipole.moments[0].coefficients().into_iter().zip(&*PASCAL) {
        let term = moment * power;
        totals.iter_mut().zip(binomials).for_each(|(total, binomial)| *total += term * binomial);
        power *= inverse * multipole.disc.radius;
    }
    let mut power = ONE;
    for (coefficient, total) in series.iter_mut().zip(totals) {
        *coefficient += total * power;
        power *= inverse * -radius;
    }
}

/// The coefficients of p(`shift` + t/2), from those of p.
fn halved(mut series: [Complex64; TERMS], shift: Complex64) -> [Complex64; TERMS] {
    for first in (0..TERMS - 1).rev() {
        for j in first..TERMS - 1 {
            series[j] += series[j + 1] * shift;
        }
    }
    std::array::from_fn(|j| series[j] / (1_u64 << j) as f64)
}
