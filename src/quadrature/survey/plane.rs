//! The search over a whole region, for what no line across it need meet: points, peaks, small closed
//! curves, and the crossings of curves.

use super::detector::{CURVE_CELL, Detector};
use super::line::{Breakpoint, Scan};
use crate::Complex64;
use crate::formula::{Nonlinearity, Smoothness};
use crate::geometry::Region;
use crate::numeric::interval::{Interval, Rectangle};

/// The side of the four first cells, which meet at the origin and cover the region.
const FIRST_SIDE: f64 = 2.0;
/// A cluster of more cells than this is likely to have false alarms, so a closer look pays.
const CROWDED: usize = 16;
/// A cluster of this many fine cells is a curve. Two tangent curves are followed until they are
/// within 1e-6 of each other.
const LONG: usize = 1024;
/// Most cells that are looked at, which takes a few seconds.
const MAX_LOOKS: usize = 4_000_000;

/// A small feature.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Feature {
    pub extent: Rectangle,
    /// Whether the extent is only that of rounding.
    pub is_point: bool,
}

/// What is known of a formula on a region.
pub(crate) struct Survey<'a> {
    /// The nonlinearities that are not smooth on the whole region.
    pub detectors: Vec<Detector<'a>>,
    pub features: Vec<Feature>,
    /// Where the features are too many or too narrow to find.
    pub unsearched: Vec<Rectangle>,
}

#[derive(Clone, Copy)]
struct Cell {
    /// The column and the row.
    index: (i64, i64),
    /// Whether it is known to lie wholly in the domain.
    is_inside: bool,
    smoothness: Smoothness,
}

/// Adjacent cells of one size, on which a nonlinearity is not smooth; or two, to find where they cross.
struct Cluster {
    watched: Vec<usize>,
    side: f64,
    cells: Vec<Cell>,
}

fn square((column, row): (i64, i64), side: f64) -> Rectangle {
    let range = |k: i64| Interval::new(k as f64 * side, (k + 1) as f64 * side);
    Rectangle { re: range(column), im: range(row) }
}

impl Cluster {
    fn squares(&self) -> impl Iterator<Item = Rectangle> {
        self.cells.iter().map(|cell| square(cell.index, self.side))
    }

    fn extent(&self) -> Rectangle {
        self.squares().reduce(Rectangle::hull).expect("a cluster has cells")
    }
}

