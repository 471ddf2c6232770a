//! Polygons on a grid of integers, and their unions and differences by i_overlay.
//!
//! Each edge remembers the span whose chord it is part of, so that the curves can be put back.

use crate::Complex64;
use crate::geometry::span::Span;
use crate::numeric::{cross, modulus};
use i_overlay::core::edge_data::{EdgeDataMerge, OverlayEdgeData};
use i_overlay::core::edge_overlay::{EdgeOverlay, InputEdge};
use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay::ShapeType;
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::i_float::int::point::IntPoint;
use std::collections::HashMap;

/// Grid steps in a local unit: finer than rounding, with room to spare in i_overlay's 62 bits.
const STEPS: f64 = (1_u64 << 59) as f64;

pub(super) type GridNode = (i64, i64);

pub(super) fn node(z: Complex64) -> GridNode {
    ((z.re * STEPS).round() as i64, (z.im * STEPS).round() as i64)
}

pub(super) fn position((x, y): GridNode) -> Complex64 {
    Complex64::new(x as f64, y as f64) / STEPS
}

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub start: GridNode,
    pub end: GridNode,
    pub span: usize,
}

#[cfg(feature = "input")]
impl Edge {
    /// Of two edges that may follow this one, the lesser turns farther to the left. Exact.
    fn compare_turns(&self, a: &Self, b: &Self) -> std::cmp::Ordering {
        let step = |edge: &Self| {
            (i128::from(edge.end.0 - edge.start.0), i128::from(edge.end.1 - edge.start.1))
        };
        let leftward =
            |from: &Self, to: &Self| step(from).0 * step(to).1 - step(from).1 * step(to).0;
        let turns_right = |next: &Self| leftward(self, next) < 0;
        turns_right(a).cmp(&turns_right(b)).then(leftward(a, b).cmp(&0))
    }
}

#[derive(Clone, Copy, PartialEq)]
struct SpanTag(usize);

impl<C> OverlayEdgeData<C> for SpanTag {
    type Store = ();

    /// Of curves that run together the first is kept, all the way along.
    fn merge(edges: EdgeDataMerge<C, Self>, (): &mut ()) -> Self {
        Self(edges.lhs_data.0.min(edges.rhs_data.0))
    }
}

/// A closed chain of edges.
#[derive(Clone)]
pub(crate) struct GridContour(pub(super) Vec<Edge>);

impl GridContour {
    /// The area inside, negative if it runs clockwise.
    pub fn area(&self) -> f64 {
        let Some(first) = self.0.first() else { return 0.0 };
        let offset = |(x, y): GridNode| position((x - first.start.0, y - first.start.1));
        self.0.iter().map(|edge| cross(offset(edge.start), offset(edge.end))).sum::<f64>() / 2.0
    }

    pub fn length(&self) -> f64 {
        self.0.iter().map(|edge| modulus(position(edge.end) - position(edge.start))).sum()
    }

    /// The mean width of what it encloses, if that is thin.
    #[cfg(feature = "input")]
    pub fn width(&self) -> f64 {
        2.0 * self.area().abs() / self.length().max(f64::MIN_POSITIVE)
    }
}

/// Some contours. The result of an operation has its inside on their left, and none passes a point twice.
#[derive(Clone, Default)]
pub(crate) struct Figure(Vec<GridContour>);

impl FromIterator<Figure> for Figure {
    fn from_iter<T: IntoIterator<Item = Figure>>(figures: T) -> Self {
        Self(figures.into_iter().flat_map(|figure| figure.0).collect())
    }
}

impl Figure {
    /// The chords of a closed chain of numbered spans.
    pub(super) fn of<'a>(spans: impl Iterator<Item = (usize, &'a Span)>) -> Self {
        let edge = |(k, span): (usize, &Span)| Edge {
            start: node(span.start),
            end: node(span.end),
            span: k,
        };
        Self(vec![GridContour(spans.map(edge).collect())])
    }

    pub fn contours(&self) -> &[GridContour] {
        &self.0
    }

    pub fn area(&self) -> f64 {
        self.0.iter().map(GridContour::area).sum()
    }

    /// What the contours go round an odd number of times.
    pub fn even_odd(&self) -> Self {
        self.combine(&Self::default(), OverlayRule::Subject, FillRule::EvenOdd)
    }

    fn combine(&self, other: &Self, operation: OverlayRule, rule: FillRule) -> Self {
        let mut overlay = EdgeOverlay::<i64, SpanTag>::new(0);
        for (figure, role) in [(self, ShapeType::Subject), (other, ShapeType::Clip)] {
            for edge in figure.0.iter().flat_map(|contour| &contour.0) {
                let [a, b] = [edge.start, edge.end].map(|(x, y)| IntPoint::new(x, y));
                overlay.add_edge(InputEdge { a, b, data: SpanTag(edge.span) }, role);
            }
        }
        let mut contours = vec![];
        for path in overlay.build_vector_shapes(operation, rule).into_iter().flatten() {
            let edges = path.into_iter().map(|edge| Edge {
                start: (edge.a.x, edge.a.y),
                end: (edge.b.x, edge.b.y),
                span: edge.data.0,
            });
            let cycles = simple_cycles(edges, |edge| (edge.start, edge.end));
            contours.extend(cycles.into_iter().map(GridContour));
        }
        Self(contours)
    }
}

