//! Gauss panels on a boundary that resolve a function, and contour integrals over them.
//!
//! This is the composite Gauss–Legendre rule with adaptive [bisection](super::bisection). We also keep count of
//! how noisy the function is, from its own rounding and from that of the points, since the error indicators
//! of contour integrals and the test of analyticity rest on that.

use super::bisection::{Bisection, Ending};
use super::survey::{Detector, Scan};
use super::{GAUSS, ORDER};
use crate::geometry::{Region, Site};
use crate::numeric::interval::Interval;
use crate::numeric::precise::compensated_sum;
use crate::numeric::{EPS, I, largest, max_norm, modulus, place};
use crate::{Complex64, Error, Formula, Piece, Result};
use rayon::prelude::*;

/// A function is resolved when its Legendre tail is this small relative to its typical size.
pub(super) const RESOLVED: f64 = 2e-14;
/// A tail under this, relative to the same, may be noise in the function's evaluation.
const NOISY: f64 = 1e-8;
/// So may a tail that matters no more to an integral than moving the boundary by this many roundings.
const NOISY_ROUNDINGS: f64 = 1e3;
/// A length or an error within this many roundings is rounding.
const FEW_ROUNDINGS: f64 = 16.0;
/// A larger value could overflow when it is squared.
const LARGEST_VALUE: f64 = 1e150;
/// Most panels, which is twice the most spans.
const MAX_PANELS: usize = 2_000_000;
/// The most work of a search for features, in sums and products, which takes a second or two.
const MAX_SEARCH_COST: usize = 1_000_000_000;

/// A point of the boundary, with the line element dz of its quadrature weight.
#[derive(Clone, Copy)]
pub(crate) struct Node {
    pub site: Site,
    pub z: Complex64,
    pub dz: Complex64,
}

/// The part of a piece between two parameters.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BoundaryPanel {
    pub piece: usize,
    pub from: f64,
    pub to: f64,
}

impl BoundaryPanel {
    pub fn nodes(&self, region: &Region) -> [Node; ORDER] {
        self.nodes_on(&region.pieces)
    }

    pub fn nodes_on(&self, pieces: &[Piece]) -> [Node; ORDER] {
        let gauss = &*GAUSS;
        let width = self.to - self.from;
        std::array::from_fn(|j| {
            let site = Site { track: self.piece, t: self.from + width * gauss.nodes[j] };
            let (z, tangent) = pieces[self.piece].at(site.t);
            Node { site, z, dz: tangent * (width * gauss.weights[j]) }
        })
    }

    pub fn start(&self, region: &Region) -> Complex64 {
        region.pieces[self.piece].point(self.from)
    }

    /// Whether its parameters are too close together for it to be halved.
    pub(super) fn is_indivisible(&self) -> bool {
        self.to - self.from < 64.0 * EPS
    }

    pub(super) fn halves(&self) -> [Self; 2] {
        let middle = (self.from + self.to) / 2.0;
        [Self { to: middle, ..*self }, Self { from: middle, ..*self }]
    }
}

/// What a function's values at the nodes of a panel show.
struct SampledPanel {
    panel: BoundaryPanel,
    /// The size of the last Legendre coefficients.
    tail: f64,
    /// The largest modulus.
    size: f64,
    length: f64,
    /// The error of a value from the rounding of its point.
    position_noise: f64,
    /// ∫ function dz
    integral: Complex64,
}

/// A function on the boundary that is being resolved.
struct BoundaryFunction<'a> {
    region: &'a Region,
    function: &'a (dyn Fn(&Node) -> Complex64 + Sync),
    /// How uncertain its argument is.
    rounding: f64,
    /// Its mean modulus, once the first panels have shown it.
    typical_size: f64,
}

