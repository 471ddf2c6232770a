//! Boundary data sampled for fitting and for validation.

use super::norm::Norm;
use crate::geometry::{CHECKS, Grid, Site, TrackInterval, corner_grid};
use crate::numeric::linalg::{Pack, pack, unpack};
use crate::numeric::{max_norm, modulus, place, power_of_two};
use crate::{Complex64, Frame, Result};
use rayon::prelude::*;

/// A function on the contour, given the site and its local point.
pub(super) type Datum<'a> = Box<dyn Fn(Site, Complex64) -> Complex64 + Sync + 'a>;

/// The contour, and the data that are to be fitted on it with the same poles.
pub(super) struct ContourSampler<'a> {
    pub point: Box<dyn Fn(Site) -> Complex64 + Sync + 'a>,
    pub data: Vec<Datum<'a>>,
    /// Each datum counts as no smaller than this, for it may be nothing but rounding.
    pub least_sizes: Vec<f64>,
}

/// Sites that one thread samples at a time.
const BLOCK: usize = 2048;
/// Intervals shorter than this, in local units, are too close to rounding to split.
const SHORTEST: f64 = 2e-14;

#[derive(Clone, Default)]
pub(super) struct SampleSet {
    pub points: Vec<Complex64>,
    /// For each datum.
    pub values: Vec<Vec<Complex64>>,
    /// What each point's error counts for: 1 in the maximum norm, and in the mean the length of its
    /// interval over the first sampling's average.
    pub scales: Vec<f64>,
}

impl SampleSet {
    /// The modulus of the error of an `approximation` to some `values` at each point, times the point's scale.
    pub fn errors(
        &self,
        values: &[Complex64],
        approximation: impl Fn(&[Pack]) -> Vec<Pack>,
    ) -> Vec<f64> {
        let fitted = approximation(&pack(&self.points));
        let errors = unpack(&fitted, self.points.len()).zip(values).map(|(r, f)| modulus(r - f));
        errors.zip(&self.scales).map(|(error, scale)| error * scale).collect()
    }

    fn select(&self, indices: &[usize]) -> Self {
        fn chosen<T: Copy>(all: &[T], indices: &[usize]) -> Vec<T> {
            indices.iter().map(|&k| all[k]).collect()
        }
        Self {
            points: chosen(&self.points, indices),
            values: self.values.iter().map(|values| chosen(values, indices)).collect(),
            scales: chosen(&self.scales, indices),
        }
    }

    fn append(&mut self, more: &Self) {
        self.points.extend(&more.points);
        self.values.iter_mut().zip(&more.values).for_each(|(values, more)| values.extend(more));
        self.scales.extend(&more.scales);
    }
}

/// Where to sample.
#[derive(Clone)]
pub(super) enum SampleLayout {
    Intervals(Grid),
    /// The paper's grid on so many pieces, with so many samples on each half.
    Corners {
        pieces: usize,
        count: usize,
    },
}

impl SampleLayout {
    pub fn len(&self) -> usize {
        match self {
            Self::Intervals(grid) => grid.intervals.len(),
            Self::Corners { pieces, count } => pieces * (2 * count - 1),
        }
    }
}

/// Which intervals of the sampling to split.
#[derive(Clone, Copy)]
pub(super) enum Split<'a> {
    All,
    /// Those in which one of the validation `errors` exceeds `threshold`.
    Above {
        errors: &'a [f64],
        threshold: f64,
    },
}

impl Split<'_> {
    /// How many of so many `intervals` are taken.
    pub fn count(self, intervals: usize) -> usize {
        (0..intervals).filter(|&k| self.takes(k)).count()
    }

    fn takes(self, interval: usize) -> bool {
        match self {
            Self::All => true,
            Self::Above { errors, threshold } => errors[CHECKS * interval..][..CHECKS]
                .iter()
                .any(|&error| error.is_nan() || error > threshold),
        }
    }
}

/// The data on a layout, each in its own unit.
pub(super) struct ContourSampling<'a> {
    sampler: &'a ContourSampler<'a>,
    frame: Frame,
    pub layout: SampleLayout,
    norm: Norm,
    /// The row at the start of each interval.
    row_of: Vec<usize>,
    /// The first is a power of two near the first datum's size, which keeps squares in range. The others give every
    /// datum the same size, so that one goal serves for all.
    pub units: Vec<f64>,
    pub rows: SampleSet,
    pub checks: SampleSet,
}

impl<'a> ContourSampling<'a> {
    pub fn new(
        sampler: &'a ContourSampler<'a>,
        frame: Frame,
        layout: SampleLayout,
        norm: Norm,
    ) -> Result<Self> {
        Self::in_unit(sampler, frame, layout, norm, None)
    }

    fn in_unit(
        sampler: &'a ContourSampler<'a>,
        frame: Frame,
        layout: SampleLayout,
        norm: Norm,
        units: Option<Vec<f64>>,
    ) -> Result<Self> {
        let (rows, checks): (Vec<Site>, _) = match &layout {
            SampleLayout::Intervals(grid) => (
                grid.intervals.iter().map(|i| i.site(0.0)).collect(),
                grid.intervals.iter().flat_map(|i| i.checks()).collect(),
            ),
            &SampleLayout::Corners { pieces, count } => corner_grid(pieces, count),
        };
        let mut this = Self {
            sampler,
            frame,
            layout,
            norm,
            row_of: (0..rows.len()).collect(),
            units: vec![1.0; sampler.data.len()],
            rows: SampleSet::default(),
            checks: SampleSet::default(),
        };
        this.rows = this.take(rows)?;
        this.units = units.unwrap_or_else(|| this.fitting_units());
        for (values, unit) in this.rows.values.iter_mut().zip(&this.units) {
            values.iter_mut().for_each(|value| *value /= unit);
        }
        this.checks = this.take(checks)?;
        if norm == Norm::Mean {
            this.scale_by_length();
        }
        Ok(this)
    }

