//! The search over a whole region, for what no line across it need meet: points, peaks, small closed
//! curves, and the crossings of curves.

use super::detector::{CURVE_CELL, Detector, Summits};
use super::path::{Breakpoint, Scan};
use crate::Complex64;
use crate::formula::Smoothness;
use crate::geometry::Region;
use crate::numeric::interval::{Interval, Rectangle};

/// The side of the four first cells, which meet at the origin and cover the region.
const FIRST_SIDE: f64 = 2.0;
/// A cluster of more cells than this is likely to have false alarms, so a sharp enclosure pays.
const CROWDED: usize = 16;
/// A cluster of this many fine cells is a curve. Two tangent curves are followed until they are
/// within 1e-6 of each other.
const LONG: usize = 1024;
/// A cluster no more than this many cells wide is about round, so rays from its middle cannot miss a part of it.
const ISOLATED: f64 = 24.0;
/// The most work, in sums and products, which takes a few seconds.
const MAX_COST: usize = 1_500_000_000;
/// The work of placing a cell in its cluster and in the domain.
const CELL_COST: usize = 200;

/// A small feature.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Feature {
    pub extent: Rectangle,
    /// Whether the extent is only that of rounding.
    pub is_point: bool,
    /// Whether it is a singular point or a round peak, and no part of a curve.
    pub is_isolated: bool,
    /// Whether it was followed on from a peak whose top is in a wider feature.
    is_flank: bool,
}

impl Feature {
    /// Whether it is a part of the wider `peak`, and large enough for the samples of that to find.
    fn is_flank_of(&self, peak: Rectangle) -> bool {
        self.is_flank
            && !self.is_point
            && self.extent.hull(peak) == peak
            && ISOLATED * self.extent.width() >= peak.width()
    }
}

/// What is known of a formula on a region.
pub(crate) struct Survey<'a> {
    /// The nonlinearities that are not smooth on the whole region.
    pub detectors: Vec<Detector<'a>>,
    pub features: Vec<Feature>,
    /// The rectangles around the curves along which a nonlinearity is not smooth.
    pub curves: Vec<Rectangle>,
    /// Where the features are too many or too narrow to find.
    pub unsearched: Vec<Rectangle>,
}

#[derive(Clone, Copy)]
struct GridCell {
    /// The column and the row.
    index: (i64, i64),
    /// Whether it is known to lie wholly in the domain.
    is_inside: bool,
    smoothness: Smoothness,
}

/// Adjacent cells of one size, on which a nonlinearity is not smooth; or two, to find where they cross.
struct CellCluster {
    /// The places of their detectors in the survey.
    followed: Vec<usize>,
    side: f64,
    cells: Vec<GridCell>,
    is_flank: bool,
}

fn square((column, row): (i64, i64), side: f64) -> Rectangle {
    let range = |k: i64| Interval::new(k as f64 * side, (k + 1) as f64 * side);
    Rectangle { re: range(column), im: range(row) }
}

impl CellCluster {
    fn is_crowded(&self) -> bool {
        self.cells.len() > CROWDED
    }

    fn as_feature(&self, is_point: bool) -> Feature {
        let extent = self.extent();
        Feature {
            extent,
            is_point,
            is_isolated: self.followed.len() == 1 && extent.width() <= ISOLATED * self.side,
            is_flank: self.is_flank,
        }
    }

    fn squares(&self) -> impl Iterator<Item = Rectangle> {
        self.cells.iter().map(|cell| square(cell.index, self.side))
    }

    fn extent(&self) -> Rectangle {
        self.squares().reduce(Rectangle::hull).expect("a cluster has cells")
    }
}

/// Splits `cells` into the groups that touch, by a side or a corner.
fn connected(mut cells: Vec<GridCell>) -> Vec<Vec<GridCell>> {
    cells.sort_unstable_by_key(|cell| cell.index);
    let mut is_taken = vec![false; cells.len()];
    let mut groups = vec![];
    for first in 0..cells.len() {
        if is_taken[first] {
            continue;
        }
        is_taken[first] = true;
        let mut group = vec![cells[first]];
        let mut visited = 0;
        while let Some(&GridCell { index: (column, row), .. }) = group.get(visited) {
            for beside in column - 1..=column + 1 {
                let start = cells.partition_point(|cell| cell.index < (beside, row - 1));
                for k in (start..cells.len()).take_while(|&k| cells[k].index <= (beside, row + 1)) {
                    if !is_taken[k] {
                        is_taken[k] = true;
                        group.push(cells[k]);
                    }
                }
            }
            visited += 1;
        }
        groups.push(group);
    }
    groups
}

