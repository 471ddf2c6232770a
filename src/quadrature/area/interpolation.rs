//! The integral over a patch of the integrand's interpolant on the rectangle around it.
//!
//! The integrand is evaluated on the rectangle alone, so the cost does not depend on the outline.

use super::arc::Axis;
use super::chebyshev::{Series, coordinates};
use super::context::Context;
use super::estimate::{Fault, LocalEstimate};
use super::patch::Patch;
use crate::Complex64;
use crate::numeric::interval::{Interval, Rectangle};
use crate::numeric::{EPS, largest, modulus, scattered_phase};

const FIRST_DEGREE: usize = 16;
const MAX_DEGREE: usize = 128;
/// The first degree for a closure on the whole domain, which has only samples to show its features.
const OPAQUE_DEGREE: usize = 64;
/// A closure is sampled this share of a patch's width beyond it, so that the tip of a feature that
/// reaches in from a neighbour does not pass between the samples.
const OPAQUE_OVERLAP: f64 = 0.125;
/// Coefficients that doubling the degree shrinks by less than this are those of a kink, or noise.
const GEOMETRIC_DECAY: f64 = 64.0;
/// Coefficients above this share of the whole have not begun to decay, as in a fast oscillation.
const UNDECAYED: f64 = 1e-3;
/// The share of the tolerance at which the coefficients aim.
const AIM: f64 = 0.01;
/// Scattered points at which the interpolant is checked, against aliasing.
const CHECKS: usize = 4;
/// The integrand's size is taken from this many rows and columns of the samples.
const SIZE_ROWS: usize = 8;

/// An integrand that is more than this many times larger on the rectangle than on the patch owes its
/// noise to what is outside.
const OUTSIDE: f64 = 1e3;

pub(super) enum Interpolated {
    Done {
        estimate: LocalEstimate,
        /// Whether the error is rounding, which smaller patches would have too.
        is_final: bool,
    },
    /// The interpolant is poor along this axis, or the integrand is not finite on the rectangle.
    Unresolved(Axis),
}

/// Values at the Chebyshev points of a rectangle, by x and then by y.
struct Samples {
    extent: Rectangle,
    values: Vec<Vec<Complex64>>,
}

impl Samples {
    fn degrees(&self) -> [usize; 2] {
        [self.values.len() - 1, self.values[0].len() - 1]
    }

    /// The samples of these `degrees`, of which those of half the degree may be `known`.
    fn new(
        context: &mut Context,
        extent: Rectangle,
        degrees: [usize; 2],
        known: Option<&Self>,
    ) -> Self {
        let old = |j: usize, k: usize| {
            let known = known?;
            let strides = [0, 1].map(|axis| degrees[axis] / known.degrees()[axis]);
            let is_old = j.is_multiple_of(strides[0]) && k.is_multiple_of(strides[1]);
            is_old.then(|| known.values[j / strides[0]][k / strides[1]])
        };
        let [xs, ys] = coordinates(extent, degrees);
        let all = (0..=degrees[0]).flat_map(|j| (0..=degrees[1]).map(move |k| (j, k)));
        let points: Vec<_> = all
            .filter(|&(j, k)| old(j, k).is_none())
            .map(|(j, k)| Complex64::new(xs[j], ys[k]))
            .collect();
        let mut new = context.evaluate(&points).into_iter();
        let column =
            |j| (0..=degrees[1]).filter_map(|k| old(j, k).or_else(|| new.next())).collect();
        Self { extent, values: (0..=degrees[0]).map(column).collect() }
    }

    /// The moduli of a few samples that are in the domain.
    fn sizes_inside(&self, context: &Context) -> Vec<f64> {
        let degrees = self.degrees();
        let [xs, ys] = coordinates(self.extent, degrees);
        let chosen =
            |degree: usize| (0..SIZE_ROWS).map(move |k| (2 * k + 1) * degree / (2 * SIZE_ROWS));
        let all = chosen(degrees[0]).flat_map(|j| chosen(degrees[1]).map(move |k| (j, k)));
        let inside = all.filter(|&(j, k)| context.region.contains(Complex64::new(xs[j], ys[k])));
        inside.map(|(j, k)| modulus(self.values[j][k])).collect()
    }
}

/// The rectangle to sample and the first degree.
fn first_grid(context: &Context, patch: &Patch, whole: Rectangle) -> (Rectangle, usize) {
    if !context.integrand.is_opaque() {
        return (patch.extent, FIRST_DEGREE);
    }
    let overlap = |range: Interval| range + Interval::within(OPAQUE_OVERLAP * range.width());
    let extent = Rectangle { re: overlap(patch.extent.re), im: overlap(patch.extent.im) }
        .intersection(whole);
    let is_large = extent.width() > whole.width() / 2.0;
    (extent, if is_large { OPAQUE_DEGREE } else { OPAQUE_DEGREE / 2 })
}

/// How the coefficients end in one direction.
struct Decay {
    tail: f64,
    is_resolved: bool,
    /// Whether a higher degree would help.
    has_hope: bool,
}

