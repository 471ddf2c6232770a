//! The integral over a patch of the integrand's Chebyshev interpolant on the rectangle around it.
//!
//! As in Chebfun2 (Townsend and Trefethen, SIAM J. Sci. Comput. 35, 2013), the degree is doubled until the
//! coefficients have decayed, and the result is tested at a few other points. We use the full tensor grid and
//! no low-rank form. The integrand is evaluated on the rectangle alone, so the cost does not depend on the outline.
//!
//! A closure that is rough all over, such as a table of measurements, has coefficients that never decay. Its
//! errors largely cancel in the integral, so at a loose tolerance a finer grid is still the cheapest way.

use super::arc::Axis;
use super::chebyshev::TensorSeries;
use super::context::{Context, scattered_point};
use super::estimate::{Fault, LocalEstimate};
use super::grid::SampleGrid;
use super::patch::Patch;
use super::rounding::Rounding;
use crate::numeric::interval::{Interval, Rectangle};
use crate::numeric::{EPS, largest, modulus};
use crate::quadrature::{HIDDEN_BY_FLANK, Tolerance};

const FIRST_DEGREE: usize = 16;
const MAX_DEGREE: usize = 128;
/// The first degree for a closure on the whole domain, which has only samples to show its features.
const OPAQUE_DEGREE: usize = 64;
/// The highest degree for a closure that is rough all over.
const MAX_ROUGH_DEGREE: usize = 1024;
/// A closure is sampled this share of a patch's width beyond it, so that the tip of a feature that
/// reaches in from a neighbour does not pass between the samples.
const OPAQUE_OVERLAP: f64 = 0.125;
/// Coefficients that doubling the degree shrinks by less than this are those of a kink, or noise.
const GEOMETRIC_DECAY: f64 = 64.0;
/// Coefficients above this share of the whole have not begun to decay, as in a fast oscillation.
const UNDECAYED: f64 = 1e-3;
/// The share of the tolerance at which the coefficients aim. What is left may be the flank of a peak.
const AIM: f64 = 0.01;
/// A misfit within this many times the rounding of a sample may be only that.
const SCATTER: f64 = 8.0;
/// The effect of rounding is measured if it might take up more than this share of the tolerance.
const MEASURED: f64 = 0.25;
/// The mean error that aliasing gives a rough function, in its largest late coefficients. It is empirical: 2 can fall short, and
/// with 4 a table of random values no longer converges.
const ALIASING_SAFETY: f64 = 2.5;
/// Scattered points at which the interpolant is tested, against aliasing.
const TEST_POINTS: usize = 4;
/// Roughness that is nowhere more than this many times its mean is spread all over, and is no local feature.
const EVENLY_SPREAD: f64 = 20.0;
/// The same for the sums along the grid's lines. One singular line in their direction has over 10 at the degree 128,
/// and a table with ten or more rows and columns under 6.
const EVEN_BY_LINES: f64 = 8.0;
/// An error that is more than this many times what rounding and noise give on the patch is due to the rest of
/// the rectangle, or to the degree. Smaller patches would then do better.
const IMPROVABLE: f64 = 128.0;

pub(super) enum Interpolated {
    Done {
        estimate: LocalEstimate,
        /// Whether the error is rounding or noise, which smaller patches would have too.
        is_final: bool,
    },
    /// The interpolant is poor along this axis, or the integrand is not finite on the rectangle.
    Unresolved(Axis),
}

/// How the coefficients end in one direction.
struct Decay {
    tail: f64,
    is_resolved: bool,
    /// Whether a higher degree is likely to resolve them.
    is_promising: bool,
    /// Whether some of the last ones are above the noise, and the degree may be doubled once more for that.
    may_fall_further: bool,
}

