//! The integral F(r) of g(s)·s ds, tabulated as a polynomial on each of many rings.
//!
//! The rings are dyadic towards s = 0, so that g may be singular there, and are halved until g is resolved on each relative to its
//! own size there. A far tail thus keeps its digits. Where g cannot be resolved, the ring says so by its error, and the
//! others still serve.

use super::ring::{RingIntegral, RingSamples};
use crate::formula::Program;
use crate::numeric::interval::Interval;
use crate::numeric::{EPS, ZERO, interrupt, modulus, power_of_two};
use crate::quadrature::area::Sampler;
use crate::quadrature::noise::Stalls;
use crate::quadrature::survey::{Detector, Scan};
use crate::{Complex64, Frame, Result};

/// Dyadic rings towards the centre. What they leave out is summed as a geometric series.
const HALVINGS: i32 = 100;
/// Innermost rings whose integrals fall off more slowly than this do not add up.
const DIVERGENT: f64 = 0.99;
/// The error of a ring that is allowed, relative to its size.
const RESOLVED: f64 = 4e-15;
/// A ring narrower than this share of its radius is measured against the wider one that it is part of. Beside a zero or a
/// singularity of g, it could never be resolved relative to itself.
const NARROW: f64 = 1.0 / 256.0;
/// A function that can only be sampled gets so many rings for each of its outer dyadic ones, and there are so many of those.
const SAMPLED_PARTS: i32 = 4;
const SAMPLED_HALVINGS: i32 = 16;

