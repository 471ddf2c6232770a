//! The Cauchy integral (1/2πi)∮ g(z)/(z − ξ) dz, to rounding at any distance from the boundary.
//!
//! The boundary is cut into `element`s, each of which integrates exactly for a target close to it.
//! They sit in a `tree` of multipole series, so a target costs O(log n) for n elements. For many
//! targets, `cells` add a Taylor series on each square of the plane, and the cost is constant.
//!
//! On the boundary the integral jumps by g, and rounding decides on which side a target seems to be.
//! So ∮ dz/(z − ξ) is summed alongside: it tells which side was taken, and g corrects a wrong one.
//!
//! The tree and the cells are the two halves of the fast multipole method (Greengard and Rokhlin, J. Comput.
//! Phys. 73, 1987), and the elements follow Helsing and Ojala (J. Comput. Phys. 227, 2008). Our cells are only
//! made when a target falls in them.

mod cells;
mod element;
mod interpolant;
mod tree;

use super::panels::{Node, Panels};
use crate::Complex64;
use cells::TaylorCell;
use element::Sum;
use std::sync::Arc;
use tree::Branch;

/// The Cauchy integral of one function on one boundary, ready for any number of targets.
pub(crate) struct CauchyIntegral {
    tree: Arc<Branch>,
}

impl CauchyIntegral {
    /// Samples `g`, which must be continuous and resolved by `panels`.
    pub fn new(panels: &Panels, g: &(dyn Fn(&Node) -> Complex64 + Sync)) -> Self {
        Self { tree: Branch::new(element::sample(panels, g)) }
    }

    /// The integral at `target`, which is `inside` the region or not. On the boundary itself, this
    /// chooses the side from which the limit is taken.
    pub fn at(&self, target: Complex64, inside: bool) -> Complex64 {
        let mut sum = Sum::NOTHING;
        self.tree.add_to(&mut sum, target);
        sum.on_side(inside)
    }
}

/// A Cauchy integral that is quicker for many targets. Each cell is prepared when a target first
/// falls in it, and in the same way whichever that is.
pub(crate) struct CauchyMap {
    integral: CauchyIntegral,
    root: TaylorCell,
}

impl CauchyMap {
    /// The map for targets within `reach` of the origin.
    pub fn new(integral: CauchyIntegral, reach: f64) -> Self {
        Self { root: TaylorCell::root(&integral.tree, reach), integral }
    }

    /// As [`CauchyIntegral::at`].
    pub fn at(&self, target: Complex64, inside: bool) -> Complex64 {
        let sum = self.root.sum_at(target);
        sum.clear_of_boundary().unwrap_or_else(|| self.integral.at(target, inside))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::domains::{LShape, Starfish};
    use crate::geometry::Region;
    use crate::{Boundary, Loop, Piece};
    use std::f64::consts::PI;

    /// For g = eᶻ + 1/(z − p) with p inside, the integral is eᶻ inside and −1/(z − p) outside.
    fn assert_splits(boundary: &dyn Boundary, pole: Complex64) {
        let region = Region::new(boundary).unwrap();
        let pole = region.frame.local(pole);
        let g = |node: &Node| node.z.exp() + 0.1 / (node.z - pole);
        let mut panels = Panels::new(&region);
        panels.resolve(region.rounding, &g).unwrap();
        let map = CauchyMap::new(CauchyIntegral::new(&panels, &g), 3.0);
        let check = |z: Complex64, inside: bool| {
            let exact = if inside { z.exp() } else { -0.1 / (z - pole) };
            for found in [map.at(z, inside), map.integral.at(z, inside)] {
                assert!((found - exact).norm() < 2e-13, "at {z}, {inside}: {found}, not {exact}");
            }
        };
        let mut rng = fastrand::Rng::with_seed(5);
        for panel in &panels.list {
            for t in [panel.from, panel.from + (panel.to - panel.from) * rng.f64()] {
                let z = region.pieces[panel.piece].point(t);
                check(z, false);
                check(z, true);
                for k in 0..17 {
                    let near = z + Complex64::from_polar(10_f64.powi(-k), 7.0 * rng.f64());
                    check(near, region.contains(near));
                }
            }
        }
    }

    #[test]
    fn a_function_splits_into_its_inner_and_outer_parts_at_any_distance() {
        let c = Complex64::new;
        assert_splits(&Starfish::default(), c(0.1, 0.2));
        assert_splits(&LShape, c(-0.5, -0.4));
        let notched = [c(0.0, 0.0), c(1.0, 0.0), c(1.0, 1e-9), c(1.0 + 1e-6, 2e-9), c(0.0, 1.0)];
        assert_splits(&Loop::polygon(notched), c(0.3, 0.3));
        // Two arcs that meet at an angle of two degrees, and a curve that starts and ends at rest.
        let tilt = 0.035;
        let center = c(0.0, f64::tan(tilt));
        let crescent = Loop::new([
            Piece::arc(c(0.0, 0.0), 1.0, 0.0, PI),
            Piece::arc(center, 1.0 / tilt.cos(), PI + tilt, -PI - 2.0 * tilt),
        ]);
        assert_splits(&vec![crescent, Loop::circle(c(0.0, -1.0), 0.7)], c(0.0, -1.0));
        let resting = Piece::cubic([c(1.0, 0.0), c(1.0, 0.0), c(0.0, 3.0), c(-1.0, 0.0)]);
        assert_splits(&Loop::new([resting, Piece::line(c(-1.0, 0.0), c(1.0, 0.0))]), c(0.0, 0.6));
    }
}