impl<'a> Survey<'a> {
    pub fn new(region: &Region, detectors: Vec<Detector<'a>>) -> Self {
        let first_cells = [(-1, -1), (-1, 0), (0, -1), (0, 0)].map(|index| GridCell {
            index,
            is_inside: false,
            smoothness: Smoothness::Singular,
        });
        let mut clusters: Vec<_> = (0..detectors.len())
            .map(|k| CellCluster {
                followed: vec![k],
                side: FIRST_SIDE,
                cells: first_cells.to_vec(),
                is_flank: false,
            })
            .collect();

        let mut survey = Self { detectors, features: vec![], curves: vec![], unsearched: vec![] };
        let mut cost = 0;
        while !clusters.is_empty() {
            cost +=
                clusters.iter().map(|cluster| survey.cost_of_quartering(cluster)).sum::<usize>();
            if cost > MAX_COST || crate::interrupt::is_requested() {
                survey.unsearched.extend(clusters.iter().flat_map(CellCluster::squares));
                break;
            }
            let follow = |cluster: &CellCluster| survey.follow(cluster, region);
            clusters = clusters.iter().flat_map(follow).collect();
        }
        survey
    }

    fn cost_of_quartering(&self, cluster: &CellCluster) -> usize {
        let of_detector = |&k: &usize| self.detectors[k].cost(cluster.is_crowded());
        4 * cluster.cells.len()
            * (CELL_COST + cluster.followed.iter().map(of_detector).sum::<usize>())
    }

    /// Records the `cluster` if its search has ended, and returns those that carry the search on.
    fn follow(&mut self, cluster: &CellCluster, region: &Region) -> Vec<CellCluster> {
        let smoothness = cluster
            .cells
            .iter()
            .map(|cell| cell.smoothness)
            .fold(Smoothness::Smooth, Smoothness::max);
        if cluster.followed.iter().any(|&k| cluster.side <= self.detectors[k].finest(smoothness)) {
            self.features.push(cluster.as_feature(true));
            if smoothness == Smoothness::Steep {
                self.unsearched.push(cluster.extent());
            }
            return vec![];
        }
        let cluster_of = |followed: &[usize], side: f64, cells: Vec<GridCell>, is_flank: bool| {
            let new = |cells| CellCluster { followed: followed.to_vec(), side, cells, is_flank };
            connected(cells).into_iter().map(new).collect::<Vec<_>>()
        };
        if cluster.cells.len() < LONG || cluster.side > CURVE_CELL {
            let mut summits = Summits::NONE;
            let quarters = self.quarters(cluster, region, &mut summits);
            if (quarters.is_empty() || summits.has_left_the_top()) && cluster.side < FIRST_SIDE {
                self.features.push(cluster.as_feature(false));
            }
            return cluster_of(
                &cluster.followed,
                cluster.side / 2.0,
                quarters,
                summits.has_left_the_top(),
            );
        }

        self.curves.push(cluster.extent());
        self.record_curve(cluster);
        let [own] = cluster.followed[..] else { return vec![] };
        let extent = cluster.extent();
        let crossings = |(other, detector): (usize, &Detector)| {
            let is_met = |square: Rectangle| {
                detector.judge(detector.behaviour(square, false)) != Smoothness::Smooth
            };
            if other == own || !is_met(extent) {
                return vec![];
            }
            let met = cluster.cells.iter().filter(|cell| is_met(square(cell.index, cluster.side)));
            cluster_of(&[own, other], cluster.side, met.copied().collect(), false)
        };
        self.detectors.iter().enumerate().flat_map(crossings).collect()
    }

    /// Records a few points of a curve exactly, so that one that is nearly upright is not missed.
    fn record_curve(&mut self, cluster: &CellCluster) {
        let mut indices: Vec<_> = cluster.cells.iter().map(|cell| cell.index).collect();
        let mut chosen = vec![];
        for key in [|(column, row)| (column, row), |(column, row)| (row, column)] {
            indices.sort_unstable_by_key(|&index| -> (i64, i64) { key(index) });
            chosen.extend([0, indices.len() / 2, indices.len() - 1].map(|k| indices[k]));
        }
        let detector = [self.detectors[cluster.followed[0]]];
        for cell in chosen.into_iter().map(|index| square(index, cluster.side)) {
            let y = cell.im.middle();
            let range = cell.re + Interval::within(cluster.side);
            let breakpoints = Scan::along(&detector, range, |x| Complex64::new(x, y)).breakpoints;
            let extent = |point: &Breakpoint| Rectangle {
                re: Interval::new(point.at - point.uncertainty, point.at + point.uncertainty),
                im: y.into(),
            };
            let singular = breakpoints.iter().filter(|point| point.uncertainty > 0.0);
            self.features.extend(singular.map(|point| Feature {
                extent: extent(point),
                is_point: true,
                is_isolated: false,
                is_flank: false,
            }));
            let all = breakpoints.iter().map(extent).reduce(Rectangle::hull);
            self.features.extend(all.map(|extent| Feature {
                extent,
                is_point: false,
                is_isolated: false,
                is_flank: false,
            }));
        }
    }