impl BoundaryFunction<'_> {
    /// Where a `panel` starts in the world.
    fn start(&self, panel: &BoundaryPanel) -> Complex64 {
        self.region.frame.world(panel.start(self.region))
    }

    fn sample(&self, panel: BoundaryPanel) -> Result<SampledPanel> {
        let nodes = panel.nodes(self.region);
        let values = nodes.each_ref().map(self.function);
        let size = max_norm(&values);
        ensure!(
            size < LARGEST_VALUE,
            NotAnalytic,
            at self.start(&panel),
            "it is infinite, undefined or too large on the boundary near {}",
            place(self.start(&panel))
        );
        let length: f64 = nodes.iter().map(|node| modulus(node.dz)).sum();
        let change = largest(values.iter().map(|value| (value - values[0]).l1_norm()));
        Ok(SampledPanel {
            panel,
            tail: GAUSS.tail(&values),
            size,
            length,
            position_noise: self.rounding * change / length.max(self.rounding),
            integral: nodes.iter().zip(values).map(|(node, value)| value * node.dz).sum(),
        })
    }
}

impl Bisection for BoundaryFunction<'_> {
    type Panel = SampledPanel;

    fn halves(&self, sampled: &SampledPanel) -> Result<[SampledPanel; 2]> {
        let [first, second] = sampled.panel.halves();
        Ok([self.sample(first)?, self.sample(second)?])
    }

    fn roughness(&self, sampled: &SampledPanel) -> f64 {
        sampled.tail
    }

    fn is_resolved(&self, sampled: &SampledPanel) -> bool {
        sampled.tail
            <= RESOLVED * self.typical_size.max(sampled.size)
                + FEW_ROUNDINGS * sampled.position_noise
    }

    fn is_faint(&self, sampled: &SampledPanel) -> bool {
        sampled.tail <= NOISY * self.typical_size
            || sampled.tail * sampled.length <= NOISY_ROUNDINGS * self.rounding * self.typical_size
    }

    fn is_narrowest(&self, sampled: &SampledPanel) -> bool {
        sampled.length < FEW_ROUNDINGS * self.rounding || sampled.panel.is_indivisible()
    }

    fn failure(&self, sampled: &SampledPanel) -> Error {
        error!(
            Limit as Unresolved,
            at self.start(&sampled.panel),
            "it cannot be resolved on the boundary near {}: it oscillates too fast, or its formula loses its digits to cancellation",
            place(self.start(&sampled.panel))
        )
    }
}

/// What a function looks like on the whole boundary.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Profile {
    /// The largest modulus.
    pub size: f64,
    /// A local point next to where it is reached.
    pub peak: Complex64,
    /// The mean modulus.
    pub mean: f64,
    /// The largest error of a value, from rounding of the point or of the function.
    pub noise: f64,
    /// The mean of that error.
    pub mean_noise: f64,
    /// (1/2i)∮ function dz, as [`Panels::integral`] would give it.
    pub integral: Complex64,
}

impl Profile {
    fn include(&mut self, region: &Region, sampled: &SampledPanel, ending: Ending) {
        let unresolved = if ending == Ending::Resolved { 0.0 } else { sampled.tail };
        let noise = EPS * sampled.size + sampled.position_noise + unresolved;
        if sampled.size > self.size {
            (self.size, self.peak) = (sampled.size, sampled.panel.start(region));
        }
        self.noise = self.noise.max(noise);
        self.mean += sampled.size * sampled.length / region.length;
        self.mean_noise += noise * sampled.length / region.length;
    }
}

/// A partition of a region's boundary, in order.
#[derive(Clone)]
pub(crate) struct Panels<'a> {
    pub region: &'a Region,
    pub list: Vec<BoundaryPanel>,
    /// Whether some end at a feature that evenly spaced points could miss.
    pub has_features: bool,
}

impl<'a> Panels<'a> {
    /// One panel for each span.
    pub fn new(region: &'a Region) -> Self {
        Self {
            region,
            has_features: false,
            list: region
                .spans
                .iter()
                .map(|span| BoundaryPanel { piece: span.piece, from: span.from, to: span.to })
                .collect(),
        }
    }