    /// The size of each datum, in its present unit.
    pub fn sizes(&self) -> Vec<f64> {
        let least =
            self.sampler.least_sizes.iter().zip(&self.units).map(|(least, unit)| least / unit);
        self.rows
            .values
            .iter()
            .zip(least)
            .map(|(values, least)| max_norm(values).max(least))
            .collect()
    }

    fn fitting_units(&self) -> Vec<f64> {
        let sizes = self.sizes();
        let first = sizes.iter().position(|&size| size > 0.0).unwrap_or(0);
        let unit = power_of_two(max_norm(&self.rows.values[first]));
        sizes
            .iter()
            .map(|&size| if size > 0.0 { unit * (size / sizes[first]) } else { unit })
            .collect()
    }

    /// The way from the first to the last check of an interval, which is a fixed share of its length.
    fn span_of(&self, interval: usize) -> f64 {
        let own = &self.checks.points[CHECKS * interval..][..CHECKS];
        own.windows(2).map(|pair| modulus(pair[1] - pair[0])).sum()
    }

    fn scale_by_length(&mut self) {
        let spans: Vec<f64> = (0..self.row_of.len()).map(|k| self.span_of(k)).collect();
        let average = spans.iter().sum::<f64>() / spans.len() as f64;
        self.rows.scales = spans.iter().map(|span| span / average).collect();
        self.checks.scales = self.rows.scales.iter().flat_map(|&scale| [scale; CHECKS]).collect();
    }

    fn take(&self, sites: Vec<Site>) -> Result<SampleSet> {
        let points: Vec<_> =
            sites.par_iter().with_min_len(BLOCK).map(|&site| (self.sampler.point)(site)).collect();
        let sampled = |(datum, unit): (&Datum, &f64)| -> Vec<Complex64> {
            sites
                .par_iter()
                .zip(&points)
                .with_min_len(BLOCK)
                .map(|(&site, &z)| datum(site, z) / unit)
                .collect()
        };
        let values: Vec<_> = self.sampler.data.par_iter().zip(&self.units).map(sampled).collect();
        if let Some(k) =
            values.iter().find_map(|values| values.iter().position(|value| !value.is_finite()))
        {
            return Err(error!(
                Invalid as Undefined,
                at self.frame.world(points[k]),
                "the boundary data W is not finite at {}; move the kernel's singularity off the boundary",
                place(self.frame.world(points[k]))
            ));
        }
        Ok(SampleSet { scales: vec![1.0; points.len()], points, values })
    }

    /// The points midway between the rows.
    pub fn candidates(&self) -> Result<SampleSet> {
        match &self.layout {
            SampleLayout::Intervals(grid) => {
                self.take(grid.intervals.iter().map(|interval| interval.site(0.5)).collect())
            }
            SampleLayout::Corners { .. } => Ok(self.checks.clone()),
        }
    }

    /// The same layout with twice the samples everywhere, or thrice for intervals.
    pub fn finer(&self) -> Result<Self> {
        let layout = match &self.layout {
            SampleLayout::Intervals(grid) => SampleLayout::Intervals(grid.tripled()),
            &SampleLayout::Corners { pieces, count } => {
                SampleLayout::Corners { pieces, count: 2 * count }
            }
        };
        Self::in_unit(self.sampler, self.frame, layout, self.norm, Some(self.units.clone()))
    }

    /// Cuts the `chosen` intervals in three, and returns the new rows and the new candidates.
    pub fn refine(&mut self, chosen: Split) -> Result<(SampleSet, SampleSet)> {
        let SampleLayout::Intervals(grid) = &self.layout else {
            return Ok(Default::default());
        };
        let shortest = SHORTEST.max(8.0 * self.frame.rounding());
        let (cut, kept): (Vec<usize>, Vec<usize>) =
            (0..grid.intervals.len()).partition(|&k| chosen.takes(k) && self.span_of(k) > shortest);
        let thirds: Vec<[TrackInterval; 3]> =
            cut.iter().map(|&k| grid.intervals[k].thirds()).collect();
        let intervals = kept.iter().map(|&k| grid.intervals[k]).chain(thirds.concat()).collect();

        // The first third keeps its row, and the middle one its candidate.
        let mut rows =
            self.take(thirds.iter().flat_map(|[_, b, c]| [b.site(0.0), c.site(0.0)]).collect())?;
        let candidates =
            self.take(thirds.iter().flat_map(|[a, _, c]| [a.site(0.5), c.site(0.5)]).collect())?;
        let mut checks =
            self.take(thirds.iter().flatten().flat_map(TrackInterval::checks).collect())?;
        let mut row_of: Vec<usize> = kept.iter().map(|&k| self.row_of[k]).collect();
        for (j, &k) in cut.iter().enumerate() {
            let first_new = self.rows.points.len() + 2 * j;
            row_of.extend([self.row_of[k], first_new, first_new + 1]);
            if self.norm == Norm::Mean {
                let scale = &mut self.rows.scales[self.row_of[k]];
                *scale /= 3.0;
                rows.scales[2 * j..][..2].fill(*scale);
                checks.scales[3 * CHECKS * j..][..3 * CHECKS].fill(*scale);
            }
        }

        self.checks = self
            .checks
            .select(&kept.iter().flat_map(|k| CHECKS * k..CHECKS * (k + 1)).collect::<Vec<_>>());
        self.checks.append(&checks);
        self.rows.append(&rows);
        self.row_of = row_of;
        self.layout = SampleLayout::Intervals(Grid { intervals });
        Ok((rows, candidates))
    }
}
