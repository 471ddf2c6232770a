//! A rule with many points, all inside and with positive weights, that integrates polynomials of a given degree.
//!
//! It is a product Gauss rule on the trapezoids that chords sweep. A small one gets fewer points than would be exact, and
//! each level of refinement gives it more. Where there is a curve or a weight, a cell is halved until its halves agree with it on a few polynomials of that degree.

use super::patch::{Patch, Trapezoid};
use crate::geometry::Region;
use crate::numeric::gauss::precise_gauss_legendre;
use crate::numeric::interval::{Interval, Rectangle};
use crate::numeric::{EPS, interrupt, largest};
use crate::{Complex64, Result};
use std::f64::consts::PI;

/// Most arcs in a patch. Smaller patches have shorter chords, which need fewer points.
const FEW_ARCS: usize = 48;
const MAX_DEPTH: usize = 60;
/// Most points, which take 200 MB.
const MAX_POINTS: usize = 8_000_000;
/// Most cells that are halved, beyond a few for each trapezoid.
const MAX_HALVINGS: usize = 4000;
/// Further points in each direction for a curve or a weight.
const SPARE_POINTS: usize = 4;
/// A curve with this slope at an end of its trapezoid is taken to turn upright there.
const UPRIGHT: f64 = 30.0;
/// A cell may differ from its halves by this share of its own mass, and by the next of the whole. The halves are kept.
const OF_CELL: f64 = 1e-13;
const OF_WHOLE: f64 = 1e-15;
/// From the second level on, each lowers that by this factor, since polynomials may be large in the tail of a weight.
const DEEPER: f64 = 1e-3;

/// A weight at many local points.
pub(crate) type LocalDensity<'a> = &'a dyn Fn(&[Complex64]) -> Result<Vec<f64>>;

#[derive(Default)]
pub(crate) struct DenseRule {
    pub points: Vec<Complex64>,
    pub weights: Vec<f64>,
}

/// A part of a trapezoid: the shares of the way across it, and of the way up each chord.
#[derive(Clone, Copy)]
struct StripCell<'a> {
    strip: &'a TrapezoidStrip<'a>,
    shares: [Interval; 2],
}

struct TrapezoidStrip<'a> {
    trapezoid: Trapezoid<'a>,
    is_straight: bool,
    /// Whether the chords crowd towards the ends, which makes a square root there smooth.
    is_graded: bool,
    points: [usize; 2],
}

/// The Gauss points that a polynomial of this `degree` needs on this `share` of the domain's width.
fn points_for(degree: usize, share: f64) -> usize {
    // The angle through which a Chebyshev polynomial turns, near an end where it is quickest.
    let angle = 2.0 * degree as f64 * share.sqrt();
    let errors = (1..).scan(1.0, |error, k| {
        *error *= (angle / 4.0).powi(2) / f64::from(2 * k * (2 * k - 1));
        Some(*error)
    });
    let exact = 1 + errors.take(degree / 2).take_while(|&error| error > EPS).count();
    // A wide stretch gets enough to tell all such polynomials apart, and to leave a choice of nodes.
    exact.max((1.5 * (degree + 1) as f64 * share.min(1.0).sqrt()).ceil() as usize)
}

impl<'a> TrapezoidStrip<'a> {
    /// `whole` is the extent of the part of the domain that it is in.
    fn new(trapezoid: Trapezoid<'a>, whole: Rectangle, builder: &Builder) -> Self {
        let (degree, level, has_weight) =
            (builder.degree, builder.level, builder.density.is_some());
        let Trapezoid { range, floor, ceiling } = trapezoid;
        let [floor_ends, ceiling_ends] =
            [floor, ceiling].map(|arc| [range.low, range.high].map(|x| arc.above(x)));
        let is_straight = floor.is_straight() && ceiling.is_straight();
        let is_upright = |ends: [(f64, f64); 2]| {
            ends.iter().any(|(_, slope)| slope.is_nan() || slope.abs() > UPRIGHT)
        };
        let is_graded = (!floor.is_straight() && is_upright(floor_ends))
            || (!ceiling.is_straight() && is_upright(ceiling_ends));
        let rise =
            largest([floor_ends, ceiling_ends].map(|[left, right]| (left.0 - right.0).abs()));
        let height = largest([0, 1].map(|end| ceiling_ends[end].0 - floor_ends[end].0));
        let spare = if is_straight && !has_weight { 0 } else { SPARE_POINTS };
        let refined = |degree: usize, share: f64| {
            points_for(degree, share * 4_f64.powi(level.pow(2) as i32)) + level
        };
        // The length of a chord adds a degree across.
        let across =
            refined(degree + 1, range.width() / whole.re.width() + rise / whole.im.width());
        let up = refined(degree, height / whole.im.width());
        Self {
            trapezoid,
            is_straight,
            is_graded,
            points: [across.max(2) + spare, up + if has_weight { spare } else { 0 }],
        }
    }
}

