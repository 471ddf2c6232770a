//! What every stage of one integration shares, and the limit on its work.

use super::integrand::Integrand;
use super::tracking::Tracker;
use crate::formula::ENCLOSURE_COST;
use crate::geometry::Region;
use crate::numeric::interval::{Interval, Rectangle};
use crate::numeric::{EPS, interrupt, scattered_phase};
use crate::quadrature::noise::{Noise, TABLE_POINTS};
use crate::quadrature::survey::{Detector, Scan, Survey};
use crate::{Complex64, Frame};

/// The work after which nothing more is refined, in sums and products. It takes about ten seconds.
const BUDGET: usize = 5_000_000_000;
/// The work of handling one sample, besides that of the formula.
const SAMPLE_COST: usize = 30;
/// The work of a closure, which is not known. With this it gets 50 million evaluations.
const CLOSURE_COST: usize = 70;
/// The places at which a closure's noise is measured.
const NOISE_TABLES: usize = 7;
/// The step in each table, as a share of the domain. Single precision shows as noise at this step, and a wave of
/// a thousand periods does not.
const NOISE_STEP: f64 = 1e-5;

pub(super) struct Context<'a, 'f> {
    pub region: &'a Region,
    pub integrand: Integrand<'f>,
    pub survey: Survey<'a>,
    pub tracker: Tracker,
    pub evaluations: usize,
    /// The noise of an opaque integrand.
    pub sampled_noise: Noise,
    /// The most evaluations, and whether some were refused for that.
    pub cap: Option<usize>,
    pub is_capped: bool,
    /// Whether the whole integral has turned out to cancel, so that every patch needs all the digits that it can have.
    pub total_cancels: bool,
    /// The work so far, and that of one more sample.
    cost: usize,
    sample_cost: usize,
}

impl<'a, 'f> Context<'a, 'f> {
    pub fn new(
        region: &'a Region,
        integrand: Integrand<'f>,
        survey: Survey<'a>,
        cap: Option<usize>,
    ) -> Self {
        let sample_cost = SAMPLE_COST
            + integrand.formula_cost()
            + usize::from(integrand.is_opaque()) * CLOSURE_COST;
        let mut context = Self {
            region,
            integrand,
            survey,
            tracker: Tracker::default(),
            evaluations: 0,
            sampled_noise: Noise::default(),
            cap,
            is_capped: false,
            total_cancels: false,
            cost: 0,
            sample_cost,
        };
        if context.integrand.is_opaque() {
            context.sampled_noise =
                Noise::from_tables(&context.evaluate(&difference_tables(region)));
        }
        context
    }

    /// The rounding error of a local coordinate.
    pub fn rounding(&self) -> f64 {
        self.integrand.rounding
    }

    /// The same along each axis. A closure is sampled on lines whose other coordinate is fixed, so only their own counts.
    pub fn rounding_by_axis(&self) -> [f64; 2] {
        let Frame { center, scale } = self.integrand.frame;
        let own =
            |coordinate: f64| (EPS * (1.0 + coordinate.abs() / scale)).max(self.region.rounding);
        let is_closure = self.integrand.is_opaque() && self.survey.detectors.is_empty();
        if is_closure { [center.re, center.im].map(own) } else { [self.rounding(); 2] }
    }

    /// The integrand at local `points`. Past the cap it is NaN, which ends whatever asked.
    pub fn evaluate(&mut self, points: &[Complex64]) -> Vec<Complex64> {
        self.is_capped |= self.cap.is_some_and(|cap| self.evaluations + points.len() > cap);
        if self.is_capped {
            return vec![f64::NAN.into(); points.len()];
        }
        self.evaluations += points.len();
        self.spend(points.len() * self.sample_cost);
        self.integrand.evaluate(points)
    }

    /// A bound on how much the integrand varies over a local `cell`.
    pub fn variation(&self, cell: Rectangle) -> f64 {
        self.integrand.variation(cell).unwrap_or(f64::INFINITY)
    }

    /// The error that a formula's rounding puts into the `value` at a local point.
    pub fn noise_at(&mut self, u: Complex64, value: Complex64) -> f64 {
        self.spend(ENCLOSURE_COST * self.integrand.formula_cost());
        self.integrand.noise_at(u, value)
    }

    /// Searches a `path` as [`Scan::along`] does. With no work left, all of it is unsearched.
    pub fn scan(
        &mut self,
        detectors: &[Detector],
        range: Interval,
        path: impl Fn(f64) -> Complex64,
    ) -> Scan {
        if self.is_overdrawn() && !detectors.is_empty() {
            let unsearched = vec![Rectangle::between(path(range.low), path(range.high))];
            return Scan { unsearched, ..Scan::default() };
        }
        let scan = Scan::along(detectors, range, path);
        self.spend(scan.cost);
        scan
    }

    fn spend(&mut self, cost: usize) {
        self.cost += cost;
    }

    /// Whether to start nothing new.
    pub fn is_exhausted(&self) -> bool {
        self.cost > BUDGET || self.is_capped || interrupt::is_requested()
    }

    /// Whether to leave unfinished even what has been started.
    pub fn is_overdrawn(&self) -> bool {
        self.cost > BUDGET + BUDGET / 2 || self.is_capped || interrupt::is_requested()
    }
}

/// Point number `k` of a fixed sequence in the `cell`. No symmetry favours these.
pub(super) fn scattered_point(cell: Rectangle, k: usize) -> Complex64 {
    let share = scattered_phase(k) * (0.1 + 0.1 * (k % 4) as f64);
    cell.middle() + Complex64::new(share.re * cell.re.width(), share.im * cell.im.width())
}

/// The points of a table are evenly spaced as they are rounded, so that it shows the function's own noise alone.
fn difference_tables(region: &Region) -> Vec<Complex64> {
    let extent = region.extent();
    let table = |k: usize| {
        let start = region.frame.as_rounded(scattered_point(extent, k));
        let step = (scattered_point(extent, k + 1) - extent.middle()) * (4.0 * NOISE_STEP);
        let step = region.frame.as_rounded(start + step) - start;
        (0..TABLE_POINTS).map(move |j| start + step * j as f64)
    };
    (0..NOISE_TABLES).flat_map(table).collect()
}