    /// Those quarters of the cluster's cells that are not smooth and may meet the domain.
    fn quarters(
        &mut self,
        cluster: &CellCluster,
        region: &Region,
        summits: &mut Summits,
    ) -> Vec<GridCell> {
        let side = cluster.side / 2.0;
        let mut quarter = |parent: &GridCell, (right, up): (i64, i64)| {
            let index = (2 * parent.index.0 + right, 2 * parent.index.1 + up);
            let square = square(index, side);
            let mut smoothness = Smoothness::Smooth;
            for &k in &cluster.followed {
                let detector = &mut self.detectors[k];
                let behaviour = detector.behaviour(square, cluster.is_crowded());
                if parent.is_inside {
                    detector.note(behaviour);
                }
                let own = detector.judge(behaviour);
                if cluster.followed.len() == 1 {
                    summits.note(behaviour, own);
                }
                smoothness = smoothness.max(Some(own).filter(|&own| own != Smoothness::Smooth)?);
            }
            // Rounding moves the boundary, and a feature on it must not be lost.
            let radius = 0.75 * side + 8.0 * self.detectors[cluster.followed[0]].rounding;
            let is_clear = !parent.is_inside && region.clearance(square.middle()) > radius;
            let is_outside = is_clear && !region.contains(square.middle());
            (!is_outside).then_some(GridCell {
                index,
                is_inside: parent.is_inside || is_clear,
                smoothness,
            })
        };
        let offsets = [(0, 0), (0, 1), (1, 0), (1, 1)];
        let all = cluster.cells.iter().flat_map(|parent| offsets.map(|offset| (parent, offset)));
        all.filter_map(|(parent, offset)| quarter(parent, offset)).collect()
    }

    /// The features in a `cell`, if they are all isolated and about one point. The narrowest is the first.
    pub fn concentric_features(&self, cell: Rectangle) -> Option<Vec<Feature>> {
        if self.curves.iter().chain(&self.unsearched).any(|other| other.meets(cell)) {
            return None;
        }
        let mut features: Vec<_> =
            self.features.iter().filter(|feature| feature.extent.meets(cell)).copied().collect();
        features.sort_by(|a, b| a.extent.width().total_cmp(&b.extent.width()));
        let narrowest = features.first()?.extent;
        let is_around = |feature: &&Feature| feature.extent.meets(narrowest);
        let is_flank = |feature: &Feature| {
            features.iter().filter(is_around).any(|peak| feature.is_flank_of(peak.extent))
        };
        let suits =
            |feature: &Feature| feature.is_isolated && (is_around(&feature) || is_flank(feature));
        features.iter().all(suits).then_some(features)
    }

    /// Points on and between the features, at which an approximation that missed one is far off.
    pub fn check_points(&self) -> Vec<Complex64> {
        let mut points: Vec<_> = self.unsearched.iter().map(|cell| cell.middle()).collect();
        for Feature { extent, .. } in &self.features {
            let middle = extent.middle();
            points.push(middle);
            for direction in [Complex64::ONE, Complex64::I] {
                let path = |t: f64| middle + direction * t;
                let range = Interval::within(2.0 * extent.width());
                let scan = Scan::along(&self.detectors, range, path);
                let mut breakpoints: Vec<_> =
                    scan.breakpoints.iter().map(|point| point.at).collect();
                breakpoints.sort_by(f64::total_cmp);
                points.extend(breakpoints.windows(2).map(|pair| path((pair[0] + pair[1]) / 2.0)));
                points.extend(breakpoints.into_iter().map(path));
            }
        }
        points
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Formula;
    use crate::domains::Square;

    /// The features of a formula on the square, in world coordinates.
    fn features(text: &str) -> Vec<Feature> {
        let region = Region::new(&Square).unwrap();
        let nonlinearities = text.parse::<Formula>().unwrap().simplified().nonlinearities();
        let survey = Survey::new(&region, Detector::all(&nonlinearities, &region));
        assert!(survey.unsearched.is_empty());
        let in_world = |feature: &Feature| Feature {
            extent: feature.extent.in_world(region.frame),
            ..*feature
        };
        survey.features.iter().map(in_world).collect()
    }

    #[test]
    fn some_feature_holds_the_top_of_a_peak() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let (top, rate) =
                (Complex64::new(rng.f64(), rng.f64()) * 0.9, 1e8 * (1.0 + 3.0 * rng.f64()));
            let text = format!("exp(-{rate}*abs(z - ({top}))^2)");
            assert!(features(&text).iter().any(|feature| feature.extent.contains(top)), "{text}");
        }
    }

    #[test]
    fn points_peaks_and_crossings_are_found_and_what_is_outside_is_not() {
        let place = Complex64::new(0.3, -0.2);
        for (text, width) in [
            ("1/abs(z-0.3+0.2i)", 1e-14),
            ("exp(-1e12*abs(z-0.3+0.2i)^2)", 1e-4),
            ("step(1e-7 - abs(z-0.3+0.2i))", 1e-6),
            ("abs(x+y-0.1)*abs(x-y-0.5)", 1e-14),
        ] {
            let is_there = |feature: &Feature| {
                (feature.extent.middle() - place).norm() < width && feature.extent.width() < width
            };
            assert!(features(text).iter().any(is_there), "{text}");
        }
        assert!(features("1/abs(z-3) + sin(x*y)").is_empty());
    }
}
