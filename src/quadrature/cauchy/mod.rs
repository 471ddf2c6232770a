//! The Cauchy integral (1/2πi)∮ g(z)/(z − ξ) dz, to rounding at any distance from the boundary.
//!
//! The boundary is cut into `element`s, each of which integrates exactly for a target close to it.
//! They sit in a tree of multipole series, so a target costs O(log n) for n elements. For many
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

pub(crate) use element::{Placement, towards};

use super::multipole::{Disc, PowerSeries, TERMS};
use super::panels::{Node, Panels};
use super::tree::{Branch, Leaves, Source};
use crate::Complex64;
use crate::numeric::ZERO;
use crate::numeric::linalg::{LANES, sums};
use cells::TaylorCell;
use element::{Divergence, Element, ElementSum};
use std::sync::Arc;

/// Elements in a leaf. With more, a target near the boundary sums more of them directly.
const LEAF: usize = 2;
/// So many elements are summed as quickly without a tree.
const FEW: usize = 16;

/// The Cauchy integral of one function on one boundary, ready for any number of targets.
pub(crate) struct CauchyIntegral {
    elements: Vec<Element>,
    tree: Option<Arc<Branch>>,
    cells: Option<Box<TaylorCell>>,
}

impl CauchyIntegral {
    /// Samples `g`, which must be resolved by `panels`.
    pub fn new(panels: &Panels, g: &(dyn Fn(&Node) -> Complex64 + Sync)) -> Self {
        let elements = element::sample(panels, g);
        let leaves = Leaves { size: LEAF, moments: &|own, disc| moments(&elements, own, disc) };
        let tree = (elements.len() > FEW)
            .then(|| Branch::root(elements.iter().map(Element::disc), &leaves));
        Self { tree: tree.flatten().map(Arc::new), elements, cells: None }
    }

    /// The same, but quicker for many targets, which must be within `reach` of the origin. Each cell is prepared when a
    /// target first falls in it, and in the same way whichever that is.
    pub fn with_cells(self, reach: f64) -> Self {
        Self {
            cells: self.tree.as_ref().map(|tree| Box::new(TaylorCell::root(tree, reach))),
            ..self
        }
    }

    /// The integral at `target`, which is `inside` the region or not. On the boundary itself, this
    /// chooses the side from which the limit is taken.
    pub fn at(&self, target: Complex64, inside: bool) -> Complex64 {
        let by_cells = self.cells.as_ref().map(|root| root.sum_at(&self.elements, target));
        by_cells
            .and_then(|sum| sum.clear_of_boundary())
            .unwrap_or_else(|| self.completed(ElementSum::of(ZERO), target).on_side(inside))
    }

    /// The integral at a `target` with this `placement`, less the term that diverges where g jumps. With it come that term,
    /// and whether the target is then inside.
    pub fn finite_part(
        &self,
        target: Complex64,
        placement: Placement,
    ) -> (Complex64, Divergence, bool) {
        let sum = self.completed(ElementSum::placed(placement), target);
        (sum.on_side(sum.is_inside()), sum.divergence, sum.is_inside())
    }

    /// An empty `sum` with the whole boundary added.
    fn completed(&self, mut sum: ElementSum, target: Complex64) -> ElementSum {
        match &self.tree {
            Some(tree) => sum.add_branch(tree, &self.elements, target),
            None => self.elements.iter().for_each(|element| element.add_to(&mut sum, target)),
        }
        sum
    }
}

/// The moments of g·dz on the elements of a `leaf`, and the first few of dz, which give the angle.
fn moments(elements: &[Element], leaf: &[Source], disc: Disc) -> Vec<PowerSeries> {
    let [mut of_g, mut of_one] = [[ZERO; TERMS]; 2];
    for element in leaf.iter().map(|source| &elements[source.index]) {
        let (mut points, mut charges) = (element.offsets, element.dz);
        for (k, lane) in (0..super::ORDER).map(|node| (node / LANES, node % LANES)) {
            points[k].set(
                lane,
                (element.ends[0] - disc.center + element.offsets[k].get(lane)) / disc.radius,
            );
            charges[k].set(lane, element.g[k].get(lane) * element.dz[k].get(lane));
        }
        sums::add_moments(&points, &charges, &mut of_g);
        sums::add_moments(&points, &element.dz, &mut of_one[..LANES]);
    }
    vec![PowerSeries::new(&of_g), PowerSeries::new(&of_one)]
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
        let plain = CauchyIntegral::new(&panels, &g);
        let map = CauchyIntegral::new(&panels, &g).with_cells(3.0);
        let check = |z: Complex64, inside: bool| {
            let exact = if inside { z.exp() } else { -0.1 / (z - pole) };
            for found in [map.at(z, inside), plain.at(z, inside)] {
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