/// Splits `cells` into the groups that touch, by a side or a corner.
fn connected(mut cells: Vec<Cell>) -> Vec<Vec<Cell>> {
    cells.sort_unstable_by_key(|cell| cell.index);
    let mut is_taken = vec![false; cells.len()];
    let mut groups = vec![];
    for first in 0..cells.len() {
        if std::mem::replace(&mut is_taken[first], true) {
            continue;
        }
        let mut group = vec![cells[first]];
        let mut visited = 0;
        while let Some(&Cell { index: (column, row), .. }) = group.get(visited) {
            for beside in column - 1..=column + 1 {
                let start = cells.partition_point(|cell| cell.index < (beside, row - 1));
                for k in (start..cells.len()).take_while(|&k| cells[k].index <= (beside, row + 1)) {
                    if !std::mem::replace(&mut is_taken[k], true) {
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
    pub fn new(region: &Region, nonlinearities: &'a [Nonlinearity]) -> Self {
        let rounding = region.frame.rounding().max(region.rounding);
        let extent = region.extent();
        let detectors = nonlinearities
            .iter()
            .map(|nonlinearity| Detector::new(nonlinearity, region.frame, rounding));
        let detectors: Vec<_> = detectors
            .filter(|detector| detector.smoothness(extent) != Smoothness::Smooth)
            .collect();
        let first_cells = [(-1, -1), (-1, 0), (0, -1), (0, 0)].map(|index| Cell {
            index,
            is_inside: false,
            smoothness: Smoothness::Singular,
        });
        let mut clusters: Vec<_> = (0..detectors.len())
            .map(|k| Cluster { watched: vec![k], side: FIRST_SIDE, cells: first_cells.to_vec() })
            .collect();

        let mut survey = Self { detectors, features: vec![], unsearched: vec![] };
        let mut looks = 0;
        while !clusters.is_empty() {
            looks += clusters.iter().map(|cluster| 4 * cluster.cells.len()).sum::<usize>();
            if looks > MAX_LOOKS || crate::interrupt::is_requested() {
                survey.unsearched.extend(clusters.iter().flat_map(Cluster::squares));
                break;
            }
            let follow = |cluster: &Cluster| survey.follow(cluster, region, rounding);
            clusters = clusters.iter().flat_map(follow).collect();
        }
        survey
    }

    /// Records the `cluster` if its search has ended, and returns those that carry the search on.
    fn follow(&mut self, cluster: &Cluster, region: &Region, rounding: f64) -> Vec<Cluster> {
        if cluster.side <= rounding {
            self.features.push(Feature { extent: cluster.extent(), is_point: true });
            if cluster.cells.iter().all(|cell| cell.smoothness == Smoothness::Steep) {
                self.unsearched.push(cluster.extent());
            }
            return vec![];
        }
        let cluster_of = |watched: &[usize], side: f64, cells: Vec<Cell>| {
            let new = |cells| Cluster { watched: watched.to_vec(), side, cells };
            connected(cells).into_iter().map(new).collect::<Vec<_>>()
        };
        if cluster.cells.len() < LONG || cluster.side > CURVE_CELL {
            let quarters = self.quarters(cluster, region);
            if quarters.is_empty() && cluster.side < FIRST_SIDE {
                self.features.push(Feature { extent: cluster.extent(), is_point: false });
            }
            return cluster_of(&cluster.watched, cluster.side / 2.0, quarters);
        }

        self.mark_curve(cluster);
        let [own] = cluster.watched[..] else { return vec![] };
        let extent = cluster.extent();
        let crossings = |(other, detector): (usize, &Detector)| {
            let is_met = |square: Rectangle| {
                detector.judge(detector.look(square, false)) != Smoothness::Smooth
            };
            if other == own || !is_met(extent) {
                return vec![];
            }
            let met = cluster.cells.iter().filter(|cell| is_met(square(cell.index, cluster.side)));
            cluster_of(&[own, other], cluster.side, met.copied().collect())
        };
        self.detectors.iter().enumerate().flat_map(crossings).collect()
    }

    /// Marks a few points of a curve exactly, so that one that is nearly upright is not missed.
    fn mark_curve(&mut self, cluster: &Cluster) {
        let mut indices: Vec<_> = cluster.cells.iter().map(|cell| cell.index).collect();
        let mut chosen = vec![];
        for key in [|(column, row)| (column, row), |(column, row)| (row, column)] {
            indices.sort_unstable_by_key(|&index| -> (i64, i64) { key(index) });
            chosen.extend([0, indices.len() / 2, indices.len() - 1].map(|k| indices[k]));
        }
        let detector = [self.detectors[cluster.watched[0]]];
        for cell in chosen.into_iter().map(|index| square(index, cluster.side)) {
            let y = cell.im.middle();
            let range = cell.re + Interval::within(cluster.side);
            let cuts = Scan::along(&detector, range, |x| Complex64::new(x, y)).cuts;
            let extent = |cut: &Breakpoint| Rectangle {
                re: Interval::new(cut.at - cut.uncertainty, cut.at + cut.uncertainty),
                im: y.into(),
            };
            let breaks = cuts.iter().filter(|cut| cut.uncertainty > 0.0);
            self.features.extend(breaks.map(|cut| Feature { extent: extent(cut), is_point: true }));
            let all = cuts.iter().map(extent).reduce(Rectangle::hull);
            self.features.extend(all.map(|extent| Feature { extent, is_point: false }));
        }
    }

    /// Those quarters of the cluster's cells that are not smooth and may meet the domain.
    fn quarters(&mut self, cluster: &Cluster, region: &Region) -> Vec<Cell> {
        let side = cluster.side / 2.0;
        let closely = cluster.cells.len() > CROWDED;
        let mut quarter = |parent: &Cell, (right, up): (i64, i64)| {
            let index = (2 * parent.index.0 + right, 2 * parent.index.1 + up);
            let square = square(index, side);
            let mut smoothness = Smoothness::Smooth;
            for &k in &cluster.watched {
                let detector = &mut self.detectors[k];
                let look = detector.look(square, closely);
                if parent.is_inside {
                    detector.note(look);
                }
                smoothness = smoothness
                    .max(Some(detector.judge(look)).filter(|&own| own != Smoothness::Smooth)?);
            }
            // Rounding uncertainties the boundary, and a feature on it must not be lost.
            let radius = 0.75 * side + 8.0 * region.rounding.max(region.frame.rounding());
            let is_clear = !parent.is_inside && region.clearance(square.middle()) > radius;
            let is_outside = is_clear && !region.contains(square.middle());
            (!is_outside).then_some(Cell {
                index,
                is_inside: parent.is_inside || is_clear,
                smoothness,
            })
        };
        let offsets = [(0, 0), (0, 1), (1, 0), (1, 1)];
        let all = cluster.cells.iter().flat_map(|parent| offsets.map(|offset| (parent, offset)));
        all.filter_map(|(parent, offset)| quarter(parent, offset)).collect()
    }

    /// Points on and between the features, at which an approximation that missed one is far off.
    pub fn witnesses(&self) -> Vec<Complex64> {
        let mut points: Vec<_> = self.unsearched.iter().map(|cell| cell.middle()).collect();
        for Feature { extent, .. } in &self.features {
            let middle = extent.middle();
            points.push(middle);
            for direction in [Complex64::ONE, Complex64::I] {
                let path = |t: f64| middle + direction * t;
                let range = Interval::within(2.0 * extent.width());
                let scan = Scan::along(&self.detectors, range, path);
                let mut cuts: Vec<_> = scan.cuts.iter().map(|cut| cut.at).collect();
                cuts.sort_by(f64::total_cmp);
                points.extend(cuts.windows(2).map(|pair| path((pair[0] + pair[1]) / 2.0)));
                points.extend(cuts.into_iter().map(path));
            }
        }
        points
    }
}

impl Region {
    /// A rectangle around the region.
    pub(crate) fn extent(&self) -> Rectangle {
        let boxes = self.spans.iter().map(|span| {
            let bulge = Interval::within(span.bulge);
            Rectangle::between(span.start, span.end) + Rectangle { re: bulge, im: bulge }
        });
        boxes.reduce(Rectangle::hull).expect("a region has spans")
    }
}
