//! Adaptive Gauss panels on a boundary, and contour integrals over them.

use super::{GAUSS, ORDER};
use crate::geometry::{Region, Site};
use crate::numeric::{EPS, I, ZERO, largest, max_norm, modulus, place};
use crate::{Complex64, Result};
use rayon::prelude::*;

/// A function is resolved when its Legendre tail is this small relative to its typical size.
pub(super) const RESOLVED: f64 = 2e-14;
/// A tail under this that splitting does not shrink is noise in the function's evaluation.
const NOISY: f64 = 1e-8;
/// Most panels that one function may add on one stretch of the boundary.
const MAX_SPLITS: usize = 20_000;

/// A point of the boundary, with the line element dz of its quadrature weight.
#[derive(Clone, Copy)]
pub(crate) struct Node {
    pub site: Site,
    pub z: Complex64,
    pub dz: Complex64,
}

/// The part of a piece between two parameters.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Panel {
    pub piece: usize,
    pub from: f64,
    pub to: f64,
}

impl Panel {
    pub fn nodes(&self, region: &Region) -> [Node; ORDER] {
        let gauss = &*GAUSS;
        let width = self.to - self.from;
        std::array::from_fn(|j| {
            let site = Site { track: self.piece, t: self.from + width * gauss.nodes[j] };
            let (z, tangent) = region.pieces[self.piece].at(site.t);
            Node { site, z, dz: tangent * (width * gauss.weights[j]) }
        })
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

/// What a function looks like on one panel.
#[derive(Clone, Copy)]
struct Probe {
    panel: Panel,
    tail: f64,
    size: f64,
    length: f64,
    /// How far the function moves across the panel.
    change: f64,
    /// ∫ function dz
    integral: Complex64,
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

/// A partition of a region's boundary, in order.
#[derive(Clone)]
pub(crate) struct Panels<'a> {
    pub region: &'a Region,
    pub list: Vec<Panel>,
}

impl<'a> Panels<'a> {
    /// One panel for each span.
    pub fn new(region: &'a Region) -> Self {
        Self {
            region,
            list: region
                .spans
                .iter()
                .map(|span| Panel { piece: span.piece, from: span.from, to: span.to })
                .collect(),
        }
    }

    /// Splits panels until `function` is a polynomial on each, to rounding. Its argument is taken to
    /// be uncertain by `rounding`.
    pub fn resolve(
        &mut self,
        rounding: f64,
        function: &(dyn Fn(&Node) -> Complex64 + Sync),
    ) -> Result<Profile> {
        let region = self.region;
        let near =
            |panel: &Panel| place(region.frame.world(region.pieces[panel.piece].point(panel.from)));
        let probe = |panel: Panel| {
            let nodes = panel.nodes(region);
            let values = nodes.each_ref().map(function);
            let size = max_norm(&values);
            ensure!(
                size < 1e150,
                NotAnalytic,
                "it is infinite, undefined or too large on the boundary near {}",
                near(&panel)
            );
            let length = nodes.iter().map(|node| modulus(node.dz)).sum();
            let change = largest(values.iter().map(|value| (value - values[0]).l1_norm()));
            let integral = nodes.iter().zip(values).map(|(node, value)| value * node.dz).sum();
            Ok(Probe { panel, tail: GAUSS.tail(&values), size, length, change, integral })
        };
        // The first error in order, so that the message does not depend on the threads.
        let first: Vec<Probe> = self
            .list
            .par_iter()
            .with_min_len(256)
            .map(|&panel| probe(panel))
            .collect::<Vec<_>>()
            .into_iter()
            .collect::<Result<_>>()?;
        let typical = first.iter().map(|p| p.size * p.length).sum::<f64>() / region.length;
        let blur = |p: &Probe| rounding * p.change / p.length.max(rounding);

        let mut profile = Profile::default();
        let mut parts = Vec::with_capacity(first.len());
        self.list.clear();
        for start in first {
            let mut pending = vec![(start, 0)];
            let mut splits = 0;
            while let Some((p, rough)) = pending.pop() {
                let noisy = rough == 2;
                let tiny = p.length < 16.0 * rounding || p.panel.is_indivisible();
                if noisy || tiny || p.tail <= RESOLVED * typical.max(p.size) + 16.0 * blur(&p) {
                    let noise = EPS * p.size + blur(&p) + if noisy || tiny { p.tail } else { 0.0 };
                    if p.size > profile.size {
                        profile.size = p.size;
                        profile.peak = region.pieces[p.panel.piece].point(p.panel.from);
                    }
                    profile.noise = profile.noise.max(noise);
                    profile.mean += p.size * p.length / region.length;
                    profile.mean_noise += noise * p.length / region.length;
                    self.list.push(p.panel);
                    parts.push(p.integral);
                    continue;
                }
                splits += 1;
                ensure!(
                    splits < MAX_SPLITS,
                    Limit,
                    "it cannot be resolved on the boundary near {}: it oscillates too fast, or its formula loses its digits to cancellation",
                    near(&p.panel)
                );
                let [left, right] = p.panel.halves().map(probe);
                let halves = [right?, left?];
                // Noise keeps both halves rough, split after split. A singularity does so only if
                // it is at the middle, and then just once.
                let harmless =
                    p.tail <= NOISY * typical || p.tail * p.length <= 1e3 * rounding * typical;
                let both = harmless && halves.iter().all(|half| half.tail > p.tail / 8.0);
                pending.extend(halves.map(|half| (half, if both { rough + 1 } else { 0 })));
            }
        }
        Ok(Profile { integral: compensated_sum(parts) / (2.0 * I), ..profile })
    }

    /// Splits panels until none is longer than `longest`.
    pub fn limit_length(&mut self, longest: f64) {
        let split = |panel: &Panel| {
            let width = panel.to - panel.from;
            let speed =
                modulus(self.region.pieces[panel.piece].at((panel.from + panel.to) / 2.0).1);
            let count = (speed * width / longest).ceil().max(1.0) as usize;
            let panel = *panel;
            let cut = move |k: usize| {
                if k == count { panel.to } else { panel.from + width * k as f64 / count as f64 }
            };
            (0..count).map(move |k| Panel { from: cut(k), to: cut(k + 1), ..panel })
        };
        self.list = self.list.iter().flat_map(split).collect();
    }

    /// (1/2i)∮ g dz, which is ∬ ∂g/∂z̄ dA.
    pub fn integral(&self, g: &(dyn Fn(&Node) -> Complex64 + Sync)) -> Complex64 {
        let on_panel =
            |panel: &Panel| panel.nodes(self.region).iter().map(|node| g(node) * node.dz).sum();
        let parts: Vec<Complex64> = self.list.par_iter().with_min_len(256).map(on_panel).collect();
        compensated_sum(parts) / (2.0 * I)
    }
}

/// A sum whose error does not grow with the number of terms (Knuth's two-sum).
pub(crate) fn compensated_sum(terms: impl IntoIterator<Item = Complex64>) -> Complex64 {
    let (sum, lost) = terms.into_iter().fold((ZERO, ZERO), |(sum, lost), term| {
        let next = sum + term;
        let taken = next - sum;
        (next, lost + (sum - (next - taken)) + (term - taken))
    });
    sum + lost
}
