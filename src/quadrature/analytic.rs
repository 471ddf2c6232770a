//! The test that a function is analytic in a region, from its values on the boundary alone.
//!
//! By Cauchy's theorem (1/2πi)∮ f(z)/(z − ξ) dz vanishes for every ξ outside the region if f is
//! analytic inside, and by the converse only then. Otherwise it equals minus the singular part of f,
//! which is largest as ξ reaches the boundary, so that is where it is evaluated.

use super::panels::Profile;
use super::{CauchyIntegral, Panels};
use crate::geometry::Region;
use crate::numeric::{arg_largest, modulus, place};
use crate::{Complex64, Result};

/// Points of the boundary at which the integral is evaluated, besides one on each loop.
const PROBES: usize = 48;
/// A singular part smaller than this, relative to the function, cannot be told from rounding.
const UNSEEN: f64 = 1e-12;

/// How far along its span the `k`th probe lies. Steps of about the golden ratio spread the shares evenly, so that no
/// symmetry of the domain puts all probes at like points.
fn golden_share(k: usize) -> f64 {
    (0.37 + 0.618 * k as f64).fract()
}

/// A function that has passed the test.
pub(crate) struct Analytic {
    pub profile: Profile,
    integral: CauchyIntegral,
}

impl Analytic {
    /// Tests `f`, a function of world coordinates. The error's message speaks of f as "it".
    pub fn test(region: &Region, f: &(dyn Fn(Complex64) -> Complex64 + Sync)) -> Result<Self> {
        let frame = region.frame;
        let mut panels = Panels::new(region);
        let rounding = region.point_rounding();
        let profile = panels.resolve(rounding, &|node| f(frame.world(node.z)))?;
        ensure!(
            profile.mean_noise <= profile.mean * (1e4 * rounding).max(1e-6),
            NotAnalytic,
            "it has a pole on the boundary, or too close to it to tell"
        );
        let integral = CauchyIntegral::new(&panels, &|node| f(frame.world(node.z)));

        let spread = (0..PROBES).map(|k| &region.spans[k * region.spans.len() / PROBES]);
        let spans = spread.chain((0..region.rings.len()).map(|ring| &region.spans_of(ring)[0]));
        let probes: Vec<_> = spans
            .enumerate()
            .map(|(k, span)| {
                region.pieces[span.piece].point(span.from + (span.to - span.from) * golden_share(k))
            })
            .collect();
        let mut singular: Vec<f64> =
            probes.iter().map(|&z| modulus(integral.at(z, false))).collect();
        let (worst, most) = arg_largest(singular.iter().copied()).unwrap_or_default();
        // A pole just outside makes f large and noisy near it alone, so the median stays sharp.
        singular.sort_by(f64::total_cmp);
        let clean = most <= UNSEEN * profile.size + 64.0 * profile.noise
            && singular[singular.len() / 2] <= UNSEEN * profile.mean + 256.0 * profile.mean_noise;
        ensure!(
            clean,
            NotAnalytic,
            at frame.world(probes[worst]),
            "it has a pole or a branch cut in the domain: Cauchy's theorem fails on the boundary, most near {}",
            place(frame.world(probes[worst]))
        );
        Ok(Self { profile, integral })
    }

    /// The function at the local point `z` inside the region, given its `computed` value there.
    ///
    /// Cauchy's formula takes over where the two disagree, as they do next to a removable singularity
    /// such as that of (eᶻ − 1)/z.
    pub fn value(&self, z: Complex64, computed: Complex64) -> Complex64 {
        let by_cauchy = self.integral.at(z, true);
        let agrees =
            modulus(computed - by_cauchy) <= 1e-14 * self.profile.size + 16.0 * self.profile.noise;
        if agrees { computed } else { by_cauchy }
    }
}
