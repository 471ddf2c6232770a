//! A binary tree over the elements, with a multipole series for each branch.

use super::element::{AtNodes, Element, Elements, Sum};
use crate::Complex64;
use crate::geometry::bounds;
use crate::numeric::linalg::{LANES, Pack, sums};
use crate::numeric::{EPS, ZERO, largest, modulus};
use std::sync::Arc;

/// A series serves targets beyond this many radii, and then `TERMS` terms reach 3⁻³² ≈ 5e-16.
pub(super) const SEPARATION: f64 = 3.0;
pub(super) const TERMS: usize = 32;
/// Elements in a leaf. With more, a target near the boundary sums more of them directly.
const LEAF: usize = 2;
/// An element's curve stays within this many half lengths of the middle of its chord.
const EXTENT: f64 = 1.02;
/// Elements from which the two halves of a branch are built in parallel.
const PARALLEL_FROM: usize = 512;

/// The coefficients of a power series.
#[derive(Clone, Copy, Default)]
pub(super) struct Series(pub [Pack; TERMS / LANES]);

impl Series {
    pub fn new(coefficients: &[Complex64; TERMS]) -> Self {
        let mut series = Self::default();
        (0..TERMS).for_each(|k| series.0[k / LANES].set(k % LANES, coefficients[k]));
        series
    }

    pub fn coefficients(&self) -> [Complex64; TERMS] {
        std::array::from_fn(|k| self.0[k / LANES].get(k % LANES))
    }
}

/// Σ g·dz·sᵏ, and the first few Σ dz·sᵏ for the angle, with s = (z − center)/radius.
struct Moments {
    of_g: [Complex64; TERMS],
    of_one: [Complex64; LANES],
}

pub(super) struct Branch {
    pub center: Complex64,
    pub radius: f64,
    pub of_g: Series,
    of_one: Pack,
    pub below: Below,
}

pub(super) enum Below {
    Elements(Elements),
    Children([Arc<Branch>; 2]),
}

/// Adds a child's moments to its parent's: s = `ratio`·s′ + `shift`, multiplied out as in Pascal's triangle.
fn absorb<const N: usize>(
    parent: &mut [Complex64; N],
    mut child: [Complex64; N],
    ratio: f64,
    shift: Complex64,
) {
    for (k, moment) in parent.iter_mut().enumerate() {
        *moment += child[0];
        for j in 0..N - 1 - k {
            child[j] = child[j + 1] * ratio + child[j] * shift;
        }
    }
}

impl Moments {
    const NONE: Self = Self { of_g: [ZERO; TERMS], of_one: [ZERO; LANES] };

    fn of_elements(elements: &[Box<Element>], center: Complex64, radius: f64) -> Self {
        let gather = |value: &dyn Fn(&Element, usize, usize) -> Complex64| {
            let mut packs = [AtNodes::default(); LEAF];
            for (element, packs) in elements.iter().zip(&mut packs) {
                for (k, pack) in packs.iter_mut().enumerate() {
                    (0..LANES).for_each(|lane| pack.set(lane, value(element, k, lane)));
                }
            }
            packs
        };
        let points = gather(&|e, k, lane| (e.ends[0] - center + e.offsets[k].get(lane)) / radius);
        let charges = gather(&|e, k, lane| e.g[k].get(lane) * e.dz[k].get(lane));
        let steps = gather(&|e, k, lane| e.dz[k].get(lane));
        let mut moments = Self::NONE;
        sums::add_moments(points.as_flattened(), charges.as_flattened(), &mut moments.of_g);
        sums::add_moments(points.as_flattened(), steps.as_flattened(), &mut moments.of_one);
        moments
    }

    fn of_children(children: &[Arc<Branch>; 2], center: Complex64, radius: f64) -> Self {
        let mut moments = Self::NONE;
        for child in children {
            let ratio = child.radius / radius;
            let shift = (child.center - center) / radius;
            absorb(&mut moments.of_g, child.of_g.coefficients(), ratio, shift);
            absorb(&mut moments.of_one, std::array::from_fn(|k| child.of_one.get(k)), ratio, shift);
        }
        moments
    }
}

impl Branch {
    pub fn new(elements: Elements) -> Arc<Self> {
        let (low, high) = bounds(elements.iter().flat_map(|element| element.ends));
        let center = (low + high) / 2.0;
        let extent = |e: &Element| modulus(e.middle_from(center)) + EXTENT * modulus(e.half());
        let radius = largest(elements.iter().map(|element| extent(element))).max(EPS);
        let (moments, below) = if elements.len() <= LEAF {
            (Moments::of_elements(&elements, center, radius), Below::Elements(elements))
        } else {
            let children = Self::split(elements, high - low);
            (Moments::of_children(&children, center, radius), Below::Children(children))
        };
        let mut of_one = Pack::default();
        (0..LANES).for_each(|k| of_one.set(k, moments.of_one[k]));
        Arc::new(Self { center, radius, of_g: Series::new(&moments.of_g), of_one, below })
    }

    /// The two halves across the longer side of a box of this `size`.
    fn split(mut elements: Elements, size: Complex64) -> [Arc<Self>; 2] {
        let along = |e: &Element| {
            if size.re > size.im { e.middle_from(ZERO).re } else { e.middle_from(ZERO).im }
        };
        let count = elements.len();
        elements.select_nth_unstable_by(count / 2, |a, b| along(a).total_cmp(&along(b)));
        let others = elements.split_off(count / 2);
        elements.shrink_to_fit();
        if count < PARALLEL_FROM {
            [Self::new(elements), Self::new(others)]
        } else {
            rayon::join(|| Self::new(elements), || Self::new(others)).into()
        }
    }

    pub fn add_to(&self, sum: &mut Sum, target: Complex64) {
        let offset = target - self.center;
        if offset.norm_sqr() > (SEPARATION * self.radius).powi(2) {
            // 1/(z − ξ) = −Σ sᵏ·(radius/offset)ᵏ/offset
            let inverse = offset.inv();
            let (of_g, of_one) = sums::series(&self.of_g.0, &self.of_one, inverse * self.radius);
            sum.of_g -= of_g * inverse;
            sum.angle -= (of_one * inverse).im;
            return;
        }
        match &self.below {
            Below::Elements(elements) => elements.iter().for_each(|e| e.add_to(sum, target)),
            Below::Children(children) => {
                children.iter().for_each(|child| child.add_to(sum, target))
            }
        }
    }
}
