//! One panel's part of a Cauchy integral.
//!
//! Gauss quadrature serves a distant target. For a close one, g is replaced by a polynomial P in z,
//! as by Helsing and Ojala, and then on any path from a to b
//!
//! ∫ P(z)/(z − ξ) dz = P(ξ)·log((b − ξ)/(a − ξ)) + ∫ (P(z) − P(ξ))/(z − ξ) dz,
//!
//! where the last integrand is a polynomial, and the path only chooses the logarithm's branch.

use super::interpolant;
use crate::Complex64;
use crate::geometry::{Region, Site};
use crate::numeric::linalg::{LANES, Pack, sums};
use crate::numeric::{EPS, I, ZERO, cross, largest, max_norm, modulus};
use crate::quadrature::multipole::{Disc, Multipole};
use crate::quadrature::panels::{BoundaryPanel, Node, Panels, RESOLVED};
use crate::quadrature::tree::{Below, Branch};
use crate::quadrature::{GAUSS, ORDER};
use rayon::prelude::*;
use std::f64::consts::{FRAC_PI_2, PI, TAU};
use std::sync::OnceLock;

/// Gauss quadrature is exact to rounding beyond this many half lengths from the middle.
const REACH: f64 = 2.0;
/// An element's curve stays within this many half lengths of the middle of its chord.
const EXTENT: f64 = 1.02;
/// An element shorter than this many rounding errors is taken for straight, since rounding hides its curvature.
const SHORTEST_CURVED: f64 = 1e3;
/// The most that the parameter's speed may vary over an element. Crowded nodes interpolate badly.
const UNEVEN: f64 = 1.5;
/// A polynomial in z whose tail is within this factor of that in the parameter is as good as g allows.
const NOISE_FACTOR: f64 = 8.0;
/// The largest share of g by which noise may move it at an end. A larger difference is a jump or a singularity.
const NOISE: f64 = 1e-7;
/// A target within this many half lengths, or rounding errors, may seem to be on the wrong side.
const DOUBTFUL_LENGTHS: f64 = 1e-4;
const DOUBTFUL_ROUNDINGS: f64 = 16.0;

/// The offset of an `end` from a `target`. For one that is exactly there, all that meet at the end take the same tiny
/// offset, so that its logarithms cancel.
pub(crate) fn towards(end: Complex64, target: Complex64) -> Complex64 {
    const TINY: Complex64 = Complex64::new(3e-20, 1e-20);
    Some(end - target).filter(|offset| offset.l1_norm() > TINY.im).unwrap_or(TINY)
}

/// Values at the nodes of an element.
pub(super) type AtNodes = [Pack; ORDER / LANES];

fn packed(values: [Complex64; ORDER]) -> AtNodes {
    let mut packs = AtNodes::default();
    (0..ORDER).for_each(|j| packs[j / LANES].set(j % LANES, values[j]));
    packs
}

fn unpacked(packs: &AtNodes) -> [Complex64; ORDER] {
    std::array::from_fn(|j| packs[j / LANES].get(j % LANES))
}

/// How a target is taken where g may jump at the ends of elements.
#[derive(Clone, Copy)]
pub(crate) struct Placement {
    /// Within this distance of an element or of an end, the target is there plus ε times the `nudge`, and ε tends to 0.
    pub gap: f64,
    pub nudge: Complex64,
    /// An end, with its offset from the target to more digits than their coordinates have.
    pub vertex: Option<[Complex64; 2]>,
}

/// The term of an integral that grows as log ε at an end.
#[derive(Clone, Copy, Default)]
pub(crate) struct Divergence {
    /// Its factor in ∮ g/(z − ξ) dz, which is the jump in g.
    pub factor: Complex64,
    /// The angle by which moving an end through the gap could turn an element.
    pub tilt: f64,
}