impl StripCell<'_> {
    fn halves(self, axis: usize) -> [Self; 2] {
        let range = self.shares[axis];
        [Interval::new(range.low, range.middle()), Interval::new(range.middle(), range.high)].map(
            |half| {
                let mut shares = self.shares;
                shares[axis] = half;
                Self { shares, ..self }
            },
        )
    }

    fn add_to(self, rule: &mut DenseRule) {
        let TrapezoidStrip {
            trapezoid: Trapezoid { range, floor, ceiling },
            is_graded,
            points,
            ..
        } = self.strip;
        let gauss = |axis: usize| {
            let shares = self.shares[axis];
            precise_gauss_legendre(points[axis])
                .iter()
                .map(move |(t, w)| (shares.low + t.0 * shares.width(), w.0 * shares.width()))
        };
        for (t, across) in gauss(0) {
            let (share, rate) = if *is_graded {
                ((PI * t / 2.0).sin().powi(2), PI / 2.0 * (PI * t).sin())
            } else {
                (t, 1.0)
            };
            let x = range.low + share * range.width();
            let (bottom, top) = (floor.above(x).0, ceiling.above(x).0);
            for (s, up) in gauss(1).filter(|_| top > bottom) {
                rule.points.push(Complex64::new(x, bottom + s * (top - bottom)));
                rule.weights.push(across * rate * range.width() * up * (top - bottom));
            }
        }
    }
}

/// The extents of the separate parts of a region. A polynomial may change as much across the smallest as across the whole.
struct PartExtents<'a> {
    region: &'a Region,
    /// For each ring, if there are several parts.
    extents: Vec<Option<Rectangle>>,
}

impl<'a> PartExtents<'a> {
    fn new(region: &'a Region) -> Self {
        let extent = |ring: usize| {
            let spans = region.spans_of(ring).iter();
            spans.map(|span| Rectangle::between(span.start, span.end)).reduce(Rectangle::hull)
        };
        let is_one = region.rings.iter().filter(|ring| !ring.is_hole).count() == 1;
        Self { region, extents: (0..region.rings.len()).filter(|_| !is_one).map(extent).collect() }
    }

    fn around(&self, Trapezoid { range, floor, ceiling }: &Trapezoid) -> Option<Rectangle> {
        self.extents.first()?;
        let x = range.middle();
        self.extents[self
            .region
            .ring_at(Complex64::new(x, (floor.above(x).0 + ceiling.above(x).0) / 2.0))?]
    }
}

/// Makes the rule, a cell at a time.
struct Builder<'a> {
    whole: Rectangle,
    degree: usize,
    level: usize,
    density: Option<LocalDensity<'a>>,
}

