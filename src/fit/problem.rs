//! What to fit: one datum on a contour or several with the same poles, and where it is first sampled.

use super::norm::Norm;
use super::sampling::{ContourSampler, Datum, SampleLayout};
use super::settings::Settings;
use crate::Complex64;
use crate::aaa::Method;
use crate::geometry::{Grid, Offset, Region, Side, Site};
use crate::quadrature::CauchyIntegral;

/// The paper's samples on a smooth curve, and on each half edge of a polygon.
const PAPER_SAMPLES: usize = 800;
const PAPER_HALF_EDGE: usize = 240;

/// A Cauchy transform counts as no smaller than this share of the data that it came from.
const LEAST_TRANSFORM: f64 = 1e-3;

/// The closest that a node comes to a corner, in rounding errors of a world coordinate.
const CLOSEST_NODE: f64 = 16.0;

pub(crate) struct Problem<'a> {
    /// The inside of the contour.
    pub(super) region: &'a Region,
    pub(super) sampler: ContourSampler<'a>,
    pub(super) layout: SampleLayout,
    pub(super) settings: Settings<'a>,
    pub(super) norm: Norm,
    /// Whether the fit must be analytic inside the contour.
    pub(super) drops_inner_poles: bool,
    /// The relative error that rounding leaves in the data.
    pub(super) rounding: f64,
}

impl<'a> Problem<'a> {
    /// On the contour `offset`, the part of each g that is analytic outside the boundary: the exterior
    /// Cauchy transform H = −(1/2πi)∮ g(z)/(z − ξ) dz. Each of the `integrals` comes with its largest |g|.
    pub fn exterior(
        offset: &'a Offset,
        integrals: impl IntoIterator<Item = (&'a CauchyIntegral, f64)>,
        rounding: f64,
        settings: Settings<'a>,
    ) -> Self {
        let datum = |(integral, size): (&'a CauchyIntegral, f64)| {
            (Box::new(|_, z| -integral.at(z, false)) as Datum, LEAST_TRANSFORM * size)
        };
        let (data, least_sizes) = integrals.into_iter().map(datum).unzip();
        Self {
            region: &offset.region,
            sampler: ContourSampler {
                point: Box::new(|site| offset.point(site.track, site.t)),
                data,
                least_sizes,
            },
            layout: SampleLayout::Intervals(first_grid(&settings, |samples| offset.grid(samples))),
            settings,
            norm: Norm::Max,
            drops_inner_poles: false,
            rounding,
        }
    }

    /// `data` on the boundary itself, sampled finely at the corners and near the local points `singular`.
    pub fn on_boundary(
        region: &'a Region,
        data: impl IntoIterator<Item = impl Fn(Site, Complex64) -> Complex64 + Sync + 'a>,
        singular: &[Complex64],
        settings: Settings<'a>,
    ) -> Self {
        let sampler =
            on_pieces(region, data.into_iter().map(|datum| (Box::new(datum) as Datum, 0.0)));
        // Nodes come as close to a corner as world coordinates can put them, and no closer.
        let of_nodes = if region.has_corners() { region.frame.rounding() / 2.0 } else { 0.0 };
        Self {
            region,
            sampler,
            layout: layout(region, singular, &settings),
            settings,
            norm: Norm::Max,
            drops_inner_poles: false,
            rounding: region.rounding.max(of_nodes),
        }
    }

    /// The `parts` of some g that are singular on one `side` alone, on the boundary itself: H for the inside.
    /// The fit is in the mean, so a corner counts by its length. The tolerance stays relative to g,
    /// whose largest modulus comes with each.
    pub fn lean(
        region: &'a Region,
        side: Side,
        parts: impl IntoIterator<Item = (impl Fn(Complex64) -> Complex64 + Sync + 'a, f64)>,
        singular: &[Complex64],
        settings: Settings<'a>,
    ) -> Self {
        let sampler = on_pieces(
            region,
            parts.into_iter().map(|(part, size)| (Box::new(move |_, z| part(z)) as Datum, size)),
        );
        let mut grid =
            first_grid(&settings, |samples| Grid::lean(region, side, settings.tolerance, samples));
        if settings.samples.is_none() {
            let finest = (0.1 * settings.tolerance.sqrt()).max(64.0 * region.frame.rounding());
            singular.iter().for_each(|&point| grid.refine_near(region, point, finest));
        }
        // A corner is resolved no closer than nodes can be put to it, and what is left counts twice
        // over: by the error there and by its length.
        let unresolved =
            if region.has_corners() { CLOSEST_NODE * region.frame.rounding() } else { 0.0 };
        Self {
            region,
            sampler,
            layout: SampleLayout::Intervals(grid),
            settings,
            norm: Norm::Mean,
            drops_inner_poles: side == Side::Outside,
            rounding: region.rounding + unresolved * unresolved,
        }
    }

    /// The number of data.
    pub fn data(&self) -> usize {
        self.sampler.data.len()
    }

    /// The number of samples to begin with.
    pub fn samples(&self) -> usize {
        self.layout.len()
    }
}

/// The `data` on the boundary itself, each with its least size.
fn on_pieces<'a>(
    region: &'a Region,
    data: impl Iterator<Item = (Datum<'a>, f64)>,
) -> ContourSampler<'a> {
    let (data, least_sizes) = data.unzip();
    ContourSampler {
        point: Box::new(|site| region.pieces[site.track].point(site.t)),
        data,
        least_sizes,
    }
}

/// The first grid, from a function that makes one of a given size or of its own choice.
fn first_grid(settings: &Settings, of_size: impl Fn(Option<usize>) -> Grid) -> Grid {
    let grid = of_size(settings.samples);
    if grid.intervals.len() < settings.least_samples {
        of_size(Some(settings.least_samples))
    } else {
        grid
    }
}

/// The first sampling of a boundary, with the local points `singular` resolved unless the samples are fixed.
fn layout(region: &Region, singular: &[Complex64], settings: &Settings) -> SampleLayout {
    let pieces = region.pieces.len();
    let mut samples = settings.samples;
    if settings.method == Method::Paper {
        if region.has_corners() {
            return SampleLayout::Corners {
                pieces,
                count: samples
                    .map_or(PAPER_HALF_EDGE, |total| (total + pieces) / (2 * pieces))
                    .max(2),
            };
        }
        samples = samples.or(Some(PAPER_SAMPLES));
    }
    let mut grid =
        first_grid(settings, |size| Grid::graded(region, settings.tolerance, size.or(samples)));
    if samples.is_none() {
        let finest = (0.1 * settings.tolerance).max(64.0 * region.frame.rounding());
        singular.iter().for_each(|&point| grid.refine_near(region, point, finest));
    }
    SampleLayout::Intervals(grid)
}