/// The function g.
pub(crate) enum RadialProfile<'a> {
    /// A program in x.
    Formula(&'a Program),
    /// It is given the distances as real numbers.
    Sampled(Sampler<'a>),
}

/// What is asked of a table.
#[derive(Clone, Copy)]
pub(crate) struct TableDemand {
    pub radii: Interval,
    /// The least distance at which F needs its relative accuracy. With 0 it has that everywhere.
    pub finest: f64,
    /// A relative error under this may be noise in the function.
    pub noise: f64,
    pub max_evaluations: usize,
}

/// What lies within the first ring.
#[derive(Clone, Copy, Default)]
pub(crate) struct Core {
    pub integral: Complex64,
    /// It is infinite if the integral diverges.
    pub error: f64,
}

pub(crate) struct RingTable {
    /// They follow one another outwards.
    pub rings: Vec<RingIntegral>,
    /// It is known only if the radii start at 0.
    pub core: Core,
    pub evaluations: usize,
}

/// A ring that may need halving.
struct Pending {
    ring: RingSamples,
    /// Its error is measured against the larger of these. The first is the size of what every shape has besides.
    floor: f64,
    reference: f64,
    stalls: Stalls,
}

impl Pending {
    /// A shape that meets one of the `rings` goes on through all the later ones up to the `finest` radius.
    fn first(rings: Vec<RingSamples>, finest: f64) -> Vec<Self> {
        /// A shape may have only a narrow sector of those.
        const SECTOR: f64 = 1e-3;
        let mut floor = 0.0_f64;
        let pending = |ring: RingSamples| {
            if ring.range.high <= finest {
                floor = floor.max(SECTOR * modulus(ring.integral()).min(ring.size()));
            }
            Self { floor, reference: ring.size(), stalls: Stalls::NONE, ring }
        };
        rings.into_iter().rev().map(pending).collect()
    }

    fn is_resolved(&self) -> bool {
        self.ring.error() <= RESOLVED * self.reference.max(self.floor) + self.ring.noise()
    }

    /// Its `parts`. A relative error under `noise` may be only that.
    fn halved(self, parts: [RingSamples; 2], noise: f64) -> [Self; 2] {
        let is_faint = self.ring.error() <= noise * self.ring.size();
        let stalls = self.stalls.after(
            is_faint,
            self.ring.roughness,
            parts.iter().map(|part| part.roughness),
        );
        parts.map(|ring| {
            let is_narrow = ring.range.width() < NARROW * ring.range.high;
            let reference = ring.size().max(if is_narrow { self.reference } else { 0.0 });
            Self { ring, floor: self.floor, reference, stalls }
        })
    }
}

/// Clears the `pending` rings that only seem noisy, and returns the evaluations that this took, out of those that are `left`.
///
/// The many faint kinks of an interpolated table stall the halving as noise does, but a sliver of the ring is smooth. If it is
/// level, it lies on one step of a function that is coarsely rounded.
fn clear_of_noise(profile: &mut RadialProfile, pending: &mut [Pending], left: usize) -> usize {
    /// The sliver's width as a share of the ring's, and how much less rough it is if it is smooth.
    const SLIVER: f64 = 1.0 / 1024.0;
    let suspects = pending.iter_mut().filter(|one| one.stalls.show_noise() && !one.is_resolved());
    let suspects: Vec<_> = suspects.take(left / RingSamples::POINTS).collect();
    let sliver = |range: Interval| {
        let start = range.low + range.width() / std::f64::consts::E;
        Interval::new(start, start + SLIVER * range.width())
    };
    let slivers: Vec<_> = suspects.iter().map(|one| sliver(one.ring.range)).collect();
    for (one, sliver) in suspects.into_iter().zip(RingSamples::all(profile, &slivers)) {
        if sliver.roughness < SLIVER * one.ring.roughness && !sliver.is_level() {
            one.stalls = Stalls::NONE;
        }
    }
    slivers.len() * RingSamples::POINTS
}

impl RingTable {
    /// # Errors
    /// If a formula has too many features to find, or the first rings need more evaluations than are allowed.
    pub fn new(mut profile: RadialProfile, demand: TableDemand) -> Result<Self> {
        let (stops, is_dyadic) = stops(&profile, demand)?;
        let mut ranges: Vec<_> =
            stops.windows(2).map(|pair| Interval::new(pair[0], pair[1])).collect();
        let mut evaluations = RingSamples::POINTS * ranges.len();
        ensure!(
            evaluations <= demand.max_evaluations,
            Limit as Unresolved,
            "it has too many breaks or peaks"
        );
        let first = RingSamples::all(&mut profile, &ranges);
        let core =
            if is_dyadic && demand.radii.low == 0.0 { core(&first) } else { Core::default() };

        let mut pending = Pending::first(first, demand.finest);
        let mut rings = vec![];
        while !pending.is_empty() {
            interrupt::check()?;
            evaluations +=
                clear_of_noise(&mut profile, &mut pending, demand.max_evaluations - evaluations);
            let mut rough = vec![];
            for one in pending.drain(..) {
                let has_room = evaluations + 2 * RingSamples::POINTS <= demand.max_evaluations;
                if one.is_resolved()
                    || one.stalls.show_noise()
                    || one.ring.is_past_help()
                    || !has_room
                {
                    rings.push(one.ring.integrated());
                } else {
                    evaluations += 2 * RingSamples::POINTS;
                    rough.push(one);
                }
            }
            ranges = rough.iter().flat_map(|one| one.ring.halves()).collect();
            let mut halves = RingSamples::all(&mut profile, &ranges).into_iter();
            for whole in rough {
                let parts = [(); 2].map(|()| halves.next().expect("each has two halves"));
                pending.extend(whole.halved(parts, demand.noise));
            }
        }
        rings.sort_by(|a, b| a.range.low.total_cmp(&b.range.low));
        let mut inside = core;
        for ring in &mut rings {
            ring.inside = inside;
            inside = Core {
                integral: inside.integral + ring.integral,
                error: inside.error
                    + ring.error
                    + EPS * modulus(inside.integral).min(modulus(ring.integral) / EPS) / 4.0,
            };
        }
        Ok(Self { rings, core, evaluations })
    }

    /// The place of the ring that has this `radius`, or of the nearest.
    pub fn place_of(&self, radius: f64) -> usize {
        self.rings.partition_point(|ring| ring.range.high <= radius).min(self.rings.len() - 1)
    }

    /// A lower bound on the integral of |g(s)|·s within a `radius`.
    pub fn size_within(&self, radius: f64) -> f64 {
        self.rings[..self.place_of(radius)]
            .iter()
            .map(|ring| (modulus(ring.integral) - ring.error).max(0.0))
            .sum()
    }

    /// F at a `radius`, from the start of the table.
    pub fn at(&self, radius: f64) -> Complex64 {
        let ring = &self.rings[self.place_of(radius)];
        ring.inside.integral + ring.up_to(radius)
    }
}

/// The integral within the first three `rings`, from how they fall off.
fn core(rings: &[RingSamples]) -> Core {
    let [first, second, third] = [0, 1, 2].map(|k| rings[k].integral());
    if rings[0].size() == 0.0 || second == ZERO {
        return Core { integral: ZERO, error: rings[0].size() + rings[0].noise() };
    }
    let (ratio, next_ratio) = (first.fdiv(second), second.fdiv(third));
    let is_convergent = modulus(ratio) < DIVERGENT;
    if !is_convergent {
        return Core { integral: ZERO, error: f64::INFINITY };
    }
    // The ratio may go on changing by as much from each ring to the next.
    let (terms, drift) = (1.0 / (1.0 - modulus(ratio)), modulus(ratio - next_ratio).min(1.0) + EPS);
    let error =
        terms * (rings[0].error() + rings[0].noise()) + terms.powi(3) * drift * modulus(first);
    Core { integral: first * ratio / (1.0 - ratio), error }
}

/// The ends of the first rings: the dyadic points, and the features of a formula. Also whether they are dyadic all the way in.
fn stops(
    profile: &RadialProfile,
    TableDemand { radii, finest, .. }: TableDemand,
) -> Result<(Vec<f64>, bool)> {
    let dyadic = |k: i32| radii.high * 0.5_f64.powi(k);
    let (mut stops, may_be_singular): (Vec<f64>, _) = match profile {
        RadialProfile::Formula(formula) => {
            let mut found = features(formula, radii)?;
            // Near the centre the dyadic points suffice, and must stay evenly spaced.
            let count = found.len();
            found.retain(|&r| r > 16.0 * EPS * radii.high);
            let is_singular = found.len() < count;
            (found, is_singular)
        }
        RadialProfile::Sampled(_) => {
            let parts = (0..SAMPLED_HALVINGS).flat_map(|k| {
                (1..SAMPLED_PARTS).map(move |j| (k, f64::from(j) / f64::from(SAMPLED_PARTS)))
            });
            (parts.map(|(k, share)| dyadic(k + 1) * (1.0 + share)).collect(), true)
        }
    };
    let is_dyadic = may_be_singular || finest == 0.0;
    let least =
        if is_dyadic { 0.0 } else { stops.iter().fold(finest, |least, &r| least.min(r)) / 16.0 };
    stops.extend((0..=HALVINGS).map(dyadic).filter(|&r| r >= least));
    stops.push(radii.low.max(dyadic(HALVINGS)));
    stops.retain(|&r| radii.contains(r));
    stops.sort_by(f64::total_cmp);
    stops.dedup();
    Ok((stops, is_dyadic))
}

/// The singular points of a `formula` among the `radii`, and the bounds of its narrow features.
fn features(formula: &Program, radii: Interval) -> Result<Vec<f64>> {
    let frame = Frame { center: ZERO, scale: power_of_two(radii.high) };
    let nonlinearities = formula.nonlinearities();
    let detectors: Vec<_> =
        nonlinearities.iter().map(|one| Detector::new(one, frame, EPS)).collect();
    let range = Interval::new(radii.low / frame.scale, radii.high / frame.scale);
    let scan = Scan::along(&detectors, range, Complex64::from);
    ensure!(scan.unsearched.is_empty(), Limit as Unresolved, "it has too many breaks or peaks");
    Ok(scan.breakpoints.iter().map(|point| point.at * frame.scale).collect())
}