#[cfg(feature = "input")]
impl Figure {
    /// The union of the results of other operations.
    pub fn union(mut parts: Vec<Self>) -> Self {
        if parts.len() == 1 { parts.remove(0) } else { Self::from_iter(parts).non_zero() }
    }

    /// The same, with each space that it encloses filled in if `should_fill`.
    pub(super) fn with_voids_filled(
        &self,
        mut should_fill: impl FnMut(&GridContour) -> bool,
    ) -> Self {
        let mut voids = self.spaces();
        voids.retain(|void| void.area() > 0.0 && should_fill(void));
        if voids.is_empty() { self.clone() } else { Self::union(vec![self.clone(), Self(voids)]) }
    }

    /// The contours of the spaces outside it. A walk stays beside one space by turning as far to the
    /// left as it can where contours touch.
    fn spaces(&self) -> Vec<GridContour> {
        let reversed = |edge: &Edge| Edge { start: edge.end, end: edge.start, span: edge.span };
        let edges: Vec<Edge> = self.0.iter().flat_map(|contour| &contour.0).map(reversed).collect();
        let mut leaving: HashMap<GridNode, Vec<usize>> = HashMap::new();
        for (k, edge) in edges.iter().enumerate() {
            leaving.entry(edge.start).or_default().push(k);
        }
        let mut is_used = vec![false; edges.len()];
        let mut spaces = vec![];
        for first in 0..edges.len() {
            let leftmost = |&k: &usize| {
                let choices = leaving.get(&edges[k].end)?.iter().copied();
                choices.min_by(|&a, &b| edges[k].compare_turns(&edges[a], &edges[b]))
            };
            let walk = walk_unused(first, leftmost, &mut is_used).map(|k| edges[k]);
            spaces.extend(
                simple_cycles(walk, |edge| (edge.start, edge.end)).into_iter().map(GridContour),
            );
        }
        spaces
    }

    /// What the contours go round at all.
    pub fn non_zero(&self) -> Self {
        self.combine(&Self::default(), OverlayRule::Subject, FillRule::NonZero)
    }

    /// What remains of the result of another operation without `other`.
    pub fn minus(&self, other: &Self) -> Self {
        if other.0.is_empty() {
            return self.clone();
        }
        self.combine(other, OverlayRule::Difference, FillRule::NonZero)
    }

    /// What the contours go round an even number of times: where two collected results overlap.
    pub fn doubled(&self) -> Self {
        self.non_zero().minus(&self.even_odd())
    }

    /// What the contours go round against the direction in which they mostly run.
    pub fn backward(&self) -> Self {
        let rule = if self.area() > 0.0 { FillRule::Negative } else { FillRule::Positive };
        self.combine(&Self::default(), OverlayRule::Subject, rule)
    }
}

/// The edges from the `first` to each `next`, up to one that is used already. Each is marked as used when it is taken.
#[cfg(feature = "input")]
pub(super) fn walk_unused(
    first: usize,
    next: impl FnMut(&usize) -> Option<usize>,
    is_used: &mut [bool],
) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(first), next).take_while(|&edge| {
        let is_new = !is_used[edge];
        is_used[edge] = true;
        is_new
    })
}

/// Parts a closed walk wherever it comes back to a place. `ends` gives those of a step.
pub(super) fn simple_cycles<Step, Place: std::hash::Hash + Eq>(
    walk: impl IntoIterator<Item = Step>,
    ends: impl Fn(&Step) -> (Place, Place),
) -> Vec<Vec<Step>> {
    let mut cycles = vec![];
    let mut open: Vec<Step> = vec![];
    let mut left_at = HashMap::new();
    for step in walk {
        let (start, end) = ends(&step);
        left_at.insert(start, open.len());
        open.push(step);
        if let Some(&first) = left_at.get(&end) {
            let cycle = open.split_off(first);
            for step in &cycle {
                left_at.remove(&ends(step).0);
            }
            cycles.push(cycle);
        }
    }
    cycles
}