impl Decay {
    /// Judges the sizes of the coefficients by degree, which must fall to the `aim` or to the `noise`. Unless they fall
    /// geometrically, they may be those of a flank or a kink. They must then be far lower, and more of them count.
    fn new(sizes: &[f64], aim: f64, noise: f64) -> Self {
        let degree = sizes.len() - 1;
        let tail = sizes[degree] + sizes[degree - 1];
        // Aliasing cancels the last few coefficients of a kink that lies midway between two points, so a stretch is compared.
        let stretch_to = |k: usize| sizes[k + 1 - degree / 8..=k].iter().sum::<f64>();
        let is_too_early_to_tell =
            degree < OPAQUE_DEGREE || tail > UNDECAYED * sizes.iter().sum::<f64>();
        let is_geometric = stretch_to(degree) * GEOMETRIC_DECAY < stretch_to(degree / 2);
        let is_rough = !is_geometric && tail > noise;
        Self {
            tail: if is_rough { sizes[degree - degree / 4..].iter().sum() } else { tail },
            is_resolved: tail <= noise + if is_rough { aim / HIDDEN_BY_FLANK } else { aim },
            may_fall_further: degree <= MAX_DEGREE
                && largest(sizes[degree - degree / 4..].iter().copied()) > noise / 16.0,
            is_promising: degree < MAX_DEGREE && (is_too_early_to_tell || is_geometric),
        }
    }
}

/// The first samples for a `patch` of the domain, whose rectangle is `whole`.
fn first_grid(context: &mut Context, patch: &Patch, whole: Rectangle) -> SampleGrid {
    if !context.integrand.is_opaque() {
        return SampleGrid::new(context, patch.extent, FIRST_DEGREE);
    }
    let overlap = |range: Interval| range + Interval::within(OPAQUE_OVERLAP * range.width());
    let extent = Rectangle { re: overlap(patch.extent.re), im: overlap(patch.extent.im) }
        .intersection(whole);
    let is_large = extent.width() > whole.width() / 2.0;
    SampleGrid::new(context, extent, if is_large { OPAQUE_DEGREE } else { OPAQUE_DEGREE / 2 })
}

/// Integrates over a `patch` of the domain, whose rectangle is `whole`.
pub(super) fn integrate(
    context: &mut Context,
    patch: &Patch,
    whole: Rectangle,
    tolerance: Tolerance,
) -> Interpolated {
    let test_points: Vec<_> = (0..TEST_POINTS)
        .map(|k| context.integrand.frame.as_rounded(scattered_point(patch.extent, k)))
        .collect();
    let tests: Vec<_> = test_points.iter().copied().zip(context.evaluate(&test_points)).collect();
    if let Some(&(u, _)) =
        tests.iter().find(|(u, value)| !value.is_finite() && context.region.contains(*u))
    {
        return Interpolated::Done {
            estimate: LocalEstimate::failed(Fault::Undefined, u),
            is_final: true,
        };
    }

    let mut grid = first_grid(context, patch, whole);
    loop {
        let series = grid.series();
        let misfit = largest(tests.iter().map(|&(u, value)| modulus(series.at(u) - value)));
        let highest = grid.highest();
        if !(highest + misfit).is_finite() {
            return Interpolated::Unresolved(patch.longer_axis());
        }
        let rounding = Rounding::on(context, &grid, [tests[0], tests[1]]);
        let noise = rounding.of_sample + context.sampled_noise.of(highest);
        let allowed = (tolerance.relative * highest).max(tolerance.absolute / context.region.area);
        let (aim, noise) = (AIM * allowed, 16.0 * EPS * series.height() + 4.0 * noise);
        let [across, up] = series.profiles().map(|sizes| Decay::new(&sizes, aim, noise));

        if across.is_resolved && up.is_resolved {
            if misfit > 8.0 * (aim + noise) {
                return Interpolated::Unresolved(patch.longer_axis());
            }
            let misfit = misfit.max(across.tail + up.tail);
            let (estimate, is_final) =
                resolved(context, patch, &grid, series, misfit, rounding, tolerance);
            // An integral that cancels needs a series that ends in noise.
            let is_short = context.total_cancels
                || (estimate.cancels()
                    && estimate.error > MEASURED * tolerance.allowed(&estimate.approximation()));
            let axes = [&across, &up]
                .map(|decay| is_short && decay.may_fall_further && context.cap.is_none());
            if axes == [false; 2] {
                return Interpolated::Done { estimate, is_final };
            }
            grid = grid.doubled(context, axes);
            continue;
        } else if [&across, &up].iter().any(|decay| !decay.is_resolved && !decay.is_promising) {
            let axis = match (across.is_resolved, up.is_resolved) {
                (true, _) => Axis::Y,
                (_, true) => Axis::X,
                _ => patch.longer_axis(),
            };
            let is_whole_closure = context.integrand.is_opaque() && patch.depth == 0;
            let estimate =
                is_whole_closure.then(|| rough_all_over(context, patch, grid, tolerance)).flatten();
            return estimate.map_or(Interpolated::Unresolved(axis), |estimate| {
                Interpolated::Done { estimate, is_final: false }
            });
        }
        grid = grid.doubled(context, [!across.is_resolved, !up.is_resolved]);
    }
}