/// The integrals over the elements so far.
pub(super) struct ElementSum {
    /// ∫ g/(z − ξ) dz
    pub of_g: Complex64,
    /// Im ∫ dz/(z − ξ), which needs only to be right to well within π.
    pub angle: f64,
    /// The distance to the nearest element, and the value that it gives g at ξ.
    nearest: (f64, Complex64),
    in_doubt: bool,
    placement: Option<Placement>,
    pub divergence: Divergence,
}

impl ElementSum {
    pub fn of(of_g: Complex64) -> Self {
        let (nearest, divergence) = ((f64::INFINITY, ZERO), Divergence::default());
        Self { of_g, angle: 0.0, nearest, in_doubt: false, placement: None, divergence }
    }

    pub fn placed(placement: Placement) -> Self {
        Self { placement: Some(placement), ..Self::of(ZERO) }
    }

    /// Adds the `elements` that are in a `branch` of their tree.
    pub fn add_branch(&mut self, branch: &Branch, elements: &[Element], target: Complex64) {
        let Multipole { disc, moments } = &branch.multipole;
        match &branch.below {
            _ if disc.is_far(target) => {
                // 1/(z − ξ) = −Σ sᵏ·(radius/offset)ᵏ/offset
                let inverse = (target - disc.center).inv();
                let (of_g, of_one) =
                    sums::series(&moments[0].0, &moments[1].0[0], inverse * disc.radius);
                self.of_g -= of_g * inverse;
                self.angle -= (of_one * inverse).im;
            }
            Below::Sources(own) => {
                own.iter().for_each(|one| elements[one.index].add_to(self, target))
            }
            Below::Halves(halves) => {
                halves.iter().for_each(|half| self.add_branch(half, elements, target))
            }
        }
    }

    /// Whether the boundary goes round the target, once every element's angle is in the sum.
    pub fn is_inside(&self) -> bool {
        self.angle > PI
    }

    /// The Cauchy integral on the given side, once every element's angle is in the sum.
    pub fn on_side(&self, inside: bool) -> Complex64 {
        let missing_turns = f64::from(inside) - (self.angle / TAU).round();
        self.of_g / (TAU * I) + self.nearest.1 * missing_turns
    }

    /// The Cauchy integral, unless the target is so close to the boundary that its side is in doubt.
    pub fn clear_of_boundary(&self) -> Option<Complex64> {
        (!self.in_doubt).then(|| self.of_g / (TAU * I))
    }
}

/// An element in the variable s that is −1 at its start and 1 at its end.
struct Closeup {
    g: [Complex64; ORDER],
    /// Im s along the curve as a polynomial in Re s. It is absent if the element is straight.
    height: Option<[f64; ORDER]>,
}

pub(super) struct Element {
    /// The nodes, measured from the start. Their own coordinates would be off by a rounding error
    /// each, and that is not small beside a short element.
    pub offsets: AtNodes,
    pub dz: AtNodes,
    pub g: AtNodes,
    /// Neighbours share their ends to the last bit.
    pub ends: [Complex64; 2],
    /// The values of g at them, which the polynomial for close targets takes if it nearly does so anyway.
    at_ends: [Complex64; 2],
    is_straight: bool,
    /// The distance within which a target's side is in doubt.
    doubtful: f64,
    closeup: OnceLock<Box<Closeup>>,
}

impl Element {
    fn new(region: &Region, panel: BoundaryPanel, ends: [Complex64; 2], g: NodeFunction) -> Self {
        let nodes = panel.nodes(region);
        let chord = ends[1] - ends[0];
        let length = modulus(chord);
        let is_straight =
            region.pieces[panel.piece].is_line() || length < SHORTEST_CURVED * region.rounding;
        let (offsets, dz) = if is_straight {
            (GAUSS.nodes.map(|t| chord * t), GAUSS.weights.map(|weight| chord * weight))
        } else {
            let closing = chord / nodes.iter().map(|node| node.dz).sum::<Complex64>();
            let dz = nodes.map(|node| node.dz * closing);
            (GAUSS.running_sums(&dz), dz)
        };
        Self {
            offsets: packed(offsets),
            dz: packed(dz),
            g: packed(nodes.each_ref().map(g)),
            ends,
            at_ends: [(panel.from, ends[0]), (panel.to, ends[1])]
                .map(|(t, z)| g(&Node { site: Site { track: panel.piece, t }, z, dz: ZERO })),
            is_straight,
            doubtful: DOUBTFUL_LENGTHS * length + DOUBTFUL_ROUNDINGS * region.rounding,
            closeup: OnceLock::new(),
        }
    }