    /// Splits the panels at the kinks, jumps and narrow features of a `formula`, which their nodes could miss.
    /// Returns those points.
    ///
    /// # Errors
    /// If they are too many. The message speaks of the formula as "it".
    pub fn split_at_features(&mut self, formula: &Formula) -> Result<Vec<Complex64>> {
        let region = self.region;
        let nonlinearities = formula.simplified().nonlinearities();
        let detectors = Detector::all(&nonlinearities, region);
        let mut points = vec![];
        let mut cost = 0;
        for panel in std::mem::take(&mut self.list) {
            let piece = &region.pieces[panel.piece];
            let range = Interval::new(panel.from, panel.to);
            let scan = Scan::along(&detectors, range, |t| piece.point(t));
            cost += scan.cost;
            ensure!(
                scan.unsearched.is_empty() && cost <= MAX_SEARCH_COST,
                Limit as Unresolved,
                at region.frame.world(panel.start(region)),
                "it has too many kinks, jumps or peaks on the boundary near {}",
                place(region.frame.world(panel.start(region)))
            );
            let mut stops: Vec<f64> = scan.breakpoints.iter().map(|point| point.at).collect();
            stops.sort_by(f64::total_cmp);
            let mut rest = panel;
            for stop in stops {
                let (before, after) =
                    (BoundaryPanel { to: stop, ..rest }, BoundaryPanel { from: stop, ..rest });
                if !before.is_indivisible() && !after.is_indivisible() {
                    self.list.push(before);
                    points.push(piece.point(stop));
                    rest = after;
                }
            }
            self.list.push(rest);
        }
        self.has_features |= !points.is_empty();
        Ok(points)
    }

    /// Splits panels until `function` is a polynomial on each, to rounding. Its argument is taken to
    /// be uncertain by `rounding`.
    pub fn resolve(
        &mut self,
        rounding: f64,
        function: &(dyn Fn(&Node) -> Complex64 + Sync),
    ) -> Result<Profile> {
        let region = self.region;
        let mut function = BoundaryFunction { region, function, rounding, typical_size: 0.0 };
        let first: Vec<_> =
            self.list.par_iter().with_min_len(256).map(|&panel| function.sample(panel)).collect();
        // The first error in order, so that the message does not depend on the threads.
        let first: Vec<SampledPanel> = first.into_iter().collect::<Result<_>>()?;
        function.typical_size =
            first.iter().map(|one| one.size * one.length).sum::<f64>() / region.length;

        let mut profile = Profile::default();
        let mut integrals = Vec::with_capacity(first.len());
        self.list.clear();
        for start in first {
            ensure!(
                self.list.len() < MAX_PANELS,
                Limit as Unresolved,
                "it needs more than {MAX_PANELS} panels on the boundary: it oscillates too fast"
            );
            function.resolve(start, |sampled, ending| {
                profile.include(region, &sampled, ending);
                self.list.push(sampled.panel);
                integrals.push(sampled.integral);
            })?;
        }
        Ok(Profile { integral: compensated_sum(integrals) / (2.0 * I), ..profile })
    }

    /// Splits panels until none is longer than `longest`.
    pub fn limit_length(&mut self, longest: f64) {
        let split = |panel: &BoundaryPanel| {
            let width = panel.to - panel.from;
            let speed =
                modulus(self.region.pieces[panel.piece].at((panel.from + panel.to) / 2.0).1);
            let count = (speed * width / longest).ceil().max(1.0) as usize;
            let panel = *panel;
            let cut = move |k: usize| {
                if k == count { panel.to } else { panel.from + width * k as f64 / count as f64 }
            };
            (0..count).map(move |k| BoundaryPanel { from: cut(k), to: cut(k + 1), ..panel })
        };
        self.list = self.list.iter().flat_map(split).collect();
    }

    /// (1/2i)∮ g dz, which is ∬ ∂g/∂z̄ dA.
    pub fn integral(&self, g: &(dyn Fn(&Node) -> Complex64 + Sync)) -> Complex64 {
        let on_panel = |panel: &BoundaryPanel| {
            panel.nodes(self.region).iter().map(|node| g(node) * node.dz).sum()
        };
        let parts: Vec<Complex64> = self.list.par_iter().with_min_len(256).map(on_panel).collect();
        compensated_sum(parts) / (2.0 * I)
    }
}