impl Builder<'_> {
    fn rule_on(&self, cells: &[StripCell]) -> Result<DenseRule> {
        let mut rule = DenseRule::default();
        cells.iter().for_each(|cell| cell.add_to(&mut rule));
        if let Some(density) = self.density {
            rule.weights
                .iter_mut()
                .zip(density(&rule.points)?)
                .for_each(|(weight, w)| *weight *= w);
        }
        Ok(rule)
    }

    /// The mass of some `cells`, and their integrals of a Chebyshev polynomial along each axis and each diagonal.
    fn probes(&self, cells: &[StripCell]) -> Result<[f64; 5]> {
        let rule = self.rule_on(cells)?;
        let mut sums = [0.0; 5];
        for (z, weight) in rule.points.iter().zip(rule.weights) {
            let offset = (z - self.whole.middle()) * 2.0;
            let (s, t) = (offset.re / self.whole.re.width(), offset.im / self.whole.im.width());
            for (sum, u) in sums.iter_mut().zip([1.0, s, t, (s + t) / 2.0, (s - t) / 2.0]) {
                *sum += weight * (self.degree as f64 * u.clamp(-1.0, 1.0).acos()).cos();
            }
        }
        Ok(sums)
    }

    /// The axis along which a `cell` is to be halved, if it differs from its halves by more than is allowed.
    fn axis_to_halve(
        &self,
        cell: StripCell,
        allowed: impl Fn(f64) -> f64,
    ) -> Result<Option<usize>> {
        let whole = self.probes(&[cell])?;
        let mut differences = [0.0; 2];
        for (axis, difference) in
            differences.iter_mut().enumerate().take(1 + usize::from(self.density.is_some()))
        {
            let halves = self.probes(&cell.halves(axis))?;
            *difference = largest(whole.iter().zip(halves).map(|(a, b)| (a - b).abs()));
        }
        Ok((largest(differences) > allowed(whole[0]))
            .then_some(usize::from(differences[1] > differences[0])))
    }
}

impl DenseRule {
    /// The rule for polynomials of this `degree` times the `density`, at a `level` of refinement from 0.
    pub fn new(
        region: &Region,
        degree: usize,
        density: Option<LocalDensity>,
        level: usize,
    ) -> Result<Self> {
        let patch = Patch::whole(region).expect("a region has an area");
        let builder = Builder { whole: patch.extent, degree, level, density };
        let parts = PartExtents::new(region);
        let (mut patches, mut strips) = (vec![patch], vec![]);
        while let Some(patch) = patches.pop() {
            if patch.arcs.len() > FEW_ARCS && patch.depth < MAX_DEPTH {
                let axis = patch.longer_axis();
                patches.extend(patch.split(axis));
            } else {
                let strip = |trapezoid| {
                    let whole = parts.around(&trapezoid).unwrap_or(builder.whole);
                    TrapezoidStrip::new(trapezoid, whole, &builder)
                };
                strips.extend(patch.trapezoids(0.0).into_iter().map(strip));
            }
        }
        let too_many = || {
            error!(
                Limit,
                "a positive rule of this degree needs more than {MAX_POINTS} samples of this outline; simplify it, or lower the degree"
            )
        };
        if strips.iter().map(|strip| strip.points[0] * strip.points[1]).sum::<usize>() > MAX_POINTS
        {
            return Err(too_many());
        }

        let mut pending: Vec<_> = strips
            .iter()
            .map(|strip| StripCell { strip, shares: [Interval::new(0.0, 1.0); 2] })
            .collect();
        let mass = match density {
            Some(_) => builder.rule_on(&pending)?.weights.iter().sum(),
            None => region.area,
        };
        // Rounding moves the boundary, which tells the more the thinner the domain is.
        let noise = 16.0 * region.point_rounding() * (degree as f64 + region.length / region.area);
        let of_whole = OF_WHOLE * DEEPER.powi(level.saturating_sub(1) as i32);
        let allowed = |of_cell: f64| of_whole * mass + (OF_CELL + noise) * of_cell;
        let mut halvings_left = MAX_HALVINGS + 8 * strips.len();
        let mut rule = Self::default();
        while let Some(cell) = pending.pop() {
            interrupt::check()?;
            let cells = if density.is_none() && cell.strip.is_straight {
                vec![cell]
            } else if let Some(axis) = builder.axis_to_halve(cell, allowed)? {
                halvings_left = halvings_left.checked_sub(1).ok_or_else(|| {
                    error!(Limit as Unresolved, "the weight or the outline is too rough for a positive rule; a weight may be singular at single points, but not along a line or the boundary")
                })?;
                pending.extend(cell.halves(axis));
                continue;
            } else if density.is_some() {
                cell.halves(0).map(|half| half.halves(1)).concat()
            } else {
                cell.halves(0).into()
            };
            let more = builder.rule_on(&cells)?;
            let kept =
                more.points.into_iter().zip(more.weights).filter(|&(_, weight)| weight > 0.0);
            for (point, weight) in kept {
                rule.points.push(point);
                rule.weights.push(weight);
            }
            if rule.points.len() > MAX_POINTS {
                return Err(too_many());
            }
        }
        Ok(rule)
    }
}