    pub fn disc(&self) -> Disc {
        let center = self.middle_from(ZERO);
        Disc { center, radius: EXTENT * modulus(self.half()) + EPS * center.l1_norm() }
    }

    /// The middle of the chord, as seen from `point`.
    fn middle_from(&self, point: Complex64) -> Complex64 {
        self.ends[0] - point + self.half()
    }

    /// From the middle to the end.
    fn half(&self) -> Complex64 {
        (self.ends[1] - self.ends[0]) / 2.0
    }

    fn closeup(&self) -> &Closeup {
        self.closeup.get_or_init(|| {
            let nodes = if self.is_straight {
                GAUSS.nodes.map(|t| (2.0 * t - 1.0).into())
            } else {
                let by_half = self.half().inv();
                unpacked(&self.offsets).map(|offset| offset * by_half - 1.0)
            };
            let height = || interpolant::through(&nodes.map(|s| s.re), &nodes.map(|s| s.im));
            let g = self.pinned(interpolant::through(&nodes, &unpacked(&self.g)));
            Box::new(Closeup { g, height: (!self.is_straight).then(height) })
        })
    }

    /// A `polynomial` plus the line that gives it the values of g at the ends. Noise in g would otherwise make it differ from
    /// its neighbour's there, and a target at the joint would multiply that difference by a large logarithm.
    fn pinned(&self, mut polynomial: [Complex64; ORDER]) -> [Complex64; ORDER] {
        let [even, odd] =
            [0, 1].map(|first| polynomial[first..].iter().step_by(2).sum::<Complex64>());
        let largest_miss = NOISE * max_norm(&unpacked(&self.g));
        let [at_start, at_end] = [self.at_ends[0] - (even - odd), self.at_ends[1] - (even + odd)]
            .map(|miss| if miss.l1_norm() <= largest_miss { miss } else { ZERO });
        polynomial[0] += (at_end + at_start) / 2.0;
        polynomial[1] += (at_end - at_start) / 2.0;
        polynomial
    }

    /// Whether g, of this `typical` size, is a polynomial in z here as it is in the parameter.
    fn is_resolved(&self, typical: f64, rounding: f64) -> bool {
        if self.is_straight {
            return true;
        }
        let dz = unpacked(&self.dz);
        let speeds = [0, ORDER / 2, ORDER - 1].map(|j| modulus(dz[j]) / GAUSS.weights[j]);
        let fastest = largest(speeds);
        let g = unpacked(&self.g);
        let change = largest(g.iter().map(|value| (value - g[0]).l1_norm()));
        let noise = GAUSS.tail(&g) + rounding * change / modulus(self.half());
        speeds.iter().all(|speed| UNEVEN * speed >= fastest)
            && interpolant::tail(&self.closeup().g) <= RESOLVED * typical + NOISE_FACTOR * noise
    }

    pub fn add_to(&self, sum: &mut ElementSum, target: Complex64) {
        if self.middle_from(target).norm_sqr() < REACH * REACH * self.half().norm_sqr() {
            return self.add_close_up(sum, target);
        }
        let (of_g, of_one) =
            sums::cauchy_terms(&self.offsets, &self.dz, &self.g, target - self.ends[0]);
        sum.of_g += of_g;
        sum.angle += of_one.im;
    }