impl Decay {
    fn new(profile: &[f64], floor: f64) -> Self {
        let degree = profile.len() - 1;
        let ending_at = |k: usize| profile[k] + profile[k - 1];
        let tail = ending_at(degree);
        let is_early = degree < OPAQUE_DEGREE || tail > UNDECAYED * profile.iter().sum::<f64>();
        let decays = tail * GEOMETRIC_DECAY < ending_at(degree / 2);
        Self {
            tail,
            is_resolved: tail <= floor,
            has_hope: degree < MAX_DEGREE && (is_early || decays),
        }
    }
}

/// Integrates over a `patch` of the domain, whose rectangle is `whole`.
pub(super) fn integrate(
    context: &mut Context,
    patch: &Patch,
    whole: Rectangle,
    tolerance: f64,
) -> Interpolated {
    let (extent, first_degree) = first_grid(context, patch, whole);
    let checks: Vec<_> = (0..CHECKS).map(|k| scattered_point(extent, k)).collect();
    let checked = context.evaluate(&checks);
    let is_undefined = |k: &usize| !checked[*k].is_finite() && context.region.contains(checks[*k]);
    if let Some(k) = (0..CHECKS).find(is_undefined) {
        return Interpolated::Done {
            estimate: LocalEstimate::failed(Fault::Undefined, checks[k]),
            is_final: true,
        };
    }

    let own_noise = context.integrand.noise_on(context.region.frame, extent);
    let mut samples = Samples::new(context, extent, [first_degree; 2], None);
    loop {
        if !samples.values.iter().flatten().chain(&checked).all(|value| value.is_finite()) {
            return Interpolated::Unresolved(patch.longer_axis());
        }
        let series = Series::new(extent, samples.values.clone());
        let profiles = series.profiles();
        let height = series.height();
        let highest = largest(samples.values.iter().flatten().map(|value| value.l1_norm()));
        let noise = own_noise + context.rounding() / 4.0 * samples.mean_slope();
        let floor = (AIM * tolerance * highest).max(16.0 * EPS * height) + 4.0 * noise;
        let decays = profiles.map(|profile| Decay::new(&profile, floor));
        let misfit =
            largest(checks.iter().zip(&checked).map(|(&u, value)| modulus(series.at(u) - value)));

        let worst = usize::from(decays[1].tail > decays[0].tail);
        if decays.iter().all(|decay| decay.is_resolved) {
            if misfit > 8.0 * floor {
                return Interpolated::Unresolved(patch.longer_axis());
            }
            let misfit = misfit.max(decays[0].tail + decays[1].tail);
            return finish(context, patch, &samples, series, misfit, noise);
        } else if decays.iter().any(|decay| !decay.is_resolved && !decay.has_hope) {
            let is_one_sided = decays[1 - worst].is_resolved;
            let axis = if is_one_sided { [Axis::X, Axis::Y][worst] } else { patch.longer_axis() };
            return Interpolated::Unresolved(axis);
        }
        let degrees =
            [0, 1].map(|axis| samples.degrees()[axis] << usize::from(!decays[axis].is_resolved));
        samples = Samples::new(context, extent, degrees, Some(&samples));
    }
}

impl Samples {
    /// The mean of |∂f/∂x| + |∂f/∂y|, which turns the rounding of a point into that of a value.
    fn mean_slope(&self) -> f64 {
        let [across, up] = self.degrees();
        let change = |(a, b): (&Complex64, &Complex64)| (a - b).l1_norm();
        let pairs = self.values.windows(2).flat_map(|pair| pair[0].iter().zip(&pair[1]));
        let by_x = pairs.map(change).sum::<f64>() / (up + 1) as f64;
        let pairs = self.values.iter().flat_map(|column| column.iter().zip(&column[1..]));
        let by_y = pairs.map(change).sum::<f64>() / (across + 1) as f64;
        by_x / self.extent.re.width() + by_y / self.extent.im.width()
    }
}

fn scattered_point(extent: Rectangle, k: usize) -> Complex64 {
    let share = scattered_phase(k) * (0.1 + 0.1 * k as f64);
    extent.middle() + Complex64::new(share.re * extent.re.width(), share.im * extent.im.width())
}

/// The integral of a `series` whose values are off by `misfit`, and those of its samples by `noise`.
fn finish(
    context: &Context,
    patch: &Patch,
    samples: &Samples,
    mut series: Series,
    misfit: f64,
    noise: f64,
) -> Interpolated {
    let height = series.height();
    series.trim(EPS * height);
    let value = series.integral(&patch.arcs);
    let area = Series::one(samples.extent).integral(&patch.arcs).re.abs();
    // The size must be that within the domain, since the integrand may be far larger outside.
    let mut sizes = samples.sizes_inside(context);
    let on_outline = patch.arcs.iter().step_by(patch.arcs.len().div_ceil(CHECKS));
    sizes.extend(on_outline.map(|arc| modulus(series.at(arc.ends[0]))));
    let size = (area * sizes.iter().sum::<f64>() / sizes.len() as f64).max(modulus(value));

    let rounding = EPS * height * samples.extent.re.width() * samples.extent.im.width();
    let error = (misfit + noise) * area + rounding;
    let is_final =
        error <= 128.0 * EPS * size + 16.0 * noise * area && height * area <= OUTSIDE * size;
    let estimate = LocalEstimate { value, size, error, place: patch.extent.middle(), fault: None };
    Interpolated::Done { estimate, is_final }
}