/// The integral of a `series` over the `patch`, with only the rounding of that for its error; and the area.
fn integral(
    context: &Context,
    patch: &Patch,
    grid: &SampleGrid,
    mut series: TensorSeries,
) -> (LocalEstimate, f64) {
    let height = series.height();
    series.trim(EPS * height);
    let value = series.integral(&patch.arcs);
    let area = TensorSeries::one(grid.extent).integral(&patch.arcs).re.abs();
    // The size must be that within the domain, since the integrand may be far larger outside.
    let mut sizes = grid.sizes_inside(context);
    let on_outline = patch.arcs.iter().step_by(patch.arcs.len().div_ceil(TEST_POINTS));
    sizes.extend(on_outline.map(|arc| modulus(series.at(arc.ends[0]))));
    let size = (area * sizes.iter().sum::<f64>() / sizes.len() as f64).max(modulus(value));
    // The roundings of many coefficients of like size partly cancel.
    let error =
        EPS * height.min(2.0 * grid.highest()) * grid.extent.re.width() * grid.extent.im.width();
    (LocalEstimate { value, size, error, place: patch.extent.middle(), fault: None }, area)
}

/// The integral of a `series` whose values are off by `misfit`, and whose samples have this `rounding`; and whether
/// its error is final.
fn resolved(
    context: &mut Context,
    patch: &Patch,
    grid: &SampleGrid,
    series: TensorSeries,
    misfit: f64,
    rounding: Rounding,
    tolerance: Tolerance,
) -> (LocalEstimate, bool) {
    let (mut estimate, area) = integral(context, patch, grid, series);
    let mean_size = estimate.size / area;
    let sampled_noise = context.sampled_noise.of(mean_size);
    let noise = rounding.of_sample + sampled_noise;
    let mut error = (misfit + noise) * area;
    // A closure's noise that is more than rounding may have a bias. A cap may leave no room for more evaluations.
    let may_gain =
        misfit.max(sampled_noise) <= SCATTER * rounding.of_sample && context.cap.is_none();
    let matters =
        estimate.cancels() && error > MEASURED * tolerance.relative * modulus(estimate.value);
    if may_gain && (matters || context.total_cancels) {
        error = error.min(rounding.measured(context, patch, grid, estimate.value, area));
    }
    estimate.error += error;
    // A formula's rounding is taken on the whole rectangle, where its values may be far larger.
    let noise_on_patch = noise * (SCATTER * mean_size / grid.highest()).min(1.0);
    let is_final = estimate.error <= IMPROVABLE * (EPS * mean_size + noise_on_patch / 8.0) * area;
    (estimate, is_final)
}