    fn add_close_up(&self, sum: &mut ElementSum, target: Complex64) {
        let Closeup { g, height } = self.closeup();
        let s = -self.middle_from(target) / self.half();
        // Horner's rule passes through the coefficients of the quotient, whose even powers integrate.
        let (mut value, mut of_quotient) = (ZERO, ZERO);
        for k in (0..ORDER).rev() {
            if k % 2 == 0 {
                of_quotient += value * (2.0 / (k + 1) as f64);
            }
            value = value * s + g[k];
        }

        let placement = sum.placement;
        let mut is_at_end = false;
        let [to_start, to_end] =
            [(self.ends[0], -1.0), (self.ends[1], 1.0)].map(|(end, sign)| match placement {
                Some(Placement { gap, nudge, .. }) if modulus(end - target) <= gap => {
                    is_at_end = true;
                    sum.divergence.factor += value * sign;
                    sum.divergence.tilt += gap / modulus(self.half());
                    -nudge
                }
                Some(Placement { vertex: Some([vertex, offset]), .. }) if vertex == end => offset,
                _ => towards(end, target),
            });
        let stretch = 0.5 * (to_end.norm_sqr() / to_start.norm_sqr()).ln();
        let mut angle = (to_end * to_start.conj()).arg();
        let mut distance = to_start.norm_sqr().min(to_end.norm_sqr()).sqrt();
        if angle.abs() > FRAC_PI_2 {
            let horner =
                |(value, slope): (f64, f64), c: &f64| (value * s.re + c, slope * s.re + value);
            let (curve, slope) = height.iter().flatten().rev().fold((0.0, 0.0), horner);
            let across = (s.im - curve).abs() * self.half().norm_sqr().sqrt();
            let to_the_left =
                match placement.filter(|placement| is_at_end || across <= placement.gap) {
                    Some(Placement { nudge, .. }) => {
                        Some(cross(self.half() * Complex64::new(1.0, slope), nudge))
                    }
                    None => height.is_some().then_some(s.im - curve),
                };
            // Between the chord and the curve, the angle is past ±π.
            if to_the_left.is_some_and(|left| left * angle < 0.0) {
                angle -= TAU.copysign(angle);
            }
            distance = distance.min(across);
        }
        sum.of_g += value * Complex64::new(stretch, angle) + of_quotient;
        sum.angle += angle;
        sum.in_doubt |= distance < self.doubtful;
        if distance < sum.nearest.0 {
            sum.nearest = (distance, value);
        }
    }
}

type NodeFunction<'a> = &'a (dyn Fn(&Node) -> Complex64 + Sync);

/// `g` on the `panels`, with a curved one halved until g is a polynomial in z on each part.
pub(super) fn sample(panels: &Panels, g: NodeFunction) -> Vec<Element> {
    let region = panels.region;
    let start = |panel: &BoundaryPanel| region.pieces[panel.piece].point(panel.from);
    let mut placed = Vec::with_capacity(panels.list.len());
    for ring in panels.list.chunk_by(|a, b| region.ring_of[a.piece] == region.ring_of[b.piece]) {
        let starts: Vec<_> = ring.iter().map(start).collect();
        placed
            .extend((0..ring.len()).map(|k| (ring[k], [starts[k], starts[(k + 1) % ring.len()]])));
    }
    let whole =
        |&(panel, ends): &(BoundaryPanel, [Complex64; 2])| Element::new(region, panel, ends, g);
    let mut elements: Vec<_> = placed.par_iter().with_min_len(256).map(whole).collect();
    let mass = |element: &Element| max_norm(&unpacked(&element.g)) * 2.0 * modulus(element.half());
    let typical = elements.iter().map(mass).sum::<f64>() / region.length;

    let mut k = 0;
    while let Some(&(panel, [from, to])) = placed.get(k) {
        if elements[k].is_resolved(typical, region.rounding) || panel.is_indivisible() {
            k += 1;
            continue;
        }
        let [left, right] = panel.halves();
        let between = start(&right);
        let [left, right] = [(left, [from, between]), (right, [between, to])];
        (placed[k], elements[k]) = (left, whole(&left));
        placed.push(right);
        elements.push(whole(&right));
    }
    elements.retain(|element| element.ends[0] != element.ends[1]);
    elements
}