/// The integral of a function that is rough all over, if finer grids bring it to the `tolerance`.
///
/// Its error comes from the terms that alias onto the lowest degrees, and those are no larger than the last
/// coefficients that can be seen. The change from the grid before is a second estimate.
fn rough_all_over(
    context: &mut Context,
    patch: &Patch,
    mut grid: SampleGrid,
    tolerance: Tolerance,
) -> Option<LocalEstimate> {
    let mut previous: Option<LocalEstimate> = None;
    loop {
        let series = grid.series();
        let aliased = ALIASING_SAFETY
            * series.largest_late_coefficient()
            * grid.extent.re.width()
            * grid.extent.im.width();
        let growth_left = (MAX_ROUGH_DEGREE / grid.degrees().into_iter().max()?) as f64;
        // Kinks give an error that falls as the square of the degree, and noise or jumps one that falls more slowly.
        let is_within_reach = |size: f64| {
            aliased / growth_left.powi(2) <= tolerance.absolute.max(tolerance.relative * size)
        };
        if !is_within_reach(grid.highest() * grid.extent.re.width() * grid.extent.im.width())
            || !is_evenly_spread(&series.fine_detail())
        {
            return None;
        }
        let (mut estimate, _) = integral(context, patch, &grid, series);
        estimate.error += aliased
            .max(previous.map_or(f64::INFINITY, |before| modulus(before.value - estimate.value)));
        if estimate.error <= tolerance.goal(&estimate.approximation()) && estimate.error.is_finite()
        {
            return Some(estimate);
        } else if growth_left < 2.0 || !is_within_reach(estimate.size) {
            return None;
        }
        previous = Some(estimate);
        grid = grid.doubled(context, [true; 2]);
    }
}

/// A first idea of the integral over the whole region, from one grid of this `degree`. So few samples may be aliases of
/// anything, so its error allows for all that the integrand varies.
pub(super) fn coarse(context: &mut Context, degree: usize) -> LocalEstimate {
    let patch = Patch::whole(context.region).expect("a region has an area");
    let grid = SampleGrid::finite(context, patch.extent, degree);
    let series = grid.series();
    let detail = largest(series.fine_detail().concat());
    let (mut estimate, area) = integral(context, &patch, &grid, series);
    estimate.error += detail * area;
    let variation = Some(context.variation(patch.extent)).filter(|variation| variation.is_finite());
    let of_samples = || Some(4.0 * grid.highest()).filter(|&height| height > 0.0);
    estimate.allowing_for(variation.or_else(of_samples).unwrap_or(f64::INFINITY) * area)
}

/// Whether the `detail` at the points of a grid stands out neither at a point nor along one of its lines. The errors
/// along such a line would add up, where those of a rough function cancel.
fn is_evenly_spread(detail: &[Vec<f64>]) -> bool {
    let is_even = |sizes: Vec<f64>, most: f64| {
        largest(sizes.iter().copied()) <= most * sizes.iter().sum::<f64>() / sizes.len() as f64
    };
    let by_column = detail.iter().map(|column| column.iter().sum());
    let by_row = (0..detail[0].len()).map(|k| detail.iter().map(|column| column[k]).sum());
    is_even(detail.concat(), EVENLY_SPREAD)
        && is_even(by_column.collect(), EVEN_BY_LINES)
        && is_even(by_row.collect(), EVEN_BY_LINES)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decay(size: impl Fn(i32) -> f64) -> Decay {
        Decay::new(&(0..=64).map(size).collect::<Vec<_>>(), 1e-12, 0.0)
    }

    #[test]
    fn a_higher_degree_is_tried_for_a_wave_or_a_near_pole_and_not_for_a_kink() {
        assert!(decay(|k| 0.5_f64.powi(k)).is_resolved);
        assert!(decay(|k| 0.8_f64.powi(k)).is_promising && decay(|_| 0.1).is_promising);
        assert!(!decay(|k| f64::from(k + 1).powi(-2)).is_promising);
    }

    #[test]
    fn the_flank_of_a_peak_or_one_line_is_not_taken_for_roughness() {
        let with = |extra: fn(usize, usize) -> f64| {
            let column = |j| (0..64).map(|k| 1.0 + extra(j, k)).collect();
            is_evenly_spread(&(0..64).map(column).collect::<Vec<_>>())
        };
        assert!(with(|j, k| ((j + k) % 3) as f64));
        assert!(!with(|j, k| if (j, k) == (7, 9) { 100.0 } else { 0.0 }));
        assert!(!with(|j, _| if j == 7 { 12.0 } else { 0.0 }));
        assert!(!with(|_, k| if k == 7 { 12.0 } else { 0.0 }));
    }
}
